//! SMT-LIB 2.6 with finite sets, relations, integers, tuples and uninterpreted sorts.
//!
//! [`read`] turns a whole script into a [`Problem`](crate::Problem). A driver that answers command by
//! command cuts its input with a [`Framer`], gives each piece to a [`Script`], and prints with a
//! [`Printer`]. Both ways build the same terms.
//!
//! ```
//! let text = "(declare-const s (Set Int)) (assert (set.member 1 s)) (check-sat)";
//! let problem = syllog_syntax::smtlib::read(text).unwrap();
//! assert_eq!(problem.statement.queries[0].assertions.len(), 1);
//! ```

use syllog_logic::{Model, Terms};

pub use syllog_advice::smtlib::{PrintError, Printer};
pub use syllog_smtlib::{Command, Framer, MAX_EXPANSION, MAX_SORT_SIZE, Origin, Request, read};

use crate::Diagnostic;

/// The state of an SMT-LIB session. A command that fails changes nothing that a later one sees.
#[derive(Debug, Default)]
pub struct Script(syllog_smtlib::Script);

impl Script {
    /// A session before its first command.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs the command at `position` and moves past it, whether it fails or not. Gives `None` if
    /// only blanks and comments are left. Spans count from the start of `text`.
    ///
    /// # Errors
    /// If the command is malformed, ill sorted, past a limit or not supported.
    pub fn command(
        &mut self,
        text: &str,
        position: &mut usize,
    ) -> Result<Option<Command>, Diagnostic> {
        self.0.command(text, position)
    }

    /// The terms of all queries so far. The store only grows, even at `reset`.
    pub fn terms(&self) -> &Terms {
        self.0.terms()
    }

    /// Ends the session.
    pub fn into_terms(self) -> Terms {
        self.0.into_terms()
    }

    /// Whether `:print-success` is on.
    pub fn prints_success(&self) -> bool {
        self.0.prints_success()
    }

    /// How many scopes are open, which is `:assertion-stack-levels`.
    pub fn levels(&self) -> usize {
        self.0.levels()
    }

    /// The origin of each assertion of the last query. `None` if there was no query, or if an
    /// `assert`, `push`, `pop` or reset has made its answer stale: there is no model or core then.
    pub fn origins(&self) -> Option<&[Origin]> {
        self.0.origins()
    }

    /// The answer to `get-unsat-core`, given places in the last query that cannot hold together.
    /// The named assertions are unsatisfiable with the unnamed ones and the assumptions.
    pub fn unsat_core(&self, core: &[usize]) -> String {
        self.0.unsat_core(core)
    }

    /// The answer to `get-unsat-assumptions`. See [`unsat_core`](Self::unsat_core).
    pub fn unsat_assumptions(&self, core: &[usize]) -> String {
        self.0.unsat_assumptions(core)
    }

    /// A printer for a model of the last query. It adds to the model whatever the query left open.
    pub fn printer<'a>(&'a self, model: &'a mut Model) -> Printer<'a> {
        Printer::new(&self.0, model)
    }
}
