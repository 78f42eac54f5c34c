//! Carries members from a set to whatever must know all of them.
//!
//! A set is *watched* if something depends on its having no further members: it is included in
//! another, equals another, or is itself an element. Only then do members rise into it from its
//! operands. An instance is made when a member meets a watcher, never for a grid of elements by sets.

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::Sets;
use crate::core::{Task, Tier, Turn};
use crate::sat::Lit;
use crate::shape::pair;

/// How far a search through a class goes when missing a term costs only time.
const NEARBY: usize = 8;

/// What waits for the members of a set. The literals are active.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Watcher {
    /// The set is an operand of this watched set.
    Parent(Term),
    /// The set is the left side of this inclusion.
    Superset(Lit),
    /// The set is the right side of this inclusion. No model needs this, but what a witness is
    /// outside of often leads straight to the conflict.
    Subset(Lit),
    /// The set is a side of this equation.
    Equal(Lit),
    /// The set has this sort.
    Sort(Lit),
}

impl Watcher {
    fn wants(self, member: Lit) -> bool {
        match self {
            Watcher::Subset(_) => !member.is_positive(),
            Watcher::Equal(_) => true,
            _ => member.is_positive(),
        }
    }
}

impl Turn<'_, '_, Sets> {
    /// Tells the watchers of a set about an active membership or non-membership.
    pub(super) fn show(&mut self, member: Lit, set: Term, tier: Tier) {
        self.core.branch.members.push(set, member);
        for place in self.own.watchers_of.of(set) {
            if self.own.watchers[place as usize].wants(member) {
                self.core.branch.push(tier, Task::Call(member, place));
            }
        }
    }

    /// Adds a watcher that must see all members of the set.
    pub(super) fn add_watcher(&mut self, set: Term, watcher: Watcher) {
        self.add_hint_watcher(set, watcher);
        self.core.watch(set);
    }

    /// Adds a watcher that sees whichever members of the set become active.
    pub(super) fn add_hint_watcher(&mut self, set: Term, watcher: Watcher) {
        let place = self.own.number(watcher);
        self.own.watchers_of.push(set, place);
        let members: smallvec::SmallVec<[Lit; 8]> =
            self.core.branch.members.of(set).filter(|&m| watcher.wants(m)).collect();
        for member in members.into_iter().rev() {
            let tier = self.core.tier(self.core.terms.args(self.core.atoms.formula(member))[0]);
            self.core.branch.push(tier, Task::Call(member, place));
        }
    }

    /// Sees to it that the members of a watched set's operands rise into it.
    pub(super) fn watch_operands(&mut self, set: Term) {
        let (op, (s, t)) = (self.core.terms.op(set), pair(&self.core.terms, set));
        // A member of an intersection is in both operands, so either can bring it.
        let from_right = op == Op::Intersection && self.core.terms.op(t) == Op::Enumerate;
        self.add_watcher(if from_right { t } else { s }, Watcher::Parent(set));
        if op == Op::Union {
            self.add_watcher(t, Watcher::Parent(set));
        }
    }

    pub(super) fn flow(&mut self, member: Lit, watcher: Watcher) {
        let atom = self.core.atoms.formula(member);
        let (x, set) = pair(&self.core.terms, atom);
        if self.has_deputy(member, atom, x, set) {
            return;
        }
        let task = self.flow_task(member, watcher);
        self.core.branch.push(self.core.tier(x), task);
    }

    /// The task that a membership sets for a watcher. The first time, this adds its clauses.
    pub(super) fn flow_task(&mut self, member: Lit, watcher: Watcher) -> Task {
        self.own.flows.get(&(member, watcher)).copied().unwrap_or_else(|| {
            let (x, set) = pair(&self.core.terms, self.core.atoms.formula(member));
            let task = self.flow_instance(member, watcher, x, set);
            self.own.flows.insert((member, watcher), task);
            task
        })
    }

    /// A witness among the nearest terms of the element's class.
    pub(super) fn equal_witness(&self, x: Term) -> Option<Term> {
        self.core
            .egraph
            .class(x)
            .take(NEARBY)
            .find(|&other| matches!(self.core.terms.op(other), Op::Witness(_)))
    }

    /// Gives a membership of a named element to an equal witness, which follows it up sooner.
    pub(super) fn hand_over(&mut self, set: Term, witness: Term) {
        let lit = self.core.member(witness, set);
        self.core.branch.push(Tier::Goal, Task::Need(lit));
    }

    /// Hands over the active memberships of a named element that has just met a witness.
    pub(super) fn hand_over_all(&mut self, x: Term, witness: Term) {
        if matches!(self.core.terms.op(witness), Op::Witness(_)) {
            let sets: Vec<Term> = self.own.held.of(x).collect();
            sets.into_iter().for_each(|set| self.hand_over(set, witness));
        }
    }

    /// Whether an equal element that comes first has the same active membership, and so the job.
    fn has_deputy(&self, member: Lit, atom: Term, x: Term, set: Term) -> bool {
        self.core.egraph.class(atom).skip(1).any(|other| {
            let (y, other_set) = pair(&self.core.terms, other);
            let is_active =
                |lit: Lit| self.core.branch.active.contains(lit.when(member.is_positive()));
            other_set == set
                && (self.core.tier(y), y) < (self.core.tier(x), x)
                && self.core.atoms.get(other).is_some_and(is_active)
        })
    }

    fn flow_instance(&mut self, member: Lit, watcher: Watcher, x: Term, set: Term) -> Task {
        let (link, rule) = match watcher {
            Watcher::Parent(parent) => {
                let [whole, a, b] = self.define(x, parent);
                return match self.core.terms.op(parent) {
                    Op::Union => Task::Need(!whole),
                    _ => Task::Either([if a == member { !b } else { !a }, whole]),
                };
            }
            Watcher::Sort(link) => {
                let of_members =
                    self.core.terms.args(self.core.terms.args(self.core.atoms.formula(link))[1])[0];
                if self.core.conforms(x, of_members) {
                    return Task::Done;
                }
                let (is, step) = (
                    self.core.is(x, of_members),
                    self.core.proof.rule(Rule::SetSortElim, &[x, set, of_members]),
                );
                return self.core.implication(&[link, member], &[is], step);
            }
            Watcher::Superset(link) | Watcher::Subset(link) => (link, Rule::SubsetElim),
            Watcher::Equal(link) => (link, Rule::SubstituteSet),
        };
        let (s, t) = pair(&self.core.terms, self.core.atoms.formula(link));
        let other_set = if s == set { t } else { s };
        let other = self.core.member(x, other_set).when(member.is_positive());
        let [from, to] = if member.is_positive() { [set, other_set] } else { [other_set, set] };
        self.core.by_rule(&[!link, !member, other], rule, &[x, from, to]);
        // The same clause serves the way back, and an equation has its converse too.
        match watcher {
            Watcher::Superset(_) => {
                _ = self.own.flows.insert((!other, Watcher::Subset(link)), Task::Need(!member))
            }
            Watcher::Subset(_) => {
                _ = self.own.flows.insert((!other, Watcher::Superset(link)), Task::Need(!member))
            }
            _ => {
                self.core.by_rule(&[!link, member, !other], rule, &[x, to, from]);
                for (seen, implied) in [(!other, !member), (other, member), (!member, !other)] {
                    self.own.flows.insert((seen, watcher), Task::Need(implied));
                }
            }
        }
        Task::Need(other)
    }
}
