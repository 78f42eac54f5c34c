//! The meaning of `foreach`, `exists`, `let` and `ris`, where the definitions are functions.

use super::arithmetic::{OPERATORS, evaluate};
use super::goals::Atoms;
use super::value::{Assignment, Set, Value};
use crate::tree::Tree;

/// The assignment with the variables of the pattern, if the value matches.
pub fn matching(pattern: &Tree, value: &Value, at: &Assignment) -> Option<Assignment> {
    let mut found = at.clone();
    let mut open = vec![(pattern, value)];
    while let Some((pattern, value)) = open.pop() {
        let parts = match value {
            _ if pattern.is_variable() => {
                found.0.push((pattern.head, value.clone().into()));
                continue;
            }
            Value::Construct(_, parts) | Value::Tuple(parts) => &parts[..],
            _ => &[],
        };
        open.extend(pattern.args.iter().zip(parts));
    }
    let is_bound = |part: &Tree| found.0[at.0.len()..].iter().any(|(name, _)| *name == part.head);
    let is_whole = pattern.parts().filter(|part| part.is_variable()).all(is_bound);
    (is_whole && Atoms::NONE.value(pattern, &found).as_ref() == Some(value)).then_some(found)
}

impl Atoms<'_> {
    /// A `foreach` or `exists` over these domains, or its negation. `rest` follows the domains.
    pub(super) fn quantify(
        self,
        is_foreach: bool,
        domains: &[Tree],
        rest: &[Tree],
        positive: bool,
        at: &Assignment,
    ) -> bool {
        let [domain, inner @ ..] = domains else {
            let [locals, body, definitions] = rest else { return self.is(&rest[0], positive, at) };
            return match self.define(definitions, at) {
                Some(at) => self.is(body, positive, &at),
                None => is_foreach && !positive && self.has_sorts(definitions, locals, at),
            };
        };
        let Some(cases) = self.matches(domain, at) else { return false };
        let holds = |(_, at): &(_, Option<Assignment>)| {
            at.as_ref().is_some_and(|at| self.quantify(is_foreach, inner, rest, positive, at))
        };
        if is_foreach == positive { cases.iter().all(holds) } else { cases.iter().any(holds) }
    }

    /// The assignment with the one value that the definitions give each local, if they give one.
    pub(super) fn define(self, definitions: &Tree, at: &Assignment) -> Option<Assignment> {
        let (local, value) = match (definitions.head, &definitions.args[..]) {
            ("&", [first, second]) => return self.define(second, &self.define(first, at)?),
            ("=", [pattern, term]) => return matching(pattern, &self.value(term, at)?, at),
            ("is", [local, term]) => (local, Value::Integer(evaluate(&self.value(term, at)?)?)),
            ("size", [set, local]) => (local, Value::Integer(self.set(set, at)?.len() as i64)),
            ("applyTo", [relation, x, local]) => {
                let (pairs, x) = (self.set(relation, at)?, self.value(x, at)?);
                let pair = pairs.iter().filter_map(Value::tuple).find(|pair| pair[0] == x)?;
                (local, pair[1].clone())
            }
            (other, _) => unreachable!("no grammar defines with `{other}`"),
        };
        Some(at.with(local.head, &value)).filter(|at| self.holds(definitions, at))
    }

    /// Whether the definitions are given the sets and numbers that they demand.
    fn has_sorts(self, definitions: &Tree, locals: &Tree, at: &Assignment) -> bool {
        match (definitions.head, &definitions.args[..]) {
            ("&", both) => both.iter().all(|part| self.has_sorts(part, locals, at)),
            ("is", [_, term]) => {
                let given = |part: &&Tree| part.is_variable() && !locals.mentions(part.head);
                term.parts()
                    .filter(given)
                    .all(|it| self.value(it, at).as_ref().and_then(evaluate).is_some())
            }
            ("size" | "applyTo", [set, ..]) => self.set(set, at).is_some(),
            _ => true,
        }
    }

    /// The members of `ris(Domain, Filter)` or `ris(Domain, Locals, Filter, Result, Definitions)`.
    pub(super) fn restricted(self, args: &[Tree], at: &Assignment) -> Option<Set> {
        let filter = args.get(2).unwrap_or(&args[1]);
        let result = |(member, at): (Value, Option<Assignment>)| {
            let at = args.get(4).map_or(at.clone(), |it| self.define(it, at.as_ref()?))?;
            self.in_model().holds(filter, &at).then_some(())?;
            let Some(result) = args.get(3) else { return Some(member) };
            let value = self.value(result, &at)?;
            let number = evaluate(&value).filter(|_| OPERATORS.contains(&result.head));
            Some(number.map_or(value, Value::Integer))
        };
        Some(self.matches(&args[0], at)?.into_iter().filter_map(result).collect())
    }

    /// For `Pattern in Set`: each member, and the assignment under which it matches, if it does.
    fn matches(self, domain: &Tree, at: &Assignment) -> Option<Vec<(Value, Option<Assignment>)>> {
        let [pattern, set] = &domain.args[..] else { unreachable!("`in` has two sides") };
        let case = |member: Value| (member.clone(), matching(pattern, &member, at));
        Some(self.set(set, at)?.into_iter().map(case).collect())
    }
}
