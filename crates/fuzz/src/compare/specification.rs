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
use crate::naive::{self, Assignment, Question};
use crate::product::{self, Proof};
use crate::specification::{NEXT, STATE, Specification};
use crate::tree::Tree;

/// The grammar lets a helper that ignores its argument define a variable of `let`.
fn excuse(refusal: Diagnostic) -> Result<(), Fault> {
    if refusal.message == "a local variable has no definition" {
        return Ok(());
    }
    Err(unreadable(refusal))
}

impl Trial<'_> {
    pub(super) fn typed_query(&mut self) -> Result<(), Fault> {
        let specification = Specification::of(self.case);
        match product::read(self.case, &self.text) {
            Ok(it) => self.decide(&specification, &specification.query(), &it, &[], true).map(drop),
            Err(refusal) => excuse(refusal),
        }
    }

    pub(super) fn machine(&mut self) -> Result<(), Fault> {
        let machine = match setlog::read_machine(&Source::new("", &self.text)) {
            Ok(machine) => machine,
            Err(refusal) => return excuse(refusal),
        };
        let specification = Specification::of(self.case);
        let questions = naive::questions(&specification);
        same_questions(&machine.obligations, &questions)?;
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
            self.tally.proved += u64::from(results.iter().all(|&result| result == Some(true)));
            self.tally.failed += u64::from(results.contains(&Some(false)));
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
                naive::solution(specification, goals, &Assignment::default());
            if let Some(solution) = found {
                return disagree(format!("the query is refuted, but naively true: {solution}"));
            }
            is_confirmed = is_exhausted;
        }
        for Proof { prover, verdict, .. } in &proofs {
            let Verdict::Sat(model) = verdict else { continue };
            let Some(given) = values(goals, &statement.terms, model, shown) else { continue };
            match naive::solution(specification, goals, &given) {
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
    let expected = BTreeSet::from_iter(questions.iter().map(|it| (&it.obligation, it.must_hold)));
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
