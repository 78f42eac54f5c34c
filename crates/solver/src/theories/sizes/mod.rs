//! Cardinality, by generating the regions of the Venn diagram only as they are needed.
//!
//! Arithmetic proposes a size for each counted set. The elements on the branch lie in some regions,
//! and a *generic* one stands for any number of fresh values in its region. If some numbers of those
//! give the proposed sizes, they are the model. If none do, linear programming gives weights that
//! show why, and the rule `counting` for these weights says: the sizes must change, or there is an
//! element in a new region. So no step lists the regions, and no model lists its members.

mod crowds;
mod generic;
mod intervals;
mod lemma;
mod pigeonhole;
mod steps;

use std::collections::{BTreeMap, BTreeSet};

pub use pigeonhole::Pigeons;
use rustc_hash::FxHashSet;
use syllog_logic::{Integer, Op, Term};

use crate::Unknown;
use crate::core::{Candidate, Core, Event, Stage, Task, Theory, Tier, Topic, Turn};
use crate::ratio::Ratio;
use crate::simplex::{Side, Simplex};
use crate::undo::{Cursor, Levels};

/// The most witnesses on one branch that quantifiers range over, and that so stand for one value each.
const MAX_FOUND: usize = 200;

#[derive(Debug, Default)]
pub struct Sizes {
    /// The tasks of all instances of the rule `counting`.
    tasks: Vec<Task>,
    /// The sets that are counted only because they are regions.
    cells: FxHashSet<Term>,
    /// The intervals that are watched only because they are parts of others.
    segments: FxHashSet<Term>,
    /// On this branch: the touched sizes, the watched intervals that are counted and not listed, and
    /// how many of the tasks were set.
    counted: Vec<Term>,
    intervals: Vec<Term>,
    recalled: Cursor,
    levels: Levels<3>,
}

impl Theory for Sizes {
    fn name(&self) -> &'static str {
        "sizes"
    }

    fn topics(&self) -> &'static [Topic] {
        &[Topic::Touched, Topic::Rare]
    }

    fn hear(&mut self, core: &mut Core, event: Event) {
        let mut turn = Turn { core, own: self };
        match event {
            Event::Touched(size) if turn.core.terms.op(size) == Op::Cardinality => {
                turn.own.counted.push(size);
                turn.core.watch(turn.core.terms.args(size)[0]);
            }
            Event::Tried(lit) if turn.core.features.counts => turn.relate_sizes(lit),
            Event::Watched(set) if turn.core.terms.op(set) == Op::Interval => {
                turn.watch_interval(set)
            }
            _ => {}
        }
    }

    fn reach(&mut self, level: u32, _: usize) {
        self.levels.reach(level, [&mut self.counted, &mut self.intervals, &mut self.recalled]);
    }

    fn check(
        &mut self,
        core: &mut Core,
        stage: Stage,
        candidate: &mut Candidate,
    ) -> Result<bool, Unknown> {
        let mut turn = Turn { core, own: self };
        Ok(match stage {
            Stage::Debts => !turn.recall_counting(),
            Stage::Generic => {
                candidate.is_counted = !turn.own.counted.is_empty();
                turn.find_generic().map(|population| candidate.population = population).is_some()
            }
            Stage::Integers => turn.fill_intervals(candidate),
            Stage::Sizes if candidate.is_counted => turn.count(candidate)?,
            _ => true,
        })
    }
}

/// The places in [`Sizes::counted`] of the sets that hold an element.
type Region = Vec<usize>;

impl Turn<'_, '_, Sizes> {
    /// Sets the tasks of the instances that other branches made, which bring their regions along.
    fn recall_counting(&mut self) -> bool {
        let tasks = &self.own.tasks[self.own.recalled.0..];
        tasks.iter().for_each(|&task| self.core.branch.push(Tier::Goal, task));
        self.own.recalled.0 = self.own.tasks.len();
        !tasks.is_empty()
    }

    /// By root: the oldest term of each class in a counted set, and its region. Naming the oldest
    /// keeps instances from being about each other's witnesses without end.
    fn regions(&self) -> BTreeMap<Term, (Term, Region)> {
        let mut regions = BTreeMap::<Term, (Term, Region)>::new();
        for (place, &size) in self.own.counted.iter().enumerate() {
            for x in self.core.members_of(self.core.terms.args(size)[0]) {
                let (_, region) = regions
                    .entry(self.core.egraph.root(x))
                    .or_insert_with(|| (self.core.egraph.oldest(x), Region::new()));
                region.extend((region.last() != Some(&place)).then_some(place));
            }
        }
        regions
    }

