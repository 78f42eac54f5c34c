//! The meaning of the formulas of SMT-LIB and MLSS. `None` says that a value is of the wrong sort.

use super::value::{Assignment, Set, Value};
use crate::tree::Tree;

pub fn holds(formula: &Tree, at: &Assignment) -> Option<bool> {
    Some(match (formula.head, &formula.args[..]) {
        ("not", [p]) => !holds(p, at)?,
        ("and", [p, q]) => holds(p, at)? && holds(q, at)?,
        ("or", [p, q]) => holds(p, at)? || holds(q, at)?,
        ("=>", [p, q]) => !holds(p, at)? || holds(q, at)?,
        ("iff", [p, q]) => holds(p, at)? == holds(q, at)?,
        ("xor", [p, q]) => holds(p, at)? != holds(q, at)?,
        ("let", [x, term, body]) => holds(body, &at.with(x.head, &value(term, at)?))?,
        ("=", [s, t]) => value(s, at)? == value(t, at)?,
        ("distinct", terms) => values::<Set>(terms, at)?.len() == terms.len(),
        ("set.member", [x, s]) => set(s, at)?.contains(&value(x, at)?),
        ("set.subset", [s, t]) => set(s, at)?.is_subset(&set(t, at)?),
        ("<", [a, b]) => number(a, at)? < number(b, at)?,
        (">=", [a, b]) => number(a, at)? >= number(b, at)?,
        ("<=", terms) => values::<Vec<_>>(terms, at)?.is_sorted(),
        ("all" | "some" | "forall" | "exists", [x, domain @ .., body]) => {
            let domain = match domain {
                [listed] => set(listed, at)?,
                _ => at.landmarks().into_iter().filter(|x| x.integer().is_some()).collect(),
            };
            let count = those(x, &domain, body, at)?.len();
            if ["all", "forall"].contains(&formula.head) {
                count == domain.len()
            } else {
                count > 0
            }
        }
        (other, _) => unreachable!("no grammar has the formula `{other}`"),
    })
}

/// The members of a domain that make the body true.
fn those(x: &Tree, domain: &Set, body: &Tree, at: &Assignment) -> Option<Set> {
    let mut found = Set::new();
    for member in domain {
        found.extend(holds(body, &at.with(x.head, member))?.then(|| member.clone()));
    }
    Some(found)
}

fn values<C: FromIterator<Value>>(terms: &[Tree], at: &Assignment) -> Option<C> {
    terms.iter().map(|term| value(term, at)).collect()
}

fn set(term: &Tree, at: &Assignment) -> Option<Set> {
    value(term, at)?.into_set()
}

fn number(term: &Tree, at: &Assignment) -> Option<i64> {
    value(term, at)?.integer()
}

fn value(term: &Tree, at: &Assignment) -> Option<Value> {
    use Value::Integer;
    Some(match (term.head, &term.args[..]) {
        ("ite", [p, s, t]) => value(if holds(p, at)? { s } else { t }, at)?,
        ("tuple", parts) => Value::Tuple(values(parts, at)?),
        ("+", [a, b]) => Integer(number(a, at)? + number(b, at)?),
        ("-", [a, b]) => Integer(number(a, at)? - number(b, at)?),
        ("-", [a]) => Integer(-number(a, at)?),
        ("*", [a, b]) => Integer(number(a, at)? * number(b, at)?),
        ("div", [a, b]) => Integer(number(a, at)?.div_euclid(number(b, at)?)),
        ("mod", [a, b]) => Integer(number(a, at)?.rem_euclid(number(b, at)?)),
        ("abs", [a]) => Integer(number(a, at)?.abs()),
        ("set.card", [s]) => Integer(set(s, at)?.len().try_into().ok()?),
        (name, _) if name.starts_with("set.") || name.starts_with("rel.") => {
            Value::Set(built_set(term, at)?)
        }
        (name, []) => {
            name.parse().map(Integer).ok().or_else(|| Some(at.get(name)?.otherwise.clone()))?
        }
        (function, [x]) => {
            let meaning = at.get(function)?;
            meaning.rows.get(&value(x, at)?).unwrap_or(&meaning.otherwise).clone()
        }
        (other, _) => unreachable!("no grammar has the term `{other}`"),
    })
}

fn built_set(term: &Tree, at: &Assignment) -> Option<Set> {
    let rows = |relation| -> Option<Vec<Vec<Value>>> {
        set(relation, at)?.iter().map(|row| Some(row.tuple()?.to_vec())).collect()
    };
    Some(match (term.head, &term.args[..]) {
        ("set.empty", _) => Set::new(),
        ("set.of", members) => values(members, at)?,
        ("set.union", [s, t]) => &set(s, at)? | &set(t, at)?,
        ("set.inter", [s, t]) => &set(s, at)? & &set(t, at)?,
        ("set.minus", [s, t]) => &set(s, at)? - &set(t, at)?,
        ("set.filter", [x, s, body]) => those(x, &set(s, at)?, body, at)?,
        ("set.map", [x, s, body]) => {
            let image = |member| value(body, &at.with(x.head, &member));
            set(s, at)?.into_iter().map(image).collect::<Option<_>>()?
        }
        ("rel.transpose", [r]) => {
            rows(r)?.into_iter().map(|row| Value::Tuple(row.into_iter().rev().collect())).collect()
        }
        ("rel.iden", [r]) => rows(r)?.iter().map(|row| Value::pair(&row[0], &row[0])).collect(),
        ("rel.product" | "rel.join", [r, s]) => {
            let (mut found, right) = (Set::new(), rows(s)?);
            for x in rows(r)? {
                for y in &right {
                    if term.head == "rel.product" {
                        found.insert(Value::Tuple([&x[..], y].concat()));
                    } else if x.last() == y.first() {
                        found.insert(Value::Tuple([&x[..x.len() - 1], &y[1..]].concat()));
                    }
                }
            }
            found
        }
        (other, _) => unreachable!("no grammar has the set `{other}`"),
    })
}
