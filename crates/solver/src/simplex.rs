//! The general simplex of Dutertre and de Moura, over exact rationals and with integer bounds.
//!
//! A variable that is not basic always has an integer value within its bounds. Bounds can be
//! loosened at any time without touching the values, which is all that backtracking needs.

use std::collections::BTreeSet;

use dashu_int::ops::Gcd;
use syllog_logic::Integer;

use crate::ratio::Ratio;

pub type Var = usize;

/// One of the two bounds of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub fn opposite(self) -> Side {
        self.when(false)
    }

    /// This side, or the other if not `same`.
    pub fn when(self, same: bool) -> Side {
        if (self == Side::Upper) == same { Side::Upper } else { Side::Lower }
    }

    /// Whether `a` lies beyond `b` on this side.
    pub fn beyond<T: Ord>(self, a: &T, b: &T) -> bool {
        if self == Side::Upper { a > b } else { a < b }
    }
}

/// Bounds that, times these positive factors, add up to a contradiction.
pub type Farkas = Vec<(Var, Side, Integer)>;

type Row = Vec<(Var, Ratio)>;

#[derive(Debug, Default)]
struct Column {
    value: Ratio,
    bounds: [Option<Ratio>; 2],
    /// For a basic variable: what it equals, in ascending variables that are not basic.
    row: Option<Row>,
    /// For any other: the basic variables whose rows hold it.
    users: Vec<Var>,
}

/// After so many pivots in one check, the least variable enters, which cannot cycle.
const BLAND_AFTER: usize = 100;

#[derive(Debug, Default)]
pub struct Simplex {
    columns: Vec<Column>,
    /// The basic variables that may be out of their bounds.
    suspects: BTreeSet<Var>,
}

fn factor(row: &Row, var: Var) -> Option<&Ratio> {
    row.binary_search_by_key(&var, |&(var, _)| var).ok().map(|place| &row[place].1)
}

impl Simplex {
    pub fn new_variable(&mut self) -> Var {
        self.columns.push(Column::default());
        self.columns.len() - 1
    }

    /// A new variable that equals a linear combination of others.
    pub fn new_row(&mut self, summands: &[(Var, Integer)]) -> Var {
        let basic = self.new_variable();
        self.columns[basic].row = Some(Row::new());
        for (var, scale) in summands {
            let (scale, column) = (Ratio::from(scale), &self.columns[*var]);
            let (value, row) =
                (&column.value * &scale, column.row.clone().unwrap_or(vec![(*var, Ratio::ONE)]));
            self.columns[basic].value = self.value(basic) + &value;
            self.add_to_row(basic, &scale, &row);
        }
        basic
    }

    pub fn value(&self, var: Var) -> &Ratio {
        &self.columns[var].value
    }

    fn is_basic(&self, var: Var) -> bool {
        self.columns[var].row.is_some()
    }

    /// Drops all bounds, and gives the variables values that meet the rows.
    pub fn reset(&mut self, values: impl Iterator<Item = Ratio>) {
        for (column, value) in self.columns.iter_mut().zip(values) {
            (column.value, column.bounds) = (value, [None, None]);
        }
    }

    /// Sets a bound that does not cross the other one.
    pub fn set_bound(&mut self, var: Var, side: Side, bound: Option<&Integer>) {
        self.columns[var].bounds[side as usize] = bound.map(Ratio::from);
        match self.violated(var) {
            Some(_) if self.is_basic(var) => drop(self.suspects.insert(var)),
            Some((_, bound)) => self.update(var, bound.clone()),
            None => {}
        }
    }

    fn violated(&self, var: Var) -> Option<(Side, &Ratio)> {
        self.excludes(var, self.value(var))
    }

    fn excludes(&self, var: Var, value: &Ratio) -> Option<(Side, &Ratio)> {
        [Side::Lower, Side::Upper].into_iter().find_map(|side| {
            let bound = self.columns[var].bounds[side as usize].as_ref()?;
            side.beyond(value, bound).then_some((side, bound))
        })
    }

    /// The value of a basic variable after a change to one in its row.
    fn effect(&self, user: Var, var: Var, change: &Ratio) -> Ratio {
        let scale = self.columns[user].row.as_ref().and_then(|row| factor(row, var));
        self.value(user) + &(scale.unwrap_or(&Ratio::ZERO) * change)
    }

    fn update(&mut self, var: Var, value: Ratio) {
        let change = &value - self.value(var);
        for place in 0..self.columns[var].users.len() {
            let user = self.columns[var].users[place];
            self.columns[user].value = self.effect(user, var, &change);
            if self.violated(user).is_some() {
                self.suspects.insert(user);
            }
        }
        self.columns[var].value = value;
    }

