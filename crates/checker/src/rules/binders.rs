//! The rules for quantifiers and comprehensions.
//!
//! The terms of a step are closed, so an instance captures no bound variable.

use syllog_logic::{Op, Term, Terms};

use super::{Outcome, Violation, linear};

/// The arguments of a binder that must have this head, for as many values as it has variables.
fn open(
    terms: &mut Terms,
    binder: Term,
    head: fn(u32) -> Op,
    values: &[Term],
) -> Result<Vec<Term>, Violation> {
    let all_values =
        values.iter().all(|&value| terms.kind(value) == Some(syllog_logic::Kind::Value));
    if !all_values || u32::try_from(values.len()).map(head) != Ok(terms.op(binder)) {
        return Err(Violation::Form);
    }
    Ok(terms.instantiate(binder, values))
}

pub(super) fn exists_intro(terms: &mut Terms, args: &[Term]) -> Outcome {
    let &[ref values @ .., formula] = args else { return Err(Violation::Form) };
    linear(open(terms, formula, Op::Exists, values)?, [formula])
}

pub(super) fn exists_witness(terms: &mut Terms, args: &[Term]) -> Outcome {
    let &[ref witnesses @ .., formula] = args else { return Err(Violation::Form) };
    linear([formula], open(terms, formula, Op::Exists, witnesses)?)
}

pub(super) fn comprehension_intro(terms: &mut Terms, args: &[Term]) -> Outcome {
    let &[ref values @ .., set] = args else { return Err(Violation::Form) };
    let parts = open(terms, set, Op::Comprehension, values)?;
    let (&element, conditions) = parts.split_first().ok_or(Violation::Form)?;
    linear(conditions, [terms.member(element, set)])
}

pub(super) fn comprehension_witness(terms: &mut Terms, args: &[Term]) -> Outcome {
    let &[ref witnesses @ .., y, set] = args else { return Err(Violation::Form) };
    let mut parts = open(terms, set, Op::Comprehension, witnesses)?;
    let element = parts.first_mut().ok_or(Violation::Form)?;
    *element = terms.equal(y, *element);
    linear([terms.member(y, set)], parts)
}
