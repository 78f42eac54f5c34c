//! Integer arithmetic inside the search.
//!
//! Every comparison is tied to a *bound*, `L ≤ k`, where `L` is a leaf or a normalised linear
//! combination of leaves and has a variable here. Bounds feed a simplex, which decides rational
//! feasibility, and finite domains, which propagate. Both explain themselves by the rule `linear`.
//! Integrality, products and disequalities are settled by splitting on further bounds.

mod atoms;
mod explain;
pub mod form;
mod integers;
mod lattice;
mod meaning;
mod products;
mod propagate;
mod remaining;
pub mod simplex;
mod tables;

use std::collections::{BTreeMap, VecDeque};

use explain::Inference;
use form::Form;
pub use integers::Numbers;
use remaining::Remaining;
use rustc_hash::{FxHashMap, FxHashSet};
use simplex::{Side, Simplex, Var};
use syllog_logic::{Integer, Term, Terms};

use crate::sat::Lit;

#[derive(Clone, Debug)]
struct Bound {
    value: Integer,
    /// The true literal that gives it.
    lit: Lit,
}

#[derive(Debug)]
struct Variable {
    term: Term,
    /// What it equals, in leaves; empty for a leaf.
    summands: Vec<(Var, Integer)>,
    /// For a leaf: the variables whose summands hold it.
    sums: Vec<Var>,
    /// For a leaf: the disequalities that hold it.
    disequalities: Vec<usize>,
    /// The literal of `term ≤ k`, by `k`.
    at_most: BTreeMap<Integer, Lit>,
    /// For a leaf: the literal of `term = k`, by `k`.
    equal_to: BTreeMap<Integer, Lit>,
    bounds: [Option<Bound>; 2],
    /// For a leaf with both bounds: the values that are left.
    domain: Option<Remaining>,
    /// Whether the search gives it a value from its domain, not leaving that to the simplex.
    is_labelled: bool,
    /// The value that it had when it was last fixed.
    last_value: Option<Integer>,
    is_queued: bool,
}

impl Variable {
    fn bound(&self, side: Side) -> Option<&Bound> {
        self.bounds[side as usize].as_ref()
    }

    fn fixed(&self) -> Option<&Integer> {
        let (lower, upper) = (self.bound(Side::Lower)?, self.bound(Side::Upper)?);
        (lower.value == upper.value).then_some(&lower.value)
    }
}

/// What a propositional variable says about integers.
#[derive(Clone, Debug)]
enum Meaning {
    AtMost(Var, Integer),
    EqualTo(Var, Integer),
    /// The place of a disequality that its negation asserts.
    Equation(usize),
}

/// `a ≠ b`, with `a - b` as `summands + constant`.
#[derive(Debug)]
struct Disequality {
    lit: Lit,
    a: Term,
    b: Term,
    summands: Vec<(Var, Integer)>,
    constant: Integer,
    /// The tests that the sides are integers, where their heads do not tell.
    tests: Vec<Lit>,
}

#[derive(Debug)]
enum Undo {
    Bound(Var, Side, Option<Bound>, Option<Remaining>),
    Hole(Var, Integer),
}

#[derive(Debug, Default)]
pub struct Arithmetic {
    simplex: Simplex,
    variables: Vec<Variable>,
    by_term: FxHashMap<Term, Var>,
    /// By propositional variable.
    meanings: Vec<Option<Meaning>>,
    disequalities: Vec<Disequality>,
    labelled: Vec<Var>,
    /// Literals that got their meaning when they had a value already, and are to be looked at.
    late: Vec<Lit>,
    /// Those that were looked at, for backtracking to bring back.
    looked_at: Vec<Lit>,
    /// The sums whose bounds, or whose leaves' bounds, have changed.
    queue: VecDeque<Var>,
    inferences: Vec<Inference>,
    /// The literals that the inferences rest on.
    premises: Vec<(Lit, Integer)>,
    undo: Vec<Undo>,
    /// The lengths of `undo`, `inferences`, `premises` and `looked_at` before each decision.
    levels: Vec<[usize; 4]>,
    /// How much of the trail has been seen.
    seen: usize,
    /// How many more bounds propagation may make before the next decision or conflict.
    allowance: u32,
    splits: u64,
    /// The propositional variables of the bounds that cut off a fraction.
    split_on: FxHashSet<usize>,
    /// How many lemmas unbounded products have had.
    unbounded_lemmas: u32,
}

/// See [`Arithmetic::allowance`]. It ends a slow crawl of bounds, which the simplex then cuts short.
const ALLOWANCE: u32 = 1000;

impl Arithmetic {
    pub fn new() -> Self {
        Self { allowance: ALLOWANCE, ..Self::default() }
    }

    pub fn push_level(&mut self) {
        self.levels.push([
            self.undo.len(),
            self.inferences.len(),
            self.premises.len(),
            self.looked_at.len(),
        ]);
        self.allowance = ALLOWANCE;
    }

    /// Returns to a level. The trail has changed from position `cut` on.
    pub fn backtrack(&mut self, level: u32, cut: usize) {
        let Some([undo, inferences, premises, looked_at]) =
            self.levels.drain(level as usize..).next()
        else {
            return;
        };
        self.seen = self.seen.min(cut);
        self.allowance = ALLOWANCE;
        self.inferences.truncate(inferences);
        self.premises.truncate(premises);
        self.late.extend(self.looked_at.drain(looked_at..));
        self.queue.drain(..).for_each(|var| self.variables[var].is_queued = false);
        for change in self.undo.drain(undo..).rev() {
            match change {
                Undo::Bound(var, side, bound, domain) => {
                    self.simplex.set_bound(var, side, bound.as_ref().map(|bound| &bound.value));
                    (self.variables[var].bounds[side as usize], self.variables[var].domain) =
                        (bound, domain);
                }
                Undo::Hole(var, value) => {
                    self.variables[var].domain.iter_mut().for_each(|domain| domain.restore(&value))
                }
            }
        }
    }

    fn meaning(&self, lit: Lit) -> Option<&Meaning> {
        self.meanings.get(lit.var())?.as_ref()
    }

    /// Whether the term has a value here: it is computed, or something is computed from it.
    pub fn knows(&self, terms: &Terms, term: Term) -> bool {
        terms.op(term).yields_integer() || self.by_term.contains_key(&term)
    }

    /// The value of a term, once all variables have integer values. An unknown leaf counts as 0.
    pub fn value(&self, terms: &Terms, term: Term) -> Integer {
        let of = |term| self.by_term.get(&term).map(|&var| self.simplex.value(var).floor());
        of(term).unwrap_or_else(|| {
            let Form { summands, constant } = Form::of(terms, term);
            summands
                .into_iter()
                .fold(constant, |sum, (leaf, factor)| sum + factor * of(leaf).unwrap_or_default())
        })
    }
}
