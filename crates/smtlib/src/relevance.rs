//! The parts of a formula on which its truth rests.
//!
//! cvc5 applies its rules for the universe only to those: to one true disjunct, to the branch
//! that an `ite` takes, and to the witness of an `∃`.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use hashbrown::HashMap;
use syllog_logic::{Op, Term};

use super::MAX_EXPANSION;
use super::context::Context;
use super::implicit::Body;

/// A formula with the truth that it must have, or any term that is merely there.
pub(super) type Part = (Term, Option<bool>);

/// The walks over the formulas of one query, with what they have found so far.
pub(super) struct Relevance<'a> {
    bodies: &'a HashMap<Term, Arc<Body>>,
    certain: HashMap<Part, Rc<BTreeSet<Term>>>,
    met: HashMap<Part, Option<Term>>,
}

impl Context {
    /// Each way in which a part comes about, as the parts that it then rests on.
    fn ways(&mut self, (term, truth): Part, body: Option<&Body>) -> Vec<Vec<Part>> {
        let (op, args) = (self.terms.op(term), self.terms.args(term).to_vec());
        self.work += 1 + args.len();
        if let Some(body) = body.filter(|_| self.work <= MAX_EXPANSION) {
            return vec![body.conditions.iter().map(|&it| (it, truth)).collect()];
        }
        match (op, &*args, truth) {
            // The command is refused, so the result is not used.
            _ if self.work > MAX_EXPANSION => vec![Vec::new()],
            (Op::Not, &[inner], Some(truth)) => vec![vec![(inner, Some(!truth))]],
            (Op::And, _, Some(true)) | (Op::Or, _, Some(false)) => {
                vec![args.iter().map(|&arg| (arg, truth)).collect()]
            }
            (Op::And | Op::Or, _, Some(holds)) => {
                let never = self.terms.truth(!holds);
                args.iter().filter(|&&arg| arg != never).map(|&arg| vec![(arg, truth)]).collect()
            }
            (Op::Iff, &[a, b], Some(same)) => {
                [true, false].map(|it| vec![(a, Some(it)), (b, Some(it == same))]).into()
            }
            // A formula that stands as a value has no branch to take.
            (Op::Ite, &[test, a, b], _)
                if self.terms.loose(test) == 0 && [b, a] != self.truth_values =>
            {
                vec![vec![(test, Some(true)), (a, None)], vec![(test, Some(false)), (b, None)]]
            }
            (Op::Equal | Op::Subset | Op::Difference, &[a, b], _) if a == b => vec![Vec::new()],
            (Op::Subset | Op::Intersection | Op::Difference, &[set, _], _)
            | (Op::Member | Op::Intersection, &[_, set], _)
                if self.terms.op(set) == Op::Enumerate && self.terms.args(set).is_empty() =>
            {
                vec![Vec::new()]
            }
            _ => match truth.and_then(|_| self.unfolded(op, &args)) {
                Some(formula) => vec![vec![(formula, truth)]],
                None => vec![args.iter().map(|&arg| (arg, None)).collect()],
            },
        }
    }

    /// An atom about one value, in terms of memberships in smaller sets.
    fn unfolded(&mut self, op: Op, args: &[Term]) -> Option<Term> {
        let (terms, &[left, set]) = (&mut self.terms, args) else { return None };
        if let (Op::Subset, Op::Enumerate, &[only]) = (op, terms.op(left), terms.args(left)) {
            return Some(terms.member(only, set));
        }
        let (Op::Member, &[a, b]) = (op, terms.args(set)) else { return None };
        let join = match terms.op(set) {
            Op::Union => Op::Or,
            Op::Intersection | Op::Difference => Op::And,
            _ => return None,
        };
        let (in_a, in_b) = (terms.member(left, a), terms.member(left, b));
        let second = if terms.op(set) == Op::Difference { terms.not(in_b) } else { in_b };
        Some(terms.make(join, &[in_a, second]))
    }

    fn exists(&mut self, variables: &[Term], conditions: &[Term]) -> Term {
        let before = self.terms.count();
        let exists = self.terms.exists(variables, conditions);
        self.work += self.terms.count() - before;
        exists
    }

    fn literal(&mut self, (formula, truth): Part) -> Option<Term> {
        truth.map(|holds| if holds { formula } else { self.terms.not(formula) })
    }

    pub(crate) fn joined(&mut self, op: Op, formulas: &[Term]) -> Term {
        if let [only] = *formulas { only } else { self.terms.make(op, formulas) }
    }
}

impl<'a> Relevance<'a> {
    pub fn new(bodies: &'a HashMap<Term, Arc<Body>>) -> Self {
        Self { bodies, certain: HashMap::new(), met: HashMap::new() }
    }

    /// The body of an `∃` that must hold, and so has a witness.
    fn body(&self, (term, truth): Part) -> Option<&'a Body> {
        self.bodies.get(&term).filter(|_| truth == Some(true)).map(|body| &**body)
    }

    /// The marks of the terms that a part rests on in every way.
    pub fn certain(
        &mut self,
        context: &mut Context,
        part: Part,
        marks: &HashMap<Term, Term>,
    ) -> Rc<BTreeSet<Term>> {
        if let Some(known) = self.certain.get(&part) {
            context.work += known.len();
            return if context.work > MAX_EXPANSION { Rc::default() } else { known.clone() };
        }
        let mut common: Option<BTreeSet<Term>> = None;
        for way in context.ways(part, self.body(part)) {
            let mut all = BTreeSet::new();
            for inner in way {
                all.extend(self.certain(context, inner, marks).iter());
            }
            common = Some(common.map(|common| &common & &all).unwrap_or(all));
        }
        let mut found = common.unwrap_or_default();
        found.extend(marks.get(&part.0));
        self.certain.insert(part, Rc::new(found));
        self.certain(context, part, marks)
    }

    /// That a part comes about in a way in which the demand of each part used is met. `None` if no
    /// part has a demand.
    pub fn meeting(
        &mut self,
        context: &mut Context,
        part: Part,
        demand: &impl Fn(&mut Context, Part) -> Option<Term>,
    ) -> Option<Term> {
        if let Some(&known) = self.met.get(&part) {
            return known;
        }
        let (body, mut conditions) = (self.body(part), Vec::from_iter(demand(context, part)));
        let ways = context.ways(part, body);
        if ways.iter().flatten().filter_map(|&it| self.meeting(context, it, demand)).count() > 0 {
            let mut cases = Vec::new();
            for way in ways {
                let met = way.iter().filter_map(|it| self.met[it].or_else(|| context.literal(*it)));
                let met = Vec::from_iter(met);
                cases.push(match body {
                    Some(body) => context.exists(&body.variables, &met),
                    None => context.joined(Op::And, &met),
                });
            }
            conditions.push(context.joined(Op::Or, &cases));
        }
        let found = (!conditions.is_empty()).then(|| {
            // The ways of a connective say that it holds. Those of an atom do not.
            let op = context.terms.op(part.0);
            if body.is_none() && !matches!(op, Op::Not | Op::And | Op::Or | Op::Iff) {
                conditions.extend(context.literal(part));
            }
            context.joined(Op::And, &conditions)
        });
        self.met.insert(part, found);
        found
    }
}
