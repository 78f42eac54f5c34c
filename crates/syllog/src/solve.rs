//! Decides one query. The answer, its model and its core are the checker's, never the solver's.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use syllog_cert::{Record, digest};
use syllog_check::{Fault, Rejection, Verdict, check_proof, check_proof_after};
use syllog_logic::{Model, Op, Query, Terms};
use syllog_solver::{Background, Limits, Statistics, Unknown};

use crate::{Error, with_deep_stack};

/// How to solve. By default there is no limit.
///
/// ```
/// let options = syllog::Options::default().with_timeout(std::time::Duration::from_millis(500));
/// assert!(options.timeout.is_some());
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The time for each query, checking included. The call returns on time; work that has not
    /// noticed the limit yet runs out on a thread of its own.
    pub timeout: Option<Duration>,
    /// Give up soon after this is set.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Count here what the searches do. That takes time, and changes no answer or proof.
    pub statistics: Option<Statistics>,
}

impl Options {
    /// The same options with a flag that another thread can set to stop the search.
    #[must_use]
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// The same options with a place to count in, or with none.
    #[must_use]
    pub fn with_statistics(mut self, statistics: impl Into<Option<Statistics>>) -> Self {
        self.statistics = statistics.into();
        self
    }

    /// The limits for a search that starts now.
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        limits.interrupt = self.interrupt.clone();
        limits.statistics = self.statistics.clone();
        limits
    }

    /// The same options with this time limit, or with none.
    #[must_use]
    pub fn with_timeout(mut self, timeout: impl Into<Option<Duration>>) -> Self {
        self.timeout = timeout.into();
        self
    }
}

/// What is known of a query. It displays as `sat`, `unsat` or `unknown`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Answer {
    /// The checker found the query true in this model.
    Sat(Model),
    /// The checker replayed a refutation of the assertions at these places, which are ascending.
    Unsat(Vec<usize>),
    /// Nothing is claimed.
    Unknown(Reason),
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sat(_) => "sat",
            Self::Unsat(_) => "unsat",
            Self::Unknown(_) => "unknown",
        })
    }
}

/// Why a query is left undecided.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// The time ran out.
    #[error("the time limit was reached")]
    Timeout,
    /// The search grew as large as it may.
    #[error("the memory limit was reached")]
    Memory,
    /// Anything else, such as a query outside the decided fragments.
    #[error("{0}")]
    Undecided(String),
}

impl From<Unknown> for Reason {
    fn from(unknown: Unknown) -> Self {
        match unknown {
            Unknown::Timeout => Self::Timeout,
            Unknown::Memory => Self::Memory,
            other => Self::Undecided(other.to_string()),
        }
    }
}

/// An answer with its proof, which a [`Certificate`](crate::Certificate) can hold.
#[derive(Clone, Debug)]
pub struct Solution {
    /// What the proof shows.
    pub answer: Answer,
    pub(crate) proof: Vec<Record>,
}

impl Solution {
    /// The solution that claims nothing. It keeps the query's place in a certificate.
    pub fn unknown(terms: &Terms, query: &Query, reason: Reason) -> Self {
        let proof = vec![Record::Query(digest(terms, query)), Record::Unknown];
        Self { answer: Answer::Unknown(reason), proof }
    }
}

/// Decides a query and has the checker confirm the proof. The [crate's page](crate) has an example.
///
/// # Errors
/// [`Error::Unconfirmed`] if the checker rejects the proof, and [`Error::Thread`]. A proof that is
/// only past the limit on memory or work gives `unknown`.
pub fn solve(terms: &Terms, query: &Query, options: &Options) -> Result<Solution, Error> {
    solve_after(None, terms, query, options)
}

