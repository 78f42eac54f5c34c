//! What is asked: whether some model makes a list of formulas true.

use crate::{Kind, Op, Term, Terms};

/// Formulas to satisfy together. A model must also give each symbol values of its declared sort.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    /// The formulas, in the order in which a certificate counts them.
    pub assertions: Vec<Term>,
}

/// Everything that one problem asks.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    /// The terms of all queries.
    pub terms: Terms,
    /// The queries, in order.
    pub queries: Vec<Query>,
}

impl Query {
    /// The query whether these formulas can hold together.
    pub fn new(assertions: impl Into<Vec<Term>>) -> Self {
        Self { assertions: assertions.into() }
    }

    /// The place of the first assertion that is not a well-formed, closed formula free of witnesses.
    pub fn first_ill_formed(&self, terms: &Terms) -> Option<usize> {
        self.assertions.iter().position(|&formula| {
            terms.kind(formula) != Some(Kind::Formula)
                || terms.loose(formula) > 0
                || terms.witnesses(formula) > 0
        })
    }

    /// Each term of the query once, in canonical order: assertion by assertion, a term after its
    /// symbol's declared sort and then its arguments from left to right.
    pub fn subterms(&self, terms: &Terms) -> Vec<Term> {
        let (mut seen, mut order) = (vec![false; terms.count()], Vec::new());
        let mut open: Vec<_> =
            self.assertions.iter().rev().map(|&formula| (formula, false)).collect();
        while let Some((term, parts_done)) = open.pop() {
            if parts_done {
                order.push(term);
            } else if !std::mem::replace(&mut seen[term.index()], true) {
                open.push((term, true));
                open.extend(terms.args(term).iter().rev().map(|&arg| (arg, false)));
                if let Op::Apply(symbol) = terms.op(term) {
                    open.push((terms.declaration(symbol).sort, false));
                }
            }
        }
        order
    }
}
