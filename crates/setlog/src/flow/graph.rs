//! Places that hold values, and the forms that those may have. Places that exchange values are one.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use hashbrown::HashSet;
use syllog_logic::Op;

pub type Place = usize;

/// The head and the arity of a sort: a set, an integer or a constructor.
pub type Form = (Op, usize);

pub const SET: Form = (Op::SetSort, 1);
pub const INTEGER: Form = (Op::IntegerSort, 0);

#[derive(Default)]
pub struct Graph {
    parents: Vec<Place>,
    /// For a place that is its own parent: how many it stands for, and the parts of each form.
    roots: Vec<(usize, BTreeMap<Form, Vec<Place>>)>,
}

impl Graph {
    pub fn fresh(&mut self) -> Place {
        self.parents.push(self.parents.len());
        self.roots.push((1, BTreeMap::new()));
        self.parents.len() - 1
    }

    pub fn find(&self, mut place: Place) -> Place {
        while self.parents[place] != place {
            place = self.parents[place];
        }
        place
    }

    pub fn forms(&self, place: Place) -> &BTreeMap<Form, Vec<Place>> {
        &self.roots[self.find(place)].1
    }

    /// Notes that a value of this form may be in the place, and gives the places of its parts.
    pub fn add(&mut self, place: Place, form: Form) -> Vec<Place> {
        let root = self.find(place);
        if !self.roots[root].1.contains_key(&form) {
            let parts = (0..form.1).map(|_| self.fresh()).collect();
            self.roots[root].1.insert(form, parts);
        }
        self.roots[root].1[&form].clone()
    }

    pub fn merge(&mut self, a: Place, b: Place) {
        let mut open = vec![(a, b)];
        while let Some((a, b)) = open.pop() {
            let mut pair = [self.find(a), self.find(b)];
            pair.sort_by_key(|&root| self.roots[root].0);
            let [small, large] = pair;
            if small == large {
                continue;
            }
            let (count, forms) = std::mem::take(&mut self.roots[small]);
            self.parents[small] = large;
            self.roots[large].0 += count;
            for (form, parts) in forms {
                match self.roots[large].1.entry(form) {
                    Entry::Vacant(entry) => _ = entry.insert(parts),
                    Entry::Occupied(own) => open.extend(own.get().iter().copied().zip(parts)),
                }
            }
        }
    }

    /// Some places and those of their parts, at any depth.
    pub fn within(&self, places: impl IntoIterator<Item = Place>) -> HashSet<Place> {
        let (mut found, mut open) = (HashSet::new(), Vec::from_iter(places));
        while let Some(place) = open.pop() {
            if found.insert(self.find(place)) {
                open.extend(self.forms(place).values().flatten());
            }
        }
        found
    }
}
