//! Pairs problems with their certificates, for the prover and the checker alike.
//!
//! A [`Subject`] is the reading of a text that a certificate is about. A [`Store`] holds the
//! certificates of a folder of [`problems`], and `docs/auditing.md` specifies it.
//!
//! This crate only reads, and replays nothing: every verdict comes from the caller's checker.

mod folder;
mod manifest;
mod store;
mod subject;

pub use folder::{ProblemFile, Unreadable, problems};
pub use manifest::{Effort, Entry, HEADER, Manifest, Verdict, describe, hash, statement_hash};
pub use store::{Defect, Store, StoreError};
pub use subject::Subject;
