//! `syllog export --to coq`.

use std::path::Path;

use crate::status::{Failure, Status};

#[derive(Debug, clap::Args)]
pub struct CoqOptions {}

/// Writes to `out`, or else to standard output.
pub fn export(
    _problem: &Path,
    _cert: &Path,
    _out: Option<&Path>,
    _options: &CoqOptions,
) -> Result<Status, Failure> {
    todo!()
}
