//! How a run ends.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

/// The exit code. Of several, the greatest in this order is the run's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Certified,
    Unknown,
    /// A proof was rejected, or a conjecture has a counterexample.
    Refuted,
    BadInput,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Certified => 0,
            Status::Refuted => 1,
            Status::BadInput => 2,
            Status::Unknown => 3,
        })
    }
}

/// Why the work on a problem stops early.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Problem(#[from] syllog::Error),
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    #[error("cannot write the certificate to {}: {cause}", path.display())]
    Certificate { path: PathBuf, cause: io::Error },
    #[error("cannot write {}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Folder(#[from] syllog_audit::Unreadable),
    #[error(transparent)]
    Store(#[from] syllog_audit::StoreError),
    #[error("cannot start the work on a problem: {0}")]
    Worker(io::Error),
    #[error(transparent)]
    Unsupported(#[from] syllog_export::Unsupported),
    #[error("the time limit was reached while the problem was read")]
    ReadingOverran,
    #[error("the time limit was reached while a model was printed")]
    PrintingOverran,
}
