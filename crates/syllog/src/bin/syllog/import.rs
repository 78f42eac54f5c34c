//! `syllog import`: the way back from `syllog export --to json`. It does not check the proofs.

use std::path::PathBuf;

use crate::destination::Destination;
use crate::evidence;
use crate::input::Input;
use crate::status::{Failure, Status};

#[derive(Debug, clap::Args)]
pub struct Import {
    /// The JSON form of a certificate, or - for standard input
    #[arg(value_name = "JSON")]
    file: PathBuf,
    /// Write the certificate to this file, or - for standard output
    #[arg(short, long, value_name = "CERT")]
    out: PathBuf,
}

pub fn run(Import { file, out }: Import) -> Result<Status, Failure> {
    let input = Input::from(file.clone());
    let destination = Destination::new(out, &input)?;
    let bytes = syllog_export::json::import(&evidence::read(&file)?)
        .map_err(|cause| Failure::Usage(format!("cannot import {}: {cause}", input.name())))?;
    destination.write(&bytes).map(|()| Status::Certified)
}
