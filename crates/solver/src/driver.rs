//! Runs the searches for one query in turns, and writes the proof of whichever ends first.
//!
//! Where witnesses can beget witnesses, the search for a refutation may never saturate a branch. So
//! it takes turns with searches for a model whose witnesses are among one, two, three … values.
//! A hard query about sets is searched in two styles at once, on two threads.
//! Turns are counted in work, not in time, so the outcome is the same on every run.

use std::panic::resume_unwind;

use syllog_cert::{Numbering, Record, digest_and_number};
use syllog_logic::{EvalError, Evaluator, Model, Query, Term, Terms, with_deep_stack};

use crate::core::Core;
use crate::features::Features;
use crate::limits::Effort;
use crate::proof::{Proof, Step};
use crate::sat::Style;
use crate::search::{Outcome, Solver};
use crate::theories::{self, ENDLESS};
use crate::{Limits, Unknown, model};

const FIRST_TURN: u64 = 4000;

/// After this much work, a query about sets that is not too large gets a search in the other style too.
const RIVAL_AFTER: u64 = 600_000;
const RIVAL_MAX_TERMS: usize = 200_000;
const RIVAL_TURN: u64 = 100_000;

/// Local search does not look at the limits, so its turns stay short.
const MAX_CROWD_TURN: u64 = 30_000;

/// The most values that the witnesses of a small model are given.
const MAX_SMALL_MODEL: usize = 8;

pub struct Refutation {
    terms: Terms,
    atoms: Vec<Term>,
    proof: Proof,
    last: Step,
}

pub enum Decision {
    Sat(Model),
    Unsat(Box<Refutation>),
}

fn decision(Solver { core, .. }: Solver, outcome: Outcome) -> Decision {
    match outcome {
        Outcome::Sat(found) => Decision::Sat(model::shrink(&core, found)),
        Outcome::Unsat(last) => {
            let Core { terms, atoms, proof, .. } = core;
            Decision::Unsat(Box::new(Refutation {
                terms,
                atoms: atoms.into_formulas(),
                proof,
                last,
            }))
        }
    }
}

fn find_model(
    terms: Terms,
    query: &Query,
    limits: &Limits,
    effort: Effort,
) -> Result<Option<Model>, Unknown> {
    Ok(if let Decision::Sat(model) = decide(terms, query, limits, effort)? {
        Some(model)
    } else {
        None
    })
}

pub fn decide(
    terms: Terms,
    query: &Query,
    limits: &Limits,
    effort: Effort,
) -> Result<Decision, Unknown> {
    let subterms = query.subterms(&terms);
    search(terms, query, &subterms, limits, effort)
}

fn search(
    terms: Terms,
    query: &Query,
    subterms: &[Term],
    limits: &Limits,
    effort: Effort,
) -> Result<Decision, Unknown> {
    if let Some(found) = model::determined(&terms, query, subterms) {
        return Ok(Decision::Sat(found));
    }
    let features = Features::of(&terms, subterms);
    let style = if features.is_about_sets() { Style::Tableau } else { Style::Activity };
    let start = |terms, style, size| {
        let mut core = Core::new(terms, query, subterms, limits, style);
        let theories = theories::needed(&mut core, find_model, effort, size);
        Solver::new(core, theories)
    };
    let spare = features.has_binders.then(|| terms.clone());
    let (mut prover, mut finder, mut size) = (start(terms, style, None), None, 0);
    let (mut turn, mut given_up, mut crowd) = (FIRST_TURN, None, None);
    loop {
        match if given_up.is_none() { prover.run(turn) } else { Ok(None) } {
            Ok(Some(outcome)) => return Ok(decision(prover, outcome)),
            Ok(None) => {}
            Err(reason @ Unknown::Undecided(_)) => given_up = Some(reason),
            Err(reason) => return Err(reason),
        }
        let terms = &prover.core.terms;
        if features.counts
            && let Some(crowd) = crowd.get_or_insert_with(|| model::Crowd::new(terms, query))
            && let Some(found) = crowd.run(terms, query, (turn / 4).min(MAX_CROWD_TURN))
        {
            return Ok(Decision::Sat(found));
        }
        let is_growing = prover.core.witnesses.admitted > 0;
        let mut left = turn / 2;
        while let Some(terms) =
            spare.as_ref().filter(|_| is_growing && left > 0 && size <= MAX_SMALL_MODEL)
        {
            let mut solver = finder.take().unwrap_or_else(|| {
                size += 1;
                start(terms.clone(), style, Some(size))
            });
            let (before, outcome) = (solver.core.work, solver.run(left));
            left = left.saturating_sub(solver.core.work - before);
            match outcome {
                Ok(Some(found @ Outcome::Sat(_))) => return Ok(decision(solver, found)),
                Ok(None) => finder = Some(solver),
                Ok(Some(Outcome::Unsat(_))) | Err(Unknown::Undecided(_)) => {}
                Err(reason) => return Err(reason),
            }
        }
        let is_spent = is_growing && turn > effort.work;
        if limits.work.is_some_and(|most| prover.core.work.max(turn) > most) {
            return Err(Unknown::Undecided("the limit on work was reached"));
        }
        if is_spent || given_up.is_some() && (!is_growing || size > MAX_SMALL_MODEL) {
            return Err(given_up.unwrap_or(ENDLESS));
        }
        if style == Style::Tableau
            && limits.work.is_none()
            && prover.core.work > RIVAL_AFTER
            && prover.core.terms.count() < RIVAL_MAX_TERMS
        {
            let rival = start(prover.core.terms.clone(), Style::Activity, None);
            return race(prover, rival);
        }
        turn += turn / 2;
    }
}

