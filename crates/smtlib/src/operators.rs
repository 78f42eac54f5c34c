//! The Boolean and integer operators, and the sort checks that all operators share.

use syllog_logic::{Op, Term};

use super::Result;
use super::context::{Context, Expression, Sort};
use super::lexer::{Class, Token};
use super::reader::{Reader, check_arity};
use super::sorts::Shape;
use super::vocabulary::Operator;
use syllog_text::Diagnostic;

/// Checks an argument and gives its core term.
type Convert<R> = fn(&mut R, &Expression) -> Result<Term>;

impl Reader<'_, '_> {
    #[cold]
    pub fn mismatch(&self, found: &Expression, expected: &str) -> Diagnostic {
        let sort = self.context.sort_text(found.sort);
        let message = format!("expected {expected}, found a term of sort `{sort}`");
        found.at.fault(message, "check the order and the sorts of the arguments")
    }

    pub fn check_sort(&self, found: &Expression, sort: Sort) -> Result<()> {
        if found.sort == sort {
            return Ok(());
        }
        Err(self.mismatch(found, &format!("the sort `{}`", self.context.sort_text(sort))))
    }

    pub fn member_sort(&self, set: &Expression) -> Result<Sort> {
        match self.context.shape(set.sort) {
            Shape::Set(members) => Ok(members),
            _ => Err(self.mismatch(set, "a set")),
        }
    }

    pub fn formula(&mut self, expression: &Expression) -> Result<Term> {
        self.check_sort(expression, self.context.boolean)?;
        Ok(self.context.as_formula(expression.term))
    }

    pub fn number(&mut self, expression: &Expression) -> Result<Term> {
        self.check_sort(expression, self.context.integer).map(|()| expression.term)
    }

    pub fn value(&mut self, expression: &Expression) -> Result<Term> {
        if expression.hole.is_some() {
            let message = "a `set.comprehension` that may be infinite is not supported here";
            let hint =
                "confine each variable to a set or between bounds, or equate it to a constant";
            return Err(expression.at.fault(message, hint));
        }
        Ok(self.context.as_value(expression.term))
    }

    pub fn make(&mut self, op: Op, args: &[Expression], convert: Convert<Self>) -> Result<Term> {
        let mut converted = std::mem::take(&mut self.context.spare_terms);
        converted.clear();
        for argument in args {
            converted.push(convert(self, argument)?);
        }
        let term = match (op, &*converted) {
            (Op::And | Op::Or | Op::Sum, &[only]) => only,
            _ => self.context.terms.make(op, &converted),
        };
        self.context.spare_terms = converted;
        Ok(term)
    }

    fn fold(
        &mut self,
        args: &[Expression],
        convert: Convert<Self>,
        combine: impl Fn(&mut Context, Term, Term) -> Term,
    ) -> Result<Term> {
        let first = convert(self, &args[0])?;
        args[1..].iter().try_fold(first, |left, right| {
            convert(self, right).map(|right| combine(self.context, left, right))
        })
    }

    /// The formula that relates each argument to the next.
    fn chain(
        &mut self,
        args: &[Expression],
        link: impl Fn(&mut Self, &Expression, &Expression) -> Result<Term>,
    ) -> Result<Term> {
        if let [a, b] = args {
            return link(self, a, b);
        }
        let links = args.windows(2).map(|pair| link(self, &pair[0], &pair[1]));
        let links = links.collect::<Result<Vec<_>>>()?;
        Ok(self.context.terms.and(&links))
    }

    pub fn apply(
        &mut self,
        operator: Operator,
        head: Token<'_>,
        args: &[Expression],
    ) -> Result<Expression> {
        check_arity(head, operator.arity(), args.len())?;
        let formula = match operator {
            Operator::Truth(holds) => self.context.terms.truth(holds),
            Operator::Not => self.make(Op::Not, args, Self::formula)?,
            Operator::And => self.make(Op::And, args, Self::formula)?,
            Operator::Or => self.make(Op::Or, args, Self::formula)?,
            Operator::Xor => self.fold(args, Self::formula, |context, a, b| {
                let same = context.terms.iff(a, b);
                context.terms.not(same)
            })?,
            Operator::Implies => {
                let mut cases = args.iter().map(|a| self.formula(a)).collect::<Result<Vec<_>>>()?;
                for premise in &mut cases[..args.len() - 1] {
                    *premise = self.context.terms.not(*premise);
                }
                self.context.terms.or(&cases)
            }
            Operator::Equal => self.chain(args, Self::equation)?,
            Operator::Distinct if args.len() == 2 => {
                let same = self.equation(&args[0], &args[1])?;
                self.context.terms.not(same)
            }
            Operator::Distinct => {
                args.iter().try_for_each(|other| self.check_sort(other, args[0].sort))?;
                self.make(Op::Distinct, args, Self::value)?
            }
            Operator::Compare { strict, descending } => self.chain(args, |this, a, b| {
                let (a, b) = (this.number(a)?, this.number(b)?);
                let (low, high) = if descending { (b, a) } else { (a, b) };
                let terms = &mut this.context.terms;
                Ok(if strict { terms.less(low, high) } else { terms.at_most(low, high) })
            })?,
            Operator::Ite => return self.if_then_else(&args[0], &args[1], &args[2]),
            _ => return self.apply_to_integers(operator, head, args),
        };
        Ok(Expression::new(formula, self.context.boolean, head.at))
    }

