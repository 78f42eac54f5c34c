//! `syllog explain`.

use std::path::PathBuf;

use syllog::Language;
use syllog_export::explain::Explanation;

use crate::evidence::Evidence;
use crate::input::Input;
use crate::status::{Failure, Status};

#[derive(Debug, clap::Args)]
pub struct Explain {
    /// The problem, or - for standard input
    problem: PathBuf,
    /// Its certificate, or - for standard input
    cert: PathBuf,
    /// Write one self-contained HTML page instead of text
    #[arg(long)]
    html: bool,
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write formulas in mathematical notation, whatever the problem's language
    #[arg(long)]
    math: bool,
    /// PROBLEM is the text itself, as for `syllog solve -e`
    #[arg(short = 'e', long)]
    goal: bool,
    /// mlss, setlog or smtlib [default: by the extension, else by the text]
    #[arg(long)]
    language: Option<Language>,
}

pub fn run(arguments: Explain) -> Result<Status, Failure> {
    let Explain { problem, cert, html, out, math, goal, language } = arguments;
    let problem = if goal { Input::Goal(problem.display().to_string()) } else { problem.into() };
    Evidence { problem, language, cert }.present(out, |confirmed| {
        let explanation = Explanation::new(confirmed, math.then_some(Language::Mlss))?;
        Ok(if html { explanation.html() } else { explanation.to_string() })
    })
}
