//! The independent checker of Syllog's certificates.
//!
//! This library and `syllog-logic` are the kernel. It replays a certificate against a statement
//! that the caller read from the problem itself, and gives a verdict only for what it has replayed
//! in full. It has no options, does no I/O of its own and knows nothing of the solver.
//!
//! It recurses over terms: call it inside [`syllog_logic::with_deep_stack`] for input that you do
//! not control.

mod budget;
pub mod decode;
mod error;
mod former;
mod model;
mod replay;
pub mod rules;
mod tableau;
pub mod trace;

use std::io::Read;

pub use error::{Fault, Rejection};
pub use replay::{Verdict, check_proof, check_proof_after};
use syllog_cert::{FormatError, Listing, Reader, Record};
use syllog_logic::{Query, Statement, Terms};

/// Replays a whole certificate, and gives a verdict for each query of the statement.
///
/// # Errors
/// If any proof fails, if the proofs are more or fewer than the queries, or if the file is not
/// whole. Then no verdict is given for any query.
pub fn check(statement: &Statement, certificate: impl Read) -> Result<Vec<Verdict>, Rejection> {
    check_records(&statement.terms, &statement.queries, Reader::new(certificate)?)
}

/// Replays all records of a certificate, as [`check`] does.
///
/// # Errors
/// Those of [`check`].
pub fn check_records(
    terms: &Terms,
    queries: &[Query],
    records: impl Iterator<Item = Result<Record, FormatError>>,
) -> Result<Vec<Verdict>, Rejection> {
    check_as_asked(terms, queries, records, replay::ANY_LISTING, &mut |_, _| {})
}

/// Replays all records of a certificate whose traces may have only these listings.
///
/// `on_answer` sees each answer of a list, with the place of its query. What it saw is confirmed only
/// if the verdicts are given.
///
/// # Errors
/// Those of [`check`], and [`Fault::Unasked`].
pub fn check_as_asked(
    terms: &Terms,
    queries: &[Query],
    mut records: impl Iterator<Item = Result<Record, FormatError>>,
    listings: &[Listing],
    on_answer: &mut dyn FnMut(usize, &trace::Answer),
) -> Result<Vec<Verdict>, Rejection> {
    let mut verdicts = Vec::new();
    for (place, query) in queries.iter().enumerate() {
        let on_answer = &mut |answer: &trace::Answer| on_answer(place, answer);
        let verdict = replay::check_one(terms, query, &mut records, listings, on_answer);
        verdicts.push(verdict.map_err(|rejection| rejection.in_query(place))?);
    }
    match records.next().transpose()? {
        None => Ok(verdicts),
        Some(_) => Err(Rejection::ExtraRecords),
    }
}
