//! The reader of {log} programs and queries. `docs/setlog.md` says what they mean.
//!
//! `lexer` and `parser` read Prolog terms and know nothing of sets. The other modules translate a
//! term into the core logic; the meaning of each constraint is an entry in `constraints` or
//! `relations`.
//!
//! It is trusted for that language. Programs use it through `syllog_syntax::setlog`. The hidden
//! modules are for the grounder, the obligations and the advice, and may change in any release.

#[doc(hidden)]
pub mod arithmetic;
mod binders;
#[doc(hidden)]
pub mod clauses;
#[doc(hidden)]
pub mod constraints;
mod files;
#[doc(hidden)]
pub mod flow;
mod former;
mod goals;
mod intensional;
mod lexer;
#[doc(hidden)]
pub mod parser;
#[doc(hidden)]
pub mod predicates;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod queries;
#[doc(hidden)]
pub mod reading;
mod reduct;
#[doc(hidden)]
pub mod relations;
#[doc(hidden)]
pub mod strata;
#[doc(hidden)]
pub mod translator;
#[doc(hidden)]
pub mod types;
mod undefined;
#[doc(hidden)]
pub mod values;

use syllog_text::scanner::Scanner;

pub use lexer::is_plain_atom;

/// The constructor of a list from its head and its tail. A pair is a list of two.
pub const CONS: &str = "[|]";

/// The constructor of the empty list.
pub const NIL: &str = "[]";

/// The constructor of a string from the atom with its text.
pub const STRING: &str = "\"";

/// The constructor of a constant `type:name`.
pub const TYPED: &str = ":";

/// Whether the text asks a query, or cannot be parsed. If not, it may be rules or a specification.
pub fn has_queries(text: &str, bare: bool) -> bool {
    files::Sentences::parse(text, bare).map_or(true, |sentences| !sentences.queries.is_empty())
}

/// Whether the text is only clauses and directives, as a file that others consult is. A query that
/// lost its `?-` mostly has no head that a clause could have.
pub fn is_only_clauses(text: &str) -> bool {
    files::Sentences::parse(text, false).is_ok_and(|sentences| {
        let clause = |tree| clauses::Clause { file: None, tree, typing: Default::default() };
        let mut clauses = sentences.clauses.iter().map(clause);
        sentences.queries.is_empty() && clauses.all(|it| it.denied().is_some() || it.key().is_ok())
    })
}

/// Whether more lines cannot change how the text reads: it ends with a full stop, or has a fault
/// before its end.
pub fn is_complete(text: &str) -> bool {
    match files::Sentences::parse(text, false) {
        Ok(_) => !text.trim().is_empty(),
        Err(fault) => {
            let (mut scanner, mut last) = (Scanner { text, offset: 0 }, (lexer::Token::End, 0..0));
            loop {
                match lexer::next(&mut scanner) {
                    Ok((lexer::Token::End, _)) => break,
                    Ok(token) => last = token,
                    // More lines may close a comment or a string.
                    Err(open) => return !text[open.span.start..].starts_with(['/', '"']),
                }
            }
            last.0 == lexer::Token::FullStop || fault.span.end < last.1.end
        }
    }
}
