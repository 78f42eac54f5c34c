//! Turns solutions into the bytes of a certificate, and checks such bytes.

use std::io::Read;

use syllog_cert::{Record, Writer};
use syllog_check::Verdict;
use syllog_logic::Statement;

use crate::{Error, Solution, with_deep_stack};

/// A certificate in the making. It needs a solution for each query of the problem, in order.
#[derive(Debug)]
pub struct Certificate(Writer<Vec<u8>>);

impl Default for Certificate {
    fn default() -> Self {
        Self(Writer::new(Vec::new()).expect("writing a header to memory does not fail"))
    }
}

impl Certificate {
    /// The bytes of the certificate for these solutions. They are the same on every run.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    pub fn of<'a>(solutions: impl IntoIterator<Item = &'a Solution>) -> Result<Vec<u8>, Error> {
        let mut certificate = Self::default();
        solutions.into_iter().try_for_each(|solution| certificate.add(solution))?;
        certificate.finish()
    }

    /// Adds the proof for the next query.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    pub fn add(&mut self, solution: &Solution) -> Result<(), Error> {
        solution.proof.iter().try_for_each(|record| self.write(record))
    }

    pub(crate) fn write(&mut self, record: &Record) -> Result<(), Error> {
        self.0.write(record).map_err(Error::TooLarge)
    }

    /// Seals the certificate and gives its bytes.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    pub fn finish(self) -> Result<Vec<u8>, Error> {
        self.0.finish().map_err(Error::TooLarge)
    }
}

/// Replays a certificate without the solver, and gives a verdict for each query.
///
/// ```
/// let rejected = syllog::check(&syllog::Statement::default(), &b"unsat"[..]).unwrap_err();
/// assert!(rejected.to_string().ends_with("it is not a Syllog certificate"));
/// ```
///
/// # Errors
/// [`Error::Rejected`] unless the whole certificate holds, and [`Error::Thread`].
pub fn check(statement: &Statement, certificate: impl Read + Send) -> Result<Vec<Verdict>, Error> {
    with_deep_stack(|| syllog_check::check(statement, certificate))?.map_err(Error::Rejected)
}
