//! What records cost and earn. These figures are part of the format: a release that charged more
//! could reject a certificate that an earlier one wrote.

use syllog_cert::Listing::{self, Forms, Ground};
use syllog_cert::Record::{self, Skip, Solved};
use syllog_cert::Rewrite::*;
use syllog_cert::{Numbering, Rule};
use syllog_check::trace::Trace;
use syllog_logic::{Integer, Op, Query, Term, Terms};

use crate::proof::{Proof, take};
use crate::trace::{all_are, step, subproof, trace};

/// What the records of a trace cost together.
fn cost(proof: &Proof) -> usize {
    let Record::Trace(listing) = proof.records[1] else { panic!("no trace") };
    let (terms, query) = (&proof.text.terms, &proof.query);
    let parts: usize = query.subterms(terms).iter().map(|&it| 1 + terms.args(it).len()).sum();
    let earning = proof.records[2..].iter().filter(|it| !matches!(it, Record::Query(_))).count();
    let (mut trace, mut records) =
        (Trace::new(terms, query, listing), proof.records[2..].iter().map(Ok));
    while let Some(Ok(record)) = records.next() {
        trace.apply(record, &mut records, &mut |_| {}).unwrap();
    }
    (1 << 28) + earning * ((1 << 14) + 16 * parts) - trace.work_left()
}

fn many(pattern: &str) -> String {
    (0..100).map(|n| pattern.replace('N', &n.to_string()) + " ").collect()
}

#[test]
fn the_steps_of_a_trace_have_fixed_costs() {
    let run = |listing: Listing, assertions: &str, records: &[Record]| {
        let mut proof = trace(listing, "x", assertions);
        proof.records.extend_from_slice(records);
        cost(&proof)
    };
    let (members, others) = (many("('c y N)"), many("~(= x N)"));
    let costs = [
        run(Forms, "(= x x)", &[Skip]),
        run(Forms, &format!("(= x x) {others}"), &[step(Same, 0)]),
        run(Forms, &format!("(and {others})"), &[step(All, 0)]),
        run(Forms, &others, &[Solved]),
        run(Forms, &format!("(in x {{{members}}})"), &[step(Listed, 0)]),
        run(Forms, &format!("(= x (cup {{{members}}} s))"), &[step(Bind, 0), Solved]),
        run(Forms, &format!("(sub s {{}}) {others} (is s (set any))"), &[step(Include, 0)]),
        run(Ground, "(= x (.. 1 100))", &[step(Bind, 0), Solved]),
        // What follows a false constraint is not evaluated.
        run(Forms, "(and (or) (= x x) (in 1 (.. 1 2)))", &[step(All, 0)]),
    ];
    assert_eq!(costs, [0, 25, 100, 9924, 1951, 4240, 42, 1120, 5]);
}

#[test]
fn the_records_of_a_subproof_have_fixed_costs() {
    type Write<'a> =
        &'a dyn Fn(&mut Terms, Term, &mut dyn FnMut(&Terms, Term) -> u32) -> Vec<Record>;
    let run = |assertion: &str, write: Write| {
        let mut proof = trace(Forms, "", assertion);
        subproof(&mut proof, |terms: &mut Terms, query: &Query, numbering: &Numbering| {
            let (mut numbering, mut records) = (numbering.clone(), Vec::new());
            let mut number =
                |terms: &Terms, term| numbering.number(terms, term, &mut records).unwrap();
            let steps = write(terms, query.assertions[0], &mut number);
            [records, steps, vec![Record::Unknown]].concat()
        });
        cost(&proof)
    };
    let cases = format!("(or {})", many("(in x N)"));
    let branch = |terms: &mut Terms, or, number: &mut dyn FnMut(&Terms, Term) -> u32| {
        vec![Record::Rule(Rule::OrBranch, vec![number(terms, or)])]
    };
    let costs = [
        run(&cases, &|_, _, _| vec![]),
        run(&cases, &branch),
        run(&cases, &|terms, or, number| {
            let literal = 2 * number(terms, or);
            let lemma = Record::Lemma { literals: vec![literal, literal + 1], hints: vec![0; 10] };
            [branch(terms, or, number), vec![lemma]].concat()
        }),
        run("(<= (* 3 (+ x 1)) (* x 3))", &|terms, premise, number| {
            let long = terms.integer(Integer::ONE << 6400);
            vec![Record::Rule(Rule::Linear, vec![number(terms, long), number(terms, premise)])]
        }),
        run("(= x x)", &|_, _, _| {
            let long = Record::Integer((&(Integer::ONE << 6400)).into());
            vec![long, Record::Set { members: vec![0; 10], ranges: vec![] }]
        }),
    ];
    assert_eq!(costs, [1932, 1957, 2020, 936, 96]);
}

#[test]
fn the_terms_and_the_model_of_a_trace_have_fixed_costs() {
    let mut proof = trace(Listing::Model, "", "(<= 1 x)");
    let numbers = proof.text.list(&many("N"));
    let listed = proof.text.terms.make(Op::Enumerate, &numbers);
    proof.number(listed);
    let before = cost(&proof);
    subproof(&mut proof, all_are(1));
    assert_eq!([before, cost(&proof)], [1692, 1782]);
}

#[test]
fn a_subproof_pays_for_what_the_trace_has_added() {
    let after_listing = |count: u32| {
        let mut proof = trace(Forms, "", &format!("(= y (.. 0 {count})) (<= 1 x)"));
        let before = cost(proof.push(step(Bind, 0)));
        subproof(&mut proof, all_are(1));
        cost(&proof) - before
    };
    // Each integer adds a term, a literal and an argument, and four of those cost one.
    assert_eq!(after_listing(500) - after_listing(100), 300);
    assert_eq!(after_listing(100), 156);
}

#[test]
fn what_the_caller_does_costs_the_proof_nothing() {
    let proof = trace(Forms, "x", "~(= x 1)");
    let left = |is_busy: bool| {
        let mut trace = Trace::new(&proof.text.terms, &proof.query, Forms);
        let work = if is_busy { usize::MAX } else { 0 };
        trace.terms().meter().add(work);
        let mut none = std::iter::empty::<Result<Record, _>>();
        trace.apply(&Solved, &mut none, &mut |answer| answer.terms.meter().add(work)).unwrap();
        take(&mut trace, Record::Stop).unwrap();
        trace.work_left()
    };
    assert_eq!(left(true), left(false));
}
