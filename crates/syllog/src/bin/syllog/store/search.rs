//! The search for the certificate of one claim, and the entry that it ends in.

use syllog::{Answer, Certificate, Error, Listed, Reason, Solution};
use syllog_audit::{Claim, Entry, Kind, Store, Verdict, hash};
use syllog_cert::Reader;
use syllog_check::trace::Answers;
use syllog_check::{Rejection, check_as_asked};

use super::task::{Part, Reply, Step};
use crate::list::shortfall;

pub struct Search {
    pub claim: Claim<'static>,
    /// With its name, its file, its statement and the effort.
    pub entry: Entry,
    /// The store's entry, if it holds but leaves something unknown.
    pub held: Option<Entry>,
    /// For the first queries.
    pub solutions: Vec<Solution>,
    /// The stable models, once their list has ended, and its certificate.
    pub list: Option<(Listed, Vec<u8>)>,
}

/// Whether the store's certificate for an entry proves the entry's verdicts on this claim.
pub fn holds(store: &Store, entry: &Entry, claim: &Claim) -> bool {
    let name = |verdict| match (verdict, claim.kind) {
        (syllog::Verdict::Answers(list), Kind::StableModels(_)) => of_models(list),
        (_, Kind::StableModels(_)) => Verdict::Unknown,
        (syllog::Verdict::Sat(_), _) => Verdict::Sat,
        (syllog::Verdict::Unsat(_), _) => Verdict::Unsat,
        _ => Verdict::Unknown,
    };
    let replay = |bytes: &[u8]| {
        let verdicts = Reader::new(bytes).map_err(Rejection::from).and_then(|records| {
            check_as_asked(claim.terms, claim.queries, records, claim.listings(), &mut |_, _| {})
        });
        Ok(verdicts.map_err(|why| why.to_string())?.into_iter().map(name).collect())
    };
    store.confirm_claim(entry, claim, replay).is_ok()
}

fn of_models(list: Answers) -> Verdict {
    match (list.is_complete, list.count) {
        (false, _) => Verdict::Unknown,
        (true, 0) => Verdict::Unsat,
        (true, _) => Verdict::Sat,
    }
}

/// The step with this reply for a claim.
pub fn step(claim: &Claim, reply: Reply) -> Step {
    let part = match claim.kind {
        Kind::Queries(..) => None,
        Kind::Obligation(obligation) => Some((Part::Obligations, obligation.name.clone())),
        Kind::StableModels(_) => Some((Part::Models, "stable-models".into())),
    };
    Step { part, ..reply.into() }
}

/// The step for an entry that belongs in the store.
pub fn done(claim: &Claim, entry: Entry, is_kept: bool) -> Step {
    let is_refuted = claim.is_refuted_by(&entry.verdicts);
    step(claim, Reply::Done { entry: entry.into(), is_kept, is_refuted })
}

impl Search {
    /// Whatever is not done is unknown for this reason.
    pub fn conclude(mut self, reason: &Reason) -> Step {
        let mut certificate = match self.certificate(reason) {
            Ok(certificate) => certificate,
            Err(error) => return step(&self.claim, Reply::Unsettled(error.to_string())),
        };
        let Self { claim, mut entry, held, .. } = self;
        entry.certificate = Some(hash(&certificate));
        // A new attempt may have more of one limit and less of the other.
        if let Some(held) = held.filter(|held| held.answered() > entry.answered()) {
            (entry, certificate) = (Entry { tried: entry.tried, ..held }, Vec::new());
        }
        entry.tried.take_if(|_| entry.reason.is_none());
        Step { length: certificate.len(), certificate, ..done(&claim, entry, false) }
    }

    /// Gives the entry its verdicts.
    fn certificate(&mut self, reason: &Reason) -> Result<Vec<u8>, Error> {
        let Self { claim, entry, solutions, list, .. } = self;
        if let Some((listed, certificate)) = list.take() {
            (entry.verdicts, entry.reason) = (vec![of_models(listed.answers)], shortfall(&listed));
            return Ok(certificate);
        }
        let rest = claim.queries.iter().skip(solutions.len());
        solutions.extend(rest.map(|query| Solution::unknown(claim.terms, query, reason.clone())));
        for solution in &*solutions {
            entry.verdicts.push(match &solution.answer {
                Answer::Sat(_) => Verdict::Sat,
                Answer::Unsat(_) => Verdict::Unsat,
                answer => {
                    if let Answer::Unknown(reason) = answer {
                        entry.reason.get_or_insert_with(|| reason.to_string());
                    }
                    Verdict::Unknown
                }
            });
        }
        Certificate::of(&*solutions)
    }
}
