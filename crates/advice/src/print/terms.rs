//! Terms of the core logic in mathematical notation.
//!
//! Bound variables are `x₀, x₁, …`, counted from the outermost binder; a loose one is `↑n`, and a
//! witness `?n`.

use syllog_logic::{Op, Term, Terms};

use super::dialects::setlog_sign;
use super::values::atom;
use super::{Vocabulary, visible};
use syllog_setlog::{CONS, NIL};
use syllog_text::Language;

/// How tightly each class of operator binds.
pub(super) const BINDER: u8 = 0;
const IFF: u8 = 1;
const OR: u8 = 2;
const AND: u8 = 3;
const RELATION: u8 = 4;
const SUM: u8 = 5;
const PRODUCT: u8 = 6;
pub(super) const PRIMARY: u8 = 7;

/// A value, formula or sort as text, cut short after about `limit` bytes.
pub fn term(terms: &Terms, term: Term, limit: usize) -> String {
    Vocabulary::plain().term(terms, term, limit)
}

fn infix(op: Op) -> Option<(&'static str, u8)> {
    Some(match op {
        Op::Iff => (" ↔ ", IFF),
        Op::Or => (" ∨ ", OR),
        Op::And => (" ∧ ", AND),
        Op::Equal => (" = ", RELATION),
        Op::Member => (" ∈ ", RELATION),
        Op::Subset => (" ⊆ ", RELATION),
        Op::AtMost => (" ≤ ", RELATION),
        Op::Is => (" : ", RELATION),
        Op::Union => (" ∪ ", SUM),
        Op::Difference => (" \\ ", SUM),
        Op::Intersection => (" ∩ ", SUM),
        Op::Sum => (" + ", SUM),
        Op::EitherSort => (" | ", SUM),
        Op::Product => (" * ", PRODUCT),
        Op::Quotient => (" div ", PRODUCT),
        _ => return None,
    })
}

fn negated(op: Op) -> Option<&'static str> {
    match op {
        Op::Equal => Some(" ≠ "),
        Op::Member => Some(" ∉ "),
        Op::Subset => Some(" ⊈ "),
        Op::AtMost => Some(" > "),
        _ => None,
    }
}

