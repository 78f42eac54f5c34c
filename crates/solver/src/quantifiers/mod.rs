//! Quantifiers and comprehensions, and through them relations and intensional sets.
//!
//! Instances are made in rounds, when the branch has nothing else to do. A variable that ranges over
//! a set takes that set's active members. Any other is tried against the candidate model. Only when
//! no instance is missing does an existential get a witness, and only if no elements serve already.
//!
//! Witnesses can beget witnesses for ever, so each has a *generation*, and the search admits one
//! more generation only when a branch is saturated without it.

mod calls;
mod challenge;
mod finiteness;
mod landmarks;
mod matching;
mod plan;
mod witnesses;

use std::sync::Arc;

use matching::{Binding, Mode};
use plan::Plan;
use rustc_hash::{FxHashMap, FxHashSet};
use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use crate::Unknown;
use crate::sat::Lit;
use crate::search::Solver;
use crate::shape::pair;
use crate::tableau::{Task, Tier};

/// The last generation that is tried.
const MAX_GENERATION: u32 = 40;

pub const ENDLESS: Unknown = Unknown::Undecided(
    "the quantifiers demand new elements without end, and no small model was found",
);

/// What instantiation has made. Backtracking leaves it.
#[derive(Debug, Default)]
pub struct Quantifiers {
    /// By binder, and whether its element is matched first.
    plans: FxHashMap<(Term, bool), Arc<Plan>>,
    instances: FxHashMap<(Term, Binding), Task>,
    /// For the terms that hold a witness, once it was asked for.
    generations: FxHashMap<Term, u32>,
    /// The witnesses that stand for the arguments of a value.
    arguments: FxHashSet<Term>,
    /// How many generations are admitted after the first.
    pub admitted: u32,
    /// Whether this round left something for a later generation.
    has_deferred: bool,
    /// By root, for this round: the term that instances use for the class.
    representatives: FxHashMap<Term, Term>,
    /// In a search for a small model: the terms that every witness must equal one of.
    pub universe: Option<Vec<Term>>,
    landmarks: FxHashMap<Term, Arc<landmarks::Landmarks>>,
    challenges: challenge::Challenges,
}

