//! Finds the names of a text whose language is not settled yet, and passes over its comments.

use crate::scanner::{Scanner, is_name_part};
use crate::{Language, Span};
use unicode_normalization::char::is_combining_mark;

/// Names of different kinds differ whatever their letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Symbol,
    Variable,
    String,
}

/// A text as one language would cut it.
pub struct Names {
    pub language: Language,
    /// The place of each name, with its quotes.
    pub spans: Vec<Span>,
    /// Whether the text has no character at a place where the language refuses it.
    fits: bool,
    has_hash_comment: bool,
}

/// The names in each language that the text may be read in.
pub fn candidates(path: &str, text: &str) -> Vec<Names> {
    let [smtlib, mlss, setlog] =
        [Language::Smtlib, Language::Mlss, Language::Setlog].map(|it| Names::of(text, it));
    let is_script = smtlib.fits && Language::guess(text) == Language::Smtlib;
    let possible = [
        text.trim_start().starts_with(['(', ';']),
        !is_script && mlss.fits,
        !(is_script || mlss.fits && mlss.has_hash_comment),
    ];
    let all = [smtlib, mlss, setlog].into_iter().zip(possible);
    let named = Language::from_path(path);
    all.filter_map(|(it, possible)| (possible || named == Some(it.language)).then_some(it))
        .collect()
}

impl Names {
    pub fn of(text: &str, language: Language) -> Self {
        use Language::{Mlss, Setlog, Smtlib};
        let mut names = Self { language, spans: Vec::new(), fits: true, has_hash_comment: false };
        let (mut scanner, mut previous) = (Scanner { text, offset: 0 }, "");
        let in_word = |c: char| match language {
            Smtlib => !c.is_ascii_whitespace() && !"();|\"".contains(c),
            Mlss => is_name_part(c) || is_combining_mark(c) || "'′".contains(c),
            Setlog => is_name_part(c) || is_combining_mark(c),
        };
        while let Some(first) = scanner.advance() {
            let start = scanner.offset - first.len_utf8();
            let is_name = match (language, first) {
                (Smtlib, ';') | (Mlss, '#') | (Mlss | Setlog, '%') => {
                    names.has_hash_comment |= first == '#';
                    scanner.take_while(|c| c != '\n' && c != '\r');
                    continue;
                }
                (Mlss | Setlog, '/') if scanner.peek() == Some('*') => {
                    let length = scanner.rest()[1..].find("*/");
                    scanner.offset = length.map_or(text.len(), |length| start + length + 4);
                    continue;
                }
                (_, ' ' | '\t' | '\n' | '\r' | '\u{c}') => continue,
                (Smtlib, '|' | '"') => {
                    scanner.take_while(|c| c != first);
                    scanner.advance();
                    // Of all attributes, only `:named` has a name as its value.
                    first == '|' && (previous == ":named" || !previous.starts_with(':'))
                }
                (Setlog, '\'' | '"') => {
                    unquote(&mut scanner, first);
                    true
                }
                (Setlog, _) if SIGNS.contains(first) => {
                    scanner.take_while(|c| SIGNS.contains(c));
                    false
                }
                (Mlss, '\'' | '"' | '?' | ':' | '[') => {
                    names.fits = false;
                    false
                }
                _ if in_word(first) => {
                    let rest = scanner.take_while(in_word);
                    names.fits &= language != Smtlib || first.is_ascii() && rest.is_ascii();
                    true
                }
                _ => {
                    // The stroke of `∉` belongs to the sign, and not to a name after it.
                    scanner.take_while(|c| c == '\u{338}' && language == Mlss);
                    false
                }
            };
            previous = &text[start..scanner.offset];
            names.spans.extend(is_name.then_some(start..scanner.offset));
        }
        names
    }
}

/// The characters that Prolog joins into one atom, within which `/*` opens no comment.
const SIGNS: &str = "+-*/\\^<>=~:.?@#&$";

/// The name that a token stands for.
pub fn meaning(token: &str, language: Language) -> (Kind, String) {
    let mut scanner = Scanner { text: token, offset: 0 };
    match (language, scanner.advance()) {
        (Language::Smtlib, _) => (Kind::Symbol, token.trim_matches('|').into()),
        (Language::Setlog, Some('\'')) => (Kind::Symbol, unquote(&mut scanner, '\'')),
        (Language::Setlog, Some('"')) => (Kind::String, unquote(&mut scanner, '"')),
        (Language::Setlog, Some(first)) if first == '_' || first.is_uppercase() => {
            (Kind::Variable, token.into())
        }
        _ => (Kind::Symbol, token.into()),
    }
}

/// Prolog's quoted text, from after its opening quote. A faulty one is left for the reader to refuse.
fn unquote(scanner: &mut Scanner<'_>, quote: char) -> String {
    let mut name = String::new();
    while let Some(character) = scanner.advance() {
        name.extend(match character {
            _ if character == quote && scanner.peek() != Some(quote) => break,
            _ if character == quote => scanner.advance(),
            '\\' => match scanner.advance() {
                Some('n') => Some('\n'),
                Some('t') => Some('\t'),
                Some('x') => {
                    let digits = scanner.take_while(|c| c.is_ascii_hexdigit());
                    scanner
                        .advance()
                        .and(u32::from_str_radix(digits, 16).ok())
                        .and_then(char::from_u32)
                }
                Some('c') => {
                    scanner.take_while(char::is_whitespace);
                    None
                }
                Some('\r') if scanner.peek() == Some('\n') => scanner.advance().and(None),
                escaped => escaped.filter(|&c| c != '\n' && c != '\r'),
            },
            _ => Some(character),
        });
    }
    name
}
