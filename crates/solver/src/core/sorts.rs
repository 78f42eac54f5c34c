//! What is known of a term's sort without any atom.

use syllog_logic::{Op, Term};

use super::Core;
use crate::sat::Lit;
use crate::shape::{Shape, declared_sort, pair, shape, static_shape};

impl Core<'_> {
    /// Whether the term is of the sort in every model that respects the declarations. Such a test
    /// needs no atom, so a well-typed problem pays nothing for its sorts.
    pub fn conforms(&mut self, term: Term, sort: Term) -> bool {
        if sort == self.atoms.any_sort || declared_sort(&self.terms, term) == Some(sort) {
            return true;
        }
        let (op, sort_op) = (self.terms.op(term), self.terms.op(sort));
        if matches!(op, Op::Apply(_) | Op::Witness(_)) && sort_op != Op::EitherSort {
            return false;
        }
        if let Some(&known) = self.conforming.get(&(term, sort)) {
            return known;
        }
        let (args, sorts) = (self.terms.args(term).to_vec(), self.terms.args(sort).to_vec());
        let conforms = match (op, sort_op) {
            (Op::Ite, _) => args[1..].iter().all(|&case| self.conforms(case, sort)),
            (_, Op::EitherSort) => sorts.iter().any(|&case| self.conforms(term, case)),
            (_, Op::IntegerSort) => op.yields_integer(),
            (Op::Construct(_), Op::ConstructSort(_)) => {
                shape(&self.terms, term) == shape(&self.terms, sort)
                    && args.iter().zip(&sorts).all(|(&arg, &sort)| self.conforms(arg, sort))
            }
            (Op::Enumerate, Op::SetSort) => {
                args.iter().all(|&member| self.conforms(member, sorts[0]))
            }
            (Op::Union, Op::SetSort) if sort != self.atoms.set_sort => {
                args.iter().all(|&set| self.conforms(set, sort))
            }
            (Op::Intersection | Op::Difference, Op::SetSort) if sort != self.atoms.set_sort => {
                self.conforms(args[0], sort)
            }
            _ => op.yields_set() && sort == self.atoms.set_sort,
        };
        self.conforming.insert((term, sort), conforms);
        conforms
    }

    pub fn is_known_set(&self, term: Term) -> bool {
        static_shape(&self.terms, term) == Some(Shape::Set)
            || self
                .existing(Op::Is, &[term, self.atoms.set_sort])
                .is_some_and(|is_set| self.sat.is_true(is_set))
    }

    /// Whether arithmetic is in use and one of the terms is known to be an integer.
    pub fn is_numeric(&self, a: Term, b: Term) -> bool {
        let is_integer = |term| {
            static_shape(&self.terms, term) == Some(Shape::Integer)
                || self.census.integers.contains(term)
                || self
                    .existing(Op::Is, &[term, self.atoms.integer_sort])
                    .is_some_and(|is| self.sat.is_true(is))
        };
        let may_be =
            |term| static_shape(&self.terms, term).is_none_or(|shape| shape == Shape::Integer);
        self.features.computes && (is_integer(a) && may_be(b) || is_integer(b) && may_be(a))
    }

    /// Whether a disequality is to get a witness at once, and not only if the model breaks it.
    pub fn is_extensional(&self, lit: Lit) -> bool {
        let (a, b) = pair(&self.terms, self.atoms.formula(lit));
        self.recipes.eager.contains(lit) && self.is_known_set(a) && self.is_known_set(b)
    }
}
