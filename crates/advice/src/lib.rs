//! What Syllog says beside a verdict: warnings, hints, and models, answers and terms as text.
//!
//! Nothing here is trusted, since nothing here changes a statement. Programs use it through
//! `syllog-syntax`.

pub mod print;
pub mod setlog;
pub mod smtlib;
