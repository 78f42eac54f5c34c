//! The assertions that give hidden symbols their meaning.
//!
//! They are found from the terms of a query, so a term that was popped, or only asked about, adds
//! none. Those for selectors and inhabitants can be met in every model of the script. Those for
//! `set.universe` are its meaning.

use hashbrown::HashSet;
use syllog_logic::{Op, Symbol, Term};

use super::Result;
use super::context::{Context, Sort};
use super::implicit::Stretch;
use super::lexer::Place;
use super::sorts::Shape;
use super::universe::{Rules, Survey};

/// Each side assertion, with the places of the formulas that an unsat core must hold if it uses
/// the side assertion.
pub(super) type SideAssertions = Vec<(Term, Vec<usize>)>;

impl Context {
    pub(crate) fn note_implicit_variable(&mut self, term: Option<Term>, sort: Sort) {
        if matches!(self.shape(sort), Shape::Set(_)) {
            self.implicit.add((term, sort));
        }
    }

    /// The side assertions of a query, and those that a proof of format 1 may be for.
    pub(crate) fn side_assertions(
        &mut self,
        formulas: &[Term],
        stretches: Vec<Stretch>,
        at: Place,
    ) -> Result<(SideAssertions, Vec<Term>)> {
        let logged = self.implicit.gather(stretches);
        if self.universes.is_empty()
            && self.selected.is_empty()
            && logged.sets.is_empty()
            && !self.has_quantifiers
        {
            self.implicit_in_query.clear();
            return Ok(Default::default());
        }
        let (mut seen, mut subterms) = (HashSet::new(), Vec::new());
        for (owner, &formula) in formulas.iter().enumerate() {
            self.collect(formula, &mut seen, |term| subterms.push((term, owner)));
        }
        let survey = Survey { formulas, subterms: &subterms, seen: &seen, logged: &logged };
        let Rules { inclusions: mut side, demands, former } =
            self.universe_assertions(&survey, at)?;
        let included = side.len();
        let held = logged.sets.keys().filter_map(|&(term, sort)| Some((*seen.get(&term?)?, sort)));
        self.implicit_in_query = held.collect();
        self.implicit_in_query.sort_unstable();
        self.define_selectors(&subterms, &mut side);
        let mut tests: Vec<Term> = subterms.iter().map(|&(term, _)| term).collect();
        for &(formula, _) in &side {
            self.collect(formula, &mut seen, |term| tests.push(term));
        }
        tests.retain(|&term| self.terms.op(term) == Op::Is);
        self.inhabit(&tests, &mut side);
        let former = former.iter().chain(&side[included..]).map(|&(formula, _)| formula).collect();
        side.extend(demands);
        Ok((side, former))
    }

    /// Visits the subterms that were not seen before.
    pub(crate) fn collect(
        &self,
        root: Term,
        seen: &mut HashSet<Term>,
        mut visit: impl FnMut(Term),
    ) {
        let mut open = vec![root];
        while let Some(term) = open.pop() {
            if seen.insert(term) {
                visit(term);
                open.extend(self.terms.args(term).iter().rev());
            }
        }
    }

    /// A claim about a symbol applied to these arguments, or to all if there are none to go by.
    pub(crate) fn claim(
        &mut self,
        symbol: Symbol,
        args: Option<&[Term]>,
        claim: impl FnOnce(&mut Self, Term) -> Term,
    ) -> Term {
        let mut variables = Vec::new();
        let args = args.map(<[Term]>::to_vec).unwrap_or_else(|| {
            let domain = self.domain(symbol).to_vec();
            domain.into_iter().map(|sort| self.pattern(sort, &mut variables)).collect()
        });
        let application = self.terms.apply(symbol, &args);
        let body = claim(self, application);
        if variables.is_empty() {
            return body;
        }
        let guards = self.guards(&variables);
        self.quantify(true, variables, guards, body)
    }

    pub(crate) fn closed_arguments(&self, application: Term) -> Option<Vec<Term>> {
        (self.terms.loose(application) == 0).then(|| self.terms.args(application).to_vec())
    }

    /// `f(x) = tuple(f₀(x), …, fₙ(x))` wherever some `fᵢ(x)` occurs.
    fn define_selectors(&mut self, subterms: &[(Term, usize)], side: &mut SideAssertions) {
        let mut defined = HashSet::new();
        for &(term, _) in subterms {
            let Op::Apply(mut symbol) = self.terms.op(term) else { continue };
            while let Some(&(whole, _)) = self.selected.get(&symbol) {
                let args = self.closed_arguments(term);
                if defined.insert((whole, args.clone())) {
                    let definition = self.claim(whole, args.as_deref(), |context, tuple| {
                        let literal = context.literal_tuple(tuple);
                        context.terms.equal(tuple, literal)
                    });
                    side.push((definition, Vec::new()));
                }
                symbol = whole;
            }
        }
    }

    /// A sort of SMT-LIB has a value, while an opaque sort of the core logic may be empty.
    fn inhabit(&mut self, sort_tests: &[Term], side: &mut SideAssertions) {
        let (mut seen, mut sorts) = (HashSet::new(), Vec::new());
        for &test in sort_tests {
            self.collect(self.terms.args(test)[1], &mut seen, |sort| sorts.push(sort));
        }
        sorts.retain(|&sort| matches!(self.shape(sort), Shape::Opaque(_)));
        for sort in sorts {
            let inhabitant = self.inhabitants.entry(sort);
            let inhabitant =
                *inhabitant.or_insert_with(|| self.terms.variable("@inhabitant", sort));
            side.push((self.terms.is(inhabitant, sort), Vec::new()));
        }
    }
}
