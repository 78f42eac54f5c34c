//! The values of the types of {log}. The name `t` stands for the specification's type of elements.

use super::search::subsets;
use super::value::{Assignment, Set, Value};
use crate::tree::Tree;

/// The most values that the small sets of one type are made of. No finite `t` has more.
const MAX_MEMBERS: usize = 4;

#[derive(Clone, Copy)]
pub struct Types<'a> {
    pub element: &'a Tree,
    /// Whether `stray` passes for an element.
    pub admits_stray: bool,
}

impl Types<'_> {
    pub fn holds(self, value: &Value, of: &Tree) -> bool {
        let all = |values: &[Value], types: &[Tree]| {
            values.len() == types.len() && values.iter().zip(types).all(|(x, of)| self.holds(x, of))
        };
        match (of.head, &of.args[..], value) {
            ("t" | "T", [], _) => {
                self.admits_stray && *value == Value::atom("stray")
                    || self.holds(value, self.element)
            }
            ("int", [], _) => value.integer().is_some(),
            ("sets", [of], Value::Set(set)) => set.iter().all(|member| self.holds(member, of)),
            ("rel", pair, Value::Set(set)) => {
                set.iter().all(|member| member.tuple().is_some_and(|parts| all(parts, pair)))
            }
            ("list", factors, Value::Tuple(parts)) => all(parts, factors),
            ("enum" | "sum", [cases], Value::Construct(name, args)) => {
                cases.args.iter().any(|case| case.head == name && all(args, &case.args))
            }
            (basic, [], Value::Construct(sign, parts)) => {
                sign == ":" && parts.len() == 2 && parts[0] == Value::atom(basic)
            }
            _ => false,
        }
    }

    /// Some small values. They are all if the type is a finite `t`, or the sets of one.
    pub fn values(self, of: &Tree) -> Vec<Value> {
        let sets = |members: Vec<Value>| {
            let members = members.into_iter().take(MAX_MEMBERS).collect();
            subsets(&members).into_iter().map(Value::Set).collect()
        };
        match (of.head, &of.args[..]) {
            ("t", []) => self.values(self.element),
            ("int", []) => (0..3).map(Value::Integer).collect(),
            ("sets", [members]) => sets(self.values(members)),
            ("rel", pair) => sets(self.rows(pair).into_iter().map(Value::Tuple).collect()),
            ("list", factors) => self.rows(factors).into_iter().map(Value::Tuple).collect(),
            ("enum" | "sum", [cases]) => {
                let built = |case: &Tree| {
                    let name = case.head;
                    self.rows(&case.args)
                        .into_iter()
                        .map(|args| Value::Construct(name.into(), args))
                };
                cases.args.iter().flat_map(built).collect()
            }
            (basic, _) => {
                ["ann", "bob", "cy"].map(|it| Value::typed(basic, Value::atom(it))).into()
            }
        }
    }

    /// Each choice of one value for each of the types.
    fn rows(self, types: &[Tree]) -> Vec<Vec<Value>> {
        types.iter().fold(vec![Vec::new()], |rows, of| {
            let values = self.values(of);
            let longer = |row| values.iter().map(move |x| [row, std::slice::from_ref(x)].concat());
            rows.iter().map(Vec::as_slice).flat_map(longer).collect()
        })
    }

    /// Enough values to stand for all, for a variable that is only compared with the parts of those
    /// at hand and with constants: these, a new one outside `t`, and a new one of an infinite `t`.
    pub fn elements(self, at: &Assignment) -> Set {
        let mut found = Set::from_iter(self.values(self.element));
        found.insert(Value::atom("stray"));
        let mut open = Vec::from_iter(at.0.iter().map(|(_, meaning)| &meaning.otherwise));
        while let Some(value) = open.pop() {
            found.insert(value.clone());
            match value {
                Value::Set(members) => open.extend(members),
                Value::Tuple(parts) => open.extend(parts),
                _ => {}
            }
        }
        let outside = |n| Value::Construct("new".into(), vec![Value::Integer(n)]);
        let inside = |n| match (self.element.head, &self.element.args[..]) {
            ("int", []) => Value::Integer(n),
            (basic, []) => Value::typed(basic, Value::Integer(n)),
            _ => outside(n),
        };
        let new = |make: &dyn Fn(i64) -> Value| (0..).map(make).find(|it| !found.contains(it));
        found.extend([new(&outside), new(&inside)].into_iter().flatten());
        found
    }
}
