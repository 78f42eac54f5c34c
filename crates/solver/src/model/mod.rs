//! Reads a model off a saturated branch, or finds the instance that the branch still lacks.
//!
//! Some rules are wasteful to apply in advance: that classes with different sorts clash, that
//! membership has no cycle, that two sets are either equal or differ in a member. They are applied
//! here, and only where the candidate model breaks them.

mod classes;
mod fresh;
mod shapes;
mod shrink;
mod symbols;
mod write;

use classes::Valuation;
use rustc_hash::FxHashMap;
pub use shrink::shrink;
use syllog_logic::Model;
pub use write::write;

use crate::Unknown;
use crate::search::Solver;

impl Solver<'_> {
    /// The model of the saturated branch, or `None` if it now has more to do.
    pub fn try_model(&mut self) -> Result<Option<Model>, Unknown> {
        let before = self.sat.size();
        let model = self.read_model();
        if model.is_none() && self.sat.size() == before && self.branch.peek().is_none() {
            return Err(Unknown::Undecided("the search found neither a model nor a rule to apply"));
        }
        if model.is_some() && !self.branch.undecided.is_empty() {
            return Err(Unknown::Undecided(
                "arithmetic, cardinality and quantifiers are not decided",
            ));
        }
        Ok(model)
    }

    fn read_model(&mut self) -> Option<Model> {
        if self.link_sets() | self.enforce_distinct() {
            return None;
        }
        let shapes = self.settle_shapes()?;
        let mut valuation = Valuation::new(self, shapes);
        if let Err(cycle) = valuation.assign_elements(self) {
            self.refute_cycle(&cycle);
            return None;
        }
        if self.split_collisions(&valuation) {
            return None;
        }
        valuation.into_model(self).map_err(|cycle| self.refute_cycle(&cycle)).ok()
    }

    /// Links the merged terms that have turned out to be sets. Says whether there were any.
    fn link_sets(&mut self) -> bool {
        self.branch
            .unlinked
            .clone()
            .into_iter()
            .fold(false, |found, (a, b)| self.link_if_sets(a, b) | found)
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
