//! Finds values for a binder's variables among the classes of the branch, modulo equality.

use smallvec::SmallVec;
use syllog_logic::{Op, Term};

use super::Quantifiers;
use super::challenge::Trial;
use super::plan::Move;
use crate::Unknown;
use crate::core::Turn;
use crate::shape::{Shape, pair, shape};

pub type Binding = SmallVec<[Term; 4]>;
type Partial = SmallVec<[Option<Term>; 4]>;

/// Which values are wanted.
pub enum Mode<'t, 'm> {
    /// All for which the conditions may hold. The sets that they range over become watched.
    All,
    /// One for which the conditions hold on the branch. Those become active.
    Holding,
    /// Some for which the conditions hold in a candidate model.
    Violating(&'t mut Trial<'m>),
}

struct Join<'t, 'm> {
    binder: Term,
    /// What the element of a comprehension must equal, where the plan does not start from it.
    element: Option<Term>,
    mode: Mode<'t, 'm>,
    found: Vec<Binding>,
}

impl Join<'_, '_> {
    fn is_done(&self) -> bool {
        match &self.mode {
            Mode::All => false,
            Mode::Holding => !self.found.is_empty(),
            Mode::Violating(trial) => trial.is_spent(self.found.len()),
        }
    }
}

impl Turn<'_, '_, Quantifiers> {
    /// Values for the variables of a binder; for a comprehension, perhaps only those that give
    /// this element.
    pub(super) fn solutions(
        &mut self,
        binder: Term,
        element: Option<Term>,
        mode: Mode,
    ) -> Result<Vec<Binding>, Unknown> {
        let plan = self.plan(binder, element.is_some());
        let mut binding = Partial::from_elem(None, self.core.terms.op(binder).binds() as usize);
        let mut join =
            Join { binder, element: element.filter(|_| !plan.is_seeded), mode, found: Vec::new() };
        let seed = element.filter(|_| plan.is_seeded);
        if seed.is_none_or(|seed| self.matches(self.core.terms.args(binder)[0], seed, &mut binding))
        {
            self.join(&mut join, &plan.moves, &binding)?;
        }
        Ok(join.found)
    }

