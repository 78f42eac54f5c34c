//! A meaning for each symbol and each opaque sort.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::{EvalError, Op, Symbol, Term, Terms, Value, Values};

/// A function on all values, or with no arguments the value of a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interpretation {
    /// The result for each listed tuple of arguments.
    pub table: BTreeMap<Vec<Value>, Value>,
    /// The result for all other arguments.
    pub otherwise: Value,
}

impl Interpretation {
    /// The same result for all arguments.
    pub fn constant(value: Value) -> Self {
        Self { table: BTreeMap::new(), otherwise: value }
    }

    /// The result for these arguments.
    pub fn apply(&self, args: &[Value]) -> Value {
        self.table.get(args).copied().unwrap_or(self.otherwise)
    }
}

/// Values for the symbols and sorts of a query.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// The store of every value named here.
    pub values: Values,
    /// The meaning of each variable and function.
    pub symbols: BTreeMap<Symbol, Interpretation>,
    /// For each opaque sort, by name, the set of its values.
    pub sorts: BTreeMap<Arc<str>, Value>,
}

impl Model {
    /// The term with the model's values in the place of its symbols. It means in every model what
    /// the given term means in this one.
    ///
    /// A function becomes a chain of if-then-else, and a test for an opaque sort a membership. An
    /// opaque sort inside another sort stays: the result then means the same in this model only.
    ///
    /// # Errors
    /// If the model lacks one of the symbols.
    pub fn substitute(&self, terms: &mut Terms, term: Term) -> Result<Term, EvalError> {
        let (values, mut done) = (self.values.to_terms(terms), HashMap::<Term, Term>::new());
        for part in crate::Query::new([term]).subterms(terms) {
            let args: Vec<Term> = terms.args(part).iter().map(|arg| done[arg]).collect();
            let domain = |sort: Term| match terms.op(sort) {
                Op::OpaqueSort(name) => self.sorts.get(terms.text(name)),
                _ => None,
            };
            let result = match (terms.op(part), args.last().and_then(|&sort| domain(sort))) {
                (Op::Is, Some(domain)) => terms.member(args[0], values[domain.index()]),
                (Op::Apply(symbol), _) => {
                    let missing = || EvalError::Missing(terms.declaration(symbol).name.to_string());
                    let meaning = self.symbols.get(&symbol).ok_or_else(missing)?;
                    meaning.table.iter().fold(
                        values[meaning.otherwise.index()],
                        |rest, (row, result)| {
                            let same: Vec<_> = args
                                .iter()
                                .zip(row)
                                .map(|(&arg, v)| terms.equal(arg, values[v.index()]))
                                .collect();
                            let same = terms.and(&same);
                            terms.ite(same, values[result.index()], rest)
                        },
                    )
                }
                (op, _) => terms.make(op, &args),
            };
            done.insert(part, result);
        }
        Ok(done[&term])
    }
}
