//! Room for recursion over terms as deep as [`MAX_DEPTH`](crate::MAX_DEPTH).

use std::{io, panic, thread};

/// Address space only: the system gives a page of memory when the recursion reaches it.
const STACK_BYTES: usize = 1 << 30;

/// Runs `job` on a stack that holds any recursion over well-formed terms.
///
/// # Errors
/// If the system refuses the thread.
pub fn with_deep_stack<T: Send>(job: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, job)?;
        Ok(worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
