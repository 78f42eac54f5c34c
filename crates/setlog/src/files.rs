//! The files of a program: what `consult` reads, and the sentences in them.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::parser::{Parser, Tree};
use syllog_text::scanner::{Result, refuse};
use syllog_text::{Diagnostic, Source, Span};

/// The longest chain of files that consult each other.
const MAX_CONSULT_DEPTH: usize = 200;

/// The sentences of one text, by their kind.
#[derive(Default)]
pub struct Sentences<'t> {
    pub clauses: Vec<Tree<'t>>,
    /// What follows each `:-` that starts a sentence, but for `consult`.
    pub directives: Vec<Tree<'t>>,
    /// Each goal, and where its query stands.
    pub queries: Vec<(Tree<'t>, Span)>,
    pub consults: Vec<(PathBuf, Span)>,
}

impl<'t> Sentences<'t> {
    /// With `bare`, and where no `?-` marks a query, a sentence without `:-` is a goal.
    pub fn parse(text: &'t str, bare: bool) -> Result<Self> {
        let (mut parser, mut all, mut sorted) = (Parser::new(text)?, Vec::new(), Self::default());
        while let Some(sentence) = parser.sentence(bare)? {
            let is_query = |tree: &&Tree| matches!(tree.compound(), Some(("?-", [_])));
            if let Some(query) = sentence.subtrees().skip(1).find(is_query) {
                let hint = "end the sentence before it with a full stop";
                return refuse(&query.span, "this query stands inside another sentence", hint);
            }
            all.push(sentence);
        }
        let bare =
            bare && !all.iter().any(|sentence| matches!(sentence.compound(), Some(("?-", [_]))));
        for mut sentence in all {
            let span = sentence.span.clone();
            let (goal, is_directive) = match sentence.compound() {
                Some((mark @ ("?-" | ":-"), [_])) => {
                    let is_directive = mark == ":-";
                    (sentence.parts.remove(0), is_directive)
                }
                head if !bare || matches!(head, Some((":-", _))) => {
                    sorted.clauses.push(sentence);
                    continue;
                }
                _ => (sentence, false),
            };
            match goal.compound() {
                Some(("consult", [file])) => match file.compound() {
                    Some((name, [])) => sorted.consults.push((name.into(), file.span.clone())),
                    _ => {
                        return refuse(
                            &file.span,
                            "expected the name of a file",
                            "write it in quotes: `consult('lists.slog')`",
                        );
                    }
                },
                _ if is_directive => sorted.directives.push(goal),
                _ => sorted.queries.push((goal, span)),
            }
        }
        Ok(sorted)
    }
}

/// Consulted files, each once and after those that it consults.
#[derive(Clone, Debug, Default)]
pub struct Files(pub Vec<(PathBuf, Source)>);

impl Files {
    /// Reads the files that a source consults, relative to its own folder, and those that they do.
    /// `open` holds the files that are being read, and `done` those that need not be read again.
    pub fn consult(
        &mut self,
        from: &Source,
        consults: &[(PathBuf, Span)],
        open: &mut Vec<PathBuf>,
        done: &mut Vec<PathBuf>,
    ) -> Result<()> {
        let folder = Path::new(&from.name).parent().unwrap_or(Path::new(""));
        for (name, span) in consults {
            let unreadable = |cause: &dyn std::fmt::Display| {
                let message = format!("cannot consult {}: {cause}", folder.join(name).display());
                Diagnostic::new(
                    span.clone(),
                    message,
                    "a path is relative to the file that consults it",
                )
            };
            let path = folder.join(name);
            let mut spellings = ["", ".slog", ".pl"]
                .into_iter()
                .map(|ending| PathBuf::from(format!("{}{ending}", path.display())));
            let path = spellings
                .find(|path| path.is_file())
                .ok_or_else(|| unreadable(&"there is no such file"))?;
            let identity = path.canonicalize().map_err(|cause| unreadable(&cause))?;
            if open.contains(&identity) {
                let message = format!("{} consults itself, directly or not", path.display());
                let hint = "move the shared clauses to a file that consults neither";
                return refuse(span, message, hint);
            }
            if open.len() > MAX_CONSULT_DEPTH {
                let message =
                    format!("over {MAX_CONSULT_DEPTH} files consult each other in a chain");
                return refuse(span, message, "consult them all from one file");
            }
            if done.contains(&identity) {
                continue;
            }
            let bytes =
                File::open(&path).and_then(Source::read).map_err(|cause| unreadable(&cause))?;
            let source = Source::decode(path.display().to_string(), bytes)
                .map_err(|cause| unreadable(&cause))?;
            open.push(identity.clone());
            let inner = Sentences::parse(&source.text, false)
                .and_then(|own| self.consult(&source, &own.consults, open, done));
            inner.map_err(|fault| fault.in_file(&source))?;
            done.extend(open.pop());
            self.0.retain(|(other, _)| *other != identity);
            self.0.push((identity, source));
        }
        Ok(())
    }
}
