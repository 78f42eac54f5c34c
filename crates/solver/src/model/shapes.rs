//! Finds the shape of each class, and refutes a class whose sort tests do not agree.

use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use crate::search::Solver;
use crate::shape::{Shape, declared_sort, pair, shape};

/// For each class without a head that has a shape: the oldest term known to have it, and its sort.
pub type Shapes = FxHashMap<Term, (Term, Term)>;

/// The shape of a term's class, and the term that shows it.
pub fn of_class(solver: &Solver, shapes: &Shapes, term: Term) -> Option<(Term, Shape)> {
    let known = || shapes.get(&solver.egraph.root(term)).copied();
    let (term, shaped) = solver.egraph.head(term).map(|head| (head, head)).or_else(known)?;
    Some((term, shape(&solver.terms, shaped)?))
}

impl Solver<'_> {
    /// The shapes, or `None` if the branch now has more to do.
    pub(super) fn settle_shapes(&mut self) -> Option<Shapes> {
        let test = |&lit| (pair(&self.terms, self.atoms.formula(lit)), lit);
        let tests: Vec<_> = self.branch.sorts.iter().map(test).collect();
        let declared = |&term: &Term| Some((term, declared_sort(&self.terms, term)?));
        let mut holding: Vec<_> = self.branch.touched.items().iter().filter_map(declared).collect();
        holding.extend(tests.iter().filter(|(_, lit)| lit.is_positive()).map(|&(test, _)| test));

        let (mut shapes, mut settled) = (Shapes::default(), true);
        for &(term, sort) in &holding {
            settled &= self.add_shape(&mut shapes, term, sort);
        }
        let is_opaque =
            |&&(_, sort): &&(Term, Term)| matches!(self.terms.op(sort), Op::OpaqueSort(_));
        let has_denial = tests.iter().any(|(test, lit)| !lit.is_positive() && is_opaque(&test));
        let inside = holding.iter().filter(is_opaque).filter(|_| has_denial);
        let opaque: FxHashMap<_, _> =
            inside.map(|&(term, sort)| ((self.egraph.root(term), sort), term)).collect();

        for &((term, sort), lit) in tests.iter().filter(|(_, lit)| !lit.is_positive()) {
            let (root, denied) = (self.egraph.root(term), shape(&self.terms, sort));
            let is_basic = sort == self.atoms.set_sort || sort == self.atoms.integer_sort;
            let evidence =
                self.egraph.head(term).map(|head| (head, head)).or(shapes.get(&root).copied());
            let other = match evidence {
                _ if denied.is_none() => opaque.get(&(root, sort)).copied(),
                Some((other, shaped))
                    if shape(&self.terms, shaped) == denied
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
            .existing(Op::Is, &[other, sort])
            .is_some_and(|is| self.branch.active.contains(!is));
        !known && self.test_head(denial, other, sort)
    }

    /// Notes that a term is of a sort. False if its class has another shape.
    fn add_shape(&mut self, shapes: &mut Shapes, term: Term, sort: Term) -> bool {
        let Some(wanted) = shape(&self.terms, sort) else { return true };
        if let Some(head) = self.egraph.head(term) {
            let agrees = shape(&self.terms, head) == Some(wanted);
            if !agrees {
                self.is(term, sort);
                self.is(head, sort);
            }
            return agrees;
        }
        let known = shapes.entry(self.egraph.root(term)).or_insert((term, sort));
        let (first, first_sort) = *known;
        if shape(&self.terms, first_sort) == Some(wanted) {
            *known = (term, sort).min(*known);
            return true;
        }
        self.is(term, sort);
        let clause = [!self.is(first, first_sort), !self.is(first, sort)];
        self.by_rule(&clause, Rule::SortClash, &[first, first_sort, sort]);
        false
    }
}
