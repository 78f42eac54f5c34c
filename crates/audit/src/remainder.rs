//! What a store must cover of a file besides its queries: obligations, or stable models.

use std::collections::BTreeSet;
use std::path::Path;

use syllog_syntax::setlog::{self, GroundProgram, Machine};
use syllog_syntax::{Diagnostic, Language, Problem};

use crate::outline::{Marks, consults, load};
use crate::subject::{declares_state, is_specification, read_specification};
use crate::{Claim, ProblemFile, Unreadable};

/// The problem that the entry with this name belongs to. An obligation or a list of stable models
/// is named below its file, and has no extension.
pub fn owner(entry: &str) -> &str {
    match entry.rsplit_once('/') {
        Some((file, _))
            if Language::from_path(entry).is_none() && Language::from_path(file).is_some() =>
        {
            file
        }
        _ => entry,
    }
}

/// Those of the [`problems`](crate::problems) of a folder that one of them consults.
pub fn libraries(folder: &Path, problems: &[String]) -> BTreeSet<String> {
    let programs =
        || problems.iter().filter(|name| Language::from_path(name) == Some(Language::Setlog));
    let sources = programs().filter_map(|name| load(&folder.join(name)));
    let consulted = BTreeSet::from_iter(sources.flat_map(|it| consults(&it)).map(|it| it.1));
    let is_consulted =
        |name: &&String| folder.join(name).canonicalize().is_ok_and(|it| consulted.contains(&it));
    programs().filter(is_consulted).cloned().collect()
}

/// What a file asks besides its queries.
#[derive(Debug)]
pub enum Remainder {
    /// Nothing. For a file with no query, the text says why it is skipped.
    Nothing(String),
    /// Every obligation of a specification.
    Obligations(Machine),
    /// The complete list of a program's stable models.
    StableModels(GroundProgram),
}

impl Remainder {
    /// That of a file with these queries, which may be one of the [`libraries`].
    ///
    /// # Errors
    /// The first fault in a specification, or in a program with a denial. A library has none: those
    /// that consult it report what matters to them.
    pub fn read(
        file: &ProblemFile,
        queries: Option<&Problem>,
        is_consulted: bool,
    ) -> Result<Self, Unreadable> {
        const NO_QUERY: &str = "it asks no query";
        let (source, nothing) = (&file.source, Ok(Self::Nothing(NO_QUERY.into())));
        let misread = |fault: Diagnostic| Unreadable::misread(source, &fault);
        if file.language() != Language::Setlog {
            return nothing;
        }
        if queries.map_or_else(|| declares_state(source), |it| is_specification(source, it)) {
            return match read_specification(source) {
                Err(_) if is_consulted && queries.is_none() => nothing,
                read => read.map(Self::Obligations).map_err(misread),
            };
        }
        if is_consulted || queries.is_some() {
            return nothing;
        }
        let Marks { has_denial, has_negation, .. } = Marks::of(source);
        if !has_denial && !has_negation {
            return nothing;
        }
        match setlog::read_rules(source) {
            Ok(program) => Ok(Self::StableModels(program)),
            Err(fault) if has_denial => Err(misread(fault)),
            Err(fault) => {
                Ok(Self::Nothing(format!("{NO_QUERY}, and cannot be grounded: {}", misread(fault))))
            }
        }
    }

    /// One for each certificate that it needs.
    pub fn claims(&self) -> Vec<Claim<'_>> {
        match self {
            Self::Nothing(_) => Vec::new(),
            Self::Obligations(machine) => {
                machine.obligations.iter().map(|it| Claim::of_obligation(machine, it)).collect()
            }
            Self::StableModels(program) => vec![Claim::of_program(program)],
        }
    }

    /// What its reader warns of.
    pub fn warnings(&self) -> &[Diagnostic] {
        match self {
            Self::Nothing(_) => &[],
            Self::Obligations(machine) => &machine.warnings,
            Self::StableModels(program) => &program.warnings,
        }
    }
}
