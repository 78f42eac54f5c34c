//! `syllog verify`: the obligations of a state machine, a line each.

use std::path::Path;

use serde_json::{Map, Value, json};
use syllog::logic::Evaluator;
use syllog::syntax::print::{self, Notation};
use syllog::syntax::setlog::{Blame, Machine, Obligation, read_advised};
use syllog::{Answer, Certificate, Error, Model, Options, Solution, Terms};

use crate::arguments::Verify;
use crate::console::Console;
use crate::destination::Destination;
use crate::input::Input;
use crate::inquiry::Inquiry;
use crate::report::Report;
use crate::status::{Failure, Status};
use crate::watchdog::{Stretch, Watchdog};

pub fn run(Verify { file, out, timeout, json }: Verify) -> Result<Status, Failure> {
    let input = Input::from(file);
    let report = Report { console: Console::new(std::io::stdout()), json, file: input.name() };
    let own = report.clone();
    let outcome = Watchdog::supervise(timeout, move |mut watchdog| {
        let source = input.into_source(&mut watchdog)?;
        let machine = watchdog.guard(Stretch::Reading, || read_advised(&source))?;
        let (machine, advice) = machine.map_err(|diagnostic| Error::syntax(&source, diagnostic))?;
        own.warnings(&source, &machine.warnings)?;
        let inquiry = Inquiry::new(&advice, timeout);
        own.warnings(&source, &inquiry.warnings())?;
        verify(&machine, &inquiry, &Options::default().with_timeout(timeout), out.as_deref(), &own)
    });
    outcome
        .or_else(|failure| report.failure(failure))
        .and_then(|status| report.console.flush().map(|()| status))
}

fn verify(
    machine: &Machine,
    inquiry: &Inquiry,
    options: &Options,
    folder: Option<&Path>,
    report: &Report,
) -> Result<Status, Failure> {
    if let Some(folder) = folder {
        std::fs::create_dir_all(folder)
            .map_err(|cause| Failure::Certificate { path: folder.into(), cause })?;
    }
    let mut statuses = Vec::new();
    for (obligation, blame) in machine.obligations.iter().zip(&inquiry.advice.blames) {
        let path = folder.map(|folder| folder.join(format!("{}.cert", obligation.name)));
        let destination =
            path.map(|path| Destination::new(path, &Input::Goal(String::new()))).transpose()?;
        let solutions =
            obligation.queries.iter().map(|query| syllog::solve(&machine.terms, query, options));
        let solutions = solutions.collect::<Result<Vec<_>, _>>()?;
        if let Some(destination) = destination {
            destination.write(&Certificate::of(&solutions)?)?;
        }
        let finding = Finding::of(inquiry, obligation, blame, solutions);
        statuses.push(finding.status);
        finding.print(&obligation.name, report)?;
    }
    let count = |wanted| statuses.iter().filter(|&&status| status == wanted).count();
    let (proved, failed, unknown) =
        (count(Status::Certified), count(Status::Refuted), count(Status::Unknown));
    report.console.complain(&format!(
        "{} obligations: {proved} proved, {failed} failed, {unknown} unknown\n",
        statuses.len()
    ))?;
    Ok(statuses.into_iter().max().unwrap_or(Status::Certified))
}

struct Finding {
    status: Status,
    /// Under each heading, names and their values.
    values: Vec<(&'static str, Vec<(String, String)>)>,
    /// A `reason`, and the part that `broke`.
    remarks: Vec<(&'static str, String)>,
}

impl Finding {
    fn of(
        inquiry: &Inquiry,
        obligation: &Obligation,
        blame: &Blame,
        solutions: Vec<Solution>,
    ) -> Self {
        let plain = |status, reason: Option<String>| Self {
            status,
            values: Vec::new(),
            remarks: Vec::from_iter(reason.map(|text| ("reason", text))),
        };
        let findings =
            solutions.into_iter().zip(&obligation.must_hold).map(|(solution, must_hold)| {
                match (solution.answer, must_hold) {
                    (Answer::Sat(model), false) => {
                        let broke = inquiry.false_part(blame, &model);
                        Self::counterexample(&inquiry.advice.terms, obligation, model)
                            .blaming(broke)
                    }
                    (Answer::Unsat(_), true) => plain(
                        Status::Refuted,
                        Some("no values satisfy it, with their types and the axioms".into()),
                    )
                    .blaming(inquiry.impossible_part(blame)),
                    (Answer::Unknown(reason), _) => {
                        plain(Status::Unknown, Some(reason.to_string()))
                    }
                    _ => plain(Status::Certified, None),
                }
            });
        findings.max_by_key(|finding| finding.status).unwrap_or(plain(Status::Certified, None))
    }

    fn counterexample(terms: &Terms, obligation: &Obligation, mut model: Model) -> Self {
        let mut values = Vec::new();
        for (heading, variables) in &obligation.shown {
            let binding = |(name, variable): &(String, _)| {
                let value = Evaluator::new(terms, &mut model).value(*variable).ok()?;
                Some((
                    name.clone(),
                    print::value(&model.values, value, Notation::Setlog, print::DEFAULT_LIMIT),
                ))
            };
            values.push((*heading, variables.iter().filter_map(binding).collect()));
        }
        Self { status: Status::Refuted, values, remarks: Vec::new() }
    }

    fn blaming(mut self, part: Option<&str>) -> Self {
        self.remarks.extend(part.map(|text| ("broke", text.into())));
        self
    }

    fn print(self, name: &str, report: &Report) -> Result<(), Failure> {
        let result = match self.status {
            Status::Certified => "proved",
            Status::Unknown => "unknown",
            _ => "fails",
        };
        if report.json {
            let mut object = json!({"obligation": name, "result": result});
            for (heading, bindings) in self.values {
                object[heading] = bindings
                    .into_iter()
                    .map(|(name, value)| (name, value.into()))
                    .collect::<Map<_, _>>()
                    .into();
            }
            self.remarks.into_iter().for_each(|(key, text)| object[key] = Value::from(text));
            report.object(object)?;
        } else {
            report.console.line(format_args!("{name}: {result}"))?;
            for (heading, bindings) in self.values {
                report.console.line(format_args!("  {heading}:"))?;
                bindings.iter().try_for_each(|(name, value)| {
                    report.console.line(format_args!("    {name} = {value}"))
                })?;
            }
            self.remarks
                .iter()
                .try_for_each(|(key, text)| report.console.line(format_args!("  {key}: {text}")))?;
        }
        report.console.flush()
    }
}
