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
use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::{Model, Op, Query, Term, Terms};

use crate::core::{Candidate, Core, Event, Stage, Task, Theory, Tier, Topic, Turn};
use crate::limits::Effort;
use crate::sat::Lit;
use crate::shape::pair;
use crate::undo::{Levels, Marks};
use crate::{Limits, Unknown};

/// The last generation that is tried.
const MAX_GENERATION: u32 = 40;

pub const ENDLESS: Unknown = Unknown::Undecided(
    "the quantifiers demand new elements without end, and no small model was found",
);

/// Gives a model of a query, or `None` if it has none.
pub type Oracle = fn(Terms, &Query, &Limits, Effort) -> Result<Option<Model>, Unknown>;

pub struct Quantifiers {
    /// For the searches for counterexamples.
    oracle: Oracle,
    effort: Effort,
    /// By binder, and whether its element is matched first.
    plans: FxHashMap<(Term, bool), Arc<Plan>>,
    instances: FxHashMap<(Term, Binding), Task>,
    /// Whether this round left something for a later generation.
    has_deferred: bool,
    /// By root, for this round: the term that instances use for the class.
    representatives: FxHashMap<Term, Term>,
    /// In a search for a small model: the terms that every witness must equal one of.
    universe: Option<Vec<Term>>,
    landmarks: FxHashMap<Term, Arc<landmarks::Landmarks>>,
    challenges: challenge::Challenges,

    /// The quantifiers whose negations are active.
    universals: Vec<Term>,
    /// The watched comprehensions.
    comprehensions: Vec<Term>,
    /// The active non-memberships in comprehensions whose elements are patterns.
    outsiders: Vec<Lit>,
    /// The active quantifiers, and memberships in comprehensions.
    existentials: Vec<Lit>,
    /// The active calls of defined predicates, and their negations.
    calls: Vec<Lit>,
    /// The existentials that have their values, and the calls that are unfolded.
    served: Marks<Lit>,
    levels: Levels<6>,
}

impl Quantifiers {
    /// With a `size`, the search is one for a [small model](Turn::confine_witnesses).
    pub fn new(core: &mut Core, oracle: Oracle, effort: Effort, size: Option<usize>) -> Self {
        let (plans, instances, has_deferred, representatives, universe, landmarks, challenges) =
            Default::default();
        let (universals, comprehensions, outsiders, existentials, calls, served, levels) =
            Default::default();
        let mut this = Self {
            oracle,
            effort,
            plans,
            instances,
            has_deferred,
            representatives,
            universe,
            landmarks,
            challenges,
            universals,
            comprehensions,
            outsiders,
            existentials,
            calls,
            served,
            levels,
        };
        if let Some(size) = size {
            Turn { core, own: &mut this }.confine_witnesses(size);
        }
        this
    }
}

impl Theory for Quantifiers {
    fn name(&self) -> &'static str {
        "quantifiers"
    }

    fn topics(&self) -> &'static [Topic] {
        &[Topic::Active, Topic::Touched, Topic::Rare]
    }

    fn hear(&mut self, core: &mut Core, event: Event) {
        let mut turn = Turn { core, own: self };
        let Core { terms, atoms, .. } = &*turn.core;
        match event {
            Event::Active(lit) => {
                let atom = atoms.formula(lit);
                match (terms.op(atom), terms.args(atom)) {
                    (Op::Exists(_), _) => turn.activate_exists(lit, atom),
                    (Op::Call(_), _) => turn.own.calls.push(lit),
                    (Op::Member, &[_, set]) if matches!(terms.op(set), Op::Comprehension(_)) => {
                        turn.activate_comprehension_member(lit, set)
                    }
                    _ => {}
                }
            }
            Event::Touched(term) => turn.confine_result(term),
            Event::Watched(set) if matches!(terms.op(set), Op::Comprehension(_)) => {
                turn.own.comprehensions.push(set)
            }
            _ => {}
        }
    }

    fn reach(&mut self, level: u32, _: usize) {
        let Self { universals, comprehensions, outsiders, existentials, calls, served, .. } = self;
        self.levels
            .reach(level, [universals, comprehensions, outsiders, existentials, calls, served]);
    }

    fn check(
        &mut self,
        core: &mut Core,
        stage: Stage,
        candidate: &mut Candidate,
    ) -> Result<bool, Unknown> {
        let mut turn = Turn { core, own: self };
        Ok(match stage {
            Stage::Instances => {
                candidate.is_total = turn.has_unbounded_quantifier();
                !turn.instantiate()?
            }
            Stage::Trial => {
                let is_unbounded = candidate.is_total;
                !(is_unbounded && turn.challenge(candidate, false)?
                    || turn.admit_generation()?
                    || is_unbounded
                        && (turn.challenge(candidate, true)? || turn.admit_generation()?))
            }
            _ => true,
        })
    }
}

