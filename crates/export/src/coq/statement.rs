//! Terms in the notation of `coq/theories/Logic/Notation.v`. This is the part that people read.

use std::collections::HashMap;

use syllog_check::Fault;
use syllog_logic::{Integer, Kind, Op, Term, Terms};

use super::names::{Names, escaped};
use super::{Error, MAX_TREE};

/// Coq's levels for these notations. An operand has brackets if its level is above that allowed.
const ATOM: u8 = 0;
const APPLICATION: u8 = 10;
const OPERATOR: u8 = 50;
const RELATION: u8 = 70;
const NEGATION: u8 = 75;
const ANY: u8 = 95;

/// A closed term with several uses gets a name if its text is longer than this.
const MAX_REPEATED: usize = 60;

/// Coq's parser recurses, so a closed term gets a name at every multiple of this depth, and a list
/// is cut into parts of this length.
const MAX_NESTING: usize = 200;

/// A Coq list.
pub fn list(items: &[String], separator: &str) -> String {
    if items.len() <= MAX_NESTING {
        return format!("[{}]", items.join(separator));
    }
    let parts: Vec<_> = items.chunks(MAX_NESTING).map(|part| list(part, separator)).collect();
    format!("(concat {})", list(&parts, separator))
}

/// Refuses terms that are too large as trees. Each comes after its arguments.
pub fn limit_trees(terms: &Terms, parts: &[Term]) -> Result<(), Error> {
    let mut sizes = HashMap::new();
    for &part in parts {
        let size = 1 + terms.args(part).iter().filter_map(|arg| sizes.get(arg)).sum::<u64>();
        if size > MAX_TREE {
            return Err(Error::LargeTerm);
        }
        sizes.insert(part, size);
    }
    Ok(())
}

/// A Coq string.
pub fn string(name: &str) -> String {
    format!("\"{}\"", escaped(name))
}

