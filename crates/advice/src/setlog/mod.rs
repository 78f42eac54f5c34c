//! Advice on {log} programs and specifications.

mod machine;
mod prefixes;
mod variables;

pub use machine::{Advice, Blame, advise, machine_warnings};
use syllog_setlog::program::Loaded;
use syllog_text::{Diagnostic, MAX_WARNINGS};

/// What is likely a slip in the clauses and the queries of a program.
pub fn warnings(program: &Loaded) -> Vec<Diagnostic> {
    let mut clauses: Vec<_> = program.groups.values().flatten().collect();
    let file = |own| program.files.iter().position(|(it, _)| it.map(std::ptr::from_ref) == own);
    clauses.sort_by_cached_key(|it| (file(it.file.map(std::ptr::from_ref)), it.tree.span.start));
    // The names in the head of a machine's clause say what its arguments are, used or not.
    let in_head = program.machine.is_empty();
    let in_clauses = clauses.into_iter().flat_map(|clause| {
        let shared = variables::shared(clause.tree, false);
        let mut lone = variables::lone(clause, in_head);
        lone.retain(|it| shared.iter().all(|other| other.span != it.span));
        lone.into_iter().chain(shared).map(|warning| clause.locate(warning))
    });
    let in_queries = program.queries.iter().flat_map(|(goal, _)| variables::shared(goal, true));
    in_clauses.chain(in_queries).take(MAX_WARNINGS).collect()
}

/// The [`warnings`] of a program that is read for its stable models, with those of its grounding.
pub fn rule_warnings(program: &Loaded, grounding: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let unasked = program.queries.iter().map(|(_, span)| {
        let hint = "write `:- neg(Goal).` to demand it";
        Diagnostic::new(span.clone(), "stable models do not answer a query", hint)
    });
    warnings(program).into_iter().chain(grounding).chain(unasked).take(MAX_WARNINGS).collect()
}
