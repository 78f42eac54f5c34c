//! Finds a linear form to split on, where splitting on a variable might go on for ever.
//!
//! Euclid's algorithm changes the variables of some equations, by steps that can be undone over the
//! integers, until each equation fixes one new variable. A point is integral exactly if all the new
//! variables are. If one that is fixed has a fractional value, then the equations have no integer
//! solution, and a split on it cuts off all of them at once (cuts from proofs, by Dillig, Dillig
//! and Aiken). The others are the parameters of the integer solutions.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::ops::{Gcd, UnsignedAbs};
use syllog_logic::Integer;

use crate::ratio::Ratio;
use crate::simplex::Var;

pub type Combination = BTreeMap<Var, Integer>;

fn add_multiple(target: &mut Combination, var: Var, amount: Integer) {
    let factor = target.entry(var).or_default();
    *factor += amount;
    if factor.is_zero() {
        target.remove(&var);
    }
}

pub fn value_of(form: &Combination, value: impl Fn(Var) -> Ratio) -> Ratio {
    form.iter().fold(Ratio::ZERO, |sum, (&var, factor)| &sum + &(&value(var) * &factor.into()))
}

/// Combinations with a fractional value at a point that solves the equations. Only their left
/// sides are given. With `fixed_only`, only one that has this value on all their solutions.
pub fn fractional_forms(
    equations: Vec<Combination>,
    fixed_only: bool,
    value: impl Fn(Var) -> Ratio,
) -> Vec<Combination> {
    let is_fractional = |form: &Combination| !value_of(form, &value).is_int();
    match parameters(equations, &mut [], is_fractional) {
        Ok(forms) => forms.into_values().filter(|it| !fixed_only && is_fractional(it)).collect(),
        Err(fixed) => vec![fixed],
    }
}

/// For each of some combinations: its *stride*, if that is above 1, and a form. On the solutions of
/// the equations, the combination is a constant plus the stride times the form.
pub fn strides(
    equations: Vec<Combination>,
    mut others: Vec<Combination>,
) -> Vec<Option<(Integer, Combination)>> {
    let forms = parameters(equations, &mut others, |_| false).unwrap_or_default();
    let stride = |mut other: Combination| {
        other.retain(|var, _| forms.contains_key(var));
        let stride = other.values().fold(Integer::ZERO, |gcd, factor| gcd.gcd(factor).into());
        (stride > Integer::ONE).then(|| {
            let mut form = Combination::new();
            for (var, factor) in other {
                let factor = factor / &stride;
                forms[&var]
                    .iter()
                    .for_each(|(&old, by)| add_multiple(&mut form, old, by * &factor));
            }
            (stride, form)
        })
    };
    others.into_iter().map(stride).collect()
}

/// Each parameter in terms of the old variables, or else a fixed form that is fractional. It writes
/// the `others` in the new variables.
fn parameters(
    mut equations: Vec<Combination>,
    others: &mut [Combination],
    is_fractional: impl Fn(&Combination) -> bool,
) -> Result<BTreeMap<Var, Combination>, Combination> {
    let variables: BTreeSet<Var> =
        equations.iter().chain(&*others).flat_map(|it| it.keys().copied()).collect();
    let mut forms: BTreeMap<Var, Combination> =
        variables.iter().map(|&var| (var, [(var, Integer::ONE)].into())).collect();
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
                    Some(form) if is_fractional(&form) => return Err(form),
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
                for other in equations.iter_mut().chain(&mut *others).chain([&mut equation]) {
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
    Ok(forms)
}
