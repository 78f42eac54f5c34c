//! `set.comprehension`, which may be infinite and then is no value.
//!
//! One that is evidently finite is a core comprehension. Any other is kept as the formula that
//! says what its members are, and is removed by that meaning at `set.member`, `set.subset` and `=`.

use hashbrown::HashMap;
use syllog_logic::{Op, Term, Terms};

use super::Result;
use super::context::{Context, Expression};
use super::lexer::Token;
use super::reader::Reader;

impl Context {
    /// `member ∈ set`.
    pub fn membership(&mut self, member: Term, set: &Expression) -> Term {
        let Some(hole) = set.hole else { return self.terms.member(member, set.term) };
        let mut fill = |terms: &mut Terms, term: Term, _| match term {
            _ if term == hole => Some(member),
            _ => (term < hole || terms.kind(term).is_none()).then_some(term),
        };
        let mut done = HashMap::new();
        let formula = self.terms.rewrite(set.term, 0, &mut fill, &mut done);
        self.work += done.len();
        formula
    }

    /// A membership that follows from the conditions and confines a Boolean or bounded variable.
    fn implied_generator(&mut self, variable: Term, conditions: &[Term]) -> Option<Term> {
        self.work += conditions.len();
        let (terms, mut bounds) = (&mut self.terms, [None, None]);
        for &condition in conditions {
            let strict = terms.op(condition) == Op::Not;
            let atom = if strict { terms.args(condition)[0] } else { condition };
            let (low, high) = match (terms.op(atom), terms.args(atom)) {
                (Op::Is, &[subject, sort]) if (subject, sort) == (variable, self.boolean) => {
                    let both = terms.enumerate(&self.truth_values);
                    return Some(terms.member(variable, both));
                }
                (Op::AtMost, &[a, b]) if strict => (b, a),
                (Op::AtMost, &[a, b]) => (a, b),
                _ => continue,
            };
            for (side, subject, bound, step) in [(0, high, low, 1), (1, low, high, -1)] {
                if subject == variable && bounds[side].is_none() {
                    let step = terms.integer(step);
                    bounds[side] = Some(if strict { terms.sum(&[bound, step]) } else { bound });
                }
            }
        }
        let range = terms.interval(bounds[0]?, bounds[1]?);
        Some(terms.member(variable, range))
    }
}

impl Reader<'_, '_> {
    /// `(set.comprehension (variables) condition element)`, from after its name.
    pub fn set_comprehension(&mut self, head: Token<'_>) -> Result<Expression> {
        let mut variables = Vec::new();
        let parameters = self.parameters(&mut variables)?;
        let (test, element) = (self.body(&parameters)?, self.body(&parameters)?);
        self.lexer.close()?;
        let sort = self.context.set_of(element.sort, head.at)?;
        let (test, value) = (self.formula(&test)?, self.value(&element)?);
        let context = &mut *self.context;
        let guards = context.guards(&variables);
        let mut conditions = [guards.clone(), context.conjuncts(test, true)].concat();
        // Ordering the generators compares each condition with each variable.
        context.work += variables.len().saturating_mul(conditions.len());
        self.check_work(head.at)?;
        let context = &mut *self.context;
        for &variable in &variables {
            conditions.extend(context.implied_generator(variable, &conditions));
        }
        let finite = context.comprehension(value, &variables, &conditions);
        if context.terms.kind(finite).is_some() {
            context.note_implicit_variable(Some(finite), sort);
            return Ok(Expression::new(finite, sort, head.at));
        }
        context.note_implicit_variable(None, sort);
        if variables == [value] {
            return Ok(Expression { term: test, sort, hole: Some(value), at: head.at });
        }
        let hole = context.terms.variable("@member", element.sort);
        let produced = context.terms.equal(hole, value);
        let body = context.terms.and(&[test, produced]);
        let term = context.quantify(false, variables, guards, body);
        Ok(Expression { term, sort, hole: Some(hole), at: head.at })
    }

    /// The set of the values whose memberships in `a` and `b` are related by `relate`.
    pub fn intensional(
        &mut self,
        a: &Expression,
        b: &Expression,
        relate: impl FnOnce(&mut Context, Term, Term) -> Term,
    ) -> Result<Expression> {
        self.check_work(a.at)?;
        let members = self.member_sort(a)?;
        let hole = self.context.terms.variable("@member", members);
        let [in_a, in_b] = [a, b].map(|set| self.context.membership(hole, set));
        Ok(Expression { term: relate(self.context, in_a, in_b), hole: Some(hole), ..*a })
    }

    /// A union, intersection or difference with an operand that may be infinite.
    pub fn combine_intensional(
        &mut self,
        op: Op,
        a: &Expression,
        b: &Expression,
    ) -> Result<Expression> {
        let set = self.intensional(a, b, |context, in_a, in_b| match op {
            Op::Union => context.terms.or(&[in_a, in_b]),
            Op::Intersection => context.terms.and(&[in_a, in_b]),
            _ => {
                let outside = context.terms.not(in_b);
                context.terms.and(&[in_a, outside])
            }
        })?;
        let within_finite =
            op != Op::Union && a.hole.is_none() || op == Op::Intersection && b.hole.is_none();
        let Some(hole) = set.hole.filter(|_| within_finite) else { return Ok(set) };
        let conditions = self.context.conjuncts(set.term, true);
        Ok(Expression::new(self.context.comprehension(hole, &[hole], &conditions), a.sort, a.at))
    }

    /// `a ⊆ b`.
    pub fn inclusion(&mut self, a: &Expression, b: &Expression) -> Result<Term> {
        let members = self.member_sort(a)?;
        self.check_sort(b, a.sort)?;
        if a.hole.or(b.hole).is_none() {
            return Ok(self.context.terms.subset(a.term, b.term));
        }
        self.check_work(a.at)?;
        let (context, mut variables) = (&mut *self.context, Vec::new());
        let pattern = context.pattern(members, &mut variables);
        let [in_a, in_b] = [a, b].map(|set| context.membership(pattern, set));
        let guards = if a.hole.is_some() { context.guards(&variables) } else { Vec::new() };
        let body = context.terms.implies(in_a, in_b);
        Ok(context.quantify(true, variables, guards, body))
    }
}
