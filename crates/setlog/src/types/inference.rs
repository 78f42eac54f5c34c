//! Checks the clauses of each predicate that has a signature, by unification of types.

use std::collections::{BTreeMap, HashSet};

use super::unchecked::speaks_of_types;
use super::{Instance, Type, Types, Typing, Unifier};
use crate::arithmetic::is_supported;
use crate::clauses::{Clause, Groups, Key};
use crate::files::Sentences;
use crate::parser::{Shape, Tree};
use crate::{TYPED, constraints};
use syllog_text::scanner::{Result, cite, refuse};

/// The types of the constraints, and of the terms that build sets, whose last argument is the result.
const BUILT_IN: &str = "
    '='(T,T). in(T,set(T)). set(set(T)). integer(int). pair([T,U]).
    un(set(T),set(T),set(T)). inters(set(T),set(T),set(T)). diff(set(T),set(T),set(T)).
    subset(set(T),set(T)). ssubset(set(T),set(T)). disj(set(T),set(T)).
    size(set(T),int). smin(set(int),int). smax(set(int),int).
    rel(rel(T,U)). pfun(rel(T,U)). dom(rel(T,U),set(T)). dompf(rel(T,U),set(T)). ran(rel(T,U),set(U)).
    inv(rel(T,U),rel(U,T)). id(set(T),rel(T,T)).
    comp(rel(T,U),rel(U,V),rel(T,V)). comppf(rel(T,U),rel(U,V),rel(T,V)).
    dres(set(T),rel(T,U),rel(T,U)). dares(set(T),rel(T,U),rel(T,U)). drespf(set(T),rel(T,U),rel(T,U)).
    rres(rel(T,U),set(U),rel(T,U)). rares(rel(T,U),set(U),rel(T,U)). rimg(rel(T,U),set(T),set(U)).
    oplus(rel(T,U),rel(T,U),rel(T,U)). apply(rel(T,U),T,U). applyTo(rel(T,U),T,U).
    with(set(T),T,set(T)). cp(set(T),set(U),rel(T,U)).";

/// What is not found in so many rounds stays without a type.
const MAX_ROUNDS: usize = 16;

/// Checks the typed clauses, and notes in each what its translation needs.
pub fn check(types: &Types, groups: &mut Groups) -> Result<()> {
    if types.signatures.is_empty() {
        return Ok(());
    }
    let (built_in, defined) = (built_in()?, groups.keys().cloned().collect());
    for (key, signature) in &types.signatures {
        for clause in groups.get_mut(key).into_iter().flatten() {
            let typing = Inference::new(types, &built_in, &defined).clause(clause, signature);
            clause.typing = typing.map_err(|fault| clause.locate(fault))?;
        }
    }
    Ok(())
}

/// Checks that some types for their variables give each term its type. Any term may stand where
/// a type has a variable or an unknown.
pub fn check_terms(types: &Types, groups: &Groups, terms: &[(&Tree, Type)]) -> Result<()> {
    let (built_in, defined) = (built_in()?, groups.keys().cloned().collect());
    let mut inference = Inference {
        is_lenient: true,
        takes_expressions: true,
        ..Inference::new(types, &built_in, &defined)
    };
    terms.iter().try_for_each(|(term, of)| {
        let of = inference.unifier.instantiate(of, &mut Instance::new());
        inference.term(term, &of)
    })
}

pub(super) fn built_in() -> Result<BTreeMap<Key, Vec<Type>>> {
    let signature = |tree: &Tree| {
        let args = tree.parts.iter().map(|arg| Types::default().read(arg));
        let name = tree.compound().unwrap_or_default().0.to_owned();
        Ok(((name, tree.parts.len()), args.collect::<Result<_>>()?))
    };
    Sentences::parse(BUILT_IN, false)?.clauses.iter().map(signature).collect()
}

pub(super) struct Inference<'a, 't> {
    types: &'a Types,
    built_in: &'a BTreeMap<Key, Vec<Type>>,
    defined: &'a HashSet<Key>,
    unifier: Unifier,
    free: BTreeMap<&'t str, Type>,
    scope: Vec<(&'t str, Type)>,
    /// The variables of the head, and those with a `dec`.
    declared: HashSet<&'t str>,
    places: Vec<(usize, Type)>,
    instances: Vec<(usize, Instance)>,
    calls_unchecked: bool,
    /// Only a term that cannot have a known type is a fault.
    is_lenient: bool,
    /// Whether an expression may stand for an integer: in a call, or as the value of a variable.
    takes_expressions: bool,
}

impl<'a, 't> Inference<'a, 't> {
    pub fn new(
        types: &'a Types,
        built_in: &'a BTreeMap<Key, Vec<Type>>,
        defined: &'a HashSet<Key>,
    ) -> Self {
        let (unifier, free, scope, declared, places, instances, calls_unchecked) =
            Default::default();
        Self {
            types,
            built_in,
            defined,
            unifier,
            free,
            scope,
            declared,
            places,
            instances,
            calls_unchecked,
            is_lenient: false,
            takes_expressions: false,
        }
    }

