//! Commands and formulas. A formula comes out in postfix order, with sets and formulas each in
//! their places, so that later passes need a stack and no recursion.

use syllog_logic::Op;

use super::lexer::{self, Command, Operator, RELATION, Token};
use syllog_text::Span;
use syllog_text::scanner::{Result, Scanner, check_nesting, cite, refuse};

#[derive(Clone, Copy)]
pub(super) enum Head<'t> {
    Name(&'t str),
    Operator(Operator),
}

/// A head, applied to the `arity` results before it.
pub(super) struct Node<'t> {
    pub head: Head<'t>,
    pub arity: usize,
    pub span: Span,
    is_formula: bool,
}

pub(super) struct Parser<'t> {
    scanner: Scanner<'t>,
    ahead: (Token<'t>, Span),
    consumed: usize,
    nodes: Vec<Node<'t>>,
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str) -> Result<Self> {
        let mut scanner = Scanner { text, offset: 0 };
        Ok(Self { ahead: lexer::next(&mut scanner)?, scanner, consumed: 0, nodes: Vec::new() })
    }

    /// The next command. A bare formula asks for satisfiability.
    pub fn command(&mut self) -> Result<Option<(Command, Vec<Node<'t>>, Span)>> {
        let start = self.ahead.1.start;
        let command = match self.ahead.0 {
            Token::End => return Ok(None),
            Token::Command(command) => self.advance().map(|()| command)?,
            _ => Command::Satisfy,
        };
        self.expression(0, 0)?;
        if !matches!(self.ahead.0, Token::End | Token::Command(_)) {
            self.expect(Token::Terminator, "an operator or a full stop")?;
        }
        self.require(true)?;
        Ok(Some((command, std::mem::take(&mut self.nodes), start..self.consumed)))
    }

    fn advance(&mut self) -> Result<()> {
        self.consumed = self.ahead.1.end;
        self.ahead = lexer::next(&mut self.scanner)?;
        Ok(())
    }

    fn expect(&mut self, token: Token<'t>, what: &str) -> Result<()> {
        if self.ahead.0 == token { self.advance() } else { self.expected(what) }
    }

    fn expected(&self, what: &str) -> Result<()> {
        let span = &self.ahead.1;
        let message = format!("expected {what}, found {}", cite(&self.scanner.text[span.clone()]));
        refuse(span, message, "look for a missing operand, operator, bracket or full stop")
    }

    /// Checks that the last expression is a formula, or that it is a term.
    fn require(&self, formula: bool) -> Result<()> {
        match self.nodes.last() {
            Some(node) if formula && !node.is_formula => {
                let hint = "compare terms with `∈`, `=` or `⊆`";
                refuse(&node.span, "expected a formula, found a term", hint)
            }
            Some(node) if !formula && node.is_formula => {
                let hint = "join formulas with `∧`, `∨`, `→` or `↔`; comparisons do not chain";
                refuse(&node.span, "expected a term, found a formula", hint)
            }
            _ => Ok(()),
        }
    }

    fn push(&mut self, head: Head<'t>, arity: usize, start: usize, is_formula: bool) {
        self.nodes.push(Node { head, arity, span: start..self.consumed, is_formula });
    }

    /// An expression whose operators bind at least as tightly as `least`.
    fn expression(&mut self, least: u8, depth: u32) -> Result<()> {
        check_nesting(depth, &self.ahead.1)?;
        let start = self.ahead.1.start;
        self.operand(depth)?;
        while let token @ Token::Infix(operator, binding) = self.ahead.0 {
            if binding < least {
                break;
            }
            let chains = matches!(operator, Operator::Core(Op::And | Op::Or));
            let to_the_right = matches!(operator, Operator::Implies | Operator::Core(Op::Iff));
            let mut arity = 1;
            self.require(binding < RELATION)?;
            while arity == 1 || chains && self.ahead.0 == token {
                self.advance()?;
                self.expression(binding + u8::from(!to_the_right), depth + 1)?;
                self.require(binding < RELATION)?;
                arity += 1;
            }
            self.push(Head::Operator(operator), arity, start, binding <= RELATION);
        }
        Ok(())
    }

    fn operand(&mut self, depth: u32) -> Result<()> {
        let (token, start) = (self.ahead.0, self.ahead.1.start);
        let core = |op| Head::Operator(Operator::Core(op));
        match token {
            Token::Name(name) => {
                self.advance()?;
                let is_call = self.ahead.0 == Token::Punctuation('(');
                let arity = if is_call { self.terms(')', "`,` or `)`", depth)? } else { 0 };
                self.push(Head::Name(name), arity, start, false);
            }
            Token::Punctuation('{') => {
                let arity = self.terms('}', "`,` or `}`", depth)?;
                self.push(core(Op::Enumerate), arity, start, false);
            }
            Token::Constant(op) => {
                self.advance()?;
                self.push(core(op), 0, start, op != Op::Enumerate);
            }
            Token::Not => {
                self.advance()?;
                self.expression(RELATION, depth + 1)?;
                self.require(true)?;
                self.push(core(Op::Not), 1, start, true);
            }
            Token::Punctuation('(') => {
                self.advance()?;
                self.expression(0, depth + 1)?;
                self.expect(Token::Punctuation(')'), "`)`")?;
            }
            _ => return self.expected("a term or a formula"),
        }
        Ok(())
    }

    /// Reads a bracket and the terms up to its partner, and counts them.
    fn terms(&mut self, bracket: char, expected: &str, depth: u32) -> Result<usize> {
        let mut count = 0;
        self.advance()?;
        while self.ahead.0 != Token::Punctuation(bracket) {
            if count > 0 {
                self.expect(Token::Punctuation(','), expected)?;
            }
            self.expression(RELATION + 1, depth + 1)?;
            self.require(false)?;
            count += 1;
        }
        self.advance().map(|()| count)
    }
}
