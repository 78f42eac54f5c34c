//! A second way to refute, for where learned clauses grow long: eliminate variables, with proof.
//!
//! Many goals follow a few witnesses through a long, narrow circuit of set operators. Learning is slow
//! on those, since each conflict involves the whole path, and exponential where the circuit adds
//! modulo 2. So a search that has met some conflicts makes all instances for its witnesses, and
//! eliminates the variables of a copy of its clauses: by resolution, and by adding parities.

mod cases;
mod parity;
mod resolution;

use resolution::Resolution;
use smallvec::SmallVec;

use crate::core::Core;
use crate::proof::Step;
use crate::sat::Lit;

/// The literals of a clause, and the step that gives it.
type Proved = (SmallVec<[Lit; 6]>, Step);

/// The most pairs of clauses for one variable before parities are looked for, and at all.
const FEW_PAIRS: usize = 16;
const MAX_PAIRS: usize = 2000;

/// The visits of clauses that each clause pays for, and each unit of the search's own work.
const VISITS_PER_CLAUSE: u64 = 200;
const VISITS_PER_WORK: u64 = 4;

/// What elimination came to.
pub enum Eliminated {
    Refuted(Step),
    /// The clauses have this solution.
    Satisfied(Vec<Lit>),
    Stuck,
}

pub fn eliminate(core: &mut Core) -> Eliminated {
    let clauses: Vec<Proved> =
        core.sat.instances().map(|(lits, step)| (lits.into(), step)).collect();
    let budget = VISITS_PER_CLAUSE * clauses.len() as u64 + VISITS_PER_WORK * core.work;
    let mut resolution = Resolution::new(core.atoms.formulas().len(), budget);
    let outcome = resolution
        .add_all(clauses, &mut core.proof)
        .and_then(|()| resolution.run(FEW_PAIRS, &mut core.proof));
    let outcome = outcome.and_then(|()| parity::add(core, &resolution.left()).map_or(Ok(()), Err));
    match outcome
        .and_then(|()| resolution.run(MAX_PAIRS, &mut core.proof))
        .map(|()| resolution.solution())
    {
        Err(refutation) => Eliminated::Refuted(refutation),
        Ok(None) => Eliminated::Stuck,
        Ok(Some(solution)) => Eliminated::Satisfied(solution),
    }
}