    fn clause(mut self, clause: &Clause<'_, 't>, signature: &[Type]) -> Result<Typing> {
        let (head, body) = clause.parts();
        head.parts.iter().zip(signature).try_for_each(|(arg, of)| self.term(arg, of))?;
        self.declared.extend(self.free.keys());
        // A `dec` may stand in one case of a disjunction, so only the head confines a variable.
        let in_head = self.declared.clone();
        body.map_or(Ok(()), |body| self.goal(body))?;
        Ok(self.typing(&in_head))
    }

    /// Finds what types it can for a head and a body that declare none. A term is only checked once the
    /// type of its place is known, so this goes over them until nothing more is found. `known` is
    /// empty, or what is known of the head.
    pub fn lenient(
        mut self,
        head: &[Tree<'t>],
        known: &[Type],
        body: Option<&Tree<'t>>,
    ) -> Result<(Typing, Vec<Type>)> {
        self.is_lenient = true;
        let instance = &mut Instance::new();
        let mut signature: Vec<_> =
            known.iter().map(|of| self.unifier.instantiate(of, instance)).collect();
        signature.resize_with(head.len(), || self.unifier.unknown());
        let mut known = Vec::new();
        for _ in 0..MAX_ROUNDS {
            head.iter().zip(&signature).try_for_each(|(arg, of)| self.term(arg, of))?;
            body.map_or(Ok(()), |body| self.goal(body))?;
            let size = |of| {
                self.unifier
                    .resolve(of)
                    .parts()
                    .filter(|it| !matches!(it, Type::Unknown(_)))
                    .count()
            };
            let now: Vec<_> = self.free.values().chain(&signature).map(size).collect();
            if std::mem::replace(&mut known, now) == known {
                break;
            }
        }
        let name = |tree: &Tree<'t>| {
            if let Shape::Variable(name) = tree.shape { Some(name) } else { None }
        };
        let mut typing =
            self.typing(&head.iter().flat_map(Tree::subtrees).filter_map(name).collect());
        typing.locals.retain(|(_, of)| !matches!(of, Type::Unknown(_)));
        typing.is_porous = false;
        Ok((typing, signature.iter().map(|of| self.unifier.resolve(of)).collect()))
    }

    fn typing(&self, in_head: &HashSet<&str>) -> Typing {
        let locals = self.free.iter().filter(|(name, _)| !in_head.contains(*name));
        let resolved = |instance: &Instance| {
            instance.iter().map(|(name, of)| (name.clone(), self.unifier.resolve(of))).collect()
        };
        Typing {
            locals: locals.map(|(&name, of)| (name.into(), self.unifier.resolve(of))).collect(),
            places: self.places.iter().map(|(at, of)| (*at, self.unifier.resolve(of))).collect(),
            instances: self
                .instances
                .iter()
                .map(|(at, instance)| (*at, resolved(instance)))
                .collect(),
            is_porous: self.calls_unchecked,
            is_inferred: true,
        }
    }

    fn agree(&mut self, tree: &Tree, found: &Type, expected: &Type) -> Result<()> {
        if self.unifier.unify(found, expected) {
            return Ok(());
        }
        let what =
            if let Shape::Variable(name) = tree.shape { cite(name) } else { "this term".into() };
        let message = format!(
            "{what} has the type {}, where {} is needed",
            self.unifier.resolve(found),
            self.unifier.resolve(expected)
        );
        refuse(
            &tree.span,
            message,
            "compare the order of the arguments with their `dec_p_type`, and each variable with its `dec`",
        )
    }

    /// Checks the arguments against the first types of a signature, and gives the instance and the rest.
    fn arguments(&mut self, tree: &Tree<'t>, signature: &[Type]) -> Result<(Instance, Vec<Type>)> {
        let mut instance = Instance::new();
        let mut wanted: Vec<_> =
            signature.iter().map(|of| self.unifier.instantiate(of, &mut instance)).collect();
        tree.parts.iter().zip(&wanted).try_for_each(|(arg, of)| self.term(arg, of))?;
        Ok((instance, wanted.split_off(tree.parts.len())))
    }

