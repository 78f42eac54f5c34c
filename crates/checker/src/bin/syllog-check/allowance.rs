//! The backstop: a check that takes too much time or memory for the size of its input is given up.
//!
//! The check runs on a thread of its own, and the main thread watches. So this can only replace an
//! outcome by a refusal. It measures the process, and needs no help from the readers or the kernel.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use syllog_logic::with_deep_stack;

use crate::outcome::{Outcome, Status};

/// Input up to this size has the allowance below, and larger input in proportion.
const BYTES: f64 = 100.0 * 1024.0;

/// They leave room, below 10 s and 1 GB, to notice and to end.
const SECONDS: f64 = 8.0;
const MEBIBYTES: f64 = 768.0;

/// The time is not up before the process has had this share of it on a processor. So a loaded
/// machine, or a slow disk, does not fail a check that needs little work.
const SHARE: f64 = 0.125;

/// Memory is resident only once it is written to, so even one huge allocation grows little in this time.
const POLL: Duration = Duration::from_millis(5);

struct Account {
    bytes: u64,
    waited: Duration,
    waiting_since: Option<Instant>,
}

static ACCOUNT: Mutex<Account> =
    Mutex::new(Account { bytes: 0, waited: Duration::ZERO, waiting_since: None });

fn account() -> MutexGuard<'static, Account> {
    ACCOUNT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Counts bytes of input.
pub fn credit(bytes: usize) {
    let mut account = account();
    account.bytes = account.bytes.saturating_add(bytes as u64);
}

/// Counts a file as input, if it is there.
pub fn credit_file(path: &Path) {
    credit(fs::metadata(path).map_or(0, |it| it.len().try_into().unwrap_or(usize::MAX)));
}

/// Opens a file, or standard input for `None`, and counts it as input.
pub fn open(path: Option<&Path>) -> io::Result<Box<dyn Read>> {
    Ok(match path {
        Some(path) if path.is_file() => {
            credit_file(path);
            Box::new(File::open(path)?)
        }
        Some(path) => Box::new(Stream(waiting(|| File::open(path))?)),
        None => Box::new(Stream(io::stdin())),
    })
}

/// Input of unknown length, which counts as it arrives.
struct Stream<R>(R);

impl<R: Read> Read for Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        waiting(|| self.0.read(buffer)).inspect(|&count| credit(count))
    }
}

/// Stops the clock while another program is waited for.
pub fn waiting<T>(wait: impl FnOnce() -> T) -> T {
    let since = Instant::now();
    account().waiting_since = Some(since);
    let result = wait();
    let mut account = account();
    (account.waited, account.waiting_since) = (account.waited + since.elapsed(), None);
    result
}

/// Runs a check on a deep stack, within so many times the allowance. A check that is given up goes
/// on running, so the program must then end.
pub fn within(factor: f64, check: impl FnOnce() -> Outcome + Send + 'static) -> Outcome {
    let (start, (sender, receiver)) = (Instant::now(), mpsc::channel());
    let no_thread = |cause| Outcome::cannot("start a thread with a deep stack", cause);
    let worker = match thread::Builder::new().spawn(move || sender.send(with_deep_stack(check))) {
        Ok(worker) => worker,
        Err(cause) => return no_thread(cause),
    };
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(ended) => return ended.unwrap_or_else(no_thread),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                panic::resume_unwind(worker.join().expect_err("it sent nothing, so it panicked"))
            }
        }
        if let Some(limit) = passed(factor, start) {
            let complaint = format!(
                "gave up: the check needs more than {limit}, the allowance for input of this size; \
                 nothing is verified. Raise it with --allowance {}\n",
                (4.0 * factor).ceil()
            );
            return Outcome::failure(Status::Unknown, complaint);
        }
    }
}

/// The limit that is passed, if any.
fn passed(factor: f64, start: Instant) -> Option<String> {
    let Account { bytes, waited, waiting_since } = *account();
    let scale = factor * (bytes as f64 / BYTES).max(1.0);
    let (seconds, mebibytes) = (scale * SECONDS, scale * MEBIBYTES);
    let resident = memory_stats::memory_stats().map_or(0, |used| used.physical_mem);
    if resident as f64 > mebibytes * 1024.0 * 1024.0 {
        return Some(format!("{mebibytes:.0} MiB of memory"));
    }
    let spent = (waiting_since.unwrap_or_else(Instant::now) - start).saturating_sub(waited);
    let is_late = spent.as_secs_f64() > seconds
        && processor_seconds().is_none_or(|used| used > SHARE * seconds);
    is_late.then(|| format!("{seconds:.1} s"))
}

/// What this process has had in user and system mode, where Linux tells it.
fn processor_seconds() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let ticks = status.rsplit_once(") ")?.1.split(' ').skip(11).take(2);
    ticks.map(|it| Some(it.parse::<f64>().ok()? / 100.0)).sum()
}

/// Parses the argument of `--allowance`.
pub fn factor(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&it| it > 0.0).ok_or("expected a number above 0, such as 4, or inf")
}
