//! Eliminates variables by resolution, the cheapest first, and drops what is subsumed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::Proved;
use crate::proof::{Proof, Step};
use crate::sat::Lit;
use crate::undo::Indexed;

/// The error is a step with no branch.
type Outcome = Result<(), Step>;

struct Clause {
    /// Ascending.
    lits: SmallVec<[Lit; 6]>,
    step: Step,
    /// A bit for each variable.
    signature: u64,
    is_alive: bool,
}

pub struct Resolution {
    clauses: Vec<Clause>,
    /// By literal: the clauses that hold it, and some that are dead.
    occurrences: Vec<Vec<u32>>,
    /// By literal: how many live clauses hold it.
    counts: Vec<usize>,
    /// Variables by their costs. An entry counts only while it has the present cost.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// The variables whose counts have changed since they were queued.
    changed: Vec<usize>,
    is_changed: Vec<bool>,
    /// Each eliminated variable, with the clauses that asserted it.
    eliminated: Vec<(Lit, Vec<u32>)>,
    /// How many more clauses may be visited.
    budget: u64,
}

fn signature(lits: &[Lit]) -> u64 {
    lits.iter().fold(0, |bits, lit| bits | 1 << (lit.var() % 64))
}

/// Whether one clause is within another, but perhaps for one literal of the other that it opposes.
fn within(small: &[Lit], large: &[Lit]) -> Option<Option<Lit>> {
    let (mut rest, mut opposed) = (large.iter(), None);
    for &lit in small {
        let &found = rest.find(|other| other.var() >= lit.var())?;
        if found != lit && (found != !lit || opposed.replace(found).is_some()) {
            return None;
        }
    }
    Some(opposed)
}

impl Resolution {
    pub fn new(variables: usize, budget: u64) -> Self {
        let (clauses, queue, changed, eliminated) = Default::default();
        Self {
            clauses,
            occurrences: vec![Vec::new(); 2 * variables],
            counts: vec![0; 2 * variables],
            queue,
            changed,
            is_changed: vec![false; variables],
            eliminated,
            budget,
        }
    }

    pub fn add_all(&mut self, mut clauses: Vec<Proved>, proof: &mut Proof) -> Outcome {
        // Units first, so that the longer clauses are shortened as they come.
        clauses.sort_by_key(|(lits, _)| lits.len().min(2));
        clauses.into_iter().try_for_each(|(mut lits, step)| {
            lits.sort_unstable();
            self.add(lits, SmallVec::from_slice(&[step]), proof)
        })
    }

    /// Eliminates each variable that has at most this many pairs of clauses, while the budget lasts.
    pub fn run(&mut self, most: usize, proof: &mut Proof) -> Outcome {
        while self.budget > 0 {
            for var in self.changed.drain(..) {
                self.is_changed[var] = false;
                self.queue.push(Reverse((self.counts[2 * var] * self.counts[2 * var + 1], var)));
            }
            let Some(&Reverse((cost, var))) = self.queue.peek().filter(|entry| entry.0.0 <= most)
            else {
                break;
            };
            self.queue.pop();
            let (positive, negative) = (self.counts[2 * var], self.counts[2 * var + 1]);
            if cost == positive * negative && positive + negative > 0 {
                self.eliminate(Lit::positive(var), proof)?;
            }
        }
        Ok(())
    }

    /// The clauses that are alive.
    pub fn left(&self) -> Vec<Proved> {
        self.clauses
            .iter()
            .filter(|clause| clause.is_alive)
            .map(|clause| (clause.lits.clone(), clause.step))
            .collect()
    }

    /// A literal for each variable such that all clauses hold, if none is left. False is preferred.
    pub fn solution(&self) -> Option<Vec<Lit>> {
        if self.clauses.iter().any(|clause| clause.is_alive) {
            return None;
        }
        let mut values = vec![false; self.is_changed.len()];
        for (lit, clauses) in self.eliminated.iter().rev() {
            let fails = |&clause: &u32| {
                self.clauses[clause as usize]
                    .lits
                    .iter()
                    .all(|lit| values[lit.var()] != lit.is_positive())
            };
            values[lit.var()] = clauses.iter().any(fails);
        }
        Some(
            values
                .into_iter()
                .enumerate()
                .map(|(var, holds)| Lit::positive(var).when(holds))
                .collect(),
        )
    }

