//! A model as lists of values: the user's variables first, and then whatever the reader added.

use std::collections::HashSet;

use syllog_logic::{Model, Op, Symbol, Terms, Value};
use syllog_syntax::Language;
use syllog_syntax::print::{self, Notation, Vocabulary, visible};

use super::document::{List, Section};
use super::{LIMIT, graph};

pub fn sections(
    terms: &Terms,
    model: &Model,
    shown: &[(String, Vec<Symbol>)],
    words: &Vocabulary,
    notation: Language,
) -> Vec<Section> {
    let mut writer = Writer::new(terms, model, words, notation);
    let mut lists: Vec<_> = shown.iter().map(|(title, of)| writer.list(title, of)).collect();
    let own: HashSet<_> = shown.iter().flat_map(|(_, symbols)| symbols).collect();
    let (own, others): (Vec<_>, Vec<_>) = model.symbols.keys().partition(|it| own.contains(it));
    let (others, functions): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|&symbol| terms.declaration(symbol).arity == 0);
    lists.push(writer.list("Model: functions", &functions));
    lists.push(writer.list("Model: other variables", &others));
    let sorts = model.sorts.iter().map(|(name, &set)| (visible(name), writer.value(set, LIMIT)));
    lists.push(List::new("Model: sorts", " = ", sorts.collect()));

    let drawn = if own.is_empty() { others } else { own };
    let variables = drawn.into_iter().filter(|&symbol| terms.declaration(symbol).arity == 0);
    let named =
        variables.map(|it| (words.name(terms, Op::Apply(it)), model.symbols[&it].apply(&[])));
    let graph =
        graph::draw(&model.values, named.collect(), |value, limit| writer.value(value, limit));
    lists.into_iter().filter_map(List::section).chain(graph.map(Section::Graph)).collect()
}

struct Writer<'a> {
    model: &'a Model,
    words: Vocabulary,
    notation: Language,
    terms: Terms,
    /// For SMT-LIB, a term for each value.
    as_terms: Vec<syllog_logic::Term>,
}

impl<'a> Writer<'a> {
    fn new(terms: &Terms, model: &'a Model, words: &Vocabulary, notation: Language) -> Self {
        let mut terms = terms.clone();
        let as_terms = match notation {
            Language::Smtlib => model.values.to_terms(&mut terms),
            _ => Vec::new(),
        };
        Self { model, words: words.fresh(), notation, terms, as_terms }
    }

    fn value(&mut self, value: Value, limit: usize) -> String {
        let notation = match self.notation {
            Language::Smtlib => {
                return self.words.term(&self.terms, self.as_terms[value.index()], limit);
            }
            Language::Setlog => Notation::Setlog,
            Language::Mlss => Notation::Mlss,
        };
        visible(&print::value(&self.model.values, value, notation, limit))
    }

    /// A row for each variable, and for a function one for each row of its table and one for the rest.
    fn list(&mut self, title: &str, symbols: &[Symbol]) -> List {
        let (model, mut rows) = (self.model, Vec::new());
        for (&symbol, meaning) in symbols.iter().filter_map(|it| model.symbols.get_key_value(it)) {
            for (args, &result) in &meaning.table {
                let args = args.iter().map(|&arg| self.value(arg, LIMIT)).collect();
                rows.push((self.call(symbol, args), self.value(result, LIMIT)));
            }
            let rest = vec!["_".into(); self.terms.declaration(symbol).arity];
            if !rest.is_empty() || meaning.table.is_empty() {
                rows.push((self.call(symbol, rest), self.value(meaning.otherwise, LIMIT)));
            }
        }
        List::new(title, " = ", rows)
    }

    fn call(&self, symbol: Symbol, args: Vec<String>) -> String {
        let name = self.words.name(&self.terms, Op::Apply(symbol));
        match self.notation {
            _ if args.is_empty() => name,
            Language::Smtlib => format!("({name} {})", args.join(" ")),
            _ => format!("{name}({})", args.join(", ")),
        }
    }
}
