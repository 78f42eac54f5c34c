//! Ties comparisons and equations to bounds, and bounds on one variable to each other.

use std::ops::Bound::{Excluded, Unbounded};

use dashu_int::ops::Abs;
use smallvec::SmallVec;
use syllog_cert::Rule;
use syllog_logic::{Integer, Term};

use super::{Arithmetic, Disequality, Meaning, Variable};
use crate::core::{Task, Turn};
use crate::form::{Form, floor_div, is_leaf};
use crate::proof::Step;
use crate::sat::Lit;
use crate::shape::{declared_sort, pair};
use crate::simplex::Var;

/// What `a ≤ b` comes to.
enum Comparison {
    Constant(bool),
    /// A bound, and the factor by which the comparison is a multiple of it.
    Bound(Lit, Integer),
}

impl Turn<'_, '_, Arithmetic> {
    /// The variable of a leaf, or of the term of a normalised form.
    pub(super) fn variable(&mut self, term: Term) -> Var {
        if let Some(&var) = self.own.by_term.get(&term) {
            return var;
        }
        let summands = if is_leaf(&self.core.terms, term) {
            Vec::new()
        } else {
            self.summands(Form::of(&self.core.terms, term))
        };
        let arithmetic = &mut *self.own;
        let var = if summands.is_empty() {
            arithmetic.simplex.new_variable()
        } else {
            arithmetic.simplex.new_row(&summands)
        };
        summands.iter().for_each(|&(leaf, _)| arithmetic.variables[leaf].sums.push(var));
        let is_sum = !summands.is_empty();
        arithmetic.variables.push(Variable {
            term,
            summands,
            sums: Default::default(),
            disequalities: Default::default(),
            at_most: Default::default(),
            equal_to: Default::default(),
            bounds: Default::default(),
            domain: Default::default(),
            is_labelled: false,
            last_value: Default::default(),
            is_queued: false,
        });
        arithmetic.by_term.insert(term, var);
        arithmetic.admit_newest();
        if is_sum {
            arithmetic.enqueue(var);
        } else {
            self.bound_new_leaf(term);
        }
        var
    }

    fn summands(&mut self, form: Form) -> Vec<(Var, Integer)> {
        form.summands.into_iter().map(|(leaf, factor)| (self.variable(leaf), factor)).collect()
    }

    fn set_meaning(&mut self, lit: Lit, meaning: Meaning) {
        let arithmetic = &mut *self.own;
        if arithmetic.meanings.len() <= lit.var() {
            arithmetic.meanings.resize(lit.var() + 1, None);
        }
        arithmetic.meanings[lit.var()] = Some(meaning);
        arithmetic.late.extend(self.core.sat.value(lit).map(|_| lit));
    }

    /// The literal of `var ≤ k`.
    pub(super) fn at_most(&mut self, var: Var, k: Integer) -> Lit {
        let at_most = &self.own.variables[var].at_most;
        at_most.get(&k).copied().unwrap_or_else(|| {
            let formula = [self.own.variables[var].term, self.core.terms.integer(k)];
            self.at_most_lit(formula[0], formula[1])
        })
    }

    /// The literal of `a ≤ b`, with its meaning.
    pub(super) fn at_most_lit(&mut self, a: Term, b: Term) -> Lit {
        let lit = self.core.comparison(a, b);
        self.take_comparison(lit, a, b);
        lit
    }

    /// Gives the atom `a ≤ b` its meaning, unless it has one.
    pub(super) fn take_comparison(&mut self, lit: Lit, a: Term, b: Term) {
        if self.own.compared.insert(lit) {
            self.new_comparison(lit, a, b);
        }
    }

    fn new_comparison(&mut self, lit: Lit, a: Term, b: Term) {
        let var = if is_leaf(&self.core.terms, a) {
            Some(self.variable(a))
        } else {
            self.own.by_term.get(&a).copied()
        };
        if let (Some(var), Some(k)) = (var, self.core.terms.as_integer(b).cloned()) {
            return self.new_bound(lit, var, k);
        }
        let formula = self.core.atoms.formula(lit);
        match self.compare(a, b) {
            Comparison::Constant(holds) => {
                let step = self.bridge(formula, !holds, None);
                self.core.clause(&[lit.when(holds)], step);
            }
            // It is a bound itself, on a sum that had no variable yet.
            Comparison::Bound(bound, _) if bound == lit => self.new_comparison(lit, a, b),
            Comparison::Bound(bound, factor) => {
                for holds in [true, false] {
                    let step = self.bridge(formula, holds, Some((bound.when(!holds), &factor)));
                    self.core.clause(&[lit.when(!holds), bound.when(holds)], step);
                }
            }
        }
    }

    fn compare(&mut self, a: Term, b: Term) -> Comparison {
        let mut form = Form::difference(&self.core.terms, a, b);
        let Some(divisor) = form.normalise() else {
            return Comparison::Constant(form.constant <= Integer::ZERO);
        };
        let term = form.to_term(&mut self.core.terms);
        let (var, is_upper, factor) = (self.variable(term), divisor > Integer::ZERO, divisor.abs());
        let bound = if is_upper {
            self.at_most(var, floor_div(-form.constant, &factor))
        } else {
            !self.at_most(var, floor_div(form.constant - Integer::ONE, &factor))
        };
        Comparison::Bound(bound, factor)
    }

    /// The step that a comparison cannot have this truth value while the bound holds.
    fn bridge(&mut self, comparison: Term, holds: bool, bound: Option<(Lit, &Integer)>) -> Step {
        let premise = if holds { comparison } else { self.core.terms.not(comparison) };
        let mut args = vec![self.core.terms.integer(1), premise];
        if let Some((bound, factor)) = bound {
            args.extend([
                self.core.terms.integer(factor.clone()),
                self.core.atoms.term(&mut self.core.terms, bound),
            ]);
        }
        self.core.proof.rule(Rule::Linear, &args)
    }

