//! The `syllog-check` program: reads the problem itself, and replays a certificate against it.
//!
//! It prints no verdict until the whole certificate holds.

mod claim;
mod obligations;
mod outcome;

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use claim::Input;
use clap::Parser;
use outcome::{Outcome, Status};
use syllog_syntax::{Language, Source};

/// Check a certificate of Syllog against its problem, without the solver
#[derive(Parser)]
#[command(
    name = "syllog-check",
    version,
    after_help = "\
Exit codes:
  0  every query is verified
  1  a certificate is rejected or missing, or it verifies a counterexample
  2  bad usage, or a file that cannot be read
  3  the certificate claims nothing for some query"
)]
struct Arguments {
    /// The problem (.smt2, .slog, .pl or .mlss), or - for standard input
    problem: PathBuf,
    /// The certificate, or - for standard input; for a specification, the folder of its certificates
    cert: PathBuf,
    /// PROBLEM is the text itself, as for `syllog solve -e`
    #[arg(short = 'e', long)]
    goal: bool,
    /// mlss, setlog or smtlib [default: by the extension, else by the text]
    #[arg(long)]
    language: Option<Language>,
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome =
        syllog_logic::with_deep_stack(|| run(&arguments).unwrap_or_else(|failure| failure));
    let mut outcome =
        outcome.unwrap_or_else(|cause| Outcome::cannot("start a thread with a deep stack", cause));
    let text: String = outcome.lines.iter().map(|line| format!("{line}\n")).collect();
    if let Err(cause) = io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush())
    {
        outcome = Outcome::cannot("write the output", cause);
    }
    // If standard error is closed, the exit code still tells.
    let _ = io::stderr().write_all(outcome.complaint.as_bytes());
    ExitCode::from(match outcome.status {
        Status::Verified => 0,
        Status::Refuted => 1,
        Status::BadInput => 2,
        Status::Unknown => 3,
    })
}

fn run(arguments: &Arguments) -> Result<Outcome, Outcome> {
    let path = &arguments.cert;
    let certificate: Box<dyn Read> = if path.is_dir() {
        return obligations::check_folder(&read_input(arguments)?.source, path);
    } else if !is_standard_input(path) {
        Box::new(BufReader::new(
            File::open(path).map_err(|cause| Outcome::unreadable(path, cause))?,
        ))
    } else if is_standard_input(&arguments.problem) {
        return Err(Outcome::unreadable(path, "the problem is on standard input too"));
    } else {
        Box::new(io::stdin())
    };
    claim::check(&read_input(arguments)?, certificate, path)
}

fn read_input(arguments: &Arguments) -> Result<Input, Outcome> {
    let path = &arguments.problem;
    let is_file = !arguments.goal && !is_standard_input(path);
    let (name, bytes) = if is_file {
        (path.display().to_string(), fs::read(path))
    } else if arguments.goal {
        ("<goal>".into(), Ok(path.as_os_str().as_encoded_bytes().to_vec()))
    } else {
        let mut bytes = Vec::new();
        ("<stdin>".into(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    };
    let bytes = bytes.map_err(|cause| Outcome::unreadable(path, cause))?;
    let source = Source::decode(name, bytes).map_err(|cause| Outcome::unreadable(path, cause))?;
    let language = arguments.language.or(Language::from_path(path).filter(|_| is_file));
    Ok(Input {
        language: language.unwrap_or_else(|| Language::guess(&source.text)),
        source,
        bare: !is_file,
    })
}
