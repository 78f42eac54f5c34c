//! `syllog completions`: made from the definition of the command line, so they never fall behind it.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::Arguments;
use crate::console::Console;
use crate::status::{Failure, Status};

#[derive(Debug, clap::Args)]
pub struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(Completions { shell }: Completions) -> Result<Status, Failure> {
    // Through memory, since the generator panics if its output fails.
    let (mut script, console) = (Vec::new(), Console::new(std::io::stdout()));
    clap_complete::generate(shell, &mut Arguments::command(), "syllog", &mut script);
    console.line(String::from_utf8_lossy(&script).trim_end())?;
    console.flush().map(|()| Status::Certified)
}
