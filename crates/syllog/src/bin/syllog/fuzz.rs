//! `syllog fuzz`.

use crate::status::{Failure, Status};

#[derive(Debug, clap::Args)]
pub struct Fuzz {}

pub fn run(_arguments: Fuzz) -> Result<Status, Failure> {
    todo!()
}
