//! Sets given by a property. One that may be infinite is no value, and is removed by its meaning.

use hashbrown::HashMap;
use syllog_logic::{Op, Term};

use super::translator::{Translator, fresh};
use syllog_text::scanner::{Result, deduplicate};

/// The values of `element` for all values of the variables that meet the conditions.
#[derive(Clone)]
pub struct Class {
    pub element: Term,
    pub variables: Vec<Term>,
    pub conditions: Vec<Term>,
}

/// An argument of a constraint.
pub enum Operand {
    Value(Term),
    Class(Class),
}

impl Translator<'_, '_> {
    /// The operand as a term, if generators show it to be finite.
    pub fn finite(&mut self, operand: &Operand) -> Option<Term> {
        match operand {
            Operand::Value(value) => Some(*value),
            Operand::Class(Class { element, variables, conditions }) => {
                let set = self.terms.comprehension(*element, variables, conditions);
                self.terms
                    .kind(set)
                    .map(|_| set)
                    .or_else(|| self.finite_by_cases(*element, variables, conditions))
            }
        }
    }

    /// A union with a comprehension for each case of a disjunction. The grounder needs a value for an aggregate.
    fn finite_by_cases(
        &mut self,
        element: Term,
        variables: &[Term],
        conditions: &[Term],
    ) -> Option<Term> {
        let place = conditions
            .iter()
            .position(|&condition| self.terms.op(condition) == Op::Or)
            .filter(|_| !self.predicates.tables.is_empty())?;
        let mut union = self.terms.empty();
        for case in self.terms.args(conditions[place]).to_vec() {
            let own = if self.terms.op(case) == Op::And {
                self.terms.args(case)
            } else {
                std::slice::from_ref(&case)
            };
            let conditions = [&conditions[..place], own, &conditions[place + 1..]].concat();
            let set = self.terms.comprehension(element, variables, &conditions);
            union = self.terms.union(union, set);
        }
        self.terms.kind(union).map(|_| union)
    }

    /// The operand as a term, or else a hidden variable that is demanded to equal it.
    ///
    /// At most one value meets the demand, so the same naming is right for a constraint and for its
    /// partner: both are false of an infinite set.
    pub fn as_value(&mut self, operand: &Operand, out: &mut Vec<Term>) -> Term {
        self.finite(operand).unwrap_or_else(|| {
            let name = fresh(self.terms, "_set");
            self.hidden.push(name);
            self.in_model(out, |this, _, out| {
                out.extend(this.same_set(&Operand::Value(name), operand))
            });
            name
        })
    }

    /// Runs `translate` and binds the hidden variables that it makes.
    ///
    /// Outside all binders no negation stands above the goal, so they may as well stay free.
    pub fn naming(
        &mut self,
        out: &mut Vec<Term>,
        translate: impl FnOnce(&mut Self, &mut Vec<Term>) -> Result<()>,
    ) -> Result<()> {
        let (start, outer) = (out.len(), self.hidden.len());
        translate(self, out)?;
        let hidden = self.hidden.split_off(outer);
        if self.binders > 0 && !hidden.is_empty() {
            let conditions = out.split_off(start);
            out.push(self.terms.exists(&hidden, &conditions));
        }
        Ok(())
    }

    /// A set constraint stated by memberships, where its operands call for that.
    pub fn by_membership(
        &mut self,
        name: &str,
        operands: &[Operand],
        out: &mut Vec<Term>,
    ) -> Option<Vec<Term>> {
        if let ("in", [member, set @ Operand::Class(_)]) = (name, operands) {
            let member = self.as_value(member, out);
            return Some(self.contains(set, member));
        }
        if operands.iter().all(|operand| self.finite(operand).is_some()) {
            return None;
        }
        Some(match (name, operands) {
            ("set", _) => Vec::new(),
            ("integer" | "pair", _) => vec![self.terms.truth(false)],
            ("=", [a, b]) => self.same_set(a, b),
            ("subset", [a, b]) => vec![self.every(a, &[], &[b])],
            ("ssubset", [a, b]) => {
                let reverse = self.every(b, &[], &[a]);
                vec![self.every(a, &[], &[b]), self.not_all(vec![reverse])]
            }
            ("disj", [a, b]) => vec![self.every(a, &[b], &[])],
            ("un", [a, b, c]) => {
                vec![
                    self.every(a, &[], &[c]),
                    self.every(b, &[], &[c]),
                    self.every(c, &[], &[a, b]),
                ]
            }
            ("inters", [a, b, c]) => {
                vec![self.every(c, &[], &[a]), self.every(c, &[], &[b]), self.every(a, &[b], &[c])]
            }
            ("diff", [a, b, c]) => {
                vec![
                    self.every(c, &[], &[a]),
                    self.every(c, &[b], &[]),
                    self.every(a, &[], &[b, c]),
                ]
            }
            _ => return None,
        })
    }

