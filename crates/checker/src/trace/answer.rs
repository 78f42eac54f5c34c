//! An answer as it is shown.

use hashbrown::{HashMap, HashSet};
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

/// A term that is not ground, or the head of a variable, function or opaque sort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Term(Term),
    Unknown(Op),
}

impl<'a> Answer<'a> {
    /// Keeps the constraints that a chain of shared unknowns links to the values.
    pub(super) fn new(terms: &'a Terms, leaf: &'a Alternative) -> Self {
        let (mut links, mut seen) = (HashMap::<Part, Vec<Part>>::new(), HashSet::new());
        let is_open = |term: &&Term| !terms.is_ground(**term);
        let mut open: Vec<Term> =
            leaf.values.iter().chain(&leaf.constraints).filter(is_open).copied().collect();
        while let Some(term) = open.pop() {
            if !seen.insert(term) {
                continue;
            }
            let (op, args) = (terms.op(term), terms.args(term));
            terms.meter().add(8 + 4 * args.len());
            let is_unknown = matches!(op, Op::Apply(_) | Op::Witness(_) | Op::OpaqueSort(_));
            let parts = args.iter().filter(is_open).map(|&arg| Part::Term(arg));
            for part in parts.chain(is_unknown.then_some(Part::Unknown(op))) {
                links.entry(part).or_default().push(Part::Term(term));
                links.entry(Part::Term(term)).or_default().push(part);
            }
            open.extend(args.iter().filter(is_open));
        }
        let mut open: Vec<_> = leaf.values.iter().map(|&value| Part::Term(value)).collect();
        let mut reached = HashSet::new();
        while let Some(part) = open.pop() {
            reached.insert(part);
            open.extend(links.remove(&part).into_iter().flatten());
        }
        let bears = |constraint: &Term| reached.remove(&Part::Term(*constraint));
        let constraints = leaf.constraints.iter().copied().filter(bears).collect();
        Self { terms, values: &leaf.values, constraints }
    }
}
