//! Holds all answers to one problem against each other.

mod consulted;
mod peers;
mod printed;
mod specification;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use syllog_cert::Listing;
use syllog_check::Verdict;
use syllog_logic::Statement;
use syllog_syntax::{Diagnostic, Source, setlog};

use crate::campaign::Campaign;
use crate::case::Case;
use crate::fault::{Fault, Kind};
use crate::forge::{contradict, describe, is_satisfiable, mutate, offer};
use crate::fragments::Form;
use crate::naive::{self, Set, Value};
use crate::product::{self, Proof};
use crate::report::Tally;
use crate::script::Script;
use crate::text;

/// For each proof.
const MUTANTS: u64 = 3;

/// The problems nearby that are tried, for one of the opposite answer.
const NEIGHBOURS: usize = 3;

/// The longest list of ground answers that is compared.
const MAX_LISTED: usize = 32;

/// Examines a problem. The same seed gives the same forgeries.
pub fn examine(case: &Case, seed: u64, campaign: &Campaign) -> (Tally, Option<Fault>) {
    let (rng, tally) = (Rng::with_seed(seed), Tally { problems: 1, ..Tally::default() });
    let mut trial = Trial { case, text: text::problem(case), campaign, rng, tally };
    let outcome = catch_unwind(AssertUnwindSafe(|| match case.fragment.form {
        Form::Program => trial.program(),
        Form::Machine => trial.machine(),
        Form::Typed => trial.typed_query(),
        Form::Script => trial.script(),
        _ => trial.query(),
    }));
    let fault = outcome.unwrap_or_else(|payload| Err(Fault::of_panic(&*payload))).err();
    (trial.tally, fault.map(|fault| fault.in_text(&trial.text)))
}

fn disagree<T>(message: String) -> Result<T, Fault> {
    Err(Fault::new(Kind::Disagreement, message))
}

fn unreadable(refusal: Diagnostic) -> Fault {
    Fault::new(Kind::Unreadable, refusal.message)
}

/// Whether the query has a solution, if a proof says. It is a fault if another says otherwise.
fn agree(proofs: &[Proof]) -> Result<Option<bool>, Fault> {
    if let Some(other) = proofs.iter().find(|it| contradict(&it.verdict, &proofs[0].verdict)) {
        let claim = |it: &Proof| format!("{} proves {}", it.prover, describe(&it.verdict));
        return disagree(format!("{}, and {}", claim(&proofs[0]), claim(other)));
    }
    Ok(proofs.iter().find_map(|proof| is_satisfiable(&proof.verdict)))
}

/// Whether a list is complete. It is a fault if it differs from the naive one.
fn same_list<T: Ord>(
    proof: &Proof,
    found: &BTreeSet<T>,
    expected: &BTreeSet<T>,
    show: impl Fn(&T) -> String,
) -> Result<bool, Fault> {
    let Verdict::Answers(list) = proof.verdict else { return Ok(false) };
    if let Some(extra) = found.difference(expected).next() {
        return disagree(format!("the list holds {}, which is no solution", show(extra)));
    }
    if let Some(lost) = expected.difference(found).next().filter(|_| list.is_complete) {
        return disagree(format!("the complete list lacks {}", show(lost)));
    }
    if usize::try_from(list.count) != Ok(found.len()) {
        return disagree(format!("{} different answers are counted as {list}", found.len()));
    }
    Ok(list.is_complete)
}

/// `None` if a set is computed from an expression, which the grammar allows and the manual does not.
fn read(case: &Case, text: &str) -> Result<Option<Statement>, Fault> {
    match product::read(case, text) {
        Err(refusal) if refusal.message.ends_with("may hold an expression") => Ok(None),
        outcome => outcome.map(Some).map_err(unreadable),
    }
}

/// A certified answer.
#[derive(Clone, Copy)]
struct Answer {
    is_satisfiable: bool,
    /// Whether the naive evaluator says so too.
    is_confirmed: bool,
}

struct Trial<'a> {
    case: &'a Case,
    text: String,
    campaign: &'a Campaign,
    rng: Rng,
    tally: Tally,
}

