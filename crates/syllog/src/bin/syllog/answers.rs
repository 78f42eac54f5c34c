//! `syllog answers`: the answers to each query of one problem, as they are found.

use std::ops::ControlFlow;

use serde_json::{Map, json};
use syllog::syntax::{Source, print};
use syllog::{Certificate, Ending, Language, Listed, Options, Problem, SolvedForm, Statement};

use crate::arguments::Answers;
use crate::console::Console;
use crate::destination::Destination;
use crate::input::{Input, Pipe};
use crate::job::JSON_VALUE_LIMIT;
use crate::report::Report;
use crate::status::{Failure, Status};
use crate::watchdog::{Stretch, Watchdog};

pub fn run(mut arguments: Answers) -> Result<Status, Failure> {
    let input = match (arguments.file.take(), arguments.goal.take()) {
        (Some(file), _) => Input::from(file),
        (None, goal) => Input::Goal(goal.unwrap_or_default()),
    };
    let destination =
        arguments.cert.take().map(|path| Destination::new(path, &input)).transpose()?;
    let report = Report {
        console: Console::beside(destination.as_ref()),
        json: arguments.json,
        file: input.name(),
    };
    let (lister, mut certificate) = (
        Lister { report: report.clone(), arguments },
        destination.is_some().then(Certificate::default),
    );
    let outcome = Watchdog::supervise(lister.arguments.timeout, move |watchdog| {
        lister.list_all(input, &watchdog, certificate.as_mut()).map(|status| (status, certificate))
    });
    let saved = outcome.and_then(|(status, certificate)| {
        if let (Some(destination), Some(certificate)) = (destination, certificate) {
            destination.write(&certificate.finish()?)?;
        }
        Ok(status)
    });
    match saved
        .or_else(|failure| report.failure(failure))
        .and_then(|status| report.console.flush().map(|()| status))
    {
        // The reader, such as `head`, has all the answers that it wants.
        Err(Failure::Output(cause)) if cause.kind() == std::io::ErrorKind::BrokenPipe => {
            Ok(Status::BadInput)
        }
        outcome => outcome,
    }
}

/// Why a list is partial, unless the user asked for that.
pub fn shortfall(listed: &Listed) -> Option<String> {
    match &listed.ending {
        Ending::Infinite => Some("there are infinitely many ground solutions".into()),
        Ending::Unknown(reason) => Some(reason.to_string()),
        _ => None,
    }
}

struct Lister {
    report: Report,
    arguments: Answers,
}

impl Lister {
    fn list_all(
        &self,
        input: Input,
        watchdog: &Watchdog,
        mut certificate: Option<&mut Certificate>,
    ) -> Result<Status, Failure> {
        let (name, is_file) = (input.name(), matches!(input, Input::File(_)));
        let source = match input {
            Input::File(path) => watchdog.guard(Stretch::Reading, || Problem::load(&path))??,
            Input::Goal(text) => Source::new(&name, text),
            Input::Standard => Pipe::default().into_source()?,
        };
        let language = self
            .arguments
            .language
            .or(Language::from_path(&name))
            .unwrap_or_else(|| Language::guess(&source.text));
        if language == Language::Smtlib {
            return Err(Failure::Usage(
                "`answers` does not read SMT-LIB; write the goal in {log} or MLSS".into(),
            ));
        }
        let read = if is_file { Problem::from_source } else { Problem::from_goal };
        let problem = watchdog.guard(Stretch::Reading, || read(source, language))??;
        self.report.warnings(&problem)?;
        let mut worst = Status::Certified;
        for place in 0..problem.questions().len() {
            worst = worst.max(self.list(&problem, place, certificate.as_deref_mut())?);
        }
        Ok(worst)
    }

    fn list(
        &self,
        problem: &Problem,
        place: usize,
        certificate: Option<&mut Certificate>,
    ) -> Result<Status, Failure> {
        let (Statement { terms, queries }, Answers { ground, count, limit, timeout, json, .. }) =
            (problem.statement(), &self.arguments);
        let (mut given, mut printed) = (0, Ok(()));
        let on_answer = |answer: &SolvedForm| {
            given += 1;
            if !count {
                printed = self.print(problem, place, answer);
            }
            if printed.is_err() || Some(given) == *limit {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let options = Options::default().with_timeout(*timeout);
        let listed =
            syllog::answers(terms, &queries[place], *ground, &options, certificate, on_answer)?;
        printed?;
        let (reason, console) = (shortfall(&listed), &self.report.console);
        if *json {
            self.report.object(json!({"query": place + 1, "count": listed.answers.count, "complete": listed.answers.is_complete, "reason": reason}))?;
        } else if !count {
            console.line(listed.answers)?;
        } else if reason.is_none() {
            console.line(listed.answers.count)?;
        }
        if let Some(text) = reason
            .clone()
            .or_else(|| (*count && !listed.answers.is_complete).then(|| listed.answers.to_string()))
        {
            let (line, _) = problem.source().position(problem.questions()[place].span.start);
            console.complain(&format!("{}:{line}: {text}\n", self.report.file))?;
        }
        Ok(match reason {
            _ if problem.questions()[place].conjecture && listed.answers.count > 0 => {
                Status::Refuted
            }
            Some(_) => Status::Unknown,
            None => Status::Certified,
        })
    }

    fn print(&self, problem: &Problem, place: usize, answer: &SolvedForm) -> Result<(), Failure> {
        if self.arguments.json {
            let text = problem.answer_text(place, answer, JSON_VALUE_LIMIT);
            let bindings: Map<_, _> =
                text.bindings.into_iter().map(|(name, term)| (name, term.into())).collect();
            self.report.object(
                json!({"query": place + 1, "bindings": bindings, "constraints": text.constraints}),
            )?;
        } else {
            self.report.console.line(problem.answer_text(place, answer, print::DEFAULT_LIMIT))?;
        }
        self.report.console.flush()
    }
}
