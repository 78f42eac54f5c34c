//! The closed terms in a quantifier. What it says of a value changes only at them, so they and their
//! neighbours are the likeliest instances.

use std::sync::Arc;

use syllog_logic::{Kind, Op, Query, Term};

use super::Quantifiers;
use crate::core::Turn;
use crate::intervals::shifted;

#[derive(Debug, Default)]
pub struct Landmarks {
    /// The sets that a bound term may be a member of.
    pub sets: Vec<Term>,
    /// The integers that a bound term is compared with, and the integers next to them.
    pub ends: Vec<Term>,
    /// All other closed values.
    pub elements: Vec<Term>,
}

impl Turn<'_, '_, Quantifiers> {
    pub(super) fn landmarks(&mut self, binder: Term) -> Arc<Landmarks> {
        if let Some(known) = self.own.landmarks.get(&binder) {
            return known.clone();
        }
        let (terms, mut found, mut compared) = (&self.core.terms, Landmarks::default(), Vec::new());
        for part in
            Query::new([binder]).subterms(terms).into_iter().filter(|&part| terms.loose(part) > 0)
        {
            let is_closed_value = |&(_, &arg): &(usize, &Term)| {
                terms.loose(arg) == 0 && terms.kind(arg) == Some(Kind::Value)
            };
            for (place, &arg) in terms.args(part).iter().enumerate().filter(is_closed_value) {
                match (terms.op(part), place, terms.op(arg)) {
                    (Op::AtMost, ..) => compared.push(arg),
                    (Op::Member, 1, Op::Interval) => compared.extend(terms.args(arg)),
                    (Op::Member, 1, _) => found.sets.push(arg),
                    _ => found.elements.push(arg),
                }
            }
        }
        found.ends = compared
            .into_iter()
            .flat_map(|end| {
                [end, shifted(&mut self.core.terms, end, 1), shifted(&mut self.core.terms, end, -1)]
            })
            .collect();
        for list in [&mut found.sets, &mut found.ends, &mut found.elements] {
            list.sort_unstable();
            list.dedup();
        }
        self.own.landmarks.entry(binder).or_insert(Arc::new(found)).clone()
    }

    /// Gives the landmarks values in the candidate model, where they are tried as instances.
    pub(super) fn touch_landmarks(&mut self, binder: Term) {
        let landmarks = self.landmarks(binder);
        landmarks.sets.iter().for_each(|&set| self.core.range_over(set));
        landmarks.ends.iter().chain(&landmarks.elements).for_each(|&term| self.core.touch(term));
    }
}
