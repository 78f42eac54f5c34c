//! The one interface between the core and a theory.
//!
//! A theory keeps its state to itself. It sees the [`Core`], and learns of other theories only through
//! shared literals and terms, and at the end through the [`Candidate`] model.

use syllog_logic::{Term, Terms};

use super::{Atoms, Candidate, Core, Task};
use crate::Unknown;
use crate::egraph::Edge;
use crate::proof::{Proof, Step};
use crate::sat::{Clause, Lit};

/// What every theory hears of, before the search goes on.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// An atom that is no connective has got its literal.
    Atom(Lit),
    /// The model must satisfy this true literal, which is no connective.
    Active(Lit),
    /// The term occurs in an active literal.
    Touched(Term),
    /// All members of this compound set must become active members.
    Watched(Term),
    /// Two values have become equal.
    Merged(Term, Term, Edge),
    /// This equation is true in a case that is being tried, in which nothing becomes active.
    Tried(Lit),
    /// A [`Task::Call`] has its turn.
    Due(Lit, u32),
    /// A membership in a listed set has been split into equations.
    Listed(Lit),
    /// This equation, of a column and a value, has clauses that may make it false.
    Supported(Lit),
    /// The candidate model gives one value to the sets of this active disequality.
    Collided(Lit),
}

/// What a theory may want a turn for: the frequent events, and propagation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Atom,
    Active,
    Touched,
    Merged,
    Due,
    /// Any other event.
    Rare,
    Trail,
}

impl Topic {
    pub const ALL: [Topic; 7] = {
        use Topic::*;
        [Atom, Active, Touched, Merged, Due, Rare, Trail]
    };
}

impl Event {
    pub fn topic(self) -> Topic {
        match self {
            Event::Atom(_) => Topic::Atom,
            Event::Active(_) => Topic::Active,
            Event::Touched(_) => Topic::Touched,
            Event::Merged(..) => Topic::Merged,
            Event::Due(..) => Topic::Due,
            _ => Topic::Rare,
        }
    }
}

/// The steps in which a model is read off a saturated branch, in order. Each rests on the earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// What was put off until now is done.
    Debts,
    /// Each class gets a shape.
    Shapes,
    /// Quantifiers get their instances.
    Instances,
    /// The integers get values.
    Numbers,
    /// The elements that stand for many values are found.
    Generic,
    /// Different elements get different integers, and intervals their members.
    Integers,
    /// The elements have different values, as counting takes them to.
    Elements,
    /// The sets get their sizes.
    Sizes,
    /// The symbols get their meanings.
    Values,
    /// The model is tried.
    Trial,
}

impl Stage {
    pub const ALL: [Stage; 10] = {
        use Stage::*;
        [Debts, Shapes, Instances, Numbers, Generic, Integers, Elements, Sizes, Values, Trial]
    };
}

/// An argument that learning is slow to find.
pub enum Detour {
    /// Its clauses are there, and this task at level 0 starts it.
    Lemma(Task),
    /// The clauses hold a whole, narrow circuit, so eliminating their variables may pay.
    Circuit,
}

/// A theory at work.
pub struct Turn<'t, 'q, T> {
    pub core: &'t mut Core<'q>,
    pub own: &'t mut T,
}

pub trait Theory: Send {
    fn name(&self) -> &'static str;

    /// It is spared all others.
    fn topics(&self) -> &'static [Topic] {
        &[]
    }

    fn hear(&mut self, _core: &mut Core, _event: Event) {}

    /// Draws some consequences of the trail, and says whether there were any.
    fn propagate(&mut self, _core: &mut Core) -> Result<bool, Clause> {
        Ok(false)
    }

    /// Fills the clause with the literal that it [implied](Core::imply) under this number, and the
    /// opposites of those that this rests on.
    fn explain(
        &mut self,
        _number: u32,
        _: &mut Terms,
        _: &Atoms,
        _: &mut Proof,
        _clause: &mut Vec<Lit>,
    ) -> Step {
        unreachable!("{} implies no literal", self.name())
    }

    /// The search has made a decision, or has gone back. The trail has changed from `cut` on.
    fn reach(&mut self, _level: u32, _cut: usize) {}

    /// A decision for when the branch has no task left.
    fn suggest(&mut self, _core: &mut Core) -> Option<Lit> {
        None
    }

    /// The search has turned out to be hard, and is at level 0: this is the time for what an easy one
    /// would not repay. While it is early, only for what costs little.
    fn prepare(&mut self, _core: &mut Core, _is_early: bool) {}

    /// The last decision was the case at this place of a [choice](crate::dilemmas).
    fn see_case(&mut self, _core: &mut Core, _place: usize) {}

    /// Adds literals that may hold in each of the cases that it has seen.
    fn guess(&mut self, _core: &mut Core, _first_case: Lit, _guesses: &mut Vec<Lit>) {}

    fn detour(&mut self, _core: &mut Core) -> Option<Detour> {
        None
    }

    /// Adds its part to the candidate model, or else gives the branch more to do and returns false.
    fn check(
        &mut self,
        _core: &mut Core,
        _stage: Stage,
        _candidate: &mut Candidate,
    ) -> Result<bool, Unknown> {
        Ok(true)
    }
}
