//! `syllog solve DIR --out STORE`: hands the problems to workers, and records each reply as it comes.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, mpsc};
use std::{io, thread};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
use syllog_audit::{Effort, Store, describe, problems};

use super::child;
use super::task::{Reply, Task};
use super::writer::StoreWriter;
use crate::arguments::Solve;
use crate::console::Console;
use crate::status::{Failure, Status};

type Attempt = (Task, Result<(Reply, Option<Vec<u8>>), Failure>);

pub fn run(store: PathBuf, arguments: Solve) -> Result<Status, Failure> {
    let Solve { files, timeout, json, store: options, .. } = arguments;
    let folder = match &files[..] {
        [folder] if !folder.is_file() && folder != Path::new("-") => folder,
        _ => return Err(Failure::Usage("--out takes one folder; for one file, use --cert".into())),
    };
    let is_mine = |name: &String| options.shard.is_none_or(|shard| shard.holds(name));
    let names: BTreeSet<_> = problems(folder)?.into_iter().filter(is_mine).collect();
    let (mut writer, mut manifest) = StoreWriter::open(&Store(store.clone()))?;
    let effort = Effort {
        solver: env!("CARGO_PKG_VERSION").into(),
        milliseconds: timeout.map(|it| it.as_millis().clamp(1, 1 << 53) as u64),
        bytes: options.memory,
    };
    let task = |problem: String| Task {
        previous: manifest.0.remove(&problem),
        problem,
        effort: effort.clone(),
    };
    let tasks: Vec<_> = names.into_iter().map(task).collect();
    let mut gone: Vec<_> = manifest.0.into_keys().filter(is_mine).collect();

    let mut progress = Progress::new(tasks.len(), json);
    let jobs = options.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let mut record = |(task, attempt): Attempt| {
        let (reply, certificate) = attempt?;
        match &reply {
            Reply::Done { entry, .. }
                if certificate.is_some() || Some(entry) != task.previous.as_ref() =>
            {
                writer.record(entry, certificate.as_deref())?
            }
            Reply::NoQuery if task.previous.is_some() => gone.push(task.problem.clone()),
            _ => {}
        }
        progress.report(&task.problem, &reply)
    };
    let recorded = start(tasks, jobs, folder, &store)?.into_iter().try_for_each(&mut record);
    progress.bar.finish_and_clear();
    recorded?;
    writer.tidy(if options.prune { &gone } else { &[] })?;
    progress.summarise(gone.len(), options.prune)
}

/// The threads end with the program, and each worker ends when the thread that waits for it does.
fn start(
    tasks: Vec<Task>,
    jobs: usize,
    folder: &Path,
    store: &Path,
) -> Result<mpsc::Receiver<Attempt>, Failure> {
    let (jobs, (sender, receiver)) = (jobs.min(tasks.len()), mpsc::sync_channel(0));
    let queue = Arc::new(Mutex::new(tasks.into_iter()));
    for _ in 0..jobs {
        let (queue, sender, folder, store) =
            (queue.clone(), sender.clone(), folder.to_owned(), store.to_owned());
        let next = move || queue.lock().ok()?.next();
        let work = move || {
            std::iter::from_fn(next).all(|task: Task| {
                let attempt = child::attempt(&folder.join(&task.problem), &store, &task);
                sender.send((task, attempt)).is_ok()
            })
        };
        thread::Builder::new().spawn(work).map_err(Failure::Worker)?;
    }
    Ok(receiver)
}

struct Progress {
    /// It shows only on a terminal.
    bar: ProgressBar,
    console: Console,
    json: bool,
    status: Status,
    counts: BTreeMap<&'static str, usize>,
}

impl Progress {
    fn new(count: usize, json: bool) -> Self {
        let style =
            ProgressStyle::with_template("{elapsed_precise} {bar:30} {pos}/{len} {wide_msg}");
        let bar = ProgressBar::new(count as u64).with_style(style.expect("the template is fixed"));
        if !bar.is_hidden() {
            bar.enable_steady_tick(std::time::Duration::from_secs(1));
        }
        let console = Console::new(io::stdout());
        Self { bar, console, json, status: Status::Certified, counts: BTreeMap::new() }
    }

    fn report(&mut self, problem: &str, reply: &Reply) -> Result<(), Failure> {
        let (status, result, detail) = match reply {
            Reply::Done { is_refuted: true, entry, .. } => {
                (Status::Refuted, "counterexample", entry.reason.as_ref())
            }
            Reply::Done { entry, .. } if !entry.is_decided() => {
                (Status::Unknown, "unknown", entry.reason.as_ref())
            }
            Reply::Done { is_kept: true, .. } => (Status::Certified, "re-checked", None),
            Reply::Done { .. } => (Status::Certified, "solved", None),
            Reply::NoQuery => (Status::Certified, "skipped", Some(&"it asks no query".into())),
            Reply::Unreadable(cause) => (Status::BadInput, "unreadable", Some(cause)),
            Reply::Rejected(cause) => (Status::Refuted, "rejected", Some(cause)),
            Reply::Unsettled(reason) => (Status::Unknown, "unknown", Some(reason)),
        };
        let (verdicts, is_kept, warnings) = match reply {
            Reply::Done { entry, is_kept, warnings, .. } => {
                (&entry.verdicts[..], *is_kept, &warnings[..])
            }
            _ => (&[][..], false, ""),
        };
        let line = if self.json {
            json!({"problem": problem, "result": result, "verdicts": verdicts, "kept": is_kept, "detail": detail}).to_string()
        } else {
            let result = format!(
                "{result}{}",
                if is_kept && status != Status::Certified { ", as before" } else { "" }
            );
            describe(problem, &result, verdicts, detail.map(String::as_str))
        };
        self.status = self.status.max(status);
        *self.counts.entry(result).or_default() += 1;
        self.bar.set_message(self.tally());
        self.bar.inc(1);
        self.bar.suspend(|| self.console.line(line).and_then(|()| self.console.complain(warnings)))
    }

    fn tally(&self) -> String {
        let counts = self.counts.iter().map(|(result, count)| format!("{count} {result}"));
        counts.collect::<Vec<_>>().join(", ")
    }

    fn summarise(&self, gone: usize, is_pruned: bool) -> Result<Status, Failure> {
        let mut text = match self.counts.values().sum() {
            0 => "no problem falls to this shard\n".into(),
            1 => format!("1 file: {}\n", self.tally()),
            count => format!("{count} files: {}\n", self.tally()),
        };
        if gone > 0 {
            let fate = if is_pruned { "dropped" } else { "kept in the store; --prune drops them" };
            text += &format!("problems that are gone: {gone}, {fate}\n");
        }
        self.console.complain(&text).map(|()| self.status)
    }
}