pub struct Printer<'a> {
    terms: &'a Terms,
    names: &'a Names,
    /// How often each term is an argument. Empty if no term may get a name.
    uses: HashMap<Term, usize>,
    named: HashMap<Term, String>,
    /// The definitions of the named terms, each after its parts.
    pub definitions: Vec<String>,
    /// The numbers of the bound variables in scope, with variable 0 last.
    scope: Vec<usize>,
    visits: u64,
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms, names: &'a Names) -> Self {
        let (uses, named, definitions, scope) = Default::default();
        Self { terms, names, uses, named, definitions, scope, visits: 0 }
    }

    /// A printer that names what is long and repeated among these terms.
    pub fn sharing(terms: &'a Terms, names: &'a Names, parts: &[Term]) -> Self {
        let mut printer = Self::new(terms, names);
        for &arg in parts.iter().flat_map(|&part| terms.args(part)) {
            *printer.uses.entry(arg).or_default() += 1;
        }
        printer
    }

    pub fn all(&mut self, terms: &[Term]) -> Result<Vec<String>, Error> {
        terms.iter().map(|&term| self.at(ANY, term)).collect()
    }

    /// As the argument of a Coq function.
    pub fn argument(&mut self, term: Term) -> Result<String, Error> {
        self.at(ATOM, term)
    }

    /// The names of a binder's variables, and its arguments.
    pub fn open(&mut self, binder: Term) -> Result<(String, Vec<String>), Error> {
        let (outer, count) = (self.scope.len(), self.terms.op(binder).binds() as usize);
        let numbers = outer + 1..=outer + count;
        self.scope.extend(numbers.clone().rev());
        let args = self.all(self.terms.args(binder));
        self.scope.truncate(outer);
        Ok((list(&numbers.map(|number| format!("x {number}")).collect::<Vec<_>>(), "; "), args?))
    }

    fn at(&mut self, allowed: u8, term: Term) -> Result<String, Error> {
        if let Some(name) = self.named.get(&term) {
            return Ok(name.clone());
        }
        self.visits += 1;
        if self.visits > MAX_TREE {
            return Err(Error::LargeTerm);
        }
        let (level, text) = self.form(term)?;
        let is_deep = self.terms.depth(term) as usize % MAX_NESTING == MAX_NESTING - 1;
        if let Some(&uses) = self.uses.get(&term)
            && self.terms.loose(term) == 0
            && (is_deep || uses > 1 && text.len() > MAX_REPEATED)
        {
            let stem = if self.terms.kind(term) == Some(Kind::Sort) { "sort" } else { "term" };
            let name = format!("{stem}{}", self.definitions.len() + 1);
            self.definitions.push(format!("Definition {name} := {text}."));
            return Ok(self.named.entry(term).or_insert(name).clone());
        }
        Ok(if level > allowed { format!("({text})") } else { text })
    }

    fn infix(&mut self, level: u8, sign: &str, a: Term, b: Term) -> Result<(u8, String), Error> {
        let allowed = match level {
            OPERATOR => APPLICATION,
            RELATION => OPERATOR,
            _ => NEGATION,
        };
        Ok((level, format!("{} {sign} {}", self.at(allowed, a)?, self.at(allowed, b)?)))
    }

    fn prefix(&mut self, function: &str, args: &[Term]) -> Result<(u8, String), Error> {
        let args = args.iter().map(|&arg| self.argument(arg)).collect::<Result<Vec<_>, _>>()?;
        Ok((APPLICATION, format!("{function} {}", args.join(" "))))
    }

    fn listing(&mut self, function: &str, args: &[Term]) -> Result<(u8, String), Error> {
        Ok((APPLICATION, format!("{function} {}", list(&self.all(args)?, "; "))))
    }

    fn form(&mut self, term: Term) -> Result<(u8, String), Error> {
        let (terms, names) = (self.terms, self.names);
        let atom = |text: &str| Ok((ATOM, text.to_owned()));
        let identifier = |op| names.get(op).map(|named| &named.identifier).ok_or(Fault::IllFormed);
        match (terms.op(term), terms.args(term)) {
            (op @ Op::Apply(_), []) => atom(identifier(op)?),
            (op @ (Op::Apply(_) | Op::Call(_)), args) => self.listing(identifier(op)?, args),
            (Op::Witness(number), _) => Ok((APPLICATION, format!("new {number}"))),
            (Op::Bound(index), _) => {
                let number = self.scope.iter().nth_back(index as usize).ok_or(Fault::IllFormed)?;
                Ok((APPLICATION, format!("x {number}")))
            }
            (Op::Integer(numeral), _) => Ok((
                APPLICATION,
                match terms.numeral(numeral) {
                    negative if *negative < Integer::ZERO => format!("num ({negative})"),
                    natural => format!("num {natural}"),
                },
            )),
            (Op::Construct(name), args) => {
                self.listing(&format!("con {}", string(terms.text(name))), args)
            }
            (Op::Enumerate, []) => atom("∅"),
            (Op::Enumerate, args) if args.len() > MAX_NESTING => {
                self.listing("Node Enumerate", args)
            }
            (Op::Enumerate, args) => atom(&format!("⦃{}⦄", self.all(args)?.join("; "))),
            (Op::Union, &[a, b]) => self.infix(OPERATOR, "∪", a, b),
            (Op::Intersection, &[a, b]) => self.infix(OPERATOR, "∩", a, b),
            (Op::Difference, &[a, b]) => self.infix(OPERATOR, "∖", a, b),
            (Op::Sum, &[a, b]) => self.infix(OPERATOR, "⊕", a, b),
            (Op::Product, &[a, b]) => self.infix(OPERATOR, "⊗", a, b),
            (Op::Quotient, &[a, b]) => self.infix(OPERATOR, "÷", a, b),
            (Op::Sum, args) => self.listing("sum", args),
            (Op::Interval, args) => self.prefix("range", args),
            (Op::Cardinality, args) => self.prefix("card", args),
            (Op::Ite, args) => self.prefix("ite", args),
            (Op::Comprehension(_), _) => {
                let (variables, args) = self.open(term)?;
                let (element, conditions) = args.split_first().ok_or(Fault::IllFormed)?;
                Ok((
                    APPLICATION,
                    format!("set_of ({element}) {variables} {}", list(conditions, "; ")),
                ))
            }
            (Op::Exists(_), _) => {
                let (variables, conditions) = self.open(term)?;
                Ok((APPLICATION, format!("for_some {variables} {}", list(&conditions, "; "))))
            }
            (Op::Not, &[p]) => match (terms.op(p), terms.args(p)) {
                (Op::Equal, &[a, b]) => self.infix(RELATION, "≠", a, b),
                (Op::Member, &[a, b]) => self.infix(RELATION, "∉", a, b),
                (Op::Subset, &[a, b]) => self.infix(RELATION, "⊈", a, b),
                _ => Ok((NEGATION, format!("¬ {}", self.at(APPLICATION, p)?))),
            },
            (Op::And, []) => atom("⊤"),
            (Op::Or, []) => atom("⊥"),
            (Op::And, args) => self.listing("all_of", args),
            (Op::Or, args) => self.listing("one_of", args),
            (Op::Distinct, args) => self.listing("distinct", args),
            (Op::Iff, &[p, q]) => self.infix(ANY, "↔", p, q),
            (Op::Equal, &[a, b]) => self.infix(RELATION, "≐", a, b),
            (Op::Member, &[a, b]) => self.infix(RELATION, "∈", a, b),
            (Op::Subset, &[a, b]) => self.infix(RELATION, "⊆", a, b),
            (Op::AtMost, &[a, b]) => self.infix(RELATION, "≤", a, b),
            (Op::Is, &[a, sort]) => self.infix(RELATION, "∷", a, sort),
            (Op::AnySort, _) => atom("AnySort"),
            (Op::IntegerSort, _) => atom("IntSort"),
            (Op::SetSort, args) => self.prefix("SetOf", args),
            (Op::ConstructSort(name), args) => {
                self.listing(&format!("built {}", string(terms.text(name))), args)
            }
            (Op::EitherSort, args) => self.listing("Either", args),
            (Op::OpaqueSort(name), _) => {
                Ok((APPLICATION, format!("sort_named {}", string(terms.text(name)))))
            }
            _ => Err(Fault::IllFormed.into()),
        }
    }
}
