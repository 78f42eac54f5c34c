//! Which obligations a machine has, and what each of them asks.

use syllog_logic::Term;
use syllog_text::scanner::Result;

use super::builder::{Builder, Call, Sketch};
use super::declarations::Declared;
use super::states::Step;

fn formulas(calls: &[Call]) -> Vec<Term> {
    calls.iter().map(|call| call.holds).collect()
}

impl<'a, 't> Builder<'a, 't> {
    pub(crate) fn add_obligations(&mut self) -> Result<()> {
        let declarations = self.declarations;
        for &name in declarations.parameters.iter().chain(&declarations.state) {
            let variable = self.global(name, name);
            self.globals.insert(name, variable);
        }
        let before = self.globals.clone();
        let [axioms, invariants] = ["axiom", "invariant"].map(|word| {
            let calls = declarations.of(word).iter().map(|it| self.holds_in(it, &before));
            calls.collect::<Result<Vec<_>>>()
        });
        let (axioms, invariants) = (axioms?, invariants?);
        let assumed = [formulas(&axioms), formulas(&invariants)].concat();
        if let Some(first) = declarations.of("axiom").first() {
            let sketch = Sketch { possible: axioms.clone(), ..Sketch::default() };
            self.add(first, "axioms_sat".into(), sketch, Vec::new())?;
            self.parameters(first)?;
        }
        let mut steps = vec![self.initial(&declarations.of("initial")[0], &axioms)?];
        for operation in declarations.of("operation") {
            steps.push(self.operation(operation, &axioms, &assumed)?);
        }
        for place in 0..declarations.of("theorem").len() {
            self.theorem(place, &assumed)?;
        }
        self.refuse_expressions_in_state(&formulas(&axioms), &steps)
    }

    fn parameters(&mut self, first: &Declared) -> Result<()> {
        if !self.predicates.is_marked {
            return Ok(());
        }
        let (declarations, step) = (self.declarations, self.choice());
        let axioms = declarations.of("axiom").iter().map(|it| self.holds_in(it, &step.after));
        let axioms = axioms.collect::<Result<Vec<_>>>()?;
        let shown = vec![("parameters", self.named(&declarations.parameters, &step.after))];
        self.add_types(first, "axioms_have_types".into(), formulas(&axioms), &step, shown)
    }

    fn initial(
        &mut self,
        initial: &'a Declared<'a, 't>,
        axioms: &[Call<'a, 't>],
    ) -> Result<(Call<'a, 't>, Step<'t>)> {
        let (declarations, step) = (self.declarations, self.first_step(initial));
        let starts = self.call(initial, step.args.clone())?;
        let possible = [axioms, std::slice::from_ref(&starts)].concat();
        let shown = vec![
            ("parameters", self.named(&declarations.parameters, &step.after)),
            ("state", self.named(&declarations.state, &step.after)),
        ];
        let name = format!("{}_has_types", initial.key.0);
        self.add_types(initial, name, formulas(&possible), &step, shown.clone())?;
        for invariant in declarations.of("invariant") {
            let sketch = Sketch {
                premises: formulas(&possible),
                conclusion: Some(self.holds_in(invariant, &step.after)?),
                possible: possible.clone(),
                ..Sketch::default()
            };
            let name = format!("{}_sat_{}", initial.key.0, invariant.key.0);
            self.add(invariant, name, sketch, shown.clone())?;
        }
        Ok((starts, step))
    }

    fn operation(
        &mut self,
        operation: &'a Declared<'a, 't>,
        axioms: &[Call<'a, 't>],
        assumed: &[Term],
    ) -> Result<(Call<'a, 't>, Step<'t>)> {
        let (step, name) = (self.step(operation), &operation.key.0);
        self.release(operation, &step);
        let (taken, shown) = (self.call(operation, step.args.clone())?, self.shown(&step, true));
        let possible = [axioms, std::slice::from_ref(&taken)].concat();
        let sketch = Sketch { possible, ..Sketch::default() };
        self.add(operation, format!("{name}_is_sat"), sketch, Vec::new())?;
        let premises = [assumed, &[taken.holds]].concat();
        self.add_types(
            operation,
            format!("{name}_keeps_types"),
            premises.clone(),
            &step,
            shown.clone(),
        )?;
        for invariant in self.declarations.of("invariant") {
            let conclusion = Some(self.holds_in(invariant, &step.after)?);
            let sketch = Sketch { premises: premises.clone(), conclusion, ..Sketch::default() };
            self.add(operation, format!("{name}_pi_{}", invariant.key.0), sketch, shown.clone())?;
        }
        Ok((taken, step))
    }
}
