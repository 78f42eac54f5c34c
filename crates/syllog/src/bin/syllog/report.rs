//! What is printed about one problem, as text or as one JSON object a line.

use std::io::ErrorKind::IsADirectory;

use serde_json::{Map, Value, json};
use syllog::syntax::{Diagnostic, Source};
use syllog::{Answer, Error};

use crate::console::{Console, has_colour};
use crate::status::{Failure, Status};

#[derive(Clone)]
pub struct Report {
    pub console: Console,
    pub json: bool,
    pub file: String,
}

/// An answer, and what is shown with it.
pub struct Entry<'a> {
    /// The place of the query in its problem, from 1.
    pub query: usize,
    pub line: usize,
    pub conjecture: bool,
    pub answer: &'a Answer,
    pub bindings: Option<Vec<(String, String)>>,
}

impl Report {
    pub fn answer(&self, entry: Entry) -> Result<(), Failure> {
        let Entry { query, line, conjecture, answer, bindings } = entry;
        if self.json {
            let mut object = json!({"query": query, "line": line, "answer": answer.to_string()});
            if conjecture {
                object["conjecture"] = match answer {
                    Answer::Sat(_) => "refuted".into(),
                    Answer::Unsat(_) => "proved".into(),
                    _ => "open".into(),
                };
            }
            if let Answer::Unknown(reason) = answer {
                object["reason"] = reason.to_string().into();
            }
            if let Some(bindings) = bindings {
                let pairs = bindings.into_iter().map(|(name, value)| (name, value.into()));
                object["model"] = pairs.collect::<Map<_, _>>().into();
            }
            return self.object(object);
        }
        self.console.line(answer)?;
        match answer {
            Answer::Sat(_) if conjecture => self.console.line("  counterexample")?,
            Answer::Unsat(_) if conjecture => self.console.line("  proved")?,
            Answer::Unknown(reason) => {
                self.console.complain(&format!("{}:{line}: unknown: {reason}\n", self.file))?;
            }
            _ => {}
        }
        let mut bindings = bindings.iter().flatten();
        bindings.try_for_each(|(name, value)| self.console.line(format_args!("  {name} = {value}")))
    }

    pub fn warnings(&self, source: &Source, warnings: &[Diagnostic]) -> Result<(), Failure> {
        warnings.iter().try_for_each(|warning| self.console.complain(&warning.as_warning(source)))
    }

    /// What an SMT-LIB command answers.
    pub fn response(&self, text: &str) -> Result<(), Failure> {
        if self.json { self.object(json!({"response": text})) } else { self.console.line(text) }
    }

    /// An SMT-LIB command that failed, in a script that goes on.
    pub fn command_error(&self, source: &Source, fault: &Diagnostic) -> Result<(), Failure> {
        if self.json {
            return self.located_error(source, fault);
        }
        let (line, column) = source.position(fault.span.start);
        let hint = if fault.hint.is_empty() { String::new() } else { format!("; {}", fault.hint) };
        let text = format!("{}:{line}:{column}: {}{hint}", self.file, fault.message);
        let text = text.replace('"', "\"\"").replace(char::is_control, " ");
        self.console.line(format_args!("(error \"{text}\")"))
    }

    /// Says why the work on the problem stopped. Passes on a failure that ends the whole run.
    pub fn failure(&self, failure: Failure) -> Result<Status, Failure> {
        match failure {
            Failure::Output(_) => return Err(failure),
            Failure::ReadingOverran if self.json => {
                self.object(json!({"answer": "unknown", "reason": failure.to_string()}))?;
            }
            Failure::ReadingOverran => {
                self.console.line("unknown")?;
                self.console.complain(&format!("{}: unknown: {failure}\n", self.file))?;
            }
            Failure::Problem(Error::Syntax { ref text, ref diagnostic }) => {
                if self.json {
                    self.located_error(text, diagnostic)?;
                }
                self.console.complain(&diagnostic.render(text, has_colour()))?;
            }
            Failure::Problem(Error::File { ref cause, .. }) if cause.kind() == IsADirectory => {
                self.error(&format!("{failure}; `syllog solve DIR --out STORE` takes a folder"))?
            }
            _ => self.error(&failure.to_string())?,
        }
        Ok(match failure {
            Failure::ReadingOverran | Failure::PrintingOverran => Status::Unknown,
            Failure::Problem(Error::Unconfirmed(_)) => Status::Refuted,
            _ => Status::BadInput,
        })
    }

    pub fn error(&self, message: &str) -> Result<(), Failure> {
        if self.json {
            self.object(json!({"error": message}))?;
        }
        self.console.complain(&format!("error: {message}\n"))
    }

    fn located_error(&self, source: &Source, fault: &Diagnostic) -> Result<(), Failure> {
        let (line, column) = source.position(fault.span.start);
        self.object(
            json!({"error": fault.message, "hint": fault.hint, "line": line, "column": column}),
        )
    }

    pub fn object(&self, mut object: Value) -> Result<(), Failure> {
        object["file"] = self.file.as_str().into();
        self.console.line(object)
    }
}
