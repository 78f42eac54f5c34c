//! The `syllog-check` program: reads the problem itself, and replays a certificate against it.
//!
//! It prints no verdict until the whole certificate holds.

mod claim;
mod obligations;
mod outcome;
mod statement;
mod store;

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use claim::Input;
use clap::Parser;
use outcome::{Outcome, Status};
use syllog_audit::Subject;
use syllog_logic::with_deep_stack;
use syllog_syntax::{Language, Source};

/// Check a certificate of Syllog against its problem, without the solver
#[derive(Parser)]
#[command(
    name = "syllog-check",
    version,
    after_help = "\
Exit codes:
  0  every query is verified
  1  a certificate is rejected, missing, stale or altered, or it verifies a counterexample
  2  bad usage, or a file that cannot be read
  3  the certificate claims nothing for some query, or none is given"
)]
struct Arguments {
    /// The problem (.smt2, .slog, .pl or .mlss), or - for standard input; or a folder of problems
    problem: PathBuf,
    /// The certificate, or - for standard input; for a specification, the folder of its certificates;
    /// for a folder of problems, its store
    #[arg(required_unless_present = "statement")]
    cert: Option<PathBuf>,
    /// PROBLEM is the text itself, as for `syllog solve -e`
    #[arg(short = 'e', long)]
    goal: bool,
    /// mlss, setlog or smtlib [default: by the extension, else by the text]
    #[arg(long)]
    language: Option<Language>,
    /// Print the statement as it was understood, before any verdict
    #[arg(long)]
    statement: bool,
    /// Print the audit of a store as one JSON object a line
    #[arg(long, conflicts_with_all = ["goal", "language", "statement"])]
    json: bool,
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn main() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => with_deep_stack(|| run(&arguments).unwrap_or_else(|failure| failure)),
        Err(misuse) if misuse.use_stderr() => misuse.exit(),
        // Left to clap, help that cannot be written would pass for success.
        Err(help) => match help.print() {
            Ok(()) => return ExitCode::SUCCESS,
            Err(cause) => Ok(Outcome::cannot("write the output", cause)),
        },
    };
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
    let Arguments { problem, goal, language, statement, json, .. } = arguments;
    let is_folder = !goal && problem.is_dir();
    if is_folder && (*statement || language.is_some()) {
        return Err(Outcome::error("--statement and --language are for one problem, not a folder"));
    }
    let Some(path) = &arguments.cert else { return show(&read_input(arguments)?) };
    if is_folder {
        return store::audit(problem, path, *json);
    } else if *json {
        let cause = "--json is for the audit of a store, and this is no folder of problems";
        return Err(Outcome::unreadable(problem, cause));
    }
    let certificate: Box<dyn Read> = if path.is_dir() {
        return obligations::check_folder(&read_input(arguments)?, path);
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

fn show(input: &Input) -> Result<Outcome, Outcome> {
    let lines = match input.subject(None)? {
        Subject::Obligation(machine, _) => statement::of_machine(&machine),
        subject => statement::of_subject(&subject, &input.source),
    };
    // Exit code 0 is only ever for what was verified.
    let complaint = "no certificate is given, so nothing is verified\n".into();
    Ok(Outcome { status: Status::Unknown, lines, complaint })
}

fn read_input(arguments: &Arguments) -> Result<Input, Outcome> {
    let path = &arguments.problem;
    let is_file = !arguments.goal && !is_standard_input(path);
    let (name, bytes) = if is_file {
        (path.display().to_string(), fs::File::open(path).and_then(Source::read))
    } else if arguments.goal {
        ("<goal>".into(), Ok(path.as_os_str().as_encoded_bytes().to_vec()))
    } else {
        ("<stdin>".into(), Source::read(io::stdin()))
    };
    let bytes = bytes.map_err(|cause| Outcome::unreadable(path, cause))?;
    let source = Source::decode(name, bytes).map_err(|cause| Outcome::unreadable(path, cause))?;
    let language = arguments.language.or(Language::from_path(path).filter(|_| is_file));
    Ok(Input {
        language: language.unwrap_or_else(|| Language::guess(&source.text)),
        source,
        bare: !is_file,
        is_shown: arguments.statement,
    })
}
