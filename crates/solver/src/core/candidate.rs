//! A model in the making: what the theories have agreed on so far.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use syllog_logic::{Integer, Model, Term, Terms, Value};

use super::Core;
use crate::form::Form;
use crate::shape::{Shape, shape};

/// For each class without a head that has a shape: the oldest term known to have it, and its sort.
pub type Shapes = FxHashMap<Term, (Term, Term)>;

/// By root: the value of each class that arithmetic knows, and the term that has it.
pub type Numbers = FxHashMap<Term, (Term, Integer)>;

/// The generic elements of a branch, by root.
#[derive(Debug, Default)]
pub struct Population {
    pub generic: FxHashSet<Term>,
    /// The sort of the values that it stands for, where it has one.
    pub sorts: FxHashMap<Term, Term>,
    /// The integers that its values are among, where it is in an interval.
    pub segments: FxHashMap<Term, (Integer, Integer)>,
    /// How many values it stands for; 0 where it is not listed.
    pub counts: BTreeMap<Term, Integer>,
}

#[derive(Default)]
pub struct Candidate {
    pub shapes: Shapes,
    /// The value of each unknown of arithmetic.
    pub leaves: FxHashMap<Term, Integer>,
    pub numbers: Numbers,
    pub population: Population,
    /// Whether some set must get a size.
    pub is_counted: bool,
    /// Whether every touched term must get a value, not only the elements.
    pub is_total: bool,
    pub model: Model,
    /// The value in the model of each class that has one, by its root.
    pub classes: Vec<(Term, Value)>,
}

impl Candidate {
    /// The shape of a term's class, and the term that shows it.
    pub fn shape(&self, core: &Core, term: Term) -> Option<(Term, Shape)> {
        let known = || self.shapes.get(&core.egraph.root(term)).copied();
        let (term, shaped) = core.egraph.head(term).map(|head| (head, head)).or_else(known)?;
        Some((term, shape(&core.terms, shaped)?))
    }

    /// The value of a term in arithmetic. An unknown leaf counts as 0.
    pub fn number(&self, terms: &Terms, term: Term) -> Integer {
        self.leaves.get(&term).cloned().unwrap_or_else(|| {
            let Form { summands, constant } = Form::of(terms, term);
            let part = |(leaf, factor): (Term, Integer)| {
                self.leaves.get(&leaf).map_or(Integer::ZERO, |value| value * &factor)
            };
            summands.into_iter().map(part).fold(constant, |sum, part: Integer| sum + part)
        })
    }
}
