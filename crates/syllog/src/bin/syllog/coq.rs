//! `syllog export --to coq`.

use std::fs::{self, File};
use std::io::{self, BufReader, Write};
use std::path::Path;

use syllog::{Error, Language, Problem, Rejection};
use syllog_audit::{Claim, Subject, read_specification, unchecked_queries};
use syllog_cert::{FormatError, Reader, Record};
use syllog_check::check_as_asked;
use syllog_export::coq::{self, Reading};

use crate::console::complain;
use crate::status::{Failure, Status};

#[derive(Debug, clap::Args)]
pub struct CoqOptions {
    /// Coq: write the file even if the checker rejects the proofs, and ignore the closing hash
    #[arg(long)]
    unchecked: bool,
    /// Coq: write only the words of a refutation, as the tactic `syllog` reads them
    #[arg(long)]
    words: bool,
}

/// Why no file is written.
enum Stop {
    Rejected(String),
    Failed(Failure),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        match error {
            Error::Rejected(_) => Self::Rejected(error.to_string()),
            _ => Self::Failed(error.into()),
        }
    }
}

impl From<coq::Error> for Stop {
    fn from(error: coq::Error) -> Self {
        match error {
            coq::Error::Malformed(_) | coq::Error::Rejected(_) => Self::Rejected(error.to_string()),
            _ => Self::Failed(Failure::Usage(format!("cannot export to Coq: {error}"))),
        }
    }
}

/// Writes to `out`, or else to standard output.
pub fn export(
    problem: &Path,
    cert: &Path,
    out: Option<&Path>,
    options: &CoqOptions,
) -> Result<Status, Failure> {
    let (text, status) = match syllog::with_deep_stack(|| translate(problem, cert, options))? {
        Ok(translated) => translated,
        Err(Stop::Failed(failure)) => return Err(failure),
        Err(Stop::Rejected(why)) => {
            complain(&format!("error: {why}\n"));
            return Ok(Status::Refuted);
        }
    };
    match out {
        Some(path) => fs::write(path, text)
            .map_err(|cause| Failure::Usage(format!("cannot write {}: {cause}", path.display())))?,
        None => {
            let mut stream = io::stdout();
            stream
                .write_all(text.as_bytes())
                .and_then(|()| stream.flush())
                .map_err(Failure::Output)?;
        }
    }
    Ok(status)
}

fn translate(problem: &Path, cert: &Path, options: &CoqOptions) -> Result<(String, Status), Stop> {
    let source = Problem::load(problem)?;
    let misread = |fault| Error::syntax(&source, fault);
    let (mut parts, mut status) = (Vec::new(), Status::Certified);
    let (machine, subject, unchecked);
    // The queries as the proofs number them, where that may be as an earlier release read them.
    let mut followed = None;
    if cert.is_dir() {
        machine = read_specification(&source).map_err(misread)?;
        for obligation in &machine.obligations {
            let records = read(&cert.join(format!("{}.cert", obligation.name)), options)?;
            parts.push((Claim::of_obligation(&machine, obligation), records));
        }
        unchecked = unchecked_queries(&source).into();
    } else {
        let language =
            Language::from_path(problem).unwrap_or_else(|| Language::guess(&source.text));
        let records = read(cert, options)?;
        subject = Subject::of(&source, language, false, &records).map_err(misread)?;
        if subject.queries().iter().any(|query| query.former.is_some()) {
            followed = Some(Reading::of(&source, language, &records).map_err(misread)?);
        }
        parts.push((subject.claim(language), records));
        unchecked = subject.unchecked(&source);
    }
    for (claim, records) in &parts {
        let records = records.iter().cloned().map(Ok);
        match check_as_asked(claim.terms, claim.queries, records, claim.listings(), &mut |_, _| {})
        {
            Ok(_) => {}
            Err(why) if options.unchecked => {
                complain(&format!("warning: {}\n", Error::Rejected(why)));
                status = Status::Refuted;
            }
            Err(why) => return Err(Error::Rejected(why).into()),
        }
    }
    complain(&unchecked);
    let reading = |claim: &Claim| followed.clone().unwrap_or_else(|| Reading::from(*claim));
    if options.words {
        let [(claim, records)] = &parts[..] else { return Err(coq::Error::NoRefutation.into()) };
        return Ok((coq::words(&reading(claim), records)?, status));
    }
    let mut file = coq::File::default();
    parts.iter().try_for_each(|(claim, records)| file.add(&reading(claim), records))?;
    if file.unknown() > 0 {
        complain("warning: the certificate claims nothing for some query\n");
        status = status.max(Status::Unknown);
    }
    Ok((file.text().to_owned(), status))
}

fn read(path: &Path, options: &CoqOptions) -> Result<Vec<Record>, Error> {
    let unreadable = |cause| Error::File { name: path.display().to_string(), cause };
    let is_excused =
        |record: &Result<_, _>| options.unchecked && matches!(record, Err(FormatError::Seal));
    Reader::new(BufReader::new(File::open(path).map_err(unreadable)?))
        .and_then(|reader| reader.filter(|record| !is_excused(record)).collect())
        .map_err(|fault| match fault {
            FormatError::Io(cause) => unreadable(cause),
            _ => Error::Rejected(Rejection::Format(fault)),
        })
}
