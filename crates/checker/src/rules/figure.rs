//! Reads a rule's figure, so that the text which people see is what the checker runs.
//!
//! No operator binds tighter than another: an operand that is not atomic has brackets.

use std::iter::Peekable;
use std::str::SplitWhitespace;

use syllog_logic::{Op, Term, Terms};

use super::{Instance, Outcome, Violation};

#[derive(Debug)]
enum Schema {
    Parameter(usize),
    Integer(i8),
    Node(Op, Vec<Schema>),
}

impl Schema {
    fn build(&self, terms: &mut Terms, args: &[Term]) -> Term {
        match self {
            Schema::Parameter(place) => args[*place],
            Schema::Integer(integer) => terms.integer(*integer),
            Schema::Node(op, parts) => {
                let parts = build_all(parts, terms, args);
                terms.make(*op, &parts)
            }
        }
    }
}

fn build_all(schemas: &[Schema], terms: &mut Terms, args: &[Term]) -> Vec<Term> {
    schemas.iter().map(|schema| schema.build(terms, args)).collect()
}

/// A figure with no dots.
#[derive(Debug)]
pub(super) struct Figure {
    parameters: usize,
    premises: Vec<Schema>,
    branches: Vec<Vec<Schema>>,
}

impl Figure {
    pub fn parse(parameters: &str, figure: &str) -> Option<Self> {
        let parameters: Vec<_> = parameters.split(' ').collect();
        let list = |text: &str| -> Option<Vec<Schema>> {
            let formulas = text.split(',').filter(|formula| !formula.trim().is_empty());
            formulas.map(|formula| Parser::formula(&parameters, formula)).collect()
        };
        let (premises, branches) = figure.split_once('⟹')?;
        let branches = branches.split('|').filter(|branch| branch.trim() != "⊥").map(list);
        Some(Self {
            parameters: parameters.len(),
            premises: list(premises)?,
            branches: branches.collect::<Option<_>>()?,
        })
    }

    pub fn instance(&self, terms: &mut Terms, args: &[Term]) -> Outcome {
        if args.len() != self.parameters {
            return Err(Violation::Form);
        }
        let branches = self.branches.iter().map(|branch| build_all(branch, terms, args)).collect();
        Ok(Instance { premises: build_all(&self.premises, terms, args), branches })
    }
}

struct Parser<'a> {
    parameters: &'a [&'a str],
    tokens: Peekable<SplitWhitespace<'a>>,
}

impl Parser<'_> {
    fn formula(parameters: &[&str], text: &str) -> Option<Schema> {
        let spaced =
            "(){}[]¬#".chars().fold(text.to_owned(), |text, c| text.replace(c, &format!(" {c} ")));
        let mut parser = Parser { parameters, tokens: spaced.split_whitespace().peekable() };
        parser.expression().filter(|_| parser.tokens.next().is_none())
    }

    fn expression(&mut self) -> Option<Schema> {
        let left = self.operand()?;
        let (op, negated) = match self.tokens.peek().copied().unwrap_or_default() {
            sign @ ("∈" | "∉") => (Op::Member, sign == "∉"),
            sign @ ("=" | "≠") => (Op::Equal, sign == "≠"),
            sign @ ("⊆" | "⊈") => (Op::Subset, sign == "⊈"),
            sign @ ("≤" | ">") => (Op::AtMost, sign == ">"),
            ":" => (Op::Is, false),
            "↔" => (Op::Iff, false),
            "∪" => (Op::Union, false),
            "∩" => (Op::Intersection, false),
            "\\" => (Op::Difference, false),
            ".." => (Op::Interval, false),
            "+" => (Op::Sum, false),
            "*" => (Op::Product, false),
            "div" => (Op::Quotient, false),
            _ => return Some(left),
        };
        self.tokens.next();
        let node = Schema::Node(op, vec![left, self.operand()?]);
        Some(if negated { Schema::Node(Op::Not, vec![node]) } else { node })
    }

    fn operand(&mut self) -> Option<Schema> {
        Some(match self.tokens.next()? {
            "(" => self.up_to(")")?,
            "[" => self.up_to("]")?,
            "{" => Schema::Node(Op::Enumerate, vec![self.up_to("}")?]),
            "if" => Schema::Node(
                Op::Ite,
                vec![self.up_to("then")?, self.up_to("else")?, self.operand()?],
            ),
            "¬" => Schema::Node(Op::Not, vec![self.operand()?]),
            "#" => Schema::Node(Op::Cardinality, vec![self.operand()?]),
            "set" => Schema::Node(Op::SetSort, vec![self.operand()?]),
            "∅" => Schema::Node(Op::Enumerate, Vec::new()),
            "any" => Schema::Node(Op::AnySort, Vec::new()),
            "int" => Schema::Node(Op::IntegerSort, Vec::new()),
            word => match self.parameters.iter().position(|&name| name == word) {
                Some(place) => Schema::Parameter(place),
                None => Schema::Integer(word.parse().ok()?),
            },
        })
    }

    fn up_to(&mut self, closing: &str) -> Option<Schema> {
        self.expression().filter(|_| self.tokens.next() == Some(closing))
    }
}
