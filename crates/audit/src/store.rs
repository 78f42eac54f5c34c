//! Where a store keeps things, and whether an entry still holds.

use std::io;
use std::path::{Path, PathBuf};

use syllog_logic::{Query, Statement, Terms};

use crate::folder::read_file;
use crate::manifest::queries_hash;
use crate::{Claim, Entry, Manifest, Verdict, hash};

/// Why a store cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The manifest cannot be read.
    #[error("cannot read the store's manifest {0}: {1}")]
    Io(PathBuf, io::Error),
    /// This line of the manifest is wrong.
    #[error("{0}:{1}: {2}")]
    Line(PathBuf, usize, String),
}

/// Why a store does not certify a problem. It displays as the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Defect {
    /// There is no entry, or no certificate.
    #[error("{0}")]
    Missing(&'static str),
    /// The problem is not the one that was solved.
    #[error("{0}")]
    Stale(&'static str),
    /// The certificate and the manifest disagree.
    #[error("{0}")]
    Altered(&'static str),
    /// The checker rejects the certificate.
    #[error("{0}")]
    Rejected(String),
    /// A file cannot be read.
    #[error("{0}")]
    Unreadable(String),
}

impl Defect {
    /// Its kind, in one word.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Missing(_) => "missing",
            Self::Stale(_) => "stale",
            Self::Altered(_) => "altered",
            Self::Rejected(_) => "rejected",
            Self::Unreadable(_) => "unreadable",
        }
    }
}

/// The place of a store.
#[derive(Clone, Debug)]
pub struct Store(pub PathBuf);

impl Store {
    /// The place of its manifest.
    pub fn manifest_path(&self) -> PathBuf {
        self.0.join("manifest.jsonl")
    }

    /// The place of the certificate of the problem with this name.
    pub fn certificate_path(&self, problem: &str) -> PathBuf {
        self.0.join("certs").join(Path::new(&format!("{problem}.cert")))
    }

    /// Reads the manifest.
    ///
    /// # Errors
    /// If there is none, if it is damaged, or if it is of a later version.
    pub fn manifest(&self) -> Result<Manifest, StoreError> {
        let path = self.manifest_path();
        let bytes = read_file(&path).map_err(|cause| StoreError::Io(path.clone(), cause))?;
        Manifest::parse(&bytes).map_err(|(line, cause)| StoreError::Line(path, line, cause))
    }

    /// The bytes of the certificate that an entry names.
    ///
    /// # Errors
    /// If they are missing, or not those that the entry has the hash of.
    pub fn certificate(&self, entry: &Entry) -> Result<Vec<u8>, Defect> {
        let path = self.certificate_path(&entry.problem);
        match read_file(&path) {
            Ok(bytes) if Some(hash(&bytes)) == entry.certificate => Ok(bytes),
            Ok(_) => Err(Defect::Altered("the certificate is not the one in the manifest")),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
                Err(Defect::Missing("the certificate is gone"))
            }
            Err(cause) => {
                Err(Defect::Unreadable(format!("cannot read {}: {cause}", path.display())))
            }
        }
    }

    /// Confirms that the entry's verdicts are those that `replay` gives for its certificate. The
    /// hashes only tell one defect from another.
    ///
    /// # Errors
    /// The first defect.
    pub fn confirm(
        &self,
        entry: &Entry,
        statement: &Statement,
        replay: impl FnOnce(&[u8]) -> Result<Vec<Verdict>, String>,
    ) -> Result<(), Defect> {
        self.confirm_queries(entry, &statement.terms, &statement.queries, replay)
    }

    /// The same as [`confirm`](Self::confirm), for any claim.
    ///
    /// # Errors
    /// The first defect.
    pub fn confirm_claim(
        &self,
        entry: &Entry,
        claim: &Claim,
        replay: impl FnOnce(&[u8]) -> Result<Vec<Verdict>, String>,
    ) -> Result<(), Defect> {
        self.confirm_queries(entry, claim.terms, claim.queries, replay)
    }

    fn confirm_queries(
        &self,
        entry: &Entry,
        terms: &Terms,
        queries: &[Query],
        replay: impl FnOnce(&[u8]) -> Result<Vec<Verdict>, String>,
    ) -> Result<(), Defect> {
        let former = || {
            Vec::from_iter(queries.iter().map(|it| it.as_former().unwrap_or_else(|| it.clone())))
        };
        let is_for = |queries: &[Query]| entry.statement == Some(queries_hash(terms, queries));
        if !is_for(queries) && !is_for(&former()) {
            return Err(Defect::Stale("the problem has changed since it was solved"));
        }
        if replay(&self.certificate(entry)?).map_err(Defect::Rejected)? != entry.verdicts {
            return Err(Defect::Altered("the manifest's verdicts are not the certificate's"));
        }
        Ok(())
    }
}
