//! Puts each value of a formula in a place. An equation, a membership or a call joins places.

use syllog_logic::{Op, Predicate, Term};

use super::graph::{INTEGER, Place, SET};
use super::{Flow, Opened, Result};
use crate::translator::fresh;

impl Flow<'_> {
    /// A denied atom passes no value, unless it `is_negated` once more or may be.
    pub(super) fn formula(&mut self, formula: Term, is_negated: bool) -> Result<()> {
        self.spend(1)?;
        if !self.seen.insert((formula, is_negated)) {
            return Ok(());
        }
        let (op, args) = (self.terms.op(formula), self.terms.args(formula).to_vec());
        match (op, &args[..]) {
            (Op::Not, &[atom])
                if !is_negated && matches!(self.terms.op(atom), Op::Equal | Op::Member) =>
            {
                let sides = [0, 1].map(|side| self.terms.args(atom)[side]);
                self.apart(&sides)
            }
            (Op::Not | Op::Iff, _) => self.formulas(&args, true),
            (Op::And | Op::Or, _) => self.formulas(&args, is_negated),
            (Op::Exists(_), _) => {
                let conditions = self.open(formula).args;
                self.formulas(&conditions, is_negated)
            }
            (Op::Equal | Op::Subset, &[a, b]) => {
                let place = self.place(a)?;
                self.value(b, place)
            }
            (Op::Member, &[member, set]) => {
                let place = self.place(set)?;
                let members = self.graph.add(place, SET);
                self.value(member, members[0])
            }
            (Op::Is, &[value, sort]) => {
                let place = self.place(value)?;
                self.places.insert(formula, place);
                self.sort(sort, place)
            }
            (Op::Call(predicate), _) => self.call(formula, predicate, &args),
            _ => self.apart(&args),
        }
    }

    fn formulas(&mut self, formulas: &[Term], is_negated: bool) -> Result<()> {
        formulas.iter().try_for_each(|&formula| self.formula(formula, is_negated))
    }

    fn call(&mut self, call: Term, predicate: Predicate, args: &[Term]) -> Result<()> {
        if self.callees.contains_key(&call) {
            return Ok(());
        }
        let (is_outermost, is_new) =
            (self.copies.is_empty(), !self.copies.contains_key(&predicate));
        if is_new {
            let definition = self.terms.definition(predicate).clone();
            let copy = self.terms.predicate(&definition.name, definition.arity);
            let body = self.instance(definition.binder.expect("a reader defines what it calls"));
            self.copies.insert(predicate, copy);
            self.bodies.insert(copy, body);
        }
        let copy = self.copies[&predicate];
        let Opened { variables, args: body } = self.bodies[&copy].clone();
        self.callees.insert(call, copy);
        if is_new {
            self.formulas(&body, true)?;
        }
        for (&arg, parameter) in args.iter().zip(variables) {
            let place = self.place(parameter)?;
            self.value(arg, place)?;
        }
        if is_outermost {
            self.copies.clear();
        }
        Ok(())
    }

    pub(super) fn open(&mut self, binder: Term) -> Opened {
        if !self.binders.contains_key(&binder) {
            let opened = self.instance(binder);
            self.binders.insert(binder, opened);
        }
        self.binders[&binder].clone()
    }

    pub(super) fn instance(&mut self, binder: Term) -> Opened {
        let count = self.terms.op(binder).binds();
        let variables: Vec<_> = (0..count).map(|_| fresh(self.terms, "_")).collect();
        Opened { args: self.terms.instantiate(binder, &variables), variables }
    }

    /// Puts each value in a place of its own.
    fn apart(&mut self, values: &[Term]) -> Result<()> {
        values.iter().try_for_each(|&value| self.place(value).map(drop))
    }

    fn place(&mut self, value: Term) -> Result<Place> {
        let place = self.graph.fresh();
        self.value(value, place).map(|()| place)
    }

    /// A ground term, such as `{}`, does not join the places where it stands.
    fn value(&mut self, value: Term, place: Place) -> Result<()> {
        self.spend(1)?;
        if let Some(&own) = self.places.get(&value) {
            self.graph.merge(own, place);
            return Ok(());
        }
        if !self.terms.is_ground(value) {
            self.places.insert(value, place);
        }
        let (op, args) = (self.terms.op(value), self.terms.args(value).to_vec());
        let members = if op.yields_set() { self.graph.add(place, SET)[0] } else { place };
        match (op, &args[..]) {
            (Op::Apply(symbol), _) => self.sort(self.terms.declaration(symbol).sort, place),
            (Op::Construct(name), _) => {
                if self.is_operator(name, args.len()) {
                    self.operators.insert((name, args.len()));
                }
                let parts = self.graph.add(place, (Op::ConstructSort(name), args.len()));
                args.iter().zip(parts).try_for_each(|(&arg, part)| self.value(arg, part))
            }
            (Op::Enumerate, _) => args.iter().try_for_each(|&member| self.value(member, members)),
            (Op::Union | Op::Intersection | Op::Difference, _) => {
                args.iter().try_for_each(|&operand| self.value(operand, place))
            }
            (Op::Comprehension(_), _) => {
                let args = self.open(value).args;
                self.formulas(&args[1..], true)?;
                self.value(args[0], members)
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                self.formula(condition, true)?;
                self.value(then, place)?;
                // It is a number too, or the result of a `ris` where that cannot be evaluated.
                self.apart(&[otherwise])
            }
            (Op::Sum, &[operand]) => {
                let read = self.place(operand)?;
                self.numbers.push(read);
                if self.terms.args(operand).is_empty() {
                    self.graph.add(read, INTEGER);
                }
                self.graph.add(place, INTEGER);
                Ok(())
            }
            _ => {
                self.graph.add(members, INTEGER);
                self.apart(&args)
            }
        }
    }

    /// Notes that the place may hold any value of the sort.
    fn sort(&mut self, sort: Term, place: Place) -> Result<()> {
        self.spend(1)?;
        let (op, args) = (self.terms.op(sort), self.terms.args(sort).to_vec());
        let parts = match op {
            Op::AnySort | Op::EitherSort => vec![place; args.len()],
            _ => self.graph.add(place, (op, args.len())),
        };
        args.into_iter().zip(parts).try_for_each(|(arg, part)| self.sort(arg, part))
    }
}
