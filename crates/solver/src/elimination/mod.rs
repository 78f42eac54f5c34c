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
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use crate::proof::Step;
use crate::sat::Lit;
use crate::search::Solver;
use crate::tableau::{Task, Watcher};

/// The literals of a clause, and the step that gives it.
type Proved = (SmallVec<[Lit; 6]>, Step);

/// The most witnesses that get all their instances. With more, the circuit is not narrow.
const MAX_WITNESSES: usize = 6;

/// The most pairs of clauses for one variable before parities are looked for, and at all.
const FEW_PAIRS: usize = 16;
const MAX_PAIRS: usize = 2000;

/// The visits of clauses that each clause pays for, and each unit of the search's own work.
const VISITS_PER_CLAUSE: u64 = 200;
const VISITS_PER_WORK: u64 = 4;

/// What elimination came to.
pub enum Eliminated {
    Refuted(Step),
    /// The clauses have a solution, which the phases now hold.
    Satisfied,
    Stuck,
}

impl Solver<'_> {
    pub fn eliminate(&mut self) -> Eliminated {
        if self.features.computes || self.features.has_binders || !self.instantiate_for_witnesses()
        {
            return Eliminated::Stuck;
        }
        let clauses: Vec<Proved> =
            self.sat.instances().map(|(lits, step)| (lits.into(), step)).collect();
        let budget = VISITS_PER_CLAUSE * clauses.len() as u64 + VISITS_PER_WORK * self.work;
        let mut resolution = Resolution::new(self.atoms.formulas().len(), budget);
        let outcome = resolution
            .add_all(clauses, &mut self.proof)
            .and_then(|()| resolution.run(FEW_PAIRS, &mut self.proof));
        let outcome =
            outcome.and_then(|()| self.add_parities(&resolution.left()).map_or(Ok(()), Err));
        match outcome
            .and_then(|()| resolution.run(MAX_PAIRS, &mut self.proof))
            .map(|()| resolution.solution())
        {
            Err(refutation) => Eliminated::Refuted(refutation),
            Ok(None) => Eliminated::Stuck,
            Ok(Some(solution)) => {
                self.backtrack(0);
                solution.into_iter().for_each(|lit| self.sat.set_phase(lit));
                Eliminated::Satisfied
            }
        }
    }

    /// The atoms of the query, each in the polarities in which it occurs.
    fn given_literals(&mut self) -> Vec<Lit> {
        let mut open: Vec<Lit> =
            self.query.assertions.iter().map(|&formula| self.lit(formula)).collect();
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(lit) = open.pop() {
            let formula = self.atoms.formula(lit);
            let parts = self.terms.args(formula).iter().filter_map(|&part| self.known_lit(part));
            match self.terms.op(formula) {
                _ if !seen.insert(lit) => {}
                Op::And | Op::Or => open.extend(parts.map(|part| part.when(lit.is_positive()))),
                Op::Iff => open.extend(parts.flat_map(|part| [part, !part])),
                _ => found.push(lit),
            }
        }
        found
    }

    /// Takes each witness through all sets that it can reach, if the witnesses are few.
    fn instantiate_for_witnesses(&mut self) -> bool {
        let (mut links, mut memberships, mut denials) = (
            FxHashMap::<Term, Vec<Watcher>>::default(),
            FxHashMap::<Term, Vec<Term>>::default(),
            Vec::new(),
        );
        for lit in self.given_literals() {
            let atom = self.atoms.formula(lit);
            let (op @ (Op::Member | Op::Equal | Op::Subset), &[a, b]) =
                (self.terms.op(atom), self.terms.args(atom))
            else {
                continue;
            };
            match (op, lit.is_positive()) {
                (Op::Member, _) => memberships.entry(a).or_default().push(b),
                (Op::Equal, _) if a == b || !self.is_known_set(a) || !self.is_known_set(b) => {}
                (_, false) => denials.push(lit),
                _ => {
                    let watchers = if op == Op::Equal {
                        [Watcher::Equal(lit); 2]
                    } else {
                        [Watcher::Superset(lit), Watcher::Subset(lit)]
                    };
                    [a, b]
                        .into_iter()
                        .zip(watchers)
                        .for_each(|(set, watcher)| links.entry(set).or_default().push(watcher));
                }
            }
        }
        if denials.len() > MAX_WITNESSES {
            return false;
        }
        let mut parents = FxHashMap::<Term, Vec<Term>>::default();
        for &set in self.subterms.iter().filter(|&&set| {
            matches!(self.terms.op(set), Op::Union | Op::Intersection | Op::Difference)
        }) {
            self.terms
                .args(set)
                .iter()
                .for_each(|&operand| parents.entry(operand).or_default().push(set));
        }
        for lit in denials {
            let Some(w) = self.witness_of(lit) else { continue };
            let (mut open, mut seen) =
                (self.terms.args(self.atoms.formula(lit)).to_vec(), FxHashSet::default());
            while let Some(set) = open.pop() {
                if !seen.insert(set) {
                    continue;
                }
                let member = self.member(w, set);
                open.extend(parents.get(&set).into_iter().flatten());
                for &watcher in links.get(&set).into_iter().flatten() {
                    let (Watcher::Equal(link) | Watcher::Superset(link) | Watcher::Subset(link)) =
                        watcher
                    else {
                        continue;
                    };
                    self.flow_task(member.when(!matches!(watcher, Watcher::Subset(_))), watcher);
                    open.extend(self.terms.args(self.atoms.formula(link)));
                }
                match self.terms.op(set) {
                    Op::Union | Op::Intersection | Op::Difference => {
                        self.define(w, set);
                        open.extend(self.terms.args(set));
                    }
                    Op::Enumerate => {
                        self.recipe(member, Self::listed_members);
                        for x in self.terms.args(set).to_vec() {
                            for &other in memberships.get(&x).into_iter().flatten() {
                                self.substitute_member(x, w, other);
                                open.push(other);
                            }
                        }
                    }
                    _ => {}
                }
            }
        }
        true
    }

    /// Adds as clauses what the congruence closure knows: equal elements are in the same sets.
    fn substitute_member(&mut self, x: Term, y: Term, set: Term) {
        let membership = self.terms.member(x, set);
        self.once((Rule::SubstituteMember, membership, y), |solver| {
            let same = solver.equal(x, y);
            for (from, to) in [(x, y), (y, x)] {
                let clause = [!same, !solver.member(from, set), solver.member(to, set)];
                solver.by_rule(&clause, Rule::SubstituteMember, &[from, to, set]);
            }
            Task::Done
        });
    }
}
