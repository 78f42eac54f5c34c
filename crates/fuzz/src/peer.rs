//! Another solver, as a command.

use std::io::{self, Read, Seek, Write};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;

use crate::text::Dialect;

/// The time for one problem.
pub const MAX_TIME: Duration = Duration::from_secs(3);

/// The most bytes that are read of an answer.
pub const MAX_OUTPUT: u64 = 1 << 10;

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
    /// Whether each query is satisfiable, as far as the peer says in time.
    pub(crate) fn ask(&self, script: &str) -> io::Result<Vec<Option<bool>>> {
        // A file, unlike a pipe, needs no reader while the peer runs.
        let (problem, mut output) = (file_of(script, ".smt2")?, tempfile::tempfile()?);
        let mut command = command(&self.command)?;
        command.arg(problem.path()).stdin(Stdio::null());
        let (mut child, start) = (command.stdout(output.try_clone()?).spawn()?, Instant::now());
        while child.try_wait()?.is_none() {
            if start.elapsed() > MAX_TIME {
                child.kill()?;
                return child.wait().map(|_| Vec::new());
            }
            thread::sleep(Duration::from_millis(1).max(start.elapsed() / 8));
        }
        let mut bytes = Vec::new();
        output.rewind()?;
        output.take(MAX_OUTPUT).read_to_end(&mut bytes)?;
        Ok(answers(&String::from_utf8_lossy(&bytes)))
    }
}

pub fn file_of(text: &str, suffix: &str) -> io::Result<NamedTempFile> {
    let mut file = tempfile::Builder::new().suffix(suffix).tempfile()?;
    file.write_all(text.as_bytes()).map(|()| file)
}

pub fn command(words: &str) -> io::Result<Command> {
    let mut words = words.split_whitespace();
    let program = words.next().ok_or_else(|| io::Error::other("the command is empty"))?;
    let mut command = Command::new(program);
    command.args(words).stderr(Stdio::null());
    Ok(command)
}

/// The answers before the first other word. After an error, a peer has not read the whole problem.
pub fn answers(output: &str) -> Vec<Option<bool>> {
    let answer = |word| match word {
        "sat" | "unsat" => Some(Some(word == "sat")),
        "unknown" => Some(None),
        _ => None,
    };
    output.split_whitespace().map_while(answer).collect()
}
