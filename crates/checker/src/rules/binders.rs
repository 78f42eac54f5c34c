//! The rules for quantifiers and comprehensions.
//!
//! The terms of a step are closed, so an instance captures no bound variable.

use hashbrown::HashSet;
use syllog_logic::{Op, Term, Terms};

use super::{Instance, Outcome, Violation, exactly, linear, parts};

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

pub(super) fn unfold(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [call] = exactly(args)?;
    let body = terms.unfold(call).ok_or(Violation::Form)?;
    Ok(Instance {
        premises: Vec::new(),
        branches: vec![vec![call, body], vec![terms.not(call), terms.not(body)]],
    })
}

/// Each member of the comprehension lies strictly above some member of `s`, or each strictly below
/// one. So a member of `s` of least rank, or of greatest, is none of them.
pub(super) fn regularity(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [witness, x, built, index] = exactly(args)?;
    let Op::Comprehension(_) = terms.op(built) else { return Err(Violation::Form) };
    let index = terms.as_integer(index).and_then(|index| usize::try_from(index).ok());
    let &condition = index.and_then(|i| terms.conditions(built).get(i)).ok_or(Violation::Index)?;
    let [pattern, set] = exactly(&parts(terms, condition, Op::Member)?)?;
    let element = terms.args(built)[0];
    if !is_inside(terms, pattern, element) && !is_inside(terms, element, pattern) {
        return Err(Violation::Nested);
    }
    // If `set` is not closed, neither is the premise, and the step is refused.
    let is_built = terms.member(witness, built);
    linear([terms.member(x, set)], [terms.member(witness, set), terms.not(is_built)])
}

/// Whether `part` is an argument of the constructor term `whole`, or inside one that is.
fn is_inside(terms: &Terms, part: Term, whole: Term) -> bool {
    let (mut seen, mut open) = (HashSet::new(), vec![whole]);
    while let Some(term) = open.pop() {
        if let Op::Construct(_) = terms.op(term) {
            terms.meter().add(terms.args(term).len());
            open.extend(terms.args(term).iter().filter(|&&arg| seen.insert(arg)));
        }
    }
    seen.contains(&part)
}
