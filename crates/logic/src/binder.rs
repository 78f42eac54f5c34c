//! Bound variables: binding, instances, and the generators that make a binder finite.

use std::cell::Cell;

use hashbrown::{HashMap, HashSet};

use crate::{Op, Term, Terms};

/// The most arguments that one instance, or one search for generators, visits. A shared term is
/// visited once for each number of variables bound above it, so its size alone is no bound.
const MAX_VISITS: usize = 1 << 24;

/// The most work on one instance. Each comprehension in it needs a search for generators.
const MAX_WORK: usize = 1 << 26;

/// A condition of a binder, read as a way to list the values of its variables.
///
/// A *pattern* is a variable with no value yet, a constructor applied to patterns, or a term whose
/// variables all have values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generator {
    /// A condition whose variables all have values.
    Test(Term),
    /// `pattern ∈ set`, where the variables of the set have values.
    Member(Term, Term),
    /// `pattern = value`, where the variables of the value have values.
    Equal(Term, Term),
    /// `pattern : sort`. Whether that is finite depends on the sort and on the model.
    Is(Term, Term),
}

impl Terms {
    /// The conditions of a quantifier or comprehension: all its arguments but the element.
    pub fn conditions(&self, binder: Term) -> &[Term] {
        let skip = usize::from(matches!(self.op(binder), Op::Comprehension(_)));
        &self.args(binder)[skip..]
    }

    /// The arguments of a closed binder, with a closed value in the place of each variable.
    ///
    /// The values are closed, so none can be captured. An instance past the limit on work is ill
    /// formed.
    pub fn instantiate(&mut self, binder: Term, values: &[Term]) -> Vec<Term> {
        let (args, mut done) = (self.args(binder).to_vec(), HashMap::new());
        let (visits, start) = (Cell::new(0), self.meter().get());
        let mut replace = |terms: &mut Terms, term: Term, scope: u32| match terms.op(term) {
            _ if terms.loose(term) <= scope => Some(term),
            Op::Bound(index) => values.get((index - scope) as usize).copied(),
            _ if terms.may_visit(term, &visits) && terms.meter().get() - start <= MAX_WORK => None,
            _ => Some(terms.make(Op::Not, &[])),
        };
        args.iter().map(|&arg| self.rewrite(arg, 0, &mut replace, &mut done)).collect()
    }

    /// The binder whose variables take the place of the free `variables` in `args`.
    pub(crate) fn bind(&mut self, op: Op, variables: &[Term], args: &[Term]) -> Term {
        let places: HashMap<Term, u32> = variables.iter().copied().zip(0..).collect();
        let (oldest, mut done) = (variables.iter().min(), HashMap::new());
        let mut replace = |terms: &mut Terms, term: Term, scope: u32| match places.get(&term) {
            Some(place) => Some(terms.make(Op::Bound(place + scope), &[])),
            // A term that is older than the variables holds none of them.
            None if oldest.is_none_or(|&oldest| term < oldest) => Some(term),
            None => terms.kind(term).is_none().then_some(term),
        };
        let args: Vec<_> =
            args.iter().map(|&a| self.rewrite(a, 0, &mut replace, &mut done)).collect();
        self.make(op, &args)
    }

    /// Replaces each outermost subterm for which `replace` gives a term. Its last argument, like
    /// `scope`, counts the variables that are bound between the root and the subterm.
    pub fn rewrite(
        &mut self,
        term: Term,
        scope: u32,
        replace: &mut impl FnMut(&mut Terms, Term, u32) -> Option<Term>,
        done: &mut HashMap<(Term, u32), Term>,
    ) -> Term {
        if let Some(result) =
            done.get(&(term, scope)).copied().or_else(|| replace(self, term, scope))
        {
            return result;
        }
        let (op, mut args) = (self.op(term), self.args(term).to_vec());
        for arg in &mut args {
            *arg = self.rewrite(*arg, scope.saturating_add(op.binds()), replace, done);
        }
        let result = self.make(op, &args);
        done.insert((term, scope), result);
        result
    }

    /// The loose variables of a term, each once.
    pub fn loose_variables(&self, term: Term) -> Vec<u32> {
        self.find_loose(term, |_| true)
    }

