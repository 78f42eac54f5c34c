//! Values that the query does not mention, small and in a fixed order.

use rustc_hash::FxHashSet;
use syllog_logic::{Integer, Op, Term, Terms, Value, Values};

pub struct Fresh {
    names: FxHashSet<String>,
    integers: FxHashSet<Integer>,
    atoms_tried: usize,
    integers_tried: usize,
}

impl Fresh {
    pub fn new(terms: &Terms, subterms: &[Term]) -> Self {
        let (mut names, mut integers) = (FxHashSet::default(), FxHashSet::default());
        for &term in subterms {
            match terms.op(term) {
                Op::Construct(name) | Op::ConstructSort(name) => {
                    names.insert(terms.text(name).to_string());
                }
                Op::Integer(numeral) => drop(integers.insert(terms.numeral(numeral).clone())),
                _ => {}
            }
        }
        Self { names, integers, atoms_tried: 0, integers_tried: 0 }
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
            if self.is_invented(&name) {
                return values.construct(name, Vec::new());
            }
        }
    }

    /// The next of 0, 1, …
    pub fn integer(&mut self, values: &mut Values) -> Value {
        loop {
            let integer = Integer::from(self.integers_tried);
            self.integers_tried += 1;
            if !self.integers.contains(&integer) {
                return values.integer(integer);
            }
        }
    }
}
