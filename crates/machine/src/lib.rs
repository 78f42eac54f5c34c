//! The proof obligations of a state machine, each as queries with the answers that they must have.
//!
//! It is trusted for `verify`. Programs use it through `syllog_syntax::setlog`. The hidden modules
//! are for the advice, and may change in any release.

#[doc(hidden)]
pub mod builder;
#[doc(hidden)]
pub mod declarations;
#[doc(hidden)]
pub mod misspellings;
mod obligations;
mod states;
mod theorems;
mod types;

use builder::Builder;
use declarations::Declarations;
use syllog_logic::{Query, Term, Terms};
use syllog_setlog::program::Loaded;
use syllog_setlog::reading::{Findings, plainest};
use syllog_text::Diagnostic;
use syllog_text::scanner::Result;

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

/// Makes the obligations of a specification, without warnings and parts. `advise` sees how they were
/// made, and cannot change them.
///
/// # Errors
/// The first fault in its declarations.
#[doc(hidden)]
pub fn read<T>(program: &Loaded, advise: impl FnOnce(&Builder) -> T) -> Result<(Machine, T)> {
    let declarations = Declarations::read(program)?;
    program.refuse_denials()?;
    misspellings::refuse(program, &declarations)?;
    let builder = plainest(syllog_grounder::tables, |reading| {
        let builder = Builder::build(program, &declarations, reading)?;
        let findings =
            Findings { needs_marks: builder.predicates.needs_marks(), ..builder.findings };
        Ok((builder, findings))
    })?;
    let advice = advise(&builder);
    let Builder { terms, obligations, .. } = builder;
    Ok((Machine { terms, obligations, warnings: Vec::new() }, advice))
}

/// Refuses a machine of which nothing would be verified.
///
/// # Errors
/// If it has no obligation.
#[doc(hidden)]
pub fn demand_obligations(program: &Loaded, machine: &Machine) -> Result<()> {
    if !machine.obligations.is_empty() {
        return Ok(());
    }
    program.machine[0].refuse(
        "the specification has no obligation, so there is nothing to verify",
        "declare an `invariant`, an `operation` or a `theorem`",
    )
}
