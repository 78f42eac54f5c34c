//! Proves a clause from a handful of others, by trying the values of their few variables.

use smallvec::SmallVec;

use super::Proved;
use crate::proof::{Proof, Step};
use crate::sat::Lit;

/// `None` if the premises do not imply the clause.
pub fn by_cases(proof: &mut Proof, clause: &[Lit], premises: &[Proved]) -> Option<Step> {
    let mut denied = SmallVec::<[Lit; 16]>::from_slice(clause);
    let mut hints = SmallVec::<[Step; 16]>::new();
    loop {
        let (before, mut undecided) = (hints.len(), None);
        for (lits, step) in premises.iter() {
            if lits.iter().any(|&lit| denied.contains(&!lit)) {
                continue;
            }
            let mut open = lits.iter().filter(|lit| !denied.contains(lit));
            match (open.next(), open.next()) {
                (None, _) => {
                    hints.push(*step);
                    return Some(proof.lemma(clause, &hints));
                }
                (Some(&only), None) => {
                    hints.push(*step);
                    denied.push(!only);
                }
                (Some(&first), Some(_)) => undecided = undecided.or(Some(first)),
            }
        }
        if hints.len() == before {
            let case = undecided?;
            hints.push(by_cases(proof, &[clause, &[case]].concat(), premises)?);
            denied.push(!case);
        }
    }
}
