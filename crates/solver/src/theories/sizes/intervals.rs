//! Intervals whose members must all be known.
//!
//! A short interval with constant ends lists its members. Any other is counted: the elements whose
//! values lie in it are its members, and generic elements fill the rest. Where such intervals
//! overlap, the segments between their ends are counted too, so that each has room for its values.

use std::collections::BTreeMap;

use dashu_int::ops::BitTest;
use syllog_logic::{Integer, Op, Term};

use super::Sizes;
use crate::Domain;
use crate::core::{Candidate, Numbers, Task, Tier, Turn};
use crate::intervals::{shifted, short_interval};
use crate::shape::pair;

/// A counted interval that is listed gains at least this many members in a round, and then doubles.
const LISTED_PER_ROUND: usize = 4;

impl Turn<'_, '_, Sizes> {
    pub(super) fn watch_interval(&mut self, interval: Term) {
        self.core
            .members_of(interval)
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|x| self.core.need_value(x));
        let Some((mut value, high)) =
            short_interval(&self.core.terms, self.core.features, interval)
        else {
            let size = self.core.terms.cardinality(interval);
            self.own.intervals.push(interval);
            return self.core.touch(size);
        };
        while value <= high {
            let literal = self.core.terms.integer(value.clone());
            let member = self.core.member(literal, interval);

            self.core.branch.push(Tier::Named, Task::Need(member));
            value += Integer::ONE;
        }
    }

    fn ends(&self, candidate: &Candidate, interval: Term) -> (Integer, Integer) {
        let (a, b) = pair(&self.core.terms, interval);
        (candidate.number(&self.core.terms, a), candidate.number(&self.core.terms, b))
    }

    /// Makes the counted intervals agree with the values. False if the branch now has more to do.
    pub(super) fn fill_intervals(&mut self, candidate: &mut Candidate) -> bool {
        if self.own.intervals.is_empty() {
            return true;
        }
        let intervals: Vec<_> = self
            .own
            .intervals
            .iter()
            .map(|&interval| (interval, self.ends(candidate, interval)))
            .collect();
        let (Candidate { numbers, population, .. }, mut settled) = (candidate, true);
        for place in 0..self.core.branch.elements.len() {
            let x = self.core.branch.elements.items()[place];
            let Some((_, value)) = numbers.get(&self.core.egraph.root(x)) else { continue };
            for (interval, _) in
                intervals.iter().filter(|(_, (low, high))| low <= value && value <= high)
            {
                let member = self.core.member(x, *interval);
                if !self.core.branch.active.contains(member) {
                    self.core.split(member);
                    settled = false;
                }
            }
        }
        for (interval, ends) in &intervals {
            settled &= !self.core.branch.ranges.contains(*interval)
                || self.list_from_start(*interval, ends, numbers);
        }
        let segments = self.segments(&intervals);
        for &(segment, _) in &segments {
            if !self.core.branch.watched.contains(segment) {
                self.own.segments.insert(segment);
                self.core.watch(segment);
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
            (self.core.terms.cardinality(interval), (high - low + Integer::ONE).bit_len());
        for bits in 0..=limit {
            let most = self.core.terms.integer(Integer::ONE << bits);
            let is_short = self.core.comparison(size, most);
            if self.core.sat.value(is_short).is_none() {
                self.core.split(is_short);
                return false;
            }
        }
        let value = |x| numbers.get(&self.core.egraph.root(x)).map(|(_, value)| value.clone());
        let listed = Domain::create(self.core.members_of(interval).filter_map(value));
        let missing = Domain::from_intervals([(low.clone(), high.clone())]).difference(&listed);
        let (start, _) = pair(&self.core.terms, interval);
        for value in
            missing.values().take(listed.size().try_into().unwrap_or(0usize).max(LISTED_PER_ROUND))
        {
            let term = shifted(&mut self.core.terms, start, value - low);
            let member = self.core.member(term, interval);
            self.core.split(member);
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
            intervals.iter().filter(|(interval, _)| !self.own.segments.contains(interval))
        {
            let (a, b) = pair(&self.core.terms, *interval);
            cuts.entry(low.clone()).or_default()[0].get_or_insert(a);
            cuts.entry(high + Integer::ONE).or_default()[1].get_or_insert(b);
        }
        let (cuts, mut segments) = (Vec::from_iter(cuts), Vec::new());
        for ((low, start), (past, end)) in cuts.iter().zip(cuts.iter().skip(1)) {
            let ends = (low.clone(), past - Integer::ONE);
            if let Some(same) = intervals.iter().find(|(_, other)| *other == ends) {
                segments.push(same.clone());
            } else if intervals.iter().any(|(_, (from, to))| from <= low && low <= to) {
                let first = start[0]
                    .or_else(|| start[1].map(|before| shifted(&mut self.core.terms, before, 1)));
                let last =
                    end[1].or_else(|| end[0].map(|after| shifted(&mut self.core.terms, after, -1)));
                segments.extend(first.zip(last).map(|(first, last)| {
                    (self.core.terms.make(Op::Interval, &[first, last]), ends)
                }));
            }
        }
        segments
    }
}
