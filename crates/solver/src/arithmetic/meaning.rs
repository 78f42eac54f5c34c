//! The rules that give arithmetic terms and intervals their meaning on a branch.

use syllog_cert::Rule;
use syllog_logic::{Integer, Op, Term};

use super::form::is_leaf;
use crate::sat::Lit;
use crate::search::Solver;
use crate::shape::{Shape, pair, static_shape};
use crate::tableau::{Task, Tier};

impl Solver<'_> {
    /// Whether arithmetic is in use and one of the terms is known to be an integer.
    pub fn is_numeric(&self, a: Term, b: Term) -> bool {
        let is_integer = |term| {
            static_shape(&self.terms, term) == Some(Shape::Integer)
                || self
                    .existing(Op::Is, &[term, self.atoms.integer_sort])
                    .is_some_and(|is| self.sat.is_true(is))
        };
        let may_be =
            |term| static_shape(&self.terms, term).is_none_or(|shape| shape == Shape::Integer);
        self.features.computes && (is_integer(a) && may_be(b) || is_integer(b) && may_be(a))
    }

    /// Notes that a term is computed with. Unless something forbids it, it is to be an integer.
    pub fn touch_number(&mut self, term: Term) {
        self.touch(term);
        if !is_leaf(&self.terms, term) {
            return;
        }
        self.variable(term);
        if !self.conforms(term, self.atoms.integer_sort) {
            let is_integer = self.is(term, self.atoms.integer_sort);
            let task = self.once((Rule::NotInteger, term, term), |solver| {
                let (zero, step) =
                    (solver.terms.integer(0), solver.proof.rule(Rule::NotInteger, &[term]));
                for bound in
                    [solver.atom(Op::AtMost, term, zero), solver.atom(Op::AtMost, zero, term)]
                {
                    solver.clause(&[is_integer, bound], step);
                }
                solver.sat.set_phase(is_integer);
                Task::Either([is_integer, !is_integer])
            });
            self.branch.push(Tier::Goal, task);
        }
    }

    /// Sets the tasks of a term whose head yields integers.
    pub fn touch_computation(&mut self, term: Term) {
        let op = self.terms.op(term);
        if op == Op::Cardinality {
            self.variable(term);
            self.branch.counted.push(term);
            let set = self.terms.args(term)[0];
            if let (Op::Interval, &[a, b]) = (self.terms.op(set), self.terms.args(set)) {
                self.decide_comparison(a, b);
            }
            return self.watch(set);
        }
        for place in 0..self.terms.args(term).len() {
            self.touch_number(self.terms.args(term)[place]);
        }
        if op == Op::Quotient {
            let (_, divisor) = pair(&self.terms, term);
            let multiple = self.terms.product(divisor, term);
            self.touch_number(multiple);
            let zero = self.terms.integer(0);
            self.decide_comparison(zero, divisor);
            self.decide_comparison(divisor, zero);
        } else if op == Op::Product && is_leaf(&self.terms, term) {
            self.variable(term);
            self.branch.products.push(term);
        }
    }

    /// Has the branch choose the case of a rule whose clauses are there already.
    fn decide_comparison(&mut self, a: Term, b: Term) {
        let lit = self.comparison(a, b);
        self.branch.push(Tier::Goal, Task::Either([lit, !lit]));
    }

    /// Adds the clauses that hold of a leaf on every branch.
    pub(super) fn bound_new_leaf(&mut self, leaf: Term) {
        match (self.terms.op(leaf), &self.terms.args(leaf).to_vec()[..]) {
            (Op::Cardinality, &[set]) => self.bound_cardinality(leaf, set),
            (Op::Quotient, &[a, b]) => self.bound_quotient(leaf, a, b),
            (Op::Ite, &[condition, then, otherwise]) => {
                self.bound_ite(leaf, condition, [then, otherwise])
            }
            _ => {}
        }
    }

    pub fn comparison(&mut self, a: Term, b: Term) -> Lit {
        self.atom(Op::AtMost, a, b)
    }

    fn bound_cardinality(&mut self, size: Term, set: Term) {
        let zero = self.terms.integer(0);
        let natural = self.comparison(zero, size);
        self.by_rule(&[natural], Rule::CountNatural, &[set]);
        match self.terms.op(set) {
            Op::Enumerate => {
                let length = self.terms.integer(self.terms.args(set).len());
                let bounded = self.comparison(size, length);
                self.by_rule(&[bounded], Rule::EnumerateCount, &[set]);
            }
            Op::Interval => {
                let ((a, b), one) = (pair(&self.terms, set), self.terms.integer(1));
                let (inhabited, step) =
                    (self.comparison(a, b), self.proof.rule(Rule::IntervalCount, &[a, b]));
                let (left, right) = (self.terms.sum(&[size, a]), self.terms.sum(&[b, one]));
                for (case, same) in
                    [(inhabited, self.equal(left, right)), (!inhabited, self.equal(size, zero))]
                {
                    self.clause(&[!case, same], step);
                    self.link_equation(same);
                }
            }
            _ => {}
        }
    }

    fn bound_quotient(&mut self, quotient: Term, a: Term, b: Term) {
        let (zero, multiple) = (self.terms.integer(0), self.terms.product(b, quotient));
        let (positive, negative) = (!self.comparison(b, zero), !self.comparison(zero, b));
        let (next, shifted) = (self.terms.sum(&[multiple, b]), self.terms.sum(&[a, b]));
        let cases = [
            (positive, Rule::QuotientPositive, next, a),
            (negative, Rule::QuotientNegative, multiple, shifted),
        ];
        for (case, rule, above, below) in cases {
            let step = self.proof.rule(rule, &[a, b]);
            for conclusion in [self.comparison(multiple, a), !self.comparison(above, below)] {
                self.clause(&[!case, conclusion], step);
            }
        }
        let vanishes = self.equal(quotient, zero);
        self.by_rule(&[positive, negative, vanishes], Rule::QuotientZero, &[a, b]);
        self.link_equation(vanishes);
    }

    /// A choice between two literals lies between them, and its condition says at which end.
    fn bound_ite(&mut self, ite: Term, condition: Term, cases: [Term; 2]) {
        let [Some(then), Some(otherwise)] = cases.map(|case| self.terms.as_integer(case).cloned())
        else {
            return;
        };
        if then == otherwise {
            return;
        }
        let (var, taken) = (self.variable(ite), self.lit(condition));
        let (low, high, is_low) =
            if then < otherwise { (then, otherwise, taken) } else { (otherwise, then, !taken) };
        let branch = self.proof.rule(Rule::IteBranch, &[condition, cases[0], cases[1]]);
        let (one, floor, ceiling) = (
            self.terms.integer(1),
            !self.at_most(var, &low - Integer::ONE),
            self.at_most(var, high.clone()),
        );
        let ends = [
            (is_low, low.clone(), [self.at_most(var, low), floor]),
            (!is_low, high.clone(), [ceiling, !self.at_most(var, high - Integer::ONE)]),
        ];
        // For the floor and the ceiling: the step that it holds in each case.
        let mut always = [Vec::new(), Vec::new()];
        for (case, value, [upper, lower]) in ends {
            let value = self.terms.integer(value);
            let both_ways = self.proof.rule(Rule::EqualAtMost, &[ite, value]);
            let (at_most, at_least) =
                (self.terms.at_most(ite, value), self.terms.at_most(value, ite));
            for (known, bound) in
                [(at_most, upper), (at_least, lower), (at_most, ceiling), (at_least, floor)]
            {
                let denied = self.atoms.term(&mut self.terms, !bound);
                let hints =
                    [branch, both_ways, self.proof.rule(Rule::Linear, &[one, known, one, denied])];
                let step = self.lemma(&[!case, bound], &hints);
                match [floor, ceiling].iter().position(|&end| end == bound) {
                    Some(end) => always[end].push(step),
                    None => self.clause(&[!case, bound], step),
                }
            }
        }
        self.by_hints(&[floor], &always[0]);
        self.by_hints(&[ceiling], &always[1]);
    }

    /// The tasks of `x ∈ [a .. b]`, or of its negation.
    pub fn interval_bounds(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, interval) = pair(&self.terms, self.atoms.formula(lit));
        let (a, b) = pair(&self.terms, interval);
        let conditions =
            [self.comparison(a, x), self.comparison(x, b), self.is(x, self.atoms.integer_sort)];
        let inside = lit.when(lit.is_positive());
        let outside = self.once((Rule::IntervalIntro, x, interval), |solver| {
            let step = solver.proof.rule(Rule::IntervalElim, &[x, a, b]);
            conditions.iter().for_each(|&condition| solver.clause(&[!inside, condition], step));
            let step = solver.proof.rule(Rule::IntervalIntro, &[x, a, b]);
            solver.implication(&[!inside], &conditions.map(|condition| !condition), step)
        });
        if lit.is_positive() {
            tasks.extend(conditions.map(Task::Need));
        } else {
            tasks.push(outside);
        }
    }
}
