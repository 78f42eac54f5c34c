//! Finds elements that all differ and have too few values among them, and proves that by counting.
//!
//! A refutation by cases is exponentially long there. The finding is only a guess from the facts at
//! level 0: the lemma holds of any elements and any smaller set, and the search proves its premises.

use std::collections::{BTreeMap, BTreeSet};

use syllog_cert::Rule;
use syllog_logic::{Integer, Op, Term, Terms};

use super::lemma::{weight_of, weighted};
use crate::proof::Step;
use crate::search::Solver;
use crate::shape::pair;
use crate::tableau::Task;

/// Fewer elements are refuted as fast by cases.
const MIN_ELEMENTS: usize = 5;

/// How many elements a clique is grown from.
const SEEDS: usize = 8;

/// What the facts say about elements.
#[derive(Default)]
struct Facts {
    different: BTreeMap<Term, BTreeSet<Term>>,
    cliques: Vec<Vec<Term>>,
    /// The fewest values that each is among, and the set or the disjunction that lists them.
    values: BTreeMap<Term, (Vec<Term>, Term)>,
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

    fn grow_cliques(&mut self) {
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
    fn crowded(&self, clique: &[Term]) -> Option<(Vec<Term>, BTreeSet<Term>)> {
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

impl Solver<'_> {
    /// Adds the lemma for some crowded elements, if there are any, and goes back to level 0.
    pub fn count_pigeons(&mut self) -> Option<Task> {
        let mut facts = self.facts_about_elements();
        facts.grow_cliques();
        for clique in facts.cliques.iter().filter(|clique| clique.len() >= MIN_ELEMENTS) {
            let crowded = facts.crowded(clique).map(|(elements, values)| {
                let is_whole = |element| {
                    let (own, list) = &facts.values[element];
                    (own.len() == values.len() && self.terms.op(*list) == Op::Enumerate)
                        .then_some(*list)
                };
                let set = elements
                    .iter()
                    .find_map(is_whole)
                    .unwrap_or_else(|| self.terms.enumerate(&Vec::from_iter(values.clone())));
                (elements, set)
            });
            if let Some((elements, set)) = crowded.or_else(|| self.crowded_interval(clique)) {
                let distinct = self.terms.distinct(&elements);
                self.backtrack(0);
                return Some(self.once((Rule::Counting, distinct, set), |solver| {
                    for x in elements {
                        if let Some((values, list)) = facts.values.get(&x) {
                            solver.gather_cases(x, values, *list, set);
                        }
                    }
                    solver.pigeonhole(distinct, set)
                }));
            }
        }
        None
    }

    fn facts_about_elements(&self) -> Facts {
        let (terms, mut facts) = (&self.terms, Facts::default());
        for &lit in self.sat.trail().iter().filter(|&&lit| self.sat.level_of(lit) == 0) {
            let atom = self.atoms.formula(lit);
            match (terms.op(atom), terms.args(atom), lit.is_positive()) {
                (Op::Equal, &[a, b], false) if !terms.is_ground(a) && !terms.is_ground(b) => {
                    [(a, b), (b, a)].into_iter().for_each(|(one, other)| {
                        _ = facts.different.entry(one).or_default().insert(other)
                    })
                }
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

    /// If `cases` says that `x` is one of the values, adds the clause that it is then in the set.
    fn gather_cases(&mut self, x: Term, values: &[Term], cases: Term, set: Term) {
        if self.terms.op(cases) != Op::Or || self.terms.op(set) != Op::Enumerate {
            return;
        }
        let mut hints = Vec::new();
        for (place, member) in self.terms.args(set).to_vec().into_iter().enumerate() {
            if values.contains(&member) {
                hints.push(self.indexed_rule(Rule::EnumerateIntro, set, place));
                hints.push(self.proof.rule(Rule::SubstituteMember, &[member, x, set]));
            }
        }
        hints.push(self.proof.rule(Rule::OrBranch, &[cases]));
        let clause = [!self.lit(cases), self.member(x, set)];
        let step = self.lemma(&clause, &hints);
        self.clause(&clause, step);
    }

    /// Integers of the clique that lie in an interval with fewer members.
    fn crowded_interval(&mut self, clique: &[Term]) -> Option<(Vec<Term>, Term)> {
        let bounded: Vec<_> = clique
            .iter()
            .filter_map(|&element| Some((self.settled_range(element)?, element)))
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
        let ends = [low, high].map(|end| self.terms.integer(end.clone()));
        Some((inside.map(|&(_, element)| element).collect(), self.terms.make(Op::Interval, &ends)))
    }

    /// Adds the clause that the elements are not all different and all in the set, which is smaller.
    fn pigeonhole(&mut self, distinct: Term, set: Term) -> Task {
        let (w, one, zero) = (self.witness(), self.terms.integer(1), self.terms.integer(0));
        let (pairs, counting) =
            ([[one, set]], self.proof.rule(Rule::Counting, &[w, distinct, one, set]));
        let (mut hints, size_bound) = self.bound_size(set);
        let (mut options, mut weights, mut sum) =
            (vec![!self.lit(distinct)], Vec::new(), vec![one, size_bound]);
        for x in self.terms.args(distinct).to_vec() {
            options.push(!self.member(x, set));
            weights.push(weight_of(&mut self.terms, &pairs, x));
            sum.extend([one, self.indicator(x, set, one, &mut hints)]);
        }
        let (least, sizes) =
            (self.terms.sum(&weights), weighted(&mut self.terms, &pairs, Terms::cardinality));
        sum.extend([one, self.terms.at_most(least, sizes)]);
        hints.extend([self.proof.rule(Rule::Linear, &sum), counting]);

        // That leaves a witness of negative weight, which is neither in the set nor outside it.
        let (weight, inside) = (weight_of(&mut self.terms, &pairs, w), self.member(w, set));
        let is_negative = self.terms.less(weight, zero);
        let refute = |solver: &mut Self, value, clause: &[_], first: &[Step]| {
            let mut hints = [first, &hints].concat();
            let at_least = solver.indicator(w, set, value, &mut hints);
            hints.push(solver.proof.rule(Rule::Linear, &[one, at_least, one, is_negative]));
            solver.lemma(clause, &hints)
        };
        let outside = refute(self, one, &[&options[..], &[!inside]].concat(), &[]);
        let step = refute(self, zero, &options, &[outside]);
        self.implication(&[], &options, step)
    }

    /// Adds the hints for `value ≤ (if x ∈ set then 1 else 0)` where it has that value, and gives that.
    fn indicator(&mut self, x: Term, set: Term, value: Term, hints: &mut Vec<Step>) -> Term {
        let case = [self.terms.member(x, set), self.terms.integer(1), self.terms.integer(0)];
        let ite = self.terms.make(Op::Ite, &case);
        hints.extend([
            self.proof.rule(Rule::IteBranch, &case),
            self.proof.rule(Rule::EqualAtMost, &[ite, value]),
        ]);
        self.terms.at_most(value, ite)
    }

    /// The hints for an upper bound on the size of a listed set or an inhabited interval, and the bound.
    fn bound_size(&mut self, set: Term) -> (Vec<Step>, Term) {
        let (size, one) = (self.terms.cardinality(set), self.terms.integer(1));
        if self.terms.op(set) == Op::Enumerate {
            let length = self.terms.integer(self.terms.args(set).len());
            return (
                vec![self.proof.rule(Rule::EnumerateCount, &[set])],
                self.terms.at_most(size, length),
            );
        }
        let (a, b) = pair(&self.terms, set);
        let (sides, is_empty) =
            ([self.terms.sum(&[size, a]), self.terms.sum(&[b, one])], self.terms.less(b, a));
        let rules = [
            (Rule::Linear, [one, is_empty]),
            (Rule::IntervalCount, [a, b]),
            (Rule::EqualAtMost, sides),
        ];
        (
            rules.map(|(rule, args)| self.proof.rule(rule, &args)).into(),
            self.terms.make(Op::AtMost, &sides),
        )
    }
}
