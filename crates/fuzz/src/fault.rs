//! What can be wrong with the answers to one problem.

use std::fmt;

/// The kind of a finding. Shrinking keeps it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A reader refuses a generated problem.
    Unreadable,
    /// The checker rejects a solver's proof.
    Rejected,
    /// Two of the solvers and the naive evaluator disagree.
    Disagreement,
    /// A peer denies a certified answer.
    Peer,
    /// The checker confirms a false claim.
    Forgery,
    /// Something panicked.
    Panic,
    /// Something did not return.
    Hang,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: Kind,
    pub message: String,
    /// The problem that the fault is about, where that is not the generated text as it stands.
    pub text: Option<String>,
    /// The certificate that the checker was given.
    pub certificate: Option<Vec<u8>>,
}

impl Fault {
    pub fn new(kind: Kind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), text: None, certificate: None }
    }

    /// The fault that a caught panic is.
    pub fn of_panic(payload: &(dyn std::any::Any + Send)) -> Self {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied());
        Self::new(Kind::Panic, message.unwrap_or("a panic with no message"))
    }

    pub fn in_text(mut self, text: &str) -> Self {
        self.text.get_or_insert_with(|| text.into());
        self
    }
}
