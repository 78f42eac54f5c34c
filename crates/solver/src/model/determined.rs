//! Finds the model of a query whose equations give every variable its value, with no search.
//!
//! The search would place each member of a long listed set in each of the other sets.

use syllog_logic::{Evaluator, Interpretation, Model, Op, Query, Symbol, Term, Terms};

use crate::shape::pair;

/// A query with no longer list is left to the search.
const LONG_LIST: usize = 200;

/// The most evaluations of a side of an equation, and the fuel of each.
const ATTEMPTS: usize = 200;
const FUEL: usize = 5_000_000;

/// The equations between a variable and a term that the query asserts.
fn definitions(terms: &Terms, query: &Query) -> Vec<(Symbol, Term)> {
    let (mut found, mut open) = (Vec::new(), query.assertions.clone());
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(formula) = open.pop() {
        match terms.op(formula) {
            _ if !seen.insert(formula) => {}
            Op::And => open.extend(terms.args(formula)),
            Op::Equal => {
                let (a, b) = pair(terms, formula);
                for (side, other) in [(a, b), (b, a)] {
                    if let (Op::Apply(symbol), []) = (terms.op(side), terms.args(side)) {
                        found.push((symbol, other));
                    }
                }
            }
            _ => {}
        }
    }
    found.reverse();
    found
}

/// The model, if the query has a long list, its equations leave one candidate, and that is a model.
pub fn determined(terms: &Terms, query: &Query, subterms: &[Term]) -> Option<Model> {
    let is_long =
        |&term: &Term| terms.op(term) == Op::Enumerate && terms.args(term).len() > LONG_LIST;
    if !subterms.iter().any(is_long) {
        return None;
    }
    let (mut model, mut waiting) = (Model::default(), definitions(terms, query));
    let mut attempts = 0..ATTEMPTS;
    while !waiting.is_empty() {
        let (symbol, value) =
            waiting.iter().zip(&mut attempts).find_map(|(&(symbol, term), _)| {
                let mut evaluator = Evaluator::new(terms, &mut model).with_fuel(FUEL);
                let value = evaluator.value(term).ok()?;
                evaluator
                    .is_of_sort(value, terms.declaration(symbol).sort)
                    .ok()?
                    .then_some((symbol, value))
            })?;
        model.symbols.insert(symbol, Interpretation::constant(value));
        waiting.retain(|&(other, _)| other != symbol);
    }
    let has_meaning = |&term: &Term| match terms.op(term) {
        Op::Apply(symbol) => model.symbols.contains_key(&symbol),
        op => !matches!(op, Op::OpaqueSort(_)),
    };
    if !subterms.iter().all(has_meaning) {
        return None;
    }
    let mut evaluator = Evaluator::new(terms, &mut model).with_fuel(FUEL);
    let holds = query.assertions.iter().all(|&formula| evaluator.holds(formula) == Ok(true));
    holds.then_some(model)
}
