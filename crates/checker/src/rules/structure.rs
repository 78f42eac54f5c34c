//! The rules for equality, listed sets, constructors and well-foundedness.

use syllog_logic::{Kind, Op, Term, Terms};

use super::sorts::different_shapes;
use super::{
    Instance, Outcome, Violation, branching, closing, exactly, limit, linear, part, parts,
};

pub(super) fn transitivity(terms: &mut Terms, chain: &[Term]) -> Outcome {
    let &[first, .., last] = chain else { return Err(Violation::Form) };
    let links: Vec<_> = chain.windows(2).map(|link| terms.equal(link[0], link[1])).collect();
    linear(links, [terms.equal(first, last)])
}

/// *Same head*: the arguments of two terms side by side, if operator and arity are the same.
fn same_head(terms: &Terms, s: Term, t: Term) -> Result<Vec<(Term, Term)>, Violation> {
    if terms.op(s) != terms.op(t) || terms.args(s).len() != terms.args(t).len() {
        return Err(Violation::SameHead);
    }
    Ok(terms.args(s).iter().copied().zip(terms.args(t).iter().copied()).collect())
}

pub(super) fn congruence(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [s, t] = exactly(args)?;
    let pairs = same_head(terms, s, t)?;
    // The arguments of a binder are not closed, and those of an equation have no order.
    if matches!(terms.op(s), Op::Exists(_) | Op::Comprehension(_) | Op::Equal) {
        return Err(Violation::Form);
    }
    let premises: Vec<_> =
        pairs.into_iter().filter(|(a, b)| a != b).map(|(a, b)| terms.equal(a, b)).collect();
    if terms.kind(s) == Some(Kind::Formula) {
        return Ok(Instance {
            premises,
            branches: vec![vec![terms.not(s), terms.not(t)], vec![s, t]],
        });
    }
    linear(premises, [terms.equal(s, t)])
}

pub(super) fn distinct_elim(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [distinct, i, j] = exactly(args)?;
    let (s, t) = (part(terms, distinct, Op::Distinct, i)?, part(terms, distinct, Op::Distinct, j)?);
    if i == j {
        return Err(Violation::Index);
    }
    closing([distinct, terms.equal(s, t)])
}

pub(super) fn not_distinct_branch(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [distinct] = exactly(args)?;
    let (values, mut cases) = (parts(terms, distinct, Op::Distinct)?, Vec::new());
    limit(values.len(), values.len() / 2)?;
    for (place, &t) in values.iter().enumerate() {
        cases.extend(values[..place].iter().map(|&s| terms.equal(s, t)));
    }
    branching([terms.not(distinct)], cases)
}

pub(super) fn enumerate_intro(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [set, index] = exactly(args)?;
    let member = part(terms, set, Op::Enumerate, index)?;
    linear([], [terms.member(member, set)])
}

pub(super) fn enumerate_branch(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [x, set] = exactly(args)?;
    let cases = parts(terms, set, Op::Enumerate)?.into_iter().map(|t| terms.equal(x, t)).collect();
    branching([terms.member(x, set)], cases)
}

pub(super) fn clash(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [s, t] = exactly(args)?;
    if !matches!((terms.op(s), terms.op(t)), (Op::Integer(i), Op::Integer(j)) if i != j) {
        different_shapes(terms, s, t)?;
    }
    closing([terms.equal(s, t)])
}

pub(super) fn injectivity(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [s, t] = exactly(args)?;
    let Op::Construct(_) = terms.op(s) else { return Err(Violation::Form) };
    let equations: Vec<_> =
        same_head(terms, s, t)?.into_iter().map(|(a, b)| terms.equal(a, b)).collect();
    linear([terms.equal(s, t)], equations)
}

/// *Occurs check* and *membership cycle*: no chain of members and arguments returns to its start.
pub(super) fn cycle(terms: &mut Terms, args: &[Term]) -> Outcome {
    let (links @ [_, ..], []) = args.as_chunks::<2>() else { return Err(Violation::Form) };
    let mut premises = Vec::new();
    for (place, &[x, s]) in links.iter().enumerate() {
        if !(matches!(terms.op(s), Op::Construct(_)) && terms.args(s).contains(&x)) {
            premises.push(terms.member(x, s));
        }
        let [next, _] = links[(place + 1) % links.len()];
        if s != next {
            premises.push(terms.equal(s, next));
        }
    }
    closing(premises)
}
