//! The meaning of sorts: which values are of a sort, and all of them where they are finitely many.

use super::{EvalError, Evaluator, Result};
use crate::{Content, Integer, Name, Op, Set, Term, Value};

/// The most values of a sort that are listed one by one.
const MAX_LISTED: usize = 1 << 16;

impl Evaluator<'_> {
    /// Whether a value is of a sort.
    ///
    /// # Errors
    /// See [`EvalError`].
    pub fn is_of_sort(&mut self, value: Value, sort: Term) -> Result<bool> {
        self.spend(1)?;
        if let Some(&known) = self.sorted.get(&(value, sort)) {
            return Ok(known);
        }
        // The test copies the value, and its answer is kept.
        self.spend(8 + self.model.values.content(value).footprint())?;
        let terms = self.terms;
        let answer =
            match (terms.op(sort), terms.args(sort), self.model.values.content(value).clone()) {
                (Op::AnySort, ..) | (Op::IntegerSort, _, Content::Integer(_)) => true,
                (Op::OpaqueSort(name), ..) => self.contains(self.domain(name)?, value)?,
                (Op::EitherSort, sorts, _) => {
                    !self.all_are(sorts.iter().map(|&sort| (value, sort)), false)?
                }
                (Op::ConstructSort(name), sorts, Content::Construct(found, args)) => {
                    self.spend(found.len() / 64)?;
                    found == *terms.text(name)
                        && args.len() == sorts.len()
                        && self.all_are(args.into_iter().zip(sorts.iter().copied()), true)?
                }
                (Op::SetSort, &[sort], Content::Set(set)) => {
                    let integers = Set::new(&self.model.values, [], set.ranges());
                    self.integers_outside(integers, sort)?.is_empty()
                        && self.all_are(set.others().iter().map(|&member| (member, sort)), true)?
                }
                (Op::IntegerSort | Op::ConstructSort(_) | Op::SetSort, ..) => false,
                _ => return Err(EvalError::IllFormed),
            };
        self.sorted.insert((value, sort), answer);
        Ok(answer)
    }

    /// Whether every sort test has the expected outcome.
    fn all_are(
        &mut self,
        tests: impl Iterator<Item = (Value, Term)>,
        expected: bool,
    ) -> Result<bool> {
        for (value, sort) in tests {
            if self.is_of_sort(value, sort)? != expected {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Those of the integers that are not of the sort.
    fn integers_outside(&mut self, integers: Set, sort: Term) -> Result<Set> {
        self.spend(1 + integers.footprint())?;
        let terms = self.terms;
        match terms.op(sort) {
            _ if integers.is_empty() => Ok(integers),
            Op::AnySort | Op::IntegerSort => Ok(Set::EMPTY),
            Op::OpaqueSort(name) => {
                let outside = integers.difference(self.model.values.members(self.domain(name)?));
                self.spend(outside.footprint()).map(|()| outside)
            }
            Op::EitherSort => terms
                .args(sort)
                .iter()
                .try_fold(integers, |left, &sort| self.integers_outside(left, sort)),
            _ => Ok(integers),
        }
    }

    fn domain(&self, sort: Name) -> Result<Value> {
        let name = self.terms.text(sort);
        self.model.sorts.get(name).copied().ok_or_else(|| EvalError::Missing(name.to_string()))
    }

    /// The set of all values of a sort.
    ///
    /// # Errors
    /// [`EvalError::Unbounded`] if they are infinitely many, or too many to list.
    pub fn extension(&mut self, sort: Term) -> Result<Value> {
        let terms = self.terms;
        let mut parts = Vec::new();
        for &part in terms.args(sort) {
            parts.push(self.listed(part)?);
        }
        let mut members = Vec::new();
        match terms.op(sort) {
            Op::OpaqueSort(name) => return self.domain(name),
            Op::EitherSort => members = parts.concat(),
            Op::ConstructSort(name) => {
                let choices = parts.iter().map(|part| part.iter().copied().map(Some).collect());
                for args in self.selections(choices)? {
                    self.spend(terms.text(name).len() / 64)?;
                    members.push(self.model.values.construct(terms.text(name).clone(), args));
                }
            }
            Op::SetSort => {
                let choices = parts.concat().into_iter().map(|member| vec![None, Some(member)]);
                for subset in self.selections(choices)? {
                    members.push(self.store_set(subset)?);
                }
            }
            _ => return Err(EvalError::Unbounded),
        }
        self.store_set(members)
    }

    fn store_set(&mut self, members: Vec<Value>) -> Result<Value> {
        let set = self.set_of(members, Vec::new())?;
        Ok(self.model.values.make(Content::Set(set)))
    }

    fn listed(&mut self, sort: Term) -> Result<Vec<Value>> {
        let all = self.extension(sort)?;
        let set = self.model.values.members(all).clone();
        self.spend(set.footprint())?;
        if set.cardinality() > Integer::from(MAX_LISTED) {
            return Err(EvalError::Unbounded);
        }
        let mut members = set.others().to_vec();
        for (mut integer, high) in set.ranges() {
            while integer <= high {
                members.push(self.store_integer(&integer)?);
                integer += Integer::ONE;
            }
        }
        self.spend(1 + members.len())?;
        Ok(members)
    }

    /// Every way to take one option from each choice. The option `None` takes nothing.
    fn selections(
        &mut self,
        choices: impl Iterator<Item = Vec<Option<Value>>>,
    ) -> Result<Vec<Vec<Value>>> {
        let mut selections = vec![Vec::new()];
        for (taken, options) in choices.enumerate() {
            let count = selections.len().saturating_mul(options.len());
            if count > MAX_LISTED {
                return Err(EvalError::Unbounded);
            }
            self.spend(count.saturating_mul(taken + 1))?;
            let extend = |old: &[Value], option: &Option<Value>| [old, option.as_slice()].concat();
            selections = selections
                .iter()
                .flat_map(|old| options.iter().map(move |option| extend(old, option)))
                .collect();
        }
        Ok(selections)
    }
}
