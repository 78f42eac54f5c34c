//! Replays a rewrite trace: the proof that a query has these answers, and no others.
//!
//! An *alternative* is a term for each asked variable and a list of constraints. Invariant: the
//! query is equivalent to the disjunction of the answers so far, the alternatives that are open and
//! those that were left out, with all other variables read existentially. The checker computes the
//! alternatives of each step and visits all of them itself, so none can be dropped.

mod answer;
mod keys;
mod redex;
mod rewrite;
mod table;

use std::borrow::Borrow;

pub use answer::Answer;
use hashbrown::{HashMap, HashSet};
use keys::Keys;
use syllog_cert::{FormatError, Listing, Record, Rewrite};
use syllog_logic::{Declaration, Evaluator, Interpretation, Kind, Model, Op, Query, Term, Terms};
pub use table::{RewriteEntry, TABLE};

use crate::error::{Fault, Rejection, lookup};
use crate::replay::{ROOM, Verdict, number_term, open, reject, replay};

/// The work that is spent on a ground term or constraint. Past it, that stays as it is.
const FUEL: usize = 1 << 20;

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

/// One way in which the query may hold.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// The terms for the asked variables.
    pub values: Vec<Term>,
    /// What else must hold.
    pub constraints: Vec<Term>,
    /// It holds no witness from this number on.
    pub fresh: u32,
}

/// The alternatives of one step that are not visited yet.
#[derive(Debug)]
struct Choice {
    rest: Alternative,
    /// What each adds to the rest, with the next one last.
    additions: Vec<Vec<Term>>,
    /// How many terms there were, and how many had numbers. Later ones die with their alternative.
    terms: usize,
    numbered: usize,
}

