//! The membership graph of a model, cut to what a person can take in.

use std::collections::HashMap;

use syllog_logic::{Content, Integer, Value, Values};

use super::document::{Graph, Vertex};

const MAX_VERTICES: usize = 150;

/// The most members that are drawn for one set.
const MAX_MEMBERS: usize = 24;

/// A longer run of integers is one vertex.
const MAX_RUN: u8 = 12;

const LABEL_LIMIT: usize = 24;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Value(Value),
    /// The integers from one to another.
    Run(Integer, Integer),
}

/// The graph below the values of some variables. `None` if it has no edge.
pub fn draw(
    values: &Values,
    named: Vec<(String, Value)>,
    mut write: impl FnMut(Value, usize) -> String,
) -> Option<Graph> {
    let mut drawing = Drawing { values, keys: Vec::new(), places: HashMap::new(), is_cut: false };
    let (mut names, mut roots) = (HashMap::<_, Vec<_>>::new(), Vec::new());
    // Half of the room is for what the variables hold.
    for (name, value) in named {
        let key = drawing.key(value);
        if !drawing.places.contains_key(&key) && drawing.keys.len() >= MAX_VERTICES / 2 {
            drawing.is_cut = true;
        } else if let Some(place) = drawing.place(key) {
            roots.extend((!names.contains_key(&place)).then_some(value));
            names.entry(place).or_default().push(name);
        }
    }
    let mut vertices = Vec::new();
    while let Some(key) = drawing.keys.get(vertices.len()).cloned() {
        let (label, is_set, parts) = match key {
            Key::Run(low, high) if low == high => (low.to_string(), false, Vec::new()),
            Key::Run(low, high) => (format!("{low} … {high}"), false, Vec::new()),
            Key::Value(value) => match values.content(value) {
                Content::Set(set) if set.is_empty() => ("∅".into(), true, Vec::new()),
                Content::Set(set) => {
                    let count = set.cardinality();
                    let plural = if count == Integer::ONE { "" } else { "s" };
                    (format!("{count} member{plural}"), true, drawing.members(value, &roots))
                }
                _ => (write(value, LABEL_LIMIT), false, drawing.sets_inside(value)),
            },
        };
        let parts = parts.into_iter().filter_map(|key| drawing.place(key)).collect();
        let names = names.remove(&vertices.len()).unwrap_or_default();
        vertices.push(Vertex { label, names, is_set, rank: 0, parts });
    }
    // A value is younger than its parts, and a run has none.
    let mut order = Vec::from_iter(0..vertices.len());
    order.sort_by_key(
        |&place| if let Key::Value(it) = drawing.keys[place] { Some(it) } else { None },
    );
    for place in order {
        let above = vertices[place].parts.iter().map(|&part| vertices[part].rank + 1).max();
        vertices[place].rank = above.unwrap_or(0);
    }
    let has_edge = vertices.iter().any(|vertex| vertex.rank > 0);
    has_edge.then_some(Graph { vertices, is_cut: drawing.is_cut })
}

struct Drawing<'a> {
    values: &'a Values,
    keys: Vec<Key>,
    places: HashMap<Key, usize>,
    is_cut: bool,
}

impl Drawing<'_> {
    fn key(&self, value: Value) -> Key {
        match self.values.content(value) {
            Content::Integer(integer) => Key::Run(integer.clone(), integer.clone()),
            _ => Key::Value(value),
        }
    }

    /// The place of a vertex, unless it is new and there is no room.
    fn place(&mut self, key: Key) -> Option<usize> {
        if !self.places.contains_key(&key) && self.keys.len() < MAX_VERTICES {
            self.places.insert(key.clone(), self.keys.len());
            self.keys.push(key.clone());
        }
        let place = self.places.get(&key).copied();
        self.is_cut |= place.is_none();
        place
    }

    /// Those that are the values of variables come first, so they are never the ones left out.
    fn members(&mut self, set: Value, roots: &[Value]) -> Vec<Key> {
        let named = roots.iter().filter(|&&root| self.values.contains(set, root));
        let mut members: Vec<_> = named.map(|&root| self.key(root)).collect();
        let integers = self.values.members(set).ranges().flat_map(|(low, high)| {
            if &high - &low >= Integer::from(MAX_RUN) {
                return vec![Key::Run(low, high)];
            }
            let each = (0..MAX_RUN).map(|step| &low + step).take_while(|it| *it <= high);
            each.map(|it| Key::Run(it.clone(), it)).collect()
        });
        let others = self.values.members(set).others().iter().map(|&it| Key::Value(it));
        for member in integers.chain(others) {
            if members.contains(&member) {
                continue;
            }
            if members.len() >= MAX_MEMBERS {
                self.is_cut = true;
                break;
            }
            members.push(member);
        }
        members
    }

    /// The sets among the arguments of a constructor, at any depth.
    fn sets_inside(&mut self, value: Value) -> Vec<Key> {
        let (mut open, mut sets) = (vec![value], Vec::new());
        for _ in 0..MAX_VERTICES {
            let Some(part) = open.pop() else { break };
            match self.values.content(part) {
                Content::Construct(_, args) => open.extend(args),
                Content::Set(_) if !sets.contains(&Key::Value(part)) => sets.push(Key::Value(part)),
                _ => {}
            }
        }
        self.is_cut |= !open.is_empty();
        sets
    }
}
