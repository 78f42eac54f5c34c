//! Which intervals are listed member by member, and the terms for their neighbours.

use syllog_logic::{Integer, Term, Terms};

use crate::features::Features;
use crate::form::Form;
use crate::shape::pair;

/// The most members of an interval that is listed, in a query with sizes and in one without.
const SHORT_IF_COUNTED: u32 = 16;
const SHORT: u32 = 1 << 17;

/// The ends of an interval that is listed.
pub fn short_interval(
    terms: &Terms,
    features: Features,
    interval: Term,
) -> Option<(Integer, Integer)> {
    let (a, b) = pair(terms, interval);
    let constant = |end| {
        Some(Form::of(terms, end)).filter(|form| form.summands.is_empty()).map(|form| form.constant)
    };
    let (low, high) = (constant(a)?, constant(b)?);
    let most = match (features.counts, features.has_binders) {
        (_, true) => SHORT,
        (true, _) => SHORT_IF_COUNTED,
        _ => SHORT_IF_COUNTED * SHORT_IF_COUNTED,
    };
    (&high - &low < most.into()).then_some((low, high))
}

pub fn shifted(terms: &mut Terms, term: Term, by: impl Into<Integer>) -> Term {
    match terms.as_integer(term) {
        Some(value) => terms.integer(value + by.into()),
        None => {
            let by = terms.integer(by);
            terms.sum(&[term, by])
        }
    }
}
