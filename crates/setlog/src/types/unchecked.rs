//! Types for goals that declare none, but call typed predicates or use `dec`: queries, and the
//! clauses between them and those predicates.

use std::collections::HashSet;

use syllog_text::Diagnostic;
use syllog_text::scanner::Result;

use super::inference::{Inference, built_in};
use super::{Type, Types, Typing, Unifier};
use crate::clauses::Key;
use crate::parser::Tree;
use crate::program::Loaded;
use crate::strata::groups;

/// A `dec` that is denied by itself is a test, and declares nothing.
pub(super) fn speaks_of_types(types: &Types, goal: &Tree) -> bool {
    let is_dec = |tree: &Tree| matches!(tree.compound(), Some(("dec", [_, _])));
    let is_test = |tree: &Tree| matches!(tree.compound(), Some(("neg", [inner])) if is_dec(inner));
    let count = |is: &dyn Fn(&Tree) -> bool| goal.subtrees().filter(|tree| is(tree)).count();
    let is_typed = |(name, args): (&str, &[Tree])| {
        let key = (name.to_owned(), args.len());
        types.signatures.contains_key(&key) || types.inferred.contains_key(&key)
    };
    count(&is_dec) > count(&is_test) || goal.subtrees().filter_map(Tree::compound).any(is_typed)
}

/// The types in a query, if it has any.
pub fn check_query(program: &Loaded, goal: &Tree) -> Result<Option<Typing>> {
    if !program.is_typed || !speaks_of_types(&program.types, goal) {
        return Ok(None);
    }
    let (built_in, defined) = (built_in()?, program.groups.keys().cloned().collect());
    let found = Inference::new(&program.types, &built_in, &defined).lenient(&[], &[], Some(goal));
    found.map(|(typing, _)| Some(typing)).map_err(|fault| Diagnostic {
        hint: fault.hint + "; after `:- notype_check.` a query has no types",
        ..fault
    })
}

/// Gives types to the unchecked predicates through which the queries reach typed ones. One that can
/// have none stays unchecked.
pub fn infer_callers(program: &mut Loaded) -> Result<()> {
    if !program.is_partly_typed() {
        return Ok(());
    }
    let goals: Vec<_> = program.queries.iter().map(|(goal, _)| goal).collect();
    let keys: Vec<Key> = groups(program, Some(&goals)).into_iter().flatten().cloned().collect();
    let (built_in, defined): (_, HashSet<_>) =
        (built_in()?, program.groups.keys().cloned().collect());
    let Loaded { types, groups, .. } = program;
    for key in keys {
        let Some(clauses) = groups.get_mut(&key) else { continue };
        let mut bodies = clauses.iter().filter_map(|clause| clause.parts().1);
        if types.signatures.contains_key(&key) || !bodies.any(|body| speaks_of_types(types, body)) {
            continue;
        }
        let infer = |known: &[Type]| {
            let found = clauses.iter().map(|clause| {
                let (head, body) = clause.parts();
                Inference::new(types, &built_in, &defined).lenient(&head.parts, known, body)
            });
            let (typings, signatures): (Vec<_>, Vec<_>) = found.collect::<Result<_>>().ok()?;
            Some((typings, common(&signatures)?))
        };
        // Each clause must also fit the types that the others give the head.
        if let Some((typings, signature)) = infer(&[]).and_then(|(_, known)| infer(&known)) {
            clauses.iter_mut().zip(typings).for_each(|(clause, typing)| clause.typing = typing);
            types.inferred.insert(key, signature);
        }
    }
    Ok(())
}

/// The signature that fits those of all clauses.
fn common(signatures: &[Vec<Type>]) -> Option<Vec<Type>> {
    let mut unifier = Unifier::default();
    let shared: Vec<_> = signatures[0].iter().map(|_| unifier.unknown()).collect();
    let agree = signatures.iter().flat_map(|own| own.iter().zip(&shared)).all(|(own, shared)| {
        let own = unifier.instantiate(own, &mut Vec::new());
        unifier.unify(&own, shared)
    });
    agree.then(|| shared.iter().map(|of| unifier.resolve(of)).collect())
}
