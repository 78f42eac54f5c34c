//! The relational constraints, defined by comprehensions and bounded quantifiers over pairs.

use syllog_logic::{Term, Terms};

use super::constraints::Argument::{Any, Set};
use super::constraints::{Constraint, outside, table};
use super::translator::fresh;
use super::{CONS, NIL};

pub const RELATIONS: &[Constraint] = table! {
    "rel"(r: Set) => [rel(r)];
    "pfun"(f: Set) => [rel(f), functional(f)];
    "dom"(r: Set, a: Set) => [rel(r), .equal(a, domain(r))];
    "ran"(r: Set, a: Set) => [rel(r), .equal(a, range(r))];
    "inv"(r: Set, s: Set) => [rel(r), .equal(s, inverse(r))];
    "id"(a: Set, r: Set) => [.equal(r, identity(a))];
    "comp"(r: Set, s: Set, t: Set) => [rel(r), rel(s), .equal(t, composition(r, s))];
    "dres"(a: Set, r: Set, s: Set) => [rel(r), .equal(s, keep_domain(a, r))];
    "dares"(a: Set, r: Set, s: Set) => [rel(r), .equal(s, drop_domain(a, r))];
    "rres"(r: Set, a: Set, s: Set) => [rel(r), .equal(s, keep_range(r, a))];
    "rares"(r: Set, a: Set, s: Set) => [rel(r), .equal(s, drop_range(r, a))];
    "rimg"(r: Set, a: Set, b: Set) => [rel(r), .equal(b, image(r, a))];
    "oplus"(r: Set, s: Set, t: Set) => [rel(r), rel(s), .equal(t, .union(drop_domain(domain(s), r), s))];
    "apply"(f: Set, x: Any, y: Any) => [rel(f), functional(f), .member(pair(x, y), f)];
    "applyTo"(r: Set, x: Any, y: Any) => [rel(r), .member(pair(x, y), r), no_other_image(r, x, y)];
    "dompf"(f: Set, a: Set) => [rel(f), functional(f), .equal(a, domain(f))];
    "drespf"(a: Set, f: Set, g: Set) => [rel(f), functional(f), .equal(g, keep_domain(a, f))];
    "comppf"(f: Set, g: Set, h: Set) =>
        [rel(f), functional(f), rel(g), functional(g), .equal(h, composition(f, g))];
};

/// Defines a function for each entry `name(arguments) = binder [variables] [head, conditions];`.
macro_rules! definitions {
    ($($name:ident($($arg:ident),*) = $binder:ident [$($x:ident),*] [$($parts:tt)*];)*) => {$(
        pub fn $name(terms: &mut Terms, [$($arg),*]: [Term; [$(stringify!($arg)),*].len()]) -> Term {
            $(let $x = fresh(terms, stringify!($x));)*
            let [head, conditions @ ..] = table!(@list terms [] $($parts)*);
            $binder(terms, head, &[$($x),*], &conditions)
        }
    )*};
}

// The first item in the last brackets is the element of the set, or what holds for all; the others
// are the conditions.
definitions! {
    domain(r) = set_of [x, y] [x, .member(pair(x, y), r)];
    range(r) = set_of [x, y] [y, .member(pair(x, y), r)];
    inverse(r) = set_of [x, y] [pair(y, x), .member(pair(x, y), r)];
    identity(a) = set_of [x] [pair(x, x), .member(x, a)];
    product(a, b) = set_of [x, y] [pair(x, y), .member(x, a), .member(y, b)];
    composition(r, s) = set_of [x, y, z] [pair(x, z), .member(pair(x, y), r), .member(pair(y, z), s)];
    keep_domain(a, r) = set_of [x, y] [pair(x, y), .member(pair(x, y), r), .member(x, a)];
    drop_domain(a, r) = set_of [x, y] [pair(x, y), .member(pair(x, y), r), outside(x, a)];
    keep_range(r, a) = set_of [x, y] [pair(x, y), .member(pair(x, y), r), .member(y, a)];
    drop_range(r, a) = set_of [x, y] [pair(x, y), .member(pair(x, y), r), outside(y, a)];
    image(r, a) = set_of [x, y] [y, .member(pair(x, y), r), .member(x, a)];
    functional(r) = for_all [x, y, z] [.equal(y, z), .member(pair(x, y), r), .member(pair(x, z), r)];
    no_other_image(r, x, y) = for_all [z] [.equal(y, z), .member(pair(x, z), r)];
}

fn set_of(terms: &mut Terms, element: Term, variables: &[Term], conditions: &[Term]) -> Term {
    terms.comprehension(element, variables, conditions)
}

fn for_all(terms: &mut Terms, body: Term, variables: &[Term], conditions: &[Term]) -> Term {
    terms.forall(variables, conditions, body)
}

fn pair(terms: &mut Terms, parts: [Term; 2]) -> Term {
    super::values::list(terms, &parts, false)
}

pub fn pair_sort(terms: &mut Terms) -> Term {
    let (any, nil) = (terms.any_sort(), terms.construct_sort(NIL, &[]));
    let second = terms.construct_sort(CONS, &[any, nil]);
    terms.construct_sort(CONS, &[any, second])
}

pub fn rel(terms: &mut Terms, [set]: [Term; 1]) -> Term {
    let pairs = pair_sort(terms);
    let sort = terms.set_sort(pairs);
    terms.is(set, sort)
}
