//! A query in the core logic, in full: what a verdict is about.

use std::fmt::Write;

use hashbrown::HashSet;
use syllog_logic::{Op, Query, Term, Terms};

use super::Vocabulary;
use syllog_text::Language;

/// The symbols, assertions and definitions of a query, an indented line each. Nothing is cut short.
pub fn query(terms: &Terms, query: &Query) -> String {
    write(terms, query, None)
}

/// The same for the query of a ground program, with a line for its set of facts.
pub fn ground_program(terms: &Terms, query: &Query, facts: Term) -> String {
    write(terms, query, Some(facts))
}

fn write(terms: &Terms, query: &Query, facts: Option<Term>) -> String {
    const WHOLE: usize = usize::MAX;
    let (mut words, mut seen) = (Vocabulary::new(terms, query, Language::Mlss), HashSet::new());
    let heads = query.subterms(terms).into_iter().chain(query.asked.iter().copied());
    let heads: Vec<_> = heads.map(|term| terms.op(term)).filter(|&op| seen.insert(op)).collect();
    let held = heads.iter().filter_map(|&op| match op {
        Op::Apply(symbol) => Some(terms.declaration(symbol).sort),
        Op::Call(predicate) => terms.definition(predicate).binder,
        _ => None,
    });
    words.shorten(terms, held.chain(query.assertions.iter().copied()).chain(facts));

    let mut text = String::new();
    let mut line = |content: String| writeln!(text, "  {content}").expect("a string grows");
    for &op in &heads {
        if let Op::Apply(symbol) = op {
            let declared = terms.declaration(symbol);
            let places = vec!["_"; declared.arity].join(", ");
            let places = if places.is_empty() { places } else { format!("({places})") };
            let sort = words.term(terms, declared.sort, WHOLE);
            line(format!("symbol {}{places} : {sort}", words.name(terms, op)));
        }
    }
    for (place, &assertion) in query.assertions.iter().enumerate() {
        line(format!("assertion {place}: {}", words.spelled_out(terms, assertion, WHOLE)));
    }
    for &op in &heads {
        if let Some((call, body)) = words.definition(terms, op, WHOLE) {
            line(format!("predicate {call} := {body}"));
        }
    }
    // The short names in the facts must be known before the list of them is written.
    let facts = facts.map(|facts| words.spelled_out(terms, facts, WHOLE));
    for (name, meaning) in words.short_names(terms, WHOLE) {
        line(format!("where {name} := {meaning}"));
    }
    if !query.asked.is_empty() {
        let asked: Vec<_> = query.asked.iter().map(|&it| words.term(terms, it, WHOLE)).collect();
        line(format!("asked {}", asked.join(", ")));
    }
    if let Some(facts) = facts {
        line(format!("facts {facts}"));
    }
    text
}