    fn same_set(&mut self, a: &Operand, b: &Operand) -> Vec<Term> {
        let mut conjuncts = Vec::new();
        for operand in [a, b] {
            if let Operand::Value(value) = *operand {
                self.demand_set(value, &mut conjuncts);
            }
        }
        conjuncts.extend([self.every(a, &[], &[b]), self.every(b, &[], &[a])]);
        conjuncts
    }

    /// Every member of `set` that is in all of `also` is in one of `targets`.
    fn every(&mut self, set: &Operand, also: &[&Operand], targets: &[&Operand]) -> Term {
        let Class { element, variables, mut conditions } = match set {
            Operand::Class(class) => class.clone(),
            Operand::Value(_) => self.class_of(|this, member| this.contains(set, member)),
        };
        for other in also {
            conditions.extend(self.contains(other, element));
        }
        for target in targets {
            let inside = self.contains(target, element);
            conditions.push(self.not_all(inside));
        }
        deduplicate(&mut conditions);
        let counterexample = self.terms.exists(&variables, &conditions);
        self.terms.not(counterexample)
    }

    /// The union of two operands.
    pub fn either(&mut self, a: &Operand, b: &Operand) -> Class {
        self.class_of(|this, member| {
            let alternatives = [a, b].map(|set| {
                let inside = this.contains(set, member);
                this.all(inside)
            });
            vec![this.terms.or(&alternatives)]
        })
    }

    fn class_of(&mut self, property: impl FnOnce(&mut Self, Term) -> Vec<Term>) -> Class {
        let element = fresh(self.terms, "x");
        Class { element, variables: vec![element], conditions: property(self, element) }
    }

    /// The conjuncts of `member ∈ set`.
    fn contains(&mut self, set: &Operand, member: Term) -> Vec<Term> {
        match set {
            Operand::Value(set) => vec![self.terms.member(member, *set)],
            Operand::Class(class) => {
                let Class { element, mut variables, mut conditions } = class.clone();
                conditions.insert(0, self.terms.equal(element, member));
                self.eliminate(&mut variables, &mut conditions);
                self.some(&variables, conditions)
            }
        }
    }

    /// The conjuncts of `∃ variables. conditions`.
    pub fn some(&mut self, variables: &[Term], mut conditions: Vec<Term>) -> Vec<Term> {
        deduplicate(&mut conditions);
        if variables.is_empty() {
            conditions
        } else {
            vec![self.terms.exists(variables, &conditions)]
        }
    }

    /// Removes each variable that a condition `variable = term` defines, by `∃x. x = t ∧ φ` ⟺ `φ[t]`.
    /// Returns the substitutions in the order made.
    pub fn eliminate(
        &mut self,
        variables: &mut Vec<Term>,
        conditions: &mut Vec<Term>,
    ) -> Vec<(Term, Term)> {
        let mut made = Vec::new();
        variables.retain(|&variable| {
            let definition = conditions.iter().enumerate().find_map(|(place, &condition)| {
                let value = match (self.terms.op(condition), self.terms.args(condition)) {
                    (Op::Equal, &[left, value] | &[value, left]) if left == variable => value,
                    _ => return None,
                };
                (!self.occurs(variable, &[value])).then_some((place, value))
            });
            if let Some((place, value)) = definition {
                conditions.remove(place);
                self.substitute(conditions, variable, value);
                made.push((variable, value));
            }
            definition.is_none()
        });
        made
    }

    /// Variables are still named here, so the value is closed and nothing captures it.
    pub fn substitute(&mut self, terms: &mut [Term], variable: Term, value: Term) {
        let mut done = HashMap::new();
        for term in terms {
            // A term that is older than the variable does not hold it, and an ill-formed one may be
            // too deep to visit.
            let mut replace = |terms: &mut syllog_logic::Terms, part: Term, _| match part {
                _ if part == variable => Some(value),
                _ => (part < variable || terms.kind(part).is_none()).then_some(part),
            };
            *term = self.terms.rewrite(*term, 0, &mut replace, &mut done);
        }
    }

    pub(crate) fn occurs(&mut self, variable: Term, terms: &[Term]) -> bool {
        let (mut without, other) = (terms.to_vec(), self.terms.empty());
        self.substitute(&mut without, variable, other);
        without != terms || terms.iter().any(|&term| self.terms.kind(term).is_none())
    }
}
