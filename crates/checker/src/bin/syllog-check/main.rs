//! The `syllog-check` program: reads the problem itself, and replays a certificate against it.
//!
//! It prints no verdict until the whole certificate holds.

mod allowance;
mod claim;
mod entry;
mod input;
mod listing;
mod obligations;
mod outcome;
mod shown;
mod statement;
mod store;

use std::io::{self, BufReader, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use input::Input;
use outcome::{Outcome, Status};
use shown::Demand;
use syllog_audit::Subject;
use syllog_syntax::Language;

/// Check a certificate of Syllog against its problem, without the solver
#[derive(Parser)]
#[command(
    name = "syllog-check",
    version,
    after_help = "\
Exit codes:
  0  every query is verified
  1  a certificate is rejected, missing, stale or altered, or it verifies a counterexample
     or not what --expect demands
  2  bad usage, or a file that cannot be read
  3  the certificate claims nothing for some query, none is given, or the allowance is used up"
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
    /// Fail unless this is what is verified: sat, unsat, decided, answers, models or obligations,
    /// the last three with an optional =COUNT. Give one for all queries, or one for each; for a store, all that may occur
    #[arg(long, value_name = "CLAIM,…", value_delimiter = ',', requires = "cert")]
    expect: Vec<Demand>,
    /// Print the answers or stable models that were confirmed, before the verdict on each list
    #[arg(long, requires = "cert")]
    answers: bool,
    /// Allow so many times the usual time and memory, which is 8 s and 768 MiB for each 100 KiB of
    /// input; inf for no limit
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = allowance::factor)]
    allowance: f64,
    /// Examine one problem of an audit, for the process that started this one
    #[arg(long, hide = true)]
    audit_worker: bool,
}

impl Arguments {
    fn is_audit(&self) -> bool {
        !self.goal && self.problem.is_dir()
    }
}

fn main() -> ExitCode {
    let mut outcome = match Arguments::try_parse() {
        Ok(arguments) => {
            // In an audit, each problem's worker has the allowance.
            let is_limited = arguments.audit_worker || !arguments.is_audit();
            let factor = if is_limited { arguments.allowance } else { f64::INFINITY };
            allowance::within(factor, move || run(&arguments).unwrap_or_else(|failure| failure))
        }
        Err(misuse) if misuse.use_stderr() => misuse.exit(),
        // Left to clap, help that cannot be written would pass for success.
        Err(help) => match help.print() {
            Ok(()) => return ExitCode::SUCCESS,
            Err(cause) => Outcome::cannot("write the output", cause),
        },
    };
    let mut output = BufWriter::new(io::stdout());
    let written = outcome.lines.iter().try_for_each(|line| writeln!(output, "{line}"));
    if let Err(cause) = written.and_then(|()| output.flush()) {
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
    let Arguments { problem, language, statement, answers, json, .. } = arguments;
    if arguments.is_audit() && (*statement || language.is_some()) {
        return Err(Outcome::error("--statement and --language are for one problem, not a folder"));
    } else if arguments.is_audit() && *answers {
        return Err(Outcome::error("--answers is for one problem, not a folder"));
    }
    let Some(path) = &arguments.cert else { return show(&Input::read(arguments)?) };
    if arguments.audit_worker {
        return store::serve(arguments, path);
    } else if arguments.is_audit() {
        return store::audit(problem, path, *json);
    } else if *json {
        let cause = "--json is for the audit of a store, and this is no folder of problems";
        return Err(Outcome::unreadable(problem, cause));
    } else if path.is_dir() {
        return obligations::check_folder(&Input::read(arguments)?, path, arguments);
    } else if input::file(path).is_none() && input::file(problem).is_none() {
        return Err(Outcome::unreadable(path, "the problem is on standard input too"));
    }
    let certificate =
        allowance::open(input::file(path)).map_err(|cause| Outcome::unreadable(path, cause))?;
    claim::check(&Input::read(arguments)?, BufReader::new(certificate), path, arguments)
}

fn show(input: &Input) -> Result<Outcome, Outcome> {
    let (lines, unchecked) = match input.subject(&[])? {
        Subject::Obligation(machine, _) => (statement::of_machine(&machine), String::new()),
        subject => {
            (statement::of_subject(&subject, &input.source), subject.unchecked(&input.source))
        }
    };
    // Exit code 0 is only ever for what was verified.
    let complaint = unchecked + "no certificate is given, so nothing is verified\n";
    Ok(Outcome { status: Status::Unknown, lines, complaint })
}
