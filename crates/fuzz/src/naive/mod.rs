//! The naive evaluator: what a generated problem means, straight from the manual of its language.
//!
//! It works on the generated trees and on values of its own. It uses no other crate of Syllog, so a
//! fault in a reader, a solver or the kernel cannot hide behind the same fault here.

mod arithmetic;
mod binders;
mod clauses;
mod constraints;
mod goals;
mod obligations;
mod search;
mod sorted;
mod stable;
mod types;
mod value;

pub use clauses::Bound;
pub use obligations::{Question, goals_of_query, questions, solution, variables};
pub use search::{meanings, satisfies, solutions};
pub use stable::stable_models;
pub use value::{Assignment, Meaning, Set, Value};
