//! Arithmetic expressions. Their variables are demanded to be integers, their divisors not to be 0.

use syllog_logic::{Integer, Term};

use super::parser::{Shape, Tree};
use super::translator::Translator;
use syllog_text::scanner::{Result, cite, refuse};

impl<'t> Translator<'_, 't> {
    pub(crate) fn expression(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Term> {
        const HINT: &str = "arithmetic has integers, variables, + - * div mod abs min and max";
        match (&tree.shape, tree.compound()) {
            (Shape::Variable(_) | Shape::Integer(_), _) => {
                let value = self.value(tree, out)?;
                self.demand_integer(value, out);
                Ok(value)
            }
            (_, Some(("+", [a]))) => self.expression(a, out),
            (_, Some((name @ ("-" | "abs"), [a]))) => {
                let a = self.expression(a, out)?;
                let negated = self.negated(a);
                Ok(if name == "-" { negated } else { self.by_sign(a, a, negated) })
            }
            (_, Some((name @ ("+" | "-" | "*" | "div" | "mod" | "min" | "max"), [a, b]))) => {
                let (a, b) = (self.expression(a, out)?, self.expression(b, out)?);
                Ok(self.operation(name, a, b, out))
            }
            (_, Some((name, args))) => {
                let (name, arity) = (cite(name), args.len());
                let message = match arity {
                    0 => format!("the atom {name} is not an integer"),
                    _ => format!("{name} of arity {arity} is not supported in arithmetic"),
                };
                refuse(&tree.span, message, HINT)
            }
            _ => refuse(&tree.span, "expected an arithmetic expression", HINT),
        }
    }

    fn operation(&mut self, name: &str, a: Term, b: Term, out: &mut Vec<Term>) -> Term {
        match name {
            "+" => self.terms.sum(&[a, b]),
            "-" => self.terms.minus(a, b),
            "*" => self.terms.product(a, b),
            "div" => self.floor_quotient(a, b, out),
            "mod" => {
                let quotient = self.floor_quotient(a, b, out);
                let multiple = self.terms.product(b, quotient);
                self.terms.minus(a, multiple)
            }
            _ => {
                let ordered = self.terms.at_most(a, b);
                let (then, otherwise) = if name == "min" { (a, b) } else { (b, a) };
                self.terms.ite(ordered, then, otherwise)
            }
        }
    }

    /// Euclidean division rounds down when the divisor is positive, and `a/b` is `-a/-b`.
    fn floor_quotient(&mut self, a: Term, b: Term, out: &mut Vec<Term>) -> Term {
        if self.terms.as_integer(b).is_none_or(Integer::is_zero) {
            let zero = self.terms.integer(0);
            let is_zero = self.terms.equal(b, zero);
            out.push(self.terms.not(is_zero));
        }
        let (minus_a, minus_b) = (self.negated(a), self.negated(b));
        let (direct, mirrored) = (self.terms.quotient(a, b), self.terms.quotient(minus_a, minus_b));
        self.by_sign(b, direct, mirrored)
    }

    fn negated(&mut self, number: Term) -> Term {
        if let Some(negated) = self.terms.as_integer(number).map(|literal| -literal) {
            return self.terms.integer(negated);
        }
        let minus_one = self.terms.integer(-1);
        self.terms.product(minus_one, number)
    }

    /// `if 0 ≤ number then natural else negative`, decided at once for a literal.
    fn by_sign(&mut self, number: Term, natural: Term, negative: Term) -> Term {
        if let Some(literal) = self.terms.as_integer(number) {
            return if *literal >= Integer::ZERO { natural } else { negative };
        }
        let zero = self.terms.integer(0);
        let is_natural = self.terms.at_most(zero, number);
        self.terms.ite(is_natural, natural, negative)
    }
}
