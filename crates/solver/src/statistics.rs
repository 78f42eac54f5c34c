//! What each part of the solver has done.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// The work of one theory, or of the core: the clauses, learning and congruence closure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// What it is called.
    pub name: &'static str,
    /// The conflicts that it found.
    pub conflicts: u64,
    /// The clauses that it added.
    pub instances: u64,
    /// The time that it took, on all threads together.
    pub time: Duration,
}

impl Tally {
    pub(crate) fn new(name: &'static str) -> Self {
        Self { name, conflicts: 0, instances: 0, time: Duration::ZERO }
    }
}

/// Tallies that searches add to as they go. Clones share them. It displays as a table.
#[derive(Clone, Debug, Default)]
pub struct Statistics(Arc<Mutex<Vec<Tally>>>);

impl Statistics {
    /// One for each part that has had a turn.
    pub fn tallies(&self) -> Vec<Tally> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn add(&self, more: Tally) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match all.iter_mut().find(|tally| tally.name == more.name) {
            Some(tally) => {
                tally.conflicts += more.conflicts;
                tally.instances += more.instances;
                tally.time += more.time;
            }
            None => all.push(more),
        }
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:<14} {:>10} {:>10} {:>10}", "theory", "conflicts", "instances", "ms")?;
        self.tallies().iter().try_for_each(|Tally { name, conflicts, instances, time }| {
            writeln!(
                f,
                "{name:<14} {conflicts:>10} {instances:>10} {:>10.1}",
                time.as_secs_f64() * 1e3
            )
        })
    }
}
