//! The terms and the model that records describe. Exporters read them with the same code.
//!
//! Each function fails for a record that names what no earlier one gave.

use syllog_cert::{Head, Record};
use syllog_logic::{Content, Interpretation, Model, Op, Set, Term, Terms, Value, long_words};

use crate::Fault;

/// The item with a number that a record gives.
pub fn lookup<T: Clone>(items: &[T], what: &'static str, number: u32) -> Result<T, Fault> {
    items.get(number as usize).cloned().ok_or(Fault::Undefined(what, number))
}

/// The items with the numbers that a record gives.
pub fn lookup_all<T: Clone>(
    items: &[T],
    what: &'static str,
    numbers: &[u32],
) -> Result<Vec<T>, Fault> {
    numbers.iter().map(|&number| lookup(items, what, number)).collect()
}

/// The term that a Term record describes. It may be ill formed.
pub fn term(
    terms: &mut Terms,
    numbered: &[Term],
    head: &Head,
    args: &[u32],
) -> Result<Term, Fault> {
    let op = match head {
        &Head::Plain(code) => lookup(Head::PLAIN, "operator", code.into())?,
        &Head::Like(number) => terms.op(lookup(numbered, "term", number)?),
        Head::Integer(number) => {
            let literal = terms.integer(number);
            terms.op(literal)
        }
        Head::Construct(name) => Op::Construct(terms.name(name)),
        Head::ConstructSort(name) => Op::ConstructSort(terms.name(name)),
        &Head::Witness(index) => Op::Witness(index),
        &Head::Bound(index) => Op::Bound(index),
        &Head::Exists(count) => Op::Exists(count),
        &Head::Comprehension(count) => Op::Comprehension(count),
        _ => return Err(Fault::IllFormed),
    };
    Ok(terms.make(op, &lookup_all(numbered, "term", args)?))
}

/// Gives the next number to the term of a Term record, if it is well formed.
pub(crate) fn number_term(
    terms: &mut Terms,
    numbered: &mut Vec<Term>,
    head: &Head,
    args: &[u32],
) -> Result<(), Fault> {
    let term = term(terms, numbered, head, args)?;
    terms.kind(term).ok_or(Fault::IllFormed)?;
    numbered.push(term);
    Ok(())
}

/// A model as far as its records were read.
#[derive(Debug, Default)]
pub struct Draft {
    /// Nothing about it is verified.
    pub model: Model,
    /// The values by their numbers in the proof.
    numbered: Vec<Value>,
}

impl Draft {
    /// Adds the value that a record gives.
    pub fn value(&mut self, terms: &Terms, record: &Record) -> Result<Value, Fault> {
        let values = |numbers| lookup_all(&self.numbered, "value", numbers);
        let content = match record {
            Record::Integer(number) => Content::Integer(number.into()),
            Record::Construct(name, args) => {
                Content::Construct(name.as_str().into(), values(args)?)
            }
            Record::Set { members, ranges } => {
                let ranges = ranges.iter().map(|(low, high)| (low.into(), high.into()));
                let (members, store) = (values(members)?, &self.model.values);
                terms.meter().scan(members.iter().map(|&it| long_words(store.number(it))).sum());
                Content::Set(Set::new(store, members, ranges))
            }
            _ => return Err(Fault::OutOfPlace),
        };
        let value = self.model.values.make(content);
        self.numbered.push(value);
        Ok(value)
    }

    /// Gives a symbol or an opaque sort its meaning.
    pub fn interpret(
        &mut self,
        terms: &Terms,
        head: Op,
        table: &[(Vec<u32>, u32)],
        otherwise: u32,
    ) -> Result<(), Fault> {
        let otherwise = lookup(&self.numbered, "value", otherwise)?;
        let (name, well_formed) = match head {
            Op::OpaqueSort(name) => {
                let is_new = self.model.sorts.insert(terms.text(name).clone(), otherwise).is_none();
                let is_set = matches!(self.model.values.content(otherwise), Content::Set(_));
                (terms.text(name), is_new && is_set && table.is_empty())
            }
            Op::Apply(symbol) => {
                let (declared, mut meaning) =
                    (terms.declaration(symbol), Interpretation::constant(otherwise));
                for (args, result) in table {
                    let args = lookup_all(&self.numbered, "value", args)?;
                    meaning.table.insert(args, lookup(&self.numbered, "value", *result)?);
                }
                let rows = meaning.table.keys().filter(|args| args.len() == declared.arity).count();
                (
                    &declared.name,
                    self.model.symbols.insert(symbol, meaning).is_none() && rows == table.len(),
                )
            }
            _ => return Err(Fault::OutOfPlace),
        };
        if well_formed { Ok(()) } else { Err(Fault::Interpretation(name.to_string())) }
    }
}
