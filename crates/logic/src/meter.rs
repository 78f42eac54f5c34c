//! Counts the work that is done on a store of terms, so that the checker can bound it.
//!
//! The unit is one step of the evaluator. The count serves only to refuse.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dashu_int::ops::BitTest;

use crate::Integer;

/// The words of 64 bits that an integer fills, so none for a small one.
pub fn long_words(integer: &Integer) -> usize {
    integer.bit_len() / 64
}

/// The work of multiplying or dividing two integers, beyond that of reading them.
pub fn product_work(a: &Integer, b: &Integer) -> usize {
    (long_words(a) / 4).saturating_mul(long_words(b) / 4)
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
        self.0.store(self.get().saturating_add(work), Relaxed);
    }

    /// Counts one pass over so many items in a row, which costs less than a step for each.
    #[inline]
    pub fn scan(&self, items: usize) {
        self.add(items / 16);
    }

    /// The work since it was last taken.
    #[inline]
    pub fn get(&self) -> usize {
        self.0.load(Relaxed)
    }

    /// Gives the work, and starts again at 0.
    pub fn take(&self) -> usize {
        let work = self.get();
        self.0.store(0, Relaxed);
        work
    }
}
