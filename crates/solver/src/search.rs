//! The main loop: propagate, learn from a conflict, decide, expand the tableau, or try a model.

use syllog_cert::{Numbering, Record};
use syllog_logic::{Model, Query, Term, Terms};

use crate::arithmetic::Arithmetic;
use crate::counting::Counting;
use crate::egraph::Egraph;
use crate::features::Features;
use crate::proof::{Proof, Step};
use crate::sat::{Clause, Lit, Pace, Reason, Sat, Theory};
use crate::tableau::{Atoms, Branch, Instances, Progress};
use crate::{Limits, Unknown, model};

/// The search gives up once its terms, clauses and proof take about this many bytes.
const MAX_BYTES: usize = 6 << 30;

/// The limits are looked at once in this many turns of the loop.
const TURNS_PER_CHECK: u32 = 256;

/// The whole state of one search. The modules that extend it each add the methods for one job.
pub struct Solver<'a> {
    pub query: &'a Query,
    /// The terms of the query, in canonical order.
    pub subterms: Vec<Term>,
    pub limits: &'a Limits,
    pub terms: Terms,
    pub atoms: Atoms,
    pub sat: Sat,
    pub egraph: Egraph,
    pub features: Features,
    pub arithmetic: Arithmetic,
    pub counting: Counting,
    pub branch: Branch,
    pub instances: Instances,
    pub proof: Proof,
    pace: Pace,
}

enum Outcome {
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
    pub fn new(mut terms: Terms, query: &'a Query, limits: &'a Limits) -> Self {
        let atoms = Atoms::new(&mut terms);
        let subterms = query.subterms(&terms);
        let (features, arithmetic) = (Features::of(&terms, &subterms), Arithmetic::new());
        let (sat, egraph, counting, branch, instances, proof, pace) = Default::default();
        Self {
            query,
            subterms,
            features,
            arithmetic,
            counting,
            limits,
            terms,
            atoms,
            sat,
            egraph,
            branch,
            instances,
            proof,
            pace,
        }
    }

    /// Decides the query, and appends the records that follow its digest.
    pub fn solve(mut self, records: &mut Vec<Record>) -> Result<(), Unknown> {
        for (place, &assertion) in self.query.assertions.iter().enumerate() {
            let step = self.proof.assume(place);
            self.assert(assertion, step);
        }
        self.touch_uninhabited();
        let outcome = self.search()?;
        let mut numbering = Numbering::new(&self.terms, self.query);
        match outcome {
            Outcome::Unsat(step) => {
                let last = self.proof.write(
                    step,
                    &self.terms,
                    self.atoms.formulas(),
                    &mut numbering,
                    0,
                    records,
                );
                records.push(Record::Unsat(last));
            }
            Outcome::Sat(found) => {
                let found = model::shrink(&self, found);
                model::write(&self.terms, &self.subterms, &found, &numbering, records);
                records.push(Record::Sat);
            }
        }
        Ok(())
    }

    fn search(&mut self) -> Result<Outcome, Unknown> {
        for turn in (0..TURNS_PER_CHECK).cycle() {
            if turn == 0 {
                self.check_limits()?;
            }
            if let Err(conflict) = self.propagate() {
                match self.learn(conflict) {
                    Some(refutation) => return Ok(Outcome::Unsat(refutation)),
                    None => continue,
                }
            }
            if self.pace.reduction_is_due() {
                self.sat.reduce();
            }
            if self.pace.restart_is_due() {
                self.backtrack(0);
            } else if let Some(lit) = self.active_decision() {
                self.decide(lit);
            } else {
                match self.expand() {
                    Progress::Expanded => {}
                    Progress::Decide(lit) => self.decide(lit),
                    Progress::Saturated => {
                        self.limits.check()?;
                        if let Some(model) = self.try_model()? {
                            return Ok(Outcome::Sat(model));
                        }
                    }
                }
            }
        }
        unreachable!("the turns cycle")
    }

    /// A decision on a variable of recent conflicts, while those pay.
    fn active_decision(&mut self) -> Option<Lit> {
        if !self.pace.has_credit() || self.has_facts_to_expand() {
            return None;
        }
        self.sat.most_active().inspect(|_| self.pace.spend_credit())
    }

    fn check_limits(&self) -> Result<(), Unknown> {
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

    fn backtrack(&mut self, level: u32) {
        let cut = self.sat.backtrack(level);
        self.egraph.backtrack(level, cut);
        self.branch.backtrack(level);
        self.arithmetic.backtrack(level, cut);
    }
}
