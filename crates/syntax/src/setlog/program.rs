//! A program that goals are read against.

use std::path::Path;

use super::clauses::{Clause, Predicates, canonical, name_existentials};
use super::files::{Files, Sentences};
use super::translator::Translator;
use crate::scanner::{Result, ask};
use crate::{Problem, Question, Source};

/// The files that were consulted so far.
#[derive(Clone, Debug, Default)]
pub struct Program {
    files: Files,
}

impl Program {
    /// Reads the queries of a source, if it has any, against its own clauses and those of all files
    /// consulted. The files that it consults are read anew, relative to the path that is its name,
    /// and stay in the program. With `bare`, a goal may lack its `?-` and its full stop.
    ///
    /// # Errors
    /// The first fault in the source or in a consulted file. The program is then unchanged.
    pub fn read(&mut self, source: &Source, bare: bool) -> Result<Problem> {
        let (own, mut files) = (Sentences::parse(&source.text, bare)?, self.files.clone());
        if !own.consults.is_empty() {
            let mut open = Vec::from_iter(Path::new(&source.name).canonicalize().ok());
            files.consult(source, &own.consults, &mut open, &mut Vec::new())?;
        }
        let parsed =
            files.0.iter().map(|(_, file)| Ok((Some(file), Sentences::parse(&file.text, false)?)));
        let parsed = parsed.collect::<Result<Vec<_>>>()?;
        let all = parsed.iter().map(|(file, sentences)| (*file, sentences)).chain([(None, &own)]);
        let clauses: Vec<_> = all
            .flat_map(|(file, sentences)| {
                sentences.clauses.iter().map(move |tree| Clause { file, tree })
            })
            .collect();

        let (mut problem, mut text) = (Problem::default(), String::new());
        let predicates = Predicates::define(&mut problem.statement.terms, &clauses)?;
        clauses.iter().for_each(|clause| canonical(clause.tree, &mut text));
        problem.warnings = clauses.iter().flat_map(Clause::singletons).collect();
        for (goal, span) in &own.queries {
            let terms = &mut problem.statement.terms;
            let (mut query, shown) = Translator::new(terms, &predicates).query(goal)?;
            if !clauses.is_empty() {
                name_existentials(terms, &mut query);
            }
            ask(
                &mut problem,
                query.assertions,
                Question { shown, span: span.clone(), ..Question::default() },
            )?;
        }
        problem.statement.queries.iter_mut().for_each(|query| query.program.clone_from(&text));
        drop(parsed);
        self.files = files;
        Ok(problem)
    }
}
