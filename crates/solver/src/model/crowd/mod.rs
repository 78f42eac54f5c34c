//! Looks for a model of bounds on many sizes, by moving single elements into and out of the variables.
//!
//! Regions need a lemma each, and then whole numbers that meet all the sizes exactly. Where there are
//! many models, local search is at one long before. A goal that stays broken gains weight.

mod goals;

use goals::{Counter, Goals};
use smallvec::SmallVec;
use syllog_logic::{Evaluator, Interpretation, Model, Op, Query, Terms};

use crate::dice::Dice;

/// The moves that a step compares, and the throws that it may take to find them.
const MOVES: usize = 8;
const THROWS: usize = 100;

const MAX_WEIGHT: i64 = 1 << 10;

#[derive(Default)]
struct Move {
    /// An element, and the bit of it that flips.
    flip: Option<(usize, usize)>,
    changes: SmallVec<[(usize, i64); 16]>,
}

pub struct Crowd {
    goals: Goals,
    /// For each element, the variables that it is in.
    elements: Vec<u64>,
    counts: Vec<i64>,
    /// By goal.
    distances: Vec<i64>,
    weights: Vec<i64>,
    counters: Vec<Vec<usize>>,
    /// By counter its goals, and by bit the counters that it may change.
    users: Vec<Vec<usize>>,
    sizes: Vec<Vec<usize>>,
    dice: Dice,
}

impl Crowd {
    pub fn new(terms: &Terms, query: &Query) -> Option<Self> {
        let goals = Goals::read(terms, query)?;
        let counters: Vec<_> = goals.goals.iter().map(|goal| goal.counters()).collect();
        let mut users = vec![Vec::new(); goals.counters.len()];
        for (goal, own) in counters.iter().enumerate() {
            own.iter().for_each(|&counter| users[counter].push(goal));
        }
        let has = |counter: usize, bit| matches!(&goals.counters[counter], Counter::Size(it) if it.bits() >> bit & 1 == 1);
        let sizes = (0..goals.variables.len())
            .map(|bit| (0..users.len()).filter(|&counter| has(counter, bit)).collect())
            .collect();
        let counts = vec![0; users.len()];
        Some(Self {
            elements: vec![0; 3 * goals.largest as usize + 2 * goals.variables.len() + 1],
            distances: goals.goals.iter().map(|goal| goal.distance(&counts)).collect(),
            weights: vec![1; counters.len()],
            dice: Dice::new(0),
            goals,
            counts,
            counters,
            users,
            sizes,
        })
    }

    /// Goes on for so many steps.
    pub fn run(&mut self, terms: &Terms, query: &Query, steps: u64) -> Option<Model> {
        for _ in 0..steps {
            let broken = (0..self.distances.len()).filter(|&goal| self.distances[goal] > 0);
            let count = broken.clone().count();
            let Some(goal) = broken.clone().nth(self.dice.below(count)) else {
                return self.model(terms, query);
            };
            self.step(goal);
        }
        None
    }

