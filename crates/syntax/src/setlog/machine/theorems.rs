//! The obligation of a theorem, and the hypotheses that its clause `proof_…` gives it.

use syllog_logic::Term;

use super::Obligation;
use super::declarations::{Declared, Role};
use super::obligations::Builder;
use super::states::Step;
use crate::scanner::{Result, cite};
use crate::setlog::clauses::Clause;
use crate::setlog::parser::{Shape, Tree};
use crate::setlog::translator::Translator;
use crate::setlog::types::Typing;

impl<'t> Builder<'_, 't> {
    /// A theorem follows from the hypotheses in its clause `proof_…`, or else from all axioms and invariants.
    pub fn theorem(&mut self, place: usize, assumed: &[Term]) -> Result<()> {
        let (declarations, program) = (self.declarations, self.predicates.program);
        let theorem = &declarations.of("theorem")[place];
        let (mut step, name) = (self.step(theorem), format!("proof_{}", theorem.key.0));
        let hypotheses = match Vec::from_iter(
            program.groups.iter().filter(|(key, _)| key.0 == name).flat_map(|(_, clauses)| clauses),
        )[..]
        {
            [] => assumed.to_vec(),
            [proof] => {
                self.hypotheses(proof, place, &mut step).map_err(|fault| proof.locate(fault))?
            }
            [_, second, ..] => {
                return second.refuse(
                    format!("{} has a clause already", cite(&name)),
                    "a theorem has one proof",
                );
            }
        };
        let (holds, parts) = (self.call(theorem, &step.args)?, self.parts(theorem, &step.args));
        let shown = self.shown(&step, step.after != self.globals);
        let queries = vec![([hypotheses, vec![self.terms.not(holds)]].concat(), false)];
        self.add(theorem, name, queries, Obligation { shown, parts, ..Obligation::default() })
    }

    /// The `H` of `proof :- neg(H implies theorem(X…))`, with the arguments of the step for the `X`.
    fn hypotheses(
        &mut self,
        proof: &Clause<'_, 't>,
        place: usize,
        step: &mut Step<'t>,
    ) -> Result<Vec<Term>> {
        let declarations = self.declarations;
        let theorem = &declarations.of("theorem")[place];
        let is_call = |tree: &Tree, declared: &Declared| {
            tree.compound()
                .is_some_and(|(name, args)| (name, args.len()) == (&declared.key.0, declared.key.1))
        };
        let misshapen = || {
            proof.refuse("this is no proof of the theorem", format!("write `neg(H1 & H2 implies {}(…))`, with different variables for its arguments, and calls of axioms, invariants, operations or earlier theorems for the H", theorem.key.0))
        };
        let Some(("neg", [implication])) = proof.parts().1.and_then(Tree::compound) else {
            return misshapen();
        };
        let Some(("implies", [premise, conclusion])) = implication.compound() else {
            return misshapen();
        };
        let premises = if let Shape::Chain("&") = premise.shape {
            &premise.parts[..]
        } else {
            std::slice::from_ref(premise)
        };

        let mut scope = Vec::<(&str, Term)>::new();
        for (arg, &value) in conclusion.parts.iter().zip(&step.args) {
            match arg.shape {
                Shape::Variable(name)
                    if scope.iter().all(|&(other, own)| other != name || own == value) =>
                {
                    scope.push((name, value))
                }
                _ => return misshapen(),
            }
        }
        if !is_call(conclusion, theorem) {
            return misshapen();
        }
        let citable = ["axiom", "invariant", "initial", "operation"]
            .into_iter()
            .flat_map(|word| declarations.of(word))
            .chain(&declarations.of("theorem")[..place]);
        let (mut cited, mut typing) = (Vec::new(), Typing::default());
        for premise in premises {
            let declared = citable.clone().find(|declared| is_call(premise, declared));
            if let Some(declared) = declared {
                self.name_globals(premise, declared, step, &mut scope);
                if !declared.instance.is_empty() {
                    typing.instances.insert(premise.span.start, declared.instance.clone());
                }
            } else if !matches!(premise.compound(), Some(("dec", _) | ("true", []))) {
                return misshapen();
            }
            cited.push(declared);
        }

        let (mut translator, mut out) =
            (Translator::new(&mut self.terms, self.predicates), Vec::new());
        (translator.scope, translator.typing) = (scope, Some(&typing));
        for (premise, cited) in premises.iter().zip(cited) {
            translator.goal(premise, true, &mut out)?;
            for (place, arg) in premise.parts.iter().enumerate() {
                if let Some(sort) = cited.and_then(|cited| cited.sort(translator.terms, place)) {
                    let value = translator.value(arg, &mut out)?;
                    out.push(translator.terms.is(value, sort));
                }
            }
        }
        Ok(out)
    }

    /// A name of the machine that a hypothesis has in its own place, and the theorem lacks, is the
    /// machine's: it has its type, and a counterexample shows its value.
    fn name_globals(
        &mut self,
        call: &Tree<'t>,
        cited: &Declared<'_, 't>,
        step: &mut Step<'t>,
        scope: &mut Vec<(&'t str, Term)>,
    ) {
        for (arg, &role) in call.parts.iter().zip(&cited.roles) {
            let Shape::Variable(name) = arg.shape else { continue };
            let value = match role {
                _ if scope.iter().any(|&(taken, _)| taken == name) => continue,
                Role::Global(own) if own == name => self.globals[own],
                Role::Next(own) if name.strip_suffix('_') == Some(own) => {
                    self.next(own, &mut step.after)
                }
                _ => continue,
            };
            scope.extend((!step.args.contains(&value)).then_some((name, value)));
        }
    }
}
