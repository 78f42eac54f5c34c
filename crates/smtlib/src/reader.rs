//! Reads a term in one pass: resolves its names, checks its sorts and builds its core term.
//!
//! Every [`Expression`] that comes out is well formed. After an error a reader is not used again.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Integer, MAX_DEPTH, Op, Term};

use super::context::{Context, Expression, Function, Mark, Sort, Template};
use super::implicit::Stretch;
use super::lexer::{Class, Lexer, Place, Token};
use super::vocabulary::{self, Operator};
use super::{MAX_EXPANSION, Result};
use syllog_text::{Diagnostic, MAX_NESTING};

pub(super) struct Reader<'c, 't> {
    pub context: &'c mut Context,
    pub lexer: Lexer<'t>,
    pub depth: u32,
    pub visible: Mark,
    pub sort_parameters: HashMap<&'t str, Sort>,
    locals: HashMap<&'t str, Expression>,
    /// How many binders, or definitions with parameters, are around the current term.
    pub binders: u32,
    /// Only sorts matter, so calls are not expanded. That keeps a chain of definitions linear.
    pub sorts_only: bool,
    /// The names that annotations have given to formulas, with their terms.
    pub labels: Vec<(&'t str, Term)>,
    /// What was logged for the terms that `let` has named, where anything was.
    stretches: HashMap<Term, Stretch>,
}

pub(super) fn check_arity(
    head: Token<'_>,
    (least, most): (usize, usize),
    found: usize,
) -> Result<()> {
    if (least..=most).contains(&found) {
        return Ok(());
    }
    let (bound, plural) =
        (if least < most { "at least " } else { "" }, if least == 1 { "" } else { "s" });
    let message = format!("`{}` takes {bound}{least} argument{plural}, not {found}", head.text);
    Err(head.at.fault(message, "check the parentheses"))
}

pub(super) fn check_distinct<'t>(names: impl Iterator<Item = Token<'t>>) -> Result<()> {
    let mut seen = HashSet::new();
    for name in names {
        if !seen.insert(name.text) {
            return Err(name.at.fault(format!("`{}` is bound twice", name.text), "rename one"));
        }
    }
    Ok(())
}

impl<'c, 't> Reader<'c, 't> {
    pub fn new(context: &'c mut Context, text: &'t str, position: usize) -> Self {
        Self {
            stretches: HashMap::new(),
            context,
            lexer: Lexer { text, position },
            depth: 0,
            visible: Mark::EVERYTHING,
            sort_parameters: HashMap::new(),
            locals: HashMap::new(),
            binders: 0,
            sorts_only: false,
            labels: Vec::new(),
        }
    }

    /// A term, and what reading it adds to the log of implicit variables.
    pub fn logged_term(&mut self) -> Result<(Expression, Stretch)> {
        let start = self.context.implicit.end();
        Ok((self.term()?, start..self.context.implicit.end()))
    }

