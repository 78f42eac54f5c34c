//! A misspelled declaration is a fact like any other, and its obligations would be lost unseen.

use std::collections::BTreeSet;

use syllog_setlog::clauses::Clause;
use syllog_setlog::parser::{Shape, Tree};
use syllog_setlog::program::{Loaded, MACHINE};
use syllog_text::scanner::{Result, cite};

use super::declarations::{Declarations, Declared};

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

/// The names that the declared predicates, the proofs of theorems and the queries lead to.
fn reached<'a>(program: &'a Loaded, declarations: &Declarations) -> BTreeSet<&'a str> {
    let is_root = |name: &str| {
        let is_proof = |it: &Declared| name.strip_prefix("proof_") == Some(&it.key.0);
        declarations.all().any(|it| it.key.0 == name)
            || declarations.of("theorem").iter().any(is_proof)
    };
    let names = |goal: &'a Tree| goal.subtrees().filter_map(Tree::compound).map(|(name, _)| name);
    let mut open =
        Vec::from_iter(program.groups.keys().map(|key| &*key.0).filter(|it| is_root(it)));
    open.extend(program.queries.iter().flat_map(|(goal, _)| names(goal)));
    let mut found = BTreeSet::new();
    while let Some(name) = open.pop() {
        if found.insert(name) {
            open.extend(clauses(program, name).flat_map(Clause::goals).flat_map(names));
        }
    }
    found
}

/// Those of any arity.
fn clauses<'a, 'p, 't>(
    program: &'a Loaded<'p, 't>,
    name: &str,
) -> impl Iterator<Item = &'a Clause<'p, 't>> + use<'a, 'p, 't> {
    program.groups.range((name.to_owned(), 0)..=(name.to_owned(), usize::MAX)).flat_map(|it| it.1)
}

/// Refuses the proof of what is no theorem. Refuses a fact that nothing calls, if it has nearly the word of a declaration and the form of
/// one, or if it alone names some predicate.
pub fn refuse(program: &Loaded, declarations: &Declarations) -> Result<()> {
    let called = called(program);
    let used = reached(program, declarations);
    let defined: BTreeSet<_> = program.groups.keys().map(|key| key.0.as_str()).collect();
    let has_rule = |name: &str| {
        let is_open = |tree: &Tree| matches!(tree.shape, Shape::Variable(_));
        clauses(program, name)
            .map(Clause::parts)
            .any(|(head, body)| body.is_some() || head.subtrees().any(is_open))
    };
    for ((word, arity), clauses) in &program.groups {
        let is_declared = declarations.all().any(|declared| declared.key.0 == *word);
        if is_declared || called.contains(&(word, *arity)) {
            continue;
        }
        if let Some(name) = word.strip_prefix("proof_").filter(|name| defined.contains(name))
            && !used.contains(word.as_str())
        {
            return clauses[0].refuse(
                format!("{} is no theorem, so nothing would check this proof", cite(name)),
                format!("declare `theorem({name}).`"),
            );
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
