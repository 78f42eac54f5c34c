//! `syllog export`.

use std::path::PathBuf;

use crate::coq::{self, CoqOptions};
use crate::evidence::Evidence;
use crate::status::{Failure, Status};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    Coq,
    Json,
}

#[derive(Debug, clap::Args)]
pub struct Export {
    /// The form to write
    #[arg(long)]
    to: Format,
    /// The problem
    problem: PathBuf,
    /// Its certificate
    cert: PathBuf,
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    coq: CoqOptions,
}

pub fn run(arguments: Export) -> Result<Status, Failure> {
    match arguments.to {
        Format::Coq => coq::export(
            &arguments.problem,
            &arguments.cert,
            arguments.out.as_deref(),
            &arguments.coq,
        ),
        Format::Json => {
            let Export { problem, cert, out, .. } = arguments;
            Evidence { problem: problem.into(), language: None, cert }
                .present(out, |confirmed| Ok(syllog_export::json::export(confirmed)?))
        }
    }
}
