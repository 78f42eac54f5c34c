//! Integer arithmetic inside the search.
//!
//! Every comparison is tied to a *bound*, `L ≤ k`, where `L` is a leaf or a normalised linear
//! combination of leaves and has a variable here. Bounds feed a simplex, which decides rational
//! feasibility, and finite domains, which propagate. Both explain themselves by the rule `linear`.
//! Integrality, products and disequalities are settled by splitting on further bounds.

mod atoms;
mod differences;
mod explain;
mod graph;
mod hulls;
mod integers;
mod lattice;
mod meaning;
mod plain;
mod products;
mod propagate;
mod remaining;
mod strides;

use std::collections::{BTreeMap, VecDeque};

use differences::Differences;
use explain::Inference;
use lattice::Combination;
use remaining::Remaining;
use rustc_hash::{FxHashMap, FxHashSet};
use syllog_logic::{Integer, Op, Term, Terms};

use crate::Unknown;
use crate::core::{Atoms, Candidate, Core, Event, Stage, Theory, Topic, Turn};
use crate::form::Form;
use crate::proof::{Proof, Step};
use crate::sat::{Clause, Lit};
use crate::shape::pair;
use crate::simplex::{Side, Simplex, Var};
use crate::undo::{Levels, Marks};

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

    /// The tightest literal that a bound implies.
    fn implied(&self, side: Side, value: Integer) -> Option<Lit> {
        Some(match side {
            Side::Upper => *self.at_most.range(value..).next()?.1,
            Side::Lower => !*self.at_most.range(..value).next_back()?.1,
        })
    }

    /// What it equals, given its own number.
    fn combination(&self, var: Var) -> Combination {
        let own = self.summands.is_empty().then_some((var, Integer::ONE));
        self.summands.iter().cloned().chain(own).collect()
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
    /// While this is there, the simplex is only told of the values for a model.
    differences: Option<Differences>,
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
    /// How many splits in a row divisibility has not settled.
    barren: u64,
    /// The terms that only equations are about.
    plain: Marks<Term>,
    /// The cases of the choice that is being tried.
    cases: Vec<hulls::Case>,
    has_ranges: bool,
    /// The comparisons that have their meaning.
    compared: Marks<Lit>,
    /// On this branch: the active disequalities, and the touched products of two unknowns.
    active: Vec<Lit>,
    products: Vec<Term>,
    lists: Levels<2>,
}

/// See [`Arithmetic::allowance`]. It ends a slow crawl of bounds, which the simplex then cuts short.
const ALLOWANCE: u32 = 1000;

impl Arithmetic {
    pub fn new(core: &mut Core) -> Self {
        let mut this =
            Self { allowance: ALLOWANCE, plain: plain::plain_terms(core), ..Self::default() };
        Turn { core, own: &mut this }.fold_constants();
        this
    }

    fn push_level(&mut self) {
        self.levels.push([
            self.undo.len(),
            self.inferences.len(),
            self.premises.len(),
            self.looked_at.len(),
        ]);
        self.allowance = ALLOWANCE;
    }

    /// Returns to a level. The trail has changed from position `cut` on.
    fn backtrack(&mut self, level: u32, cut: usize) {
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
                    if self.differences.is_none() {
                        self.simplex.set_bound(var, side, bound.as_ref().map(|bound| &bound.value));
                    }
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
    fn knows(&self, terms: &Terms, term: Term) -> bool {
        terms.op(term).yields_integer() || self.by_term.contains_key(&term)
    }

    /// The value of a term, once all variables have integer values. An unknown leaf counts as 0.
    fn value(&self, terms: &Terms, term: Term) -> Integer {
        let of = |term| self.by_term.get(&term).map(|&var| self.simplex.value(var).floor());
        of(term).unwrap_or_else(|| {
            let Form { summands, constant } = Form::of(terms, term);
            summands
                .into_iter()
                .fold(constant, |sum, (leaf, factor)| sum + factor * of(leaf).unwrap_or_default())
        })
    }
}

impl Theory for Arithmetic {
    fn name(&self) -> &'static str {
        "arithmetic"
    }

