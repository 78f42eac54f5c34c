//! The numbers and identifiers of a query's symbols.
//!
//! A name from the input reaches Coq in two ways only: as an identifier that is cut down to ASCII
//! letters, digits and `_`, or as a string of harmless characters.

use std::collections::{HashMap, HashSet};

use syllog_logic::{Op, Query, Term, Terms};

/// The most characters of a name that an identifier keeps.
const MAX_IDENTIFIER: usize = 40;

/// The name, cut down to what may follow the first letter of an identifier.
pub fn letters(name: &str) -> String {
    let harmless = |letter: char| if letter.is_ascii_alphanumeric() { letter } else { '_' };
    name.chars().take(MAX_IDENTIFIER).map(harmless).collect()
}

/// The name with `%` and two digits for each byte that is not plainly harmless. Different names
/// stay different.
pub fn escaped(name: &str) -> String {
    let byte = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"_-+,.:[]|<>=/@$! ".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    name.bytes().map(byte).collect()
}

/// A symbol or a predicate of the query.
#[derive(Debug)]
pub struct Named {
    pub op: Op,
    pub number: u64,
    pub identifier: String,
}

#[derive(Debug, Default)]
pub struct Names {
    /// In the order of their first uses, which is that of a trace's sort tests.
    pub all: Vec<Named>,
    places: HashMap<Op, usize>,
}

impl Names {
    /// The names in a query, and in some more terms.
    pub fn new(terms: &Terms, query: &Query, more: &[Term]) -> Self {
        let (mut names, mut taken) = (Self::default(), HashSet::new());
        for &term in query.subterms(terms).iter().chain(more) {
            let op = terms.op(term);
            let text = match op {
                _ if names.places.contains_key(&op) => continue,
                Op::Apply(symbol) => &terms.declaration(symbol).name,
                Op::Call(predicate) => &terms.definition(predicate).name,
                _ => continue,
            };
            // No keyword, and no name that the file uses, has a prime.
            let start = if text.starts_with(|c: char| c.is_ascii_alphabetic()) { "" } else { "v" };
            let (mut identifier, number) =
                (format!("{start}{}'", letters(text)), names.all.len() + 1);
            if !taken.insert(identifier.clone()) {
                identifier += &number.to_string();
            }
            names.places.insert(op, names.all.len());
            names.all.push(Named { op, number: number as u64, identifier });
        }
        names
    }

    /// The names in a query, where a symbol that is called `v7` has the number 7.
    pub fn as_numbered(terms: &Terms, query: &Query) -> Self {
        let mut names = Self::new(terms, query, &[]);
        for named in &mut names.all {
            let digits = named.identifier.trim_start_matches('v').trim_end_matches('\'');
            named.number = digits.parse().unwrap_or(named.number);
        }
        names
    }

    pub fn get(&self, op: Op) -> Option<&Named> {
        self.places.get(&op).map(|&place| &self.all[place])
    }
}
