//! The process for one problem: it re-checks what the store has, or solves the problem anew.
//!
//! The work runs on a thread and keeps a `Draft` up to date. The main thread watches the clock and
//! the resident memory, and past a limit replies with the draft, so no finished query is lost.
//! Address space cannot be the measure, since each deep stack reserves 1 GiB of it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use syllog::syntax::Problem;
use syllog::{Answer, Certificate, Error, Options, Reason, Solution, Statement, with_deep_stack};
use syllog_audit::{Entry, ProblemFile, Store, Verdict, hash, statement_hash};

use super::task::{Reply, Task};

/// As the first argument, this makes the program a worker. The problem's file and the store follow.
pub const FLAG: &str = "--store-worker";

const POLL: Duration = Duration::from_millis(10);

/// What is known so far.
#[derive(Default)]
struct Draft {
    /// For reading and re-checking, which cannot be interrupted. A search keeps its own time.
    deadline: Option<Instant>,
    file: Option<String>,
    search: Option<Search>,
    /// The reply is made, so no limit applies any more.
    is_concluded: bool,
}

struct Search {
    problem: Arc<Problem>,
    statement: String,
    /// For the first queries.
    solutions: Vec<Solution>,
    /// The store's entry, if it holds but leaves a query unknown.
    held: Option<Entry>,
    warnings: String,
}

type Outcome = (Reply, Vec<u8>);

pub fn run() -> ExitCode {
    match serve() {
        Ok(()) => ExitCode::SUCCESS,
        Err(cause) => {
            crate::console::complain(&format!("{cause}\n"));
            ExitCode::from(2)
        }
    }
}

fn serve() -> io::Result<()> {
    let mut paths = std::env::args_os().skip(2).map(PathBuf::from);
    let (file, store) = paths.next().zip(paths.next()).ok_or(io::ErrorKind::InvalidInput)?;
    let task: Task =
        serde_json::from_str(&io::stdin().lines().next().transpose()?.unwrap_or_default())?;
    thread::Builder::new().spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(2)
    })?;
    let worker = Arc::new(Worker { task, store: Store(store), draft: Mutex::default() });
    worker.allow(1);
    let ((sender, receiver), own) = (mpsc::channel(), worker.clone());
    thread::Builder::new()
        .spawn(move || sender.send(with_deep_stack(|| own.work(&file))).is_ok())?;
    let (reply, certificate) = loop {
        match receiver.recv_timeout(POLL) {
            Ok(ended) => break ended.map_err(io::Error::other)?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(io::Error::other("the work crashed"));
            }
        }
        let draft = worker.draft();
        if draft.is_concluded {
            continue;
        } else if worker.is_out_of_memory()? {
            break worker.conclude(draft, Reason::Memory);
        } else if draft.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            break worker.conclude(draft, Reason::Timeout);
        }
    };
    let mut output = io::stdout().lock();
    writeln!(output, "{}", serde_json::to_string(&reply)?)?;
    output.write_all(&certificate).and_then(|()| output.flush())
}

struct Worker {
    task: Task,
    store: Store,
    draft: Mutex<Draft>,
}

impl Worker {
    fn draft(&self) -> MutexGuard<'_, Draft> {
        self.draft.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn timeout(&self) -> Option<Duration> {
        self.task.effort.milliseconds.map(Duration::from_millis)
    }

    /// Gives what comes next the time of so many queries.
    fn allow(&self, queries: usize) {
        let time = self.timeout().and_then(|each| each.checked_mul(queries.try_into().ok()?));
        self.draft().deadline = time.and_then(|time| Instant::now().checked_add(time));
    }

    fn is_out_of_memory(&self) -> io::Result<bool> {
        let Some(limit) = self.task.effort.bytes else { return Ok(false) };
        let used = memory_stats::memory_stats();
        let used =
            used.ok_or_else(|| io::Error::other("this system does not tell the memory in use"))?;
        Ok(used.physical_mem as u64 > limit)
    }

    /// Whether to solve the problem again could give more than an entry has.
    fn may_improve(&self, entry: &Entry) -> bool {
        !entry.is_decided() && !entry.tried.as_ref().is_some_and(|it| it.covers(&self.task.effort))
    }

