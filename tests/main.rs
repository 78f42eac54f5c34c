//! Runs both programs as a user does. Snapshots hold what they print.

mod cases;
mod certificates;
mod destinations;
mod dialogue;
mod examples;
mod intensional;
mod numbers;
mod output;
mod relations;
mod support;
mod timeouts;
