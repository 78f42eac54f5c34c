//! Times three representations of a domain on searches that use it as the solver does: they take
//! values out, put them back on backtracking, and ask for members, the size and the least value.
//!
//! Run it with `cargo run --release -p syllog-solver --example domains`.

use std::time::Instant;

use syllog_logic::Integer;
use syllog_solver::Domain;

/// Values are `0..width`. They are put back in the reverse order of their removal.
trait Representation {
    fn full(width: usize) -> Self;
    fn remove(&mut self, value: usize) -> bool;
    fn restore(&mut self, value: usize);
    fn size(&self) -> usize;
    fn least(&self) -> Option<usize>;
}

impl Representation for Domain {
    fn full(width: usize) -> Self {
        Domain::interval(0, width - 1).unwrap_or_default()
    }

    fn remove(&mut self, value: usize) -> bool {
        Domain::remove(self, &Integer::from(value))
    }

    fn restore(&mut self, value: usize) {
        self.add(&Integer::from(value));
    }

    fn size(&self) -> usize {
        usize::try_from(Domain::size(self)).unwrap_or(usize::MAX)
    }

    fn least(&self) -> Option<usize> {
        usize::try_from(self.min()?).ok()
    }
}

struct BitVector {
    words: Vec<u64>,
    size: usize,
}

impl Representation for BitVector {
    fn full(width: usize) -> Self {
        let word = |start: usize| u64::MAX >> 64usize.saturating_sub(width - start);
        Self { words: (0..width).step_by(64).map(word).collect(), size: width }
    }

    fn remove(&mut self, value: usize) -> bool {
        let had = self.words[value / 64] >> (value % 64) & 1 == 1;
        self.words[value / 64] &= !(1 << (value % 64));
        self.size -= usize::from(had);
        had
    }

    fn restore(&mut self, value: usize) {
        self.words[value / 64] |= 1 << (value % 64);
        self.size += 1;
    }

    fn size(&self) -> usize {
        self.size
    }

    fn least(&self) -> Option<usize> {
        let place = self.words.iter().position(|&word| word != 0)?;
        Some(64 * place + self.words[place].trailing_zeros() as usize)
    }
}

/// The members are the first `size` of `values`, and `places` is the inverse of `values`.
struct SparseSet {
    values: Vec<usize>,
    places: Vec<usize>,
    size: usize,
}

impl Representation for SparseSet {
    fn full(width: usize) -> Self {
        Self { values: (0..width).collect(), places: (0..width).collect(), size: width }
    }

    fn remove(&mut self, value: usize) -> bool {
        let had = self.places[value] < self.size;
        if had {
            self.size -= 1;
            let last = self.values[self.size];
            self.values.swap(self.places[value], self.size);
            self.places.swap(value, last);
        }
        had
    }

    fn restore(&mut self, _: usize) {
        self.size += 1;
    }

    fn size(&self) -> usize {
        self.size
    }

    fn least(&self) -> Option<usize> {
        self.values[..self.size].iter().copied().min()
    }
}

/// Variables `i` and `j` may not take values that differ by any of these, as `value(j) - value(i)`.
type Forbidden = fn(i: isize, j: isize) -> [isize; 3];

/// Forward checking with the smallest domain first, for at most `nodes` nodes.
fn search<D: Representation>(
    domains: &mut [D],
    open: &mut Vec<usize>,
    width: usize,
    forbidden: Forbidden,
    nodes: &mut usize,
) {
    let Some(place) = (0..open.len()).min_by_key(|&place| domains[open[place]].size()) else {
        return;
    };
    let (variable, mut tried) = (open.remove(place), Vec::new());
    while let Some(value) = domains[variable].least().filter(|_| *nodes > 0) {
        *nodes -= 1;
        let mut removed = Vec::new();
        for &other in open.iter() {
            let values = forbidden(variable as isize, other as isize)
                .map(|offset| value.wrapping_add_signed(offset));
            removed.extend(
                values
                    .into_iter()
                    .filter(|&v| v < width && domains[other].remove(v))
                    .map(|v| (other, v)),
            );
        }
        search(domains, open, width, forbidden, nodes);
        removed.into_iter().rev().for_each(|(other, value)| domains[other].restore(value));
        domains[variable].remove(value);
        tried.push(value);
    }
    tried.into_iter().rev().for_each(|value| domains[variable].restore(value));
    open.insert(place, variable);
}

fn milliseconds<D: Representation>(
    variables: usize,
    width: usize,
    forbidden: Forbidden,
    mut nodes: usize,
) -> f64 {
    let start = Instant::now();
    let mut domains: Vec<D> = (0..variables).map(|_| D::full(width)).collect();
    search(&mut domains, &mut (0..variables).collect(), width, forbidden, &mut nodes);
    start.elapsed().as_secs_f64() * 1e3
}

fn main() {
    let queens: Forbidden = |i, j| [0, j - i, i - j];
    let different: Forbidden = |_, _| [0; 3];
    let workloads = [
        ("12 queens", 12, 12, queens, 200_000),
        ("60 queens", 60, 60, queens, 200_000),
        ("20 different among 10^6", 20, 1_000_000, different, 200),
    ];
    println!("{:24} {:>14} {:>14} {:>14}", "ms", "interval list", "bit vector", "sparse set");
    for (name, variables, width, forbidden, nodes) in workloads {
        let runs = [milliseconds::<Domain>, milliseconds::<BitVector>, milliseconds::<SparseSet>];
        let [list, bits, sparse] = runs.map(|run| run(variables, width, forbidden, nodes));
        println!("{name:24} {list:14.2} {bits:14.2} {sparse:14.2}");
    }
}
