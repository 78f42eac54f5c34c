//! The rules for sort tests.

use syllog_logic::{Op, Shape, Term, Terms, shape};

use super::{Outcome, Violation, branching, closing, exactly, linear, parts};

/// *Different shapes*: both have a shape, and not the same.
pub(super) fn different_shapes(terms: &Terms, a: Term, b: Term) -> Result<(), Violation> {
    match (shape(terms, a), shape(terms, b)) {
        (Some(a), Some(b)) if a != b => Ok(()),
        _ => Err(Violation::DifferentShapes),
    }
}

pub(super) fn declared(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [t] = exactly(args)?;
    let Op::Apply(symbol) = terms.op(t) else { return Err(Violation::Form) };
    linear([], [terms.is(t, terms.declaration(symbol).sort)])
}

pub(super) fn shape_intro(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [t] = exactly(args)?;
    match shape(terms, t) {
        Some(Shape::Set) => linear([], [terms.is_set(t)]),
        Some(Shape::Integer) => linear([], [terms.is_integer(t)]),
        _ => Err(Violation::Form),
    }
}

pub(super) fn shape_clash(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [t, sort] = exactly(args)?;
    different_shapes(terms, t, sort)?;
    closing([terms.is(t, sort)])
}

pub(super) fn sort_clash(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [x, one, other] = exactly(args)?;
    different_shapes(terms, one, other)?;
    closing([terms.is(x, one), terms.is(x, other)])
}

/// The test `c(t…) : c(σ…)`, and the tests `tᵢ : σᵢ` that it comes to.
fn constructor_tests(terms: &mut Terms, args: &[Term]) -> Result<(Term, Vec<Term>), Violation> {
    let [t, sort] = exactly(args)?;
    let Op::Construct(name) = terms.op(t) else { return Err(Violation::Form) };
    if shape(terms, t) != shape(terms, sort) {
        return Err(Violation::SameHead);
    }
    let pairs =
        parts(terms, sort, Op::ConstructSort(name))?.into_iter().zip(terms.args(t).to_vec());
    let tests = pairs.map(|(sort, arg)| terms.is(arg, sort)).collect();
    Ok((terms.is(t, sort), tests))
}

pub(super) fn construct_sort_intro(terms: &mut Terms, args: &[Term]) -> Outcome {
    let (whole, tests) = constructor_tests(terms, args)?;
    linear(tests, [whole])
}

pub(super) fn construct_sort_elim(terms: &mut Terms, args: &[Term]) -> Outcome {
    let (whole, tests) = constructor_tests(terms, args)?;
    linear([whole], tests)
}

pub(super) fn construct_sort_witness(terms: &mut Terms, args: &[Term]) -> Outcome {
    let &[ref witnesses @ .., x, sort] = args else { return Err(Violation::Form) };
    match terms.op(sort) {
        Op::ConstructSort(name) if terms.args(sort).len() == witnesses.len() => {
            let built = terms.make(Op::Construct(name), witnesses);
            linear([terms.is(x, sort)], [terms.equal(x, built)])
        }
        _ => Err(Violation::Form),
    }
}

/// The test `x : either(σ…)`, and the tests `x : σᵢ`.
fn either_tests(terms: &mut Terms, args: &[Term]) -> Result<(Term, Vec<Term>), Violation> {
    let [x, sort] = exactly(args)?;
    let tests =
        parts(terms, sort, Op::EitherSort)?.into_iter().map(|case| terms.is(x, case)).collect();
    Ok((terms.is(x, sort), tests))
}

pub(super) fn either_branch(terms: &mut Terms, args: &[Term]) -> Outcome {
    let (whole, tests) = either_tests(terms, args)?;
    branching([whole], tests)
}

pub(super) fn not_either_elim(terms: &mut Terms, args: &[Term]) -> Outcome {
    let (whole, tests) = either_tests(terms, args)?;
    let failures: Vec<_> = tests.into_iter().map(|test| terms.not(test)).collect();
    linear([terms.not(whole)], failures)
}
