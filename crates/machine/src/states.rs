//! The variables for the states of a machine, and calls of its predicates in them.

use std::collections::BTreeMap;

use syllog_logic::Term;

use super::Shown;
use super::declarations::{Declarations, Declared, Role};
use super::obligations::Builder;
use syllog_setlog::parser::Shape;
use syllog_text::scanner::Result;

/// The term for each state variable and parameter.
pub type State<'t> = BTreeMap<&'t str, Term>;

/// The variables of an operation or a theorem.
pub struct Step<'t> {
    pub args: Vec<Term>,
    pub after: State<'t>,
    inputs: Vec<(String, Term)>,
}

impl<'t> Builder<'_, 't> {
    /// A new variable of the type that a state variable or parameter has.
    pub fn global(&mut self, name: &str, label: &str) -> Term {
        let sort = self
            .declarations
            .types
            .get(name)
            .map_or(self.terms.any_sort(), |of| of.sort(&mut self.terms, &Vec::new()));
        self.terms.variable(label, sort)
    }

    pub fn named(&self, names: &[&str], state: &State) -> Vec<(String, Term)> {
        names.iter().map(|&name| (name.into(), state[name])).collect()
    }

    pub fn call(&mut self, declared: &Declared<'_, 't>, args: &[Term]) -> Result<Term> {
        declared.call(&mut self.terms, self.predicates, args)
    }

    /// The arguments of a predicate that has no inputs.
    pub fn arguments_in(&self, declared: &Declared, state: &State) -> Vec<Term> {
        declared
            .roles
            .iter()
            .filter_map(|role| if let Role::Global(name) = role { Some(state[name]) } else { None })
            .collect()
    }

    pub fn holds_in(&mut self, declared: &Declared<'_, 't>, state: &State) -> Result<Term> {
        self.call(declared, &self.arguments_in(declared, state))
    }

    /// A state variable with no next value among the arguments stays as it is.
    pub fn step(&mut self, declared: &Declared<'_, 't>) -> Step<'t> {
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
                    let input = self.terms.variable(&label, sort);
                    step.inputs.push((label, input));
                    input
                }
            });
        }
        step
    }

    /// The variable for the next value of a state variable, which may differ from now on.
    pub fn next(&mut self, name: &'t str, after: &mut State<'t>) -> Term {
        if after[name] == self.globals[name] {
            after.insert(name, self.global(name, &format!("{name}_")));
        }
        after[name]
    }

    /// What a counterexample shows.
    pub fn shown(&self, step: &Step, with_after: bool) -> Vec<Shown> {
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
