//! Buffered output. A stream that is closed or full gives an error, never a panic.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{Arc, Mutex, PoisonError};

use crate::destination::Destination;
use crate::status::Failure;

type Stream = BufWriter<Box<dyn Write + Send>>;

/// Where answers go. Clones share the buffer, so the watchdog can speak for a job that is stuck.
#[derive(Clone)]
pub struct Console(Arc<Mutex<Stream>>);

impl Console {
    pub fn new(stream: impl Write + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(BufWriter::new(Box::new(stream)))))
    }

    /// Standard output, or standard error if the certificate goes there.
    pub fn beside(certificate: Option<&Destination>) -> Self {
        if certificate.is_some_and(Destination::is_standard_output) {
            Self::new(io::stderr())
        } else {
            Self::new(io::stdout())
        }
    }

    pub fn line(&self, text: impl Display) -> Result<(), Failure> {
        self.with(|stream| writeln!(stream, "{text}"))
    }

    pub fn flush(&self) -> Result<(), Failure> {
        self.with(Write::flush)
    }

    /// Writes to standard error, after the answers so far.
    pub fn complain(&self, text: &str) -> Result<(), Failure> {
        let flushed = self.flush();
        complain(text);
        flushed
    }

    fn with(&self, write: impl FnOnce(&mut Stream) -> io::Result<()>) -> Result<(), Failure> {
        write(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner)).map_err(Failure::Output)
    }
}

/// Writes to standard error. If that fails there is nowhere to say so; the exit code still tells.
pub fn complain(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Whether diagnostics may have colour.
pub fn has_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
