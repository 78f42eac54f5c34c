//! Whole certificates against whole statements, and the checker's independence.

use crate::proof::Proof;
use syllog_cert::{FormatError, Record, Writer};
use syllog_check::{Fault, Rejection, Verdict, check, check_proof};
use syllog_logic::Statement;

fn seal(records: &[Record]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new()).unwrap();
    records.iter().for_each(|record| writer.write(record).unwrap());
    writer.finish().unwrap()
}

/// A statement that asks one query so many times, and the refutation of that query.
fn example(queries: usize) -> (Statement, Vec<Record>) {
    let mut proof = Proof::of("(in x {})");
    proof
        .assume(0)
        .rule(syllog_cert::Rule::EmptyElim, "x")
        .lemma("", &[0, 1])
        .push(Record::Unsat(2));
    (Statement { terms: proof.text.terms, queries: vec![proof.query; queries] }, proof.records)
}

fn format_error(bytes: &[u8]) -> FormatError {
    match check(&example(1).0, bytes) {
        Err(Rejection::Format(error)) => error,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_example_of_the_format_page_has_its_bytes() {
    let hex: String = seal(&example(1).1).iter().map(|byte| format!("{byte:02x}")).collect();
    let golden = [
        "53594c4c4f470d0a010000002e000000",
        "002c4da883c432aaa0802ff838f2fb00b239e2bc180c88949eaf17e24e3e42ac62",
        "02000312010104000200010a0200000000",
        "d9b096e562be064407fa4b26b1c0b392b31eb70dbe36b4d189337db4ad08267e",
    ];
    assert_eq!(hex, golden.concat());
}

#[test]
fn there_is_exactly_one_proof_for_each_query() {
    let (statement, records) = example(2);
    let check = |proofs| check(&statement, &seal(&vec![records.clone(); proofs].concat())[..]);
    assert!(matches!(check(2).unwrap()[..], [Verdict::Unsat(_), Verdict::Unsat(_)]));
    let missing = "query 2, record 1: the proof is missing or ends without a verdict";
    assert_eq!(check(1).unwrap_err().to_string(), missing);
    assert!(matches!(check(0), Err(Rejection::Proof { query: 0, fault: Fault::Unfinished, .. })));
    assert!(matches!(check(3), Err(Rejection::ExtraRecords)));
}

#[test]
fn a_proof_is_for_its_own_problem() {
    let (statement, records) = example(1);
    let other = Proof::of("(in x {x})");
    let other_statement = Statement { terms: other.text.terms, queries: vec![other.query] };
    let fault = |statement, records: &[Record]| match check(statement, &seal(records)[..]) {
        Err(Rejection::Proof { fault, .. }) => fault,
        other => panic!("{other:?}"),
    };
    assert_eq!(fault(&other_statement, &records), Fault::WrongQuery);
    assert_eq!(fault(&statement, &records[1..]), Fault::WrongQuery);
    // The right digest does not help steps that are for another query.
    assert_eq!(
        fault(&other_statement, &[&other.records, &records[1..]].concat()),
        Fault::BranchOpen
    );
}

#[test]
fn unknown_is_no_verdict_even_after_a_contradiction() {
    let (statement, mut records) = example(1);
    *records.last_mut().unwrap() = Record::Unknown;
    assert!(matches!(check(&statement, &seal(&records)[..]).unwrap()[..], [Verdict::Unknown]));
}

#[test]
fn a_certificate_cut_at_any_byte_is_rejected() {
    let bytes = seal(&example(1).1);
    for length in 0..bytes.len() {
        match format_error(&bytes[..length]) {
            FormatError::NotACertificate => assert!(length < 8),
            FormatError::Truncated(at) => assert_eq!(at, length),
            other => panic!("{other}"),
        }
    }
}

#[test]
fn a_certificate_with_any_bit_flipped_is_rejected() {
    let (statement, records) = example(1);
    let bytes = seal(&records);
    for bit in 0..8 * bytes.len() {
        let mut changed = bytes.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        assert!(check(&statement, &changed[..]).is_err(), "bit {bit}");
    }
}

#[test]
fn the_frame_is_checked() {
    let bytes = seal(&example(1).1);
    let with = |place: usize, byte| {
        let mut changed = bytes.clone();
        changed[place] = byte;
        format_error(&changed)
    };
    assert!(matches!(with(8, 2), FormatError::Version(2)));
    assert!(matches!(with(15, 0xff), FormatError::Damaged(12)));
    assert!(matches!(with(16, 200), FormatError::Damaged(16)));
    assert!(matches!(with(bytes.len() - 1, !bytes[bytes.len() - 1]), FormatError::Seal));
    assert!(matches!(format_error(&[&bytes[..], &[0]].concat()), FormatError::TrailingBytes));
}

#[test]
fn nothing_that_the_checker_depends_on_is_the_solver() {
    let lock = include_str!("../../../../Cargo.lock").replace('\r', "");
    let mut reached = vec!["syllog-check"];
    let mut next = 0;
    while let Some(name) = reached.get(next) {
        let heading = format!("\nname = \"{name}\"\n");
        let packages = lock.split("[[package]]").filter(|package| package.starts_with(&heading));
        for line in packages.flat_map(str::lines).filter_map(|line| line.strip_prefix(" \"")) {
            let dependency = line.split([' ', '"']).next().unwrap();
            if !reached.contains(&dependency) {
                reached.push(dependency);
            }
        }
        next += 1;
    }
    reached.retain(|name| name.starts_with("syllog"));
    reached.sort_unstable();
    assert_eq!(
        reached,
        [
            "syllog-advice",
            "syllog-audit",
            "syllog-cert",
            "syllog-check",
            "syllog-grounder",
            "syllog-logic",
            "syllog-machine",
            "syllog-mlss",
            "syllog-setlog",
            "syllog-smtlib",
            "syllog-syntax",
            "syllog-text"
        ]
    );
}

#[test]
fn a_rejection_names_its_record() {
    let place = |proof: &Proof| match check_proof(
        &proof.text.terms,
        &proof.query,
        proof.records.iter().map(Ok),
    ) {
        Err(Rejection::Proof { record, .. }) => record,
        other => panic!("{other:?}"),
    };
    assert_eq!(place(Proof::of("p").assume(0).assume(0).assume(1)), 3);
    let start = Record::Trace(syllog_cert::Listing::Forms);
    assert_eq!(place(Proof::of("p").push(start).push(Record::Skip).push(Record::Skip)), 3);
}
