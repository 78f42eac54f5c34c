//! Turns a propagation or a conflict of arithmetic into a clause, with the steps that prove it.

use std::ops::Range;

use smallvec::SmallVec;
use syllog_cert::Rule;
use syllog_logic::{Integer, Op, Term, Terms};

use super::Arithmetic;
use crate::core::Atoms;
use crate::proof::{Proof, Step};
use crate::sat::Lit;
use crate::shape::{declared_sort, pair};

/// Literals that cannot all be true, as a stretch of [`Arithmetic::premises`].
#[derive(Clone, Debug)]
pub enum Inference {
    /// They are bounds, and times their factors they add up to a contradiction.
    Linear(Range<usize>),
    /// They fix the leaves of the disequality at this place so that its sides are equal. Each is a
    /// bound or a leaf's equation with an integer, with that leaf's factor in the disequality.
    Disequality(usize, Range<usize>),
}

/// The steps from `a ≤ b` and `b ≤ a` to `a = b`, given the sort tests that no rule gives.
pub fn antisymmetry(terms: &Terms, proof: &mut Proof, a: Term, b: Term) -> SmallVec<[Step; 3]> {
    let mut steps = SmallVec::new();
    for side in [a, b] {
        if terms.op(side).yields_integer() {
            steps.push(proof.rule(Rule::ShapeIntro, &[side]));
        } else if declared_sort(terms, side).is_some_and(|sort| terms.op(sort) == Op::IntegerSort) {
            steps.push(proof.rule(Rule::Declared, &[side]));
        }
    }
    steps.push(proof.rule(Rule::Antisymmetry, &[a, b]));
    steps
}

impl Arithmetic {
    /// Fills `clause` with the opposites of the literals of the inference with this number.
    pub(super) fn justify(
        &self,
        number: u32,
        terms: &mut Terms,
        atoms: &Atoms,
        proof: &mut Proof,
        clause: &mut Vec<Lit>,
    ) -> Step {
        let inference = &self.inferences[number as usize];
        let (Inference::Linear(range) | Inference::Disequality(_, range)) = inference;
        let premises = &self.premises[range.clone()];
        clause.extend(premises.iter().map(|&(lit, _)| !lit));
        let &Inference::Disequality(place, _) = inference else {
            let args = premises
                .iter()
                .flat_map(|(lit, factor)| [terms.integer(factor.clone()), atoms.term(terms, *lit)]);
            return proof.rule(Rule::Linear, &args.collect::<Vec<_>>());
        };

        let disequality = &self.disequalities[place];
        let (a, b, one) = (disequality.a, disequality.b, terms.integer(1));
        // The combinations that refute `a > b` and `b > a`.
        let (mut above, mut below) = (vec![one, terms.less(b, a)], vec![one, terms.less(a, b)]);
        let mut hints = Vec::new();
        for (lit, factor) in premises {
            let (formula, magnitude) =
                (atoms.formula(*lit), terms.integer(factor * factor.signum()));
            let (upper, lower) = if *factor > Integer::ZERO {
                (&mut above, &mut below)
            } else {
                (&mut below, &mut above)
            };
            if terms.op(formula) == Op::Equal {
                let (left, right) = pair(terms, formula);
                let (leaf, value) =
                    if terms.as_integer(left).is_some() { (right, left) } else { (left, right) };
                hints.push(proof.rule(Rule::EqualAtMost, &[leaf, value]));
                upper.extend([magnitude, terms.at_most(leaf, value)]);
                lower.extend([magnitude, terms.at_most(value, leaf)]);
            } else {
                if lit.is_positive() { upper } else { lower }
                    .extend([magnitude, atoms.term(terms, *lit)]);
            }
        }
        hints.extend([proof.rule(Rule::Linear, &above), proof.rule(Rule::Linear, &below)]);
        hints.extend(antisymmetry(terms, proof, a, b));
        clause.push(!disequality.lit);
        clause.extend(disequality.tests.iter().map(|&test| !test));
        clause.sort_unstable();
        clause.dedup();
        proof.lemma(clause, &hints)
    }
}
