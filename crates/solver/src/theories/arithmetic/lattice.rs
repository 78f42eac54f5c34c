//! Finds a linear form to split on, where splitting on a variable might go on for ever.
//!
//! Euclid's algorithm changes the variables of some equations, by steps that can be undone over the
//! integers, until each equation fixes one new variable. A point is integral exactly if all the new
//! variables are. If one that is fixed has a fractional value, then the equations have no integer
//! solution, and a split on it cuts off all of them at once (cuts from proofs, by Dillig, Dillig
//! and Aiken). The others are the parameters of the integer solutions.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;
use syllog_logic::Integer;

use crate::simplex::Var;

pub type Combination = BTreeMap<Var, Integer>;

fn add_multiple(target: &mut Combination, var: Var, amount: Integer) {
    let factor = target.entry(var).or_default();
    *factor += amount;
    if factor.is_zero() {
        target.remove(&var);
    }
}

/// Combinations with a fractional value at a point that solves the equations. Only their left
/// sides are given. With `fixed_only`, only one that has this value on all their solutions.
pub fn fractional_forms(
    mut equations: Vec<Combination>,
    fixed_only: bool,
    value: impl Fn(Var) -> RBig,
) -> Vec<Combination> {
    let variables: BTreeSet<Var> =
        equations.iter().flat_map(|equation| equation.keys().copied()).collect();
    // Each new variable in terms of the old ones.
    let mut forms: BTreeMap<Var, Combination> =
        variables.iter().map(|&var| (var, [(var, Integer::ONE)].into())).collect();
    let is_fractional = |form: &Combination| {
        !form.iter().fold(RBig::ZERO, |sum, (&var, factor)| sum + value(var) * factor).is_int()
    };
    equations.sort_by_key(|equation| std::cmp::Reverse(equation.len()));
    while let Some(mut equation) = equations.pop() {
        equation.retain(|var, _| forms.contains_key(var));
        while let Some((least, divisor)) = equation
            .iter()
            .min_by_key(|(_, factor)| factor.unsigned_abs())
            .map(|(&v, f)| (v, f.clone()))
        {
            if equation.len() == 1 {
                match forms.remove(&least) {
                    Some(form) if is_fractional(&form) => return vec![form],
                    _ => break,
                }
            }
            let quotients: Vec<_> = equation
                .iter()
                .filter(|&(&var, _)| var != least)
                .map(|(&var, factor)| (var, factor / &divisor))
                .collect();
            for (var, quotient) in quotients {
                // The new `least` is the old one plus `quotient * var`.
                for other in equations.iter_mut().chain([&mut equation]) {
                    if let Some(amount) = other.get(&least).map(|factor| -factor * &quotient) {
                        add_multiple(other, var, amount);
                    }
                }
                for (old, factor) in forms[&var].clone() {
                    add_multiple(forms.entry(least).or_default(), old, factor * &quotient);
                }
            }
        }
    }
    forms.into_values().filter(|form| !fixed_only && is_fractional(form)).collect()
}
