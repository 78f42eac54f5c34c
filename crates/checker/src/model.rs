//! The evidence for `sat`: a model is read from its records and the query is evaluated in it.

use hashbrown::HashSet;
use syllog_cert::Record;
use syllog_logic::{
    Content, EvalError, Evaluator, Interpretation, Model, Op, Query, Set, Term, Terms, Value,
};

use crate::error::{Fault, lookup, lookup_all};
use crate::rules::MAX_INSTANCE;

/// A model that is not verified yet.
#[derive(Debug, Default)]
pub(crate) struct Candidate {
    model: Model,
    /// The values by their numbers in the proof.
    numbered: Vec<Value>,
    /// The places of the assertions that a refutation has shown true in the model.
    confirmed: HashSet<usize>,
    /// How many words describe the sets among the values.
    pub footprint: usize,
}

impl Candidate {
    /// Adds the value that a record gives.
    pub fn value(&mut self, record: &Record) -> Result<(), Fault> {
        let values = |numbers| lookup_all(&self.numbered, "value", numbers);
        let content = match record {
            Record::Integer(number) => Content::Integer(number.into()),
            Record::Construct(name, args) => {
                Content::Construct(name.as_str().into(), values(args)?)
            }
            Record::Set { members, ranges } => {
                let ranges = ranges.iter().map(|(low, high)| (low.into(), high.into()));
                Content::Set(Set::new(&self.model.values, values(members)?, ranges))
            }
            _ => return Err(Fault::OutOfPlace),
        };
        let value = self.model.values.make(content);
        self.footprint += self.model.values.members(value).footprint();
        self.numbered.push(value);
        Ok(())
    }

    /// Gives a symbol or an opaque sort its meaning.
    pub fn interpret(
        &mut self,
        terms: &Terms,
        head: Op,
        table: &[(Vec<u32>, u32)],
        otherwise: u32,
    ) -> Result<(), Fault> {
        let otherwise = lookup(&self.numbered, "value", otherwise)?;
        let (name, well_formed) = match head {
            Op::OpaqueSort(name) => {
                let is_new = self.model.sorts.insert(terms.text(name).clone(), otherwise).is_none();
                let is_set = matches!(self.model.values.content(otherwise), Content::Set(_));
                (terms.text(name), is_new && is_set && table.is_empty())
            }
            Op::Apply(symbol) => {
                let (declared, mut meaning) =
                    (terms.declaration(symbol), Interpretation::constant(otherwise));
                for (args, result) in table {
                    let args = lookup_all(&self.numbered, "value", args)?;
                    meaning.table.insert(args, lookup(&self.numbered, "value", *result)?);
                }
                let rows = meaning.table.keys().filter(|args| args.len() == declared.arity).count();
                (
                    &declared.name,
                    self.model.symbols.insert(symbol, meaning).is_none() && rows == table.len(),
                )
            }
            _ => return Err(Fault::OutOfPlace),
        };
        if well_formed { Ok(()) } else { Err(Fault::Interpretation(name.to_string())) }
    }

    /// A formula with no symbols that is true exactly if this one is true in the model.
    pub fn substitute(&self, terms: &mut Terms, formula: Term) -> Result<Term, Fault> {
        // Each call of a function becomes a copy of its table.
        let cells = |part| match terms.op(part) {
            Op::Apply(f) => Some(self.model.symbols.get(&f)?.table.len() * terms.args(part).len()),
            _ => None,
        };
        let parts = Query::new([formula]).subterms(terms);
        if parts.into_iter().filter_map(cells).fold(0, usize::saturating_add) > MAX_INSTANCE {
            return Err(Fault::TooLarge);
        }
        Ok(self.model.substitute(terms, formula)?)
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
                let meaning = self.model.symbols.get(&symbol).ok_or_else(missing)?;
                results.extend(
                    meaning
                        .table
                        .values()
                        .chain([&meaning.otherwise])
                        .map(|&value| (declared, value)),
                );
            }
        }
        let mut evaluator = Evaluator::new(terms, &mut self.model);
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
        Ok(self.model)
    }
}
