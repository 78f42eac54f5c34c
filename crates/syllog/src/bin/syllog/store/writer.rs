//! Changes a store so that a kill at any moment, or other writers, leave it whole.
//!
//! Every change is made under a lock that the system frees when its holder dies. A file is written
//! as `incoming` and renamed, and a certificate is in place before the line that names it.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use fd_lock::RwLock;
use syllog_audit::{Entry, HEADER, Manifest, Store};

use crate::status::Failure;

const LOCK: &str = "lock";
const INCOMING: &str = "incoming";

pub struct StoreWriter {
    store: Store,
    lock: RwLock<File>,
}

impl StoreWriter {
    /// Opens a store, or starts one in a folder that is new or empty.
    pub fn open(store: &Store) -> Result<(Self, Manifest), Failure> {
        let (folder, path) = (&store.0, store.manifest_path());
        let names =
            fs::create_dir_all(folder).and_then(|()| fs::read_dir(folder)).map_err(at(folder))?;
        let is_used =
            names.flatten().any(|it| it.file_name() != LOCK && it.file_name() != INCOMING);
        // In this order, since another shard may be starting the store just now.
        if is_used && !path.exists() {
            let cause =
                io::Error::other("it is not empty, and it is no store: it has no manifest.jsonl");
            return Err(at(folder)(cause));
        }
        let lock = folder.join(LOCK);
        let file = OpenOptions::new().append(true).create(true).open(&lock).map_err(at(&lock))?;
        let mut writer = Self { store: store.clone(), lock: RwLock::new(file) };
        let manifest = writer.locked(|store| {
            if !path.exists() {
                replace(store, &path, HEADER.as_bytes(), true)?;
            }
            Ok(store.manifest()?)
        })?;
        Ok((writer, manifest))
    }

    /// Adds or replaces an entry. Without `certificate`, the one in the store stays if the entry has any.
    pub fn record(&mut self, entry: &Entry, certificate: Option<&[u8]>) -> Result<(), Failure> {
        self.locked(|store| {
            let (path, manifest) = (store.certificate_path(&entry.problem), store.manifest_path());
            if let Some(bytes) = certificate {
                // No sync: a certificate that a power cut damages fails its hash, and is made again.
                replace(store, &path, bytes, false)?;
            }
            append(&manifest, &entry.line()).map_err(at(&manifest))?;
            if entry.certificate.is_none() { remove(&path) } else { Ok(()) }
        })
    }

    /// Leaves the manifest with one line for each problem, in order, and drops some problems.
    pub fn tidy(&mut self, dropped: &[String]) -> Result<(), Failure> {
        self.locked(|store| {
            let (mut manifest, path) = (store.manifest()?, store.manifest_path());
            for problem in dropped {
                remove(&store.certificate_path(problem))?;
                manifest.0.remove(problem);
            }
            let text = manifest.to_string();
            if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
                return remove(&store.0.join(INCOMING));
            }
            replace(store, &path, text.as_bytes(), true)
        })
    }

    fn locked<T>(
        &mut self,
        change: impl FnOnce(&Store) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let _held = self.lock.write().map_err(at(&self.store.0.join(LOCK)))?;
        change(&self.store)
    }
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> Failure {
    |cause| Failure::File { path: path.into(), cause }
}

fn remove(path: &Path) -> Result<(), Failure> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(at(path)(cause)),
        _ => Ok(()),
    }
}

fn replace(store: &Store, path: &Path, bytes: &[u8], is_synced: bool) -> Result<(), Failure> {
    let incoming = store.0.join(INCOMING);
    remove(&incoming)?;
    let write = || {
        let mut file = File::create_new(&incoming)?;
        file.write_all(bytes)?;
        if is_synced {
            file.sync_all()?;
        }
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::rename(&incoming, path)
    };
    // On a full disk, the part that was written should not hold on to its space.
    write().inspect_err(|_| drop(fs::remove_file(&incoming))).map_err(at(path))
}

/// Adds a line, in the place of one that was cut off.
fn append(path: &Path, line: &str) -> io::Result<()> {
    let (mut file, mut last) = (OpenOptions::new().read(true).write(true).open(path)?, [0]);
    file.seek(SeekFrom::End(-1))?;
    file.read_exact(&mut last)?;
    if last != *b"\n" {
        let whole =
            fs::read(path)?.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        file.set_len(whole as u64)?;
        file.seek(SeekFrom::End(0))?;
    }
    file.write_all(line.as_bytes())
}
