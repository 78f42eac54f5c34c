//! The text of a problem. Bytes become text here alone, so the solver and the checker agree on it.

mod dialogue;
mod names;
mod spelling;

use std::io::{self, Read};

use crate::MAX_BYTES;

/// A named text whose lines end in `\n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What diagnostics call the text, usually a path.
    pub name: String,
    /// The text, without a byte order mark. Spans count its bytes.
    pub text: String,
}

/// Why bytes are no text. Nothing is repaired, since that could make two names equal.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodingError {
    /// The bytes begin as the named encoding and break its rules.
    #[error("the text begins as {encoding} but is damaged at byte {offset}; save it as UTF-8")]
    Damaged {
        /// The encoding that the first bytes announce.
        encoding: &'static str,
        /// The place of the first faulty byte.
        offset: usize,
    },
    /// Some bytes are UTF-8 and some are not. As Latin-1, `a∪b` would be one name.
    #[error("line {line} is not UTF-8, though other parts of the text are; save it all as UTF-8")]
    Mixed {
        /// The line of the first byte that is not, from 1.
        line: usize,
    },
    /// The bytes are UTF-32.
    #[error("UTF-32 is not supported; save the text as UTF-8")]
    Utf32,
    /// There are more than [`MAX_BYTES`].
    #[error("it is larger than the limit of {} MiB", MAX_BYTES >> 20)]
    TooLarge,
    /// A command of a dialogue has another encoding than an earlier one.
    #[error("line {line} is {encoding}, though earlier commands are not; send them all as UTF-8")]
    Switched {
        /// The line of its first character that is not ASCII, from 1.
        line: usize,
        /// The encoding of the later command.
        encoding: &'static str,
    },
    /// A dialogue has two spellings of a name, and names in earlier commands were normalised.
    #[error(
        "the symbol `|{}|` differs from another only in its Unicode form or its line ends; \
         rename one, or give the script as a file",
        name.escape_default()
    )]
    Respelled {
        /// The later spelling.
        name: String,
    },
}

impl Source {
    /// A text that is decoded already. Drops a byte order mark, turns CRLF and CR into `\n`, and
    /// composes accents. If that would make two names one, the names stay as they were written.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let (name, mut text) = (name.into(), text.into());
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        Self { text: spelling::normalise(&name, text), name }
    }

    /// A decoder for an SMT-LIB script that arrives one command at a time.
    #[doc(hidden)]
    pub fn dialogue() -> dialogue::Dialogue {
        dialogue::Dialogue::default()
    }

    /// The bytes for [`decode`](Self::decode). Of an input that is too large, which may have no end,
    /// it reads only enough for that to refuse it.
    ///
    /// # Errors
    /// Those of the input.
    pub fn read(input: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        input.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    }

    /// Decodes UTF-8 or UTF-16, with or without a byte order mark, and otherwise Latin-1 as Windows
    /// extends it.
    ///
    /// # Errors
    /// See [`EncodingError`].
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, EncodingError> {
        Ok(Self::new(name, characters(bytes)?.0))
    }

    /// A name that some of these {log} sources spell differently, though they were decoded to one.
    /// Those whose names are their paths are loaded again, since decoding does not keep the spelling.
    #[doc(hidden)]
    pub fn respelled(sources: &[&Self]) -> Option<String> {
        let written = |source: &Self| {
            let path = Some(std::path::Path::new(&source.name)).filter(|path| path.is_file())?;
            let (text, _) =
                characters(std::fs::File::open(path).and_then(Self::read).ok()?).ok()?;
            (Self::new(&source.name, &text).text == source.text).then_some(text)
        };
        let texts =
            sources.iter().map(|it| (written(it).unwrap_or_else(|| it.text.clone()), &*it.text));
        spelling::respelled(&Vec::from_iter(texts))
    }

    /// The line and the column, in characters, of a byte offset. Both count from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (before, _) = self.split_at(offset);
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.bytes().filter(|&byte| byte == b'\n').count() + 1, line.chars().count() + 1)
    }

    /// The text before and after an offset, which moves back to the nearest character boundary.
    pub(crate) fn split_at(&self, offset: usize) -> (&str, &str) {
        let offsets = (0..=offset.min(self.text.len())).rev();
        offsets.filter_map(|at| self.text.split_at_checked(at)).next().unwrap_or_default()
    }
}

/// The text, and the name of its encoding.
fn characters(bytes: Vec<u8>) -> Result<(String, &'static str), EncodingError> {
    Ok(match bytes[..] {
        _ if bytes.len() > MAX_BYTES => return Err(EncodingError::TooLarge),
        [1..=0xff, 0, 0, 0, ..] | [0, 0, 0, 1..=0xff, ..] => return Err(EncodingError::Utf32),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(EncodingError::Utf32),
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => (utf16(&bytes, u16::from_le_bytes)?, "UTF-16"),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => (utf16(&bytes, u16::from_be_bytes)?, "UTF-16"),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, "UTF-8"),
            Err(error) if error.as_bytes().starts_with("\u{feff}".as_bytes()) => {
                let offset = error.utf8_error().valid_up_to();
                return Err(EncodingError::Damaged { encoding: "UTF-8", offset });
            }
            Err(error) if error.as_bytes().utf8_chunks().any(|it| !it.valid().is_ascii()) => {
                let before = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
                return Err(EncodingError::Mixed { line });
            }
            Err(error) => (error.as_bytes().iter().map(|&byte| latin1(byte)).collect(), "Latin-1"),
        },
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, EncodingError> {
    let (mut text, mut offset) = (String::new(), 0);
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    for character in char::decode_utf16(units).map_while(Result::ok) {
        text.push(character);
        offset += 2 * character.len_utf16();
    }
    if offset < bytes.len() {
        return Err(EncodingError::Damaged { encoding: "UTF-16", offset });
    }
    Ok(text)
}

/// Windows keeps letters and typographic signs where Latin-1 has control codes.
fn latin1(byte: u8) -> char {
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let extended = byte.checked_sub(0x80).and_then(|place| WINDOWS.chars().nth(place.into()));
    extended.unwrap_or(char::from(byte))
}