impl Turn<'_, '_, Quantifiers> {
    fn activate_exists(&mut self, lit: Lit, binder: Term) {
        if !lit.is_positive() {
            self.own.universals.push(binder);
            if !self.plan(binder, false).is_bounded {
                self.touch_landmarks(binder);
            }
        } else if self.core.terms.witnesses(binder) == 0 && binder.index() < self.core.given_terms {
            self.give_witnesses(lit);
        } else {
            self.own.existentials.push(lit);
        }
    }

    fn activate_comprehension_member(&mut self, lit: Lit, set: Term) {
        if lit.is_positive() {
            self.own.existentials.push(lit);
        } else if self.plan(set, true).is_seeded {
            self.own.outsiders.push(lit);
        } else {
            self.core.watch(set);
        }
    }

    /// One round of instances, or else of witnesses. Says whether the branch now has more to do.
    fn instantiate(&mut self) -> Result<bool, Unknown> {
        let before = self.core.extent();
        self.own.has_deferred = false;
        self.own.representatives.clear();
        let mut jobs = Vec::new();
        for &lit in &self.own.outsiders {
            let (y, set) = pair(&self.core.terms, self.core.atoms.formula(lit));
            jobs.extend(
                (!self.core.branch.watched.contains(set))
                    .then_some((set, Some(self.core.egraph.root(y)))),
            );
        }
        jobs.sort_unstable();
        jobs.dedup();
        jobs.extend(
            self.own
                .universals
                .iter()
                .chain(&self.own.comprehensions)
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
        if self.core.branch.peek().is_none() && self.core.extent() == before {
            self.serve_existentials()?;
        }
        Ok(self.core.branch.peek().is_some() || self.core.extent() != before)
    }

    /// Admits the next generation if this round needed it. Says whether it did.
    fn admit_generation(&mut self) -> Result<bool, Unknown> {
        if !self.own.has_deferred {
            return Ok(false);
        }
        self.core.witnesses.admitted += 1;
        if self.core.witnesses.admitted > MAX_GENERATION {
            return Err(ENDLESS);
        }
        self.apply_regularity();
        Ok(true)
    }

    /// Whether something of this generation may be done now. If not, the round is unfinished.
    fn is_admitted(&mut self, generation: u32) -> bool {
        let admitted = generation <= self.core.witnesses.admitted + 1;
        self.own.has_deferred |= !admitted;
        admitted
    }

    /// The generation of a term as a variable's value. Instances can build ever deeper terms too.
    fn cost(&mut self, term: Term) -> u32 {
        let is_given = term.index() < self.core.given_terms;
        self.core.generation(term)
            + if is_given { 0 } else { self.core.terms.depth(term).div_ceil(2) }
    }

    /// Sets the task of an instance, unless it is met or must wait. Says whether it did.
    fn demand_instance(&mut self, binder: Term, values: Binding) -> bool {
        let key = (binder, values);
        let task = match self.own.instances.get(&key) {
            Some(&task) if self.core.is_met(task) => return false,
            Some(&task) => task,
            None => {
                let cost = key.1.iter().map(|&value| self.cost(value)).max().unwrap_or(0);
                if !self.is_admitted(cost) {
                    return false;
                }
                let task = self.instance(binder, &key.1);
                self.own.instances.insert(key, task);
                task
            }
        };
        self.core.branch.push(Tier::Goal, task);
        true
    }

    /// The clause that a condition fails for these values, or else the binder holds or has them.
    fn instance(&mut self, binder: Term, values: &[Term]) -> Task {
        let (is_set, mut parts) =
            (self.core.terms.op(binder).yields_set(), self.core.terms.instantiate(binder, values));
        let rule = if is_set { Rule::ComprehensionIntro } else { Rule::ExistsIntro };
        let step = self.core.proof.rule(rule, &[values, &[binder]].concat());
        let element = is_set.then(|| parts.remove(0));
        let mut options: Vec<Lit> =
            parts.into_iter().map(|condition| !self.core.lit(condition)).collect();
        options.iter().for_each(|&option| self.core.expand_skeleton(option));
        match element {
            Some(element) => {
                options.push(self.core.member(element, binder));
                self.core.implication(&[], &options, step)
            }
            None => {
                let denied = !self.core.lit(binder);
                self.core.implication(&[denied], &options, step)
            }
        }
    }

    /// The term with its values in the place of a binder's variables, which all have one.
    fn substitute(&mut self, term: Term, binding: &[Option<Term>]) -> Term {
        let mut replace = |terms: &mut Terms, term: Term, scope: u32| match terms.op(term) {
            _ if terms.loose(term) <= scope => Some(term),
            Op::Bound(index) => binding[(index - scope) as usize],
            _ => None,
        };
        replace(&mut self.core.terms, term, 0).unwrap_or_else(|| {
            self.core.terms.rewrite(term, 0, &mut replace, &mut Default::default())
        })
    }
}
