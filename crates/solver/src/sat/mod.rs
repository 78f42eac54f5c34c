//! The propositional core: an assignment, watched clauses, and unit propagation.
//!
//! Clauses arrive in the middle of the search, and often imply a literal at a level below the
//! current one. Such a literal gets that lower level, stays through backtracking to it, and is
//! propagated again afterwards. So the trail is ordered by implication, but not by level.

mod analyze;
mod clauses;
mod order;
mod pace;
mod walk;

pub use analyze::Explain;
pub use clauses::Clause;
use clauses::{Arena, Origin};
use order::Order;
pub use pace::{Pace, Style};
use smallvec::SmallVec;

use crate::proof::Step;
use crate::undo::Indexed;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub u32);

impl Lit {
    pub fn positive(var: usize) -> Self {
        Lit(2 * var as u32)
    }

    pub fn var(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// This literal, or its opposite if not `holds`.
    pub fn when(self, holds: bool) -> Self {
        Lit(self.0 ^ u32::from(!holds))
    }
}

impl std::ops::Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

impl Indexed for Lit {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why a literal is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Decision,
    Clause(Clause),
    /// The congruence closure can say why, if asked.
    Equality,
    /// The theory at this place can, from its inference with this number.
    Theory(u8, u32),
}

#[derive(Clone, Copy, Debug)]
struct Assignment {
    level: u32,
    position: u32,
    reason: Reason,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    /// Another literal of the clause. If it is true, the clause needs no visit.
    blocker: Lit,
    clause: Clause,
}

#[derive(Debug, Default)]
pub struct Sat {
    /// By literal.
    values: Vec<Option<bool>>,
    /// By literal: the clauses to visit when it becomes false.
    watches: Vec<SmallVec<[Watch; 2]>>,
    assignments: Vec<Assignment>,
    /// The value that each variable had last.
    phases: Vec<bool>,
    /// For a variable that is fixed at level 0, the step that says so, once it was needed.
    units: Vec<Option<Step>>,
    trail: Vec<Lit>,
    /// The length of the trail before each decision.
    decisions: Vec<usize>,
    propagated: usize,
    arena: Arena,
    /// Clauses that are not watched yet, and how many of them are by now.
    arrivals: Vec<Clause>,
    attached: usize,
    /// By the level of their one true literal: clauses that imply it at a lower level. They are not
    /// watched, and arrive again once it is undone.
    deferred: Vec<Vec<Clause>>,
    order: Order,

