//! Follows the trail with bounds and domains, and draws their consequences.
//!
//! Propagation makes a new bound only within a small domain, or where it halves a large one. So a
//! domain of 10¹² values costs a few dozen bounds at most, and never a crawl through its values.

use dashu_int::ops::{Abs, DivRem};
use syllog_logic::Integer;

use super::explain::Inference;
use super::{Arithmetic, Bound, Meaning, Undo};
use crate::Domain;
use crate::core::Turn;
use crate::form::floor_div;
use crate::sat::{Clause, Lit};
use crate::simplex::{Side, Var};

/// A domain with at most this many values is small.
pub const SMALL_DOMAIN: u32 = 4096;

/// Longer sums are left to the simplex.
const LONG_SUM: usize = 256;

impl Arithmetic {
    pub(super) fn enqueue(&mut self, sum: Var) {
        let variable = &mut self.variables[sum];
        if self.differences.is_none()
            && variable.summands.len() <= LONG_SUM
            && !std::mem::replace(&mut variable.is_queued, true)
        {
            self.queue.push_back(sum);
        }
    }

    pub(super) fn label(&mut self, leaf: Var) {
        if !std::mem::replace(&mut self.variables[leaf].is_labelled, true) {
            self.labelled.push(leaf);
        }
    }

    /// For each side, whether `propagate_sum` would find no new bound. Most visits find none, and this
    /// tells in machine words. `None` if a bound is missing or a number is long.
    fn slack_sides(&self, sum: Var) -> Option<[bool; 2]> {
        let word = |integer: &Integer| i32::try_from(integer).ok().map(i128::from);
        let (mut least, mut most, mut widest) = (0, 0, 0);
        for (var, factor) in self.variables[sum].summands.iter().chain([&(sum, Integer::NEG_ONE)]) {
            let ([Some(lower), Some(upper)], factor) =
                (&self.variables[*var].bounds, word(factor)?)
            else {
                return None;
            };
            let (a, b) = (factor * word(&lower.value)?, factor * word(&upper.value)?);
            (least, most, widest) = (least + a.min(b), most + a.max(b), widest.max((a - b).abs()));
        }
        Some([least + widest <= 0, most - widest >= 0])
    }

    /// Notes that the premises from `start` on cannot all be true, and gives the note's number.
    fn infer(&mut self, start: usize, disequality: Option<usize>) -> u32 {
        let range = start..self.premises.len();
        self.inferences.push(match disequality {
            Some(place) => Inference::Disequality(place, range),
            None => Inference::Linear(range),
        });
        self.inferences.len() as u32 - 1
    }
}

impl Turn<'_, '_, Arithmetic> {
    /// Does some of what is left to do. Says whether there was anything.
    pub(super) fn propagate_arithmetic(&mut self) -> Result<bool, Clause> {
        let before = (self.core.sat.trail().len(), self.core.sat.size());
        let is_quiet = |turn: &Self| before == (turn.core.sat.trail().len(), turn.core.sat.size());
        while let Some(lit) = self.own.late.pop() {
            if let Some(holds) = self.core.sat.value(lit) {
                self.own.looked_at.push(lit);
                self.assert_arithmetic(lit.when(holds))?;
            }
        }
        while self.own.seen < before.0 {
            self.assert_arithmetic(self.core.sat.trail()[self.own.seen])?;
            self.own.seen += 1;
        }
        self.propagate_paths()?;
        while is_quiet(self)
            && let Some(sum) = self.own.queue.pop_front()
        {
            self.own.variables[sum].is_queued = false;
            let slack = self.own.slack_sides(sum).unwrap_or_default();
            for side in [Side::Lower, Side::Upper].into_iter().filter(|&side| !slack[side as usize])
            {
                self.propagate_sum(sum, side)?;
            }
        }
        if !is_quiet(self) {
            return Ok(true);
        }
        if self.own.differences.is_some() {
            return Ok(false);
        }
        let (arithmetic, limits) = (&mut *self.own, self.core.limits);
        let Err(farkas) = arithmetic.simplex.check(|| limits.check().is_err()) else {
            return Ok(false);
        };
        let start = arithmetic.premises.len();
        let premise = |(var, side, factor): (Var, Side, Integer)| {
            Some((arithmetic.variables[var].bound(side)?.lit, factor))
        };
        let premises: Vec<_> = farkas.into_iter().filter_map(premise).collect();
        arithmetic.premises.extend(premises);
        Err(self.arithmetic_conflict(start, None))
    }

    pub(super) fn arithmetic_conflict(
        &mut self,
        start: usize,
        disequality: Option<usize>,
    ) -> Clause {
        let (number, mut clause) = (self.own.infer(start, disequality), Vec::new());
        let step = self.own.justify(
            number,
            &mut self.core.terms,
            &self.core.atoms,
            &mut self.core.proof,
            &mut clause,
        );
        self.core.sat.explanation(&clause, step)
    }

