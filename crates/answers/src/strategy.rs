//! Which constraint to rewrite next.
//!
//! Rules with one alternative come first, in the order of the constraints, and with them `remove`:
//! nothing may use a set without an element before that is computed. Then come the rules that take
//! one element through the sets, before any that picks the next element: so each element is decided for each tail once, and
//! the rewriting ends. Calls are unfolded from left to right, and disequalities wait for last.

use syllog_cert::{Listing, Rewrite};
use syllog_check::trace::Trace;
use syllog_logic::{Op, Term, Terms};

/// The lowest goes first.
fn rank(terms: &Terms, rule: Rewrite, constraint: Term) -> u8 {
    let is_denied = terms.op(constraint) == Op::Not;
    match rule {
        Rewrite::Decompose | Rewrite::Sort | Rewrite::Compute if is_denied => 7,

        // A known element narrows the open members of a set, which then need no guess.
        Rewrite::Listed if !is_denied && terms.is_ground(terms.args(constraint)[0]) => 2,
        Rewrite::Listed | Rewrite::Both | Rewrite::Any | Rewrite::Operands | Rewrite::Insert => 3,
        Rewrite::SetUnify | Rewrite::Within => 4,
        Rewrite::Peel => 5,
        Rewrite::Call => 6,
        Rewrite::Apart => 8,
        _ => 0,
    }
}

/// The next rule and the place of its constraint, or `None` at a leaf.
pub fn next_step(trace: &Trace, listing: Listing) -> Option<(Rewrite, usize)> {
    let (terms, constraints) = (trace.terms(), &trace.current()?.constraints);
    let mut candidates = Vec::new();
    for (place, &constraint) in constraints.iter().enumerate() {
        let Some(rule) = trace.rule_for(constraint) else { continue };
        match rank(terms, rule, constraint) {
            0 if rule != Rewrite::Compute || trace.can_compute(constraint) => {
                return Some((rule, place));
            }
            0 => {}
            rank => candidates.push((rank, place, rule)),
        }
    }
    // For one model, the tableau solver is better at all but unfolding.
    if listing == Listing::Model
        && !constraints.iter().any(|&constraint| has_call(terms, constraint, true))
    {
        return None;
    }
    candidates.sort_unstable_by_key(|&(rank, place, _)| (rank, place));
    let is_usable = |&(_, place, rule): &(u8, usize, Rewrite)| {
        rule != Rewrite::Compute || trace.can_compute(constraints[place])
    };
    candidates.into_iter().find(is_usable).map(|(_, place, rule)| (rule, place))
}

/// Whether rewriting can bring a call out of the formula.
fn has_call(terms: &Terms, formula: Term, holds: bool) -> bool {
    let any = |holds| terms.args(formula).iter().any(|&part| has_call(terms, part, holds));
    match terms.op(formula) {
        Op::Call(_) => holds,
        Op::Not => any(!holds),
        Op::And | Op::Or => any(holds),
        Op::Exists(_) => holds && any(true),
        _ => false,
    }
}
