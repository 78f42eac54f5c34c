//! The sets that a universe includes as if they were variables.
//!
//! Which they are depends on how a term was written, so the reader logs them. Each assertion and
//! definition keeps its stretch of the log, and a query gets those of its own formulas alone.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use syllog_logic::Term;

use super::context::Sort;

/// A set and its sort. One that may be infinite has no term.
pub(super) type Implicit = (Option<Term>, Sort);

/// What was logged while one term was read.
pub type Stretch = Range<usize>;

#[derive(Debug)]
enum Entry {
    Set(Implicit),
    /// The use of a definition.
    Again(Stretch),
}

#[derive(Debug, Default)]
pub struct Log(Vec<Entry>);

impl Log {
    pub fn end(&self) -> usize {
        self.0.len()
    }

    pub fn add(&mut self, set: Implicit) {
        self.0.push(Entry::Set(set));
    }

    pub fn repeat(&mut self, stretch: Stretch) {
        self.0.extend((!stretch.is_empty()).then_some(Entry::Again(stretch)));
    }

    /// The sets of some stretches and of the definitions that they use, each with the place of the
    /// first stretch that has it.
    pub fn sets(&self, stretches: Vec<Stretch>) -> HashMap<Implicit, usize> {
        let (mut sets, mut seen, mut open) = (HashMap::new(), HashSet::new(), Vec::new());
        for (place, stretch) in stretches.into_iter().enumerate() {
            open.push(stretch);
            while let Some(stretch) = open.pop() {
                for entry in &self.0[stretch] {
                    match entry {
                        Entry::Set(set) => _ = sets.entry(*set).or_insert(place),
                        Entry::Again(used) => open.extend(seen.insert(used).then(|| used.clone())),
                    }
                }
            }
        }
        sets
    }
}
