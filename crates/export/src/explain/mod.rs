//! A confirmed certificate in the user's own names and notation, as text or as one HTML page.
//!
//! `parts`, `refutation`, `trace`, `model` and `graph` make a document that holds only text and
//! numbers. `text` and `page` show it, and know nothing of logic.

mod document;
mod graph;
mod model;
mod page;
mod parts;
mod question;
mod refutation;
mod steps;
mod text;
mod trace;

pub use document::Explanation;

/// The most bytes of one formula or value. Past it, the rest is `…`.
const LIMIT: usize = 4000;
