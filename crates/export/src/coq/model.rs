//! The model of a `sat` proof, given to Coq as closed terms.

use syllog_logic::{Interpretation, Model, Op, Term, Terms, Value};

use super::Error;
use super::words::{Numbers, Renaming, Tables};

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