pub(crate) fn solve_after(
    background: Option<Arc<Background>>,
    terms: &Terms,
    query: &Query,
    options: &Options,
) -> Result<Solution, Error> {
    let mut limits = options.limits();
    limits.background = background;
    let outcome = match limits.deadline {
        None => with_deep_stack(|| search(terms, query, &limits))?,
        Some(deadline) => search_until(deadline, terms.clone(), query.clone(), limits)?,
    };
    match outcome {
        Ok(solution) => Ok(solution),
        Err(Failure::Unknown(reason)) => Ok(Solution::unknown(terms, query, reason)),
        Err(Failure::Rejected(Rejection::Proof {
            fault: fault @ (Fault::TooLarge | Fault::TooSlow),
            ..
        })) => Ok(Solution::unknown(terms, query, Reason::Undecided(fault.to_string()))),
        Err(Failure::Rejected(rejection)) => Err(Error::Unconfirmed(rejection)),
    }
}

enum Failure {
    Unknown(Reason),
    Rejected(Rejection),
}

type Outcome = Result<Solution, Failure>;

/// The solver polls its deadline only now and then, and the checker has none, so the wait is here.
fn search_until(
    deadline: Instant,
    terms: Terms,
    query: Query,
    limits: Limits,
) -> Result<Outcome, Error> {
    let (sender, receiver) = mpsc::channel();
    let work = move || drop(sender.send(with_deep_stack(|| search(&terms, &query, &limits))));
    thread::Builder::new().spawn(work).map_err(Error::Thread)?;
    match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
        Ok(outcome) => outcome,
        Err(RecvTimeoutError::Timeout) => Ok(Err(Failure::Unknown(Reason::Timeout))),
        Err(RecvTimeoutError::Disconnected) => Ok(Err(crashed())),
    }
}

/// A panic costs one query its answer. The search shares no state that it could leave broken.
fn search(terms: &Terms, query: &Query, limits: &Limits) -> Outcome {
    let work = || {
        // Only a derivation shows a recursive call true, and the rewriting finds those.
        let has_calls = terms.has_predicates()
            && query.subterms(terms).iter().any(|&term| matches!(terms.op(term), Op::Call(_)));
        let proof = if has_calls {
            syllog_answers::derive(terms, query, limits).map_err(Failure::Rejected)?
        } else {
            syllog_solver::solve(terms, query, limits)
        };
        confirm(
            limits.background.as_deref(),
            terms,
            query,
            proof.map_err(|unknown| Failure::Unknown(unknown.into()))?,
        )
    };
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(crashed()))
}

fn crashed() -> Failure {
    Failure::Unknown(Reason::Undecided("the search crashed, which is a bug in Syllog".into()))
}

fn confirm(
    background: Option<&Background>,
    terms: &Terms,
    query: &Query,
    proof: Vec<Record>,
) -> Outcome {
    let mut records = proof.iter();
    let verdict = match background {
        Some(it) => check_proof_after(it.opening(), terms, query, records.by_ref().map(Ok)),
        None => check_proof(terms, query, records.by_ref().map(Ok)),
    };
    let verdict = verdict.map_err(Failure::Rejected)?;
    if records.next().is_some() {
        return Err(Failure::Rejected(Rejection::ExtraRecords));
    }
    let answer = match verdict {
        Verdict::Sat(model) => Answer::Sat(model),
        Verdict::Unsat(core) => Answer::Unsat(core),
        _ => Answer::Unknown(Reason::Undecided("the proof claims nothing".into())),
    };
    Ok(Solution { answer, proof })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_proof_that_does_not_hold_gives_no_answer() {
        let mut terms = Terms::new();
        let query = Query::new([terms.truth(false)]);
        let opening = Record::Query(digest(&terms, &query));
        for rest in [&[Record::Sat][..], &[Record::Unsat(0)], &[], &[Record::Unknown, Record::Sat]]
        {
            let proof = [std::slice::from_ref(&opening), rest].concat();
            assert!(matches!(confirm(None, &terms, &query, proof), Err(Failure::Rejected(_))));
        }
    }
}
