//! The reader of {log} queries. `docs/setlog.md` says what they mean.
//!
//! `lexer` and `parser` read Prolog terms and know nothing of sets. The other modules translate a
//! term into the core logic; the meaning of each constraint is an entry in `constraints` or
//! `relations`.

mod arithmetic;
mod binders;
mod constraints;
mod goals;
mod intensional;
mod lexer;
mod parser;
mod relations;
mod translator;
mod values;

use crate::scanner::{Result, ask, cite, finish, refuse};
use crate::{Problem, Question};
use parser::Parser;
use translator::Translator;

pub(crate) use lexer::is_plain_atom;

/// The constructor of a list from its head and its tail. A pair is a list of two.
pub const CONS: &str = "[|]";

/// The constructor of the empty list.
pub const NIL: &str = "[]";

/// Reads a file of queries `?- Goal.`
///
/// # Errors
/// The first fault in the text. Clauses and directives are refused.
pub fn read(text: &str) -> Result<Problem> {
    read_queries(text, false)
}

/// Reads queries that may lack the `?-`, and the last of them its full stop.
///
/// # Errors
/// As for [`read`].
pub fn read_goal(text: &str) -> Result<Problem> {
    read_queries(text, true)
}

fn read_queries(text: &str, bare: bool) -> Result<Problem> {
    const QUERY: &str = "a query is written `?- Goal.`";
    let (mut parser, mut problem) = (Parser::new(text)?, Problem::default());
    while let Some(sentence) = parser.sentence(bare)? {
        let span = sentence.span.clone();
        let goal = match sentence.compound() {
            Some(("?-", [goal])) => goal,
            Some((":-", [directive])) => {
                let name = directive.compound().map_or(":-", |(name, _)| name);
                let message = format!("directives, such as {}, are not supported", cite(name));
                return refuse(&span, message, QUERY);
            }
            Some((":-", _)) => return refuse(&span, "clauses are not supported", QUERY),
            _ if bare => &sentence,
            _ => return refuse(&span, "this is a clause, and clauses are not supported", QUERY),
        };
        let (formulas, shown) = Translator::new(&mut problem.statement.terms).query(goal)?;
        ask(&mut problem, formulas, Question { shown, span, ..Question::default() })?;
    }
    finish(problem, text, QUERY)
}
