//! Carries a verdict over from the [former](Query::former) assertions of a query to its own. Nothing
//! is assumed of how the two lists are related.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Evaluator, Interpretation, Model, Op, Query, Term, Terms};

use crate::model::Candidate;
use crate::trace::Answer;
use crate::{Fault, Verdict};

/// The work that is spent on one answer.
const FUEL: usize = 1 << 14;

pub(crate) struct Carrier<'a> {
    query: &'a Query,
    former: &'a Query,
    /// The assertions of the query that the former one lacks.
    added: Vec<Term>,
    /// Whether each answer so far meets them.
    are_answers: bool,
}

impl<'a> Carrier<'a> {
    pub fn new(query: &'a Query, former: &'a Query) -> Self {
        let known: HashSet<_> = former.assertions.iter().collect();
        let added = query.assertions.iter().filter(|it| !known.contains(it)).copied().collect();
        Self { query, former, added, are_answers: true }
    }

    /// Sees an answer to the former query. It is one to the query if it is ground, and its values
    /// alone make the added assertions true.
    pub fn see(&mut self, &Answer { terms, values, .. }: &Answer) {
        let mut model = Model::default();
        let mut evaluator = Evaluator::new(terms, &mut model).with_fuel(FUEL);
        let found: Option<Vec<_>> = values.iter().map(|&it| evaluator.value(it).ok()).collect();
        self.are_answers &= found.is_some();
        for (&variable, value) in self.query.asked.iter().zip(found.into_iter().flatten()) {
            if let (Op::Apply(symbol), []) = (terms.op(variable), terms.args(variable)) {
                let is_free = terms.op(terms.declaration(symbol).sort) == Op::AnySort;
                model.symbols.extend(is_free.then(|| (symbol, Interpretation::constant(value))));
            }
        }
        let mut evaluator = Evaluator::new(terms, &mut model).with_fuel(FUEL);
        self.are_answers &= self.added.iter().all(|&it| evaluator.holds(it) == Ok(true));
    }

    /// What a verdict on the former query shows of the query.
    pub fn carry(self, terms: &Terms, verdict: Verdict) -> Result<Verdict, Fault> {
        let Self { query, former, added, are_answers } = self;
        let places: HashMap<_, _> = query.assertions.iter().zip(0..).collect();
        // A proof may use the sort of any symbol, and that may be empty.
        let [own, old] = [query, former].map(|it| {
            let symbol =
                |term| if let Op::Apply(symbol) = terms.op(term) { Some(symbol) } else { None };
            HashSet::<_>::from_iter(it.subterms(terms).into_iter().filter_map(symbol))
        });
        if !old.is_subset(&own) || matches!(verdict, Verdict::Answers(_)) && old != own {
            return Err(Fault::Superseded);
        }
        let place = |assertion| places.get(assertion).copied().ok_or(Fault::Superseded);
        match verdict {
            Verdict::Unknown => Ok(Verdict::Unknown),
            Verdict::Unsat(core) => {
                let core = core.into_iter().map(|it| place(&former.assertions[it]));
                let mut core = core.collect::<Result<Vec<usize>, _>>()?;
                core.sort_unstable();
                core.dedup();
                Ok(Verdict::Unsat(core))
            }
            Verdict::Sat(model) => {
                let (mut candidate, added) = (Candidate::default(), HashSet::<_>::from_iter(added));
                candidate.draft.model = model;
                let shown = query.assertions.iter().zip(0..).filter(|(it, _)| !added.contains(*it));
                shown.for_each(|(_, place)| candidate.confirm(place));
                candidate.verify(terms, query).map(Verdict::Sat).or(Err(Fault::Superseded))
            }
            Verdict::Answers(list) => {
                // The query has no solution that the former one lacks.
                former.assertions.iter().try_for_each(|assertion| place(assertion).map(drop))?;
                if are_answers { Ok(Verdict::Answers(list)) } else { Err(Fault::Superseded) }
            }
        }
    }
}
