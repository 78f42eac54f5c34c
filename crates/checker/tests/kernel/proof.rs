//! Writes proofs by hand, and reads the tables of steps in `steps.txt` and `rewrites.txt`.

use syllog_cert::{Numbering, Record, Rule, digest};
use syllog_check::trace::Trace;
use syllog_check::{Fault, Rejection, Verdict, check_proof};
use syllog_logic::{Integer, Query, Term};

use crate::text::Text;

/// A query and the records of its proof so far.
pub struct Proof {
    pub text: Text,
    pub query: Query,
    pub records: Vec<Record>,
    numbering: Numbering,
}

impl Proof {
    pub fn of(assertions: &str) -> Self {
        let mut text = Text::default();
        let query = Query::new(text.list(assertions));
        let records = vec![Record::Query(digest(&text.terms, &query))];
        Self { numbering: Numbering::new(&text.terms, &query), text, query, records }
    }

    /// A proof that may name every symbol in these terms, and the opaque sorts `U` and `V`.
    pub fn about(terms: &str) -> Self {
        let mut text = Text::default();
        text.list(terms);
        let mention = |(name, &symbol): (&String, _)| {
            format!("(distinct ({name} {}))", "0 ".repeat(text.terms.declaration(symbol).arity))
        };
        Self::of(&text.symbols.iter().map(mention).fold(
            String::from("(is 0 (either @U @V))")
                + if terms.contains("natural") { "(natural 'z)" } else { "" },
            |all: String, one| all + &one,
        ))
    }

    pub fn number(&mut self, term: Term) -> u32 {
        self.numbering.number(&self.text.terms, term, &mut self.records).unwrap()
    }

    pub fn numbers(&mut self, terms: &str) -> Vec<u32> {
        self.text.list(terms).into_iter().map(|term| self.number(term)).collect()
    }

    pub fn push(&mut self, record: Record) -> &mut Self {
        self.records.push(record);
        self
    }

    pub fn assume(&mut self, place: u32) -> &mut Self {
        self.push(Record::Assume(place))
    }

    pub fn rule(&mut self, rule: Rule, terms: &str) -> &mut Self {
        let args = self.numbers(terms);
        self.push(Record::Rule(rule, args))
    }

    pub fn lemma(&mut self, clause: &str, hints: &[u32]) -> &mut Self {
        let literals = self.numbers(clause).iter().map(|number| 2 * number).collect();
        self.push(Record::Lemma { literals, hints: hints.to_vec() })
    }

    pub fn integer(&mut self, value: impl Into<Integer>) -> &mut Self {
        self.push(Record::Integer((&value.into()).into()))
    }

    pub fn set(&mut self, members: &[u32]) -> &mut Self {
        self.push(Record::Set { members: members.to_vec(), ranges: Vec::new() })
    }

    pub fn table(&mut self, term: &str, rows: &[(&[u32], u32)], otherwise: u32) -> &mut Self {
        let term = self.numbers(term)[0];
        let table = rows.iter().map(|&(args, result)| (args.to_vec(), result)).collect();
        self.push(Record::Interpret { term, table, otherwise })
    }

    pub fn interpret(&mut self, term: &str, value: u32) -> &mut Self {
        self.table(term, &[], value)
    }

    /// Denies an assertion, which the model turns into `closed`.
    pub fn deny(&mut self, place: u32, closed: &str) -> &mut Self {
        let closed = self.text.term(closed);
        self.numbering.assign(&self.text.terms, closed);
        self.push(Record::Deny(place))
    }

    /// The outcome if the proof ends with this record.
    pub fn end(&self, last: Record) -> Result<Verdict, Fault> {
        let records = self.records.iter().chain([&last]).map(Ok);
        check_proof(&self.text.terms, &self.query, records).map_err(fault_of)
    }

    /// What is wrong with the records so far.
    pub fn fault(&self) -> Option<Fault> {
        self.end(Record::Unknown).err()
    }
}

#[track_caller]
pub fn rejects(proof: &Proof, last: Record, fault: Fault) {
    assert_eq!(proof.end(last).err(), Some(fault));
}

#[track_caller]
pub fn fails(proof: &Proof, fault: Fault) {
    assert_eq!(proof.fault(), Some(fault));
}

fn fault_of(rejection: Rejection) -> Fault {
    match rejection {
        Rejection::Proof { fault, .. } => fault,
        other => panic!("{other}"),
    }
}

/// Gives a trace one record that announces no subproof.
pub fn take(trace: &mut Trace, record: Record) -> Result<Option<Verdict>, Fault> {
    trace
        .apply(&record, &mut std::iter::empty::<Result<Record, _>>(), &mut |_| {})
        .map_err(fault_of)
}

/// One line of a table of steps.
pub struct Row<R> {
    pub rule: R,
    pub title: &'static str,
    pub accepted: bool,
    pub terms: &'static str,
    /// What the step gives, or why it is rejected.
    pub outcome: &'static str,
}

pub fn steps() -> Vec<Row<Rule>> {
    rows(include_str!("../steps.txt"), Rule::ALL)
}

pub fn rows<R: Copy + ToString>(text: &'static str, rules: &[R]) -> Vec<Row<R>> {
    let (mut steps, mut table) = (Vec::new(), None);
    for line in text.lines().filter(|l| !l.is_empty() && !l.starts_with(';')) {
        if let Some((terms, outcome)) = line.split_once(" :: ") {
            let (rule, title) = table.unwrap();
            steps.push(Row {
                rule,
                title,
                accepted: line.starts_with('+'),
                terms: &terms[1..],
                outcome,
            });
        } else {
            let (name, _) = line.split_once(": ").unwrap();
            table = Some((*rules.iter().find(|rule| rule.to_string() == name).unwrap(), line));
        }
    }
    steps
}
