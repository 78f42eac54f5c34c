//! The meaning of the goals and terms of {log}. A term that lacks a sort which it demands is `None`.

use super::binders::matching;
use super::clauses::Clause;
use super::constraints;
use super::value::{Assignment, Set, Value};
use crate::program::clauses_of;
use crate::tree::Tree;

/// Where calls are looked up.
#[derive(Clone, Copy)]
pub struct Atoms<'a> {
    /// For a call under a negation or in an aggregate.
    pub model: &'a Set,
    /// For any other.
    pub derived: &'a Set,
    /// For a goal of a specification.
    pub clause: Option<Clause<'a>>,
    /// The clauses of a program with no types.
    pub rules: &'a [Tree],
}

impl Atoms<'_> {
    /// For a goal that calls nothing.
    pub const NONE: Atoms<'static> =
        Atoms { model: &Set::new(), derived: &Set::new(), clause: None, rules: &[] };

    pub(super) fn in_model(self) -> Self {
        Self { derived: self.model, ..self }
    }

    pub fn holds(self, goal: &Tree, at: &Assignment) -> bool {
        self.is(goal, true, at)
    }

    /// Whether the goal holds, or with `positive` false, its negation. Both may fail.
    pub(super) fn is(self, goal: &Tree, positive: bool, at: &Assignment) -> bool {
        if let Some(truth) = self.clause.and_then(|clause| clause.is(goal, positive, at)) {
            return truth;
        }
        let join = |all: bool, p: bool, q: bool| if all { p && q } else { p || q };
        match (goal.head, &goal.args[..]) {
            ("true", []) => positive,
            ("neg", [p]) => self.in_model().is(p, !positive, at),
            ("&" | "or", [p, q]) => {
                let all = (goal.head == "&") == positive;
                join(all, self.is(p, positive, at), self.is(q, positive, at))
            }
            ("implies", [p, q]) => {
                join(!positive, self.in_model().is(p, !positive, at), self.is(q, positive, at))
            }
            ("foreach" | "nforeach" | "exists", [first, rest @ ..]) => {
                let domains = if first.head == "list" { &first.args[..] } else { &goal.args[..1] };
                let positive = positive != (goal.head == "nforeach");
                self.quantify(goal.head != "exists", domains, rest, positive, at)
            }
            ("let", [_, definitions, body]) => {
                self.define(definitions, at).is_some_and(|at| self.is(body, positive, &at))
            }
            ("given", [x, term, body]) => {
                self.value(term, at).is_some_and(|it| self.holds(body, &at.with(x.head, &it)))
            }
            (name, _) if !clauses_of(self.rules, name).is_empty() => {
                let Some(call) = self.value(goal, at) else { return false };
                let derives = |(head, body)| {
                    matching(head, &call, &Assignment::default())
                        .is_some_and(|at| self.holds(body, &at))
                };
                clauses_of(self.rules, name).into_iter().any(derives) == positive
            }
            ("a" | "b" | "p" | "q" | "s", _) => {
                self.value(goal, at).is_some_and(|atom| self.derived.contains(&atom) == positive)
            }
            (name, args) => {
                let args: Option<Vec<_>> = self.values(args, at);
                args.and_then(|args| constraints::truth(name, &args)) == Some(positive)
            }
        }
    }

    fn values<C: FromIterator<Value>>(self, terms: &[Tree], at: &Assignment) -> Option<C> {
        terms.iter().map(|term| self.value(term, at)).collect()
    }

    pub(super) fn set(self, term: &Tree, at: &Assignment) -> Option<Set> {
        self.value(term, at)?.into_set()
    }

    pub fn value(self, term: &Tree, at: &Assignment) -> Option<Value> {
        let number = |term| self.value(term, at)?.integer();
        let members = match (term.head, &term.args[..]) {
            ("set", members) => self.values(members, at)?,
            ("/", [members @ .., tail]) => {
                &self.values::<Set>(members, at)? | &self.set(tail, at)?
            }
            ("int", [low, high]) => (number(low)?..=number(high)?).map(Value::Integer).collect(),
            ("cp", [a, b]) => {
                let (a, b) = (self.set(a, at)?, self.set(b, at)?);
                a.iter().flat_map(|x| b.iter().map(move |y| Value::pair(x, y))).collect()
            }
            // An infinite set shows as one that holds a landmark which no finite set at hand does.
            (":", [x, goal]) => {
                let is_member =
                    |value: &Value| self.in_model().holds(goal, &at.with(x.head, value));
                at.landmarks().into_iter().filter(is_member).collect()
            }
            ("ris", args) => self.restricted(args, at)?,
            ("list", items) => return self.values(items, at).map(Value::Tuple),
            (name, []) if name.starts_with(char::is_uppercase) => {
                return Some(at.get(name)?.otherwise.clone());
            }
            (name, args) => {
                if let Some((basic, atom)) = name.split_once(':') {
                    return Some(Value::typed(basic, Value::atom(atom)));
                }
                let built = || Some(Value::Construct(name.into(), self.values(args, at)?));
                return name.parse().map(Value::Integer).ok().or_else(built);
            }
        };
        Some(Value::Set(members))
    }
}
