//! What the head or the declaration of a term tells of its value.

use syllog_logic::{Op, Term, Terms};
pub use syllog_logic::{Shape, shape};

/// Whether the rule `clash` shows the terms different.
pub fn clash(terms: &Terms, a: Term, b: Term) -> bool {
    match (terms.op(a), terms.op(b)) {
        (Op::Integer(i), Op::Integer(j)) => i != j,
        _ => matches!((shape(terms, a), shape(terms, b)), (Some(a), Some(b)) if a != b),
    }
}

/// The declared sort of a variable or of a function's result.
pub fn declared_sort(terms: &Terms, term: Term) -> Option<Term> {
    match terms.op(term) {
        Op::Apply(symbol) => Some(terms.declaration(symbol).sort),
        _ => None,
    }
}

/// The shape of a term by its head or by its declaration.
pub fn static_shape(terms: &Terms, term: Term) -> Option<Shape> {
    shape(terms, declared_sort(terms, term).unwrap_or(term))
}

/// The two arguments of a binary term.
#[inline]
pub fn pair(terms: &Terms, term: Term) -> (Term, Term) {
    let args = terms.args(term);
    (args[0], args[1])
}

/// Whether a sort has a value for each integer. An opaque sort can be given them.
pub fn is_infinite(terms: &Terms, sort: Term) -> bool {
    match terms.op(sort) {
        Op::SetSort | Op::ConstructSort(_) | Op::EitherSort => {
            terms.args(sort).iter().any(|&part| is_infinite(terms, part))
        }
        _ => true,
    }
}
