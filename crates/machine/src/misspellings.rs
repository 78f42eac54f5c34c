//! A misspelled declaration is a fact like any other, and its obligations would be lost unseen.

use std::collections::BTreeSet;

use syllog_setlog::clauses::Clause;
use syllog_setlog::parser::{Shape, Tree};
use syllog_setlog::program::{Loaded, MACHINE};
use syllog_text::scanner::{Result, cite};

use super::declarations::Declarations;

const TYPES: &[&str] = &["dec_p_type", "dec_pp_type", "def_type"];

/// The word of a declaration that this one is a slip for, or a short or long form of.
fn meant(word: &str) -> Option<&'static str> {
    let word = word.to_lowercase();
    let distance = |known: &&str| match word.len() {
        2..40 if word.starts_with(known) || known.starts_with(&word) => 1,
        5..40 => strsim::osa_distance(&word, known),
        _ => usize::MAX,
    };
    MACHINE.iter().chain(TYPES).copied().min_by_key(distance).filter(|it| distance(it) <= 2)
}

/// The names and arities of the terms in the goals of a program, which are all that it may call.
pub fn called<'a>(program: &'a Loaded) -> BTreeSet<(&'a str, usize)> {
    let goals = program.groups.values().flatten().flat_map(Clause::goals);
    let goals = goals.chain(program.queries.iter().map(|(goal, _)| goal));
    let calls = goals.flat_map(Tree::subtrees).filter_map(Tree::compound);
    calls.map(|(name, args)| (name, args.len())).collect()
}

/// Refuses a fact that nothing calls, if it has nearly the word of a declaration and the form of
/// one, or if it alone names some predicate.
pub fn refuse(program: &Loaded, declarations: &Declarations) -> Result<()> {
    let called = called(program);
    let mut used: BTreeSet<_> = called.iter().map(|&(name, _)| name).collect();
    used.extend(declarations.all().map(|declared| declared.key.0.as_str()));
    let defined: BTreeSet<_> = program.groups.keys().map(|key| key.0.as_str()).collect();
    let has_rule = |name: &str| {
        let mut groups = program.groups.range((name.to_owned(), 0)..=(name.to_owned(), usize::MAX));
        groups.any(|(_, clauses)| clauses.iter().any(|clause| clause.parts().1.is_some()))
    };
    for ((word, arity), clauses) in &program.groups {
        let is_declared = declarations.all().any(|declared| declared.key.0 == *word);
        if is_declared || called.contains(&(word, *arity)) {
            continue;
        }
        for clause in clauses.iter().filter(|clause| clause.parts().1.is_none()) {
            let items = || clause.tree.parts.iter().flat_map(Tree::one_or_list);
            let mut names = items().filter_map(Tree::compound).map(|(name, _)| name);
            let hint = match meant(word) {
                Some(meant)
                    if TYPES.contains(&meant)
                        || names.clone().any(|name| defined.contains(name))
                        || clause.tree.parts.iter().any(|it| matches!(it.shape, Shape::List { .. })) =>
                {
                    format!("did you mean `{meant}`?")
                }
                _ if names.any(|name| !used.contains(name) && has_rule(name)) => {
                    "the declarations are `axiom`, `invariant`, `initial`, `operation` and `theorem`".into()
                }
                _ => continue,
            };
            return clause
                .refuse(format!("{} is no declaration, and nothing calls it", cite(word)), hint);
        }
    }
    Ok(())
}
