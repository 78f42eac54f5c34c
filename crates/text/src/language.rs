//! Which language a text is in.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::scanner::is_name_part;

/// An input language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    /// Multi-level syllogistic with singleton.
    Mlss,
    /// The constraint language {log}.
    Setlog,
    /// SMT-LIB 2.6 with finite sets.
    Smtlib,
}

/// A name that is no language's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown language `{0}`; the languages are mlss, setlog and smtlib")]
pub struct UnknownLanguage(pub String);

impl Language {
    /// The language of a file by its extension, in any case: `.mlss`, `.slog`, `.pl` or `.smt2`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "mlss" => Some(Self::Mlss),
            "slog" | "pl" => Some(Self::Setlog),
            "smt2" => Some(Self::Smtlib),
            _ => None,
        }
    }

    /// The language that a text looks like. A text that could be MLSS or {log} is {log}.
    pub fn guess(text: &str) -> Self {
        const COMMANDS: [&str; 12] = [
            "set-",
            "declare-",
            "define-",
            "get-",
            "check-sat",
            "assert",
            "push",
            "pop",
            "reset",
            "echo",
            "exit",
            "simplify",
        ];
        const WORDS: [&str; 9] =
            ["assume", "satisfy", "prove", "not", "and", "iff", "notin", "union", "inter"];
        let lines = || text.lines().map(|line| line.split('%').next().unwrap_or_default());
        let start = text.trim_start();
        let command = start.strip_prefix('(').unwrap_or_default().trim_start();
        let is_mlss = |line: &str| {
            line.contains(|c| "∅∪∩∖∈∉⊆⊈⊂⊇≠¬∧∨→↔⇒⇔⊤⊥~#".contains(c))
                || ["!=", "<=", "->", "=>", "/\\", "\\/"].iter().any(|sign| line.contains(sign))
                || line.split(|c| !is_name_part(c)).any(|word| WORDS.contains(&word))
        };
        if start.starts_with(';') || COMMANDS.iter().any(|name| command.starts_with(name)) {
            Self::Smtlib
        } else if !lines().any(|line| line.contains("?-") || line.contains(":-"))
            && lines().any(is_mlss)
        {
            Self::Mlss
        } else {
            Self::Setlog
        }
    }
}

impl FromStr for Language {
    type Err = UnknownLanguage;

    fn from_str(name: &str) -> Result<Self, UnknownLanguage> {
        match name.to_ascii_lowercase().as_str() {
            "mlss" => Ok(Self::Mlss),
            "setlog" | "slog" | "{log}" => Ok(Self::Setlog),
            "smtlib" | "smt-lib" | "smt2" | "smt" => Ok(Self::Smtlib),
            _ => Err(UnknownLanguage(name.to_owned())),
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mlss => "mlss",
            Self::Setlog => "setlog",
            Self::Smtlib => "smtlib",
        })
    }
}
