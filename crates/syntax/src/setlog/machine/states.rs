//! The variables for the states of a machine, and calls of its predicates in them.

use syllog_logic::Term;

use super::Shown;
use super::declarations::{Declarations, Declared, Role};
use super::obligations::{Builder, State};
use crate::setlog::parser::Shape;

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

    pub fn call(&mut self, declared: &Declared, args: &[Term]) -> Term {
        self.predicates.uses[declared.key].apply(&mut self.terms, &declared.key.0, args)
    }

    /// The arguments of a predicate that has no inputs.
    pub fn arguments_in(&self, declared: &Declared, state: &State) -> Vec<Term> {
        declared
            .roles
            .iter()
            .filter_map(|role| if let Role::Global(name) = role { Some(state[name]) } else { None })
            .collect()
    }

    pub fn holds_in(&mut self, declared: &Declared, state: &State) -> Term {
        self.call(declared, &self.arguments_in(declared, state))
    }

    /// The arguments of an operation, the state after it, and what a counterexample shows. A state
    /// variable with no next value among the arguments stays as it is.
    pub fn transition(
        &mut self,
        declared: &Declared<'_, 't>,
    ) -> (Vec<Term>, State<'t>, Vec<Shown>) {
        let (mut args, mut after, mut inputs) =
            (Vec::new(), self.globals.clone(), Vec::<(String, Term)>::new());
        let signature = self.predicates.program.types.signatures.get(declared.key);
        for (place, (role, arg)) in
            declared.roles.iter().zip(&declared.clauses[0].parts().0.parts).enumerate()
        {
            args.push(match *role {
                Role::Global(name) => self.globals[name],
                Role::Next(name) if after[name] != self.globals[name] => after[name],
                Role::Next(name) => {
                    after.insert(name, self.global(name, &format!("{name}_")));
                    after[name]
                }
                Role::Input => {
                    let label = if let Shape::Variable(name) = arg.shape {
                        name.into()
                    } else {
                        format!("argument {}", place + 1)
                    };
                    let sort = signature.map_or(self.terms.any_sort(), |types| {
                        types[place].sort(&mut self.terms, &Vec::new())
                    });
                    inputs.push((label.clone(), self.terms.variable(&label, sort)));
                    inputs[inputs.len() - 1].1
                }
            });
        }
        let Declarations { parameters, state, .. } = self.declarations;
        let mut shown = vec![
            ("parameters", self.named(parameters, &after)),
            ("before", self.named(state, &self.globals)),
            ("inputs", inputs),
        ];
        shown.extend(
            (after != self.globals
                || self
                    .declarations
                    .of("theorem")
                    .iter()
                    .all(|theorem| theorem.key != declared.key))
            .then(|| ("after", self.named(state, &after))),
        );
        (args, after, shown)
    }
}
