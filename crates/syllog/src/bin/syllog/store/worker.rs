//! The process for one problem: it re-checks what the store has, or solves the problem anew.
//!
//! The work runs on a thread and keeps a `Draft` up to date. The main thread watches the clock and
//! the resident memory, and past a limit replies with the draft, so no finished query is lost.
//! Address space cannot be the measure, since each deep stack reserves 1 GiB of it.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use syllog::syntax::Diagnostic;
use syllog::{Certificate, Error, Options, Reason, with_deep_stack};
use syllog_audit::{Claim, Entry, Kind, ProblemFile, Remainder, Store, Unreadable};

use super::search::{Search, done, holds, step};
use super::task::{Reply, Report, Task};

/// As the first argument, this makes the program a worker. The problem's file and the store follow.
pub const FLAG: &str = "--store-worker";

const POLL: Duration = Duration::from_millis(10);

/// What is known so far.
#[derive(Default)]
struct Draft {
    /// For reading and re-checking, which cannot be interrupted. A search keeps its own time.
    deadline: Option<Instant>,
    file: Option<String>,
    report: Report,
    /// The claims that have no step yet, the next one last.
    waiting: Vec<Claim<'static>>,
    /// That for the next claim.
    search: Option<Search>,
    /// The report is whole, so no limit applies any more.
    is_concluded: bool,
}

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
    let report = loop {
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
            break worker.cut_short(draft, Reason::Memory);
        } else if draft.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            break worker.cut_short(draft, Reason::Timeout);
        }
    };
    let mut output = io::stdout().lock();
    writeln!(output, "{}", serde_json::to_string(&report)?)?;
    report.steps.iter().try_for_each(|step| output.write_all(&step.certificate))?;
    output.flush()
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

    fn work(&self, path: &Path) -> Report {
        let read = self.settle_file(path);
        let mut draft = self.draft();
        draft.is_concluded = true;
        draft.report.steps.extend(read.err().map(|it| Reply::Unreadable(it.to_string()).into()));
        std::mem::take(&mut draft.report)
    }

    /// What is read stays until the process ends, so that the main thread can conclude its claims.
    fn settle_file(&self, path: &Path) -> Result<(), Unreadable> {
        let (file, Task { problem: name, previous, .. }) = (ProblemFile::load(path)?, &self.task);
        self.draft().file = Some(file.hash.clone());
        let is_unread = |it: &&Entry| it.certificate.is_none() && it.file == file.hash;
        if let Some(entry) = previous.0.get(name).filter(is_unread)
            && previous.0.len() == 1
            && !self.may_improve(entry)
        {
            let entry = entry.clone().into();
            self.end(Reply::Done { entry, is_kept: true, is_refuted: false });
            return Ok(());
        }
        let problem = Box::leak(Box::new(file.parse()?)).as_ref();
        let warnings = problem.map_or(&[][..], |it| &it.warnings);
        let mut claims = Vec::from_iter(problem.map(|it| Claim::of_queries(it, file.language())));
        // All is read first, so that a limit never falls between two readings. A fault in the
        // remainder does not keep the queries from being settled.
        let rest = &*Box::leak(Box::new(Remainder::read(&file, problem, self.task.is_consulted)));
        let others = rest.as_ref().map_or(&[][..], Remainder::warnings);
        let others = others.iter().filter(|it| !warnings.contains(it));
        if let Ok(rest) = rest {
            claims.extend(rest.claims());
            let asked = BTreeSet::from_iter(claims.iter().map(|claim| claim.entry_name(name)));
            self.draft().report.gone =
                previous.0.keys().filter(|it| !asked.contains(*it)).cloned().collect();
        }
        match rest {
            Ok(Remainder::Nothing(why)) if claims.is_empty() => {
                self.end(Reply::Skipped(why.clone()))
            }
            _ => self.settle_all(&claims, &file, warnings.iter().chain(others)),
        }
        rest.as_ref().map(drop).map_err(Clone::clone)
    }

    /// Gives the one reply of a file that needs no work.
    fn end(&self, reply: Reply) {
        let mut draft = self.draft();
        draft.report.steps.push(reply.into());
        draft.is_concluded = true;
    }

    /// The warnings are shown if anything is solved anew.
    fn settle_all<'a>(
        &self,
        claims: &[Claim<'static>],
        file: &ProblemFile,
        warnings: impl Iterator<Item = &'a Diagnostic>,
    ) {
        let mut warnings: String = warnings.map(|it| it.as_warning(&file.source)).collect();
        self.draft().waiting = claims.iter().rev().copied().collect();
        for &claim in claims {
            self.allow(claim.queries.len());
            let name = claim.entry_name(&self.task.problem);
            let held = self.task.previous.0.get(&name).filter(|it| holds(&self.store, it, &claim));
            let held = held.map(|entry| Entry { file: file.hash.clone(), ..entry.clone() });
            let ended = match held {
                Some(entry) if !self.may_improve(&entry) => Some(done(&claim, entry, true)),
                held => {
                    let entry =
                        Entry { statement: Some(claim.hash()), ..self.entry(name, &file.hash) };
                    let mut draft = self.draft();
                    draft.report.warnings += &std::mem::take(&mut warnings);
                    draft.deadline = None;
                    draft.search =
                        Some(Search { claim, entry, held, solutions: Vec::new(), list: None });
                    drop(draft);
                    self.search(&claim).err().map(|error| match error {
                        Error::Unconfirmed(_) => step(&claim, Reply::Rejected(error.to_string())),
                        _ => step(&claim, Reply::Unsettled(error.to_string())),
                    })
                }
            };
            let mut draft = self.draft();
            let search = draft.search.take();
            let ended = ended.or_else(|| search.map(|it| it.conclude(&Reason::Timeout)));
            draft.report.steps.extend(ended);
            draft.waiting.pop();
            draft.is_concluded = draft.waiting.is_empty();
        }
    }

    /// Adds what it finds to the draft's search, unless the main thread has taken that.
    fn search(&self, claim: &Claim) -> Result<(), Error> {
        let options = Options::default().with_timeout(self.timeout());
        if let Kind::StableModels(program) = claim.kind {
            let (mut proof, go_on) = (Certificate::default(), ControlFlow::Continue(()));
            let listed = syllog::stable_models(program, &options, Some(&mut proof), |_, _| go_on)?;
            let list = (listed, proof.finish()?);
            if let Some(search) = &mut self.draft().search {
                search.list = Some(list);
            }
            return Ok(());
        }
        for query in claim.queries {
            let solution = syllog::solve(claim.terms, query, &options)?;
            match &mut self.draft().search {
                Some(search) => search.solutions.push(solution),
                None => break,
            }
        }
        Ok(())
    }

    fn entry(&self, problem: String, file: &str) -> Entry {
        let tried = Some(self.task.effort.clone());
        Entry { problem, file: file.into(), tried, ..Entry::default() }
    }

    /// The report for a draft that a limit cuts short.
    fn cut_short(&self, mut draft: MutexGuard<Draft>, reason: Reason) -> Report {
        let Task { problem, previous, .. } = &self.task;
        let Draft { file, mut report, mut waiting, search, .. } = std::mem::take(&mut *draft);
        let is_searching = search.is_some();
        if let Some(search) = search {
            report.steps.push(search.conclude(&reason));
            waiting.pop();
        }
        let is_certified = previous.0.values().any(|it| it.certificate.is_some());
        let cause = match (is_searching, is_certified) {
            (true, _) => format!("{reason} before its turn; solve the folder again"),
            (_, true) => format!("{reason} before the stored certificate was re-checked"),
            _ => format!("{reason} while the problem was read"),
        };
        if is_searching || is_certified && !waiting.is_empty() || !report.steps.is_empty() {
            let unsettled = |claim| step(claim, Reply::Unsettled(cause.clone()));
            report.steps.extend(waiting.iter().rev().map(unsettled));
        } else if let Some(file) = file.filter(|_| !is_certified) {
            let entry = Entry { reason: Some(cause), ..self.entry(problem.clone(), &file) }.into();
            report.gone.clear();
            report.steps.push(Reply::Done { entry, is_kept: false, is_refuted: false }.into());
        } else {
            report.steps.push(Reply::Unsettled(cause).into());
        }
        report
    }
}
