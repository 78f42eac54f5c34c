//! Where a certificate goes. A regular file is replaced in one step or not at all.
//!
//! The temporary file exists only while the finished bytes are written, so a run that is
//! interrupted during the search leaves nothing behind.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use syllog::Language;
use tempfile::NamedTempFile;

use crate::input::Input;
use crate::status::Failure;

pub struct Destination {
    /// As the user wrote it.
    path: PathBuf,
    kind: Kind,
}

enum Kind {
    StandardOutput,
    /// A device or a pipe, which a rename would destroy.
    Stream,
    /// A regular file, at this path with its links followed.
    File(PathBuf),
}

impl Destination {
    /// Fails now if the certificate could not be written later, so that no search is wasted.
    pub fn new(path: PathBuf, problem: &Input) -> Result<Self, Failure> {
        match Kind::of(&path, problem) {
            Ok(kind) => Ok(Self { path, kind }),
            Err(cause) => Err(Failure::Certificate { path, cause }),
        }
    }

    pub fn is_standard_output(&self) -> bool {
        matches!(self.kind, Kind::StandardOutput)
    }

    pub fn write(self, bytes: &[u8]) -> Result<(), Failure> {
        let written = match &self.kind {
            Kind::StandardOutput => {
                io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
            }
            Kind::Stream => OpenOptions::new()
                .write(true)
                .open(&self.path)
                .and_then(|mut to| to.write_all(bytes)),
            Kind::File(target) => replace(target, bytes),
        };
        written.map_err(|cause| Failure::Certificate { path: self.path, cause })
    }
}

impl Kind {
    fn of(path: &Path, problem: &Input) -> io::Result<Self> {
        let refuse = |why: &str| Err(io::Error::other(why));
        if path == Path::new("-") {
            return Ok(Self::StandardOutput);
        }
        if let Ok(existing) = fs::metadata(path) {
            if existing.is_dir() {
                return refuse("it is a directory");
            }
            if existing.is_file() && problem.path().is_some_and(|problem| same_file(path, problem))
            {
                return refuse("it is the input");
            }
            // As `--cert *.smt2` would have it.
            if Language::from_path(path).is_some() {
                return refuse("it exists and has the extension of a problem");
            }
            if same_file(path, "/dev/stdout".as_ref()) && !same_file(path, "/dev/null".as_ref()) {
                return Ok(Self::StandardOutput);
            }
            if !existing.is_file() {
                return Ok(Self::Stream);
            }
            if existing.permissions().readonly() {
                return refuse("it is read-only");
            }
        }
        let target = follow_links(path)?;
        temporary_beside(&target)?;
        Ok(Self::File(target))
    }
}

/// Unlike `canonicalize`, this also follows a link whose target does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.set_file_name(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// A new file with the permissions that any new file gets, not those of a private one.
fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".syllog").make_in(folder.unwrap_or(".".as_ref()), create)
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut temporary = temporary_beside(target)?;
    if let Ok(existing) = fs::metadata(target) {
        // Some file systems have no permissions to keep.
        let _ = temporary.as_file().set_permissions(existing.permissions());
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.persist(target).map(drop).map_err(|failed| failed.error)
}

pub fn same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = fs::canonicalize;
    matches!((identity(a), identity(b)), (Ok(a), Ok(b)) if a == b)
}
