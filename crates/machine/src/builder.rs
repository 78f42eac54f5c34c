//! The obligations as they are made: from formulas to queries.

use std::collections::{BTreeMap, BTreeSet};

use syllog_logic::{Query, Term, Terms};
use syllog_setlog::clauses::Clause;
use syllog_setlog::flow::Fault;
use syllog_setlog::parser::Shape;
use syllog_setlog::predicates::{Predicates, Purpose, free_variables, name_existentials};
use syllog_setlog::program::Loaded;
use syllog_setlog::reading::{Findings, Reading};
use syllog_setlog::translator::Translator;
use syllog_text::Diagnostic;
use syllog_text::scanner::{Result, cite};

use super::declarations::{Declarations, Declared};
use super::states::State;
use super::{Obligation, Shown};

/// Each operation has an obligation for each invariant, and each of those holds all invariants.
const MAX_OBLIGATIONS: usize = 20_000;

/// A declared predicate, for some arguments.
#[derive(Clone)]
pub struct Call<'a, 't> {
    pub declared: &'a Declared<'a, 't>,
    pub args: Vec<Term>,
    pub holds: Term,
}

/// What an obligation asks, in the words of the specification.
#[derive(Clone, Default)]
pub struct Sketch<'a, 't> {
    /// Each conclusion must follow from these.
    pub premises: Vec<Term>,
    pub conclusion: Option<Call<'a, 't>>,
    /// Each state variable whose type is a conclusion, with that test. It has no marks.
    pub types: Vec<(&'t str, Term)>,
    /// These must be able to hold together. With none, nothing must.
    pub possible: Vec<Call<'a, 't>>,
}

#[derive(Clone)]
pub struct Builder<'a, 't> {
    pub terms: Terms,
    pub predicates: Predicates<'a, 't>,
    pub declarations: &'a Declarations<'a, 't>,
    pub globals: State<'t>,
    pub obligations: Vec<Obligation>,
    /// One for each obligation.
    pub sketches: Vec<Sketch<'a, 't>>,
    pub findings: Findings,
    /// The marked test of each variable whose type is not its declared sort.
    pub(crate) tests: BTreeMap<Term, Term>,
    /// Those of the obligations, in lower case.
    names: BTreeSet<String>,
}

impl<'a, 't> Builder<'a, 't> {
    pub(crate) fn build(
        program: &'a Loaded<'a, 't>,
        declarations: &'a Declarations<'a, 't>,
        reading: Reading,
    ) -> Result<Self> {
        let heads: Vec<_> = program.groups.values().map(|clauses| clauses[0].parts().0).collect();
        let (mut terms, globals, obligations, sketches, findings, tests, names) =
            Default::default();
        let predicates =
            Predicates::define(&mut terms, program, Purpose::Machine, &heads, reading)?;
        let mut this = Self {
            terms,
            predicates,
            declarations,
            globals,
            obligations,
            sketches,
            findings,
            tests,
            names,
        };
        for clause in declarations.all().flat_map(|declared| declared.clauses) {
            this.local_state(clause, false)?.map_or(Ok(()), Err)?;
        }
        this.add_obligations().map(|()| this)
    }

    /// A variable that is no argument is local. With the name of part of the state it would leave
    /// that part alone, and the obligations would hold for the wrong reason. With `by_pattern`, a
    /// variable inside an argument is one too.
    pub fn local_state(
        &mut self,
        clause: &Clause<'_, 't>,
        by_pattern: bool,
    ) -> Result<Option<Diagnostic>> {
        let (mut translator, (head, body)) =
            (Translator::new(&mut self.terms, &self.predicates), clause.parts());
        translator.values(&head.parts, &mut Vec::new()).map_err(|fault| clause.locate(fault))?;
        body.map(|body| translator.conjuncts(body, true))
            .transpose()
            .map_err(|fault| clause.locate(fault))?;
        let arguments =
            if by_pattern { head.subtrees().collect() } else { Vec::from_iter(&head.parts) };
        let is_argument = |name| {
            arguments.iter().any(|arg| matches!(arg.shape, Shape::Variable(own) if own == name))
        };
        let locals = translator.free_names().filter(|&(_, name)| !is_argument(name));
        let first = locals.filter(|(_, name)| self.declarations.is_global(name)).min();
        Ok(first.map(|(at, name)| {
            let message =
                format!("{} is no argument of this clause, so it is not the machine's", cite(name));
            let hint = "make it an argument of the head, or rename it";
            clause.locate(Diagnostic::new(at..at + name.len(), message, hint))
        }))
    }

