//! Steers the checker's trace depth first, and asks the tableau solver where rewriting finds nothing.

use std::ops::ControlFlow;

use syllog_cert::{Head, Listing, Numbering, Record, Rewrite, digest};
use syllog_check::trace::{Answer, Trace};
use syllog_check::{Fault, Rejection, Verdict};
use syllog_logic::{EvalError, Query, Term, Terms};
use syllog_solver::{Limits, Unknown};

use crate::strategy::next_step;
use crate::{Ending, Outcome};

/// The most calls that one derivation unfolds.
pub const MAX_CALL_DEPTH: u32 = 1 << 15;

pub const TOO_DEEP: Unknown = Unknown::Undecided("a derivation unfolds more than 32,768 calls");

/// Where unions or inclusions link variables, each witness is taken through them, and that makes new
/// disequalities. After so many, the others stay in the remainder, which ends the rewriting.
const MAX_LINKED_WITNESSES: u32 = 2;

/// The steps that may pass without an answer before the solver is asked about each alternative.
/// Asking costs as much as some hundred steps.
const PATIENCE: u64 = 1000;

/// The work of the solver on one such question.
const PROBE_WORK: u64 = 200_000;

/// The work that the trace keeps in hand for its next record: a little more than a model may take.
const RESERVE: usize = 7 << 25;

pub struct Search<'a> {
    pub trace: Trace,
    pub limits: &'a Limits,
    listing: Listing,
    on_record: &'a mut dyn FnMut(Record),
    on_answer: &'a mut dyn FnMut(&Answer) -> ControlFlow<()>,
    /// Why the search is to stop now.
    pub stop: Option<Ending>,
    /// Why the first alternative was left out.
    left_out: Option<Unknown>,
    /// The steps since the last answer, and after how many the solver is asked next.
    idle: u64,
    patience: u64,
    /// What the current alternative has behind it, and the same for each open choice.
    pub path: Path,
    paths: Vec<Path>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Path {
    calls: u32,
    /// The disequalities that got a witness while variables were linked.
    witnesses: u32,
    pub splits: u32,
}

impl<'a> Search<'a> {
    pub fn new(
        terms: &Terms,
        query: &Query,
        listing: Listing,
        limits: &'a Limits,
        on_record: &'a mut dyn FnMut(Record),
        on_answer: &'a mut dyn FnMut(&Answer) -> ControlFlow<()>,
    ) -> Result<Self, Rejection> {
        if let Some(place) = query.first_ill_formed(terms) {
            return Err(Rejection::Proof {
                query: 0,
                record: 0,
                fault: Fault::IllFormedAssertion(place),
            });
        }
        on_record(Record::Query(digest(terms, query)));
        on_record(Record::Trace(listing));
        let (trace, (stop, left_out, idle, path, paths)) =
            (Trace::new(terms, query, listing), Default::default());
        Ok(Self {
            trace,
            limits,
            listing,
            on_record,
            on_answer,
            stop,
            left_out,
            idle,
            patience: PATIENCE,
            path,
            paths,
        })
    }

    pub fn run(mut self, max_calls: u32) -> Result<Outcome, Rejection> {
        let mut steps = 0u64;
        while self.stop.is_none() && self.trace.current().is_some() {
            steps += 1;
            match (
                next_step(&self.trace, self.listing),
                if steps.is_multiple_of(64) { self.limits.check() } else { Ok(()) },
            ) {
                (_, Err(reason)) => self.stop = Some(Ending::Unknown(reason)),
                (None, _) => self.leaf()?,
                (Some((Rewrite::Apart, _)), _)
                    if self.path.witnesses >= MAX_LINKED_WITNESSES && self.trace.links_tails() =>
                {
                    self.leaf()?
                }
                (Some((Rewrite::Call, _)), _) if self.path.calls >= max_calls => {
                    self.leave_out(TOO_DEEP)?
                }
                (Some((rule, place)), _) => self.rewrite(rule, place)?,
            }
        }
        self.finish()
    }

    pub fn finish(mut self) -> Result<Outcome, Rejection> {
        let is_over = self.trace.current().is_none();
        let verdict = self.apply(Record::Stop, Vec::new())?.unwrap_or(Verdict::Unknown);
        let stop = self.stop.filter(|ending| !(is_over && *ending == Ending::Stopped));
        Ok(Outcome {
            verdict,
            ending: stop.or(self.left_out.map(Ending::Unknown)).unwrap_or(Ending::Complete),
        })
    }

    /// Has the checker take a step, with the subproof that follows it, and passes the records on.
    pub fn apply(
        &mut self,
        record: Record,
        subproof: Vec<Record>,
    ) -> Result<Option<Verdict>, Rejection> {
        let (on_answer, stop, idle) = (&mut self.on_answer, &mut self.stop, &mut self.idle);
        let mut found = |answer: &Answer| {
            *idle = 0;
            *stop = on_answer(answer).break_value().map(|()| Ending::Stopped);
        };
        let verdict = self.trace.apply(&record, &mut subproof.iter().map(Ok), &mut found)?;
        if !matches!(record, Record::Term(..)) {
            self.follow_choices();
        }
        let is_step = !matches!(record, Record::Term(..) | Record::Stop);
        [record].into_iter().chain(subproof).for_each(&mut *self.on_record);
        if is_step {
            self.earn_work()?;
        }
        Ok(verdict)
    }

