//! Writes a model as records, with only the values that it uses.

use rustc_hash::{FxHashMap, FxHashSet};
use syllog_cert::{Numbering, Record};
use syllog_logic::{Content, Model, Op, Term, Terms, Value};

/// The values of a model's symbols and sorts and their parts, each once and after its parts.
pub(super) fn reachable(model: &Model) -> Vec<Value> {
    fn visit(model: &Model, value: Value, seen: &mut FxHashSet<Value>, order: &mut Vec<Value>) {
        if seen.insert(value) {
            let parts = match model.values.content(value) {
                Content::Construct(_, args) => args,
                _ => model.values.members(value).others(),
            };
            parts.iter().for_each(|&part| visit(model, part, seen, order));
            order.push(value);
        }
    }
    let (mut seen, mut order) = (FxHashSet::default(), Vec::new());
    let of_symbols = model.symbols.values().flat_map(|meaning| {
        meaning
            .table
            .iter()
            .flat_map(|(args, result)| args.iter().chain([result]))
            .chain([&meaning.otherwise])
    });
    of_symbols
        .chain(model.sorts.values())
        .for_each(|&value| visit(model, value, &mut seen, &mut order));
    order
}

pub fn write(
    terms: &Terms,
    subterms: &[Term],
    model: &Model,
    numbering: &Numbering,
    records: &mut Vec<Record>,
) {
    let order = reachable(model);
    let numbers: FxHashMap<Value, u32> = order.iter().copied().zip(0..).collect();
    let all = |values: &[Value]| values.iter().map(|value| numbers[value]).collect::<Vec<_>>();
    records.extend(order.iter().map(|&value| match model.values.content(value) {
        Content::Integer(integer) => Record::Integer(integer.into()),
        Content::Construct(name, args) => Record::Construct(name.to_string(), all(args)),
        Content::Set(set) => {
            let ranges = set.ranges().map(|(low, high)| ((&low).into(), (&high).into())).collect();
            Record::Set { members: all(set.others()), ranges }
        }
    }));
    let mut written = FxHashSet::default();
    for &subterm in subterms {
        let meaning = match terms.op(subterm) {
            Op::Apply(symbol) if written.insert(symbol) => {
                model.symbols.get(&symbol).map(|meaning| {
                    (
                        meaning
                            .table
                            .iter()
                            .map(|(args, result)| (all(args), numbers[result]))
                            .collect(),
                        meaning.otherwise,
                    )
                })
            }
            Op::OpaqueSort(name) => {
                model.sorts.get(terms.text(name)).map(|&domain| (Vec::new(), domain))
            }
            _ => None,
        };
        if let (Some((table, otherwise)), Some(term)) = (meaning, numbering.get(subterm)) {
            records.push(Record::Interpret { term, table, otherwise: numbers[&otherwise] });
        }
    }
}
