//! A problem that was read from text, as `syllog-check` reads it.

use std::path::Path;

use syllog_logic::{Model, Statement};
use syllog_syntax::print::{self, Notation};
use syllog_syntax::{Diagnostic, Language, Question, Source};

use crate::{Error, Options, Solution, SolvedForm, solve, with_deep_stack};

/// The queries of one text.
///
/// ```
/// use syllog::{Answer, Certificate, Language, Options, Problem};
///
/// let problem = Problem::read("prove a ∩ b ⊆ a ∪ c.", Language::Mlss)?;
/// let solutions = problem.solve(&Options::default())?;
/// // A conjecture is asked as its negation, so `unsat` proves it.
/// assert!(problem.questions()[0].conjecture);
/// assert!(matches!(solutions[0].answer, Answer::Unsat(_)));
/// syllog::check(problem.statement(), &Certificate::of(&solutions)?[..])?;
///
/// let error = Problem::read("prove a ∩ ⊆ a.", Language::Mlss).unwrap_err();
/// assert!(error.to_string().starts_with("<text>:1:11: "));
/// # Ok::<(), syllog::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    source: Source,
    language: Language,
    parsed: syllog_syntax::Problem,
}

impl Problem {
    /// Reads the text of a file, or a goal that stands alone.
    ///
    /// # Errors
    /// [`Error::Syntax`] and [`Error::Thread`].
    pub fn read(text: &str, language: Language) -> Result<Self, Error> {
        Self::from_goal(Source::new("<text>", text), language)
    }

    /// Reads a file in the language that its extension names, or else that its text looks like.
    ///
    /// # Errors
    /// [`Error::File`], [`Error::Encoding`], [`Error::Syntax`] and [`Error::Thread`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let source = Self::load(path.as_ref())?;
        let language = Language::from_path(path).unwrap_or_else(|| Language::guess(&source.text));
        Self::from_source(source, language)
    }

    /// The text of a file, not yet parsed.
    ///
    /// # Errors
    /// [`Error::File`] and [`Error::Encoding`].
    pub fn load(path: &Path) -> Result<Source, Error> {
        let name = path.display().to_string();
        match std::fs::File::open(path).and_then(Source::read) {
            Ok(bytes) => {
                Source::decode(&name, bytes).map_err(|cause| Error::Encoding { name, cause })
            }
            Err(cause) => Err(Error::File { name, cause }),
        }
    }

    /// Reads the named text of a file.
    ///
    /// # Errors
    /// [`Error::Syntax`] and [`Error::Thread`].
    pub fn from_source(source: Source, language: Language) -> Result<Self, Error> {
        Self::parse(source, language, false)
    }

    /// Reads a named text that may be a goal that stands alone.
    ///
    /// # Errors
    /// [`Error::Syntax`] and [`Error::Thread`].
    pub fn from_goal(source: Source, language: Language) -> Result<Self, Error> {
        Self::parse(source, language, true)
    }

    fn parse(source: Source, language: Language, bare: bool) -> Result<Self, Error> {
        match with_deep_stack(|| syllog_syntax::read_source(&source, language, bare))? {
            Ok(parsed) => Ok(Self { source, language, parsed }),
            Err(diagnostic) => Err(Error::syntax(&source, diagnostic)),
        }
    }

    /// The text that was read.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The queries in the core logic. A certificate is bound to this alone.
    pub fn statement(&self) -> &Statement {
        &self.parsed.statement
    }

    /// How each query was put, in the order of the statement.
    pub fn questions(&self) -> &[Question] {
        &self.parsed.questions
    }

    /// What was read, but is likely a slip. [`Diagnostic::as_warning`] shows one.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.parsed.warnings
    }

    /// An answer to the query at this place, in the notation of {log} and cut short with `…` after
    /// about `limit` bytes.
    ///
    /// # Panics
    /// If there is no such query.
    pub fn answer_text(
        &self,
        query: usize,
        answer: &SolvedForm,
        limit: usize,
    ) -> print::AnswerText {
        print::answer(
            answer.terms,
            &self.statement().queries[query].asked,
            answer.values,
            &answer.constraints,
            limit,
        )
    }

    /// Decides each query.
    ///
    /// # Errors
    /// Those of [`solve`].
    pub fn solve(&self, options: &Options) -> Result<Vec<Solution>, Error> {
        let Statement { terms, queries } = self.statement();
        with_deep_stack(|| queries.iter().map(|query| solve(terms, query, options)).collect())?
    }

    /// The name and value of each of the user's variables in a model of the query at this place.
    /// A function has a pair for each row of its table, and then one named `f(_)` for the rest.
    /// A value is cut short with `…` after about `limit` bytes. For SMT-LIB the notation is that
    /// of {log}; [`syllog_syntax::smtlib::Printer`] writes SMT-LIB's own.
    ///
    /// # Errors
    /// [`Error::Thread`].
    ///
    /// # Panics
    /// If there is no such query.
    pub fn bindings(
        &self,
        query: usize,
        model: &Model,
        limit: usize,
    ) -> Result<Vec<(String, String)>, Error> {
        let notation = match self.language {
            Language::Mlss => Notation::Mlss,
            Language::Setlog | Language::Smtlib => Notation::Setlog,
        };
        let rows = |&symbol| print::rows(&self.statement().terms, model, symbol, notation, limit);
        with_deep_stack(|| {
            self.questions()[query].shown.iter().filter_map(rows).flatten().collect()
        })
    }
}
