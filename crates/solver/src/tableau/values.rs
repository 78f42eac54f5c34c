//! Equations, disequalities, and the terms whose values the model must settle.
//!
//! Elements are different until something makes them equal. So a disequality of two elements needs
//! no rule at all, unless the candidate model gives both the same value.

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::{Task, Tier, Watcher};
use crate::egraph::Edge;
use crate::sat::Lit;
use crate::search::Solver;
use crate::shape::{Shape, declared_sort, pair, shape, static_shape};

/// A longer `distinct` gets an instance only for a pair that the candidate model makes equal.
const SHORT_DISTINCT: usize = 64;

impl Solver<'_> {
    /// Notes that a term occurs in an active literal, and sets the tasks that give it its meaning.
    pub fn touch(&mut self, term: Term) {
        if !self.branch.touched.insert(term) {
            return;
        }
        self.egraph.add(&self.terms, term, None);
        match self.terms.op(term) {
            Op::Apply(_) | Op::Construct(_) => {
                for place in 0..self.terms.args(term).len() {
                    self.need_value(self.terms.args(term)[place]);
                }
                self.confine_result(term);
                // The model builder sees to the other sorts.
                let is_split = |&sort: &Term| {
                    matches!(self.terms.op(sort), Op::EitherSort | Op::ConstructSort(_))
                };
                if let Some(sort) = declared_sort(&self.terms, term).filter(is_split) {
                    let declared = self.is(term, sort);
                    self.branch.push(Tier::Goal, Task::Need(declared));
                }
            }
            Op::Ite => self.choose_case(term),
            Op::Interval => <[Term; 2]>::from(pair(&self.terms, term))
                .into_iter()
                .for_each(|end| self.touch_number(end)),
            op if op.yields_integer() => self.touch_computation(term),
            _ => {}
        }
    }

    /// Notes that a term is an element or an argument, so that its value matters as a whole.
    pub fn need_value(&mut self, term: Term) {
        if self.branch.elements.insert(term) {
            self.watch(term);
        }
    }

    fn choose_case(&mut self, ite: Term) {
        let &[condition, then, otherwise] = self.terms.args(ite) else { return };
        for (holds, case) in [(true, then), (false, otherwise)] {
            let task =
                self.once((Rule::IteBranch, ite, if holds { ite } else { condition }), |solver| {
                    let (taken, same) =
                        (solver.lit(condition).when(holds), solver.equal(ite, case));
                    let step = solver.proof.rule(Rule::IteBranch, &[condition, then, otherwise]);
                    solver.expand_skeleton(!taken);
                    solver.implication(&[], &[!taken, same], step)
                });
            self.branch.push(Tier::Goal, task);
        }
        // Both equations may hold, but it is the condition that says which must.
        let taken = self.lit(condition);
        self.branch.push(Tier::Goal, Task::Either([!taken, taken]));
    }

    /// Follows the next merge of the congruence closure, if there is one. The model gives a class
    /// one value, so every merge counts, whether the branch asked for it or not.
    pub(super) fn follow_merges(&mut self) -> bool {
        let Some(&(a, b, edge)) = self.egraph.merges().get(self.branch.merges.0) else {
            return false;
        };
        self.branch.merges.0 += 1;
        match edge {
            Edge::Literal(lit) => {
                self.activate(lit);
                self.hand_over_all(a, b);
                self.hand_over_all(b, a);
            }
            // The arguments give both the same value.
            Edge::Congruence if shape(&self.terms, a).is_some() => {}
            _ => {
                self.touch(a);
                self.touch(b);
                if self.may_be_set(a) && self.may_be_set(b) && !self.link_if_sets(a, b) {
                    self.branch.unlinked.push((a, b));
                }
            }
        }
        true
    }

    /// Asks for the equation of two merged terms if they are sets, so that members cross it.
    pub fn link_if_sets(&mut self, a: Term, b: Term) -> bool {
        let has_member = |term| self.branch.members.of(term).any(Lit::is_positive);
        let is_set = self.egraph.head(a).is_some_and(|head| self.terms.op(head).yields_set());
        if !(is_set || has_member(a) || has_member(b)) {
            return false;
        }
        let same = self.equal(a, b);
        let is_new = !self.branch.active.contains(same);
        if is_new {
            self.branch.push(Tier::Goal, Task::Need(same));
        }
        is_new
    }

    fn may_be_set(&self, term: Term) -> bool {
        let known = self.egraph.head(term).unwrap_or(term);
        static_shape(&self.terms, known).is_none_or(|shape| shape == Shape::Set)
    }

    pub fn is_known_set(&self, term: Term) -> bool {
        static_shape(&self.terms, term) == Some(Shape::Set)
            || self
                .existing(Op::Is, &[term, self.atoms.set_sort])
                .is_some_and(|is_set| self.sat.is_true(is_set))
    }

    pub(super) fn activate_equal(&mut self, lit: Lit, atom: Term) {
        let (a, b) = pair(&self.terms, atom);
        if self.is_numeric(a, b) {
            self.touch(a);
            self.touch(b);
            return self.activate_numeric(lit);
        }
        if lit.is_positive() {
            self.touch(a);
            self.touch(b);
            if a != b && self.may_be_set(a) && self.may_be_set(b) {
                self.add_watcher(a, Watcher::Equal(lit));
                self.add_watcher(b, Watcher::Equal(lit));
            }
        } else if self.instances.eager.contains(lit) && self.is_known_set(a) && self.is_known_set(b)
        {
            self.separate_sets(lit);
        } else {
            self.need_value(a);
            self.need_value(b);
        }
    }

    fn activate_numeric(&mut self, lit: Lit) {
        if lit.is_positive() {
            self.link_equation(lit);
        } else {
            self.watch_disequality(lit);
            self.branch.disequalities.push(lit);
        }
    }

    pub(super) fn activate_distinct(&mut self, lit: Lit, atom: Term) {
        if lit.is_positive()
            && self.terms.args(atom).len()
                > if self.features.computes { 8 * SHORT_DISTINCT } else { SHORT_DISTINCT }
        {
            self.terms.args(atom).to_vec().into_iter().for_each(|value| self.need_value(value));
            self.branch.distinct.push(atom);
        } else {
            self.follow_recipe(lit, Tier::Goal, Self::pairs);
        }
    }

    fn pairs(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let atom = self.atoms.formula(lit);
        let values = self.terms.args(atom).to_vec();
        let pairs = (0..values.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        if lit.is_positive() {
            tasks.extend(pairs.map(|(i, j)| self.distinct_pair(atom, i, j)));
        } else {
            let options: Vec<Lit> = pairs.map(|(i, j)| self.equal(values[i], values[j])).collect();
            let step = self.proof.rule(Rule::NotDistinctBranch, &[atom]);
            tasks.push(self.implication(&[lit], &options, step));
        }
    }

    /// Adds the clause that two arguments of a `distinct` differ.
    pub fn distinct_pair(&mut self, distinct: Term, i: usize, j: usize) -> Task {
        let (lit, same) = (
            self.lit(distinct),
            self.equal(self.terms.args(distinct)[i], self.terms.args(distinct)[j]),
        );
        let args = [distinct, self.terms.integer(i), self.terms.integer(j)];
        let step = self.proof.rule(Rule::DistinctElim, &args);
        self.implication(&[lit], &[!same], step)
    }
}
