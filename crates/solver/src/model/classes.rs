//! Gives each class its value, from the bottom up, and refutes the two ways in which that can fail:
//! a class that lies below itself, and two classes of elements with one value.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::{Content, Integer, Name, Op, Set, Term, Value, Values};

use super::fresh::Fresh;
use super::shapes::{Shapes, of_class};
use crate::arithmetic::Numbers;
use crate::counting::Population;
use crate::search::Solver;
use crate::shape::{Shape, pair};
use crate::tableau::{Task, Tier};
use crate::{Domain, Unknown};

/// Pairs of a member or argument and what holds it. What holds one is in the class of the next.
pub type Cycle = Vec<(Term, Term)>;

/// The values of an opaque sort, and its runs of integers.
pub type Extension = (Vec<Value>, Vec<(Integer, Integer)>);

#[derive(Clone, Copy)]
enum State {
    /// Being computed since the path had this length.
    Open(usize),
    Done(Value),
}

pub struct Valuation<'v> {
    pub values: Values,
    pub fresh: Fresh,
    /// By the root of a generic element: the values that take its place in sets.
    pub clones: FxHashMap<Term, Set>,
    pub domains: BTreeMap<Name, Extension>,
    shapes: &'v Shapes,
    numbers: &'v Numbers,
    /// By root.
    states: FxHashMap<Term, State>,
    path: Cycle,
    /// The roots in the order in which they got their values.
    pub order: Vec<(Term, Value)>,
}

impl<'v> Valuation<'v> {
    pub fn new(
        solver: &Solver,
        shapes: &'v Shapes,
        numbers: &'v Numbers,
        population: &Population,
    ) -> Result<Self, Unknown> {
        let terms = &solver.terms;
        let is_named = |root: &Term| !population.generic.contains(root);
        let elements = solver
            .branch
            .elements
            .items()
            .iter()
            .map(|&term| solver.egraph.root(term))
            .filter(is_named);
        let taken = Domain::create(elements.filter_map(|root| Some(numbers.get(&root)?.1.clone())));
        let range = |&term: &Term| match (terms.op(term), terms.args(term)) {
            (Op::Interval, &[a, b]) => {
                Some((solver.arithmetic.value(terms, a), solver.arithmetic.value(terms, b)))
            }
            _ => numbers
                .get(&solver.egraph.root(term))
                .filter(|_| is_named(&solver.egraph.root(term)))
                .map(|(_, value)| (value.clone(), value.clone())),
        };
        let mut fresh = Fresh::new(terms, solver.subterms);
        fresh.reserve(
            taken,
            &Domain::from_intervals(solver.branch.touched.items().iter().filter_map(range)),
        );
        let (values, states, path, order, clones, domains) = Default::default();
        let mut valuation =
            Self { values, fresh, shapes, numbers, states, path, order, clones, domains };
        valuation.populate(terms, population)?;
        Ok(valuation)
    }

    pub fn assign_elements(&mut self, solver: &Solver) -> Result<(), Cycle> {
        solver
            .branch
            .elements
            .items()
            .iter()
            .try_for_each(|&term| self.value(solver, term).map(drop))
    }

    pub fn value(&mut self, solver: &Solver, term: Term) -> Result<Value, Cycle> {
        let (terms, root) = (&solver.terms, solver.egraph.root(term));
        match self.states.get(&root) {
            Some(&State::Done(value)) => return Ok(value),
            Some(&State::Open(start)) => {
                return Err(self.path[start..].iter().rev().copied().collect());
            }
            None => drop(self.states.insert(root, State::Open(self.path.len()))),
        }
        let value = match of_class(solver, self.shapes, root) {
            None => self.fresh.atom(&mut self.values),
            Some((_, Shape::Integer)) => match self.numbers.get(&root) {
                Some((_, integer)) => self.values.integer(integer.clone()),
                None => self.fresh.integer(&mut self.values),
            },
            Some((head, Shape::Construct(name, _))) => {
                let args = self.parts(solver, terms.args(head).iter().map(|&arg| (arg, head)))?;
                self.values.construct(terms.text(name).clone(), args)
            }
            Some((_, Shape::Set)) => {
                let members =
                    solver.egraph.class(root).flat_map(|set| solver.branch.members.of(set));
                let members = members
                    .filter(|lit| lit.is_positive())
                    .map(|lit| pair(terms, solver.atoms.formula(lit)));
                let (generic, named): (Vec<_>, Vec<_>) =
                    members.partition(|&(x, _)| self.clones.contains_key(&solver.egraph.root(x)));
                let named = self.parts(solver, named.into_iter())?;
                let clones = generic.iter().map(|&(x, _)| &self.clones[&solver.egraph.root(x)]);
                let others = clones.clone().flat_map(|clones| clones.others().iter().copied());
                let set = Set::new(&self.values, others.chain(named), clones.flat_map(Set::ranges));
                self.values.make(Content::Set(set))
            }
        };
        self.states.insert(root, State::Done(value));
        self.order.push((root, value));
        Ok(value)
    }

    fn parts(
        &mut self,
        solver: &Solver,
        parts: impl Iterator<Item = (Term, Term)>,
    ) -> Result<Vec<Value>, Cycle> {
        let mut values = Vec::new();
        for (part, whole) in parts {
            self.path.push((part, whole));
            values.push(self.value(solver, part)?);
            self.path.pop();
        }
        Ok(values)
    }
}

impl Solver<'_> {
    pub(super) fn refute_cycle(&mut self, cycle: &Cycle) {
        let mut clause = Vec::new();
        for (place, &(part, whole)) in cycle.iter().enumerate() {
            if !(matches!(self.terms.op(whole), Op::Construct(_))
                && self.terms.args(whole).contains(&part))
            {
                clause.push(!self.member(part, whole));
            }
            let (next, _) = cycle[(place + 1) % cycle.len()];
            if whole != next {
                clause.push(!self.equal(whole, next));
            }
        }
        let args: Vec<Term> = cycle.iter().flat_map(|&(part, whole)| [part, whole]).collect();
        self.by_rule(&clause, Rule::Cycle, &args);
    }

    /// Splits on the equation of classes that have one value. Says whether there were any.
    ///
    /// Constructor terms collide only if their arguments do, so sets are enough.
    pub(super) fn split_collisions(&mut self, valuation: &Valuation) -> bool {
        let (mut owners, mut found) = (FxHashMap::default(), false);
        for &(root, value) in &valuation.order {
            let Some((term, Shape::Set)) = of_class(self, valuation.shapes, root) else { continue };
            if valuation.clones.contains_key(&root) {
                continue;
            }
            let Some(other) = owners.insert(value, term) else { continue };
            let same = self.equal(other, term);
            if self.sat.is_true(!same) {
                self.branch.push(Tier::Goal, Task::Need(!same));
                self.separate_sets(!same);
            } else {
                self.sat.set_phase(same);
                self.expand_skeleton(!same);
                self.branch.push(Tier::Goal, Task::Either([same, !same]));
            }
            found = true;
        }
        found
    }
}
