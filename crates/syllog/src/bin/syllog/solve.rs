//! `syllog solve`: each problem in turn, and then the certificate.

use syllog::{Certificate, Statistics};

use crate::arguments::Solve;
use crate::console::Console;
use crate::destination::Destination;
use crate::input::Input;
use crate::job::{Job, Settings};
use crate::report::Report;
use crate::status::{Failure, Status};
use crate::watchdog::Watchdog;

pub fn run(mut arguments: Solve) -> Result<Status, Failure> {
    if let Some(store) = arguments.store.out.take() {
        return crate::store::batch::run(store, arguments);
    }
    let Solve { files, goal, cert, timeout, json, statistics, language, .. } = arguments;
    let inputs: Vec<_> = files.into_iter().map(Input::from).chain(goal.map(Input::Goal)).collect();
    let count = inputs.len();
    if inputs.iter().filter(|input| matches!(input, Input::Standard)).count() > 1 {
        return Err(Failure::Usage("standard input can be read only once".into()));
    }
    let mut destination = match (cert, &inputs[..]) {
        (None, _) => None,
        (Some(path), [problem]) => Some(Destination::new(path, problem)?),
        (Some(_), _) => {
            return Err(Failure::Usage(format!("--cert takes one problem, and {count} are given")));
        }
    };
    let console = Console::beside(destination.as_ref());

    let mut worst = Status::Certified;
    for (place, input) in inputs.into_iter().enumerate() {
        let report = Report { console: console.clone(), json, file: input.name() };
        if count > 1 && !json {
            console.line(format_args!("{}:", report.file))?;
        }
        let statistics = statistics.then(Statistics::default);
        let settings = Settings {
            report: report.clone(),
            language,
            certificate: destination.is_some().then(Certificate::default),
            is_last: place + 1 == count,
            statistics: statistics.clone(),
        };
        let outcome = Watchdog::supervise(timeout, move |dog| Job::new(settings, dog).run(input));
        let saved = outcome.and_then(|(status, certificate)| {
            match (destination.take(), certificate) {
                (Some(_), _) if status == Status::BadInput => {
                    console.complain("no certificate is written, since a command failed\n")?;
                }
                (Some(destination), Some(certificate)) => {
                    destination.write(&certificate.finish()?)?
                }
                _ => {}
            }
            Ok(status)
        });
        worst = worst.max(saved.or_else(|failure| report.failure(failure))?);
        console.flush()?;
        statistics.map_or(Ok(()), |table| console.complain(&table.to_string()))?;
    }
    Ok(worst)
}
