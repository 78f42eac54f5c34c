//! Values that nothing else in the model has, small and in a fixed order.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use syllog_logic::{Integer, Op, Term, Terms, Value, Values};

use crate::Domain;

pub struct Fresh {
    names: FxHashSet<String>,
    /// An atom with the name of a symbol would read as that symbol.
    symbols: FxHashSet<Arc<str>>,
    atoms_tried: usize,
    filler: Option<Value>,
    /// The integers of elements, and those that were handed out within intervals.
    taken: Domain,
    /// Those, and the integers of the query and of all its intervals.
    avoided: Domain,
    /// All fresh integers from 0 up to here are handed out.
    next: Integer,
}

impl Fresh {
    pub fn new(terms: &Terms, subterms: &[Term]) -> Self {
        let name = |&term: &Term| match terms.op(term) {
            Op::Construct(name) | Op::ConstructSort(name) => Some(terms.text(name).to_string()),
            _ => None,
        };
        let symbol = |&term: &Term| match terms.op(term) {
            Op::Apply(symbol) => {
                Some(&terms.declaration(symbol).name).filter(|it| it.starts_with('e')).cloned()
            }
            _ => None,
        };
        let (taken, avoided, next) = Default::default();
        Self {
            names: subterms.iter().filter_map(name).collect(),
            symbols: subterms.iter().filter_map(symbol).collect(),
            atoms_tried: 0,
            filler: None,
            taken,
            avoided,
            next,
        }
    }

    pub fn reserve(&mut self, taken: Domain, avoided: &Domain) {
        (self.avoided, self.taken) = (avoided.union(&taken), taken);
    }

    /// Whether no term of the query has a constructor of this name.
    pub fn is_invented(&self, name: &str) -> bool {
        !self.names.contains(name)
    }

    /// The next of `e1`, `e2`, …
    pub fn atom(&mut self, values: &mut Values) -> Value {
        loop {
            self.atoms_tried += 1;
            let name = format!("e{}", self.atoms_tried);
            if self.is_invented(&name) && !self.symbols.contains(&*name) {
                return values.construct(name, Vec::new());
            }
        }
    }

    /// One atom for all places where any will do.
    pub fn filler(&mut self, values: &mut Values) -> Value {
        let atom = self.filler.unwrap_or_else(|| self.atom(values));
        *self.filler.insert(atom)
    }

    pub fn integer(&mut self, values: &mut Values) -> Value {
        values.integer(self.integers(&Integer::ONE).min().cloned().unwrap_or_default())
    }

    /// The least natural numbers that are not handed out or avoided.
    pub fn integers(&mut self, count: &Integer) -> Domain {
        let found = first_outside(&self.avoided, self.next.clone(), count);
        self.next = found.max().map_or(self.next.clone(), |max| max + Integer::ONE);
        found
    }

    /// The least integers of a segment that no element has. Counting has left room for them.
    pub fn integers_within(&mut self, (low, _): &(Integer, Integer), count: &Integer) -> Domain {
        let found = first_outside(&self.taken, low.clone(), count);
        self.taken = self.taken.union(&found);
        found
    }
}

/// The first `count` integers from `start` on that are not in the domain.
fn first_outside(domain: &Domain, mut start: Integer, count: &Integer) -> Domain {
    let (mut runs, mut left) = (Vec::new(), count.clone());
    let ahead = domain.intervals().partition_point(|(_, high)| *high < start);
    for (low, high) in &domain.intervals()[ahead..] {
        if low - &start >= left {
            break;
        }
        left -= (low - &start).max(Integer::ZERO);
        runs.push((start, low - Integer::ONE));
        start = high + Integer::ONE;
    }
    runs.push((start.clone(), start + left - Integer::ONE));
    Domain::from_intervals(runs)
}
