//! Checks the certificates of a specification: one for each obligation that the checker finds in it.

use std::fs::{self, File};
use std::io::{BufReader, ErrorKind};
use std::path::Path;

use syllog_audit::{Claim, read_specification, unchecked_queries};
use syllog_syntax::Language;
use syllog_syntax::setlog::{Obligation, has_queries, is_machine};

use crate::input::{Input, warn};
use crate::outcome::{Outcome, Status};
use crate::shown::Shown;
use crate::{Arguments, allowance, claim, statement};

pub fn check_folder(
    input: &Input,
    folder: &Path,
    arguments: &Arguments,
) -> Result<Outcome, Outcome> {
    let source = &input.source;
    // Before the reading, which for a specification with many obligations is much of the work.
    let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.path());
    files
        .filter(|path| path.extension().is_some_and(|it| it == "cert"))
        .for_each(|path| allowance::credit_file(&path));
    let is_other = arguments.language.is_some_and(|it| it != Language::Setlog);
    if is_other || has_queries(&source.text, false) && !is_machine(source) {
        let cause = "it is a folder, and the problem is no specification";
        return Err(Outcome::unreadable(folder, cause));
    }
    let machine = read_specification(source).map_err(|fault| Outcome::misread(source, &fault))?;
    warn(source, &machine.warnings);
    let (mut outcome, mut verified) = (Outcome::default(), 0);
    if arguments.statement {
        outcome.lines = statement::of_machine(&machine);
    }
    for obligation in &machine.obligations {
        let (name, path) = (&obligation.name, folder.join(format!("{}.cert", obligation.name)));
        // Opening a named pipe would wait for ever.
        if path.exists() && !path.is_file() {
            return Err(Outcome::unreadable(&path, "it is not a regular file"));
        }
        let file = match File::open(&path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => {
                outcome.add(Status::Refuted, format!("{name}: missing"));
                continue;
            }
            opened => opened.map_err(|cause| Outcome::unreadable(&path, cause))?,
        };
        let claim = Claim::of_obligation(&machine, obligation);
        match claim::replay(&claim, claim::records(BufReader::new(file)), &mut |_, _| {}) {
            Ok(results) => {
                let status = claim::status(&claim, &results);
                verified += usize::from(status == Status::Verified);
                outcome.add(status, line(obligation, status));
            }
            Err(why) => outcome.add(Status::Refuted, format!("{name}: rejected: {why}")),
        }
    }
    outcome.complaint += unchecked_queries(source);
    let shown = Shown::Obligations { verified, all: machine.obligations.len() };
    Ok(outcome.held_to(&arguments.expect, &[shown]))
}

pub fn line(obligation: &Obligation, status: Status) -> String {
    let word = match status {
        Status::Verified => "verified",
        Status::Unknown => "unknown",
        _ => "fails",
    };
    format!("{}: {word}", obligation.name)
}
