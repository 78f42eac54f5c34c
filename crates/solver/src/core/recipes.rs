//! The tasks of the instances that were made, so that each is made once. Backtracking leaves these.

use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::Term;

use super::{Task, Tier, Turn};
use crate::sat::Lit;
use crate::undo::{Indexed, Marks};

/// A stretch of one of the arenas in [`Recipes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span(u32, u32);

impl Span {
    fn range(self) -> std::ops::Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

#[derive(Debug, Default)]
pub struct Recipes {
    /// By literal: the tasks that it sets when it becomes active.
    spans: Vec<Option<Span>>,
    tasks: Vec<Task>,
    /// The literals of the tasks [`Task::AnyOf`].
    choices: Vec<Lit>,
    /// For other lemmas, by a term or two that tell them apart.
    lemmas: FxHashMap<(Rule, Term, Term), Task>,
    /// The disequalities that stand in a formula. They get a witness as soon as they are active.
    pub eager: Marks<Lit>,
}

impl Recipes {
    /// The literals of which a task wants one.
    pub fn options<'t>(&'t self, task: &'t Task) -> &'t [Lit] {
        match task {
            Task::Done | Task::Call(..) => &[],
            Task::Need(lit) => std::slice::from_ref(lit),
            Task::Either(two) => two,
            Task::AnyOf(span) => &self.choices[span.range()],
        }
    }

    pub fn tasks(&self, span: Span) -> &[Task] {
        &self.tasks[span.range()]
    }

    pub(super) fn choice(&mut self, options: &[Lit]) -> Task {
        self.choices.extend_from_slice(options);
        Task::AnyOf(Span((self.choices.len() - options.len()) as u32, self.choices.len() as u32))
    }

    pub fn has(&self, lit: Lit) -> bool {
        self.get(lit).is_some()
    }

    pub(super) fn get(&self, lit: Lit) -> Option<Span> {
        self.spans.get(lit.index()).copied().flatten()
    }

    pub(super) fn insert(&mut self, lit: Lit, mut tasks: Vec<Task>) -> Span {
        let span = Span(self.tasks.len() as u32, (self.tasks.len() + tasks.len()) as u32);
        self.tasks.append(&mut tasks);
        if self.spans.len() <= lit.index() {
            self.spans.resize(lit.index() + 1, None);
        }
        *self.spans[lit.index()].insert(span)
    }
}

impl<T> Turn<'_, '_, T> {
    /// The tasks of a literal. `make` adds its clauses and gives them, the first time only.
    pub fn recipe(&mut self, lit: Lit, make: fn(&mut Self, Lit, &mut Vec<Task>)) -> Span {
        self.core.recipes.get(lit).unwrap_or_else(|| {
            // `make` may ask for other recipes, so its tasks wait apart until it has ended.
            let mut tasks = Vec::new();
            make(self, lit, &mut tasks);
            self.core.recipes.insert(lit, tasks)
        })
    }

    pub fn follow_recipe(
        &mut self,
        lit: Lit,
        tier: Tier,
        make: fn(&mut Self, Lit, &mut Vec<Task>),
    ) {
        let span = self.recipe(lit, make);
        self.core.recipes.tasks(span).iter().for_each(|&task| self.core.branch.push(tier, task));
    }

    /// The task of a lemma. `make` adds its clauses and gives the task, the first time only.
    pub fn once(&mut self, key: (Rule, Term, Term), make: impl FnOnce(&mut Self) -> Task) -> Task {
        if let Some(&task) = self.core.recipes.lemmas.get(&key) {
            return task;
        }
        let task = make(self);
        self.core.recipes.lemmas.insert(key, task);
        task
    }
}
