//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use syllog::Language;

const EXIT_CODES: &str = "\
Exit codes:
  0  everything was answered and certified
  1  a proof was rejected, or a conjecture or obligation has a counterexample
  2  bad usage, or a problem that cannot be read
  3  something is unknown";

/// A prover for finite set theory whose every answer comes with a certificate
#[derive(Debug, Parser)]
#[command(name = "syllog", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

// Deferred, so that a run builds the options of its own command alone.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Decide each query, and print sat, unsat or unknown
    #[command(after_help = EXIT_CODES)]
    Solve(Solve),
    /// List all answers to each query, as solved forms or as ground solutions
    #[command(after_help = EXIT_CODES)]
    Answers(Answers),
    /// List the stable models of a program with negation and aggregates
    #[command(after_help = EXIT_CODES)]
    Models(List),
    /// Prove the obligations of a state machine, or show counterexamples
    #[command(after_help = EXIT_CODES)]
    Verify(Verify),
    /// Answer {log} goals at a prompt
    Repl(Repl),
    /// Copy stores of certificates into one
    Merge(crate::store::merge::Merge),
    /// Check a certificate, and show its proofs as text or as a web page
    #[command(after_help = EXIT_CODES)]
    Explain(crate::explain::Explain),
    /// Write a certificate in another form
    Export(crate::export::Export),
    /// Turn the JSON form back into a certificate, without checking it
    Import(crate::import::Import),
    /// Compare the solvers, the checker and peers on generated problems
    Fuzz(crate::fuzz::Fuzz),
    /// Print the rules that a certificate may use
    Rules(Rules),
    /// Print a script that completes this command line in a shell
    Completions(crate::completions::Completions),
}

#[derive(Debug, Args)]
pub struct Solve {
    /// Problems (.smt2, .slog, .pl or .mlss), or - for standard input; with --out, a folder
    #[arg(value_name = "FILE", required_unless_present = "goal")]
    pub files: Vec<PathBuf>,
    /// Solve this text instead of a file
    #[arg(short = 'e', long, allow_hyphen_values = true, conflicts_with = "files")]
    pub goal: Option<String>,
    /// Write the certificate to this file, or - for standard output
    #[arg(long, value_name = "OUT")]
    pub cert: Option<PathBuf>,
    /// Answer unknown for a query that takes longer, such as 10 or 0.5
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// Print the conflicts, instances and time of each theory on standard error
    #[arg(long, conflicts_with = "out")]
    pub statistics: bool,
    /// mlss, setlog or smtlib [default: by the extension, else by the text]
    #[arg(long)]
    pub language: Option<Language>,
    #[command(flatten)]
    pub store: crate::store::StoreOptions,
}

#[derive(Debug, Args)]
pub struct Answers {
    #[command(flatten)]
    pub list: List,
    /// List the different ground solutions, where they are finitely many
    #[arg(long)]
    pub ground: bool,
    /// mlss or setlog [default: by the extension, else by the text]
    #[arg(long)]
    pub language: Option<Language>,
}

#[derive(Debug, Args)]
pub struct List {
    /// The problem, or - for standard input
    #[arg(required_unless_present = "goal")]
    pub file: Option<PathBuf>,
    /// Read this text instead of a file
    #[arg(short = 'e', long, allow_hyphen_values = true, conflicts_with = "file")]
    pub goal: Option<String>,
    /// Print only how many there are
    #[arg(long)]
    pub count: bool,
    /// Stop a list after this many
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub limit: Option<u64>,
    /// Write the certificate to this file, or - for standard output
    #[arg(long, value_name = "OUT")]
    pub cert: Option<PathBuf>,
    /// Stop a list that takes longer, such as 10 or 0.5
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub struct Verify {
    /// The specification, or - for standard input
    #[arg(value_name = "SPEC")]
    pub file: PathBuf,
    /// Write a certificate for each obligation to this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Answer unknown for a query that takes longer, such as 10 or 0.5
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub struct Repl {
    /// Programs to consult first
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Rules {
    /// Print only these rules
    #[arg(value_name = "NAME")]
    pub names: Vec<String>,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds above 0, such as 10 or 0.5"),
    }
}
