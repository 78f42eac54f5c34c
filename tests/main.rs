//! Runs both programs as a user does. Snapshots hold what they print.

mod answers;
mod cases;
mod certificates;
mod destinations;
mod dialogue;
mod examples;
mod intensional;
mod machines;
mod models;
mod numbers;
mod output;
mod programs;
mod relations;
mod repl;
mod support;
mod timeouts;
