//! The order in which a binder's conditions give its variables their values.

use std::sync::Arc;

use syllog_logic::{Op, Term, Terms};

use super::Quantifiers;
use crate::core::Turn;
use crate::intervals::short_interval;

#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// Match a pattern with each member of a set.
    Member(Term, Term),
    /// Match a pattern with a term.
    Equal(Term, Term),
    /// Give a variable each value that is at hand. No condition confines it to a set.
    Free(usize),
    /// The condition at this place has all its values.
    Test(usize),
}

#[derive(Debug)]
pub struct Plan {
    pub moves: Vec<Move>,
    /// Whether no move is free.
    pub is_bounded: bool,
    /// Whether the plan starts from a comprehension's element, which was matched already.
    pub is_seeded: bool,
}

struct Planner<'a> {
    terms: &'a Terms,
    is_set: Vec<bool>,
}

impl Planner<'_> {
    fn unset(&self, term: Term) -> usize {
        self.terms
            .loose_variables(term)
            .into_iter()
            .filter(|&variable| !self.is_set[variable as usize])
            .count()
    }

    fn is_pattern(&self, term: Term) -> bool {
        match self.terms.op(term) {
            _ if self.unset(term) == 0 => true,
            Op::Construct(_) => self.terms.args(term).iter().all(|&arg| self.is_pattern(arg)),
            op => matches!(op, Op::Bound(_)),
        }
    }

    fn set(&mut self, term: Term) {
        self.terms
            .loose_variables(term)
            .into_iter()
            .for_each(|variable| self.is_set[variable as usize] = true);
    }

    /// The condition as a move, with a rank: equations first, then what is matched the most.
    fn generator(
        &self,
        condition: Term,
        may_list: &impl Fn(Term) -> bool,
    ) -> Option<((usize, usize), Move)> {
        let fits = |pattern, source| self.unset(source) == 0 && self.is_pattern(pattern);
        match (self.terms.op(condition), self.terms.args(condition)) {
            (Op::Equal, &[a, b]) if fits(a, b) => Some(((0, 0), Move::Equal(a, b))),
            (Op::Equal, &[a, b]) if fits(b, a) => Some(((0, 0), Move::Equal(b, a))),
            (Op::Member, &[pattern, set]) if fits(pattern, set) && may_list(set) => {
                let is_new = self.unset(pattern) == self.terms.loose_variables(pattern).len();
                Some((
                    (1 + usize::from(is_new), usize::MAX - self.unset(pattern)),
                    Move::Member(pattern, set),
                ))
            }
            _ => None,
        }
    }
}

impl Turn<'_, '_, Quantifiers> {
    /// The plan for a binder. With `seed`, it starts from the element if that is a pattern.
    pub(super) fn plan(&mut self, binder: Term, seed: bool) -> Arc<Plan> {
        if let Some(plan) = self.own.plans.get(&(binder, seed)) {
            return plan.clone();
        }
        let plan = Arc::new(self.make_plan(binder, seed));
        self.own.plans.insert((binder, seed), plan.clone());
        plan
    }

    fn make_plan(&self, binder: Term, seed: bool) -> Plan {
        let terms = &self.core.terms;
        let mut planner = Planner { terms, is_set: vec![false; terms.op(binder).binds() as usize] };
        let is_set = terms.op(binder).yields_set();
        let is_seeded = seed && is_set && planner.is_pattern(terms.args(binder)[0]);
        if is_seeded {
            planner.set(terms.args(binder)[0]);
        }
        // A quantifier over a long interval is one over the integers. A comprehension must list.
        let may_list = |set| {
            is_set
                || terms.op(set) != Op::Interval
                || short_interval(&self.core.terms, self.core.features, set).is_some()
        };
        let (mut left, mut moves): (Vec<_>, _) =
            (terms.conditions(binder).iter().copied().enumerate().collect(), Vec::new());
        loop {
            moves.extend(
                left.extract_if(.., |(_, condition)| planner.unset(*condition) == 0)
                    .map(|(place, _)| Move::Test(place)),
            );
            let generators = left.iter().enumerate().filter_map(|(at, &(_, condition))| {
                Some((at, planner.generator(condition, &may_list)?))
            });
            if let Some((at, (_, generator))) = generators.min_by_key(|&(_, (rank, _))| rank) {
                planner.set(left.remove(at).1);
                moves.push(generator);
            } else if let Some(variable) = planner.is_set.iter().position(|is_set| !is_set) {
                planner.is_set[variable] = true;
                moves.push(Move::Free(variable));
            } else {
                return Plan {
                    is_bounded: !moves.iter().any(|step| matches!(step, Move::Free(_))),
                    is_seeded,
                    moves,
                };
            }
        }
    }
}
