//! Turns what the congruence closure found into a clause, with the steps that prove it.
//!
//! The path between two terms in the proof forest never changes while they are in one class, so a
//! literal can be explained long after it was implied.

use smallvec::SmallVec;
use syllog_cert::Rule;
use syllog_logic::{Op, Term, Terms};

use super::{Cause, Conflict, Edge, Egraph};
use crate::proof::{Proof, Step};
use crate::sat::Lit;
use crate::shape::pair;

struct Explainer<'a> {
    egraph: &'a mut Egraph,
    terms: &'a Terms,
    proof: &'a mut Proof,
    clause: &'a mut Vec<Lit>,
    hints: SmallVec<[Step; 8]>,
}

impl Egraph {
    /// Fills `clause` with a literal that this implied, and the opposites of those that caused it.
    pub fn explain(
        &mut self,
        terms: &Terms,
        atoms: &[Term],
        lit: Lit,
        proof: &mut Proof,
        clause: &mut Vec<Lit>,
    ) -> Step {
        self.explain_conflict(
            terms,
            atoms,
            Conflict::Denied(lit, self.causes[lit.var()]),
            proof,
            clause,
        )
    }

    /// Fills `clause` with false literals of which one must be true.
    pub fn explain_conflict(
        &mut self,
        terms: &Terms,
        atoms: &[Term],
        conflict: Conflict,
        proof: &mut Proof,
        clause: &mut Vec<Lit>,
    ) -> Step {
        if !self.explained.is_empty() {
            self.explained = Default::default();
        }
        let mut explainer =
            Explainer { egraph: self, terms, proof, clause, hints: SmallVec::new() };
        match conflict {
            Conflict::Clash(a, b) => {
                explainer.equal(a, b);
                explainer.rule(Rule::Clash, &[a, b]);
            }
            Conflict::Denied(lit, cause) => explainer.literal(lit, atoms[lit.var()], cause),
        }
        let hints = explainer.hints;
        clause.sort_unstable();
        clause.dedup();
        proof.inference(clause, &hints)
    }

    /// The terms from this one to the root of its proof tree.
    fn way_up(&self, term: Term) -> SmallVec<[Term; 8]> {
        std::iter::successors(Some(term), |&at| self.node(at).proof.map(|(next, _)| next)).collect()
    }
}

impl Explainer<'_> {
    fn rule(&mut self, rule: Rule, args: &[Term]) {
        self.hints.push(self.proof.rule(rule, args));
    }

    fn literal(&mut self, lit: Lit, atom: Term, cause: Cause) {
        self.clause.push(lit);
        let (a, b) = pair(self.terms, atom);
        match cause {
            Cause::SameClass if a == b => self.rule(Rule::Reflexivity, &[a]),
            Cause::SameClass => self.equal(a, b),
            Cause::Clash(left, right) => {
                self.rule(Rule::Clash, &[left, right]);
                self.bridge([left, a, b, right]);
            }
            Cause::Like { source, exchanged } => {
                self.clause
                    .extend(self.egraph.lit(source).map(|source| source.when(!lit.is_positive())));
                if self.terms.op(atom) != Op::Equal {
                    return self.congruent(source, atom);
                }
                let (c, d) = pair(self.terms, source);
                let (c, d) = if exchanged { (d, c) } else { (c, d) };
                self.bridge(if lit.is_positive() { [a, c, d, b] } else { [c, a, b, d] });
            }
        }
    }

    /// Shows the first two and the last two equal, so that if the middle two are, the ends are.
    fn bridge(&mut self, [a, b, c, d]: [Term; 4]) {
        self.equal(a, b);
        self.equal(c, d);
        let mut chain = SmallVec::from([a, b, c, d]);
        chain.dedup();
        if chain.len() > 2 {
            self.rule(Rule::Transitivity, &chain);
        }
    }

    fn congruent(&mut self, s: Term, t: Term) {
        let terms = self.terms;
        terms.args(s).iter().zip(terms.args(t)).for_each(|(&a, &b)| self.equal(a, b));
        self.rule(Rule::Congruence, &[s, t]);
    }

    /// Derives the equation of two terms of one class, unless they are the same term.
    fn equal(&mut self, a: Term, b: Term) {
        if a == b {
            return;
        }
        let (mut chain, mut down) = (self.egraph.way_up(a), self.egraph.way_up(b));
        let mut meeting = None;
        while !chain.is_empty() && chain.last() == down.last() {
            meeting = chain.pop().and(down.pop());
        }
        if chain.len() + down.len() > 1 && !self.egraph.explained.insert((a.min(b), a.max(b))) {
            return;
        }
        for &from in chain.iter().chain(&down) {
            let edge = self.egraph.node(from).proof;
            match edge {
                Some((_, Edge::Literal(lit))) => self.clause.push(!lit),
                // The order of the pair keeps these apart from the entries for chains.
                Some((to, _)) if !self.egraph.explained.insert((from.max(to), from.min(to))) => {}
                Some((to, Edge::Congruence)) => self.congruent(from, to),
                Some((_, Edge::Injectivity(s, t))) => {
                    self.equal(s, t);
                    self.rule(Rule::Injectivity, &[s, t]);
                }
                None => {}
            }
        }
        chain.extend(meeting);
        chain.extend(down.into_iter().rev());
        if chain.len() > 2 {
            self.rule(Rule::Transitivity, &chain);
        }
    }
}
