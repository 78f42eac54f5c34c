//! Replaces the marks of a formula by what they mean for the values that may reach them.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Kind, Name, Op, Predicate, Term, Terms};

use super::graph::Place;
use super::{Fault, Flow, Opened, Result, evaluated};
use crate::arithmetic::{is_supported, operation};
use crate::translator::fresh;

/// One way to read some values as numbers: for some values of the variables, the conditions hold.
#[derive(Clone, Default)]
struct Reading {
    variables: Vec<Term>,
    conditions: Vec<Term>,
    numbers: Vec<Term>,
}

impl Reading {
    fn and(&self, other: &Self) -> Self {
        Self {
            variables: [&self.variables[..], &other.variables].concat(),
            conditions: [&self.conditions[..], &other.conditions].concat(),
            numbers: [&self.numbers[..], &other.numbers].concat(),
        }
    }

    /// The formula that says that this is the reading, and that the conclusion holds.
    fn with(mut self, terms: &mut Terms, conclusion: Term) -> Term {
        self.conditions.push(conclusion);
        match self.variables[..] {
            [] => terms.and(&self.conditions),
            _ => terms.exists(&self.variables, &self.conditions),
        }
    }
}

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
            (Op::Exists(_) | Op::Comprehension(_), _) => self.binder(term)?,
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
        let Opened { variables, args } = self.open(binder);
        let args = self.settle_all(&args)?;
        if self.terms.kind(binder) == Some(Kind::Formula) {
            return Ok(self.terms.exists(&variables, &args));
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

    fn operation(&mut self, name: Name, operands: &[Term], out: &mut Vec<Term>) -> Result<Term> {
        let name = self.terms.text(name).clone();
        if !is_supported(&name, operands.len()) {
            return Err(Fault::Unsupported(name.to_string()));
        }
        Ok(operation(self.terms, &name, operands, out))
    }

    /// The variables that still have a mark in a term.
    fn marked(&mut self, term: Term) -> Result<Vec<Term>> {
        let (mut found, mut seen, mut open) = (Vec::new(), HashSet::new(), vec![term]);
        while let Some(term) = open.pop().filter(|_| self.changes > 0) {
            self.spend(1)?;
            match (self.terms.op(term), self.terms.args(term)) {
                _ if self.terms.is_ground(term) || !seen.insert(term) => {}
                (Op::Sum, &[variable]) => found.push(variable),
                (_, args) => open.extend(args),
            }
        }
        Ok(found)
    }

    /// The atom for each reading of the variables that have a mark in it.
    fn by_cases(&mut self, atom: Term) -> Result<Term> {
        let held = self.marked(atom)?;
        if held.is_empty() {
            return Ok(atom);
        }
        let marks: Vec<_> = held.iter().map(|&variable| evaluated(self.terms, variable)).collect();
        let places: Vec<_> = held.iter().map(|variable| self.places[variable]).collect();
        let mut cases = Vec::new();
        for reading in self.readings(&held, &places, &mut Vec::new())? {
            let mut replace = |_: &mut Terms, part, _| {
                marks.iter().position(|&mark| mark == part).map(|place| reading.numbers[place])
            };
            let read = self.terms.rewrite(atom, 0, &mut replace, &mut HashMap::new());
            self.spend(1)?;
            cases.push(reading.with(self.terms, read));
        }
        Ok(self.terms.or(&cases))
    }

    /// The readings of some variables together, as operands of expressions in the `outer` places.
    fn readings(
        &mut self,
        variables: &[Term],
        places: &[Place],
        outer: &mut Vec<Place>,
    ) -> Result<Vec<Reading>> {
        let mut all = vec![Reading::default()];
        for (&variable, &place) in variables.iter().zip(places) {
            let own = self.readings_of(variable, self.graph.find(place), outer)?;
            let size = |of: &[Reading]| of.iter().map(|it| 1 + it.conditions.len()).sum::<usize>();
            self.spend(size(&all) * own.len() + size(&own) * all.len())?;
            all = all.iter().flat_map(|old| own.iter().map(|new| old.and(new))).collect();
        }
        Ok(all)
    }

    fn readings_of(
        &mut self,
        variable: Term,
        place: Place,
        outer: &mut Vec<Place>,
    ) -> Result<Vec<Reading>> {
        if outer.contains(&place) {
            return Ok(vec![self.by_recursion(variable)?]);
        }
        let mut readings = vec![self.as_integer(variable)];
        outer.push(place);
        for (name, places) in self.expressions(place) {
            let parts: Vec<_> = places.iter().map(|_| fresh(self.terms, "_")).collect();
            for operands in self.readings(&parts, &places, outer)? {
                readings.push(self.as_expression(variable, name, &parts, operands)?);
            }
        }
        outer.pop();
        Ok(readings)
    }

    fn as_integer(&mut self, variable: Term) -> Reading {
        let conditions = vec![self.terms.is_integer(variable)];
        Reading { variables: Vec::new(), conditions, numbers: vec![variable] }
    }

    /// The variable is the operator applied to the parts, which have this reading.
    fn as_expression(
        &mut self,
        variable: Term,
        name: Name,
        parts: &[Term],
        mut reading: Reading,
    ) -> Result<Reading> {
        let pattern = self.terms.make(Op::Construct(name), parts);
        reading.variables.extend(parts);
        reading.conditions.insert(0, self.terms.equal(variable, pattern));
        reading.numbers = vec![self.operation(name, &reading.numbers, &mut reading.conditions)?];
        Ok(reading)
    }

    /// The reading of an expression that may hold another from its own place, and so be of any depth.
    fn by_recursion(&mut self, variable: Term) -> Result<Reading> {
        let is_new = self.evaluator.is_none();
        let evaluator = *self.evaluator.get_or_insert_with(|| self.terms.predicate("evaluates", 2));
        if is_new {
            let [term, number] = ["term", "number"].map(|name| fresh(self.terms, name));
            let mut readings = vec![self.as_integer(term)];
            for (name, arity) in self.operators.clone() {
                if is_supported(self.terms.text(name), arity) {
                    let parts: Vec<_> = (0..arity).map(|_| fresh(self.terms, "_")).collect();
                    let operands = parts.iter().try_fold(Reading::default(), |all, &part| {
                        Ok(all.and(&self.by_recursion(part)?))
                    })?;
                    readings.push(self.as_expression(term, name, &parts, operands)?);
                }
            }
            let case = |reading: Reading| {
                let gives = self.terms.equal(number, reading.numbers[0]);
                reading.with(self.terms, gives)
            };
            let cases: Vec<_> = readings.into_iter().map(case).collect();
            let body = self.terms.or(&cases);
            self.terms.define(evaluator, &[term, number], body);
        }
        let number = fresh(self.terms, "_");
        let conditions = vec![self.terms.call(evaluator, &[variable, number])];
        Ok(Reading { variables: vec![number], conditions, numbers: vec![number] })
    }
}
