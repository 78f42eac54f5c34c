//! The manifest of a store: a header, and a line of JSON for each problem.
//!
//! A writer appends, so of two lines for one problem the later counts, and a last line without its
//! line feed is a write that was cut off. Later releases must go on reading all of this.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};
use syllog_logic::{Query, Statement, Terms};
use syllog_syntax::Problem;
use syllog_syntax::print::visible;

/// The first line of the manifests that this release writes.
pub const HEADER: &str = "{\"format\":\"syllog-store\",\"version\":1}\n";

/// The BLAKE3 hash of some bytes, as `b3sum` prints it.
pub fn hash(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_string()
}

/// The [`hash`] of the digests of the queries, in order. It covers no layout and no comment.
pub fn statement_hash(Statement { terms, queries }: &Statement) -> String {
    queries_hash(terms, queries)
}

pub(crate) fn queries_hash(terms: &Terms, queries: &[Query]) -> String {
    hash(&queries.iter().flat_map(|query| syllog_cert::digest(terms, query)).collect::<Vec<_>>())
}

/// What a certificate shows of one query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It has a model.
    Sat,
    /// It has none.
    Unsat,
    /// Nothing.
    Unknown,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Unknown => "unknown",
        })
    }
}

/// A line about one problem, as in `a.smt2: unknown (sat unknown): the time limit was reached`.
pub fn describe(problem: &str, result: &str, verdicts: &[Verdict], detail: Option<&str>) -> String {
    let mut line = format!("{problem}: {result}");
    if verdicts.iter().any(|&verdict| verdict != Verdict::Unknown) {
        let words: Vec<_> = verdicts.iter().map(Verdict::to_string).collect();
        line += &format!(" ({})", words.join(" "));
    }
    visible(&detail.map_or(line.clone(), |detail| format!("{line}: {detail}")))
}

/// What the solver was given for a problem.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Effort {
    /// The release of the solver.
    pub solver: String,
    /// The time for each query, if it was limited.
    pub milliseconds: Option<u64>,
    /// The memory, if it was limited.
    pub bytes: Option<u64>,
}

impl Effort {
    /// Whether an attempt with this effort makes one with the other pointless.
    pub fn covers(&self, other: &Self) -> bool {
        let limit = |limit: Option<u64>| limit.unwrap_or(u64::MAX);
        self.solver == other.solver
            && limit(self.milliseconds) >= limit(other.milliseconds)
            && limit(self.bytes) >= limit(other.bytes)
    }
}

/// What a manifest says of one problem. An auditor takes none of it on trust.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    /// Its name, as [`Claim::entry_name`](crate::Claim::entry_name) gives it.
    pub problem: String,
    /// One for each query; none if there is no certificate.
    pub verdicts: Vec<Verdict>,
    /// The [`hash`] of the problem's file.
    pub file: String,
    /// The [`statement_hash`]. Absent, with the certificate, if a limit stopped the reading.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub statement: Option<String>,
    /// The [`hash`] of the certificate's file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    /// Why the first query that is unknown is so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The effort that left it unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tried: Option<Effort>,
}

impl Entry {
    /// How many queries have an answer.
    pub fn answered(&self) -> usize {
        self.verdicts.iter().filter(|&&verdict| verdict != Verdict::Unknown).count()
    }

    /// Whether every query has an answer.
    pub fn is_decided(&self) -> bool {
        !self.verdicts.is_empty() && self.answered() == self.verdicts.len()
    }

    /// Whether it gives a conjecture of its problem a counterexample.
    pub fn refutes(&self, problem: &Problem) -> bool {
        let mut answers = problem.questions.iter().zip(&self.verdicts);
        answers.any(|(question, &verdict)| question.conjecture && verdict == Verdict::Sat)
    }

    /// Its line in a manifest, with the line feed.
    pub fn line(&self) -> String {
        serde_json::to_string(self).expect("an entry holds only text and numbers") + "\n"
    }

    fn parse(line: &[u8]) -> Result<Self, String> {
        let entry: Self = serde_json::from_slice(line)
            .map_err(|fault| fault.to_string().replace(" at line 1 column ", " at column "))?;
        let stays_inside = |part: &str| {
            let mut components = Path::new(part).components();
            matches!((components.next(), components.next()), (Some(Component::Normal(_)), None))
        };
        if !entry.problem.split('/').all(stays_inside) {
            return Err(format!("{:?} is no name below a folder", entry.problem));
        }
        let is_certified = entry.certificate.is_some();
        if entry.statement.is_some() != is_certified || entry.verdicts.is_empty() == is_certified {
            return Err("verdicts, statement and certificate go together".into());
        }
        Ok(entry)
    }
}

/// The entries of a store, by the names of their problems.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Manifest(pub BTreeMap<String, Entry>);

impl Manifest {
    /// The entries, by the problems that they [belong to](crate::owner).
    pub fn by_owner(self) -> BTreeMap<String, Self> {
        let mut owners = BTreeMap::<String, Self>::new();
        for (name, entry) in self.0 {
            owners.entry(crate::owner(&name).into()).or_default().0.insert(name, entry);
        }
        owners
    }

    /// The error is the number of a line, from 1, and what is wrong with it.
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, (usize, String)> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u64,
        }
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let mut lines = lines.filter_map(|line| line.strip_suffix(b"\n")).zip(1..);
        let header = lines.next().and_then(|(line, _)| serde_json::from_slice::<Header>(line).ok());
        match header.filter(|header| header.format == "syllog-store").map(|header| header.version) {
            Some(1) => {}
            Some(other) => {
                let cause =
                    format!("the store has version {other}, and this release reads version 1");
                return Err((1, cause));
            }
            None => return Err((1, "this is not the header of a Syllog store".into())),
        }
        let mut manifest = Self::default();
        for (line, number) in lines {
            let damaged = |cause| (number, format!("{cause}; delete the line and solve again"));
            let entry = Entry::parse(line).map_err(damaged)?;
            manifest.0.insert(entry.problem.clone(), entry);
        }
        Ok(manifest)
    }
}

impl fmt::Display for Manifest {
    /// The whole file, with one line for each problem, in order.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(HEADER)?;
        self.0.values().try_for_each(|entry| f.write_str(&entry.line()))
    }
}
