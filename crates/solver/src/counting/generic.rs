//! Finds the elements that fresh values can stand in for.
//!
//! A witness of the rule `counting` is *generic* if nothing about its own value put it into a set.
//! Any fresh value of its sort may then take its memberships, and it may itself be left out.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use syllog_logic::{Integer, Op, Term, Terms};

use crate::search::Solver;

/// The generic elements of a branch, by root.
#[derive(Debug, Default)]
pub struct Population {
    pub generic: FxHashSet<Term>,
    /// The sort of the values that it stands for, where it has one.
    pub sorts: FxHashMap<Term, Term>,
    /// The integers that its values are among, where it is in an interval.
    pub segments: FxHashMap<Term, (Integer, Integer)>,
    /// How many values it stands for; 0 where it is not listed.
    pub counts: BTreeMap<Term, Integer>,
}

/// Whether a sort has a value for each integer. An opaque sort can be given them.
pub fn is_infinite(terms: &Terms, sort: Term) -> bool {
    match terms.op(sort) {
        Op::SetSort | Op::ConstructSort(_) | Op::EitherSort => {
            terms.args(sort).iter().any(|&part| is_infinite(terms, part))
        }
        _ => true,
    }
}

impl Solver<'_> {
    /// The generic elements, or `None` if the branch now has more to do.
    pub fn find_generic(&mut self) -> Option<Population> {
        let mut population = Population::default();
        if self.counting.witnesses.is_empty() {
            return Some(population);
        }
        let is_plain = |term| {
            self.counting.is_witness(term)
                || matches!(self.terms.op(term), Op::Construct(_)) && self.terms.witnesses(term) > 0
        };
        let candidates = self
            .branch
            .touched
            .items()
            .iter()
            .filter(|&&w| self.counting.is_witness(w) && self.egraph.class(w).all(is_plain));
        population.generic = candidates.map(|&w| self.egraph.root(w)).collect();
        let mut bounds = Vec::new();
        for &lit in self.branch.active.items() {
            let atom = self.atoms.formula(lit);
            let (op @ (Op::Member | Op::Is), &[x, other]) =
                (self.terms.op(atom), self.terms.args(atom))
            else {
                continue;
            };
            let root = self.egraph.root(x);
            if !population.generic.contains(&root) {
                continue;
            }
            let stays_generic = match (op, self.terms.op(other)) {
                (Op::Is, _) => !lit.is_positive() || self.demand_sort(&mut population, root, other),
                _ if !self.counting.is_witness(x) => false,
                (_, Op::Interval) => {
                    bounds.push((root, other));
                    !lit.is_positive()
                        || self.short_interval(other).is_none()
                            && !self.branch.ranges.contains(other)
                }
                (_, Op::Enumerate | Op::Comprehension(_)) => {
                    bounds.push((root, other));
                    !lit.is_positive()
                }
                _ => !lit.is_positive() || !self.branch.ranges.contains(other),
            };
            if !stays_generic {
                population.generic.remove(&root);
            }
        }
        // An interval has room for just so many values, and those must avoid the members of a list.
        bounds.retain(|&(root, set)| {
            population.generic.contains(&root) && !self.branch.watched.contains(set)
        });
        bounds.iter().for_each(|&(_, set)| self.watch(set));
        bounds.is_empty().then_some(population)
    }

    /// Notes a sort of a generic element. False if fresh values of that and its other sorts are not
    /// at hand.
    fn demand_sort(&self, population: &mut Population, root: Term, sort: Term) -> bool {
        // The case that holds is demanded too.
        if sort == self.atoms.any_sort || self.terms.op(sort) == Op::EitherSort {
            return true;
        }
        let known = population.sorts.entry(root).or_insert(sort);
        if *known == self.atoms.set_sort {
            *known = sort;
        }
        (*known == sort || sort == self.atoms.set_sort) && is_infinite(&self.terms, sort)
    }
}