impl Solver<'_> {
    pub fn activate_exists(&mut self, lit: Lit, binder: Term) {
        if !lit.is_positive() {
            self.branch.universals.push(binder);
            if !self.plan(binder, false).is_bounded {
                self.touch_landmarks(binder);
            }
        } else if self.terms.witnesses(binder) == 0 && binder.index() < self.given_terms {
            self.give_witnesses(lit);
        } else {
            self.branch.existentials.push(lit);
        }
    }

    pub fn activate_comprehension_member(&mut self, lit: Lit, set: Term) {
        if lit.is_positive() {
            self.branch.existentials.push(lit);
        } else if self.plan(set, true).is_seeded {
            self.branch.outsiders.push(lit);
        } else {
            self.watch(set);
        }
    }

    /// One round of instances, or else of witnesses. Says whether the branch now has more to do.
    pub fn instantiate(&mut self) -> Result<bool, Unknown> {
        let before = self.extent();
        self.quantifiers.has_deferred = false;
        self.quantifiers.representatives.clear();
        let mut jobs = Vec::new();
        for &lit in &self.branch.outsiders {
            let (y, set) = pair(&self.terms, self.atoms.formula(lit));
            jobs.extend(
                (!self.branch.watched.contains(set)).then_some((set, Some(self.egraph.root(y)))),
            );
        }
        jobs.sort_unstable();
        jobs.dedup();
        jobs.extend(
            self.branch
                .universals
                .iter()
                .chain(&self.branch.comprehensions)
                .map(|&binder| (binder, None)),
        );
        for (binder, element) in jobs {
            if self.plan(binder, element.is_some()).is_bounded {
                for values in self.solutions(binder, element, Mode::All)? {
                    self.demand_instance(binder, values);
                }
            }
        }
        self.unfold_calls();
        if self.branch.peek().is_none() && self.extent() == before {
            self.serve_existentials()?;
        }
        Ok(self.branch.peek().is_some() || self.extent() != before)
    }

    /// Admits the next generation if this round needed it. Says whether it did.
    pub fn admit_generation(&mut self) -> Result<bool, Unknown> {
        if !self.quantifiers.has_deferred {
            return Ok(false);
        }
        self.quantifiers.admitted += 1;
        if self.quantifiers.admitted > MAX_GENERATION {
            return Err(ENDLESS);
        }
        self.apply_regularity();
        Ok(true)
    }

    /// Whether something of this generation may be done now. If not, the round is unfinished.
    fn is_admitted(&mut self, generation: u32) -> bool {
        let admitted = generation <= self.quantifiers.admitted + 1;
        self.quantifiers.has_deferred |= !admitted;
        admitted
    }

    /// The latest generation among the witnesses in a term.
    fn generation(&mut self, term: Term) -> u32 {
        if self.terms.witnesses(term) == 0 {
            return 0;
        }
        if let Some(&known) = self.quantifiers.generations.get(&term) {
            return known;
        }
        let args = self.terms.args(term).to_vec();
        let generation = args.into_iter().map(|arg| self.generation(arg)).max().unwrap_or(0);
        self.quantifiers.generations.insert(term, generation);
        generation
    }

    /// A new witness for a term or a formula about sets, and of the same generation.
    pub fn witness_for(&mut self, cause: Term) -> Term {
        let (generation, witness) = (self.generation(cause), self.witness());
        self.quantifiers.generations.insert(witness, generation);
        witness
    }

    /// New witnesses for the arguments of a value. Arguments of arguments are a generation later,
    /// since a set of pairs may hold the parts of its own members.
    pub fn argument_witnesses(&mut self, of: Term, count: usize, is_outermost: bool) -> Vec<Term> {
        let generation = self.generation(of)
            + u32::from(is_outermost && self.quantifiers.arguments.contains(&of));
        let witnesses: Vec<Term> = (0..count).map(|_| self.witness()).collect();
        self.quantifiers.generations.extend(witnesses.iter().map(|&witness| (witness, generation)));
        self.quantifiers.arguments.extend(&witnesses);
        witnesses
    }

    /// The generation of a term as a variable's value. Instances can build ever deeper terms too.
    fn cost(&mut self, term: Term) -> u32 {
        let is_given = term.index() < self.given_terms;
        self.generation(term) + if is_given { 0 } else { self.terms.depth(term).div_ceil(2) }
    }

    /// Sets the task of an instance, unless it is met or must wait. Says whether it did.
    fn demand_instance(&mut self, binder: Term, values: Binding) -> bool {
        let key = (binder, values);
        let task = match self.quantifiers.instances.get(&key) {
            Some(&task) if self.is_met(task) => return false,
            Some(&task) => task,
            None => {
                let cost = key.1.iter().map(|&value| self.cost(value)).max().unwrap_or(0);
                if !self.is_admitted(cost) {
                    return false;
                }
                let task = self.instance(binder, &key.1);
                self.quantifiers.instances.insert(key, task);
                task
            }
        };
        self.branch.push(Tier::Goal, task);
        true
    }

    /// The clause that a condition fails for these values, or else the binder holds or has them.
    fn instance(&mut self, binder: Term, values: &[Term]) -> Task {
        let (is_set, mut parts) =
            (self.terms.op(binder).yields_set(), self.terms.instantiate(binder, values));
        let rule = if is_set { Rule::ComprehensionIntro } else { Rule::ExistsIntro };
        let step = self.proof.rule(rule, &[values, &[binder]].concat());
        let element = is_set.then(|| parts.remove(0));
        let mut options: Vec<Lit> =
            parts.into_iter().map(|condition| !self.lit(condition)).collect();
        options.iter().for_each(|&option| self.expand_skeleton(option));
        match element {
            Some(element) => {
                options.push(self.member(element, binder));
                self.implication(&[], &options, step)
            }
            None => {
                let denied = !self.lit(binder);
                self.implication(&[denied], &options, step)
            }
        }
    }

    /// The term with its values in the place of a binder's variables, which all have one.
    fn substitute(&mut self, term: Term, binding: &[Option<Term>]) -> Term {
        let mut replace =
            |terms: &mut syllog_logic::Terms, term: Term, scope: u32| match terms.op(term) {
                _ if terms.loose(term) <= scope => Some(term),
                Op::Bound(index) => binding[(index - scope) as usize],
                _ => None,
            };
        replace(&mut self.terms, term, 0)
            .unwrap_or_else(|| self.terms.rewrite(term, 0, &mut replace, &mut Default::default()))
    }
}
