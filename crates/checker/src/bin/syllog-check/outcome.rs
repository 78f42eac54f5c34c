//! What a check has to say.

use std::fmt::Display;
use std::path::Path;

use serde::{Deserialize, Serialize};
use syllog_cert::FormatError;
use syllog_check::Rejection;
use syllog_syntax::{Diagnostic, Source};

use crate::shown::{Demand, Shown, shortfall};

/// Of several, the greatest in this order is the run's.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Status {
    #[default]
    Verified,
    Unknown,
    /// A certificate is rejected or missing, or it verifies a counterexample or not what is demanded.
    Refuted,
    BadInput,
}

#[derive(Default)]
pub struct Outcome {
    pub status: Status,
    /// For standard output.
    pub lines: Vec<String>,
    /// For standard error.
    pub complaint: String,
}

impl Outcome {
    pub fn failure(status: Status, complaint: String) -> Self {
        Self { status, lines: Vec::new(), complaint }
    }

    pub fn error(message: impl Display) -> Self {
        Self::failure(Status::BadInput, format!("error: {message}\n"))
    }

    pub fn cannot(what: impl Display, cause: impl Display) -> Self {
        Self::error(format_args!("cannot {what}: {cause}"))
    }

    pub fn unreadable(path: &Path, cause: impl Display) -> Self {
        Self::cannot(format_args!("read {}", path.display()), cause)
    }

    pub fn misread(source: &Source, fault: &Diagnostic) -> Self {
        Self::failure(Status::BadInput, fault.render(source, false))
    }

    pub fn rejected(path: &Path, rejection: Rejection) -> Self {
        match rejection {
            Rejection::Format(FormatError::Io(cause)) => Self::unreadable(path, cause),
            _ => Self::failure(
                Status::Refuted,
                format!("rejected: {}: {rejection}\n", path.display()),
            ),
        }
    }

    /// The same, but a failure unless the results meet the demands.
    pub fn held_to(mut self, demands: &[Demand], results: &[Shown]) -> Self {
        if let Some(cause) = shortfall(demands, results) {
            self.status = self.status.max(Status::Refuted);
            self.complaint += &format!("{cause}\n");
        }
        self
    }

    pub fn add(&mut self, status: Status, line: String) {
        self.status = self.status.max(status);
        self.lines.push(line);
    }
}