    fn step(&mut self, goal: usize) {
        let (mut best, mut left): (Option<(i64, Move)>, _) = (None, MOVES);
        for _ in 0..THROWS {
            let Some(candidate) = self.throw(goal) else { continue };
            let cost = self.cost(&candidate);
            if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                best = Some((cost, candidate));
            }
            left -= 1;
            if left == 0 {
                break;
            }
        }
        if best.as_ref().is_none_or(|(cost, _)| *cost >= 0) {
            self.weights[goal] += 1;
            if self.weights[goal] > MAX_WEIGHT {
                self.weights.iter_mut().for_each(|weight| *weight = *weight / 2 + 1);
            }
        }
        let Some((..=0, Move { flip, changes })) = best else { return };
        flip.into_iter().for_each(|(element, bit)| self.elements[element] ^= 1 << bit);
        changes.iter().for_each(|&(counter, change)| self.counts[counter] += change);
        for &user in changes.iter().flat_map(|&(counter, _)| &self.users[counter]) {
            self.distances[user] = self.goals.goals[user].distance(&self.counts);
        }
    }

    /// A move that changes a counter of the goal in a way that does it no harm.
    fn throw(&mut self, goal: usize) -> Option<Move> {
        let counter = *self.counters[goal].get(self.dice.below(self.counters[goal].len()))?;
        let change_of = |test: &goals::Test, old: u64, bit: usize| {
            i64::from(test.holds(old ^ 1 << bit)) - i64::from(test.holds(old))
        };
        let (flip, change) = match &self.goals.counters[counter] {
            Counter::Integer(_) => (None, [-1, 1][self.dice.below(2)]),
            Counter::Size(test) => {
                let (bits, element) = (test.bits(), self.dice.below(self.elements.len()));
                let skipped = 0..self.dice.below(bits.count_ones() as usize);
                let rest = std::num::NonZero::new(skipped.fold(bits, |rest, _| rest & (rest - 1)))?;
                let bit = rest.trailing_zeros() as usize;
                (Some((element, bit)), change_of(test, self.elements[element], bit))
            }
        };
        self.counts[counter] += change;
        let distance = self.goals.goals[goal].distance(&self.counts);
        self.counts[counter] -= change;
        if change == 0 || distance > self.distances[goal] {
            return None;
        }
        let Some((element, bit)) = flip else {
            return Some(Move { flip, changes: [(counter, change)].into_iter().collect() });
        };
        let changes = self.sizes[bit].iter().filter_map(|&size| {
            let Counter::Size(test) = &self.goals.counters[size] else { return None };
            Some((size, change_of(test, self.elements[element], bit))).filter(|it| it.1 != 0)
        });
        Some(Move { flip, changes: changes.collect() })
    }

    /// What a move adds to the weighted distances.
    fn cost(&mut self, Move { changes, .. }: &Move) -> i64 {
        let mut users: SmallVec<[usize; 32]> =
            changes.iter().flat_map(|&(counter, _)| &self.users[counter]).copied().collect();
        users.sort_unstable();
        users.dedup();
        changes.iter().for_each(|&(counter, change)| self.counts[counter] += change);
        let cost = |&goal: &usize| {
            self.weights[goal]
                * (self.goals.goals[goal].distance(&self.counts) - self.distances[goal])
        };
        let total = users.iter().map(cost).sum();
        changes.iter().for_each(|&(counter, change)| self.counts[counter] -= change);
        total
    }

    fn model(&self, terms: &Terms, query: &Query) -> Option<Model> {
        let mut model = Model::default();
        let used = self.elements.iter().filter(|&&bits| bits != 0).zip(0..);
        let used: Vec<_> = used.map(|(&bits, name)| (bits, model.values.integer(name))).collect();
        for (bit, &(symbol, is_set)) in self.goals.variables.iter().enumerate() {
            let mut members = used.iter().filter(|it| it.0 >> bit & 1 == 1).map(|it| it.1);
            let value = if is_set { model.values.set(members) } else { members.next()? };
            model.symbols.insert(symbol, Interpretation::constant(value));
        }
        for (counter, &count) in self.goals.counters.iter().zip(&self.counts) {
            if let Counter::Integer(symbol) = *counter {
                model.symbols.insert(symbol, Interpretation::constant(model.values.integer(count)));
            }
        }
        if let Some(Op::OpaqueSort(name)) = self.goals.sort.map(|sort| terms.op(sort)) {
            let all = model.values.set(used.iter().map(|it| it.1));
            model.sorts.insert(terms.text(name).clone(), all);
        }
        // A symbol whose factors cancel has no counter.
        let has_meaning = |&term: &_| !matches!(terms.op(term), Op::Apply(it) if !model.symbols.contains_key(&it));
        let is_whole = query.subterms(terms).iter().all(has_meaning);
        let mut evaluator = Evaluator::new(terms, &mut model);
        let holds = query.assertions.iter().all(|&formula| evaluator.holds(formula) == Ok(true));
        (is_whole && holds).then_some(model)
    }
}
