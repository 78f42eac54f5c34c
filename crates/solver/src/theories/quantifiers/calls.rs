//! Unfolds the calls of defined predicates, generation by generation.
//!
//! That refutes what fails finitely. It does not show a call true: a model is kept only if
//! evaluation finds a finite derivation in it.

use syllog_cert::Rule;

use super::Quantifiers;
use crate::core::{Task, Tier, Turn};
use crate::sat::Lit;

impl Turn<'_, '_, Quantifiers> {
    pub(super) fn unfold_calls(&mut self) {
        for lit in self.own.calls.clone() {
            let args = self.core.terms.args(self.core.atoms.formula(lit)).to_vec();
            let cost = args.into_iter().map(|arg| self.cost(arg)).max().unwrap_or(0);
            if !self.own.served.contains(lit) && self.is_admitted(cost) {
                self.own.served.insert(lit);
                self.follow_recipe(lit, Tier::Goal, Self::unfold);
            }
        }
    }

    fn unfold(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let call = self.core.atoms.formula(lit);
        let Some(body) = self.core.terms.unfold(call) else { return };
        let (body, step) = (
            self.core.lit(body).when(lit.is_positive()),
            self.core.proof.rule(Rule::Unfold, &[call]),
        );
        self.core.expand_skeleton(body);
        tasks.push(self.core.implication(&[lit], &[body], step));
    }
}
