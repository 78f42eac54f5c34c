//! The numbering and the digest of assertions that many queries begin with, computed once.

use syllog_logic::{Query, Term, Terms};

use crate::Numbering;
use crate::digest::Digest;

/// It gives just what [`digest_and_number`](crate::digest_and_number) gives, and nothing for a query
/// that does not begin with its assertions.
#[derive(Clone, Debug)]
pub struct Opening {
    terms: Terms,
    assertions: Vec<Term>,
    subterms: Vec<Term>,
    digest: Digest,
}

impl Opening {
    /// For the queries that begin with these assertions.
    pub fn new(terms: &Terms, assertions: &[Term]) -> Self {
        let (subterms, mut digest) = (Query::new(assertions).subterms(terms), Digest::default());
        digest.add(terms, &subterms, None);
        Self { terms: terms.clone(), assertions: assertions.into(), subterms, digest }
    }

    /// What its queries begin with.
    pub fn assertions(&self) -> &[Term] {
        &self.assertions
    }

    /// Whether this is one of its queries.
    pub fn opens(&self, terms: &Terms, query: &Query) -> bool {
        query.assertions.starts_with(&self.assertions) && terms.extends(&self.terms)
    }

    /// The subterms that come after its own.
    fn rest(&self, terms: &Terms, query: &Query) -> Option<Vec<Term>> {
        let later =
            query.assertions.get(self.assertions.len()..).filter(|_| self.opens(terms, query))?;
        let mut rest = Query::new(later).subterms(terms);
        rest.retain(|&term| self.digest.numbering.get(term).is_none());
        Some(rest)
    }

    /// The digest of a query, and the numbering at the start of its proof.
    pub fn number(&self, terms: &Terms, query: &Query) -> Option<([u8; 32], Numbering)> {
        Some(self.digest.clone().finish(terms, query, &self.rest(terms, query)?))
    }

    /// The digest of a query, and its [subterms](Query::subterms).
    pub fn read(&self, terms: &Terms, query: &Query) -> Option<([u8; 32], Vec<Term>)> {
        let rest = self.rest(terms, query)?;
        Some((
            self.digest.clone().finish(terms, query, &rest).0,
            [&self.subterms[..], &rest].concat(),
        ))
    }
}
