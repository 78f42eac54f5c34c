//! The commands that declare and define. Each reads up to its closing parenthesis.

use std::sync::Arc;

use super::Result;
use super::context::{Function, SortConstructor, Template};
use super::lexer::Token;
use super::reader::{Reader, check_distinct};
use super::vocabulary::Operator;

fn check_new(name: Token<'_>, built_in: bool, declared: bool) -> Result<()> {
    match (built_in, declared) {
        (true, _) => {
            Err(name.at.fault(format!("`{}` is built in", name.text), "choose another name"))
        }
        (_, true) => {
            let hint = "choose another name: overloading is not supported";
            Err(name.at.fault(format!("`{}` is already declared", name.text), hint))
        }
        _ => Ok(()),
    }
}

impl<'t> Reader<'_, 't> {
    fn check_function_name(&self, name: Token<'_>) -> Result<()> {
        let declared = self.context.functions.get(name.text, usize::MAX).is_some();
        check_new(name, Operator::standard(name.text).is_some(), declared)
    }

    pub fn new_function_name(&mut self) -> Result<Token<'t>> {
        let name = self.lexer.name()?;
        self.check_function_name(name).map(|()| name)
    }

    fn new_sort_name(&mut self) -> Result<Token<'t>> {
        let name = self.lexer.name()?;
        let built_in = matches!(name.text, "Bool" | "Int" | "Set" | "Tuple" | "UnitTuple");
        let declared = self.context.sorts.get(name.text, usize::MAX).is_some();
        check_new(name, built_in, declared).map(|()| name)
    }

    /// The text from `start` to the last token, as the body of a definition.
    fn template(&self, parameters: impl Iterator<Item = Token<'t>>, start: usize) -> Arc<Template> {
        Arc::new(Template {
            parameters: parameters.map(|name| name.text.to_owned()).collect(),
            body: self.lexer.text[start..self.lexer.position].trim_ascii_start().to_owned(),
            visible: self.context.mark(),
        })
    }

    pub fn declare_sort(&mut self) -> Result<()> {
        let name = self.new_sort_name()?;
        let arity = if self.lexer.peek() == Some(b')') { 0 } else { self.lexer.count()? };
        self.context.sorts.push(name.text, SortConstructor::Declared { arity });
        Ok(())
    }

    pub fn define_sort(&mut self) -> Result<()> {
        let (name, mut parameters) = (self.new_sort_name()?, Vec::new());
        self.lexer.open()?;
        while !self.lexer.eat(b')') {
            parameters.push(self.lexer.name()?);
        }
        check_distinct(parameters.iter().copied())?;
        // Whether the body is a sort does not depend on which sorts the parameters are.
        let stand_in = self.context.integer;
        self.sort_parameters.extend(parameters.iter().map(|name| (name.text, stand_in)));
        let (start, sort) = (self.lexer.position, self.sort()?);
        let entry = match *parameters {
            [] => SortConstructor::Alias(sort),
            _ => SortConstructor::Defined(self.template(parameters.into_iter(), start)),
        };
        self.context.sorts.push(name.text, entry);
        Ok(())
    }

    pub fn declare_function(&mut self, has_domain: bool) -> Result<()> {
        let (name, mut domain) = (self.new_function_name()?, Vec::new());
        if has_domain {
            self.lexer.open()?;
            domain = self.sorts()?;
        }
        let sort = self.sort()?;
        let symbol = self.context.declare(name.text, &domain, sort);
        self.context.functions.push(name.text, Function::Declared(symbol));
        Ok(())
    }

    pub fn define_function(&mut self, has_domain: bool) -> Result<()> {
        let name = self.new_function_name()?;
        let parameters = if has_domain { self.parameters(&mut Vec::new())? } else { Vec::new() };
        let (sort, start) = (self.sort()?, self.lexer.position);
        self.sorts_only = !parameters.is_empty();
        let (body, stretch) =
            if self.sorts_only { (self.body(&parameters)?, 0..0) } else { self.logged_term()? };
        self.check_sort(&body, sort)?;
        let entry = if self.sorts_only {
            let template = self.template(parameters.iter().map(|&(name, _)| name), start);
            Function::Defined(template, parameters.iter().map(|(_, p)| p.sort).collect(), sort)
        } else {
            // A `:named` in the body may have taken the name.
            self.check_function_name(name)?;
            Function::Constant(body, stretch)
        };
        self.context.functions.push(name.text, entry);
        Ok(())
    }
}
