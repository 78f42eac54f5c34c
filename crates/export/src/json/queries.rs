//! The terms of a query, which records refer to by number and no certificate holds. With them, an
//! importer needs no reader of its own. The way back ignores them.

use serde_json::{Value, json};
use syllog_cert::Numbering;
use syllog_logic::{Op, Term};

use super::lines;
use super::records::Operator;
use crate::{Confirmed, Unsupported};

pub fn describe(confirmed: &Confirmed, place: usize) -> Result<String, Unsupported> {
    let (terms, query) = (confirmed.subject.terms(), &confirmed.subject.queries()[place]);
    let (whole, mut earlier) = (Numbering::new(terms, query), Numbering::default());
    let numbers = |of: &[Term]| Value::from_iter(of.iter().map(|&term| whole.get(term)));
    let describe = |term| {
        let head = match (earlier.head(terms, terms.op(term)), terms.op(term)) {
            (Some(head), _) => json!(Operator::of(head)?),
            (None, Op::Apply(symbol)) => {
                let declared = terms.declaration(symbol);
                json!({"symbol": {"name": *declared.name, "sort": whole.get(declared.sort)}})
            }
            (None, Op::Call(predicate)) => {
                let defined = terms.definition(predicate);
                json!({"predicate": {"name": *defined.name, "definition": whole.get(defined.binder?)}})
            }
            (None, Op::OpaqueSort(name)) => json!({"opaque_sort": **terms.text(name)}),
            (None, _) => return None,
        };
        earlier.assign(terms, term);
        Some(json!({"head": head, "args": numbers(terms.args(term))}))
    };
    Ok(format!(
        "{{\"verdict\":{},\"assertions\":{},\"asked\":{},\"terms\":{}}}",
        Value::from(confirmed.claim(place)),
        numbers(&query.assertions),
        numbers(&query.asked),
        lines(query.subterms(terms).into_iter().map(describe))?
    ))
}
