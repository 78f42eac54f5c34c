//! The counts of a campaign.

use std::fmt;
use std::ops::AddAssign;

/// What was tried on some problems. Each query of a state machine has an answer of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// All of them.
    pub problems: u64,
    /// Those with a certified solution.
    pub sat: u64,
    /// Those that are certified to have none.
    pub unsat: u64,
    /// Those that both solvers decided; or programs that also answered a query.
    pub twice: u64,
    /// Those whose answer the naive evaluator confirmed: it evaluated a model, tried every small
    /// assignment, or listed the same solutions.
    pub naive: u64,
    /// Complete lists of ground answers or stable models that equal the naive ones.
    pub lists: u64,
    /// Answers of peers to problems with a certified answer.
    pub peers: u64,
    /// Mutated proofs that the checker was given.
    pub mutants: u64,
    /// Proofs that it was given for a problem of the opposite answer.
    pub transplants: u64,
    /// Obligations of state machines that are certified to hold.
    pub proved: u64,
    /// Those that are certified to fail.
    pub failed: u64,
    /// Printed models and lists of answers that were read back.
    pub read_back: u64,
    /// Programs that were also decided with their clauses in consulted files.
    pub consulted: u64,
    /// Problems that a peer was given, whether it answered or not.
    pub asked: u64,
}

impl Tally {
    const HEADINGS: [&str; 9] =
        ["problems", "sat", "unsat", "twice", "naive", "lists", "peers", "mutants", "transplants"];

    fn counts(&mut self) -> [&mut u64; 9] {
        let Self { problems, sat, unsat, twice, naive, lists, peers, mutants, transplants, .. } =
            self;
        [problems, sat, unsat, twice, naive, lists, peers, mutants, transplants]
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, mut other: Self) {
        self.counts().into_iter().zip(other.counts()).for_each(|(sum, count)| *sum += *count);
        self.proved += other.proved;
        self.failed += other.failed;
        self.read_back += other.read_back;
        self.consulted += other.consulted;
        self.asked += other.asked;
    }
}

/// What a campaign tried. It displays as a table.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The name and the counts of each fragment.
    pub fragments: Vec<(&'static str, Tally)>,
    /// How many problems showed a fault.
    pub findings: usize,
}

impl Report {
    /// The counts of all fragments together.
    pub fn total(&self) -> Tally {
        let mut total = Tally::default();
        self.fragments.iter().for_each(|&(_, tally)| total += tally);
        total
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths = Tally::HEADINGS.map(|heading| heading.len().max(6) + 2);
        let mut row = |name: &str, cells: [String; 9]| {
            write!(f, "{name:11}")?;
            cells.iter().zip(widths).try_for_each(|(cell, width)| write!(f, "{cell:>width$}"))?;
            writeln!(f)
        };
        row("fragment", Tally::HEADINGS.map(String::from))?;
        for (name, mut tally) in self.fragments.iter().copied().chain([("total", self.total())]) {
            row(name, tally.counts().map(|count| count.to_string()))?;
        }
        let Tally { proved, failed, read_back, consulted, asked, .. } = self.total();
        if proved + failed > 0 {
            writeln!(f, "obligations: {proved} proved, {failed} failed")?;
        }
        for (what, count) in
            [("read back", read_back), ("consulted", consulted), ("given to peers", asked)]
        {
            if count > 0 {
                writeln!(f, "{what}: {count}")?;
            }
        }
        write!(f, "findings: {}", self.findings)
    }
}
