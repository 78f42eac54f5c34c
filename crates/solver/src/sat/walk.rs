//! Looks for a solution of the clauses by flipping variables (probSAT, by Balint and Schöning).

use super::{Lit, Sat};
use crate::dice::Dice;
use crate::undo::Indexed;

impl Sat {
    /// Says whether it found one within so many flips. It is then in the phases.
    pub fn walk(&mut self, flips: u64) -> bool {
        let is_fact = |lit: Lit| self.is_true(lit) && self.level_of(lit) == 0;
        let open = self.instances().filter(|(lits, _)| !lits.iter().any(|&lit| is_fact(lit)));
        let clauses: Vec<Vec<Lit>> = open
            .map(|(lits, _)| lits.iter().copied().filter(|&lit| !is_fact(!lit)).collect())
            .collect();
        let (mut phases, mut holders) = (self.phases.clone(), vec![Vec::new(); self.values.len()]);
        let (mut counts, mut broken, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for (clause, lits) in clauses.iter().enumerate() {
            lits.iter().for_each(|lit| holders[lit.index()].push(clause));
            counts.push(lits.iter().filter(|lit| phases[lit.var()] == lit.is_positive()).count());
            places.push(broken.len());
            broken.extend((counts[clause] == 0).then_some(clause));
        }
        let (mut dice, mut chances) = (Dice::new(flips), Vec::new());
        for _ in 0..flips {
            if broken.is_empty() {
                self.phases = phases;
                return true;
            }
            let lits = &clauses[broken[dice.below(broken.len())]];
            chances.clear();
            for &lit in lits {
                let breaks = holders[(!lit).index()].iter().filter(|&&it| counts[it] == 1).count();
                let chance = CHANCES[breaks.min(CHANCES.len() - 1)];
                chances.push(chances.last().unwrap_or(&0) + chance);
            }
            let Some(&total) = chances.last() else { return false };
            let throw = dice.below(total);
            let lit = lits[chances.partition_point(|&sum| sum <= throw)];
            phases[lit.var()] = lit.is_positive();
            for &clause in &holders[lit.index()] {
                counts[clause] += 1;
                if counts[clause] == 1 {
                    places[broken[broken.len() - 1]] = places[clause];
                    broken.swap_remove(places[clause]);
                }
            }
            for &clause in &holders[(!lit).index()] {
                counts[clause] -= 1;
                if counts[clause] == 0 {
                    places[clause] = broken.len();
                    broken.push(clause);
                }
            }
        }
        false
    }
}

/// By the number of clauses that a flip breaks: about `(0.9 + breaks)^-2.06`.
const CHANCES: [usize; 8] = [1242, 267, 112, 61, 38, 26, 19, 14];
