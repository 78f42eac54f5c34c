//! The main loop: propagate, learn from a conflict, decide, expand the tableau, or try a model.

use syllog_logic::{Model, Query, Term, Terms};

use crate::arithmetic::Arithmetic;
use crate::counting::Counting;
use crate::driver::Effort;
use crate::egraph::Egraph;
use crate::elimination::Eliminated;
use crate::features::Features;
use crate::proof::{Proof, Step};
use crate::quantifiers::Quantifiers;
use crate::sat::{Clause, Lit, Pace, Reason, Sat, Style, Theory};
use crate::tableau::{Atoms, Branch, Instances, Progress, Tier};
use crate::{Limits, Unknown};

/// The search gives up once its terms, clauses and proof take about this many bytes.
const MAX_BYTES: usize = 6 << 30;

/// The limits are looked at once in this much work. A turn of the loop is one unit.
const WORK_PER_CHECK: u64 = 256;
const CONFLICT_WORK: u64 = 32;

/// The whole state of one search. The modules that extend it each add the methods for one job.
pub struct Solver<'a> {
    pub query: &'a Query,
    /// The terms of the query, in canonical order.
    pub subterms: &'a [Term],
    /// How many terms there were before the search made any.
    pub given_terms: usize,
    pub effort: Effort,
    pub work: u64,
    pub limits: &'a Limits,
    pub terms: Terms,
    pub atoms: Atoms,
    pub sat: Sat,
    pub egraph: Egraph,
    pub features: Features,
    pub arithmetic: Arithmetic,
    pub counting: Counting,
    pub quantifiers: Quantifiers,
    pub branch: Branch,
    pub instances: Instances,
    pub proof: Proof,
    pub pace: Pace,
}

pub enum Outcome {
    Sat(Model),
    Unsat(Step),
}

struct Theories<'a> {
    terms: &'a mut Terms,
    atoms: &'a Atoms,
    egraph: &'a mut Egraph,
    arithmetic: &'a Arithmetic,
}

impl Theory for Theories<'_> {
    fn explain(
        &mut self,
        lit: Lit,
        reason: Reason,
        proof: &mut Proof,
        clause: &mut Vec<Lit>,
    ) -> Step {
        match reason {
            Reason::Arithmetic(number) => {
                self.arithmetic.explain(number, self.terms, self.atoms, proof, clause)
            }
            _ => self.egraph.explain(self.terms, self.atoms.formulas(), lit, proof, clause),
        }
    }
}

impl<'a> Solver<'a> {
    /// A search with the query's assertions on its branch. `subterms` are those of the query.
    pub fn new(
        mut terms: Terms,
        query: &'a Query,
        subterms: &'a [Term],
        limits: &'a Limits,
        effort: Effort,
        style: Style,
    ) -> Self {
        let mut solver = Self {
            query,
            subterms,
            limits,
            effort,
            features: Features::of(&terms, subterms),
            given_terms: terms.count(),
            atoms: Atoms::new(&mut terms),
            terms,
            sat: Sat::default(),
            egraph: Egraph::default(),
            arithmetic: Arithmetic::new(),
            counting: Counting::default(),
            quantifiers: Quantifiers::default(),
            branch: Branch::default(),
            instances: Instances::default(),
            proof: Proof::default(),
            pace: Pace::new(style),
            work: 0,
        };
        for (place, &assertion) in query.assertions.iter().enumerate() {
            let step = solver.proof.assume(place);
            solver.assert(assertion, step);
        }
        solver.touch_uninhabited();
        solver
    }

