//! Makes the instance of the rule `counting` for weights that the proposed sizes violate.

use rustc_hash::FxHashSet;
use syllog_cert::Rule;
use syllog_logic::{Integer, Op, Term, Terms};

use super::{Region, Sizes};
use crate::core::{Candidate, Task, Turn};

/// `k₀ * measure(s₀) + … + kₙ * measure(sₙ)`, as the rule builds it.
pub(super) fn weighted(
    terms: &mut Terms,
    pairs: &[[Term; 2]],
    measure: impl Fn(&mut Terms, Term) -> Term,
) -> Term {
    let mut summands = Vec::new();
    for &[factor, set] in pairs {
        let measured = measure(terms, set);
        summands.push(terms.product(factor, measured));
    }
    terms.sum(&summands)
}

pub(super) fn weight_of(terms: &mut Terms, pairs: &[[Term; 2]], x: Term) -> Term {
    weighted(terms, pairs, |terms, set| {
        let case = [terms.member(x, set), terms.integer(1), terms.integer(0)];
        terms.make(Op::Ite, &case)
    })
}

impl Turn<'_, '_, Sizes> {
    /// Adds the instance for these weights of the counted sets. No generic element weighs less than
    /// 0, and the weighted sizes are less than the weights of the `named` elements.
    pub(super) fn separate(
        &mut self,
        candidate: &Candidate,
        weights: &[Integer],
        named: Vec<(Term, Region)>,
    ) {
        let sizes = self.own.counted.iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
        let total: Integer = sizes
            .clone()
            .map(|(&size, weight)| weight * candidate.number(&self.core.terms, size))
            .sum();
        let pairs: Vec<[Term; 2]> = sizes
            .map(|(&size, weight)| {
                [self.core.terms.integer(weight.clone()), self.core.terms.args(size)[0]]
            })
            .collect();

        // The fewer elements an instance names, the more branches it serves. But the members of a
        // listed set are in it on every branch, and to name one more each time takes quadratic time.
        let weigh = |(term, region): (Term, Region)| {
            (region.iter().map(|&place| &weights[place]).sum::<Integer>(), term)
        };
        let mut weighed: Vec<_> = named.into_iter().map(weigh).collect();
        weighed.sort_by(|(a, x), (b, y)| {
            (*a >= Integer::ZERO, b, x).cmp(&(*b >= Integer::ZERO, a, y))
        });
        let lists = pairs.iter().filter(|&&[_, set]| self.core.terms.op(set) == Op::Enumerate);
        let constants: FxHashSet<Term> = lists
            .flat_map(|&[_, set]| self.core.terms.args(set))
            .copied()
            .filter(|&member| self.core.terms.is_ground(member))
            .collect();
        let (mut least, mut named) = (Integer::ZERO, Vec::new());
        for (weight, term) in weighed {
            let is_constant = !weight.is_zero() && constants.contains(&term);
            if weight < Integer::ZERO || least <= total || is_constant {
                least += weight;
                named.push(term);
            }
        }
        named.sort_unstable();

        let w = self.core.witness();
        let terms = &mut self.core.terms;
        let (distinct, listed, zero) =
            (terms.distinct(&named), terms.enumerate(&named), terms.integer(0));
        let step =
            self.core.proof.rule(Rule::Counting, &[&[w, distinct], pairs.as_flattened()].concat());
        let of_named: Vec<Term> = named.iter().map(|&x| weight_of(terms, &pairs, x)).collect();
        let (least, sizes, of_witness) = (
            terms.sum(&of_named),
            weighted(terms, &pairs, Terms::cardinality),
            weight_of(terms, &pairs, w),
        );
        let (distinct, holds) = (self.core.lit(distinct), self.core.comparison(least, sizes));
        self.own.tasks.push(Task::Either([distinct, !distinct]));
        // A new region leaves the sizes as they are, so that is tried first.
        for exception in [!self.core.comparison(zero, of_witness), !self.core.member(w, listed)] {
            let task = self.core.implication(&[], &[!distinct, exception, holds], step);
            self.own.tasks.push(task);
            self.core.sat.set_phase(exception);
        }
        self.core.sat.set_phase(holds);
        self.core.sat.set_phase(distinct);
        self.core.witnesses.generic.insert(w);
        self.recall_counting();
    }
}
