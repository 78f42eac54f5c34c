//! The log of all steps that the search derives, and the trimmed proof that is written from it.
//!
//! Steps are written in the order in which they were logged. So a witness is fresh in the proof if
//! its rule is logged as soon as it is made.

use syllog_cert::{Numbering, Record, Rule};
use syllog_logic::{Term, Terms};

use crate::sat::Lit;

/// A step in the log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step(pub u32);

#[derive(Clone, Copy, Debug)]
enum Kind {
    Assume,
    Rule(Rule),
    Lemma,
    /// A lemma that is only ever applied to derive its first literal from the others, and whose
    /// hints do just that. Where one step uses it, its hints take its place.
    Inference,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    kind: Kind,
    /// Where its terms, or its literals and then its hints, begin. For an assumption, its place.
    start: usize,
    first: u32,
    hints: u32,
}

#[derive(Debug, Default)]
pub struct Proof {
    entries: Vec<Entry>,
    terms: Vec<Term>,
    numbers: Vec<u32>,
}

impl Proof {
    pub fn assume(&mut self, place: usize) -> Step {
        self.push(Entry { kind: Kind::Assume, start: place, first: 0, hints: 0 })
    }

    pub fn rule(&mut self, rule: Rule, terms: &[Term]) -> Step {
        let start = self.terms.len();
        self.terms.extend_from_slice(terms);
        self.push(Entry { kind: Kind::Rule(rule), start, first: terms.len() as u32, hints: 0 })
    }

    /// A clause that holds because the hints refute its opposite.
    pub fn lemma(&mut self, clause: &[Lit], hints: &[Step]) -> Step {
        self.derived(Kind::Lemma, clause, hints)
    }

    /// A clause that serves only as the reason of one literal, or as a conflict. The hints derive
    /// that literal, or a contradiction, from the opposites of the other literals.
    pub fn inference(&mut self, clause: &[Lit], hints: &[Step]) -> Step {
        match hints {
            &[only] => only,
            _ => self.derived(Kind::Inference, clause, hints),
        }
    }

    fn derived(&mut self, kind: Kind, clause: &[Lit], hints: &[Step]) -> Step {
        let start = self.numbers.len();
        self.numbers.extend(clause.iter().map(|lit| lit.0));
        self.numbers.extend(hints.iter().map(|step| step.0));
        self.push(Entry { kind, start, first: clause.len() as u32, hints: hints.len() as u32 })
    }

    fn push(&mut self, entry: Entry) -> Step {
        self.entries.push(entry);
        Step(self.entries.len() as u32 - 1)
    }

    /// About how many bytes the log takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
            + size_of_val(&self.terms[..])
            + size_of_val(&self.numbers[..])
    }

    fn hints(&self, entry: &Entry) -> &[u32] {
        match entry.kind {
            Kind::Assume | Kind::Rule(_) => &[],
            _ => &self.numbers[entry.start + entry.first as usize..][..entry.hints as usize],
        }
    }

    /// Writes the steps that `last` rests on, and gives its number among them. `atoms` has the
    /// formula of each variable, and `is_assumed` says that the checker has the one assertion as
    /// step 0 already.
    pub fn write(
        &self,
        last: Step,
        terms: &Terms,
        atoms: &[Term],
        numbering: &mut Numbering,
        is_assumed: bool,
        records: &mut Vec<Record>,
    ) -> u32 {
        let entries = &self.entries[..=last.0 as usize];
        let mut uses = vec![0u8; entries.len()];
        uses[last.0 as usize] = 2;
        for (step, entry) in entries.iter().enumerate().rev() {
            if uses[step] > 0 {
                for &hint in self.hints(entry) {
                    uses[hint as usize] = uses[hint as usize].saturating_add(1);
                }
            }
        }
        let (mut numbers, mut written) = (vec![None; entries.len()], u32::from(is_assumed));
        let mut number = |term, records: &mut Vec<Record>| {
            numbering.number(terms, term, records).expect("the search declares no symbol")
        };
        for (step, entry) in entries.iter().enumerate() {
            let span = entry.start..entry.start + entry.first as usize;
            let record = match (entry.kind, uses[step]) {
                (_, 0) | (Kind::Inference, 1) => continue,
                (Kind::Assume, _) if is_assumed => {
                    numbers[step] = Some(0);
                    continue;
                }
                (Kind::Assume, _) => Record::Assume(entry.start as u32),
                (Kind::Rule(rule), _) => Record::Rule(
                    rule,
                    self.terms[span].iter().map(|&t| number(t, records)).collect(),
                ),
                (Kind::Lemma | Kind::Inference, _) => {
                    let literal = |&code| {
                        let lit = Lit(code);
                        2 * number(atoms[lit.var()], records) + u32::from(!lit.is_positive())
                    };
                    let literals = self.numbers[span].iter().map(literal).collect();
                    Record::Lemma { literals, hints: self.written_hints(entry, &numbers) }
                }
            };
            records.push(record);
            numbers[step] = Some(written);
            written += 1;
        }
        written - 1
    }

    /// The hints by their numbers in the proof, with its own hints for each that is not written.
    fn written_hints(&self, entry: &Entry, numbers: &[Option<u32>]) -> Vec<u32> {
        let (mut hints, mut open) =
            (Vec::with_capacity(entry.hints as usize), vec![self.hints(entry).iter()]);
        while let Some(rest) = open.last_mut() {
            match rest.next().map(|&hint| (hint as usize, numbers[hint as usize])) {
                Some((_, Some(number))) => hints.push(number),
                Some((hint, None)) => open.push(self.hints(&self.entries[hint]).iter()),
                None => drop(open.pop()),
            }
        }
        hints
    }
}
