//! The constraints of {log}, on values.

use std::collections::BTreeSet;

use super::arithmetic::evaluate;
use super::value::{Set, Value};

/// Whether a constraint holds. `None` if its arguments lack the sorts that it demands: then its
/// partner is false too.
pub fn truth(name: &str, args: &[Value]) -> Option<bool> {
    Some(match (name, args) {
        ("=", [x, y]) => x == y,
        ("neq", [x, y]) => x != y,
        ("in", [x, a]) => a.set()?.contains(x),
        ("set", [x]) => x.set().is_some(),
        ("integer", [x]) => x.integer().is_some(),
        ("pair", [x]) => x.tuple().is_some(),
        ("un", [a, b, c]) => a.set()? | b.set()? == *c.set()?,
        ("inters", [a, b, c]) => a.set()? & b.set()? == *c.set()?,
        ("diff", [a, b, c]) => a.set()? - b.set()? == *c.set()?,
        ("subset", [a, b]) => a.set()?.is_subset(b.set()?),
        ("ssubset", [a, b]) => a.set()?.is_subset(b.set()?) && a != b,
        ("disj", [a, b]) => a.set()?.is_disjoint(b.set()?),
        ("is", [x, n]) => *x == Value::Integer(evaluate(n)?),
        ("=:=", [m, n]) => evaluate(m)? == evaluate(n)?,
        ("<", [m, n]) => evaluate(m)? < evaluate(n)?,
        ("=<", [m, n]) => evaluate(m)? <= evaluate(n)?,
        (">", [m, n]) => evaluate(m)? > evaluate(n)?,
        (">=", [m, n]) => evaluate(m)? >= evaluate(n)?,
        ("size", [a, n]) => Ok(a.set()?.len()) == usize::try_from(n.integer()?),
        ("smin" | "smax", [a, n]) => {
            let integers: Option<Vec<_>> = a.set()?.iter().map(Value::integer).collect();
            let integers = integers.unwrap_or_default();
            let extreme = if name == "smin" { integers.first() } else { integers.last() };
            extreme == Some(&n.integer()?)
        }
        _ if name.starts_with('n') => !truth(&name[1..], args)?,
        ("apply" | "applyTo", [r, ..]) => r.set().map(|_| relational(name, args) == Some(true))?,
        _ if args.iter().all(|arg| arg.set().is_some()) => relational(name, args) == Some(true),
        _ => return None,
    })
}

type Relation<'a> = BTreeSet<(&'a Value, &'a Value)>;

fn relation(value: &Value) -> Option<Relation<'_>> {
    let pairs = value.set()?.iter().map(|member| match member.tuple()? {
        [x, y] => Some((x, y)),
        _ => None,
    });
    pairs.collect()
}

/// `None` if what must be a relation is none, which makes the constraint false.
fn relational(name: &str, args: &[Value]) -> Option<bool> {
    let firsts = |r: &Relation| r.iter().map(|&(x, _)| x.clone()).collect::<Set>();
    let seconds = |r: &Relation| r.iter().map(|&(_, y)| y.clone()).collect::<Set>();
    let kept = |r, keep: &dyn Fn(&Value, &Value) -> bool| -> Option<Relation> {
        Some(relation(r)?.into_iter().filter(|(x, y)| keep(x, y)).collect())
    };
    Some(match (name, args) {
        ("rel", [r]) => relation(r).is_some(),
        ("pfun", [r]) => firsts(&relation(r)?).len() == r.set()?.len(),
        ("dom", [r, a]) => firsts(&relation(r)?) == *a.set()?,
        ("ran", [r, a]) => seconds(&relation(r)?) == *a.set()?,
        ("inv", [r, s]) => relation(s)? == relation(r)?.iter().map(|&(x, y)| (y, x)).collect(),
        ("id", [a, r]) => relation(r)? == a.set()?.iter().map(|x| (x, x)).collect(),
        ("comp", [r, s, t]) => {
            let (mut composed, s) = (Relation::new(), relation(s)?);
            for (x, y) in relation(r)? {
                composed.extend(s.iter().filter(|(from, _)| *from == y).map(|&(_, z)| (x, z)));
            }
            composed == relation(t)?
        }
        ("dres" | "dares", [a, r, s]) => {
            let a = a.set()?;
            kept(r, &|x, _| a.contains(x) == (name == "dres"))? == relation(s)?
        }
        ("rres" | "rares", [r, a, s]) => {
            let a = a.set()?;
            kept(r, &|_, y| a.contains(y) == (name == "rres"))? == relation(s)?
        }
        ("rimg", [r, a, b]) => {
            let a = a.set()?;
            seconds(&kept(r, &|x, _| a.contains(x))?) == *b.set()?
        }
        ("oplus", [r, s, t]) => {
            let overridden = firsts(&relation(s)?);
            &kept(r, &|x, _| !overridden.contains(x))? | &relation(s)? == relation(t)?
        }
        ("apply", [f, x, y]) => relational("pfun", &args[..1])? && relation(f)?.contains(&(x, y)),
        ("applyTo", [r, x, y]) => kept(r, &|first, _| first == x)? == Relation::from([(x, y)]),
        _ => unreachable!("no grammar has the constraint `{name}`"),
    })
}
