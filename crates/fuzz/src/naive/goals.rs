//! The meaning of the goals and terms of {log}. A term that lacks a sort which it demands is `None`.

use super::clauses::Clause;
use super::constraints;
use super::value::{Assignment, Set, Value};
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
}

impl Atoms<'_> {
    /// For a goal that calls nothing.
    pub const NONE: Atoms<'static> =
        Atoms { model: &Set::new(), derived: &Set::new(), clause: None };

    fn in_model(self) -> Self {
        Self { derived: self.model, ..self }
    }

    pub fn holds(self, goal: &Tree, at: &Assignment) -> bool {
        self.is(goal, true, at)
    }

    /// Whether the goal holds, or with `positive` false, its negation. Both may fail.
    fn is(self, goal: &Tree, positive: bool, at: &Assignment) -> bool {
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
            ("foreach" | "exists", [domain, body]) => {
                let Some(cases) = self.matches(domain, at) else { return false };
                let mut truths = cases
                    .iter()
                    .map(|(_, at)| at.as_ref().is_some_and(|at| self.is(body, positive, at)));
                if (goal.head == "foreach") == positive {
                    truths.all(|truth| truth)
                } else {
                    truths.any(|truth| truth)
                }
            }
            ("let", [_, definition, body]) => {
                let [local, term] = &definition.args[..] else {
                    unreachable!("`is` has two sides")
                };
                let value = self.value(term, at);
                value.is_some_and(|value| self.is(body, positive, &at.with(local.head, &value)))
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

    /// For `Pattern in Set`: each member, and the assignment under which it matches, if it does.
    fn matches(self, domain: &Tree, at: &Assignment) -> Option<Vec<(Value, Option<Assignment>)>> {
        let [pattern, set] = &domain.args[..] else { unreachable!("`in` has two sides") };
        let case = |member: Value| {
            let bound = match (&pattern.args[..], member.tuple()) {
                ([], _) => Some(at.with(pattern.head, &member)),
                ([x, y], Some([first, second])) if x.head != y.head || first == second => {
                    Some(at.with(x.head, first).with(y.head, second))
                }
                _ => None,
            };
            (member, bound)
        };
        Some(self.set(set, at)?.into_iter().map(case).collect())
    }

    fn values<C: FromIterator<Value>>(self, terms: &[Tree], at: &Assignment) -> Option<C> {
        terms.iter().map(|term| self.value(term, at)).collect()
    }

    fn set(self, term: &Tree, at: &Assignment) -> Option<Set> {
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
            ("ris", [domain, filter] | [domain, _, filter, _]) => {
                let result = |(member, at): (Value, Option<Assignment>)| {
                    let at = at.filter(|at| self.in_model().holds(filter, at))?;
                    term.args.get(3).map_or(Some(member), |result| self.value(result, &at))
                };
                self.matches(domain, at)?.into_iter().filter_map(result).collect()
            }
            ("list", items) => return self.values(items, at).map(Value::Tuple),
            ("abs", [a]) => return Some(Value::Integer(number(a)?.abs())),
            ("+" | "-" | "*" | "div" | "mod" | "min" | "max", [a, b]) => {
                return arithmetic(term.head, number(a)?, number(b)?).map(Value::Integer);
            }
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

fn arithmetic(operator: &str, a: i64, b: i64) -> Option<i64> {
    let floor = || a.checked_div(b).map(|q| q - i64::from(a % b != 0 && (a < 0) != (b < 0)));
    Some(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "div" => floor()?,
        "mod" => a - b * floor()?,
        "min" => a.min(b),
        _ => a.max(b),
    })
}
