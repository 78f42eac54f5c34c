//! Unfolds the calls of defined predicates, generation by generation.
//!
//! That refutes what fails finitely. It does not show a call true: a model is kept only if
//! evaluation finds a finite derivation in it.

use syllog_cert::Rule;

use crate::sat::Lit;
use crate::search::Solver;
use crate::tableau::{Task, Tier};

impl Solver<'_> {
    pub(super) fn unfold_calls(&mut self) {
        for lit in self.branch.calls.clone() {
            let args = self.terms.args(self.atoms.formula(lit)).to_vec();
            let cost = args.into_iter().map(|arg| self.cost(arg)).max().unwrap_or(0);
            if !self.branch.served.contains(lit) && self.is_admitted(cost) {
                self.branch.served.insert(lit);
                self.follow_recipe(lit, Tier::Goal, Self::unfold);
            }
        }
    }

    fn unfold(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let call = self.atoms.formula(lit);
        let Some(body) = self.terms.unfold(call) else { return };
        let (body, step) =
            (self.lit(body).when(lit.is_positive()), self.proof.rule(Rule::Unfold, &[call]));
        self.expand_skeleton(body);
        tasks.push(self.implication(&[lit], &[body], step));
    }
}
