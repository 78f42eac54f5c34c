//! The store of clauses, and the deletion of those that have stopped being useful.

use super::{Lit, Reason, Sat};
use crate::proof::Step;

/// A clause in the [`Arena`]. It is valid until the next [`Sat::reduce`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause(u32);

#[derive(Clone, Copy, Debug)]
pub enum Origin {
    /// Kept for good: the tableau makes each instance once.
    Tableau,
    /// Not watched, and kept while it is a reason.
    Explanation,
    /// With the number of decision levels among its literals.
    Learned(u32),
}

/// The words before a clause's literals: its length, its step, and its rating.
const HEADER: usize = 3;
const TABLEAU: u32 = 0;
const EXPLANATION: u32 = 1;
const DELETED: u32 = 2;
/// The rating of a learned clause is this plus twice its levels, plus one if it was used lately.
const LEARNED: u32 = 4;
/// Learned clauses with at most this many levels are kept for good.
const GLUE: u32 = 2;

/// All clauses in one allocation. The header words are stored as literals to that end.
#[derive(Debug, Default)]
pub struct Arena {
    words: Vec<Lit>,
}

impl Arena {
    pub fn push(&mut self, lits: &[Lit], step: Step, origin: Origin) -> Clause {
        let rating = match origin {
            Origin::Tableau => TABLEAU,
            Origin::Explanation => EXPLANATION,
            Origin::Learned(levels) => LEARNED + 2 * levels + 1,
        };
        let clause = Clause(self.words.len() as u32);
        self.words.extend([Lit(lits.len() as u32), Lit(step.0), Lit(rating)]);
        self.words.extend_from_slice(lits);
        clause
    }

    pub fn words(&self) -> usize {
        self.words.len()
    }

    pub fn lits(&self, clause: Clause) -> &[Lit] {
        let start = clause.0 as usize;
        &self.words[start + HEADER..][..self.words[start].0 as usize]
    }

    pub fn lits_mut(&mut self, clause: Clause) -> &mut [Lit] {
        let (start, len) = (clause.0 as usize, self.words[clause.0 as usize].0 as usize);
        &mut self.words[start + HEADER..][..len]
    }

    pub fn step(&self, clause: Clause) -> Step {
        Step(self.words[clause.0 as usize + 1].0)
    }

    fn rating(&mut self, clause: Clause) -> &mut u32 {
        &mut self.words[clause.0 as usize + 2].0
    }

    pub fn mark_used(&mut self, clause: Clause) {
        let rating = self.rating(clause);
        *rating |= u32::from(*rating >= LEARNED);
    }

    fn all(&self) -> Vec<Clause> {
        let (mut clauses, mut start) = (Vec::new(), 0);
        while let Some(len) = self.words.get(start) {
            clauses.push(Clause(start as u32));
            start += HEADER + len.0 as usize;
        }
        clauses
    }
}

impl Sat {
    /// The clauses that the tableau added, each with its step.
    pub fn instances(&self) -> impl Iterator<Item = (&[Lit], Step)> {
        let is_instance = |clause: &Clause| self.arena.words[clause.0 as usize + 2].0 == TABLEAU;
        self.arena
            .all()
            .into_iter()
            .filter(is_instance)
            .map(|clause| (self.arena.lits(clause), self.arena.step(clause)))
    }

    /// Deletes old explanations, and most of the learned clauses that were not used lately.
    /// Propagation must be complete.
    pub fn reduce(&mut self) {
        let (clauses, mut candidates) = (self.arena.all(), Vec::new());
        let mut reasons: Vec<u32> = Vec::new();
        for lit in &self.trail {
            if let Reason::Clause(clause) = self.assignments[lit.var()].reason {
                reasons.push(clause.0);
            }
        }
        reasons.sort_unstable();
        for &clause in &clauses {
            let (len, rating) = (self.arena.lits(clause).len(), self.arena.rating(clause));
            if *rating == TABLEAU || reasons.binary_search(&clause.0).is_ok() {
                continue;
            }
            if *rating == EXPLANATION {
                *rating = DELETED;
            } else if *rating > LEARNED + 2 * GLUE + 1 {
                candidates.push((*rating & 1 == 0, *rating, len, clause));
                *rating &= !1;
            }
        }
        candidates.sort_by_key(|&(unused, rating, len, _)| (unused, rating, len));
        for &(.., clause) in &candidates[candidates.len() / 2..] {
            *self.arena.rating(clause) = DELETED;
        }
        self.compact(&clauses);
    }

    fn compact(&mut self, clauses: &[Clause]) {
        let mut words = Vec::with_capacity(self.arena.words.len());
        for &clause in clauses {
            let start = clause.0 as usize;
            let moved = match *self.arena.rating(clause) {
                DELETED => u32::MAX,
                _ => {
                    let moved = words.len() as u32;
                    words.extend_from_slice(
                        &self.arena.words[start..][..HEADER + self.arena.lits(clause).len()],
                    );
                    moved
                }
            };
            // The old copy now holds the way to the new one.
            *self.arena.rating(clause) = moved;
        }
        let old = std::mem::replace(&mut self.arena.words, words);
        let follow = |clause: &mut Clause| {
            clause.0 = old[clause.0 as usize + 2].0;
            clause.0 != u32::MAX
        };
        self.watches
            .iter_mut()
            .for_each(|watches| watches.retain(|watch| follow(&mut watch.clause)));
        self.deferred.iter_mut().for_each(|clauses| clauses.retain_mut(follow));
        for lit in &self.trail {
            if let Reason::Clause(clause) = &mut self.assignments[lit.var()].reason {
                follow(clause);
            }
        }
    }
}
