//! Gives each class its value, from the bottom up, and refutes the two ways in which that can fail:
//! a class that lies below itself, and two classes of elements with one value.

use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::{Op, Term, Value, Values};

use super::fresh::Fresh;
use super::shapes::Shapes;
use crate::search::Solver;
use crate::shape::{Shape, pair, shape};
use crate::tableau::{Task, Tier};

/// Pairs of a member or argument and what holds it. What holds one is in the class of the next.
pub type Cycle = Vec<(Term, Term)>;

#[derive(Clone, Copy)]
enum State {
    /// Being computed since the path had this length.
    Open(usize),
    Done(Value),
}

pub struct Valuation {
    pub values: Values,
    pub fresh: Fresh,
    shapes: Shapes,
    /// By root.
    states: FxHashMap<Term, State>,
    path: Cycle,
    /// The roots in the order in which they got their values.
    order: Vec<(Term, Value)>,
}

impl Valuation {
    pub fn new(solver: &Solver, shapes: Shapes) -> Self {
        let (values, states, path, order) = Default::default();
        Self {
            values,
            fresh: Fresh::new(&solver.terms, &solver.subterms),
            shapes,
            states,
            path,
            order,
        }
    }

    pub fn assign_elements(&mut self, solver: &Solver) -> Result<(), Cycle> {
        solver
            .branch
            .elements
            .items()
            .iter()
            .try_for_each(|&term| self.value(solver, term).map(drop))
    }

    /// The term that shows the shape of the class, and that shape.
    fn shape(&self, solver: &Solver, root: Term) -> Option<(Term, Shape)> {
        let (term, shaped) = solver
            .egraph
            .head(root)
            .map(|head| (head, head))
            .or(self.shapes.get(&root).copied())?;
        Some((term, shape(&solver.terms, shaped)?))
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
        let value = match self.shape(solver, root) {
            None => self.fresh.atom(&mut self.values),
            Some((head, Shape::Integer)) => match terms.as_integer(head) {
                Some(integer) => self.values.integer(integer.clone()),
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
                let members = self.parts(solver, members)?;
                self.values.set(members)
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
            let Some((term, Shape::Set)) = valuation.shape(self, root) else { continue };
            let Some(other) = owners.insert(value, term) else { continue };
            let same = self.equal(other, term);
            if self.sat.is_true(!same) {
                self.branch.push(Tier::Goal, Task::Need(!same));
                self.separate_sets(!same);
            } else {
                self.sat.set_phase(same);
                self.expand_skeleton(!same);
                self.branch.push(Tier::Goal, Task::Either(same, !same));
            }
            found = true;
        }
        found
    }
}
