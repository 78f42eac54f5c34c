//! A certificate that the checker has replayed. There is no other way to make one, so what is
//! explained or exported holds.

use std::io::Read;

use syllog_audit::Subject;
use syllog_cert::{Reader, Record};
use syllog_check::{Rejection, Verdict, check_as_asked};
use syllog_syntax::setlog::read_machine;
use syllog_syntax::{Diagnostic, Language, Source};

/// Why a certificate is not confirmed.
#[derive(Debug, thiserror::Error)]
pub enum Unconfirmed {
    /// The problem cannot be read.
    #[error(transparent)]
    Problem(#[from] Diagnostic),
    /// The checker rejects the certificate.
    #[error(transparent)]
    Rejected(#[from] Rejection),
}

/// The checker knows a record that this crate does not.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the certificate holds, but has a record that cannot be shown, which is a bug in Syllog")]
pub struct Unsupported;

/// What a verdict means to whoever asked. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    /// The query has its answer.
    Answered,
    /// Nothing is claimed.
    Open,
    /// A conjecture or an obligation fails.
    Refuted,
}

/// A problem, and a whole certificate that holds for it.
#[derive(Debug)]
pub struct Confirmed {
    pub(crate) source: Source,
    pub(crate) language: Language,
    pub(crate) subject: Subject,
    pub(crate) records: Vec<Record>,
    pub(crate) verdicts: Vec<Verdict>,
}

impl Confirmed {
    /// Reads the problem and replays the certificate, as `syllog-check` does. With `bare`, a goal may
    /// lack its `?-`.
    ///
    /// # Errors
    /// If either fails.
    pub fn new(
        source: &Source,
        language: Language,
        bare: bool,
        certificate: impl Read,
    ) -> Result<Self, Unconfirmed> {
        let records = Reader::new(certificate).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let records = records.map_err(Rejection::from)?;
        let mut subject = Subject::of(source, language, bare, &records)?;
        let replay = |subject: &Subject| {
            let (claim, replayed) = (subject.claim(language), records.iter().cloned().map(Ok));
            check_as_asked(claim.terms, claim.queries, replayed, claim.listings(), &mut |_, _| {})
        };
        let mut verdicts = replay(&subject)?;
        if subject.follow(&records) {
            verdicts = replay(&subject)?;
        }
        // Only now, so that no verdict rests on the advice.
        if let Subject::Obligation(machine, _) = &mut subject {
            *machine = read_machine(source)?;
        }
        Ok(Self { source: source.clone(), language, subject, records, verdicts })
    }

    /// A line for each other thing that the problem asks, which the certificate says nothing of.
    pub fn unchecked(&self) -> String {
        self.subject.unchecked(&self.source)
    }

    /// The standing of the whole.
    pub fn standing(&self) -> Standing {
        let each = (0..self.verdicts.len()).map(|query| self.standing_of(query));
        each.max().unwrap_or(Standing::Open)
    }

    pub(crate) fn standing_of(&self, query: usize) -> Standing {
        let has_solution = match (&self.verdicts[query], &self.subject) {
            (Verdict::Answers(list), _) if list.count > 0 || list.is_complete => list.count > 0,
            (_, Subject::StableModels(_)) => return Standing::Open,
            (Verdict::Sat(_), _) => true,
            (Verdict::Unsat(_), _) => false,
            _ => return Standing::Open,
        };
        let fails = match &self.subject {
            Subject::Queries(problem) => problem.questions[query].conjecture && has_solution,
            Subject::Obligation(machine, place) => {
                machine.obligations[*place].must_hold[query] != has_solution
            }
            Subject::StableModels(_) => false,
        };
        if fails { Standing::Refuted } else { Standing::Answered }
    }

    /// The verdict on a query, in the words of `syllog-check`.
    pub(crate) fn claim(&self, query: usize) -> String {
        match (&self.verdicts[query], &self.subject) {
            _ if self.standing_of(query) == Standing::Open => "unknown".into(),
            (Verdict::Answers(list), Subject::StableModels(_)) => list.describe("stable model"),
            (Verdict::Answers(list), _) => list.to_string(),
            (Verdict::Sat(_), _) => "sat".into(),
            _ => "unsat".into(),
        }
    }
}
