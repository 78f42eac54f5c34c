//! The types of {log}: their declarations, and the sort of each type's values.

mod inference;
mod unchecked;
mod unifier;

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::rc::Rc;

pub use inference::{check, check_terms};
use syllog_logic::{Term, Terms};
pub use unchecked::{check_query, infer_callers};
pub use unifier::Unifier;

use super::clauses::{Clause, Groups, Key};
use super::parser::{Shape, Tree};
use super::predicates::Sorts;
use super::{CONS, NIL, STRING, TYPED};
use syllog_text::scanner::{Result, cite, refuse};

/// The most parts of a type, once its names are expanded.
pub const MAX_TYPE_SIZE: usize = 10_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Integer,
    String,
    Basic(Rc<str>),
    Set(Rc<Type>),
    Product(Rc<[Type]>),
    /// Each constructor with the types of its arguments.
    Sum(Rc<[(String, Vec<Type>)]>),
    /// A type variable of a polymorphic predicate.
    Parameter(Rc<str>),
    /// A type that inference has not found. Its values are all values.
    Unknown(usize),
}

/// The type that each type variable stands for.
pub type Instance = Vec<(String, Type)>;

/// What inference found in one clause.
#[derive(Clone, Default)]
pub struct Typing {
    /// The named variables that only the body has.
    pub locals: Vec<(String, Type)>,
    /// By its offset in the text, each `_` and each variable where it is bound.
    pub places: HashMap<usize, Type>,
    /// By its offset in the text, the types at which a polymorphic predicate is called.
    pub instances: HashMap<usize, Instance>,
    /// Whether a variable may get a value outside its type: from a predicate with no types, or from
    /// a caller that is not checked.
    pub is_porous: bool,
    /// False for a clause that has no types.
    pub is_inferred: bool,
}

#[derive(Default)]
pub struct Types {
    names: HashMap<String, Type>,
    pub signatures: BTreeMap<Key, Vec<Type>>,
    /// Those of the unchecked predicates that call typed ones, as far as inference finds them.
    inferred: BTreeMap<Key, Vec<Type>>,
    /// The sum type of each constructor.
    constructors: HashMap<String, Type>,
}

impl Type {
    /// The type and all its parts.
    fn parts(&self) -> impl Iterator<Item = &Type> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            open.pop().inspect(|whole| match whole {
                Type::Set(members) => open.push(members),
                Type::Product(factors) => open.extend(factors.iter()),
                Type::Sum(cases) => open.extend(cases.iter().flat_map(|(_, args)| args)),
                _ => {}
            })
        })
    }

    pub fn is_polymorphic(&self) -> bool {
        self.parts().any(|part| matches!(part, Type::Parameter(_)))
    }

    fn is_too_large(&self) -> bool {
        self.parts().nth(MAX_TYPE_SIZE).is_some()
    }

    /// The type with those of the instance in the place of their variables.
    pub fn at(&self, instance: &Instance) -> Type {
        match self {
            Type::Parameter(name) => {
                instance.iter().find(|(own, _)| **own == **name).map_or(self, |(_, of)| of).clone()
            }
            Type::Set(members) => Type::Set(members.at(instance).into()),
            Type::Product(factors) => {
                Type::Product(factors.iter().map(|of| of.at(instance)).collect())
            }
            _ => self.clone(),
        }
    }

    /// The sort of its values. A basic type `t` has the values `t:x`, and so infinitely many.
    pub fn sort(&self, terms: &mut Terms, parameters: &Sorts) -> Term {
        let any = terms.any_sort();
        let all = |terms: &mut Terms, types: &[Type]| {
            types.iter().map(|of| of.sort(terms, parameters)).collect::<Vec<_>>()
        };
        match self {
            Type::Integer => terms.integer_sort(),
            Type::String => terms.construct_sort(STRING, &[any]),
            Type::Basic(name) => {
                let tag = terms.construct_sort(name, &[]);
                terms.construct_sort(TYPED, &[tag, any])
            }
            Type::Set(members) => {
                let members = members.sort(terms, parameters);
                terms.set_sort(members)
            }
            Type::Product(factors) => {
                let nil = terms.construct_sort(NIL, &[]);
                all(terms, factors)
                    .into_iter()
                    .rfold(nil, |tail, head| terms.construct_sort(CONS, &[head, tail]))
            }
            Type::Sum(cases) => {
                let case = |(name, args): &(String, Vec<Type>)| {
                    let args = all(terms, args);
                    terms.construct_sort(name, &args)
                };
                let cases: Vec<_> = cases.iter().map(case).collect();
                terms.either_sort(&cases)
            }
            Type::Parameter(name) => {
                parameters.iter().find(|(own, _)| **own == **name).map_or(any, |&(_, sort)| sort)
            }
            Type::Unknown(_) => any,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |types: &[Type]| types.iter().map(Type::to_string).collect::<Vec<_>>().join(",");
        match self {
            Type::Integer => f.write_str("int"),
            Type::String => f.write_str("str"),
            Type::Basic(name) | Type::Parameter(name) => f.write_str(name),
            Type::Set(members) => write!(f, "set({members})"),
            Type::Product(factors) => write!(f, "[{}]", list(factors)),
            Type::Sum(cases) => {
                let kind =
                    if cases.iter().all(|(_, args)| args.is_empty()) { "enum" } else { "sum" };
                let case = |(name, args): &(String, Vec<Type>)| {
                    if args.is_empty() { name.clone() } else { format!("{name}({})", list(args)) }
                };
                write!(f, "{kind}([{}])", cases.iter().map(case).collect::<Vec<_>>().join(","))
            }
            Type::Unknown(_) => f.write_str("_"),
        }
    }
}

