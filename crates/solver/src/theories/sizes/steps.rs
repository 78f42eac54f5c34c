//! What an equation of sets says of their sizes, such as `#T ≤ #S + 1` for `T = S ∪ {x}`.
//!
//! Regions find these too, but for a whole run of steps at once, and so for each path through it.

use syllog_cert::Rule;
use syllog_logic::{Op, Term, Terms};

use super::Sizes;
use super::lemma::{weight_of, weighted};
use crate::core::{Task, Turn};
use crate::proof::Step;
use crate::sat::Lit;
use crate::shape::pair;

/// The most operators of one side that are looked into.
const MAX_STEPS: usize = 16;

/// Some sets, and the rules that carry an element from them up to the whole, each with its set.
#[derive(Default)]
struct Cover {
    parts: Vec<Term>,
    rules: Vec<(Rule, Term)>,
    steps: usize,
}

fn is_listed(terms: &Terms, set: Term) -> bool {
    terms.op(set) == Op::Enumerate
}

impl Cover {
    /// What is in none of the parts is not in the set.
    fn above(&mut self, terms: &Terms, set: Term) {
        self.steps += 1;
        let (rule, operands) = match (terms.op(set), terms.args(set)) {
            _ if self.steps > MAX_STEPS => return self.parts.push(set),
            (Op::Union, both) => (Rule::UnionNeither, both),
            (Op::Difference, both) => (Rule::DifferenceNotLeft, &both[..1]),
            (Op::Intersection, both) => (Rule::IntersectionNotLeft, &both[..1]),
            _ => return self.parts.push(set),
        };
        operands.iter().for_each(|&operand| self.above(terms, operand));
        self.rules.push((rule, set));
    }

    /// Gives a base. What is in that, and in none of the parts, is in the set.
    fn below(&mut self, terms: &Terms, set: Term) -> Term {
        self.steps += 1;
        let (rule, operand) = match (terms.op(set), terms.args(set)) {
            _ if self.steps > MAX_STEPS => return set,
            (Op::Union, &[left, right]) if is_listed(terms, left) => (Rule::UnionRight, right),
            (Op::Union, &[left, _]) => (Rule::UnionLeft, left),
            (Op::Difference, &[left, right]) => {
                self.parts.push(right);
                (Rule::DifferenceIntro, left)
            }
            _ => return set,
        };
        let base = self.below(terms, operand);
        self.rules.push((rule, set));
        base
    }
}

impl Turn<'_, '_, Sizes> {
    /// Adds the clauses for an equation, if it is one of sets.
    pub(super) fn relate_sizes(&mut self, link: Lit) {
        let (equation, terms) = (self.core.atoms.formula(link), &self.core.terms);
        let (a, b) = pair(terms, equation);
        if ![a, b]
            .into_iter()
            .any(|side| self.core.is_known_set(side) || self.core.census.sets.contains(side))
        {
            return;
        }
        let (named, built) = if terms.op(a).yields_set() { (b, a) } else { (a, b) };
        self.once((Rule::CountNatural, equation, equation), |turn| {
            if !turn.core.terms.op(built).yields_set() {
                turn.equate_sizes(link, named, built);
                return Task::Done;
            }
            let (mut above, mut below) = (Cover::default(), Cover::default());
            above.above(&turn.core.terms, built);
            turn.bound_size(link, named, above, [named, built]);
            let base = below.below(&turn.core.terms, built);
            below.parts.push(named);
            turn.bound_size(link, base, below, [built, named]);
            Task::Done
        });
    }

    fn equate_sizes(&mut self, link: Lit, a: Term, b: Term) {
        let sizes = [a, b].map(|set| self.core.terms.cardinality(set));
        let hints =
            [Rule::Congruence, Rule::EqualAtMost].map(|it| self.core.proof.rule(it, &sizes));
        for (less, more) in [(sizes[0], sizes[1]), (sizes[1], sizes[0])] {
            let bound = self.core.comparison(less, more);
            self.core.by_hints(&[!link, bound], &hints);
        }
    }

