//! Products of two unknowns, by linear lemmas where the candidate values get one wrong.
//!
//! The four McCormick inequalities at the corners of the factors' bounds come first. If they hold,
//! the widest unknown in the factors is halved, until all are fixed. So bounded products are
//! decided. Unbounded ones get tangent planes at the candidate, up to a limit.

use rustc_hash::FxHashSet;
use syllog_cert::Rule;
use syllog_logic::{Integer, Op, Term};

use super::Arithmetic;
use crate::Unknown;
use crate::core::{Tier, Turn};
use crate::form::{Form, floor_div};
use crate::shape::pair;
use crate::simplex::Side;

/// The most lemmas for products whose factors are both unbounded.
const UNBOUNDED_LEMMAS: u32 = 300;

impl Turn<'_, '_, Arithmetic> {
    /// Refines each product with a wrong value. Says whether there were any.
    pub(super) fn refine_products(&mut self) -> Result<bool, Unknown> {
        let mut found = false;
        for product in self.own.products.clone() {
            let (x, y) = pair(&self.core.terms, product);
            let [value, a, b] = [product, x, y].map(|term| self.own.value(&self.core.terms, term));
            if value != &a * &b {
                self.refine_product([x, y], [a, b], &value)?;
                found = true;
            }
        }
        Ok(found)
    }

    /// A bound of a term, from the bounds of its leaves or from its own.
    fn range(&self, term: Term, side: Side) -> Option<Integer> {
        let arithmetic = &*self.own;
        let of = |term, side| {
            Some(&arithmetic.variables[*arithmetic.by_term.get(&term)?].bound(side)?.value)
        };
        let Form { summands, constant } = Form::of(&self.core.terms, term);
        summands.into_iter().try_fold(constant, |sum, (leaf, factor)| {
            Some(sum + of(leaf, side.when(factor > Integer::ZERO))? * factor)
        })
    }

    /// The terms from which arithmetic and if-then-else compute the values of these.
    fn unknowns(&self, roots: impl Into<Vec<Term>>) -> Vec<Term> {
        let (mut open, mut seen, mut found) = (roots.into(), FxHashSet::default(), Vec::new());
        while let Some(term) = open.pop() {
            match self.core.terms.op(term) {
                _ if !seen.insert(term) => {}
                Op::Ite => open.extend(&self.core.terms.args(term)[1..]),
                Op::Integer(_) | Op::Sum | Op::Product | Op::Quotient => {
                    open.extend(self.core.terms.args(term))
                }
                _ => found.push(term),
            }
        }
        found
    }

    fn refine_product(
        &mut self,
        factors: [Term; 2],
        values: [Integer; 2],
        product: &Integer,
    ) -> Result<(), Unknown> {
        let ([x, y], [a, b]) = (factors, &values);
        let corners = [Side::Lower, Side::Upper]
            .map(|one| [Side::Lower, Side::Upper].map(|other| [one, other]));
        let mut cut = false;
        for sides in corners.concat() {
            let (Some(k), Some(l)) = (self.range(x, sides[0]), self.range(y, sides[1])) else {
                continue;
            };
            // `(x - k) * (y - l)`, with the candidate in the place of `x * y`.
            let expanded = product - &k * b - a * &l + &k * &l;
            if if sides[0] == sides[1] {
                expanded < Integer::ZERO
            } else {
                expanded > Integer::ZERO
            } {
                self.mccormick(factors, [k, l], sides);
                cut = true;
            }
        }
        if cut {
            return Ok(());
        }
        let leaves = self.unknowns(factors).into_iter();
        let is_bounded = |&term: &Term| {
            self.range(term, Side::Lower).is_some() && self.range(term, Side::Upper).is_some()
        };
        let width =
            |leaf| Some((self.range(leaf, Side::Upper)? - self.range(leaf, Side::Lower)?, leaf));
        let widest = leaves.filter_map(width).max().filter(|(width, _)| !width.is_zero());
        let is_bounded =
            factors.iter().any(|&factor| self.unknowns([factor]).iter().all(is_bounded));
        if let (Some((width, leaf)), true) = (widest, is_bounded) {
            let middle =
                self.range(leaf, Side::Lower).unwrap_or_default() + floor_div(width, &2.into());
            let (var, is_below) =
                (self.variable(leaf), self.own.value(&self.core.terms, leaf) <= middle);
            let below = self.at_most(var, middle);
            self.core.split(below.when(is_below));
            return Ok(());
        }
        self.own.unbounded_lemmas += u32::from(!is_bounded);
        if self.own.unbounded_lemmas > UNBOUNDED_LEMMAS {
            return Err(Unknown::Undecided("a product of unbounded integers is not linear"));
        }
        for sides in corners.concat() {
            self.mccormick(factors, values.clone(), sides);
            self.mccormick(factors, [Integer::ZERO, Integer::ZERO], sides);
        }
        Ok(())
    }

    /// Adds the inequality that holds when each factor has its corner as its bound on that side.
    fn mccormick(&mut self, [x, y]: [Term; 2], corner: [Integer; 2], sides: [Side; 2]) {
        let [k, l] = corner.map(|value| self.core.terms.integer(value));
        // Both rules are symmetric in the pairs `a b` and `x y`, so either can be the product.
        let [a, x, b, y] = if sides[0] == Side::Lower { [k, x, l, y] } else { [x, k, y, l] };
        let rule = if sides[0] == sides[1] { Rule::ProductSame } else { Rule::ProductMixed };
        let terms = &mut self.core.terms;
        let (crossed, straight) = (
            [terms.product(a, y), terms.product(x, b)],
            [terms.product(a, b), terms.product(x, y)],
        );
        let (crossed, straight) = (terms.sum(&crossed), terms.sum(&straight));
        let task = self.once((rule, crossed, straight), |turn| {
            let first = turn.at_most_lit(a, x);
            let (second, conclusion) = match rule {
                Rule::ProductSame => (turn.at_most_lit(b, y), turn.at_most_lit(crossed, straight)),
                _ => (turn.at_most_lit(y, b), turn.at_most_lit(straight, crossed)),
            };
            let step = turn.core.proof.rule(rule, &[a, x, b, y]);
            turn.core.implication(&[], &[conclusion, !first, !second], step)
        });
        self.core.branch.push(Tier::Goal, task);
    }
}
