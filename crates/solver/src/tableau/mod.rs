//! Expands the tableau on demand, for the literals that the current branch needs.
//!
//! A true literal is *active* if the assertions rest on it. Only an active literal is expanded: its
//! rule instance becomes clauses, once and for good, and what those demand becomes a [`Task`] on
//! the branch. When no task is left, every active literal follows from active memberships in
//! variables and from the classes of the congruence closure, and a model can be read off.

mod atoms;
mod branch;
mod connectives;
mod flow;
mod sets;
mod sorts;
mod values;

pub use atoms::Atoms;
pub use branch::{Branch, Task, Tier};
pub use flow::Watcher;
use rustc_hash::FxHashMap;
use syllog_logic::{Op, Term};

use crate::proof::Step;
use crate::sat::{Lit, Style};
use crate::search::Solver;
use crate::shape::pair;
use crate::undo::{Indexed, Marks};

/// What the search is to do after a turn of the tableau.
pub enum Progress {
    /// Propagate: there may be new clauses.
    Expanded,
    Decide(Lit),
    Saturated,
}

/// A stretch of one of the arenas in [`Instances`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span(u32, u32);

impl Span {
    fn range(self) -> std::ops::Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

/// The instances that were made, so that each is made once. Backtracking leaves these.
#[derive(Debug, Default)]
pub struct Instances {
    /// By literal: the tasks that it sets when it becomes active.
    recipes: Vec<Option<Span>>,
    tasks: Vec<Task>,
    /// The literals of the tasks [`Task::AnyOf`].
    choices: Vec<Lit>,
    /// The task that a membership sets for a watcher.
    flows: FxHashMap<(Lit, Watcher), Task>,
    /// For other lemmas, by a term or two that tell them apart.
    lemmas: FxHashMap<(syllog_cert::Rule, Term, Term), Task>,
    /// The memberships in compound sets that have their clauses.
    defined: Marks<Lit>,
    /// The disequalities that get a witness as soon as they are active.
    eager: Marks<Lit>,
    conforming: FxHashMap<(Term, Term), bool>,
    witnesses: u32,
}

impl Instances {
    /// The literals of which a task wants one.
    pub fn options<'t>(&'t self, task: &'t Task) -> &'t [Lit] {
        match task {
            Task::Done | Task::Flow(..) => &[],
            Task::Need(lit) => std::slice::from_ref(lit),
            Task::Either(two) => two,
            Task::AnyOf(span) => &self.choices[span.range()],
        }
    }
}

impl Solver<'_> {
    /// Whether one of the literals of a task is active.
    pub fn is_met(&self, task: Task) -> bool {
        self.instances.options(&task).iter().any(|&lit| self.branch.active.contains(lit))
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

    /// Works on the most urgent task.
    pub fn expand(&mut self) -> Progress {
        if self.follow_merges() {
            return Progress::Expanded;
        }
        let Some((queue, task)) = self.branch.peek() else { return self.label() };
        if let Task::Flow(member, watcher) = task {
            self.branch.pop(queue);
            self.flow(member, watcher);
            return Progress::Expanded;
        }
        let options = self.instances.options(&task);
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

    /// With no task left, gives values to the integers that have small domains.
    fn label(&mut self) -> Progress {
        let before = self.sat.size();
        match self.next_label() {
            // A new literal has clauses to propagate first.
            _ if self.sat.size() != before => Progress::Expanded,
            Some(lit) if self.sat.value(lit).is_none() => Progress::Decide(lit),
            _ => Progress::Saturated,
        }
    }

    /// The active members of a set term.
    pub fn members_of(&self, set: Term) -> impl Iterator<Item = Term> {
        let memberships = self.branch.members.of(set).filter(|lit| lit.is_positive());
        memberships.map(|lit| self.terms.args(self.atoms.formula(lit))[0])
    }

    /// Makes a true literal part of what the model must satisfy.
    fn activate(&mut self, lit: Lit) {
        if !self.branch.active.insert(lit) {
            return;
        }
        let atom = self.atoms.formula(lit);
        match self.terms.op(atom) {
            Op::Member => self.activate_member(lit, atom),
            Op::Subset => self.activate_subset(lit, atom),
            Op::Equal => self.activate_equal(lit, atom),
            Op::Distinct => self.activate_distinct(lit, atom),
            Op::Is => self.activate_sort(lit, atom),
            Op::AtMost => <[Term; 2]>::from(pair(&self.terms, atom))
                .into_iter()
                .for_each(|side| self.touch_number(side)),
            Op::And | Op::Or | Op::Iff => self.follow_recipe(lit, Tier::Goal, Self::connective),
            Op::Call(_) => self.branch.calls.push(lit),
            _ => self.activate_exists(lit, atom),
        }
    }

    /// The tasks of a literal. `make` adds its clauses and gives them, the first time only.
    pub fn recipe(&mut self, lit: Lit, make: fn(&mut Self, Lit, &mut Vec<Task>)) -> Span {
        if let Some(&Some(span)) = self.instances.recipes.get(lit.index()) {
            return span;
        }
        // `make` may ask for other recipes, so its tasks wait apart until it has ended.
        let mut tasks = Vec::new();
        make(self, lit, &mut tasks);
        let Instances { recipes, tasks: arena, .. } = &mut self.instances;
        let span = Span(arena.len() as u32, (arena.len() + tasks.len()) as u32);
        arena.append(&mut tasks);
        if recipes.len() <= lit.index() {
            recipes.resize(lit.index() + 1, None);
        }
        recipes[lit.index()] = Some(span);
        span
    }

    pub fn follow_recipe(
        &mut self,
        lit: Lit,
        tier: Tier,
        make: fn(&mut Self, Lit, &mut Vec<Task>),
    ) {
        for place in self.recipe(lit, make).range() {
            self.branch.push(tier, self.instances.tasks[place]);
        }
    }

    /// The task of a lemma. `make` adds its clauses and gives the task, the first time only.
    pub fn once(
        &mut self,
        key: (syllog_cert::Rule, Term, Term),
        make: impl FnOnce(&mut Self) -> Task,
    ) -> Task {
        if let Some(&task) = self.instances.lemmas.get(&key) {
            return task;
        }
        let task = make(self);
        self.instances.lemmas.insert(key, task);
        task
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
            _ => {
                let choices = &mut self.instances.choices;
                choices.extend_from_slice(options);
                Task::AnyOf(Span((choices.len() - options.len()) as u32, choices.len() as u32))
            }
        }
    }

    /// A new witness. Its rule must be logged before any other step.
    pub fn witness(&mut self) -> Term {
        self.instances.witnesses += 1;
        self.terms.make(Op::Witness(self.instances.witnesses - 1), &[])
    }
}