    /// The equation implies that a set is no larger than the parts together. A member crosses the
    /// equation `across`, from the first side to the second.
    fn bound_size(&mut self, link: Lit, set: Term, mut cover: Cover, across: [Term; 2]) {
        cover.parts.sort_unstable();
        cover.parts.dedup();
        if cover.parts.contains(&set) {
            return;
        }
        let core = &mut *self.core;
        let (w, terms) = (core.witness(), &mut core.terms);
        let (one, nobody) = (terms.integer(1), terms.distinct(&[]));
        let mut pairs = vec![[terms.integer(-1), set]];
        pairs.extend(cover.parts.iter().map(|&part| [one, part]));
        let counting =
            core.proof.rule(Rule::Counting, &[&[w, nobody], pairs.as_flattened()].concat());

        let mut hints = vec![core.proof.rule(Rule::NotDistinctBranch, &[nobody])];
        let sides = [terms.sum(&[]), weighted(terms, &pairs, Terms::cardinality)];
        let (mut sum, mut limits) = (vec![one, terms.make(Op::AtMost, &sides)], Vec::new());
        for &part in &cover.parts {
            let mut limit = terms.cardinality(part);
            if is_listed(terms, part) {
                let size = std::mem::replace(&mut limit, terms.integer(terms.args(part).len()));
                sum.extend([one, terms.at_most(size, limit)]);
                hints.push(core.proof.rule(Rule::EnumerateCount, &[part]));
            }
            limits.push(limit);
        }
        let (size, limit) = (terms.cardinality(set), terms.sum(&limits));
        let goal = core.comparison(size, limit);
        sum.extend([one, core.atoms.term(&mut core.terms, !goal)]);
        hints.extend([core.proof.rule(Rule::Linear, &sum), counting]);
        hints.extend(self.place_exception(w, &pairs));
        for (rule, whole) in cover.rules {
            let (s, t) = pair(&self.core.terms, whole);
            hints.push(self.core.proof.rule(rule, &[w, s, t]));
        }
        hints.push(self.core.proof.rule(Rule::SubstituteSet, &[w, across[0], across[1]]));
        self.core.by_hints(&[!link, goal], &hints);
    }

    /// The steps that a value of negative weight is in the first set, and in none of the others.
    fn place_exception(&mut self, w: Term, pairs: &[[Term; 2]]) -> Vec<Step> {
        let core = &mut *self.core;
        let [zero, one] = [0, 1].map(|number| core.terms.integer(number));
        let weight = weight_of(&mut core.terms, pairs, w);
        let natural = core.terms.at_most(zero, weight);
        let (negative, natural) = (core.terms.not(natural), core.silent_lit(natural));
        // For each set, whether the value is where it should be. If not, its weight is 1 higher.
        let (mut always, mut misplaced) = (Vec::new(), Vec::new());
        for (place, &[_, set]) in pairs.iter().enumerate() {
            let choice = [core.terms.member(w, set), one, zero];
            let (ite, branch) =
                (core.terms.make(Op::Ite, &choice), core.proof.rule(Rule::IteBranch, &choice));
            let values = if place == 0 { [one, zero] } else { [zero, one] };
            let [weak, strong] = values.map(|value| match place {
                0 => core.terms.at_most(ite, value),
                _ => core.terms.at_most(value, ite),
            });
            let [right, wrong] = values.map(|it| core.proof.rule(Rule::EqualAtMost, &[ite, it]));
            let (placed, goal) =
                (core.silent_lit(choice[0]).when(place == 0), core.silent_lit(weak));
            let (first, denied) =
                (core.lemma(&[!placed, goal], &[branch, right]), core.terms.not(weak));
            let absurd = core.proof.rule(Rule::Linear, &[one, strong, one, denied]);
            always.push((weak, core.lemma(&[goal], &[first, branch, wrong, absurd])));
            misplaced.push((placed, strong, [branch, wrong]));
        }
        let placings = misplaced.into_iter().enumerate().map(|(place, (placed, strong, steps))| {
            let (mut sum, mut hints) = (vec![one, negative, one, strong], steps.to_vec());
            for (_, &(weak, step)) in always.iter().enumerate().filter(|it| it.0 != place) {
                sum.extend([one, weak]);
                hints.push(step);
            }
            hints.push(core.proof.rule(Rule::Linear, &sum));
            core.lemma(&[natural, placed], &hints)
        });
        placings.collect()
    }
}
