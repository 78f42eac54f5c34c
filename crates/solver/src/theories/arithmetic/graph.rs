//! Constraints `a - b ≤ k` as a graph, with the shortest path between each two nodes.
//!
//! That tells at once of every bound that they imply, which the simplex cannot. Node 0 is the number 0.

use crate::sat::Lit;

/// The memory is quadratic in the nodes.
pub const MAX_NODES: usize = 1024;

/// With no weight beyond this, and no value beyond `MAX_VALUE`, all sums fit a word.
pub const MAX_WEIGHT: i64 = 1 << 40;
const MAX_VALUE: i64 = 1 << 58;

const NO_PATH: i64 = 1 << 60;

pub type Node = usize;

#[derive(Clone, Copy, Debug)]
struct Cell {
    limit: i64,
    /// The newest edge of the path.
    edge: u32,
    /// The caller's number for the pair, plus one.
    subject: u32,
}

const EMPTY: Cell = Cell { limit: NO_PATH, edge: 0, subject: 0 };

#[derive(Debug, Default)]
pub struct Graph {
    /// By `a` and then `b`: what is known of `a - b`.
    rows: Vec<Vec<Cell>>,
    edges: Vec<(Node, Node, Lit)>,
    /// They meet all edges.
    values: Vec<i64>,
    undo: Vec<(u16, u16, u32, i64)>,
    /// The lengths of `undo` and `edges` before each decision.
    levels: Vec<[usize; 2]>,
    /// The pairs with a subject whose limit has fallen, for the caller to take.
    pub news: Vec<(Node, Node, usize)>,
    targets: Vec<(Node, i64)>,
    is_drifting: bool,
}

impl Graph {
    pub fn new() -> Self {
        let mut graph = Self::default();
        graph.new_node();
        graph
    }

    pub fn new_node(&mut self) -> Node {
        let node = self.rows.len();
        self.rows.iter_mut().for_each(|row| row.push(EMPTY));
        self.rows.push(vec![EMPTY; node + 1]);
        self.rows[node][node].limit = 0;
        self.values.push(0);
        node
    }

    /// Whether it can take one more node or edge.
    pub fn has_room(&self) -> bool {
        self.rows.len() < MAX_NODES && !self.is_drifting
    }

    /// Asks for news of the difference of two nodes.
    pub fn follow(&mut self, a: Node, b: Node, subject: usize) {
        self.rows[a][b].subject = subject as u32 + 1;
        self.rows[b][a].subject = subject as u32 + 1;
    }

    pub fn limit(&self, a: Node, b: Node) -> i64 {
        self.rows[a][b].limit
    }

    pub fn value(&self, node: Node) -> i64 {
        self.values[node]
    }

    /// Takes other values that meet all edges, unless one is too large.
    pub fn set_values(&mut self, values: Vec<i64>) {
        if values.iter().all(|value| value.unsigned_abs() <= MAX_VALUE as u64) {
            self.values = values;
        }
    }

    /// Adds `a - b ≤ weight`. False, and no change, if the path from `b` to `a` contradicts that.
    pub fn add(&mut self, a: Node, b: Node, weight: i64, lit: Lit) -> bool {
        if self.limit(a, b) <= weight {
            return true;
        }
        if self.limit(b, a) + weight < 0 {
            return false;
        }
        self.repair(a, b, weight);
        let (edge, Self { rows, undo, news, targets, .. }) = (self.edges.len() as u32, &mut *self);
        targets.clear();
        for (node, (from_b, from_a)) in rows[b].iter().zip(&rows[a]).enumerate() {
            if from_b.limit < NO_PATH && weight + from_b.limit < from_a.limit {
                targets.push((node, weight + from_b.limit));
            }
        }
        for (source, row) in rows.iter_mut().enumerate() {
            let start = row[a].limit;
            if start == NO_PATH || start + weight >= row[b].limit {
                continue;
            }
            for &(target, rest) in &*targets {
                let cell = &mut row[target];
                if start + rest < cell.limit {
                    undo.push((source as u16, target as u16, cell.edge, cell.limit));
                    (cell.limit, cell.edge) = (start + rest, edge);
                    if cell.subject > 0 {
                        news.push((source, target, cell.subject as usize - 1));
                    }
                }
            }
        }
        self.edges.push((a, b, lit));
        true
    }