    /// Gives a variable that is not basic another value, if all values stay integers within bounds.
    pub fn try_move(&mut self, var: Var, value: Integer) -> bool {
        let value = Ratio::from(&value);
        let change = &value - self.value(var);
        let fits = |var, value: &Ratio| value.is_int() && self.excludes(var, value).is_none();
        let allowed = !self.is_basic(var)
            && fits(var, &value)
            && self.columns[var]
                .users
                .iter()
                .all(|&user| fits(user, &self.effect(user, var, &change)));
        if allowed {
            self.update(var, value);
        }
        allowed
    }

    /// Brings every variable within its bounds, unless `give_up` says to stop: then `Ok(false)`.
    pub fn check(&mut self, give_up: impl Fn() -> bool) -> Result<bool, Farkas> {
        let mut pivots = 0;
        while let Some(&basic) = self.suspects.first() {
            let (Some((side, bound)), Some(row)) = (self.violated(basic), &self.columns[basic].row)
            else {
                self.suspects.pop_first();
                continue;
            };
            // The bound of each variable that keeps it from helping.
            let obstacle = |scale: &Ratio| side.when(!scale.is_positive());
            let is_free = |(var, scale): &&(Var, Ratio)| {
                self.columns[*var].bounds[obstacle(scale) as usize].as_ref()
                    != Some(self.value(*var))
            };
            let cost = |(var, _): &&(Var, Ratio)| {
                if pivots < BLAND_AFTER { self.columns[*var].users.len() } else { 0 }
            };
            let Some((entering, scale)) = row.iter().filter(is_free).min_by_key(cost) else {
                let others = row.iter().map(|(var, scale)| (*var, obstacle(scale), scale.abs()));
                return Err(integral(
                    [(basic, side, Ratio::ONE)].into_iter().chain(others).collect(),
                ));
            };
            let (entering, value) =
                (*entering, self.value(*entering) + &(&(bound - self.value(basic)) / scale));
            self.update(entering, value);
            self.pivot(basic, entering);
            self.suspects.insert(entering);
            pivots += 1;
            if pivots % 16 == 0 && give_up() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn pivot(&mut self, leaving: Var, entering: Var) {
        let mut row = self.columns[leaving].row.take().unwrap_or_default();
        row.iter().for_each(|&(var, _)| self.forget_user(var, leaving));
        // `row` says 0 = row - leaving. Scaled so that `entering` has the factor -1, adding it
        // takes `entering` out of any other row.
        row.insert(row.partition_point(|&(var, _)| var < leaving), (leaving, -&Ratio::ONE));
        let scale =
            &-&Ratio::ONE / factor(&row, entering).expect("the entering variable is in the row");
        row.iter_mut().for_each(|(_, factor)| *factor = &*factor * &scale);
        for user in self.columns[entering].users.clone() {
            if let Some(scale) =
                self.columns[user].row.as_ref().and_then(|row| factor(row, entering)).cloned()
            {
                self.add_to_row(user, &scale, &row);
            }
        }
        row.retain(|&(var, _)| var != entering);
        row.iter().for_each(|&(var, _)| self.columns[var].users.push(entering));
        self.columns[entering].row = Some(row);
    }

    fn forget_user(&mut self, var: Var, user: Var) {
        let users = &mut self.columns[var].users;
        if let Some(place) = users.iter().rposition(|&other| other == user) {
            users.swap_remove(place);
        }
    }

    fn add_to_row(&mut self, basic: Var, scale: &Ratio, addend: &Row) {
        let old = self.columns[basic].row.take().unwrap_or_default();
        let mut sum = Row::with_capacity(old.len() + addend.len());
        let mut old = old.into_iter().peekable();
        for (var, factor) in addend {
            sum.extend(std::iter::from_fn(|| old.next_if(|(other, _)| other < var)));
            match old.next_if(|(other, _)| other == var).map(|(_, had)| &had + &(factor * scale)) {
                Some(total) if total.is_zero() => self.forget_user(*var, basic),
                Some(total) => sum.push((*var, total)),
                None => {
                    self.columns[*var].users.push(basic);
                    sum.push((*var, factor * scale));
                }
            }
        }
        sum.extend(old);
        self.columns[basic].row = Some(sum);
    }
}

/// The same combination with integer factors.
fn integral(bounds: Vec<(Var, Side, Ratio)>) -> Farkas {
    let common = bounds.iter().fold(Integer::ONE, |lcm, (.., factor)| {
        let denominator = factor.denominator();
        &denominator / Integer::from((&lcm).gcd(&denominator)) * lcm
    });
    bounds
        .into_iter()
        .map(|(var, side, factor)| (var, side, (&factor * &Ratio::from(&common)).floor()))
        .collect()
}
