//! Cross-validation of Syllog. `docs/fuzzing.md` is its manual.
//!
//! A problem is grown from the grammar of a [`Fragment`] and written as text, so the readers are
//! tested too. Its answers come from the tableau solver, the rewriting solver, a naive evaluator
//! and any [`Peer`] or [`LivePeer`], and forgeries of its certificates go to the checker. A problem on which they
//! disagree is shrunk to a [`Finding`].
//!
//! ```
//! let mut campaign = syllog_fuzz::Campaign::with_seed(1);
//! campaign.problems = Some(20);
//! let report = campaign.run(|finding| panic!("{}", finding.text))?;
//! assert_eq!(report.total().problems, 20);
//! # Ok::<(), syllog_fuzz::Error>(())
//! ```

mod campaign;
mod case;
mod compare;
mod fault;
mod forge;
mod fragments;
mod grammar;
mod live_peer;
mod naive;
mod peer;
mod portable;
mod product;
mod program;
mod report;
mod script;
mod shrink;
mod specification;
mod text;
mod tree;

pub use campaign::{Campaign, Error, Finding};
pub use fault::Kind;
pub use fragments::{FRAGMENTS, Fragment};
pub use live_peer::LivePeer;
pub use peer::Peer;
pub use report::{Report, Tally};
pub use text::Dialect;
