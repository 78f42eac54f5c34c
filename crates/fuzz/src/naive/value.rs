//! Values, and assignments of them to names.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

pub type Set = BTreeSet<Value>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Integer(i64),
    Construct(Cow<'static, str>, Vec<Value>),
    Tuple(Vec<Value>),
    Set(Set),
}

impl Value {
    pub fn integer(&self) -> Option<i64> {
        if let &Self::Integer(integer) = self { Some(integer) } else { None }
    }

    pub fn set(&self) -> Option<&Set> {
        if let Self::Set(set) = self { Some(set) } else { None }
    }

    pub fn into_set(self) -> Option<Set> {
        if let Self::Set(set) = self { Some(set) } else { None }
    }

    pub fn tuple(&self) -> Option<&[Value]> {
        if let Self::Tuple(parts) = self { Some(parts) } else { None }
    }

    pub fn atom(name: &'static str) -> Self {
        Self::Construct(name.into(), Vec::new())
    }

    /// A value of a basic type.
    pub fn typed(basic: &'static str, value: Value) -> Self {
        Self::Construct(":".into(), vec![Self::atom(basic), value])
    }

    pub fn replacing(&self, old: &Value, new: &Value) -> Self {
        let each = |part: &Value| part.replacing(old, new);
        match self {
            _ if self == old => new.clone(),
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(each).collect()),
            Self::Set(members) => Self::Set(members.iter().map(each).collect()),
            _ => self.clone(),
        }
    }

    pub fn pair(x: &Value, y: &Value) -> Self {
        Self::Tuple(vec![x.clone(), y.clone()])
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list<'a>(values: impl IntoIterator<Item = &'a Value>) -> String {
            Vec::from_iter(values.into_iter().map(Value::to_string)).join(",")
        }
        match self {
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::Construct(name, args) if args.is_empty() => f.write_str(name),
            Self::Construct(name, args) if name == ":" && args.len() == 2 => {
                write!(f, "{}:{}", args[0], args[1])
            }
            Self::Construct(name, args) => write!(f, "{name}({})", list(args)),
            Self::Tuple(parts) => write!(f, "[{}]", list(parts)),
            Self::Set(members) => write!(f, "{{{}}}", list(members)),
        }
    }
}

/// A function of one argument, or with no rows the value of a variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Meaning {
    pub rows: BTreeMap<Value, Value>,
    pub otherwise: Value,
}

impl From<Value> for Meaning {
    fn from(otherwise: Value) -> Self {
        Self { rows: BTreeMap::new(), otherwise }
    }
}

/// Names with their meanings. A later one hides an earlier one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Assignment(pub Vec<(&'static str, Meaning)>);

impl Assignment {
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.0.iter().rfind(|(own, _)| *own == name).map(|(_, meaning)| meaning)
    }

    pub fn with(&self, name: &'static str, value: &Value) -> Self {
        Self([&self.0[..], &[(name, value.clone().into())]].concat())
    }

    /// Enough values to stand for all, in a formula that only compares a variable with those at
    /// hand: these and their members, the grammars' constants, the integers between any of them and
    /// one past each end, and a new atom.
    pub fn landmarks(&self) -> Set {
        let mut values = Set::from([Value::Integer(-1), Value::Integer(3)]);
        for (_, Meaning { otherwise: value, .. }) in &self.0 {
            values.extend(value.set().into_iter().flatten().chain([value]).cloned());
        }
        let integers = || values.iter().filter_map(Value::integer);
        let span = integers().fold(0, i64::min) - 1..=integers().fold(0, i64::max) + 1;
        values.extend(span.map(Value::Integer));
        values.extend(["a", "b", "a new atom"].map(Value::atom));
        values
    }
}

impl fmt::Display for Assignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let binding = |(name, meaning): &(&str, Meaning)| {
            let rows = meaning.rows.iter().map(|(x, y)| format!("{y} at {x}, else "));
            format!("{name} = {}{}", rows.collect::<String>(), meaning.otherwise)
        };
        f.write_str(&Vec::from_iter(self.0.iter().map(binding)).join("; "))
    }
}
