//! Inclusions and equations of sets: true ones carry members, and false ones get witnesses.

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::members::SHORT_LIST;
use super::{Sets, Watcher};
use crate::core::{Task, Tier, Turn};
use crate::sat::Lit;
use crate::shape::{Shape, pair, static_shape};

impl Turn<'_, '_, Sets> {
    pub(super) fn activate_equal(&mut self, lit: Lit, a: Term, b: Term) {
        if !lit.is_positive() {
            if self.core.is_extensional(lit) {
                self.separate_sets(lit);
            }
        } else if a != b && self.may_be_set(a) && self.may_be_set(b) && !self.core.is_numeric(a, b)
        {
            self.add_watcher(a, Watcher::Equal(lit));
            self.add_watcher(b, Watcher::Equal(lit));
        }
    }

    /// Follows a merge that no literal stands for.
    pub(super) fn follow_merge(&mut self, a: Term, b: Term) {
        if self.may_be_set(a) && self.may_be_set(b) && !self.link_if_sets(a, b) {
            self.own.unlinked.push((a, b));
        }
    }

    /// Links the merged terms that have turned out to be sets. Says whether there were any.
    pub(super) fn link_sets(&mut self) -> bool {
        let unlinked = self.own.unlinked.clone();
        unlinked.into_iter().filter(|&(a, b)| self.link_if_sets(a, b)).count() > 0
    }

    /// Asks for the equation of two merged terms if they are sets, so that members cross it.
    pub(super) fn link_if_sets(&mut self, a: Term, b: Term) -> bool {
        let has_member = |term| self.core.branch.members.of(term).any(Lit::is_positive);
        let is_set =
            self.core.egraph.head(a).is_some_and(|head| self.core.terms.op(head).yields_set());
        if !(is_set || has_member(a) || has_member(b)) {
            return false;
        }
        let same = self.core.equal(a, b);
        let is_new = !self.core.branch.active.contains(same);
        if is_new {
            self.core.branch.push(Tier::Goal, Task::Need(same));
        }
        is_new
    }

    fn may_be_set(&self, term: Term) -> bool {
        let known = self.core.egraph.head(term).unwrap_or(term);
        static_shape(&self.core.terms, known).is_none_or(|shape| shape == Shape::Set)
    }

    pub(super) fn activate_subset(&mut self, lit: Lit, atom: Term) {
        let (s, t) = pair(&self.core.terms, atom);
        if lit.is_positive() {
            self.add_watcher(s, Watcher::Superset(lit));
            self.add_hint_watcher(t, Watcher::Subset(lit));
        } else if self.core.terms.op(s) == Op::Enumerate {
            self.follow_recipe(lit, Tier::Goal, Self::listed_outside);
        } else if !self.reuse_witness(s, t) {
            self.follow_recipe(lit, Tier::Goal, Self::subset_witness);
        }
    }

    fn subset_witness(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (s, t) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let w = self.core.witness_for(self.core.atoms.formula(lit));
        let step = self.core.proof.rule(Rule::SubsetWitness, &[w, s, t]);
        for conclusion in [self.core.member(w, s), !self.core.member(w, t)] {
            tasks.push(self.core.implication(&[lit], &[conclusion], step));
        }
    }

    /// `{t₁, …, tₙ} ⊈ s` needs no witness in the search: some `tᵢ` is outside `s`.
    fn listed_outside(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (listed, s) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let w = self.core.witness_for(self.core.atoms.formula(lit));
        let (mut hints, mut options) =
            (vec![self.core.proof.rule(Rule::SubsetWitness, &[w, listed, s])], Vec::new());
        for member in self.core.terms.args(listed).to_vec() {
            hints.push(self.core.proof.rule(Rule::SubstituteMember, &[member, w, s]));
            options.push(!self.core.member(member, s));
        }
        hints.push(self.core.proof.rule(Rule::EnumerateBranch, &[w, listed]));
        let step = self.core.lemma(&[&[!lit], &options[..]].concat(), &hints);
        tasks.push(self.core.implication(&[lit], &options, step));
    }

    /// Whether one of the latest members of `s` is outside `t` already. It then serves as witness.
    fn reuse_witness(&mut self, s: Term, t: Term) -> bool {
        let outside = |lit: Lit| {
            let x = self.core.terms.args(self.core.atoms.formula(lit))[0];
            self.core.existing(Op::Member, &[x, t]).filter(|&other| {
                lit.is_positive()
                    && self.core.sat.is_true(!other)
                    && !self.core.witnesses.generic.contains(&x)
            })
        };
        let found = self.core.branch.members.of(s).take(SHORT_LIST).find_map(outside);
        found.inspect(|&member| self.core.branch.push(Tier::Goal, Task::Need(!member))).is_some()
    }

    /// Gives an active disequality of two sets its witness.
    pub(super) fn separate_sets(&mut self, lit: Lit) {
        let (s, t) = pair(&self.core.terms, self.core.atoms.formula(lit));
        if !self.reuse_witness(s, t) && !self.reuse_witness(t, s) {
            self.follow_recipe(lit, Tier::Goal, Self::extensionality);
        }
    }

    /// Adds the clauses that give a false equation or inclusion of sets its witness, and gives that.
    pub(super) fn witness_of(&mut self, lit: Lit) -> Option<Term> {
        let atom = self.core.atoms.formula(lit);
        let span =
            match (self.core.terms.op(atom), self.core.terms.op(self.core.terms.args(atom)[0])) {
                (Op::Equal, _) => self.recipe(lit, Self::extensionality),
                (_, Op::Enumerate) => return None,
                _ => self.recipe(lit, Self::subset_witness),
            };
        let &member = self.core.recipes.options(&self.core.recipes.tasks(span)[0]).first()?;
        Some(self.core.terms.args(self.core.atoms.formula(member))[0])
    }

    fn extensionality(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (s, t) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let w = self.core.witness_for(self.core.atoms.formula(lit));
        let step = self.core.proof.rule(Rule::Extensionality, &[w, s, t]);
        let (no_set, no_other) = (
            !self.core.is(s, self.core.atoms.set_sort),
            !self.core.is(t, self.core.atoms.set_sort),
        );
        let (in_s, in_t) = (self.core.member(w, s), self.core.member(w, t));
        tasks.push(self.core.implication(&[lit], &[in_s, in_t, no_set, no_other], step));
        tasks.push(self.core.implication(&[lit], &[!in_s, !in_t, no_set, no_other], step));
    }
}
