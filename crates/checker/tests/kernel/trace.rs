//! Writes rewrite traces by hand.

use std::collections::BTreeSet;

use syllog_cert::Record::{self, Stop};
use syllog_cert::{Listing, Numbering, Rewrite, digest};
use syllog_check::trace::Trace;
use syllog_check::{Fault, Verdict};
use syllog_logic::{Op, Query, Term, Terms};

use crate::proof::Proof;

pub fn trace(listing: Listing, asked: &str, assertions: &str) -> Proof {
    let mut proof = Proof::of(assertions);
    proof.query.asked = proof.text.list(asked);
    proof.push(Record::Trace(listing));
    proof
}

pub fn step(rule: Rewrite, place: u32) -> Record {
    Record::Rewrite { rule, place, fresh: 0 }
}

/// The verdict if these records and Stop follow.
pub fn outcome(mut proof: Proof, records: &[Record]) -> Result<String, Fault> {
    proof.records.extend_from_slice(records);
    Ok(match proof.end(Stop)? {
        Verdict::Answers(answers) => answers.to_string(),
        Verdict::Sat(_) => "sat".into(),
        Verdict::Unsat(_) => "unsat".into(),
        _ => "unknown".into(),
    })
}

/// Adds a subproof about the current alternative.
pub fn subproof(
    proof: &mut Proof,
    write: impl FnOnce(&mut Terms, &Query, &Numbering) -> Vec<Record>,
) {
    let Record::Trace(listing) = proof.records[1] else { panic!("no trace") };
    let mut trace = Trace::new(&proof.text.terms, &proof.query, listing);
    let mut records = proof.records[2..].iter().map(Ok);
    while let Some(Ok(record)) = records.next() {
        trace.apply(record, &mut records, &mut |_| {}).unwrap();
    }
    let (mut terms, query) = trace.subquery().unwrap();
    let numbering = Numbering::new(&terms, &query);
    proof.push(Record::Subproof).push(Record::Query(digest(&terms, &query)));
    proof.records.extend(write(&mut terms, &query, &numbering));
}

/// The model in which every symbol is always this integer.
pub fn all_are(integer: u8) -> impl FnOnce(&mut Terms, &Query, &Numbering) -> Vec<Record> {
    move |terms, query, numbering| {
        let (symbols, mut seen) = (query.subterms(terms).into_iter(), BTreeSet::new());
        let is_new = |&term: &Term| matches!(terms.op(term), Op::Apply(it) if seen.insert(it));
        let meanings = symbols.filter(is_new).map(|term| Record::Interpret {
            term: numbering.get(term).unwrap(),
            table: vec![],
            otherwise: 0,
        });
        let value = Record::Integer(syllog_cert::Number(vec![integer]));
        [value].into_iter().chain(meanings).chain([Record::Sat]).collect()
    }
}
