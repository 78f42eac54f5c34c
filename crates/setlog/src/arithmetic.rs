//! Arithmetic expressions. Their variables are demanded to evaluate, their divisors not to be 0.

use syllog_logic::{Integer, Term, Terms};
use syllog_text::scanner::{Result, cite, refuse};

use super::flow;
use super::parser::{Shape, Tree};
use super::translator::Translator;

pub fn is_supported(name: &str, arity: usize) -> bool {
    matches!(
        (name, arity),
        ("+" | "-" | "abs", 1) | ("+" | "-" | "*" | "div" | "mod" | "min" | "max", 2)
    )
}

/// The other functions that Prolog evaluates on integers.
pub fn is_unsupported(name: &str, arity: usize) -> bool {
    let names = match arity {
        1 => "\\ ceiling floor integer msb round sign sqrt succ truncate",
        2 => "/ // /\\ \\/ ** ^ << >> gcd plus rem xor",
        _ => return false,
    };
    names.split(' ').any(|own| own == name)
}

impl<'t> Translator<'_, 't> {
    pub(crate) fn expression(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Term> {
        const HINT: &str = "arithmetic has integers, variables, + - * div mod abs min and max";
        match (&tree.shape, tree.compound()) {
            (Shape::Variable(_), _) if self.predicates.is_marked => {
                let value = self.value(tree, out)?;
                let number = flow::evaluated(self.terms, value);
                out.push(self.terms.is_integer(number));
                Ok(number)
            }
            (Shape::Variable(_) | Shape::Integer(_), _) => self.integer(tree, out),
            (_, Some((name, args))) if is_supported(name, args.len()) => {
                let operands = args.iter().map(|arg| self.expression(arg, out));
                let operands = operands.collect::<Result<Vec<_>>>()?;
                Ok(operation(self.terms, name, &operands, out))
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

    fn integer(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Term> {
        let value = self.value(tree, out)?;
        self.demand_integer(value, out);
        Ok(value)
    }

    /// An end of an interval. As in {log}, a variable there must hold the integer itself.
    pub(crate) fn end(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Term> {
        match tree.shape {
            Shape::Variable(_) => self.integer(tree, out),
            _ => self.expression(tree, out),
        }
    }

    /// The result of a `ris`. If it is an expression, it is evaluated where that is possible.
    pub(crate) fn result(
        &mut self,
        tree: &Tree<'t>,
        bound: &[Term],
        out: &mut Vec<Term>,
    ) -> Result<Term> {
        let value = self.value(tree, out)?;
        let is_arithmetic = |part: &Tree| match part.compound() {
            Some((name, args)) => {
                is_supported(name, args.len()) || is_unsupported(name, args.len())
            }
            None => matches!(part.shape, Shape::Variable(_) | Shape::Integer(_)),
        };
        match tree.compound() {
            Some(_) if !tree.subtrees().all(is_arithmetic) => Ok(value),
            // {log} evaluates what an outer variable holds, and not what one of the `ris` does.
            None if self.predicates.is_marked
                && matches!(tree.shape, Shape::Variable(_))
                && !bound.contains(&value) =>
            {
                Ok(flow::plain(self.terms, value))
            }
            None => Ok(value),
            // {log} evaluates the other operators here, and leaves these as they are.
            Some((name @ ("div" | "mod"), _)) => refuse(
                &tree.span,
                format!("`{name}` is not supported as the result of a `ris`"),
                format!("write `ris(X in D, [Y], Filter, Y, Y is X {name} 2)`"),
            ),
            Some(_) => {
                let mut demands = Vec::new();
                let number = self.expression(tree, &mut demands)?;
                let evaluates = self.all(demands);
                Ok(self.terms.ite(evaluates, number, value))
            }
        }
    }
}

/// An operator that [`is_supported`], on numbers.
pub fn operation(terms: &mut Terms, name: &str, operands: &[Term], out: &mut Vec<Term>) -> Term {
    match (name, operands) {
        ("-", &[a]) => negated(terms, a),
        ("abs", &[a]) => {
            let negated = negated(terms, a);
            by_sign(terms, a, a, negated)
        }
        ("+", &[a, b]) => terms.sum(&[a, b]),
        ("-", &[a, b]) => terms.minus(a, b),
        ("*", &[a, b]) => terms.product(a, b),
        ("div", &[a, b]) => floor_quotient(terms, a, b, out),
        ("mod", &[a, b]) => {
            let quotient = floor_quotient(terms, a, b, out);
            let multiple = terms.product(b, quotient);
            terms.minus(a, multiple)
        }
        (_, &[a, b]) => {
            let ordered = terms.at_most(a, b);
            let (then, otherwise) = if name == "min" { (a, b) } else { (b, a) };
            terms.ite(ordered, then, otherwise)
        }
        _ => operands[0],
    }
}

/// Euclidean division rounds down when the divisor is positive, and `a/b` is `-a/-b`.
fn floor_quotient(terms: &mut Terms, a: Term, b: Term, out: &mut Vec<Term>) -> Term {
    if terms.as_integer(b).is_none_or(Integer::is_zero) {
        let zero = terms.integer(0);
        let is_zero = terms.equal(b, zero);
        out.push(terms.not(is_zero));
    }
    let (minus_a, minus_b) = (negated(terms, a), negated(terms, b));
    let (direct, mirrored) = (terms.quotient(a, b), terms.quotient(minus_a, minus_b));
    by_sign(terms, b, direct, mirrored)
}

fn negated(terms: &mut Terms, number: Term) -> Term {
    if let Some(negated) = terms.as_integer(number).map(|literal| -literal) {
        return terms.integer(negated);
    }
    let minus_one = terms.integer(-1);
    terms.product(minus_one, number)
}

/// `if 0 ≤ number then natural else negative`, decided at once for a literal.
fn by_sign(terms: &mut Terms, number: Term, natural: Term, negative: Term) -> Term {
    if let Some(literal) = terms.as_integer(number) {
        return if *literal >= Integer::ZERO { natural } else { negative };
    }
    let zero = terms.integer(0);
    let is_natural = terms.at_most(zero, number);
    terms.ite(is_natural, natural, negative)
}
