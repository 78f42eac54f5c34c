//! The tests of the checker's library. They are one program, so that a mutant is quickly built.

mod equivalence;
mod files;
mod limits;
mod proof;
mod proofs;
mod rewrites;
mod rules;
mod soundness;
#[path = "../../../logic/tests/text/mod.rs"]
mod text;
mod trace;
mod traces;
mod work;
