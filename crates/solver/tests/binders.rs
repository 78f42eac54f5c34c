//! Random formulas with quantifiers and comprehensions, held to brute force.

mod support;

use support::{Generator, Tally, compare, subsets};
use syllog_logic::{Model, Op, Term, Value};

/// These fragments are not decidable, but nearly all small formulas in them are to be decided.
fn assert_mostly_decided(tally: &Tally) {
    assert!(tally.unknown * 50 < tally.sat + tally.unsat, "{tally:?}");
}

fn bound<const N: usize>(g: &mut Generator) -> [Term; N] {
    let any = g.terms.any_sort();
    std::array::from_fn(|_| g.terms.variable("bound", any))
}

fn pair(g: &mut Generator, x: Term, y: Term) -> Term {
    g.terms.construct("pair", &[x, y])
}

fn relates(g: &mut Generator, relation: Term, x: Term, y: Term) -> Term {
    let pair = pair(g, x, y);
    g.terms.member(pair, relation)
}

/// The variables are an element, a set and two relations.
fn set(g: &mut Generator, depth: u32) -> Term {
    let [x, y] = bound(g);
    match g.rng.u8(..if depth == 0 { 3 } else { 8 }) {
        0..=1 => g.variables[1],
        2 => g.terms.enumerate(&g.variables[..g.rng.usize(..2)]),
        3..=5 => {
            let relation = relation(g, depth - 1);
            let (condition, element) = (relates(g, relation, x, y), g.pick(&[x, y]));
            g.terms.comprehension(element, &[x, y], &[condition])
        }
        _ => {
            let operands = [set(g, depth - 1), set(g, depth - 1)];
            g.terms.make([Op::Union, Op::Intersection, Op::Difference][g.rng.usize(..3)], &operands)
        }
    }
}

fn relation(g: &mut Generator, depth: u32) -> Term {
    if depth == 0 || g.rng.u8(..3) == 0 {
        return g.variables[g.rng.usize(2..4)];
    }
    let ([x, y, z], r, s) = (bound(g), relation(g, depth - 1), relation(g, depth - 1));
    let (a, b, element) = (set(g, depth - 1), set(g, depth - 1), pair(g, x, z));
    let (variables, conditions) = match g.rng.u8(..7) {
        0 => (vec![x, y, z], vec![relates(g, r, x, y), relates(g, s, y, z)]),
        1 => (vec![x, z], vec![relates(g, r, z, x)]),
        2 => (vec![x, z], vec![g.terms.member(x, a), g.terms.member(z, b)]),
        3 => (vec![x, z], vec![g.terms.member(x, a), g.terms.equal(z, x)]),
        4 => {
            let kept = g.terms.member(x, a);
            (vec![x, z], vec![relates(g, r, x, z), g.terms.not(kept)])
        }
        _ => {
            return g
                .terms
                .make([Op::Union, Op::Intersection, Op::Difference][g.rng.usize(..3)], &[r, s]);
        }
    };
    g.terms.comprehension(element, &variables, &conditions)
}

fn relational_atom(g: &mut Generator) -> Term {
    let op = if g.rng.bool() { Op::Equal } else { Op::Subset };
    match g.rng.u8(..8) {
        0..=2 => {
            let sides = [relation(g, 2), relation(g, 1)];
            g.terms.make(op, &sides)
        }
        3..=4 => {
            let sides = [set(g, 2), set(g, 1)];
            g.terms.make(op, &sides)
        }
        5 => {
            let ([x, y, z], function) = (bound(g), relation(g, 1));
            let (conditions, same) =
                ([relates(g, function, x, y), relates(g, function, x, z)], g.terms.equal(y, z));
            g.terms.forall(&[x, y, z], &conditions, same)
        }
        6 => {
            let ([x, y], from, to, relation) = (bound(g), set(g, 1), set(g, 0), relation(g, 1));
            let conditions = [g.terms.member(y, to), relates(g, relation, x, y)];
            let (has_image, range) = (g.terms.exists(&[y], &conditions), g.terms.member(x, from));
            g.terms.forall(&[x], &[range], has_image)
        }
        _ => {
            let set = set(g, 2);
            g.terms.member(g.variables[0], set)
        }
    }
}

