//! The declarations of a state machine, and what each argument of a declared predicate stands for.

use std::collections::BTreeMap;

use syllog_logic::{Term, Terms};

use syllog_setlog::clauses::{Clause, Key};
use syllog_setlog::is_plain_atom;
use syllog_setlog::parser::{Shape, Tree};
use syllog_setlog::predicates::{Predicates, Sorts};
use syllog_setlog::program::Loaded;
use syllog_setlog::types::{Instance, MAX_TYPE_SIZE, Type, Unifier};

use syllog_text::scanner::{Result, cite, refuse};

/// What an argument stands for, by the name that it has in the head.
#[derive(Clone, Copy, PartialEq)]
pub enum Role<'t> {
    /// A parameter, or a state variable before the operation.
    Global(&'t str),
    /// A state variable after the operation.
    Next(&'t str),
    /// An input or an output.
    Input,
}

pub struct Declared<'a, 't> {
    pub key: &'a Key,
    pub clauses: &'a [Clause<'a, 't>],
    pub roles: Vec<Role<'t>>,
    /// It is empty if the predicate is not checked.
    pub signature: &'a [Type],
    /// What the types of the state and the parameters make of its type variables.
    pub instance: Instance,
}

impl<'t> Declared<'_, 't> {
    /// Unifies its types with those of its state variables and parameters.
    fn share_types(
        &mut self,
        unifier: &mut Unifier,
        types: &mut BTreeMap<&'t str, Type>,
    ) -> Result<()> {
        for (role, of) in self.roles.iter().zip(self.signature) {
            let own = unifier.instantiate(of, &mut self.instance);
            let (Role::Global(name) | Role::Next(name)) = *role else { continue };
            let known = types.entry(name).or_insert_with(|| unifier.unknown());
            let agree = unifier.unify(&own, known);
            self.refuse_if_large(unifier, name, &own)?;
            if !agree {
                self.instance.retain_mut(|(_, of)| settle(unifier, of));
                let (here, before) = (of.at(&self.instance), unifier.resolve(known));
                return self.clauses[0].refuse(
                    format!("{} has the type {here} here, and {before} before", cite(name)),
                    "compare the head with its `dec_p_type`",
                );
            }
        }
        Ok(())
    }

    /// Takes what was found for its type variables, once all predicates have shared their types.
    fn settle_types(&mut self, unifier: &Unifier, types: &BTreeMap<&'t str, Type>) -> Result<()> {
        for role in self.roles.iter().take(self.signature.len()) {
            if let Role::Global(name) | Role::Next(name) = *role {
                self.refuse_if_large(unifier, name, &types[name])?;
            }
        }
        self.instance.retain_mut(|(_, of)| settle(unifier, of));
        Ok(())
    }

    fn refuse_if_large(&self, unifier: &Unifier, name: &str, of: &Type) -> Result<()> {
        if unifier.fits(of) {
            return Ok(());
        }
        let message = format!("the type of {} has over {MAX_TYPE_SIZE} parts", cite(name));
        self.clauses[0].refuse(message, "use a basic type for some of them")
    }

    /// The formula for a call, at the types of the machine.
    pub fn call(
        &self,
        terms: &mut Terms,
        predicates: &Predicates<'_, 't>,
        args: &[Term],
    ) -> Result<Term> {
        if self.instance.is_empty() {
            return Ok(predicates.uses[self.key].apply(terms, &self.key.0, args));
        }
        let sorts = self.sorts(terms);
        predicates.expand(terms, self.clauses, &sorts, args)
    }

    /// The sort that each type variable stands for.
    pub fn sorts(&self, terms: &mut Terms) -> Sorts {
        self.instance
            .iter()
            .map(|(name, of)| (name.clone(), of.sort(terms, &Sorts::new())))
            .collect()
    }

    /// The type of an argument in this machine, if it has one.
    pub fn type_of(&self, place: usize) -> Option<Type> {
        Some(self.signature.get(place)?.at(&self.instance))
    }

    /// The sort of the values of an argument, if it has a type.
    pub fn sort(&self, terms: &mut Terms, place: usize) -> Option<Term> {
        Some(self.type_of(place)?.sort(terms, &Sorts::new()))
    }
}

/// Puts what was found in the place of a type's unknowns, and says whether anything is known of it.
fn settle(unifier: &Unifier, of: &mut Type) -> bool {
    *of = unifier.resolve(of);
    !matches!(of, Type::Unknown(_))
}

#[derive(Default)]
pub struct Declarations<'a, 't> {
    pub state: Vec<&'t str>,
    pub parameters: Vec<&'t str>,
    /// Of the state variables and parameters that a signature gives one.
    pub types: BTreeMap<&'t str, Type>,
    /// By the word that declares them, in the order of the text.
    declared: BTreeMap<&'a str, Vec<Declared<'a, 't>>>,
}

