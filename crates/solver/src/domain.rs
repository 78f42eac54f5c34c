//! Finite sets of integers as lists of intervals, after the domain module of the FaCiLe library
//! as it was verified in Coq for the CoqbinFD solver.

use syllog_logic::Integer;

/// A finite set of integers of any size.
///
/// Its intervals are sorted, not empty, disjoint and not adjacent, so a set has one form, and what
/// an operation costs depends on the number of intervals alone. The size is kept at hand.
///
/// ```
/// use syllog_solver::Domain;
///
/// let mut domain = Domain::interval(1, 1_000_000_000_000i64).unwrap();
/// domain.remove(&7.into());
/// assert_eq!(domain.to_string(), "{1..6, 8..1000000000000}");
/// assert_eq!(*domain.size(), 999_999_999_999i64.into());
/// assert!(Domain::create([5, 3, 1]).included(&domain));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Domain {
    intervals: Vec<(Integer, Integer)>,
    size: Integer,
}

impl Domain {
    /// No values.
    pub fn empty() -> Self {
        Self::default()
    }

    /// The values 0 and 1.
    pub fn boolean() -> Self {
        Self::from_intervals([(Integer::ZERO, Integer::ONE)])
    }

    /// The values from `low` to `high`, both included; `None` if `low` is greater.
    pub fn interval(low: impl Into<Integer>, high: impl Into<Integer>) -> Option<Self> {
        Some(Self::from_intervals([(low.into(), high.into())])).filter(|domain| !domain.is_empty())
    }

    /// One value.
    pub fn singleton(value: impl Into<Integer>) -> Self {
        Self::create([value])
    }

    /// These values, in any order and perhaps repeated.
    pub fn create(values: impl IntoIterator<Item = impl Into<Integer>>) -> Self {
        Self::from_intervals(
            values.into_iter().map(Into::into).map(|value: Integer| (value.clone(), value)),
        )
    }

    /// The values in any of these intervals, which may overlap or be empty.
    pub fn from_intervals(intervals: impl IntoIterator<Item = (Integer, Integer)>) -> Self {
        let mut intervals: Vec<_> =
            intervals.into_iter().filter(|(low, high)| low <= high).collect();
        intervals.sort();
        intervals.dedup_by(|(low, high), (_, end)| {
            let touches = *low <= &*end + Integer::ONE;
            if touches && high > end {
                std::mem::swap(high, end);
            }
            touches
        });
        let size = intervals.iter().map(|(low, high)| high - low + Integer::ONE).sum();
        Self { intervals, size }
    }

    /// The intervals in ascending order, both ends included.
    pub fn intervals(&self) -> &[(Integer, Integer)] {
        &self.intervals
    }

    /// The number of values.
    pub fn size(&self) -> &Integer {
        &self.size
    }

    /// The least value.
    pub fn min(&self) -> Option<&Integer> {
        self.intervals.first().map(|(low, _)| low)
    }

    /// The greatest value.
    pub fn max(&self) -> Option<&Integer> {
        self.intervals.last().map(|(_, high)| high)
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.intervals.is_empty()
    }

    /// Whether there is exactly one value.
    pub fn is_singleton(&self) -> bool {
        self.size.is_one()
    }

    /// The value of a singleton.
    pub fn value(&self) -> Option<&Integer> {
        self.min().filter(|_| self.is_singleton())
    }

    /// The values in ascending order, made as they are asked for.
    pub fn values(&self) -> impl Iterator<Item = Integer> {
        self.intervals.iter().flat_map(|(low, high)| {
            std::iter::successors(Some(low.clone()), move |value| {
                (value < high).then(|| value + Integer::ONE)
            })
        })
    }

    /// Folds over the values from the greatest to the least, as `fold_right` does over a list.
    pub fn fold<T>(&self, initial: T, mut combine: impl FnMut(Integer, T) -> T) -> T {
        let descending = self.intervals.iter().rev().flat_map(|(low, high)| {
            std::iter::successors(Some(high.clone()), move |value| {
                (value > low).then(|| value - Integer::ONE)
            })
        });
        descending.fold(initial, |folded, value| combine(value, folded))
    }

