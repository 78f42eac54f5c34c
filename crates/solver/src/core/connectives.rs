//! The rules for `∧`, `∨` and `↔`, each in the polarity in which the formula occurs.

use syllog_cert::Rule;
use syllog_logic::Op;

use super::{Core, Span, Task};
use crate::sat::Lit;
use crate::shape::pair;

impl Core<'_> {
    /// Adds the clauses of all connectives below a literal. They are few, and propagate early.
    pub fn expand_skeleton(&mut self, lit: Lit) {
        match self.terms.op(self.atoms.formula(lit)) {
            Op::And | Op::Or | Op::Iff if !self.recipes.has(lit) => {
                self.connective(lit);
            }
            Op::Equal if !lit.is_positive() => drop(self.recipes.eager.insert(lit)),
            _ => {}
        }
    }

    /// The tasks of a connective. The first time, this adds its clauses.
    pub(super) fn connective(&mut self, lit: Lit) -> Span {
        self.recipes.get(lit).unwrap_or_else(|| {
            let mut tasks = Vec::new();
            self.take_apart(lit, &mut tasks);
            self.recipes.insert(lit, tasks)
        })
    }

    fn take_apart(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (formula, holds) = (self.atoms.formula(lit), lit.is_positive());
        let (op, args) = (self.terms.op(formula), self.terms.args(formula).to_vec());
        let mut parts: Vec<Lit> = args.into_iter().map(|part| self.lit(part).when(holds)).collect();
        match (op, holds) {
            (Op::And, true) | (Op::Or, false) => {
                let rule = if holds { Rule::AndElim } else { Rule::NotOrElim };
                for (place, &part) in parts.iter().enumerate() {
                    let step = self.indexed_rule(rule, formula, place);
                    tasks.push(self.implication(&[lit], &[part], step));
                }
            }
            (Op::And | Op::Or, _) => {
                let step = self
                    .proof
                    .rule(if holds { Rule::OrBranch } else { Rule::NotAndBranch }, &[formula]);
                tasks.push(self.implication(&[lit], &parts, step));
            }
            _ => {
                let (left, right) = pair(&self.terms, formula);
                let step = self
                    .proof
                    .rule(if holds { Rule::IffBranch } else { Rule::NotIffBranch }, &[left, right]);
                let (p, q) = (self.lit(left), self.lit(right).when(holds));
                tasks.push(self.implication(&[lit], &[!p, q], step));
                tasks.push(self.implication(&[lit], &[p, !q], step));
                parts = vec![p, !p, q, !q];
            }
        }
        parts.into_iter().for_each(|part| self.expand_skeleton(part));
    }
}
