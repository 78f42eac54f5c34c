//! A problem and its certificate, as `explain` and `export` take them: read, and confirmed.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use syllog::syntax::Source;
use syllog::{Error, Language, Problem};
use syllog_export::{Confirmed, Standing, Unconfirmed};

use crate::console::{complain, has_colour};
use crate::destination::{Destination, same_file};
use crate::input::{Input, Pipe};
use crate::status::{Failure, Status};

pub struct Evidence {
    pub problem: Input,
    pub language: Option<Language>,
    pub cert: PathBuf,
}

impl Evidence {
    /// Writes what `show` makes of the certificate, but only if the checker confirms it.
    pub fn present(
        self,
        out: Option<PathBuf>,
        show: impl FnOnce(&Confirmed) -> Result<String, Failure> + Send,
    ) -> Result<Status, Failure> {
        let Self { problem, language, cert } = self;
        if matches!(problem, Input::Standard) && cert == Path::new("-") {
            return Err(Failure::Usage("standard input can be read only once".into()));
        }
        if let Some(path) = out.as_ref().filter(|out| out.is_file() && same_file(out, &cert)) {
            let cause = io::Error::other("it is the certificate");
            return Err(Failure::File { path: path.clone(), cause });
        }
        let destination = Destination::new(out.unwrap_or("-".into()), &problem).map_err(as_file)?;
        let (source, language, bare) = match problem {
            Input::File(path) => {
                (Problem::load(&path)?, language.or(Language::from_path(path)), false)
            }
            Input::Goal(ref text) => (Source::new(problem.name(), text), language, true),
            Input::Standard => (Pipe::default().into_source()?, language, true),
        };
        let (language, bytes) =
            (language.unwrap_or_else(|| Language::guess(&source.text)), read(&cert)?);
        syllog::with_deep_stack(|| match Confirmed::new(&source, language, bare, &bytes[..]) {
            Ok(confirmed) => {
                destination.write(show(&confirmed)?.as_bytes()).map_err(as_file)?;
                complain(&confirmed.unchecked());
                Ok(match confirmed.standing() {
                    Standing::Answered => Status::Certified,
                    Standing::Open => {
                        remark(Status::Unknown, "the certificate claims nothing for some query")
                    }
                    Standing::Refuted => {
                        remark(Status::Refuted, "a conjecture or obligation fails")
                    }
                })
            }
            Err(Unconfirmed::Problem(fault)) => {
                Ok(remark(Status::BadInput, fault.render(&source, has_colour()).trim_end()))
            }
            Err(Unconfirmed::Rejected(why)) => {
                Ok(remark(Status::Refuted, &format!("rejected: {}: {why}", cert.display())))
            }
        })?
    }
}

/// The bytes of a file, or for `-` of standard input.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = match path == Path::new("-") {
        true => io::stdin().read_to_end(&mut bytes).map(|_| bytes),
        false => std::fs::read(path),
    };
    read.map_err(|cause| Error::File { name: path.display().to_string(), cause })
}

fn remark(status: Status, text: &str) -> Status {
    complain(&format!("{text}\n"));
    status
}

/// What goes to the destination here is no certificate.
fn as_file(failure: Failure) -> Failure {
    match failure {
        Failure::Certificate { path, cause } if path == Path::new("-") => Failure::Output(cause),
        Failure::Certificate { path, cause } => Failure::File { path, cause },
        other => other,
    }
}