impl Types {
    /// Reads `def_type`, `dec_p_type` and `dec_pp_type`. A name is defined before it is used.
    pub fn declare(declarations: &[Clause], groups: &Groups) -> Result<Self> {
        let mut types = Self::default();
        for is_name in [true, false] {
            for clause in
                declarations.iter().filter(|clause| (clause.tree.parts.len() == 2) == is_name)
            {
                let declared = if is_name {
                    types.name(clause.tree)
                } else {
                    types.signature(clause.tree, groups)
                };
                declared.map_err(|fault| clause.locate(fault))?;
            }
        }
        for clause in types.signatures.keys().flat_map(|key| &groups[key]).collect::<Vec<_>>() {
            for tree in clause.tree.subtrees() {
                if let Some(("dec", [_, of])) = tree.compound() {
                    types.register(of).map_err(|fault| clause.locate(fault))?;
                }
            }
        }
        Ok(types)
    }

    pub fn is_polymorphic(&self, key: &Key) -> bool {
        self.signatures.get(key).is_some_and(|args| args.iter().any(Type::is_polymorphic))
    }

    fn name(&mut self, declaration: &Tree) -> Result<()> {
        let (name, of) = (&declaration.parts[0], self.register(&declaration.parts[1])?);
        let is_basic = |text: &str| {
            self.names
                .values()
                .chain([&of])
                .flat_map(Type::parts)
                .any(|part| *part == Type::Basic(text.into()))
        };
        match name.compound() {
            Some((text, [])) if is_basic(text) => refuse(
                &name.span,
                format!("the type {} is used before it is defined", cite(text)),
                "define a name before the types that hold it; a type cannot hold itself",
            ),
            Some((text, []))
                if !["int", "str"].contains(&text)
                    && self.names.get(text).is_none_or(|old| *old == of) =>
            {
                self.names.insert(text.into(), of);
                Ok(())
            }
            _ => refuse(
                &name.span,
                "expected a new name for a type",
                "write `def_type(name, Type)`, once for each name",
            ),
        }
    }

