//! A trace whose steps are costly stays within the checker's limit on work.

use std::ops::ControlFlow;

use syllog_answers::{Answer, Ending, Listing, answers};
use syllog_cert::Record;
use syllog_check::{Fault, Rejection, Verdict, check_proof};
use syllog_logic::{Integer, Query, Terms};
use syllog_solver::Limits;

#[test]
fn a_costly_trace_is_made_long_enough() {
    let mut terms = Terms::new();
    let (any, long) = (terms.any_sort(), terms.integer(Integer::ONE << 4_000_000));
    let (x, members) =
        (terms.variable("x", any), Vec::from_iter((0..800).map(|n| terms.integer(n))));
    let set = terms.enumerate(&members);
    let query = Query::new([terms.member(x, set), terms.at_most(long, x)]);
    let (mut records, limits) = (Vec::new(), Limits::default());
    let on_record = &mut |record| records.push(record);
    let on_answer = &mut |_: &Answer| ControlFlow::Continue(());
    let outcome = answers(&terms, &query, Listing::Forms, &limits, on_record, on_answer).unwrap();
    assert_eq!(outcome.ending, Ending::Complete);

    let verdict = check_proof(&terms, &query, records.iter().map(Ok));
    assert!(matches!(verdict, Ok(Verdict::Answers(it)) if it.is_complete && it.count == 0));
    records.retain(|record| !matches!(record, Record::Term(..)));
    let verdict = check_proof(&terms, &query, records.iter().map(Ok));
    assert!(matches!(verdict, Err(Rejection::Proof { fault: Fault::TooSlow, .. })));
}
