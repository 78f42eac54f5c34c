//! Clauses as definitions of predicates.
//!
//! A predicate holds where the body of some clause does, for some values of that clause's
//! variables. One that is not recursive is put in the place of its calls.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Op, Predicate, Query, Term, Terms};

use super::clauses::{Clause, Key};
use super::parser::{Shape, Tree};
use super::program::Loaded;
use super::reading::Reading;
use super::translator::{MAX_NEW_TERMS, Translator, fresh};
use super::{flow, strata};
use syllog_text::Diagnostic;
use syllog_text::scanner::{Result, cite, refuse};

/// A definition with more terms than this stays a call, so that expansion cannot blow up.
const MAX_INLINED: usize = 20_000;

/// What a call of a predicate becomes.
#[derive(Clone, Copy)]
pub enum Use {
    Call(Predicate),
    /// The body, for the arguments.
    Inline(Predicate),
    /// The atom is a member of this set.
    Member(Term),
}

/// What a program is read for.
#[derive(Clone)]
pub enum Purpose {
    Queries,
    /// Obligations deny predicates, so a variable that an equation defines is replaced by its term.
    Machine,
    /// Commas join goals, and a predicate with no clause is false, which gives one of these warnings.
    StableModels(RefCell<Vec<Diagnostic>>),
}

#[derive(Clone)]
pub struct Predicates<'a, 't> {
    pub program: &'a Loaded<'a, 't>,
    pub uses: BTreeMap<Key, Use>,
    /// The variables that stand for tables while a program is grounded.
    pub tables: HashSet<Term>,
    pub purpose: Purpose,
    pub is_marked: bool,
    /// Whether an arithmetic expression was translated as a value.
    pub has_expressions: Cell<bool>,
    /// The terms that were made to put bodies in the place of calls.
    expanded: Cell<usize>,
}

/// The sort that each type variable stands for.
pub type Sorts = Vec<(String, Term)>;

impl<'a, 't> Predicates<'a, 't> {
    /// Every call stays a call, of a predicate that is not defined yet.
    pub fn declare(terms: &mut Terms, program: &'a Loaded<'a, 't>, purpose: Purpose) -> Self {
        let call = |key: &Key| (key.clone(), Use::Call(terms.predicate(&key.0, key.1 as u32)));
        Self {
            program,
            uses: program.groups.keys().map(call).collect(),
            tables: HashSet::new(),
            purpose,
            is_marked: false,
            has_expressions: Cell::new(false),
            expanded: Cell::new(0),
        }
    }

    /// Defines the predicates of a stratified program. One that is recursive, and that the goals
    /// need, is listed instead if it can be: no rule of the kernel shows that a loop derives nothing.
    pub fn define(
        terms: &mut Terms,
        program: &'a Loaded<'a, 't>,
        purpose: Purpose,
        goals: &[&Tree],
        Reading { list, is_marked }: Reading,
    ) -> Result<Self> {
        // A first reading, in which every call stays, shows what depends on what.
        let (mut draft, keys) = (Terms::new(), Vec::from_iter(program.groups.keys()));
        let mut drafted = Self::declare(&mut draft, program, Purpose::Queries);
        let drafts = keys
            .iter()
            .map(|key| drafted.define_one(&mut draft, key, false))
            .collect::<Result<Vec<_>>>()?;
        let order = strata::order(&draft, &drafts).or_else(|place| {
            let name = cite(&format!("{}/{}", keys[place].0, keys[place].1));
            let message = format!("the program is not stratified: {name} depends on itself through a negation or a set");
            program.groups[keys[place]][0].refuse(message, "`syllog models` lists the stable models of such a program")
        })?;

        let recursive = order
            .iter()
            .filter(|(_, is_recursive)| *is_recursive)
            .map(|&(place, _)| keys[place])
            .collect();
        let mut tables =
            list.map(|list| list(terms, program, &recursive, goals)).unwrap_or_default();
        let mut predicates = Self {
            is_marked,
            has_expressions: drafted.has_expressions,
            ..Self::declare(terms, program, purpose)
        };
        predicates
            .uses
            .extend(tables.iter().map(|(key, &table)| (key.clone(), Use::Member(table))));
        for (place, is_recursive) in order {
            if is_recursive && program.types.is_polymorphic(keys[place]) {
                return program.groups[keys[place]][0].refuse(
                    "a recursive predicate cannot be polymorphic",
                    "give it one type with `dec_p_type`, or none",
                );
            }
            if tables.remove(keys[place]).is_none() {
                predicates.define_one(terms, keys[place], !is_recursive)?;
            }
        }
        Ok(predicates)
    }

