//! Explains each query: what its verdict means, and the sections that show why.

use std::slice;

use syllog_audit::Subject;
use syllog_cert::Record;
use syllog_check::Verdict;
use syllog_check::trace::Answer;
use syllog_logic::{Evaluator, Model, Query, Term, Terms};
use syllog_syntax::Language;
use syllog_syntax::print::{self, Notation, Vocabulary, visible};

use super::document::{Explanation, List, Part, Rules, Section};
use super::question::{Wording, wordings};
use super::{LIMIT, model, refutation, steps, trace};
use crate::{Confirmed, Standing, Unsupported};

impl Explanation {
    /// Explains every proof of a certificate, in the notation of a language. That of MLSS is
    /// mathematics, and `None` is the problem's own.
    ///
    /// # Errors
    /// See [`Unsupported`].
    pub fn new(confirmed: &Confirmed, notation: Option<Language>) -> Result<Self, Unsupported> {
        let (mut records, mut rules, mut parts) =
            (confirmed.records.iter(), Rules::new(), Vec::new());
        for (place, wording) in wordings(confirmed).into_iter().enumerate() {
            let (terms, query) = (confirmed.subject.terms(), &confirmed.subject.queries()[place]);
            let notation = notation.unwrap_or(confirmed.language);
            let words = Vocabulary::new(terms, query, notation);
            let proof =
                Proof { confirmed, place, terms, query, notation, words, wording: &wording };
            let sections = proof.sections(&mut records, &mut rules).ok_or(Unsupported)?;
            parts.push(Part {
                verdict: confirmed.claim(place),
                standing: confirmed.standing_of(place),
                meaning: proof.meaning(),
                heading: wording.heading,
                source: wording.source,
                sections,
            });
        }
        Ok(Self { problem: visible(&confirmed.source.name), parts, rules })
    }
}

struct Proof<'a> {
    confirmed: &'a Confirmed,
    place: usize,
    terms: &'a Terms,
    query: &'a Query,
    notation: Language,
    words: Vocabulary,
    wording: &'a Wording,
}

impl Proof<'_> {
    fn meaning(&self) -> String {
        let (confirmed, standing) = (self.confirmed, self.confirmed.standing_of(self.place));
        let shown = match &confirmed.verdicts[self.place] {
            _ if standing == Standing::Open => return "The certificate claims nothing.".into(),
            Verdict::Answers(list) if matches!(confirmed.subject, Subject::StableModels(_)) => {
                if list.is_complete {
                    "There are no others."
                } else {
                    "There may be others."
                }
            }
            Verdict::Sat(_) => "The model satisfies every assertion.",
            Verdict::Answers(list) if !list.is_complete => {
                "Each has a solution. There may be others."
            }
            Verdict::Answers(list) if list.count == 0 => "There is no solution.",
            Verdict::Answers(_) => "Each has a solution, and there are no others.",
            _ => "The assertions cannot hold together.",
        };
        let meant = match (&confirmed.subject, standing) {
            (Subject::Queries(_), Standing::Refuted) => "The conjecture has a counterexample.",
            (Subject::Queries(problem), _) if problem.questions[self.place].conjecture => {
                "They deny the conjecture, which is thus proved."
            }
            (Subject::Obligation(..), Standing::Refuted) => "So the obligation fails.",
            (Subject::Obligation(..), _) => "That is what the obligation demands of this query.",
            (Subject::StableModels(_), _) => {
                "A stable model is the facts and a set M of atoms; rank orders their derivations."
            }
            _ => return shown.into(),
        };
        format!("{shown} {meant}")
    }

    /// Takes the records of this proof, and no more.
    fn sections(
        &self,
        records: &mut slice::Iter<Record>,
        rules: &mut Rules,
    ) -> Option<Vec<Section>> {
        let (verdict, mut sections) = (&self.confirmed.verdicts[self.place], Vec::new());
        let model = if let Verdict::Sat(model) = verdict { Some(model) } else { None };
        if let Some(model) = model {
            sections =
                model::sections(self.terms, model, &self.wording.shown, &self.words, self.notation);
            sections.extend(self.broken_part(model));
        }
        if let Some(Record::Trace(_)) = records.as_slice().get(1) {
            let name = |answer: &Answer| self.answer(answer);
            let (answers, tree) =
                trace::explain(self.terms, self.query, records, &self.words, name, rules)?;
            sections.extend(answers.section());
            sections.extend(self.assertions());
            sections.push(Section::Trace(tree));
        } else {
            let proof = steps::read(self.terms, self.query, records, model)?;
            sections.extend(model.map(|_| self.assertions()).unwrap_or_default());
            let label = |place| self.wording.label(place);
            let refutations = refutation::explain(proof, self.query, &self.words, label, rules)?;
            sections.extend(refutations.into_iter().map(Section::Refutation));
        }
        let is_open = self.confirmed.standing_of(self.place) == Standing::Open;
        Some(if is_open { Vec::new() } else { sections })
    }

    fn assertions(&self) -> Vec<Section> {
        let (terms, mut words) = (self.terms, self.words.fresh());
        words.shorten(terms, self.query.assertions.iter().copied());
        let row = |(place, &assertion): (usize, &Term)| {
            (self.wording.label(place), words.spelled_out(terms, assertion, LIMIT))
        };
        let rows = self.query.assertions.iter().enumerate().map(row).collect();
        let names = refutation::glossary(terms, self.query, &mut words);
        [List::new("Assertions", ": ", rows), names].into_iter().filter_map(List::section).collect()
    }

    /// For a counterexample to an obligation, the first part of its conclusion that is false.
    fn broken_part(&self, model: &Model) -> Option<Section> {
        let Subject::Obligation(machine, place) = &self.confirmed.subject else { return None };
        let (obligation, mut model) = (&machine.obligations[*place], model.clone());
        let mut evaluator = Evaluator::new(self.terms, &mut model);
        let mut parts = obligation.parts.iter().filter(|_| !obligation.must_hold[self.place]);
        let (text, _) = parts.find(|&&(_, part)| evaluator.holds(part) == Ok(false))?;
        List::new("Conclusion", ": ", vec![("broke".into(), visible(text))]).section()
    }

    /// An answer as `syllog answers` or `syllog models` prints it, on one line.
    fn answer(&self, answer: &Answer) -> String {
        let Answer { terms, values, constraints, .. } = answer;
        if let (Subject::StableModels(program), &[atoms]) = (&self.confirmed.subject, *values) {
            let mut model = Model::default();
            let mut evaluator = Evaluator::new(terms, &mut model);
            if let (Ok(facts), Ok(atoms)) = (evaluator.value(program.facts), evaluator.value(atoms))
            {
                let all = [facts, atoms].map(|part| model.values.members(part).others()).concat();
                let whole = model.values.set(all);
                return visible(&print::value(&model.values, whole, Notation::Setlog, LIMIT));
            }
        }
        let text = print::answer(terms, &self.query.asked, values, constraints, LIMIT);
        visible(&text.to_string().replacen("\nConstraint:", " where", 1))
    }
}
