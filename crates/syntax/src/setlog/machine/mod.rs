//! The proof obligations of a state machine, each as queries with the answers that they must have.

mod blame;
mod declarations;

use std::collections::{BTreeMap, BTreeSet};

use declarations::{Declarations, Declared, Role};
use syllog_logic::{Query, Term, Terms};

use super::clauses::Clause;
use super::parser::{Shape, Tree};
use super::predicates::{Predicates, Purpose, name_existentials};
use super::program::Program;
use super::translator::Translator;
use crate::scanner::{Result, cite, refuse};
use crate::{Diagnostic, MAX_WARNINGS, Source};

/// Each operation has an obligation for each invariant, and each of those holds all invariants.
const MAX_OBLIGATIONS: usize = 20_000;

/// What must be proved of a specification.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Machine {
    /// The terms of all obligations.
    pub terms: Terms,
    /// The obligations, whose names differ.
    pub obligations: Vec<Obligation>,
    /// What was read, but is likely a slip.
    pub warnings: Vec<Diagnostic>,
}

/// One thing to prove. Its certificate has a proof for each of its queries.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Obligation {
    /// As {log} names it, such as `rent_pi_oneHolder`. It is a plain word.
    pub name: String,
    /// What is asked.
    pub queries: Vec<Query>,
    /// For each query, whether it must be satisfiable. If not, a model is a counterexample.
    pub must_hold: Vec<bool>,
    /// The variables that a counterexample shows, under headings.
    pub shown: Vec<Shown>,
    /// The parts of the conclusion, each as its place and text. The first that is false broke.
    pub parts: Vec<(String, Term)>,
}

