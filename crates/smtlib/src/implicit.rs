//! What bears on a universe: the sets that it includes as if they were variables, the sizes, and
//! the bodies of quantifiers.
//!
//! Which they are depends on how a term was written, so the reader logs them. Each assertion and
//! definition keeps its stretch of the log, and a query gets those of its own formulas alone.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use syllog_logic::Term;

use super::context::Sort;

/// A set and its sort. One that may be infinite has no term.
pub(super) type Implicit = (Option<Term>, Sort);

/// What was logged while one term was read.
pub type Stretch = Range<usize>;

/// An `∃` before its variables were bound.
#[derive(Debug)]
pub struct Body {
    pub variables: Vec<Term>,
    pub conditions: Vec<Term>,
}

/// What the formulas of a query have logged. A number is the place of the first that has the entry.
#[derive(Default)]
pub struct Logged {
    pub sets: HashMap<Implicit, usize>,
    /// Each `set.card`, with the sort of its set.
    pub sizes: HashMap<(Term, Sort), usize>,
    pub bodies: HashMap<Term, Arc<Body>>,
}

#[derive(Debug)]
enum Entry {
    Set(Implicit),
    Size(Term, Sort),
    Body(Term, Arc<Body>),
    /// The use of a definition.
    Again(Stretch),
}

#[derive(Debug, Default)]
pub struct Log(Vec<Entry>);

impl Log {
    pub fn end(&self) -> usize {
        self.0.len()
    }

    pub fn add(&mut self, set: Implicit) {
        self.0.push(Entry::Set(set));
    }

    pub fn add_size(&mut self, size: Term, sort: Sort) {
        self.0.push(Entry::Size(size, sort));
    }

    pub fn add_body(&mut self, exists: Term, body: Body) {
        self.0.push(Entry::Body(exists, Arc::new(body)));
    }

    pub fn repeat(&mut self, stretch: Stretch) {
        self.0.extend((!stretch.is_empty()).then_some(Entry::Again(stretch)));
    }

    /// The entries of some stretches and of the definitions that they use.
    pub fn gather(&self, stretches: Vec<Stretch>) -> Logged {
        let (mut logged, mut seen, mut open) = (Logged::default(), HashSet::new(), Vec::new());
        for (place, stretch) in stretches.into_iter().enumerate() {
            open.push(stretch);
            while let Some(stretch) = open.pop() {
                for entry in &self.0[stretch] {
                    match entry {
                        Entry::Set(set) => _ = logged.sets.entry(*set).or_insert(place),
                        Entry::Size(size, of) => {
                            _ = logged.sizes.entry((*size, *of)).or_insert(place)
                        }
                        Entry::Body(term, body) => _ = logged.bodies.insert(*term, body.clone()),
                        Entry::Again(used) => open.extend(seen.insert(used).then(|| used.clone())),
                    }
                }
            }
        }
        logged
    }
}
