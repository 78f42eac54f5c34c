//! Asks the solver the questions of a machine's advice. Each gets little time: no verdict rests on it.

use std::time::Duration;

use syllog::logic::{Evaluator, Term};
use syllog::syntax::Diagnostic;
use syllog::syntax::setlog::{Advice, Blame};
use syllog::{Answer, Model, Options, Query, Terms};

const MAX_TIME: Duration = Duration::from_secs(2);

pub struct Inquiry<'a> {
    pub advice: &'a Advice,
    options: Options,
}

impl<'a> Inquiry<'a> {
    pub fn new(advice: &'a Advice, timeout: Option<Duration>) -> Self {
        let time = timeout.map_or(MAX_TIME, |time| time.min(MAX_TIME));
        Self { advice, options: Options::default().with_timeout(time) }
    }

    fn is_refuted(&self, terms: &Terms, query: &Query) -> bool {
        let solution = syllog::solve(terms, query, &self.options);
        solution.is_ok_and(|solution| matches!(solution.answer, Answer::Unsat(_)))
    }

    /// The doubts that are confirmed.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let Advice { terms, doubts, .. } = self.advice;
        let due = doubts.iter().filter(|(query, _)| self.is_refuted(terms, query));
        due.map(|(_, warning)| warning.clone()).collect()
    }

    /// The first part of a conclusion that a counterexample makes false.
    pub fn false_part<'b>(&self, blame: &'b Blame, model: &Model) -> Option<&'b str> {
        first_failing(&blame.conclusion, |&part| self.is_false(part, model))
    }

    /// The first part with which nothing is possible.
    pub fn impossible_part<'b>(&self, blame: &'b Blame) -> Option<&'b str> {
        first_failing(&blame.possible, |query| self.is_refuted(&self.advice.terms, query))
    }

    fn is_false(&self, part: Term, model: &Model) -> bool {
        let terms = &self.advice.terms;
        match Evaluator::new(terms, &mut model.clone()).holds(part) {
            Ok(holds) => !holds,
            Err(_) => {
                let mut terms = terms.clone();
                let closed = model.substitute(&mut terms, part);
                closed.is_ok_and(|closed| self.is_refuted(&terms, &Query::new([closed])))
            }
        }
    }
}

/// The last part is known to fail.
fn first_failing<T>(parts: &[(String, T)], fails: impl Fn(&T) -> bool) -> Option<&str> {
    let (last, earlier) = parts.split_last()?;
    Some(&earlier.iter().find(|(_, part)| fails(part)).unwrap_or(last).0)
}
