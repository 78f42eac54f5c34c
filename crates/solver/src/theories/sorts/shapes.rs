//! Finds the shape of each class, and refutes a class whose sort tests do not agree.

use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::Sorts;
use crate::core::{Shapes, Turn};
use crate::shape::{Shape, declared_sort, pair, shape};

impl Turn<'_, '_, Sorts> {
    /// The shapes, or `None` if the branch now has more to do.
    pub(super) fn settle_shapes(&mut self) -> Option<Shapes> {
        let test = |&lit| (pair(&self.core.terms, self.core.atoms.formula(lit)), lit);
        let tests: Vec<_> = self.own.tests.iter().map(test).collect();
        let declared = |&term: &Term| Some((term, declared_sort(&self.core.terms, term)?));
        let mut holding: Vec<_> =
            self.core.branch.touched.items().iter().filter_map(declared).collect();
        holding.extend(tests.iter().filter(|(_, lit)| lit.is_positive()).map(|&(test, _)| test));

        let (mut shapes, mut settled) = (Shapes::default(), true);
        for &(term, sort) in &holding {
            settled &= self.add_shape(&mut shapes, term, sort);
        }
        let is_opaque =
            |&&(_, sort): &&(Term, Term)| matches!(self.core.terms.op(sort), Op::OpaqueSort(_));
        let has_denial = tests.iter().any(|(test, lit)| !lit.is_positive() && is_opaque(&test));
        let inside = holding.iter().filter(is_opaque).filter(|_| has_denial);
        let opaque: FxHashMap<_, _> =
            inside.map(|&(term, sort)| ((self.core.egraph.root(term), sort), term)).collect();

        for &((term, sort), lit) in tests.iter().filter(|(_, lit)| !lit.is_positive()) {
            let (root, denied) = (self.core.egraph.root(term), shape(&self.core.terms, sort));
            let is_basic = sort == self.core.atoms.set_sort || sort == self.core.atoms.integer_sort;
            let evidence =
                self.core.egraph.head(term).map(|head| (head, head)).or(shapes.get(&root).copied());
            let other = match evidence {
                _ if denied.is_none() => opaque.get(&(root, sort)).copied(),
                Some((other, shaped))
                    if shape(&self.core.terms, shaped) == denied
                        && (is_basic || denied != Some(Shape::Set)) =>
                {
                    Some(other)
                }
                _ => None,
            };
            // The test on the other term is congruent to this one, and meets that term's rules.
            settled &= !other.is_some_and(|other| self.is_news(lit, other, sort));
        }
        settled.then_some(shapes)
    }

    fn is_news(&mut self, denial: crate::sat::Lit, other: Term, sort: Term) -> bool {
        let known = self
            .core
            .existing(Op::Is, &[other, sort])
            .is_some_and(|is| self.core.branch.active.contains(!is));
        !known && self.test_head(denial, other, sort)
    }

    /// Notes that a term is of a sort. False if its class has another shape.
    fn add_shape(&mut self, shapes: &mut Shapes, term: Term, sort: Term) -> bool {
        let Some(wanted) = shape(&self.core.terms, sort) else { return true };
        if let Some(head) = self.core.egraph.head(term) {
            let agrees = shape(&self.core.terms, head) == Some(wanted);
            if !agrees {
                self.core.is(term, sort);
                self.core.is(head, sort);
            }
            return agrees;
        }
        let known = shapes.entry(self.core.egraph.root(term)).or_insert((term, sort));
        let (first, first_sort) = *known;
        if shape(&self.core.terms, first_sort) == Some(wanted) {
            *known = (term, sort).min(*known);
            return true;
        }
        self.core.is(term, sort);
        let clause = [!self.core.is(first, first_sort), !self.core.is(first, sort)];
        self.core.by_rule(&clause, Rule::SortClash, &[first, first_sort, sort]);
        false
    }
}
