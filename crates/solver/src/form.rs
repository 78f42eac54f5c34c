//! Terms as linear combinations, opened exactly as the rule `linear` opens them.

use std::collections::BTreeMap;

use dashu_int::ops::{DivEuclid, Gcd};
use syllog_logic::{Integer, Op, Term, Terms};

/// `c₁ * t₁ + … + cₙ * tₙ + constant`. The terms are leaves, ascending, and no factor is 0.
#[derive(Clone, Debug, Default)]
pub struct Form {
    pub summands: Vec<(Term, Integer)>,
    pub constant: Integer,
}

/// The literal factor of a product and its other factor, if it has one.
fn scaled(terms: &Terms, product: Term) -> Option<(&Integer, Term)> {
    let &[a, b] = terms.args(product) else { return None };
    terms.as_integer(a).map(|k| (k, b)).or(terms.as_integer(b).map(|k| (k, a)))
}

/// Whether linear arithmetic sees the term as one unknown.
pub fn is_leaf(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Integer(_) | Op::Sum => false,
        Op::Product => scaled(terms, term).is_none(),
        _ => true,
    }
}

impl Form {
    pub fn of(terms: &Terms, term: Term) -> Self {
        Self::combine(terms, [(term, Integer::ONE)])
    }

    /// `a - b`.
    pub fn difference(terms: &Terms, a: Term, b: Term) -> Self {
        Self::combine(terms, [(a, Integer::ONE), (b, Integer::NEG_ONE)])
    }

    pub fn combine(terms: &Terms, summands: impl IntoIterator<Item = (Term, Integer)>) -> Self {
        let (mut open, mut form) = (BTreeMap::<Term, Integer>::new(), Self::default());
        summands.into_iter().for_each(|(term, factor)| *open.entry(term).or_default() += factor);
        while let Some((term, factor)) = open.pop_last() {
            match terms.op(term) {
                _ if factor.is_zero() => {}
                Op::Integer(numeral) => form.constant += factor * terms.numeral(numeral),
                Op::Sum => terms
                    .args(term)
                    .iter()
                    .for_each(|&arg| *open.entry(arg).or_default() += &factor),
                op => match scaled(terms, term).filter(|_| op == Op::Product) {
                    Some((scale, other)) => *open.entry(other).or_default() += factor * scale,
                    None => form.summands.push((term, factor)),
                },
            }
        }
        form.summands.reverse();
        form
    }

    /// Divides the factors, not the constant, so that they have no common divisor and the first is
    /// positive. Gives the divisor; `None` if there is no summand.
    pub fn normalise(&mut self) -> Option<Integer> {
        let (_, first) = self.summands.first()?;
        let magnitude =
            self.summands.iter().fold(Integer::ZERO, |gcd, (_, factor)| gcd.gcd(factor).into());
        let divisor = magnitude * first.signum();
        if !divisor.is_one() {
            self.summands.iter_mut().for_each(|(_, factor)| *factor /= &divisor);
        }
        Some(divisor)
    }

    /// The one term that stands for the summands, without the constant.
    pub fn to_term(&self, terms: &mut Terms) -> Term {
        let mut summand = |(leaf, factor): &(Term, Integer)| {
            if factor.is_one() {
                return *leaf;
            }
            let factor = terms.integer(factor.clone());
            terms.product(factor, *leaf)
        };
        match self.summands.iter().map(&mut summand).collect::<Vec<_>>()[..] {
            [only] => only,
            ref summands => terms.sum(summands),
        }
    }
}

/// `⌊a / b⌋` for a positive `b`.
pub fn floor_div(a: Integer, b: &Integer) -> Integer {
    if b.is_one() { a } else { a.div_euclid(b) }
}
