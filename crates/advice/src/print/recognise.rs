//! Finds the constraint that a formula came from, by translating the candidates again.

use syllog_logic::{Kind, Op, Query, Term, Terms};

use syllog_setlog::relations::{RELATIONS, product};
use syllog_setlog::values::list;

/// No constraint has more arguments, so a formula with more closed parts is none of them.
const MAX_OPERANDS: usize = 3;

/// The closed values that a formula's binders range over or compare with, and its plain sides.
fn operands(terms: &Terms, formula: Term) -> Vec<Term> {
    let is_open = |&term: &Term| term == formula || terms.loose(term) > 0;
    let holders = Query::new([formula]).subterms(terms).into_iter().filter(is_open);
    let is_operand = |&arg: &Term| {
        terms.loose(arg) == 0 && terms.kind(arg) == Some(Kind::Value) && terms.is_plain(arg)
    };
    let is_nil = |&arg: &Term| matches!(terms.op(arg), Op::Construct(name) if &**terms.text(name) == syllog_setlog::NIL);
    let mut found: Vec<Term> = holders
        .flat_map(|term| terms.args(term).iter().copied())
        .filter(|arg| is_operand(arg) && !is_nil(arg))
        .collect();
    found.sort_unstable();
    found.dedup();
    found
}

/// Every list of `length` of the operands.
fn arrangements(operands: &[Term], length: usize) -> Vec<Vec<Term>> {
    let longer = |lists: Vec<Vec<Term>>, _| {
        lists
            .iter()
            .flat_map(|list| operands.iter().map(move |&next| [list, &[next][..]].concat()))
            .collect()
    };
    if operands.len() > MAX_OPERANDS {
        Vec::new()
    } else {
        (0..length).fold(vec![Vec::new()], longer)
    }
}

/// A set as `{members/tail}`. A listed set has no tail, and any other term is its own.
pub(crate) fn members_and_tail(terms: &Terms, mut set: Term) -> (Vec<Term>, Option<Term>) {
    let mut members = Vec::new();
    while let (Op::Union, &[listed, rest]) = (terms.op(set), terms.args(set))
        && terms.op(listed) == Op::Enumerate
    {
        members.extend(terms.args(listed));
        set = rest;
    }
    if terms.op(set) != Op::Enumerate {
        return (members, Some(set));
    }
    members.extend(terms.args(set));
    (members, None)
}

/// Whether a conjunct of a constraint holds wherever the known formulas do, as far as its form tells.
fn follows(terms: &mut Terms, formula: Term, known: &[Term]) -> bool {
    if known.contains(&formula) {
        return true;
    }
    // The only sort that a relational constraint tests is that of relations.
    let (Op::Is, &[set, sort]) = (terms.op(formula), terms.args(formula)) else { return false };
    let (members, tail) = members_and_tail(terms, set);
    tail.is_none_or(|tail| known.contains(&terms.is(tail, sort)))
        && members.into_iter().all(|member| is_pair(terms, member))
}

fn is_pair(terms: &mut Terms, term: Term) -> bool {
    let &[first, rest] = terms.args(term) else { return false };
    let &[second, _] = terms.args(rest) else { return false };
    list(terms, &[first, second], false) == term
}

/// The relational constraint whose last conjunct this formula is, and whose others follow from the
/// known formulas; or `cp` if it is that set.
pub(crate) fn recognise(
    terms: &Terms,
    formula: Term,
    known: &[Term],
) -> Option<(&'static str, Vec<Term>)> {
    let (operands, mut terms) = (operands(terms, formula), terms.clone());
    if terms.kind(formula) == Some(Kind::Value) {
        let factors = arrangements(&operands, 2)
            .into_iter()
            .find(|args| product(&mut terms, [args[0], args[1]]) == formula);
        return Some(("cp", factors?));
    }
    RELATIONS.iter().find_map(|constraint| {
        let mut candidates = arrangements(&operands, constraint.arguments.len()).into_iter();
        let is_meant = |args: &Vec<Term>| {
            let mut conjuncts = (constraint.meaning)(&mut terms, args);
            conjuncts.pop() == Some(formula)
                && conjuncts.into_iter().all(|it| follows(&mut terms, it, known))
        };
        Some((constraint.name, candidates.find(is_meant)?))
    })
}