    /// Finds how many values each generic element stands for. False if the branch now has more to do.
    fn count(&mut self, candidate: &mut Candidate) -> Result<bool, Unknown> {
        let sizes: Vec<Integer> =
            self.own.counted.iter().map(|&size| candidate.number(&self.core.terms, size)).collect();
        let (mut named, mut generic, mut all) = (Vec::new(), BTreeMap::new(), BTreeSet::new());
        for (root, (term, region)) in self.regions() {
            all.insert(region.clone());
            if candidate.population.generic.contains(&root) {
                generic.entry(region).or_insert(root);
            } else {
                named.push((term, region));
            }
        }
        self.core.spend((sizes.len() * all.len()) as u64 / 2)?;
        // An instance that names no element holds whatever their number is, so it comes first.
        if !named.is_empty()
            && let Err(weights) = fill(all.iter(), &sizes)
        {
            self.separate(candidate, &weights, Vec::new());
            return Ok(false);
        }
        // Next one that names no witness of counting, each of which would beget another.
        let (found, given): (Vec<_>, Vec<_>) = named
            .iter()
            .cloned()
            .partition(|&(term, _)| self.core.witnesses.generic.contains(&term));
        if self.core.features.has_binders && found.len() > MAX_FOUND {
            return Err(Unknown::Undecided(
                "the size of a set that a quantifier or a relation ranges over keeps growing",
            ));
        }
        if !found.is_empty()
            && !given.is_empty()
            && let Err(weights) = fill(
                generic.keys().chain(found.iter().map(|(_, region)| region)),
                &without(&sizes, &given),
            )
        {
            self.separate(candidate, &weights, given);
            return Ok(false);
        }
        let counts = match fill(generic.keys(), &without(&sizes, &named)) {
            Ok(counts) => counts,
            Err(weights) => {
                self.separate(candidate, &weights, named);
                return Ok(false);
            }
        };
        if let Some((region, _)) = generic.keys().zip(&counts).find(|(_, count)| !count.is_int()) {
            self.count_cell(region);
            return Ok(false);
        }
        candidate.population.counts =
            generic.into_values().zip(counts.iter().map(Ratio::floor)).collect();
        Ok(true)
    }

    /// Counts a region itself, so that arithmetic gives it a whole number of members.
    fn count_cell(&mut self, region: &Region) {
        let sets = self.own.counted.iter().map(|&size| self.core.terms.args(size)[0]).enumerate();
        let (inside, outside): (Vec<_>, Vec<_>) = sets
            .filter(|(_, set)| !self.own.cells.contains(set))
            .partition(|(place, _)| region.contains(place));
        let Some(cell) = inside
            .into_iter()
            .map(|(_, set)| set)
            .reduce(|cell, set| self.core.terms.intersection(cell, set))
        else {
            return;
        };
        let cell =
            outside.into_iter().fold(cell, |cell, (_, set)| self.core.terms.difference(cell, set));
        let size = self.core.terms.cardinality(cell);
        self.own.cells.insert(cell);
        self.core.touch(size);
    }
}

/// What is left of the sizes once these elements are counted.
fn without(sizes: &[Integer], elements: &[(Term, Region)]) -> Vec<Integer> {
    let mut left = sizes.to_vec();
    elements.iter().flat_map(|(_, region)| region).for_each(|&place| left[place] -= Integer::ONE);
    left
}

/// Numbers of members for the regions that give the sets these sizes. If there are none: weights
/// for the sets by which no region weighs less than 0, but the sizes do.
fn fill<'a>(
    regions: impl Iterator<Item = &'a Region>,
    sizes: &[Integer],
) -> Result<Vec<Ratio>, Vec<Integer>> {
    let (mut simplex, mut rows, mut columns) =
        (Simplex::default(), vec![Vec::new(); sizes.len()], 0);
    for region in regions {
        let var = simplex.new_variable();
        simplex.set_bound(var, Side::Lower, Some(&Integer::ZERO));
        region.iter().for_each(|&place| rows[place].push((var, Integer::ONE)));
        columns += 1;
    }
    for (row, size) in rows.iter().zip(sizes) {
        let var = simplex.new_row(row);
        simplex.set_bound(var, Side::Lower, Some(size));
        simplex.set_bound(var, Side::Upper, Some(size));
    }
    let Err(farkas) = simplex.check(|| false) else {
        return Ok((0..columns).map(|var| simplex.value(var).clone()).collect());
    };
    let mut weights = vec![Integer::ZERO; sizes.len()];
    for (var, side, factor) in farkas.into_iter().filter(|&(var, ..)| var >= columns) {
        weights[var - columns] = if side == Side::Upper { factor } else { -factor };
    }
    Err(weights)
}
