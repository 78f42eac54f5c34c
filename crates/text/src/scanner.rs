//! What the {log} and MLSS readers share: a cursor over the text, and their common refusals.

use hashbrown::HashSet;
use syllog_logic::{MAX_DEPTH, Op, Query, Term};

use crate::{Diagnostic, MAX_NESTING, Problem, Question, Span};

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// A place in a text.
pub struct Scanner<'t> {
    pub text: &'t str,
    pub offset: usize,
}

impl<'t> Scanner<'t> {
    pub fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn advance(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.offset += character.len_utf8())
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// Skips white space, `/* … */`, and the rest of a line after one of the `comment` signs.
    pub fn skip_layout(&mut self, comment: &[char]) -> Result<()> {
        loop {
            self.take_while(|character| character.is_whitespace() || character == '\u{feff}');
            if self.rest().starts_with(comment) {
                self.take_while(|character| character != '\n');
            } else if let Some(inside) = self.rest().strip_prefix("/*") {
                let Some(length) = inside.find("*/") else {
                    let span = self.offset..self.offset + 2;
                    return refuse(&span, "this comment is never closed", "end it with `*/`");
                };
                self.offset += length + 4;
            } else {
                return Ok(());
            }
        }
    }

    /// Refuses the next character.
    pub fn stray<T>(&self, character: char, hint: &str) -> Result<T> {
        Err(stray(self.offset, character, hint))
    }
}

/// The refusal of the character at an offset. It names those that a word processor slips in, and
/// gives the hint for any other.
pub fn stray(offset: usize, character: char, hint: &str) -> Diagnostic {
    const RETYPED: &str = "a word processor may have put it in the place of a plain";
    let (what, hint) = match character {
        '‘' | '’' | '‚' => ("typographic quote", format!("{RETYPED} '")),
        '“' | '”' | '„' | '«' | '»' => ("typographic quote", format!("{RETYPED} \"")),
        '‐'..='―' | '−' => ("typographic dash", "write a plain -".into()),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("no-break space", "write a plain space".into()),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' | '\u{feff}' => {
            ("invisible character", "delete it".into())
        }
        _ if character.is_control() => {
            ("control character", "check that this is a text file".into())
        }
        _ if character.is_whitespace() => ("typographic space", "write a plain space".into()),
        // The signs of East Asian code pages start with these bytes.
        '¡'..='©' => {
            ("character", "a file that is not UTF-8 is read as Latin-1: save it as UTF-8".into())
        }
        _ => ("character", hint.into()),
    };
    let message = format!("unexpected {what} `{character}` (U+{:04X})", u32::from(character));
    Diagnostic::new(offset..offset + character.len_utf8(), message, hint)
}

/// Letters, digits, `_`, and the accents that follow a letter in decomposed text.
pub fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

/// The first characters of a text, with `…` for the rest.
pub fn clip(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A piece of the input as a message names it. No piece is the end of the text.
pub fn cite(piece: &str) -> String {
    if piece.is_empty() { "the end of the text".into() } else { format!("`{}`", clip(piece, 40)) }
}

pub fn refuse<T>(span: &Span, message: impl Into<String>, hint: impl Into<String>) -> Result<T> {
    Err(Diagnostic::new(span.clone(), message, hint))
}

const SHALLOWER: &str = "name inner parts with variables, and state them side by side";

pub fn check_nesting(depth: u32, span: &Span) -> Result<()> {
    if depth > MAX_NESTING {
        return refuse(span, format!("nesting is deeper than {MAX_NESTING} levels"), SHALLOWER);
    }
    Ok(())
}

/// Drops each formula that stands earlier in the list too.
pub fn deduplicate(formulas: &mut Vec<Term>) {
    if formulas.len() > 1 {
        let mut seen = HashSet::with_capacity(formulas.len());
        formulas.retain(|&formula| seen.insert(formula));
    }
}

/// Adds a query to the problem. A reader's formulas are ill formed only by being past a limit.
pub fn ask(problem: &mut Problem, mut formulas: Vec<Term>, question: Question) -> Result<()> {
    deduplicate(&mut formulas);
    let (terms, mut query) = (&problem.statement.terms, Query::new(formulas));
    query.asked =
        question.shown.iter().filter_map(|&symbol| terms.find(Op::Apply(symbol), &[])).collect();
    if query.first_ill_formed(&problem.statement.terms).is_some() {
        let message = format!(
            "the query needs terms or sorts deeper than {MAX_DEPTH} levels, or binds too many variables"
        );
        return refuse(&question.span, message, SHALLOWER);
    }
    problem.statement.queries.push(query);
    problem.questions.push(question);
    Ok(())
}

/// The problem, unless it asks nothing.
pub fn finish(problem: Problem, text: &str, hint: &str) -> Result<Problem> {
    match (problem.questions.is_empty(), text.trim().is_empty()) {
        (false, _) => Ok(problem),
        (true, true) => refuse(&(0..0), "the input is empty", hint),
        (true, false) => refuse(&(0..0), "the input holds no query", hint),
    }
}
