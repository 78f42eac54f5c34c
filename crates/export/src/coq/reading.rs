//! The queries that a certificate is about.

use syllog_audit::Subject;
use syllog_cert::Record;
use syllog_logic::{Query, Statement, Terms};
use syllog_syntax::{Diagnostic, Language, Source, setlog};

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
        let opening = if let Some(&Record::Query(it)) = records.first() { Some(it) } else { None };
        let subject = Subject::read(source, language, false, opening)?;
        let obligation = match &subject {
            Subject::Obligation(machine, place) => Some(machine.obligations[*place].name.clone()),
            _ => None,
        };
        Ok(Self { terms: subject.terms().clone(), queries: subject.queries().into(), obligation })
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