    /// Adds the tests for the types of the variables in some formulas.
    pub(crate) fn confine(&self, formulas: &mut Vec<Term>) {
        let variables = free_variables(&self.terms, formulas);
        formulas.extend(variables.iter().filter_map(|variable| self.tests.get(variable)));
    }

    /// The formulas without marks, and after them any tests for the types of their variables.
    pub fn settle(&mut self, about: &Declared, mut formulas: Vec<Term>) -> Result<Vec<Term>> {
        if Query::new(&formulas[..]).first_ill_formed(&self.terms).is_some() {
            return about.clauses[0]
                .refuse("the obligation is nested too deeply", "name its inner parts");
        }
        if self.predicates.is_marked {
            self.confine(&mut formulas);
            self.findings
                .settle(&mut self.terms, &mut formulas)
                .map_err(|it| refusal(about, it))?;
        }
        Ok(formulas)
    }

    pub(crate) fn add(
        &mut self,
        about: &Declared,
        name: String,
        sketch: Sketch<'a, 't>,
        mut shown: Vec<Shown>,
    ) -> Result<()> {
        if self.obligations.len() == MAX_OBLIGATIONS {
            let message = format!("the machine has over {MAX_OBLIGATIONS} obligations");
            return about.clauses[0].refuse(message, "join some invariants with `&`");
        }
        // Each names a file, and some systems ignore case.
        if !self.names.insert(name.to_lowercase()) {
            return about.clauses[0].refuse(
                format!("two obligations would be named {}", cite(&name)),
                "rename a predicate",
            );
        }
        shown.retain(|(_, variables)| !variables.is_empty());
        let mut obligation = Obligation { name, shown, ..Obligation::default() };
        let (mut asked, types) = (Vec::new(), Vec::from_iter(sketch.types.iter().map(|it| it.1)));
        if sketch.conclusion.is_some() || !types.is_empty() {
            let denial = sketch.conclusion.as_ref().map(|it| self.terms.not(it.holds));
            asked.push((sketch.premises.iter().copied().chain(denial).collect(), false));
        }
        if !sketch.possible.is_empty() {
            asked.push((Vec::from_iter(sketch.possible.iter().map(|it| it.holds)), true));
        }
        for (mut formulas, must_hold) in asked {
            // So that a counterexample has a value for each.
            let (variables, any) =
                (obligation.shown.iter().flat_map(|it| &it.1), self.terms.any_sort());
            formulas.extend(variables.map(|&(_, variable)| self.terms.is(variable, any)));
            let mut query = Query::new(self.settle(about, formulas)?);
            if !types.is_empty() && !must_hold {
                let are_kept = self.terms.and(&types);
                query.assertions.push(self.terms.not(are_kept));
            }
            name_existentials(&mut self.terms, &mut query);
            query.program = format!("{}:{}", obligation.name, self.predicates.program.text).into();
            obligation.queries.push(query);
            obligation.must_hold.push(must_hold);
        }
        self.obligations.push(obligation);
        self.sketches.push(sketch);
        Ok(())
    }
}

pub(crate) fn refusal(about: &Declared, fault: Fault) -> Diagnostic {
    about.clauses[0].locate(fault.at(&about.clauses[0].parts().0.span))
}
