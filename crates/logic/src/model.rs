//! A meaning for each symbol and each opaque sort.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::{Symbol, Value, Values};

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
