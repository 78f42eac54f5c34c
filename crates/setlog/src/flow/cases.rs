//! Reads a variable that may hold an expression as a number, with a case for each form.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Name, Op, Term, Terms};

use super::graph::Place;
use super::{Flow, Result, evaluated};
use crate::arithmetic::is_supported;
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
    /// The variables that still have a mark in a term.
    pub(super) fn marked(&mut self, term: Term) -> Result<Vec<Term>> {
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
    pub(super) fn by_cases(&mut self, atom: Term) -> Result<Term> {
        let held = self.marked(atom)?;
        if held.is_empty() {
            return Ok(atom);
        }
        let marks: Vec<_> = held.iter().map(|&variable| evaluated(self.terms, variable)).collect();
        let places: Vec<_> = held.iter().map(|variable| self.places[variable]).collect();
        let mut cases = Vec::new();
        for reading in self.readings(&held, &places)? {
            let mut replace = |_: &mut Terms, part, _| {
                marks.iter().position(|&mark| mark == part).map(|place| reading.numbers[place])
            };
            let read = self.terms.rewrite(atom, 0, &mut replace, &mut HashMap::new());
            self.spend(1)?;
            cases.push(reading.with(self.terms, read));
        }
        Ok(if let [only] = cases[..] { only } else { self.terms.or(&cases) })
    }

    /// The readings of some variables together.
    fn readings(&mut self, variables: &[Term], places: &[Place]) -> Result<Vec<Reading>> {
        let mut all = vec![Reading::default()];
        for (&variable, &place) in variables.iter().zip(places) {
            let own = self.readings_of(variable, place)?;
            let size = |of: &[Reading]| of.iter().map(|it| 1 + it.conditions.len()).sum::<usize>();
            self.spend(size(&all) * own.len() + size(&own) * all.len())?;
            all = all.iter().flat_map(|old| own.iter().map(|new| old.and(new))).collect();
        }
        Ok(all)
    }

    fn readings_of(&mut self, variable: Term, place: Place) -> Result<Vec<Reading>> {
        if self.is_endless(place, &mut HashMap::new())? {
            return Ok(vec![self.by_recursion(variable)?]);
        }
        let mut readings = vec![self.as_integer(variable)];
        for (name, places) in self.expressions(place) {
            let parts: Vec<_> = places.iter().map(|_| fresh(self.terms, "_")).collect();
            for operands in self.readings(&parts, &places)? {
                readings.push(self.as_expression(variable, name, &parts, operands)?);
            }
        }
        Ok(readings)
    }

    /// Whether the expressions in a place may be of any depth: an operand leads back to a place that is
    /// still open in `visited`. It refuses the operators on the way that are not supported.
    fn is_endless(&mut self, place: Place, visited: &mut HashMap<Place, bool>) -> Result<bool> {
        let place = self.graph.find(place);
        if let Some(&is_open) = visited.get(&place) {
            return Ok(is_open);
        }
        visited.insert(place, true);
        let mut is_endless = false;
        for (name, operands) in self.expressions(place) {
            self.spend(1)?;
            self.supported(name, operands.len())?;
            for operand in operands {
                is_endless |= self.is_endless(operand, visited)?;
            }
        }
        visited.insert(place, false);
        Ok(is_endless)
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

    /// The reading of an expression of any depth.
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
