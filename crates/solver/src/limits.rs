//! When the solver gives up, and what it then says.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// When to give up. By default, never.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// Give up at this time.
    pub deadline: Option<Instant>,
    /// Give up once this is set.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Give up after about this many steps of search. Unlike time, that is the same on every run.
    pub work: Option<u64>,
    /// Count here what the search does. That takes time, and changes no proof.
    pub statistics: Option<crate::Statistics>,
    /// Where the query begins with these assertions, first try to refute it with few of them.
    pub background: Option<Arc<crate::Background>>,
}

impl Limits {
    /// Whether the search may go on.
    ///
    /// # Errors
    /// If the deadline has passed or the interrupt flag is set.
    pub fn check(&self) -> Result<(), Unknown> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Unknown::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Unknown::Timeout)
        } else {
            Ok(())
        }
    }
}

/// Why a query is left undecided.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unknown {
    /// The deadline has passed.
    #[error("the time limit was reached")]
    Timeout,
    /// The interrupt flag was set.
    #[error("the search was interrupted")]
    Interrupted,
    /// The search has made as many terms or proof steps as it may.
    #[error("the memory limit was reached")]
    Memory,
    /// The assertion at this place, counted from 0, is not a closed, well-formed formula.
    #[error("assertion {0} is not a closed, well-formed formula")]
    IllFormed(usize),
    /// The query is outside the fragments that the solver decides, for this reason.
    #[error("{0}")]
    Undecided(&'static str),
}

/// How hard to try a query whose quantifiers may go on for ever.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// How many searches may still be started one inside another.
    nesting: u32,
    pub work: u64,
}

impl Effort {
    pub const FULL: Effort = Effort { nesting: 3, work: 1 << 26 };

    /// The effort for a search inside this one.
    pub fn inner(self) -> Option<Effort> {
        Some(Effort { nesting: self.nesting.checked_sub(1)?, work: self.work / 64 })
    }
}
