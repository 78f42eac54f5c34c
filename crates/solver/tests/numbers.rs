//! Random formulas about integers, intervals and sizes, held to brute force as the set formulas are.

mod support;

use support::{Generator, compare, subsets};
use syllog_logic::{Integer, Model, Op, Query, Term, Value};

/// The variables `0..NUMBERS` are integers, and any others are sets.
const NUMBERS: usize = 3;

fn integers(model: &mut Model) -> Vec<Value> {
    (-4..=4).map(|integer| model.values.integer(integer)).collect()
}

fn integers_and_sets(model: &mut Model) -> Vec<Value> {
    let integers: Vec<_> = (0..4).map(|integer| model.values.integer(integer)).collect();
    [subsets(model, &integers[..3]), integers].concat()
}

fn declare_numbers(g: &mut Generator) {
    let sort = g.terms.integer_sort();
    ["i", "j", "k"].iter().for_each(|name| _ = g.declare(name, sort));
}

/// An integer term. Products and quotients of unknowns occur only if `curved`.
fn number(g: &mut Generator, depth: u32, curved: bool) -> Term {
    let part = |g: &mut Generator| number(g, depth - 1, curved);
    let literal = |g: &mut Generator| g.terms.integer(g.rng.i8(-4..7));
    let (op, args) = match g.rng.u8(..if depth == 0 { 5 } else { 13 }) {
        0..=3 => return g.variables[g.rng.usize(..NUMBERS)],
        4 => return literal(g),
        5..=7 => (Op::Sum, vec![part(g), part(g)]),
        8..=9 => (Op::Product, vec![if curved { part(g) } else { literal(g) }, part(g)]),
        10 => (Op::Quotient, vec![part(g), if curved { part(g) } else { literal(g) }]),
        11 => (Op::Ite, vec![comparison(g, 0, curved), part(g), part(g)]),
        _ if g.variables.len() > NUMBERS => (Op::Cardinality, vec![set(g, depth - 1)]),
        _ => (Op::Sum, vec![part(g), part(g), literal(g)]),
    };
    g.terms.make(op, &args)
}

fn comparison(g: &mut Generator, depth: u32, curved: bool) -> Term {
    let sides = [number(g, depth, curved), number(g, depth, curved)];
    g.terms.make(if g.rng.bool() { Op::Equal } else { Op::AtMost }, &sides)
}

fn set(g: &mut Generator, depth: u32) -> Term {
    let (op, args) = match g.rng.u8(..if depth == 0 { 7 } else { 14 }) {
        0..=4 => return g.variables[g.rng.usize(NUMBERS..g.variables.len())],
        5 => (Op::Enumerate, (0..g.rng.u8(..4)).map(|_| number(g, 0, false)).collect()),
        6 => (Op::Interval, vec![number(g, 0, false), number(g, 0, false)]),
        _ => (
            [Op::Union, Op::Intersection, Op::Difference][g.rng.usize(..3)],
            vec![set(g, depth - 1), set(g, depth - 1)],
        ),
    };
    g.terms.make(op, &args)
}

fn confine(
    g: &mut Generator,
    query: &mut Query,
    low: impl Into<Integer>,
    high: impl Into<Integer>,
) {
    let (low, high) = (g.terms.integer(low), g.terms.integer(high));
    let range = g.terms.interval(low, high);
    query
        .assertions
        .extend(g.variables[..NUMBERS].iter().map(|&variable| g.terms.member(variable, range)));
}

#[test]
fn unbounded_linear_arithmetic() {
    let make = |g: &mut Generator| {
        declare_numbers(g);
        g.query(8, &mut |g| comparison(g, 2, false))
    };
    compare(600, false, make, integers);
}

#[test]
fn bounded_products_and_quotients() {
    let make = |g: &mut Generator| {
        declare_numbers(g);
        let mut query = g.query(6, &mut |g| comparison(g, 2, true));
        let reach = [3i32, 4, 50][g.rng.usize(..3)];
        confine(g, &mut query, -reach, reach);
        query
    };
    compare(400, false, make, integers);
}

#[test]
fn tables_and_domains_with_holes() {
    let make = |g: &mut Generator| {
        declare_numbers(g);
        g.query(8, &mut |g| {
            let (width, rows) = (g.rng.usize(1..3), g.rng.usize(1..24));
            let row = |g: &mut Generator, cell: fn(&mut Generator) -> Term| {
                let cells: Vec<_> = (0..width).map(|_| cell(g)).collect();
                if let [only] = cells[..] { only } else { g.terms.construct("row", &cells) }
            };
            let tuple = row(g, |g| number(g, 0, false));
            let rows: Vec<_> =
                (0..rows).map(|_| row(g, |g| g.terms.integer(g.rng.i8(-4..5)))).collect();
            let table = g.terms.enumerate(&rows);
            if g.rng.u8(..3) == 0 { comparison(g, 1, false) } else { g.terms.member(tuple, table) }
        })
    };
    compare(400, false, make, integers);
}

#[test]
fn sizes_and_intervals() {
    let make = |g: &mut Generator| {
        // Variables of any sort may turn out to be no integers or no sets.
        let (integer, any) = (g.terms.integer_sort(), g.terms.any_sort());
        let small = g.terms.either_sort(&[]);
        let members = if g.rng.bool() { integer } else { any };
        let (sets, families) = (g.terms.set_sort(members), g.terms.set_sort(small));
        for (name, sort) in
            [("i", integer), ("j", integer), ("k", members), ("A", sets), ("B", sets)]
        {
            g.declare(name, sort);
        }
        let families = g.terms.set_sort(families);
        let sort = g.pick(&[sets, sets, any, families]);
        g.declare("C", sort);
        g.query(7, &mut |g| {
            let (op, sides) = match g.rng.u8(..8) {
                0 => (Op::Member, [number(g, 1, false), set(g, 1)]),
                1 => (Op::Subset, [set(g, 1), set(g, 1)]),
                2 => (Op::Equal, [set(g, 1), set(g, 1)]),
                3 => return comparison(g, 1, false),
                roll => {
                    let counted = set(g, 1);
                    (
                        if roll < 6 { Op::Equal } else { Op::AtMost },
                        [number(g, 1, false), g.terms.cardinality(counted)],
                    )
                }
            };
            g.terms.make(op, &sides)
        })
    };
    compare(300, false, make, integers_and_sets);
}
