//! The tokens of MLSS, each in Unicode and in ASCII.

use syllog_logic::Op;

use syllog_text::Span;
use syllog_text::scanner::{Result, Scanner, is_name_part, refuse, stray};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Assume,
    Satisfy,
    Prove,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Core(Op),
    Negated(Op),
    Implies,
    Superset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'t> {
    Name(&'t str),
    Command(Command),
    /// An operator with no arguments: the empty set, true or false.
    Constant(Op),
    Not,
    /// An operator and how tightly it binds.
    Infix(Operator, u8),
    Punctuation(char),
    Terminator,
    End,
}

/// How tightly `∈`, `=` and `⊆` bind. Connectives bind less, set operators more.
pub(super) const RELATION: u8 = 5;

fn spelled(text: &str) -> Option<Token<'static>> {
    use Operator::{Core, Implies, Negated, Superset};
    Some(match text {
        "↔" | "⇔" | "<->" | "<=>" | "iff" => Token::Infix(Core(Op::Iff), 1),
        "→" | "⇒" | "->" | "=>" | "implies" => Token::Infix(Implies, 2),
        "∨" | "|" | "\\/" | "or" => Token::Infix(Core(Op::Or), 3),
        "∧" | "&" | "/\\" | "and" => Token::Infix(Core(Op::And), 4),
        "=" => Token::Infix(Core(Op::Equal), RELATION),
        "≠" | "!=" => Token::Infix(Negated(Op::Equal), RELATION),
        "∈" | "in" => Token::Infix(Core(Op::Member), RELATION),
        "∉" | "notin" => Token::Infix(Negated(Op::Member), RELATION),
        "⊆" | "<=" | "subset" => Token::Infix(Core(Op::Subset), RELATION),
        "⊈" => Token::Infix(Negated(Op::Subset), RELATION),
        "⊇" | ">=" => Token::Infix(Superset, RELATION),
        "∪" | "union" => Token::Infix(Core(Op::Union), 6),
        "∖" | "\\" => Token::Infix(Core(Op::Difference), 6),
        "∩" | "inter" => Token::Infix(Core(Op::Intersection), 7),
        "¬" | "~" | "!" | "not" => Token::Not,
        "∅" => Token::Constant(Op::Enumerate),
        "⊤" | "true" => Token::Constant(Op::And),
        "⊥" | "false" => Token::Constant(Op::Or),
        "assume" => Token::Command(Command::Assume),
        "satisfy" => Token::Command(Command::Satisfy),
        "prove" => Token::Command(Command::Prove),
        "." | ";" => Token::Terminator,
        _ => return None,
    })
}

pub(super) fn next<'t>(scanner: &mut Scanner<'t>) -> Result<(Token<'t>, Span)> {
    let previous_end = scanner.offset;
    scanner.skip_layout(&['#', '%'])?;
    let (start, rest) = (scanner.offset, scanner.rest());
    let token = match scanner.peek() {
        None => return Ok((Token::End, previous_end..previous_end)),
        Some(sign @ ('(' | ')' | '{' | '}' | ',')) => {
            scanner.advance();
            Token::Punctuation(sign)
        }
        Some('0'..='9') => {
            let hint = "use variables, and `≠` to keep them apart";
            return refuse(&(start..start + 1), "MLSS has no numbers", hint);
        }
        // These letters look like `∅`, and as variables would silently change the problem.
        Some(sign @ ('Ø' | 'ø')) if !rest[sign.len_utf8()..].starts_with(is_name_part) => {
            return scanner.stray(sign, "this is a letter; the empty set is `∅` or `{}`");
        }
        Some(dash @ ('‐'..='―' | '−')) => {
            let mut fault = stray(start, dash, "");
            fault.hint = "a difference is written `\\`, and an implication `->`".into();
            return Err(fault);
        }
        Some(first) if is_name_part(first) => {
            let word = scanner.take_while(|c| is_name_part(c) || matches!(c, '\'' | '′'));
            spelled(word).unwrap_or(Token::Name(word))
        }
        Some(first) => {
            let longest = (1..=3).rev().find_map(|n| Some((spelled(rest.get(..n)?)?, n)));
            let Some((token, length)) = longest else {
                let hint = match first {
                    '∀' | '∃' => "MLSS has no quantifiers",
                    '⊂' | '⊊' => "write `⊆`, with `≠` for a strict inclusion",
                    _ => "the operators are union inter \\ in notin <= = != not and or -> <->",
                };
                return scanner.stray(first, hint);
            };
            scanner.offset += length;
            token
        }
    };
    Ok((token, start..scanner.offset))
}