    /// Goals that are ill formed pass here: the translation refuses them.
    fn goal(&mut self, goal: &Tree<'t>) -> Result<()> {
        let outer = self.scope.len();
        let (name, args) = goal.compound().unwrap_or(("&", &goal.parts));
        let key = (name.to_owned(), args.len());
        let is_variable = |arg: &Tree| matches!(arg.shape, Shape::Variable(_));
        let takes_expressions = self.is_lenient
            || self.defined.contains(&key)
            || name == "=" && args.iter().any(is_variable);
        let took_expressions = std::mem::replace(&mut self.takes_expressions, takes_expressions);
        match (name, args) {
            _ if self.defined.contains(&key) => {
                let Some(signature) =
                    self.types.signatures.get(&key).or(self.types.inferred.get(&key))
                else {
                    self.calls_unchecked = true;
                    self.takes_expressions = took_expressions;
                    return Ok(());
                };
                let (instance, _) = self.arguments(goal, signature)?;
                self.instances
                    .extend((!instance.is_empty()).then_some((goal.span.start, instance)));
            }
            ("&" | "neg" | "not" | "naf" | "\\+" | "implies" | "nimplies", goals)
            | ("delay", [goals @ .., _]) => goals.iter().try_for_each(|goal| self.goal(goal))?,
            ("dec", [variables, of]) => {
                let of = self.types.read(of)?;
                for variable in variables.one_or_list() {
                    let Shape::Variable(name) = variable.shape else {
                        return refuse(
                            &variable.span,
                            "expected a variable",
                            "write `dec(X, Type)` or `dec([X,Y], Type)`",
                        );
                    };
                    self.term(variable, &of)?;
                    self.declared.insert(name);
                }
            }
            ("foreach" | "nforeach" | "exists" | "let", [first, rest @ ..]) => {
                first.one_or_list().iter().try_for_each(|domain| self.bind(domain).map(drop))?;
                let (locals, goals) = rest.split_at(usize::from(rest.len() == 3));
                locals.iter().for_each(|locals| self.open(locals));
                goals.iter().rev().try_for_each(|goal| self.goal(goal))?;
                if name == "exists" {
                    first
                        .one_or_list()
                        .iter()
                        .try_for_each(|variable| self.demand_dec(variable))?;
                }
            }
            ("is" | "<" | "=<" | ">" | ">=" | "=:=" | "=\\=", sides) => {
                sides.iter().try_for_each(|side| self.expression(side))?
            }
            _ => {
                let key = (
                    constraints::find(name)
                        .map_or("", |(constraint, _)| constraint.name)
                        .to_owned(),
                    args.len(),
                );
                self.built_in
                    .get(&key)
                    .map(|signature| self.arguments(goal, signature))
                    .transpose()?;
            }
        }
        self.scope.truncate(outer);
        self.takes_expressions = took_expressions;
        Ok(())
    }

    /// A bound variable that has no domain needs a `dec`.
    fn demand_dec(&self, variable: &Tree) -> Result<()> {
        match variable.shape {
            Shape::Variable(name) if !self.declared.contains(name) && !self.is_lenient => refuse(
                &variable.span,
                format!("{} has no domain and no type", cite(name)),
                format!("add `dec({name}, Type)` to the goal"),
            ),
            _ => Ok(()),
        }
    }

    /// Brings the variables of a pattern into scope.
    fn open(&mut self, pattern: &Tree<'t>) {
        let mut seen = HashSet::new();
        for tree in pattern.subtrees() {
            if let Shape::Variable(name) = tree.shape
                && seen.insert(name)
            {
                let of = self.unifier.unknown();
                self.places.push((tree.span.start, of.clone()));
                self.scope.push((name, of));
            }
        }
    }

    /// Brings a variable, or those of `Pattern in Set`, into scope, and gives the pattern's type.
    fn bind(&mut self, domain: &Tree<'t>) -> Result<Type> {
        let members = self.unifier.unknown();
        let pattern = match domain.compound() {
            Some(("in", [pattern, set])) => {
                self.term(set, &Type::Set(members.clone().into())).map(|()| pattern)?
            }
            _ => domain,
        };
        self.open(pattern);
        self.term(pattern, &members).map(|()| members)
    }

    fn expression(&mut self, tree: &Tree<'t>) -> Result<()> {
        match tree.compound() {
            Some((_, args @ [_, ..])) => args.iter().try_for_each(|arg| self.expression(arg)),
            _ => self.term(tree, &Type::Integer),
        }
    }

