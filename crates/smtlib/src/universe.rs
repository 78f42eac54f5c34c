//! The assertions that say what `set.universe` includes. `docs/smtlib.md` gives the rules.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Op, Term};

use super::context::{Context, Sort};
use super::implicit::Logged;
use super::lexer::Place;
use super::relevance::{Part, Relevance};
use super::side_assertions::SideAssertions;
use super::{MAX_EXPANSION, Result};

/// What the rules look at in a query.
pub(super) struct Survey<'a> {
    pub formulas: &'a [Term],
    /// Each subterm, with the place of the first formula that holds it.
    pub subterms: &'a [(Term, usize)],
    pub seen: &'a HashSet<Term>,
    pub logged: &'a Logged,
}

/// The universe of one sort in a query.
struct Universe<'a> {
    query: &'a Survey<'a>,
    sort: Sort,
    term: Term,
    /// The conjuncts of the formulas.
    facts: Vec<Term>,
    /// The components that a fact gives a value, by equating their tuple to a literal one.
    solved: HashMap<Term, Term>,
    covered: HashMap<Term, bool>,
}

/// What the universes of a query include.
#[derive(Default)]
pub(super) struct Rules {
    /// These always hold.
    pub inclusions: SideAssertions,
    /// These rest on how a formula is made true.
    pub demands: SideAssertions,
    /// The inclusions with no set left out. Proofs of format 1 may be for these alone.
    pub former: SideAssertions,
}

/// For each term, those that stand in an equation with it.
type Equations = HashMap<Term, Vec<Term>>;

impl Context {
    pub(crate) fn universe(&mut self, sort: Sort) -> Term {
        *self.universes.entry(sort).or_insert_with(|| self.terms.variable("@universe", sort))
    }

    pub(crate) fn universe_assertions(&mut self, query: &Survey<'_>, at: Place) -> Result<Rules> {
        let mut rules = Rules::default();
        let used = self.universes.iter().filter(|(_, term)| query.seen.contains(*term));
        for (sort, term) in used.map(|(&sort, &term)| (sort, term)).collect::<Vec<_>>() {
            let facts = query.formulas.iter().flat_map(|&it| self.conjuncts(it, true)).collect();
            let (solved, covered) = Default::default();
            let mut universe = Universe { query, sort, term, facts, solved, covered };
            universe.check(self, at)?;
            universe.solve_tuples(self);
            universe.assert(self, &mut rules);
        }
        Ok(rules)
    }

    fn equations(&self, formulas: impl Iterator<Item = Term>) -> Equations {
        let mut equations = Equations::new();
        for formula in formulas {
            if let (Op::Equal, &[a, b]) = (self.terms.op(formula), self.terms.args(formula)) {
                equations.entry(a).or_default().push(b);
                equations.entry(b).or_default().push(a);
            }
        }
        equations
    }
}

