//! Counts the work that is done on a store of terms, so that the checker can bound it.
//!
//! The unit is one step of the evaluator. No result depends on the count.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dashu_int::ops::BitTest;

use crate::Integer;

/// The work of multiplying or dividing two integers, beyond that of reading them.
pub fn product_work(a: &Integer, b: &Integer) -> usize {
    (a.bit_len() / 256).saturating_mul(b.bit_len() / 256)
}

/// A counter that a shared reference can raise. Threads that share it may lose counts.
#[derive(Debug, Default)]
pub struct Meter(AtomicUsize);

impl Clone for Meter {
    /// The copy starts at 0.
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Meter {
    /// Counts work.
    #[inline]
    pub fn add(&self, work: usize) {
        self.0.store(self.0.load(Relaxed).saturating_add(work), Relaxed);
    }

    /// Counts one pass over so many items in a row, which costs less than a step for each.
    #[inline]
    pub fn scan(&self, items: usize) {
        self.add(items / 16);
    }

    /// The work since the last call.
    pub fn take(&self) -> usize {
        let work = self.0.load(Relaxed);
        self.0.store(0, Relaxed);
        work
    }
}
