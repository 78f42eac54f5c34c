//! Reads a query as bounds on *counters*: sizes of Boolean combinations of variables, and integers.

use rustc_hash::FxHashMap;
use syllog_logic::{Op, Query, Symbol, Term, Terms};

use crate::form::Form;
use crate::shape::{Shape, declared_sort, static_shape};

/// The most parts of all goals, with shared ones counted each time, and the largest number in one.
const MAX_PARTS: usize = 20_000;
const MAX_NUMBER: i64 = 1 << 12;

/// A set, as a test of the bits that say which variables an element is in.
pub enum Test {
    /// Some of these bits.
    Any(u64),
    Operation(Op, Box<[Test; 2]>),
}

impl Test {
    pub fn holds(&self, element: u64) -> bool {
        match self {
            Test::Any(bits) => element & bits != 0,
            Test::Operation(Op::Union, two) => two[0].holds(element) || two[1].holds(element),
            Test::Operation(op, two) => {
                two[0].holds(element) && two[1].holds(element) == (*op == Op::Intersection)
            }
        }
    }

    pub fn bits(&self) -> u64 {
        match self {
            Test::Any(bits) => *bits,
            Test::Operation(_, two) => two[0].bits() | two[1].bits(),
        }
    }
}

pub enum Counter {
    Size(Test),
    Integer(Symbol),
}

pub enum Goal {
    /// The counters times their factors, and the constant, add up to 0 or less.
    Bound(Vec<(usize, i64)>, i64),
    All(Vec<Goal>),
    Any(Vec<Goal>),
}

impl Goal {
    /// How far it is from holding.
    pub fn distance(&self, counts: &[i64]) -> i64 {
        match self {
            Goal::Bound(summands, constant) => summands
                .iter()
                .fold(*constant, |sum, &(it, factor)| sum + factor * counts[it])
                .max(0),
            Goal::All(goals) => goals.iter().map(|goal| goal.distance(counts)).sum(),
            Goal::Any(goals) => goals.iter().map(|goal| goal.distance(counts)).min().unwrap_or(1),
        }
    }

    pub fn counters(&self) -> Vec<usize> {
        match self {
            Goal::Bound(summands, _) => summands.iter().map(|&(counter, _)| counter).collect(),
            Goal::All(goals) | Goal::Any(goals) => goals.iter().flat_map(Goal::counters).collect(),
        }
    }
}

#[derive(Default)]
pub struct Goals {
    pub goals: Vec<Goal>,
    pub counters: Vec<Counter>,
    /// By bit: a set variable, or with `false` an element, which is a set of one.
    pub variables: Vec<(Symbol, bool)>,
    /// The sort of all elements.
    pub sort: Option<Term>,
    pub largest: i64,
    places: FxHashMap<Term, usize>,
    parts: usize,
}

impl Goals {
    /// `None` if the query has anything else.
    pub fn read(terms: &Terms, query: &Query) -> Option<Self> {
        let mut this = Self::default();
        let goals = query.assertions.iter().map(|&it| this.goal(terms, it, true));
        let mut open = goals.collect::<Option<Vec<_>>>()?;
        for bit in (0..this.variables.len()).filter(|&bit| !this.variables[bit].1) {
            this.counters.push(Counter::Size(Test::Any(1 << bit)));
            open.extend(
                [1, -1].map(|sign| Goal::Bound(vec![(this.counters.len() - 1, sign)], -sign)),
            );
        }
        while let Some(goal) = open.pop() {
            match goal {
                Goal::All(parts) => open.extend(parts),
                other => this.goals.push(other),
            }
        }
        Some(this)
    }

