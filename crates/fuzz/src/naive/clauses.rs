//! The meaning of calls of predicates that are not recursive, and of the goals that types bear on.
//!
//! The test of a type lets through what the program itself writes into that place, and an unchecked
//! clause that a query calls has types if some can be inferred. To say exactly where would repeat
//! the reader. So a goal is evaluated for a [`Bound`], and the two differ only where one of these
//! rules may decide.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::goals::Atoms;
use super::types::Types;
use super::value::{Assignment, Meaning, Value};
use crate::specification::{Predicate, Specification, Typing, locals, type_of};
use crate::tree::Tree;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    /// The goal holds wherever those rules apply.
    Surely,
    /// It holds for some choice of where they do.
    Possibly,
}

/// Whether the variables of a clause have types. If so, `T` is `t`; if not, `T` has all values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confinement {
    Typed,
    Untyped,
    Either,
}

/// The truth of the calls so far.
pub type Calls = RefCell<BTreeMap<(&'static str, Confinement, Bound, Vec<Value>), bool>>;

/// Where a goal stands.
#[derive(Clone, Copy)]
pub struct Clause<'a> {
    pub specification: &'a Specification,
    pub calls: &'a Calls,
    pub confinement: Confinement,
    pub bound: Bound,
}

impl<'a> Clause<'a> {
    pub fn holds(self, goal: &Tree, at: &Assignment) -> bool {
        self.atoms().holds(goal, at)
    }

    fn atoms(self) -> Atoms<'a> {
        Atoms { clause: Some(self), ..Atoms::NONE }
    }

    /// For a goal that is denied, the other bound.
    fn signed(self, positive: bool) -> Self {
        let is_sure = (self.bound == Bound::Surely) == positive;
        Self { bound: if is_sure { Bound::Surely } else { Bound::Possibly }, ..self }
    }

    fn types(self, admits_stray: bool) -> Types<'a> {
        Types { element: &self.specification.element, admits_stray }
    }

    fn passes(self, value: &Value, of: &Tree) -> bool {
        let admits_stray = self.bound == Bound::Possibly && self.specification.writes_stray;
        self.types(admits_stray).holds(value, of)
    }

    fn is_confined(self) -> bool {
        match self.confinement {
            Confinement::Either => self.bound == Bound::Surely,
            known => known == Confinement::Typed,
        }
    }

    /// Whether the goal holds, or its negation. `None` if it means the same without a specification.
    pub fn is(self, goal: &Tree, positive: bool, at: &Assignment) -> Option<bool> {
        let (value, signed) = (|term| Atoms::NONE.value(term, at), self.signed(positive));
        Some(match (goal.head, &goal.args[..]) {
            ("dec", [variable, of]) => {
                let value = value(variable)?;
                let has_type = match of.head {
                    "T" if !signed.is_confined() => true,
                    "sets" if !signed.is_confined() && of.mentions("T") => value.set().is_some(),
                    _ => signed.passes(&value, of),
                };
                has_type == positive
            }
            ("perhaps_typed", [x]) => {
                self.bound == Bound::Possibly || self.passes(&value(x)?, &type_of(x.head))
            }
            ("typed_or_stray", [x]) => self.types(true).holds(&value(x)?, &type_of(x.head)),
            ("some_ill_typed", variables) => variables.iter().any(|x| {
                value(x).is_some_and(|it| !self.types(false).holds(&it, &type_of(x.head)))
            }),
            // A call that holds of `stray` and of no other new atom has written it.
            ("writes_stray", [call]) => {
                let [old, new] = ["stray", "another"].map(Value::atom);
                let other =
                    |(name, it): &(_, Meaning)| (*name, it.otherwise.replacing(&old, &new).into());
                !self.signed(false).holds(call, &Assignment(at.0.iter().map(other).collect()))
            }
            ("=", [_, ris]) if ris.head == "ris" && self.is_open(ris, at) => {
                self.bound == Bound::Possibly
            }
            ("exists", [variable, body]) if variable.args.is_empty() => {
                signed.some(&[variable.head], body, at) == positive
            }
            ("let", [names, definition, body]) => {
                let defined = |clause: Self| {
                    let cases = clause.cases(names.args[0].head, at).into_iter();
                    cases.filter(move |at| clause.holds(definition, at))
                };
                if positive {
                    defined(self).any(|at| self.holds(body, &at))
                } else {
                    defined(self).next().is_some()
                        && defined(signed).all(|at| self.atoms().is(body, false, &at))
                }
            }
            (name, args) => {
                let predicate = self.specification.named(name)?;
                let args: Option<Vec<_>> = args.iter().map(value).collect();
                args.is_some_and(|args| signed.call(predicate, args) == positive)
            }
        })
    }

    /// Whether the members of a `ris` may depend on where types are tested.
    fn is_open(self, ris: &Tree, at: &Assignment) -> bool {
        let domain = Atoms::NONE.value(&ris.args[0].args[1], at);
        let is_ill_typed =
            |set: Value| set.set().is_some() && !self.types(false).holds(&set, &type_of("A"));
        self.confinement != Confinement::Untyped && domain.is_some_and(is_ill_typed)
            || self.atoms().value(ris, at) != self.signed(false).atoms().value(ris, at)
    }

    fn call(self, predicate: &Predicate, args: Vec<Value>) -> bool {
        let fits = |(name, value): (&&str, _)| self.types(false).holds(value, &type_of(name));
        let is_well_typed = predicate.args.iter().zip(&args).all(fits);
        let confinement = match predicate.typing {
            Typing::Unchecked if self.specification.may_infer(predicate) => Confinement::Either,
            Typing::Unchecked => Confinement::Untyped,
            Typing::Checked => Confinement::Typed,
            Typing::Generic => self.confinement,
        };
        // A local that is taken from an argument need not be tested again.
        let is_open = confinement == Confinement::Typed && !is_well_typed;
        let confinement = if is_open { Confinement::Either } else { confinement };
        let key = (predicate.name, confinement, self.bound, args);
        if let Some(&truth) = self.calls.borrow().get(&key) {
            return truth;
        }
        let bindings = predicate.args.iter().zip(&key.3);
        let at = Assignment(bindings.map(|(&name, value)| (name, value.clone().into())).collect());
        let inner = Self { confinement, ..self };
        let truth = predicate
            .bodies
            .iter()
            .any(|body| inner.some(&Vec::from_iter(locals(body)), body, &at));
        self.calls.borrow_mut().insert(key, truth);
        truth
    }

    /// Whether some values of the variables make the goal true.
    fn some(self, variables: &[&'static str], goal: &Tree, at: &Assignment) -> bool {
        let [first, rest @ ..] = variables else { return self.holds(goal, at) };
        self.cases(first, at).iter().any(|at| self.some(rest, goal, at))
    }

    /// The assignment with each value that a local variable can have. A set always has a `dec` or a type.
    fn cases(self, variable: &'static str, at: &Assignment) -> Vec<Assignment> {
        let (types, of) = (self.types(false), type_of(variable));
        let mut values =
            if of.head == "t" { Vec::from_iter(types.elements(at)) } else { types.values(&of) };
        if of.head != "t" && self.specification.writes_stray {
            let with_stray = |set: &Value| Some(set.set()? | &[Value::atom("stray")].into());
            values.extend(Vec::from_iter(values.iter().filter_map(with_stray).map(Value::Set)));
        }
        values.retain(|value| !self.is_confined() || self.passes(value, &of));
        values.iter().map(|value| at.with(variable, value)).collect()
    }
}
