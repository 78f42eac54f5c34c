//! From a rational solution to integer values that the rest of the branch agrees with.
//!
//! The simplex's values are taken as they are. Only where they break something (a fraction, a
//! disequality, equal terms with different values, different elements with one) is there a split.

use dashu_int::ops::BitTest;
use rustc_hash::{FxHashMap, FxHashSet};
use syllog_logic::{Integer, Op, Term};

use super::lattice::{Combination, fractional_forms};
use super::{Arithmetic, Variable};
use crate::core::{Candidate, Numbers, Tier, Turn};
use crate::form::Form;
use crate::ratio::Ratio;
use crate::sat::Lit;
use crate::shape::{Shape, pair};
use crate::simplex::{Side, Var};

/// Cuts with longer factors than this, in bits, do more harm than good.
const CUT_BITS: usize = 24;

impl Turn<'_, '_, Arithmetic> {
    /// Splits off a fractional value, if there is one.
    pub(super) fn split_fraction(&mut self) -> bool {
        let arithmetic = &*self.own;
        let is_fractional = |&var: &Var| {
            arithmetic.variables[var].summands.is_empty() && !arithmetic.simplex.value(var).is_int()
        };
        let width = |&var: &Var| {
            arithmetic.variables[var]
                .domain
                .as_ref()
                .map(|domain| (u64::BITS - domain.size().leading_zeros()) as usize)
                .unwrap_or(usize::MAX)
        };
        let fractional: Vec<Var> = (0..arithmetic.variables.len()).filter(is_fractional).collect();
        let Some(narrowest) = fractional.iter().map(width).min() else { return false };
        // Taking turns among the narrowest keeps one unbounded variable from running away alone.
        let candidates: Vec<Var> =
            fractional.into_iter().filter(|var| width(var) == narrowest).collect();
        let (turn, plain) = (arithmetic.splits, candidates[self.scatter() % candidates.len()]);
        if self.order_close_sides() {
            return true;
        }
        if let Some(form) = self.striding_form() {
            self.split_form(form);
            return true;
        }
        if turn >= 8 && turn % 2 == 0 && narrowest > 4 && self.split_narrow_sum() {
            return true;
        }
        let cut = || {
            self.lattice_form(true)
                .filter(|form| form.values().all(|factor| factor.bit_len() <= CUT_BITS))
        };
        let form = match (narrowest <= 4, turn % 4) {
            (true, 0..3) => None,
            (_, 1) if turn % 8 == 1 => None,
            (_, 3) => cut().or_else(|| self.lattice_form(false)),
            _ => self.lattice_form(false),
        };
        self.split_form(form.unwrap_or([(plain, Integer::ONE)].into()));
        true
    }

    fn split_form(&mut self, form: Combination) {
        let arithmetic = &*self.own;
        let mut form = Form::combine(
            &self.core.terms,
            form.into_iter().map(|(var, factor)| (arithmetic.variables[var].term, factor)),
        );
        form.normalise();
        let term = form.to_term(&mut self.core.terms);
        let var = self.variable(term);
        let value = self.own.simplex.value(var).clone();
        let below = self.at_most(var, value.floor());
        self.own.splits += 1;
        self.own.split_on.insert(below.var());
        // Toward zero, so that the values stay small.
        self.core.split(below.when(value.is_positive()));
    }

    /// Splits the range of a bounded sum, such as a remainder. Once it is fixed, it is an equation.
    fn split_narrow_sum(&mut self) -> bool {
        let range = |(var, variable): (Var, &Variable)| {
            let (lower, upper) = (variable.bound(Side::Lower)?, variable.bound(Side::Upper)?);
            (lower.value < upper.value)
                .then(|| (&upper.value - &lower.value, var, &upper.value - Integer::ONE))
        };
        let Some((_, var, last)) = self.own.variables.iter().enumerate().filter_map(range).min()
        else {
            return false;
        };
        let value = self.own.simplex.value(var).floor();
        let below = self.at_most(var, value.clone().min(last.clone()));
        self.own.splits += 1;
        self.core.split(below.when(value <= last));
        true
    }

