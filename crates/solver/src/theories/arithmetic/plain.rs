//! Finds the integers that a query only compares for equality. Congruence closure is enough for those.

use syllog_logic::{Op, Term};

use super::Arithmetic;
use crate::core::{Core, Turn};
use crate::form::{Form, is_leaf};
use crate::sat::Lit;
use crate::shape::pair;
use crate::undo::Marks;

fn find(parents: &mut [usize], mut place: usize) -> usize {
    while parents[place] != place {
        parents[place] = parents[parents[place]];
        place = parents[place];
    }
    place
}

/// The constants, and the terms that no chain of equations and `if` cases leads to arithmetic.
pub fn plain_terms(core: &Core) -> Marks<Term> {
    let (terms, mut plain) = (&core.terms, Marks::default());
    if core.features.has_binders || core.features.has_sets {
        return plain;
    }
    let computed = terms.count();
    let mut parents = Vec::from_iter(0..=computed);
    let mut join = |term: Term, other: usize| {
        let roots = [term.index(), other].map(|place| find(&mut parents, place));
        parents[roots[0]] = roots[1];
    };
    for &term in core.subterms {
        let (op, args) = (terms.op(term), terms.args(term));
        let is_constant = !is_leaf(terms, term) && args.iter().all(|&arg| plain.contains(arg));
        let (parts, hub) = match op {
            _ if is_constant => {
                plain.insert(term);
                continue;
            }
            Op::Ite => (&args[1..], term.index()),
            Op::Equal | Op::Distinct => (args, term.index()),
            Op::AtMost | Op::Sum | Op::Product | Op::Quotient => {
                join(term, computed);
                (args, computed)
            }
            _ => continue,
        };
        parts.iter().filter(|&&part| !plain.contains(part)).for_each(|&part| join(part, hub));
    }
    let computed = find(&mut parents, computed);
    let apart = core.subterms.iter().filter(|term| find(&mut parents, term.index()) != computed);
    apart.for_each(|&term| _ = plain.insert(term));
    plain
}

impl Turn<'_, '_, Arithmetic> {
    /// Makes each sum and product of literals equal to its value.
    pub(super) fn fold_constants(&mut self) {
        for &term in self.core.subterms {
            let terms = &mut self.core.terms;
            if matches!(terms.op(term), Op::Sum | Op::Product) && self.own.plain.contains(term) {
                let value = terms.integer(Form::of(terms, term).constant);
                let same = self.core.equal(term, value);
                self.link_equation(same);
            }
        }
    }

    /// Whether arithmetic can leave an equation alone until the model is checked.
    pub(super) fn is_plain(&self, equation: Lit) -> bool {
        let (a, b) = pair(&self.core.terms, self.core.atoms.formula(equation));
        [a, b]
            .iter()
            .all(|side| self.own.plain.contains(*side) && !self.own.by_term.contains_key(side))
    }
}
