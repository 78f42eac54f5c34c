//! An alternative as a query of its own, and the way back from a model of that.

use hashbrown::HashMap;
use syllog_logic::{Evaluator, Interpretation, Model, Op, Query, Term, Terms};

use super::Alternative;
use super::rewrite::substitute;
use crate::Fault;

/// See [`Trace::subquery`](super::Trace::subquery).
pub(super) fn subquery(terms: &Terms, of: &Alternative) -> (Terms, Query) {
    let mut terms = terms.clone();
    let (any, mut variables, mut done) = (terms.any_sort(), HashMap::new(), HashMap::new());
    let mut replace = |terms: &mut Terms, term: Term| match terms.op(term) {
        Op::Witness(number) => Some(
            *variables.entry(number).or_insert_with(|| terms.variable(&number.to_string(), any)),
        ),
        _ => (terms.witnesses(term) == 0).then_some(term),
    };
    let mut all = |roots: &[Term]| {
        roots
            .iter()
            .map(|&term| substitute(&mut terms, term, &mut replace, &mut done))
            .collect::<Vec<_>>()
    };
    let (mut query, asked) = (Query::new(all(&of.constraints)), all(&of.values));
    // So that a model has a value for every variable in them.
    query.assertions.extend(asked.iter().map(|&value| terms.is(value, any)));
    query.asked = asked;
    (terms, query)
}

/// A model of the whole query, which has these variables and subterms, from one of a [`subquery`]
/// that asks for all the variables.
pub(super) fn whole_model(
    mut model: Model,
    (terms, query): &(Terms, Query),
    variables: &[Term],
    subterms: &[Term],
) -> Result<Model, Fault> {
    terms.meter().scan(subterms.len());
    let mut evaluator = Evaluator::new(terms, &mut model);
    let values = query.asked.iter().map(|&term| evaluator.value(term));
    let values = values.collect::<Result<Vec<_>, _>>()?;
    let (mut found, empty) = (std::mem::take(&mut model.symbols), model.values.set([]));
    for (&variable, value) in variables.iter().zip(values) {
        if let Op::Apply(symbol) = terms.op(variable) {
            model.symbols.insert(symbol, Interpretation::constant(value));
        }
    }
    // What the alternative no longer holds may mean anything.
    for &term in subterms {
        match terms.op(term) {
            Op::Apply(symbol) => {
                let meaning = found.remove(&symbol).unwrap_or(Interpretation::constant(empty));
                model.symbols.entry(symbol).or_insert(meaning);
            }
            Op::OpaqueSort(name) => {
                model.sorts.entry(terms.text(name).clone()).or_insert(empty);
            }
            _ => {}
        }
    }
    Ok(model)
}
