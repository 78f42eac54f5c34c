//! The `syllog-check` program: reads the problem itself, and replays a certificate against it.
//!
//! It prints no verdict until the whole certificate holds.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use syllog_cert::FormatError;
use syllog_check::trace::Answers;
use syllog_check::{Rejection, Verdict, check};
use syllog_syntax::{Language, Problem, Source};

const VERIFIED: u8 = 0;
const REJECTED_OR_REFUTED: u8 = 1;
const BAD_INPUT: u8 = 2;
const UNKNOWN: u8 = 3;

/// Check a certificate of Syllog against its problem, without the solver
#[derive(Parser)]
#[command(
    name = "syllog-check",
    version,
    after_help = "\
Exit codes:
  0  every query is verified
  1  the certificate is rejected, or it verifies a counterexample to a conjecture
  2  bad usage, or a file that cannot be read
  3  the certificate claims nothing for some query"
)]
struct Arguments {
    /// The problem (.smt2, .slog, .pl or .mlss), or - for standard input
    problem: PathBuf,
    /// The certificate, or - for standard input
    cert: PathBuf,
    /// PROBLEM is the text itself, as for `syllog solve -e`
    #[arg(short = 'e', long)]
    goal: bool,
    /// mlss, setlog or smtlib [default: by the extension, else by the text]
    #[arg(long)]
    language: Option<Language>,
}

/// An exit code, and the text for standard error.
struct Failure(u8, String);

fn bad_input(what: impl Display, cause: impl Display) -> Failure {
    Failure(BAD_INPUT, format!("error: cannot {what}: {cause}\n"))
}

fn unreadable(path: &Path, cause: impl Display) -> Failure {
    bad_input(format_args!("read {}", path.display()), cause)
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = syllog_logic::with_deep_stack(|| run(&arguments))
        .unwrap_or_else(|cause| Err(bad_input("start a thread with a deep stack", cause)));
    ExitCode::from(outcome.unwrap_or_else(|Failure(code, text)| {
        // If standard error is closed, the exit code still tells.
        let _ = io::stderr().write_all(text.as_bytes());
        code
    }))
}

fn run(arguments: &Arguments) -> Result<u8, Failure> {
    let path = &arguments.cert;
    let certificate: Box<dyn Read> = if !is_standard_input(path) {
        Box::new(BufReader::new(File::open(path).map_err(|cause| unreadable(path, cause))?))
    } else if is_standard_input(&arguments.problem) {
        return Err(unreadable(path, "the problem is on standard input too"));
    } else {
        Box::new(io::stdin())
    };
    let problem = read_problem(arguments)?;
    let verdicts = check(&problem.statement, certificate).map_err(|rejection| match rejection {
        Rejection::Format(FormatError::Io(cause)) => unreadable(path, cause),
        _ => Failure(REJECTED_OR_REFUTED, format!("rejected: {}: {rejection}\n", path.display())),
    })?;

    let (mut text, mut refuted, mut unknown) = (String::new(), false, false);
    for (verdict, question) in verdicts.iter().zip(&problem.questions) {
        text += &match verdict {
            Verdict::Sat(_) => "verified sat\n".into(),
            Verdict::Unsat(_) => "verified unsat\n".into(),
            Verdict::Answers(answers) => format!("verified {answers}\n"),
            _ => "unknown\n".into(),
        };
        let has_solution =
            matches!(verdict, Verdict::Sat(_) | Verdict::Answers(Answers { count: 1.., .. }));
        refuted |= question.conjecture && has_solution;
        unknown |= matches!(verdict, Verdict::Unknown);
    }
    let written = io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush());
    written.map_err(|cause| bad_input("write the output", cause))?;
    if refuted {
        Err(Failure(REJECTED_OR_REFUTED, "a conjecture has a counterexample\n".into()))
    } else if unknown {
        Err(Failure(UNKNOWN, "the certificate claims nothing for some query\n".into()))
    } else {
        Ok(VERIFIED)
    }
}

fn read_problem(arguments: &Arguments) -> Result<Problem, Failure> {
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
    let bytes = bytes.map_err(|cause| unreadable(path, cause))?;
    let source = Source::decode(name, bytes).map_err(|cause| unreadable(path, cause))?;
    let language = arguments.language.or(Language::from_path(path).filter(|_| is_file));
    let language = language.unwrap_or_else(|| Language::guess(&source.text));
    syllog_syntax::read_source(&source, language, !is_file)
        .map_err(|fault| Failure(BAD_INPUT, fault.render(&source, false)))
}
