//! The tree of a rewrite trace, seen by steering the checker's own replay of it.

use std::slice;

use syllog_cert::{Listing, Record};
use syllog_check::trace::{Answer, TABLE, Trace};
use syllog_logic::{Op, Query, Term, Terms};
use syllog_syntax::print::Vocabulary;

use super::document::{self, Action, Formulas, List, Node, Refutation, RuleText, Rules};
use super::{refutation, steps};

/// The most bytes of one constraint. They have no short names, since the checker reuses their terms.
const CONSTRAINT_LIMIT: usize = 400;

/// The most new constraints that one alternative shows. A binding makes many new.
const MAX_ADDED: usize = 8;

const WHOLE: &str = "Alternatives that are plainly false are not shown.";
const PARTIAL: &str = "Alternatives that are plainly false, or were not visited, are not shown.";

/// Takes the records of one trace. Gives its answers, as `name` puts them, and its tree.
pub fn explain(
    terms: &Terms,
    query: &Query,
    records: &mut slice::Iter<Record>,
    words: &Vocabulary,
    name: impl Fn(&Answer) -> String,
    rules: &mut Rules,
) -> Option<(List, document::Trace)> {
    let &Record::Trace(listing) = records.nth(1)? else { return None };
    let (mut trace, mut answers) = (Trace::new(terms, query, listing), Vec::new());
    let mut tree = Tree::new(words.fresh());
    loop {
        let (record, before) = (records.next()?, records.as_slice());
        let action = match *record {
            Record::Stop => break,
            Record::Term(..) => None,
            Record::Rewrite { rule, place, .. } => {
                let entry = TABLE.get(rule as usize)?;
                let text =
                    || RuleText { figures: entry.figures.into(), condition: entry.side_condition };
                rules.entry(rule.to_string()).or_insert_with(text);
                let constraint = *trace.current()?.constraints.get(place as usize)?;
                Some(Action::Rewrite(rule.to_string(), tree.formula(&trace, constraint)))
            }
            Record::Split(number) => {
                Some(Action::Split(tree.formula(&trace, *trace.numbered().get(number as usize)?)))
            }
            Record::Solved => Some(Action::Leaf(REPEATED)),
            Record::Skip => Some(Action::Leaf(LEFT_OUT)),
            Record::Subproof => Some(subproof(&trace, listing, before, words, rules)?),
            _ => return None,
        };
        if let Some(action) = action {
            tree.grow(&trace, action)?;
        }
        let mut on_answer = |answer: &Answer| {
            let (number, text) = ((answers.len() + 1).to_string(), name(answer));
            if let Some(leaf) = tree.nodes.last_mut() {
                leaf.action = Action::Answer(format!("answer {number}: {text}"));
            }
            answers.push((number, text));
        };
        trace.apply(record, &mut records.by_ref().map(Ok), &mut on_answer).ok()?;
    }
    let is_whole = trace.current().is_none();
    if !is_whole {
        tree.grow(&trace, Action::Leaf("not visited: the trace stops here"))?;
    }
    let note = if is_whole { WHOLE } else { PARTIAL };
    let tree = document::Trace { note, formulas: tree.formulas.into_list(), nodes: tree.nodes };
    Some((List::new("Answers", ": ", answers), tree))
}

/// What a satisfiable leaf is, unless the checker announces it as a new answer.
const REPEATED: &str = "repeats an earlier answer";
const LEFT_OUT: &str = "left out, so the list is partial";

/// How the proof at the start of `records` ends the current alternative.
fn subproof(
    trace: &Trace,
    listing: Listing,
    records: &[Record],
    words: &Vocabulary,
    rules: &mut Rules,
) -> Option<Action> {
    let is_end = |it: &&Record| matches!(it, Record::Sat | Record::Unsat(_) | Record::Unknown);
    Some(match records.iter().find(is_end)? {
        Record::Unsat(_) => Action::Refuted(Box::new(refute(trace, records, words, rules)?)),
        Record::Sat if listing == Listing::Model => Action::Answer("has the model".into()),
        Record::Sat => Action::Leaf(REPEATED),
        _ => Action::Leaf(LEFT_OUT),
    })
}

fn refute(
    trace: &Trace,
    records: &[Record],
    words: &Vocabulary,
    rules: &mut Rules,
) -> Option<Refutation> {
    let ((terms, query), mut words) = (trace.subquery()?, words.fresh());
    for term in query.subterms(&terms) {
        // The trace's witnesses are variables here, named by their numbers.
        if let op @ Op::Apply(symbol) = terms.op(term) {
            words.add(op, || format!("?{}", terms.declaration(symbol).name));
        }
    }
    words.mark_witnesses("??");
    let proof = steps::read(&terms, &query, &mut records.iter(), None)?;
    refutation::explain(proof, &query, &words, |place| format!("constraint {place}"), rules)?.pop()
}

struct Tree {
    words: Vocabulary,
    formulas: Formulas,
    nodes: Vec<Node>,
    /// For each of the checker's choices, the node that made it, and that node's constraints.
    choices: Vec<(usize, Vec<Term>)>,
    /// By the index of a term, the last node whose parent had it as a constraint.
    inherited: Vec<usize>,
}

impl Tree {
    fn new(words: Vocabulary) -> Self {
        let (formulas, nodes, choices, inherited) = Default::default();
        Self { words, formulas, nodes, choices, inherited }
    }

    fn formula(&mut self, trace: &Trace, formula: Term) -> usize {
        self.formulas.add(self.words.term(trace.terms(), formula, CONSTRAINT_LIMIT))
    }

    /// Adds the node of the current alternative.
    fn grow(&mut self, trace: &Trace, action: Action) -> Option<()> {
        let (constraints, node, mut adds) =
            (&trace.current()?.constraints, self.nodes.len(), Vec::new());
        if node > 0 {
            let (parent, old) = self.choices.get(trace.resumed())?;
            self.nodes[*parent].next.push(node);
            self.inherited.resize(trace.terms().count().max(self.inherited.len()), 0);
            old.iter().for_each(|term| self.inherited[term.index()] = node);
            let is_new = |term: &&Term| self.inherited[term.index()] != node;
            let new: Vec<_> = constraints.iter().filter(is_new).collect();
            adds.extend(new.iter().take(MAX_ADDED).map(|&&term| self.formula(trace, term)));
            if new.len() > MAX_ADDED {
                adds.push(self.formulas.add(format!("… {} more", new.len() - MAX_ADDED)));
            }
        }
        self.choices.truncate(trace.choices());
        self.choices.push((node, constraints.clone()));
        self.nodes.push(Node { adds, action, next: Vec::new() });
        Some(())
    }
}
