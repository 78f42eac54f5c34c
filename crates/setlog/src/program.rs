//! A program: the sentences of a text and of the files that it consults, sorted by their kind.

use std::collections::BTreeSet;
use std::path::Path;

use super::clauses::{Clause, Groups, Key, canonical};
use super::files::{Files, Sentences};
use super::parser::{Shape, Tree};
use super::predicates::{Lister, Predicates, Purpose, name_existentials};
use super::translator::Translator;
use super::types::{self, Types};
use syllog_text::scanner::{Result, ask, cite};
use syllog_text::{Diagnostic, MAX_WARNINGS, Problem, Question, Source, Span};

/// Directives that switch modes of {log}, and change no meaning.
const SWITCHES: &[&str] = &["type_check", "notype_check", "reset_types", "int_solver"];

/// With a list of state variables in the program, these facts declare a state machine.
const MACHINE: &[&str] =
    &["variables", "parameters", "axiom", "invariant", "initial", "operation", "theorem"];

/// The files that were consulted so far.
#[derive(Clone, Debug, Default)]
pub struct Program {
    files: Files,
}

/// A program whose types are checked.
#[derive(Default)]
pub struct Loaded<'c, 't> {
    pub groups: Groups<'c, 't>,
    /// The declarations of a state machine.
    pub machine: Vec<Clause<'c, 't>>,
    /// The goals of `:- Goal.` and `false :- Goal.`
    pub denials: Vec<Clause<'c, 't>>,
    pub queries: &'c [(Tree<'t>, Span)],
    pub types: Types,
    /// All but the queries, without layout.
    pub text: String,
    pub warnings: Vec<Diagnostic>,
}

impl Program {
    /// Reads the queries of a source, if it has any, against its own clauses and those of all files
    /// consulted. The files that it consults are read anew, relative to the path that is its name,
    /// and stay in the program. With `bare`, a goal may lack its `?-` and its full stop.
    ///
    /// # Errors
    /// The first fault in the source or in a consulted file. The program is then unchanged.
    pub fn read(&mut self, source: &Source, bare: bool, list: Lister) -> Result<Problem> {
        self.load(source, bare, |program| {
            program.refuse_denials()?;
            let mut problem = Problem { warnings: program.warnings.clone(), ..Problem::default() };
            let goals: Vec<_> = program.queries.iter().map(|(goal, _)| goal).collect();
            let predicates = Predicates::define(
                &mut problem.statement.terms,
                program,
                Purpose::Queries,
                &goals,
                list,
            )?;
            for (goal, span) in program.queries {
                let terms = &mut problem.statement.terms;
                let (mut query, shown) = Translator::new(terms, &predicates).query(goal)?;
                if !program.groups.is_empty() {
                    name_existentials(terms, &mut query);
                }
                ask(
                    &mut problem,
                    query.assertions,
                    Question { shown, span: span.clone(), ..Question::default() },
                )?;
            }
            let text = program.text.as_str().into();
            problem.statement.queries.iter_mut().for_each(|query| query.program.clone_from(&text));
            Ok(problem)
        })
    }

    pub fn load<T>(
        &mut self,
        source: &Source,
        bare: bool,
        read: impl FnOnce(&Loaded) -> Result<T>,
    ) -> Result<T> {
        let (own, mut files) = (Sentences::parse(&source.text, bare)?, self.files.clone());
        if !own.consults.is_empty() {
            let mut open = Vec::from_iter(Path::new(&source.name).canonicalize().ok());
            files.consult(source, &own.consults, &mut open, &mut Vec::new())?;
        }
        let parsed =
            files.0.iter().map(|(_, file)| Ok((Some(file), Sentences::parse(&file.text, false)?)));
        let parsed = parsed.collect::<Result<Vec<_>>>()?;
        let all = parsed.iter().map(|(file, sentences)| (*file, sentences)).chain([(None, &own)]);
        let result = read(&Loaded::sort(all.collect(), &own.queries)?)?;
        drop(parsed);
        self.files = files;
        Ok(result)
    }
}

