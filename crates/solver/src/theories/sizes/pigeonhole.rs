//! Proves by counting that elements which all differ do not fit into a smaller set.
//!
//! A refutation by cases is exponentially long there. The choice of elements is only a guess: the
//! lemma holds of any elements and any smaller set, and the search proves its premises.

use syllog_cert::Rule;
use syllog_logic::{Op, Term, Terms};

use super::crowds::MIN_ELEMENTS;
use super::lemma::{weight_of, weighted};
use crate::core::{Core, Detour, Task, Theory, Turn};
use crate::proof::Step;
use crate::shape::pair;

pub struct Pigeons;

impl Theory for Pigeons {
    fn name(&self) -> &'static str {
        "pigeonhole"
    }

    fn detour(&mut self, core: &mut Core) -> Option<Detour> {
        Turn { core, own: self }.count_pigeons().map(Detour::Lemma)
    }
}

impl Turn<'_, '_, Pigeons> {
    /// Adds the lemma for some crowded elements, if there are any.
    pub(super) fn count_pigeons(&mut self) -> Option<Task> {
        let mut facts = self.facts_about_elements();
        facts.grow_cliques();
        for clique in facts.cliques.iter().filter(|clique| clique.len() >= MIN_ELEMENTS) {
            let crowded = facts.crowded(clique).map(|(elements, values)| {
                let is_whole = |element| {
                    let (own, list) = &facts.values[element];
                    (own.len() == values.len() && self.core.terms.op(*list) == Op::Enumerate)
                        .then_some(*list)
                };
                let set = elements
                    .iter()
                    .find_map(is_whole)
                    .unwrap_or_else(|| self.core.terms.enumerate(&Vec::from_iter(values.clone())));
                (elements, set)
            });
            if let Some((elements, set)) = crowded.or_else(|| self.crowded_interval(&facts, clique))
            {
                let distinct = self.core.terms.distinct(&elements);

                return Some(self.once((Rule::Counting, distinct, set), |turn| {
                    for x in elements {
                        if let Some((values, list)) = facts.values.get(&x) {
                            turn.gather_cases(x, values, *list, set);
                        }
                    }
                    turn.pigeonhole(distinct, set)
                }));
            }
        }
        None
    }

    /// If `cases` says that `x` is one of the values, adds the clause that it is then in the set.
    fn gather_cases(&mut self, x: Term, values: &[Term], cases: Term, set: Term) {
        if self.core.terms.op(cases) != Op::Or || self.core.terms.op(set) != Op::Enumerate {
            return;
        }
        let mut hints = Vec::new();
        for (place, member) in self.core.terms.args(set).to_vec().into_iter().enumerate() {
            if values.contains(&member) {
                hints.push(self.core.indexed_rule(Rule::EnumerateIntro, set, place));
                hints.push(self.core.proof.rule(Rule::SubstituteMember, &[member, x, set]));
            }
        }
        hints.push(self.core.proof.rule(Rule::OrBranch, &[cases]));
        let clause = [!self.core.lit(cases), self.core.member(x, set)];
        let step = self.core.lemma(&clause, &hints);
        self.core.clause(&clause, step);
    }

    /// Adds the clause that the elements are not all different and all in the set, which is smaller.
    fn pigeonhole(&mut self, distinct: Term, set: Term) -> Task {
        let (w, one, zero) =
            (self.core.witness(), self.core.terms.integer(1), self.core.terms.integer(0));
        let (pairs, counting) =
            ([[one, set]], self.core.proof.rule(Rule::Counting, &[w, distinct, one, set]));
        let (mut hints, size_bound) = self.bound_size(set);
        let (mut options, mut weights, mut sum) =
            (vec![!self.core.lit(distinct)], Vec::new(), vec![one, size_bound]);
        for x in self.core.terms.args(distinct).to_vec() {
            options.push(!self.core.member(x, set));
            weights.push(weight_of(&mut self.core.terms, &pairs, x));
            sum.extend([one, self.indicator(x, set, one, &mut hints)]);
        }
        let (least, sizes) = (
            self.core.terms.sum(&weights),
            weighted(&mut self.core.terms, &pairs, Terms::cardinality),
        );
        sum.extend([one, self.core.terms.at_most(least, sizes)]);
        hints.extend([self.core.proof.rule(Rule::Linear, &sum), counting]);

        // That leaves a witness of negative weight, which is neither in the set nor outside it.
        let (weight, inside) =
            (weight_of(&mut self.core.terms, &pairs, w), self.core.member(w, set));
        let is_negative = self.core.terms.less(weight, zero);
        let refute = |turn: &mut Self, value, clause: &[_], first: &[Step]| {
            let mut hints = [first, &hints].concat();
            let at_least = turn.indicator(w, set, value, &mut hints);
            hints.push(turn.core.proof.rule(Rule::Linear, &[one, at_least, one, is_negative]));
            turn.core.lemma(clause, &hints)
        };
        let outside = refute(self, one, &[&options[..], &[!inside]].concat(), &[]);
        let step = refute(self, zero, &options, &[outside]);
        self.core.implication(&[], &options, step)
    }

    /// Adds the hints for `value ≤ (if x ∈ set then 1 else 0)` where it has that value, and gives that.
    fn indicator(&mut self, x: Term, set: Term, value: Term, hints: &mut Vec<Step>) -> Term {
        let case = [
            self.core.terms.member(x, set),
            self.core.terms.integer(1),
            self.core.terms.integer(0),
        ];
        let ite = self.core.terms.make(Op::Ite, &case);
        hints.extend([
            self.core.proof.rule(Rule::IteBranch, &case),
            self.core.proof.rule(Rule::EqualAtMost, &[ite, value]),
        ]);
        self.core.terms.at_most(value, ite)
    }

    /// The hints for an upper bound on the size of a listed set or an inhabited interval, and the bound.
    fn bound_size(&mut self, set: Term) -> (Vec<Step>, Term) {
        let (size, one) = (self.core.terms.cardinality(set), self.core.terms.integer(1));
        if self.core.terms.op(set) == Op::Enumerate {
            let length = self.core.terms.integer(self.core.terms.args(set).len());
            return (
                vec![self.core.proof.rule(Rule::EnumerateCount, &[set])],
                self.core.terms.at_most(size, length),
            );
        }
        let (a, b) = pair(&self.core.terms, set);
        let (sides, is_empty) = (
            [self.core.terms.sum(&[size, a]), self.core.terms.sum(&[b, one])],
            self.core.terms.less(b, a),
        );
        let rules = [
            (Rule::Linear, [one, is_empty]),
            (Rule::IntervalCount, [a, b]),
            (Rule::EqualAtMost, sides),
        ];
        (
            rules.map(|(rule, args)| self.core.proof.rule(rule, &args)).into(),
            self.core.terms.make(Op::AtMost, &sides),
        )
    }
}
