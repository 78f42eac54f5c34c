//! Puts a tableau into words, with only the steps that its contradiction rests on.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use syllog_cert::Rule;
use syllog_check::rules::TABLE;
use syllog_logic::{Query, Term, Terms};
use syllog_syntax::print::Vocabulary;

use super::LIMIT;
use super::document::{self, Formula, Formulas, List, Refutation, RuleText, Rules};
use super::steps::{Line, Literal, Proof, Reason, Step};

/// `label` says what the assertion at a place is called. The rules that are used go to `rules`.
pub fn explain(
    Proof { mut terms, tableaux }: Proof,
    query: &Query,
    words: &Vocabulary,
    label: impl Fn(usize) -> String,
    rules: &mut Rules,
) -> Option<Vec<Refutation>> {
    let explain = |steps: &Vec<Step>| {
        let (formulas, known) = Default::default();
        let writer = Writer { terms: &mut terms, words: words.fresh(), formulas, known };
        writer.refutation(steps, query, &label, rules)
    };
    tableaux.iter().map(explain).collect()
}

/// What the predicates of a query, and the short names so far, stand for.
pub fn glossary(terms: &Terms, query: &Query, words: &mut Vocabulary) -> List {
    let heads = if terms.has_predicates() { query.subterms(terms) } else { Vec::new() };
    let heads: BTreeSet<_> = heads.into_iter().map(|term| terms.op(term)).collect();
    let mut rows: Vec<_> =
        heads.into_iter().filter_map(|op| words.definition(terms, op, LIMIT)).collect();
    rows.extend(words.short_names(terms, LIMIT));
    List::new("Where", " := ", rows)
}

/// The steps that the last one rests on, each with its place among them.
fn needed(steps: &[Step]) -> BTreeMap<usize, usize> {
    let mut is_needed = vec![false; steps.len()];
    for (place, step) in steps.iter().enumerate().rev() {
        is_needed[place] |= place + 1 == steps.len();
        if let (true, Reason::Lemma(lines)) = (is_needed[place], &step.reason) {
            lines.iter().for_each(|&(hint, _)| is_needed[hint] = true);
        }
    }
    (0..steps.len()).filter(|&place| is_needed[place]).zip(0..).collect()
}

struct Writer<'a> {
    terms: &'a mut Terms,
    words: Vocabulary,
    formulas: Formulas,
    known: HashMap<Term, Formula>,
}

impl Writer<'_> {
    fn refutation(
        mut self,
        steps: &[Step],
        query: &Query,
        label: impl Fn(usize) -> String,
        rules: &mut Rules,
    ) -> Option<Refutation> {
        let needed = needed(steps);
        let literals = needed.keys().flat_map(|&place| steps[place].cases.iter().flatten());
        self.words.shorten(self.terms, literals.map(|&(formula, _)| formula));
        let (mut title, mut assumed, mut written) =
            ("Refutation".into(), BTreeMap::new(), Vec::new());
        if let Reason::Assertion(place, false, _) = steps.first()?.reason {
            title = format!("Why {} holds in the model", label(place));
        }
        for Step { reason, cases } in needed.keys().map(|&place| &steps[place]) {
            written.push(match *reason {
                Reason::Assertion(place, holds, formula) => {
                    let denial = if holds { "" } else { ", denied in the model" };
                    let label = label(place) + denial;
                    let formula = if holds { formula } else { self.terms.not(formula) };
                    let text = self.words.spelled_out(self.terms, formula, LIMIT);
                    assumed.insert(place, (label.clone(), text));
                    document::Step::Assumption(label, self.formula(formula))
                }
                Reason::Rule(rule, ref args, ref instance) => {
                    let entry = TABLE.get(rule as usize)?;
                    let text = || RuleText {
                        figures: vec![entry.figure],
                        condition: entry.side_condition,
                    };
                    rules.entry(rule.to_string()).or_insert_with(text);
                    let mut all = |of: &Vec<Term>| of.iter().map(|&it| self.formula(it)).collect();
                    let premises = all(&instance.premises);
                    let branches = instance.branches.iter().map(all).collect();
                    let remark = self.remark(rule, entry.parameters, args);
                    document::Step::Rule(rule.to_string(), premises, branches, remark)
                }
                Reason::Lemma(ref lines) => {
                    let clause = cases.concat();
                    let opposites: Vec<_> =
                        clause.iter().map(|&(it, holds)| (it, !holds)).collect();
                    let (clause, opposites) = (self.literals(&clause), self.literals(&opposites));
                    let line = |(hint, adds): &Line| (needed[hint], self.literals(adds));
                    document::Step::Lemma(clause, opposites, lines.iter().map(line).collect())
                }
            });
        }
        let heading = format!("Assumptions used: {} of {}", assumed.len(), query.assertions.len());
        Some(Refutation {
            title,
            assumptions: List::new(heading, ": ", assumed.into_values().collect()),
            names: glossary(self.terms, query, &mut self.words),
            formulas: self.formulas.into_list(),
            steps: written,
        })
    }

    fn formula(&mut self, formula: Term) -> Formula {
        let Self { terms, words, formulas, known } = self;
        *known.entry(formula).or_insert_with(|| formulas.add(words.term(terms, formula, LIMIT)))
    }

    fn literals(&mut self, literals: &[Literal]) -> Vec<Formula> {
        let write = |&(formula, holds): &Literal| {
            let signed = if holds { formula } else { self.terms.not(formula) };
            self.formula(signed)
        };
        literals.iter().map(write).collect()
    }

    /// What the side condition speaks of, and the instance does not show.
    fn remark(&mut self, rule: Rule, parameters: &str, args: &[Term]) -> String {
        let others = parameters.split(' ').filter(|name| !name.starts_with(['w', '…'])).count();
        let (heading, chosen): (_, Vec<_>) = match rule {
            Rule::Linear => ("factors", args.iter().step_by(2).collect()),
            _ if parameters.starts_with("w₁") => {
                ("fresh", args.iter().take(args.len().saturating_sub(others)).collect())
            }
            _ if parameters.starts_with('w') => ("fresh", args.iter().take(1).collect()),
            _ => return String::new(),
        };
        let texts: Vec<_> =
            chosen.iter().map(|&&it| self.words.term(self.terms, it, LIMIT)).collect();
        if texts.is_empty() { String::new() } else { format!("{heading}: {}", texts.join(", ")) }
    }
}
