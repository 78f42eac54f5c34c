//! Finds the queries that a certificate is about, as `syllog-check` does. A {log} text can be asked
//! three things: its queries, an obligation, or its stable models. The opening digest tells which.

use syllog_cert::{Record, digest};
use syllog_logic::{Query, Statement, Terms};
use syllog_syntax::{Diagnostic, Language, Source, read_source, setlog};

/// One way to read a problem.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The terms of the queries.
    pub terms: Terms,
    /// The queries, in order.
    pub queries: Vec<Query>,
    /// The name of the obligation that they make up, if they do.
    pub obligation: Option<String>,
}

impl From<Statement> for Reading {
    fn from(Statement { terms, queries }: Statement) -> Self {
        Self { terms, queries, obligation: None }
    }
}

impl Reading {
    /// The reading that the records open with, or else the one that the text most plainly has.
    ///
    /// # Errors
    /// If the text has no reading.
    pub fn of(source: &Source, language: Language, records: &[Record]) -> Result<Self, Diagnostic> {
        let opens = |reading: &Reading| {
            let opening = reading.queries.first().map(|query| digest(&reading.terms, query));
            records.first() == opening.map(Record::Query).as_ref()
        };
        let plain = read_source(source, language, false).map(|read| Self::from(read.statement));
        if language != Language::Setlog || plain.as_ref().is_ok_and(opens) {
            return plain;
        }
        let others = if setlog::is_machine(source) {
            Self::obligations(source)
        } else {
            setlog::read_rules(source).map(|ground| vec![ground.statement.into()])
        };
        let is_last_resort = !setlog::has_queries(&source.text, false);
        match others {
            Ok(mut others) => match others.iter().position(opens) {
                Some(place) => Ok(others.swap_remove(place)),
                None => others.into_iter().next().filter(|_| is_last_resort).map_or(plain, Ok),
            },
            Err(fault) if is_last_resort => Err(fault),
            Err(_) => plain,
        }
    }

    /// The obligations of a specification.
    ///
    /// # Errors
    /// If the text is none.
    pub fn obligations(source: &Source) -> Result<Vec<Self>, Diagnostic> {
        let machine = setlog::read_machine(source)?;
        let reading = |obligation: setlog::Obligation| Self {
            terms: machine.terms.clone(),
            queries: obligation.queries,
            obligation: Some(obligation.name),
        };
        Ok(machine.obligations.into_iter().map(reading).collect())
    }
}
