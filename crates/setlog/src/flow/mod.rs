//! Follows values from where they are written to where they are used.
//!
//! Two things depend on what a variable may hold. Arithmetic evaluates the term in a variable, so
//! after `X = K+1`, `X > 0` is about `K`. And the test of a type must not discard a value that an
//! unchecked clause makes, or an expression where an integer is declared.
//!
//! A *marked* translation shows both kinds of place. A [`Flow`] finds the forms that may reach each,
//! at worst too many, and *settles* the marks: arithmetic gets a case for each form of expression,
//! and a type gets one for each form outside it. Where no mark needs a case, the translation
//! without marks says the same, and is the one that is used.

mod cases;
mod graph;
mod settle;
mod walk;

use std::collections::{BTreeMap, BTreeSet};

use graph::{Graph, Place};
use hashbrown::{HashMap, HashSet};
use syllog_logic::{Name, Op, Predicate, Term, Terms};
use syllog_text::{Diagnostic, Span};

use crate::arithmetic::{is_supported, is_unsupported};
use crate::translator::MAX_NEW_TERMS;

/// The mark for the number that a value evaluates to. No other sum has one argument.
pub(crate) fn evaluated(terms: &mut Terms, value: Term) -> Term {
    terms.sum(&[value])
}

/// The mark for a value that must be no expression. Nothing else is a choice between equal cases
/// on the condition `true`.
pub(crate) fn plain(terms: &mut Terms, value: Term) -> Term {
    let always = terms.truth(true);
    terms.ite(always, value, value)
}

fn is_plain(terms: &Terms, args: &[Term]) -> bool {
    args[1] == args[2] && terms.op(args[0]) == Op::And && terms.args(args[0]).is_empty()
}

/// The mark for a sort that is a type. No constraint tests for one of several sorts.
pub(crate) fn declared(terms: &mut Terms, sort: Term) -> Term {
    terms.either_sort(&[sort])
}

/// Why marks cannot be settled.
pub enum Fault {
    /// Arithmetic may meet this operator.
    Unsupported(String),
    /// The members of a set would depend on the form of an expression.
    InSet,
    TooLarge,
}

type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    pub fn at(self, span: &Span) -> Diagnostic {
        let message = match self {
            Fault::Unsupported(name) => {
                format!("`{name}` is not supported in arithmetic, and a term with it may get there")
            }
            Fault::InSet => "a set is computed from a variable that may hold an expression".into(),
            Fault::TooLarge => {
                format!("following the values of this goal takes over {MAX_NEW_TERMS} steps")
            }
        };
        let hint = "evaluate each expression where it is written, as in `M is N+1`";
        Diagnostic::new(span.clone(), message, hint)
    }
}

/// A binder with variables in the place of its bound ones.
#[derive(Clone)]
struct Opened {
    variables: Vec<Term>,
    args: Vec<Term>,
}

/// What may reach each place of some marked formulas.
pub struct Flow<'a> {
    terms: &'a mut Terms,
    graph: Graph,
    /// The place of each value that is not ground, and of what each test of a sort is about.
    places: HashMap<Term, Place>,
    /// The places that arithmetic reads.
    numbers: Vec<Place>,
    /// The operators of the expressions that are written.
    operators: BTreeSet<(Name, usize)>,
    seen: HashSet<(Term, bool)>,
    binders: HashMap<Term, Opened>,
    /// Each outermost call has copies of the predicates below it, so that calls do not mix values.
    copies: BTreeMap<Predicate, Predicate>,
    callees: HashMap<Term, Predicate>,
    bodies: HashMap<Predicate, Opened>,
    settled: HashMap<Term, Term>,
    /// The predicate that evaluates expressions of any depth.
    evaluator: Option<Predicate>,
    /// The steps that are left, and the most terms.
    steps: usize,
    room: usize,
    /// How many marks needed a case so far.
    pub changes: usize,
    /// Whether one of them is in a predicate that stays a call.
    pub changes_a_call: bool,
}

impl<'a> Flow<'a> {
    /// Follows the values of closed, well-formed formulas.
    pub fn of(terms: &'a mut Terms, formulas: &[Term]) -> Result<Self> {
        let mut flow = Self {
            room: terms.count() + MAX_NEW_TERMS,
            steps: MAX_NEW_TERMS,
            terms,
            graph: Graph::default(),
            places: HashMap::new(),
            numbers: Vec::new(),
            operators: BTreeSet::new(),
            seen: HashSet::new(),
            binders: HashMap::new(),
            copies: BTreeMap::new(),
            callees: HashMap::new(),
            bodies: HashMap::new(),
            settled: HashMap::new(),
            evaluator: None,
            changes: 0,
            changes_a_call: false,
        };
        formulas.iter().try_for_each(|&formula| flow.formula(formula, false))?;
        Ok(flow)
    }

    /// Whether the variable may get a value outside the sort.
    pub fn may_leave(&mut self, variable: Term, sort: Term) -> bool {
        self.places.get(&variable).copied().is_some_and(|place| self.widen(sort, place) != sort)
    }

    /// Whether the variable may hold an expression; with `is_read`, one that arithmetic reads.
    pub fn holds_expression(&mut self, variable: Term, is_read: bool) -> bool {
        let read: HashSet<_> = self.numbers.iter().map(|&place| self.graph.find(place)).collect();
        let within = self.graph.within(self.places.get(&variable).copied());
        let mut places = within.into_iter().filter(|place| !is_read || read.contains(place));
        places.any(|place| !self.expressions(place).is_empty())
    }

    /// The operator and the places of the operands, for each form of expression in a place.
    fn expressions(&self, place: Place) -> Vec<(Name, Vec<Place>)> {
        let forms = self.graph.forms(place);
        let present = |&(name, arity): &(Name, usize)| {
            Some((name, forms.get(&(Op::ConstructSort(name), arity))?.clone()))
        };
        self.operators.iter().filter_map(present).collect()
    }

    fn is_operator(&self, name: Name, arity: usize) -> bool {
        let name = self.terms.text(name);
        is_supported(name, arity) || is_unsupported(name, arity)
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        let left = self.steps.checked_sub(steps).filter(|_| self.terms.count() <= self.room);
        left.map(|left| self.steps = left).ok_or(Fault::TooLarge)
    }
}
