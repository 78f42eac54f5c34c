//! Translates a rewrite trace. The kernel's replay runs alongside, since the terms of a step and the
//! query of a subproof are not in the records. Coq computes every alternative for itself.

use std::collections::HashMap;

use syllog_cert::{Listing, Record, Rewrite};
use syllog_check::decode::lookup;
use syllog_check::trace::{Alternative, Trace};
use syllog_check::{Fault, Verdict};
use syllog_logic::{Evaluator, Model, Op, Query, Terms, Value};

use super::model::{Entry, Listed};
use super::proof::{self, Evidence, Records, Subject};
use super::statement::{Printer, list};
use super::words::{Numbers, Renaming, Tables};
use super::{Error, REWRITES, advice};

/// What a trace shows, and its moves.
pub struct Translated {
    pub verdict: Option<Verdict>,
    /// Each different answer, as Coq text.
    pub answers: Vec<String>,
    pub moves: Numbers,
}

/// Takes the records after Trace, up to Stop.
///
/// A record that the kernel rejects ends the translation, with that record as the last move and no
/// verdict. The caller then claims all that a trace can show, and Coq rejects it.
pub fn translate(
    terms: &Terms,
    query: &Query,
    listing: Listing,
    tables: &mut Tables,
    records: &mut Records,
) -> Result<Translated, Error> {
    let (moves, answers, places, keys) = Default::default();
    let trace = Trace::new(terms, query, listing);
    let mut this = Translator { trace, listing, tables, moves, answers, places, keys };
    let verdict = loop {
        let record = records.next().ok_or(Fault::Unfinished)?;
        this.translate(record, &mut records.clone())?;
        match this.trace.apply(record, &mut records.by_ref().map(Ok), &mut |_| {}) {
            Ok(None) => {}
            Ok(verdict) => break verdict,
            Err(_) => {
                *records = [].iter();
                break None;
            }
        }
    };
    let mut moves = Numbers::default();
    moves.append_list(&this.moves);
    Ok(Translated { verdict, answers: this.answers, moves })
}

/// What tells an answer from the others.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Values(Vec<Value>),
    Text(String),
}

struct Translator<'a, 'b> {
    trace: Trace,
    listing: Listing,
    tables: &'a mut Tables<'b>,
    moves: Vec<Numbers>,
    answers: Vec<String>,
    places: HashMap<Key, u64>,
    /// The store of the values of ground answers.
    keys: Model,
}

impl Translator<'_, '_> {
    fn current(&self) -> Result<&Alternative, Fault> {
        self.trace.current().ok_or(Fault::OutOfPlace)
    }

    fn translate(&mut self, record: &Record, rest: &mut Records) -> Result<(), Error> {
        let next = match *record {
            Record::Term(..) | Record::Stop => return Ok(()),
            Record::Rewrite { rule, place, fresh } => self.rewrite(rule, place, fresh)?,
            Record::Split(number) => {
                let formula = lookup(self.trace.numbered(), "term", number)?;
                Numbers::of(&[
                    1,
                    self.tables.add(self.trace.terms(), formula, &mut Renaming::default())?,
                ])
            }
            Record::Solved => {
                let (terms, form) = self.trace.subquery().ok_or(Fault::OutOfPlace)?;
                let model = advice::model(&terms, &form);
                self.accept(Listed::new(terms, &model), &Numbers::of(&[0]))?
            }
            Record::Subproof => self.subproof(rest)?,
            Record::Skip => Numbers::of(&[4]),
            _ => return Err(Fault::OutOfPlace.into()),
        };
        self.moves.push(next);
        Ok(())
    }

    fn rewrite(&mut self, rule: Rewrite, place: u32, fresh: u32) -> Result<Numbers, Error> {
        if rule as usize >= REWRITES {
            return Err(Error::Rewrite(rule));
        }
        let constraint = lookup(&self.current()?.constraints, "constraint", place)?;
        let (terms, how) = (self.trace.terms(), &mut Renaming::default());
        let advice = advice::advice(terms, rule, constraint);
        let mut step = Numbers::of(&[0, rule as u64, place.into(), fresh.into()]);
        step.push_list(&self.tables.all(terms, advice.left.as_slice(), how)?);
        let mut more = self.tables.all(terms, advice.computed.as_slice(), how)?;
        if let Some((store, value)) = advice.value {
            more.push(self.tables.add(&store, value, &mut Renaming::default())?);
        }
        step.push_list(&more);
        Ok(step)
    }

    fn subproof(&mut self, records: &mut Records) -> Result<Numbers, Error> {
        let (terms, query) = self.trace.subquery().ok_or(Fault::OutOfPlace)?;
        let Some(Record::Query(_)) = records.next() else { return Err(Fault::WrongQuery.into()) };
        let Alternative { constraints, fresh, .. } = self.current()?;
        let (stated, renaming) = (constraints.len(), Renaming::after(*fresh));
        let subject = Subject { terms, query: &query, stated, renaming };
        Ok(match proof::translate(subject, self.tables, records)? {
            Evidence::Refutation(refutation) => {
                let mut step = Numbers::of(&[2]);
                step.append(&refutation);
                step
            }
            Evidence::Model(model, denials) => self.accept(*model, &denials)?,
            Evidence::Nothing => Numbers::of(&[4]),
        })
    }

    fn accept(&mut self, mut model: Listed, denials: &Numbers) -> Result<Numbers, Error> {
        // A function that the alternative no longer holds has sort `any`, and may mean anything.
        for named in &self.tables.names.all {
            if matches!(named.op, Op::Apply(symbol) if model.terms.declaration(symbol).arity > 0)
                && model.entries.iter().all(|entry| entry.head != named.op)
            {
                let otherwise = model.terms.empty();
                model.entries.push(Entry { head: named.op, rows: Vec::new(), otherwise });
            }
        }
        let mut step = Numbers::of(&[3, self.answer()?]);
        step.append(&model.encode(self.tables)?);
        step.append(denials);
        Ok(step)
    }

    /// The place of the current alternative among the stated answers.
    fn answer(&mut self) -> Result<u64, Error> {
        let (terms, names) = (self.trace.terms(), self.tables.names);
        let leaf = self.trace.current().ok_or(Fault::OutOfPlace)?;
        let asked = if self.listing == Listing::Model { &[][..] } else { &leaf.values[..] };
        let mut evaluator = Evaluator::new(terms, &mut self.keys);
        let value = |&term| terms.is_ground(term).then(|| evaluator.value(term).ok()).flatten();
        let (key, text) = match asked.iter().map(value).collect() {
            Some(key) => {
                let show = |&term| match advice::evaluate(terms, term) {
                    Some((store, value)) => Printer::new(&store, names).all(&[value]),
                    None => Printer::new(terms, names).all(&[term]),
                };
                let values = asked.iter().map(show).collect::<Result<Vec<_>, _>>()?.concat();
                (Key::Values(key), format!("Answer {} []", list(&values, "; ")))
            }
            None => {
                let mut printer = Printer::new(terms, names);
                let (values, constraints) = (printer.all(asked)?, printer.all(&leaf.constraints)?);
                let text = format!(
                    "Answer {}\n    {}",
                    list(&values, "; "),
                    list(&constraints, ";\n     ")
                );
                (Key::Text(text.clone()), text)
            }
        };
        Ok(*self.places.entry(key).or_insert_with(|| {
            self.answers.push(text);
            self.answers.len() as u64 - 1
        }))
    }
}
