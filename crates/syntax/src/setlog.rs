//! The reader of {log} programs, queries and specifications. `docs/setlog.md` says what they mean.

pub use syllog_advice::setlog::{Advice, Blame};
use syllog_advice::setlog::{advise, machine_warnings, rule_warnings, warnings};
pub use syllog_grounder::GroundProgram;
use syllog_machine::demand_obligations;
pub use syllog_machine::{Machine, Obligation, Shown};
use syllog_setlog::program::{self, Loaded};
use syllog_setlog::queries;
pub use syllog_setlog::{CONS, NIL, STRING, TYPED, has_queries, is_complete, is_only_clauses};
use syllog_text::scanner::{Result, finish};

use crate::{Problem, Source};

/// The files that were consulted so far.
#[derive(Clone, Debug, Default)]
pub struct Program(program::Program);

impl Program {
    /// Reads the queries of a source, if it has any, against its own clauses and those of all files
    /// consulted. The files that it consults are read anew, relative to the path that is its name,
    /// and stay in the program. With `bare`, a goal may lack its `?-` and its full stop.
    ///
    /// # Errors
    /// The first fault in the source or in a consulted file. The program is then unchanged.
    pub fn read(&mut self, source: &Source, bare: bool) -> Result<Problem> {
        self.0.load(source, bare, |program| {
            let warnings = warnings(&program);
            Ok(Problem { warnings, ..queries::read(program, syllog_grounder::tables)? })
        })
    }
}

/// Reads a file of clauses and queries `?- Goal.` It consults files relative to the current folder.
///
/// # Errors
/// The first fault in the text, or in a file that it consults.
pub fn read(text: &str) -> Result<Problem> {
    read_source(&Source { name: String::new(), text: text.into() }, false)
}

/// Reads queries that may lack the `?-`, and the last of them its full stop.
///
/// # Errors
/// As for [`read`].
pub fn read_goal(text: &str) -> Result<Problem> {
    read_source(&Source { name: String::new(), text: text.into() }, true)
}

pub(crate) fn read_source(source: &Source, bare: bool) -> Result<Problem> {
    finish(Program::default().read(source, bare)?, &source.text, "a query is written `?- Goal.`")
}

fn load<T>(source: &Source, read: impl FnOnce(&Loaded) -> Result<T>) -> Result<T> {
    program::Program::default().load(source, false, |program| read(&program))
}

/// Reads and grounds the rules of a source whose name is its path.
///
/// # Errors
/// The first fault in the text, an unsafe rule, or a grounding that is past its limits.
pub fn read_rules(source: &Source) -> Result<GroundProgram> {
    load(source, |program| {
        let mut ground = syllog_grounder::ground(program)?;
        ground.warnings = rule_warnings(program, ground.warnings);
        Ok(ground)
    })
}

/// Whether a source declares state variables, itself or in a file that it consults.
pub fn is_machine(source: &Source) -> bool {
    load(source, |program| Ok(!program.machine.is_empty())).unwrap_or(false)
}

/// Reads a specification whose name is its path. Its obligations have no `parts`, which only explain.
///
/// # Errors
/// The first fault in its text, its types or its declarations. To have no obligation is one.
pub fn read_obligations(source: &Source) -> Result<Machine> {
    load(source, |program| {
        let (mut machine, warnings) = syllog_machine::read(program, machine_warnings)?;
        machine.warnings = warnings;
        demand_obligations(program, &machine).map(|()| machine)
    })
}

/// What [`read_obligations`] gives, and beside it the advice.
///
/// # Errors
/// As for [`read_obligations`].
pub fn read_advised(source: &Source) -> Result<(Machine, Advice)> {
    load(source, |program| {
        let (machine, advice) = advised(program, source)?;
        demand_obligations(program, &machine).map(|()| (machine, advice))
    })
}

/// Reads a specification whose name is its path, with the `parts` of each conclusion. It may have no
/// obligation.
///
/// # Errors
/// The first fault in its text, its types or its declarations.
pub fn read_machine(source: &Source) -> Result<Machine> {
    let (mut machine, Advice { terms, blames, .. }) = load(source, |it| advised(it, source))?;
    machine.terms = terms;
    for (obligation, blame) in machine.obligations.iter_mut().zip(blames) {
        obligation.parts = blame.conclusion;
    }
    Ok(machine)
}

fn advised(program: &Loaded, source: &Source) -> Result<(Machine, Advice)> {
    let (mut machine, (warnings, advice)) =
        syllog_machine::read(program, |it| (machine_warnings(it), advise(it, source)))?;
    machine.warnings = warnings;
    Ok((machine, advice))
}
