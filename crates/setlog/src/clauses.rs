//! A clause as it was written, and where it stands.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::constraints;
use super::parser::{Shape, Tree};
use super::types::Typing;
use syllog_text::scanner::{Result, cite, refuse};
use syllog_text::{Diagnostic, Source};

/// The name and the arity of a predicate.
pub type Key = (String, usize);

/// The clauses of each predicate, in the order in which they were read.
pub type Groups<'c, 't> = BTreeMap<Key, Vec<Clause<'c, 't>>>;

const CONTROL: &[&str] = &[
    "neg", "delay", "implies", "nimplies", "foreach", "nforeach", "exists", "let", "true", "false",
    "consult",
];

/// Connectives of Prolog and of answer set programs. As a head, one would pass for a predicate.
const CONNECTIVES: &[(&str, usize)] =
    &[(";", 2), ("->", 2), ("-->", 2), (":-", 2), ("-", 1), ("not", 1), ("naf", 1), ("\\+", 1)];

pub struct Clause<'c, 't> {
    /// The consulted file that it stands in.
    pub file: Option<&'c Source>,
    pub tree: &'c Tree<'t>,
    pub typing: Typing,
}

impl<'c, 't> Clause<'c, 't> {
    /// The head and the body.
    pub fn parts(&self) -> (&'c Tree<'t>, Option<&'c Tree<'t>>) {
        match self.tree.compound() {
            Some((":-", [head, body])) => (head, Some(body)),
            _ => (self.tree, None),
        }
    }

    /// The parts that may call predicates: the body, and each set in the head that has a property.
    pub fn goals(&self) -> Vec<&'c Tree<'t>> {
        let (head, body) = self.parts();
        let (mut goals, mut open) = (Vec::from_iter(body), Vec::from_iter(&head.parts));
        while let Some(tree) = open.pop() {
            match (&tree.shape, tree.compound()) {
                (Shape::Intensional, _) | (_, Some(("ris", _))) => goals.push(tree),
                _ => open.extend(&tree.parts),
            }
        }
        goals
    }

    /// The goal of `false :- Goal.`
    pub fn denied(&self) -> Option<&'c Tree<'t>> {
        let (head, body) = self.parts();
        body.filter(|_| matches!(head.compound(), Some(("false", []))))
    }

    pub fn locate(&self, fault: Diagnostic) -> Diagnostic {
        match self.file {
            Some(file) => fault.in_file(file),
            None => fault,
        }
    }

    pub fn key(&self) -> Result<Key> {
        let (head, _) = self.parts();
        if let Shape::Chain(_) = head.shape {
            return refuse(
                &head.span,
                "these goals have no head",
                "look above for a full stop where `:-` or `&` is meant; a query starts with `?-`",
            );
        }
        let Some((name, args)) = head.compound() else {
            return refuse(
                &head.span,
                "this is no head of a clause",
                "a clause is `name(Arguments) :- Goal.`, and a query `?- Goal.`",
            );
        };
        if CONNECTIVES.contains(&(name, args.len())) {
            let message = format!("{} is not supported in a head", cite(name));
            return refuse(&head.span, message, "a head is one atom, with no sign");
        }
        if CONTROL.contains(&name)
            || constraints::find(name)
                .is_some_and(|(constraint, _)| constraint.arguments.len() == args.len())
        {
            let message = format!("{} is built in, so a clause cannot define it", cite(name));
            return refuse(&head.span, message, "if this is a query, write `?-` before it");
        }
        Ok((name.to_owned(), args.len()))
    }

    /// Refuses the clause, at its head.
    pub fn refuse<T>(&self, message: impl Into<String>, hint: impl Into<String>) -> Result<T> {
        Err(self.locate(Diagnostic::new(self.parts().0.span.clone(), message, hint)))
    }
}

/// Appends a tree without its layout.
pub fn canonical(tree: &Tree<'_>, text: &mut String) {
    let _ = match &tree.shape {
        Shape::Variable(name) => write!(text, "{name}"),
        Shape::Integer(integer) => write!(text, "{integer}"),
        Shape::Compound(name) => write!(text, "'{}'{name}", name.len()),
        Shape::Text(name) => write!(text, "\"{}\"{name}", name.len()),
        Shape::Chain(name) => write!(text, "{name}"),
        Shape::List { open } => write!(text, "[{}", if *open { "|" } else { "" }),
        Shape::Set { open } => write!(text, "{{{}", if *open { "/" } else { "" }),
        Shape::Intensional => write!(text, "{{:"),
    };
    text.push('(');
    tree.parts.iter().for_each(|part| canonical(part, text));
    text.push(')');
}
