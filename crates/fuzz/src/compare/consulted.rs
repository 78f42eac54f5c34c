//! A program means the same when its clauses are spread over files that it consults.

use std::{fs, io};

use syllog_logic::Statement;
use syllog_syntax::{Diagnostic, Language, Source};

use super::{Trial, disagree, unreadable};
use crate::fault::Fault;
use crate::forge::{describe, is_satisfiable};
use crate::product;

/// Reads the first of some files, in a folder of their own.
fn read(files: &[(&str, String)]) -> io::Result<Result<Statement, Diagnostic>> {
    let folder = tempfile::tempdir()?;
    fs::create_dir(folder.path().join("lib"))?;
    files.iter().try_for_each(|(name, text)| fs::write(folder.path().join(name), text))?;
    let source = Source::new(folder.path().join(files[0].0).display().to_string(), &files[0].1);
    Ok(syllog_syntax::read_source(&source, Language::Setlog, false).map(|it| it.statement))
}

impl Trial<'_> {
    pub(super) fn consult(&mut self, answer: bool) -> Result<(), Fault> {
        let Some((clauses, goal)) = self.text.split_once("?- ") else { return Ok(()) };
        let lines = Vec::from_iter(clauses.split_inclusive('\n'));
        if lines.is_empty() || self.rng.u8(..4) > 0 {
            return Ok(());
        }
        let (early, own) = lines.split_at(self.rng.usize(1..=lines.len()));
        let (inner, outer) = early.split_at(self.rng.usize(..=early.len()));
        let [inner, outer, own] = [inner, outer, own].map(|lines| lines.concat());
        // One file is named twice and without its extension, and one has a query that is not asked.
        let files = [
            (
                "main.slog",
                format!(":- consult('lib/outer').\n:- consult('lib/inner').\n{own}?- {goal}"),
            ),
            ("lib/outer.slog", format!(":- consult('inner.pl').\n{outer}?- {}.\n", !answer)),
            ("lib/inner.pl", inner),
        ];
        let shown = files.iter().map(|(name, text)| format!("% The file {name}:\n{text}"));
        let shown = String::from_iter(shown);
        let there = |fault: Fault| fault.in_text(&shown);
        let Ok(statement) = read(&files) else { return Ok(()) };
        let proof =
            product::tableau(&statement.map_err(unreadable).map_err(there)?).map_err(there)?;
        let Some(found) = is_satisfiable(&proof.verdict) else { return Ok(()) };
        self.tally.consulted += 1;
        if found == answer {
            return Ok(());
        }
        let found = describe(&proof.verdict);
        disagree(format!("the query is {found} only when its clauses are consulted")).map_err(there)
    }
}
