//! Lists the values of a binder's variables that meet its conditions.

use super::{EvalError, Evaluator, Memo, Result};
use crate::{Content, Generator, Integer, MAX_DEPTH, Op, Term, Value};

/// Sees one solution, which is in the evaluator's scope, and says whether to stop.
type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Evaluator<'a>) -> Result<bool>;

impl<'a> Evaluator<'a> {
    /// Visits each solution of a binder until a visit returns true, and says whether one did.
    pub(super) fn for_solutions(&mut self, binder: Term, visit: Visit<'_, 'a>) -> Result<bool> {
        let terms = self.terms;
        if !self.plans.contains_key(&binder) {
            let (plan, visits) = terms.plan(binder);
            self.spend(visits)?;
            self.plans.insert(binder, plan.map(Into::into));
        }
        let plan = self.plans[&binder].clone().ok_or(EvalError::Unbounded)?;
        let (outer_scope, variables) = (self.scope.len(), terms.op(binder).binds() as usize);
        // The generator of each variable in scope takes stack.
        if outer_scope + variables > MAX_DEPTH as usize {
            return Err(EvalError::TooLarge);
        }
        self.spend(variables / 16)?;
        let outer_memo = std::mem::take(&mut self.open);
        self.scope.resize(outer_scope + variables, None);
        let stopped = self.generate(&plan, visit);
        self.scope.truncate(outer_scope);
        self.open = outer_memo;
        stopped
    }

    fn generate(&mut self, mut plan: &[Generator], visit: Visit<'_, 'a>) -> Result<bool> {
        // Tests take no stack, since a binder may have any number of them.
        let (pattern, set) = loop {
            match plan.split_off_first().copied() {
                None => return visit(self),
                Some(Generator::Test(condition)) if self.holds(condition)? => {}
                Some(Generator::Test(_)) => return Ok(false),
                Some(Generator::Equal(pattern, term)) => {
                    let value = self.value(term)?;
                    return self.try_value(pattern, value, plan, visit);
                }
                Some(Generator::Member(pattern, set)) => break (pattern, self.value(set)?),
                Some(Generator::Is(pattern, sort)) => break (pattern, self.extension(sort)?),
            }
        };
        let set = self.model.values.members(set).clone();
        self.spend(set.footprint())?;
        for &member in set.others() {
            if self.try_value(pattern, member, plan, visit)? {
                return Ok(true);
            }
        }
        for (mut integer, high) in set.ranges() {
            while integer <= high {
                let member = self.store_integer(&integer)?;
                if self.try_value(pattern, member, plan, visit)? {
                    return Ok(true);
                }
                integer += Integer::ONE;
            }
        }
        Ok(false)
    }

    /// Goes on with the rest of the plan if the value matches the pattern.
    fn try_value(
        &mut self,
        pattern: Term,
        value: Value,
        rest: &[Generator],
        visit: Visit<'_, 'a>,
    ) -> Result<bool> {
        let mut assigned = Vec::new();
        let stopped = self.matches(pattern, value, &mut assigned)? && self.generate(rest, visit)?;
        for variable in assigned {
            *self.slot(variable)? = None;
        }
        self.open = Memo::default();
        Ok(stopped)
    }

    fn matches(&mut self, pattern: Term, value: Value, assigned: &mut Vec<u32>) -> Result<bool> {
        self.spend(1)?;
        let terms = self.terms;
        match terms.op(pattern) {
            Op::Bound(variable) if self.slot(variable)?.is_none() => {
                *self.slot(variable)? = Some(value);
                assigned.push(variable);
                Ok(true)
            }
            Op::Construct(name) => {
                let patterns = terms.args(pattern);
                self.spend((patterns.len() + terms.text(name).len()) / 64)?;
                let args = match self.model.values.content(value) {
                    Content::Construct(found, args)
                        if found == terms.text(name) && args.len() == patterns.len() =>
                    {
                        args.clone()
                    }
                    _ => return Ok(false),
                };
                for (&pattern, arg) in patterns.iter().zip(args) {
                    if !self.matches(pattern, arg, assigned)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            _ => Ok(self.value(pattern)? == value),
        }
    }
}