    /// A number that jumps about from split to split, so that no candidate waits for ever.
    fn scatter(&self) -> usize {
        (self.own.splits.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize
    }

    /// A form to split on, from the variables that are fixed or, with `tight`, at a bound that no
    /// split made.
    fn lattice_form(&self, tight: bool) -> Option<Combination> {
        let arithmetic = &*self.own;
        let value = |var| arithmetic.simplex.value(var).clone();
        let equations = arithmetic.variables.iter().enumerate().filter_map(|(var, variable)| {
            let is_at = |side| {
                variable.bound(side).is_some_and(|bound| {
                    !arithmetic.split_on.contains(&bound.lit.var())
                        && Ratio::from(&bound.value) == value(var)
                })
            };
            let holds =
                variable.fixed().is_some() || tight && (is_at(Side::Lower) || is_at(Side::Upper));
            holds.then(|| variable.combination(var))
        });
        let mut forms = fractional_forms(equations.collect(), tight, value);
        (!forms.is_empty()).then(|| forms.swap_remove(self.scatter() % forms.len()))
    }

    /// Moves free leaves apart where they must or may differ, which saves a split for each pair.
    pub(super) fn spread_values(&mut self) {
        if !self.own.products.is_empty() {
            return;
        }
        let mut taken: FxHashSet<Integer> = self
            .core
            .branch
            .elements
            .items()
            .iter()
            .filter_map(|&term| self.core.terms.as_integer(term).cloned())
            .collect();
        let (arithmetic, mut next) = (&mut *self.own, Integer::ZERO);
        for (var, variable) in arithmetic.variables.iter().enumerate() {
            let is_wanted =
                variable.is_labelled || self.core.branch.elements.contains(variable.term);
            if !is_wanted
                || !matches!(self.core.terms.op(variable.term), Op::Apply(_) | Op::Witness(_))
            {
                continue;
            }
            let value = arithmetic.simplex.value(var).floor();
            if !taken.insert(value.clone())
                && variable.fixed().is_none()
                && self.core.egraph.is_alone(variable.term)
            {
                next = next.max(value.clone());
                while taken.contains(&next) {
                    next += Integer::ONE;
                }
                let is_free = |value: &Integer| {
                    !taken.contains(value) && !variable.equal_to.contains_key(value)
                };
                let moved = [next.clone(), value - Integer::ONE]
                    .into_iter()
                    .filter(is_free)
                    .find(|value| arithmetic.simplex.try_move(var, value.clone()));
                taken.extend(moved);
            }
        }
    }

    /// The values of the integer classes, or `None` if the branch now has more to do.
    pub(super) fn settle_numbers(&mut self, candidate: &Candidate) -> Option<Numbers> {
        let (mut numbers, mut settled) = (Numbers::default(), true);
        for place in 0..self.core.branch.touched.len() {
            let term = self.core.branch.touched.items()[place];
            if self.own.knows(&self.core.terms, term)
                && matches!(candidate.shape(self.core, term), Some((_, Shape::Integer)))
            {
                let value = self.own.value(&self.core.terms, term);
                let (first, known) =
                    numbers.entry(self.core.egraph.root(term)).or_insert((term, value.clone()));
                if *known != value {
                    let same = self.core.equal(*first, term);
                    self.link_equation(same);
                    settled = false;
                }
            }
        }
        for lit in self.own.active.clone() {
            let (a, b) = pair(&self.core.terms, self.core.atoms.formula(lit));
            let value = |term| numbers.get(&self.core.egraph.root(term)).map(|(_, value)| value);
            if value(a).is_some() && value(a) == value(b) {
                self.order_sides(lit);
                settled = false;
            }
        }
        settled.then_some(numbers)
    }

    /// Puts one side of a false equation of integers above the other.
    fn order_sides(&mut self, lit: Lit) {
        let (a, b) = pair(&self.core.terms, self.core.atoms.formula(lit));
        self.touch_number(a);
        self.touch_number(b);
        let task = self.link_equation(lit);
        self.core.branch.push(Tier::Goal, task);
    }

    /// Splits on the equation of elements that have one integer value. Says whether there were any.
    pub(super) fn split_equal_numbers(
        &mut self,
        numbers: &Numbers,
        ignored: &FxHashSet<Term>,
    ) -> bool {
        let (mut owners, mut seen, mut found) = (FxHashMap::default(), FxHashSet::default(), false);
        for place in 0..self.core.branch.elements.len() {
            let root = self.core.egraph.root(self.core.branch.elements.items()[place]);
            let Some((term, value)) =
                numbers.get(&root).filter(|_| !ignored.contains(&root) && seen.insert(root))
            else {
                continue;
            };
            let Some(other) = owners.insert(value, *term) else { continue };
            let same = self.core.equal(other, *term);
            if self.core.sat.is_true(!same) {
                self.order_sides(!same);
            } else {
                self.link_equation(same);
                self.core.split(same);
            }
            found = true;
        }
        found
    }
}
