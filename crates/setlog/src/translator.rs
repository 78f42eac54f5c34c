//! The state of the translation of one query: its variables and their scopes.
//!
//! Translation appends conjuncts to a list. Sort demands go into the same list whatever the
//! polarity, which is how a constraint and its partner both come to demand their sorts.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Op, Query, Symbol, Term, Terms};

use super::parser::Tree;
use super::predicates::{Predicates, Sorts};
use super::types::Typing;
use syllog_text::Span;
use syllog_text::scanner::{Result, deduplicate, refuse};

/// Closing a binder visits its whole body, so the work grows with the square of this.
const MAX_BINDER_NESTING: u32 = 200;

/// Removing nested intensional sets copies their formulas, which can grow exponentially.
pub const MAX_NEW_TERMS: usize = 5_000_000;

pub struct Translator<'a, 't> {
    pub terms: &'a mut Terms,
    pub predicates: &'a Predicates<'a, 't>,
    /// What the type checker found in the clause, and the sorts for its type variables.
    pub typing: Option<&'a Typing>,
    pub sorts: &'a Sorts,
    /// For a rule that is read for its stable models: the tables of its head's group.
    pub group: &'a [Term],
    /// The test for its inferred type, of each `_` and of each bound variable.
    anonymous_tests: Vec<Term>,
    bound_tests: HashMap<Term, Term>,
    /// Each free variable, with the place of its first occurrence.
    free: HashMap<&'t str, (usize, Symbol)>,
    /// The bound variables in scope, innermost last.
    pub scope: Vec<(&'t str, Term)>,
    /// Variables that name intensional sets and that no binder has taken yet.
    pub hidden: Vec<Term>,
    /// How many binders are open.
    pub binders: u32,
    /// The size of the store when the first binder opened.
    first_binder: Option<usize>,
}

impl<'a, 't> Translator<'a, 't> {
    pub fn new(terms: &'a mut Terms, predicates: &'a Predicates<'a, 't>) -> Self {
        static NONE: Sorts = Vec::new();
        let (free, scope, hidden, anonymous_tests, bound_tests) = Default::default();
        Self {
            terms,
            predicates,
            typing: None,
            sorts: &NONE,
            group: &[],
            anonymous_tests,
            bound_tests,
            free,
            scope,
            hidden,
            binders: 0,
            first_binder: None,
        }
    }

    /// The assertions of a query, the tests for the types of its variables, and the named ones among
    /// those, each of which occurs in an assertion.
    pub fn query(mut self, goal: &Tree<'t>) -> Result<(Query, Vec<Term>, Vec<Symbol>)> {
        let mut query = Query::default();
        self.goal(goal, true, &mut query.assertions)?;
        let mut types = Vec::new();
        self.restrict_locals(&mut types);
        let mut shown: Vec<_> = self.free.into_values().collect();
        shown.sort_unstable();
        // Only the removal of a binder or a call can take the last occurrence of a variable with it.
        if self.first_binder.is_some() || !self.predicates.uses.is_empty() {
            let present: HashSet<_> = query.subterms(self.terms).into_iter().collect();
            for &(_, symbol) in &shown {
                let (variable, any) = (self.terms.apply(symbol, &[]), self.terms.any_sort());
                if !present.contains(&variable) {
                    query.assertions.push(self.terms.is(variable, any));
                }
            }
        }
        Ok((query, types, shown.into_iter().map(|(_, symbol)| symbol).collect()))
    }

    pub fn variable(&mut self, name: &'t str, span: &Span) -> Term {
        if name == "_" {
            let variable = fresh(self.terms, name);
            let test = self.type_test(variable, span);
            self.anonymous_tests.extend(test);
            return variable;
        }
        if let Some(&(_, bound)) = self.scope.iter().rfind(|(bound, _)| *bound == name) {
            return bound;
        }
        let (first, symbol) = self.free.entry(name).or_insert_with(|| {
            let any = self.terms.any_sort();
            (span.start, self.terms.declare(name, 0, any))
        });
        *first = span.start.min(*first);
        self.terms.apply(*symbol, &[])
    }

    /// Each free variable so far, and the offset of its first occurrence.
    pub fn free_names(&self) -> impl Iterator<Item = (usize, &'t str)> {
        self.free.iter().map(|(&name, &(first, _))| (first, name))
    }

    /// Brings a new bound variable into scope.
    pub fn bind(&mut self, name: &'t str, span: &Span) -> Term {
        let variable = fresh(self.terms, name);
        self.scope.push((name, variable));
        if let Some(test) = self.type_test(variable, span) {
            self.bound_tests.insert(variable, test);
        }
        variable
    }

    fn type_test(&mut self, variable: Term, span: &Span) -> Option<Term> {
        let sort = self.typing?.places.get(&span.start)?.sort(self.terms, self.sorts);
        (self.terms.op(sort) != Op::AnySort)
            .then(|| self.predicates.type_test(self.terms, variable, sort))
    }

    /// Confines bound variables to their types, unless the conditions take them from typed values.
    pub fn restrict_bound(&mut self, variables: &[Term], conditions: &mut Vec<Term>) {
        let tests = variables.iter().filter_map(|variable| self.bound_tests.get(variable));
        let tests: Vec<_> = tests.copied().collect();
        if self.is_porous() {
            conditions.extend(tests);
        } else if !tests.is_empty() {
            let generated = self.terms.comprehension(variables[0], variables, conditions);
            conditions.extend(tests.iter().filter(|_| self.terms.kind(generated).is_none()));
        }
    }

    /// Removes the bound variables that equations define, and confines all to their types. Returns
    /// the substitutions in the order made.
    pub fn settle_bound(
        &mut self,
        variables: &mut Vec<Term>,
        conditions: &mut Vec<Term>,
    ) -> Vec<(Term, Term)> {
        if self.is_porous() {
            self.restrict_bound(variables, conditions);
            return self.eliminate(variables, conditions);
        }
        let made = self.eliminate(variables, conditions);
        self.restrict_bound(variables, conditions);
        made
    }

    fn is_porous(&self) -> bool {
        self.typing.is_some_and(|typing| typing.is_porous)
    }

    /// Confines each variable of a clause's body to the type that was inferred for it.
    pub fn restrict_locals(&mut self, out: &mut Vec<Term>) {
        out.append(&mut self.anonymous_tests);
        for (name, of) in self.typing.iter().flat_map(|typing| &typing.locals) {
            if let Some(&(_, symbol)) = self.free.get(name.as_str()) {
                let (variable, sort) =
                    (self.terms.apply(symbol, &[]), of.sort(self.terms, self.sorts));
                out.push(self.predicates.type_test(self.terms, variable, sort));
            }
        }
    }

    /// Runs `body` under a binder. The names that it brings into scope leave it afterwards.
    pub fn under_binder<T>(
        &mut self,
        span: &Span,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        const HINT: &str = "name inner sets with variables, and state them side by side";
        if self.binders == MAX_BINDER_NESTING {
            let message = format!("binders are nested deeper than {MAX_BINDER_NESTING} levels");
            return refuse(span, message, HINT);
        }
        let (outer, start) =
            (self.scope.len(), *self.first_binder.get_or_insert(self.terms.count()));
        self.binders += 1;
        let result = body(self)?;
        self.binders -= 1;
        self.scope.truncate(outer);
        if self.terms.count() - start > MAX_NEW_TERMS {
            return refuse(span, format!("binders expand to over {MAX_NEW_TERMS} terms"), HINT);
        }
        Ok(result)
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
pub fn fresh(terms: &mut Terms, name: &str) -> Term {
    let any = terms.any_sort();
    terms.variable(name, any)
}
