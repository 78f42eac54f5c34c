//! Proves by counting that elements which all differ do not fit into a smaller set.
//!
//! A refutation by cases is exponentially long there. The choice of elements is only a guess: the
//! lemma holds of any elements and any smaller set, and the search proves its premises.

use syllog_cert::Rule;
use syllog_logic::{Op, Term, Terms};

use super::crowds::MIN_ELEMENTS;
use super::lemma::{weight_of, weighted};
use crate::proof::Step;
use crate::search::Solver;
use crate::shape::pair;
use crate::tableau::Task;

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
