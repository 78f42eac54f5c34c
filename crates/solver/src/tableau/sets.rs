//! The rules that take a literal about sets apart: memberships downward, and witnesses.

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::{Task, Tier, Watcher};
use crate::sat::Lit;
use crate::search::Solver;
use crate::shape::{Shape, declared_sort, pair, static_shape};

/// A listed set with more members than this is not compared with an element member by member. The
/// congruence closure compares them instead, through the memberships of its own members.
pub const SHORT_LIST: usize = 16;

impl Solver<'_> {
    /// How urgent the memberships of an element are.
    pub(super) fn tier(&self, element: Term) -> Tier {
        if self.terms.witnesses(element) > 0 { Tier::Goal } else { Tier::Named }
    }

    pub(super) fn activate_member(&mut self, lit: Lit, atom: Term) {
        let (x, set) = pair(&self.terms, atom);
        let tier = self.tier(x);
        // Bounds say all there is to say about a member of an interval that nothing watches.
        if self.terms.op(set) == Op::Interval && !self.branch.watched.contains(set) {
            self.touch(x);
        } else {
            self.need_value(x);
        }
        self.touch(set);
        if lit.is_positive() || tier == Tier::Goal {
            self.announce(lit, set, tier);
        }
        if lit.is_positive()
            && tier == Tier::Named
            && let Some(witness) = self.equal_witness(x)
        {
            self.hand_over(atom, witness);
        }
        match self.terms.op(set) {
            Op::Union | Op::Intersection | Op::Difference => {
                self.follow_recipe(lit, tier, Self::operands)
            }
            Op::Enumerate if self.terms.args(set).len() > SHORT_LIST => {
                self.watch(set);
                if lit.is_positive() && !self.is_listed(atom, set) {
                    self.follow_recipe(lit, tier, Self::listed_members);
                }
            }
            Op::Enumerate if self.terms.args(set).contains(&x) && lit.is_positive() => {}
            Op::Enumerate => self.follow_recipe(lit, tier, Self::listed_members),
            Op::Interval => self.follow_recipe(lit, tier, Self::interval_bounds),
            Op::Comprehension(_) => self.activate_comprehension_member(lit, set),
            _ if lit.is_positive() => self.member_of_leaf(lit, x, set, tier),
            _ => {}
        }
    }

    /// Whether the atom is congruent to the membership of one of the set's own members.
    fn is_listed(&self, atom: Term, set: Term) -> bool {
        let is_given =
            |other| self.atoms.get(other).is_some_and(|lit| self.instances.defined.contains(!lit));
        self.egraph.class(atom).any(|other| self.terms.args(other)[1] == set && is_given(other))
    }

    /// What has a member is a set, and its members are of the sort that it was declared with.
    fn member_of_leaf(&mut self, lit: Lit, x: Term, set: Term, tier: Tier) {
        if static_shape(&self.terms, set) != Some(Shape::Set) {
            if !self
                .existing(Op::Is, &[set, self.atoms.set_sort])
                .is_some_and(|is_set| self.branch.active.contains(is_set))
            {
                self.follow_recipe(lit, tier, Self::has_member);
            }
        } else if let Some(sort) = declared_sort(&self.terms, set) {
            let of_members = self.terms.args(sort)[0];
            let is_known = |solver: &Self| {
                solver
                    .existing(Op::Is, &[x, of_members])
                    .is_some_and(|is| solver.branch.active.contains(is))
            };
            if !self.conforms(x, of_members) && !is_known(self) {
                let declared = self.is(set, sort);
                self.branch.push(tier, Task::Flow(lit, Watcher::Sort(declared)));
            }
        }
    }

    fn has_member(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, set) = pair(&self.terms, self.atoms.formula(lit));
        let (is_set, step) =
            (self.is(set, self.atoms.set_sort), self.proof.rule(Rule::HasMember, &[x, set]));
        tasks.push(self.implication(&[lit], &[is_set], step));
    }

    /// Adds the clauses that define a membership in `∪`, `∩` or `\`. Gives literals `[whole, a, b]`
    /// such that `whole` is `a ∧ b`.
    pub fn define(&mut self, x: Term, set: Term) -> [Lit; 3] {
        let (s, t) = pair(&self.terms, set);
        let (member, left, right) = (self.member(x, set), self.member(x, s), self.member(x, t));
        let ([whole, a, b], intro, elim) = match self.terms.op(set) {
            Op::Union => ([!member, !left, !right], Rule::UnionNeither, Rule::NotUnionElim),
            Op::Intersection => {
                ([member, left, right], Rule::IntersectionIntro, Rule::IntersectionElim)
            }
            _ => ([member, left, !right], Rule::DifferenceIntro, Rule::DifferenceElim),
        };
        if self.instances.defined.insert(member) {
            self.by_rule(&[whole, !a, !b], intro, &[x, s, t]);
            let step = self.proof.rule(elim, &[x, s, t]);
            self.clause(&[!whole, a], step);
            self.clause(&[!whole, b], step);
        }
        [whole, a, b]
    }

    fn operands(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, set) = pair(&self.terms, self.atoms.formula(lit));
        match self.define(x, set) {
            [whole, a, b] if whole == lit => tasks.extend([Task::Need(a), Task::Need(b)]),
            // Elements stay different while they can, so a listed set is the last resort.
            [_, a, b]
                if !a.is_positive() && self.terms.op(self.terms.args(set)[0]) == Op::Enumerate =>
            {
                tasks.push(Task::Either([!b, !a]))
            }
            [_, a, b] => tasks.push(Task::Either([!a, !b])),
        }
    }

    pub fn listed_members(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, set) = pair(&self.terms, self.atoms.formula(lit));
        let members = self.terms.args(set).to_vec();
        let equations: Vec<Lit> = members.iter().map(|&member| self.equal(x, member)).collect();
        let inside = lit.when(lit.is_positive());
        if self.instances.defined.insert(inside) {
            self.by_rule(&[&[!inside], &equations[..]].concat(), Rule::EnumerateBranch, &[x, set]);
            for (place, (&member, &same)) in
                members.iter().zip(&equations).enumerate().take(SHORT_LIST)
            {
                let step = if members.len() == 1 {
                    self.proof.rule(Rule::NotSingletonElim, &[x, member])
                } else {
                    let listed = self.indexed_rule(Rule::EnumerateIntro, set, place);
                    let moved = self.proof.rule(Rule::SubstituteMember, &[member, x, set]);
                    self.lemma(&[!same, inside], &[listed, moved])
                };
                self.clause(&[!same, inside], step);
            }
        }
        if lit.is_positive() {
            tasks.push(self.any_of(&equations));
            if members.len() > 1 {
                self.constrain_by_table(lit, x, set, &equations);
            }
            if self.features.computes && !self.terms.op(x).yields_integer() {
                self.bound_by_list(lit, x, set);
            }
        } else {
            tasks.extend(equations.into_iter().map(|same| Task::Need(!same)));
        }
    }

    /// Makes each of a listed set's own members an active member.
    pub(super) fn list_members(&mut self, set: Term) {
        for place in 0..self.terms.args(set).len() {
            let x = self.terms.args(set)[place];
            let lit = self.member(x, set);
            // The opposite literal marks the memberships that are given.
            if self.instances.defined.insert(!lit) {
                let step = self.indexed_rule(Rule::EnumerateIntro, set, place);
                self.clause(&[lit], step);
            }
            self.branch.push(self.tier(x), Task::Need(lit));
        }
    }

    pub(super) fn activate_subset(&mut self, lit: Lit, atom: Term) {
        let (s, t) = pair(&self.terms, atom);
        if lit.is_positive() {
            self.add_watcher(s, Watcher::Superset(lit));
            self.add_hint_watcher(t, Watcher::Subset(lit));
        } else if self.terms.op(s) == Op::Enumerate {
            self.follow_recipe(lit, Tier::Goal, Self::listed_outside);
        } else if !self.reuse_witness(s, t) {
            self.follow_recipe(lit, Tier::Goal, Self::subset_witness);
        }
    }

    fn subset_witness(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (s, t) = pair(&self.terms, self.atoms.formula(lit));
        let w = self.witness_for(self.atoms.formula(lit));
        let step = self.proof.rule(Rule::SubsetWitness, &[w, s, t]);
        for conclusion in [self.member(w, s), !self.member(w, t)] {
            tasks.push(self.implication(&[lit], &[conclusion], step));
        }
    }

    /// `{t₁, …, tₙ} ⊈ s` needs no witness in the search: some `tᵢ` is outside `s`.
    fn listed_outside(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (listed, s) = pair(&self.terms, self.atoms.formula(lit));
        let w = self.witness_for(self.atoms.formula(lit));
        let (mut hints, mut options) =
            (vec![self.proof.rule(Rule::SubsetWitness, &[w, listed, s])], Vec::new());
        for member in self.terms.args(listed).to_vec() {
            hints.push(self.proof.rule(Rule::SubstituteMember, &[member, w, s]));
            options.push(!self.member(member, s));
        }
        hints.push(self.proof.rule(Rule::EnumerateBranch, &[w, listed]));
        let step = self.lemma(&[&[!lit], &options[..]].concat(), &hints);
        tasks.push(self.implication(&[lit], &options, step));
    }

    /// Whether one of the latest members of `s` is outside `t` already. It then serves as witness.
    fn reuse_witness(&mut self, s: Term, t: Term) -> bool {
        let outside = |lit: Lit| {
            let x = self.terms.args(self.atoms.formula(lit))[0];
            self.existing(Op::Member, &[x, t]).filter(|&other| {
                lit.is_positive() && self.sat.is_true(!other) && !self.counting.is_witness(x)
            })
        };
        let found = self.branch.members.of(s).take(SHORT_LIST).find_map(outside);
        found.inspect(|&member| self.branch.push(Tier::Goal, Task::Need(!member))).is_some()
    }

    /// Gives an active disequality of two sets its witness.
    pub fn separate_sets(&mut self, lit: Lit) {
        let (s, t) = pair(&self.terms, self.atoms.formula(lit));
        if !self.reuse_witness(s, t) && !self.reuse_witness(t, s) {
            self.follow_recipe(lit, Tier::Goal, Self::extensionality);
        }
    }

    /// Adds the clauses that give a false equation or inclusion of sets its witness, and gives that.
    pub fn witness_of(&mut self, lit: Lit) -> Option<Term> {
        let atom = self.atoms.formula(lit);
        let span = match (self.terms.op(atom), self.terms.op(self.terms.args(atom)[0])) {
            (Op::Equal, _) => self.recipe(lit, Self::extensionality),
            (_, Op::Enumerate) => return None,
            _ => self.recipe(lit, Self::subset_witness),
        };
        let &member = self.instances.options(&self.instances.tasks[span.range()][0]).first()?;
        Some(self.terms.args(self.atoms.formula(member))[0])
    }

    fn extensionality(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (s, t) = pair(&self.terms, self.atoms.formula(lit));
        let w = self.witness_for(self.atoms.formula(lit));
        let step = self.proof.rule(Rule::Extensionality, &[w, s, t]);
        let (no_set, no_other) =
            (!self.is(s, self.atoms.set_sort), !self.is(t, self.atoms.set_sort));
        let (in_s, in_t) = (self.member(w, s), self.member(w, t));
        tasks.push(self.implication(&[lit], &[in_s, in_t, no_set, no_other], step));
        tasks.push(self.implication(&[lit], &[!in_s, !in_t, no_set, no_other], step));
    }
}
