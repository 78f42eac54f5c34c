//! What all theories share: the terms, the clauses and their trail, the classes of equal terms, the
//! branch of the tableau, and the proof. It knows the connectives, and no theory.

mod atoms;
mod branch;
mod candidate;
mod census;
mod connectives;
mod recipes;
mod sorts;
mod tasks;
mod terms;
mod theory;
mod witnesses;

pub use atoms::Atoms;
use branch::Branch;
pub use branch::{Task, Tier};
pub use candidate::{Candidate, Numbers, Population, Shapes};
use census::Census;
use recipes::{Recipes, Span};
use rustc_hash::FxHashMap;
use syllog_logic::{Query, Term, Terms};
pub use tasks::Progress;
pub use theory::{Detour, Event, Stage, Theory, Topic, Turn};
use witnesses::Witnesses;

use crate::egraph::Egraph;
use crate::features::Features;
use crate::proof::Proof;
use crate::sat::{Clause, Lit, Pace, Reason, Sat, Style};
use crate::{Limits, Unknown};

/// The search gives up once its terms, clauses and proof take about this many bytes.
const MAX_BYTES: usize = 6 << 30;

/// The limits are looked at once in this much work. A turn of the loop is one unit.
const WORK_PER_CHECK: u64 = 256;

pub struct Core<'q> {
    pub query: &'q Query,
    /// The terms of the query, in canonical order.
    pub subterms: &'q [Term],
    /// How many terms there were before the search made any.
    pub given_terms: usize,
    pub features: Features,
    pub census: Census,
    pub limits: &'q Limits,
    pub work: u64,
    /// How many clauses were added.
    pub instances: u64,
    /// The place of the theory whose turn it is.
    pub speaker: u8,
    pub terms: Terms,
    pub atoms: Atoms,
    pub sat: Sat,
    pub egraph: Egraph,
    pub branch: Branch,
    pub recipes: Recipes,
    pub witnesses: Witnesses,
    pub proof: Proof,
    pub pace: Pace,
    /// What the theories have yet to hear, with the next event last, but for the newest `unsorted`.
    events: Vec<Event>,
    unsorted: usize,
    conforming: FxHashMap<(Term, Term), bool>,
}

impl<'q> Core<'q> {
    pub fn new(
        mut terms: Terms,
        query: &'q Query,
        subterms: &'q [Term],
        limits: &'q Limits,
        style: Style,
    ) -> Self {
        let features = Features::of(&terms, subterms);
        Self {
            query,
            subterms,
            limits,
            features,
            census: Census::of(&terms, subterms, features),
            given_terms: terms.count(),
            atoms: Atoms::new(&mut terms),
            terms,
            work: 0,
            instances: 0,
            speaker: 0,
            sat: Sat::default(),
            egraph: Egraph::default(),
            branch: Branch::default(),
            recipes: Recipes::default(),
            witnesses: Witnesses::default(),
            proof: Proof::default(),
            pace: Pace::new(style),
            events: Vec::new(),
            unsorted: 0,
            conforming: FxHashMap::default(),
        }
    }

    pub fn announce(&mut self, event: Event) {
        self.events.push(event);
        self.unsorted += 1;
    }

    /// The next event. Those that one event gives rise to come before its successors.
    #[inline]
    pub fn next_event(&mut self) -> Option<Event> {
        if let count @ 2.. = std::mem::take(&mut self.unsorted) {
            let start = self.events.len() - count;
            self.events[start..].reverse();
        }
        self.events.pop()
    }

    /// Makes an open literal true. The theory [explains](Theory::explain) it by the number, if asked.
    pub fn imply(&mut self, lit: Lit, number: u32) {
        self.sat.imply(lit, Reason::Theory(self.speaker, number));
    }

    /// Draws the consequences of the clauses and of equality.
    #[inline]
    pub fn propagate(&mut self) -> Result<(), Clause> {
        loop {
            if !self.sat.is_done() {
                self.sat.propagate()?;
            }
            if self.egraph.is_done(&self.sat) {
                return Ok(());
            }
            let atoms = self.atoms.formulas();
            if let Err(conflict) = self.egraph.propagate(&self.terms, atoms, &mut self.sat) {
                let mut clause = Vec::new();
                let step = self.egraph.explain_conflict(
                    &self.terms,
                    atoms,
                    conflict,
                    &mut self.proof,
                    &mut clause,
                );
                return Err(self.sat.explanation(&clause, step));
            }
        }
    }

    /// Counts work, and now and then looks at the limits.
    pub fn spend(&mut self, work: u64) -> Result<(), Unknown> {
        let is_due = self.work.is_multiple_of(WORK_PER_CHECK)
            || self.work % WORK_PER_CHECK + work > WORK_PER_CHECK;
        self.work += work;
        if !is_due {
            return Ok(());
        }
        let bytes = self.proof.bytes() + 4 * self.sat.size() + 256 * self.terms.count();
        if bytes > MAX_BYTES { Err(Unknown::Memory) } else { self.limits.check() }
    }

    /// Grows with every clause and every term that the branch takes on.
    pub fn extent(&self) -> usize {
        self.sat.size()
            + self.branch.touched.len()
            + self.branch.watched.len()
            + self.branch.elements.len()
    }
}
