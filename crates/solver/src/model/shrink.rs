//! Makes a model smaller, for people to read: fewer members, and fewer different invented atoms.
//!
//! Each change is kept only if the query still evaluates to true. The work is bounded by a count,
//! not by time, so the result is the same on every run; a large model stays as it is.

use rustc_hash::FxHashMap;
use syllog_logic::{Content, Evaluator, Model, Op, Query, Set, Symbol, Terms, Value, Values};

use super::fresh::Fresh;
use crate::core::Core;

/// About how many terms all attempts together may evaluate.
const BUDGET: usize = 4000;

struct Shrinker<'a> {
    terms: &'a Terms,
    query: &'a Query,
    model: Model,
    attempts: usize,
}

pub fn shrink(core: &Core, model: Model) -> Model {
    let Core { terms, query, subterms, .. } = core;
    let attempts = BUDGET / (subterms.len() + 1);
    if attempts < 4 {
        return model;
    }
    let mut shrinker = Shrinker { terms, query, model, attempts };
    for &term in *subterms {
        if let (Op::Apply(symbol), []) = (terms.op(term), terms.args(term)) {
            shrinker.drop_members(symbol);
        }
    }
    let mut fresh = Fresh::new(terms, subterms);
    let atoms = shrinker.invented_atoms(&fresh);
    let mut kept = Vec::new();
    for atom in atoms {
        if !kept.iter().any(|&older| shrinker.attempt(|model| rename(model, [(atom, older)]))) {
            kept.push(atom);
        }
    }
    let in_order: Vec<_> =
        kept.into_iter().map(|atom| (atom, fresh.atom(&mut shrinker.model.values))).collect();
    rename(&mut shrinker.model, in_order);
    shrinker.model
}

impl Shrinker<'_> {
    /// Makes a change, and keeps it if the result is a model. Neither change here leaves a sort.
    fn attempt(&mut self, change: impl FnOnce(&mut Model)) -> bool {
        let Some(left) = self.attempts.checked_sub(1) else { return false };
        self.attempts = left;
        let before = (self.model.symbols.clone(), self.model.sorts.clone());
        change(&mut self.model);
        let mut evaluator = Evaluator::new(self.terms, &mut self.model).with_fuel(4 * BUDGET);
        let holds =
            self.query.assertions.iter().all(|&formula| evaluator.holds(formula) == Ok(true));
        if !holds {
            (self.model.symbols, self.model.sorts) = before;
        }
        holds
    }

    fn drop_members(&mut self, variable: Symbol) {
        let Some(meaning) = self.model.symbols.get(&variable) else { return };
        let (values, set) = (&self.model.values, self.model.values.members(meaning.otherwise));
        let mut parts: Vec<Set> = set
            .others()
            .iter()
            .take(self.attempts)
            .map(|&member| Set::new(values, [member], []))
            .collect();
        parts.extend(set.ranges().take(self.attempts).map(|range| Set::new(values, [], [range])));
        for part in parts {
            self.attempt(|model| {
                if let Some(meaning) = model.symbols.get_mut(&variable) {
                    let rest = model.values.members(meaning.otherwise).difference(&part);
                    meaning.otherwise = model.values.make(Content::Set(rest));
                }
            });
        }
    }

    /// The invented atoms in the values of symbols and then of sorts, in order of appearance.
    fn invented_atoms(&self, fresh: &Fresh) -> Vec<Value> {
        let is_invented = |value: &Value| matches!(self.model.values.content(*value), Content::Construct(name, _) if fresh.is_invented(name));
        super::write::reachable(&self.model).into_iter().filter(is_invented).collect()
    }
}

/// Replaces atoms everywhere in a model, all at once.
fn rename(model: &mut Model, changes: impl IntoIterator<Item = (Value, Value)>) {
    let mut images: FxHashMap<Value, Value> = changes.into_iter().collect();
    let mut image = |value| image(&mut model.values, &mut images, value);
    for meaning in model.symbols.values_mut() {
        meaning.otherwise = image(meaning.otherwise);
        let rows = std::mem::take(&mut meaning.table).into_iter();
        meaning.table = rows
            .map(|(args, result)| (args.into_iter().map(&mut image).collect(), image(result)))
            .collect();
    }
    model.sorts.values_mut().for_each(|domain| *domain = image(*domain));
}

fn image(values: &mut Values, images: &mut FxHashMap<Value, Value>, value: Value) -> Value {
    if let Some(&known) = images.get(&value) {
        return known;
    }
    let mut all = |values: &mut Values, parts: &[Value]| -> Vec<Value> {
        parts.iter().map(|&part| image(values, images, part)).collect()
    };
    let content = match values.content(value).clone() {
        Content::Construct(name, args) => Content::Construct(name, all(values, &args)),
        Content::Set(set) => {
            let members = all(values, set.others());
            Content::Set(Set::new(values, members, set.ranges()))
        }
        integer @ Content::Integer(_) => integer,
    };
    let result = values.make(content);
    images.insert(value, result);
    result
}
