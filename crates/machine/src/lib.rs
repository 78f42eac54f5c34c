//! The proof obligations of a state machine, each as queries with the answers that they must have.

mod blame;
mod declarations;
mod obligations;
mod states;
mod theorems;

use declarations::Declarations;
use obligations::Builder;
use syllog_logic::{Query, Term, Terms};

use syllog_setlog::predicates::{Predicates, Purpose};
use syllog_setlog::program::Program;
use syllog_text::scanner::Result;
use syllog_text::{Diagnostic, MAX_WARNINGS, Source};

/// What must be proved of a specification.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Machine {
    /// The terms of all obligations.
    pub terms: Terms,
    /// The obligations, whose names differ.
    pub obligations: Vec<Obligation>,
    /// What was read, but is likely a slip.
    pub warnings: Vec<Diagnostic>,
}

/// One thing to prove. Its certificate has a proof for each of its queries.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Obligation {
    /// As {log} names it, such as `rent_pi_oneHolder`. It is a plain word.
    pub name: String,
    /// What is asked.
    pub queries: Vec<Query>,
    /// For each query, whether it must be satisfiable. If not, a model is a counterexample.
    pub must_hold: Vec<bool>,
    /// The variables that a counterexample shows, under headings.
    pub shown: Vec<Shown>,
    /// The parts of the conclusion, each as its place and text. The first that is false broke.
    pub parts: Vec<(String, Term)>,
}

/// A heading, and variables with their names.
pub type Shown = (&'static str, Vec<(String, Term)>);

/// Reads a specification whose name is its path.
///
/// # Errors
/// The first fault in its text, its types or its declarations.
pub fn read_machine(source: &Source) -> Result<Machine> {
    Program::default().load(source, false, |program| {
        let (declarations, mut terms) = (Declarations::read(program)?, Terms::new());
        program.refuse_denials()?;
        let heads: Vec<_> = program.groups.values().map(|clauses| clauses[0].parts().0).collect();
        let predicates = Predicates::define(
            &mut terms,
            program,
            Purpose::Machine,
            &heads,
            syllog_grounder::tables,
        )?;
        let (globals, obligations, names) = Default::default();
        let mut builder = Builder {
            terms,
            source,
            predicates: &predicates,
            declarations: &declarations,
            globals,
            obligations,
            names,
        };
        builder.build()?;
        let local_state = builder.local_state_in_helpers()?;
        Ok(Machine {
            terms: builder.terms,
            obligations: builder.obligations,
            warnings: (local_state.into_iter().chain(program.warnings.iter().cloned()))
                .chain(declarations.unchecked())
                .take(MAX_WARNINGS)
                .collect(),
        })
    })
}

/// Whether a source declares state variables, itself or in a file that it consults.
pub fn is_machine(source: &Source) -> bool {
    Program::default()
        .load(source, false, |program| Ok(!program.machine.is_empty()))
        .unwrap_or(false)
}
