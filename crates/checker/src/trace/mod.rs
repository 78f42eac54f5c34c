//! Replays a rewrite trace: the proof that a query has these answers, and no others.
//!
//! An *alternative* is a term for each asked variable and a list of constraints. Invariant: the
//! query is equivalent to the disjunction of the answers so far, the alternatives that are open and
//! those that were left out, with all other variables read existentially. The checker computes the
//! alternatives of each step and visits all of them itself, so none can be dropped.

mod answer;
mod compute;
mod frontier;
mod keys;
mod redex;
mod rewrite;
mod subproof;
mod table;

use std::borrow::Borrow;

pub use answer::Answer;
pub use compute::{evaluate, plain_term};
pub use frontier::Alternative;
use frontier::Frontier;
use hashbrown::HashSet;
use keys::Keys;
use redex::Context;
pub use redex::{binding, computable, operands};
use syllog_cert::{FormatError, Listing, Record, Rewrite};
use syllog_logic::{Declaration, Kind, Model, Op, Query, Term, Terms};
pub use table::{RewriteEntry, TABLE};

use crate::budget::Budget;
use crate::decode::{lookup, number_term};
use crate::error::{Fault, Rejection};
use crate::replay::{ROOM, Verdict, open, reject, replay};

/// The words that each record earns for the answers to take, beyond [`ROOM`].
const KEPT_PER_RECORD: usize = 4096;

/// What a whole trace has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answers {
    /// How many different answers it gave.
    pub count: u64,
    /// Whether the query has no solution but those of these answers.
    pub is_complete: bool,
    /// Whether each answer is one solution.
    pub is_ground: bool,
}

impl Answers {
    /// As in `complete: 2 stable models`, for what one answer is called.
    pub fn describe(&self, noun: &str) -> String {
        let extent = if self.is_complete { "complete" } else { "partial" };
        format!("{extent}: {} {noun}{}", self.count, if self.count == 1 { "" } else { "s" })
    }
}

impl std::fmt::Display for Answers {
    /// As in `complete: 6 ground answers`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.describe(if self.is_ground { "ground answer" } else { "answer" }))
    }
}

/// A trace in the middle of its replay. The search for answers steers one, record by record.
#[derive(Debug)]
pub struct Trace {
    frontier: Frontier,
    listing: Listing,
    asked: Vec<Term>,
    assertions: usize,
    is_complete: bool,
    answers: Keys,
    model: Option<Model>,
    budget: Budget,
    /// What the terms took before the first step.
    footprint: usize,
    /// The most that the answers may take.
    kept: usize,
}

impl Trace {
    /// The trace of a well-formed query, before its first step.
    pub fn new(terms: &Terms, query: &Query, listing: Listing) -> Self {
        let (mut terms, numbered) = (terms.clone(), query.subterms(terms));
        let (mut variables, mut constraints) = (Vec::new(), query.assertions.clone());
        // A declared sort must outlive the binding of its variable, and the last use of its function.
        let mut seen = HashSet::new();
        for &term in numbered.iter().chain(&query.asked) {
            if let Op::Apply(symbol) = terms.op(term)
                && seen.insert(symbol)
            {
                let Declaration { arity, sort, .. } = *terms.declaration(symbol);
                variables.extend((arity == 0).then_some(term));
                if terms.op(sort) != Op::AnySort {
                    let args: Vec<_> = (0..arity).map(|_| terms.integer(0)).collect();
                    let result = terms.apply(symbol, &args);
                    constraints.push(terms.is(result, sort));
                }
            }
        }
        let asked = if listing == Listing::Model { variables } else { query.asked.clone() };
        Self {
            budget: Budget::new(&terms, &numbered),
            footprint: terms.footprint(),
            frontier: Frontier::new(terms, numbered, asked.clone(), constraints),
            listing,
            asked,
            assertions: query.assertions.len(),
            is_complete: true,
            answers: Keys::default(),
            model: None,
            kept: ROOM,
        }
    }

    /// The store of the current alternative's terms.
    pub fn terms(&self) -> &Terms {
        &self.frontier.terms
    }

    /// The terms by their numbers.
    pub fn numbered(&self) -> &[Term] {
        &self.frontier.numbered
    }

    /// The alternative that the next record is about, unless all were visited.
    pub fn current(&self) -> Option<&Alternative> {
        self.frontier.current.as_ref()
    }

    /// How many steps have alternatives that are not visited yet.
    pub fn choices(&self) -> usize {
        self.frontier.choices()
    }

