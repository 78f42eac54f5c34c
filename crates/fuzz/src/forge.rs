//! Forges certificates from true ones. The digests and the seal of a forgery are right, so only the
//! replay can reject it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use syllog_cert::{Head, Listing, Number, Record, Rewrite, Rule, digest};
use syllog_check::Verdict;
use syllog_check::trace::Trace;
use syllog_logic::Statement;

use crate::fault::{Fault, Kind};
use crate::product::seal;

/// Whether the query has a solution, if the verdict says.
pub fn is_satisfiable(verdict: &Verdict) -> Option<bool> {
    match verdict {
        Verdict::Sat(_) => Some(true),
        Verdict::Unsat(_) => Some(false),
        Verdict::Answers(list) if list.count > 0 || list.is_complete => Some(list.count > 0),
        _ => None,
    }
}

/// Whether two verdicts on one query cannot both be true.
pub fn contradict(one: &Verdict, other: &Verdict) -> bool {
    match (one, other) {
        (Verdict::Answers(a), Verdict::Answers(b)) if a.is_ground && b.is_ground => {
            a.is_complete && b.count > a.count || b.is_complete && a.count > b.count
        }
        _ => is_satisfiable(one).zip(is_satisfiable(other)).is_some_and(|(a, b)| a != b),
    }
}

pub fn describe(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Sat(_) => "sat".into(),
        Verdict::Unsat(_) => "unsat".into(),
        Verdict::Answers(list) => list.to_string(),
        _ => "unknown".into(),
    }
}

/// Offers records as the proof for a statement, and says whether the checker accepts them.
///
/// A forgery may well be another proof of the truth. It is a fault only if it proves something else.
pub fn offer(
    statement: &Statement,
    mut records: Vec<Record>,
    truth: &Verdict,
) -> Result<bool, Fault> {
    let checked = catch_unwind(AssertUnwindSafe(|| {
        rebind(statement, &mut records);
        syllog_check::check(statement, &seal(&records)[..])
    }));
    let fault = match checked {
        Err(payload) => Fault::of_panic(&*payload),
        Ok(Ok(verdicts)) if contradict(&verdicts[0], truth) => {
            let (claim, truth) = (describe(&verdicts[0]), describe(truth));
            Fault::new(Kind::Forgery, format!("the checker confirms both {claim} and {truth}"))
        }
        Ok(outcome) => return Ok(outcome.is_ok()),
    };
    Err(Fault { certificate: Some(seal(&records)), ..fault })
}

/// Gives the proof, and each subproof that a replay reaches, the digest that the checker expects.
fn rebind(statement: &Statement, records: &mut [Record]) {
    let (terms, query) = (&statement.terms, &statement.queries[0]);
    if let Some(opening @ Record::Query(_)) = records.first_mut() {
        *opening = Record::Query(digest(terms, query));
    }
    let Some(&Record::Trace(listing)) = records.get(1) else { return };
    let Some(last) = records.iter().rposition(|record| *record == Record::Subproof) else { return };
    let (mut trace, mut next) = (Trace::new(terms, query, listing), 2);
    while next <= last {
        if let [Record::Subproof, Record::Query(inner), ..] = &mut records[next..]
            && let Some((terms, query)) = trace.subquery()
        {
            *inner = digest(&terms, &query);
        }
        let mut rest = records[next + 1..].iter();
        if !matches!(trace.apply(&records[next], &mut rest.by_ref().map(Ok), &mut |_| {}), Ok(None))
        {
            return;
        }
        next = records.len() - rest.len();
    }
}

/// The proof with one record changed, moved, repeated or removed, or with another ending.
pub fn mutate(proof: &[Record], rng: &mut Rng) -> Vec<Record> {
    let mut records = proof.to_vec();
    if records.len() < 2 {
        return records;
    }
    let [place, other] = [(); 2].map(|()| rng.usize(1..records.len()));
    match rng.u8(..10) {
        0 => drop(records.remove(place)),
        1 => records.insert(place, records[other].clone()),
        2 => records.swap(place, other),
        3 => drop(records.drain(place.min(other)..place.max(other))),
        4 => {
            records.truncate(place);
            let ending = ending(&records, rng);
            records.extend(ending);
        }
        _ => alter(&mut records[place], rng),
    }
    records
}

/// Records that claim to close a proof that stops here.
fn ending(records: &[Record], rng: &mut Rng) -> Vec<Record> {
    let is_step = |record: &&Record| {
        matches!(record, Record::Assume(_) | Record::Rule(..) | Record::Lemma { .. })
    };
    let steps = records.iter().filter(is_step).fold(0, |count, _| count + 1);
    let refutation = Record::Lemma { literals: Vec::new(), hints: (0..steps).collect() };
    match (matches!(records.get(1), Some(Record::Trace(_))), rng.u8(..3)) {
        (true, count) => [vec![Record::Solved; count.into()], vec![Record::Stop]].concat(),
        (false, 0) => vec![Record::Sat],
        (false, 1) => vec![Record::Unsat(rng.u32(..=steps))],
        (false, _) => vec![refutation, Record::Unsat(steps)],
    }
}

