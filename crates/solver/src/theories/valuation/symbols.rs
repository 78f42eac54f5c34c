//! From the values of classes to the meanings of symbols and opaque sorts.

use std::collections::BTreeMap;

use syllog_logic::{Content, Interpretation, Model, Op, Set, Term, Terms, Value};

use super::classes::{Cycle, Valuation};
use crate::core::Core;

impl Valuation<'_> {
    /// The model, and the value of each class that has one; with `all`, of each that is touched.
    pub fn into_model(
        mut self,
        core: &Core,
        all: bool,
    ) -> Result<(Model, Vec<(Term, Value)>), Cycle> {
        let terms = &core.terms;
        for &term in
            core.branch.touched.items().iter().filter(|&&term| all && !terms.op(term).yields_set())
        {
            self.value(core, term)?;
        }
        let mut symbols = BTreeMap::new();
        for &term in core.branch.touched.items() {
            let Op::Apply(symbol) = terms.op(term) else { continue };
            let args = terms
                .args(term)
                .iter()
                .map(|&arg| self.value(core, arg))
                .collect::<Result<Vec<_>, _>>()?;
            let result = self.value(core, term)?;
            let meaning = symbols.entry(symbol).or_insert(Interpretation::constant(result));
            if result != meaning.otherwise {
                meaning.table.insert(args, result);
            }
            if let Op::OpaqueSort(name) = terms.op(terms.declaration(symbol).sort) {
                self.domains.entry(name).or_default().0.push(result);
            }
        }
        for &lit in core.branch.active.items().iter().filter(|lit| lit.is_positive()) {
            let atom = core.atoms.formula(lit);
            if let (Op::Is, &[term, sort]) = (terms.op(atom), terms.args(atom))
                && let Op::OpaqueSort(name) = terms.op(sort)
            {
                let value = self.value(core, term)?;
                self.domains.entry(name).or_default().0.push(value);
            }
        }
        for &term in core.subterms {
            match terms.op(term) {
                Op::OpaqueSort(name) => drop(self.domains.entry(name).or_default()),
                Op::Apply(symbol) if !symbols.contains_key(&symbol) => {
                    // The tableau refutes a query with a symbol of an empty sort before this.
                    let value = self
                        .proposition(core, term)
                        .or_else(|| self.inhabitant(terms, terms.declaration(symbol).sort));
                    symbols.extend(value.map(|value| (symbol, Interpretation::constant(value))));
                }
                _ => {}
            }
        }
        let mut sorts = BTreeMap::new();
        for (name, (members, runs)) in self.domains {
            let all = Set::new(&self.values, members, runs);
            sorts.insert(terms.text(name).clone(), self.values.make(Content::Set(all)));
        }
        self.order.retain(|(root, _)| !self.clones.contains_key(root));
        Ok((Model { values: self.values, symbols, sorts }, self.order))
    }

    /// The value of a flag, if its equation has a truth value.
    fn proposition(&mut self, core: &Core, term: Term) -> Option<Value> {
        let flag = core.census.flag(&core.terms, term)?;
        let holds = core.sat.value(core.existing(Op::Equal, &[term, flag.constant])?)?;
        let Op::Construct(own) = core.terms.op(flag.constant) else { return None };
        let name = core.terms.text(if holds { own } else { flag.otherwise });
        Some(self.values.construct(name.clone(), Vec::new()))
    }

    /// The simplest value of a sort, for a symbol whose value does not matter.
    pub fn inhabitant(&mut self, terms: &Terms, sort: Term) -> Option<Value> {
        let mut parts = terms.args(sort).iter();
        match terms.op(sort) {
            Op::IntegerSort => Some(self.values.integer(0)),
            Op::EitherSort => parts.find_map(|&case| self.inhabitant(terms, case)),
            Op::ConstructSort(name) => {
                let named = ends_in_name(terms, sort);
                let parts = parts.take(terms.args(sort).len() - usize::from(named));
                let mut args =
                    parts.map(|&it| self.inhabitant(terms, it)).collect::<Option<Vec<_>>>()?;
                args.extend(named.then(|| self.fresh.filler(&mut self.values)));
                Some(self.values.construct(terms.text(name).clone(), args))
            }
            Op::OpaqueSort(name) => {
                let (domain, _) = self.domains.entry(name).or_default();
                if domain.is_empty() {
                    domain.push(self.fresh.atom(&mut self.values));
                }
                domain.first().copied()
            }
            _ => Some(self.values.set([])),
        }
    }
}

/// Whether the last argument of a constructor may be anything. An atom reads best there: it is the
/// text of a string, or the name of a typed constant.
pub(super) fn ends_in_name(terms: &Terms, sort: Term) -> bool {
    terms.args(sort).last().is_some_and(|&last| terms.op(last) == Op::AnySort)
}
