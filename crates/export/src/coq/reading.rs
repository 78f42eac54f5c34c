//! The queries that a certificate is about.

use syllog_audit::{Claim, Kind, Subject, read_specification};
use syllog_cert::Record;
use syllog_logic::{Query, Statement, Terms};
use syllog_syntax::{Diagnostic, Language, Source};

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

impl From<Claim<'_>> for Reading {
    fn from(claim: Claim) -> Self {
        let obligation =
            if let Kind::Obligation(it) = claim.kind { Some(it.name.clone()) } else { None };
        Self { terms: claim.terms.clone(), queries: claim.queries.into(), obligation }
    }
}

impl Reading {
    /// The reading that the records open with, or else the one that the text most plainly has.
    ///
    /// # Errors
    /// If the text has no reading.
    pub fn of(source: &Source, language: Language, records: &[Record]) -> Result<Self, Diagnostic> {
        let mut subject = Subject::of(source, language, false, records)?;
        subject.follow(records);
        Ok(subject.claim(language).into())
    }

    /// The obligations of a specification.
    ///
    /// # Errors
    /// If the text is none.
    pub fn obligations(source: &Source) -> Result<Vec<Self>, Diagnostic> {
        let machine = read_specification(source)?;
        Ok(machine.obligations.iter().map(|it| Claim::of_obligation(&machine, it).into()).collect())
    }
}
