//! The [former](Query::former) assertions of a query: it had no types in the first release. The
//! checker assumes nothing of them, so a fault here can only cost a proof.

use hashbrown::HashMap;
use syllog_logic::{Op, Query, Term, Terms};
use syllog_text::scanner::deduplicate;

use crate::predicates::{Predicates, Purpose, free_variables, name_existentials};
use crate::program::Loaded;
use crate::reading::{Lister, Reading};
use crate::translator::Translator;

/// The queries of a program without their types. It gives none if nothing has a type.
pub fn translate(terms: &mut Terms, program: &Loaded, list: Lister) -> Vec<Query> {
    let goals: Vec<_> = program.queries.iter().map(|(goal, _)| goal).collect();
    let has_dec = goals
        .iter()
        .flat_map(|it| it.subtrees())
        .any(|it| matches!(it.compound(), Some(("dec", _))));
    if !program.is_typed || program.types.signatures.is_empty() && !has_dec {
        return Vec::new();
    }
    let reading = Reading { list: Some(list), is_marked: false };
    let Ok(predicates) = Predicates::define(terms, program, Purpose::Queries, &goals, reading)
    else {
        return Vec::new();
    };
    let query = |goal| {
        let mut query = Translator::new(terms, &predicates).query(goal).ok()?.0;
        if !program.groups.is_empty() {
            name_existentials(terms, &mut query);
        }
        deduplicate(&mut query.assertions);
        Some(query)
    };
    goals.into_iter().map_while(query).collect()
}

/// Gives the query those assertions, over its own variables: they pair up by name, oldest first.
pub fn attach(terms: &mut Terms, query: &mut Query, former: Query) {
    let [old, new] = [&former, &*query].map(|it| {
        let name = |&variable: &Term| match terms.op(variable) {
            Op::Apply(symbol) => Some(terms.declaration(symbol).name.clone()),
            _ => None,
        };
        let mut variables = free_variables(terms, &it.assertions);
        variables.sort_by_cached_key(name);
        variables
    });
    let (pairs, mut done): (HashMap<_, _>, _) =
        (old.into_iter().zip(new).collect(), HashMap::new());
    let mut rename = |_: &mut Terms, term, _| pairs.get(&term).copied();
    let assertions =
        former.assertions.iter().map(|&it| terms.rewrite(it, 0, &mut rename, &mut done));
    query.former = Some(assertions.collect()).filter(|it| *it != query.assertions);
}
