//! What a reader makes of a file.

use syllog_logic::{Statement, Symbol};

use crate::{Diagnostic, Span};

/// A problem in the core logic, with what is needed to speak of it in the user's terms.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// What is asked. A certificate is bound to this alone.
    pub statement: Statement,
    /// One for each query of the statement, in the same order.
    pub questions: Vec<Question>,
    /// What was read, but is likely a slip.
    pub warnings: Vec<Diagnostic>,
}

/// How the user put a query.
#[derive(Clone, Debug, Default)]
pub struct Question {
    /// The query is the negation of a conjecture: `unsat` proves it and a model refutes it.
    pub conjecture: bool,
    /// The user's own variables, in the order in which a model shows them.
    pub shown: Vec<Symbol>,
    /// Where the query stands in the text.
    pub span: Span,
}