impl<'c, 't> Loaded<'c, 't> {
    fn sort(
        files: Vec<(Option<&'c Source>, &'c Sentences<'t>)>,
        queries: &'c [(Tree<'t>, Span)],
    ) -> Result<Self> {
        let lists_state = |tree: &Tree| match tree.compound() {
            Some(("variables", [list])) => {
                matches!(list.shape, Shape::List { .. })
                    && list.parts.iter().any(|item| matches!(item.shape, Shape::Variable(_)))
            }
            _ => false,
        };
        let is_declaration = |tree: &Tree| match tree.compound() {
            Some((word, [name])) if MACHINE.contains(&word) => {
                matches!(name.shape, Shape::Compound(_) | Shape::List { .. })
            }
            _ => false,
        };
        let is_machine =
            files.iter().flat_map(|(_, sentences)| &sentences.clauses).any(lists_state);
        let (mut program, mut typed) = (Self { queries, ..Self::default() }, Vec::new());
        for (file, sentences) in files {
            let clauses = sentences.clauses.iter().map(|tree| (tree, false));
            for (tree, is_directive) in
                clauses.chain(sentences.directives.iter().map(|tree| (tree, true)))
            {
                let clause = Clause { file, tree, typing: Default::default() };
                program.text += if is_directive { ":-" } else { "" };
                canonical(tree, &mut program.text);
                match (tree.compound(), clause.denied()) {
                    (Some(("def_type", [_, _]) | ("dec_p_type" | "dec_pp_type", [_])), _) => {
                        typed.push(clause)
                    }
                    (Some((name, [_])), _) if is_machine && MACHINE.contains(&name) => {
                        program.machine.push(clause)
                    }
                    (Some((name, names @ [_, _, ..])), _)
                        if is_machine
                            && MACHINE.contains(&name)
                            && names
                                .iter()
                                .all(|name| matches!(name.compound(), Some((_, [])))) =>
                    {
                        let message = format!("{} takes one argument", cite(name));
                        return clause.refuse(message, "write a declaration for each predicate");
                    }
                    (Some((":-", [head, _])), _) if is_machine && is_declaration(head) => {
                        return clause
                            .refuse("a declaration has no body", "end it with a full stop");
                    }
                    (Some((name, _)), _) if is_directive && SWITCHES.contains(&name) => {}
                    _ if is_directive => program.denials.push(clause),
                    (_, Some(goal)) => program.denials.push(Clause { tree: goal, ..clause }),
                    _ => {
                        // The names in a head say what its arguments are, used or not.
                        let room = MAX_WARNINGS - program.warnings.len();
                        program.warnings.extend(clause.singletons(!is_machine).take(room));
                        program
                            .groups
                            .entry(clause.key().map_err(|fault| clause.locate(fault))?)
                            .or_default()
                            .push(clause);
                    }
                }
            }
        }
        program.types = Types::declare(&typed, &program.groups)?;
        types::check(&program.types, &mut program.groups)?;
        if !program.types.signatures.is_empty() && program.is_porous() {
            program.groups.values_mut().flatten().for_each(|clause| clause.typing.is_porous = true);
        }
        Ok(program)
    }

    /// Whether a typed clause may meet what is not checked: a predicate that it calls, or a caller.
    /// The proof of a theorem is no such caller, since its arguments are tested.
    fn is_porous(&self) -> bool {
        let theorems = self.machine.iter().filter_map(|clause| match clause.tree.compound()? {
            ("theorem", [name]) => Some(format!("proof_{}", name.compound()?.0)),
            _ => None,
        });
        let proofs = BTreeSet::from_iter(theorems);
        let is_checked =
            |key: &Key| self.types.signatures.contains_key(key) || proofs.contains(&key.0);
        let names_checked = |tree: &Tree| {
            tree.compound().is_some_and(|(name, args)| is_checked(&(name.into(), args.len())))
        };
        let leaks = |key: &Key, clause: &Clause| {
            clause.typing.is_porous || !is_checked(key) && clause.tree.subtrees().any(names_checked)
        };
        !self.queries.is_empty()
            || !self.denials.is_empty()
            || self.groups.iter().any(|(key, clauses)| clauses.iter().any(|it| leaks(key, it)))
    }

    pub fn refuse_denials(&self) -> Result<()> {
        self.denials.first().map_or(Ok(()), |denial| {
            let name = denial.tree.compound().map(|(name, _)| cite(name));
            let what = name.map_or("this directive".into(), |name| format!("the directive {name}"));
            denial.refuse(
                format!("{what} is not supported"),
                "a query is written `?- Goal.`, and a goal that must fail is for `syllog models`",
            )
        })
    }
}
