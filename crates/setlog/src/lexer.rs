//! Prolog's tokens.

use std::borrow::Cow;

use syllog_logic::Integer;

use syllog_text::Span;
use syllog_text::scanner::{Result, Scanner, cite, is_name_part, refuse};

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'t> {
    Variable(&'t str),
    Atom(&'t str),
    /// An atom in quotes, which is never an operator.
    Quoted(Cow<'t, str>),
    /// A string.
    Text(Cow<'t, str>),
    Integer(Integer),
    Punctuation(char),
    FullStop,
    End,
}

fn is_symbol(character: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(character)
}

fn starts_atom(character: char) -> bool {
    character.is_alphabetic() && !character.is_uppercase()
}

/// Whether the name is a word that reads as an atom without quotes.
pub fn is_plain_atom(name: &str) -> bool {
    name.starts_with(starts_atom)
        && name.chars().all(is_name_part)
        && !super::parser::is_operator(name)
}

pub fn next<'t>(scanner: &mut Scanner<'t>) -> Result<(Token<'t>, Span)> {
    let previous_end = scanner.offset;
    scanner.skip_layout(&['%'])?;
    let start = scanner.offset;
    let token = match scanner.peek() {
        None => return Ok((Token::End, previous_end..previous_end)),
        Some(sign @ ('(' | ')' | '[' | ']' | '{' | '}' | ',' | '|')) => {
            scanner.advance();
            Token::Punctuation(sign)
        }
        Some('!' | ';') => {
            scanner.advance();
            Token::Atom(&scanner.text[start..scanner.offset])
        }
        Some('0'..='9') => integer(scanner)?,
        Some('\'') => Token::Quoted(quoted(scanner, '\'')?.into()),
        Some('"') => Token::Text(quoted(scanner, '"')?.into()),
        Some('`') => {
            let hint = "write an atom in single quotes, or a string in double ones";
            return refuse(&(start..start + 1), "back quotes are not supported", hint);
        }
        Some(first) if starts_atom(first) => Token::Atom(scanner.take_while(is_name_part)),
        Some(first) if first == '_' || first.is_alphabetic() => {
            Token::Variable(scanner.take_while(is_name_part))
        }
        Some(first) if is_symbol(first) => match scanner.take_while(is_symbol) {
            "." => Token::FullStop,
            symbol => Token::Atom(symbol),
        },
        Some(other) => {
            let hint = "{log} spells its constraints in letters, as in `X in A & un(A,B,C)`";
            return scanner.stray(other, hint);
        }
    };
    Ok((token, start..scanner.offset))
}

fn integer<'t>(scanner: &mut Scanner<'t>) -> Result<Token<'t>> {
    let start = scanner.offset;
    let word = scanner.take_while(|character| is_name_part(character) || character == '\'');
    let span = start..scanner.offset;
    if matches!(scanner.rest().as_bytes(), [b'.', b'0'..=b'9', ..]) {
        return refuse(&span, "floating-point numbers are not supported", "use integers");
    }
    match Integer::from_str_with_radix_prefix(word) {
        Ok((integer, _)) => Ok(Token::Integer(integer)),
        Err(_) => {
            let hint = "write an integer in digits, or start a name with a letter";
            refuse(&span, format!("{} is not an integer", cite(word)), hint)
        }
    }
}

fn quoted(scanner: &mut Scanner<'_>, quote: char) -> Result<String> {
    let (opening, mut name) = (scanner.offset..scanner.offset + 1, String::new());
    scanner.advance();
    loop {
        name.push(match scanner.advance() {
            Some(sign) if sign == quote && scanner.peek() != Some(quote) => return Ok(name),
            Some(sign) if sign == quote => scanner.advance().unwrap_or(quote),
            // Both continue the text on the next line.
            Some('\\') if matches!(scanner.peek(), Some('c' | '\n')) => {
                if scanner.advance() == Some('c') {
                    scanner.take_while(char::is_whitespace);
                }
                continue;
            }
            Some('\\') => escape(scanner)?,
            Some('\n') if quote == '"' => '\n',
            Some('\n') | None => {
                let hint = format!(
                    "end it with a plain {quote}, not a typographic one; an atom ends on its line"
                );
                return refuse(&opening, "this quote is never closed", hint);
            }
            Some(character) => character,
        });
    }
}

fn escape(scanner: &mut Scanner<'_>) -> Result<char> {
    let start = scanner.offset - 1;
    let character = match scanner.advance() {
        Some('n') => Some('\n'),
        Some('t') => Some('\t'),
        Some(sign @ ('\\' | '\'' | '"' | '`')) => Some(sign),
        Some('x') => {
            let code = u32::from_str_radix(scanner.take_while(|c| c.is_ascii_hexdigit()), 16);
            code.ok().and_then(char::from_u32).filter(|_| scanner.advance() == Some('\\'))
        }
        _ => None,
    };
    let hint = r"the escapes are \n, \t, \\, \' and \xHEX\";
    character.map_or_else(|| refuse(&(start..scanner.offset), "unknown escape", hint), Ok)
}
