//! What can go wrong. An undecided query is no error: it is an [`Answer`](crate::Answer).

use std::io;

use syllog_check::Rejection;
use syllog_syntax::{Diagnostic, EncodingError, Source};

/// Why there is no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem's file cannot be read.
    #[error("cannot read {name}: {cause}")]
    File {
        /// The path.
        name: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The problem's bytes are no text.
    #[error("cannot read {name}: {cause}")]
    Encoding {
        /// The path.
        name: String,
        /// What is wrong with the bytes.
        cause: EncodingError,
    },
    /// The text is no problem. [`Diagnostic::render`] shows the source line and a hint.
    #[error("{}: {diagnostic}", place(text, diagnostic))]
    Syntax {
        /// The text.
        text: Source,
        /// The first fault in it.
        diagnostic: Diagnostic,
    },
    /// The certificate does not hold.
    #[error("the certificate is rejected: {0}")]
    Rejected(Rejection),
    /// The solver wrote a proof that does not hold. This is a bug in Syllog.
    #[error("the checker rejected the solver's proof, which is a bug in Syllog: {0}")]
    Unconfirmed(Rejection),
    /// A proof is past a limit of the certificate format.
    #[error("cannot encode the certificate: {0}")]
    TooLarge(io::Error),
    /// The system refused the thread that the work runs on.
    #[error("cannot start a thread with 1 GiB of address space for its stack: {0}")]
    Thread(io::Error),
}

impl Error {
    /// A fault in a source, or in a file that it consults.
    pub fn syntax(source: &Source, diagnostic: Diagnostic) -> Self {
        Self::Syntax { text: diagnostic.source(source).clone(), diagnostic }
    }
}

fn place(text: &Source, diagnostic: &Diagnostic) -> String {
    let (line, column) = text.position(diagnostic.span.start);
    format!("{}:{line}:{column}", text.name)
}
