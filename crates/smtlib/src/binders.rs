//! Quantifiers, and the operators that take a function.
//!
//! While its scope is read, a bound variable is a new free variable, so nothing can capture it. A
//! variable of a tuple sort is a tuple of such variables. A binder's body is split into separate
//! conditions, so that its memberships can act as generators.

use hashbrown::HashSet;
use syllog_logic::{Op, Term};

use super::Result;
use super::context::{Context, Expression, Function, Sort};
use super::implicit::Body;
use super::lexer::Token;
use super::reader::Reader;
use super::sorts::{Shape, TUPLE};
use super::vocabulary::Operator;

/// Nested quantifiers merge up to this many variables, so that a long nest is not copied each time.
const MAX_MERGED: usize = 64;

impl Context {
    /// A term of new variables that stands for any value of the sort.
    pub fn pattern(&mut self, sort: Sort, variables: &mut Vec<Term>) -> Term {
        self.work += 1;
        if let Shape::Tuple(sorts) = self.shape(sort) {
            let sorts = sorts.to_vec();
            let components: Vec<_> = sorts.iter().map(|&s| self.pattern(s, variables)).collect();
            return self.terms.construct(TUPLE, &components);
        }
        let variable = self.terms.variable("@bound", sort);
        variables.push(variable);
        variable
    }

    /// That each variable of a pattern is of its sort.
    pub fn guards(&mut self, variables: &[Term]) -> Vec<Term> {
        self.has_quantifiers = true;
        let guard = |&variable: &Term| match self.terms.op(variable) {
            Op::Apply(symbol) => Some(self.terms.is(variable, self.terms.declaration(symbol).sort)),
            _ => None,
        };
        variables.iter().filter_map(guard).collect()
    }

    /// Formulas that together say that `formula` has this truth value.
    pub fn conjuncts(&mut self, formula: Term, truth: bool) -> Vec<Term> {
        let (mut found, mut seen, mut open) = (Vec::new(), HashSet::new(), vec![(formula, truth)]);
        while let Some((formula, truth)) = open.pop() {
            self.work += 1;
            match (self.terms.op(formula), self.terms.args(formula), truth) {
                _ if !seen.insert((formula, truth)) => {}
                (Op::Not, &[inner], _) => open.push((inner, !truth)),
                (Op::And, parts, true) | (Op::Or, parts, false) => {
                    open.extend(parts.iter().rev().map(|&part| (part, truth)));
                }
                (_, _, true) => found.push(formula),
                (_, _, false) => found.push(self.terms.not(formula)),
            }
        }
        found
    }

    /// Binding rewrites at most the terms that are younger than the first variable.
    fn count_binding(&mut self, variables: &[Term]) {
        self.work += variables.first().map_or(0, |first| self.terms.count() - first.index());
    }

    pub(crate) fn comprehension(
        &mut self,
        element: Term,
        variables: &[Term],
        conditions: &[Term],
    ) -> Term {
        self.count_binding(variables);
        self.terms.comprehension(element, variables, conditions)
    }

    /// That `body` holds for all, or for some, values of the variables that meet the conditions.
    pub fn quantify(
        &mut self,
        universal: bool,
        mut variables: Vec<Term>,
        mut conditions: Vec<Term>,
        body: Term,
    ) -> Term {
        conditions.extend(self.conjuncts(body, !universal));
        let unbound = Body { variables: variables.clone(), conditions: conditions.clone() };
        let is_quantifier =
            |&place: &usize| matches!(self.terms.op(conditions[place]), Op::Exists(_));
        if let [place] = *(0..conditions.len()).filter(is_quantifier).collect::<Vec<_>>() {
            let (outer, inner) =
                (variables.len(), self.terms.op(conditions[place]).binds() as usize);
            if outer + inner <= MAX_MERGED && self.terms.kind(conditions[place]).is_some() {
                let any = self.terms.any_sort();
                variables.extend((0..inner).map(|_| self.terms.variable("@bound", any)));
                let opened = self.terms.instantiate(conditions.remove(place), &variables[outer..]);
                conditions.extend(opened);
                conditions.sort_by_key(|&condition| self.terms.op(condition) != Op::Is);
            }
        }
        self.count_binding(&variables);
        let found = match *variables {
            [] => self.terms.and(&conditions),
            _ => self.terms.exists(&variables, &conditions),
        };
        if !unbound.variables.is_empty() {
            self.implicit.add_body(found, unbound);
        }
        if universal { self.terms.not(found) } else { found }
    }
}

