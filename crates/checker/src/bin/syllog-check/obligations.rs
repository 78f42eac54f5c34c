//! Checks the certificates of a specification: one for each obligation that the checker finds in it.

use std::fs::File;
use std::io::{BufReader, ErrorKind};
use std::path::Path;

use syllog_cert::Reader;
use syllog_check::{Rejection, Verdict, check_records};
use syllog_syntax::setlog::{Obligation, has_queries, is_machine, read_machine};

use crate::claim::Input;
use crate::outcome::{Outcome, Status};
use crate::statement;

pub fn check_folder(input: &Input, folder: &Path) -> Result<Outcome, Outcome> {
    let source = &input.source;
    if has_queries(&source.text, false) && !is_machine(source) {
        return Err(Outcome::unreadable(
            folder,
            "it is a folder, and the problem is no specification",
        ));
    }
    let (machine, mut outcome) = (
        read_machine(source).map_err(|fault| Outcome::misread(source, &fault))?,
        Outcome::default(),
    );
    if input.is_shown {
        outcome.lines = statement::of_machine(&machine);
    }
    for obligation in &machine.obligations {
        let (name, path) = (&obligation.name, folder.join(format!("{}.cert", obligation.name)));
        let file = match File::open(&path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => {
                outcome.add(Status::Refuted, format!("{name}: missing"));
                continue;
            }
            opened => opened.map_err(|cause| Outcome::unreadable(&path, cause))?,
        };
        let records = Reader::new(BufReader::new(file)).map_err(Rejection::from);
        match records
            .and_then(|records| check_records(&machine.terms, &obligation.queries, records))
        {
            Ok(verdicts) => judge(obligation, &verdicts, &mut outcome),
            Err(rejection) => {
                outcome.add(Status::Refuted, format!("{name}: rejected: {rejection}"))
            }
        }
    }
    Ok(outcome)
}

pub fn judge(obligation: &Obligation, verdicts: &[Verdict], outcome: &mut Outcome) {
    let status = |(verdict, &must_hold): (&Verdict, &bool)| match verdict {
        Verdict::Sat(_) | Verdict::Unsat(_) if matches!(verdict, Verdict::Sat(_)) == must_hold => {
            Status::Verified
        }
        Verdict::Sat(_) | Verdict::Unsat(_) => Status::Refuted,
        _ => Status::Unknown,
    };
    let status =
        verdicts.iter().zip(&obligation.must_hold).map(status).max().unwrap_or(Status::Unknown);
    let word = match status {
        Status::Verified => "verified",
        Status::Unknown => "unknown",
        _ => "fails",
    };
    outcome.add(status, format!("{}: {word}", obligation.name));
}