    /// Whether what was translated so far may mean something else in a marked reading.
    pub fn needs_marks(&self) -> bool {
        self.has_expressions.get() || self.program.is_partly_typed()
    }

    /// The formula that confines a value to a type, which has this sort.
    pub fn type_test(&self, terms: &mut Terms, value: Term, sort: Term) -> Term {
        let sort = if self.is_marked { flow::declared(terms, sort) } else { sort };
        terms.is(value, sort)
    }

    /// The warnings since the last call.
    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        if let Purpose::StableModels(warnings) = &self.purpose {
            warnings.take()
        } else {
            Vec::new()
        }
    }

    /// Defines a predicate that is declared.
    pub fn define_one(
        &mut self,
        terms: &mut Terms,
        key: &Key,
        may_inline: bool,
    ) -> Result<Predicate> {
        let (Use::Call(predicate) | Use::Inline(predicate)) = self.uses[key] else {
            unreachable!("a table has no definition")
        };
        let before = terms.count();
        self.define_as(terms, predicate, &self.program.groups[key], &Sorts::new())?;
        if may_inline
            && (terms.count() - before <= MAX_INLINED || self.program.types.is_polymorphic(key))
        {
            self.uses.insert(key.clone(), Use::Inline(predicate));
        }
        Ok(predicate)
    }

    /// The body that some clauses would have for these arguments.
    pub fn expand(
        &self,
        terms: &mut Terms,
        clauses: &[Clause<'_, 't>],
        sorts: &Sorts,
        args: &[Term],
    ) -> Result<Term> {
        let predicate = terms.predicate("instance", args.len() as u32);
        self.define_as(terms, predicate, clauses, sorts)?;
        Ok(Use::Inline(predicate).apply(terms, "", args))
    }

    fn define_as(
        &self,
        terms: &mut Terms,
        predicate: Predicate,
        clauses: &[Clause<'_, 't>],
        sorts: &Sorts,
    ) -> Result<()> {
        let parameters: Vec<_> =
            (0..terms.definition(predicate).arity).map(|_| fresh(terms, "parameter")).collect();
        let mut cases = Vec::new();
        for clause in clauses {
            let (mut translator, (head, body)) = (Translator::new(terms, self), clause.parts());
            (translator.typing, translator.sorts) = (Some(&clause.typing), sorts);
            cases.push(
                translator
                    .clause(&head.parts, &parameters, body)
                    .map_err(|fault| clause.locate(fault))?,
            );
        }
        let body = if let [only] = cases[..] { only } else { terms.or(&cases) };
        terms.define(predicate, &parameters, body);
        Ok(())
    }
}

impl Use {
    /// The formula for a call of the predicate of this name.
    pub fn apply(self, terms: &mut Terms, name: &str, args: &[Term]) -> Term {
        match self {
            Use::Call(predicate) => terms.call(predicate, args),
            Use::Inline(predicate) => {
                let call = terms.call(predicate, args);
                terms.unfold(call).unwrap_or(call)
            }
            Use::Member(table) => {
                let atom = terms.construct(name, args);
                terms.member(atom, table)
            }
        }
    }
}

