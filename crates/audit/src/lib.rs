//! Pairs problems with their certificates, for the prover and the checker alike.
//!
//! A [`Subject`] is the reading of a text that a certificate is about, and a [`Claim`] what it must
//! show. A [`Store`] holds the certificates of a folder of [`problems`], and `docs/auditing.md`
//! specifies it.
//!
//! This crate only reads, and replays nothing: every verdict comes from the caller's checker.

mod claim;
mod folder;
mod manifest;
mod outline;
mod remainder;
mod store;
mod subject;

pub use claim::{Claim, Kind};
pub use folder::{ProblemFile, Unreadable, problems};
pub use manifest::{Effort, Entry, HEADER, Manifest, Verdict, describe, hash, statement_hash};
pub use outline::consulted;
pub use remainder::{Remainder, libraries, owner};
pub use store::{Defect, Store, StoreError};
pub use subject::{Subject, read_specification, unchecked_queries};
