//! The encoding that `coq/theories/Replay/Decode.v` reads: numbers, packed into words of 63 bits.
//!
//! Coq takes tens of microseconds to read one literal, so a proof is few words and not many terms.

use std::collections::HashMap;

use syllog_cert::Head;
use syllog_check::Fault;
use syllog_logic::{Integer, Kind, Op, Term, Terms};

use super::names::{Names, escaped};
use super::{Error, MAX_TREE};

const GOES_ON: u8 = 64;

/// Numbers, each as groups of six bits with the lowest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Numbers(Vec<u8>);

impl Numbers {
    pub fn of(numbers: &[u64]) -> Self {
        let mut all = Self::default();
        numbers.iter().for_each(|&number| all.push(number));
        all
    }

    pub fn push(&mut self, mut number: u64) {
        while number >= u64::from(GOES_ON) {
            self.0.push(number as u8 % GOES_ON + GOES_ON);
            number >>= 6;
        }
        self.0.push(number as u8);
    }

    /// A number of any size, from its bytes with the lowest first.
    fn push_bytes(&mut self, bytes: &[u8]) {
        let bit = |place: usize| bytes.get(place / 8).map_or(0, |byte| byte >> (place % 8) & 1);
        let groups = (0..bytes.len() * 8).rfind(|&place| bit(place) == 1).unwrap_or(0) / 6 + 1;
        for group in 0..groups {
            let digits: u8 = (0..6).map(|place| bit(group * 6 + place) << place).sum();
            self.0.push(if group + 1 < groups { digits + GOES_ON } else { digits });
        }
    }

    /// What `name_of` makes of the name as the statement spells it.
    pub fn push_name(&mut self, name: &str) {
        self.push_bytes(&[escaped(name).as_bytes(), &[1]].concat());
    }

    pub fn push_list(&mut self, numbers: &[u64]) {
        self.push(numbers.len() as u64);
        numbers.iter().for_each(|&number| self.push(number));
    }

    pub fn append(&mut self, other: &Numbers) {
        self.0.extend(&other.0);
    }

    pub fn append_list(&mut self, items: &[Numbers]) {
        self.push(items.len() as u64);
        items.iter().for_each(|item| self.append(item));
    }
}

/// Entries that refer to earlier ones, each once.
#[derive(Debug, Default)]
struct Table {
    entries: Vec<Numbers>,
    /// How many parts each entry has as a tree.
    sizes: Vec<u64>,
    places: HashMap<Numbers, u64>,
}

impl Table {
    fn add(&mut self, entry: Numbers, parts: &[u64]) -> Result<u64, Error> {
        if let Some(&place) = self.places.get(&entry) {
            return Ok(place);
        }
        let size = 1 + parts.iter().map(|&part| self.sizes[part as usize]).sum::<u64>();
        if size > MAX_TREE {
            return Err(Error::LargeTerm);
        }
        self.places.insert(entry.clone(), self.entries.len() as u64);
        self.entries.push(entry);
        self.sizes.push(size);
        Ok(self.entries.len() as u64 - 1)
    }
}

/// How the terms of one store go into the tables. It is valid while that store only grows.
#[derive(Debug, Default)]
pub struct Renaming {
    /// What is added to the number of each witness.
    shift: u64,
    done: HashMap<Term, u64>,
}

impl Renaming {
    /// For a subproof. Its query has a variable for each witness of the trace, and it numbers its
    /// own witnesses from 0. In Coq the first stay witnesses, so the second must come after them.
    pub fn after(witnesses: u32) -> Self {
        Self { shift: witnesses.into(), done: HashMap::new() }
    }
}

/// The sorts and the terms of one proof.
#[derive(Debug)]
pub struct Tables<'a> {
    pub names: &'a Names,
    sorts: Table,
    terms: Table,
}

impl<'a> Tables<'a> {
    pub fn new(names: &'a Names) -> Self {
        Self { names, sorts: Table::default(), terms: Table::default() }
    }

    /// A symbol of the query, or else the witness that a subproof's variable is named after.
    pub fn unknown(&self, terms: &Terms, op: Op) -> Result<Numbers, Error> {
        match (self.names.get(op), op) {
            (Some(named), _) => Ok(Numbers::of(&[20, named.number])),
            (None, Op::Apply(symbol)) => {
                let number = terms.declaration(symbol).name.parse();
                Ok(Numbers::of(&[21, number.map_err(|_| Fault::IllFormed)?]))
            }
            _ => Err(Fault::IllFormed.into()),
        }
    }

    pub fn all(
        &mut self,
        terms: &Terms,
        of: &[Term],
        how: &mut Renaming,
    ) -> Result<Vec<u64>, Error> {
        of.iter().map(|&term| self.add(terms, term, how)).collect()
    }

    /// The place of a term, or of a sort, in its table.
    pub fn add(&mut self, terms: &Terms, term: Term, how: &mut Renaming) -> Result<u64, Error> {
        if let Some(&place) = how.done.get(&term) {
            return Ok(place);
        }
        let kind = terms.kind(term).ok_or(Fault::IllFormed)?;
        let (op, mut parts) = (terms.op(term), self.all(terms, terms.args(term), how)?);
        let named = |tag, name| {
            let mut entry = Numbers::of(&[tag]);
            entry.push_name(terms.text(name));
            entry
        };
        let mut entry = match op {
            Op::AnySort => Numbers::of(&[0]),
            Op::IntegerSort => Numbers::of(&[1]),
            Op::SetSort => Numbers::of(&[2, parts[0]]),
            Op::ConstructSort(name) => named(3, name),
            Op::EitherSort => Numbers::of(&[4]),
            Op::OpaqueSort(name) => named(5, name),
            Op::Is => Numbers::of(&[19, parts.remove(1)]),
            Op::Apply(_) => self.unknown(terms, op)?,
            Op::Witness(number) => Numbers::of(&[21, u64::from(number) + how.shift]),
            Op::Bound(index) => Numbers::of(&[22, index.into()]),
            Op::Integer(numeral) => {
                let integer = terms.numeral(numeral);
                let is_negative = *integer < Integer::ZERO;
                let mut entry = Numbers::of(&[23 + u64::from(is_negative)]);
                entry.push_bytes(
                    &if is_negative { -integer } else { integer.clone() }.to_le_bytes(),
                );
                entry
            }
            Op::Construct(name) => named(25, name),
            Op::Exists(count) => Numbers::of(&[26, count.into()]),
            Op::Comprehension(count) => Numbers::of(&[27, count.into()]),
            Op::Call(_) => Numbers::of(&[28, self.names.get(op).ok_or(Fault::IllFormed)?.number]),
            _ => {
                let code = Head::PLAIN.iter().position(|&plain| plain == op);
                Numbers::of(&[code.ok_or(Fault::IllFormed)? as u64])
            }
        };
        if kind != Kind::Sort || matches!(op, Op::ConstructSort(_) | Op::EitherSort) {
            entry.push_list(&parts);
        }
        let table = if kind == Kind::Sort { &mut self.sorts } else { &mut self.terms };
        let place = table.add(entry, &parts)?;
        how.done.insert(term, place);
        Ok(place)
    }

    /// The tables and then the proof, nine groups to a word.
    pub fn pack(&self, proof: &Numbers) -> Vec<u64> {
        let mut all = Numbers::default();
        all.append_list(&self.sorts.entries);
        all.append_list(&self.terms.entries);
        all.append(proof);
        let word =
            |groups: &[u8]| groups.iter().rfold(0, |word, &group| word << 7 | u64::from(group));
        all.0.chunks(9).map(word).collect()
    }
}