    fn term(&mut self, tree: &Tree<'t>, expected: &Type) -> Result<()> {
        let outer = self.scope.len();
        let found = match (&tree.shape, &tree.parts[..]) {
            (Shape::Variable("_"), _) => {
                self.places.push((tree.span.start, expected.clone()));
                return Ok(());
            }
            (&Shape::Variable(name), _) => {
                match self.scope.iter().rfind(|(bound, _)| *bound == name) {
                    Some((_, of)) => of.clone(),
                    None => self.free.entry(name).or_insert_with(|| expected.clone()).clone(),
                }
            }
            _ if self.is_lenient
                && matches!(self.unifier.resolve(expected), Type::Unknown(_))
                && !self.binds_typed(tree) =>
            {
                return tree
                    .parts
                    .iter()
                    .filter(|part| speaks_of_types(self.types, part))
                    .try_for_each(|part| {
                        let of = self.unifier.unknown();
                        self.term(part, &of)
                    });
            }
            (Shape::Integer(_), _) => Type::Integer,
            (Shape::Text(_), _) => Type::String,
            (Shape::List { open: false }, items @ [_, _, ..]) => {
                let factors: Vec<_> = items.iter().map(|_| self.unifier.unknown()).collect();
                self.agree(tree, &Type::Product(factors.clone().into()), expected)?;
                return items.iter().zip(&factors).try_for_each(|(item, of)| self.term(item, of));
            }
            (&Shape::Set { open }, items) => {
                let (members, (listed, tail)) =
                    (self.unifier.unknown(), items.split_at(items.len() - usize::from(open)));
                self.agree(tree, &Type::Set(members.clone().into()), expected)?;
                listed.iter().try_for_each(|member| self.term(member, &members))?;
                return tail.iter().try_for_each(|tail| self.term(tail, expected));
            }
            (Shape::Intensional, [pattern, goal]) => {
                let members = self.bind(pattern)?;
                self.goal(goal)?;
                pattern.subtrees().try_for_each(|variable| self.demand_dec(variable))?;
                Type::Set(members.into())
            }
            (Shape::Compound(name), args) => self.compound(tree, name, args, expected)?,
            _ => {
                return refuse(
                    &tree.span,
                    "this term has no type",
                    "a typed list is a tuple: it has two items or more, and no tail",
                );
            }
        };
        self.scope.truncate(outer);
        self.agree(tree, &found, expected)
    }

    /// Whether it is an intensional set whose goal gives its variables types.
    fn binds_typed(&self, tree: &Tree) -> bool {
        let binds = matches!(
            (&tree.shape, tree.compound()),
            (Shape::Intensional, _) | (_, Some(("ris", _)))
        );
        binds && speaks_of_types(self.types, tree)
    }

    fn compound(
        &mut self,
        tree: &Tree<'t>,
        name: &str,
        args: &[Tree<'t>],
        expected: &Type,
    ) -> Result<Type> {
        match (name, args) {
            (TYPED, [of, constant]) => match (self.types.read(of), constant.compound()) {
                (Ok(Type::Basic(own)), Some((_, [])))
                    if of.compound().is_some_and(|(name, _)| *name == *own) =>
                {
                    Ok(Type::Basic(own))
                }
                _ => refuse(
                    &tree.span,
                    "expected a constant of a basic type",
                    "write `type:atom`, where no `def_type` defines the type",
                ),
            },
            ("int", ends @ [_, _]) => ends
                .iter()
                .try_for_each(|end| self.expression(end))
                .map(|()| Type::Set(Type::Integer.into())),
            ("with" | "cp", [_, _]) => {
                Ok(self.arguments(tree, &self.built_in[&(name.to_owned(), 3)])?.1.remove(0))
            }
            ("ris", [domain, rest @ ..]) => {
                let mut members = self.bind(domain)?;
                let (locals, rest) = rest.split_at(usize::from(rest.len() > 1));
                locals.iter().for_each(|locals| self.open(locals));
                rest.get(2).into_iter().chain(rest.first()).try_for_each(|goal| self.goal(goal))?;
                if let Some(result) = rest.get(1) {
                    members = self.unifier.unknown();
                    match result.compound() {
                        Some((name, args))
                            if !self.is_lenient
                                && is_supported(name, args.len())
                                && !self.types.constructors.contains_key(name) =>
                        {
                            self.expression(result)?;
                            members = Type::Integer;
                        }
                        _ => self.term(result, &members)?,
                    }
                }
                Ok(Type::Set(members.into()))
            }
            _ => {
                // The `dec` of an unchecked goal may name constructors that no declaration has.
                let expected = self.unifier.resolve(expected);
                if let sum @ Type::Sum(cases) =
                    self.types.constructors.get(name).unwrap_or(&expected)
                    && let Some((_, wanted)) =
                        cases.iter().find(|(own, wanted)| own == name && wanted.len() == args.len())
                {
                    return self.arguments(tree, wanted).map(|_| sum.clone());
                }
                if self.takes_expressions && is_supported(name, args.len()) {
                    return self.expression(tree).map(|()| Type::Integer);
                }
                let hint = match name {
                    "+" | "-" | "*" | "div" | "mod" => {
                        "arithmetic is evaluated by `is`, not by `=`".into()
                    }
                    _ => format!(
                        "add it to one, or write a constant of a basic type as `type:{name}`"
                    ),
                };
                refuse(
                    &tree.span,
                    format!("{} belongs to no `enum` or `sum` type", cite(name)),
                    hint,
                )
            }
        }
    }
}
