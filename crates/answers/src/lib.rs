//! Lists the answers to a goal by CLP(SET) rewriting. Nothing here is trusted.
//!
//! The search only chooses the next step. The checker's own [`Trace`](syllog_check::trace::Trace)
//! takes that step, so every answer is confirmed before anyone sees it, and the records that the
//! search gave are the certificate. The tableau solver closes dead branches and shows remainders
//! satisfiable.
//!
//! It recurses over terms: call it inside [`syllog_logic::with_deep_stack`] for input that you do
//! not control.

mod ground;
mod search;
mod strategy;
mod subsets;

use std::ops::ControlFlow;

pub use syllog_cert::Listing;
use syllog_cert::Record;
pub use syllog_check::trace::Answer;
use syllog_check::{Rejection, Verdict};
use syllog_logic::{Query, Term, Terms};
use syllog_solver::{Limits, Unknown};

/// Why the search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Every alternative was visited.
    Complete,
    /// The caller wanted no more answers.
    Stopped,
    /// There are infinitely many ground solutions. The checker confirmed the proof that shows it,
    /// which is not part of the trace.
    Infinite,
    /// Some alternatives were left out, for this reason.
    Unknown(Unknown),
}

/// What a search found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The checker's verdict on the trace.
    pub verdict: Verdict,
    /// Why the trace ends where it does.
    pub ending: Ending,
}

/// Gives each different answer to `on_answer` as it is found, until that breaks. Each record of the
/// proof, from the opening digest on, goes to `on_record`.
///
/// # Errors
/// If the query is ill formed, or the checker rejects a step. That is a bug, or a limit on size.
pub fn answers(
    terms: &Terms,
    query: &Query,
    listing: Listing,
    limits: &Limits,
    on_record: &mut dyn FnMut(Record),
    on_answer: &mut dyn FnMut(&Answer) -> ControlFlow<()>,
) -> Result<Outcome, Rejection> {
    search::Search::new(terms, query, listing, limits, on_record, on_answer)?
        .run(search::MAX_CALL_DEPTH)
}

/// As [`answers`], for the ground solutions of a query whose one asked variable is a subset of some
/// ground members, which all differ. The solver finds them, and nothing is rewritten.
///
/// # Errors
/// As for [`answers`].
///
/// # Panics
/// If the query asks for no variable.
pub fn subsets(
    terms: &Terms,
    query: &Query,
    members: &[Term],
    limits: &Limits,
    on_record: &mut dyn FnMut(Record),
    on_answer: &mut dyn FnMut(&Answer) -> ControlFlow<()>,
) -> Result<Outcome, Rejection> {
    search::Search::new(terms, query, Listing::Ground, limits, on_record, on_answer)?
        .list_subsets(query.asked[0], members)
}

/// Decides a query with recursive predicates: a derivation shows it satisfiable. Ever deeper
/// derivations are tried, so that a clause which loops does not hide one. The result is the proof.
///
/// # Errors
/// As for [`answers`].
pub fn derive(
    terms: &Terms,
    query: &Query,
    limits: &Limits,
) -> Result<Result<Vec<Record>, Unknown>, Rejection> {
    let mut depth = 16;
    loop {
        let mut records = Vec::new();
        let (on_record, on_answer) =
            (&mut |record| records.push(record), &mut |_: &Answer| ControlFlow::Break(()));
        let outcome =
            search::Search::new(terms, query, Listing::Model, limits, on_record, on_answer)?
                .run(depth)?;
        match (outcome.verdict, outcome.ending) {
            (Verdict::Unknown, Ending::Unknown(search::TOO_DEEP))
                if depth < search::MAX_CALL_DEPTH =>
            {
                depth *= 2
            }
            (Verdict::Unknown, Ending::Unknown(reason)) => return Ok(Err(reason)),
            _ => return Ok(Ok(records)),
        }
    }
}
