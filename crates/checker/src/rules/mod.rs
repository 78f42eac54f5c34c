//! The rules of the calculus. [`TABLE`] lists them, and [`instance`] builds a step from one.
//!
//! A rule reads `premises ⟹ branch | branch …`: if the premises hold, so do all the formulas of
//! some branch. A rule with witnesses says so for some values of them.

mod binders;
mod connectives;
mod figure;
mod numbers;
mod sorts;
mod structure;
mod table;

use std::sync::OnceLock;

use figure::Figure;
use syllog_cert::Rule;
use syllog_logic::{Op, Term, Terms};
pub use table::TABLE;

/// One rule.
#[derive(Debug)]
pub struct Entry {
    /// Its name in certificates.
    pub rule: Rule,
    /// The terms that a step gives, in order. Those whose name starts with `w` are witnesses: they
    /// come first, and each must be fresh.
    pub parameters: &'static str,
    /// The rule as a figure.
    pub figure: &'static str,
    /// What else must hold of the terms; empty if nothing.
    pub side_condition: &'static str,
    /// Builds the instance of a rule whose figure has dots or a side condition. Without it, the
    /// instance is the figure itself with the terms in the place of the parameters.
    build: Option<Build>,
}

type Build = fn(&mut Terms, &[Term]) -> Outcome;
type Outcome = Result<Instance, Violation>;

/// A rule for given terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The formulas before `⟹`.
    pub premises: Vec<Term>,
    /// The branches after it. A closing rule has none.
    pub branches: Vec<Vec<Term>>,
}

/// Why terms make no instance of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The terms are too many, too few, or not of the form in the figure.
    #[error("the terms do not have the form that the rule needs")]
    Form,
    /// A number does not name an argument, or names the same one twice.
    #[error("there is no such argument")]
    Index,
    /// The side condition *fresh witness*.
    #[error("a witness is not fresh")]
    FreshWitness,
    /// The side condition *different shapes*.
    #[error("the shapes do not differ")]
    DifferentShapes,
    /// The side condition *same head*.
    #[error("the heads differ")]
    SameHead,
    /// The side condition *no negative factor*.
    #[error("an inequality has a negative factor")]
    NegativeFactor,
    /// The side condition *absurd sum*.
    #[error("the sum is no contradiction")]
    AbsurdSum,
    /// The side condition *nested*.
    #[error("neither term is inside the other")]
    Nested,
    /// The instance would be larger than [`MAX_INSTANCE`].
    #[error("the instance is too large")]
    TooLarge,
}

/// The most parts of an instance that grows faster than the terms that it is for.
pub const MAX_INSTANCE: usize = 1 << 22;

/// The instance of a rule for closed terms, where no earlier step holds a witness from `fresh` on.
///
/// # Errors
/// If the terms make none. The caller must still refuse an instance with an ill-formed formula.
pub fn instance(
    terms: &mut Terms,
    rule: Rule,
    args: &[Term],
    fresh: u32,
) -> Result<Instance, Violation> {
    static FIGURES: [OnceLock<Option<Figure>>; TABLE.len()] =
        [const { OnceLock::new() }; TABLE.len()];
    let entry =
        TABLE.get(rule as usize).filter(|entry| entry.rule == rule).ok_or(Violation::Form)?;
    if entry.parameters.starts_with('w') {
        // A list of witnesses, `w₁ … wₙ t`, stands before as many terms as follow it here.
        let others =
            entry.parameters.split(' ').filter(|name| !name.starts_with(['w', '…'])).count();
        let count = if entry.parameters.starts_with("w₁") {
            args.len().saturating_sub(others)
        } else {
            1
        };
        let (witnesses, others) = args.split_at_checked(count).ok_or(Violation::Form)?;
        fresh_witnesses(terms, witnesses, others, fresh)?;
    }
    match entry.build {
        Some(build) => build(terms, args),
        None => {
            let figure = FIGURES[rule as usize]
                .get_or_init(|| Figure::parse(entry.parameters, entry.figure));
            figure.as_ref().ok_or(Violation::Form)?.instance(terms, args)
        }
    }
}

/// *Fresh witness*: each is numbered above every witness in the earlier steps, in the other terms
/// of this step, and before it in the list. No statement holds a witness.
fn fresh_witnesses(
    terms: &Terms,
    witnesses: &[Term],
    others: &[Term],
    fresh: u32,
) -> Result<(), Violation> {
    let mut fresh = others.iter().map(|&other| terms.witnesses(other)).fold(fresh, u32::max);
    for &witness in witnesses {
        match terms.op(witness) {
            Op::Witness(number) if number >= fresh => fresh = terms.witnesses(witness),
            _ => return Err(Violation::FreshWitness),
        }
    }
    Ok(())
}

/// `premises ⟹ conclusions`.
fn linear(premises: impl Into<Vec<Term>>, conclusions: impl Into<Vec<Term>>) -> Outcome {
    Ok(Instance { premises: premises.into(), branches: vec![conclusions.into()] })
}

/// `premises ⟹ case | case | …`.
fn branching(premises: impl Into<Vec<Term>>, cases: Vec<Term>) -> Outcome {
    Ok(Instance {
        premises: premises.into(),
        branches: cases.into_iter().map(|case| vec![case]).collect(),
    })
}

/// `premises ⟹ ⊥`.
fn closing(premises: impl Into<Vec<Term>>) -> Outcome {
    branching(premises, Vec::new())
}

/// The terms of a rule that takes exactly `N`.
fn exactly<const N: usize>(args: &[Term]) -> Result<[Term; N], Violation> {
    args.try_into().map_err(|_| Violation::Form)
}

/// The arguments of a term that must have this head.
fn parts(terms: &Terms, term: Term, op: Op) -> Result<Vec<Term>, Violation> {
    if terms.op(term) == op { Ok(terms.args(term).to_vec()) } else { Err(Violation::Form) }
}

/// The argument that an integer literal names, counting from 0, of a term that must have this head.
fn part(terms: &Terms, term: Term, op: Op, index: Term) -> Result<Term, Violation> {
    if terms.op(term) != op {
        return Err(Violation::Form);
    }
    let index = terms.as_integer(index).and_then(|index| usize::try_from(index).ok());
    index.and_then(|index| terms.args(term).get(index).copied()).ok_or(Violation::Index)
}

/// Refuses an instance with `rows * columns` parts if that is too many.
fn limit(rows: usize, columns: usize) -> Result<(), Violation> {
    if rows.saturating_mul(columns) <= MAX_INSTANCE { Ok(()) } else { Err(Violation::TooLarge) }
}
