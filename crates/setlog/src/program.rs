//! A program: the sentences of a text and of the files that it consults, sorted by their kind.

use std::collections::BTreeSet;
use std::path::Path;

use super::clauses::{Clause, Groups, Key, canonical};
use super::files::{Files, Sentences};
use super::parser::{Shape, Tree};
use super::types::{self, Types};
use syllog_text::scanner::{Result, cite, refuse};
use syllog_text::{Source, Span};

/// Directives that switch modes of {log}. Only the first two change a meaning.
const SWITCHES: &[&str] = &["type_check", "notype_check", "reset_types", "int_solver"];

/// With a list of state variables in the program, these facts declare a state machine.
pub const MACHINE: &[&str] =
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
    /// If not, declarations of types and `dec` say nothing.
    pub is_typed: bool,
    /// In the order in which they were read.
    pub files: Vec<File<'c, 't>>,
}

/// A consulted file, or the text that is read, with its sentences.
type File<'c, 't> = (Option<&'c Source>, &'c Sentences<'t>);

/// Whether types count at an offset of the text that is read. The files that it consults come first.
fn is_typed_at(files: &[File], offset: usize) -> bool {
    let before = files.iter().flat_map(|&(file, sentences)| {
        sentences.directives.iter().filter(move |it| file.is_some() || it.span.start < offset)
    });
    let mut switches = before.filter_map(|directive| match directive.compound()? {
        ("type_check", []) => Some(true),
        ("notype_check", []) => Some(false),
        _ => None,
    });
    switches.next_back().unwrap_or(true)
}

impl Program {
    /// Gives `read` the program of a source and of all files consulted. The files that it consults are
    /// read anew, relative to the path that is its name, and stay unless there is a fault.
    pub fn load<T>(
        &mut self,
        source: &Source,
        bare: bool,
        read: impl FnOnce(Loaded) -> Result<T>,
    ) -> Result<T> {
        let (own, mut files) = (Sentences::parse(&source.text, bare)?, self.files.clone());
        if !own.consults.is_empty() {
            let mut open = Vec::from_iter(Path::new(&source.name).canonicalize().ok());
            files.consult(source, &own.consults, &mut open, &mut Vec::new())?;
            let all = Vec::from_iter(files.0.iter().map(|(_, file)| file).chain([source]));
            if let Some(name) = Source::respelled(&all) {
                let message = format!(
                    "the files spell {} with different characters that look alike",
                    cite(&name)
                );
                return refuse(
                    &own.consults[0].1,
                    message,
                    "save them all in composed form (NFC), or rename one",
                );
            }
        }
        let parsed =
            files.0.iter().map(|(_, file)| Ok((Some(file), Sentences::parse(&file.text, false)?)));
        let parsed = parsed.collect::<Result<Vec<_>>>()?;
        let all = parsed.iter().map(|(file, sentences)| (*file, sentences)).chain([(None, &own)]);
        let all: Vec<_> = all.collect();
        let is_typed = is_typed_at(&all, usize::MAX);
        let result = read(Loaded::sort(all, &own.queries, is_typed)?)?;
        drop(parsed);
        self.files = files;
        Ok(result)
    }
}

impl<'c, 't> Loaded<'c, 't> {
    fn sort(
        files: Vec<File<'c, 't>>,
        queries: &'c [(Tree<'t>, Span)],
        is_typed: bool,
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
        let (mut program, mut typed) =
            (Self { queries, is_typed, files: files.clone(), ..Self::default() }, Vec::new());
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
                        typed.extend(is_typed.then_some(clause))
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

    pub fn is_typed_at(&self, offset: usize) -> bool {
        is_typed_at(&self.files, offset)
    }

    /// The same program, with or without its types.
    pub fn with_types(self, is_typed: bool) -> Result<Self> {
        if is_typed == self.is_typed {
            Ok(self)
        } else {
            Self::sort(self.files, self.queries, is_typed)
        }
    }

    /// Whether the test of a type may meet a value that no declaration vouches for.
    pub fn is_partly_typed(&self) -> bool {
        let is_dec = |tree: &Tree| matches!(tree.compound(), Some(("dec", [_, _])));
        let clauses = self.groups.values().flatten().chain(&self.denials).map(|clause| clause.tree);
        let mut trees = clauses.chain(self.queries.iter().map(|(goal, _)| goal));
        let has_types =
            !self.types.signatures.is_empty() || trees.any(|it| it.subtrees().any(is_dec));
        let is_checked = |key| self.types.signatures.contains_key(key);
        let is_whole = self.queries.is_empty()
            && self.denials.is_empty()
            && self.groups.keys().all(is_checked);
        self.is_typed && has_types && !is_whole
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
