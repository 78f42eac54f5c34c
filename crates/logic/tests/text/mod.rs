//! Terms as s-expressions, for the tests of the kernel's crates.
//!
//! `{a b}` is a listed set, `'c` a constructor, `:c` its sort, `@U` an opaque sort, `w0` a witness
//! and `$0` a bound variable. `(exists 2 φ…)` and `(collect 1 e φ…)` are the binders. `p` and `q` are
//! formulas, and `(natural t)` calls a recursive predicate: `t` is `'z` or `('s m)` for a natural `m`.
//! Any other word is a symbol: `n` and `g` of sort `int`, `u` of `@U`, the rest of `any`.

// Each test file uses its own part of this module.
#![allow(dead_code)]

use std::collections::BTreeMap;

use syllog_logic::{EvalError, Evaluator, Integer, Model, Op, Predicate, Symbol, Term, Terms};

/// The word for each operator that carries no data.
#[rustfmt::skip]
pub const WORDS: &[(&str, Op)] = &[
    ("list", Op::Enumerate), ("cup", Op::Union), ("cap", Op::Intersection), ("diff", Op::Difference),
    ("..", Op::Interval), ("#", Op::Cardinality), ("+", Op::Sum), ("*", Op::Product),
    ("div", Op::Quotient), ("ite", Op::Ite), ("not", Op::Not), ("and", Op::And), ("or", Op::Or),
    ("iff", Op::Iff), ("=", Op::Equal), ("distinct", Op::Distinct), ("in", Op::Member),
    ("sub", Op::Subset), ("<=", Op::AtMost), ("is", Op::Is), ("any", Op::AnySort),
    ("int", Op::IntegerSort), ("set", Op::SetSort), ("either", Op::EitherSort),
];

/// A store, and the symbols that were read into it.
#[derive(Default)]
pub struct Text {
    pub terms: Terms,
    pub symbols: BTreeMap<String, Symbol>,
    natural: Option<Predicate>,
}

/// The words and brackets of a text. `~(…)` is short for `(not (…))`.
pub fn tokens(text: &str) -> Vec<String> {
    let spaced = text.replace('{', "(list ").replace('}', ")").replace('(', " ( ");
    spaced.replace(')', " ) ").replace('~', " ~ ").split_whitespace().map(String::from).collect()
}

impl Text {
    pub fn term(&mut self, text: &str) -> Term {
        let [term] = self.list(text)[..] else { panic!("not one term: {text}") };
        term
    }

    pub fn list(&mut self, text: &str) -> Vec<Term> {
        let mut tokens = tokens(text).into_iter();
        std::iter::from_fn(|| self.next(&mut tokens)).collect()
    }

    /// `$0 ∈ {0}`, …, for 2,000 variables. To order them takes some million steps.
    pub fn many_generators(&mut self) -> Vec<Term> {
        (0..2000).map(|variable| self.term(&format!("(in ${variable} {{0}})"))).collect()
    }

    fn next(&mut self, tokens: &mut impl Iterator<Item = String>) -> Option<Term> {
        match tokens.next()?.as_str() {
            ")" => None,
            "~" => self.next(tokens).map(|formula| self.terms.not(formula)),
            "(" => {
                let head = tokens.next()?;
                let args: Vec<_> = std::iter::from_fn(|| self.next(tokens)).collect();
                Some(self.apply(&head, &args))
            }
            word => Some(self.apply(word, &[])),
        }
    }

    fn apply(&mut self, head: &str, args: &[Term]) -> Term {
        if let Some(&(_, op)) = WORDS.iter().find(|(word, _)| *word == head) {
            return self.terms.make(op, args);
        }
        if let Ok(integer) = head.parse::<Integer>() {
            return self.terms.integer(integer);
        }
        let count = || u32::try_from(self.terms.as_integer(args[0]).unwrap()).unwrap();
        match head.split_at(1) {
            ("e", "xists") => self.terms.make(Op::Exists(count()), &args[1..]),
            ("c", "ollect") => self.terms.make(Op::Comprehension(count()), &args[1..]),
            ("'", name) => self.terms.construct(name, args),
            (":", name) => self.terms.construct_sort(name, args),
            ("@", name) => self.terms.opaque_sort(name),
            ("w", number) => self.terms.make(Op::Witness(number.parse().unwrap()), args),
            ("$", number) => self.terms.make(Op::Bound(number.parse().unwrap()), args),
            ("n", "atural") => {
                let predicate =
                    *self.natural.get_or_insert_with(|| self.terms.predicate("natural", 1));
                let (parameters, zero) = (self.list("n_ m_"), self.term("(= n_ 'z)"));
                let conditions =
                    [self.term("(= n_ ('s m_))"), self.terms.call(predicate, &parameters[1..])];
                let cases = [zero, self.terms.exists(&parameters[1..], &conditions)];
                let body = self.terms.or(&cases);
                self.terms.define(predicate, &parameters[..1], body);
                self.terms.call(predicate, args)
            }
            ("p" | "q", "") => self.term(&format!("(is {head}_ int)")),
            _ => {
                let sort = self.term(match head {
                    "n" | "g" => "int",
                    "u" => "@U",
                    _ => "any",
                });
                let declare = || self.terms.declare(head, args.len(), sort);
                let symbol = *self.symbols.entry(head.into()).or_insert_with(declare);
                self.terms.apply(symbol, args)
            }
        }
    }
}

/// The truth of a formula with no symbols, where `@U` is `{1 2 'a}`, in a million steps.
pub fn holds(formula: &str) -> Result<bool, EvalError> {
    let (mut text, mut model) = (Text::default(), Model::default());
    let (formula, domain) = (text.term(formula), text.term("{1 2 'a}"));
    let domain = Evaluator::new(&text.terms, &mut model).value(domain)?;
    model.sorts.insert("U".into(), domain);
    Evaluator::new(&text.terms, &mut model).with_fuel(1_000_000).holds(formula)
}