    /// Searches on for about this much work. `None` if that was not enough.
    pub fn run(&mut self, work: u64) -> Result<Option<Outcome>, Unknown> {
        let end = self.work + work;
        while self.work < end {
            self.spend(1)?;
            if let Err(conflict) = self.propagate() {
                match self.learn(conflict) {
                    Some(refutation) => return Ok(Some(Outcome::Unsat(refutation))),
                    None => self.spend(CONFLICT_WORK)?,
                }
                continue;
            }
            if self.pace.reduction_is_due() {
                self.sat.reduce();
            }
            if self.pace.detour_is_due() {
                if let Some(refutation) = self.take_detour() {
                    return Ok(Some(Outcome::Unsat(refutation)));
                }
            } else if self.pace.restart_is_due() {
                self.backtrack(0);
            } else if let Some(lit) = self.active_decision() {
                self.decide(lit);
            } else {
                match self.expand() {
                    Progress::Expanded => {}
                    Progress::Decide(lit) => self.decide(lit),
                    Progress::Saturated => {
                        self.spend(self.branch.active.len() as u64 / 4)?;
                        self.limits.check()?;
                        if let Some(model) = self.try_model()? {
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
        if let Some(task) = self.count_pigeons() {
            self.branch.push(Tier::Goal, task);
        } else {
            match self.eliminate() {
                Eliminated::Refuted(step) => return Some(step),
                Eliminated::Satisfied => {}
                Eliminated::Stuck => return None,
            }
        }
        self.pace.forget_credit();
        None
    }

    /// A decision on a variable of recent conflicts, while those pay.
    fn active_decision(&mut self) -> Option<Lit> {
        if !self.pace.has_credit() || self.has_facts_to_expand() {
            return None;
        }
        let lit = self.sat.most_active()?;
        self.pace.spend_credit();
        let is_given = self.atoms.formula(lit).index() < self.given_terms;
        Some(lit.when(is_given || !self.is_costly(lit)))
    }

    /// Counts work, and now and then looks at the limits.
    pub fn spend(&mut self, work: u64) -> Result<(), Unknown> {
        let is_due = self.work.is_multiple_of(WORK_PER_CHECK)
            || self.work % WORK_PER_CHECK + work > WORK_PER_CHECK;
        self.work += work;
        if !is_due {
            return Ok(());
        }
        let bytes = self.proof.bytes() + 4 * self.sat.size() + 256 * self.terms.count();
        if bytes > MAX_BYTES { Err(Unknown::Memory) } else { self.limits.check() }
    }

    fn propagate(&mut self) -> Result<(), Clause> {
        loop {
            self.sat.propagate()?;
            if self.egraph.is_done(&self.sat) {
                if self.features.computes && self.propagate_arithmetic()? {
                    continue;
                }
                return Ok(());
            }
            let atoms = self.atoms.formulas();
            if let Err(conflict) = self.egraph.propagate(&self.terms, atoms, &mut self.sat) {
                let mut clause = Vec::new();
                let step = self.egraph.explain_conflict(
                    &self.terms,
                    atoms,
                    conflict,
                    &mut self.proof,
                    &mut clause,
                );
                return Err(self.sat.explanation(&clause, step));
            }
        }
    }

    /// Learns from a conflict and backtracks, or gives the refutation if there is nowhere to go.
    fn learn(&mut self, conflict: Clause) -> Option<Step> {
        let mut theories = Theories {
            terms: &mut self.terms,
            atoms: &self.atoms,
            egraph: &mut self.egraph,
            arithmetic: &self.arithmetic,
        };
        let level = self.sat.conflict_level(conflict);
        if level == 0 {
            return Some(self.sat.refute(conflict, &mut theories, &mut self.proof));
        }
        let lesson = self.sat.analyze(conflict, &mut theories, &mut self.proof);
        self.pace.conflict(lesson.levels);
        self.backtrack(self.pace.backtrack_level(level, lesson.level));
        self.sat.learn(&lesson);
        None
    }

    fn decide(&mut self, lit: Lit) {
        self.egraph.push_level();
        self.branch.push_level();
        self.arithmetic.push_level();
        self.sat.decide(lit);
    }

    pub fn backtrack(&mut self, level: u32) {
        let cut = self.sat.backtrack(level);
        self.egraph.backtrack(level, cut);
        self.branch.backtrack(level);
        self.arithmetic.backtrack(level, cut);
    }
}