/// A heading, and variables with their names.
pub type Shown = (&'static str, Vec<(String, Term)>);

/// Reads a specification whose name is its path.
///
/// # Errors
/// The first fault in its text, its types or its declarations.
pub fn read_machine(source: &Source) -> Result<Machine> {
    Program::default().load(source, false, |program| {
        let (declarations, mut terms) = (Declarations::read(program)?, Terms::new());
        program.refuse_denials()?;
        let heads: Vec<_> = program.groups.values().map(|clauses| clauses[0].parts().0).collect();
        let predicates = Predicates::define(&mut terms, program, Purpose::Machine, &heads)?;
        let (globals, obligations, names) = Default::default();
        let mut builder = Builder {
            terms,
            source,
            predicates: &predicates,
            declarations: &declarations,
            globals,
            obligations,
            names,
        };
        builder.build()?;
        Ok(Machine {
            terms: builder.terms,
            obligations: builder.obligations,
            warnings: (program.warnings.iter().cloned().chain(declarations.unchecked(program)))
                .take(MAX_WARNINGS)
                .collect(),
        })
    })
}

/// Whether a source declares state variables, itself or in a file that it consults.
pub fn is_machine(source: &Source) -> bool {
    Program::default()
        .load(source, false, |program| Ok(!program.machine.is_empty()))
        .unwrap_or(false)
}

/// The term for each state variable and parameter.
type State<'t> = BTreeMap<&'t str, Term>;

struct Builder<'a, 't> {
    terms: Terms,
    source: &'a Source,
    predicates: &'a Predicates<'a, 't>,
    declarations: &'a Declarations<'a, 't>,
    globals: State<'t>,
    obligations: Vec<Obligation>,
    /// Theirs, in lower case.
    names: BTreeSet<String>,
}

impl<'t> Builder<'_, 't> {
    fn build(&mut self) -> Result<()> {
        let declarations = self.declarations;
        for clause in declarations.all().flat_map(|declared| declared.clauses) {
            self.refuse_local_state(clause).map_err(|fault| clause.locate(fault))?;
        }
        for &name in declarations.parameters.iter().chain(&declarations.state) {
            let variable = self.global(name, name);
            self.globals.insert(name, variable);
        }
        let before = self.globals.clone();
        let [axioms, invariants] = ["axiom", "invariant"].map(|word| {
            declarations
                .of(word)
                .iter()
                .map(|declared| self.holds_in(declared, &before))
                .collect::<Vec<_>>()
        });
        let assumed = [&axioms[..], &invariants].concat();
        if let Some(first) = declarations.of("axiom").first() {
            self.add(
                first,
                "axioms_sat".into(),
                vec![(axioms.clone(), true)],
                Obligation::default(),
            )?;
        }

        let initial = &declarations.of("initial")[0];
        let start = [axioms.clone(), vec![self.holds_in(initial, &before)]].concat();
        for (invariant, &holds) in declarations.of("invariant").iter().zip(&invariants) {
            let queries = vec![
                ([&start[..], &[self.terms.not(holds)]].concat(), false),
                (start.clone(), true),
            ];
            let shown = vec![
                ("parameters", self.named(&declarations.parameters, &before)),
                ("state", self.named(&declarations.state, &before)),
            ];
            let parts = self.parts(invariant, &self.arguments_in(invariant, &before));
            self.add(
                invariant,
                format!("{}_sat_{}", initial.key.0, invariant.key.0),
                queries,
                Obligation { shown, parts, ..Obligation::default() },
            )?;
        }

        for operation in declarations.of("operation") {
            let (args, after, shown) = self.transition(operation);
            let step = self.call(operation, &args);
            self.add(
                operation,
                format!("{}_is_sat", operation.key.0),
                vec![([&axioms[..], &[step]].concat(), true)],
                Obligation::default(),
            )?;
            for invariant in declarations.of("invariant") {
                let (kept, parts) = (
                    self.holds_in(invariant, &after),
                    self.parts(invariant, &self.arguments_in(invariant, &after)),
                );
                let queries = vec![([&assumed[..], &[step, self.terms.not(kept)]].concat(), false)];
                self.add(
                    operation,
                    format!("{}_pi_{}", operation.key.0, invariant.key.0),
                    queries,
                    Obligation { shown: shown.clone(), parts, ..Obligation::default() },
                )?;
            }
        }
        (0..declarations.of("theorem").len()).try_for_each(|place| self.theorem(place, &assumed))
    }

    /// A variable that is no argument is local. With the name of part of the state it would leave
    /// that part alone, and the obligations would hold for the wrong reason.
    fn refuse_local_state(&mut self, clause: &Clause<'_, 't>) -> Result<()> {
        let (mut translator, (head, body)) =
            (Translator::new(&mut self.terms, self.predicates), clause.parts());
        translator.values(&head.parts, &mut Vec::new())?;
        body.map(|body| translator.conjuncts(body, true)).transpose()?;
        let is_argument = |name| {
            head.parts.iter().any(|arg| matches!(arg.shape, Shape::Variable(own) if own == name))
        };
        let locals = translator.free_names().filter(|&(_, name)| !is_argument(name));
        locals.filter(|(_, name)| self.declarations.is_global(name)).min().map_or(
            Ok(()),
            |(at, name)| {
                let message = format!(
                    "{} is no argument of this clause, so it is not the machine's",
                    cite(name)
                );
                refuse(
                    &(at..at + name.len()),
                    message,
                    "make it an argument of the head, or rename it",
                )
            },
        )
    }

    /// A new variable of the type that a state variable or parameter has.
    fn global(&mut self, name: &str, label: &str) -> Term {
        let sort = self
            .declarations
            .types
            .get(name)
            .map_or(self.terms.any_sort(), |of| of.sort(&mut self.terms, &Vec::new()));
        self.terms.variable(label, sort)
    }

    fn named(&self, names: &[&str], state: &State) -> Vec<(String, Term)> {
        names.iter().map(|&name| (name.into(), state[name])).collect()
    }

    fn call(&mut self, declared: &Declared, args: &[Term]) -> Term {
        self.predicates.uses[declared.key].apply(&mut self.terms, &declared.key.0, args)
    }

    /// The arguments of a predicate that has no inputs.
    fn arguments_in(&self, declared: &Declared, state: &State) -> Vec<Term> {
        declared
            .roles
            .iter()
            .filter_map(|role| if let Role::Global(name) = role { Some(state[name]) } else { None })
            .collect()
    }

    fn holds_in(&mut self, declared: &Declared, state: &State) -> Term {
        self.call(declared, &self.arguments_in(declared, state))
    }

    /// The arguments of an operation, the state after it, and what a counterexample shows. A state
    /// variable with no next value among the arguments stays as it is.
    fn transition(&mut self, declared: &Declared<'_, 't>) -> (Vec<Term>, State<'t>, Vec<Shown>) {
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

    /// A theorem follows from the hypotheses in its clause `proof_…`, or else from all axioms and invariants.
    fn theorem(&mut self, place: usize, assumed: &[Term]) -> Result<()> {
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

    fn parts(&mut self, declared: &Declared<'_, 't>, args: &[Term]) -> Vec<(String, Term)> {
        let [clause] = declared.clauses else { return Vec::new() };
        let source = clause.file.unwrap_or(self.source);
        let part = |(span, tree): (crate::Span, Tree<'t>)| {
            let cut = Clause { file: clause.file, tree: &tree, typing: clause.typing.clone() };
            let holds = self.predicates.expand(&mut self.terms, &[cut], &Vec::new(), args).ok()?;
            let (line, text) = (
                source.position(span.start).0,
                source.text[span].split_whitespace().collect::<Vec<_>>().join(" "),
            );
            Some((format!("{}:{line}: {text}", source.name), holds))
        };
        blame::prefixes(clause.tree).into_iter().filter_map(part).collect()
    }

    fn add(
        &mut self,
        about: &Declared,
        name: String,
        queries: Vec<(Vec<Term>, bool)>,
        mut obligation: Obligation,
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
        obligation.shown.retain(|(_, variables)| !variables.is_empty());
        for (assertions, must_hold) in queries {
            let (mut query, any) = (Query::new(assertions), self.terms.any_sort());
            // So that a counterexample has a value for each.
            query.assertions.extend(
                obligation
                    .shown
                    .iter()
                    .flat_map(|(_, variables)| variables)
                    .map(|&(_, variable)| self.terms.is(variable, any)),
            );
            if query.first_ill_formed(&self.terms).is_some() {
                return about.clauses[0]
                    .refuse("the obligation is nested too deeply", "name its inner parts");
            }
            name_existentials(&mut self.terms, &mut query);
            query.program = format!("{name}:{}", self.predicates.program.text).into();
            obligation.queries.push(query);
            obligation.must_hold.push(must_hold);
        }
        self.obligations.push(Obligation { name, ..obligation });
        Ok(())
    }
}
