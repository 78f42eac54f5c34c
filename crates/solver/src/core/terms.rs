//! What the branch needs of a term. Each theory hears of it, and sets the tasks that follow.

use syllog_logic::{Op, Term};

use super::{Core, Event, Tier};

impl Core<'_> {
    /// Notes that a term occurs in an active literal.
    pub fn touch(&mut self, term: Term) {
        if self.branch.touched.insert(term) {
            self.egraph.add(&self.terms, term, None);
            self.announce(Event::Touched(term));
        }
    }

    /// Notes that a term is an element or an argument, so that its value matters as a whole.
    pub fn need_value(&mut self, term: Term) {
        if self.branch.elements.insert(term) {
            self.watch(term);
        }
    }

    /// Sees to it that all members of the set become active members.
    pub fn watch(&mut self, set: Term) {
        self.touch(set);
        if self.terms.op(set).yields_set() && self.branch.watched.insert(set) {
            self.announce(Event::Watched(set));
        }
    }

    /// Sees to it that the set's active members are all its members, and stay one by one.
    pub fn range_over(&mut self, set: Term) {
        self.watch(set);
        let mut open = vec![set];
        while let Some(set) = open.pop() {
            if self.branch.ranges.insert(set)
                && matches!(self.terms.op(set), Op::Union | Op::Intersection | Op::Difference)
            {
                open.extend(self.terms.args(set));
            }
        }
    }

    /// How urgent the memberships of an element are.
    pub fn tier(&self, element: Term) -> Tier {
        if self.terms.witnesses(element) > 0 { Tier::Goal } else { Tier::Named }
    }

    /// The active members of a set term.
    pub fn members_of(&self, set: Term) -> impl Iterator<Item = Term> {
        let memberships = self.branch.members.of(set).filter(|lit| lit.is_positive());
        memberships.map(|lit| self.terms.args(self.atoms.formula(lit))[0])
    }
}