/// A trace in the middle of its replay. The search for answers steers one, record by record.
#[derive(Debug)]
pub struct Trace {
    terms: Terms,
    numbered: Vec<Term>,
    listing: Listing,
    asked: Vec<Term>,
    assertions: usize,
    current: Option<Alternative>,
    choices: Vec<Choice>,
    resumed: usize,
    is_complete: bool,
    answers: Keys,
    /// The most that the answers may take.
    kept: usize,
    model: Option<Model>,
    /// The most that the terms and the open alternatives may take.
    room: usize,
    held: usize,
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
        let start = Alternative { values: asked.clone(), constraints: Vec::new(), fresh: 0 };
        let (choices, answers, model, current) = Default::default();
        let (room, assertions) = (terms.footprint() + ROOM, query.assertions.len());
        let mut trace = Self {
            terms,
            numbered,
            listing,
            asked,
            assertions,
            current,
            choices,
            is_complete: true,
            answers,
            kept: ROOM,
            model,
            room,
            held: 0,
            resumed: 0,
        };
        trace.branch(start, vec![constraints]);
        trace
    }

    /// The store of the current alternative's terms.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The terms by their numbers.
    pub fn numbered(&self) -> &[Term] {
        &self.numbered
    }

    /// The alternative that the next record is about, unless all were visited.
    pub fn current(&self) -> Option<&Alternative> {
        self.current.as_ref()
    }

    /// How many steps have alternatives that are not visited yet.
    pub fn choices(&self) -> usize {
        self.choices.len()
    }

    /// The place among the choices of the step that the current alternative came from.
    pub fn resumed(&self) -> usize {
        self.resumed
    }

    /// The one rule for a constraint of the current alternative, if there is one.
    pub fn rule_for(&self, constraint: Term) -> Option<Rewrite> {
        redex::Context { terms: &self.terms, constraints: &self.current.as_ref()?.constraints }
            .rule_for(constraint)
    }

    /// Whether the rule `compute` can evaluate its term in this constraint.
    pub fn can_compute(&self, constraint: Term) -> bool {
        redex::computable(&self.terms, constraint)
            .is_some_and(|term| rewrite::evaluate(&self.terms, term).is_some())
    }

    /// The place of the first constraint that keeps the current alternative from being an answer:
    /// with no remainder, or with one that a model has shown satisfiable.
    pub fn first_unsolved(&self, has_model: bool) -> Option<usize> {
        let constraints = &self.current.as_ref()?.constraints;
        let context = redex::Context { terms: &self.terms, constraints };
        constraints.iter().position(|&constraint| match context.rule_for(constraint) {
            None | Some(Rewrite::Compute) => !has_model && !context.is_solved(constraint),
            Some(Rewrite::Apart) => !(has_model && self.links_tails()),
            Some(_) => true,
        })
    }

    /// Whether an inclusion or a set operator links variables. Then the witness of one disequality
    /// can beget more of them for ever, so a disequality of sets may stay in a remainder.
    pub fn links_tails(&self) -> bool {
        let is_link =
            |constraint: Term| match (self.terms.op(constraint), self.terms.args(constraint)) {
                (Op::Equal, &[s, t]) => redex::operation(&self.terms, s, t).is_some(),
                (op, _) => op == Op::Subset,
            };
        self.current
            .iter()
            .flat_map(|it| redex::asserted(&self.terms, &it.constraints))
            .any(is_link)
    }

    /// The query that a subproof is about, in a store of its own, with a new variable for each
    /// witness. Its `asked` are the terms for the asked variables.
    pub fn subquery(&self) -> Option<(Terms, Query)> {
        let (Alternative { values, constraints, .. }, mut terms) =
            (self.current.as_ref()?, self.terms.clone());
        let (any, mut variables, mut done) = (terms.any_sort(), HashMap::new(), HashMap::new());
        let mut replace = |terms: &mut Terms, term: Term| match terms.op(term) {
            Op::Witness(number) => Some(
                *variables
                    .entry(number)
                    .or_insert_with(|| terms.variable(&number.to_string(), any)),
            ),
            _ => (terms.witnesses(term) == 0).then_some(term),
        };
        let mut all = |of: &[Term]| {
            of.iter()
                .map(|&term| rewrite::substitute(&mut terms, term, &mut replace, &mut done))
                .collect::<Vec<_>>()
        };
        let (mut query, asked) = (Query::new(all(constraints)), all(values));
        // So that a model has a value for every variable in them.
        query.assertions.extend(asked.iter().map(|&value| terms.is(value, any)));
        query.asked = asked;
        Some((terms, query))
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
        let outcome = match record {
            Record::Stop => return Ok(Some(self.verdict())),
            Record::Subproof => {
                let (terms, query) = self.subquery().ok_or(reject(0, Fault::OutOfPlace))?;
                open(&terms, &query, rest)?;
                let verdict = replay(&terms, &query, rest)?;
                self.close_by(verdict, &terms, &query, on_answer)
            }
            _ => self.step(record, on_answer),
        };
        self.kept = self.kept.saturating_add(KEPT_PER_RECORD);
        let fits =
            self.terms.footprint() + self.held <= self.room && self.answers.footprint <= self.kept;
        let outcome = outcome.and(if fits { Ok(None) } else { Err(Fault::TooLarge) });
        self.is_complete &= outcome.is_ok();
        outcome.map_err(|fault| reject(0, fault))
    }

    fn step(&mut self, record: &Record, on_answer: &mut dyn FnMut(&Answer)) -> Result<(), Fault> {
        let current = self.current.as_ref().ok_or(Fault::OutOfPlace)?;
        match *record {
            Record::Term(ref head, ref args) => {
                number_term(&mut self.terms, &mut self.numbered, head, args)?
            }
            Record::Rewrite { rule, place, fresh } => {
                let constraint = lookup(&current.constraints, "constraint", place)?;
                if self.rule_for(constraint) != Some(rule) {
                    return Err(Fault::Rewrite(rule));
                }
                if fresh < current.fresh {
                    return Err(Fault::ReusedVariable);
                }
                let mut rest = self.current.take().ok_or(Fault::OutOfPlace)?;
                rest.fresh = fresh;
                let additions =
                    rewrite::alternatives(&mut self.terms, rule, place as usize, &mut rest);
                let additions = additions.ok_or(Fault::Rewrite(rule))?;
                if additions
                    .iter()
                    .flatten()
                    .chain(&rest.values)
                    .any(|&term| self.terms.kind(term).is_none())
                {
                    return Err(Fault::IllFormed);
                }
                self.branch(rest, additions);
            }
            Record::Split(number) => {
                let formula = lookup(&self.numbered, "term", number)?;
                let (denial, mut rest) =
                    (self.terms.not(formula), self.current.take().ok_or(Fault::OutOfPlace)?);
                if self.terms.kind(denial) != Some(Kind::Formula) || self.terms.loose(formula) > 0 {
                    return Err(Fault::IllFormed);
                }
                rest.fresh = rest.fresh.max(self.terms.witnesses(formula));
                self.branch(rest, vec![vec![formula], vec![denial]]);
            }
            Record::Solved if self.listing != Listing::Model => self.answer(false, on_answer)?,
            Record::Skip => {
                self.is_complete = false;
                self.advance();
            }
            _ => return Err(Fault::OutOfPlace),
        }
        Ok(())
    }

    fn close_by(
        &mut self,
        verdict: Verdict,
        terms: &Terms,
        query: &Query,
        on_answer: &mut dyn FnMut(&Answer),
    ) -> Result<(), Fault> {
        match verdict {
            Verdict::Sat(model) if self.listing == Listing::Model => {
                self.model = Some(self.whole_model(model, terms, query)?)
            }
            Verdict::Sat(_) => return self.answer(true, on_answer),
            Verdict::Unsat(_) => {}
            _ => self.is_complete = false,
        }
        self.advance();
        Ok(())
    }

    /// A model of the query, from one of the current alternative's [`subquery`](Self::subquery).
    fn whole_model(&self, mut model: Model, terms: &Terms, query: &Query) -> Result<Model, Fault> {
        let mut evaluator = Evaluator::new(terms, &mut model);
        let values = query.asked.iter().map(|&term| evaluator.value(term));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let (mut found, empty) = (std::mem::take(&mut model.symbols), model.values.set([]));
        for (&variable, value) in self.asked.iter().zip(values) {
            if let Op::Apply(symbol) = terms.op(variable) {
                model.symbols.insert(symbol, Interpretation::constant(value));
            }
        }
        // What the alternative no longer holds may mean anything.
        for &term in &self.numbered {
            match terms.op(term) {
                Op::Apply(symbol) => {
                    let meaning = found.remove(&symbol).unwrap_or(Interpretation::constant(empty));
                    model.symbols.entry(symbol).or_insert(meaning);
                }
                Op::OpaqueSort(name) => {
                    model.sorts.entry(terms.text(name).clone()).or_insert(empty);
                }
                _ => {}
            }
        }
        Ok(model)
    }

    fn answer(&mut self, has_model: bool, on_answer: &mut dyn FnMut(&Answer)) -> Result<(), Fault> {
        // Ground values with a model are a solution, whatever form the constraints have.
        let needs_form = !(has_model && self.listing == Listing::Ground);
        if let Some(place) = needs_form.then(|| self.first_unsolved(has_model)).flatten() {
            return Err(Fault::Unsolved(place));
        }
        let leaf = self.current.as_ref().ok_or(Fault::OutOfPlace)?;
        if self.listing == Listing::Ground
            && !leaf.values.iter().all(|&value| self.terms.is_ground(value))
        {
            return Err(Fault::NotGround);
        }
        let answer = Answer::new(&self.terms, leaf);
        if self.answers.insert(&answer)? {
            on_answer(&answer);
        }
        self.advance();
        Ok(())
    }

    fn verdict(&self) -> Verdict {
        let (count, is_complete) =
            (self.answers.count() as u64, self.is_complete && self.current.is_none());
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

    fn branch(&mut self, rest: Alternative, mut additions: Vec<Vec<Term>>) {
        additions.reverse();
        self.held += rest.constraints.len() + additions.iter().map(Vec::len).sum::<usize>();
        self.choices.push(Choice {
            rest,
            additions,
            terms: self.terms.count(),
            numbered: self.numbered.len(),
        });
        self.advance();
    }

    /// Goes to the next alternative that is not plainly false.
    fn advance(&mut self) {
        self.current = None;
        while self.current.is_none()
            && let Some(mut choice) = self.choices.pop()
        {
            self.resumed = self.choices.len();
            self.terms.truncate(choice.terms);
            self.numbered.truncate(choice.numbered);
            let added = choice.additions.pop();
            self.held -= added.as_ref().map_or(0, Vec::len);
            self.current = added.and_then(|added| self.join(added, &choice.rest.constraints)).map(
                |constraints| Alternative {
                    values: choice.rest.values.clone(),
                    constraints,
                    fresh: choice.rest.fresh,
                },
            );
            if choice.additions.is_empty() {
                self.held -= choice.rest.constraints.len();
            } else {
                self.choices.push(choice);
            }
        }
    }

    /// The new constraints that say something, and then the old ones. `None` if a new one is ground
    /// and false, or the negation of an old one.
    fn join(&self, mut added: Vec<Term>, old: &[Term]) -> Option<Vec<Term>> {
        let (terms, mut nothing, mut is_possible) = (&self.terms, Model::default(), true);
        let mut evaluator = Evaluator::new(terms, &mut nothing).with_fuel(FUEL);
        added.retain(|&constraint| {
            let (atom, holds) = redex::literal(terms, constraint);
            let known =
                || old.iter().map(|&old| redex::literal(terms, old)).find(|&(old, _)| old == atom);
            let truth = match terms.is_ground(constraint) {
                _ if !is_possible => None,
                true => evaluator.holds(constraint).ok(),
                false => known().map(|(_, was)| was == holds),
            };
            is_possible &= truth != Some(false);
            truth != Some(true)
        });
        is_possible.then(|| [&added[..], old].concat())
    }
}
