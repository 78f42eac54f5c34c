//! The problems of a folder. The prover and the auditor must find the same ones, and read them alike.

use std::path::{Path, PathBuf};
use std::{fs, io};

use syllog_syntax::{Diagnostic, Language, Problem, Source, read_source, setlog};
use walkdir::{DirEntry, WalkDir};

use crate::hash;

/// Why a folder or a problem cannot be read. The text names the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unreadable(String);

impl Unreadable {
    fn at(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self(format!("cannot read {}: {cause}", path.display()))
    }

    pub(crate) fn misread(source: &Source, fault: &Diagnostic) -> Self {
        let source = fault.source(source);
        let (line, column) = source.position(fault.span.start);
        let joint = if fault.hint.is_empty() { "" } else { "; " };
        Self(format!("{}:{line}:{column}: {fault}{joint}{}", source.name, fault.hint))
    }
}

/// The names of the files below a folder that have the extension of a problem, in order. A name is
/// relative to the folder, with `/` between its parts. Links are followed, and what is hidden is left out.
///
/// # Errors
/// If any part of the folder cannot be listed, if a name is not UTF-8, or if there is no problem.
pub fn problems(folder: &Path) -> Result<Vec<String>, Unreadable> {
    let is_hidden = |path: &Path| {
        path != folder && path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."))
    };
    fs::read_dir(folder).map_err(|cause| Unreadable::at(folder, cause))?;
    let walk = WalkDir::new(folder).min_depth(1).follow_links(true).into_iter();
    let mut names = Vec::new();
    for found in walk.filter_entry(|entry| !is_hidden(entry.path())) {
        let path: PathBuf = match found {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) => DirEntry::into_path(entry),
            Err(fault) => match (fault.path().unwrap_or(folder), fault.io_error()) {
                (path, _) if is_hidden(path) => continue,
                // A link to nothing. If it is named as a problem, it is one that cannot be read.
                (path, Some(cause)) if cause.kind() == io::ErrorKind::NotFound => path.into(),
                (path, Some(cause)) => return Err(Unreadable::at(path, cause)),
                (path, None) => return Err(Unreadable::at(path, "it links to a folder above it")),
            },
        };
        if Language::from_path(&path).is_some() {
            let parts = path.strip_prefix(folder).unwrap_or(&path).iter().map(|part| part.to_str());
            let parts = parts.collect::<Option<Vec<_>>>();
            let misnamed = || Unreadable::at(&path, "its name is not UTF-8; rename it");
            names.push(parts.ok_or_else(misnamed)?.join("/"));
        }
    }
    if names.is_empty() {
        let cause = "it holds no file that ends in .smt2, .slog, .pl or .mlss";
        return Err(Unreadable::at(folder, cause));
    }
    names.sort_unstable();
    Ok(names)
}

/// The bytes of a regular file. Opening a named pipe would wait for ever.
pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    if fs::metadata(path)?.is_file() {
        fs::File::open(path).and_then(Source::read)
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}

/// One of the [`problems`], loaded but not parsed.
#[derive(Debug)]
pub struct ProblemFile {
    /// The [`hash`] of its bytes.
    pub hash: String,
    /// Its text.
    pub source: Source,
    language: Language,
}

impl ProblemFile {
    /// Loads the file.
    ///
    /// # Errors
    /// If it cannot be read, or is no text.
    pub fn load(path: &Path) -> Result<Self, Unreadable> {
        let bytes = read_file(path).map_err(|cause| Unreadable::at(path, cause))?;
        let hash = hash(&bytes);
        let source = Source::decode(path.display().to_string(), bytes)
            .map_err(|cause| Unreadable::at(path, cause))?;
        let language = Language::from_path(path).unwrap_or_else(|| Language::guess(&source.text));
        Ok(Self { hash, source, language })
    }

    /// Its queries. `None` for {log} clauses with no query, such as a file that others consult.
    ///
    /// # Errors
    /// The first fault in the text. An empty file has one.
    pub fn parse(&self) -> Result<Option<Problem>, Unreadable> {
        let text = &self.source.text;
        if self.language == Language::Setlog
            && !text.trim().is_empty()
            && setlog::is_only_clauses(text)
        {
            return Ok(None);
        }
        let problem = read_source(&self.source, self.language, false);
        problem.map(Some).map_err(|fault| Unreadable::misread(&self.source, &fault))
    }

    /// Its language.
    pub fn language(&self) -> Language {
        self.language
    }
}
