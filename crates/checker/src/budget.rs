//! The limit on the work of one proof, with all its subproofs.
//!
//! A short record can ask for much work, and do so again and again. So work is counted on the
//! [meter](Terms::meter) of the terms, and each record earns only so much. That keeps time linear in
//! the length of the proof. The budget only ever rejects.

use syllog_logic::{Term, Terms};

use crate::Fault;

/// The work that any proof may do. It is more than one evaluation of a model takes.
const BASE: usize = 1 << 28;

/// What a record earns, and how much more for each term and argument of the query.
const PER_RECORD: usize = 1 << 14;
const PER_PART: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    /// `None` once it is spent.
    left: Option<usize>,
    per_record: usize,
}

impl Budget {
    /// For the query with these subterms.
    pub fn new(terms: &Terms, subterms: &[Term]) -> Self {
        let parts: usize = subterms.iter().map(|&term| 1 + terms.args(term).len()).sum();
        Self { left: Some(BASE), per_record: PER_RECORD + PER_PART * parts }
    }

    pub fn left(&self) -> usize {
        self.left.unwrap_or(0)
    }

    /// Adds what one record earns.
    pub fn earn(&mut self) {
        self.left = self.left.map(|left| left.saturating_add(self.per_record));
    }

    /// Pays for the work on the meter.
    pub fn pay(&mut self, terms: &Terms) -> Result<(), Fault> {
        self.left = self.left.and_then(|left| left.checked_sub(terms.meter().take()));
        self.left.map(drop).ok_or(Fault::TooSlow)
    }
}
