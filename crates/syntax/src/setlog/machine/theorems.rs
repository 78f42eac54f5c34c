//! The obligation of a theorem, and the hypotheses that its clause `proof_…` gives it.

use syllog_logic::Term;

use super::Obligation;
use super::declarations::Declared;
use super::obligations::Builder;
use crate::scanner::{Result, cite};
use crate::setlog::clauses::Clause;
use crate::setlog::parser::{Shape, Tree};
use crate::setlog::translator::Translator;

impl<'t> Builder<'_, 't> {
    /// A theorem follows from the hypotheses in its clause `proof_…`, or else from all axioms and invariants.
    pub fn theorem(&mut self, place: usize, assumed: &[Term]) -> Result<()> {
        let (declarations, program) = (self.declarations, self.predicates.program);
        let theorem = &declarations.of("theorem")[place];
        let ((args, _, shown), name) =
            (self.transition(theorem), format!("proof_{}", theorem.key.0));
        let hypotheses = match Vec::from_iter(
            program.groups.iter().filter(|(key, _)| key.0 == name).flat_map(|(_, clauses)| clauses),
        )[..]
        {
            [] => assumed.to_vec(),
            [proof] => self.hypotheses(proof, place, &args).map_err(|fault| proof.locate(fault))?,
            [_, second, ..] => {
                return second.refuse(
                    format!("{} has a clause already", cite(&name)),
                    "a theorem has one proof",
                );
            }
        };
        let (holds, parts) = (self.call(theorem, &args), self.parts(theorem, &args));
        let queries = vec![([hypotheses, vec![self.terms.not(holds)]].concat(), false)];
        self.add(theorem, name, queries, Obligation { shown, parts, ..Obligation::default() })
    }

    /// The `H` of `proof :- neg(H implies theorem(X…))`, with these arguments for the `X`.
    fn hypotheses(
        &mut self,
        proof: &Clause<'_, 't>,
        place: usize,
        args: &[Term],
    ) -> Result<Vec<Term>> {
        let (declarations, program) = (self.declarations, self.predicates.program);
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

        let (mut translator, mut out) =
            (Translator::new(&mut self.terms, self.predicates), Vec::new());
        for (arg, &value) in conclusion.parts.iter().zip(args) {
            match arg.shape {
                Shape::Variable(name)
                    if translator
                        .scope
                        .iter()
                        .all(|&(other, own)| other != name || own == value) =>
                {
                    translator.scope.push((name, value))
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
        for premise in premises {
            let cited = citable.clone().find(|declared| is_call(premise, declared));
            if cited.is_none() && !matches!(premise.compound(), Some(("dec", _) | ("true", []))) {
                return misshapen();
            }
            translator.goal(premise, true, &mut out)?;
            for (arg, of) in premise.parts.iter().zip(
                cited
                    .and_then(|cited| program.types.signatures.get(cited.key))
                    .into_iter()
                    .flatten(),
            ) {
                let (value, sort) =
                    (translator.value(arg, &mut out)?, of.sort(translator.terms, &Vec::new()));
                out.push(translator.terms.is(value, sort));
            }
        }
        Ok(out)
    }
}