    fn new_bound(&mut self, lit: Lit, var: Var, k: Integer) {
        let at_most = &mut self.own.variables[var].at_most;
        let below = at_most.range(..&k).next_back().map(|(_, &below)| (below, lit));
        let above = at_most.range((Excluded(&k), Unbounded)).next().map(|(_, &above)| (lit, above));
        at_most.insert(k.clone(), lit);
        self.set_meaning(lit, Meaning::AtMost(var, k));
        for (tight, loose) in below.into_iter().chain(above) {
            let step =
                self.bridge(self.core.atoms.formula(tight), true, Some((!loose, &Integer::ONE)));
            self.core.clause(&[!tight, loose], step);
        }
    }

    /// The literal of `var = k` for a leaf.
    pub(super) fn equal_to(&mut self, var: Var, k: &Integer) -> Lit {
        self.own.variables[var].equal_to.get(k).copied().unwrap_or_else(|| {
            let value = self.core.terms.integer(k.clone());
            let lit = self.core.equal(self.own.variables[var].term, value);
            self.link_equation(lit);
            lit
        })
    }

    /// The leaf and the integer of an equation between such.
    fn value_equation(&self, lit: Lit) -> Option<(Term, Integer)> {
        let (a, b) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let oriented = |leaf, k| {
            self.core
                .terms
                .as_integer(k)
                .filter(|_| is_leaf(&self.core.terms, leaf))
                .map(|k| (leaf, k.clone()))
        };
        oriented(a, b).or_else(|| oriented(b, a))
    }

    /// Adds the clauses by which `a = b` is `a ≤ b ∧ b ≤ a` for integers. The task is for when the
    /// equation is false: to put one side above the other.
    pub(super) fn link_equation(&mut self, lit: Lit) -> Task {
        let formula = self.core.atoms.formula(lit);
        self.once((Rule::Antisymmetry, formula, formula), |turn| {
            let (same, (a, b)) = (lit.when(lit.is_positive()), pair(&turn.core.terms, formula));
            let (mut hints, mut options) = (Vec::new(), Vec::new());
            let (both_ways, mut is_possible) =
                (turn.core.proof.rule(Rule::EqualAtMost, &[a, b]), true);
            for (less, more) in [(a, b), (b, a)] {
                let comparison = turn.core.terms.at_most(less, more);
                match turn.compare(less, more) {
                    Comparison::Constant(true) => hints.push(turn.bridge(comparison, false, None)),
                    Comparison::Constant(false) => {
                        let refuted = turn.bridge(comparison, true, None);
                        turn.core.by_hints(&[!same], &[both_ways, refuted]);
                        is_possible = false;
                    }
                    Comparison::Bound(bound, _)
                        if bound.is_positive() && turn.core.atoms.formula(bound) == comparison =>
                    {
                        turn.core.clause(&[!same, bound], both_ways);
                        options.push(!bound);
                    }
                    Comparison::Bound(bound, factor) => {
                        let implied = turn.bridge(comparison, true, Some((!bound, &factor)));
                        turn.core.by_hints(&[!same, bound], &[both_ways, implied]);
                        hints.push(turn.bridge(comparison, false, Some((bound, &factor))));
                        options.push(!bound);
                    }
                }
            }
            if let Some((leaf, k)) = turn.value_equation(lit) {
                let var = turn.variable(leaf);
                turn.own.variables[var].equal_to.insert(k.clone(), same);
                turn.set_meaning(same, Meaning::EqualTo(var, k));
            }
            if !is_possible {
                return Task::Done;
            }
            let tests = turn.integer_tests(a, b);
            options.extend(tests.iter().map(|&test| !test));
            hints.extend(super::explain::antisymmetry(
                &turn.core.terms,
                &mut turn.core.proof,
                a,
                b,
            ));
            let step = turn.core.lemma(&[&[same], &options[..]].concat(), &hints);
            turn.core.implication(&[!same], &options, step)
        })
    }

    /// The tests that two terms are integers, but for those that a rule gives.
    fn integer_tests(&mut self, a: Term, b: Term) -> SmallVec<[Lit; 2]> {
        let sort = self.core.atoms.integer_sort;
        let is_given = |term| {
            self.core.terms.op(term).yields_integer()
                || declared_sort(&self.core.terms, term) == Some(sort)
        };
        let open: SmallVec<[Term; 2]> =
            [a, b].into_iter().filter(|&term| !is_given(term)).collect();
        open.into_iter().map(|term| self.core.is(term, sort)).collect()
    }

    /// Lets the negation of an equation take a value from a domain, once its other leaves are fixed.
    pub(super) fn watch_disequality(&mut self, lit: Lit) {
        if self.own.meaning(lit).is_some() {
            return;
        }
        let (a, b) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let form = Form::difference(&self.core.terms, a, b);
        if form.summands.is_empty() || self.value_equation(lit).is_some() {
            self.link_equation(lit);
            return;
        }
        let (constant, summands, tests) =
            (form.constant.clone(), self.summands(form), self.integer_tests(a, b).to_vec());
        let place = self.own.disequalities.len();
        for &(var, _) in &summands {
            self.own.variables[var].disequalities.push(place);
            self.own.label(var);
        }
        self.own.disequalities.push(Disequality {
            lit: lit.when(!lit.is_positive()),
            a,
            b,
            summands,
            constant,
            tests,
        });
        self.set_meaning(lit, Meaning::Equation(place));
    }
}