    /// Makes a literal false because it cannot hold with the premises from `start` on.
    pub(super) fn deny(
        &mut self,
        lit: Lit,
        factor: Integer,
        start: usize,
        disequality: Option<usize>,
    ) -> Result<(), Clause> {
        self.own.premises.push((lit, factor));
        match self.core.sat.value(lit) {
            Some(true) => return Err(self.arithmetic_conflict(start, disequality)),
            Some(false) => self.own.premises.truncate(start),
            None => {
                let number = self.own.infer(start, disequality);
                self.core.imply(!lit, number);
            }
        }
        Ok(())
    }

    fn assert_arithmetic(&mut self, lit: Lit) -> Result<(), Clause> {
        match (self.own.meaning(lit).cloned(), lit.is_positive()) {
            (Some(Meaning::AtMost(var, k)), true) => {
                self.tighten(var, Side::Upper, Bound { value: k, lit })
            }
            (Some(Meaning::AtMost(var, k)), false) => {
                self.tighten(var, Side::Lower, Bound { value: k + Integer::ONE, lit })
            }
            (Some(Meaning::EqualTo(var, k)), false) => {
                if self.own.variables[var].domain.as_mut().is_some_and(|domain| domain.remove(&k)) {
                    self.own.undo.push(Undo::Hole(var, k));
                }
                Ok(())
            }
            (Some(Meaning::Equation(place)), false) => self.propagate_disequality(place),
            _ => Ok(()),
        }
    }

    fn tighten(&mut self, var: Var, side: Side, bound: Bound) -> Result<(), Clause> {
        let arithmetic = &mut *self.own;
        let variable = &mut arithmetic.variables[var];
        if variable.bound(side).is_some_and(|old| !side.beyond(&old.value, &bound.value)) {
            return Ok(());
        }
        if let Some(other) =
            variable.bound(side.opposite()).filter(|other| side.beyond(&other.value, &bound.value))
        {
            let start = arithmetic.premises.len();
            arithmetic.premises.extend([(other.lit, Integer::ONE), (bound.lit, Integer::ONE)]);
            return Err(self.arithmetic_conflict(start, None));
        }
        if arithmetic.differences.is_none() {
            arithmetic.simplex.set_bound(var, side, Some(&bound.value));
        }
        let (old_bound, old_domain) =
            (variable.bounds[side as usize].replace(bound), variable.domain.take());
        if let ([Some(lower), Some(upper)], true) = (&variable.bounds, variable.summands.is_empty())
        {
            let range = || Domain::from_intervals([(lower.value.clone(), upper.value.clone())]);
            let holes = || {
                variable
                    .equal_to
                    .iter()
                    .filter(|&(_, &lit)| self.core.sat.is_true(!lit))
                    .map(|(k, _)| k.clone())
            };
            variable.domain = Some(match &old_domain {
                Some(domain) => domain.within(&lower.value, &upper.value),
                None => range().difference(&Domain::create(holes())).into(),
            });
        }
        arithmetic.undo.push(Undo::Bound(var, side, old_bound, old_domain));
        self.add_edge(var, side)?;
        let arithmetic = &mut *self.own;
        let variable = &arithmetic.variables[var];
        if !variable.summands.is_empty() {
            arithmetic.enqueue(var);
            return Ok(());
        }
        let fixed = variable.fixed().cloned();
        for place in 0..if arithmetic.differences.is_none() { variable.sums.len() } else { 0 } {
            arithmetic.enqueue(arithmetic.variables[var].sums[place]);
        }
        if fixed.is_some() {
            arithmetic.variables[var].last_value = fixed;
            for place in 0..arithmetic.variables[var].disequalities.len() {
                self.propagate_disequality(self.own.variables[var].disequalities[place])?;
            }
        }
        Ok(())
    }

    /// Takes a value from the one leaf of a true disequality that is not fixed.
    fn propagate_disequality(&mut self, place: usize) -> Result<(), Clause> {
        let Arithmetic { disequalities, variables, premises, .. } = &mut *self.own;
        let disequality = &disequalities[place];
        if !self.core.sat.is_true(disequality.lit)
            || !disequality.tests.iter().all(|&test| self.core.sat.is_true(test))
        {
            return Ok(());
        }
        let (mut rest, mut open) = (disequality.constant.clone(), None);
        for (var, factor) in &disequality.summands {
            match variables[*var].fixed() {
                Some(value) => rest += factor * value,
                None if open.is_none() => open = Some((*var, factor.clone())),
                None => return Ok(()),
            }
        }
        let hole = match open {
            None if rest.is_zero() => None,
            None => return Ok(()),
            Some((var, factor)) => match (-rest).div_rem(&factor) {
                (value, remainder)
                    if remainder.is_zero()
                        && variables[var].domain.as_ref().is_some_and(|d| d.member(&value)) =>
                {
                    Some((var, factor, value))
                }
                _ => return Ok(()),
            },
        };
        let start = premises.len();
        for (var, factor) in &disequality.summands {
            let variable = &variables[*var];
            let Some(value) = variable.fixed() else { continue };
            match variable.equal_to.get(value).filter(|&&lit| self.core.sat.is_true(lit)) {
                Some(&lit) => premises.push((lit, factor.clone())),
                None => premises.extend(
                    variable.bounds.iter().flatten().map(|bound| (bound.lit, factor.clone())),
                ),
            }
        }
        let Some((var, factor, value)) = hole else {
            return Err(self.arithmetic_conflict(start, Some(place)));
        };
        let lit = self.equal_to(var, &value);
        self.deny(lit, factor, start, Some(place))
    }