    pub fn equation(&mut self, a: &Expression, b: &Expression) -> Result<Term> {
        self.check_sort(b, a.sort)?;
        if a.sort == self.context.boolean {
            self.make(Op::Iff, &[*a, *b], Self::formula)
        } else if a.hole.or(b.hole).is_some() {
            let both = [self.inclusion(a, b)?, self.inclusion(b, a)?];
            Ok(self.context.terms.and(&both))
        } else {
            Ok(self.context.terms.equal(a.term, b.term))
        }
    }

    fn if_then_else(
        &mut self,
        test: &Expression,
        a: &Expression,
        b: &Expression,
    ) -> Result<Expression> {
        let test = self.formula(test)?;
        self.check_sort(b, a.sort)?;
        let term = if a.sort == self.context.boolean {
            let (a, b) = (self.formula(a)?, self.formula(b)?);
            self.context.either(test, a, b)
        } else if a.hole.or(b.hole).is_some() {
            return self.intensional(a, b, |context, a, b| context.either(test, a, b));
        } else {
            let term = self.context.terms.ite(test, a.term, b.term);
            self.context.note_implicit_variable(Some(term), a.sort);
            term
        };
        Ok(Expression { term, ..*a })
    }

    fn apply_to_integers(
        &mut self,
        operator: Operator,
        head: Token<'_>,
        args: &[Expression],
    ) -> Result<Expression> {
        let term = match operator {
            Operator::Add => self.make(Op::Sum, args, Self::number)?,
            Operator::Subtract => {
                let mut parts = args.iter().map(|a| self.number(a)).collect::<Result<Vec<_>>>()?;
                for part in &mut parts[usize::from(args.len() > 1)..] {
                    *part = self.context.negated(*part);
                }
                if let [only] = *parts { only } else { self.context.terms.sum(&parts) }
            }
            Operator::Multiply => self.fold(args, Self::number, |c, a, b| c.terms.product(a, b))?,
            Operator::Divide | Operator::Modulo => {
                let remainder = operator == Operator::Modulo;
                self.fold(args, Self::number, |context, a, b| context.divide(a, b, remainder))?
            }
            Operator::Absolute => {
                let (number, zero) = (self.number(&args[0])?, self.context.terms.integer(0));
                let natural = self.context.terms.at_most(zero, number);
                let negated = self.context.negated(number);
                self.context.terms.ite(natural, number, negated)
            }
            _ => return self.apply_to_sets(operator, head, args),
        };
        Ok(Expression::new(term, self.context.integer, head.at))
    }

    /// `((_ divisible n) a)`, from after the name.
    pub fn divisible(&mut self, name: Token<'_>) -> Result<Expression> {
        let index = self.lexer.expect(Class::Numeral, "a numeral")?;
        let (divisor, zero) = (self.numeral(index)?.term, self.context.terms.integer(0));
        if divisor == zero {
            return Err(index.at.fault("`divisible` by zero", "the index is a positive numeral"));
        }
        self.lexer.close()?;
        let args = self.arguments()?;
        check_arity(name, (1, 1), args.len())?;
        let dividend = self.number(&args[0])?;
        let remainder = self.context.divide(dividend, divisor, true);
        Ok(Expression::new(
            self.context.terms.equal(remainder, zero),
            self.context.boolean,
            name.at,
        ))
    }
}

impl Context {
    /// `ite` on formulas.
    fn either(&mut self, test: Term, a: Term, b: Term) -> Term {
        let cases = [self.terms.implies(test, a), self.terms.or(&[test, b])];
        self.terms.and(&cases)
    }

    fn negated(&mut self, number: Term) -> Term {
        if let Some(literal) = self.terms.as_integer(number) {
            return self.terms.integer(-literal.clone());
        }
        let minus_one = self.terms.integer(-1);
        self.terms.product(minus_one, number)
    }

    /// `div` or `mod`. By zero, each is some function of the dividend, as the standard has it.
    fn divide(&mut self, a: Term, b: Term, remainder: bool) -> Term {
        let terms = &mut self.terms;
        let mut result = terms.quotient(a, b);
        if remainder {
            let multiple = terms.product(b, result);
            result = terms.minus(a, multiple);
        }
        if terms.as_integer(b).is_some_and(|divisor| !divisor.is_zero()) {
            return result;
        }
        let name = if remainder { "@mod_by_zero" } else { "@div_by_zero" };
        let hidden = &mut self.by_zero[usize::from(remainder)];
        let hidden = *hidden.get_or_insert_with(|| terms.declare(name, 1, self.integer));
        let zero = terms.integer(0);
        let (is_zero, unspecified) = (terms.equal(b, zero), terms.apply(hidden, &[a]));
        terms.ite(is_zero, unspecified, result)
    }
}
