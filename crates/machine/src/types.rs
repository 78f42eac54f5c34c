//! What the obligations assume of the state before a step, and so must hold of the state after it:
//! each variable has its type, and arithmetic finds no expression in it.

use syllog_logic::Term;
use syllog_setlog::flow::Flow;
use syllog_text::scanner::{Result, cite};

use super::Shown;
use super::builder::{Builder, Call, Sketch, refusal};
use super::declarations::Declared;
use super::states::Step;

impl<'a, 't> Builder<'a, 't> {
    /// The parameters and state variables to which a step gives values, with those values.
    fn changed(&self, step: &Step<'t>) -> Vec<(&'t str, Term)> {
        let names = self.declarations.parameters.iter().chain(&self.declarations.state);
        let all = names.map(|&name| (name, step.after[name]));
        all.filter(|&(name, value)| value != self.globals[name]).collect()
    }

    /// A predicate with no types says nothing of those of the values that it gives.
    pub(crate) fn release(&mut self, declared: &Declared, step: &Step<'t>) {
        if declared.signature.is_empty() {
            self.changed(step).iter().for_each(|(_, value)| _ = self.tests.remove(value));
        }
    }

    /// Adds the obligation that the values of a step have their types, unless that is known.
    pub(crate) fn add_types(
        &mut self,
        about: &Declared,
        name: String,
        premises: Vec<Term>,
        step: &Step<'t>,
        shown: Vec<Shown>,
    ) -> Result<()> {
        if !self.predicates.is_marked {
            return Ok(());
        }
        let mut typed = Vec::new();
        for (name, value) in self.changed(step) {
            let sort =
                self.declarations.types.get(name).map(|of| of.sort(&mut self.terms, &Vec::new()));
            typed.extend(sort.map(|sort| (name, value, sort)));
        }
        // A parameter that the axioms leave open is an input, whether or not they are checked.
        if !about.signature.is_empty()
            || self.declarations.of("axiom").iter().any(|it| it.key == about.key)
        {
            let mut formulas = premises.clone();
            self.confine(&mut formulas);
            let mut flow = Flow::of(&mut self.terms, &formulas).map_err(|it| refusal(about, it))?;
            typed.retain(|&(_, value, sort)| flow.may_leave(value, sort));
        }
        if typed.is_empty() {
            return Ok(());
        }
        self.findings.has_changes = true;
        let types = typed.into_iter().map(|(name, value, sort)| (name, self.terms.is(value, sort)));
        let sketch = Sketch { premises, types: types.collect(), ..Sketch::default() };
        self.add(about, name, sketch, shown)
    }

    /// An expression in a variable with no type could grow with each step, and no obligation would
    /// show the next step what it holds.
    pub(crate) fn refuse_expressions_in_state(
        &mut self,
        axioms: &[Term],
        steps: &[(Call<'a, 't>, Step<'t>)],
    ) -> Result<()> {
        if !self.predicates.is_marked || !self.predicates.has_expressions.get() {
            return Ok(());
        }
        let (mut all, mut suspects) = (Vec::new(), Vec::new());
        for sketch in &self.sketches {
            all.extend(sketch.premises.iter().chain(sketch.conclusion.iter().map(|it| &it.holds)));
        }
        for (call, step) in steps {
            let mut changed = self.changed(step);
            changed.retain(|(name, _)| !self.declarations.types.contains_key(name));
            all.push(call.holds);
            all.extend(
                changed.iter().map(|&(name, value)| self.terms.equal(value, self.globals[name])),
            );
            let own = [axioms, &[call.holds]].concat();
            let mut flow =
                Flow::of(&mut self.terms, &own).map_err(|it| refusal(call.declared, it))?;
            changed.retain(|&(_, value)| flow.holds_expression(value, false));
            suspects.extend(changed.into_iter().map(|(name, _)| (call.declared, name)));
        }
        let Some(&(first, _)) = suspects.first() else { return Ok(()) };
        let mut flow = Flow::of(&mut self.terms, &all).map_err(|it| refusal(first, it))?;
        let read =
            suspects.into_iter().find(|(_, name)| flow.holds_expression(self.globals[name], true));
        read.map_or(Ok(()), |(declared, name)| {
            declared.clauses[0].refuse(
                format!("this may leave an expression in {}, and a state that arithmetic must evaluate is not supported", cite(name)),
                format!("give it a number, as in `{name}_ is {name}+1`"),
            )
        })
    }
}
