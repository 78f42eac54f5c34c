//! Reads and prints sorts. No sort is larger than [`MAX_SORT_SIZE`], which bounds walks over one.

use syllog_logic::Op;

use super::context::{Context, Sort, SortConstructor};
use super::lexer::{Class, Place, Token, quote};
use super::reader::{Reader, check_arity};
use super::{MAX_SORT_SIZE, Result, vocabulary};

/// The constructor of tuples of every length.
pub const TUPLE: &str = "tuple";

/// The outermost layer of a sort.
pub enum Shape<'a> {
    Boolean,
    Integer,
    Set(Sort),
    Tuple(&'a [Sort]),
    /// The name is the sort as SMT-LIB writes it.
    Opaque(&'a str),
}

impl Context {
    pub fn shape(&self, sort: Sort) -> Shape<'_> {
        match (self.terms.op(sort), self.terms.args(sort)) {
            (Op::IntegerSort, _) => Shape::Integer,
            (Op::SetSort, &[members]) => Shape::Set(members),
            (Op::ConstructSort(_), components) => Shape::Tuple(components),
            (Op::OpaqueSort(name), _) => Shape::Opaque(self.terms.text(name)),
            _ => Shape::Boolean,
        }
    }

    pub fn sort_text(&self, sort: Sort) -> String {
        match self.shape(sort) {
            Shape::Boolean => "Bool".into(),
            Shape::Integer => "Int".into(),
            Shape::Set(members) => self.application_text("Set", &[members]),
            Shape::Tuple([]) => "UnitTuple".into(),
            Shape::Tuple(components) => self.application_text("Tuple", components),
            Shape::Opaque(name) => name.into(),
        }
    }

    fn application_text(&self, head: &str, arguments: &[Sort]) -> String {
        if arguments.is_empty() {
            return head.into();
        }
        let arguments: Vec<_> = arguments.iter().map(|&sort| self.sort_text(sort)).collect();
        format!("({head} {})", arguments.join(" "))
    }

    pub fn set_of(&mut self, members: Sort, at: Place) -> Result<Sort> {
        let sort = self.terms.set_sort(members);
        self.measured(sort, &[members], at)
    }

    pub fn tuple_of(&mut self, components: &[Sort], at: Place) -> Result<Sort> {
        let sort = self.terms.construct_sort(TUPLE, components);
        self.measured(sort, components, at)
    }

    fn measured(&mut self, sort: Sort, parts: &[Sort], at: Place) -> Result<Sort> {
        let size = 1 + parts.iter().map(|p| self.sort_sizes.get(p).unwrap_or(&1)).sum::<usize>();
        if size > MAX_SORT_SIZE {
            let message = format!("the sort has more than {MAX_SORT_SIZE} symbols");
            return Err(at.fault(message, "the limit counts every `define-sort` written out"));
        }
        self.sort_sizes.insert(sort, size);
        Ok(sort)
    }
}

impl Reader<'_, '_> {
    pub fn sort(&mut self) -> Result<Sort> {
        let first = self.lexer.token()?;
        if first.is_symbol() {
            return self.apply_sort(first, &[]);
        }
        if first.class != Class::Open {
            return Err(first.unexpected("a sort"));
        }
        self.descend(first.at)?;
        let head = self.lexer.token()?;
        if head.is_word("_") {
            let name = self.lexer.name()?;
            return Err(name.at.unsupported(&format!("the sort `{}`", name.text)));
        }
        if !head.is_symbol() {
            return Err(head.unexpected("the name of a sort"));
        }
        let arguments = self.sorts()?;
        self.depth -= 1;
        self.apply_sort(head, &arguments)
    }

    /// The sorts up to and with the next `)`.
    pub fn sorts(&mut self) -> Result<Vec<Sort>> {
        let mut sorts = Vec::new();
        while !self.lexer.eat(b')') {
            sorts.push(self.sort()?);
        }
        Ok(sorts)
    }

    fn apply_sort(&mut self, head: Token<'_>, arguments: &[Sort]) -> Result<Sort> {
        let takes = |count| check_arity(head, (count, count), arguments.len());
        if let Some(&sort) = self.sort_parameters.get(head.text) {
            return takes(0).map(|()| sort);
        }
        let context = &mut *self.context;
        let declared = context.sorts.get(head.text, self.visible.sorts);
        match (declared.map(|(_, entry)| entry.clone()), head.text) {
            (Some(SortConstructor::Alias(sort)), _) => takes(0).map(|()| sort),
            (Some(SortConstructor::Declared { arity }), name) => {
                takes(arity)?;
                let name = context.application_text(&quote(name), arguments);
                if arity > 0 {
                    context.work += name.len();
                }
                let sort = context.terms.opaque_sort(&name);
                context.measured(sort, arguments, head.at)
            }
            (Some(SortConstructor::Defined(template)), _) => {
                takes(template.parameters.len())?;
                self.expand(&template, head.at, |body, names| {
                    body.sort_parameters.extend(names.iter().map(|n| &**n).zip(arguments.to_vec()));
                    body.sort()
                })
            }
            (None, "Bool") => takes(0).map(|()| context.boolean),
            (None, "Int") => takes(0).map(|()| context.integer),
            (None, "Set" | "FiniteSet") => {
                takes(1).and_then(|()| context.set_of(arguments[0], head.at))
            }
            (None, "UnitTuple") => takes(0).and_then(|()| context.tuple_of(&[], head.at)),
            (None, "Tuple") => context.tuple_of(arguments, head.at),
            (None, "Relation") => {
                let tuple = context.tuple_of(arguments, head.at)?;
                context.set_of(tuple, head.at)
            }
            (None, name) if vocabulary::is_foreign_sort(name) => {
                Err(head.at.unsupported(&format!("the sort `{name}`")))
            }
            (None, name) => {
                Err(head.at.fault(format!("unknown sort `{name}`"), "use `declare-sort` first"))
            }
        }
    }
}
