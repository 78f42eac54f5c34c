//! The solver of Syllog. Nothing here is trusted: its result is a proof for the checker to replay.
//!
//! A conflict-driven `search` runs over the clauses of a tableau that is expanded on demand. The
//! `core` holds the clauses (`sat`), the congruence closure (`egraph`) and the branch. The `theories`
//! see it through one interface, and do not see each other. When no branch is left, `proof` writes
//! the steps that the refutation used. When a branch needs no further rule, the theories read a model
//! off it.
//!
//! `docs/solver.md` gives the reasons for this design.
//!
//! The same query gives the same proof on every run. The solver recurses over terms: call it inside
//! [`syllog_logic::with_deep_stack`] for input that you do not control.

mod background;
mod core;
mod dice;
mod dilemmas;
mod domain;
mod driver;
mod egraph;
mod elimination;
mod features;
mod form;
mod intervals;
mod limits;
mod model;
mod panel;
mod proof;
mod ratio;
mod sat;
mod search;
mod shape;
mod simplex;
mod statistics;
mod theories;
mod undo;

pub use background::Background;
pub use domain::Domain;
pub use limits::{Limits, Unknown};
pub use statistics::{Statistics, Tally};
use syllog_cert::Record;
use syllog_logic::{Query, Terms};

/// Decides a query. The result is its whole proof, from the opening digest to the verdict.
///
/// # Errors
/// The reason why the query is left undecided.
pub fn solve(terms: &Terms, query: &Query, limits: &Limits) -> Result<Vec<Record>, Unknown> {
    if let Some(place) = query.first_ill_formed(terms) {
        return Err(Unknown::IllFormed(place));
    }
    let near = limits.background.as_ref().map(|it| it.refute(terms, query, limits)).transpose()?;
    near.flatten().map_or_else(|| driver::prove(terms, query, limits), Ok)
}
