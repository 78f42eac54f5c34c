//! Checks one certificate, and says what it was about: queries, an obligation, or stable models.

use std::io::Read;
use std::path::Path;

use syllog_audit::Subject;
use syllog_cert::{FormatError, Reader, Record};
use syllog_check::{Verdict, check_records};
use syllog_syntax::{Language, Problem, Source};

use crate::outcome::{Outcome, Status};
use crate::{obligations, statement};

pub struct Input {
    pub source: Source,
    pub language: Language,
    /// Whether a goal may lack its `?-`.
    pub bare: bool,
    /// Whether the statement is printed before the verdicts.
    pub is_shown: bool,
}

impl Input {
    pub fn subject(&self, opening: Option<[u8; 32]>) -> Result<Subject, Outcome> {
        Subject::read(&self.source, self.language, self.bare, opening)
            .map_err(|fault| Outcome::misread(&self.source, &fault))
    }
}

pub fn check(input: &Input, certificate: impl Read, path: &Path) -> Result<Outcome, Outcome> {
    let mut records: Box<dyn Iterator<Item = Result<Record, FormatError>>> =
        match Reader::new(certificate) {
            Ok(reader) => Box::new(reader),
            Err(fault) => Box::new([Err(fault)].into_iter()),
        };
    let first = records.next();
    let opening = if let Some(Ok(Record::Query(digest))) = first { Some(digest) } else { None };
    let subject = input.subject(opening)?;
    let verdicts =
        check_records(subject.terms(), subject.queries(), first.into_iter().chain(records))
            .map_err(|why| Outcome::rejected(path, why))?;
    let mut outcome = match &subject {
        Subject::Queries(problem) => queries(problem, &verdicts),
        Subject::StableModels(_) => stable_models(&verdicts[0]),
        Subject::Obligation(machine, place) => {
            let mut outcome = Outcome::default();
            obligations::judge(&machine.obligations[*place], &verdicts, &mut outcome);
            outcome
        }
    };
    if input.is_shown {
        outcome.lines.splice(..0, statement::of_subject(&subject, &input.source));
    }
    Ok(outcome)
}

fn queries(problem: &Problem, verdicts: &[Verdict]) -> Outcome {
    let mut outcome = Outcome::default();
    for (verdict, question) in verdicts.iter().zip(&problem.questions) {
        let (has_solution, claim) = match verdict {
            Verdict::Sat(_) => (true, Some("sat".into())),
            Verdict::Unsat(_) => (false, Some("unsat".into())),
            Verdict::Answers(answers) => (
                answers.count > 0,
                (answers.count > 0 || answers.is_complete).then(|| answers.to_string()),
            ),
            _ => (false, None),
        };
        add_claim(&mut outcome, claim);
        if question.conjecture && has_solution {
            outcome.status = Status::Refuted;
        }
    }
    explained(outcome)
}

fn stable_models(verdict: &Verdict) -> Outcome {
    let mut outcome = Outcome::default();
    match verdict {
        Verdict::Answers(models)
            if models.is_ground && (models.count > 0 || models.is_complete) =>
        {
            add_claim(&mut outcome, Some(models.describe("stable model")))
        }
        _ => add_claim(&mut outcome, None),
    }
    explained(outcome)
}

fn add_claim(outcome: &mut Outcome, claim: Option<String>) {
    match claim {
        Some(claim) => outcome.add(Status::Verified, format!("verified {claim}")),
        None => outcome.add(Status::Unknown, "unknown".into()),
    }
}

fn explained(outcome: Outcome) -> Outcome {
    let complaint = match outcome.status {
        Status::Refuted => "a conjecture has a counterexample\n",
        Status::Unknown => "the certificate claims nothing for some query\n",
        _ => "",
    };
    Outcome { complaint: complaint.into(), ..outcome }
}
