//! Names for the parts of one query, so that two different things never read alike, and no name
//! reads as a formula or drives a terminal.
//!
//! A large term that occurs more than once can get a short name `§n`. That keeps the text in
//! proportion to the terms, however much they share.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Op, Query, Term, Terms};

use super::terms::Printer;
use super::values::atom;
use syllog_text::Language;

/// A repeated term with more parts than this, as it would be written, gets a short name.
const LARGE: usize = 40;

/// A text in which control characters, and those that turn the writing direction, are escapes.
pub fn visible(text: &str) -> String {
    let is_hidden = |c: char| {
        c.is_control()
            || matches!(c, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
            || matches!(c, '\u{2066}'..='\u{2069}' | '\u{feff}')
    };
    text.chars().fold(String::with_capacity(text.len()), |mut shown, c| {
        if is_hidden(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
        shown
    })
}

/// Writes the terms of one query in the notation of a language. That of MLSS is mathematics.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub(super) notation: Language,
    names: HashMap<Op, String>,
    /// The terms that go by a short name, with the numbers of those that were written.
    short: HashMap<Term, Option<usize>>,
    numbered: Vec<Term>,
    witness_mark: &'static str,
}

impl Vocabulary {
    /// One in which every symbol goes by its declared name.
    pub(super) fn plain() -> Self {
        let (names, short, numbered) = Default::default();
        Self { notation: Language::Mlss, names, short, numbered, witness_mark: "?" }
    }

    /// The names of a query. One that is no plain word is quoted, and the second thing with a name
    /// is `name#2`.
    pub fn new(terms: &Terms, query: &Query, notation: Language) -> Self {
        let ops = query.subterms(terms).into_iter().chain(query.asked.iter().copied());
        let ops: Vec<_> = ops.map(|term| terms.op(term)).collect();
        let (mut names, mut taken) = (HashMap::new(), HashMap::<_, usize>::new());
        for &op in &ops {
            if let Op::Construct(name) | Op::ConstructSort(name) = op {
                taken.insert((op == Op::ConstructSort(name), atom(terms.text(name))), 1);
            }
        }
        taken.extend(["Any", "Int", "None"].map(|sort| ((true, sort.into()), 1)));
        taken.extend(["distinct()", "sum"].map(|operator| ((false, operator.into()), 1)));
        for op in ops {
            let (is_sort, name) = match op {
                Op::Apply(symbol) => (false, &terms.declaration(symbol).name),
                Op::Call(predicate) => (false, &terms.definition(predicate).name),
                Op::OpaqueSort(name) => (true, terms.text(name)),
                _ => continue,
            };
            names.entry(op).or_insert_with(|| {
                let word = word(name, notation);
                // A call is a formula, so it cannot be taken for a value.
                let key =
                    if matches!(op, Op::Call(_)) { format!("{word}()") } else { word.clone() };
                let count = taken.entry((is_sort, key)).or_default();
                *count += 1;
                if *count == 1 { word } else { format!("{word}#{count}") }
            });
        }
        Self { notation, names, ..Self::plain() }
    }

    /// The same names, and no short ones.
    #[must_use]
    pub fn fresh(&self) -> Self {
        Self { short: HashMap::new(), numbered: Vec::new(), names: self.names.clone(), ..*self }
    }

    /// Has a symbol that the query lacks go by this name.
    pub fn add(&mut self, symbol: Op, name: impl FnOnce() -> String) {
        self.names.entry(symbol).or_insert_with(name);
    }

    /// Has witnesses start with this in the place of `?`.
    pub fn mark_witnesses(&mut self, mark: &'static str) {
        self.witness_mark = mark;
    }

    /// Chooses the terms that get a short name, given each term as often as it will be written.
    pub fn shorten(&mut self, terms: &Terms, written: impl IntoIterator<Item = Term>) {
        let (mut open, mut seen, mut repeated) =
            (Vec::from_iter(written), HashSet::new(), HashSet::new());
        while let Some(term) = open.pop() {
            if seen.insert(term) {
                open.extend(terms.args(term));
            } else {
                repeated.insert(term);
            }
        }
        let (mut order, mut sizes) = (Vec::from_iter(seen), HashMap::<Term, usize>::new());
        // A term is younger than its arguments.
        order.sort_unstable();
        for term in order {
            let size = terms.args(term).iter().map(|arg| sizes[arg]).fold(1, usize::saturating_add);
            let is_short = size > LARGE && repeated.contains(&term);
            self.short.extend(is_short.then_some((term, None)));
            sizes.insert(term, if is_short { 1 } else { size });
        }
    }

    /// A term as text, cut short after about `limit` bytes.
    pub fn term(&mut self, terms: &Terms, term: Term, limit: usize) -> String {
        Printer::new(terms, self, limit).whole(term)
    }

    /// The same, but written out even if it has a short name.
    pub fn spelled_out(&mut self, terms: &Terms, term: Term, limit: usize) -> String {
        Printer::new(terms, self, limit).spelled_out(term)
    }

    /// A predicate's definition: a call with bound variables for its arguments, and its body.
    pub fn definition(
        &mut self,
        terms: &Terms,
        call: Op,
        limit: usize,
    ) -> Option<(String, String)> {
        let Op::Call(predicate) = call else { return None };
        let binder = terms.definition(predicate).binder?;
        let name = self.name(terms, call);
        Some(Printer::new(terms, self, limit).definition(&name, binder))
    }

    /// Each short name that was written so far, or is in these meanings, and what it stands for.
    pub fn short_names(&mut self, terms: &Terms, limit: usize) -> Vec<(String, String)> {
        let mut meanings = Vec::new();
        while let Some(&term) = self.numbered.get(meanings.len()) {
            meanings.push(Printer::new(terms, self, limit).meaning(term));
        }
        meanings
    }

    /// The name of a symbol, a predicate, an opaque sort or a witness.
    pub fn name(&self, terms: &Terms, op: Op) -> String {
        self.names.get(&op).cloned().unwrap_or_else(|| match op {
            Op::Apply(symbol) => terms.declaration(symbol).name.to_string(),
            Op::Call(predicate) => terms.definition(predicate).name.to_string(),
            Op::OpaqueSort(name) => terms.text(name).to_string(),
            Op::Witness(number) => format!("{}{number}", self.witness_mark),
            _ => format!("{op:?}"),
        })
    }

    pub(super) fn is_short(&self, term: Term) -> bool {
        self.short.contains_key(&term)
    }

    pub(super) fn short_name(&mut self, term: Term) -> Option<String> {
        let number = self.short.get_mut(&term)?.get_or_insert_with(|| {
            self.numbered.push(term);
            self.numbered.len()
        });
        Some(format!("§{number}"))
    }
}

/// A name as it is, or in quotes if it could be taken for anything else.
fn word(name: &str, notation: Language) -> String {
    // Lowered digits are for bound variables.
    let is_part =
        |c: char| c.is_alphanumeric() && !('₀'..='₉').contains(&c) || "_@-.!'".contains(c);
    let starts_well = name.starts_with(|c: char| c.is_alphabetic() || "_@".contains(c));
    if starts_well && name.chars().all(is_part) {
        return name.into();
    }
    let quote = if notation == Language::Smtlib { '|' } else { '`' };
    let escaped = name.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
    format!("{quote}{}{quote}", visible(&escaped))
}
