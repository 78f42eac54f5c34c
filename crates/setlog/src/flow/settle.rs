//! Replaces the marks of a formula by what they mean for the values that may reach them.

use std::sync::Arc;

use syllog_logic::{Kind, Name, Op, Predicate, Term};

use super::graph::Place;
use super::{Fault, Flow, Opened, Result, evaluated, is_plain};
use crate::arithmetic::{is_supported, operation};

impl Flow<'_> {
    /// One of the formulas that were followed, without marks.
    pub fn settle(&mut self, term: Term) -> Result<Term> {
        if let Some(&known) = self.settled.get(&term) {
            return Ok(known);
        }
        self.spend(1)?;
        let (op, args) = (self.terms.op(term), self.terms.args(term).to_vec());
        let mut result = match (op, &args[..]) {
            (Op::Sum, &[value]) => self.number(value, &mut Vec::new())?,
            (Op::Is, &[value, sort]) => self.test(term, value, sort)?,
            (Op::Ite, &[_, value, _]) if is_plain(self.terms, &args) => {
                let before = self.changes;
                self.number(value, &mut Vec::new())?;
                if self.changes > before {
                    return Err(Fault::InSet);
                }
                self.settle(value)?
            }
            (Op::Exists(_) | Op::Comprehension(_), _) => self.binder(term)?,
            // A variable has one reading wherever its demand holds, so the cases may stand outside.
            (Op::Not, &[atom]) if matches!(self.terms.op(atom), Op::Equal | Op::AtMost) => {
                let sides = [0, 1].map(|side| self.terms.args(atom)[side]);
                let sides = self.settle_all(&sides)?;
                let atom = self.terms.make(self.terms.op(atom), &sides);
                let denial = self.terms.not(atom);
                self.by_cases(denial)?
            }
            (Op::Call(_), _) => {
                let (callee, args) = (self.callee(term)?, self.settle_all(&args)?);
                self.terms.call(callee, &args)
            }
            _ => {
                let args = self.settle_all(&args)?;
                self.terms.make(op, &args)
            }
        };
        if matches!(op, Op::Equal | Op::Member | Op::Subset | Op::AtMost | Op::Is | Op::Call(_)) {
            result = self.by_cases(result)?;
        }
        self.settled.insert(term, result);
        Ok(result)
    }

    fn settle_all(&mut self, terms: &[Term]) -> Result<Vec<Term>> {
        terms.iter().map(|&term| self.settle(term)).collect()
    }

    fn test(&mut self, test: Term, value: Term, sort: Term) -> Result<Term> {
        if let (Op::Sum, &[operand], Op::IntegerSort) =
            (self.terms.op(value), self.terms.args(value), self.terms.op(sort))
        {
            let mut demands = Vec::new();
            self.number(operand, &mut demands)?;
            return Ok(if let [only] = demands[..] { only } else { self.terms.and(&demands) });
        }
        let (value, mut wide) = (self.settle(value)?, sort);
        if let (Op::EitherSort, &[declared]) = (self.terms.op(sort), self.terms.args(sort)) {
            wide = self.widen(declared, self.places[&test]);
            self.changes += usize::from(wide != declared);
        }
        Ok(self.terms.is(value, wide))
    }

    /// The sort with a case for each other form that the place, or a part of it, may hold.
    pub(super) fn widen(&mut self, sort: Term, place: Place) -> Term {
        let own = match self.terms.op(sort) {
            Op::AnySort => return sort,
            Op::EitherSort => self.terms.args(sort).to_vec(),
            _ => vec![sort],
        };
        let (mut forms, mut cases) = (self.graph.forms(place).clone(), Vec::new());
        for &case in &own {
            let (op, mut args) = (self.terms.op(case), self.terms.args(case).to_vec());
            let parts = forms.remove(&(op, args.len())).unwrap_or_default();
            args.iter_mut().zip(parts).for_each(|(arg, part)| *arg = self.widen(*arg, part));
            cases.push(self.terms.make(op, &args));
        }
        let any = self.terms.any_sort();
        cases.extend(forms.into_keys().map(|(op, arity)| self.terms.make(op, &vec![any; arity])));
        match cases[..] {
            _ if cases == own => sort,
            [only] => only,
            _ => self.terms.either_sort(&cases),
        }
    }

    fn binder(&mut self, binder: Term) -> Result<Term> {
        let Opened { mut variables, args: marked } = self.open(binder);
        let args = self.settle_all(&marked)?;
        if self.terms.kind(binder) == Some(Kind::Formula) {
            let mut conditions = Vec::new();
            for (was, is) in marked.into_iter().zip(args) {
                // Flat, so that an expression is evaluated after the calls before it have built it.
                if self.terms.op(is).binds() > 0 && self.terms.op(was).binds() == 0 {
                    let inner = self.instance(is);
                    variables.extend(inner.variables);
                    conditions.extend(inner.args);
                } else {
                    conditions.push(is);
                }
            }
            return Ok(self.terms.exists(&variables, &conditions));
        }
        let set = self.terms.comprehension(args[0], &variables, &args[1..]);
        let has_cases = self.marked(args[0])?.iter().any(|held| variables.contains(held));
        if has_cases || self.terms.kind(set).is_none() { Err(Fault::InSet) } else { Ok(set) }
    }

    fn callee(&mut self, call: Term) -> Result<Predicate> {
        let callee = self.callees[&call];
        if let Some(Opened { variables, args }) = self.bodies.remove(&callee) {
            let (outer, before) = (std::mem::take(&mut self.settled), self.changes);
            let body = self.settle(args[0])?;
            self.terms.define(callee, &variables, body);
            self.changes_a_call |= self.changes > before;
            self.settled = outer;
        }
        Ok(callee)
    }

    /// The number that a value evaluates to, where the demands hold. A variable that may hold an
    /// expression keeps its mark, for the atom around it.
    fn number(&mut self, value: Term, demands: &mut Vec<Term>) -> Result<Term> {
        self.spend(1)?;
        let args = self.terms.args(value).to_vec();
        match self.terms.op(value) {
            Op::Construct(name) if self.is_operator(name, args.len()) => {
                self.changes += 1;
                let operands = args.iter().map(|&arg| self.number(arg, demands));
                let operands = operands.collect::<Result<Vec<_>>>()?;
                self.operation(name, &operands, demands)
            }
            Op::Apply(_) if !self.expressions(self.places[&value]).is_empty() => {
                self.changes += 1;
                let mark = evaluated(self.terms, value);
                demands.push(self.terms.is_integer(mark));
                Ok(mark)
            }
            op => {
                let value = self.settle(value)?;
                demands.extend((!op.yields_integer()).then(|| self.terms.is_integer(value)));
                Ok(value)
            }
        }
    }

    pub(super) fn supported(&self, name: Name, arity: usize) -> Result<Arc<str>> {
        let name = self.terms.text(name).clone();
        if is_supported(&name, arity) {
            Ok(name)
        } else {
            Err(Fault::Unsupported(name.to_string()))
        }
    }

    pub(super) fn operation(
        &mut self,
        name: Name,
        operands: &[Term],
        out: &mut Vec<Term>,
    ) -> Result<Term> {
        let name = self.supported(name, operands.len())?;
        Ok(operation(self.terms, &name, operands, out))
    }
}
