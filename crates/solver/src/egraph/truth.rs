//! Follows the trail, and gives congruent atoms one truth value.

use syllog_logic::{Op, Term, Terms};

use super::{Cause, Conflict, Edge, Egraph, Undo};
use crate::sat::{Lit, Reason, Sat};
use crate::shape::pair;

impl Egraph {
    /// Draws the consequences of the trail. It stops early, with `Ok`, once it has assigned a
    /// literal, so that clauses get the first word: `is_done` tells.
    pub fn propagate(
        &mut self,
        terms: &Terms,
        atoms: &[Term],
        sat: &mut Sat,
    ) -> Result<(), Conflict> {
        let assigned = sat.trail().len();
        while let Some(term) = self.joining.pop() {
            let (undone, had) = (self.undo.len(), sat.trail().len());
            let outcome = self.revisit(terms, sat, term);
            let is_quiet =
                self.undo.len() == undone && self.pending.is_empty() && sat.trail().len() == had;
            if outcome.is_err()
                || !is_quiet
                || terms.args(term).iter().any(|&arg| self.root(arg) != arg)
            {
                self.undo.push(Undo::Joined(term));
            }
            outcome?;
            self.close(terms, sat)?;
        }
        while self.seen < assigned && sat.trail().len() == assigned {
            let lit = sat.trail()[self.seen];
            let atom = atoms[lit.var()];
            if self.has(atom) {
                self.assert(terms, sat, atom, lit)?;
            }
            self.seen += 1;
        }
        Ok(())
    }

    pub fn is_done(&self, sat: &Sat) -> bool {
        self.joining.is_empty() && self.seen == sat.trail().len()
    }

    fn assert(
        &mut self,
        terms: &Terms,
        sat: &mut Sat,
        atom: Term,
        lit: Lit,
    ) -> Result<(), Conflict> {
        let was_spread = sat.reason(lit) == Reason::Equality
            && matches!(self.causes[lit.var()], Cause::Like { .. });
        if !was_spread {
            self.spread(terms, sat, atom, self.node(atom).next, atom)?;
        }
        if lit.is_positive() && terms.op(atom) == Op::Equal {
            let (a, b) = pair(terms, atom);
            self.pending.push((a, b, Edge::Literal(lit)));
            self.close(terms, sat)?;
        }
        Ok(())
    }

    /// Gives the truth value of `source`, if it has one, to the atoms from `at` up to `end`.
    pub(super) fn spread(
        &mut self,
        terms: &Terms,
        sat: &mut Sat,
        source: Term,
        mut at: Term,
        end: Term,
    ) -> Result<(), Conflict> {
        let Some(holds) = self.lit(source).and_then(|lit| sat.value(lit)) else { return Ok(()) };
        while at != end {
            self.copy_truth(terms, sat, source, at, holds)?;
            at = self.node(at).next;
        }
        Ok(())
    }

    pub(super) fn copy_truth(
        &mut self,
        terms: &Terms,
        sat: &mut Sat,
        source: Term,
        atom: Term,
        holds: bool,
    ) -> Result<(), Conflict> {
        let exchanged = self.root(terms.args(source)[0]) != self.root(terms.args(atom)[0]);
        self.imply(sat, atom, holds, Cause::Like { source, exchanged })
    }

    pub(super) fn imply(
        &mut self,
        sat: &mut Sat,
        atom: Term,
        holds: bool,
        cause: Cause,
    ) -> Result<(), Conflict> {
        let lit = self.lit(atom).expect("an atom has a literal").when(holds);
        match sat.value(lit) {
            Some(true) => {}
            Some(false) => return Err(Conflict::Denied(lit, cause)),
            None => {
                if self.causes.len() <= lit.var() {
                    self.causes.resize(lit.var() + 1, Cause::SameClass);
                }
                self.causes[lit.var()] = cause;
                sat.imply(lit, Reason::Equality);
            }
        }
        Ok(())
    }
}
