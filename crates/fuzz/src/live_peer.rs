//! Another solver, as a process that answers one problem after another.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use crate::peer::{MAX_OUTPUT, MAX_TIME, answers, command, file_of};

/// The time for the first problem of a process, which may have a program to load.
const MAX_FIRST_TIME: Duration = Duration::from_secs(30);

/// A program that reads the path of a problem from each line of its input, and prints one line with
/// `sat`, `unsat` or `unknown` for each query. It is started again if it ends or runs out of time.
#[derive(Clone, Debug)]
pub struct LivePeer {
    pub(crate) command: String,
    pub(crate) reads_setlog: bool,
    process: Arc<Mutex<Option<Process>>>,
}

#[derive(Debug)]
struct Process {
    child: Child,
    input: ChildStdin,
    lines: Receiver<String>,
}

impl LivePeer {
    /// One that reads SMT-LIB with cvc5's names. The command is split at spaces.
    pub fn smtlib(command: impl Into<String>) -> Self {
        Self { command: command.into(), reads_setlog: false, process: Arc::default() }
    }

    /// One that reads the clauses of {log}, and then one query.
    pub fn setlog(command: impl Into<String>) -> Self {
        Self { reads_setlog: true, ..Self::smtlib(command) }
    }

    /// Whether each query is satisfiable, as far as the peer says.
    pub(crate) fn ask(&self, text: &str) -> io::Result<Vec<Option<bool>>> {
        let problem = file_of(text, if self.reads_setlog { ".slog" } else { ".smt2" })?;
        let mut kept = self.process.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut process, patience) = match kept.take() {
            Some(process) => (process, MAX_TIME),
            None => (Process::start(&self.command)?, MAX_FIRST_TIME),
        };
        let sent = writeln!(process.input, "{}", problem.path().display()).ok();
        let line = sent.and_then(|()| process.lines.recv_timeout(patience).ok());
        *kept = line.is_some().then_some(process);
        Ok(answers(&line.unwrap_or_default()))
    }
}

impl Process {
    fn start(words: &str) -> io::Result<Self> {
        let mut child = command(words)?.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are pipes");
        let ((sender, lines), mut output) = (mpsc::sync_channel(0), BufReader::new(output));
        let process = Self { child, input, lines };
        thread::Builder::new().spawn(move || {
            loop {
                let mut line = String::new();
                let read = output.by_ref().take(MAX_OUTPUT).read_line(&mut line);
                if read.is_err() || !line.ends_with('\n') || sender.send(line).is_err() {
                    return;
                }
            }
        })?;
        Ok(process)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
