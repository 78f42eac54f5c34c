//! Finds elements that all differ and have too few values among them, from the facts at level 0.

use std::collections::{BTreeMap, BTreeSet};

use syllog_logic::{Integer, Op, Term, Terms};

use super::Pigeons;
use crate::core::Turn;
use crate::shape::pair;

/// Fewer elements are refuted as fast by cases.
pub(super) const MIN_ELEMENTS: usize = 5;

/// How many elements a clique is grown from.
const SEEDS: usize = 8;

/// What the facts say about elements.
#[derive(Default)]
pub(super) struct Facts {
    different: BTreeMap<Term, BTreeSet<Term>>,
    pub cliques: Vec<Vec<Term>>,
    /// The tightest bounds of integers.
    lowest: BTreeMap<Term, Integer>,
    highest: BTreeMap<Term, Integer>,
    /// The fewest values that each is among, and the set or the disjunction that lists them.
    pub values: BTreeMap<Term, (Vec<Term>, Term)>,
}

/// The members of a union of listed sets.
fn listed(terms: &Terms, set: Term) -> Option<Vec<Term>> {
    let (mut members, mut open, mut seen) = (Vec::new(), vec![set], BTreeSet::new());
    while let Some(set) = open.pop() {
        match terms.op(set) {
            _ if !seen.insert(set) => {}
            Op::Enumerate => members.extend(terms.args(set)),
            Op::Union => open.extend(terms.args(set)),
            _ => return None,
        }
    }
    Some(members)
}

impl Facts {
    fn confine(&mut self, element: Term, values: Vec<Term>, list: Term) {
        if !values.contains(&element)
            && self.values.get(&element).is_none_or(|(old, _)| values.len() < old.len())
        {
            self.values.insert(element, (values, list));
        }
    }

    pub fn grow_cliques(&mut self) {
        let mut by_degree: Vec<_> =
            self.different.iter().filter(|(_, others)| others.len() + 1 >= MIN_ELEMENTS).collect();
        by_degree.sort_by_key(|(_, others)| std::cmp::Reverse(others.len()));
        let (mut covered, mut seeds) = (BTreeSet::new(), 0);
        for &(&seed, _) in &by_degree {
            if seeds < SEEDS && !covered.contains(&seed) {
                let mut clique = vec![seed];
                for &(&next, others) in &by_degree {
                    clique.extend(
                        clique.iter().all(|member| others.contains(member)).then_some(next),
                    );
                }
                covered.extend(clique.iter().copied());
                self.cliques.push(clique);
                seeds += 1;
            }
        }
    }

    /// Elements of the clique that have fewer values together than they are, and those values.
    pub fn crowded(&self, clique: &[Term]) -> Option<(Vec<Term>, BTreeSet<Term>)> {
        let confined: Vec<_> =
            clique.iter().copied().filter(|element| self.values.contains_key(element)).collect();
        let all: BTreeSet<_> =
            confined.iter().flat_map(|element| &self.values[element].0).copied().collect();
        if all.len() < confined.len() {
            return Some((confined, all));
        }
        let mut owners = BTreeMap::new();
        confined.into_iter().find_map(|element| {
            let mut tried = BTreeSet::new();
            (!self.place(element, &mut owners, &mut tried)).then(|| {
                (tried.iter().map(|value| owners[value]).chain([element]).collect(), tried)
            })
        })
    }

    /// Extends a matching by an element, along a path of values that were not tried.
    fn place(
        &self,
        element: Term,
        owners: &mut BTreeMap<Term, Term>,
        tried: &mut BTreeSet<Term>,
    ) -> bool {
        let values = &self.values[&element].0;
        let free = values.iter().find(|value| !owners.contains_key(value));
        let found = free.or_else(|| {
            values
                .iter()
                .find(|&&value| tried.insert(value) && self.place(owners[&value], owners, tried))
        });
        found.map(|&value| owners.insert(value, element)).is_some()
    }
}

impl Turn<'_, '_, Pigeons> {
    pub(super) fn facts_about_elements(&self) -> Facts {
        let (terms, mut facts) = (&self.core.terms, Facts::default());
        for &lit in self.core.sat.trail().iter().filter(|&&lit| self.core.sat.level_of(lit) == 0) {
            let atom = self.core.atoms.formula(lit);
            match (terms.op(atom), terms.args(atom), lit.is_positive()) {
                (Op::Equal, &[a, b], false) if !terms.is_ground(a) && !terms.is_ground(b) => {
                    [(a, b), (b, a)].into_iter().for_each(|(one, other)| {
                        _ = facts.different.entry(one).or_default().insert(other)
                    })
                }
                (Op::AtMost, &[x, k], holds) => match terms.as_integer(k) {
                    Some(k) if holds => {
                        let high = facts.highest.entry(x).or_insert(k.clone());
                        *high = k.min(high).clone();
                    }
                    Some(k) => {
                        let low = facts.lowest.entry(x).or_insert(k + Integer::ONE);
                        *low = (k + Integer::ONE).max(low.clone());
                    }
                    None => {}
                },
                (Op::Distinct, elements, true) => facts.cliques.push(elements.into()),
                (Op::Member, &[x, set], true) if !terms.is_ground(x) => {
                    if let Some(values) = listed(terms, set) {
                        facts.confine(x, values, set);
                    }
                }
                (Op::Or, cases @ [first, _, ..], true)
                    if cases.iter().all(|&case| terms.op(case) == Op::Equal) =>
                {
                    for &x in terms.args(*first) {
                        let other = |&case: &Term| {
                            Some(pair(terms, case))
                                .and_then(|(a, b)| {
                                    [(a, b), (b, a)].into_iter().find(|&(side, _)| side == x)
                                })
                                .map(|(_, value)| value)
                        };
                        if let Some(values) = cases.iter().map(other).collect() {
                            facts.confine(x, values, atom);
                        }
                    }
                }
                _ => {}
            }
        }
        facts
    }

    /// Integers of the clique that lie in an interval with fewer members.
    pub(super) fn crowded_interval(
        &mut self,
        facts: &Facts,
        clique: &[Term],
    ) -> Option<(Vec<Term>, Term)> {
        let bounded: Vec<_> = clique
            .iter()
            .filter_map(|&element| {
                Some((
                    (facts.lowest.get(&element)?.clone(), facts.highest.get(&element)?.clone()),
                    element,
                ))
            })
            .collect();
        let lows: BTreeSet<_> = bounded.iter().map(|((low, _), _)| low).collect();
        let (low, high) = lows.into_iter().find_map(|low| {
            let mut highs: Vec<_> = bounded
                .iter()
                .filter(|((own, _), _)| own >= low)
                .map(|((_, high), _)| high)
                .collect();
            highs.sort_unstable();
            highs
                .into_iter()
                .enumerate()
                .find(|&(place, high)| high - low < Integer::from(place))
                .map(|(_, high)| (low, high))
        })?;
        let inside =
            bounded.iter().filter(|((own_low, own_high), _)| own_low >= low && own_high <= high);
        let ends = [low, high].map(|end| self.core.terms.integer(end.clone()));
        Some((
            inside.map(|&(_, element)| element).collect(),
            self.core.terms.make(Op::Interval, &ends),
        ))
    }
}
