//! Checks one certificate, and says what it was about: queries, an obligation, or stable models.

use std::io::Read;
use std::iter;
use std::path::Path;

use hashbrown::HashSet;
use syllog_audit::{Claim, Kind, Subject, Verdict};
use syllog_cert::{FormatError, Reader, Record};
use syllog_check::trace::Answer;
use syllog_check::{Rejection, check_as_asked};
use syllog_logic::Op;
use syllog_syntax::print::visible;

use crate::input::Input;
use crate::listing::Listing;
use crate::outcome::{Outcome, Status};
use crate::shown::Shown;
use crate::{Arguments, obligations, statement};

/// The records of a certificate, or the fault of its header.
pub fn records(certificate: impl Read) -> impl Iterator<Item = Result<Record, FormatError>> {
    let (reader, fault) = match Reader::new(certificate) {
        Ok(reader) => (Some(reader), None),
        Err(fault) => (None, Some(Err(fault))),
    };
    fault.into_iter().chain(reader.into_iter().flatten())
}

/// What a whole certificate shows of each query of a claim.
pub fn replay(
    claim: &Claim,
    records: impl Iterator<Item = Result<Record, FormatError>>,
    on_answer: &mut dyn FnMut(usize, &Answer),
) -> Result<Vec<Shown>, Rejection> {
    let verdicts =
        check_as_asked(claim.terms, claim.queries, records, claim.listings(), on_answer)?;
    Ok(verdicts.iter().map(|verdict| Shown::of(claim, verdict)).collect())
}

/// What the results for its queries make of a claim.
pub fn status(claim: &Claim, results: &[Shown]) -> Status {
    let verdicts = Vec::from_iter(results.iter().map(|it| it.verdict()));
    if claim.is_refuted_by(&verdicts) {
        Status::Refuted
    } else if verdicts.is_empty() || verdicts.contains(&Verdict::Unknown) {
        Status::Unknown
    } else {
        Status::Verified
    }
}

pub fn check(
    input: &Input,
    certificate: impl Read,
    path: &Path,
    arguments: &Arguments,
) -> Result<Outcome, Outcome> {
    let mut records = records(certificate).peekable();
    let opening = Vec::from_iter(iter::from_fn(|| records.next_if(Result::is_ok)?.ok()).take(2));
    let subject = input.subject(&opening)?;
    let records = opening.into_iter().map(Ok).chain(records);
    let (claim, mut listing) = (subject.claim(input.language), Listing::default());
    let mut on_answer = |place, answer: &Answer| {
        if arguments.answers {
            listing.add(&claim, place, answer);
        }
    };
    let mut results =
        replay(&claim, records, &mut on_answer).map_err(|why| Outcome::rejected(path, why))?;

    let mut outcome = Outcome { status: status(&claim, &results), ..Outcome::default() };
    if arguments.statement {
        outcome.lines = statement::of_subject(&subject, &input.source);
    }
    if let Subject::Obligation(machine, place) = &subject {
        outcome.lines.push(obligations::line(&machine.obligations[*place], outcome.status));
        let verified = usize::from(outcome.status == Status::Verified);
        results = vec![Shown::Obligations { verified, all: machine.obligations.len() }];
    } else {
        for (place, shown) in results.iter().enumerate() {
            outcome.lines.extend(listing.take(place));
            outcome.lines.push(match shown {
                Shown::Nothing => shown.to_string(),
                _ => format!("verified {shown}"),
            });
            if matches!(shown, Shown::Answers(list) if list.count > 0) {
                outcome.complaint.extend(unlisted(&claim, place));
            }
        }
        outcome.complaint += match outcome.status {
            Status::Refuted => "a conjecture has a counterexample\n",
            Status::Unknown => "the certificate claims nothing for some query\n",
            _ => "",
        };
    }
    outcome.complaint += &subject.unchecked(&input.source);
    Ok(outcome.held_to(&arguments.expect, &results))
}

/// A line for each of the user's functions. No answer shows them, so a count is not one of solutions.
fn unlisted(claim: &Claim, place: usize) -> Vec<String> {
    let Kind::Queries(problem, _) = claim.kind else { return Vec::new() };
    let asked: HashSet<_> =
        claim.queries[place].asked.iter().map(|&it| claim.terms.op(it)).collect();
    let shown = problem.questions[place].shown.iter();
    let line = |&symbol| {
        let (name, number) = (visible(&claim.terms.declaration(symbol).name), place + 1);
        format!(
            "not listed: `{name}` in query {number}; solutions that differ only there count as one\n"
        )
    };
    shown.filter(|&&symbol| !asked.contains(&Op::Apply(symbol))).map(line).collect()
}