#[test]
fn relations() {
    let make = |g: &mut Generator| {
        let atoms = ["a", "b"].map(|name| g.terms.construct_sort(name, &[]));
        let element =
            if g.rng.u8(..4) == 0 { g.terms.either_sort(&atoms) } else { g.terms.opaque_sort("E") };
        let pairs = g.terms.construct_sort("pair", &[element, element]);
        let (sets, relations) = (g.terms.set_sort(element), g.terms.set_sort(pairs));
        for (name, sort) in [("x", element), ("A", sets), ("R", relations), ("S", relations)] {
            g.declare(name, sort);
        }
        g.query(6, &mut relational_atom)
    };
    let universe = |model: &mut Model| {
        let [a, b] = ["a", "b"].map(|name| model.values.construct(name, vec![]));
        let pairs = [[a, a], [a, b], [b, a], [b, b]]
            .map(|parts| model.values.construct("pair", parts.to_vec()));
        let sets = subsets(model, &[a, b]);
        model.sorts.insert("E".into(), sets[3]);
        [&[a], &sets[1..], &subsets(model, &pairs)[..]].concat()
    };
    assert_mostly_decided(&compare(400, true, make, universe));
}

/// A property of `x` over the integers `i`, `j` and the sets `A`, `B`.
fn property(g: &mut Generator, x: Term) -> Term {
    g.formula(1, &mut |g| {
        let literal = g.terms.integer(g.rng.i8(-1..4));
        let (other, set) = (
            g.pick(&[literal, literal, g.variables[0], g.variables[1]]),
            g.variables[g.rng.usize(2..4)],
        );
        match g.rng.u8(..6) {
            0..=2 => g.terms.member(x, set),
            3 => g.terms.equal(x, other),
            4 => g.terms.at_most(x, other),
            _ => g.terms.at_most(other, x),
        }
    })
}

/// Brute force cannot evaluate a quantifier over all integers, so there it is the checker's replay
/// that holds the solver to account.
#[test]
fn properties_of_integers() {
    let make = |g: &mut Generator| {
        let integer = g.terms.integer_sort();
        let sets = g.terms.set_sort(integer);
        for (name, sort) in [("i", integer), ("j", integer), ("A", sets), ("B", sets)] {
            g.declare(name, sort);
        }
        g.query(4, &mut |g| {
            let ([x], set) = (bound(g), g.variables[g.rng.usize(2..4)]);
            let (body, interval) =
                (property(g, x), g.terms.interval(g.variables[0], g.variables[1]));
            let range = g.pick(&[set, set, interval]);
            let inside = g.terms.member(x, range);
            match g.rng.u8(..6) {
                0..=1 => g.terms.exists(&[x], &[inside, body]),
                2..=3 => {
                    let (is_integer, other) = (g.terms.is_integer(x), property(g, x));
                    g.terms.exists(&[x], &[is_integer, body, other])
                }
                4 => {
                    let other = g.variables[g.rng.usize(2..4)];
                    let filtered = g.terms.comprehension(x, &[x], &[inside, body]);
                    g.terms.equal(filtered, other)
                }
                _ => {
                    let (size, literal) =
                        (g.terms.cardinality(set), g.terms.integer(g.rng.u8(..4)));
                    g.terms.equal(size, literal)
                }
            }
        })
    };
    let universe = |model: &mut Model| -> Vec<Value> {
        let integers: Vec<_> = (0..4).map(|integer| model.values.integer(integer)).collect();
        [subsets(model, &integers[..3]), integers].concat()
    };
    assert_mostly_decided(&compare(300, true, make, universe));
}
