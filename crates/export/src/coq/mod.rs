//! A certificate as a Coq proof. `docs/coq.md` is the manual, and `coq/` has the library.
//!
//! The file states each query and what is claimed of it, for people to read. The proof is the
//! certificate in another encoding, which the library's verified checker replays. A mistake here
//! can make Coq refuse the file or show another statement, but cannot make it prove a false one.

mod advice;
mod file;
mod model;
mod names;
mod proof;
mod reading;
mod statement;
mod trace;
mod words;

use std::collections::HashSet;

pub use reading::Reading;
use syllog_cert::{Record, Rewrite, Rule};
use syllog_check::{Fault, Rejection};
use syllog_logic::Query;

/// How many tableau rules the Coq library proves, from code 0 on.
pub const RULES: usize = 88;

/// How many rewrite rules it proves, from code 0 on.
pub const REWRITES: usize = 25;

/// Why a certificate has no Coq form.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The records are no proof at all, so they have no translation.
    #[error("the certificate is rejected: {0}")]
    Malformed(#[from] Fault),
    /// The trace does not hold, or the proofs are not one for each query.
    #[error("the certificate is rejected: {0}")]
    Rejected(#[from] Rejection),
    /// The Coq library lacks this tableau rule.
    #[error("the Coq library does not have the rule {0}")]
    Rule(Rule),
    /// The Coq library lacks this rewrite rule.
    #[error("the Coq library does not have the rewrite rule {0}")]
    Rewrite(Rewrite),
    /// The Coq checker takes terms as trees, and this one would be too large.
    #[error("a term has more than {MAX_TREE} parts once its shared parts are written out")]
    LargeTerm,
    /// The Coq checker lists the members of every set.
    #[error("a set of the model has more than {MAX_MEMBERS} members")]
    LargeSet,
    /// [`words`] was asked for something else than one refutation.
    #[error("only the refutation of a single query has a form as bare words")]
    NoRefutation,
}

const MAX_TREE: u64 = 1 << 22;
const MAX_MEMBERS: u32 = 20_000;

/// A Coq file in the making. It has a module for each query.
#[derive(Debug)]
pub struct File {
    text: String,
    titles: HashSet<String>,
    unknown: usize,
}

impl Default for File {
    fn default() -> Self {
        Self { text: file::PREAMBLE.into(), titles: HashSet::new(), unknown: 0 }
    }
}

impl File {
    /// Adds the queries of a reading, with the records of their certificate.
    ///
    /// It does not check the proofs: where they are wrong, Coq refuses the file. Call it inside
    /// [`syllog_logic::with_deep_stack`] for input that you do not control.
    ///
    /// # Errors
    /// See [`Error`].
    pub fn add(&mut self, reading: &Reading, records: &[Record]) -> Result<(), Error> {
        let mut records = records.iter();
        for (place, query) in reading.queries.iter().enumerate() {
            let mut title =
                file::title(reading.obligation.as_deref(), place, reading.queries.len());
            // Long names of obligations may be cut down to the same letters.
            while !self.titles.insert(title.clone()) {
                title.push('\'');
            }
            match file::module(&title, &reading.terms, query, &mut records)? {
                Some(module) => self.text += &module,
                None => {
                    self.text += &format!("\n(* {title}: the certificate claims nothing. *)\n");
                    self.unknown += 1;
                }
            }
        }
        records.next().map_or(Ok(()), |_| Err(Rejection::ExtraRecords.into()))
    }

    /// The text of the file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// For how many queries the certificates claim nothing.
    pub fn unknown(&self) -> usize {
        self.unknown
    }
}

/// The words of a refutation with no statement, one a line, as the tactic `syllog` reads them. A
/// symbol that is called `v7` has the number 7.
///
/// # Errors
/// See [`Error`].
pub fn words(reading: &Reading, records: &[Record]) -> Result<String, Error> {
    let ([query], [Record::Query(_), records @ ..]): (&[Query], _) = (&reading.queries, records)
    else {
        return Err(Error::NoRefutation);
    };
    let names = names::Names::as_numbered(&reading.terms, query);
    let mut tables = words::Tables::new(&names);
    let subject = proof::Subject::whole(&reading.terms, query);
    match proof::translate(subject, &mut tables, &mut records.iter())? {
        proof::Evidence::Refutation(proof) => {
            Ok(tables.pack(&proof).iter().map(|word| format!("{word:#x}\n")).collect())
        }
        _ => Err(Error::NoRefutation),
    }
}
