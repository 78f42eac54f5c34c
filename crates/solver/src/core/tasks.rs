//! Expands the tableau on demand, for the literals that the current branch needs.
//!
//! A true literal is *active* if the assertions rest on it. Only an active literal is expanded: its
//! rule instance becomes clauses, once and for good, and what those demand becomes a [`Task`] on
//! the branch. When no task is left, every active literal follows from active memberships in
//! variables and from the classes of the congruence closure, and a model can be read off.

use syllog_logic::{Op, Term};

use super::{Core, Event, Task, Tier};
use crate::egraph::Edge;
use crate::proof::Step;
use crate::sat::{Lit, Style};

/// What the search is to do after a turn of the tableau.
pub enum Progress {
    /// Propagate: there may be new clauses.
    Expanded,
    Decide(Lit),
    /// No task is left.
    Idle,
}

impl Core<'_> {
    /// Whether one of the literals of a task is active.
    pub fn is_met(&self, task: Task) -> bool {
        self.recipes.options(&task).iter().any(|&lit| self.branch.active.contains(lit))
    }
    /// Adds a formula that a step gives.
    pub fn assert(&mut self, formula: Term, step: Step) {
        let lit = self.lit(formula);
        self.sat.add_clause(&[lit], step);
        self.expand_skeleton(lit);
        self.branch.push(Tier::Goal, Task::Need(lit));
    }

    /// Whether a task at level 0 needs no decision. What is expanded there is never done again.
    pub fn has_facts_to_expand(&self) -> bool {
        self.sat.level() == 0 && self.branch.has_sure_goal_task()
    }

    /// Whether the style avoids deciding on a literal: a true equation or inclusion binds every element.
    pub fn is_costly(&self, lit: Lit) -> bool {
        self.pace.style == Style::Tableau
            && lit.is_positive()
            && matches!(self.terms.op(self.atoms.formula(lit)), Op::Equal | Op::Subset)
    }

    /// Of the open literals of a task, the first with the least of this is decided on.
    fn reluctance(&self, lit: Lit) -> (bool, bool) {
        (self.is_costly(lit), !self.sat.was_true(lit))
    }

    /// Adds the clause that the premises imply one of the options, and gives the task to pick one.
    pub fn implication(&mut self, premises: &[Lit], options: &[Lit], step: Step) -> Task {
        let clause: smallvec::SmallVec<[Lit; 8]> =
            premises.iter().map(|&lit| !lit).chain(options.iter().copied()).collect();
        self.clause(&clause, step);
        self.any_of(options)
    }

    /// The task to make one of the literals true and active, the earlier ones by preference.
    pub fn any_of(&mut self, options: &[Lit]) -> Task {
        match *options {
            [] => Task::Done,
            [only] => Task::Need(only),
            [first, second] => Task::Either([first, second]),
            _ => self.recipes.choice(options),
        }
    }

    /// Works on the most urgent task.
    pub fn expand(&mut self) -> Progress {
        // The model gives a class one value, so every merge counts, whether the branch asked for it or not.
        if let Some(&(a, b, edge)) = self.egraph.merges().get(self.branch.merges.0) {
            self.branch.merges.0 += 1;
            if let Edge::Literal(lit) = edge {
                self.activate(lit);
            }
            self.announce(Event::Merged(a, b, edge));
            return Progress::Expanded;
        }
        let Some((queue, task)) = self.branch.peek() else { return Progress::Idle };
        if let Task::Call(lit, number) = task {
            self.branch.pop(queue);
            self.announce(Event::Due(lit, number));
            return Progress::Expanded;
        }
        let options = self.recipes.options(&task);
        let (mut holds, mut open) = (None, None);
        for &lit in options {
            match self.sat.value(lit) {
                Some(true) if self.branch.active.contains(lit) => {
                    self.branch.pop(queue);
                    return Progress::Expanded;
                }
                Some(true) => holds = holds.or(Some(lit)),
                None if open.is_none_or(|other| self.reluctance(lit) < self.reluctance(other)) => {
                    open = Some(lit)
                }
                _ => {}
            }
        }
        match (holds, open) {
            (None, Some(lit)) if queue.may_decide() => return Progress::Decide(lit),
            (None, Some(_)) => self.branch.postpone(queue),
            _ => {
                debug_assert!(
                    holds.is_some() || options.is_empty(),
                    "a task is a clause, so it is not false"
                );
                self.branch.pop(queue);
                holds.into_iter().for_each(|lit| self.activate(lit));
            }
        }
        Progress::Expanded
    }

    /// Makes a true literal part of what the model must satisfy.
    fn activate(&mut self, lit: Lit) {
        if !self.branch.active.insert(lit) {
            return;
        }
        if let Op::And | Op::Or | Op::Iff = self.terms.op(self.atoms.formula(lit)) {
            let span = self.connective(lit);
            self.recipes.tasks(span).iter().for_each(|&task| self.branch.push(Tier::Goal, task));
        } else if !self.census.propositions.contains(self.atoms.formula(lit)) {
            self.announce(Event::Active(lit));
        }
    }

    /// Asks the search for a decision on a literal, true by preference.
    pub fn split(&mut self, lit: Lit) {
        self.sat.set_phase(lit);
        self.branch.push(Tier::Goal, Task::Either([lit, !lit]));
    }
}
