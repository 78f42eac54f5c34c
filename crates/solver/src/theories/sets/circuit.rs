//! Makes all instances for a few witnesses, so that their circuit stands in the clauses.

use rustc_hash::{FxHashMap, FxHashSet};
use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::{Sets, Watcher};
use crate::core::{Task, Turn};
use crate::sat::Lit;

/// The most witnesses that get all their instances. With more, the circuit is not narrow.
const MAX_WITNESSES: usize = 6;

impl Turn<'_, '_, Sets> {
    /// The atoms of the query, each in the polarities in which it occurs.
    fn given_literals(&mut self) -> Vec<Lit> {
        let mut open: Vec<Lit> =
            self.core.query.assertions.iter().map(|&formula| self.core.lit(formula)).collect();
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(lit) = open.pop() {
            let formula = self.core.atoms.formula(lit);
            let parts =
                self.core.terms.args(formula).iter().filter_map(|&part| self.core.known_lit(part));
            match self.core.terms.op(formula) {
                _ if !seen.insert(lit) => {}
                Op::And | Op::Or => open.extend(parts.map(|part| part.when(lit.is_positive()))),
                Op::Iff => open.extend(parts.flat_map(|part| [part, !part])),
                _ => found.push(lit),
            }
        }
        found
    }

    /// Takes each witness through all sets that it can reach, if the witnesses are few.
    pub(super) fn instantiate_for_witnesses(&mut self) -> bool {
        let (mut links, mut memberships, mut denials) = (
            FxHashMap::<Term, Vec<Watcher>>::default(),
            FxHashMap::<Term, Vec<Term>>::default(),
            Vec::new(),
        );
        for lit in self.given_literals() {
            let atom = self.core.atoms.formula(lit);
            let (op @ (Op::Member | Op::Equal | Op::Subset), &[a, b]) =
                (self.core.terms.op(atom), self.core.terms.args(atom))
            else {
                continue;
            };
            match (op, lit.is_positive()) {
                (Op::Member, _) => memberships.entry(a).or_default().push(b),
                (Op::Equal, _)
                    if a == b || !self.core.is_known_set(a) || !self.core.is_known_set(b) => {}
                (_, false) => denials.push(lit),
                _ => {
                    let watchers = if op == Op::Equal {
                        [Watcher::Equal(lit); 2]
                    } else {
                        [Watcher::Superset(lit), Watcher::Subset(lit)]
                    };
                    [a, b]
                        .into_iter()
                        .zip(watchers)
                        .for_each(|(set, watcher)| links.entry(set).or_default().push(watcher));
                }
            }
        }
        if denials.len() > MAX_WITNESSES {
            return false;
        }
        let mut parents = FxHashMap::<Term, Vec<Term>>::default();
        for &set in self.core.subterms.iter().filter(|&&set| {
            matches!(self.core.terms.op(set), Op::Union | Op::Intersection | Op::Difference)
        }) {
            self.core
                .terms
                .args(set)
                .iter()
                .for_each(|&operand| parents.entry(operand).or_default().push(set));
        }
        for lit in denials {
            let Some(w) = self.witness_of(lit) else { continue };
            let (mut open, mut seen) =
                (self.core.terms.args(self.core.atoms.formula(lit)).to_vec(), FxHashSet::default());
            while let Some(set) = open.pop() {
                if !seen.insert(set) {
                    continue;
                }
                let member = self.core.member(w, set);
                open.extend(parents.get(&set).into_iter().flatten());
                for &watcher in links.get(&set).into_iter().flatten() {
                    let (Watcher::Equal(link) | Watcher::Superset(link) | Watcher::Subset(link)) =
                        watcher
                    else {
                        continue;
                    };
                    self.flow_task(member.when(!matches!(watcher, Watcher::Subset(_))), watcher);
                    open.extend(self.core.terms.args(self.core.atoms.formula(link)));
                }
                match self.core.terms.op(set) {
                    Op::Union | Op::Intersection | Op::Difference => {
                        self.define(w, set);
                        open.extend(self.core.terms.args(set));
                    }
                    Op::Enumerate => {
                        self.recipe(member, Self::listed_members);
                        for x in self.core.terms.args(set).to_vec() {
                            for &other in memberships.get(&x).into_iter().flatten() {
                                self.substitute_member(x, w, other);
                                open.push(other);
                            }
                        }
                    }
                    _ => {}
                }
            }
        }
        true
    }

    /// Adds as clauses what the congruence closure knows: equal elements are in the same sets.
    fn substitute_member(&mut self, x: Term, y: Term, set: Term) {
        let membership = self.core.terms.member(x, set);
        self.once((Rule::SubstituteMember, membership, y), |turn| {
            let same = turn.core.equal(x, y);
            for (from, to) in [(x, y), (y, x)] {
                let clause = [!same, !turn.core.member(from, set), turn.core.member(to, set)];
                turn.core.by_rule(&clause, Rule::SubstituteMember, &[from, to, set]);
            }
            Task::Done
        });
    }
}
