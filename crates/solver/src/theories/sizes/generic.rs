//! Finds the elements that fresh values can stand in for.
//!
//! A witness of the rule `counting` is *generic* if nothing about its own value put it into a set.
//! Any fresh value of its sort may then take its memberships, and it may itself be left out.

use syllog_logic::{Op, Term};

use super::Sizes;
use crate::core::{Population, Turn};
use crate::intervals::short_interval;
use crate::shape::is_infinite;

impl Turn<'_, '_, Sizes> {
    /// The generic elements, or `None` if the branch now has more to do.
    pub(super) fn find_generic(&mut self) -> Option<Population> {
        let mut population = Population::default();
        if self.core.witnesses.generic.is_empty() {
            return Some(population);
        }
        let is_plain = |term| {
            self.core.witnesses.generic.contains(&term)
                || matches!(self.core.terms.op(term), Op::Construct(_))
                    && self.core.terms.witnesses(term) > 0
        };
        let candidates = self.core.branch.touched.items().iter().filter(|&&w| {
            self.core.witnesses.generic.contains(&w) && self.core.egraph.class(w).all(is_plain)
        });
        population.generic = candidates.map(|&w| self.core.egraph.root(w)).collect();
        let mut bounds = Vec::new();
        for &lit in self.core.branch.active.items() {
            let atom = self.core.atoms.formula(lit);
            let (op @ (Op::Member | Op::Is), &[x, other]) =
                (self.core.terms.op(atom), self.core.terms.args(atom))
            else {
                continue;
            };
            let root = self.core.egraph.root(x);
            if !population.generic.contains(&root) {
                continue;
            }
            let stays_generic = match (op, self.core.terms.op(other)) {
                (Op::Is, _) => !lit.is_positive() || self.demand_sort(&mut population, root, other),
                _ if !self.core.witnesses.generic.contains(&x) => false,
                (_, Op::Interval) => {
                    bounds.push((root, other));
                    !lit.is_positive()
                        || short_interval(&self.core.terms, self.core.features, other).is_none()
                            && !self.core.branch.ranges.contains(other)
                }
                (_, Op::Enumerate | Op::Comprehension(_)) => {
                    bounds.push((root, other));
                    !lit.is_positive()
                }
                _ => !lit.is_positive() || !self.core.branch.ranges.contains(other),
            };
            if !stays_generic {
                population.generic.remove(&root);
            }
        }
        // An interval has room for just so many values, and those must avoid the members of a list.
        bounds.retain(|&(root, set)| {
            population.generic.contains(&root) && !self.core.branch.watched.contains(set)
        });
        bounds.iter().for_each(|&(_, set)| self.core.watch(set));
        bounds.is_empty().then_some(population)
    }

    /// Notes a sort of a generic element. False if fresh values of that and its other sorts are not
    /// at hand.
    fn demand_sort(&self, population: &mut Population, root: Term, sort: Term) -> bool {
        // The case that holds is demanded too.
        if sort == self.core.atoms.any_sort || self.core.terms.op(sort) == Op::EitherSort {
            return true;
        }
        let known = population.sorts.entry(root).or_insert(sort);
        if *known == self.core.atoms.set_sort {
            *known = sort;
        }
        (*known == sort || sort == self.core.atoms.set_sort) && is_infinite(&self.core.terms, sort)
    }
}
