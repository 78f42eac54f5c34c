//! Bounds that hold whichever case is taken. Without them, `n` choices in a row take `2ⁿ` conflicts.

use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::{Integer, Op, Term};

use super::graph::Node;
use super::{Arithmetic, Undo};
use crate::core::Turn;
use crate::form::Form;
use crate::proof::Step;
use crate::sat::Lit;
use crate::simplex::{Side, Var};

/// The most bounds of one choice that are tied to its condition.
const MAX_TIED: usize = 8;

/// The bounds that one case of a choice has set.
#[derive(Debug)]
pub struct Case {
    bounds: FxHashMap<(Var, Side), Integer>,
    pub paths: FxHashMap<(Node, Node), i64>,
}

/// A term is at least `base + ends[0]`, and at most `base + ends[1]`.
#[derive(Clone)]
struct Range {
    base: Vec<(Term, Integer)>,
    ends: [Integer; 2],
    /// For each end: the comparison that it rests on, and its step.
    facts: Option<[(Term, Step); 2]>,
}

impl Turn<'_, '_, Arithmetic> {
    /// Bounds each `if` of the query whose cases differ by a constant, or by an inner such `if`.
    pub(super) fn bound_choices(&mut self) {
        let mut ranges = FxHashMap::<Term, Range>::default();
        for &ite in self.core.subterms {
            if !self.core.census.integers.contains(ite) || self.own.plain.contains(ite) {
                continue;
            }
            let [then, otherwise] = [1, 2].map(|place| {
                let Form { summands, constant } =
                    Form::of(&self.core.terms, self.core.terms.args(ite)[place]);
                let inner = match &summands[..] {
                    [(leaf, factor)] if factor.is_one() => ranges.get(leaf).cloned(),
                    _ => None,
                };
                let shifted = |it: Range| Range { ends: it.ends.map(|end| end + &constant), ..it };
                let own = Range { base: summands, ends: Default::default(), facts: None };
                [own].into_iter().chain(inner).map(shifted).collect::<Vec<_>>()
            });
            let mut pairs = then.iter().flat_map(|a| otherwise.iter().map(move |b| [a, b]));
            if let Some(cases) = pairs.find(|[a, b]| a.base == b.base) {
                ranges.insert(ite, self.join(ite, cases));
            }
        }
    }

    fn join(&mut self, ite: Term, cases: [&Range; 2]) -> Range {
        let [a, b] = cases;
        let ends = [(&a.ends[0]).min(&b.ends[0]).clone(), (&a.ends[1]).max(&b.ends[1]).clone()];
        let args = self.core.terms.args(ite).to_vec();
        let (taken, one) = (self.core.lit(args[0]), self.core.terms.integer(1));
        let branch = self.core.proof.rule(Rule::IteBranch, &args);
        let facts = [0, 1].map(|end| {
            let terms = &mut self.core.terms;
            let base = Form { summands: a.base.clone(), ..Form::default() }.to_term(terms);
            let offset = terms.integer(ends[end].clone());
            let limit = if a.base.is_empty() { offset } else { terms.sum(&[base, offset]) };
            let against = |other| if end == 0 { [other, ite] } else { [ite, other] };
            let [less, more] = against(limit);
            let goal = self.at_most_lit(less, more);
            let by_case = [0, 1].map(|case| {
                let (core, value) = (&mut *self.core, args[1 + case]);
                let known = core.terms.make(Op::AtMost, &against(value));
                let mut sum = vec![one, known, one, core.atoms.term(&mut core.terms, !goal)];
                let mut hints = vec![branch, core.proof.rule(Rule::EqualAtMost, &[ite, value])];
                if let Some(facts) = cases[case].facts {
                    sum.extend([one, facts[end].0]);
                    hints.push(facts[end].1);
                }
                hints.push(core.proof.rule(Rule::Linear, &sum));
                core.lemma(&[!taken.when(case == 0), goal], &hints)
            });
            let step = self.core.lemma(&[goal], &by_case);
            self.core.clause(&[goal], step);
            (self.core.atoms.formula(goal), step)
        });
        Range { base: a.base.clone(), ends, facts: Some(facts) }
    }

    /// The bounds on sums and on `if` terms that were set since the last decision.
    pub(super) fn case(&self) -> Case {
        let start = self.own.levels.last().map_or(self.own.undo.len(), |level| level[0]);
        let bound = |change: &Undo| {
            let &Undo::Bound(var, side, ..) = change else { return None };
            let variable = &self.own.variables[var];
            let is_wanted =
                !variable.summands.is_empty() || self.core.terms.op(variable.term) == Op::Ite;
            variable.bound(side).filter(|_| is_wanted).map(|it| ((var, side), it.value.clone()))
        };
        let paths = self.own.differences.iter().flat_map(|it| it.graph.newest_paths());
        Case {
            bounds: self.own.undo[start..].iter().filter_map(bound).collect(),
            paths: paths.collect(),
        }
    }

    /// The weakest of each bound that all cases have set. If there are two cases, and they move several
    /// bounds, each is also tied to a number that is 1 in the `first` case and else 0.
    pub(super) fn guess_hull(&mut self, first: Lit, guesses: &mut Vec<Lit>) {
        let cases = std::mem::take(&mut self.own.cases);
        self.guess_paths(&cases, guesses);
        let mut cases = Vec::from_iter(cases.into_iter().map(|case| case.bounds));
        let mut keys = Vec::from_iter(cases.iter().flat_map(|case| case.keys().copied()));
        keys.sort_unstable();
        keys.dedup();
        // A case that leaves the bound of an `if` alone has the one from before.
        for &key @ (var, side) in &keys {
            let variable = &self.own.variables[var];
            if let Some(old) = variable.bound(side).filter(|_| variable.summands.is_empty()) {
                cases.iter_mut().for_each(|case| _ = case.entry(key).or_insert(old.value.clone()));
            }
        }
        keys.retain(|key| cases.iter().all(|case| case.contains_key(key)));
        for &(var, side) in &keys {
            let values = cases.iter().map(|case| case[&(var, side)].clone());
            guesses.extend(match side {
                Side::Upper => values.max().map(|k| self.at_most(var, k)),
                Side::Lower => values.min().map(|k| !self.at_most(var, k - Integer::ONE)),
            });
        }
        let [a, b] = &cases[..] else { return };
        keys.retain(|key| a[key] != b[key]);
        if keys.len() > MAX_TIED || keys.iter().all(|key| key.0 == keys[0].0) {
            return;
        }
        for key @ (var, side) in keys {
            let terms = &mut self.core.terms;
            let choice = [self.core.atoms.term(terms, first), terms.integer(1), terms.integer(0)];
            let (step, indicator) =
                (terms.integer(&a[&key] - &b[&key]), terms.make(Op::Ite, &choice));
            let parts = [terms.product(step, indicator), terms.integer(b[&key].clone())];
            let (own, limit) = (self.own.variables[var].term, terms.sum(&parts));
            let (less, more) = if side == Side::Upper { (own, limit) } else { (limit, own) };
            guesses.push(self.at_most_lit(less, more));
        }
    }
}