    pub fn descend(&mut self, at: Place) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("the nesting is deeper than {MAX_NESTING}");
            return Err(at.fault(message, "name inner terms with constants and equations"));
        }
        self.check_work(at)
    }

    pub fn check_work(&self, at: Place) -> Result<()> {
        if self.context.work > MAX_EXPANSION {
            let message = format!("definitions and binders expand past {MAX_EXPANSION} steps");
            return Err(at.fault(message, "name inner terms with constants and equations"));
        }
        Ok(())
    }

    /// Reads the body of a definition. A fault in it is reported at the use.
    pub fn expand<T>(
        &mut self,
        template: &Template,
        at: Place,
        read: impl for<'b> FnOnce(&mut Reader<'_, 'b>, &'b [String]) -> Result<T>,
    ) -> Result<T> {
        self.context.work += template.body.len();
        self.check_work(at)?;
        let mut body = Reader::new(self.context, &template.body, 0);
        (body.depth, body.visible) = (self.depth, template.visible);
        body.descend(at)?;
        read(&mut body, &template.parameters)
            .map_err(|fault| Diagnostic { span: at.span(), ..fault })
    }

    /// Reads something with local names in scope.
    pub fn with_locals<T>(
        &mut self,
        bindings: &[(Token<'t>, Expression)],
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if bindings.len() > 1 {
            check_distinct(bindings.iter().map(|&(name, _)| name))?;
        }
        let shadowed: Vec<_> =
            bindings.iter().map(|&(name, bound)| self.locals.insert(name.text, bound)).collect();
        let result = read(self)?;
        for ((name, _), outer) in bindings.iter().zip(shadowed) {
            match outer {
                Some(outer) => self.locals.insert(name.text, outer),
                None => self.locals.remove(name.text),
            };
        }
        Ok(result)
    }

    pub fn term(&mut self) -> Result<Expression> {
        let first = self.lexer.token()?;
        let result = match first.class {
            Class::Symbol | Class::Quoted => self.call(first, &[])?,
            Class::Numeral => self.numeral(first)?,
            Class::Open => {
                self.descend(first.at)?;
                let result = self.compound(first.at.start)?;
                self.depth -= 1;
                result
            }
            Class::Decimal => return Err(first.at.unsupported("a literal of the sort `Real`")),
            Class::Bits => return Err(first.at.unsupported("a literal of the sort `BitVec`")),
            Class::String => return Err(first.at.unsupported("a literal of the sort `String`")),
            _ => return Err(first.unexpected("a term")),
        };
        let at = self.lexer.since(first.at.start);
        self.check_work(at)?;
        self.check_well_formed(result.term, at)?;
        Ok(Expression { at, ..result })
    }

    pub fn check_well_formed(&self, term: Term, at: Place) -> Result<()> {
        if self.context.terms.kind(term).is_none() {
            let message =
                format!("the term is deeper than {MAX_DEPTH} or binds too many variables");
            return Err(at.fault(message, "name inner terms with constants and equations"));
        }
        Ok(())
    }

    pub fn numeral(&mut self, token: Token<'_>) -> Result<Expression> {
        let value: Integer = token.text.parse().map_err(|_| token.unexpected("a numeral"))?;
        Ok(Expression::new(self.context.terms.integer(value), self.context.integer, token.at))
    }

    /// The built-in operator that a token names here.
    pub fn operator(&self, name: Token<'_>) -> Option<Operator> {
        let operator = Operator::named(name.text).filter(|_| name.is_symbol())?;
        let shadowed = self.locals.contains_key(name.text)
            || self.context.functions.get(name.text, self.visible.functions).is_some();
        (!shadowed).then_some(operator)
    }

    /// A term from after its `(`, which is at `start`.
    fn compound(&mut self, start: usize) -> Result<Expression> {
        let head = self.lexer.token()?;
        match (head.class, head.text) {
            (Class::Symbol, "let") => return self.let_term(),
            (Class::Symbol, "!") => return self.annotated(),
            (Class::Symbol, "as") => return self.qualified(),
            (Class::Symbol, "forall" | "exists") => return self.quantifier(head),
            (Class::Symbol, "lambda") => {
                let hint =
                    "it may be the function of `set.filter`, `set.map`, `set.all` or `set.some`";
                return Err(head.at.fault("`lambda` is not supported here", hint));
            }
            (Class::Symbol, "match") => return Err(head.at.unsupported("`match`")),
            (Class::Symbol, "_") => {
                let name = self.lexer.name()?;
                return Err(name.at.unsupported(&format!("the constant `(_ {} …)`", name.text)));
            }
            (Class::Open, _) => return self.indexed_application(),
            (Class::Symbol | Class::Quoted, _) => {}
            _ => return Err(head.unexpected("a function")),
        }
        let operator = self.operator(head);
        match operator {
            Some(operator @ (Operator::Union | Operator::Insert | Operator::Singleton)) => {
                return self.flattened_union(operator, head);
            }
            Some(operator @ (Operator::Filter | Operator::Map | Operator::All | Operator::Any)) => {
                return self.higher_order(operator, head);
            }
            Some(Operator::Comprehension) => return self.set_comprehension(head),
            Some(_) => {}
            // An unknown function is the first fault, whatever its arguments are.
            None => drop(self.function(head)?),
        }
        let mut arguments = self.arguments()?;
        let result = match operator {
            Some(operator) => self.apply(operator, head, &arguments),
            None if arguments.is_empty() => {
                let message = format!("`{}` is applied to nothing", head.text);
                Err(self.lexer.since(start).fault(message, "write a constant without parentheses"))
            }
            None => self.call(head, &arguments),
        };
        arguments.clear();
        self.context.spare_lists.push(arguments);
        result
    }

    /// The terms up to and with the next `)`.
    pub fn arguments(&mut self) -> Result<Vec<Expression>> {
        let mut arguments = self.context.spare_lists.pop().unwrap_or_default();
        while !self.lexer.eat(b')') {
            arguments.push(self.term()?);
        }
        Ok(arguments)
    }

    /// What a local or declared name stands for, and its place among the declarations.
    pub fn function(&self, name: Token<'_>) -> Result<(usize, Function)> {
        self.look_up(name.text).ok_or_else(|| self.unknown(name))
    }

    fn look_up(&self, name: &str) -> Option<(usize, Function)> {
        if let Some(&local) = self.locals.get(name) {
            let stretch = self.stretches.get(&local.term).cloned().unwrap_or_default();
            return Some((0, Function::Constant(local, stretch)));
        }
        let (place, function) = self.context.functions.get(name, self.visible.functions)?;
        Some((place, function.clone()))
    }

    #[cold]
    fn unknown(&self, Token { text, at, .. }: Token<'_>) -> Diagnostic {
        if vocabulary::is_foreign_function(text) {
            return at.unsupported(&format!("`{text}`"));
        }
        if text.starts_with('@') {
            return at.unsupported(&format!("the abstract value `{text}`"));
        }
        let declared = self.context.functions.entries.iter().map(|(name, _)| &**name);
        let nearest = (declared.chain(self.locals.keys().copied()))
            .filter(|name| (3..64).contains(&text.len()) && name.len() < 64)
            .map(|name| (strsim::osa_distance(name, text), name))
            .min();
        let hint = match (text.strip_prefix('-').map(str::parse::<Integer>), nearest) {
            (Some(Ok(number)), _) => format!("write a negative number as `(- {number})`"),
            (_, Some((..=2, name))) => format!("did you mean `{name}`?"),
            _ => "declare it first; `pop` forgets the declarations of its scope".into(),
        };
        at.fault(format!("unknown symbol `{text}`"), hint)
    }

    /// Applies whatever a name stands for.
    pub fn call(&mut self, name: Token<'_>, arguments: &[Expression]) -> Result<Expression> {
        let takes = |count| check_arity(name, (count, count), arguments.len());
        let Some((place, function)) = self.look_up(name.text) else {
            let operator = Operator::named(name.text).ok_or_else(|| self.unknown(name))?;
            if matches!(operator, Operator::And | Operator::Or) {
                check_arity(name, (1, usize::MAX), arguments.len())?;
            }
            return self.apply(operator, name, arguments);
        };
        match function {
            Function::Constant(named, stretch) | Function::Label(named, stretch) => {
                self.context.implicit.repeat(stretch);
                takes(0).map(|()| named)
            }
            Function::Declared(symbol) => {
                let declaration = self.context.terms.declaration(symbol);
                let sort = declaration.sort;
                takes(declaration.arity)?;
                for (index, argument) in arguments.iter().enumerate() {
                    self.check_sort(argument, self.context.domain(symbol)[index])?;
                }
                let term = self.make(Op::Apply(symbol), arguments, Self::value)?;
                Ok(Expression::new(term, sort, name.at))
            }
            Function::Defined(template, domain, sort) => {
                takes(domain.len())?;
                arguments
                    .iter()
                    .zip(&*domain)
                    .try_for_each(|(a, &sort)| self.check_sort(a, sort))?;
                if self.sorts_only {
                    let stand_in = self.context.terms.variable(name.text, sort);
                    return Ok(Expression::new(stand_in, sort, name.at));
                }
                let call = (place, arguments.iter().map(|a| (a.term, a.hole)).collect());
                if let Some((known, stretch)) = self.context.expansions.get(&call).cloned() {
                    self.context.implicit.repeat(stretch);
                    return Ok(known);
                }
                let (result, stretch) = self.expand(&template, name.at, |body, names| {
                    body.locals.extend(names.iter().map(|n| &**n).zip(arguments.iter().copied()));
                    body.logged_term()
                })?;
                self.context.expansions.insert(call, (result, stretch));
                Ok(result)
            }
        }
    }

    fn let_term(&mut self) -> Result<Expression> {
        self.lexer.open()?;
        let mut bindings = Vec::new();
        while !self.lexer.eat(b')') {
            self.lexer.open()?;
            let (name, (bound, stretch)) = (self.lexer.name()?, self.logged_term()?);
            self.stretches.extend((!stretch.is_empty()).then_some((bound.term, stretch)));
            bindings.push((name, bound));
            self.lexer.close()?;
        }
        let body = self.with_locals(&bindings, Self::term)?;
        self.lexer.close().map(|()| body)
    }

    /// Attributes other than `:named` are hints to a solver, and do not change the meaning.
    fn annotated(&mut self) -> Result<Expression> {
        let (inner, stretch) = self.logged_term()?;
        while !self.lexer.eat(b')') {
            let keyword = self.lexer.expect(Class::Keyword, "an attribute")?;
            if keyword.text != ":named" {
                self.lexer.attribute_value()?;
            } else if self.binders > 0 {
                let message = "`:named` is not supported under a binder or parameters";
                return Err(keyword.at.fault(message, "name the whole closed term"));
            } else {
                let name = self.new_function_name()?;
                let label = Function::Label(inner, stretch.clone());
                self.context.functions.push(name.text, label);
                let is_formula = inner.sort == self.context.boolean;
                self.labels.extend(is_formula.then_some((name.text, inner.term)));
            }
        }
        Ok(inner)
    }

    fn qualified(&mut self) -> Result<Expression> {
        let (name, sort) = (self.lexer.name()?, self.sort()?);
        self.lexer.close()?;
        let result = match self.operator(name) {
            Some(operator @ (Operator::Empty | Operator::Universe)) => {
                let empty = Expression::new(self.context.terms.empty(), sort, name.at);
                self.member_sort(&empty)?;
                let whole = operator == Operator::Universe;
                if whole {
                    Expression { term: self.context.universe(sort), ..empty }
                } else {
                    empty
                }
            }
            _ => Expression { at: name.at, ..self.call(name, &[])? },
        };
        self.check_sort(&result, sort).map(|()| result)
    }

    /// `((_ name index…) argument…)` or `((as name sort) argument…)`, from after `((`.
    fn indexed_application(&mut self) -> Result<Expression> {
        let marker = self.lexer.token()?;
        if marker.is_word("lambda") {
            return Err(marker.at.unsupported("applying a `lambda`"));
        }
        if !marker.is_word("_") && !marker.is_word("as") {
            return Err(marker.unexpected("`_` or `as`"));
        }
        let name = self.lexer.name()?;
        match (marker.text, name.text) {
            ("as", _) => {
                let sort = self.sort()?;
                self.lexer.close()?;
                let arguments = self.arguments()?;
                let result = Expression { at: name.at, ..self.call(name, &arguments)? };
                self.check_sort(&result, sort).map(|()| result)
            }
            (_, "divisible") => self.divisible(name),
            (_, "tuple.select" | "tupSel" | "tuple.update" | "tuple.project" | "rel.project") => {
                self.indexed_by_components(name)
            }
            _ => Err(name.at.unsupported(&format!("`{}`", name.text))),
        }
    }
}
