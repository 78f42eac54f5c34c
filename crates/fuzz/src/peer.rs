//! Another solver, as a command.

use std::io::{self, Read, Seek, Write};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::text::Dialect;

/// The time for one problem.
const MAX_TIME: Duration = Duration::from_secs(3);

/// A program that is given the path of an SMT-LIB file as its last argument, and prints `sat` or
/// `unsat`.
#[derive(Clone, Debug)]
pub struct Peer {
    /// The program and its first arguments, between spaces. No shell reads it.
    pub command: String,
    /// The names that it reads.
    pub dialect: Dialect,
}

impl Peer {
    /// Whether the peer finds the script satisfiable. `None` if it prints anything else first, such
    /// as an error, or runs out of time.
    pub(crate) fn ask(&self, script: &str) -> io::Result<Option<bool>> {
        let mut problem = tempfile::Builder::new().suffix(".smt2").tempfile()?;
        problem.write_all(script.as_bytes())?;
        // A file, unlike a pipe, needs no reader while the peer runs.
        let (mut output, mut words) = (tempfile::tempfile()?, self.command.split_whitespace());
        let program = words.next().ok_or_else(|| io::Error::other("the command is empty"))?;
        let mut command = Command::new(program);
        command.args(words).arg(problem.path()).stdin(Stdio::null()).stderr(Stdio::null());
        let (mut child, start) = (command.stdout(output.try_clone()?).spawn()?, Instant::now());
        while child.try_wait()?.is_none() {
            if start.elapsed() > MAX_TIME {
                child.kill()?;
                return child.wait().map(|_| None);
            }
            thread::sleep(Duration::from_millis(1).max(start.elapsed() / 8));
        }
        let mut bytes = Vec::new();
        output.rewind()?;
        output.take(1 << 10).read_to_end(&mut bytes)?;
        Ok(match String::from_utf8_lossy(&bytes).split_whitespace().next() {
            Some("sat") => Some(true),
            Some("unsat") => Some(false),
            _ => None,
        })
    }
}
