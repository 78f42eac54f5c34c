//! Replays the proof of one query, record by record.

use std::borrow::Borrow;
use std::iter::Peekable;

use syllog_cert::{FormatError, Listing, Opening, Record, digest, digest_and_number};
use syllog_logic::{Model, Query, Term, Terms};

use crate::budget::Budget;
use crate::decode::{lookup, lookup_all, number_term};
use crate::error::{Fault, Rejection};
use crate::former::Carrier;
use crate::model::Candidate;
use crate::tableau::Tableau;
use crate::trace::{Answer, Answers, Trace};

/// The terms, arguments, literals and words of sets that any proof may add to its query's.
pub(crate) const ROOM: usize = 1 << 25;

/// How many more each record earns. A short record can repeat a large instance, and this keeps
/// memory linear in the length of the proof.
const ROOM_PER_RECORD: usize = 256;

pub(crate) const ANY_LISTING: &[Listing] = &[Listing::Forms, Listing::Ground, Listing::Model];

/// What a proof has shown of its query.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// This model satisfies the query.
    Sat(Model),
    /// No model satisfies the assertions at these places, which are ascending.
    Unsat(Vec<usize>),
    /// Nothing.
    Unknown,
    /// The query has these answers.
    Answers(Answers),
}

/// Replays the proof of one query, and takes no record past its end.
///
/// # Errors
/// If the proof is for another query, has a record that does not hold, or ends without a verdict.
pub fn check_proof(
    terms: &Terms,
    query: &Query,
    records: impl IntoIterator<Item = Result<impl Borrow<Record>, FormatError>>,
) -> Result<Verdict, Rejection> {
    check_one(terms, query, records, ANY_LISTING, &mut |_| {})
}

/// The same as [`check_proof`], and sooner where the query begins with the opening's assertions.
///
/// # Errors
/// As for [`check_proof`]. It takes no proof for the [former](Query::former) assertions.
pub fn check_proof_after(
    opening: &Opening,
    terms: &Terms,
    query: &Query,
    records: impl IntoIterator<Item = Result<impl Borrow<Record>, FormatError>>,
) -> Result<Verdict, Rejection> {
    check_own(Some(opening), terms, query, records.into_iter().peekable(), ANY_LISTING, &mut |_| {})
}

pub(crate) fn check_one(
    terms: &Terms,
    query: &Query,
    records: impl IntoIterator<Item = Result<impl Borrow<Record>, FormatError>>,
    listings: &[Listing],
    on_answer: &mut dyn FnMut(&Answer),
) -> Result<Verdict, Rejection> {
    let mut records = records.into_iter().peekable();
    let mut opens = |former: &Query| matches!(records.peek(), Some(Ok(first)) if *first.borrow() == Record::Query(digest(terms, former)));
    let former =
        query.as_former().filter(|it| query.first_ill_formed(terms).is_none() && opens(it));
    let Some(former) = former else {
        return check_own(None, terms, query, records, listings, on_answer);
    };
    let mut carrier = Carrier::new(query, &former);
    let on_answer = &mut |answer: &Answer| {
        carrier.see(answer);
        on_answer(answer)
    };
    let verdict = check_own(None, terms, &former, records, listings, on_answer)?;
    carrier.carry(terms, verdict).map_err(|fault| reject(0, fault))
}

fn check_own(
    opening: Option<&Opening>,
    terms: &Terms,
    query: &Query,
    mut records: Peekable<impl Iterator<Item = Result<impl Borrow<Record>, FormatError>>>,
    listings: &[Listing],
    on_answer: &mut dyn FnMut(&Answer),
) -> Result<Verdict, Rejection> {
    let subterms = open(opening, terms, query, &mut records)?;
    let Some(Ok(Record::Trace(listing))) =
        records.peek().map(|record| record.as_ref().map(|record| record.borrow().clone()))
    else {
        let mut budget = Budget::new(terms, &subterms);
        return replay(terms, query, subterms, &mut records, &mut budget);
    };
    if !listings.contains(&listing) {
        return Err(reject(1, Fault::Unasked(listing)));
    }
    let (mut trace, mut place) = (Trace::new(terms, query, listing), 1);
    records.next();
    loop {
        place += 1;
        let record = records.next().ok_or(reject(place, Fault::Unfinished))??;
        match trace.apply(record.borrow(), &mut records, on_answer) {
            Ok(Some(verdict)) => return Ok(verdict),
            Ok(None) => {}
            Err(Rejection::Proof { fault, .. }) => return Err(reject(place, fault)),
            Err(other) => return Err(other),
        }
    }
}

pub(crate) fn reject(record: usize, fault: Fault) -> Rejection {
    Rejection::Proof { query: 0, record, fault }
}

/// Confirms that the query is well formed and that the proof opens with its digest. Gives its subterms.
pub(crate) fn open(
    opening: Option<&Opening>,
    terms: &Terms,
    query: &Query,
    records: &mut impl Iterator<Item = Result<impl Borrow<Record>, FormatError>>,
) -> Result<Vec<Term>, Rejection> {
    if let Some(place) = query.first_ill_formed(terms) {
        return Err(reject(0, Fault::IllFormedAssertion(place)));
    }
    let (digest, subterms) = opening.and_then(|it| it.read(terms, query)).unwrap_or_else(|| {
        let subterms = query.subterms(terms);
        (digest_and_number(terms, query, &subterms).0, subterms)
    });
    let first = records.next().ok_or(reject(0, Fault::Unfinished))??;
    if *first.borrow() == Record::Query(digest) {
        Ok(subterms)
    } else {
        Err(reject(0, Fault::WrongQuery))
    }
}