impl<'a, 't> Declarations<'a, 't> {
    pub fn read(program: &'a Loaded<'a, 't>) -> Result<Self> {
        let Some(first) = program.machine.first() else {
            return refuse(
                &(0..0),
                "the input declares no state machine",
                "start it with `variables([State, …]).`",
            );
        };
        let (mut this, word) =
            (Self::default(), |clause: &'a Clause| clause.tree.compound().unwrap_or_default().0);
        let (lists, predicates): (Vec<_>, _) = program
            .machine
            .iter()
            .partition(|clause| ["variables", "parameters"].contains(&word(clause)));
        for clause in lists {
            this.list(word(clause), &clause.tree.parts[0]).map_err(|fault| clause.locate(fault))?;
        }
        let mut unifier = Unifier::default();
        for clause in predicates {
            let mut declared = this.predicate(program, word(clause), clause)?;
            declared.share_types(&mut unifier, &mut this.types)?;
            this.declared.entry(word(clause)).or_default().push(declared);
        }
        for declared in this.declared.values_mut().flatten() {
            declared.settle_types(&unifier, &this.types)?;
        }
        this.types.retain(|_, of| settle(&unifier, of));
        match this.of("initial") {
            [_] => Ok(this),
            [] => first.refuse(
                "the machine has no initial state",
                "declare its predicate with `initial(name).`",
            ),
            [_, second, ..] => second.clauses[0]
                .refuse("the machine has an initial state already", "join the two with `or`"),
        }
    }

    /// The predicates that this word declares.
    pub fn of(&self, word: &str) -> &[Declared<'a, 't>] {
        self.declared.get(word).map_or(&[], Vec::as_slice)
    }

    /// Every declared predicate.
    pub fn all(&self) -> impl Iterator<Item = &Declared<'a, 't>> {
        self.declared.values().flatten()
    }

    /// Whether the name is that of a parameter, a state variable or the next value of one.
    pub fn is_global(&self, name: &str) -> bool {
        self.parameters.contains(&name)
            || self.state.contains(&name.strip_suffix('_').unwrap_or(name))
    }

    /// The type of a parameter, a state variable or the next value of one, if it has one.
    pub fn type_of(&self, name: &str) -> Option<&Type> {
        self.types.get(name.strip_suffix('_').unwrap_or(name)).filter(|_| self.is_global(name))
    }

    fn list(&mut self, word: &str, list: &Tree<'t>) -> Result<()> {
        for item in list.one_or_list() {
            match item.shape {
                Shape::Variable(name)
                    if !name.ends_with('_')
                        && !self.state.contains(&name)
                        && !self.parameters.contains(&name) =>
                {
                    if word == "variables" { &mut self.state } else { &mut self.parameters }
                        .push(name)
                }
                _ => {
                    return refuse(
                        &item.span,
                        "expected a new variable",
                        "start each name in upper case, end none with `_`, and list it once",
                    );
                }
            }
        }
        Ok(())
    }

    fn predicate(
        &self,
        program: &'a Loaded<'a, 't>,
        word: &str,
        declaration: &Clause,
    ) -> Result<Declared<'a, 't>> {
        let name = match declaration.tree.parts[0].compound() {
            Some((name, [])) if is_plain_atom(name) => name,
            _ => {
                return declaration.refuse(
                    "expected the name of a predicate",
                    format!("write `{word}(name).`, with no arguments and no quotes"),
                );
            }
        };
        if self.all().any(|other| other.key.0 == name) {
            return declaration
                .refuse(format!("{} is declared twice", cite(name)), "remove one declaration");
        }
        let [(key, clauses)] = Vec::from_iter(
            program.groups.range((name.to_owned(), 0)..=(name.to_owned(), usize::MAX)),
        )[..] else {
            return declaration.refuse(
                format!("the {word} {} needs clauses, all with as many arguments", cite(name)),
                "check its spelling and its heads",
            );
        };
        let mut roles: Option<Vec<Role>> = None;
        for clause in clauses {
            let own = clause
                .parts()
                .0
                .parts
                .iter()
                .map(|arg| self.role(word, arg))
                .collect::<Result<Vec<_>>>()
                .map_err(|fault| clause.locate(fault))?;
            if *roles.get_or_insert(own.clone()) != own {
                return clause.refuse(
                    "this clause has the state in other places than the first",
                    "give all heads the same variables",
                );
            }
        }
        let signature = program.types.signatures.get(key).map_or(&[][..], Vec::as_slice);
        let (roles, instance) = (roles.unwrap_or_default(), Instance::new());
        Ok(Declared { key, clauses, roles, signature, instance })
    }

    fn role(&self, word: &str, arg: &Tree<'t>) -> Result<Role<'t>> {
        let name = if let Shape::Variable(name) = arg.shape { name } else { "" };
        let takes_inputs = ["operation", "theorem"].contains(&word);
        match name.strip_suffix('_').filter(|stem| !stem.is_empty()) {
            Some(stem) if takes_inputs && self.state.contains(&stem) => Ok(Role::Next(stem)),
            Some(stem) if takes_inputs => refuse(
                &arg.span,
                format!("{} is no state variable", cite(stem)),
                "a name that ends with `_` is the next value of one in `variables([…])`",
            ),
            _ if self.parameters.contains(&name)
                || word != "axiom" && self.state.contains(&name) =>
            {
                Ok(Role::Global(name))
            }
            _ if takes_inputs => Ok(Role::Input),
            _ => {
                let wanted =
                    if word == "axiom" { "a parameter" } else { "a state variable or a parameter" };
                refuse(
                    &arg.span,
                    format!("expected {wanted}"),
                    "an argument is known by its name: spell it as in `variables([…])` or `parameters([…])`",
                )
            }
        }
    }
}