/// Runs two searches side by side. If both end in the same turn, the first counts.
fn race<'a>(mut first: Solver<'a>, mut second: Solver<'a>) -> Result<Decision, Unknown> {
    loop {
        let (own, other) = std::thread::scope(|scope| {
            let rival = std::thread::Builder::new()
                .spawn_scoped(scope, || with_deep_stack(|| second.run(RIVAL_TURN)));
            (
                first.run(RIVAL_TURN),
                rival.map(|rival| rival.join().unwrap_or_else(|cause| resume_unwind(cause))),
            )
        });
        // Without a thread it takes its turn afterwards, and the outcome is the same.
        let other = other.and_then(|started| started).unwrap_or_else(|_| second.run(RIVAL_TURN));
        match (own?, other?) {
            (Some(outcome), _) => return Ok(decision(first, outcome)),
            (_, Some(outcome)) => return Ok(decision(second, outcome)),
            _ => {}
        }
    }
}

/// Decides a query, and gives its proof.
pub fn prove(terms: &Terms, query: &Query, limits: &Limits) -> Result<Vec<Record>, Unknown> {
    let subterms = query.subterms(terms);
    let (digest, mut numbering) = digest_and_number(terms, query, &subterms);
    let mut proof = vec![Record::Query(digest)];
    let records = &mut proof;
    match search(terms.clone(), query, &subterms, limits, Effort::FULL)? {
        Decision::Unsat(refutation) => {
            let last = refutation.write(&mut numbering, false, records);
            records.push(Record::Unsat(last));
        }
        Decision::Sat(found) => {
            let found = model::write(terms, &subterms, &found, &numbering, records);
            let features = Features::of(terms, &subterms);
            if features.has_binders || features.computes {
                confirm(terms, query, limits, found, numbering, records)?;
            }
            records.push(Record::Sat);
        }
    }
    Ok(proof)
}

/// Evaluates a model, and refutes the denial of each assertion that evaluation cannot settle.
fn confirm(
    terms: &Terms,
    query: &Query,
    limits: &Limits,
    mut found: Model,
    mut numbering: Numbering,
    records: &mut Vec<Record>,
) -> Result<(), Unknown> {
    const UNCONFIRMED: Unknown =
        Unknown::Undecided("the only candidate model could not be shown to satisfy a quantifier");
    // The checker substitutes the model as it was written, with none of the values that evaluation adds.
    let written = found.clone();
    let mut evaluator = Evaluator::new(terms, &mut found).with_fuel(EVALUATION_FUEL);
    let mut unsettled = Vec::new();
    for (place, &assertion) in query.assertions.iter().enumerate() {
        match evaluator.holds(assertion) {
            Ok(true) => {}
            Err(EvalError::Unbounded | EvalError::TooLarge) => unsettled.push((place, assertion)),
            _ => return Err(UNCONFIRMED),
        }
    }
    let mut terms = if unsettled.is_empty() { return Ok(()) } else { terms.clone() };
    for (place, assertion) in unsettled {
        let closed = written.substitute(&mut terms, assertion).map_err(|_| UNCONFIRMED)?;
        let denial = Query::new([terms.not(closed)]);
        records.push(Record::Deny(place as u32));
        numbering.assign(&terms, closed);
        let Decision::Unsat(refutation) = decide(terms, &denial, limits, Effort::FULL)? else {
            return Err(UNCONFIRMED);
        };
        let last = refutation.write(&mut numbering, true, records);
        records.push(Record::Confirm(last));
        terms = refutation.terms;
    }
    Ok(())
}

/// Well below the checker's limit, so that what is evaluated here is evaluated there.
const EVALUATION_FUEL: usize = 50_000_000;

impl Refutation {
    pub fn write(
        &self,
        numbering: &mut Numbering,
        is_assumed: bool,
        records: &mut Vec<Record>,
    ) -> u32 {
        self.proof.write(self.last, &self.terms, &self.atoms, numbering, is_assumed, records)
    }
}
