//! What is asked: whether some model makes a list of formulas true.

use std::collections::VecDeque;

use crate::{Definition, Kind, Op, Term, Terms};

/// Formulas to satisfy together. A model must also give each symbol values of its declared sort.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// The formulas, in the order in which a certificate counts them.
    pub assertions: Vec<Term>,
    /// The variables whose values an answer gives. Answers that agree on them are one answer.
    pub asked: Vec<Term>,
    /// The clauses of every file that was read for the query, without layout and comments. It means
    /// nothing; the digest covers it, so that a certificate is bound to those files.
    pub program: std::sync::Arc<str>,
    /// The assertions that an earlier release read in the same text, if it read others. They mean
    /// nothing: a proof about them counts only as far as it also decides the assertions above.
    pub former: Option<Vec<Term>>,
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
        Self { assertions: assertions.into(), ..Self::default() }
    }

    /// The query as an earlier release read it, if that was another.
    pub fn as_former(&self) -> Option<Self> {
        let (assertions, asked, program) =
            (self.former.clone()?, self.asked.clone(), self.program.clone());
        Some(Self { assertions, asked, program, former: None })
    }

    /// The place of the first assertion that is not a well-formed, closed formula free of witnesses.
    /// A predicate whose definition is missing, ill formed or holds a symbol counts against the first.
    pub fn first_ill_formed(&self, terms: &Terms) -> Option<usize> {
        let is_closed =
            |formula| terms.kind(formula) == Some(Kind::Formula) && terms.loose(formula) == 0;
        let is_defined = |&term: &Term| match terms.op(term) {
            Op::Call(predicate) => {
                let Definition { arity, binder, .. } = *terms.definition(predicate);
                binder.is_some_and(|binder| {
                    is_closed(binder)
                        && terms.is_ground(binder)
                        && terms.op(binder).binds() == arity
                })
            }
            _ => true,
        };
        let ill_formed = self
            .assertions
            .iter()
            .position(|&formula| !is_closed(formula) || terms.witnesses(formula) > 0);
        ill_formed.or_else(|| {
            (terms.has_predicates() && !self.subterms(terms).iter().all(is_defined)).then_some(0)
        })
    }

    /// Each term of the query once, in canonical order: assertion by assertion, a term after its
    /// symbol's declared sort and then its arguments from left to right. The definitions follow in
    /// the same way, in the order of their first calls.
    pub fn subterms(&self, terms: &Terms) -> Vec<Term> {
        let (mut seen, mut order) = (vec![false; terms.count()], Vec::new());
        let (mut roots, mut open) = (VecDeque::from(self.assertions.clone()), Vec::new());
        while let Some((term, parts_done)) =
            open.pop().or_else(|| Some((roots.pop_front()?, false)))
        {
            if parts_done {
                order.push(term);
                if let Op::Call(predicate) = terms.op(term) {
                    roots.extend(terms.definition(predicate).binder);
                }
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
