//! Runs both programs as a user does. Snapshots hold what they print.

mod answers;
mod cases;
mod certificates;
mod coq;
mod destinations;
mod dialogue;
mod examples;
mod files;
mod fuzz;
mod intensional;
mod limits;
mod machines;
mod models;
mod numbers;
mod output;
mod programs;
mod relations;
mod repl;
mod support;
mod timeouts;
