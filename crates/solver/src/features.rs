//! Which theories a query uses. The search skips the others.

use syllog_logic::{Op, Term, Terms};

#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    /// It computes with integers or compares them. If not, they are like atoms.
    pub computes: bool,
    pub counts: bool,
    pub has_binders: bool,
    /// It has a set, or a sort of sets.
    pub has_sets: bool,
    /// It has a sort with cases.
    pub has_cases: bool,
    /// It has set operators or inclusions.
    relates_sets: bool,
}

impl Features {
    /// Whether all the work is in taking elements through sets.
    pub fn is_about_sets(self) -> bool {
        self.relates_sets && !self.computes && !self.has_binders
    }

    pub fn of(terms: &Terms, subterms: &[Term]) -> Self {
        let mut features = Self::default();
        for op in subterms.iter().map(|&term| terms.op(term)) {
            features.computes |= matches!(
                op,
                Op::AtMost | Op::Interval | Op::Cardinality | Op::Sum | Op::Product | Op::Quotient
            );
            features.relates_sets |=
                matches!(op, Op::Union | Op::Intersection | Op::Difference | Op::Subset);
            features.has_sets |= op.yields_set()
                || matches!(op, Op::Member | Op::Subset | Op::SetSort | Op::Cardinality);
            features.has_cases |= op == Op::EitherSort;
            features.counts |= op == Op::Cardinality;
            features.has_binders |=
                matches!(op, Op::Exists(_) | Op::Comprehension(_) | Op::Call(_));
        }
        features
    }
}