    analysis: analyze::Scratch,
}

impl Sat {
    pub fn new_variable(&mut self) -> Lit {
        self.values.extend([None, None]);
        self.watches.extend([SmallVec::new(), SmallVec::new()]);
        self.assignments.push(Assignment { level: 0, position: 0, reason: Reason::Decision });
        self.phases.push(false);
        self.units.push(None);
        self.order.grow();
        Lit::positive(self.phases.len() - 1)
    }

    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.index()]
    }

    pub fn is_true(&self, lit: Lit) -> bool {
        self.value(lit) == Some(true)
    }

    /// Whether the literal was true when it last had a value. At first, negations were.
    pub fn was_true(&self, lit: Lit) -> bool {
        self.phases[lit.var()] == lit.is_positive()
    }

    pub fn set_phase(&mut self, lit: Lit) {
        self.phases[lit.var()] = lit.is_positive();
    }

    pub fn phases(&self) -> Vec<bool> {
        self.phases.clone()
    }

    /// Those of the oldest variables.
    pub fn set_phases(&mut self, phases: &[bool]) {
        self.phases[..phases.len()].copy_from_slice(phases);
    }

    pub fn level(&self) -> u32 {
        self.decisions.len() as u32
    }

    pub fn level_of(&self, lit: Lit) -> u32 {
        self.assignments[lit.var()].level
    }

    pub fn reason(&self, lit: Lit) -> Reason {
        self.assignments[lit.var()].reason
    }

    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Grows with every variable and clause that is added.
    pub fn size(&self) -> usize {
        self.phases.len() + self.arena.words()
    }

    /// Makes an unassigned literal true at the current level, for a reason that a theory holds.
    pub fn imply(&mut self, lit: Lit, reason: Reason) {
        self.assign(lit, self.level(), reason);
    }

    fn assign(&mut self, lit: Lit, level: u32, reason: Reason) {
        debug_assert!(self.value(lit).is_none());
        (self.values[lit.index()], self.values[(!lit).index()]) = (Some(true), Some(false));
        self.assignments[lit.var()] =
            Assignment { level, position: self.trail.len() as u32, reason };
        self.trail.push(lit);
    }

    pub fn decide(&mut self, lit: Lit) {
        self.decisions.push(self.trail.len());
        self.imply(lit, Reason::Decision);
    }

    /// The most active unassigned variable among those that were in a conflict, in its last phase.
    pub fn most_active(&mut self) -> Option<Lit> {
        let values = &self.values;
        let var = self.order.best(|var| values[2 * var].is_none())?;
        Some(Lit::positive(var).when(self.phases[var]))
    }

    /// Undoes the levels above `level`. Gives the position from which the trail has changed.
    pub fn backtrack(&mut self, level: u32) -> usize {
        let Some(&cut) = self.decisions.get(level as usize) else { return self.trail.len() };
        let mut kept = cut;
        for position in cut..self.trail.len() {
            let lit = self.trail[position];
            let assignment = &mut self.assignments[lit.var()];
            if assignment.level <= level {
                (assignment.position, self.trail[kept]) = (kept as u32, lit);
                kept += 1;
            } else {
                (self.values[lit.index()], self.values[(!lit).index()]) = (None, None);
                self.phases[lit.var()] = lit.is_positive();
                self.order.reinsert(lit.var());
            }
        }
        self.trail.truncate(kept);
        self.decisions.truncate(level as usize);
        self.propagated = self.propagated.min(cut);
        let undone = self.deferred.len().min(level as usize + 1);
        self.arrivals.extend(self.deferred.drain(undone..).flatten());
        cut
    }

    /// Adds for good a clause without repeated variables. It takes effect in `propagate`.
    pub fn add_clause(&mut self, lits: &[Lit], step: Step) {
        let clause = self.arena.push(lits, step, Origin::Tableau);
        self.arrivals.push(clause);
    }

    /// A clause that is not watched and serves once, as a reason or a conflict.
    pub fn explanation(&mut self, lits: &[Lit], step: Step) -> Clause {
        self.arena.push(lits, step, Origin::Explanation)
    }

    /// Whether `propagate` has nothing to do.
    pub fn is_done(&self) -> bool {
        self.arrivals.is_empty() && self.propagated == self.trail.len()
    }

    /// Assigns what the clauses imply. The error is a clause whose literals are all false.
    pub fn propagate(&mut self) -> Result<(), Clause> {
        while let Some(&clause) = self.arrivals.get(self.attached) {
            self.attached += 1;
            self.attach(clause)?;
        }
        self.arrivals.clear();
        self.attached = 0;
        while let Some(&lit) = self.trail.get(self.propagated) {
            let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
            let outcome = self.visit(!lit, &mut watches);
            self.watches[(!lit).index()] = watches;
            outcome?;
            self.propagated += 1;
        }
        Ok(())
    }

    /// Watches the two literals that are false last, if at all.
    fn attach(&mut self, clause: Clause) -> Result<(), Clause> {
        let (values, assignments) = (&self.values, &self.assignments);
        let rank = |lit: Lit| match values[lit.index()] {
            Some(false) => assignments[lit.var()].level,
            _ => u32::MAX,
        };
        let lits = self.arena.lits_mut(clause);
        for watched in 0..lits.len().min(2) {
            let best = (watched..lits.len()).rev().max_by_key(|&place| rank(lits[place]));
            lits.swap(watched, best.unwrap_or(watched));
        }
        let Some(&first) = lits.first() else { return Err(clause) };
        let level = lits.get(1).map_or(0, |&second| rank(second));
        let (value, found) = (self.value(first), self.level_of(first) as usize);
        if value == Some(true) && found > level as usize {
            self.deferred.resize_with(self.deferred.len().max(found + 1), Vec::new);
            self.deferred[found].push(clause);
            return Ok(());
        }
        // A clause that is satisfied at level 0 is never needed again.
        if level > 0 {
            self.watch(clause);
        }
        match value {
            Some(false) => {
                // Backtracking undoes its one literal above level 0, and then it implies that.
                self.arrivals.extend((level == 0).then_some(clause));
                return Err(clause);
            }
            None if level < u32::MAX => self.assign(first, level, Reason::Clause(clause)),
            _ => {}
        }
        Ok(())
    }

    fn watch(&mut self, clause: Clause) {
        if let [first, second, ..] = *self.arena.lits(clause) {
            self.watches[first.index()].push(Watch { blocker: second, clause });
            self.watches[second.index()].push(Watch { blocker: first, clause });
        }
    }

    fn visit(&mut self, falsified: Lit, list: &mut SmallVec<[Watch; 2]>) -> Result<(), Clause> {
        let (watches, mut kept, mut outcome) = (&mut list[..], 0, Ok(()));
        let is_current = self.level_of(falsified) == self.level();
        for place in 0..watches.len() {
            let mut watch = watches[place];
            if self.values[watch.blocker.index()] != Some(true) && outcome.is_ok() {
                let (lits, values) = (self.arena.lits_mut(watch.clause), &self.values);
                let other = Lit(lits[0].0 ^ lits[1].0 ^ falsified.0);
                watch.blocker = other;
                if values[other.index()] != Some(true) {
                    (lits[0], lits[1]) = (other, falsified);
                    if let Some(open) =
                        lits[2..].iter().position(|lit| values[lit.index()] != Some(false))
                    {
                        lits.swap(1, open + 2);
                        self.watches[lits[1].index()].push(watch);
                        continue;
                    }
                    if values[other.index()].is_some() {
                        outcome = Err(watch.clause);
                    } else {
                        let levels = lits[1..].iter().map(|lit| self.assignments[lit.var()].level);
                        let level = if is_current {
                            self.decisions.len() as u32
                        } else {
                            levels.max().unwrap_or(0)
                        };
                        self.assign(other, level, Reason::Clause(watch.clause));
                    }
                }
            }
            watches[kept] = watch;
            kept += 1;
        }
        list.truncate(kept);
        outcome
    }
}
