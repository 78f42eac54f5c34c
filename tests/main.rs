//! Runs both programs as a user does. Snapshots hold what they print.

mod cases;
mod certificates;
mod destinations;
mod dialogue;
mod examples;
mod output;
mod support;
mod timeouts;