impl<'t> Translator<'_, 't> {
    /// The formula for a clause, with the parameters for the arguments of its head.
    pub fn clause(
        mut self,
        head: &[Tree<'t>],
        parameters: &[Term],
        body: Option<&Tree<'t>>,
    ) -> Result<Term> {
        let (mut conditions, mut others) = (Vec::new(), Vec::new());
        for (arg, &parameter) in head.iter().zip(parameters) {
            match arg.shape {
                Shape::Variable("_") => {}
                Shape::Variable(name) if !self.scope.iter().any(|&(bound, _)| bound == name) => {
                    self.scope.push((name, parameter))
                }
                _ => others.push((arg, parameter)),
            }
        }
        self.binders = 1;
        for (arg, parameter) in others {
            let value = self.value(arg, &mut conditions)?;
            conditions.push(self.terms.equal(parameter, value));
        }
        body.map_or(Ok(()), |body| self.goal(body, true, &mut conditions))?;
        self.restrict_locals(&mut conditions);
        let mut locals = free_variables(self.terms, &conditions);
        locals
            .retain(|local| !parameters.contains(local) && !self.predicates.tables.contains(local));
        if self.predicates.is_marked || matches!(self.predicates.purpose, Purpose::Machine) {
            self.eliminate(&mut locals, &mut conditions);
        }
        let conjuncts = self.some(&locals, conditions);
        Ok(self.all(conjuncts))
    }

    /// A call of one of the user's predicates; `None` if there is none of this name and arity.
    pub fn user_call(
        &mut self,
        name: &str,
        goal: &Tree<'t>,
        out: &mut Vec<Term>,
    ) -> Result<Option<Term>> {
        let (key, predicates) = ((name.to_owned(), goal.parts.len()), self.predicates);
        let Some(&how) = predicates.uses.get(&key) else { return Ok(None) };
        let args = goal.parts.iter().map(|arg| self.value(arg, out)).collect::<Result<Vec<_>>>()?;
        let (before, may_expand) = (self.terms.count(), predicates.expanded.get() <= MAX_NEW_TERMS);
        let formula =
            match (how, self.typing.and_then(|typing| typing.instances.get(&goal.span.start))) {
                (Use::Inline(_), Some(_)) if !may_expand => {
                    let message = format!("polymorphic calls expand to over {MAX_NEW_TERMS} terms");
                    return refuse(
                        &goal.span,
                        message,
                        "give some predicates one type with `dec_p_type`",
                    );
                }
                (Use::Inline(predicate), None) if !may_expand => self.terms.call(predicate, &args),
                (Use::Inline(_), Some(instance)) => {
                    let sorts = instance
                        .iter()
                        .map(|(name, of)| (name.clone(), of.sort(self.terms, self.sorts)))
                        .collect();
                    predicates.expand(
                        self.terms,
                        &predicates.program.groups[&key],
                        &sorts,
                        &args,
                    )?
                }
                _ => how.apply(self.terms, name, &args),
            };
        predicates.expanded.set(predicates.expanded.get() + self.terms.count() - before);
        Ok(Some(formula))
    }
}

/// The variables in some terms, oldest first.
pub fn free_variables(terms: &Terms, roots: &[Term]) -> Vec<Term> {
    let (mut found, mut seen, mut open) = (Vec::new(), HashSet::new(), roots.to_vec());
    while let Some(term) = open.pop() {
        if !terms.is_ground(term) && seen.insert(term) {
            found.extend(matches!(terms.op(term), Op::Apply(_)).then_some(term));
            open.extend(terms.args(term));
        }
    }
    found.sort_unstable();
    found
}

/// Names the variables of each quantifier that only `∧` and `∨` stand above, so that a model gives
/// their values, and makes each conjunct an assertion.
pub fn name_existentials(terms: &mut Terms, query: &mut Query) {
    fn name(terms: &mut Terms, formula: Term, done: &mut HashMap<Term, Term>) -> Term {
        let (op, parts) = match (done.get(&formula), terms.op(formula)) {
            (Some(&named), _) => return named,
            (_, Op::Exists(count)) => {
                let variables: Vec<_> = (0..count).map(|_| fresh(terms, "_")).collect();
                (Op::And, terms.instantiate(formula, &variables))
            }
            (_, op @ (Op::And | Op::Or)) => (op, terms.args(formula).to_vec()),
            _ => return formula,
        };
        let parts: Vec<_> = parts.into_iter().map(|part| name(terms, part, done)).collect();
        *done.entry(formula).or_insert(terms.make(op, &parts))
    }
    let (mut done, mut seen) = (HashMap::new(), HashSet::new());
    let mut open: Vec<_> =
        query.assertions.drain(..).map(|formula| name(terms, formula, &mut done)).collect();
    open.reverse();
    while let Some(formula) = open.pop() {
        match terms.op(formula) {
            _ if !seen.insert(formula) => {}
            Op::And => open.extend(terms.args(formula).iter().rev()),
            _ => query.assertions.push(formula),
        }
    }
}
