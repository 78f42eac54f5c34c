//! Terms as values. What a term demands of its parts, such as that a tail is a set, goes to `out`.

use syllog_logic::{Term, Terms};

use super::arithmetic::{is_supported, is_unsupported};
use super::intensional::Operand;
use super::parser::{Shape, Tree};
use super::translator::Translator;
use super::{CONS, NIL, STRING, relations};
use syllog_text::scanner::Result;

impl<'t> Translator<'_, 't> {
    pub fn value(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Term> {
        let operand = self.operand(tree, out)?;
        Ok(self.as_value(&operand, out))
    }

    pub fn set(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Term> {
        let set = self.value(tree, out)?;
        self.demand_set(set, out);
        Ok(set)
    }

    pub fn values(&mut self, trees: &[Tree<'t>], out: &mut Vec<Term>) -> Result<Vec<Term>> {
        let mut values = Vec::with_capacity(trees.len());
        for tree in trees {
            values.push(self.value(tree, out)?);
        }
        Ok(values)
    }

    /// A term that may be an intensional set.
    pub fn operand(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Operand> {
        Ok(Operand::Value(match (&tree.shape, &tree.parts[..]) {
            (Shape::Variable(name), _) => self.variable(name, &tree.span),
            (Shape::Integer(integer), _) => self.terms.integer(integer.clone()),
            (Shape::Text(text), _) => {
                let content = self.terms.construct(text, &[]);
                self.terms.construct(STRING, &[content])
            }
            (Shape::Intensional, _) => return self.intensional(tree).map(Operand::Class),
            (Shape::Set { open: true }, [members @ .., tail]) => {
                return self.insert(members, tail, out);
            }
            (Shape::Set { .. }, members) => {
                let members = self.values(members, out)?;
                self.terms.enumerate(&members)
            }
            (&Shape::List { open }, items) => {
                let items = self.values(items, out)?;
                list(self.terms, &items, open)
            }
            (Shape::Chain(name), parts) => {
                let parts = self.values(parts, out)?.into_iter().rev();
                let nested = parts.reduce(|right, left| self.terms.construct(name, &[left, right]));
                nested.expect("a chain has two parts or more")
            }
            (Shape::Compound(name), args) => match (&**name, args) {
                ("with", [tail, member]) => {
                    return self.insert(std::slice::from_ref(member), tail, out);
                }
                ("ris", _) => return self.restricted(tree, out).map(Operand::Class),
                ("int", [low, high]) => {
                    let (low, high) = (self.end(low, out)?, self.end(high, out)?);
                    self.terms.interval(low, high)
                }
                ("cp", [a, b]) => {
                    let factors = [self.set(a, out)?, self.set(b, out)?];
                    relations::product(self.terms, factors)
                }
                _ => {
                    if is_supported(name, args.len()) || is_unsupported(name, args.len()) {
                        self.predicates.has_expressions.set(true);
                    }
                    let args = self.values(args, out)?;
                    self.terms.construct(name, &args)
                }
            },
        }))
    }

    fn insert(
        &mut self,
        members: &[Tree<'t>],
        tail: &Tree<'t>,
        out: &mut Vec<Term>,
    ) -> Result<Operand> {
        let members = self.values(members, out)?;
        let tail = self.operand(tail, out)?;
        let Some(tail) = self.finite(&tail) else {
            let members = Operand::Value(self.terms.enumerate(&members));
            return Ok(Operand::Class(self.either(&members, &tail)));
        };
        self.demand_set(tail, out);
        Ok(Operand::Value(self.terms.insert(&members, tail)))
    }
}

/// The list of the items. With `open`, the last item is its tail.
pub fn list(terms: &mut Terms, items: &[Term], open: bool) -> Term {
    let (items, tail) = match items {
        [items @ .., tail] if open => (items, *tail),
        _ => (items, terms.construct(NIL, &[])),
    };
    items.iter().rfold(tail, |tail, &head| terms.construct(CONS, &[head, tail]))
}