    fn eliminate(&mut self, pivot: Lit, proof: &mut Proof) -> Outcome {
        let [positive, negative] = [pivot, !pivot].map(|lit| {
            let mut clauses = std::mem::take(&mut self.occurrences[lit.index()]);
            clauses.retain(|&clause| self.kill(clause));
            clauses
        });
        for &one in &positive {
            for &other in &negative {
                let [one, other] = [one, other].map(|clause| &self.clauses[clause as usize]);
                if !one.lits.iter().any(|&lit| lit != pivot && other.lits.contains(&!lit)) {
                    let mut lits: SmallVec<_> = one
                        .lits
                        .iter()
                        .chain(&other.lits)
                        .copied()
                        .filter(|lit| lit.var() != pivot.var())
                        .collect();
                    lits.sort_unstable();
                    lits.dedup();
                    self.add(lits, SmallVec::from_slice(&[one.step, other.step]), proof)?;
                }
            }
        }
        self.budget = self.budget.saturating_sub((positive.len() * negative.len()) as u64);
        self.eliminated.push((pivot, positive));
        Ok(())
    }

    /// Says whether the clause was alive.
    fn kill(&mut self, clause: u32) -> bool {
        let was_alive = std::mem::take(&mut self.clauses[clause as usize].is_alive);
        if was_alive {
            self.count(clause, |count| *count -= 1);
        }
        was_alive
    }

    fn count(&mut self, clause: u32, change: impl Fn(&mut usize)) {
        for lit in &self.clauses[clause as usize].lits {
            change(&mut self.counts[lit.index()]);
            if !std::mem::replace(&mut self.is_changed[lit.var()], true) {
                self.changed.push(lit.var());
            }
        }
    }

    /// Adds a clause that the hints prove, unless another subsumes it. Each shortens the other where it can.
    fn add(
        &mut self,
        lits: SmallVec<[Lit; 6]>,
        hints: SmallVec<[Step; 4]>,
        proof: &mut Proof,
    ) -> Outcome {
        let mut open: SmallVec<[_; 2]> = SmallVec::new();
        open.push((lits, hints));
        'next: while let Some((mut lits, mut hints)) = open.pop() {
            let (bits, mut larger) = (signature(&lits), SmallVec::<[_; 4]>::new());
            for (place, side) in lits
                .iter()
                .enumerate()
                .flat_map(|(place, &lit)| [(place, lit), (place, !lit)])
                .collect::<SmallVec<[_; 16]>>()
            {
                let (clauses, occurrences) = (&self.clauses, &mut self.occurrences[side.index()]);
                if occurrences.len() > 2 * self.counts[side.index()] {
                    occurrences.retain(|&clause| clauses[clause as usize].is_alive);
                }
                self.budget = self.budget.saturating_sub(occurrences.len() as u64);
                for &number in occurrences.iter().take(if self.budget > 0 { usize::MAX } else { 0 })
                {
                    let other = &clauses[number as usize];
                    if !other.is_alive {
                        continue;
                    }
                    match (other.signature & !bits == 0)
                        .then(|| within(&other.lits, &lits))
                        .flatten()
                    {
                        Some(None) => continue 'next,
                        Some(Some(opposed)) => {
                            lits.retain(|lit| *lit != opposed);
                            hints.insert(0, other.step);
                            open.push((lits, hints));
                            continue 'next;
                        }
                        None if place == 0 && bits & !other.signature == 0 => larger
                            .extend(within(&lits, &other.lits).map(|opposed| (number, opposed))),
                        None => {}
                    }
                }
            }
            let step = if hints.len() == 1 && !lits.is_empty() {
                hints[0]
            } else {
                proof.lemma(&lits, &hints)
            };
            if lits.is_empty() {
                return Err(step);
            }
            for (number, opposed) in larger {
                self.kill(number);
                let other = &self.clauses[number as usize];
                open.extend(opposed.map(|opposed| {
                    (
                        other.lits.iter().copied().filter(|&lit| lit != opposed).collect(),
                        SmallVec::from_slice(&[step, other.step]),
                    )
                }));
            }
            let number = self.clauses.len() as u32;
            lits.iter().for_each(|lit| self.occurrences[lit.index()].push(number));
            self.clauses.push(Clause { lits, step, signature: bits, is_alive: true });
            self.count(number, |count| *count += 1);
        }
        Ok(())
    }
}
