//! Gives each class its value, from the bottom up, and refutes the two ways in which that can fail:
//! a class that lies below itself, and two classes of elements with one value.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use syllog_logic::{Content, Integer, Name, Op, Set, Term, Value, Values};

use crate::core::{Candidate, Core};
use crate::model::Fresh;
use crate::shape::{Shape, pair};
use crate::{Domain, Unknown};

/// Pairs of a member or argument and what holds it. What holds one is in the class of the next.
pub type Cycle = Vec<(Term, Term)>;

/// The values of an opaque sort, and its runs of integers.
pub type Extension = (Vec<Value>, Vec<(Integer, Integer)>);

#[derive(Clone, Copy)]
enum State {
    /// Being computed since the path had this length.
    Open(usize),
    Done(Value),
}

pub struct Valuation<'v> {
    pub values: Values,
    pub fresh: Fresh,
    /// By the root of a generic element: the values that take its place in sets.
    pub clones: FxHashMap<Term, Set>,
    pub domains: BTreeMap<Name, Extension>,
    candidate: &'v Candidate,
    /// By root.
    states: FxHashMap<Term, State>,
    path: Cycle,
    /// The roots in the order in which they got their values.
    pub order: Vec<(Term, Value)>,
}

impl<'v> Valuation<'v> {
    pub fn new(core: &Core, candidate: &'v Candidate) -> Result<Self, Unknown> {
        let Candidate { numbers, population, .. } = candidate;
        let terms = &core.terms;
        let is_named = |root: &Term| !population.generic.contains(root);
        let elements = core
            .branch
            .elements
            .items()
            .iter()
            .map(|&term| core.egraph.root(term))
            .filter(is_named);
        let taken = Domain::create(elements.filter_map(|root| Some(numbers.get(&root)?.1.clone())));
        let range = |&term: &Term| match (terms.op(term), terms.args(term)) {
            (Op::Interval, &[a, b]) => {
                Some((candidate.number(terms, a), candidate.number(terms, b)))
            }
            _ => numbers
                .get(&core.egraph.root(term))
                .filter(|_| is_named(&core.egraph.root(term)))
                .map(|(_, value)| (value.clone(), value.clone())),
        };
        let mut fresh = Fresh::new(terms, core.subterms);
        fresh.reserve(
            taken,
            &Domain::from_intervals(core.branch.touched.items().iter().filter_map(range)),
        );
        let (values, states, path, order, clones, domains) = Default::default();
        let mut valuation = Self { values, fresh, candidate, states, path, order, clones, domains };
        valuation.populate(terms, population)?;
        Ok(valuation)
    }

    pub fn assign_elements(&mut self, core: &Core) -> Result<(), Cycle> {
        core.branch.elements.items().iter().try_for_each(|&term| self.value(core, term).map(drop))
    }

    pub fn value(&mut self, core: &Core, term: Term) -> Result<Value, Cycle> {
        let (terms, root) = (&core.terms, core.egraph.root(term));
        match self.states.get(&root) {
            Some(&State::Done(value)) => return Ok(value),
            Some(&State::Open(start)) => {
                return Err(self.path[start..].iter().rev().copied().collect());
            }
            None => drop(self.states.insert(root, State::Open(self.path.len()))),
        }
        let value = match self.candidate.shape(core, root) {
            None => match core.census.flag(terms, root) {
                Some(flag) => self.values.construct(terms.text(flag.otherwise).clone(), Vec::new()),
                None => self.fresh.atom(&mut self.values),
            },
            Some((_, Shape::Integer)) => match self.candidate.numbers.get(&root) {
                Some((_, integer)) => self.values.integer(integer.clone()),
                None => self.fresh.integer(&mut self.values),
            },
            Some((head, Shape::Construct(name, _))) => {
                let args = self.parts(core, terms.args(head).iter().map(|&arg| (arg, head)))?;
                self.values.construct(terms.text(name).clone(), args)
            }
            Some((_, Shape::Set)) => {
                let members = core.egraph.class(root).flat_map(|set| core.branch.members.of(set));
                let members = members
                    .filter(|lit| lit.is_positive())
                    .map(|lit| pair(terms, core.atoms.formula(lit)));
                let (generic, named): (Vec<_>, Vec<_>) =
                    members.partition(|&(x, _)| self.clones.contains_key(&core.egraph.root(x)));
                let named = self.parts(core, named.into_iter())?;
                let clones = generic.iter().map(|&(x, _)| &self.clones[&core.egraph.root(x)]);
                let others = clones.clone().flat_map(|clones| clones.others().iter().copied());
                let set = Set::new(&self.values, others.chain(named), clones.flat_map(Set::ranges));
                self.values.make(Content::Set(set))
            }
        };
        self.states.insert(root, State::Done(value));
        self.order.push((root, value));
        Ok(value)
    }

    fn parts(
        &mut self,
        core: &Core,
        parts: impl Iterator<Item = (Term, Term)>,
    ) -> Result<Vec<Value>, Cycle> {
        let mut values = Vec::new();
        for (part, whole) in parts {
            self.path.push((part, whole));
            values.push(self.value(core, part)?);
            self.path.pop();
        }
        Ok(values)
    }
}
