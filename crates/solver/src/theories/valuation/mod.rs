//! Gives the classes of a saturated branch their values, or finds the instance that it still lacks.
//!
//! Two rules are wasteful to apply in advance: that membership has no cycle, and that two sets are
//! either equal or differ in a member. They are applied here, and only where the values break them.

mod classes;
mod clones;
mod symbols;

use classes::{Cycle, Valuation};
use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::{Integer, Op, Term};

use crate::Unknown;
use crate::core::{Candidate, Core, Event, Stage, Task, Theory, Tier, Turn};
use crate::shape::Shape;

pub struct Models;

impl Theory for Models {
    fn name(&self) -> &'static str {
        "models"
    }

    fn check(
        &mut self,
        core: &mut Core,
        stage: Stage,
        candidate: &mut Candidate,
    ) -> Result<bool, Unknown> {
        let mut turn = Turn { core, own: self };
        match stage {
            // Without arithmetic, only a literal gives a class its integer.
            Stage::Numbers if !turn.core.features.computes => {
                let Core { terms, egraph, branch, .. } = &*turn.core;
                let number = |&term: &Term| {
                    Some((egraph.root(term), (term, terms.as_integer(term)?.clone())))
                };
                candidate.numbers = branch.touched.items().iter().filter_map(number).collect();
                Ok(true)
            }
            Stage::Elements if candidate.is_counted => {
                let population = &mut candidate.population;
                population.counts =
                    population.generic.iter().map(|&root| (root, Integer::ONE)).collect();
                Ok(turn.valuation(candidate)?.is_some())
            }
            Stage::Values => {
                let Some(valuation) = turn.valuation(candidate)? else { return Ok(false) };
                let found = valuation.into_model(turn.core, candidate.is_total);
                let found = found.inspect_err(|cycle| turn.refute_cycle(cycle));
                Ok(found.map(|found| (candidate.model, candidate.classes) = found).is_ok())
            }
            _ => Ok(true),
        }
    }
}

impl Turn<'_, '_, Models> {
    /// Different values for the classes of elements, or `None` if the branch now has more to do.
    fn valuation<'v>(
        &mut self,
        candidate: &'v Candidate,
    ) -> Result<Option<Valuation<'v>>, Unknown> {
        let mut valuation = Valuation::new(self.core, candidate)?;
        if let Err(cycle) = valuation.assign_elements(self.core) {
            self.refute_cycle(&cycle);
            return Ok(None);
        }
        Ok((!self.split_collisions(candidate, &valuation)).then_some(valuation))
    }

    fn refute_cycle(&mut self, cycle: &Cycle) {
        let mut clause = Vec::new();
        for (place, &(part, whole)) in cycle.iter().enumerate() {
            if !(matches!(self.core.terms.op(whole), Op::Construct(_))
                && self.core.terms.args(whole).contains(&part))
            {
                clause.push(!self.core.member(part, whole));
            }
            let (next, _) = cycle[(place + 1) % cycle.len()];
            if whole != next {
                clause.push(!self.core.equal(whole, next));
            }
        }
        let args: Vec<Term> = cycle.iter().flat_map(|&(part, whole)| [part, whole]).collect();
        self.core.by_rule(&clause, Rule::Cycle, &args);
    }

    /// Splits on the equation of classes that have one value. Says whether there were any.
    ///
    /// Constructor terms collide only if their arguments do, so sets are enough.
    fn split_collisions(&mut self, candidate: &Candidate, valuation: &Valuation) -> bool {
        let (mut owners, mut found) = (FxHashMap::default(), false);
        for &(root, value) in &valuation.order {
            let Some((term, Shape::Set)) = candidate.shape(self.core, root) else { continue };
            if valuation.clones.contains_key(&root) {
                continue;
            }
            let Some(other) = owners.insert(value, term) else { continue };
            let same = self.core.equal(other, term);
            if self.core.sat.is_true(!same) {
                self.core.branch.push(Tier::Goal, Task::Need(!same));
                self.core.announce(Event::Collided(!same));
            } else {
                self.core.sat.set_phase(same);
                self.core.expand_skeleton(!same);
                self.core.branch.push(Tier::Goal, Task::Either([same, !same]));
            }
            found = true;
        }
        found
    }
}
