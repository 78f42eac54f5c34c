//! The `syllog` program. `docs/cli.md` is its manual.

mod arguments;
mod completions;
mod console;
mod coq;
mod destination;
mod evidence;
mod explain;
mod export;
mod fuzz;
mod import;
mod input;
mod inquiry;
mod job;
mod list;
mod repl;
mod report;
mod rules;
mod session;
mod solve;
mod status;
mod store;
mod verify;
mod watchdog;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use status::{Failure, Status};

fn main() -> ExitCode {
    if std::env::args_os().nth(1).is_some_and(|first| first == store::worker::FLAG) {
        return store::worker::run();
    }
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => run(arguments.command),
        Err(misuse) if misuse.use_stderr() => misuse.exit(),
        // Left to clap, help that cannot be written would pass for success.
        Err(help) => help.print().map(|()| Status::Certified).map_err(Failure::Output),
    };
    let status = outcome.unwrap_or_else(|failure| {
        console::complain(&format!("error: {failure}\n"));
        Status::BadInput
    });
    status.into()
}

fn run(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Answers(arguments) => list::answers(arguments),
        Command::Models(arguments) => list::models(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Repl(arguments) => repl::run(&arguments),
        Command::Merge(arguments) => store::merge::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Import(arguments) => import::run(arguments),
        Command::Fuzz(arguments) => fuzz::run(arguments),
        Command::Rules(arguments) => rules::run(&arguments),
        Command::Completions(arguments) => completions::run(arguments),
    }
}
