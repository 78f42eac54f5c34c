//! What a worker is asked, and what it answers.

use serde::{Deserialize, Serialize};
use syllog_audit::{Effort, Entry, Manifest};

/// One line of JSON on the worker's standard input. The paths are its arguments.
#[derive(Clone, Serialize, Deserialize)]
pub struct Task {
    pub problem: String,
    pub effort: Effort,
    /// Whether another problem consults it.
    pub is_consulted: bool,
    /// What the store has for the problem.
    pub previous: Manifest,
}

/// One line of JSON on its standard output. The bytes of the new certificates follow, in order.
#[derive(Default, Serialize, Deserialize)]
pub struct Report {
    pub steps: Vec<Step>,
    /// The entries for what the problem no longer asks.
    pub gone: Vec<String>,
    pub warnings: String,
}

/// The reply for one claim, or for the file.
#[derive(Serialize, Deserialize)]
pub struct Step {
    /// For an obligation or the stable models, which of the two, and the name below the problem's.
    pub part: Option<(Part, String)>,
    pub reply: Reply,
    /// The length of the new certificate, or 0 if there is none.
    pub length: usize,
    #[serde(skip)]
    pub certificate: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    Obligations,
    Models,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The entry holds, and belongs in the store.
    Done {
        entry: Box<Entry>,
        is_kept: bool,
        is_refuted: bool,
    },
    /// The file is no problem, for this reason.
    Skipped(String),
    Unreadable(String),
    /// The checker rejected the solver's proof.
    Rejected(String),
    /// There is no answer for this reason, and the store stays as it is.
    Unsettled(String),
}

impl From<Reply> for Step {
    fn from(reply: Reply) -> Self {
        Self { part: None, reply, length: 0, certificate: Vec::new() }
    }
}