    /// With `summands - sum = 0`, bounds each part by the bounds of all the others on one side.
    fn propagate_sum(&mut self, sum: Var, side: Side) -> Result<(), Clause> {
        let variables = &self.own.variables;
        let minus_sum = (sum, Integer::NEG_ONE);
        let parts = || variables[sum].summands.iter().chain([&minus_sum]);
        let side_of = |factor: &Integer| side.when(*factor > Integer::ZERO);
        let (mut total, mut unbounded) = (Integer::ZERO, None);
        for (var, factor) in parts() {
            match variables[*var].bound(side_of(factor)) {
                Some(bound) => total += factor * &bound.value,
                None if unbounded.is_none() => unbounded = Some(*var),
                None => return Ok(()),
            }
        }
        let mut found = Vec::new();
        for (var, factor) in parts().filter(|(var, _)| unbounded.is_none_or(|only| only == *var)) {
            let (own, new_side) =
                (variables[*var].bound(side_of(factor)), side_of(factor).opposite());
            let others = own.map_or(total.clone(), |own| &total - factor * &own.value);
            // `factor * var` is `-others` at most, or at least.
            let (limit, magnitude) = (-others * factor.signum(), factor.clone().abs());
            let value = if new_side == Side::Upper {
                floor_div(limit, &magnitude)
            } else {
                -floor_div(-limit, &magnitude)
            };
            if variables[*var].bound(new_side).is_none_or(|old| new_side.beyond(&old.value, &value))
            {
                found.push((*var, new_side, value, magnitude));
            }
        }
        for (var, new_side, value, magnitude) in found {
            let Some(lit) =
                self.implied_bound(var, new_side, value).filter(|&lit| !self.core.sat.is_true(lit))
            else {
                continue;
            };
            let Arithmetic { variables, premises, .. } = &mut *self.own;
            let start = premises.len();
            for (other, factor) in variables[sum]
                .summands
                .iter()
                .chain([&minus_sum])
                .filter(|(other, _)| *other != var)
            {
                premises.extend(
                    variables[*other]
                        .bound(side_of(factor))
                        .map(|bound| (bound.lit, factor.clone().abs())),
                );
            }
            self.deny(!lit, magnitude, start, None)?;
        }
        Ok(())
    }

    /// The literal for a bound if that is worth making, or else the tightest that it implies.
    fn implied_bound(&mut self, var: Var, side: Side, value: Integer) -> Option<Lit> {
        let variable = &self.own.variables[var];
        let is_worthwhile = variable.summands.is_empty()
            && self.own.allowance > 0
            && variable.bound(side.opposite()).is_some_and(|far| {
                let width = |bound: &Integer| (bound - &far.value).abs();
                variable.bound(side).is_none_or(|near| {
                    width(&near.value) <= SMALL_DOMAIN.into()
                        || width(&value) * 2 <= width(&near.value)
                })
            });
        let k = if side == Side::Upper { value.clone() } else { &value - Integer::ONE };
        if !is_worthwhile || variable.at_most.contains_key(&k) {
            return variable.implied(side, value);
        }
        self.own.allowance -= 1;
        Some(self.at_most(var, k).when(side == Side::Upper))
    }

    /// The next value to try: for the open leaf with the smallest domain, the one it had before.
    pub(super) fn next_label(&mut self) -> Option<Lit> {
        let variables = &self.own.variables;
        let is_open = |var: &&Var| {
            variables[**var].fixed().is_none()
                && self.core.branch.touched.contains(variables[**var].term)
        };
        let domains = self
            .own
            .labelled
            .iter()
            .filter(is_open)
            .filter_map(|&var| Some((var, variables[var].domain.as_ref()?)));
        let (var, domain) = domains
            .filter(|(_, domain)| domain.size() > 0)
            .min_by_key(|(_, domain)| domain.size())?;
        if domain.size() > SMALL_DOMAIN.into() {
            return None;
        }
        let wanted = variables[var]
            .last_value
            .clone()
            .unwrap_or_else(|| self.own.simplex.value(var).floor());
        let value = domain.nearest(&wanted)?;
        Some(self.equal_to(var, &value)).filter(|&lit| self.core.sat.value(lit) != Some(false))
    }
}
