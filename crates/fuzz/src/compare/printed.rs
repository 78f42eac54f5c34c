//! Reads printed models and answers back, and holds them against what they were printed for.

use syllog_check::Verdict;
use syllog_logic::{Model, Statement, Terms};
use syllog_syntax::Language;
use syllog_syntax::print::{self, AnswerText, DEFAULT_LIMIT, Notation};
use syllog_syntax::smtlib::{Command, Script};

use super::{Trial, disagree};
use crate::fault::{Fault, Kind};
use crate::forge::is_satisfiable;
use crate::naive::{self, Assignment};
use crate::product::{self, Proof};

/// The longest list of answers that is read back.
const MAX_ANSWERS: usize = 12;

/// The solutions, and the other assignments, on which a list of answers is tried.
const SAMPLES: usize = 2;

/// The most values of the sort `U` in a model that is read back.
const MAX_ABSTRACT: usize = 12;

fn solve(text: &str, language: Language) -> Result<(Statement, Proof), Fault> {
    let refused = |it: syllog_syntax::Diagnostic| {
        Fault::new(Kind::Unreadable, format!("`{text}` is printed, but {}", it.message))
    };
    let statement = syllog_syntax::read(text, language).map_err(refused)?.statement;
    let proof = product::tableau(&statement)?;
    Ok((statement, proof))
}

/// An answer as a goal. `None` if it has a part that the manual says does not read back.
fn as_goal(answer: &AnswerText) -> Option<String> {
    let bindings = answer.bindings.iter().map(|(name, term)| format!("{name} = {term}"));
    let parts = bindings.chain(answer.constraints.iter().cloned());
    let goal = parts.fold("true".to_owned(), |all, part| format!("{all} & {part}"));
    let has_type = goal.split(" : ").skip(1).any(|rest| {
        let word = rest.split(|it: char| !it.is_alphabetic()).next().unwrap_or_default();
        word.len() > 1 && word.starts_with(char::is_uppercase) || rest.starts_with(['[', '\''])
    });
    (!has_type && !goal.contains("if(") && !goal.contains('…')).then_some(goal)
}

impl Trial<'_> {
    /// The printed values of a {log} model are its values.
    pub(super) fn read_values(
        &mut self,
        terms: &Terms,
        model: &Model,
        names: &[&'static str],
    ) -> Result<(), Fault> {
        let own = model.symbols.keys().filter(|&&it| names.contains(&&*terms.declaration(it).name));
        let equations =
            own.filter_map(|&it| print::binding(terms, model, it, Notation::Setlog, DEFAULT_LIMIT));
        let goal = equations.fold("true".to_owned(), |all, it| format!("{all} & {it}"));
        let values = |terms, model| product::assignment(names.iter().copied(), terms, model);
        let Some(expected) = values(terms, model) else { return Ok(()) };
        let (statement, proof) = solve(&format!("?- {goal}."), Language::Setlog)?;
        match &proof.verdict {
            Verdict::Unknown => return Ok(()),
            Verdict::Sat(found) if values(&statement.terms, found).as_ref() == Some(&expected) => {}
            _ => return disagree(format!("the model {expected} is printed as `{goal}`")),
        }
        self.tally.read_back += 1;
        Ok(())
    }

    /// A script stays satisfiable with its printed model in the place of its declarations.
    pub(super) fn read_definitions(&mut self) -> Result<(), Fault> {
        let (mut script, mut position, mut queries) = (Script::new(), 0, Vec::new());
        while let Ok(Some(command)) = script.command(&self.text, &mut position) {
            if let Command::Check { query, .. } = command {
                queries.push(query);
            }
        }
        let statement = Statement { terms: script.terms().clone(), queries };
        let Verdict::Sat(mut model) = product::tableau(&statement)?.verdict else { return Ok(()) };
        let printed = script.printer(&mut model).model();
        let printed =
            printed.or_else(|why| disagree(format!("the model is not printed: {why}")))?;
        // The values of a declared sort have no literals, so distinct constants stand for them.
        let names = Vec::from_iter((0..MAX_ABSTRACT).map(|n| format!("value{n}")));
        let mut definitions = printed[1..printed.len() - 1].to_owned();
        let mut text = "(declare-sort U 0)".to_owned();
        let mut used = Vec::new();
        for (number, name) in names.iter().enumerate() {
            let literal = format!("(as @U_{number} U)");
            if definitions.contains(&literal) {
                definitions = definitions.replace(&literal, name);
                text += &format!("(declare-const {name} U)");
                used.push(&name[..]);
            }
        }
        if definitions.contains('@') {
            return Ok(());
        }
        if used.len() > 1 {
            text += &format!("(assert (distinct {}))", used.join(" "));
        }
        text += &definitions;
        text.extend(
            self.text
                .lines()
                .filter(|line| !line.starts_with("(declare-") && !line.starts_with("(set-")),
        );
        match is_satisfiable(&solve(&text, Language::Smtlib)?.1.verdict) {
            Some(false) => return disagree(format!("the printed model is false: {printed}")),
            found => self.tally.read_back += u64::from(found.is_some()),
        }
        Ok(())
    }

    /// A complete list of printed answers has the solutions of its goal, and no others.
    pub(super) fn read_answers(&mut self, answers: &[AnswerText]) -> Result<(), Fault> {
        let goals: Option<Vec<_>> = answers.iter().map(as_goal).collect();
        let Some(goals) = goals.filter(|it| (1..=MAX_ANSWERS).contains(&it.len())) else {
            return Ok(());
        };
        let list = goals.join(" or ");
        let mut samples = naive::solutions(self.case, SAMPLES).0;
        samples.extend((0..SAMPLES).map(|_| self.sample()));
        for sample in samples {
            let given = sample.to_string().replace("; ", " & ");
            let given = if given.is_empty() { "true" } else { &given };
            let (_, proof) = solve(&format!("?- {given} & ({list})."), Language::Setlog)?;
            let expected = naive::satisfies(self.case, &sample);
            if is_satisfiable(&proof.verdict) == Some(!expected) {
                let fault = if expected { "lack the solution" } else { "allow" };
                return disagree(format!("the printed answers `{list}` {fault} {sample}"));
            }
        }
        self.tally.read_back += 1;
        Ok(())
    }

    fn sample(&mut self) -> Assignment {
        let mut found = Assignment::default();
        for (name, group) in self.case.symbols() {
            found.0.extend(self.rng.choice(naive::meanings(group.domain)).map(|it| (name, it)));
        }
        found
    }
}
