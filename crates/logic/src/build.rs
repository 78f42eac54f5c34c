//! Shorthands for [`Terms::make`]. None simplifies, unless its comment says so.

use crate::{Op, Predicate, Symbol, Term, Terms};

macro_rules! binary {
    ($($name:ident $op:ident $meaning:literal,)*) => {$(
        #[doc = $meaning]
        pub fn $name(&mut self, a: Term, b: Term) -> Term {
            self.make(Op::$op, &[a, b])
        }
    )*};
}

macro_rules! variadic {
    ($($name:ident $op:ident $meaning:literal,)*) => {$(
        #[doc = $meaning]
        pub fn $name(&mut self, args: &[Term]) -> Term {
            self.make(Op::$op, args)
        }
    )*};
}

impl Terms {
    binary! {
        union Union "`a ∪ b`.",
        intersection Intersection "`a ∩ b`.",
        difference Difference "`a \\ b`.",
        interval Interval "The integers from `a` to `b`, both included.",
        product Product "`a * b`.",
        quotient Quotient "Euclidean division, or 0 when `b` is 0.",
        iff Iff "`a ↔ b`.",
        equal Equal "`a = b`.",
        member Member "`a ∈ b`.",
        subset Subset "`a ⊆ b`.",
        at_most AtMost "`a ≤ b`.",
        is Is "The value `a` is of sort `b`.",
    }

    variadic! {
        enumerate Enumerate "The set of the arguments.",
        sum Sum "The sum of the arguments.",
        and And "The conjunction of the arguments.",
        or Or "The disjunction of the arguments.",
        distinct Distinct "No two arguments are equal.",
        either_sort EitherSort "The sort of the values of any of these sorts.",
    }

    /// Declares a new variable of a sort.
    pub fn variable(&mut self, name: &str, sort: Term) -> Term {
        let symbol = self.declare(name, 0, sort);
        self.apply(symbol, &[])
    }

    /// A declared symbol applied to values.
    pub fn apply(&mut self, symbol: Symbol, args: &[Term]) -> Term {
        self.make(Op::Apply(symbol), args)
    }

    /// A defined predicate holds of the values.
    pub fn call(&mut self, predicate: Predicate, args: &[Term]) -> Term {
        self.make(Op::Call(predicate), args)
    }

    /// A free constructor applied to values; with none, an atom.
    pub fn construct(&mut self, name: &str, args: &[Term]) -> Term {
        let name = self.name(name);
        self.make(Op::Construct(name), args)
    }

    /// `∅`.
    pub fn empty(&mut self) -> Term {
        self.enumerate(&[])
    }

    /// `{t₁, …, tₙ | rest}`, which is `{t₁, …, tₙ} ∪ rest`.
    pub fn insert(&mut self, members: &[Term], rest: Term) -> Term {
        let members = self.enumerate(members);
        self.union(members, rest)
    }

    /// The number of members of a set.
    pub fn cardinality(&mut self, set: Term) -> Term {
        self.make(Op::Cardinality, &[set])
    }

    /// `a - b`, which is `a + -1 * b`.
    pub fn minus(&mut self, a: Term, b: Term) -> Term {
        let minus_one = self.integer(-1);
        let negated = self.product(minus_one, b);
        self.sum(&[a, negated])
    }

    /// `if condition then a else b`, for values `a` and `b`.
    pub fn ite(&mut self, condition: Term, a: Term, b: Term) -> Term {
        self.make(Op::Ite, &[condition, a, b])
    }

    /// The formula that is always, or never, true.
    pub fn truth(&mut self, holds: bool) -> Term {
        self.make(if holds { Op::And } else { Op::Or }, &[])
    }

    /// `¬formula`.
    pub fn not(&mut self, formula: Term) -> Term {
        self.make(Op::Not, &[formula])
    }

    /// `a → b`, which is `¬a ∨ b`.
    pub fn implies(&mut self, a: Term, b: Term) -> Term {
        let not_a = self.not(a);
        self.or(&[not_a, b])
    }

    /// `a < b`, which is `¬(b ≤ a)`.
    pub fn less(&mut self, a: Term, b: Term) -> Term {
        let reverse = self.at_most(b, a);
        self.not(reverse)
    }

    /// Some values of the variables meet all the conditions.
    ///
    /// The variables are terms from [`variable`](Self::variable). Bound, they range over all
    /// values whatever sort they were declared with: a sort is one more condition.
    pub fn exists(&mut self, variables: &[Term], conditions: &[Term]) -> Term {
        self.bind(Op::Exists(count(variables)), variables, conditions)
    }

    /// All values of the variables that meet the conditions make `body` true, which is
    /// `¬∃ variables. conditions ∧ ¬body`. See [`exists`](Self::exists).
    pub fn forall(&mut self, variables: &[Term], conditions: &[Term], body: Term) -> Term {
        let fails = self.not(body);
        let counterexample = self.exists(variables, &[conditions, &[fails]].concat());
        self.not(counterexample)
    }

    /// The set of all `element` for values of the variables that meet the conditions.
    ///
    /// It is ill formed unless conditions `pattern ∈ set` and `pattern = value` give every variable
    /// its values. See [`Generator`](crate::Generator) and [`exists`](Self::exists).
    pub fn comprehension(
        &mut self,
        element: Term,
        variables: &[Term],
        conditions: &[Term],
    ) -> Term {
        self.bind(
            Op::Comprehension(count(variables)),
            variables,
            &[&[element], conditions].concat(),
        )
    }

    /// The sort of all values.
    pub fn any_sort(&mut self) -> Term {
        self.make(Op::AnySort, &[])
    }

    /// The sort of the integers.
    pub fn integer_sort(&mut self) -> Term {
        self.make(Op::IntegerSort, &[])
    }

    /// The sort of the finite sets with members of a sort.
    pub fn set_sort(&mut self, members: Term) -> Term {
        self.make(Op::SetSort, &[members])
    }

    /// The sort of the values that a constructor builds from values of these sorts.
    pub fn construct_sort(&mut self, name: &str, args: &[Term]) -> Term {
        let name = self.name(name);
        self.make(Op::ConstructSort(name), args)
    }

    /// The uninterpreted sort of this name.
    pub fn opaque_sort(&mut self, name: &str) -> Term {
        let name = self.name(name);
        self.make(Op::OpaqueSort(name), &[])
    }

    /// The value is a set.
    pub fn is_set(&mut self, value: Term) -> Term {
        let any = self.any_sort();
        let sort = self.set_sort(any);
        self.is(value, sort)
    }

    /// The value is an integer.
    pub fn is_integer(&mut self, value: Term) -> Term {
        let sort = self.integer_sort();
        self.is(value, sort)
    }
}

/// A count that does not fit is past the limit on bound variables too.
fn count(variables: &[Term]) -> u32 {
    u32::try_from(variables.len()).unwrap_or(u32::MAX)
}
