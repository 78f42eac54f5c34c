//! Writes a model as records, with only the values that it uses.

use rustc_hash::{FxHashMap, FxHashSet};
use syllog_cert::{Numbering, Record};
use syllog_logic::{Content, Interpretation, Model, Op, Set, Term, Terms, Value};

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

/// Writes the model, and gives it as the checker will have it: its values in the order written.
pub fn write(
    terms: &Terms,
    subterms: &[Term],
    model: &Model,
    numbering: &Numbering,
    records: &mut Vec<Record>,
) -> Model {
    let (mut written, mut copies) = (Model::default(), FxHashMap::default());
    let all = |copies: &FxHashMap<Value, Value>, values: &[Value]| {
        values.iter().map(|value| copies[value]).collect::<Vec<_>>()
    };
    let numbers =
        |values: &[Value]| values.iter().map(|value| value.index() as u32).collect::<Vec<_>>();
    for value in reachable(model) {
        let (record, content) = match model.values.content(value) {
            Content::Integer(integer) => {
                (Record::Integer(integer.into()), Content::Integer(integer.clone()))
            }
            Content::Construct(name, args) => {
                let args = all(&copies, args);
                (
                    Record::Construct(name.to_string(), numbers(&args)),
                    Content::Construct(name.clone(), args),
                )
            }
            Content::Set(set) => {
                let set = Set::new(&written.values, all(&copies, set.others()), set.ranges());
                let ranges =
                    set.ranges().map(|(low, high)| ((&low).into(), (&high).into())).collect();
                (Record::Set { members: numbers(set.others()), ranges }, Content::Set(set))
            }
        };
        records.push(record);
        copies.insert(value, written.values.make(content));
    }
    for &subterm in subterms {
        let meaning = match terms.op(subterm) {
            Op::Apply(symbol) if !written.symbols.contains_key(&symbol) => {
                model.symbols.get(&symbol).map(|meaning| {
                    let table = meaning
                        .table
                        .iter()
                        .map(|(args, result)| (all(&copies, args), copies[result]))
                        .collect();
                    written
                        .symbols
                        .entry(symbol)
                        .or_insert(Interpretation { table, otherwise: copies[&meaning.otherwise] })
                        .clone()
                })
            }
            Op::OpaqueSort(name) => model.sorts.get(terms.text(name)).map(|domain| {
                Interpretation::constant(
                    *written.sorts.entry(terms.text(name).clone()).or_insert(copies[domain]),
                )
            }),
            _ => None,
        };
        if let (Some(Interpretation { table, otherwise }), Some(term)) =
            (meaning, numbering.get(subterm))
        {
            let table =
                table.iter().map(|(args, result)| (numbers(args), result.index() as u32)).collect();
            records.push(Record::Interpret { term, table, otherwise: otherwise.index() as u32 });
        }
    }
    written
}
