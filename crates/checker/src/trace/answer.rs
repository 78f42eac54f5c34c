//! An answer as it is shown.

use hashbrown::HashSet;
use syllog_logic::{Op, Term, Terms};

use super::Alternative;

/// A satisfiable alternative. Its witnesses, and the variables that were not asked for, stand for
/// any values that meet the constraints.
#[derive(Debug)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// The store of its terms.
    pub terms: &'a Terms,
    /// The term for each asked variable.
    pub values: &'a [Term],
    /// The constraints that bear on those terms. The others can be met apart, and say nothing.
    pub constraints: Vec<Term>,
}

/// The heads of the variables, functions and opaque sorts in some terms.
fn unknowns(terms: &Terms, roots: &[Term]) -> HashSet<Op> {
    let (mut found, mut seen, mut open) = (HashSet::new(), HashSet::new(), roots.to_vec());
    while let Some(term) = open.pop() {
        if !terms.is_ground(term) && seen.insert(term) {
            found.extend(
                Some(terms.op(term))
                    .filter(|op| matches!(op, Op::Apply(_) | Op::Witness(_) | Op::OpaqueSort(_))),
            );
            open.extend(terms.args(term));
        }
    }
    found
}

impl<'a> Answer<'a> {
    pub(super) fn new(terms: &'a Terms, leaf: &'a Alternative) -> Self {
        let mut reached = unknowns(terms, &leaf.values);
        let mut apart: Vec<_> =
            leaf.constraints.iter().map(|&c| (c, unknowns(terms, &[c]))).collect();
        let mut kept = HashSet::new();
        loop {
            let linked: Vec<_> =
                apart.extract_if(.., |(_, of)| !of.is_disjoint(&reached)).collect();
            if linked.is_empty() {
                let constraints = leaf
                    .constraints
                    .iter()
                    .copied()
                    .filter(|constraint| kept.remove(constraint))
                    .collect();
                return Self { terms, values: &leaf.values, constraints };
            }
            for (constraint, of) in linked {
                kept.insert(constraint);
                reached.extend(of);
            }
        }
    }
}
