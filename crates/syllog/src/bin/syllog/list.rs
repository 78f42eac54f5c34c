//! `syllog answers` and `syllog models`: lists whose items are printed as they are found.

use std::ops::ControlFlow;

use serde_json::{Map, Value, json};
use syllog::syntax::print::{self, Notation};
use syllog::syntax::{Source, setlog};
use syllog::{Certificate, Ending, Error, Language, Listed, Options, Problem, Statement};

use crate::arguments::{Answers, List};
use crate::console::Console;
use crate::destination::Destination;
use crate::input::Input;
use crate::job::JSON_VALUE_LIMIT;
use crate::report::Report;
use crate::status::{Failure, Status};
use crate::watchdog::{Stretch, Watchdog};

pub fn answers(Answers { list, ground, language }: Answers) -> Result<Status, Failure> {
    run(list, move |lister, source, certificate| {
        lister.answers(source, language, ground, certificate)
    })
}

pub fn models(list: List) -> Result<Status, Failure> {
    run(list, Lister::models)
}

/// Why a list is partial, unless the user asked for that.
pub fn shortfall(listed: &Listed) -> Option<String> {
    match &listed.ending {
        Ending::Infinite => Some("there are infinitely many ground solutions".into()),
        Ending::Unknown(reason) => Some(reason.to_string()),
        _ => None,
    }
}

fn run(
    mut arguments: List,
    list: impl FnOnce(&Lister, Source, Option<&mut Certificate>) -> Result<Status, Failure>
    + Send
    + 'static,
) -> Result<Status, Failure> {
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
    let (own_report, mut certificate) =
        (report.clone(), destination.is_some().then(Certificate::default));
    let outcome = Watchdog::supervise(arguments.timeout, move |mut watchdog| {
        let (is_file, source) =
            (matches!(input, Input::File(_)), input.into_source(&mut watchdog)?);
        list(
            &Lister { report: own_report, arguments, watchdog, is_file },
            source,
            certificate.as_mut(),
        )
        .map(|status| (status, certificate))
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

struct Lister {
    report: Report,
    arguments: List,
    watchdog: Watchdog,
    is_file: bool,
}

/// One list in the making.
struct Progress<'a> {
    lister: &'a Lister,
    given: u64,
    printed: Result<(), Failure>,
}

impl Lister {
    fn start(&self) -> (Progress<'_>, Options) {
        (
            Progress { lister: self, given: 0, printed: Ok(()) },
            Options::default().with_timeout(self.arguments.timeout),
        )
    }

    fn answers(
        &self,
        source: Source,
        language: Option<Language>,
        ground: bool,
        mut certificate: Option<&mut Certificate>,
    ) -> Result<Status, Failure> {
        let language = language
            .or(Language::from_path(&source.name))
            .unwrap_or_else(|| Language::guess(&source.text));
        if language == Language::Smtlib {
            return Err(Failure::Usage(
                "`answers` does not read SMT-LIB; write the goal in {log} or MLSS".into(),
            ));
        }
        let read = if self.is_file { Problem::from_source } else { Problem::from_goal };
        let problem = self.watchdog.guard(Stretch::Reading, || read(source, language))??;
        self.report.warnings(problem.source(), problem.warnings())?;
        let (Statement { terms, queries }, mut worst) = (problem.statement(), Status::Certified);
        for (place, question) in problem.questions().iter().enumerate() {
            let (mut progress, options) = self.start();
            let listed = syllog::answers(
                terms,
                &queries[place],
                ground,
                &options,
                certificate.as_deref_mut(),
                |answer| {
                    let object = || {
                        let text = problem.answer_text(place, answer, JSON_VALUE_LIMIT);
                        let bindings: Map<_, _> = text
                            .bindings
                            .into_iter()
                            .map(|(name, term)| (name, term.into()))
                            .collect();
                        json!({"query": place + 1, "bindings": bindings, "constraints": text.constraints})
                    };
                    progress.item(object, || {
                        problem.answer_text(place, answer, print::DEFAULT_LIMIT).to_string()
                    })
                },
            )?;
            let (line, _) = problem.source().position(question.span.start);
            worst = worst.max(progress.end(
                &listed,
                listed.answers.to_string(),
                json!({"query": place + 1}),
                &format!(":{line}"),
            )?);
            if question.conjecture && listed.answers.count > 0 {
                worst = worst.max(Status::Refuted);
            }
        }
        Ok(worst)
    }

    fn models(
        &self,
        source: Source,
        certificate: Option<&mut Certificate>,
    ) -> Result<Status, Failure> {
        let program = self.watchdog.guard(Stretch::Reading, || setlog::read_rules(&source))?;
        let program = program.map_err(|diagnostic| Error::syntax(&source, diagnostic))?;
        self.report.warnings(&source, &program.warnings)?;
        let (mut progress, options) = self.start();
        let listed = syllog::stable_models(&program, &options, certificate, |values, model| {
            let text = |value| print::value(values, value, Notation::Setlog, JSON_VALUE_LIMIT);
            let object = || {
                let mut atoms: Vec<_> =
                    values.members(model).others().iter().map(|&atom| text(atom)).collect();
                atoms.sort();
                json!({"atoms": atoms})
            };
            progress.item(object, || text(model))
        })?;
        progress.end(&listed, listed.answers.describe("stable model"), json!({}), "")
    }
}

impl Progress<'_> {
    fn item(
        &mut self,
        object: impl FnOnce() -> Value,
        text: impl FnOnce() -> String,
    ) -> ControlFlow<()> {
        let Lister { report, arguments, .. } = self.lister;
        self.given += 1;
        if !arguments.count {
            self.printed =
                if arguments.json { report.object(object()) } else { report.console.line(text()) }
                    .and_then(|()| report.console.flush());
        }
        if self.printed.is_err() || Some(self.given) == arguments.limit {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// Says how the list ends. `object` and `place` name it, in JSON and after the name of the file.
    fn end(
        self,
        listed: &Listed,
        summary: String,
        mut object: Value,
        place: &str,
    ) -> Result<Status, Failure> {
        let (Lister { report, arguments, .. }, reason) = (self.lister, shortfall(listed));
        self.printed?;
        if arguments.json {
            (object["count"], object["complete"], object["reason"]) = (
                listed.answers.count.into(),
                listed.answers.is_complete.into(),
                reason.clone().into(),
            );
            report.object(object)?;
        } else if !arguments.count {
            report.console.line(&summary)?;
        } else if reason.is_none() {
            report.console.line(listed.answers.count)?;
        }
        if let Some(text) =
            reason.as_ref().or((arguments.count && !listed.answers.is_complete).then_some(&summary))
        {
            report.console.complain(&format!("{}{place}: {text}\n", report.file))?;
        }
        Ok(if reason.is_some() { Status::Unknown } else { Status::Certified })
    }
}
