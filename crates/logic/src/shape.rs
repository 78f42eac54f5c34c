//! The outermost form of a value.

use crate::{Name, Op, Term, Terms};

/// A value has exactly one shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A finite set.
    Set,
    /// An integer.
    Integer,
    /// A constructor with so many arguments.
    Construct(Name, usize),
}

/// The shape of a term in every model, or of every value of a sort, where the head tells.
pub fn shape(terms: &Terms, term: Term) -> Option<Shape> {
    match terms.op(term) {
        Op::Construct(name) | Op::ConstructSort(name) => {
            Some(Shape::Construct(name, terms.args(term).len()))
        }
        op if op == Op::SetSort || op.yields_set() => Some(Shape::Set),
        op if op == Op::IntegerSort || op.yields_integer() => Some(Shape::Integer),
        _ => None,
    }
}