    fn join(&mut self, join: &mut Join, moves: &[Move], binding: &Partial) -> Result<(), Unknown> {
        self.core.spend(1)?;
        let Some((&first, rest)) = moves.split_first() else {
            self.finish(join, binding);
            return Ok(());
        };
        let (pattern, candidates) = match (first, &mut join.mode) {
            (Move::Test(place), _) => {
                return if self.may_hold(join, place, binding) {
                    self.join(join, rest, binding)
                } else {
                    Ok(())
                };
            }
            (Move::Member(pattern, set), mode) => {
                let set = self.substitute(set, binding);
                if !matches!(mode, Mode::Holding) {
                    self.core.range_over(set);
                }
                (pattern, self.distinct_members(set))
            }
            (Move::Equal(pattern, term), _) => {
                let term = self.substitute(term, binding);
                self.core.need_value(term);
                (pattern, vec![term])
            }
            (Move::Free(variable), Mode::Violating(trial)) => {
                (self.core.terms.make(Op::Bound(variable as u32), &[]), trial.candidates())
            }
            (Move::Free(_), _) => return Ok(()),
        };
        self.core.spend(candidates.len() as u64 / 4)?;
        for candidate in candidates {
            let mut extended = binding.clone();
            if !join.is_done() && self.matches(pattern, candidate, &mut extended) {
                self.join(join, rest, &extended)?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, join: &mut Join, binding: &Partial) {
        if let Some(element) = join.element {
            let built = self.substitute(self.core.terms.args(join.binder)[0], binding);
            if self.core.egraph.root(built) != self.core.egraph.root(element) {
                return;
            }
            self.core.need_value(built);
        }
        let values: Binding = binding.iter().flatten().copied().collect();
        let is_old = |turn: &Self, values: &Binding| {
            turn.own
                .instances
                .get(&(join.binder, values.clone()))
                .is_some_and(|&task| turn.core.is_met(task))
        };
        if !(matches!(join.mode, Mode::Violating(_)) && is_old(self, &values)) {
            join.found.push(values);
        }
    }

    /// One active member of each class, the oldest memberships first.
    fn distinct_members(&self, set: Term) -> Vec<Term> {
        let mut roots: Vec<Term> =
            self.core.members_of(set).map(|member| self.core.egraph.root(member)).collect();
        roots.sort_unstable();
        roots.dedup();
        roots
    }

    fn matches(&mut self, pattern: Term, term: Term, binding: &mut Partial) -> bool {
        match self.core.terms.op(pattern) {
            Op::Bound(variable) => match binding[variable as usize] {
                Some(value) => self.core.egraph.root(value) == self.core.egraph.root(term),
                None => {
                    binding[variable as usize] = Some(self.representative(term));
                    true
                }
            },
            Op::Construct(_) => {
                let Some(head) = self.core.egraph.head(term) else { return false };
                let mut places = 0..self.core.terms.args(pattern).len();
                shape(&self.core.terms, head) == shape(&self.core.terms, pattern)
                    && places.all(|place| {
                        let [part, arg] = [pattern, head].map(|it| self.core.terms.args(it)[place]);
                        match self.core.terms.op(part) {
                            Op::Bound(it)
                                if binding[it as usize].is_none() && self.is_column(arg) =>
                            {
                                binding[it as usize] = Some(arg);
                                true
                            }
                            _ => self.matches(part, arg, binding),
                        }
                    })
            }
            _ => {
                // As elements, the two are in one class if they have one value.
                let value = self.substitute(pattern, binding);
                self.core.need_value(value);
                self.core.egraph.root(value) == self.core.egraph.root(term)
            }
        }
    }

    /// Whether an argument of a constructor has a value of an enumeration, such as `true`. It then stands
    /// for itself: with values in their place, a tuple of `n` such columns would have `2ⁿ` instances.
    pub(super) fn is_column(&self, arg: Term) -> bool {
        let head = self.core.egraph.head(arg).and_then(|head| shape(&self.core.terms, head));
        matches!(head, Some(Shape::Construct(name, 0)) if self.core.census.cases.contains(&name))
    }

    /// The term of the class that is of the earliest generation.
    pub(super) fn representative(&mut self, term: Term) -> Term {
        let root = self.core.egraph.root(term);
        if self.core.egraph.is_alone(root) {
            return root;
        }
        if let Some(&known) = self.own.representatives.get(&root) {
            return known;
        }
        let class: Vec<Term> = self.core.egraph.class(root).collect();
        let best = class.into_iter().min_by_key(|&term| (self.cost(term), term)).unwrap_or(root);
        self.own.representatives.insert(root, best);
        best
    }

    /// Whether to go on past a condition that has all its values.
    fn may_hold(&mut self, join: &mut Join, place: usize, binding: &Partial) -> bool {
        let condition = self.core.terms.conditions(join.binder)[place];
        match &mut join.mode {
            Mode::All => {
                !(self.core.terms.op(condition) == Op::Not
                    && self.is_evident(self.core.terms.args(condition)[0], binding, false))
            }
            Mode::Holding => {
                self.is_evident(condition, binding, true) || self.true_instance(condition, binding)
            }
            Mode::Violating(trial) => trial.may_hold(self.core, place, binding),
        }
    }

    /// Whether an equation, or with `members` a membership, holds by the classes as they are.
    fn is_evident(&mut self, condition: Term, binding: &Partial, members: bool) -> bool {
        match self.core.terms.op(condition) {
            Op::Equal => {
                let sides = <[Term; 2]>::from(pair(&self.core.terms, condition))
                    .map(|side| self.substitute(side, binding));
                sides[0] == sides[1]
                    || sides.iter().all(|&side| self.core.branch.touched.contains(side))
                        && self.core.egraph.root(sides[0]) == self.core.egraph.root(sides[1])
            }
            Op::Member if members => {
                let (pattern, set) = pair(&self.core.terms, condition);
                let set = self.substitute(set, binding);
                self.distinct_members(set)
                    .into_iter()
                    .any(|member| self.matches(pattern, member, &mut binding.clone()))
            }
            _ => false,
        }
    }

    /// Whether the instance of a condition is true on the branch. It then becomes active.
    fn true_instance(&mut self, condition: Term, binding: &Partial) -> bool {
        let formula = self.substitute(condition, binding);
        let Some(lit) = self.core.known_lit(formula).filter(|&lit| self.core.sat.is_true(lit))
        else {
            return false;
        };
        if !self.core.branch.active.contains(lit) {
            self.core.branch.push(crate::core::Tier::Goal, crate::core::Task::Need(lit));
        }
        true
    }
}
