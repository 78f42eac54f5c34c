//! The first-order operators on sets.

use syllog_logic::{Op, Term};

use super::Result;
use super::context::{Expression, Sort};
use super::lexer::Token;
use super::reader::{Reader, check_arity};
use super::vocabulary::Operator;

/// What directly nested unions, insertions and singletons have given so far.
#[derive(Default)]
struct Listing {
    members: Vec<Term>,
    /// The sort of the whole, once a part has shown it.
    sort: Option<Sort>,
}

impl<'t> Reader<'_, 't> {
    pub fn apply_to_sets(
        &mut self,
        operator: Operator,
        head: Token<'_>,
        args: &[Expression],
    ) -> Result<Expression> {
        let (boolean, integer) = (self.context.boolean, self.context.integer);
        let (term, sort) = match (operator, args) {
            (Operator::Member, [member, set]) => {
                self.check_sort(member, self.member_sort(set)?)?;
                let member = self.value(member)?;
                (self.context.membership(member, set), boolean)
            }
            (Operator::Subset, [a, b]) => (self.inclusion(a, b)?, boolean),
            (Operator::IsEmpty, [set]) => {
                self.member_sort(set)?;
                let empty = Expression::new(self.context.terms.empty(), set.sort, head.at);
                (self.equation(set, &empty)?, boolean)
            }
            (Operator::Cardinality, [set]) => {
                let size = self.cardinality(set)?;
                // cvc5 works out the size of a listed set before it looks at the universe.
                if self.context.terms.op(set.term) != Op::Enumerate {
                    self.context.implicit.add_size(size, set.sort);
                }
                (size, integer)
            }
            (Operator::IsSingleton, [set]) => {
                let (size, one) = (self.cardinality(set)?, self.context.terms.integer(1));
                (self.context.terms.equal(size, one), boolean)
            }
            (Operator::Range, _) => (
                self.make(Op::Interval, args, Self::number)?,
                self.context.set_of(integer, head.at)?,
            ),
            (Operator::Singleton, [member]) => {
                let sort = self.context.set_of(member.sort, head.at)?;
                (self.make(Op::Enumerate, args, Self::value)?, sort)
            }
            (Operator::Complement, [set]) => {
                self.member_sort(set)?;
                let universe = Expression::new(self.context.universe(set.sort), set.sort, head.at);
                return self.combine(Op::Difference, &universe, set);
            }
            (Operator::Intersection | Operator::Difference, [first, rest @ ..]) => {
                let both = operator == Operator::Intersection;
                let op = if both { Op::Intersection } else { Op::Difference };
                return rest.iter().try_fold(*first, |left, right| self.combine(op, &left, right));
            }
            (Operator::Empty | Operator::Universe, _) => {
                let hint = format!("write `(as {} (Set …))`", head.text);
                return Err(head.at.fault(format!("`{}` needs its sort", head.text), hint));
            }
            _ => return self.apply_to_tuples(operator, head, args),
        };
        Ok(Expression::new(term, sort, head.at))
    }

    fn cardinality(&mut self, set: &Expression) -> Result<Term> {
        self.member_sort(set)?;
        self.make(Op::Cardinality, &[*set], Self::value)
    }

    /// A union, an intersection or a difference.
    fn combine(&mut self, op: Op, a: &Expression, b: &Expression) -> Result<Expression> {
        self.member_sort(a)?;
        self.check_sort(b, a.sort)?;
        if a.hole.or(b.hole).is_some() {
            return self.combine_intensional(op, a, b);
        }
        Ok(Expression { term: self.context.terms.make(op, &[a.term, b.term]), ..*a })
    }

    /// A union, insertion or singleton from after its head, with all listed members in one term.
    pub fn flattened_union(&mut self, operator: Operator, head: Token<'_>) -> Result<Expression> {
        let mut listing = Listing::default();
        let rest = self.list_operands(operator, head, &mut listing)?;
        if let Some(rest) = rest.filter(|_| listing.members.is_empty()) {
            return Ok(rest);
        }
        let sort = listing.sort.ok_or_else(|| head.unexpected("a set"))?;
        let listed = Expression::new(self.context.terms.enumerate(&listing.members), sort, head.at);
        rest.map_or(Ok(listed), |rest| self.combine(Op::Union, &listed, &rest))
    }

    /// Lists the members that the operands name, and gives the union of the other operands.
    fn list_operands(
        &mut self,
        operator: Operator,
        head: Token<'_>,
        listing: &mut Listing,
    ) -> Result<Option<Expression>> {
        let (mut rest, mut count) = (None, 0);
        while !self.lexer.eat(b')') {
            count += 1;
            let before = self.lexer;
            let other = match self.nested_union()? {
                // In a well-sorted insertion, only the last operand is of the sort of the whole.
                Some((inner, name)) if self.is_set_operand(operator, count, listing) => {
                    self.descend(name.at)?;
                    let other = self.list_operands(inner, name, listing)?;
                    self.depth -= 1;
                    if operator == Operator::Insert {
                        self.lexer.close()?;
                        return Ok(other);
                    }
                    other
                }
                _ => {
                    self.lexer = before;
                    let operand = self.term()?;
                    self.list_operand(operator, operand, listing)?
                }
            };
            rest = match (rest, other) {
                (Some(left), Some(right)) => Some(self.combine(Op::Union, &left, &right)?),
                _ => rest.or(other),
            };
        }
        check_arity(head, operator.arity(), count).map(|()| rest)
    }

    /// Whether the next operand must be a set of the sort of the whole. An insertion of sets may
    /// have unions as members too, so its operands are read as terms.
    fn is_set_operand(&self, operator: Operator, count: usize, listing: &Listing) -> bool {
        let terms = &self.context.terms;
        let holds_no_sets = |sort| terms.op(terms.args(sort)[0]) != Op::SetSort;
        operator == Operator::Union
            || operator == Operator::Insert && count > 1 && listing.sort.is_some_and(holds_no_sets)
    }

    /// Takes the `(` and the head of a union, insertion or singleton, if one comes next.
    fn nested_union(&mut self) -> Result<Option<(Operator, Token<'t>)>> {
        if !self.lexer.eat(b'(') {
            return Ok(None);
        }
        let name = self.lexer.token()?;
        let lists =
            |o: &Operator| matches!(o, Operator::Union | Operator::Insert | Operator::Singleton);
        Ok(self.operator(name).filter(lists).map(|operator| (operator, name)))
    }

    fn list_operand(
        &mut self,
        operator: Operator,
        operand: Expression,
        listing: &mut Listing,
    ) -> Result<Option<Expression>> {
        let is_set = operator == Operator::Union
            || operator == Operator::Insert && self.lexer.peek() == Some(b')');
        if is_set {
            self.member_sort(&operand)?;
            self.check_sort(&operand, *listing.sort.get_or_insert(operand.sort))?;
            let terms = &self.context.terms;
            let empty =
                terms.op(operand.term) == Op::Enumerate && terms.args(operand.term).is_empty();
            return Ok((!empty).then_some(operand));
        }
        match listing.sort {
            Some(sort) => self.check_sort(&operand, self.context.terms.args(sort)[0])?,
            None => listing.sort = Some(self.context.set_of(operand.sort, operand.at)?),
        }
        listing.members.push(self.value(&operand)?);
        Ok(None)
    }
}