impl Trial<'_> {
    fn query(&mut self) -> Result<(), Fault> {
        let Some(statement) = read(self.case, &self.text)? else { return Ok(()) };
        let Some((answer, proofs)) = self.answer(&statement)? else { return Ok(()) };
        self.transplant(&statement, &proofs, answer.is_satisfiable)?;
        match (self.case.fragment.form, &proofs[0].verdict) {
            (Form::Goal, Verdict::Sat(model)) => {
                let names = Vec::from_iter(self.case.symbols().into_iter().map(|(name, _)| name));
                self.read_values(&statement.terms, model, &names)?;
            }
            (Form::Smtlib, Verdict::Sat(_)) if self.rng.bool() => self.read_definitions()?,
            _ => {}
        }
        if self.case.fragment.form == Form::Goal {
            self.consult(answer.is_satisfiable)?;
        }
        self.ask_peers(&[Some(answer)])
    }

    /// Holds each query of a script against the assertions that are in scope there.
    fn script(&mut self) -> Result<(), Fault> {
        let Statement { terms, queries } =
            product::read(self.case, &self.text).map_err(unreadable)?;
        let (cases, mut answers) = (Script::of(self.case).queries, Vec::new());
        if cases.len() != queries.len() {
            return disagree(format!("{} queries are read as {}", cases.len(), queries.len()));
        }
        let mut statement = Statement { terms, queries: Vec::new() };
        for (number, (case, query)) in (1..).zip(cases.iter().zip(queries)) {
            statement.queries = vec![query];
            let (text, rng) = (String::new(), self.rng.fork());
            let mut trial = Trial { case, text, rng, ..*self };
            let answer = trial.answer(&statement);
            self.tally = trial.tally;
            let placed =
                |it: Fault| Fault { message: format!("query {number}: {}", it.message), ..it };
            answers.push(answer.map_err(placed)?.map(|(answer, _)| answer));
        }
        self.ask_peers(&answers)
    }

    /// The answer to a statement of one query, with the proofs of it, if there is one.
    fn answer(&mut self, statement: &Statement) -> Result<Option<(Answer, Vec<Proof>)>, Fault> {
        // A list may take all of its budget, so only some goals get one.
        let (rewritten, printed) = if self.case.fragment.form == Form::Goal && self.rng.u8(..4) == 0
        {
            product::forms(statement)?
        } else {
            (product::rewriting(self.case, statement, Listing::Model)?.0, Vec::new())
        };
        let is_listed = matches!(rewritten.verdict, Verdict::Answers(list) if list.is_complete);
        let mut proofs = vec![product::tableau(statement)?, rewritten];
        proofs.retain(|proof| is_satisfiable(&proof.verdict).is_some());
        self.tally.twice += u64::from(proofs.len() == 2);
        proofs.extend(self.ground_answers(statement)?);
        let Some(answer) = agree(&proofs)? else { return Ok(None) };
        self.count(answer);
        let is_confirmed = if answer { self.models(statement, &proofs)? } else { self.none()? };
        self.tally.naive += u64::from(is_confirmed);
        proofs.iter().try_for_each(|proof| self.mutants(statement, proof))?;
        if is_listed {
            self.read_answers(&printed)?;
        }
        Ok(Some((Answer { is_satisfiable: answer, is_confirmed }, proofs)))
    }

    fn count(&mut self, is_satisfiable: bool) {
        *if is_satisfiable { &mut self.tally.sat } else { &mut self.tally.unsat } += 1;
    }

    /// Evaluates each model, and says whether there was one small enough for that.
    fn models(&self, statement: &Statement, proofs: &[Proof]) -> Result<bool, Fault> {
        let mut is_confirmed = false;
        for Proof { prover, verdict, .. } in proofs {
            let names = self.case.symbols().into_iter().map(|(name, _)| name);
            if let Verdict::Sat(model) = verdict
                && let Some(model) = product::assignment(names, &statement.terms, model)
            {
                if !naive::satisfies(self.case, &model) {
                    return disagree(format!("the model of {prover} is naively false: {model}"));
                }
                is_confirmed = true;
            }
        }
        Ok(is_confirmed)
    }

    /// Looks for a solution of a refuted problem, and says whether it tried every small assignment.
    fn none(&self) -> Result<bool, Fault> {
        let (found, is_exhausted) = naive::solutions(self.case, 1);
        found.first().map_or(Ok(is_exhausted), |solution| {
            disagree(format!("the problem is refuted, but naively true: {solution}"))
        })
    }

    fn ground_answers(&mut self, statement: &Statement) -> Result<Option<Proof>, Fault> {
        let naive = self.case.is_confined.then(|| naive::solutions(self.case, MAX_LISTED));
        let Some((expected, true)) = naive else { return Ok(None) };
        let (proof, found) = product::rewriting(self.case, statement, Listing::Ground)?;
        let expected = BTreeSet::from_iter(expected);
        self.tally.lists += u64::from(same_list(&proof, &found, &expected, ToString::to_string)?);
        Ok(Some(proof))
    }

    fn mutants(&mut self, statement: &Statement, proof: &Proof) -> Result<(), Fault> {
        for _ in 0..MUTANTS {
            self.tally.mutants += 1;
            offer(statement, mutate(&proof.records, &mut self.rng), &proof.verdict)?;
        }
        Ok(())
    }

    /// Swaps proofs with a problem nearby that has the opposite answer.
    fn transplant(&mut self, own: &Statement, proofs: &[Proof], answer: bool) -> Result<(), Fault> {
        for _ in 0..NEIGHBOURS {
            let neighbour = self.case.neighbour(&mut self.rng);
            let text = text::problem(&neighbour);
            let there = |fault: Fault| fault.in_text(&text);
            let Some(other) = read(&neighbour, &text).map_err(there)? else { continue };
            let opposite = product::tableau(&other).map_err(there)?;
            if is_satisfiable(&opposite.verdict) == Some(!answer) {
                for proof in proofs {
                    self.graft(&other, proof, &opposite.verdict).map_err(there)?;
                }
                return self.graft(own, &opposite, &proofs[0].verdict);
            }
        }
        Ok(())
    }

    /// Offers a proof for another statement, as it is and mutated.
    fn graft(&mut self, onto: &Statement, proof: &Proof, truth: &Verdict) -> Result<(), Fault> {
        for records in [proof.records.clone(), mutate(&proof.records, &mut self.rng)] {
            self.tally.transplants += 1;
            offer(onto, records, truth)?;
        }
        Ok(())
    }

    fn program(&mut self) -> Result<(), Fault> {
        let program = match setlog::read_rules(&Source::new("", &self.text)) {
            Ok(program) => program,
            // The grammar lets an aggregate give values to its own members.
            Err(refusal) if refusal.message.starts_with("the rule is unsafe") => return Ok(()),
            Err(refusal) => return Err(unreadable(refusal)),
        };
        let ((proof, found), expected) =
            (product::stable_models(&program)?, naive::stable_models(self.case));
        if same_list(&proof, &found, &expected, |model| Value::Set(model.clone()).to_string())? {
            self.count(!found.is_empty());
            self.tally.naive += 1;
            self.tally.lists += 1;
        }
        self.mutants(&program.statement, &proof)?;
        match Vec::from_iter(expected)[..] {
            [ref only] => self.call(only),
            _ => Ok(()),
        }
    }

    /// A stratified program answers a query from its one stable model.
    fn call(&mut self, model: &Set) -> Result<(), Fault> {
        let atom = text::setlog(&self.case.fragment.grammar().grow("<Ground>", 0, &mut self.rng));
        let text = format!("{}?- {atom}.\n", self.text);
        let Ok(statement) = product::read(self.case, &text) else { return Ok(()) };
        let there = |fault: Fault| fault.in_text(&text);
        let (proof, _) =
            product::rewriting(self.case, &statement, Listing::Model).map_err(there)?;
        let Some(answer) = is_satisfiable(&proof.verdict) else { return Ok(()) };
        self.tally.twice += 1;
        if answer == model.iter().any(|held| held.to_string() == atom) {
            return Ok(());
        }
        let (answer, model) = (describe(&proof.verdict), Value::Set(model.clone()));
        disagree(format!("the query is {answer}, but the one stable model is {model}"))
            .map_err(there)
    }
}
