//! The rules that give arithmetic terms and intervals their meaning on a branch.

use syllog_cert::Rule;
use syllog_logic::{Integer, Op, Term};

use super::Arithmetic;
use crate::core::{Task, Tier, Turn};
use crate::form::{Form, is_leaf};
use crate::sat::Lit;
use crate::shape::pair;

const SHORT_DISEQUALITY: usize = 4;

impl Turn<'_, '_, Arithmetic> {
    /// Notes that a term is computed with. Unless something forbids it, it is to be an integer.
    pub(super) fn touch_number(&mut self, term: Term) {
        self.core.touch(term);
        if !is_leaf(&self.core.terms, term) {
            return;
        }
        self.variable(term);
        if !self.core.conforms(term, self.core.atoms.integer_sort) {
            let is_integer = self.core.is(term, self.core.atoms.integer_sort);
            let task = self.once((Rule::NotInteger, term, term), |turn| {
                let (zero, step) =
                    (turn.core.terms.integer(0), turn.core.proof.rule(Rule::NotInteger, &[term]));
                for bound in [turn.at_most_lit(term, zero), turn.at_most_lit(zero, term)] {
                    turn.core.clause(&[is_integer, bound], step);
                }
                turn.core.sat.set_phase(is_integer);
                Task::Either([is_integer, !is_integer])
            });
            self.core.branch.push(Tier::Goal, task);
        }
    }

    /// Sets the tasks of a term whose head yields integers.
    pub(super) fn touch_computation(&mut self, term: Term) {
        let op = self.core.terms.op(term);
        if op == Op::Cardinality {
            self.variable(term);
            let set = self.core.terms.args(term)[0];
            if let (Op::Interval, &[a, b]) = (self.core.terms.op(set), self.core.terms.args(set)) {
                self.decide_comparison(a, b);
            }
            return;
        }
        for place in 0..self.core.terms.args(term).len() {
            self.touch_number(self.core.terms.args(term)[place]);
        }
        if op == Op::Quotient {
            let (_, divisor) = pair(&self.core.terms, term);
            let multiple = self.core.terms.product(divisor, term);
            self.touch_number(multiple);
            let zero = self.core.terms.integer(0);
            self.decide_comparison(zero, divisor);
            self.decide_comparison(divisor, zero);
        } else if op == Op::Product && is_leaf(&self.core.terms, term) {
            self.variable(term);
            self.own.products.push(term);
        }
    }

    /// Has the branch choose the case of a rule whose clauses are there already.
    fn decide_comparison(&mut self, a: Term, b: Term) {
        let lit = self.at_most_lit(a, b);
        self.core.branch.push(Tier::Goal, Task::Either([lit, !lit]));
    }

    /// Adds the clauses that hold of a leaf on every branch.
    pub(super) fn bound_new_leaf(&mut self, leaf: Term) {
        match (self.core.terms.op(leaf), &self.core.terms.args(leaf).to_vec()[..]) {
            (Op::Cardinality, &[set]) => self.bound_cardinality(leaf, set),
            (Op::Quotient, &[a, b]) => self.bound_quotient(leaf, a, b),
            (Op::Ite, &[condition, then, otherwise]) => {
                self.bound_ite(leaf, condition, [then, otherwise])
            }
            _ => {}
        }
    }

    fn bound_cardinality(&mut self, size: Term, set: Term) {
        let zero = self.core.terms.integer(0);
        let natural = self.at_most_lit(zero, size);
        self.core.by_rule(&[natural], Rule::CountNatural, &[set]);
        match self.core.terms.op(set) {
            Op::Enumerate => {
                let length = self.core.terms.integer(self.core.terms.args(set).len());
                let bounded = self.at_most_lit(size, length);
                self.core.by_rule(&[bounded], Rule::EnumerateCount, &[set]);
            }
            Op::Interval => {
                let ((a, b), one) = (pair(&self.core.terms, set), self.core.terms.integer(1));
                let (inhabited, step) =
                    (self.at_most_lit(a, b), self.core.proof.rule(Rule::IntervalCount, &[a, b]));
                let (left, right) =
                    (self.core.terms.sum(&[size, a]), self.core.terms.sum(&[b, one]));
                for (case, same) in [
                    (inhabited, self.core.equal(left, right)),
                    (!inhabited, self.core.equal(size, zero)),
                ] {
                    self.core.clause(&[!case, same], step);
                    self.link_equation(same);
                }
            }
            _ => {}
        }
    }

    fn bound_quotient(&mut self, quotient: Term, a: Term, b: Term) {
        let (zero, multiple) = (self.core.terms.integer(0), self.core.terms.product(b, quotient));
        let (positive, negative) = (!self.at_most_lit(b, zero), !self.at_most_lit(zero, b));
        let (next, shifted) = (self.core.terms.sum(&[multiple, b]), self.core.terms.sum(&[a, b]));
        let cases = [
            (positive, Rule::QuotientPositive, next, a),
            (negative, Rule::QuotientNegative, multiple, shifted),
        ];
        for (case, rule, above, below) in cases {
            let step = self.core.proof.rule(rule, &[a, b]);
            for conclusion in [self.at_most_lit(multiple, a), !self.at_most_lit(above, below)] {
                self.core.clause(&[!case, conclusion], step);
            }
        }
        let vanishes = self.core.equal(quotient, zero);
        self.core.by_rule(&[positive, negative, vanishes], Rule::QuotientZero, &[a, b]);
        self.link_equation(vanishes);
    }

