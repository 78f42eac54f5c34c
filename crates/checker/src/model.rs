//! The evidence for `sat`: the query is evaluated in a model.

use hashbrown::HashSet;
use syllog_logic::{EvalError, Evaluator, Model, Op, Query, Term, Terms};

use crate::decode::Draft;
use crate::error::Fault;
use crate::rules::MAX_INSTANCE;

/// A model that is not verified yet.
#[derive(Debug, Default)]
pub(crate) struct Candidate {
    pub draft: Draft,
    /// The places of the assertions that a refutation has shown true in the model.
    confirmed: HashSet<usize>,
}

impl Candidate {
    /// A formula with no symbols that is true exactly if this one is true in the model.
    pub fn substitute(&self, terms: &mut Terms, formula: Term) -> Result<Term, Fault> {
        // Each call of a function becomes a copy of its table.
        let cells = |part| match terms.op(part) {
            Op::Apply(f) => {
                Some(self.draft.model.symbols.get(&f)?.table.len() * terms.args(part).len())
            }
            _ => None,
        };
        let parts = Query::new([formula]).subterms(terms);
        if parts.into_iter().filter_map(cells).fold(0, usize::saturating_add) > MAX_INSTANCE {
            return Err(Fault::TooLarge);
        }
        Ok(self.draft.model.substitute(terms, formula)?)
    }

    /// Notes that the assertion at this place is true in the model. The caller answers for it.
    pub fn confirm(&mut self, place: usize) {
        self.confirmed.insert(place);
    }

    /// The model, if it respects the declared sorts and makes every assertion true.
    pub fn verify(mut self, terms: &Terms, query: &Query) -> Result<Model, Fault> {
        let (mut results, mut seen) = (Vec::new(), HashSet::new());
        for term in query.subterms(terms) {
            if let Op::Apply(symbol) = terms.op(term)
                && seen.insert(symbol)
            {
                let declared = terms.declaration(symbol);
                let missing = || EvalError::Missing(declared.name.to_string());
                let meaning = self.draft.model.symbols.get(&symbol).ok_or_else(missing)?;
                results.extend(
                    meaning
                        .table
                        .values()
                        .chain([&meaning.otherwise])
                        .map(|&value| (declared, value)),
                );
            }
        }
        // What the evaluation makes on its way must not outlive it.
        let values = self.draft.model.values.clone();
        let mut evaluator = Evaluator::new(terms, &mut self.draft.model);
        for (declared, value) in results {
            if !evaluator.is_of_sort(value, declared.sort)? {
                return Err(Fault::WrongSort(declared.name.to_string()));
            }
        }
        for (place, &assertion) in query.assertions.iter().enumerate() {
            if !self.confirmed.contains(&place) && !evaluator.holds(assertion)? {
                return Err(Fault::False(place));
            }
        }
        Ok(Model { values, ..self.draft.model })
    }
}
