//! Intervals whose members must all be known.
//!
//! A short interval with constant ends lists its members. Any other is counted: the elements whose
//! values lie in it are its members, and generic elements fill the rest. Where such intervals
//! overlap, the segments between their ends are counted too, so that each has room for its values.

use std::collections::BTreeMap;

use dashu_int::ops::BitTest;
use syllog_logic::{Integer, Op, Term};

use super::Population;
use crate::Domain;
use crate::arithmetic::Numbers;
use crate::arithmetic::form::Form;
use crate::search::Solver;
use crate::shape::pair;
use crate::tableau::{Task, Tier};

/// The most members of an interval that is listed, in a query with sizes and in one without.
const SHORT_IF_COUNTED: u32 = 16;
const SHORT: u32 = 1 << 17;

/// A counted interval that is listed gains at least this many members in a round, and then doubles.
const LISTED_PER_ROUND: usize = 4;

impl Solver<'_> {
    /// The ends of an interval that is listed.
    pub fn short_interval(&self, interval: Term) -> Option<(Integer, Integer)> {
        let (a, b) = pair(&self.terms, interval);
        let constant = |end| {
            Some(Form::of(&self.terms, end))
                .filter(|form| form.summands.is_empty())
                .map(|form| form.constant)
        };
        let (low, high) = (constant(a)?, constant(b)?);
        let most = match (self.features.counts, self.features.has_binders) {
            (_, true) => SHORT,
            (true, _) => SHORT_IF_COUNTED,
            _ => SHORT_IF_COUNTED * SHORT_IF_COUNTED,
        };
        (&high - &low < most.into()).then_some((low, high))
    }

    pub fn watch_interval(&mut self, interval: Term) {
        self.members_of(interval).collect::<Vec<_>>().into_iter().for_each(|x| self.need_value(x));
        let Some((mut value, high)) = self.short_interval(interval) else {
            let size = self.terms.cardinality(interval);
            self.branch.intervals.push(interval);
            return self.touch(size);
        };
        while value <= high {
            let literal = self.terms.integer(value.clone());
            let member = self.member(literal, interval);

            // Its clauses make it a fact.
            self.recipe(member, Self::interval_bounds);
            self.branch.push(Tier::Named, Task::Need(member));
            value += Integer::ONE;
        }
    }

    fn ends(&self, interval: Term) -> (Integer, Integer) {
        let (a, b) = pair(&self.terms, interval);
        (self.arithmetic.value(&self.terms, a), self.arithmetic.value(&self.terms, b))
    }

    /// Makes the counted intervals agree with the values. False if the branch now has more to do.
    pub fn fill_intervals(&mut self, numbers: &Numbers, population: &mut Population) -> bool {
        if self.branch.intervals.is_empty() {
            return true;
        }
        let intervals: Vec<_> =
            self.branch.intervals.iter().map(|&interval| (interval, self.ends(interval))).collect();
        let mut settled = true;
        for place in 0..self.branch.elements.len() {
            let x = self.branch.elements.items()[place];
            let Some((_, value)) = numbers.get(&self.egraph.root(x)) else { continue };
            for (interval, _) in
                intervals.iter().filter(|(_, (low, high))| low <= value && value <= high)
            {
                let member = self.member(x, *interval);
                if !self.branch.active.contains(member) {
                    self.split(member);
                    settled = false;
                }
            }
        }
        for (interval, ends) in &intervals {
            settled &= !self.branch.ranges.contains(*interval)
                || self.list_from_start(*interval, ends, numbers);
        }
        let segments = self.segments(&intervals);
        for &(segment, _) in &segments {
            if !self.branch.watched.contains(segment) {
                self.counting.segments.insert(segment);
                self.watch(segment);
                settled = false;
            }
        }
        for &root in &population.generic {
            let Some((_, value)) = numbers.get(&root) else { continue };
            let around = segments.iter().find(|(_, (low, high))| low <= value && value <= high);
            population.segments.extend(around.map(|(_, ends)| (root, ends.clone())));
        }
        settled
    }

    /// A bound variable needs a term for each member. `start + k` moves with the interval, where a
    /// witness would need room in it. False if any such term is new.
    fn list_from_start(
        &mut self,
        interval: Term,
        (low, high): &(Integer, Integer),
        numbers: &Numbers,
    ) -> bool {
        // Short by preference: or else each new member may be answered by a longer interval.
        let (size, limit) =
            (self.terms.cardinality(interval), (high - low + Integer::ONE).bit_len());
        for bits in 0..=limit {
            let most = self.terms.integer(Integer::ONE << bits);
            let is_short = self.comparison(size, most);
            if self.sat.value(is_short).is_none() {
                self.split(is_short);
                return false;
            }
        }
        let value = |x| numbers.get(&self.egraph.root(x)).map(|(_, value)| value.clone());
        let listed = Domain::create(self.members_of(interval).filter_map(value));
        let missing = Domain::from_intervals([(low.clone(), high.clone())]).difference(&listed);
        let (start, _) = pair(&self.terms, interval);
        for value in
            missing.values().take(listed.size().try_into().unwrap_or(0usize).max(LISTED_PER_ROUND))
        {
            let term = self.shifted(start, value - low);
            let member = self.member(term, interval);
            self.split(member);
        }
        missing.is_empty()
    }

    /// The parts into which the ends of the intervals cut them.
    fn segments(
        &mut self,
        intervals: &[(Term, (Integer, Integer))],
    ) -> Vec<(Term, (Integer, Integer))> {
        // By value: a term that starts a segment there, and one that ends a segment just before.
        let mut cuts = BTreeMap::<Integer, [Option<Term>; 2]>::new();
        for (interval, (low, high)) in
            intervals.iter().filter(|(interval, _)| !self.counting.segments.contains(interval))
        {
            let (a, b) = pair(&self.terms, *interval);
            cuts.entry(low.clone()).or_default()[0].get_or_insert(a);
            cuts.entry(high + Integer::ONE).or_default()[1].get_or_insert(b);
        }
        let (cuts, mut segments) = (Vec::from_iter(cuts), Vec::new());
        for ((low, start), (past, end)) in cuts.iter().zip(cuts.iter().skip(1)) {
            let ends = (low.clone(), past - Integer::ONE);
            if let Some(same) = intervals.iter().find(|(_, other)| *other == ends) {
                segments.push(same.clone());
            } else if intervals.iter().any(|(_, (from, to))| from <= low && low <= to) {
                let first = start[0].or_else(|| start[1].map(|before| self.shifted(before, 1)));
                let last = end[1].or_else(|| end[0].map(|after| self.shifted(after, -1)));
                segments.extend(
                    first
                        .zip(last)
                        .map(|(first, last)| (self.terms.make(Op::Interval, &[first, last]), ends)),
                );
            }
        }
        segments
    }

    pub fn shifted(&mut self, term: Term, by: impl Into<Integer>) -> Term {
        match self.terms.as_integer(term) {
            Some(value) => self.terms.integer(value + by.into()),
            None => {
                let by = self.terms.integer(by);
                self.terms.sum(&[term, by])
            }
        }
    }
}
