//! The model of a `sat` proof: read from its records, and given to Coq as closed terms.

use syllog_cert::Record;
use syllog_check::Fault;
use syllog_logic::{Content, Integer, Interpretation, Model, Op, Set, Term, Terms, Value};

use super::proof::{look_up, look_up_all};
use super::words::{Numbers, Renaming, Tables};
use super::{Error, MAX_MEMBERS};

/// A model in the making. Its values have the handles that the checker gives them, so that a Deny
/// record stands for the same term here as there.
#[derive(Debug, Default)]
pub struct Draft {
    pub model: Model,
    numbered: Vec<Value>,
}

impl Draft {
    pub fn value(&mut self, record: &Record) -> Result<(), Error> {
        let values = |numbers| look_up_all(&self.numbered, "value", numbers);
        let content = match record {
            Record::Integer(number) => Content::Integer(number.into()),
            Record::Construct(name, args) => {
                Content::Construct(name.as_str().into(), values(args)?)
            }
            Record::Set { members, ranges } => {
                let ranges = ranges.iter().map(|(low, high)| (low.into(), high.into()));
                let set = Set::new(&self.model.values, values(members)?, ranges);
                if set.cardinality() > Integer::from(MAX_MEMBERS) {
                    return Err(Error::LargeSet);
                }
                Content::Set(set)
            }
            _ => return Err(Fault::OutOfPlace.into()),
        };
        self.numbered.push(self.model.values.make(content));
        Ok(())
    }

    pub fn interpret(
        &mut self,
        terms: &Terms,
        head: Op,
        rows: &[(Vec<u32>, u32)],
        otherwise: u32,
    ) -> Result<(), Fault> {
        let otherwise = look_up(&self.numbered, "value", otherwise)?;
        let mut meaning = Interpretation::constant(otherwise);
        for (args, result) in rows {
            let args = look_up_all(&self.numbered, "value", args)?;
            meaning.table.insert(args, look_up(&self.numbered, "value", *result)?);
        }
        let (name, is_unambiguous) = match head {
            Op::OpaqueSort(name) => {
                let is_set = matches!(self.model.values.content(otherwise), Content::Set(_));
                let is_new = self.model.sorts.insert(terms.text(name).clone(), otherwise).is_none();
                (terms.text(name), is_set && is_new && rows.is_empty())
            }
            Op::Apply(symbol) => {
                let rows_differ = meaning.table.len() == rows.len();
                let is_new = self.model.symbols.insert(symbol, meaning).is_none();
                (&terms.declaration(symbol).name, rows_differ && is_new)
            }
            _ => return Err(Fault::OutOfPlace),
        };
        if is_unambiguous { Ok(()) } else { Err(Fault::Interpretation(name.to_string())) }
    }
}

/// The meaning of a variable or a function.
#[derive(Debug)]
pub struct Entry {
    pub head: Op,
    /// In the order in which the term of a Deny record tests them.
    pub rows: Vec<(Vec<Term>, Term)>,
    pub otherwise: Term,
}

/// A model as terms.
#[derive(Debug)]
pub struct Listed {
    pub terms: Terms,
    pub entries: Vec<Entry>,
    pub domains: Vec<(String, Term)>,
}

impl Listed {
    pub fn new(mut terms: Terms, model: &Model) -> Self {
        let made = model.values.to_terms(&mut terms);
        let term = |value: &Value| made[value.index()];
        let entry = |(&symbol, meaning): (_, &Interpretation)| {
            let rows = meaning.table.iter().rev();
            let rows = rows.map(|(args, result)| (args.iter().map(term).collect(), term(result)));
            Entry {
                head: Op::Apply(symbol),
                rows: rows.collect(),
                otherwise: term(&meaning.otherwise),
            }
        };
        let entries = model.symbols.iter().map(entry).collect();
        let domains = model.sorts.iter().map(|(name, set)| (name.to_string(), term(set))).collect();
        Self { terms, entries, domains }
    }

    /// As part of a trace.
    pub fn encode(&self, tables: &mut Tables) -> Result<Numbers, Error> {
        let (terms, how, mut all) = (&self.terms, &mut Renaming::default(), Numbers::default());
        all.push(self.entries.len() as u64);
        for Entry { head, rows, otherwise } in &self.entries {
            all.append(&tables.unknown(terms, *head)?);
            all.push(rows.len() as u64);
            for (args, result) in rows {
                all.push_list(&tables.all(terms, args, how)?);
                all.push(tables.add(terms, *result, how)?);
            }
            all.push(tables.add(terms, *otherwise, how)?);
        }
        all.push(self.domains.len() as u64);
        for (name, set) in &self.domains {
            all.push_name(name);
            all.push(tables.add(terms, *set, how)?);
        }
        Ok(all)
    }
}
