//! What the replay of a trace in Coq is told, where the kernel decides for itself: which way round
//! an equation is, how a computed value is listed, and a model of a solved form. Coq checks each.

use std::collections::HashSet;

use syllog_cert::Rewrite;
use syllog_check::trace::{self, binding, computable, operands};
use syllog_logic::{Interpretation, Model, Op, Query, Term, Terms};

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

pub fn advice(terms: &Terms, rule: Rewrite, constraint: Term) -> Advice {
    let (atom, _) = terms.literal(constraint);
    let left = |left| Advice { left: Some(left), ..Advice::default() };
    match (rule, terms.op(atom), terms.args(atom)) {
        (Rewrite::Compute, ..) => {
            let computed = computable(terms, constraint);
            Advice { left: None, computed, value: computed.and_then(|term| evaluate(terms, term)) }
        }
        (Rewrite::Same | Rewrite::Differ | Rewrite::Occurs, ..) => Advice::default(),
        (Rewrite::Bind, Op::Equal, &[s, t]) => {
            let (variable, term) = binding(terms, s, t).unwrap_or((s, t));
            let value = (!terms.is_plain(term)).then(|| evaluate(terms, term)).flatten();
            Advice { value, ..left(variable) }
        }
        (Rewrite::Disjoint | Rewrite::Simplify | Rewrite::Remove, Op::Equal, &[s, t]) => {
            left(if operands(terms, t).is_none() { t } else { s })
        }
        (_, Op::Equal, &[s, _]) => left(s),
        _ => Advice::default(),
    }
}

/// The value of a ground term as a term of CLP(SET), in a store of its own, if it is small.
pub fn evaluate(terms: &Terms, term: Term) -> Option<(Terms, Term)> {
    let mut store = Terms::new();
    let term = trace::plain_term(&mut store, &trace::evaluate(terms, term)?);
    Some((store, term))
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
