//! The rules that take a membership apart.

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::{Sets, Watcher};
use crate::core::{Event, Task, Tier, Turn};
use crate::sat::Lit;
use crate::shape::{Shape, declared_sort, pair, static_shape};

/// A listed set with more members than this is not compared with an element member by member. The
/// congruence closure compares them instead, through the memberships of its own members.
pub const SHORT_LIST: usize = 16;

impl Turn<'_, '_, Sets> {
    pub(super) fn activate_member(&mut self, lit: Lit, atom: Term) {
        let (x, set) = pair(&self.core.terms, atom);
        let tier = self.core.tier(x);
        // Bounds say all there is to say about a member of an interval that nothing watches.
        if self.core.terms.op(set) == Op::Interval && !self.core.branch.watched.contains(set) {
            self.core.touch(x);
        } else {
            self.core.need_value(x);
        }
        self.core.touch(set);
        if lit.is_positive() || tier == Tier::Goal {
            self.show(lit, set, tier);
        }
        if lit.is_positive() && tier == Tier::Named && self.core.terms.op(set) != Op::Enumerate {
            self.own.held.push(x, set);
            if let Some(witness) = self.equal_witness(x) {
                self.hand_over(set, witness);
            }
        }
        match self.core.terms.op(set) {
            Op::Union | Op::Intersection | Op::Difference => {
                self.follow_recipe(lit, tier, Self::operands)
            }
            Op::Enumerate if self.core.terms.args(set).len() > SHORT_LIST => {
                self.core.watch(set);
                if lit.is_positive() && !self.is_listed(atom, set) {
                    self.follow_recipe(lit, tier, Self::listed_members);
                }
            }
            Op::Enumerate if self.core.terms.args(set).contains(&x) && lit.is_positive() => {}
            Op::Enumerate => self.follow_recipe(lit, tier, Self::listed_members),
            Op::Interval | Op::Comprehension(_) => {}
            _ if lit.is_positive() => self.member_of_leaf(lit, x, set, tier),
            _ => {}
        }
    }

    /// Whether the atom is congruent to the membership of one of the set's own members.
    fn is_listed(&self, atom: Term, set: Term) -> bool {
        let is_given =
            |other| self.core.atoms.get(other).is_some_and(|lit| self.own.defined.contains(!lit));
        self.core
            .egraph
            .class(atom)
            .any(|other| self.core.terms.args(other)[1] == set && is_given(other))
    }

    /// What has a member is a set, and its members are of the sort that it was declared with.
    fn member_of_leaf(&mut self, lit: Lit, x: Term, set: Term, tier: Tier) {
        if static_shape(&self.core.terms, set) != Some(Shape::Set) {
            if !self
                .core
                .existing(Op::Is, &[set, self.core.atoms.set_sort])
                .is_some_and(|is_set| self.core.branch.active.contains(is_set))
            {
                self.follow_recipe(lit, tier, Self::has_member);
            }
        } else if let Some(sort) = declared_sort(&self.core.terms, set) {
            let of_members = self.core.terms.args(sort)[0];
            let is_known = |turn: &Self| {
                turn.core
                    .existing(Op::Is, &[x, of_members])
                    .is_some_and(|is| turn.core.branch.active.contains(is))
            };
            if !self.core.conforms(x, of_members) && !is_known(self) {
                let declared = self.core.is(set, sort);
                let place = self.own.number(Watcher::Sort(declared));
                self.core.branch.push(tier, Task::Call(lit, place));
            }
        }
    }

    fn has_member(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, set) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let (is_set, step) = (
            self.core.is(set, self.core.atoms.set_sort),
            self.core.proof.rule(Rule::HasMember, &[x, set]),
        );
        tasks.push(self.core.implication(&[lit], &[is_set], step));
    }

    /// Adds the clauses that define a membership in `∪`, `∩` or `\`. Gives literals `[whole, a, b]`
    /// such that `whole` is `a ∧ b`.
    pub(super) fn define(&mut self, x: Term, set: Term) -> [Lit; 3] {
        let (s, t) = pair(&self.core.terms, set);
        let (member, left, right) =
            (self.core.member(x, set), self.core.member(x, s), self.core.member(x, t));
        let ([whole, a, b], intro, elim) = match self.core.terms.op(set) {
            Op::Union => ([!member, !left, !right], Rule::UnionNeither, Rule::NotUnionElim),
            Op::Intersection => {
                ([member, left, right], Rule::IntersectionIntro, Rule::IntersectionElim)
            }
            _ => ([member, left, !right], Rule::DifferenceIntro, Rule::DifferenceElim),
        };
        if self.own.defined.insert(member) {
            self.core.by_rule(&[whole, !a, !b], intro, &[x, s, t]);
            let step = self.core.proof.rule(elim, &[x, s, t]);
            self.core.clause(&[!whole, a], step);
            self.core.clause(&[!whole, b], step);
        }
        [whole, a, b]
    }

    fn operands(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, set) = pair(&self.core.terms, self.core.atoms.formula(lit));
        match self.define(x, set) {
            [whole, a, b] if whole == lit => tasks.extend([Task::Need(a), Task::Need(b)]),
            // Elements stay different while they can, so a listed set is the last resort.
            [_, a, b]
                if !a.is_positive()
                    && self.core.terms.op(self.core.terms.args(set)[0]) == Op::Enumerate =>
            {
                tasks.push(Task::Either([!b, !a]))
            }
            [_, a, b] => tasks.push(Task::Either([!a, !b])),
        }
    }

    pub(super) fn listed_members(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, set) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let members = self.core.terms.args(set).to_vec();
        let equations: Vec<Lit> =
            members.iter().map(|&member| self.core.equal(x, member)).collect();
        let inside = lit.when(lit.is_positive());
        if self.own.defined.insert(inside) {
            self.core.by_rule(
                &[&[!inside], &equations[..]].concat(),
                Rule::EnumerateBranch,
                &[x, set],
            );
            for (place, (&member, &same)) in
                members.iter().zip(&equations).enumerate().take(SHORT_LIST)
            {
                let step = if members.len() == 1 {
                    self.core.proof.rule(Rule::NotSingletonElim, &[x, member])
                } else {
                    let listed = self.core.indexed_rule(Rule::EnumerateIntro, set, place);
                    let moved = self.core.proof.rule(Rule::SubstituteMember, &[member, x, set]);
                    self.core.lemma(&[!same, inside], &[listed, moved])
                };
                self.core.clause(&[!same, inside], step);
            }
        }
        if lit.is_positive() {
            tasks.push(self.core.any_of(&equations));
            if members.len() > 1 {
                self.constrain_by_table(lit, x, set, &equations);
            }
            self.core.announce(Event::Listed(lit));
        } else {
            tasks.extend(equations.into_iter().map(|same| Task::Need(!same)));
        }
    }

    /// Makes each of a listed set's own members an active member.
    pub(super) fn list_members(&mut self, set: Term) {
        for place in 0..self.core.terms.args(set).len() {
            let x = self.core.terms.args(set)[place];
            let lit = self.core.member(x, set);
            // The opposite literal marks the memberships that are given.
            if self.own.defined.insert(!lit) {
                let step = self.core.indexed_rule(Rule::EnumerateIntro, set, place);
                self.core.clause(&[lit], step);
            }
            self.core.branch.push(self.core.tier(x), Task::Need(lit));
        }
    }
}