impl Universe<'_> {
    fn check(&self, context: &Context, at: Place) -> Result<()> {
        // cvc5 puts a quantified set in the universe or not by the polarity of its binder.
        let quantifies = |&(term, _): &(Term, usize)| {
            context.terms.op(term) == Op::Is && context.terms.args(term)[1] == self.sort
        };
        let what = if self.query.logged.sets.contains_key(&(None, self.sort)) {
            "a `set.comprehension` of its sort that may be infinite"
        } else if self.query.subterms.iter().any(quantifies) {
            "a quantifier over sets of its sort"
        } else {
            return Ok(());
        };
        Err(at.unsupported(&format!("`set.universe` or `set.complement` with {what}")))
    }

    /// cvc5 puts a literal tuple in the place of what equals it, so that nothing is left to select.
    fn solve_tuples(&mut self, context: &mut Context) {
        let (terms, equations) = (&context.terms, context.equations(self.facts.iter().copied()));
        let is_literal = |&term: &Term| matches!(terms.op(term), Op::Construct(_));
        let sides = self.facts.iter().flat_map(|&fact| terms.args(fact)).copied();
        let mut open = Vec::from_iter(sides.filter(is_literal).map(|literal| (literal, literal)));
        let mut done = HashSet::new();
        while let Some((tuple, literal)) = open.pop() {
            if !is_literal(&literal) || !done.insert(tuple) {
                continue;
            }
            open.extend(equations.get(&tuple).into_iter().flatten().map(|&it| (it, literal)));
            let Op::Apply(symbol) = terms.op(tuple) else { continue };
            let selectors = context.selectors.get(&symbol).into_iter().flatten();
            let components = selectors.map(|&it| terms.find(Op::Apply(it), terms.args(tuple)));
            let (components, mut within) = (Vec::from_iter(components), HashSet::new());
            if components.is_empty() || context.work > MAX_EXPANSION {
                continue;
            }
            context.collect(literal, &mut within, drop);
            context.work += within.len();
            // A tuple that occurs in its own value cannot be replaced by it.
            if components.iter().flatten().any(|component| within.contains(component)) {
                continue;
            }
            for (component, &value) in components.into_iter().zip(terms.args(literal)) {
                if let Some(component) = component {
                    self.solved.insert(component, value);
                    open.push((component, value));
                }
            }
        }
    }

    fn is_declared(&self, context: &Context, set: Term) -> bool {
        matches!(context.terms.op(set), Op::Apply(symbol)
            if context.terms.declaration(symbol).sort == self.sort
                && !context.selected.contains_key(&symbol))
    }

    /// The place of the first formula in which a set was written so that it counts as a variable.
    fn logger(&self, set: Term) -> Option<usize> {
        self.query.logged.sets.get(&(Some(set), self.sort)).copied()
    }

    /// Whether the universe evidently includes a set, whatever formulas it stands in.
    fn covers(&mut self, context: &Context, set: Term) -> bool {
        if let Some(&known) = self.covered.get(&set) {
            return known;
        }
        // Two solved components may occur in each other's values.
        self.covered.insert(set, false);
        let (terms, seen) = (&context.terms, self.query.seen.contains(&set));
        let covered = match (terms.op(set), terms.args(set)) {
            (Op::Apply(_), _) if self.solved.contains_key(&set) => {
                self.covers(context, self.solved[&set])
            }
            (Op::Apply(_), _) if self.logger(set).is_some() => seen,
            (Op::Apply(_), _) => self.is_declared(context, set),
            (Op::Enumerate, []) => true,
            (Op::Union, &[a, b]) | (Op::Ite, &[_, a, b]) => {
                self.covers(context, a) && self.covers(context, b)
            }
            (Op::Intersection, &[a, b]) => self.covers(context, a) || self.covers(context, b),
            (Op::Difference, &[a, _]) => self.covers(context, a),
            (Op::Comprehension(_), [element, conditions @ ..]) => conditions.iter().any(|&it| {
                matches!((terms.op(it), terms.args(it)), (Op::Member, &[member, within])
                    if member == *element && self.covers(context, within))
            }),
            _ => false,
        };
        self.covered.insert(set, covered);
        covered
    }

    fn assert(&mut self, context: &mut Context, Rules { inclusions, demands, former }: &mut Rules) {
        let Survey { formulas, logged, seen, .. } = *self.query;
        let sets = logged.sets.keys().filter_map(|&(set, sort)| set.filter(|_| sort == self.sort));
        let mut doubtful = Vec::from_iter(sets);
        // `covers` breaks a cycle where it enters it, so the order must not be that of a hash table.
        doubtful.sort_unstable();
        doubtful.retain(|&set| !self.covers(context, set));
        // Every size has the mark of the universe, since any of them will do.
        let sizes = logged.sizes.keys().filter(|&&(_, sort)| sort == self.sort);
        let marks = sizes.map(|&(size, _)| (size, self.term));
        let marks: HashMap<_, _> = marks.chain(doubtful.iter().map(|&set| (set, set))).collect();
        let (mut relevance, mut resting) = (Relevance::new(&logged.bodies), HashMap::new());
        for (place, &formula) in formulas.iter().enumerate().filter(|_| !marks.is_empty()) {
            for &mark in relevance.certain(context, (formula, Some(true)), &marks).iter() {
                resting.entry(mark).or_insert(place);
            }
        }
        let mut conditional = HashSet::<Term>::from_iter(doubtful);
        conditional.retain(|set| {
            self.solved.contains_key(set) || !seen.contains(set) || !resting.contains_key(set)
        });
        self.include(context, &conditional, &resting, inclusions);
        self.include(context, &HashSet::new(), &resting, former);
        conditional.retain(|set| !self.solved.contains_key(set));

        let counter = resting.get(&self.term).copied();
        if conditional.is_empty() && counter.is_none() {
            return;
        }
        let (inside, linked) = (self.inside(context), self.linked(context));
        let demand = |context: &mut Context, (term, truth): Part| {
            if conditional.contains(&term) {
                return Some(context.terms.subset(term, self.term));
            }
            let (Op::Member, &[value, set], Some(false), Some(_)) =
                (context.terms.op(term), context.terms.args(term), truth, counter)
            else {
                return None;
            };
            let is_variable = self.is_declared(context, set) || self.logger(set).is_some();
            if !is_variable
                || set == self.term
                || self.solved.contains_key(&set)
                || inside.contains(&value)
            {
                return None;
            }
            let mut cases = vec![context.terms.member(value, self.term)];
            cases.extend(linked.contains(&set).then(|| context.terms.equal(set, self.term)));
            Some(context.joined(Op::Or, &cases))
        };
        // A size or a component counts by how it was written, maybe in another formula.
        let sizes = logged.sizes.iter().filter(|((_, sort), _)| *sort == self.sort);
        let mut reasons = Vec::from_iter(counter);
        reasons.extend(sizes.filter(|_| counter.is_some()).map(|(_, &place)| place).min());
        for (place, &formula) in formulas.iter().enumerate() {
            let met = relevance.meeting(context, (formula, Some(true)), &demand);
            demands.extend(met.map(|met| (met, [&[place], &*reasons].concat())));
        }
    }

    /// Includes the declared sets, and the logged ones that are not left out.
    fn include(
        &self,
        context: &mut Context,
        left_out: &HashSet<Term>,
        resting: &HashMap<Term, usize>,
        inclusions: &mut SideAssertions,
    ) {
        let mut quantified = HashSet::new();
        for &(set, holder) in self.query.subterms.iter().filter(|&&(set, _)| set != self.term) {
            if let Op::Apply(symbol) = context.terms.op(set)
                && self.is_declared(context, set)
            {
                let owners =
                    Vec::from_iter((!context.terms.args(set).is_empty()).then_some(holder));
                let args = context.closed_arguments(set);
                if args.is_some() || quantified.insert(symbol) {
                    let within = |c: &mut Context, set| c.terms.subset(set, self.term);
                    inclusions.push((context.claim(symbol, args.as_deref(), within), owners));
                }
            } else if let Some(logger) = self.logger(set).filter(|_| !left_out.contains(&set)) {
                // One formula holds the set, and maybe another has made it implicit.
                let holder = resting.get(&set).copied().unwrap_or(holder);
                inclusions.push((context.terms.subset(set, self.term), vec![holder, logger]));
            }
        }
    }

    /// The values that a fact puts in the universe.
    fn inside(&mut self, context: &Context) -> HashSet<Term> {
        let mut inside = HashSet::new();
        for fact in self.facts.clone() {
            if let (Op::Member, &[value, set]) = (context.terms.op(fact), context.terms.args(fact))
            {
                inside.extend(self.covers(context, set).then_some(value));
            }
        }
        inside
    }

    /// The sets that the equations, inclusions and `ite` terms can make the universe itself.
    fn linked(&self, context: &Context) -> HashSet<Term> {
        let (terms, subterms) = (&context.terms, self.query.subterms.iter().map(|&(it, _)| it));
        let mut steps = context.equations(subterms.clone());
        for term in subterms {
            let (from, to) = match (terms.op(term), terms.args(term)) {
                (Op::Subset, [part, whole]) => (std::slice::from_ref(part), *whole),
                (Op::Ite, [_, branches @ ..]) => (branches, term),
                _ => continue,
            };
            from.iter().for_each(|&set| steps.entry(set).or_default().push(to));
        }
        let (mut linked, mut open) = (HashSet::new(), vec![self.term]);
        while let Some(set) = open.pop() {
            linked.insert(set);
            open.extend(steps.remove(&set).unwrap_or_default());
        }
        linked
    }
}
