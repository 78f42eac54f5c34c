//! Finds where a command ends in a buffer that is still growing. Each byte is looked at once.

/// Cuts a stream of bytes into commands, without reading them.
#[derive(Clone, Debug, Default)]
pub struct Framer {
    scanned: usize,
    depth: usize,
    within: Within,
}

#[derive(Clone, Copy, Debug, Default)]
enum Within {
    #[default]
    Code,
    Comment,
    /// A string or a quoted symbol, with its closing byte. The escape `""` closes and reopens.
    Quotes(u8),
    /// A word outside all parentheses. It is a piece of its own, so its error comes at once.
    StrayWord,
}

impl Framer {
    /// A framer at the start of a stream.
    pub fn new() -> Self {
        Self::default()
    }

    /// The length of the first command of `pending`, with the blanks and comments before it.
    ///
    /// After `None`, call again with the same bytes and more. After `Some(length)`, call again with
    /// the bytes from `length` on. At the end of the stream, give what is left to the script too:
    /// it may be an unfinished command.
    pub fn command_end(&mut self, pending: &[u8]) -> Option<usize> {
        while let Some(&byte) = pending.get(self.scanned) {
            self.scanned += 1;
            match (self.within, byte) {
                (Within::Comment, b'\n' | b'\r') => self.within = Within::Code,
                (Within::Quotes(close), _) if byte == close && self.depth == 0 => {
                    return Some(std::mem::take(self).scanned);
                }
                (Within::Quotes(close), _) if byte == close => self.within = Within::Code,
                (Within::StrayWord, _) if byte.is_ascii_whitespace() || b"();".contains(&byte) => {
                    return Some(std::mem::take(self).scanned - 1);
                }
                (Within::Code, b';') => self.within = Within::Comment,
                (Within::Code, b'"' | b'|') => self.within = Within::Quotes(byte),
                (Within::Code, b'(') => self.depth += 1,
                (Within::Code, b')') if self.depth <= 1 => {
                    return Some(std::mem::take(self).scanned);
                }
                (Within::Code, b')') => self.depth -= 1,
                (Within::Code, _) if self.depth == 0 && !byte.is_ascii_whitespace() => {
                    self.within = Within::StrayWord;
                }
                _ => {}
            }
        }
        None
    }
}