    fn goal(&mut self, terms: &Terms, formula: Term, holds: bool) -> Option<Goal> {
        self.count_part()?;
        let join = |is_all, goals| if is_all { Goal::All(goals) } else { Goal::Any(goals) };
        let is_number = |&side: &Term| static_shape(terms, side) == Some(Shape::Integer);
        Some(match (terms.op(formula), terms.args(formula)) {
            (Op::Not, &[denied]) => self.goal(terms, denied, !holds)?,
            (op @ (Op::And | Op::Or), parts) => {
                let goals = parts.iter().map(|&part| self.goal(terms, part, holds));
                join((op == Op::And) == holds, goals.collect::<Option<_>>()?)
            }
            (Op::AtMost, &[a, b]) => self.at_most(terms, a, b, holds)?,
            (Op::Equal, sides @ &[a, b]) if sides.iter().any(is_number) => join(
                holds,
                vec![self.at_most(terms, a, b, holds)?, self.at_most(terms, b, a, holds)?],
            ),
            (Op::Equal, &[a, b]) => {
                let are_sets = static_shape(terms, a) == Some(Shape::Set);
                let both = [(a, b), (b, a)]
                    .map(|(a, b)| self.within(terms, [(a, are_sets), (b, are_sets)], holds));
                join(holds, both.into_iter().collect::<Option<_>>()?)
            }
            (op @ (Op::Subset | Op::Member), &[a, b]) => {
                self.within(terms, [(a, op == Op::Subset), (b, true)], holds)?
            }
            _ => return None,
        })
    }

    fn within(&mut self, terms: &Terms, [a, b]: [(Term, bool); 2], holds: bool) -> Option<Goal> {
        let sides = [self.test(terms, a.0, a.1)?, self.test(terms, b.0, b.1)?];
        self.counters.push(Counter::Size(Test::Operation(Op::Difference, sides.into())));
        let outside = vec![(self.counters.len() - 1, if holds { 1 } else { -1 })];
        Some(Goal::Bound(outside, (!holds).into()))
    }

    fn at_most(&mut self, terms: &Terms, a: Term, b: Term, holds: bool) -> Option<Goal> {
        let form =
            if holds { Form::difference(terms, a, b) } else { Form::difference(terms, b, a) };
        let small =
            |number| i64::try_from(number).ok().filter(|it| (-MAX_NUMBER..MAX_NUMBER).contains(it));
        let constant = small(form.constant)? + i64::from(!holds);
        self.largest = self.largest.max(constant.abs());
        let summand = |(leaf, factor)| Some((self.counter(terms, leaf)?, small(factor)?));
        Some(Goal::Bound(form.summands.into_iter().map(summand).collect::<Option<_>>()?, constant))
    }

    fn counter(&mut self, terms: &Terms, leaf: Term) -> Option<usize> {
        self.count_part()?;
        if !self.places.contains_key(&leaf) {
            let counter = match (terms.op(leaf), terms.args(leaf)) {
                (Op::Cardinality, &[set]) => Counter::Size(self.test(terms, set, true)?),
                (Op::Apply(symbol), []) if static_shape(terms, leaf) == Some(Shape::Integer) => {
                    Counter::Integer(symbol)
                }
                _ => return None,
            };
            self.places.insert(leaf, self.counters.len());
            self.counters.push(counter);
        }
        Some(self.places[&leaf])
    }

    fn test(&mut self, terms: &Terms, term: Term, is_set: bool) -> Option<Test> {
        self.count_part()?;
        Some(match (terms.op(term), terms.args(term)) {
            (Op::Apply(symbol), []) => {
                let own = declared_sort(terms, term)?;
                let sort = match (terms.op(own), is_set) {
                    (Op::SetSort, true) => terms.args(own)[0],
                    (Op::OpaqueSort(_), false) => own,
                    _ => return None,
                };
                let is_open =
                    matches!(terms.op(sort), Op::OpaqueSort(_) | Op::IntegerSort | Op::AnySort);
                let bit =
                    self.variables.iter().position(|it| it.0 == symbol).unwrap_or_else(|| {
                        self.variables.push((symbol, is_set));
                        self.variables.len() - 1
                    });
                (is_open && *self.sort.get_or_insert(sort) == sort && bit < 64)
                    .then(|| Test::Any(1 << bit))?
            }
            (Op::Enumerate, members) if is_set => {
                let bits = members.iter().map(|&it| Some(self.test(terms, it, false)?.bits()));
                Test::Any(bits.collect::<Option<Vec<_>>>()?.iter().fold(0, |all, bit| all | bit))
            }
            (op @ (Op::Union | Op::Intersection | Op::Difference), &[a, b]) if is_set => {
                Test::Operation(op, [self.test(terms, a, true)?, self.test(terms, b, true)?].into())
            }
            _ => return None,
        })
    }

    fn count_part(&mut self) -> Option<()> {
        self.parts += 1;
        (self.parts <= MAX_PARTS).then_some(())
    }
}
