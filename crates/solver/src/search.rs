//! The main loop: propagate, learn from a conflict, decide, expand the tableau, or try a model.

use syllog_logic::Model;

use crate::Unknown;
use crate::core::{Candidate, Core, Detour, Progress, Stage, Theory, Tier};
use crate::elimination::{Eliminated, eliminate};
use crate::panel::Panel;
use crate::proof::Step;
use crate::sat::{Clause, Lit};

const CONFLICT_WORK: u64 = 32;

/// One search: a core, and the theories that its query needs.
pub struct Solver<'q> {
    pub core: Core<'q>,
    theories: Panel,
}

pub enum Outcome {
    Sat(Model),
    Unsat(Step),
}

impl<'q> Solver<'q> {
    /// A search with the query's assertions on its branch.
    pub fn new(mut core: Core<'q>, theories: Vec<Box<dyn Theory>>) -> Self {
        let mut theories = Panel::new(theories, core.limits);
        for (place, &assertion) in core.query.assertions.iter().enumerate() {
            let step = core.proof.assume(place);
            core.assert(assertion, step);
            theories.tell(&mut core);
        }
        Self { core, theories }
    }

    /// Searches on for about this much work. `None` if that was not enough.
    pub fn run(&mut self, work: u64) -> Result<Option<Outcome>, Unknown> {
        self.theories.start(&self.core);
        let outcome = self.search(self.core.work + work);
        self.theories.stop(&self.core);
        outcome
    }

    fn search(&mut self, end: u64) -> Result<Option<Outcome>, Unknown> {
        while self.core.work < end {
            self.core.spend(1)?;
            if let Err(conflict) = self.theories.propagate(&mut self.core) {
                match self.learn(conflict) {
                    Some(refutation) => return Ok(Some(Outcome::Unsat(refutation))),
                    None => self.core.spend(CONFLICT_WORK)?,
                }
                continue;
            }
            if self.core.pace.reduction_is_due() {
                self.core.sat.reduce();
            }
            if self.core.pace.detour_is_due() {
                if let Some(refutation) = self.take_detour() {
                    return Ok(Some(Outcome::Unsat(refutation)));
                }
            } else if self.core.pace.restart_is_due() {
                self.backtrack(0);
            } else if let Some(lit) = self.active_decision() {
                self.decide(lit);
            } else {
                match self.core.expand() {
                    Progress::Expanded => {}
                    Progress::Decide(lit) => self.decide(lit),
                    Progress::Idle => {
                        if !self.follow_suggestion()
                            && let Some(model) = self.try_model()?
                        {
                            return Ok(Some(Outcome::Sat(model)));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// Tries the arguments that learning is slow to find: counting, and the elimination of variables.
    fn take_detour(&mut self) -> Option<Step> {
        match self.theories.first(&mut self.core, |theory, core| theory.detour(core))? {
            Detour::Lemma(task) => {
                self.backtrack(0);
                self.core.branch.push(Tier::Goal, task);
            }
            Detour::Circuit => match eliminate(&mut self.core) {
                Eliminated::Refuted(step) => return Some(step),
                Eliminated::Satisfied(solution) => {
                    self.backtrack(0);
                    solution.into_iter().for_each(|lit| self.core.sat.set_phase(lit));
                }
                Eliminated::Stuck => return None,
            },
        }
        self.core.pace.forget_credit();
        None
    }

    /// A decision on a variable of recent conflicts, while those pay.
    fn active_decision(&mut self) -> Option<Lit> {
        let core = &mut self.core;
        if !core.pace.has_credit() || core.has_facts_to_expand() {
            return None;
        }
        let lit = core.sat.most_active()?;
        core.pace.spend_credit();
        let is_given = core.atoms.formula(lit).index() < core.given_terms;
        Some(lit.when(is_given || !core.is_costly(lit)))
    }

    /// With no task left, lets a theory decide. Says whether the search has more to do.
    fn follow_suggestion(&mut self) -> bool {
        let before = self.core.sat.size();
        match self.theories.first(&mut self.core, |theory, core| theory.suggest(core)) {
            // A new literal has clauses to propagate first.
            _ if self.core.sat.size() != before => {}
            Some(lit) if self.core.sat.value(lit).is_none() => self.decide(lit),
            _ => return false,
        }
        true
    }

    /// The model of the saturated branch, or `None` if it now has more to do.
    fn try_model(&mut self) -> Result<Option<Model>, Unknown> {
        let core = &mut self.core;
        core.spend(core.branch.active.len() as u64 / 4)?;
        core.limits.check()?;
        let (before, mut candidate) =
            ((core.extent(), core.witnesses.admitted), Candidate::default());
        for stage in Stage::ALL {
            if !self.theories.check(core, stage, &mut candidate)? {
                let is_stuck = before == (core.extent(), core.witnesses.admitted)
                    && core.branch.peek().is_none();
                let stuck =
                    Unknown::Undecided("the search found neither a model nor a rule to apply");
                return if is_stuck { Err(stuck) } else { Ok(None) };
            }
        }
        Ok(Some(candidate.model))
    }

    /// Learns from a conflict and backtracks, or gives the refutation if there is nowhere to go.
    fn learn(&mut self, conflict: Clause) -> Option<Step> {
        let Core { terms, atoms, egraph, sat, proof, pace, .. } = &mut self.core;
        let mut reasons = self.theories.reasons(terms, atoms, egraph);
        let level = sat.conflict_level(conflict);
        if level == 0 {
            return Some(sat.refute(conflict, &mut reasons, proof));
        }
        let lesson = sat.analyze(conflict, &mut reasons, proof);
        drop(reasons);
        pace.conflict(lesson.levels);
        let target = pace.backtrack_level(level, lesson.level);
        self.backtrack(target);
        self.core.sat.learn(&lesson);
        None
    }

    fn decide(&mut self, lit: Lit) {
        let Core { egraph, branch, sat, .. } = &mut self.core;
        egraph.push_level();
        branch.push_level();
        self.theories.reach(sat.level() + 1, sat.trail().len());
        sat.decide(lit);
    }

    fn backtrack(&mut self, level: u32) {
        let cut = self.core.sat.backtrack(level);
        self.core.egraph.backtrack(level, cut);
        self.core.branch.backtrack(level);
        self.theories.reach(level, cut);
    }
}
