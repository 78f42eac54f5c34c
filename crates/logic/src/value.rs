//! The store of values. Two values are equal exactly when their handles are.
//!
//! A value is built from older ones, so membership and "is an argument of" are well founded.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::terms::next_index;
use crate::{Integer, Set, Term, Terms, long_words};

/// A value in a [`Values`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(u32);

impl Value {
    /// The value's place in its store, counted from 0 in order of creation.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a value is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    /// An integer.
    Integer(Integer),
    /// A constructor and its arguments.
    Construct(Arc<str>, Vec<Value>),
    /// A finite set.
    Set(Set),
}

impl Content {
    /// How many words describe it.
    pub fn footprint(&self) -> usize {
        match self {
            Content::Integer(integer) => 1 + long_words(integer),
            Content::Construct(_, args) => args.len(),
            Content::Set(set) => set.footprint(),
        }
    }
}

/// A hash-consed arena of values.
#[derive(Clone, Debug, Default)]
pub struct Values {
    contents: Vec<Arc<Content>>,
    table: HashMap<Arc<Content>, Value>,
    /// The footprints of all contents together.
    pub(crate) words: usize,
}

static NO_MEMBERS: Set = Set::EMPTY;
static ZERO: Integer = Integer::ZERO;

impl Values {
    /// The value with this content.
    pub fn make(&mut self, content: Content) -> Value {
        if let Some(&value) = self.table.get(&content) {
            return value;
        }
        let (value, content) = (Value(next_index(&self.contents)), Arc::new(content));
        self.words += content.footprint();
        self.contents.push(content.clone());
        self.table.insert(content, value);
        value
    }

    /// How many values the store holds.
    pub fn count(&self) -> usize {
        self.contents.len()
    }

    /// An integer.
    pub fn integer(&mut self, integer: impl Into<Integer>) -> Value {
        self.make(Content::Integer(integer.into()))
    }

    /// A constructor applied to values.
    pub fn construct(&mut self, name: impl Into<Arc<str>>, args: Vec<Value>) -> Value {
        self.make(Content::Construct(name.into(), args))
    }

    /// The set of these values.
    pub fn set(&mut self, members: impl IntoIterator<Item = Value>) -> Value {
        let set = Set::new(self, members, []);
        self.make(Content::Set(set))
    }

    /// What a value is.
    pub fn content(&self, value: Value) -> &Content {
        &self.contents[value.index()]
    }

    /// The members of a value. A value that is no set has none.
    pub fn members(&self, value: Value) -> &Set {
        match self.content(value) {
            Content::Set(set) => set,
            _ => &NO_MEMBERS,
        }
    }

    /// A value as a number. A value that is no integer counts as 0.
    pub fn number(&self, value: Value) -> &Integer {
        match self.content(value) {
            Content::Integer(integer) => integer,
            _ => &ZERO,
        }
    }

    /// Whether `member ∈ set`.
    pub fn contains(&self, set: Value, member: Value) -> bool {
        match self.content(member) {
            Content::Integer(integer) => self.members(set).contains_integer(integer),
            _ => self.members(set).others().binary_search(&member).is_ok(),
        }
    }

    /// A term for each value of the store, by the value's index.
    ///
    /// A set is its listed members, lone integers included, in union with an interval for each
    /// longer run of integers.
    pub fn to_terms(&self, terms: &mut Terms) -> Vec<Term> {
        let mut made: Vec<Term> = Vec::with_capacity(self.contents.len());
        for content in &self.contents {
            let of = |values: &[Value]| values.iter().map(|v| made[v.index()]).collect::<Vec<_>>();
            let term = match &**content {
                Content::Integer(integer) => terms.integer(integer.clone()),
                Content::Construct(name, args) => terms.construct(name, &of(args)),
                Content::Set(set) => {
                    let (mut listed, mut runs) = (of(set.others()), Vec::new());
                    for (low, high) in set.ranges() {
                        let (low, high) = (terms.integer(low), terms.integer(high));
                        if low == high {
                            listed.push(low);
                        } else {
                            runs.push(terms.interval(low, high));
                        }
                    }
                    runs.into_iter()
                        .fold(terms.enumerate(&listed), |set, run| terms.union(set, run))
                }
            };
            made.push(term);
        }
        made
    }
}
