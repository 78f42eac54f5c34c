//! Certificates for other readers: Coq, JSON, text and HTML. Nothing here is trusted.
//!
//! Like the checker, this crate recurses over terms: call it inside
//! [`syllog_logic::with_deep_stack`] for input that you do not control.

mod confirmed;
pub mod coq;
pub mod explain;
pub mod json;

pub use confirmed::{Confirmed, Standing, Unconfirmed, Unsupported};
