//! What the sentences of a {log} text show at a glance. No statement is made of this.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use syllog_setlog::parser::{Parser, Shape, Tree};
use syllog_syntax::Source;

use crate::folder::read_file;

/// The sentences before the first fault.
fn sentences(text: &str) -> impl Iterator<Item = Tree<'_>> {
    let mut parser = Parser::new(text).ok();
    std::iter::from_fn(move || parser.as_mut()?.sentence(true).ok()?)
}

/// The name of the file that a sentence consults.
fn consult<'a>(sentence: &'a Tree) -> Option<&'a str> {
    let goal = match sentence.compound()? {
        (":-" | "?-", [goal]) => goal,
        _ => sentence,
    };
    let ("consult", [file]) = goal.compound()? else { return None };
    Some(file.compound()?.0)
}

/// The files that a source names in `consult`, with their canonical paths.
pub(crate) fn consults(source: &Source) -> Vec<(PathBuf, PathBuf)> {
    let folder = Path::new(&source.name).parent().unwrap_or(Path::new(""));
    let find = |sentence: Tree| {
        let name = consult(&sentence)?;
        let spellings = ["", ".slog", ".pl"].map(|ending| folder.join(format!("{name}{ending}")));
        let path = spellings.into_iter().find(|path| path.is_file())?;
        path.canonicalize().ok().map(|identity| (path, identity))
    };
    let text = if source.text.contains("consult") { &source.text } else { "" };
    sentences(text).filter_map(find).collect()
}

pub(crate) fn load(path: &Path) -> Option<Source> {
    Source::decode(path.display().to_string(), read_file(path).ok()?).ok()
}

/// Shows the path of each file that a {log} source consults, directly or not, once and before the file
/// is loaded. What is not there is left out: the reader reports it.
pub fn consulted(source: &Source, mut visit: impl FnMut(&Path)) {
    let (mut open, mut seen) = (consults(source), BTreeSet::new());
    while let Some((path, identity)) = open.pop() {
        if seen.insert(identity) {
            visit(&path);
            open.extend(load(&path).iter().flat_map(consults));
        }
    }
}

/// What tells a specification, and a program with stable models, from plain clauses.
#[derive(Default)]
pub(crate) struct Marks {
    /// `variables([X, …]).` Unlike the reader, this sees it in a text that has a fault.
    pub has_state: bool,
    /// `:- Goal.` or `false :- Goal.`
    pub has_denial: bool,
    /// A negation or an aggregate.
    pub has_negation: bool,
}

impl Marks {
    /// Those of a source and the files that it consults.
    pub fn of(source: &Source) -> Self {
        let mut marks = Self::default();
        marks.add(source);
        consulted(source, |path| load(path).iter().for_each(|file| marks.add(file)));
        marks
    }

    fn add(&mut self, source: &Source) {
        let negates = |tree: &Tree| match tree.compound() {
            Some(("neg" | "not" | "naf" | "\\+", [_]) | ("implies" | "nimplies", [_, _])) => true,
            Some(("ris" | "nforeach", _)) => true,
            _ => matches!(tree.shape, Shape::Intensional),
        };
        for sentence in sentences(&source.text).filter(|it| consult(it).is_none()) {
            if let Some(("variables", [list])) = sentence.compound() {
                self.has_state |= matches!(list.shape, Shape::List { .. })
                    && list.parts.iter().any(|it| matches!(it.shape, Shape::Variable(_)));
            }
            let Some((":-", parts)) = sentence.compound() else { continue };
            self.has_negation |= sentence.subtrees().any(negates);
            self.has_denial |= match parts {
                [head, _] => matches!(head.compound(), Some(("false", []))),
                _ => !parts.iter().filter_map(Tree::compound).any(|it| SWITCHES.contains(&it.0)),
            };
        }
    }
}

/// Directives that are no denials.
const SWITCHES: &[&str] = &[
    "type_check",
    "notype_check",
    "reset_types",
    "int_solver",
    "def_type",
    "dec_p_type",
    "dec_pp_type",
];
