//! The table of the constraints on sets and integers: what each demands, and what it says.
//!
//! A constraint is its demands and its meaning; its partner is the same demands and the negation of
//! the meaning.

use syllog_logic::{Term, Terms};

use super::relations::{RELATIONS, pair_sort};
use super::translator::fresh;
use Argument::{Any, Expression, Integer, Set};

/// What a constraint and its partner demand of an argument.
#[derive(Clone, Copy)]
pub enum Argument {
    Any,
    Set,
    Integer,
    /// Arithmetic, which is evaluated, on integers.
    Expression,
}

pub struct Constraint {
    pub name: &'static str,
    pub arguments: &'static [Argument],
    /// The conjuncts, given one value for each argument.
    pub meaning: fn(&mut Terms, &[Term]) -> Vec<Term>,
}

/// A table with entries `"name"(argument: Demand, …) => [conjunct, …];`. A conjunct is a nest of
/// calls `f(x, …)`, each to a function whose first argument is the store, or `.f(x, …)` to a method.
macro_rules! table {
    ($($name:literal($($arg:ident: $kind:ident),*) => [$($call:tt)*];)*) => {
        &[$(Constraint {
            name: $name,
            arguments: &[$($kind),*],
            meaning: |terms, args| {
                let &[$($arg),*] = args else { unreachable!("the caller counts the arguments") };
                table!(@list terms [] $($call)*).to_vec()
            },
        }),*]
    };
    (@list $t:ident [$($done:expr),*]) => { [$($done),*] };
    (@list $t:ident [$($done:expr),*] $f:ident($($args:tt)*) $(, $($rest:tt)*)?) => {
        table!(@list $t [$($done,)* { let args = table!(@list $t [] $($args)*); $f($t, args) }] $($($rest)*)?)
    };
    (@list $t:ident [$($done:expr),*] .$f:ident($($args:tt)*) $(, $($rest:tt)*)?) => {
        table!(@list $t [$($done,)* { let [a, b] = table!(@list $t [] $($args)*); $t.$f(a, b) }] $($($rest)*)?)
    };
    (@list $t:ident [$($done:expr),*] $value:ident $(, $($rest:tt)*)?) => {
        table!(@list $t [$($done,)* $value] $($($rest)*)?)
    };
}
pub(crate) use table;

const CONSTRAINTS: &[Constraint] = table! {
    "="(x: Any, y: Any) => [.equal(x, y)];
    "in"(x: Any, a: Set) => [.member(x, a)];
    "set"(x: Any) => [is_set(x)];
    "integer"(x: Any) => [is_integer(x)];
    "pair"(x: Any) => [is_pair(x)];
    "un"(a: Set, b: Set, c: Set) => [.equal(c, .union(a, b))];
    "inters"(a: Set, b: Set, c: Set) => [.equal(c, .intersection(a, b))];
    "diff"(a: Set, b: Set, c: Set) => [.equal(c, .difference(a, b))];
    "subset"(a: Set, b: Set) => [.subset(a, b)];
    "ssubset"(a: Set, b: Set) => [.subset(a, b), not(.equal(a, b))];
    "disj"(a: Set, b: Set) => [is_empty(.intersection(a, b))];

    "is"(x: Any, n: Expression) => [.equal(x, n)];
    "=:="(m: Expression, n: Expression) => [.equal(m, n)];
    "=\\="(m: Expression, n: Expression) => [not(.equal(m, n))];
    "=<"(m: Expression, n: Expression) => [.at_most(m, n)];
    ">="(m: Expression, n: Expression) => [.at_most(n, m)];
    "<"(m: Expression, n: Expression) => [.less(m, n)];
    ">"(m: Expression, n: Expression) => [.less(n, m)];
    "size"(a: Set, n: Integer) => [.equal(n, cardinality(a))];
    "smin"(a: Set, n: Integer) => [holds_integers(a), .member(n, a), none_below(a, n)];
    "smax"(a: Set, n: Integer) => [holds_integers(a), .member(n, a), none_above(a, n)];
};

/// The constraint of this name, with true; or the one whose partner has this name, with false.
pub fn find(name: &str) -> Option<(&'static Constraint, bool)> {
    let named = |name| CONSTRAINTS.iter().chain(RELATIONS).find(|entry| entry.name == name);
    let partner = match name {
        "neq" => Some("="),
        _ => name.strip_prefix('n').filter(|&rest| rest != "is"),
    };
    named(name).map(|entry| (entry, true)).or_else(|| Some((named(partner?)?, false)))
}

/// The names of the constraints and of their partners, for suggestions.
pub fn names() -> impl Iterator<Item = String> {
    let names = CONSTRAINTS.iter().chain(RELATIONS).map(|entry| entry.name);
    let words = names.filter(|&name| name.starts_with(char::is_alphabetic) && name != "is");
    words.flat_map(|name| [format!("n{name}"), name.to_owned()])
}

fn not(terms: &mut Terms, [formula]: [Term; 1]) -> Term {
    terms.not(formula)
}

fn is_set(terms: &mut Terms, [value]: [Term; 1]) -> Term {
    terms.is_set(value)
}

fn is_integer(terms: &mut Terms, [value]: [Term; 1]) -> Term {
    terms.is_integer(value)
}

fn is_pair(terms: &mut Terms, [value]: [Term; 1]) -> Term {
    let sort = pair_sort(terms);
    terms.is(value, sort)
}

fn is_empty(terms: &mut Terms, [set]: [Term; 1]) -> Term {
    let empty = terms.empty();
    terms.equal(set, empty)
}

fn cardinality(terms: &mut Terms, [set]: [Term; 1]) -> Term {
    terms.cardinality(set)
}

fn holds_integers(terms: &mut Terms, [set]: [Term; 1]) -> Term {
    let integers = terms.integer_sort();
    let sort = terms.set_sort(integers);
    terms.is(set, sort)
}

fn none_below(terms: &mut Terms, [set, bound]: [Term; 2]) -> Term {
    let x = fresh(terms, "x");
    let [inside, ordered] = table!(@list terms [] .member(x, set), .at_most(bound, x));
    terms.forall(&[x], &[inside], ordered)
}

fn none_above(terms: &mut Terms, [set, bound]: [Term; 2]) -> Term {
    let x = fresh(terms, "x");
    let [inside, ordered] = table!(@list terms [] .member(x, set), .at_most(x, bound));
    terms.forall(&[x], &[inside], ordered)
}

pub fn outside(terms: &mut Terms, [member, set]: [Term; 2]) -> Term {
    let inside = terms.member(member, set);
    terms.not(inside)
}
