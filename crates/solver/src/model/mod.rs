//! Reads a model off a saturated branch, or finds the instance that the branch still lacks.
//!
//! Some rules are wasteful to apply in advance: that classes with different sorts clash, that
//! membership has no cycle, that two sets are either equal or differ in a member, and most of
//! arithmetic and counting. They are applied here, and only where the candidate model breaks them.

mod classes;
mod clones;
mod determined;
mod fresh;
mod shapes;
mod shrink;
mod symbols;
mod write;

use classes::Valuation;
pub use determined::determined;
use rustc_hash::FxHashMap;
use shapes::Shapes;
pub use shrink::shrink;
use syllog_logic::{Integer, Model};
pub use write::write;

use crate::Unknown;
use crate::arithmetic::Numbers;
use crate::counting::Population;
use crate::search::Solver;
use crate::shape::Shape;

impl Solver<'_> {
    /// The model of the saturated branch, or `None` if it now has more to do.
    pub fn try_model(&mut self) -> Result<Option<Model>, Unknown> {
        let before = (self.extent(), self.quantifiers.admitted);
        let model = self.read_model()?;
        if model.is_none()
            && before == (self.extent(), self.quantifiers.admitted)
            && self.branch.peek().is_none()
        {
            return Err(Unknown::Undecided("the search found neither a model nor a rule to apply"));
        }
        Ok(model)
    }

    /// Grows with every clause and every term that the branch takes on.
    pub fn extent(&self) -> usize {
        self.sat.size()
            + self.branch.touched.len()
            + self.branch.watched.len()
            + self.branch.elements.len()
    }

    fn read_model(&mut self) -> Result<Option<Model>, Unknown> {
        if self.link_sets() | self.enforce_distinct() | self.recall_counting() {
            return Ok(None);
        }
        let Some(shapes) = self.settle_shapes() else { return Ok(None) };
        if self.features.has_binders && self.instantiate()? {
            return Ok(None);
        }
        if self.split_fraction() || self.refine_products()? {
            return Ok(None);
        }
        self.spread_values();
        let is_integer = |solver: &Self, term| {
            matches!(shapes::of_class(solver, &shapes, term), Some((_, Shape::Integer)))
        };
        let Some(numbers) = self.settle_numbers(is_integer) else { return Ok(None) };
        let Some(mut population) = self.find_generic() else { return Ok(None) };
        if self.split_equal_numbers(&numbers, &population.generic)
            || !self.fill_intervals(&numbers, &mut population)
        {
            return Ok(None);
        }
        // Counting takes classes for different values, so they must be known to be.
        if !self.branch.counted.is_empty() {
            population.counts =
                population.generic.iter().map(|&root| (root, Integer::ONE)).collect();
            if self.valuation(&shapes, &numbers, &population)?.is_none()
                || !self.count(&mut population)?
            {
                return Ok(None);
            }
        }
        let Some(valuation) = self.valuation(&shapes, &numbers, &population)? else {
            return Ok(None);
        };
        let is_unbounded = self.has_unbounded_quantifier();
        let (model, classes) = match valuation.into_model(self, is_unbounded) {
            Ok(found) => found,
            Err(cycle) => {
                self.refute_cycle(&cycle);
                return Ok(None);
            }
        };
        let is_open = is_unbounded && self.challenge(&model, &classes, false)?
            || self.admit_generation()?
            || is_unbounded
                && (self.challenge(&model, &classes, true)? || self.admit_generation()?);
        Ok((!is_open).then_some(model))
    }

    /// Different values for the classes of elements, or `None` if the branch now has more to do.
    fn valuation<'v>(
        &mut self,
        shapes: &'v Shapes,
        numbers: &'v Numbers,
        population: &Population,
    ) -> Result<Option<Valuation<'v>>, Unknown> {
        let mut valuation = Valuation::new(self, shapes, numbers, population)?;
        if let Err(cycle) = valuation.assign_elements(self) {
            self.refute_cycle(&cycle);
            return Ok(None);
        }
        Ok((!self.split_collisions(&valuation)).then_some(valuation))
    }

    /// Links the merged terms that have turned out to be sets. Says whether there were any.
    fn link_sets(&mut self) -> bool {
        let unlinked = self.branch.unlinked.clone();
        unlinked.into_iter().filter(|&(a, b)| self.link_if_sets(a, b)).count() > 0
    }

    /// Adds a clause for each argument of a long `distinct` that equals an earlier one.
    fn enforce_distinct(&mut self) -> bool {
        let mut found = false;
        for distinct in self.branch.distinct.clone() {
            let mut places = FxHashMap::default();
            for (j, value) in self.terms.args(distinct).to_vec().into_iter().enumerate() {
                if let Some(i) = places.insert(self.egraph.root(value), j) {
                    self.distinct_pair(distinct, i, j);
                    found = true;
                }
            }
        }
        found
    }
}
