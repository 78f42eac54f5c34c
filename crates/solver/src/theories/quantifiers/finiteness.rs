//! Uses that a set is finite: it has a least and a greatest member, and it lacks some integers.

use syllog_cert::Rule;
use syllog_logic::{Op, Term, Terms};

use super::Quantifiers;
use super::landmarks::Landmarks;
use crate::core::{Task, Tier, Turn};

/// Whether `part` is an argument of the constructor term `whole`, or inside one that is.
fn is_inside(terms: &Terms, part: Term, whole: Term) -> bool {
    matches!(terms.op(whole), Op::Construct(_))
        && terms
            .args(whole)
            .iter()
            .any(|&arg| arg == part || terms.loose(arg) > 0 && is_inside(terms, part, arg))
}

impl Turn<'_, '_, Quantifiers> {
    /// Looks for a set that seems to be included in what is built from its own members, as in
    /// `A ⊆ A × A`, or in what is taken out of them, and names the member that cannot be.
    pub(super) fn apply_regularity(&mut self) {
        for place in 0..self.core.branch.touched.len() {
            let built = self.core.branch.touched.items()[place];
            if !matches!(self.core.terms.op(built), Op::Comprehension(_)) {
                continue;
            }
            let element = self.core.terms.args(built)[0];
            for (index, condition) in
                self.core.terms.conditions(built).to_vec().into_iter().enumerate()
            {
                let (Op::Member, &[pattern, set]) =
                    (self.core.terms.op(condition), self.core.terms.args(condition))
                else {
                    continue;
                };
                let is_nested = is_inside(&self.core.terms, pattern, element)
                    || is_inside(&self.core.terms, element, pattern);
                let is_in_both = |x| {
                    self.core
                        .members_of(built)
                        .any(|y| self.core.egraph.root(x) == self.core.egraph.root(y))
                };
                if is_nested
                    && self.core.terms.loose(set) == 0
                    && self.core.members_of(set).any(is_in_both)
                    && let Some(x) = self.core.members_of(set).min()
                {
                    self.extreme_member(x, set, built, index);
                }
            }
        }
    }

    fn extreme_member(&mut self, x: Term, set: Term, built: Term, index: usize) {
        let member = self.core.member(x, set);
        let key = (Rule::Regularity, self.core.atoms.formula(member), built);
        let outside = self.once(key, |turn| {
            let (w, index) = (turn.core.witness(), turn.core.terms.integer(index));
            let step = turn.core.proof.rule(Rule::Regularity, &[w, x, built, index]);
            let (inside, outside) = (turn.core.member(w, set), !turn.core.member(w, built));
            turn.core.clause(&[!member, inside], step);
            turn.core.clause(&[!member, outside], step);
            Task::Either([inside, outside])
        });
        self.need_all(outside);
    }

    /// Names two integers that are in none of a quantifier's sets, one above and one below all that
    /// it compares with and all of `further`. If the quantifier demands infinitely many members of a
    /// set, then as a rule it demands one of these.
    pub(super) fn name_outsiders(&mut self, landmarks: &Landmarks, further: &[Term]) {
        let elements = self.core.terms.enumerate(&landmarks.elements);
        let set = landmarks.sets.iter().fold(elements, |all, &set| self.core.terms.union(all, set));
        let ends: Vec<Term> = landmarks.ends.iter().chain(further).copied().collect();
        for rule in [Rule::OutsideAbove, Rule::OutsideBelow] {
            let ordered =
                |near, far| if rule == Rule::OutsideAbove { (near, far) } else { (far, near) };
            let zero = self.core.terms.integer(0);
            let from = ends.iter().fold(zero, |from, &end| {
                let (less, more) = ordered(from, end);
                match (self.core.terms.as_integer(less), self.core.terms.as_integer(more)) {
                    (Some(less), Some(more)) => {
                        if less <= more {
                            end
                        } else {
                            from
                        }
                    }
                    _ => {
                        let is_further = self.core.terms.at_most(less, more);
                        self.core.terms.ite(is_further, end, from)
                    }
                }
            });
            let all = self.once((rule, set, from), |turn| {
                let w = turn.core.witness();
                let (step, (less, more)) =
                    (turn.core.proof.rule(rule, &[w, set, from]), ordered(from, w));
                let mut facts =
                    vec![turn.core.is(w, turn.core.atoms.integer_sort), !turn.core.member(w, set)];
                facts.extend(turn.core.features.computes.then(|| turn.core.comparison(less, more)));
                facts.iter().for_each(|&fact| turn.core.clause(&[fact], step));
                turn.core.any_of(&facts)
            });
            self.need_all(all);
        }
    }

    /// Needs every literal of a task that only serves to remember them.
    fn need_all(&mut self, literals: Task) {
        for &lit in self.core.recipes.options(&literals) {
            self.core.branch.push(Tier::Goal, Task::Need(lit));
        }
    }
}