    fn signature(&mut self, declaration: &Tree, groups: &Groups) -> Result<()> {
        let head = &declaration.parts[0];
        let key = (head.compound().map_or("", |(name, _)| name).to_owned(), head.parts.len());
        if !groups.contains_key(&key) {
            let hint = match groups.keys().find(|(name, _)| *name == key.0) {
                Some((_, arity)) => format!("its clauses are for `{}/{arity}`", key.0),
                None => "check its spelling".into(),
            };
            return refuse(
                &head.span,
                format!("{} has types, but no clause", cite(&format!("{}/{}", key.0, key.1))),
                hint,
            );
        }
        let args = head.parts.iter().map(|arg| self.register(arg)).collect::<Result<Vec<_>>>()?;
        if self.signatures.insert(key.clone(), args.clone()).is_some_and(|old| old != args) {
            return refuse(
                &head.span,
                format!("{} has other types already", cite(&key.0)),
                "declare a predicate once",
            );
        }
        if self.is_polymorphic(&key) && matches!(declaration.compound(), Some(("dec_p_type", _))) {
            return refuse(
                &head.span,
                "`dec_p_type` takes no type variable",
                "write `dec_pp_type`, or start the type's name in lower case",
            );
        }
        Ok(())
    }

    /// Reads a type, and notes the constructors of its sums.
    fn register(&mut self, tree: &Tree) -> Result<Type> {
        let whole = self.read(tree)?;
        for sum in whole.parts() {
            let Type::Sum(cases) = sum else { continue };
            for (name, _) in cases.iter() {
                let known = self.constructors.entry(name.clone()).or_insert_with(|| sum.clone());
                if known != sum {
                    return refuse(
                        &tree.span,
                        format!("{} belongs to the type {known} already", cite(name)),
                        "a constructor belongs to one type: rename it",
                    );
                }
            }
        }
        Ok(whole)
    }

    pub fn read(&self, tree: &Tree) -> Result<Type> {
        const HINT: &str = "a type is a name, `int`, `str`, `set(T)`, `rel(T,U)`, `[T,U]`, `enum([a,b])` or `sum([a,f(T)])`";
        let all =
            |trees: &[Tree]| trees.iter().map(|tree| self.read(tree)).collect::<Result<Vec<_>>>();
        let whole = match (&tree.shape, tree.compound()) {
            (&Shape::Variable(name), _) => Type::Parameter(name.into()),
            (Shape::List { open: false }, _) if tree.parts.len() > 1 => {
                Type::Product(all(&tree.parts)?.into())
            }
            (_, Some(("int", []))) => Type::Integer,
            (_, Some(("str", []))) => Type::String,
            (_, Some((name, []))) => {
                self.names.get(name).cloned().unwrap_or(Type::Basic(name.into()))
            }
            (_, Some(("set", [members]))) => Type::Set(self.read(members)?.into()),
            (_, Some(("rel", pair @ [_, _]))) => Type::Set(Type::Product(all(pair)?.into()).into()),
            (_, Some((kind @ ("enum" | "sum"), [list])))
                if matches!(list.shape, Shape::List { open: false }) && !list.parts.is_empty() =>
            {
                let mut cases: Vec<(String, Vec<Type>)> = Vec::new();
                for case in &list.parts {
                    let is_closed =
                        !case.subtrees().any(|part| matches!(part.shape, Shape::Variable(_)));
                    match case.compound() {
                        Some((name, args))
                            if is_closed
                                && (kind == "sum" || args.is_empty())
                                && cases.iter().all(|(other, _)| other != name) =>
                        {
                            cases.push((name.into(), all(args)?))
                        }
                        _ => {
                            return refuse(
                                &case.span,
                                "expected a new constructor",
                                "an `enum` lists different atoms, and a `sum` atoms or terms over types without variables",
                            );
                        }
                    }
                }
                Type::Sum(cases.into())
            }
            _ => return refuse(&tree.span, "this is no type", HINT),
        };
        if whole.is_too_large() {
            return refuse(
                &tree.span,
                format!("the type has over {MAX_TYPE_SIZE} parts"),
                "use a basic type for some of them",
            );
        }
        Ok(whole)
    }
}
