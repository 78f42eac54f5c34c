//! What the replay of a trace in Coq is told, where the kernel decides for itself: which way round
//! an equation is, how a computed value is listed, and a model of a solved form. Coq checks each.

use std::collections::{HashMap, HashSet};

use syllog_cert::Rewrite;
use syllog_logic::{
    Content, Evaluator, Integer, Interpretation, Kind, Model, Op, Query, Term, Terms, Value, Values,
};

/// The kernel's limits on a value that `compute` or `bind` lists.
const FUEL: usize = 1 << 20;
const MAX_LISTED: u32 = 4096;

/// The advice for one rewrite step.
#[derive(Default)]
pub struct Advice {
    /// The side of an equation that the Coq rule takes as the left one.
    pub left: Option<Term>,
    /// For `compute`: the term that it evaluates.
    pub computed: Option<Term>,
    /// A value as a term of CLP(SET), in a store of its own.
    pub value: Option<(Terms, Term)>,
}

fn atom(terms: &Terms, mut formula: Term) -> Term {
    while let (Op::Not, &[inner]) = (terms.op(formula), terms.args(formula)) {
        formula = inner;
    }
    formula
}

fn operands(terms: &Terms, term: Term) -> &[Term] {
    let is_operator = matches!(terms.op(term), Op::Union | Op::Intersection | Op::Difference);
    if is_operator && !terms.is_plain(term) { terms.args(term) } else { &[] }
}

fn is_variable(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Apply(_) | Op::Witness(_)) && terms.args(term).is_empty()
}

pub fn advice(terms: &Terms, rule: Rewrite, constraint: Term) -> Advice {
    let atom = atom(terms, constraint);
    let left = |left| Advice { left: Some(left), ..Advice::default() };
    match (rule, terms.op(atom), terms.args(atom)) {
        (Rewrite::Compute, _, sides) => {
            let parts =
                sides.iter().flat_map(|side| [side].into_iter().chain(operands(terms, *side)));
            let computed = parts.copied().find(|&part| {
                terms.is_ground(part)
                    && !terms.is_plain(part)
                    && terms.kind(part) == Some(Kind::Value)
            });
            Advice { left: None, computed, value: computed.and_then(|term| evaluate(terms, term)) }
        }
        (Rewrite::Same | Rewrite::Differ | Rewrite::Occurs, ..) => Advice::default(),
        (Rewrite::Bind, Op::Equal, &[s, t]) => {
            let rank = |term| (is_variable(terms, term), terms.witnesses(term), term);
            let (variable, term) = if rank(s) > rank(t) { (s, t) } else { (t, s) };
            let value = (!terms.is_plain(term)).then(|| evaluate(terms, term)).flatten();
            Advice { value, ..left(variable) }
        }
        (Rewrite::Disjoint | Rewrite::Simplify | Rewrite::Remove, Op::Equal, &[s, t]) => {
            left(if operands(terms, t).is_empty() { t } else { s })
        }
        (_, Op::Equal, &[s, _]) => left(s),
        _ => Advice::default(),
    }
}

/// The value of a ground term as a term of CLP(SET), in a store of its own, if it is small.
pub fn evaluate(terms: &Terms, term: Term) -> Option<(Terms, Term)> {
    let (mut nothing, mut store) = (Model::default(), Terms::new());
    let value = Evaluator::new(terms, &mut nothing).with_fuel(FUEL).value(term).ok()?;
    let term = listed(&mut store, &nothing.values, value, &mut HashMap::new())?;
    Some((store, term))
}

/// The value with the integers of each set first, as the kernel lists it.
fn listed(
    terms: &mut Terms,
    values: &Values,
    value: Value,
    done: &mut HashMap<Value, Term>,
) -> Option<Term> {
    if let Some(&term) = done.get(&value) {
        return Some(term);
    }
    let mut all = |terms: &mut Terms, parts: &[Value]| {
        parts.iter().map(|&part| listed(terms, values, part, done)).collect::<Option<Vec<_>>>()
    };
    let term = match values.content(value) {
        Content::Integer(integer) => terms.integer(integer.clone()),
        Content::Construct(name, args) => {
            let args = all(terms, args)?;
            terms.construct(name, &args)
        }
        Content::Set(set) if set.cardinality() > Integer::from(MAX_LISTED) => return None,
        Content::Set(set) => {
            let mut members = Vec::new();
            for (mut integer, high) in set.ranges() {
                while integer <= high {
                    members.push(terms.integer(integer.clone()));
                    integer += Integer::ONE;
                }
            }
            members.extend(all(terms, set.others())?);
            terms.enumerate(&members)
        }
    };
    Some(*done.entry(value).or_insert(term))
}

/// A model of a solved form: `∅` for the variables of unions, and the set of a new atom for each
/// other variable.
pub fn model(terms: &Terms, form: &Query) -> Model {
    let (parts, mut model) = (form.subterms(terms), Model::default());
    let (mut united, mut constructors) = (HashSet::new(), HashSet::new());
    for &part in &parts {
        match (terms.op(part), terms.args(part)) {
            (Op::Construct(name), _) => {
                constructors.insert(terms.text(name).to_string());
            }
            (Op::Equal, &[s, t]) => {
                for (result, union) in [(s, t), (t, s)] {
                    if terms.op(union) == Op::Union && !terms.is_plain(union) {
                        united.extend(terms.args(union).iter().copied().chain([result]));
                    }
                }
            }
            _ => {}
        }
    }
    let mut atoms =
        (0..).map(|number| format!("new{number}")).filter(|it| !constructors.contains(it));
    for part in parts {
        if let Op::Apply(symbol) = terms.op(part) {
            let atom = atoms.next().filter(|_| !united.contains(&part));
            let members = atom.map(|name| model.values.construct(name, Vec::new()));
            model.symbols.insert(symbol, Interpretation::constant(model.values.set(members)));
        }
    }
    model
}
