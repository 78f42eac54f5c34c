//! The main loop: propagate, learn from a conflict, decide, expand the tableau, or try a model.

use syllog_logic::{Model, Op, Term};

use crate::core::{Candidate, Core, Detour, Progress, Stage, Theory, Tier};
use crate::elimination::{Eliminated, eliminate};
use crate::panel::Panel;
use crate::proof::Step;
use crate::sat::{Clause, Lit, Style};
use crate::{Unknown, dilemmas};

const CONFLICT_WORK: u64 = 32;

/// What a conflict pays for: flips of a local search, or assignments in the cases of choices.
const FLIPS_PER_CONFLICT: u64 = 24;
const PROBES_PER_CONFLICT: u64 = 16;
const FIRST_PROBES: u64 = 1000;
const SIMPLIFY_AFTER: u64 = 100;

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
            if let Err(conflict) = self.propagate() {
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
                if let Err(refutation) = self.take_detour() {
                    return Ok(Some(Outcome::Unsat(refutation)));
                }
            } else if self.core.pace.restart_is_due() {
                self.backtrack(0);
            } else if let Some(lit) = self.active_decision() {
                self.decide(lit);
            } else {
                match self.expand() {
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
    fn take_detour(&mut self) -> Result<(), Step> {
        match self.theories.first(&mut self.core, |theory, core| theory.detour(core)) {
            None => return self.simplify(),
            Some(Detour::Lemma(task)) => {
                self.backtrack(0);
                self.core.branch.push(Tier::Goal, task);
            }
            Some(Detour::Circuit) => match eliminate(&mut self.core) {
                Eliminated::Refuted(step) => return Err(step),
                Eliminated::Satisfied(solution) => {
                    self.simplify()?;
                    self.backtrack(0);
                    solution.into_iter().for_each(|lit| self.core.sat.set_phase(lit));
                }
                Eliminated::Stuck => return self.simplify(),
            },
        }
        self.core.pace.forget_credit();
        Ok(())
    }

    /// Goes back to level 0 for the lemmas that an easy search does not need. The search then goes on
    /// with the pace and the phases that it had.
    fn simplify(&mut self) -> Result<(), Step> {
        let Core { pace, sat, census, terms, atoms, .. } = &mut self.core;
        if pace.style == Style::Tableau {
            return Ok(());
        }
        let is_plain = |&atom: &Term| {
            census.propositions.contains(atom)
                || matches!(terms.op(atom), Op::And | Op::Or | Op::Iff)
        };
        let (conflicts, pace) = (pace.conflicts(), pace.clone());
        if atoms.formulas().iter().all(is_plain) {
            if sat.walk(FLIPS_PER_CONFLICT * conflicts) {
                let solution = sat.phases();
                self.backtrack(0);
                self.core.sat.set_phases(&solution);
                self.core.pace.forget_credit();
            }
            return Ok(());
        }
        // Conflicts about sizes are dear, and others too cheap for this to pay so soon.
        let is_early = conflicts < SIMPLIFY_AFTER && !self.core.features.counts;
        self.backtrack(0);
        let phases = self.core.sat.phases();
        self.ask(|theory, core| theory.prepare(core, is_early));
        if !is_early {
            dilemmas::learn(self, FIRST_PROBES + PROBES_PER_CONFLICT * conflicts)?;
        }
        self.core.sat.set_phases(&phases);
        self.core.pace = pace;
        Ok(())
    }

    pub fn ask(&mut self, act: impl FnMut(&mut dyn Theory, &mut Core)) {
        self.theories.each(&mut self.core, act);
    }

    pub fn propagate(&mut self) -> Result<(), Clause> {
        self.theories.propagate(&mut self.core)
    }

    /// Works on tasks for as long as they give nothing to propagate, and no decision by activity is due.
    fn expand(&mut self) -> Progress {
        loop {
            let (size, progress) = (self.core.sat.size(), self.core.expand());
            self.theories.tell(&mut self.core);
            let Core { sat, egraph, pace, features, work, .. } = &mut self.core;
            let is_quiet = sat.size() == size && egraph.is_done(sat);
            if !matches!(progress, Progress::Expanded)
                || !is_quiet
                || features.computes
                || pace.has_credit()
                || (*work + 1).is_multiple_of(64)
            {
                return progress;
            }
            *work += 1;
        }
    }

    /// A decision on a variable of recent conflicts, while those pay.
    fn active_decision(&mut self) -> Option<Lit> {
        let core = &mut self.core;
        if !core.pace.has_credit() || core.has_facts_to_expand() {
            return None;
        }
        let lit = core.sat.most_active()?;
        let atom = core.atoms.formula(lit);
        if core.features.has_sets || core.features.has_binders {
            core.pace.spend_credit();
            return Some(lit.when(atom.index() < core.given_terms || !core.is_costly(lit)));
        }
        // Without sets nothing is lost by a decision that the tableau did not ask for, unless it joins
        // two classes. So an equation is tried as false, and is true only where it must be.
        let joins = core.terms.op(atom) == Op::Equal && !core.census.propositions.contains(atom);
        Some(lit.when(!(joins && lit.is_positive())))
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
    pub fn learn(&mut self, conflict: Clause) -> Option<Step> {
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

    pub fn decide(&mut self, lit: Lit) {
        let Core { egraph, branch, sat, .. } = &mut self.core;
        egraph.push_level();
        branch.push_level();
        self.theories.reach(sat.level() + 1, sat.trail().len());
        sat.decide(lit);
    }

    pub fn backtrack(&mut self, level: u32) {
        let cut = self.core.sat.backtrack(level);
        self.core.egraph.backtrack(level, cut);
        self.core.branch.backtrack(level);
        self.theories.reach(level, cut);
    }
}
