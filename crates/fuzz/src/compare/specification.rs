//! Holds the verdicts on a machine's obligations, or on a typed query, against the naive ones.

use std::collections::BTreeSet;

use syllog_cert::Listing;
use syllog_check::Verdict;
use syllog_logic::{Model, Statement, Terms};
use syllog_syntax::setlog::{self, Obligation, Shown};
use syllog_syntax::{Diagnostic, Source};

use super::{Trial, agree, disagree, unreadable};
use crate::fault::Fault;
use crate::forge::is_satisfiable;
use crate::naive::{self, Assignment, Bound, Question};
use crate::product::{self, Proof};
use crate::specification::{NEXT, STATE, Specification};
use crate::tree::Tree;

/// The grammar lets a helper that ignores its argument define a variable of `let`, and lets `stray`
/// reach a typed predicate from a query.
fn excuse(specification: &Specification, refusal: Diagnostic) -> Result<(), Fault> {
    let is_ill_typed = specification.writes_stray && refusal.hint.contains("notype_check");
    if is_ill_typed || refusal.message == "a local variable has no definition" {
        return Ok(());
    }
    Err(unreadable(refusal))
}

impl Trial<'_> {
    pub(super) fn typed_query(&mut self) -> Result<(), Fault> {
        let specification = Specification::of(self.case);
        let statement = match product::read(self.case, &self.text) {
            Ok(statement) => statement,
            Err(refusal) => return excuse(&specification, refusal),
        };
        let goals = naive::goals_of_query(&specification);
        let answer = self.decide(&specification, &goals, &statement, &[], true)?;
        answer.map_or(Ok(()), |answer| self.consult(answer))
    }

    pub(super) fn machine(&mut self) -> Result<(), Fault> {
        let specification = Specification::of(self.case);
        let machine = match setlog::read_machine(&Source::new("", &self.text)) {
            Ok(machine) => machine,
            Err(refusal) => return excuse(&specification, refusal),
        };
        let questions = naive::questions(&specification);
        same_questions(&machine.obligations, &questions)?;
        let mut unproved = Vec::new();
        let mut statement = Statement { terms: machine.terms, queries: Vec::new() };
        for Obligation { name, queries, must_hold, shown, .. } in &machine.obligations {
            let mut results = Vec::new();
            for question in questions.iter().filter(|question| question.obligation == *name) {
                let own = queries.iter().zip(must_hold).filter(|it| *it.1 == question.must_hold);
                statement.queries = own.map(|(query, _)| query.clone()).collect();
                // A machine has many queries, so only some get the second solver and forgeries.
                let is_thorough = self.rng.u8(..8) == 0;
                let answer = self
                    .decide(&specification, &question.goals, &statement, shown, is_thorough)
                    .map_err(|it| Fault { message: format!("{name}: {}", it.message), ..it })?;
                results.push(answer.map(|answer| answer == question.must_hold));
            }
            unproved.extend((!results.iter().all(|&it| it == Some(true))).then_some(name));
            self.tally.proved += u64::from(results.iter().all(|&result| result == Some(true)));
            self.tally.failed += u64::from(results.contains(&Some(false)));
        }
        for question in questions.iter().filter(|it| !unproved.contains(&&it.obligation)) {
            let Some(goals) = &question.excuse else { continue };
            let none = Assignment::default();
            if let (Some(step), _) = naive::solution(&specification, goals, &none, Bound::Surely) {
                return disagree(format!("{}: a type hides the step {step}", question.obligation));
            }
        }
        Ok(())
    }

    /// Whether the statement, which is to say what the goals do, is certified to have a solution.
    fn decide(
        &mut self,
        specification: &Specification,
        goals: &[Tree],
        statement: &Statement,
        shown: &[Shown],
        is_thorough: bool,
    ) -> Result<Option<bool>, Fault> {
        let mut proofs = vec![product::tableau(statement)?];
        if is_thorough {
            proofs.push(product::rewriting(self.case, statement, Listing::Model)?.0);
        }
        proofs.retain(|proof| is_satisfiable(&proof.verdict).is_some());
        let Some(answer) = agree(&proofs)? else { return Ok(None) };
        self.tally.twice += u64::from(proofs.len() == 2);
        self.count(answer);
        let mut is_confirmed = false;
        if !answer {
            let (found, is_exhausted) =
                naive::solution(specification, goals, &Assignment::default(), Bound::Surely);
            if let Some(solution) = found {
                return disagree(format!("the query is refuted, but naively true: {solution}"));
            }
            is_confirmed = is_exhausted;
        }
        for Proof { prover, verdict, .. } in &proofs {
            let Verdict::Sat(model) = verdict else { continue };
            if is_thorough && shown.is_empty() {
                self.read_values(&statement.terms, model, &naive::variables(goals))?;
            }
            let Some(given) = values(goals, &statement.terms, model, shown) else { continue };
            match naive::solution(specification, goals, &given, Bound::Possibly) {
                (None, true) => {
                    return disagree(format!("the model of {prover} is naively false: {given}"));
                }
                (found, _) => is_confirmed |= found.is_some(),
            }
        }
        self.tally.naive += u64::from(is_confirmed);
        if is_thorough {
            proofs.iter().try_for_each(|proof| self.mutants(statement, proof))?;
        }
        Ok(Some(answer))
    }
}

/// It is a fault if the reader asks more or less than the naive side.
fn same_questions(obligations: &[Obligation], questions: &[Question]) -> Result<(), Fault> {
    let read = obligations.iter().flat_map(|it| it.must_hold.iter().map(|&must| (&it.name, must)));
    let read = BTreeSet::from_iter(read);
    let is_due = |it: &&Question| it.excuse.is_none() || read.contains(&(&it.obligation, false));
    let due = questions.iter().filter(is_due);
    let expected = BTreeSet::from_iter(due.map(|it| (&it.obligation, it.must_hold)));
    read.symmetric_difference(&expected).next().map_or(Ok(()), |question| {
        let side = if read.contains(question) { "the reader" } else { "the naive side" };
        let answer = if question.1 { "sat" } else { "unsat" };
        disagree(format!("{}: only {side} has a query that must be {answer}", question.0))
    })
}

/// The values of a model for the variables of the goals, as a counterexample shows them if it does.
/// `None` if one is too large for the naive evaluator.
fn values(goals: &[Tree], terms: &Terms, model: &Model, shown: &[Shown]) -> Option<Assignment> {
    let mut found = Assignment::default();
    for name in naive::variables(goals) {
        let stem = NEXT.iter().position(|next| *next == name).map(|place| STATE[place]);
        let lists = shown.iter().filter(|(heading, _)| (*heading == "after") == stem.is_some());
        let mut bindings = lists.flat_map(|(_, variables)| variables);
        match bindings.find(|(own, _)| own == stem.unwrap_or(name)) {
            Some(&(_, term)) => found.0.push((name, product::value(terms, model, term)?.into())),
            None => found.0.extend(product::assignment([name], terms, model)?.0),
        }
    }
    Some(found)
}
