//! The numbers that terms have in a proof, for whoever writes one.

use hashbrown::HashMap;

use syllog_logic::{Op, Query, Term, Terms};

use crate::{Head, Record};

/// Gives terms their numbers, and writes a record for each that the query does not hold.
#[derive(Clone, Debug, Default)]
pub struct Numbering {
    /// By the index of the term.
    numbers: Vec<Option<u32>>,
    next: u32,
    /// The first term with each head that has a name.
    first: HashMap<Op, u32>,
}

impl Numbering {
    /// The numbering at the start of a proof of this query.
    pub fn new(terms: &Terms, query: &Query) -> Self {
        let mut numbering = Self::default();
        for term in query.subterms(terms) {
            numbering.assign(terms, term);
        }
        numbering
    }

    /// Gives the term the next number.
    pub fn assign(&mut self, terms: &Terms, term: Term) -> u32 {
        let number = self.next;
        self.next += 1;
        self.numbers.resize(terms.count().max(self.numbers.len()), None);
        self.numbers[term.index()] = Some(number);
        if let op @ (Op::Apply(_)
        | Op::Call(_)
        | Op::OpaqueSort(_)
        | Op::Construct(_)
        | Op::ConstructSort(_)) = terms.op(term)
        {
            self.first.entry(op).or_insert(number);
        }
        number
    }

    /// The number of a term that has one.
    pub fn get(&self, term: Term) -> Option<u32> {
        self.numbers.get(term.index()).copied().flatten()
    }

    /// The number of a term, after records for it and its parts where they are new. `None` if it
    /// holds a symbol or an opaque sort that the query does not.
    pub fn number(&mut self, terms: &Terms, term: Term, records: &mut Vec<Record>) -> Option<u32> {
        if let Some(number) = self.get(term) {
            return Some(number);
        }
        let args = terms.args(term).iter().map(|&arg| self.number(terms, arg, records));
        let args = args.collect::<Option<_>>()?;
        records.push(Record::Term(self.head(terms, terms.op(term))?, args));
        Some(self.assign(terms, term))
    }

    /// How the operator is written. `None` for a symbol or opaque sort that no numbered term has.
    pub fn head(&self, terms: &Terms, op: Op) -> Option<Head> {
        let like = || self.first.get(&op).map(|&number| Head::Like(number));
        Some(match op {
            Op::Apply(_) | Op::Call(_) | Op::OpaqueSort(_) => like()?,
            Op::Construct(name) => {
                like().unwrap_or_else(|| Head::Construct(terms.text(name).to_string()))
            }
            Op::ConstructSort(name) => {
                like().unwrap_or_else(|| Head::ConstructSort(terms.text(name).to_string()))
            }
            Op::Integer(numeral) => Head::Integer(terms.numeral(numeral).into()),
            Op::Witness(index) => Head::Witness(index),
            Op::Bound(index) => Head::Bound(index),
            Op::Exists(count) => Head::Exists(count),
            Op::Comprehension(count) => Head::Comprehension(count),
            _ => Head::Plain(Head::PLAIN.iter().zip(0..).find(|&(&plain, _)| plain == op)?.1),
        })
    }
}