    /// The checker does only so much work for each record. So a trace whose steps are costly must be
    /// long, and it gets records that only give `∅` another number.
    fn earn_work(&mut self) -> Result<(), Rejection> {
        while self.trace.work_left() < RESERVE && self.trace.current().is_some() {
            self.apply(Record::Term(Head::Plain(0), Vec::new()), Vec::new())?;
        }
        Ok(())
    }

    /// Splits on a formula: first it holds, and then it does not.
    pub fn split(&mut self, build: impl FnOnce(&mut Terms) -> Term) -> Result<(), Rejection> {
        let (mut terms, mut numbering, mut records) =
            (self.trace.terms().clone(), Numbering::default(), Vec::new());
        self.trace.numbered().iter().for_each(|&term| _ = numbering.assign(&terms, term));
        let formula = build(&mut terms);
        let split =
            Record::Split(numbering.number(&terms, formula, &mut records).unwrap_or(u32::MAX));
        records
            .into_iter()
            .chain([split])
            .try_for_each(|record| self.apply(record, Vec::new()).map(drop))
    }

    /// Keeps `path` that of the current alternative.
    fn follow_choices(&mut self) {
        let (choices, resumed) = (self.trace.choices(), self.trace.resumed());
        if let Some(&path) = self.paths.get(resumed) {
            self.path = path;
        }
        self.paths.resize(choices, self.path);
    }

    fn rewrite(&mut self, rule: Rewrite, place: usize) -> Result<(), Rejection> {
        use Rewrite::{Any, Apart, Call, Listed, Remove, SetUnify, Within};
        self.idle += 1;
        if self.idle == 1 {
            self.patience = PATIENCE;
        }
        if self.idle > self.patience
            && matches!(rule, Any | Apart | Call | Listed | Remove | SetUnify | Within)
            && self.prune()?
        {
            return Ok(());
        }
        self.path.calls += u32::from(rule == Call);
        self.path.witnesses += u32::from(rule == Apart && self.trace.links_tails());
        let fresh = self.trace.current().map_or(0, |current| current.fresh);
        self.apply(Record::Rewrite { rule, place: place as u32, fresh }, Vec::new()).map(drop)
    }

    /// The solver's proof about the current alternative, and whether it is a refutation.
    pub fn ask(&self, limits: &Limits) -> Result<(Vec<Record>, bool), Unknown> {
        let (terms, query) =
            self.trace.subquery().ok_or(Unknown::Undecided("there is no alternative"))?;
        let proof = syllog_solver::solve(&terms, &query, limits)?;
        let is_refuted = matches!(proof.last(), Some(Record::Unsat(_)));
        Ok((proof, is_refuted))
    }

    /// Closes the current alternative if the solver soon refutes it. Each question that does not
    /// pay makes the search more patient, so that a long derivation is not asked about at each step.
    fn prune(&mut self) -> Result<bool, Rejection> {
        let mut limits = self.limits.clone();
        limits.work = Some(PROBE_WORK);
        match self.ask(&limits) {
            Ok((proof, true)) => return self.apply(Record::Subproof, proof).map(|_| true),
            Ok(_) => self.patience = self.idle + self.idle / 64,
            Err(_) => self.patience = 2 * self.idle,
        }
        Ok(false)
    }

    pub fn leave_out(&mut self, reason: Unknown) -> Result<(), Rejection> {
        if matches!(reason, Unknown::Timeout | Unknown::Interrupted) {
            self.stop = Some(Ending::Unknown(reason));
            return Ok(());
        }
        self.left_out.get_or_insert(reason);
        self.apply(Record::Skip, Vec::new()).map(drop)
    }

    /// Closes a leaf, or leaves it out if it holds a ground term that has no value in reach.
    fn leaf(&mut self) -> Result<(), Rejection> {
        match self.close_leaf() {
            Err(Rejection::Proof {
                fault: Fault::Evaluation(EvalError::Unbounded | EvalError::TooLarge),
                ..
            }) => self.leave_out(Unknown::Undecided("a set in an answer cannot be evaluated")),
            outcome => outcome,
        }
    }

    fn close_leaf(&mut self) -> Result<(), Rejection> {
        let terms = self.trace.terms();
        let is_open = self
            .trace
            .current()
            .is_some_and(|leaf| leaf.values.iter().any(|&value| !terms.is_ground(value)));
        if self.listing == Listing::Ground && is_open {
            return self.split_on_model();
        }
        if self.listing != Listing::Model && self.trace.first_unsolved(false).is_none() {
            return self.apply(Record::Solved, Vec::new()).map(drop);
        }
        match self.ask(self.limits) {
            Ok((proof, is_refuted)) => {
                self.apply(Record::Subproof, proof)?;
                self.stop = self
                    .stop
                    .take()
                    .or((self.listing == Listing::Model && !is_refuted).then_some(Ending::Stopped));
                Ok(())
            }
            Err(reason) => self.leave_out(reason),
        }
    }
}
