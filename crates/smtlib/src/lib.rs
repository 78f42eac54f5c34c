//! The reader of SMT-LIB 2.6 with finite sets, relations, integers, tuples and uninterpreted sorts.
//!
//! It is trusted for that language. Programs use it through `syllog_syntax::smtlib`. The hidden
//! items are for the printer of models, and may change in any release.

mod binders;
#[doc(hidden)]
pub mod context;
mod declarations;
mod framer;
mod implicit;
mod intensional;
mod lexer;
mod operators;
mod reader;
mod relations;
mod relevance;
mod script;
mod sets;
mod side_assertions;
#[doc(hidden)]
pub mod sorts;
mod universe;
mod vocabulary;

use syllog_logic::Statement;

pub use framer::Framer;
#[doc(hidden)]
pub use lexer::quote;
pub use script::{Command, Origin, Request, Script};

use syllog_text::{Diagnostic, Problem};

/// The most work that one command causes beyond reading its own text, counted in bytes of expanded
/// definitions and in terms that binders rewrite.
pub const MAX_EXPANSION: usize = 1 << 24;

/// The most symbols in a sort, with every `define-sort` written out.
pub const MAX_SORT_SIZE: usize = 10_000;

type Result<T> = std::result::Result<T, Diagnostic>;

/// Reads a script up to its end or its `exit`, with a query for each `check-sat` and
/// `check-sat-assuming`.
///
/// # Errors
/// At the first command that cannot be read, or if the script has no query.
pub fn read(text: &str) -> Result<Problem> {
    let (mut script, mut position) = (Script::new(), 0);
    let (mut queries, mut questions) = (Vec::new(), Vec::new());
    while let Some(command) = script.command(text, &mut position)? {
        match command {
            Command::Check { query, question } => {
                queries.push(query);
                questions.push(question);
            }
            Command::Exit => break,
            _ => {}
        }
    }
    if queries.is_empty() {
        let end = text[..position].trim_end().len();
        return Err(Diagnostic::new(end..end, "the script asks nothing", "add `(check-sat)`"));
    }
    Ok(Problem {
        statement: Statement { terms: script.into_terms(), queries },
        questions,
        warnings: Vec::new(),
    })
}
