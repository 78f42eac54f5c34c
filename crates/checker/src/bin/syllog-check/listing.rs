//! The answers and stable models as text, kept until the whole certificate holds.

use std::collections::BTreeMap;

use syllog_audit::{Claim, Kind};
use syllog_check::trace::Answer;
use syllog_logic::{Evaluator, Model, Term};
use syllog_syntax::print::{self, DEFAULT_LIMIT, Notation, visible};

/// Past so many bytes in all, answers are only counted.
const ROOM: usize = 16 << 20;

#[derive(Default)]
pub struct Listing {
    /// For the query at each place, the lines and the number of answers that were left out.
    lists: BTreeMap<usize, (Vec<String>, u64)>,
    bytes: usize,
}

impl Listing {
    pub fn add(&mut self, claim: &Claim, place: usize, answer: &Answer) {
        let (lines, left_out) = self.lists.entry(place).or_default();
        if self.bytes > ROOM {
            *left_out += 1;
            return;
        }
        let Answer { terms, values, constraints, .. } = answer;
        let text = match claim.kind {
            Kind::StableModels(program) => stable_model(program.facts, answer),
            _ => {
                let asked = &claim.queries[place].asked;
                Some(print::answer(terms, asked, values, constraints, DEFAULT_LIMIT).to_string())
            }
        };
        // Indented, so that no answer passes for a verdict.
        for line in text.as_deref().unwrap_or("…").lines().map(|it| format!("  {}", visible(it)))
        {
            self.bytes += line.len();
            lines.push(line);
        }
    }

    /// The lines for the query at this place.
    pub fn take(&mut self, place: usize) -> Vec<String> {
        let (mut lines, left_out) = self.lists.remove(&place).unwrap_or_default();
        lines.extend((left_out > 0).then(|| format!("  … and {left_out} more")));
        lines
    }
}

/// `None` if it is too large to evaluate.
fn stable_model(facts: Term, answer: &Answer) -> Option<String> {
    let mut model = Model::default();
    let mut evaluator = Evaluator::new(answer.terms, &mut model);
    let parts = [evaluator.value(facts).ok()?, evaluator.value(*answer.values.first()?).ok()?];
    let atoms = parts.map(|part| model.values.members(part).others()).concat();
    let whole = model.values.set(atoms);
    Some(print::value(&model.values, whole, Notation::Setlog, DEFAULT_LIMIT))
}
