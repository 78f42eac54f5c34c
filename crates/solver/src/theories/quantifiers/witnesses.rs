//! Serves each active existential, and each member of a comprehension, with values.

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::Quantifiers;
use super::matching::Mode;
use crate::Unknown;
use crate::core::{Task, Tier, Turn};
use crate::sat::Lit;
use crate::shape::{declared_sort, pair};

/// How deep an element is rebuilt from representatives. A class may be cyclic until that is refuted.
const REBUILD_DEPTH: u32 = 8;

impl Turn<'_, '_, Quantifiers> {
    /// Gives witnesses to the earliest generation of those that no elements serve yet.
    pub(super) fn serve_existentials(&mut self) -> Result<(), Unknown> {
        let mut unserved = Vec::new();
        for place in 0..self.own.existentials.len() {
            let lit = self.own.existentials[place];
            if self.own.served.contains(lit) {
                continue;
            }
            let atom = self.core.atoms.formula(lit);
            let (element, binder) = match self.core.terms.op(atom) {
                Op::Member => (Some(self.core.terms.args(atom)[0]), self.core.terms.args(atom)[1]),
                _ => (None, atom),
            };
            if self.solutions(binder, element, Mode::Holding)?.is_empty() {
                // Equal elements share their witnesses, on this branch and on others.
                let element = element.map(|element| self.rebuild(element, REBUILD_DEPTH));
                let generation = self
                    .core
                    .generation(binder)
                    .max(element.map_or(0, |element| self.core.generation(element)));
                unserved.push((generation, lit, element, binder));
            } else {
                self.own.served.insert(lit);
            }
        }
        let Some(earliest) = unserved.iter().map(|&(generation, ..)| generation).min() else {
            return Ok(());
        };
        if self.core.branch.peek().is_some() || !self.is_admitted(earliest + 1) {
            return Ok(());
        }
        for (_, lit, element, binder) in
            unserved.into_iter().filter(|&(generation, ..)| generation == earliest)
        {
            let shared = element.map_or(lit, |element| self.core.member(element, binder));
            self.core.branch.push(Tier::Goal, Task::Need(shared));
            self.own.served.insert(lit);
            self.give_witnesses(shared);
        }
        Ok(())
    }

    /// An equal term that is made of representatives.
    fn rebuild(&mut self, term: Term, depth: u32) -> Term {
        let is_constructor =
            |&head: &Term| matches!(self.core.terms.op(head), Op::Construct(_)) && depth > 0;
        let Some(head) = self.core.egraph.head(term).filter(is_constructor) else {
            return self.representative(term);
        };
        let args: Vec<Term> = self
            .core
            .terms
            .args(head)
            .to_vec()
            .into_iter()
            .map(|arg| if self.is_column(arg) { arg } else { self.rebuild(arg, depth - 1) })
            .collect();
        self.core.terms.make(self.core.terms.op(head), &args)
    }

    pub(super) fn give_witnesses(&mut self, lit: Lit) {
        self.own.served.insert(lit);
        self.follow_recipe(lit, Tier::Goal, Self::witness_instance);
    }

    fn witness_instance(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let atom = self.core.atoms.formula(lit);
        let is_member = self.core.terms.op(atom) == Op::Member;
        let (element, binder) = if is_member { pair(&self.core.terms, atom) } else { (atom, atom) };
        let witnesses: Vec<Term> =
            (0..self.core.terms.op(binder).binds()).map(|_| self.core.witness()).collect();
        let step = if is_member {
            self.core
                .proof
                .rule(Rule::ComprehensionWitness, &[&witnesses[..], &[element, binder]].concat())
        } else {
            self.core.proof.rule(Rule::ExistsWitness, &[&witnesses[..], &[binder]].concat())
        };
        let is_given = !is_member && binder.index() < self.core.given_terms;
        let generation = if is_given { 0 } else { self.core.generation(atom) + 1 };
        self.core
            .witnesses
            .generations
            .extend(witnesses.iter().map(|&witness| (witness, generation)));
        let mut parts = self.core.terms.instantiate(binder, &witnesses);
        // The variables of the element get their values from it.
        let settled = if is_member && self.plan(binder, true).is_seeded {
            self.core.terms.loose_variables(self.core.terms.args(binder)[0])
        } else {
            Vec::new()
        };
        if is_member {
            parts[0] = self.core.terms.equal(element, parts[0]);
        }
        for part in parts {
            let conclusion = self.core.lit(part);
            self.core.expand_skeleton(conclusion);
            tasks.push(self.core.implication(&[lit], &[conclusion], step));
        }
        if is_given || self.own.universe.is_none() {
            return;
        }
        for (witness, _) in
            witnesses.into_iter().zip(0..).filter(|(_, variable)| !settled.contains(variable))
        {
            tasks.push(self.confine(witness, &[lit]));
        }
    }

    /// In a search for a small model, confines the result of a function that an instance applies.
    pub(super) fn confine_result(&mut self, term: Term) {
        let is_element = |sort| matches!(self.core.terms.op(sort), Op::OpaqueSort(_) | Op::AnySort);
        if self.own.universe.is_some()
            && term.index() >= self.core.given_terms
            && declared_sort(&self.core.terms, term).is_some_and(is_element)
        {
            let task = self.once((Rule::Declared, term, term), |turn| turn.confine(term, &[]));
            self.core.branch.push(Tier::Goal, task);
        }
    }

    /// No rule gives this clause, so the search that makes it can only find models.
    fn confine(&mut self, term: Term, premises: &[Lit]) -> Task {
        let universe = self.own.universe.clone().unwrap_or_default();
        let options: Vec<Lit> =
            universe.into_iter().map(|value| self.core.equal(term, value)).collect();
        let unproved = self.core.proof.lemma(&[], &[]);
        self.core.implication(premises, &options, unproved)
    }

    /// Turns the search into one for a model in which every witness is one of `size` values, or an
    /// element that the query names. What it refutes is not refuted.
    pub(super) fn confine_witnesses(&mut self, size: usize) {
        /// More named elements than this are left for the `size` values to equal.
        const MAX_NAMED: usize = 16;
        let mut named = Vec::new();
        for &term in self.core.subterms {
            match (self.core.terms.op(term), self.core.terms.args(term)) {
                (Op::Member, args) => named.push(args[0]),
                (Op::Construct(_) | Op::Enumerate | Op::Apply(_), args) => named.extend(args),
                _ => {}
            }
        }
        let is_element = |term: Term| {
            !matches!(self.core.terms.op(term), Op::Construct(_))
                || self.core.terms.args(term).is_empty()
        };
        named.retain(|&term| self.core.terms.loose(term) == 0 && is_element(term));
        named.sort_unstable();
        named.dedup();
        named.truncate(MAX_NAMED);
        let values: Vec<Term> = (0..size).map(|_| self.core.witness()).collect();
        self.own.universe = Some([values, named].concat());
    }
}
