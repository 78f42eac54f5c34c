//! Splits that come from divisibility, as in arithmetic modulo `2ⁿ`: a sum that moves in long strides
//! may have no value between its bounds.

use dashu_int::ops::{Abs, BitTest};
use syllog_logic::Integer;

use super::Arithmetic;
use super::lattice::{Combination, strides, value_of};
use crate::core::{Tier, Turn};
use crate::form::Form;
use crate::ratio::Ratio;
use crate::shape::pair;
use crate::simplex::Side;

/// After so many splits on fractions, a few disequalities are all split too.
const PATIENCE: u64 = 4;
const FEW: usize = 16;

const MAX_BITS: usize = 40;

impl Turn<'_, '_, Arithmetic> {
    /// Orders the sides of the disequalities that may be to blame for a fraction. Says whether any were.
    pub(super) fn order_close_sides(&mut self) -> bool {
        let (is_late, mut found) =
            (self.own.splits >= PATIENCE && self.own.active.len() <= FEW, false);
        for lit in self.own.active.clone() {
            let (a, b) = pair(&self.core.terms, self.core.atoms.formula(lit));
            let mut form = Form::difference(&self.core.terms, a, b);
            let gap =
                form.summands.iter().try_fold(Ratio::from(&form.constant), |sum, (leaf, by)| {
                    Some(
                        &sum + &(self.own.simplex.value(*self.own.by_term.get(leaf)?) * &by.into()),
                    )
                });
            let (Some(gap), Some(stride)) = (gap, form.normalise().map(Abs::abs)) else { continue };
            if is_late || !stride.is_one() && gap.abs() < Ratio::from(&stride) {
                let task = self.link_equation(lit);
                if !self.core.recipes.options(&task).is_empty() && !self.core.is_met(task) {
                    self.core.branch.push(Tier::Goal, task);
                    found = true;
                }
            }
        }
        found
    }

    /// A fractional form such that one side of a split on it, or better both, breaks a bound at once.
    /// It looks ever more rarely while there is none.
    pub(super) fn striding_form(&mut self) -> Option<Combination> {
        let arithmetic = &mut *self.own;
        arithmetic.barren += 1;
        if !arithmetic.barren.is_power_of_two() {
            return None;
        }
        let bounded = arithmetic.variables.iter().enumerate();
        let (fixed, free): (Vec<_>, Vec<_>) = bounded
            .filter(|(_, it)| it.bounds.iter().any(Option::is_some))
            .partition(|(_, it)| it.fixed().is_some());
        let [equations, others] =
            [&fixed, &free].map(|all| all.iter().map(|(var, it)| it.combination(*var)).collect());
        let value = |var| arithmetic.simplex.value(var).clone();
        let rated = free.iter().zip(strides(equations, others)).filter_map(|((var, it), found)| {
            let (stride, form) = found?;
            let (at, long) = (value_of(&form, value), Ratio::from(&stride));
            let below = &value(*var) - &(&long * &(&at - &Ratio::from(&at.floor())));
            let breaks = |(side, value): &(Side, Ratio)| {
                it.bound(*side).is_some_and(|bound| side.beyond(value, &Ratio::from(&bound.value)))
            };
            let ends = [(Side::Upper, &below + &long), (Side::Lower, below)];
            let broken = ends.into_iter().filter(breaks).count();
            let is_short = form.values().all(|factor: &Integer| factor.bit_len() <= MAX_BITS);
            (broken > 0 && !at.is_int() && is_short).then_some((broken, stride, form))
        });
        let (broken, _, form) = rated.max()?;
        if broken == 2 {
            arithmetic.barren = 0;
        }
        Some(form)
    }
}
