//! The operators of the core logic, what each means, and the arguments that each takes.
//!
//! Every operator is total: a value that is no set has no members, and a value that is no integer
//! counts as 0 in arithmetic. Readers add the sort tests that their languages demand.

/// A declared variable or uninterpreted function. See [`Terms::declare`](crate::Terms::declare).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(crate) u32);

/// A defined predicate. See [`Terms::define`](crate::Terms::define).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Predicate(pub(crate) u32);

/// The interned name of a constructor or of an opaque sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub(crate) u32);

/// An interned integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Numeral(pub(crate) u32);

/// What a term denotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// An integer, a constructor term or a finite set.
    Value,
    /// True or false.
    Formula,
    /// A class of values, which may be infinite.
    Sort,
}

/// The head of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Op {
    /// A variable, or an uninterpreted function applied to values.
    Apply(Symbol),
    /// A variable that a proof introduces. No statement holds one.
    Witness(u32),
    /// A bound variable. The `n` variables of the nearest binder are `0..n`, those of the next
    /// binder out follow them, and so on.
    Bound(u32),
    /// An integer literal.
    Integer(Numeral),
    /// A free constructor. Two with different names or arities build different values.
    Construct(Name),
    /// `{t₁, …, tₙ}`; with no arguments, `∅`.
    Enumerate,
    /// `s ∪ t`.
    Union,
    /// `s ∩ t`.
    Intersection,
    /// `s \ t`.
    Difference,
    /// The set of integers from `a` to `b`, both included.
    Interval,
    /// `{e : x₁ … xₙ | φ₁, …, φₖ}`, with arguments `e, φ₁, …, φₖ`. It is well formed only if
    /// [generators](crate::Generator) among the `φ` confine every variable to finitely many values.
    Comprehension(u32),
    /// The number of members of `s`.
    Cardinality,
    /// `a₁ + … + aₙ`.
    Sum,
    /// `a * b`.
    Product,
    /// The `q` with `0 ≤ a - b * q < |b|`, or 0 when `b` is 0.
    Quotient,
    /// `if φ then s else t`, a value.
    Ite,

    /// `¬φ`.
    Not,
    /// `φ₁ ∧ … ∧ φₙ`; with no arguments, true.
    And,
    /// `φ₁ ∨ … ∨ φₙ`; with no arguments, false.
    Or,
    /// `φ ↔ ψ`.
    Iff,
    /// `s = t`. An equation is an unordered pair: `t = s` is the same term.
    Equal,
    /// No two of `t₁, …, tₙ` are equal.
    Distinct,
    /// `x ∈ s`.
    Member,
    /// Every member of `s` is a member of `t`.
    Subset,
    /// `a ≤ b`.
    AtMost,
    /// `x : σ`, the value is of the sort.
    Is,
    /// `∃ x₁ … xₙ. φ₁ ∧ … ∧ φₖ`, with arguments `φ₁, …, φₖ`. The variables range over all values.
    Exists(u32),
    /// A defined predicate holds of values.
    Call(Predicate),

    /// The sort of all values.
    AnySort,
    /// The sort of the integers.
    IntegerSort,
    /// The sort of the finite sets whose members are all of sort `σ`.
    SetSort,
    /// The sort of the values that this constructor builds from values of sorts `σ₁, …, σₙ`.
    ConstructSort(Name),
    /// The sort of the values of any of `σ₁, …, σₙ`.
    EitherSort,
    /// An uninterpreted sort: any class of values. A model gives it a finite extension.
    OpaqueSort(Name),
}

/// The kinds of an operator's first arguments, of any number of further ones, and of its result.
pub(crate) type Signature = (&'static [Kind], Option<Kind>, Kind);

impl Op {
    pub(crate) fn signature(self) -> Signature {
        use Kind::{Formula, Sort, Value};
        match self {
            Op::Witness(_) | Op::Bound(_) | Op::Integer(_) => (&[], None, Value),
            Op::Apply(_) | Op::Construct(_) | Op::Enumerate | Op::Sum => (&[], Some(Value), Value),
            Op::Union | Op::Intersection | Op::Difference => (&[Value, Value], None, Value),
            Op::Interval | Op::Product | Op::Quotient => (&[Value, Value], None, Value),
            Op::Comprehension(_) => (&[Value], Some(Formula), Value),
            Op::Cardinality => (&[Value], None, Value),
            Op::Ite => (&[Formula, Value, Value], None, Value),
            Op::Not => (&[Formula], None, Formula),
            Op::And | Op::Or | Op::Exists(_) => (&[], Some(Formula), Formula),
            Op::Iff => (&[Formula, Formula], None, Formula),
            Op::Equal | Op::Member | Op::Subset | Op::AtMost => (&[Value, Value], None, Formula),
            Op::Distinct | Op::Call(_) => (&[], Some(Value), Formula),
            Op::Is => (&[Value, Sort], None, Formula),
            Op::AnySort | Op::IntegerSort | Op::OpaqueSort(_) => (&[], None, Sort),
            Op::SetSort => (&[Sort], None, Sort),
            Op::ConstructSort(_) | Op::EitherSort => (&[], Some(Sort), Sort),
        }
    }

    /// How many variables the operator binds in its arguments.
    pub fn binds(self) -> u32 {
        match self {
            Op::Exists(count) | Op::Comprehension(count) => count,
            _ => 0,
        }
    }

    /// Whether the result is a set, whatever the arguments are.
    pub fn yields_set(self) -> bool {
        matches!(
            self,
            Op::Enumerate
                | Op::Union
                | Op::Intersection
                | Op::Difference
                | Op::Interval
                | Op::Comprehension(_)
        )
    }

    /// Whether the result is an integer, whatever the arguments are.
    pub fn yields_integer(self) -> bool {
        matches!(self, Op::Integer(_) | Op::Cardinality | Op::Sum | Op::Product | Op::Quotient)
    }
}
