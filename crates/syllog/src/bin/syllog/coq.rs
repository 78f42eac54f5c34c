//! `syllog export --to coq`.

use std::fs::{self, File};
use std::io::{self, BufReader, Write};
use std::path::Path;

use syllog::{Error, Language, Problem, Rejection};
use syllog_cert::{FormatError, Reader, Record};
use syllog_check::check_records;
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
    if cert.is_dir() {
        for reading in Reading::obligations(&source).map_err(misread)? {
            let name = format!("{}.cert", reading.obligation.as_deref().unwrap_or_default());
            parts.push((reading, read(&cert.join(name), options)?));
        }
    } else {
        let language =
            Language::from_path(problem).unwrap_or_else(|| Language::guess(&source.text));
        let records = read(cert, options)?;
        parts.push((Reading::of(&source, language, &records).map_err(misread)?, records));
    }
    for (reading, records) in &parts {
        match check_records(&reading.terms, &reading.queries, records.iter().cloned().map(Ok)) {
            Ok(_) => {}
            Err(why) if options.unchecked => {
                complain(&format!("warning: {}\n", Error::Rejected(why)));
                status = Status::Refuted;
            }
            Err(why) => return Err(Error::Rejected(why).into()),
        }
    }
    if options.words {
        let [(reading, records)] = &parts[..] else { return Err(coq::Error::NoRefutation.into()) };
        return Ok((coq::words(reading, records)?, status));
    }
    let mut file = coq::File::default();
    parts.iter().try_for_each(|(reading, records)| file.add(reading, records))?;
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