    /// The loose variables in those parts of a term that `enter` admits.
    fn find_loose(&self, term: Term, enter: impl Fn(Term) -> bool) -> Vec<u32> {
        let (mut found, mut seen, mut open) = (Vec::new(), HashSet::new(), vec![(term, 0)]);
        while let Some((term, scope)) = open.pop() {
            if self.loose(term) > scope && seen.insert((term, scope)) && enter(term) {
                let op = self.op(term);
                if let Op::Bound(index) = op {
                    found.push(index - scope);
                }
                open.extend(self.args(term).iter().map(|&arg| (arg, scope + op.binds())));
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The binder's conditions in an order that gives every variable its values, if there is one.
    ///
    /// Tests come as early as they can, and a sort generates only where nothing else does. A search
    /// past the limit on work finds no order.
    pub fn generators(&self, binder: Term) -> Option<Vec<Generator>> {
        self.plan(binder).0
    }

    /// The [`generators`](Self::generators), and the visits that finding them took.
    pub(crate) fn plan(&self, binder: Term) -> (Option<Vec<Generator>>, usize) {
        let mut unset: HashSet<u32> = (0..self.op(binder).binds()).collect();
        let (mut left, mut plan) = (self.conditions(binder).to_vec(), Vec::new());
        let (visits, variables) = (Cell::new(0), unset.len());
        while !left.is_empty() {
            left.retain(|&condition| {
                let is_test = self.is_set_up(condition, &unset, &visits);
                plan.extend(is_test.then_some(Generator::Test(condition)));
                !is_test
            });
            let usable = left
                .iter()
                .enumerate()
                .filter_map(|(i, &c)| Some((i, self.generator(c, &unset, &visits)?)));
            let cost = |generator: &Generator| match generator {
                Generator::Test(_) | Generator::Equal(..) => 0,
                Generator::Member(..) => 1,
                Generator::Is(..) => 2,
            };
            let Some((place, generator)) = usable.min_by_key(|(_, generator)| cost(generator))
            else {
                break;
            };
            for variable in self.loose_variables(left.remove(place)) {
                unset.remove(&variable);
            }
            plan.push(generator);
        }
        let visits = variables + visits.get();
        self.meter().add(4 * visits);
        ((left.is_empty() && unset.is_empty()).then_some(plan), visits)
    }

    /// Whether the binder has finitely many solutions in every model.
    pub(crate) fn is_finite(&self, binder: Term) -> bool {
        self.generators(binder)
            .is_some_and(|plan| !plan.iter().any(|g| matches!(g, Generator::Is(..))))
    }

    fn generator(
        &self,
        condition: Term,
        unset: &HashSet<u32>,
        visits: &Cell<usize>,
    ) -> Option<Generator> {
        let fits = |pattern, source| {
            self.is_set_up(source, unset, visits) && self.is_pattern(pattern, unset, visits)
        };
        match (self.op(condition), self.args(condition)) {
            (Op::Member, &[pattern, set]) if fits(pattern, set) => {
                Some(Generator::Member(pattern, set))
            }
            (Op::Equal, &[a, b]) if fits(a, b) => Some(Generator::Equal(a, b)),
            (Op::Equal, &[a, b]) if fits(b, a) => Some(Generator::Equal(b, a)),
            (Op::Is, &[pattern, sort]) if fits(pattern, sort) => Some(Generator::Is(pattern, sort)),
            _ => None,
        }
    }

    fn is_set_up(&self, term: Term, unset: &HashSet<u32>, visits: &Cell<usize>) -> bool {
        let found = self.find_loose(term, |part| self.may_visit(part, visits));
        visits.get() <= MAX_VISITS && found.iter().all(|variable| !unset.contains(variable))
    }

    /// Counts a visit to the arguments of a term, and says whether it is within the limit.
    fn may_visit(&self, term: Term, visits: &Cell<usize>) -> bool {
        visits.set(visits.get().saturating_add(self.args(term).len()));
        visits.get() <= MAX_VISITS
    }

    fn is_pattern(&self, term: Term, unset: &HashSet<u32>, visits: &Cell<usize>) -> bool {
        let (mut seen, mut open) = (HashSet::new(), vec![term]);
        while let Some(term) = open.pop() {
            match self.op(term) {
                Op::Construct(_) if self.may_visit(term, visits) => {
                    open.extend(self.args(term).iter().filter(|&&arg| seen.insert(arg)))
                }
                Op::Bound(_) => {}
                _ if self.is_set_up(term, unset, visits) => {}
                _ => return false,
            }
        }
        true
    }
}
