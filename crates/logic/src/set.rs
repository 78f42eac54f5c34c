//! Finite sets of values, in one canonical form that keeps runs of integers small.

use crate::{Content, Integer, Value, Values, long_words};

/// A finite set. Two sets have the same members exactly when they are equal as data.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Set {
    /// Strictly ascending and even in number. An integer is a member if an odd number of these are
    /// at most that integer: a run starts at one edge and ends just before the next.
    edges: Vec<Integer>,
    /// The members that are no integers, strictly ascending by handle.
    others: Vec<Value>,
}

impl Set {
    /// `∅`.
    pub const EMPTY: Set = Set { edges: Vec::new(), others: Vec::new() };

    /// The set of these members and of the integers in these ranges, both ends included.
    pub fn new(
        values: &Values,
        members: impl IntoIterator<Item = Value>,
        ranges: impl IntoIterator<Item = (Integer, Integer)>,
    ) -> Set {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        let mut set = Set::EMPTY;
        // Repeats go first, since each would copy an integer of any length.
        let mut members: Vec<_> = members.into_iter().collect();
        members.sort_unstable();
        members.dedup();
        for member in members {
            match values.content(member) {
                Content::Integer(integer) => ranges.push((integer.clone(), integer.clone())),
                _ => set.others.push(member),
            }
        }
        ranges.sort();
        for (low, high) in ranges {
            let past = high + Integer::ONE;
            match set.edges.last_mut() {
                Some(end) if low <= *end => *end = past.max(std::mem::take(end)),
                _ => set.edges.extend([low, past]),
            }
        }
        set
    }

    /// The maximal runs of integer members, ascending, both ends included.
    pub fn ranges(&self) -> impl Iterator<Item = (Integer, Integer)> {
        self.edges.chunks_exact(2).map(|run| (run[0].clone(), &run[1] - Integer::ONE))
    }

    /// The members that are no integers.
    pub fn others(&self) -> &[Value] {
        &self.others
    }

    /// Whether the set has no members.
    pub fn is_empty(&self) -> bool {
        self.edges.is_empty() && self.others.is_empty()
    }

    /// How many words describe the set, which is what an operation on it costs.
    pub fn footprint(&self) -> usize {
        self.edges.iter().map(|edge| 1 + long_words(edge)).sum::<usize>() + self.others.len()
    }

    /// The number of members.
    pub fn cardinality(&self) -> Integer {
        let runs = self.edges.chunks_exact(2).map(|run| &run[1] - &run[0]);
        runs.fold(Integer::from(self.others.len()), |total, run| total + run)
    }

    /// Whether an integer is a member.
    pub fn contains_integer(&self, integer: &Integer) -> bool {
        self.edges.partition_point(|edge| edge <= integer) % 2 == 1
    }

    /// `self ∩ other`.
    pub fn intersection(&self, other: &Set) -> Set {
        self.filter(other, true)
    }

    /// `self \ other`.
    pub fn difference(&self, other: &Set) -> Set {
        self.filter(other, false)
    }

    /// The members of `self` that are, or are not, in `other`.
    fn filter(&self, other: &Set, inside: bool) -> Set {
        // Only the edges of `other` within a run of `self` matter, so a small set is cheap to filter.
        let below = |bound| other.edges.partition_point(|edge| edge < bound);
        let candidates = self.edges.chunks_exact(2).flat_map(|run| {
            run[..1].iter().chain(&other.edges[below(&run[0])..below(&run[1])]).chain(&run[1..])
        });
        let mut edges = Vec::new();
        for edge in candidates {
            let kept = self.contains_integer(edge) && other.contains_integer(edge) == inside;
            if kept != (edges.len() % 2 == 1) {
                edges.push(edge.clone());
            }
        }
        let kept = |member: &Value| other.others.binary_search(member).is_ok() == inside;
        Set { edges, others: self.others.iter().copied().filter(kept).collect() }
    }
}
