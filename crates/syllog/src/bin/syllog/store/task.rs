//! What a worker is asked, and what it answers.

use serde::{Deserialize, Serialize};
use syllog_audit::{Effort, Entry};

/// One line of JSON on the worker's standard input. The paths are its arguments.
#[derive(Clone, Serialize, Deserialize)]
pub struct Task {
    pub problem: String,
    pub effort: Effort,
    /// What the store has for the problem.
    pub previous: Option<Entry>,
}

/// One line of JSON on its standard output. The bytes of a new certificate follow.
#[derive(Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "a process makes one")]
pub enum Reply {
    /// The entry holds, and belongs in the store.
    Done {
        entry: Entry,
        is_kept: bool,
        is_refuted: bool,
        warnings: String,
    },
    /// The file is no problem.
    NoQuery,
    Unreadable(String),
    /// The checker rejected the solver's proof.
    Rejected(String),
    /// There is no answer for this reason, and the store stays as it is.
    Unsettled(String),
}
