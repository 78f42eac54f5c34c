//! Where a problem comes from, and standard input as it arrives.

use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use syllog::syntax::{EncodingError, Source};
use syllog::{Error, Language, Problem};

use crate::status::Failure;
use crate::watchdog::{Stretch, Watchdog};

const STANDARD_INPUT: &str = "<stdin>";

pub enum Input {
    File(PathBuf),
    Goal(String),
    Standard,
}

impl From<PathBuf> for Input {
    fn from(path: PathBuf) -> Self {
        if path == Path::new("-") { Self::Standard } else { Self::File(path) }
    }
}

impl Input {
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Goal(_) => "<goal>".into(),
            Self::Standard => STANDARD_INPUT.into(),
        }
    }

    /// All of the text. Waiting for standard input does not count against the time limit.
    pub fn into_source(self, watchdog: &mut Watchdog) -> Result<Source, Failure> {
        let name = self.name();
        Ok(match self {
            Self::File(path) => watchdog.guard(Stretch::Reading, || Problem::load(&path))??,
            Self::Goal(text) => Source::new(name, text),
            Self::Standard => Pipe::default().into_source().inspect(|_| watchdog.restart())?,
        })
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Goal(_) => None,
            Self::Standard => Some("/dev/stdin".as_ref()),
        }
    }
}

/// The bytes of standard input that have arrived and are not used yet.
#[derive(Default)]
pub struct Pipe {
    bytes: Vec<u8>,
    used: usize,
    ended: bool,
}

impl Pipe {
    pub fn pending(&self) -> &[u8] {
        &self.bytes[self.used..]
    }

    pub fn take(&mut self, count: usize) -> Vec<u8> {
        self.used += count;
        self.bytes[self.used - count..self.used].to_vec()
    }

    /// Waits for more bytes. False at the end of the input.
    pub fn fill(&mut self) -> Result<bool, Error> {
        self.bytes.drain(..std::mem::take(&mut self.used));
        if self.bytes.len() > syllog_syntax::MAX_BYTES {
            return Err(undecodable(EncodingError::TooLarge));
        }
        if !self.ended {
            let mut input = io::stdin().lock();
            let arrived = input.fill_buf().map_err(unreadable)?;
            let count = arrived.len();
            self.bytes.extend_from_slice(arrived);
            input.consume(count);
            self.ended = count == 0;
        }
        Ok(!self.ended)
    }

    /// Whether the input is SMT-LIB that can be cut into commands. This waits for no byte past the
    /// first command, since the other end may be waiting for its answer.
    pub fn is_dialogue(&mut self, language: Option<Language>) -> Result<bool, Error> {
        if language.is_some_and(|language| language != Language::Smtlib) {
            return Ok(false);
        }
        loop {
            // A zero byte is a sign of UTF-16, which is decoded whole.
            if self.bytes.contains(&0) {
                return Ok(false);
            }
            let text = String::from_utf8_lossy(&self.bytes);
            let text = text.trim_start_matches('\u{feff}');
            if text.contains(')') || self.ended {
                return Ok(language.unwrap_or_else(|| Language::guess(text)) == Language::Smtlib);
            }
            if language.is_none() && text.trim_start().starts_with(|c| !"(;\u{fffd}".contains(c)) {
                return Ok(false);
            }
            self.fill()?;
        }
    }

    /// Waits for the end of the input, and gives all of it.
    pub fn into_source(mut self) -> Result<Source, Error> {
        if !self.ended {
            self.bytes = Source::read(self.bytes.chain(io::stdin())).map_err(unreadable)?;
        }
        Source::decode(STANDARD_INPUT, self.bytes).map_err(undecodable)
    }
}

pub fn undecodable(cause: EncodingError) -> Error {
    Error::Encoding { name: STANDARD_INPUT.into(), cause }
}

fn unreadable(cause: io::Error) -> Error {
    Error::File { name: STANDARD_INPUT.into(), cause }
}
