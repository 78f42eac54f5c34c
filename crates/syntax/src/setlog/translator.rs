//! The state of the translation of one query: its variables and their scopes.
//!
//! Translation appends conjuncts to a list. Sort demands go into the same list whatever the
//! polarity, which is how a constraint and its partner both come to demand their sorts.

use hashbrown::HashMap;
use syllog_logic::{Op, Query, Symbol, Term, Terms};

use super::parser::Tree;
use crate::Span;
use crate::scanner::{Result, deduplicate};

pub(super) struct Translator<'a, 't> {
    pub terms: &'a mut Terms,
    /// Each free variable, with the place of its first occurrence.
    free: HashMap<&'t str, (usize, Symbol)>,
}

impl<'a, 't> Translator<'a, 't> {
    pub fn new(terms: &'a mut Terms) -> Self {
        Self { terms, free: HashMap::new() }
    }

    /// The assertions of a query, and its named variables, each of which occurs in an assertion.
    pub fn query(mut self, goal: &Tree<'t>) -> Result<(Vec<Term>, Vec<Symbol>)> {
        let mut query = Query::default();
        self.goal(goal, true, &mut query.assertions)?;
        let mut shown: Vec<_> = self.free.into_values().collect();
        shown.sort_unstable();
        Ok((query.assertions, shown.into_iter().map(|(_, symbol)| symbol).collect()))
    }

    pub fn variable(&mut self, name: &'t str, span: &Span) -> Term {
        if name == "_" {
            return fresh(self.terms, name);
        }
        let (first, symbol) = self.free.entry(name).or_insert_with(|| {
            let any = self.terms.any_sort();
            (span.start, self.terms.declare(name, 0, any))
        });
        *first = span.start.min(*first);
        self.terms.apply(*symbol, &[])
    }

    pub fn demand_set(&mut self, value: Term, out: &mut Vec<Term>) {
        if !self.terms.op(value).yields_set() {
            out.push(self.terms.is_set(value));
        }
    }

    pub fn demand_integer(&mut self, value: Term, out: &mut Vec<Term>) {
        if !self.terms.op(value).yields_integer() {
            out.push(self.terms.is_integer(value));
        }
    }

    /// Appends the conjuncts, or the negation of their conjunction.
    pub fn assert(&mut self, conjuncts: Vec<Term>, positive: bool, out: &mut Vec<Term>) {
        if positive {
            out.extend(conjuncts);
        } else {
            out.push(self.not_all(conjuncts));
        }
    }

    pub fn all(&mut self, mut conjuncts: Vec<Term>) -> Term {
        deduplicate(&mut conjuncts);
        if let [only] = conjuncts[..] { only } else { self.terms.and(&conjuncts) }
    }

    pub fn not_all(&mut self, conjuncts: Vec<Term>) -> Term {
        let formula = self.all(conjuncts);
        match (self.terms.op(formula), self.terms.args(formula)) {
            (Op::Not, &[inner]) => inner,
            (Op::And, []) => self.terms.truth(false),
            _ => self.terms.not(formula),
        }
    }
}

/// A new variable over all values.
pub(super) fn fresh(terms: &mut Terms, name: &str) -> Term {
    let any = terms.any_sort();
    terms.variable(name, any)
}
