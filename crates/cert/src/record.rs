//! The records of a proof.
//!
//! Terms, steps and values are numbered from 0 within a proof, each in order of appearance, and a
//! record refers only to earlier ones. The terms of the query come first, in the order of
//! [`Query::subterms`](syllog_logic::Query::subterms): the checker supplies those itself.

use serde::{Deserialize, Serialize};
use syllog_logic::{Integer, Op};

use crate::{Rewrite, Rule};

/// One item of a proof. The order of the variants is part of the format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Record {
    /// Opens the proof for the query with this [`digest`](crate::digest).
    Query([u8; 32]),
    /// The next term: a head, and the numbers of its arguments.
    Term(Head, Vec<u32>),
    /// The next step: the assertion at this place in the query holds.
    Assume(u32),
    /// The next step: the instance of a rule for these terms.
    Rule(Rule, Vec<u32>),
    /// The next step: one of the literals holds.
    Lemma {
        /// Twice the number of a formula, plus one for its negation.
        literals: Vec<u32>,
        /// The steps that, applied in this order, refute the opposites of the literals.
        hints: Vec<u32>,
    },
    /// The next value: an integer.
    Integer(Number),
    /// The next value: a constructor, and the numbers of its arguments.
    Construct(String, Vec<u32>),
    /// The next value: a set.
    Set {
        /// The numbers of some members.
        members: Vec<u32>,
        /// The other members, as runs of integers with both ends included.
        ranges: Vec<(Number, Number)>,
    },
    /// The meaning of the symbol at the head of a term, or for an opaque sort the set of its values.
    Interpret {
        /// The number of the term.
        term: u32,
        /// The numbers of arguments, and of the result for them.
        table: Vec<(Vec<u32>, u32)>,
        /// The number of the result for all other arguments.
        otherwise: u32,
    },
    /// Closes the proof: the model satisfies the query.
    Sat,
    /// Closes the proof: this step has no branch, so nothing satisfies the query.
    Unsat(u32),
    /// Closes the proof, and claims nothing.
    Unknown,
    /// The model is complete, and the assertion at this place is to be shown true in it by
    /// refutation. The next term is that assertion with the model in the place of its symbols, and
    /// the next step says that it is false.
    Deny(u32),
    /// This step has no branch, so the assertion that was denied last is true in the model.
    Confirm(u32),
    /// Right after the digest: the proof is a rewrite trace. It visits the alternatives depth first
    /// and in order, and each of the following records is about the one that is current.
    Trace(Listing),
    /// Replaces a constraint by the alternatives of a rule.
    Rewrite {
        /// The rule.
        rule: Rewrite,
        /// The place of the constraint.
        place: u32,
        /// The number of the first new witness.
        fresh: u32,
    },
    /// Two alternatives: the formula with this number holds, or it does not.
    Split(u32),
    /// The alternative is in solved form, and so an answer.
    Solved,
    /// A whole proof about the constraints follows. `Unsat` closes the alternative, `Sat` makes it
    /// an answer with a remainder, and `Unknown` leaves it out.
    Subproof,
    /// Leaves the alternative out, so that the list of answers is partial.
    Skip,
    /// Closes the trace. The list is complete if no alternative is left, and none was left out.
    Stop,
}

/// What a rewrite trace lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Listing {
    /// Solved forms.
    Forms,
    /// Solved forms that give each asked variable a ground value.
    Ground,
    /// One model, or that there is none: the verdict is `sat` or `unsat`.
    Model,
}

/// The head of a term.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Head {
    /// The operator at this place in [`Head::PLAIN`].
    Plain(u8),
    /// The head of the term with this number. Only so can a proof name a symbol or an opaque sort.
    Like(u32),
    /// An integer literal.
    Integer(Number),
    /// A constructor.
    Construct(String),
    /// The sort of a constructor.
    ConstructSort(String),
    /// A witness.
    Witness(u32),
    /// A bound variable.
    Bound(u32),
    /// A quantifier over this many variables.
    Exists(u32),
    /// A comprehension over this many variables.
    Comprehension(u32),
}

impl Head {
    /// The operators that carry no data. Their order is part of the format.
    pub const PLAIN: &[Op] = &[
        Op::Enumerate,
        Op::Union,
        Op::Intersection,
        Op::Difference,
        Op::Interval,
        Op::Cardinality,
        Op::Sum,
        Op::Product,
        Op::Quotient,
        Op::Ite,
        Op::Not,
        Op::And,
        Op::Or,
        Op::Iff,
        Op::Equal,
        Op::Distinct,
        Op::Member,
        Op::Subset,
        Op::AtMost,
        Op::Is,
        Op::AnySort,
        Op::IntegerSort,
        Op::SetSort,
        Op::EitherSort,
    ];
}

/// An integer of any size, as little-endian bytes in two's complement. No bytes are 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Number(pub Vec<u8>);

impl From<&Integer> for Number {
    /// The shortest form.
    fn from(integer: &Integer) -> Self {
        let mut bytes = integer.to_le_bytes().into_vec();
        while let [.., 0..0x80, 0] | [.., 0x80..=0xff, 0xff] | [0] = bytes[..] {
            bytes.pop();
        }
        Number(bytes)
    }
}

impl From<&Number> for Integer {
    fn from(number: &Number) -> Self {
        Integer::from_le_bytes(&number.0)
    }
}