    fn topics(&self) -> &'static [Topic] {
        &[Topic::Atom, Topic::Active, Topic::Touched, Topic::Rare, Topic::Trail]
    }

    fn hear(&mut self, core: &mut Core, event: Event) {
        let mut turn = Turn { core, own: self };
        let Core { terms, atoms, .. } = &*turn.core;
        match event {
            Event::Atom(lit) => {
                match (terms.op(atoms.formula(lit)), terms.args(atoms.formula(lit))) {
                    (Op::AtMost, &[a, b]) => turn.take_comparison(lit, a, b),
                    // Where the ends are literals too, its clauses make it a fact.
                    (Op::Member, &[x, set])
                        if terms.op(set) == Op::Interval && terms.as_integer(x).is_some() =>
                    {
                        _ = turn.recipe(lit, Turn::interval_bounds)
                    }
                    _ => {}
                }
            }
            Event::Active(lit) => {
                match (terms.op(atoms.formula(lit)), terms.args(atoms.formula(lit))) {
                    (Op::AtMost, &[a, b]) => {
                        turn.touch_number(a);
                        turn.touch_number(b);
                    }
                    (Op::Equal, &[a, b]) if turn.core.is_numeric(a, b) => {
                        turn.activate_numeric(lit)
                    }
                    (Op::Member, &[x, set]) if terms.op(set) == Op::Interval => {
                        turn.follow_recipe(lit, turn.core.tier(x), Turn::interval_bounds)
                    }
                    _ => {}
                }
            }
            Event::Touched(term) => match (terms.op(term), terms.args(term)) {
                (Op::Interval, &[a, b]) => {
                    turn.touch_number(a);
                    turn.touch_number(b);
                }
                (op, _) if op.yields_integer() => turn.touch_computation(term),
                _ => {}
            },
            Event::Tried(lit) => {
                let (a, b) = pair(terms, atoms.formula(lit));
                if turn.core.is_numeric(a, b) && !turn.is_plain(lit) {
                    turn.link_equation(lit);
                }
            }
            Event::Listed(lit) => {
                let (x, set) = pair(terms, atoms.formula(lit));
                if !terms.op(x).yields_integer() {
                    turn.bound_by_list(lit, x, set);
                }
            }
            Event::Supported(lit) => {
                let (a, b) = pair(terms, atoms.formula(lit));
                if turn.core.is_numeric(a, b) {
                    turn.link_equation(lit);
                }
            }
            _ => {}
        }
    }

    fn propagate(&mut self, core: &mut Core) -> Result<bool, Clause> {
        Turn { core, own: self }.propagate_arithmetic()
    }

    fn explain(
        &mut self,
        number: u32,
        terms: &mut Terms,
        atoms: &Atoms,
        proof: &mut Proof,
        clause: &mut Vec<Lit>,
    ) -> Step {
        self.justify(number, terms, atoms, proof, clause)
    }

    fn reach(&mut self, level: u32, cut: usize) {
        self.lists.reach(level, [&mut self.active, &mut self.products]);
        self.differences.iter_mut().for_each(|it| it.graph.reach(level));
        if level as usize > self.levels.len() {
            self.push_level()
        } else {
            self.backtrack(level, cut)
        }
    }

    fn prepare(&mut self, core: &mut Core, is_early: bool) {
        let mut turn = Turn { core, own: self };
        if !is_early && !std::mem::replace(&mut turn.own.has_ranges, true) {
            turn.bound_choices();
        }
        turn.start_graph();
    }

    fn see_case(&mut self, core: &mut Core, place: usize) {
        let case = Turn { core, own: self }.case();
        self.cases.truncate(place);
        self.cases.push(case);
    }

    fn guess(&mut self, core: &mut Core, first_case: Lit, guesses: &mut Vec<Lit>) {
        Turn { core, own: self }.guess_hull(first_case, guesses);
    }

    fn suggest(&mut self, core: &mut Core) -> Option<Lit> {
        Turn { core, own: self }.next_label()
    }

    fn check(
        &mut self,
        core: &mut Core,
        stage: Stage,
        candidate: &mut Candidate,
    ) -> Result<bool, Unknown> {
        let mut turn = Turn { core, own: self };
        Ok(match stage {
            Stage::Numbers => {
                turn.own.inform_simplex();
                if turn.split_fraction() || turn.refine_products()? {
                    return Ok(false);
                }
                turn.spread_values();
                turn.own.inform_graph();
                let Some(numbers) = turn.settle_numbers(candidate) else { return Ok(false) };
                let values = self
                    .variables
                    .iter()
                    .enumerate()
                    .map(|(var, it)| (it.term, self.simplex.value(var).floor()));
                (candidate.numbers, candidate.leaves) = (numbers, values.collect());
                true
            }
            Stage::Integers => {
                !turn.split_equal_numbers(&candidate.numbers, &candidate.population.generic)
            }
            _ => true,
        })
    }
}
