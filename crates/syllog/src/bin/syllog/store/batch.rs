//! `syllog solve DIR --out STORE`: hands the problems to workers, and records each reply as it comes.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use syllog_audit::{Effort, Store, libraries, problems};

use super::child;
use super::progress::Progress;
use super::task::{Reply, Report, Step, Task};
use super::writer::StoreWriter;
use crate::arguments::Solve;
use crate::status::{Failure, Status};

type Attempt = (Task, Result<Report, Failure>);

pub fn run(store: PathBuf, arguments: Solve) -> Result<Status, Failure> {
    let Solve { files, timeout, json, store: options, .. } = arguments;
    let folder = match &files[..] {
        [folder] if !folder.is_file() && folder != Path::new("-") => folder,
        _ => return Err(Failure::Usage("--out takes one folder; for one file, use --cert".into())),
    };
    let is_mine = |name: &String| options.shard.is_none_or(|shard| shard.holds(name));
    let names = problems(folder)?;
    let libraries = syllog::with_deep_stack(|| libraries(folder, &names))?;
    let (mut writer, manifest) = StoreWriter::open(&Store(store.clone()))?;
    let mut entries = manifest.by_owner();
    let effort = Effort {
        solver: env!("CARGO_PKG_VERSION").into(),
        milliseconds: timeout.map(|it| it.as_millis().clamp(1, 1 << 53) as u64),
        bytes: options.memory,
    };
    let task = |problem: String| Task {
        previous: entries.remove(&problem).unwrap_or_default(),
        is_consulted: libraries.contains(&problem),
        problem,
        effort: effort.clone(),
    };
    let tasks: Vec<_> = names.into_iter().filter(is_mine).map(task).collect();
    entries.retain(|name, _| is_mine(name));
    let (mut gone, mut dropped) = (entries.len(), Vec::new());
    if options.prune {
        dropped.extend(entries.into_values().flat_map(|it| it.0.into_keys()));
    }

    let mut progress = Progress::new(tasks.len(), json);
    let jobs = options.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let mut record = |(task, attempt): Attempt| {
        let report = attempt?;
        for Step { reply, certificate, .. } in &report.steps {
            let certificate = Some(&certificate[..]).filter(|bytes| !bytes.is_empty());
            if let Reply::Done { entry, .. } = reply
                && (certificate.is_some() || Some(&**entry) != task.previous.0.get(&entry.problem))
            {
                writer.record(entry, certificate)?;
            }
        }
        for name in &report.gone {
            // The proofs of queries wait for `--prune`. Those of obligations follow their file.
            let waits = *name == task.problem && task.previous.0[name].certificate.is_some();
            gone += usize::from(waits);
            dropped.extend((options.prune || !waits).then(|| name.clone()));
        }
        progress.report(&task.problem, &report)
    };
    let recorded = start(tasks, jobs, folder, &store)?.into_iter().try_for_each(&mut record);
    progress.hide();
    recorded?;
    writer.tidy(&dropped)?;
    progress.summarise(gone, options.prune)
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
