//! Keeps the time limit while a problem is read or a model is printed, which cannot be interrupted.
//!
//! The job runs on a thread of its own and marks those stretches, in which it writes no output. If
//! one overruns, the job is left behind: it writes nothing more, and the program goes on without it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use syllog::{Error, with_deep_stack};

use crate::status::Failure;

/// Polling spares the job a system call for each command that it reads.
const POLL: Duration = Duration::from_millis(25);

#[derive(Clone, Copy)]
pub enum Stretch {
    Reading,
    Printing,
}

impl From<Stretch> for Failure {
    fn from(stretch: Stretch) -> Self {
        match stretch {
            Stretch::Reading => Self::ReadingOverran,
            Stretch::Printing => Self::PrintingOverran,
        }
    }
}

#[derive(Default)]
enum State {
    #[default]
    Idle,
    Guarding(Stretch, Instant),
    Abandoned,
}

/// The job's view of the time limit.
pub struct Watchdog {
    state: Arc<Mutex<State>>,
    timeout: Option<Duration>,
    deadline: Option<Instant>,
}

impl Watchdog {
    /// Runs a job on a deep stack until it ends or overruns.
    pub fn supervise<T: Send + 'static>(
        timeout: Option<Duration>,
        job: impl FnOnce(Self) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let state = Arc::<Mutex<State>>::default();
        let mut watchdog = Self { state: state.clone(), timeout, deadline: None };
        watchdog.restart();
        let work = || with_deep_stack(|| job(watchdog))?;
        if timeout.is_none() {
            return work();
        }
        let (sender, receiver) = mpsc::channel();
        let worker = thread::Builder::new().spawn(move || drop(sender.send(work())));
        let worker = worker.map_err(Error::Thread)?;
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => std::panic::resume_unwind(
                    worker.join().expect_err("a job that sends nothing has panicked"),
                ),
            }
            let mut state = lock(&state);
            if let State::Guarding(stretch, deadline) = *state
                && Instant::now() >= deadline
            {
                *state = State::Abandoned;
                return Err(stretch.into());
            }
        }
    }

    /// Gives what comes next the whole of the time limit.
    pub fn restart(&mut self) {
        self.deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Does work that writes no output. After an error the job must end without a word.
    pub fn guard<T>(&self, stretch: Stretch, work: impl FnOnce() -> T) -> Result<T, Failure> {
        let Some(deadline) = self.deadline else { return Ok(work()) };
        *lock(&self.state) = State::Guarding(stretch, deadline);
        let result = work();
        match std::mem::take(&mut *lock(&self.state)) {
            State::Abandoned => Err(stretch.into()),
            State::Idle | State::Guarding(..) => Ok(result),
        }
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}