fn alter(record: &mut Record, rng: &mut Rng) {
    fn pick<T: Clone>(choices: &[T], rng: &mut Rng) -> T {
        choices[rng.usize(..choices.len())].clone()
    }
    let coin = rng.bool();
    match record {
        Record::Rule(rule, _) if coin => *rule = pick(Rule::ALL, rng),
        Record::Rewrite { rule, .. } if coin => *rule = pick(Rewrite::ALL, rng),
        Record::Rewrite { place, fresh, .. } => nudge(if rng.bool() { place } else { fresh }, rng),
        Record::Trace(listing) => {
            *listing = pick(&[Listing::Forms, Listing::Ground, Listing::Model], rng);
        }
        Record::Integer(Number(bytes)) | Record::Term(Head::Integer(Number(bytes)), _) => {
            *bytes = rng.i8(-3..4).to_le_bytes().into();
        }
        Record::Term(Head::Plain(code), _) if coin => *code = rng.u8(..25),
        Record::Term(Head::Witness(number) | Head::Bound(number), _)
        | Record::Assume(number)
        | Record::Unsat(number)
        | Record::Deny(number)
        | Record::Confirm(number)
        | Record::Split(number) => nudge(number, rng),
        Record::Term(
            Head::Like(number) | Head::Exists(number) | Head::Comprehension(number),
            _,
        )
        | Record::Interpret { term: number, .. }
            if coin =>
        {
            nudge(number, rng)
        }
        Record::Interpret { table, otherwise, .. } => {
            let row = rng.usize(..=table.len());
            nudge(table.get_mut(row).map_or(otherwise, |(_, result)| result), rng);
        }
        Record::Set { ranges, .. } if coin && !ranges.is_empty() => drop(ranges.pop()),
        Record::Lemma { literals, hints } => edit(if coin { literals } else { hints }, rng),
        Record::Term(_, numbers)
        | Record::Rule(_, numbers)
        | Record::Construct(_, numbers)
        | Record::Set { members: numbers, .. } => edit(numbers, rng),
        _ => *record = pick(&[Record::Sat, Record::Solved, Record::Skip, Record::Stop], rng),
    }
}

fn nudge(number: &mut u32, rng: &mut Rng) {
    *number = match rng.u8(..8) {
        0 => u32::MAX - rng.u32(..3),
        1 | 2 => *number ^ 1,
        3 | 4 => number.saturating_sub(1),
        _ => rng.u32(..=number.saturating_add(2)),
    };
}

fn edit(numbers: &mut Vec<u32>, rng: &mut Rng) {
    let (place, other) = (rng.usize(..numbers.len().max(1)), rng.usize(..numbers.len().max(1)));
    match rng.u8(..5) {
        _ if numbers.is_empty() => numbers.push(rng.u32(..8)),
        0 => drop(numbers.remove(place)),
        1 => numbers.insert(place, numbers[other]),
        2 => numbers.swap(place, other),
        _ => nudge(&mut numbers[place], rng),
    }
}

#[cfg(test)]
mod tests {
    use syllog_syntax::{Language, read_goal};

    use super::*;
    use crate::product::tableau;

    #[test]
    fn a_confirmed_claim_against_the_truth_is_a_fault() {
        let statement = |text| read_goal(text, Language::Setlog).unwrap().statement;
        let (some, none) = (statement("X in {a}"), statement("X in {}"));
        let (model, refutation) = (tableau(&some).unwrap(), tableau(&none).unwrap());
        assert!(offer(&some, model.records.clone(), &model.verdict).unwrap());
        assert!(!offer(&none, model.records.clone(), &refutation.verdict).unwrap());
        let fault = offer(&some, model.records, &refutation.verdict).unwrap_err();
        assert_eq!(fault.message, "the checker confirms both sat and unsat");
    }

    #[test]
    fn a_forgery_gets_the_digests_of_its_statement_and_its_subproofs() {
        let statement = read_goal("X > 1 or X < 0", Language::Setlog).unwrap().statement;
        let mut records = Vec::new();
        let outcome = syllog_answers::answers(
            &statement.terms,
            &statement.queries[0],
            Listing::Forms,
            &Default::default(),
            &mut |record| match record {
                Record::Query(_) => records.push(Record::Query([0; 32])),
                other => records.push(other),
            },
            &mut |_| std::ops::ControlFlow::Continue(()),
        );
        assert_eq!(records.iter().filter(|record| **record == Record::Subproof).count(), 2);
        assert!(offer(&statement, records, &outcome.unwrap().verdict).unwrap());
    }
}
