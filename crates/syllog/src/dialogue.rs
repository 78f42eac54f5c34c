//! Decides one query after another, and does not pay each time for the assertions that they share.

use std::sync::Arc;

use syllog_logic::{Query, Term, Terms};
use syllog_solver::Background;

use crate::solve::solve_after;
use crate::{Error, Options, Solution};

/// Fewer shared assertions are not worth keeping.
const MIN_BACKGROUND: usize = 64;

/// A run of queries that begin alike, as between `push` and `pop`.
///
/// Each proof stands alone, and is checked as that of [`solve`](crate::solve()) is. It depends only on
/// the queries so far.
///
/// ```
/// # fn main() -> Result<(), syllog::Error> {
/// let (mut terms, mut dialogue) = (syllog::Terms::new(), syllog::Dialogue::default());
/// let query = syllog::Query::new([terms.truth(false)]);
/// let solution = dialogue.solve(&terms, &query, &syllog::Options::default())?;
/// assert_eq!(solution.answer.to_string(), "unsat");
/// # Ok(()) }
/// ```
#[derive(Debug, Default)]
pub struct Dialogue {
    last: Vec<Term>,
    background: Option<Arc<Background>>,
}

impl Dialogue {
    /// Decides the next query. Any query over any terms may follow any other.
    ///
    /// # Errors
    /// As for [`solve`](crate::solve()).
    pub fn solve(
        &mut self,
        terms: &Terms,
        query: &Query,
        options: &Options,
    ) -> Result<Solution, Error> {
        let shared = self.last.iter().zip(&query.assertions).take_while(|(a, b)| a == b).count();
        self.last.clone_from(&query.assertions);
        self.background.take_if(|it| !it.opening().opens(terms, query));
        let kept = self.background.as_ref().map_or(0, |it| it.opening().assertions().len());
        if shared >= MIN_BACKGROUND.max(kept + kept / 4) && !terms.has_predicates() {
            self.background = Some(Arc::new(Background::new(terms, &query.assertions[..shared])));
        }
        solve_after(self.background.clone(), terms, query, options)
    }
}
