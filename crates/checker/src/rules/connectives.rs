//! The rules for conjunctions and disjunctions of any length.

use syllog_logic::{Op, Term, Terms};

use super::{Outcome, branching, exactly, linear, part, parts};

pub(super) fn and_elim(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [conjunction, index] = exactly(args)?;
    linear([conjunction], [part(terms, conjunction, Op::And, index)?])
}

pub(super) fn not_or_elim(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [disjunction, index] = exactly(args)?;
    let disjunct = part(terms, disjunction, Op::Or, index)?;
    linear([terms.not(disjunction)], [terms.not(disjunct)])
}

pub(super) fn or_branch(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [disjunction] = exactly(args)?;
    branching([disjunction], parts(terms, disjunction, Op::Or)?)
}

pub(super) fn not_and_branch(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [conjunction] = exactly(args)?;
    let cases = parts(terms, conjunction, Op::And)?.into_iter().map(|p| terms.not(p)).collect();
    branching([terms.not(conjunction)], cases)
}
