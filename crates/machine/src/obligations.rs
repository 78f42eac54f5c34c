//! Which obligations a machine has, and what each of them asks.

use std::collections::BTreeSet;

use syllog_logic::{Query, Term, Terms};

use super::declarations::{Declarations, Declared};
use super::states::State;
use super::{Obligation, blame};
use syllog_grounder::groups;
use syllog_setlog::clauses::Clause;
use syllog_setlog::parser::{Shape, Tree};
use syllog_setlog::predicates::{Predicates, name_existentials};
use syllog_setlog::translator::Translator;
use syllog_text::scanner::{Result, cite};
use syllog_text::{Diagnostic, Source};

/// Each operation has an obligation for each invariant, and each of those holds all invariants.
const MAX_OBLIGATIONS: usize = 20_000;

pub struct Builder<'a, 't> {
    pub terms: Terms,
    pub source: &'a Source,
    pub predicates: &'a Predicates<'a, 't>,
    pub declarations: &'a Declarations<'a, 't>,
    pub globals: State<'t>,
    pub obligations: Vec<Obligation>,
    /// Theirs, in lower case.
    pub names: BTreeSet<String>,
}

impl<'t> Builder<'_, 't> {
    pub fn build(&mut self) -> Result<()> {
        let declarations = self.declarations;
        for clause in declarations.all().flat_map(|declared| declared.clauses) {
            self.local_state(clause, false)?.map_or(Ok(()), Err)?;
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
                .collect::<Result<Vec<_>>>()
        });
        let (axioms, invariants) = (axioms?, invariants?);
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
        let start = [axioms.clone(), vec![self.holds_in(initial, &before)?]].concat();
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
            let step = self.step(operation);
            let (taken, shown) = (self.call(operation, &step.args)?, self.shown(&step, true));
            self.add(
                operation,
                format!("{}_is_sat", operation.key.0),
                vec![([&axioms[..], &[taken]].concat(), true)],
                Obligation::default(),
            )?;
            for invariant in declarations.of("invariant") {
                let (kept, parts) = (
                    self.holds_in(invariant, &step.after)?,
                    self.parts(invariant, &self.arguments_in(invariant, &step.after)),
                );
                let queries =
                    vec![([&assumed[..], &[taken, self.terms.not(kept)]].concat(), false)];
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

    /// A warning for each clause that a declared predicate leads to, and that has local state. It is
    /// no error there, since a library cannot know the names of a machine.
    pub fn local_state_in_helpers(&mut self) -> Result<Vec<Diagnostic>> {
        let (program, declarations) = (self.predicates.program, self.declarations);
        let heads = Vec::from_iter(declarations.all().map(|it| it.clauses[0].parts().0));
        let declared = BTreeSet::from_iter(declarations.all().map(|it| it.key));
        let reached = groups(program, Some(&heads)).into_iter().flatten();
        let clauses =
            reached.filter(|key| !declared.contains(key)).flat_map(|key| &program.groups[key]);
        clauses.filter_map(|clause| self.local_state(clause, true).transpose()).collect()
    }

    /// A variable that is no argument is local. With the name of part of the state it would leave
    /// that part alone, and the obligations would hold for the wrong reason. With `by_pattern`, a
    /// variable inside an argument is one too.
    fn local_state(
        &mut self,
        clause: &Clause<'_, 't>,
        by_pattern: bool,
    ) -> Result<Option<Diagnostic>> {
        let (mut translator, (head, body)) =
            (Translator::new(&mut self.terms, self.predicates), clause.parts());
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

    pub fn parts(&mut self, declared: &Declared<'_, 't>, args: &[Term]) -> Vec<(String, Term)> {
        let [clause] = declared.clauses else { return Vec::new() };
        let (source, sorts) = (clause.file.unwrap_or(self.source), declared.sorts(&mut self.terms));
        let part = |(span, tree): (syllog_text::Span, Tree<'t>)| {
            let cut = Clause { file: clause.file, tree: &tree, typing: clause.typing.clone() };
            let holds = self.predicates.expand(&mut self.terms, &[cut], &sorts, args).ok()?;
            let (line, text) = (
                source.position(span.start).0,
                source.text[span].split_whitespace().collect::<Vec<_>>().join(" "),
            );
            Some((format!("{}:{line}: {text}", source.name), holds))
        };
        blame::prefixes(clause.tree).into_iter().filter_map(part).collect()
    }

    pub fn add(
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
