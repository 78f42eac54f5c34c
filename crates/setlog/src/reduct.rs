//! Keeps the calls that a reduct drops apart from those that a derivation rests on.
//!
//! Translation moves `neg` inward and states an aggregate by its memberships, so a call under either
//! can come out asserted. The reduct reads it in the stable model all the same: `p :- neg(neg(p)).`
//! has the model `{p}`. Such a formula is written `φ ↔ true`, which means `φ`, and in which neither
//! the grounder nor the ranking looks for atoms.

use hashbrown::HashSet;
use syllog_logic::{Op, Term, Terms};

use super::translator::Translator;

impl<'a> Translator<'a, '_> {
    /// Translates a negation, or something whose calls all stand in aggregates. `translate` is given
    /// the tables of the rule's own group if no such translation is around it, and else none.
    pub fn in_model<T>(
        &mut self,
        out: &mut Vec<Term>,
        translate: impl FnOnce(&mut Self, &'a [Term], &mut Vec<Term>) -> T,
    ) -> T {
        let (group, start) = (std::mem::take(&mut self.group), out.len());
        let result = translate(self, group, out);
        self.group = group;
        for formula in &mut out[start..] {
            if !group.is_empty() && asserts_atom(self.terms, *formula, group) {
                let truth = self.terms.truth(true);
                *formula = self.terms.iff(*formula, truth);
            }
        }
        result
    }
}

/// Whether an atom of one of the tables stands in the formula under an even number of negations.
fn asserts_atom(terms: &Terms, formula: Term, tables: &[Term]) -> bool {
    let (mut seen, mut open) = (HashSet::new(), vec![(formula, true)]);
    while let Some((formula, holds)) = open.pop() {
        match (terms.op(formula), terms.args(formula)) {
            _ if !seen.insert((formula, holds)) => {}
            (Op::Member, [_, table]) if holds && tables.contains(table) => return true,
            (op @ (Op::Not | Op::And | Op::Or | Op::Exists(_)), parts) => {
                open.extend(parts.iter().map(|&part| (part, holds != (op == Op::Not))));
            }
            _ => {}
        }
    }
    false
}