impl<'t> Reader<'_, 't> {
    /// `((name sort) …)`, with a pattern for each name.
    pub fn parameters(
        &mut self,
        variables: &mut Vec<Term>,
    ) -> Result<Vec<(Token<'t>, Expression)>> {
        self.lexer.open()?;
        let mut bindings = Vec::new();
        while !self.lexer.eat(b')') {
            self.lexer.open()?;
            let (name, sort) = (self.lexer.name()?, self.sort()?);
            self.lexer.close()?;
            let pattern = self.context.pattern(sort, variables);
            self.check_work(name.at)?;
            bindings.push((name, Expression::new(pattern, sort, name.at)));
        }
        Ok(bindings)
    }

    /// A term in the scope of parameters.
    pub fn body(&mut self, parameters: &[(Token<'t>, Expression)]) -> Result<Expression> {
        self.binders += 1;
        let body = self.with_locals(parameters, Self::term)?;
        self.binders -= 1;
        Ok(body)
    }

    pub fn quantifier(&mut self, head: Token<'_>) -> Result<Expression> {
        let mut variables = Vec::new();
        let parameters = self.parameters(&mut variables)?;
        let body = self.body(&parameters)?;
        self.lexer.close()?;
        let (guards, formula) = (self.context.guards(&variables), self.formula(&body)?);
        let term = self.context.quantify(head.text == "forall", variables, guards, formula);
        Ok(Expression { term, ..body })
    }

    /// A function of one argument, as a pattern and the result for it.
    fn unary_function(&mut self, variables: &mut Vec<Term>) -> Result<(Expression, Expression)> {
        let not_unary = "a `lambda` or a declared or defined function, of one argument";
        let parenthesised = self.lexer.eat(b'(');
        let head = self.lexer.token()?;
        if parenthesised && head.is_word("lambda") {
            let parameters = self.parameters(variables)?;
            let [(_, pattern)] = *parameters else { return Err(head.unexpected(not_unary)) };
            let body = self.body(&parameters)?;
            return self.lexer.close().map(|()| (pattern, body));
        }
        if parenthesised || !head.is_symbol() || self.operator(head).is_some() {
            return Err(head.unexpected(not_unary));
        }
        let domain = match self.function(head)?.1 {
            Function::Declared(symbol) => self.context.domain(symbol).to_vec(),
            Function::Defined(_, domain, _) => domain.to_vec(),
            Function::Constant(..) | Function::Label(..) => Vec::new(),
        };
        let [sort] = *domain else { return Err(head.unexpected(not_unary)) };
        let pattern = Expression::new(self.context.pattern(sort, variables), sort, head.at);
        Ok((pattern, Expression { at: head.at, ..self.call(head, &[pattern])? }))
    }

    /// `set.filter`, `set.map`, `set.all` or `set.some`, from after its name.
    pub fn higher_order(&mut self, operator: Operator, head: Token<'_>) -> Result<Expression> {
        let mut variables = Vec::new();
        let ((pattern, result), set) = (self.unary_function(&mut variables)?, self.term()?);
        self.lexer.close()?;
        let sort = self.context.set_of(pattern.sort, head.at)?;
        self.check_sort(&set, sort)?;
        let set = self.value(&set)?;
        let mut conditions = vec![self.context.terms.member(pattern.term, set)];
        let (term, sort) = match operator {
            Operator::Map => {
                let image = self.value(&result)?;
                let sort = self.context.set_of(result.sort, head.at)?;
                (self.context.comprehension(image, &variables, &conditions), sort)
            }
            Operator::Filter => {
                let test = self.formula(&result)?;
                conditions.extend(self.context.conjuncts(test, true));
                (self.context.comprehension(pattern.term, &variables, &conditions), sort)
            }
            _ => {
                let (test, universal) = (self.formula(&result)?, operator == Operator::All);
                self.context.note_implicit_variable(Some(pattern.term), pattern.sort);
                (self.context.quantify(universal, variables, conditions, test), result.sort)
            }
        };
        Ok(Expression::new(term, sort, head.at))
    }
}