    /// A choice between two literals lies between them, and its condition says at which end.
    fn bound_ite(&mut self, ite: Term, condition: Term, cases: [Term; 2]) {
        let [Some(then), Some(otherwise)] =
            cases.map(|case| self.core.terms.as_integer(case).cloned())
        else {
            return;
        };
        if then == otherwise {
            return;
        }
        let (var, taken) = (self.variable(ite), self.core.lit(condition));
        let (low, high, is_low) =
            if then < otherwise { (then, otherwise, taken) } else { (otherwise, then, !taken) };
        let branch = self.core.proof.rule(Rule::IteBranch, &[condition, cases[0], cases[1]]);
        let (one, floor, ceiling) = (
            self.core.terms.integer(1),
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
            let value = self.core.terms.integer(value);
            let both_ways = self.core.proof.rule(Rule::EqualAtMost, &[ite, value]);
            let (at_most, at_least) =
                (self.core.terms.at_most(ite, value), self.core.terms.at_most(value, ite));
            for (known, bound) in
                [(at_most, upper), (at_least, lower), (at_most, ceiling), (at_least, floor)]
            {
                let denied = self.core.atoms.term(&mut self.core.terms, !bound);
                let hints = [
                    branch,
                    both_ways,
                    self.core.proof.rule(Rule::Linear, &[one, known, one, denied]),
                ];
                let step = self.core.lemma(&[!case, bound], &hints);
                match [floor, ceiling].iter().position(|&end| end == bound) {
                    Some(end) => always[end].push(step),
                    None => self.core.clause(&[!case, bound], step),
                }
            }
        }
        self.core.by_hints(&[floor], &always[0]);
        self.core.by_hints(&[ceiling], &always[1]);
    }

    /// The tasks of `x ∈ [a .. b]`, or of its negation.
    pub(super) fn interval_bounds(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, interval) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let (a, b) = pair(&self.core.terms, interval);
        let conditions = [
            self.at_most_lit(a, x),
            self.at_most_lit(x, b),
            self.core.is(x, self.core.atoms.integer_sort),
        ];
        let inside = lit.when(lit.is_positive());
        let outside = self.once((Rule::IntervalIntro, x, interval), |turn| {
            let step = turn.core.proof.rule(Rule::IntervalElim, &[x, a, b]);
            conditions.iter().for_each(|&condition| turn.core.clause(&[!inside, condition], step));
            let step = turn.core.proof.rule(Rule::IntervalIntro, &[x, a, b]);
            turn.core.implication(&[!inside], &conditions.map(|condition| !condition), step)
        });
        if lit.is_positive() {
            tasks.extend(conditions.map(Task::Need));
        } else {
            tasks.push(outside);
        }
    }

    /// Bounds a member of a list of integers by the least and the greatest of them.
    pub(super) fn bound_by_list(&mut self, member: Lit, x: Term, list: Term) {
        let values = self.core.terms.args(list).to_vec();
        let integers =
            values.iter().map(|&value| Some((self.core.terms.as_integer(value)?.clone(), value)));
        let Some(integers) = integers.collect::<Option<Vec<_>>>() else { return };
        let (Some(&(_, least)), Some(&(_, greatest))) =
            (integers.iter().min(), integers.iter().max())
        else {
            return;
        };
        let (one, var) = (self.core.terms.integer(1), self.variable(x));
        self.own.label(var);
        for (is_upper, bound) in
            [(false, self.at_most_lit(least, x)), (true, self.at_most_lit(x, greatest))]
        {
            let (denied, mut hints) =
                (self.core.atoms.term(&mut self.core.terms, !bound), Vec::new());
            for &value in &values {
                let known = if is_upper {
                    self.core.terms.at_most(x, value)
                } else {
                    self.core.terms.at_most(value, x)
                };
                hints.push(self.core.proof.rule(Rule::Linear, &[one, known, one, denied]));
                hints.push(self.core.proof.rule(Rule::EqualAtMost, &[x, value]));
            }
            hints.push(self.core.proof.rule(Rule::EnumerateBranch, &[x, list]));
            self.core.by_hints(&[!member, bound], &hints);
        }
    }

    /// Whether a disequality has so many leaves that it is better split than tried for their values.
    fn is_long(&self, lit: Lit) -> bool {
        let (terms, atom) = (&self.core.terms, self.core.atoms.formula(lit));
        let (a, b) = pair(terms, atom);
        self.own.meaning(lit).is_none()
            && !(is_leaf(terms, a) && is_leaf(terms, b))
            && Form::difference(terms, a, b).summands.len() > SHORT_DISEQUALITY
    }

    pub(super) fn activate_numeric(&mut self, lit: Lit) {
        match (self.is_plain(lit), lit.is_positive()) {
            (true, _) => {}
            (false, true) => _ = self.link_equation(lit),
            (false, false) if self.is_long(lit) => {
                let task = self.link_equation(lit);
                self.core.branch.push(Tier::Goal, task);
            }
            (false, false) => self.watch_disequality(lit),
        }
        self.own.active.extend((!lit.is_positive()).then_some(lit));
    }
}