    /// The place among the choices of the step that the current alternative came from.
    pub fn resumed(&self) -> usize {
        self.frontier.resumed
    }

    /// The work that the trace may still do. Each record earns more.
    pub fn work_left(&self) -> usize {
        self.budget.left()
    }

    fn context(&self) -> Context<'_> {
        Context {
            terms: self.terms(),
            constraints: self.current().map_or(&[], |it| &it.constraints),
        }
    }

    /// The one rule for a constraint of the current alternative, if there is one.
    pub fn rule_for(&self, constraint: Term) -> Option<Rewrite> {
        self.current().and_then(|_| self.context().rule_for(constraint))
    }

    /// Whether the rule `compute` can evaluate its term in this constraint.
    pub fn can_compute(&self, constraint: Term) -> bool {
        computable(self.terms(), constraint).and_then(|term| evaluate(self.terms(), term)).is_some()
    }

    /// The place of the first constraint that keeps the current alternative from being an answer:
    /// with no remainder, or with one that a model has shown satisfiable.
    pub fn first_unsolved(&self, has_model: bool) -> Option<usize> {
        let context = self.context();
        context.constraints.iter().position(|&constraint| !context.may_stay(constraint, has_model))
    }

    /// Whether an inclusion or a set operator links variables. Then the witness of one disequality
    /// can beget more of them for ever, so a disequality of sets may stay in a remainder.
    pub fn links_tails(&self) -> bool {
        self.context().links_tails()
    }

    /// The query that a subproof is about, in a store of its own, with a new variable for each
    /// witness. Its `asked` are the terms for the asked variables.
    pub fn subquery(&self) -> Option<(Terms, Query)> {
        Some(subproof::subquery(self.terms(), self.current()?))
    }

    /// Replays one record, and a subproof from `rest` if it announces one. Each new answer goes to
    /// `on_answer`. The last record gives the verdict.
    ///
    /// # Errors
    /// If the record does not hold. The trace is never complete after that.
    pub fn apply(
        &mut self,
        record: &Record,
        rest: &mut impl Iterator<Item = Result<impl Borrow<Record>, FormatError>>,
        on_answer: &mut dyn FnMut(&Answer),
    ) -> Result<Option<Verdict>, Rejection> {
        // What the caller did with the terms since the last record is no work of the proof.
        self.terms().meter().take();
        let before = (self.budget.clone(), self.kept);
        self.budget.earn();
        self.kept = self.kept.saturating_add(KEPT_PER_RECORD);
        let outcome = match record {
            Record::Stop => return Ok(Some(self.verdict())),
            Record::Subproof => self.subproof(rest, on_answer),
            _ => self.step(record, on_answer).map_err(|fault| reject(0, fault)),
        };
        let fits = self.frontier.footprint() <= self.footprint + ROOM
            && self.answers.footprint <= self.kept;
        let limits =
            if fits { self.budget.pay(&self.frontier.terms) } else { Err(Fault::TooLarge) };
        let outcome = outcome.and(limits.map_err(|fault| reject(0, fault)));
        if outcome.is_err() {
            // A search may go on without the record, so that must not have earned anything.
            (self.is_complete, (self.budget, self.kept)) = (false, before);
        }
        outcome.map(|()| None)
    }

    fn step(&mut self, record: &Record, on_answer: &mut dyn FnMut(&Answer)) -> Result<(), Fault> {
        self.current().ok_or(Fault::OutOfPlace)?;
        let Frontier { terms, numbered, .. } = &mut self.frontier;
        match *record {
            Record::Term(ref head, ref args) => number_term(terms, numbered, head, args),
            Record::Rewrite { rule, place, fresh } => self.rewrite(rule, place, fresh),
            Record::Split(number) => self.split(number),
            Record::Solved if self.listing != Listing::Model => self.answer(false, on_answer),
            Record::Skip => {
                self.is_complete = false;
                self.frontier.advance(&mut self.budget)
            }
            _ => Err(Fault::OutOfPlace),
        }
    }

    fn rewrite(&mut self, rule: Rewrite, place: u32, fresh: u32) -> Result<(), Fault> {
        let context = self.context();
        if context.rule_for(lookup(context.constraints, "constraint", place)?) != Some(rule) {
            return Err(Fault::Rewrite(rule));
        }
        let Frontier { terms, current, .. } = &mut self.frontier;
        let mut rest = current.take_if(|it| it.fresh <= fresh).ok_or(Fault::ReusedVariable)?;
        rest.fresh = fresh;
        let additions = rewrite::alternatives(terms, rule, place as usize, &mut rest);
        let additions = additions.ok_or(Fault::Rewrite(rule))?;
        if additions.iter().flatten().chain(&rest.values).any(|&term| terms.kind(term).is_none()) {
            return Err(Fault::IllFormed);
        }
        self.frontier.branch(rest, additions, &mut self.budget)
    }

    fn split(&mut self, number: u32) -> Result<(), Fault> {
        let Frontier { terms, numbered, current, .. } = &mut self.frontier;
        let formula = lookup(numbered, "term", number)?;
        let (denial, mut rest) = (terms.not(formula), current.take().ok_or(Fault::OutOfPlace)?);
        if terms.kind(denial) != Some(Kind::Formula) || terms.loose(formula) > 0 {
            return Err(Fault::IllFormed);
        }
        rest.fresh = rest.fresh.max(terms.witnesses(formula));
        self.frontier.branch(rest, vec![vec![formula], vec![denial]], &mut self.budget)
    }

    fn subproof(
        &mut self,
        rest: &mut impl Iterator<Item = Result<impl Borrow<Record>, FormatError>>,
        on_answer: &mut dyn FnMut(&Answer),
    ) -> Result<(), Rejection> {
        let own = self.subquery().ok_or(reject(0, Fault::OutOfPlace))?;
        let ((terms, query), subterms) = (&own, own.1.subterms(&own.0));
        open(None, terms, query, rest)?;
        // The store is copied, and the query is walked for its digest and its numbers.
        let walked: usize = subterms.iter().map(|&term| 8 + terms.args(term).len()).sum();
        let copied = terms.footprint() - self.footprint;
        self.terms().meter().add(walked + copied / 4);
        let verdict = replay(terms, query, subterms, rest, &mut self.budget)?;
        let outcome = self.close_by(verdict, &own, on_answer);
        outcome.and(self.budget.pay(terms)).map_err(|fault| reject(0, fault))
    }

    fn close_by(
        &mut self,
        verdict: Verdict,
        own: &(Terms, Query),
        on_answer: &mut dyn FnMut(&Answer),
    ) -> Result<(), Fault> {
        match verdict {
            Verdict::Sat(model) if self.listing == Listing::Model => {
                self.model = Some(subproof::whole_model(model, own, &self.asked, self.numbered())?)
            }
            Verdict::Sat(_) => return self.answer(true, on_answer),
            Verdict::Unsat(_) => {}
            _ => self.is_complete = false,
        }
        self.frontier.advance(&mut self.budget)
    }

    fn answer(&mut self, has_model: bool, on_answer: &mut dyn FnMut(&Answer)) -> Result<(), Fault> {
        let (terms, is_ground) = (&self.frontier.terms, self.listing == Listing::Ground);
        let leaf = self.frontier.current.as_ref().ok_or(Fault::OutOfPlace)?;
        // Ground values with a model are a solution, whatever form the constraints have.
        if !(has_model && is_ground) {
            let context = Context { terms, constraints: &leaf.constraints };
            for (place, &constraint) in leaf.constraints.iter().enumerate() {
                if !context.may_stay(constraint, has_model) {
                    return Err(Fault::Unsolved(place));
                }
                self.budget.pay(terms)?;
            }
        }
        if is_ground && !leaf.values.iter().all(|&value| terms.is_ground(value)) {
            return Err(Fault::NotGround);
        }
        let answer = Answer::new(terms, leaf);
        let is_new = self.answers.insert(&answer)?;
        self.budget.pay(terms)?;
        if is_new {
            on_answer(&answer);
            // Nor is what the caller does with an answer.
            terms.meter().take();
        }
        self.frontier.advance(&mut self.budget)
    }

    fn verdict(&self) -> Verdict {
        let (count, is_complete) =
            (self.answers.count() as u64, self.is_complete && self.current().is_none());
        match (self.listing, self.model.clone()) {
            (Listing::Model, Some(model)) => Verdict::Sat(model),
            (Listing::Model, None) if is_complete => Verdict::Unsat((0..self.assertions).collect()),
            (Listing::Model, None) => Verdict::Unknown,
            (listing, _) => Verdict::Answers(Answers {
                count,
                is_complete,
                is_ground: listing == Listing::Ground,
            }),
        }
    }
}
