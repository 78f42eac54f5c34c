//! From the values of classes to the meanings of symbols and opaque sorts.

use std::collections::BTreeMap;

use syllog_logic::{Interpretation, Model, Name, Op, Term, Terms, Value};

use super::classes::{Cycle, Valuation};
use crate::search::Solver;
use crate::shape::pair;

type Domains = BTreeMap<Name, Vec<Value>>;

impl Valuation {
    pub fn into_model(mut self, solver: &Solver) -> Result<Model, Cycle> {
        let terms = &solver.terms;
        let (mut symbols, mut domains) = (BTreeMap::new(), Domains::new());
        for &term in solver.branch.touched.items() {
            let Op::Apply(symbol) = terms.op(term) else { continue };
            let args = terms
                .args(term)
                .iter()
                .map(|&arg| self.value(solver, arg))
                .collect::<Result<Vec<_>, _>>()?;
            let result = self.value(solver, term)?;
            let meaning = symbols.entry(symbol).or_insert(Interpretation::constant(result));
            if result != meaning.otherwise {
                meaning.table.insert(args, result);
            }
            if let Op::OpaqueSort(name) = terms.op(terms.declaration(symbol).sort) {
                domains.entry(name).or_default().push(result);
            }
        }
        for lit in solver.branch.sorts.iter().filter(|lit| lit.is_positive()) {
            let (term, sort) = pair(terms, solver.atoms.formula(*lit));
            if let Op::OpaqueSort(name) = terms.op(sort) {
                domains.entry(name).or_default().push(self.value(solver, term)?);
            }
        }
        for &term in &solver.subterms {
            match terms.op(term) {
                Op::OpaqueSort(name) => drop(domains.entry(name).or_default()),
                Op::Apply(symbol) if !symbols.contains_key(&symbol) => {
                    // The tableau refutes a query with a symbol of an empty sort before this.
                    let value =
                        self.inhabitant(terms, terms.declaration(symbol).sort, &mut domains);
                    symbols.extend(value.map(|value| (symbol, Interpretation::constant(value))));
                }
                _ => {}
            }
        }
        let sorts = domains
            .into_iter()
            .map(|(name, all)| (terms.text(name).clone(), self.values.set(all)))
            .collect();
        Ok(Model { values: self.values, symbols, sorts })
    }

    /// The simplest value of a sort, for a symbol whose value does not matter.
    fn inhabitant(&mut self, terms: &Terms, sort: Term, domains: &mut Domains) -> Option<Value> {
        let mut parts = terms.args(sort).iter();
        match terms.op(sort) {
            Op::IntegerSort => Some(self.values.integer(0)),
            Op::EitherSort => parts.find_map(|&case| self.inhabitant(terms, case, domains)),
            Op::ConstructSort(name) => {
                let args = parts
                    .map(|&part| self.inhabitant(terms, part, domains))
                    .collect::<Option<_>>()?;
                Some(self.values.construct(terms.text(name).clone(), args))
            }
            Op::OpaqueSort(name) => {
                let domain = domains.entry(name).or_default();
                if domain.is_empty() {
                    domain.push(self.fresh.atom(&mut self.values));
                }
                domain.first().copied()
            }
            _ => Some(self.values.set([])),
        }
    }
}