    /// Whether some value passes the test.
    pub fn exists(&self, mut test: impl FnMut(&Integer) -> bool) -> bool {
        self.values().any(|value| test(&value))
    }

    /// The place of the first interval that does not end before the value.
    fn place(&self, value: &Integer) -> usize {
        self.intervals.partition_point(|(_, high)| high < value)
    }

    /// Whether this is one of the values.
    pub fn member(&self, value: &Integer) -> bool {
        self.intervals.get(self.place(value)).is_some_and(|(low, _)| low <= value)
    }

    /// The least value that is not below this one.
    pub fn at_least<'a>(&'a self, value: &'a Integer) -> Option<&'a Integer> {
        self.intervals.get(self.place(value)).map(|(low, _)| low.max(value))
    }

    /// Takes a value out, and says whether it was there.
    pub fn remove(&mut self, value: &Integer) -> bool {
        let place = self.place(value);
        let Some((low, high)) = self.intervals.get_mut(place).filter(|(low, _)| low <= value)
        else {
            return false;
        };
        match (low == value, high == value) {
            (true, true) => drop(self.intervals.remove(place)),
            (true, false) => *low += Integer::ONE,
            (false, true) => *high -= Integer::ONE,
            (false, false) => {
                let above = (value + Integer::ONE, std::mem::replace(high, value - Integer::ONE));
                self.intervals.insert(place + 1, above);
            }
        }
        self.size -= Integer::ONE;
        true
    }

    /// Puts a value in, and says whether it is new.
    pub fn add(&mut self, value: &Integer) -> bool {
        if self.member(value) {
            return false;
        }
        let place = self.place(value);
        let joins_below = place > 0 && self.intervals[place - 1].1 == value - Integer::ONE;
        let joins_above =
            self.intervals.get(place).is_some_and(|(low, _)| *low == value + Integer::ONE);
        match (joins_below, joins_above) {
            (true, true) => self.intervals[place - 1].1 = self.intervals.remove(place).1,
            (true, false) => self.intervals[place - 1].1 = value.clone(),
            (false, true) => self.intervals[place].0 = value.clone(),
            (false, false) => self.intervals.insert(place, (value.clone(), value.clone())),
        }
        self.size += Integer::ONE;
        true
    }

    /// Whether every value is one of `other`.
    pub fn included(&self, other: &Domain) -> bool {
        let is_covered = |(low, high): &(Integer, Integer)| {
            other
                .intervals
                .get(other.place(low))
                .is_some_and(|(start, end)| start <= low && high <= end)
        };
        self.intervals.iter().all(is_covered)
    }

    /// The values of either.
    #[must_use]
    pub fn union(&self, other: &Domain) -> Domain {
        Self::from_intervals(self.intervals.iter().chain(&other.intervals).cloned())
    }

    /// The values of both.
    #[must_use]
    pub fn intersection(&self, other: &Domain) -> Domain {
        Self::from_intervals(self.intervals.iter().flat_map(|(low, high)| {
            let overlapping = other.intervals[other.place(low)..]
                .iter()
                .take_while(move |(start, _)| start <= high);
            overlapping.map(move |(start, end)| (low.max(start).clone(), high.min(end).clone()))
        }))
    }

    /// The values that are not in `other`.
    #[must_use]
    pub fn difference(&self, other: &Domain) -> Domain {
        let (Some(min), Some(max)) = (self.min(), self.max()) else { return Self::empty() };
        let starts = [min.clone()]
            .into_iter()
            .chain(other.intervals.iter().map(|(_, high)| high + Integer::ONE));
        let ends = other.intervals.iter().map(|(low, _)| low - Integer::ONE).chain([max.clone()]);
        self.intersection(&Self::from_intervals(starts.zip(ends)))
    }
}

impl std::fmt::Display for Domain {
    /// As in `{1..3, 5}`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let show = |(low, high): &(Integer, Integer)| {
            if low == high { low.to_string() } else { format!("{low}..{high}") }
        };
        write!(f, "{{{}}}", self.intervals.iter().map(show).collect::<Vec<_>>().join(", "))
    }
}
