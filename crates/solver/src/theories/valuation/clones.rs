//! The fresh values that a generic element stands for. Integers stay ranges, however many they are.

use syllog_logic::{Integer, Op, Set, Term, Terms, Value};

use super::classes::Valuation;
use super::symbols::ends_in_name;
use crate::core::Population;
use crate::shape::is_infinite;
use crate::{Domain, Unknown};

/// The most fresh values, other than integers, that a model lists.
const MAX_LISTED: u32 = 1 << 20;

impl Valuation<'_> {
    pub fn populate(&mut self, terms: &Terms, population: &Population) -> Result<(), Unknown> {
        self.clones.extend(population.generic.iter().map(|&root| (root, Set::EMPTY)));
        for (root, count) in &population.counts {
            let integers = match population.segments.get(root) {
                Some(segment) => self.fresh.integers_within(segment, count),
                None => self.fresh.integers(count),
            };
            let sort = population.sorts.get(root).copied();
            let members = match sort.map(|sort| (sort, terms.op(sort))) {
                Some((sort, Op::SetSort | Op::ConstructSort(_))) => {
                    self.wrap_all(terms, sort, &integers)?
                }
                other => {
                    if let Some((_, Op::OpaqueSort(name))) = other {
                        self.domains
                            .entry(name)
                            .or_default()
                            .1
                            .extend_from_slice(integers.intervals());
                    }
                    Set::new(&self.values, [], integers.intervals().iter().cloned())
                }
            };
            self.clones.insert(*root, members);
        }
        Ok(())
    }

    fn wrap_all(&mut self, terms: &Terms, sort: Term, integers: &Domain) -> Result<Set, Unknown> {
        if *integers.size() > MAX_LISTED.into() {
            return Err(Unknown::Undecided(
                "a model needs more than 2^20 members that are no integers",
            ));
        }
        let members: Vec<Value> =
            integers.values().filter_map(|integer| self.wrap(terms, sort, &integer)).collect();
        Ok(Set::new(&self.values, members, []))
    }

    /// A value of an infinite sort that holds the integer or a new atom, and so differs from all that do not.
    fn wrap(&mut self, terms: &Terms, sort: Term, integer: &Integer) -> Option<Value> {
        let parts = terms.args(sort);
        let carrier = parts.iter().position(|&part| is_infinite(terms, part));
        Some(match terms.op(sort) {
            Op::EitherSort => self.wrap(terms, parts[carrier?], integer)?,
            Op::SetSort => {
                let member = self.wrap(terms, parts[0], integer)?;
                self.values.set([member])
            }
            Op::ConstructSort(name) => {
                let argument = |(place, &part)| {
                    if place + 1 == parts.len() && ends_in_name(terms, sort) {
                        Some(self.fresh.atom(&mut self.values))
                    } else if Some(place) == carrier {
                        self.wrap(terms, part, integer)
                    } else {
                        self.inhabitant(terms, part)
                    }
                };
                let args = parts.iter().enumerate().map(argument).collect::<Option<_>>()?;
                self.values.construct(terms.text(name).clone(), args)
            }
            op => {
                let value = self.values.integer(integer.clone());
                if let Op::OpaqueSort(name) = op {
                    self.domains.entry(name).or_default().0.push(value);
                }
                value
            }
        })
    }
}
