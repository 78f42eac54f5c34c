//! `syllog solve DIR --out STORE`: hands the problems to workers, and records each reply as it comes.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use syllog_audit::{Effort, Store, problems};

use super::child;
use super::progress::Progress;
use super::task::{Reply, Task};
use super::writer::StoreWriter;
use crate::arguments::Solve;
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
    progress.hide();
    recorded?;
    writer.tidy(if options.prune { &gone } else { &[] })?;
    progress.summarise(gone.len(), options.prune)
}

/// Nobody joins the threads: after an error the program ends, and its workers notice that.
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