/// Replays the rest of a proof that is no rewrite trace, for the query with these subterms.
pub(crate) fn replay(
    terms: &Terms,
    query: &Query,
    subterms: Vec<Term>,
    records: &mut impl Iterator<Item = Result<impl Borrow<Record>, FormatError>>,
    budget: &mut Budget,
) -> Result<Verdict, Rejection> {
    let mut replay = Replay {
        query,
        terms: terms.clone(),
        budget,
        numbered: subterms,
        tableau: Tableau::default(),
        assumed: Vec::new(),
        candidate: Candidate::default(),
        set_words: 0,
        denied: None,
    };
    let mut place = 1;
    for record in records {
        replay.budget.earn();
        let outcome = replay.apply(record?.borrow());
        let outcome = replay.budget.pay(&replay.terms).and(outcome);
        if let Some(verdict) = outcome.map_err(|fault| reject(place, fault))? {
            return Ok(verdict);
        }
        let used = replay.terms.footprint() + replay.tableau.footprint() + replay.set_words;
        if used - terms.footprint() > ROOM_PER_RECORD.saturating_mul(place).saturating_add(ROOM) {
            return Err(reject(place, Fault::TooLarge));
        }
        place += 1;
    }
    Err(reject(place, Fault::Unfinished))
}

struct Replay<'a> {
    query: &'a Query,
    terms: Terms,
    budget: &'a mut Budget,
    /// The terms by their numbers in the proof.
    numbered: Vec<Term>,
    tableau: Tableau,
    /// The places of the assertions that the proof assumed.
    assumed: Vec<usize>,
    candidate: Candidate,
    /// How many words describe the sets among the candidate's values.
    set_words: usize,
    /// The assertion that was denied last. Once there is one, the model is fixed, the tableau is
    /// about that assertion alone, and the query cannot be refuted.
    denied: Option<usize>,
}

impl Replay<'_> {
    fn apply(&mut self, record: &Record) -> Result<Option<Verdict>, Fault> {
        match (record, self.denied) {
            (Record::Term(head, args), _) => {
                number_term(&mut self.terms, &mut self.numbered, head, args)?
            }
            (Record::Rule(rule, args), _) => {
                let args = lookup_all(&self.numbered, "term", args)?;
                // A rule may read the arguments of each of its terms.
                self.terms
                    .meter()
                    .add(args.iter().map(|&arg| self.terms.args(arg).len() / 4).sum());
                self.budget.pay(&self.terms)?;
                self.tableau.rule(&mut self.terms, *rule, &args)?;
            }
            (Record::Lemma { literals, hints }, _) => {
                let literal = |&n: &u32| Ok((lookup(&self.numbered, "term", n / 2)?, n % 2 == 0));
                let clause = literals.iter().map(literal).collect::<Result<Vec<_>, Fault>>()?;
                self.terms.meter().scan(self.tableau.length_of(hints));
                self.budget.pay(&self.terms)?;
                self.tableau.lemma(&self.terms, &clause, hints)?;
            }
            (&Record::Assume(place), None) => {
                let assertion = lookup(&self.query.assertions, "assertion", place)?;
                self.tableau.assume(&self.terms, assertion, true)?;
                self.assumed.push(place as usize);
            }
            (&Record::Unsat(step), None) => {
                self.tableau.contradiction(step)?;
                self.assumed.sort_unstable();
                self.assumed.dedup();
                return Ok(Some(Verdict::Unsat(std::mem::take(&mut self.assumed))));
            }
            (Record::Interpret { term, table, otherwise }, None) => {
                let head = self.terms.op(lookup(&self.numbered, "term", *term)?);
                self.candidate.draft.interpret(&self.terms, head, table, *otherwise)?;
            }
            (&Record::Deny(place), _) => {
                let assertion = lookup(&self.query.assertions, "assertion", place)?;
                let closed = self.candidate.substitute(&mut self.terms, assertion)?;
                self.numbered.push(closed);
                self.denied = Some(place as usize);
                self.tableau.clear();
                self.tableau.assume(&self.terms, closed, false)?;
            }
            (&Record::Confirm(step), Some(place)) => {
                self.tableau.contradiction(step)?;
                self.candidate.confirm(place);
            }
            (Record::Sat, _) => {
                let model = std::mem::take(&mut self.candidate).verify(&self.terms, self.query)?;
                return Ok(Some(Verdict::Sat(model)));
            }
            (Record::Unknown, _) => return Ok(Some(Verdict::Unknown)),
            (value, None) => {
                let value = self.candidate.draft.value(&self.terms, value)?;
                self.set_words += self.candidate.draft.model.values.members(value).footprint();
            }
            (_, Some(_)) => return Err(Fault::OutOfPlace),
        }
        Ok(None)
    }
}
