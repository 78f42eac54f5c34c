//! Tries the candidate model against each quantifier that no set bounds.
//!
//! First the terms of the branch are tried, since an instance for a term holds for all its values.
//! If none is a counterexample, a search of its own looks for one among all values.

use rustc_hash::{FxHashMap, FxHashSet};
use syllog_logic::{Evaluator, Interpretation, Model, Op, Query, Symbol, Term, Terms, Value};

use super::Quantifiers;
use super::matching::{Binding, Mode};
use crate::Unknown;
use crate::core::{Candidate, Core, Turn};

/// The most instances of one quantifier in a round, and the most evaluations to find them.
const INSTANCES_PER_ROUND: usize = 32;
const EVALUATIONS_PER_ROUND: usize = 200_000;
const FUEL_PER_EVALUATION: usize = 100_000;

/// The most counterexamples that searches of their own may bring.
const MAX_COUNTEREXAMPLES: u32 = 2000;

const UNSETTLED: Unknown = Unknown::Undecided(
    "a quantifier over infinitely many values could be neither refuted nor satisfied",
);

#[derive(Debug, Default)]
pub struct Challenges {
    /// Symbols that stand for witnesses and bound variables in a model, which knows only symbols.
    stand_ins: FxHashMap<Term, Symbol>,
    /// For each quantifier: itself with stand-ins for its witnesses, and its conditions with
    /// stand-ins for its variables too.
    readable: FxHashMap<Term, (Term, Vec<Term>)>,
    counterexamples: u32,
}

/// One quantifier against one candidate model.
pub struct Trial<'m> {
    model: &'m mut Model,
    /// By root.
    values: &'m FxHashMap<Term, Value>,
    candidates: &'m [Term],
    variables: Vec<Symbol>,
    conditions: Vec<Term>,
    evaluations: usize,
}

impl Trial<'_> {
    pub fn candidates(&self) -> Vec<Term> {
        self.candidates.to_vec()
    }

    pub fn is_spent(&self, found: usize) -> bool {
        found >= INSTANCES_PER_ROUND || self.evaluations >= EVALUATIONS_PER_ROUND
    }

    /// Whether the condition at this place is not known to be false in the model.
    pub fn may_hold(&mut self, core: &Core, place: usize, binding: &[Option<Term>]) -> bool {
        self.evaluations += 1;
        for (&variable, term) in self
            .variables
            .iter()
            .zip(binding)
            .filter_map(|(variable, &term)| Some((variable, term?)))
        {
            let Some(&value) = self.values.get(&core.egraph.root(term)) else { return true };
            self.model.symbols.insert(variable, Interpretation::constant(value));
        }
        Evaluator::new(&core.terms, self.model)
            .with_fuel(FUEL_PER_EVALUATION)
            .holds(self.conditions[place])
            != Ok(false)
    }
}

fn stand_in(terms: &mut Terms, stand_ins: &mut FxHashMap<Term, Symbol>, term: Term) -> Term {
    let any = terms.any_sort();
    let symbol = *stand_ins.entry(term).or_insert_with(|| terms.declare("stand-in", 0, any));
    terms.apply(symbol, &[])
}

impl Turn<'_, '_, Quantifiers> {
    /// Whether the quantifier has one variable, and no condition keeps that from being an integer.
    fn ranges_over_integers(&self, binder: Term) -> bool {
        let terms = &self.core.terms;
        let is_other_sort = |&condition: &Term| {
            terms.op(condition) == Op::Is
                && terms.args(condition)[1] != self.core.atoms.integer_sort
        };
        terms.op(binder).binds() == 1 && !terms.conditions(binder).iter().any(is_other_sort)
    }

    pub(super) fn has_unbounded_quantifier(&mut self) -> bool {
        self.own.universals.clone().into_iter().any(|binder| !self.plan(binder, false).is_bounded)
    }

    /// Adds instances that the model violates, among the terms of the branch or else, if `search`,
    /// among all values. Says whether there were any.
    pub(super) fn challenge(
        &mut self,
        candidate: &Candidate,
        search: bool,
    ) -> Result<bool, Unknown> {
        let Candidate { model, classes, .. } = candidate;
        let (mut model, values): (_, FxHashMap<_, _>) =
            (model.clone(), classes.iter().copied().collect());
        let mut candidates: Vec<_> =
            classes.iter().map(|&(root, value)| (self.representative(root), value)).collect();
        candidates.sort_by_cached_key(|&(term, _)| (self.cost(term), term));
        // Bounds and weights that the search made would be candidates without end.
        let landmarks = self.own.landmarks.values().flat_map(|landmarks| &landmarks.ends);
        let meant: FxHashSet<Term> = landmarks
            .chain(self.core.branch.elements.items())
            .map(|&term| self.core.egraph.root(term))
            .collect();
        let is_computed = |term: Term| {
            self.core.terms.op(term).yields_integer() || self.core.terms.op(term) == Op::Ite
        };
        candidates.retain(|&(term, _)| {
            !is_computed(term)
                || term.index() < self.core.given_terms
                || meant.contains(&self.core.egraph.root(term))
        });
        let mut owners = FxHashMap::default();
        candidates.retain(|&(term, value)| *owners.entry(value).or_insert(term) == term);
        let candidates: Vec<Term> = candidates.into_iter().map(|(term, _)| term).collect();
        let mut found = false;
        for binder in self.own.universals.clone() {
            if self.plan(binder, false).is_bounded {
                continue;
            }
            let (closed, variables, conditions) = self.readable(binder, &mut model, &values);
            let bindings = if search {
                self.counterexample(candidate, binder, closed, &mut model, &owners)?
                    .into_iter()
                    .collect()
            } else {
                let mut trial = Trial {
                    model: &mut model,
                    values: &values,
                    candidates: &candidates,
                    variables,
                    conditions,
                    evaluations: 0,
                };
                self.solutions(binder, None, Mode::Violating(&mut trial))?
            };
            for values in bindings {
                let is_new = self.demand_instance(binder, values);
                if search && !is_new && !self.own.has_deferred {
                    return Err(UNSETTLED);
                }
                found |= is_new;
            }
            if found && self.ranges_over_integers(binder) {
                let landmarks = self.landmarks(binder);
                self.name_outsiders(&landmarks, &[]);
            }
        }
        Ok(found || self.core.branch.peek().is_some())
    }

