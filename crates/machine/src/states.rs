//! The variables for the states of a machine, and calls of its predicates in them.

use std::collections::BTreeMap;

use syllog_logic::Term;

use super::Shown;
use super::builder::{Builder, Call};
use super::declarations::{Declarations, Declared, Role};
use syllog_setlog::parser::Shape;
use syllog_setlog::translator::fresh;
use syllog_text::scanner::Result;

/// The term for each state variable and parameter.
pub type State<'t> = BTreeMap<&'t str, Term>;

/// The variables of an operation or a theorem.
pub struct Step<'t> {
    pub args: Vec<Term>,
    pub after: State<'t>,
    inputs: Vec<(String, Term)>,
}

impl<'a, 't> Builder<'a, 't> {
    fn sort_of(&mut self, name: &str) -> Term {
        let of = self.declarations.types.get(name);
        of.map_or(self.terms.any_sort(), |of| of.sort(&mut self.terms, &Vec::new()))
    }

    /// A new variable of the type that a state variable or parameter has.
    pub(crate) fn global(&mut self, name: &str, label: &str) -> Term {
        let sort = self.sort_of(name);
        self.terms.variable(label, sort)
    }

    /// A new variable that a step may give a value. With marks, its type is a test like any other.
    fn given(&mut self, label: &str, sort: Term) -> Term {
        if !self.predicates.is_marked || sort == self.terms.any_sort() {
            return self.terms.variable(label, sort);
        }
        let variable = fresh(&mut self.terms, label);
        self.tests.insert(variable, self.predicates.type_test(&mut self.terms, variable, sort));
        variable
    }

    pub(crate) fn named(&self, names: &[&str], state: &State) -> Vec<(String, Term)> {
        names.iter().map(|&name| (name.into(), state[name])).collect()
    }

    pub(crate) fn call(
        &mut self,
        declared: &'a Declared<'a, 't>,
        args: Vec<Term>,
    ) -> Result<Call<'a, 't>> {
        let holds = declared.call(&mut self.terms, &self.predicates, &args)?;
        Ok(Call { declared, args, holds })
    }

    /// The arguments of a predicate that has no inputs.
    pub(crate) fn arguments_in(&self, declared: &Declared, state: &State) -> Vec<Term> {
        declared
            .roles
            .iter()
            .filter_map(|role| if let Role::Global(name) = role { Some(state[name]) } else { None })
            .collect()
    }

    pub(crate) fn holds_in(
        &mut self,
        declared: &'a Declared<'a, 't>,
        state: &State,
    ) -> Result<Call<'a, 't>> {
        self.call(declared, self.arguments_in(declared, state))
    }

    /// The step that gives the parameters their values.
    pub(crate) fn choice(&mut self) -> Step<'t> {
        let mut after = self.globals.clone();
        for &name in &self.declarations.parameters {
            let sort = self.sort_of(name);
            after.insert(name, self.given(name, sort));
        }
        Step { args: Vec::new(), after, inputs: Vec::new() }
    }

    /// The step into the initial state.
    pub(crate) fn first_step(&mut self, initial: &Declared<'_, 't>) -> Step<'t> {
        let mut after = self.globals.clone();
        for &name in &self.declarations.state {
            if self.predicates.is_marked && initial.roles.contains(&Role::Global(name)) {
                let sort = self.sort_of(name);
                after.insert(name, self.given(name, sort));
            }
        }
        let step = Step { args: self.arguments_in(initial, &after), after, inputs: Vec::new() };
        self.release(initial, &step);
        step
    }

    /// A state variable with no next value among the arguments stays as it is.
    pub(crate) fn step(&mut self, declared: &Declared<'_, 't>) -> Step<'t> {
        let mut step = Step { args: Vec::new(), after: self.globals.clone(), inputs: Vec::new() };
        for (place, (role, arg)) in
            declared.roles.iter().zip(&declared.clauses[0].parts().0.parts).enumerate()
        {
            step.args.push(match *role {
                Role::Global(name) => self.globals[name],
                Role::Next(name) => self.next(name, &mut step.after),
                Role::Input => {
                    let label = if let Shape::Variable(name) = arg.shape
                        && name != "_"
                    {
                        name.into()
                    } else {
                        format!("argument {}", place + 1)
                    };
                    let sort = declared.sort(&mut self.terms, place);
                    let sort = sort.unwrap_or(self.terms.any_sort());
                    let input = self.given(&label, sort);
                    step.inputs.push((label, input));
                    input
                }
            });
        }
        step
    }

    /// The variable for the next value of a state variable, which may differ from now on.
    pub(crate) fn next(&mut self, name: &'t str, after: &mut State<'t>) -> Term {
        if after[name] == self.globals[name] {
            let sort = self.sort_of(name);
            after.insert(name, self.given(&format!("{name}_"), sort));
        }
        after[name]
    }

    /// What a counterexample shows.
    pub(crate) fn shown(&self, step: &Step, with_after: bool) -> Vec<Shown> {
        let Declarations { parameters, state, .. } = self.declarations;
        let mut shown = vec![
            ("parameters", self.named(parameters, &self.globals)),
            ("before", self.named(state, &self.globals)),
            ("inputs", step.inputs.clone()),
        ];
        shown.extend(with_after.then(|| ("after", self.named(state, &step.after))));
        shown
    }
}
