//! Extends a model of a query to the symbols and sorts that the query does not mention.
//!
//! Nothing that the query depends on changes. An empty opaque sort gains a value, which only a
//! quantifier could notice, and a query with such a quantifier asserts that the sort has one.

use syllog_logic::{
    Content, Evaluator, Interpretation, Model, Op, Query, Set, Symbol, Term, Value,
};

use syllog_smtlib::context::{Context, Sort};
use syllog_smtlib::sorts::{Shape, TUPLE};

pub struct Completion<'a>(pub &'a Context);

impl Completion<'_> {
    /// Gives a meaning to every symbol and sort of a term.
    pub fn complete_term(&self, model: &mut Model, term: Term) {
        for part in Query::new([term]).subterms(&self.0.terms) {
            match self.0.terms.op(part) {
                Op::OpaqueSort(_) => drop(self.default_value(model, part)),
                Op::Apply(symbol) => self.complete_symbol(model, symbol),
                _ => {}
            }
        }
    }

    fn complete_symbol(&self, model: &mut Model, symbol: Symbol) {
        let sort = self.0.terms.declaration(symbol).sort;
        // The query ties a selector to its symbol only at the arguments that it mentions.
        let meaning = if let Some(&(whole, index)) = self.0.selected.get(&symbol) {
            self.complete_symbol(model, whole);
            let select = |tuple: Value| match model.values.content(tuple) {
                Content::Construct(_, components) => {
                    components.get(index).copied().unwrap_or(tuple)
                }
                _ => tuple,
            };
            let Interpretation { table, otherwise } = &model.symbols[&whole];
            let table = table.iter().map(|(args, &tuple)| (args.clone(), select(tuple))).collect();
            Interpretation { table, otherwise: select(*otherwise) }
        } else if model.symbols.contains_key(&symbol) {
            return;
        } else if self
            .0
            .universes
            .get(&sort)
            .is_some_and(|&u| self.0.terms.op(u) == Op::Apply(symbol))
        {
            Interpretation::constant(self.least_universe(model, sort))
        } else {
            Interpretation::constant(self.default_value(model, sort))
        };
        model.symbols.insert(symbol, meaning);
    }

    /// Gives a meaning to a declared symbol and to the sorts of its arguments.
    pub fn complete_declaration(&self, model: &mut Model, symbol: Symbol) {
        for &sort in self.0.domain(symbol).iter().chain([&self.0.terms.declaration(symbol).sort]) {
            self.complete_term(model, sort);
        }
        self.complete_symbol(model, symbol);
    }

    fn least_universe(&self, model: &mut Model, sort: Sort) -> Value {
        // One that is past the limits of evaluation fails when it is asked for, too.
        let mut evaluator = Evaluator::new(&self.0.terms, model);
        let implicit = self.0.implicit_in_query.iter().filter(|&&(_, of)| of == sort);
        let implicit = Vec::from_iter(implicit.filter_map(|&(set, _)| evaluator.value(set).ok()));
        let symbols =
            self.0.declared().filter(|&symbol| self.0.terms.declaration(symbol).sort == sort);
        let meanings = symbols.filter_map(|symbol| model.symbols.get(&symbol));
        let results =
            meanings.flat_map(|meaning| meaning.table.values().chain([&meaning.otherwise]));
        let sets: Vec<&Set> =
            results.chain(&implicit).map(|&set| model.values.members(set)).collect();
        let others = sets.iter().flat_map(|set| set.others().iter().copied());
        let union = Set::new(&model.values, others, sets.iter().flat_map(|set| set.ranges()));
        model.values.make(Content::Set(union))
    }

    fn default_value(&self, model: &mut Model, sort: Sort) -> Value {
        match self.0.shape(sort) {
            Shape::Boolean => model.values.construct("false", Vec::new()),
            Shape::Integer => model.values.integer(0),
            Shape::Set(_) => model.values.set([]),
            Shape::Tuple(sorts) => {
                let components =
                    sorts.iter().map(|&sort| self.default_value(model, sort)).collect();
                model.values.construct(TUPLE, components)
            }
            Shape::Opaque(name) => {
                let all = model.sorts.get(name).map(|&all| model.values.members(all).clone());
                let all = all.unwrap_or_default();
                let integer = all.ranges().next().map(|(low, _)| model.values.integer(low));
                all.others().first().copied().or(integer).unwrap_or_else(|| {
                    let only = model.values.construct(name, Vec::new());
                    model.sorts.insert(name.into(), model.values.set([only]));
                    only
                })
            }
        }
    }
}
