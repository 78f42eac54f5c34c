//! Terms of the core logic in mathematical notation.
//!
//! Bound variables are `x₀, x₁, …`, counted from the outermost binder; a loose one is `↑n`, and a
//! witness `?n`.

use syllog_logic::{Op, Term, Terms};

use super::values::atom;
use crate::setlog::{CONS, NIL};

/// How tightly each class of operator binds.
const BINDER: u8 = 0;
const IFF: u8 = 1;
const OR: u8 = 2;
const AND: u8 = 3;
const RELATION: u8 = 4;
const SUM: u8 = 5;
const PRODUCT: u8 = 6;
const PRIMARY: u8 = 7;

/// A value, formula or sort as text, cut short after about `limit` bytes.
pub fn term(terms: &Terms, term: Term, limit: usize) -> String {
    let mut printer = Printer { terms, limit, text: String::new(), scope: Vec::new() };
    printer.term(term, BINDER);
    printer.text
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

fn bound_name(number: usize) -> String {
    let digits = number.to_string();
    let lowered = digits.chars().filter_map(|d| char::from_u32(u32::from('₀') + d.to_digit(10)?));
    std::iter::once('x').chain(lowered).collect()
}

struct Printer<'a> {
    terms: &'a Terms,
    limit: usize,
    text: String,
    /// The number of each bound variable, with variable 0 last.
    scope: Vec<usize>,
}

impl Printer<'_> {
    /// Writes a term, in parentheses if it binds less tightly than `least`.
    fn term(&mut self, term: Term, least: u8) {
        let terms = self.terms;
        let (op, args) = (terms.op(term), terms.args(term));
        let inner = args.first().map(|&arg| (terms.op(arg), terms.args(arg)));
        let (sign, binding, operands) = match (op, args.len(), inner, infix(op)) {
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
        self.text += if binding < least { "(" } else { "" };
        if sign.is_empty() {
            self.prefixed(term);
        } else {
            self.joined(operands, sign, binding + 1);
        }
        self.text += if binding < least { ")" } else { "" };
    }

    fn joined(&mut self, parts: &[Term], separator: &str, least: u8) {
        for (place, &part) in parts.iter().enumerate() {
            self.text += if place > 0 { separator } else { "" };
            if self.text.len() > self.limit || self.terms.depth(part) > syllog_logic::MAX_DEPTH {
                self.text += "…";
                return;
            }
            self.term(part, least);
        }
    }

    fn between(&mut self, open: &str, parts: &[Term], separator: &str, close: &str) {
        self.text += open;
        self.joined(parts, separator, BINDER);
        self.text += close;
    }

    fn call(&mut self, name: &str, args: &[Term]) {
        self.text += name;
        if !args.is_empty() {
            self.between("(", args, ", ", ")");
        }
    }

    fn prefixed(&mut self, term: Term) {
        let terms = self.terms;
        match (terms.op(term), terms.args(term)) {
            (Op::Apply(symbol), args) => self.call(&terms.declaration(symbol).name, args),
            (Op::Witness(number), _) => self.text += &format!("?{number}"),
            (Op::Bound(index), _) => match self.scope.iter().nth_back(index as usize) {
                Some(&number) => self.text += &bound_name(number),
                None => self.text += &format!("↑{}", index as usize - self.scope.len()),
            },
            (Op::Integer(numeral), _) => self.text += &terms.numeral(numeral).to_string(),
            (Op::Construct(name) | Op::ConstructSort(name), args) => match args {
                [_, _] if &**terms.text(name) == CONS => self.list(term),
                _ => self.call(&atom(terms.text(name)), args),
            },
            (Op::Enumerate, []) => self.text += "∅",
            (Op::Enumerate, args) => self.between("{", args, ", ", "}"),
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
            (Op::Call(predicate), args) => {
                self.text += &terms.definition(predicate).name;
                self.text += "(";
                self.joined(args, ", ", BINDER);
                self.text += ")";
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
            (Op::OpaqueSort(name), _) => self.text += terms.text(name),
            (op, args) => self.call(&format!("{op:?}"), args),
        }
    }

    fn list(&mut self, mut rest: Term) {
        let (terms, mut items) = (self.terms, Vec::new());
        let is = |term, wanted: &str| matches!(terms.op(term), Op::Construct(name) | Op::ConstructSort(name) if &**terms.text(name) == wanted);
        while let (true, &[head, tail]) = (is(rest, CONS), terms.args(rest)) {
            items.push(head);
            rest = tail;
        }
        self.between("[", &items, ", ", "");
        let is_closed = is(rest, NIL) && terms.args(rest).is_empty();
        if is_closed { self.text += "]" } else { self.between(" | ", &[rest], "", "]") }
    }

    fn binder(&mut self, binder: Term) {
        let (op, outer) = (self.terms.op(binder), self.scope.len());
        if self.terms.kind(binder).is_none() && op.binds() as usize > self.limit {
            self.text += "…";
            return;
        }
        let numbers = outer..outer + op.binds() as usize;
        let names = numbers.clone().map(bound_name).collect::<Vec<_>>().join(" ");
        self.scope.extend(numbers.rev());
        let is_set = matches!(op, Op::Comprehension(_));
        if is_set {
            self.between("{", &self.terms.args(binder)[..1], "", &format!(" : {names} | "));
        } else {
            self.text += &format!("∃{names}. ");
        }
        let conditions = self.terms.conditions(binder);
        self.text += if conditions.is_empty() { "⊤" } else { "" };
        self.joined(conditions, " ∧ ", AND + 1);
        self.text += if is_set { "}" } else { "" };
        self.scope.truncate(outer);
    }
}
