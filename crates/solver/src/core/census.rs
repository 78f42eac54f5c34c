//! What one pass over the query tells of its terms.

use rustc_hash::{FxHashMap, FxHashSet};
use syllog_logic::{Name, Op, Symbol, Term, Terms};

use crate::features::Features;
use crate::shape::{Shape, shape, static_shape};
use crate::undo::Marks;

/// A symbol of an enumerated sort that is only ever compared with one constant, as a Boolean is with
/// `true`. Its value needs no search: it is that constant, or else any other.
#[derive(Clone, Copy, Debug)]
pub struct Flag {
    pub constant: Term,
    pub otherwise: Name,
}

#[derive(Debug, Default)]
pub struct Census {
    /// The closed `if` terms whose cases are all integers, and those whose cases are all sets.
    pub integers: Marks<Term>,
    pub sets: Marks<Term>,
    /// The constants that are a case of some sort.
    pub cases: FxHashSet<Name>,
    flags: FxHashMap<Symbol, Option<Flag>>,
    /// The equations of the flags that have no arguments. No theory hears of them.
    pub propositions: Marks<Term>,
}

/// The flag that a term of this sort is, if this is all that it occurs in.
fn flag(terms: &Terms, parent: Term, sort: Term) -> Option<Flag> {
    let (Op::Equal, &[a, b]) = (terms.op(parent), terms.args(parent)) else { return None };
    let (constant, own) = [a, b].into_iter().find_map(|side| match shape(terms, side)? {
        Shape::Construct(name, 0) => Some((side, name)),
        _ => None,
    })?;
    let mut names = terms.args(sort).iter().filter_map(|&case| match shape(terms, case)? {
        Shape::Construct(name, 0) => Some(name),
        _ => None,
    });
    let otherwise = names.clone().find(|&name| name != own)?;
    names.any(|name| name == own).then_some(Flag { constant, otherwise })
}

impl Census {
    pub fn of(terms: &Terms, subterms: &[Term], features: Features) -> Self {
        let mut census = Self::default();
        for &term in subterms {
            if terms.op(term) == Op::Ite && terms.loose(term) == 0 {
                for (known, wanted) in
                    [(&mut census.integers, Shape::Integer), (&mut census.sets, Shape::Set)]
                {
                    let has = |&case: &Term| {
                        known.contains(case) || static_shape(terms, case) == Some(wanted)
                    };
                    if terms.args(term)[1..].iter().all(has) {
                        known.insert(term);
                    }
                }
            }
            for &arg in terms.args(term).iter().filter(|_| features.has_cases) {
                census.see(terms, term, arg, features);
                if let (Op::EitherSort, Some(Shape::Construct(name, 0))) =
                    (terms.op(term), shape(terms, arg))
                {
                    census.cases.insert(name);
                }
            }
        }
        for &atom in subterms.iter().filter(|&&it| features.has_cases && terms.op(it) == Op::Equal)
        {
            let is_bare =
                |&side: &Term| terms.args(side).is_empty() && census.flag(terms, side).is_some();
            if terms.args(atom).iter().any(is_bare) {
                census.propositions.insert(atom);
            }
        }
        census
    }

    fn see(&mut self, terms: &Terms, parent: Term, term: Term, features: Features) {
        let Op::Apply(symbol) = terms.op(term) else { return };
        let sort = terms.declaration(symbol).sort;
        if terms.op(sort) == Op::EitherSort {
            // An instance of a quantifier may put an application anywhere.
            let stays = !features.has_binders || terms.args(term).is_empty();
            let here = flag(terms, parent, sort).filter(|_| stays);
            let known = self.flags.entry(symbol).or_insert(here);
            *known = known.filter(|old| here.is_some_and(|new| new.constant == old.constant));
        }
    }

    pub fn flag(&self, terms: &Terms, term: Term) -> Option<Flag> {
        let Op::Apply(symbol) = terms.op(term) else { return None };
        self.flags.get(&symbol).copied().flatten()
    }
}
