//! The variables that a proof introduces. They can beget each other for ever, so each has a *generation*.

use rustc_hash::{FxHashMap, FxHashSet};
use syllog_logic::{Op, Term};

use super::Core;

#[derive(Debug, Default)]
pub struct Witnesses {
    count: u32,
    /// For the terms that hold a witness, once it was asked for.
    pub generations: FxHashMap<Term, u32>,
    /// Those that stand for the arguments of a value.
    arguments: FxHashSet<Term>,
    /// Those that a model may leave out, or replace by many values.
    pub generic: FxHashSet<Term>,
    /// How many generations are admitted after the first.
    pub admitted: u32,
}

impl Core<'_> {
    /// A new witness. Its rule must be logged before any other step.
    pub fn witness(&mut self) -> Term {
        self.witnesses.count += 1;
        self.terms.make(Op::Witness(self.witnesses.count - 1), &[])
    }

    /// The latest generation among the witnesses in a term.
    pub fn generation(&mut self, term: Term) -> u32 {
        if self.terms.witnesses(term) == 0 {
            return 0;
        }
        if let Some(&known) = self.witnesses.generations.get(&term) {
            return known;
        }
        let args = self.terms.args(term).to_vec();
        let generation = args.into_iter().map(|arg| self.generation(arg)).max().unwrap_or(0);
        self.witnesses.generations.insert(term, generation);
        generation
    }

    /// A new witness for a term or a formula about sets, and of the same generation.
    pub fn witness_for(&mut self, cause: Term) -> Term {
        let (generation, witness) = (self.generation(cause), self.witness());
        self.witnesses.generations.insert(witness, generation);
        witness
    }

    /// New witnesses for the arguments of a value. Arguments of arguments are a generation later,
    /// since a set of pairs may hold the parts of its own members.
    pub fn argument_witnesses(&mut self, of: Term, count: usize, is_outermost: bool) -> Vec<Term> {
        let generation =
            self.generation(of) + u32::from(is_outermost && self.witnesses.arguments.contains(&of));
        let witnesses: Vec<Term> = (0..count).map(|_| self.witness()).collect();
        self.witnesses.generations.extend(witnesses.iter().map(|&witness| (witness, generation)));
        self.witnesses.arguments.extend(&witnesses);
        witnesses
    }
}