pub(super) struct Printer<'a> {
    pub terms: &'a Terms,
    pub words: &'a mut Vocabulary,
    pub text: String,
    limit: usize,
    /// The number of each bound variable, with variable 0 last.
    scope: Vec<usize>,
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms, words: &'a mut Vocabulary, limit: usize) -> Self {
        Self { terms, words, text: String::new(), limit, scope: Vec::new() }
    }

    pub fn whole(mut self, term: Term) -> String {
        self.term(term, BINDER);
        self.text
    }

    pub fn spelled_out(mut self, term: Term) -> String {
        self.spell(term, BINDER);
        self.text
    }

    /// A short name, with the variables that its term leaves loose, and that term.
    pub fn meaning(mut self, term: Term) -> (String, String) {
        self.scope.extend(0..self.terms.loose(term) as usize);
        self.term(term, BINDER);
        (std::mem::take(&mut self.text), self.spelled_out(term))
    }

    /// A call whose arguments are the variables of a binder, and its conditions.
    pub fn definition(mut self, name: &str, binder: Term) -> (String, String) {
        let (terms, mut call) = (self.terms, String::new());
        self.bind(terms.op(binder).binds(), |this, names| {
            call = format!("{name}({})", names.join(this.comma()));
            match terms.conditions(binder) {
                &[body] => this.term(body, BINDER),
                conditions => this.conjunction(conditions),
            }
        });
        (call, self.text)
    }

    fn is_setlog(&self) -> bool {
        self.words.notation == Language::Setlog
    }

    fn comma(&self) -> &'static str {
        if self.is_setlog() { "," } else { ", " }
    }

    /// Writes a term or its short name, in parentheses if it binds less tightly than `least`.
    fn term(&mut self, term: Term, least: u8) {
        let Some(name) = self.words.short_name(term) else { return self.spell(term, least) };
        self.text += &name;
        let loose = self.terms.loose(term);
        for index in (0..loose).rev() {
            self.text += if index + 1 == loose { "(" } else { self.comma() };
            self.bound(index);
        }
        self.text += if loose > 0 { ")" } else { "" };
    }

    fn spell(&mut self, term: Term, least: u8) {
        if self.words.notation == Language::Smtlib {
            return self.smtlib(term);
        }
        let terms = self.terms;
        let (op, args) = (terms.op(term), terms.args(term));
        let inner = args.first().filter(|&&arg| !self.words.is_short(arg));
        let inner = inner.map(|&arg| (terms.op(arg), terms.args(arg)));
        let (mut sign, mut binding, operands) = match (op, args.len(), inner, infix(op)) {
            (Op::Not, 1, Some((Op::Exists(_), _)), _) | (Op::Exists(_) | Op::Ite, ..) => {
                ("", BINDER, args)
            }
            (Op::Not, 1, Some((op, operands)), _) => match negated(op) {
                Some(sign) => (sign, RELATION, operands),
                None => ("", PRIMARY, args),
            },
            (_, 2.., _, Some((sign, binding))) => (sign, binding, args),
            _ => ("", PRIMARY, args),
        };
        if self.is_setlog() && op != Op::Ite {
            let own = setlog_sign(sign).filter(|_| self.setlog_test(term).is_none());
            sign = own.unwrap_or_default();
            binding = if sign.is_empty() { PRIMARY } else { binding };
        }
        self.text += if binding < least { "(" } else { "" };
        if !sign.is_empty() {
            self.joined(operands, sign, binding + 1);
        } else if !(self.is_setlog() && self.setlog(term)) {
            self.prefixed(term);
        }
        self.text += if binding < least { ")" } else { "" };
    }

    pub fn joined(&mut self, parts: &[Term], separator: &str, least: u8) {
        for (place, &part) in parts.iter().enumerate() {
            self.text += if place > 0 { separator } else { "" };
            if self.text.len() > self.limit || self.terms.depth(part) > syllog_logic::MAX_DEPTH {
                self.text += "…";
                return;
            }
            self.term(part, least);
        }
    }

    pub fn between(&mut self, open: &str, parts: &[Term], separator: &str, close: &str) {
        self.text += open;
        self.joined(parts, separator, BINDER);
        self.text += close;
    }

    pub fn call(&mut self, name: &str, args: &[Term]) {
        self.text += name;
        if !args.is_empty() {
            self.between("(", args, self.comma(), ")");
        }
    }

    pub fn bound(&mut self, index: u32) {
        self.text += &match self.scope.iter().nth_back(index as usize) {
            Some(&number) => self.bound_name(number),
            None => format!("↑{}", index as usize - self.scope.len()),
        };
    }

    fn bound_name(&self, number: usize) -> String {
        let digits = number.to_string();
        let lowered =
            digits.chars().filter_map(|d| char::from_u32(u32::from('₀') + d.to_digit(10)?));
        std::iter::once(if self.is_setlog() { 'X' } else { 'x' }).chain(lowered).collect()
    }

    /// Writes with more variables in scope, given their names.
    pub fn bind(&mut self, count: u32, write: impl FnOnce(&mut Self, Vec<String>)) {
        let outer = self.scope.len();
        let numbers = outer..outer + count as usize;
        let names = numbers.clone().map(|number| self.bound_name(number)).collect();
        self.scope.extend(numbers.rev());
        write(self, names);
        self.scope.truncate(outer);
    }

    pub fn conjunction(&mut self, conditions: &[Term]) {
        let (truth, sign) = if self.is_setlog() { ("true", " & ") } else { ("⊤", " ∧ ") };
        self.text += if conditions.is_empty() { truth } else { "" };
        self.joined(conditions, sign, AND + 1);
    }

    fn prefixed(&mut self, term: Term) {
        let terms = self.terms;
        match (terms.op(term), terms.args(term)) {
            (Op::Bound(index), _) => self.bound(index),
            (Op::Integer(numeral), _) => self.text += &terms.numeral(numeral).to_string(),
            (Op::Construct(name) | Op::ConstructSort(name), args) => match args {
                [_, _] if &**terms.text(name) == CONS => self.list(term),
                _ if self.string(term) => {}
                _ => self.call(&visible(&atom(terms.text(name))), args),
            },
            (Op::Enumerate, []) => self.text += "∅",
            (Op::Enumerate, args) => self.between("{", args, self.comma(), "}"),
            (Op::Interval, args) => self.between("{", args, " .. ", "}"),
            (Op::Cardinality, args) => self.between("|", args, ", ", "|"),
            (Op::Ite, &[condition, then, otherwise]) => {
                self.between("if ", &[condition, then], " then ", " else ");
                self.joined(&[otherwise], "", BINDER);
            }
            (Op::Not, args) => {
                let is_quantifier =
                    matches!(args, &[inner] if matches!(terms.op(inner), Op::Exists(_)));
                self.text += "¬";
                self.joined(args, ", ", if is_quantifier { BINDER } else { PRIMARY });
            }
            (Op::Exists(_), _) | (Op::Comprehension(_), [_, ..]) => self.binder(term),
            (op @ Op::Call(_), args) => {
                self.text += &self.words.name(terms, op);
                self.between("(", args, self.comma(), ")");
            }
            (Op::And, []) => self.text += "⊤",
            (Op::Or, []) => self.text += "⊥",
            (Op::Sum, []) => self.text += "0",
            (Op::EitherSort, []) => self.text += "None",
            (Op::And | Op::Or | Op::EitherSort, args) => self.joined(args, "", PRIMARY),
            (Op::Sum, args) => self.call("sum", args),
            (Op::Distinct, args) => self.call("distinct", args),
            (Op::AnySort, _) => self.text += "Any",
            (Op::IntegerSort, _) => self.text += "Int",
            (Op::SetSort, args) => self.call("Set", args),
            (op, args) => self.call(&self.words.name(terms, op), args),
        }
    }

    fn list(&mut self, mut rest: Term) {
        let (terms, mut items) = (self.terms, Vec::new());
        let is = |term, wanted: &str| matches!(terms.op(term), Op::Construct(name) | Op::ConstructSort(name) if &**terms.text(name) == wanted);
        while let (true, &[head, tail]) = (is(rest, CONS), terms.args(rest))
            && (items.is_empty() || !self.words.is_short(rest))
        {
            items.push(head);
            rest = tail;
        }
        self.between("[", &items, self.comma(), "");
        let is_closed = is(rest, NIL) && terms.args(rest).is_empty();
        if is_closed { self.text += "]" } else { self.between(" | ", &[rest], "", "]") }
    }

    fn binder(&mut self, binder: Term) {
        let (terms, op) = (self.terms, self.terms.op(binder));
        if terms.kind(binder).is_none() && op.binds() as usize > self.limit {
            self.text += "…";
            return;
        }
        self.bind(op.binds(), |this, names| {
            let (names, is_set) = (names.join(" "), matches!(op, Op::Comprehension(_)));
            if is_set {
                this.between("{", &terms.args(binder)[..1], "", &format!(" : {names} | "));
            } else {
                this.text += &format!("∃{names}. ");
            }
            this.conjunction(terms.conditions(binder));
            this.text += if is_set { "}" } else { "" };
        });
    }
}
