//! Tokens, borrowed from the text. Every place starts and ends at a character boundary.

use std::borrow::Cow;

use super::Result;
use syllog_text::{Diagnostic, Span};

/// A [`Span`] that can be copied.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub start: usize,
    pub end: usize,
}

impl Place {
    pub fn span(self) -> Span {
        self.start..self.end
    }

    #[cold]
    pub fn fault(self, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span(), message, hint)
    }

    /// The refusal of a feature by its name.
    #[cold]
    pub fn unsupported(self, feature: &str) -> Diagnostic {
        let hint = "Syllog reads finite sets, relations, tuples, integers, Booleans, and \
                    uninterpreted sorts and functions";
        self.fault(format!("{feature} is not supported"), hint)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Open,
    Close,
    Symbol,
    /// A symbol between bars, which is never a reserved word.
    Quoted,
    Keyword,
    Numeral,
    Decimal,
    Bits,
    String,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub class: Class,
    /// As written, but without the bars of a quoted symbol.
    pub text: &'t str,
    pub at: Place,
}

impl Token<'_> {
    pub fn is_symbol(&self) -> bool {
        matches!(self.class, Class::Symbol | Class::Quoted)
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.class == Class::Symbol && self.text == word
    }

    #[cold]
    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        if self.class == Class::End {
            let message = format!("expected {expected}, found the end of the input");
            return self.at.fault(message, "a `)` may be missing");
        }
        let found: String = self.text.chars().take(40).collect();
        self.at.fault(format!("expected {expected}, found `{found}`"), "check the parentheses")
    }
}

static IN_SYMBOL: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_graphic()
            && !matches!(byte, b'(' | b')' | b'[' | b']' | b'{' | b'}' | b'"' | b'\'' | b'`')
            && !matches!(byte, b'|' | b'\\' | b';' | b':' | b',' | b'#');
        byte += 1;
    }
    table
};

pub(super) fn is_reserved(word: &str) -> bool {
    matches!(word, "!" | "_" | "as" | "let" | "forall" | "exists" | "lambda" | "match" | "par")
}

/// A name as a symbol, between bars if it needs them.
pub fn quote(name: &str) -> Cow<'_, str> {
    let simple = name.bytes().all(|byte| IN_SYMBOL[usize::from(byte)])
        && name.starts_with(|first: char| !first.is_ascii_digit())
        && !is_reserved(name)
        && !super::vocabulary::is_command(name);
    if simple { name.into() } else { format!("|{name}|").into() }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexer<'t> {
    pub text: &'t str,
    pub position: usize,
}

impl<'t> Lexer<'t> {
    /// Skips blanks and comments, and gives the byte after them.
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.position)? {
                b';' => self.skip_while(|byte| byte != b'\n' && byte != b'\r'),
                byte if byte.is_ascii_whitespace() => self.position += 1,
                byte => return Some(byte),
            }
        }
    }

    fn skip_while(&mut self, skipped: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.position..];
        self.position += rest.iter().position(|&byte| !skipped(byte)).unwrap_or(rest.len());
    }

    /// Takes this parenthesis, if it comes next.
    pub fn eat(&mut self, parenthesis: u8) -> bool {
        let found = self.peek() == Some(parenthesis);
        self.position += usize::from(found);
        found
    }

    /// The place from `start` to the end of the last token.
    pub fn since(&self, start: usize) -> Place {
        Place { start, end: self.position }
    }

    pub fn token(&mut self) -> Result<Token<'t>> {
        let (first, start) = (self.peek(), self.position);
        self.position += usize::from(first.is_some());
        let class = match first {
            None => Class::End,
            Some(b'(') => Class::Open,
            Some(b')') => Class::Close,
            Some(b'|') => {
                self.finish_quotes(b'|', start, "quoted symbol")?;
                let text = &self.text[start + 1..self.position - 1];
                return Ok(Token { class: Class::Quoted, text, at: self.since(start) });
            }
            Some(b'"') => {
                self.finish_quotes(b'"', start, "string")?;
                while self.text[self.position..].starts_with('"') {
                    self.position += 1;
                    self.finish_quotes(b'"', start, "string")?;
                }
                Class::String
            }
            Some(byte) if IN_SYMBOL[usize::from(byte)] || byte == b':' || byte == b'#' => {
                self.skip_while(|byte| IN_SYMBOL[usize::from(byte)]);
                match byte {
                    b':' => Class::Keyword,
                    b'#' => Class::Bits,
                    b'0'..=b'9' => self.number(start)?,
                    _ => Class::Symbol,
                }
            }
            Some(_) => {
                let found = self.text[start..].chars().next().unwrap_or_default();
                return Err(syllog_text::scanner::stray(
                    start,
                    found,
                    "a symbol between bars may hold any character",
                ));
            }
        };
        Ok(Token { class, text: &self.text[start..self.position], at: self.since(start) })
    }

    fn finish_quotes(&mut self, close: u8, start: usize, what: &str) -> Result<()> {
        self.skip_while(|byte| byte != close);
        if self.position == self.text.len() {
            let hint = format!("close it with `{}`", char::from(close));
            return Err(Place { start, end: start + 1 }.fault(format!("unclosed {what}"), hint));
        }
        self.position += 1;
        Ok(())
    }

    fn number(&self, start: usize) -> Result<Class> {
        let text = &self.text[start..self.position];
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            Ok(Class::Numeral)
        } else if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            Ok(Class::Decimal)
        } else {
            let message = format!("malformed number `{text}`");
            Err(self.since(start).fault(message, "a symbol does not start with a digit"))
        }
    }

    pub fn expect(&mut self, class: Class, what: &str) -> Result<Token<'t>> {
        let token = self.token()?;
        if token.class == class { Ok(token) } else { Err(token.unexpected(what)) }
    }

    pub fn open(&mut self) -> Result<()> {
        self.expect(Class::Open, "`(`").map(drop)
    }

    pub fn close(&mut self) -> Result<()> {
        self.expect(Class::Close, "`)`").map(drop)
    }

    /// A symbol that is no reserved word.
    pub fn name(&mut self) -> Result<Token<'t>> {
        let token = self.token()?;
        match token.class {
            Class::Symbol if !is_reserved(token.text) => Ok(token),
            Class::Quoted => Ok(token),
            _ => Err(token.unexpected("a name")),
        }
    }

    /// A numeral that counts or indexes something.
    pub fn count(&mut self) -> Result<usize> {
        let token = self.expect(Class::Numeral, "a numeral")?;
        let large = |_| token.at.fault("the numeral is too large here", "use one below 2^32");
        token.text.parse::<u32>().map(|count| count as usize).map_err(large)
    }

    /// Skips the value of an attribute, if it has one, and gives its text.
    pub fn attribute_value(&mut self) -> Result<&'t str> {
        if matches!(self.peek(), Some(b')' | b':')) {
            return Ok("");
        }
        let (start, mut depth) = (self.position, 0usize);
        loop {
            let token = self.token()?;
            match token.class {
                Class::Open => depth += 1,
                Class::Close => depth -= 1,
                Class::End => return Err(token.unexpected("`)`")),
                _ => {}
            }
            if depth == 0 {
                return Ok(&self.text[start..self.position]);
            }
        }
    }
}
