//! The solver decides every random set formula, the checker accepts each proof, and no refuted
//! formula has a model among small hereditarily finite sets.

mod support;

use support::{Generator, compare, subsets};
use syllog_logic::{Model, Op, Term, Value};

const SET_OPERATORS: [Op; 3] = [Op::Union, Op::Intersection, Op::Difference];

/// Two atoms, an integer, constructor terms, and sets of rank up to three.
fn small_values(model: &mut Model) -> Vec<Value> {
    let (a, b) = (model.values.construct("a", vec![]), model.values.construct("b", vec![]));
    let (one, empty) = (model.values.integer(1), model.values.set([]));
    let (f_a, singleton) = (model.values.construct("f", vec![a]), model.values.set([empty]));
    let mut values = vec![a, b, one, f_a, model.values.set([singleton]), model.values.set([f_a])];
    values.extend(subsets(model, &[a, b, empty]));
    values
}

fn random_sort(g: &mut Generator, depth: u32) -> Term {
    match g.rng.u8(..if depth == 0 { 3 } else { 8 }) {
        0 => g.terms.any_sort(),
        1 => g.terms.integer_sort(),
        2 => g.terms.construct_sort(["a", "b"][g.rng.usize(..2)], &[]),
        3..=5 => {
            let members = random_sort(g, depth - 1);
            g.terms.set_sort(members)
        }
        6 => {
            let argument = random_sort(g, depth - 1);
            g.terms.construct_sort("f", &[argument])
        }
        _ => {
            let cases = [random_sort(g, depth - 1), random_sort(g, depth - 1)];
            g.terms.either_sort(&cases)
        }
    }
}

/// Any term at all, sorted or not, over the variables and these functions.
fn untyped_term(g: &mut Generator, depth: u32, functions: &[Op]) -> Term {
    let parts = |g: &mut Generator, count| {
        (0..count).map(|_| untyped_term(g, depth - 1, functions)).collect::<Vec<_>>()
    };
    let (op, args) = match g.rng.u8(..if depth == 0 { 8 } else { 18 }) {
        0..=4 => return g.pick(&g.variables.clone()),
        5 => return g.terms.construct(["a", "b"][g.rng.usize(..2)], &[]),
        6 => return g.terms.integer(g.rng.i8(1..3)),
        7 => return g.terms.empty(),
        8..=10 => {
            let count = g.rng.usize(1..4);
            (Op::Enumerate, parts(g, count))
        }
        11..=14 => (SET_OPERATORS[g.rng.usize(..3)], parts(g, 2)),
        15 if g.rng.bool() => {
            (Op::Ite, [vec![untyped_atom(g, 0, functions)], parts(g, 2)].concat())
        }
        15 => (Op::Construct(g.terms.name("pair")), parts(g, 2)),
        16 if !functions.is_empty() => (functions[g.rng.usize(..functions.len())], parts(g, 1)),
        _ => (Op::Construct(g.terms.name("f")), parts(g, 1)),
    };
    g.terms.make(op, &args)
}

fn untyped_atom(g: &mut Generator, depth: u32, functions: &[Op]) -> Term {
    let (a, b) = (untyped_term(g, depth.min(1), functions), untyped_term(g, depth, functions));
    match g.rng.u8(..12) {
        0..=3 => g.terms.equal(a, b),
        4..=6 => g.terms.member(a, b),
        7..=8 => g.terms.subset(b, a),
        9 => {
            let third = untyped_term(g, 0, functions);
            g.terms.distinct(&[a, b, third])
        }
        _ => {
            let sort = random_sort(g, 2);
            g.terms.is(a, sort)
        }
    }
}

#[test]
fn untyped_formulas() {
    let make = |g: &mut Generator| {
        for name in ["x", "y", "z"] {
            let sort = if g.rng.u8(..3) == 0 { random_sort(g, 2) } else { g.terms.any_sort() };
            g.declare(name, sort);
        }
        g.query(4, &mut |g| untyped_atom(g, 2, &[]))
    };
    compare(1500, false, make, small_values);
}

/// Brute force tries the constant functions only; the checker's replay covers the rest.
#[test]
fn uninterpreted_functions() {
    let make = |g: &mut Generator| {
        let any = g.terms.any_sort();
        g.declare("x", any);
        g.declare("y", any);
        let sort = random_sort(g, 2);
        let functions = [any, sort].map(|sort| Op::Apply(g.terms.declare("g", 1, sort)));
        let query = g.query(6, &mut |g| untyped_atom(g, 2, &functions));
        let x = g.variables[0];
        let applications = functions.map(|function| g.terms.make(function, &[x]));
        g.variables.extend(applications);
        query
    };
    compare(300, false, make, small_values);
}

/// A term whose sets nest `level` deep, over two variables of each level.
fn levelled_term(g: &mut Generator, level: usize, depth: u32) -> Term {
    match g.rng.u8(..10) {
        roll if level == 0 || depth == 0 || roll < 3 => g.variables[2 * level + g.rng.usize(..2)],
        3 => g.terms.empty(),
        4..=5 => {
            let members: Vec<_> =
                (0..g.rng.u8(1..3)).map(|_| levelled_term(g, level - 1, depth - 1)).collect();
            g.terms.enumerate(&members)
        }
        _ => {
            let operands = [levelled_term(g, level, depth - 1), levelled_term(g, level, depth - 1)];
            g.terms.make(SET_OPERATORS[g.rng.usize(..3)], &operands)
        }
    }
}

#[test]
fn levelled_formulas_over_finite_and_opaque_urelements() {
    let make = |g: &mut Generator| {
        let atoms = ["a", "b"].map(|name| g.terms.construct_sort(name, &[]));
        let mut sort =
            if g.rng.bool() { g.terms.either_sort(&atoms) } else { g.terms.opaque_sort("E") };
        for names in [["x", "y"], ["A", "B"], ["S", "T"]] {
            names.iter().for_each(|name| _ = g.declare(name, sort));
            sort = g.terms.set_sort(sort);
        }
        g.query(12, &mut |g| {
            let (level, op) =
                (g.rng.usize(1..3), [Op::Member, Op::Equal, Op::Subset][g.rng.usize(..3)]);
            let sides = [
                levelled_term(g, level - usize::from(op == Op::Member), 2),
                levelled_term(g, level, 2),
            ];
            g.terms.make(op, &sides)
        })
    };
    let universe = |model: &mut Model| {
        let atoms = ["a", "b"].map(|name| model.values.construct(name, vec![]));
        let sets = subsets(model, &atoms);
        model.sorts.insert("E".into(), sets[3]);
        [&atoms[..], &sets, &subsets(model, &sets[..3])[1..]].concat()
    };
    compare(300, false, make, universe);
}
