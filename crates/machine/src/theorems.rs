//! The obligation of a theorem, and the hypotheses that its clause `proof_…` gives it.

use syllog_logic::Term;

use super::builder::{Builder, Sketch};
use super::declarations::{Declared, Role};
use super::states::Step;
use syllog_setlog::clauses::Clause;
use syllog_setlog::parser::{Shape, Tree};
use syllog_setlog::translator::Translator;
use syllog_setlog::types::check_terms;
use syllog_text::scanner::{Result, cite, refuse};

impl<'t> Builder<'_, 't> {
    /// A theorem follows from the hypotheses in its clause `proof_…`, or else from all axioms and invariants.
    pub(crate) fn theorem(&mut self, place: usize, assumed: &[Term]) -> Result<()> {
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
        let conclusion = Some(self.call(theorem, step.args.clone())?);
        let shown = self.shown(&step, step.after != self.globals);
        self.add(
            theorem,
            name,
            Sketch { premises: hypotheses, conclusion, ..Sketch::default() },
            shown,
        )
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
        let mut cited = Vec::new();
        for premise in premises {
            let declared = citable.clone().find(|declared| is_call(premise, declared));
            if let Some(declared) = declared {
                self.name_globals(premise, declared, step, &mut scope);
            } else if !matches!(premise.compound(), Some(("dec", _) | ("true", []))) {
                return misshapen();
            }
            cited.push(declared);
        }

        let mut out = Vec::new();
        for ((arg, &role), &value) in conclusion.parts.iter().zip(&theorem.roles).zip(&step.args) {
            out.extend(self.type_in_conclusion(arg, role, value)?);
        }
        let calls = premises.iter().zip(cited.iter().copied());
        self.check_types([(conclusion, Some(theorem))].into_iter().chain(calls), &scope)?;
        let mut translator = Translator::new(&mut self.terms, &self.predicates);
        translator.scope = scope;
        for (premise, cited) in premises.iter().zip(cited) {
            let Some(cited) = cited else {
                translator.goal(premise, true, &mut out)?;
                continue;
            };
            let values = translator.values(&premise.parts, &mut out)?;
            out.push(cited.call(translator.terms, &self.predicates, &values)?);
            for (place, &value) in values.iter().enumerate() {
                let sort = cited.sort(translator.terms, place);
                out.extend(
                    sort.map(|sort| self.predicates.type_test(translator.terms, value, sort)),
                );
            }
        }
        Ok(out)
    }

    /// An argument that cannot have the type of its place would make the hypotheses absurd, and so
    /// prove any theorem.
    fn check_types<'g>(
        &self,
        goals: impl Iterator<Item = (&'g Tree<'t>, Option<&'g Declared<'g, 't>>)>,
        scope: &[(&str, Term)],
    ) -> Result<()>
    where
        't: 'g,
    {
        let (declarations, program) = (self.declarations, self.predicates.program);
        let (mut named, mut placed) = (Vec::new(), Vec::new());
        for (goal, declared) in goals {
            for tree in goal.subtrees() {
                if let Shape::Variable(name) = tree.shape
                    && scope.iter().any(|&(own, _)| own == name)
                {
                    named.extend(declarations.type_of(name).map(|of| (tree, of.clone())));
                }
            }
            if let Some(declared) = declared {
                for (place, (arg, role)) in goal.parts.iter().zip(&declared.roles).enumerate() {
                    let of_machine = match role {
                        Role::Global(name) | Role::Next(name) => {
                            declarations.type_of(name).cloned()
                        }
                        Role::Input => None,
                    };
                    placed
                        .extend(of_machine.or_else(|| declared.type_of(place)).map(|of| (arg, of)));
                }
            } else if let [variables, of] = &goal.parts[..]
                && program.is_typed
            {
                let of = program.types.read(of)?;
                placed.extend(variables.one_or_list().iter().map(|it| (it, of.clone())));
            }
        }
        check_terms(&program.types, &program.groups, &[named, placed].concat())
    }

    /// A name of the machine keeps its type in any place of the conclusion. In that of an input this
    /// takes a test. In that of another name, the two must have one type.
    fn type_in_conclusion(&mut self, arg: &Tree, role: Role, value: Term) -> Result<Option<Term>> {
        let declarations = self.declarations;
        let Shape::Variable(name) = arg.shape else { return Ok(None) };
        let mut sort_of =
            |name| Some(declarations.type_of(name)?.sort(&mut self.terms, &Vec::new()));
        let own = sort_of(name);
        match role {
            Role::Input => {
                Ok(own.map(|sort| self.predicates.type_test(&mut self.terms, value, sort)))
            }
            Role::Global(other) | Role::Next(other)
                if declarations.is_global(name) && own != sort_of(other) =>
            {
                let message = format!(
                    "{} stands in the place of {}, which has another type",
                    cite(name),
                    cite(other)
                );
                refuse(
                    &arg.span,
                    message,
                    "compare the order of the arguments with the theorem's head",
                )
            }
            _ => Ok(None),
        }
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
            // The conclusion may have given the machine's variable another name.
            let is_taken = step.args.contains(&value);
            let own = name.strip_suffix('_').unwrap_or(name);
            scope.push((name, if is_taken { self.global(own, name) } else { value }));
        }
    }
}
