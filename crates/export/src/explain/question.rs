//! How the user put each query: its place, its text, and the names of its assertions and variables.

use syllog_audit::Subject;
use syllog_logic::{Op, Symbol};
use syllog_syntax::print::visible;
use syllog_syntax::smtlib::{Command, Origin, Script};
use syllog_syntax::{Language, Question};

use super::LIMIT;
use crate::Confirmed;

#[derive(Default)]
pub struct Wording {
    pub heading: String,
    pub source: Option<String>,
    /// The variables that a model shows first, under headings.
    pub shown: Vec<(String, Vec<Symbol>)>,
    origins: Vec<Origin>,
}

impl Wording {
    /// What an assertion is called. Its number is that in `syllog-check --statement`.
    pub fn label(&self, place: usize) -> String {
        let origin = match self.origins.get(place) {
            Some(Origin::Assertion(names)) if !names.is_empty() => names.join(", "),
            Some(Origin::Assumption(_)) => "assumed for this check".into(),
            Some(Origin::Side(_)) => "added by the reader".into(),
            _ => return format!("assertion {place}"),
        };
        format!("assertion {place} ({})", visible(&origin))
    }
}

/// One for each query.
pub fn wordings(confirmed: &Confirmed) -> Vec<Wording> {
    match &confirmed.subject {
        Subject::Queries(problem) => {
            let is_script = confirmed.language == Language::Smtlib;
            let mut origins = origins(if is_script { &confirmed.source.text } else { "" });
            let word = |(question, number): (&Question, usize)| {
                let (line, _) = confirmed.source.position(question.span.start);
                Wording {
                    heading: format!("Query {number}, line {line}"),
                    source: confirmed.source.text.get(question.span.clone()).map(excerpt),
                    shown: vec![("Model".into(), question.shown.clone())],
                    origins: origins.next().unwrap_or_default(),
                }
            };
            problem.questions.iter().zip(1..).map(word).collect()
        }
        Subject::Obligation(machine, place) => {
            let obligation = &machine.obligations[*place];
            let symbol = |&(_, variable): &(String, _)| match machine.terms.op(variable) {
                Op::Apply(symbol) => Some(symbol),
                _ => None,
            };
            let word = |number| Wording {
                heading: match obligation.queries.len() {
                    1 => format!("Obligation {}", obligation.name),
                    count => format!("Obligation {}, query {number} of {count}", obligation.name),
                },
                shown: Vec::from_iter(obligation.shown.iter().map(|(heading, variables)| {
                    (format!("Model: {heading}"), variables.iter().filter_map(symbol).collect())
                })),
                ..Wording::default()
            };
            (1..=obligation.queries.len()).map(word).collect()
        }
        Subject::StableModels(_) => {
            vec![Wording { heading: "Stable models".into(), ..Wording::default() }]
        }
    }
}

/// For each query of a script, where its assertions come from.
fn origins(text: &str) -> impl Iterator<Item = Vec<Origin>> {
    let (mut script, mut position) = (Script::new(), 0);
    std::iter::from_fn(move || {
        while !matches!(script.command(text, &mut position).ok()??, Command::Check { .. }) {}
        script.origins().map(Vec::from)
    })
}

fn excerpt(text: &str) -> String {
    let mut rest = text.chars();
    let start: String = rest.by_ref().take(LIMIT).collect();
    let lines: Vec<_> = start.lines().map(|line| visible(&line.replace('\t', "    "))).collect();
    lines.join("\n") + if rest.next().is_some() { "…" } else { "" }
}
