//! The problem, as the command line names it.

use std::io::{self, Write};
use std::path::Path;

use syllog_audit::{Subject, consulted};
use syllog_cert::Record;
use syllog_syntax::{Diagnostic, Language, Source};

use crate::outcome::Outcome;
use crate::{Arguments, allowance};

pub struct Input {
    pub source: Source,
    pub language: Language,
    /// Whether a goal may lack its `?-`.
    bare: bool,
}

/// `None` for standard input.
pub fn file(path: &Path) -> Option<&Path> {
    (path != Path::new("-")).then_some(path)
}

impl Input {
    pub fn read(arguments: &Arguments) -> Result<Self, Outcome> {
        let path = &arguments.problem;
        let file = file(path).filter(|_| !arguments.goal);
        let (name, bytes) = if arguments.goal {
            allowance::credit(path.as_os_str().len());
            ("<goal>".into(), Ok(path.as_os_str().as_encoded_bytes().to_vec()))
        } else {
            let name = file.map_or("<stdin>".into(), |it| it.display().to_string());
            (name, allowance::open(file).and_then(Source::read))
        };
        let bytes = bytes.map_err(|cause| Outcome::unreadable(path, cause))?;
        let source =
            Source::decode(name, bytes).map_err(|cause| Outcome::unreadable(path, cause))?;
        let language = arguments.language.or(file.and_then(Language::from_path));
        let language = language.unwrap_or_else(|| Language::guess(&source.text));
        credit_consulted(&source, language);
        Ok(Self { source, language, bare: file.is_none() })
    }

    /// Reads it for the certificate with these first records, and shows the reader's warnings.
    pub fn subject(&self, opening: &[Record]) -> Result<Subject, Outcome> {
        let subject = Subject::of(&self.source, self.language, self.bare, opening);
        subject
            .inspect(|subject| warn(&self.source, subject.warnings()))
            .map_err(|fault| Outcome::misread(&self.source, &fault))
    }
}

/// The files that a problem consults are input too.
pub fn credit_consulted(source: &Source, language: Language) {
    if language == Language::Setlog {
        consulted(source, allowance::credit_file);
    }
}

pub fn warn<'a>(source: &Source, warnings: impl IntoIterator<Item = &'a Diagnostic>) {
    let text: String = warnings.into_iter().map(|it| it.as_warning(source)).collect();
    // A closed standard error changes no verdict.
    let _ = allowance::waiting(|| io::stderr().write_all(text.as_bytes()));
}