    /// Makes the values meet a new edge: raises `b` as far as leaves node 0 alone, and then lowers `a`.
    fn repair(&mut self, a: Node, b: Node, weight: i64) {
        let Self { rows, values, .. } = self;
        let raised = (values[a] - weight).min(rows[b][0].limit);
        if raised > values[b] {
            let paths = values.iter_mut().zip(&rows[b]).filter(|(_, cell)| cell.limit < NO_PATH);
            paths.for_each(|(value, cell)| *value = (raised - cell.limit).max(*value));
        }
        let lowered = values[b] + weight;
        if lowered < values[a] {
            let paths = values.iter_mut().zip(&*rows).filter(|(_, row)| row[a].limit < NO_PATH);
            paths.for_each(|(value, row)| *value = (lowered + row[a].limit).min(*value));
        }
        self.is_drifting |= values[a].abs().max(values[b].abs()) > MAX_VALUE;
    }

    /// The literals of the shortest path from `a` to `b`.
    pub fn path(&self, a: Node, b: Node, each: &mut impl FnMut(Lit)) {
        if a != b {
            let (from, to, lit) = self.edges[self.rows[a][b].edge as usize];
            self.path(a, from, each);
            each(lit);
            self.path(to, b, each);
        }
    }

    /// The limits between nodes other than 0 that have fallen since the last decision.
    pub fn newest_paths(&self) -> impl Iterator<Item = ((Node, Node), i64)> {
        let changes = &self.undo[self.levels.last().map_or(self.undo.len(), |level| level[0])..];
        let pairs = changes.iter().map(|&(a, b, ..)| (usize::from(a), usize::from(b)));
        pairs.filter(|&(a, b)| a != 0 && b != 0).map(|(a, b)| ((a, b), self.limit(a, b)))
    }

    /// Goes on to the next level, or back to an earlier one.
    pub fn reach(&mut self, level: u32) {
        if level as usize > self.levels.len() {
            return self.levels.push([self.undo.len(), self.edges.len()]);
        }
        let Some([undo, edges]) = self.levels.drain(level as usize..).next() else { return };
        for (a, b, edge, limit) in self.undo.drain(undo..).rev() {
            let cell = &mut self.rows[usize::from(a)][usize::from(b)];
            (cell.edge, cell.limit) = (edge, limit);
        }
        self.edges.truncate(edges);
        self.news.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_meet_the_edges_and_a_refused_edge_closes_a_negative_cycle() {
        for seed in 0..200 {
            let (mut rng, mut graph) = (fastrand::Rng::with_seed(seed), Graph::new());
            (0..6).for_each(|_| _ = graph.new_node());
            let mut edges: Vec<(Node, Node, i64)> = Vec::new();
            for _ in 0..60 {
                let (a, b, weight) = (rng.usize(..7), rng.usize(..7), rng.i64(-5..9));
                graph.reach(edges.len() as u32 + 1);
                if graph.add(a, b, weight, Lit::positive(edges.len())) {
                    edges.push((a, b, weight));
                } else {
                    let (mut at, mut total) = (b, weight);
                    graph.path(b, a, &mut |lit| {
                        assert_eq!(edges[lit.var()].0, at);
                        (at, total) = (edges[lit.var()].1, total + edges[lit.var()].2);
                    });
                    assert!(at == a && total < 0);
                    edges.truncate(rng.usize(..=edges.len()));
                    graph.reach(edges.len() as u32);
                }
                assert_eq!(graph.value(0), 0);
                assert!(edges.iter().all(|&(a, b, k)| graph.value(a) - graph.value(b) <= k));
            }
        }
    }
}
