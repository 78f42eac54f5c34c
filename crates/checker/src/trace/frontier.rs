//! The alternatives of a trace that are still to be visited, depth first.

use hashbrown::HashMap;
use syllog_logic::{Evaluator, Model, Term, Terms};

use super::compute::FUEL;
use crate::Fault;
use crate::budget::Budget;

/// One way in which the query may hold.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// The terms for the asked variables.
    pub values: Vec<Term>,
    /// What else must hold.
    pub constraints: Vec<Term>,
    /// It holds no witness from this number on.
    pub fresh: u32,
}

/// The alternatives of one step that are not visited yet.
#[derive(Debug)]
struct Choice {
    rest: Alternative,
    /// What each adds to the rest, with the next one last.
    additions: Vec<Vec<Term>>,
    /// How many terms there were, and how many had numbers. Later ones die with their alternative.
    terms: usize,
    numbered: usize,
}

#[derive(Debug)]
pub(super) struct Frontier {
    pub terms: Terms,
    /// The terms by their numbers in the proof.
    pub numbered: Vec<Term>,
    pub current: Option<Alternative>,
    choices: Vec<Choice>,
    /// The place among the choices of the step that the current alternative came from.
    pub resumed: usize,
    /// How many constraints the choices hold.
    held: usize,
}

impl Frontier {
    /// The one alternative with these values and constraints, unless it is plainly false.
    pub fn new(terms: Terms, numbered: Vec<Term>, values: Vec<Term>, added: Vec<Term>) -> Self {
        let current = join(&terms, added, &[]).map(|constraints| Alternative {
            values,
            constraints,
            fresh: 0,
        });
        Self { terms, numbered, current, choices: Vec::new(), resumed: 0, held: 0 }
    }

    pub fn choices(&self) -> usize {
        self.choices.len()
    }

    /// What the terms and the open alternatives take.
    pub fn footprint(&self) -> usize {
        self.terms.footprint() + self.held
    }

    /// Goes on with `rest` and each of the additions in turn, in the place of the current alternative.
    pub fn branch(
        &mut self,
        rest: Alternative,
        mut additions: Vec<Vec<Term>>,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        additions.reverse();
        self.held += rest.size() + additions.iter().map(Vec::len).sum::<usize>();
        let (terms, numbered) = (self.terms.count(), self.numbered.len());
        self.choices.push(Choice { rest, additions, terms, numbered });
        self.advance(budget)
    }

    /// Goes to the next alternative that is not plainly false.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<(), Fault> {
        self.current = None;
        while self.current.is_none()
            && let Some(mut choice) = self.choices.pop()
        {
            self.resumed = self.choices.len();
            self.terms.truncate(choice.terms);
            self.numbered.truncate(choice.numbered);
            let (added, rest) = (choice.additions.pop(), &choice.rest);
            self.held -= added.as_ref().map_or(0, Vec::len);
            self.terms.meter().add(rest.size() / 4);
            self.current = added.and_then(|added| join(&self.terms, added, &rest.constraints)).map(
                |constraints| Alternative { values: rest.values.clone(), constraints, ..*rest },
            );
            if choice.additions.is_empty() {
                self.held -= rest.size();
            } else {
                self.choices.push(choice);
            }
            budget.pay(&self.terms)?;
        }
        Ok(())
    }
}

impl Alternative {
    fn size(&self) -> usize {
        self.values.len() + self.constraints.len()
    }
}

/// The new constraints that say something, and then the old ones. `None` if a new one is ground
/// and false, or the negation of an old one.
fn join(terms: &Terms, mut added: Vec<Term>, old: &[Term]) -> Option<Vec<Term>> {
    terms.meter().add(added.len());
    let mut old_literals = old.iter().map(|&old| terms.literal(old));
    // Of two old constraints with one atom, the first counts.
    let index: Option<HashMap<_, _>> =
        (added.len() > 8).then(|| old_literals.by_ref().rev().collect());
    let known = |atom: Term| match &index {
        Some(index) => index.get(&atom).copied(),
        None => old_literals.clone().find_map(|(old, holds)| (old == atom).then_some(holds)),
    };
    let (mut nothing, mut is_possible) = (Model::default(), true);
    let mut evaluator = Evaluator::new(terms, &mut nothing).with_fuel(FUEL);
    added.retain(|&constraint| {
        let (atom, holds) = terms.literal(constraint);
        let truth = match terms.is_ground(constraint) {
            _ if !is_possible => None,
            true => evaluator.holds(constraint).ok(),
            false => known(atom).map(|was| was == holds),
        };
        is_possible &= truth != Some(false);
        truth != Some(true)
    });
    is_possible.then(|| [&added[..], old].concat())
}
