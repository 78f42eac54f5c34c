//! Terms as values. What a term demands of its parts, such as that a tail is a set, goes to `out`.

use syllog_logic::{Term, Terms};

use super::parser::{Shape, Tree};
use super::translator::Translator;
use super::{CONS, NIL};
use crate::scanner::{Result, refuse};

impl<'t> Translator<'_, 't> {
    pub fn set(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Term> {
        let set = self.value(tree, out)?;
        self.demand_set(set, out);
        Ok(set)
    }

    fn values(&mut self, trees: &[Tree<'t>], out: &mut Vec<Term>) -> Result<Vec<Term>> {
        let mut values = Vec::with_capacity(trees.len());
        for tree in trees {
            values.push(self.value(tree, out)?);
        }
        Ok(values)
    }

    pub fn value(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Term> {
        Ok(match (&tree.shape, &tree.parts[..]) {
            (Shape::Variable(name), _) => self.variable(name, &tree.span),
            (Shape::Integer(integer), _) => self.terms.integer(integer.clone()),
            (Shape::Intensional, _) => {
                return refuse(&tree.span, "intensional sets are not supported", "list the members");
            }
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
                ("ris" | "cp", [_, _, ..]) => {
                    return refuse(
                        &tree.span,
                        format!("`{name}` is not supported"),
                        "list the members",
                    );
                }
                ("int", [low, high]) => {
                    let (low, high) = (self.expression(low, out)?, self.expression(high, out)?);
                    self.terms.interval(low, high)
                }
                _ => {
                    let args = self.values(args, out)?;
                    self.terms.construct(name, &args)
                }
            },
        })
    }

    fn insert(
        &mut self,
        members: &[Tree<'t>],
        tail: &Tree<'t>,
        out: &mut Vec<Term>,
    ) -> Result<Term> {
        let members = self.values(members, out)?;
        let tail = self.set(tail, out)?;
        Ok(self.terms.insert(&members, tail))
    }
}

/// The list of the items. With `open`, the last item is its tail.
pub(super) fn list(terms: &mut Terms, items: &[Term], open: bool) -> Term {
    let (items, tail) = match items {
        [items @ .., tail] if open => (items, *tail),
        _ => (items, terms.construct(NIL, &[])),
    };
    items.iter().rfold(tail, |tail, &head| terms.construct(CONS, &[head, tail]))
}
