//! Serves each active existential, and each member of a comprehension, with values.

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::matching::Mode;
use crate::Unknown;
use crate::sat::Lit;
use crate::search::Solver;
use crate::shape::{declared_sort, pair};
use crate::tableau::{Task, Tier};

/// How deep an element is rebuilt from representatives. A class may be cyclic until that is refuted.
const REBUILD_DEPTH: u32 = 8;

impl Solver<'_> {
    /// Gives witnesses to the earliest generation of those that no elements serve yet.
    pub(super) fn serve_existentials(&mut self) -> Result<(), Unknown> {
        let mut unserved = Vec::new();
        for place in 0..self.branch.existentials.len() {
            let lit = self.branch.existentials[place];
            if self.branch.served.contains(lit) {
                continue;
            }
            let atom = self.atoms.formula(lit);
            let (element, binder) = match self.terms.op(atom) {
                Op::Member => (Some(self.terms.args(atom)[0]), self.terms.args(atom)[1]),
                _ => (None, atom),
            };
            if self.solutions(binder, element, Mode::Holding)?.is_empty() {
                // Equal elements share their witnesses, on this branch and on others.
                let element = element.map(|element| self.rebuild(element, REBUILD_DEPTH));
                let generation = self
                    .generation(binder)
                    .max(element.map_or(0, |element| self.generation(element)));
                unserved.push((generation, lit, element, binder));
            } else {
                self.branch.served.insert(lit);
            }
        }
        let Some(earliest) = unserved.iter().map(|&(generation, ..)| generation).min() else {
            return Ok(());
        };
        if self.branch.peek().is_some() || !self.is_admitted(earliest + 1) {
            return Ok(());
        }
        for (_, lit, element, binder) in
            unserved.into_iter().filter(|&(generation, ..)| generation == earliest)
        {
            let shared = element.map_or(lit, |element| self.member(element, binder));
            self.branch.push(Tier::Goal, Task::Need(shared));
            self.branch.served.insert(lit);
            self.give_witnesses(shared);
        }
        Ok(())
    }

    /// An equal term that is made of representatives.
    fn rebuild(&mut self, term: Term, depth: u32) -> Term {
        let is_constructor =
            |&head: &Term| matches!(self.terms.op(head), Op::Construct(_)) && depth > 0;
        let Some(head) = self.egraph.head(term).filter(is_constructor) else {
            return self.representative(term);
        };
        let args: Vec<Term> = self
            .terms
            .args(head)
            .to_vec()
            .into_iter()
            .map(|arg| self.rebuild(arg, depth - 1))
            .collect();
        self.terms.make(self.terms.op(head), &args)
    }

    pub(super) fn give_witnesses(&mut self, lit: Lit) {
        self.branch.served.insert(lit);
        self.follow_recipe(lit, Tier::Goal, Self::witness_instance);
    }

    fn witness_instance(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let atom = self.atoms.formula(lit);
        let is_member = self.terms.op(atom) == Op::Member;
        let (element, binder) = if is_member { pair(&self.terms, atom) } else { (atom, atom) };
        let witnesses: Vec<Term> =
            (0..self.terms.op(binder).binds()).map(|_| self.witness()).collect();
        let step = if is_member {
            self.proof
                .rule(Rule::ComprehensionWitness, &[&witnesses[..], &[element, binder]].concat())
        } else {
            self.proof.rule(Rule::ExistsWitness, &[&witnesses[..], &[binder]].concat())
        };
        let is_given = !is_member && binder.index() < self.given_terms;
        let generation = if is_given { 0 } else { self.generation(atom) + 1 };
        self.quantifiers.generations.extend(witnesses.iter().map(|&witness| (witness, generation)));
        let mut parts = self.terms.instantiate(binder, &witnesses);
        // The variables of the element get their values from it.
        let settled = if is_member && self.plan(binder, true).is_seeded {
            self.terms.loose_variables(self.terms.args(binder)[0])
        } else {
            Vec::new()
        };
        if is_member {
            parts[0] = self.terms.equal(element, parts[0]);
        }
        for part in parts {
            let conclusion = self.lit(part);
            self.expand_skeleton(conclusion);
            tasks.push(self.implication(&[lit], &[conclusion], step));
        }
        if is_given || self.quantifiers.universe.is_none() {
            return;
        }
        for (witness, _) in
            witnesses.into_iter().zip(0..).filter(|(_, variable)| !settled.contains(variable))
        {
            tasks.push(self.confine(witness, &[lit]));
        }
    }

    /// In a search for a small model, confines the result of a function that an instance applies.
    pub fn confine_result(&mut self, term: Term) {
        let is_element = |sort| matches!(self.terms.op(sort), Op::OpaqueSort(_) | Op::AnySort);
        if self.quantifiers.universe.is_some()
            && term.index() >= self.given_terms
            && declared_sort(&self.terms, term).is_some_and(is_element)
        {
            let task = self.once((Rule::Declared, term, term), |solver| solver.confine(term, &[]));
            self.branch.push(Tier::Goal, task);
        }
    }

    /// No rule gives this clause, so the search that makes it can only find models.
    fn confine(&mut self, term: Term, premises: &[Lit]) -> Task {
        let universe = self.quantifiers.universe.clone().unwrap_or_default();
        let options: Vec<Lit> = universe.into_iter().map(|value| self.equal(term, value)).collect();
        let unproved = self.proof.lemma(&[], &[]);
        self.implication(premises, &options, unproved)
    }

    /// Turns the search into one for a model in which every witness is one of `size` values, or an
    /// element that the query names. What it refutes is not refuted.
    pub fn confine_witnesses(&mut self, size: usize) {
        /// More named elements than this are left for the `size` values to equal.
        const MAX_NAMED: usize = 16;
        let mut named = Vec::new();
        for &term in self.subterms {
            match (self.terms.op(term), self.terms.args(term)) {
                (Op::Member, args) => named.push(args[0]),
                (Op::Construct(_) | Op::Enumerate | Op::Apply(_), args) => named.extend(args),
                _ => {}
            }
        }
        let is_element = |term: Term| {
            !matches!(self.terms.op(term), Op::Construct(_)) || self.terms.args(term).is_empty()
        };
        named.retain(|&term| self.terms.loose(term) == 0 && is_element(term));
        named.sort_unstable();
        named.dedup();
        named.truncate(MAX_NAMED);
        let values: Vec<Term> = (0..size).map(|_| self.witness()).collect();
        self.quantifiers.universe = Some([values, named].concat());
    }
}
