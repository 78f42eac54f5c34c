//! Checks one certificate. A {log} text can be asked three things: its queries, an obligation, or its
//! stable models. The opening digest tells which the certificate is about, and the verdict says so.

use std::io::Read;
use std::path::Path;

use syllog_cert::{FormatError, Reader, Record, digest};
use syllog_check::{Verdict, check_records};
use syllog_logic::{Query, Statement, Terms};
use syllog_syntax::{Language, Source, read_source, setlog};

use crate::obligations;
use crate::outcome::{Outcome, Status};

pub struct Input {
    pub source: Source,
    pub language: Language,
    /// Whether a goal may lack its `?-`.
    pub bare: bool,
}

pub fn check(input: &Input, certificate: impl Read, path: &Path) -> Result<Outcome, Outcome> {
    let Input { source, language, bare } = input;
    let mut records: Box<dyn Iterator<Item = Result<Record, FormatError>>> =
        match Reader::new(certificate) {
            Ok(reader) => Box::new(reader),
            Err(fault) => Box::new([Err(fault)].into_iter()),
        };
    let first = records.next();
    let opening = if let Some(Ok(Record::Query(digest))) = first { Some(digest) } else { None };
    let opens = |terms: &Terms, queries: &[Query]| {
        queries.first().map(|query| digest(terms, query)) == opening
    };
    let replay = |terms: &Terms, queries: &[Query]| {
        check_records(terms, queries, first.into_iter().chain(records))
            .map_err(|why| Outcome::rejected(path, why))
    };
    let misread = |fault| Outcome::misread(source, &fault);

    let problem = read_source(source, *language, *bare);
    let is_plain = *language != Language::Setlog
        || problem
            .as_ref()
            .is_ok_and(|problem| opens(&problem.statement.terms, &problem.statement.queries));
    if !is_plain {
        let is_last_resort = !setlog::has_queries(&source.text, *bare);
        match setlog::read_machine(source) {
            Ok(machine) => {
                let named = machine
                    .obligations
                    .iter()
                    .find(|obligation| opens(&machine.terms, &obligation.queries));
                if let Some(obligation) =
                    named.or(machine.obligations.first().filter(|_| is_last_resort))
                {
                    let mut outcome = Outcome::default();
                    obligations::judge(
                        obligation,
                        &replay(&machine.terms, &obligation.queries)?,
                        &mut outcome,
                    );
                    return Ok(outcome);
                }
            }
            Err(fault) if is_last_resort && setlog::is_machine(source) => {
                return Err(misread(fault));
            }
            Err(_) => match setlog::read_rules(source).map(|ground| ground.statement) {
                Ok(Statement { terms, queries }) if is_last_resort || opens(&terms, &queries) => {
                    return Ok(stable_models(&replay(&terms, &queries)?[0]));
                }
                Err(fault) if is_last_resort && !source.text.trim().is_empty() => {
                    return Err(misread(fault));
                }
                _ => {}
            },
        }
    }

    let problem = problem.map_err(misread)?;
    let mut outcome = Outcome::default();
    for (verdict, question) in
        replay(&problem.statement.terms, &problem.statement.queries)?.iter().zip(&problem.questions)
    {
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
    Ok(explained(outcome))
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
