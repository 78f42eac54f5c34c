//! Runs work on a deep stack, and starts no second thread where there is one already.

use std::cell::Cell;

use crate::Error;

thread_local! {
    static IS_DEEP: Cell<bool> = const { Cell::new(false) };
}

/// Runs `job` on a stack that holds any recursion over terms. Calls into this library from `job`
/// use that stack, where each would otherwise start a thread.
///
/// # Errors
/// If the system refuses the thread.
pub fn with_deep_stack<T: Send>(job: impl FnOnce() -> T + Send) -> Result<T, Error> {
    if IS_DEEP.get() {
        return Ok(job());
    }
    let marked = || {
        IS_DEEP.set(true);
        job()
    };
    syllog_logic::with_deep_stack(marked).map_err(Error::Thread)
}
