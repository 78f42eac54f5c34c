//! The refusal of a call that no clause and no constraint answers.

use syllog_text::scanner::{Result, cite, refuse};

use super::constraints;
use super::parser::Tree;
use super::predicates::Predicates;

/// Built-ins of Prolog that act, or depend on the order of the search, and so have no logical meaning.
pub const EFFECTS: &[&str] = &[
    "!",
    "assert",
    "asserta",
    "assertz",
    "bagof",
    "call",
    "findall",
    "format",
    "halt",
    "nl",
    "nonvar",
    "once",
    "open",
    "print",
    "prolog_call",
    "read",
    "retract",
    "retractall",
    "setof",
    "shell",
    "var",
    "write",
    "writeln",
];

pub fn unknown<T>(name: &str, goal: &Tree<'_>, predicates: &Predicates) -> Result<T> {
    if EFFECTS.contains(&name) {
        let message = format!("the Prolog built-in {} is not supported", cite(name));
        return refuse(
            &goal.span,
            message,
            "it has side effects or depends on the order of the search, so no certificate could hold for it",
        );
    }
    let defined = || predicates.uses.keys();
    if let Some((_, arity)) = defined().find(|(other, _)| other == name) {
        let message = format!(
            "the predicate {} is not defined",
            cite(&format!("{name}/{}", goal.parts.len()))
        );
        return refuse(&goal.span, message, format!("did you mean `{name}/{arity}`?"));
    }
    let instead = match name {
        "\\=" | "\\==" => Some("neq"),
        "==" => Some("="),
        ";" => Some("or"),
        "->" => Some("implies"),
        "naf" | "cneg" | "\\+" | "not" => Some("neg"),
        "forall" => Some("foreach"),
        "union" => Some("un"),
        "member" | "ein" => Some("in"),
        "card" => Some("size"),
        _ => None,
    };
    let others = ["neg", "foreach", "exists", "let", "delay", "true", "false"].map(String::from);
    let nearest = || {
        let names = constraints::names()
            .chain(others)
            .chain(defined().map(|(name, _)| name.clone()))
            .filter(|_| name.len() < 40);
        let scored = names.map(|known| (strsim::jaro_winkler(name, &known), known));
        scored.filter(|(score, _)| *score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0))
    };
    let hint = match instead.map(String::from).or_else(|| Some(nearest()?.1)) {
        Some(known) => format!("did you mean `{known}`?"),
        None => "define it by a clause, or `consult` the file that does".into(),
    };
    let predicate = cite(&format!("{name}/{}", goal.parts.len()));
    refuse(&goal.span, format!("the predicate {predicate} is not defined"), hint)
}
