//! The solver of Syllog. Nothing here is trusted: its result is a proof for the checker to replay.
//!
//! A conflict-driven search (`sat`, `search`) runs over the clauses of a tableau that is expanded
//! on demand (`tableau`), with equality decided by congruence closure (`egraph`). When no branch
//! is left, `proof` writes the steps that the refutation used. When a branch needs no further
//! rule, `model` reads values off it. `arithmetic`, `counting` and `quantifiers` add the other
//! theories, and `elimination` a second way to refute.
//!
//! `docs/solver.md` gives the reasons for this design.
//!
//! The same query gives the same proof on every run. The solver recurses over terms: call it inside
//! [`syllog_logic::with_deep_stack`] for input that you do not control.

mod arithmetic;
mod counting;
mod domain;
mod driver;
mod egraph;
mod elimination;
mod features;
mod limits;
mod model;
mod proof;
mod quantifiers;
mod sat;
mod search;
mod shape;
mod tableau;
mod undo;

pub use domain::Domain;
pub use limits::{Limits, Unknown};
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
    driver::prove(terms, query, limits)
}