    fn work(&self, path: &Path) -> Outcome {
        let reply = |reply| (reply, Vec::new());
        let kept = |entry: Entry, is_refuted| {
            reply(Reply::Done { entry, is_kept: true, is_refuted, warnings: String::new() })
        };
        let file = match ProblemFile::load(path) {
            Ok(file) => file,
            Err(cause) => return reply(Reply::Unreadable(cause.to_string())),
        };
        self.draft().file = Some(file.hash.clone());
        let previous = self.task.previous.as_ref();
        let is_unread = |it: &&Entry| it.certificate.is_none() && it.file == file.hash;
        if let Some(entry) = previous.filter(is_unread).filter(|it| !self.may_improve(it)) {
            return kept(entry.clone(), false);
        }
        let problem = match file.parse() {
            Ok(Some(problem)) => Arc::new(problem),
            Ok(None) => return reply(Reply::NoQuery),
            Err(cause) => return reply(Reply::Unreadable(cause.to_string())),
        };
        let Statement { terms, queries } = &problem.statement;
        self.allow(queries.len());
        let held = previous.filter(|entry| self.holds(entry, &problem.statement));
        let held = held.map(|entry| Entry { file: file.hash.clone(), ..entry.clone() });
        if let Some(entry) = held.as_ref().filter(|entry| !self.may_improve(entry)) {
            return kept(entry.clone(), entry.refutes(&problem));
        }

        let search = Search {
            problem: problem.clone(),
            statement: statement_hash(&problem.statement),
            solutions: Vec::new(),
            held,
            warnings: problem.warnings.iter().map(|it| it.as_warning(&file.source)).collect(),
        };
        *self.draft() = Draft { file: Some(file.hash), search: Some(search), ..Draft::default() };
        for query in queries {
            match syllog::solve(terms, query, &Options::default().with_timeout(self.timeout())) {
                Ok(solution) => match &mut self.draft().search {
                    Some(search) => search.solutions.push(solution),
                    // The main thread has taken the draft, and is ending the process.
                    None => break,
                },
                Err(error @ Error::Unconfirmed(_)) => {
                    return reply(Reply::Rejected(error.to_string()));
                }
                Err(error) => return reply(Reply::Unsettled(error.to_string())),
            }
        }
        self.conclude(self.draft(), Reason::Timeout)
    }

    fn holds(&self, entry: &Entry, statement: &Statement) -> bool {
        let name = |verdict| match verdict {
            syllog::Verdict::Sat(_) => Verdict::Sat,
            syllog::Verdict::Unsat(_) => Verdict::Unsat,
            _ => Verdict::Unknown,
        };
        let replay = |bytes: &[u8]| match syllog::check(statement, bytes) {
            Ok(verdicts) => Ok(verdicts.into_iter().map(name).collect()),
            Err(error) => Err(error.to_string()),
        };
        self.store.confirm(entry, statement, replay).is_ok()
    }

    /// The reply for a draft. Whatever is not done is unknown for this reason.
    fn conclude(&self, mut draft: MutexGuard<Draft>, reason: Reason) -> Outcome {
        let Task { problem, effort, previous } = self.task.clone();
        draft.is_concluded = true;
        let unsettled = |reason: String| (Reply::Unsettled(reason), Vec::new());
        let Some(file) = draft.file.clone() else { return unsettled(reason.to_string()) };
        let entry = Entry { problem, file, tried: Some(effort), ..Entry::default() };
        match draft.search.take() {
            Some(search) => {
                search.conclude(entry, reason).unwrap_or_else(|it| unsettled(it.to_string()))
            }
            None if previous.is_some_and(|it| it.certificate.is_some()) => {
                unsettled(format!("{reason} before the stored certificate was re-checked"))
            }
            None => {
                let entry =
                    Entry { reason: Some(format!("{reason} while the problem was read")), ..entry };
                let warnings = String::new();
                (Reply::Done { entry, is_kept: false, is_refuted: false, warnings }, Vec::new())
            }
        }
    }
}

impl Search {
    fn conclude(self, mut entry: Entry, reason: Reason) -> Result<Outcome, Error> {
        let Self { problem, statement, mut solutions, held, warnings } = self;
        let Statement { terms, queries } = &problem.statement;
        let rest = queries.iter().skip(solutions.len());
        solutions.extend(rest.map(|query| Solution::unknown(terms, query, reason.clone())));
        for solution in &solutions {
            entry.verdicts.push(match &solution.answer {
                Answer::Sat(_) => Verdict::Sat,
                Answer::Unsat(_) => Verdict::Unsat,
                answer => {
                    if let Answer::Unknown(reason) = answer {
                        entry.reason.get_or_insert_with(|| reason.to_string());
                    }
                    Verdict::Unknown
                }
            });
        }
        let mut certificate = Vec::new();
        match held.filter(|held| held.answered() > entry.answered()) {
            // A new attempt may have more of one limit and less of the other.
            Some(held) => entry = Entry { tried: entry.tried, ..held },
            None => {
                certificate = Certificate::of(&solutions)?;
                (entry.statement, entry.certificate) = (Some(statement), Some(hash(&certificate)));
            }
        }
        entry.tried.take_if(|_| entry.reason.is_none());
        let is_refuted = entry.refutes(&problem);
        Ok((Reply::Done { entry, is_kept: false, is_refuted, warnings }, certificate))
    }
}