    /// The quantifier, its variables and its conditions in a form that the model can evaluate.
    fn readable(
        &mut self,
        binder: Term,
        model: &mut Model,
        values: &FxHashMap<Term, Value>,
    ) -> (Term, Vec<Symbol>, Vec<Term>) {
        let (terms, Challenges { stand_ins, readable, .. }) =
            (&mut self.core.terms, &mut self.own.challenges);
        let variables: Vec<Term> =
            (0..terms.op(binder).binds()).map(|index| terms.make(Op::Bound(index), &[])).collect();
        let (closed, conditions) = readable.entry(binder).or_insert_with(|| {
            let mut replace = |terms: &mut Terms, term: Term, _| match terms.op(term) {
                Op::Witness(_) => Some(stand_in(terms, stand_ins, term)),
                _ => (terms.witnesses(term) == 0).then_some(term),
            };
            let closed = terms.rewrite(binder, 0, &mut replace, &mut Default::default());
            let values: Vec<Term> =
                variables.iter().map(|&variable| stand_in(terms, stand_ins, variable)).collect();
            (closed, terms.instantiate(closed, &values))
        });
        if terms.witnesses(binder) > 0 {
            for part in Query::new([binder])
                .subterms(terms)
                .into_iter()
                .filter(|&part| matches!(terms.op(part), Op::Witness(_)))
            {
                let value = values
                    .get(&self.core.egraph.root(part))
                    .copied()
                    .unwrap_or_else(|| model.values.set([]));
                model.symbols.insert(stand_ins[&part], Interpretation::constant(value));
            }
        }
        (
            *closed,
            variables.iter().map(|variable| stand_ins[variable]).collect(),
            conditions.clone(),
        )
    }

    /// Values for which the conditions hold in the model, as terms of the branch where it has some.
    fn counterexample(
        &mut self,
        candidate: &Candidate,
        binder: Term,
        closed: Term,
        model: &mut Model,
        owners: &FxHashMap<Value, Term>,
    ) -> Result<Option<Binding>, Unknown> {
        if Evaluator::new(&self.core.terms, model).with_fuel(FUEL_PER_EVALUATION).holds(closed)
            == Ok(false)
        {
            return Ok(None);
        }
        let mut terms = self.core.terms.clone();
        let (any, fixed) =
            (terms.any_sort(), model.substitute(&mut terms, closed).map_err(|_| UNSETTLED)?);
        let variables: Vec<Symbol> =
            (0..terms.op(binder).binds()).map(|_| terms.declare("x", 0, any)).collect();
        let values: Vec<Term> =
            variables.iter().map(|&variable| terms.apply(variable, &[])).collect();
        let mut assertions = terms.instantiate(fixed, &values);
        assertions.extend(values.iter().map(|&value| terms.is(value, any)));
        self.core.spend(terms.count() as u64 / 8)?;
        let effort = self.own.effort.inner().ok_or(UNSETTLED)?;
        let inner =
            match (self.own.oracle)(terms, &Query::new(assertions), self.core.limits, effort) {
                Ok(Some(inner)) => inner,
                Ok(None) => return Ok(None),
                Err(Unknown::Undecided(_)) => return Err(UNSETTLED),
                Err(other) => return Err(other),
            };
        let count = &mut self.own.challenges.counterexamples;
        *count += 1;
        let is_milestone = count.is_power_of_two() && *count > 4;
        if *count > MAX_COUNTEREXAMPLES {
            return Err(UNSETTLED);
        }
        let (known, found) = (
            model.values.to_terms(&mut self.core.terms),
            inner.values.to_terms(&mut self.core.terms),
        );
        let owner_of: FxHashMap<Term, Term> =
            owners.iter().map(|(value, &owner)| (known[value.index()], owner)).collect();
        let ground =
            variables.iter().map(|variable| found[inner.symbols[variable].otherwise.index()]);
        let binding: Binding =
            ground.map(|term| owner_of.get(&term).copied().unwrap_or(term)).collect();
        let is_number = |&term: &Term| {
            is_milestone
                && self.core.features.computes
                && (self.core.terms.op(term).yields_integer()
                    || candidate.leaves.contains_key(&term))
        };
        let further: Vec<Term> = binding.iter().copied().filter(is_number).collect();
        if !further.is_empty() {
            let landmarks = self.landmarks(binder);
            self.name_outsiders(&landmarks, &further);
        }
        Ok(Some(binding))
    }
}
