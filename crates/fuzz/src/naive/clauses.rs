//! The meaning of calls of predicates that are not recursive, and of the goals that types bear on.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::goals::Atoms;
use super::types::Types;
use super::value::{Assignment, Value};
use crate::specification::{Predicate, Specification, Typing, locals, type_of};
use crate::tree::Tree;

/// The truth of the calls so far, by name, confinement and arguments.
pub type Calls = RefCell<BTreeMap<(&'static str, bool, Vec<Value>), bool>>;

/// Where a goal stands.
#[derive(Clone, Copy)]
pub struct Clause<'a> {
    pub specification: &'a Specification,
    pub calls: &'a Calls,
    /// Whether its variables have types. If so, `T` is `t`; if not, `T` has all values.
    pub is_confined: bool,
}

impl Clause<'_> {
    pub fn holds(self, goal: &Tree, at: &Assignment) -> bool {
        Atoms { clause: Some(self), ..Atoms::NONE }.holds(goal, at)
    }

    fn types(&self) -> Types<'_> {
        Types { element: &self.specification.element }
    }

    /// Whether the goal holds, or its negation. `None` if it means the same without a specification.
    pub fn is(self, goal: &Tree, positive: bool, at: &Assignment) -> Option<bool> {
        let value = |term| Atoms::NONE.value(term, at);
        Some(match (goal.head, &goal.args[..]) {
            ("dec", [variable, of]) => {
                let value = value(variable)?;
                let has_type = match of.head {
                    "T" if !self.is_confined => true,
                    "sets" if !self.is_confined && of.mentions("T") => value.set().is_some(),
                    _ => self.types().holds(&value, of),
                };
                has_type == positive
            }
            ("exists", [variable, body]) if variable.args.is_empty() => {
                self.some(&[variable.head], body, at) == positive
            }
            ("let", [names, definition, body]) => {
                let mut cases = self.cases(names.args[0].head, at);
                cases.retain(|at| self.holds(definition, at));
                if positive {
                    cases.iter().any(|at| self.holds(body, at))
                } else {
                    let denial = Tree::of("neg", [body.clone()]);
                    !cases.is_empty() && cases.iter().all(|at| self.holds(&denial, at))
                }
            }
            (name, args) => {
                let predicate = self.specification.named(name)?;
                let args: Option<Vec<_>> = args.iter().map(value).collect();
                args.is_some_and(|args| self.call(predicate, args) == positive)
            }
        })
    }

    fn call(self, predicate: &Predicate, args: Vec<Value>) -> bool {
        let is_confined = match predicate.typing {
            Typing::Unchecked => false,
            Typing::Checked => true,
            Typing::Generic => self.is_confined,
        };
        let key = (predicate.name, is_confined, args);
        if let Some(&truth) = self.calls.borrow().get(&key) {
            return truth;
        }
        let bindings = predicate.args.iter().zip(&key.2);
        let at = Assignment(bindings.map(|(&name, value)| (name, value.clone().into())).collect());
        let inner = Self { is_confined, ..self };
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

    /// The assignment with each value that a local variable can have. A set always has its type.
    fn cases(self, variable: &'static str, at: &Assignment) -> Vec<Assignment> {
        let (types, of) = (self.types(), type_of(variable));
        let mut values =
            if of.head == "t" { Vec::from_iter(types.elements(at)) } else { types.values(&of) };
        values.retain(|value| !self.is_confined || types.holds(value, &of));
        values.iter().map(|value| at.with(variable, value)).collect()
    }
}
