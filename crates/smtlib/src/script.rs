//! Runs a script one command at a time. A command that fails changes nothing that a later one sees.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use syllog_logic::{Query, Term, Terms};

use super::context::{Context, Mark};
use super::implicit::Stretch;
use super::lexer::{Class, Place, Token, quote};
use super::reader::Reader;
use super::{Framer, Result, vocabulary};
use syllog_text::Question;

/// What a driver must do for a command.
#[derive(Clone, Debug)]
pub enum Command {
    /// Nothing.
    Nothing,
    /// Print `success`: the command has no other answer and `:print-success` is on.
    Success,
    /// Decide a query over [`Script::terms`].
    Check {
        /// The assertions in scope, then the assumptions, then the side assertions.
        query: Query,
        /// The variables in scope, and the place of the command.
        question: Question,
    },
    /// Print the model.
    GetModel,
    /// Print the values of these terms.
    GetValue(Vec<Request>),
    /// Print the truth of each named formula.
    GetAssignment,
    /// Print [`Script::unsat_core`].
    GetUnsatCore,
    /// Print [`Script::unsat_assumptions`].
    GetUnsatAssumptions,
    /// Answer for this keyword, which has its colon.
    GetInfo(String),
    /// Print this value of an option.
    GetOption(bool),
    /// Print this string literal, which has its quotes.
    Echo(String),
    /// Print `unsupported`: the option with this keyword is unknown, and has no effect.
    UnsupportedOption(String),
    /// Stop, after printing `success` if [`Script::prints_success`].
    Exit,
}

/// A term whose value is asked for.
#[derive(Clone, Debug)]
pub struct Request {
    /// The term as it was written.
    pub text: String,
    /// A closed value.
    pub term: Term,
    /// Its core sort.
    pub sort: Term,
}

/// Where an assertion of a query comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// An `assert`, with the names of its whole formula.
    Assertion(Vec<Arc<str>>),
    /// An assumption, as it was written.
    Assumption(String),
    /// The reader's definition of a hidden symbol. If it has the place of another assertion, it
    /// holds only because that one is present.
    Side(Option<usize>),
}

/// The options that are known, with their first values. Only the first two have an effect: what
/// the others switch on is always there.
const OPTIONS: [(&str, bool); 9] = [
    (":print-success", false),
    (":global-declarations", false),
    (":produce-models", true),
    (":produce-assignments", true),
    (":produce-unsat-cores", true),
    (":produce-unsat-assumptions", true),
    (":incremental", true),
    (":sets-exp", true),
    (":sets-ext", true),
];

/// Scopes that one `push` opened, and the state that closing any of them restores.
#[derive(Debug)]
struct Scopes {
    count: usize,
    declarations: Mark,
    assertions: usize,
}

#[derive(Debug)]
struct State {
    assertions: Vec<(Term, Origin, Stretch)>,
    scopes: Vec<Scopes>,
    levels: usize,
    options: [bool; OPTIONS.len()],
    /// The origins of the assertions of the last query, until the assertions in scope change.
    origins: Option<Vec<Origin>>,
    /// By the place of each of its side assertions, all the assertions that it is due to.
    owners: BTreeMap<usize, Vec<usize>>,
}

/// The state of an SMT-LIB session.
#[derive(Debug)]
pub struct Script {
    context: Context,
    state: State,
}

impl Default for Script {
    fn default() -> Self {
        Self::new()
    }
}

impl Script {
    /// A session before its first command.
    pub fn new() -> Self {
        Self { context: Context::new(), state: State::new() }
    }

    /// Runs the command at `position` and moves past it, whether it fails or not. Gives `None` if
    /// only blanks and comments are left. Spans count from the start of `text`.
    ///
    /// # Errors
    /// If the command is malformed, ill sorted, past a limit or not supported.
    pub fn command(&mut self, text: &str, position: &mut usize) -> Result<Option<Command>> {
        let (mark, start) = (self.context.mark(), *position);
        self.context.work = 0;
        let mut reader = Reader::new(&mut self.context, text, start);
        let outcome = reader.lexer.peek().map(|_| self.state.run(&mut reader)).transpose();
        *position = reader.lexer.position;
        if outcome.is_err() {
            self.context.roll_back(mark);
            let length = Framer::new().command_end(&text.as_bytes()[start..]);
            *position = length.map_or(text.len(), |length| start + length);
        }
        outcome
    }

    /// The terms of all queries so far. The store only grows, even at `reset`.
    pub fn terms(&self) -> &Terms {
        &self.context.terms
    }

    /// Ends the session.
    pub fn into_terms(self) -> Terms {
        self.context.terms
    }

    /// Whether `:print-success` is on.
    pub fn prints_success(&self) -> bool {
        self.state.options[0]
    }

    /// How many scopes are open, which is `:assertion-stack-levels`.
    pub fn levels(&self) -> usize {
        self.state.levels
    }

    /// The origin of each assertion of the last query. `None` if there was no query, or if an
    /// `assert`, `push`, `pop` or reset has made its answer stale: there is no model or core then.
    pub fn origins(&self) -> Option<&[Origin]> {
        self.state.origins.as_deref()
    }

    /// The answer to `get-unsat-core`, given places in the last query that cannot hold together.
    /// The named assertions are unsatisfiable with the unnamed ones and the assumptions.
    pub fn unsat_core(&self, core: &[usize]) -> String {
        self.list(core, |origin| match origin {
            Origin::Assertion(names) => names.first().map(|name| quote(name).into_owned()),
            _ => None,
        })
    }

    /// The answer to `get-unsat-assumptions`. See [`unsat_core`](Self::unsat_core).
    pub fn unsat_assumptions(&self, core: &[usize]) -> String {
        self.list(core, |origin| match origin {
            Origin::Assumption(text) => Some(text.clone()),
            _ => None,
        })
    }

    fn list(&self, core: &[usize], text: impl Fn(&Origin) -> Option<String>) -> String {
        let origins = self.origins().unwrap_or_default();
        let owners =
            |place| self.state.owners.get(place).map_or(std::slice::from_ref(place), Vec::as_slice);
        let places = core.iter().flat_map(owners).copied().filter(|&place| place < origins.len());
        let places = BTreeSet::from_iter(places);
        let texts: Vec<_> = places.into_iter().filter_map(|place| text(&origins[place])).collect();
        format!("({})", texts.join(" "))
    }

    /// What was declared, for the printer of models.
    #[doc(hidden)]
    pub fn context(&self) -> &Context {
        &self.context
    }
}

impl State {
    fn new() -> Self {
        let options = OPTIONS.map(|(_, value)| value);
        let (assertions, scopes, owners) = Default::default();
        Self { assertions, scopes, levels: 0, options, origins: None, owners }
    }

    /// Each command changes this state only after the last step that can fail.
    fn run(&mut self, reader: &mut Reader<'_, '_>) -> Result<Command> {
        let start = reader.lexer.expect(Class::Open, "`(` and a command")?.at.start;
        let head = reader.lexer.expect(Class::Symbol, "a command")?;
        let done = match head.text {
            "assert" => self.assert(reader),
            "push" | "pop" => self.push_or_pop(reader, head),
            "check-sat" | "check-sat-assuming" => return self.check(reader, head, start),
            "set-option" | "get-option" => return self.option(reader, head),
            "reset" => {
                reader.lexer.close()?;
                let answer = self.success();
                reader.context.roll_back(Mark::default());
                *self = Self::new();
                return Ok(answer);
            }
            "reset-assertions" => reader.lexer.close().map(|()| {
                (self.scopes, self.levels, self.origins) = (Vec::new(), 0, None);
                self.restore(reader.context, Mark::default(), 0);
            }),
            _ => {
                let answer = plain_command(reader, head)?;
                reader.lexer.close()?;
                return Ok(answer.unwrap_or_else(|| self.success()));
            }
        };
        done.map(|()| self.success())
    }

    fn success(&self) -> Command {
        if self.options[0] { Command::Success } else { Command::Nothing }
    }

    fn assert(&mut self, reader: &mut Reader<'_, '_>) -> Result<()> {
        let (asserted, stretch) = reader.logged_term()?;
        let formula = reader.formula(&asserted)?;
        reader.check_well_formed(formula, asserted.at)?;
        reader.lexer.close()?;
        let labels = reader.labels.iter().rev().filter(|&&(_, term)| term == asserted.term);
        let names = labels.map(|&(name, _)| name.into()).collect();
        self.assertions.push((formula, Origin::Assertion(names), stretch));
        self.origins = None;
        Ok(())
    }

    fn push_or_pop(&mut self, reader: &mut Reader<'_, '_>, head: Token<'_>) -> Result<()> {
        let mut count = if reader.lexer.peek() == Some(b')') { 1 } else { reader.lexer.count()? };
        reader.lexer.close()?;
        if head.text == "push" {
            let (declarations, assertions) = (reader.context.mark(), self.assertions.len());
            self.scopes.extend((count > 0).then_some(Scopes { count, declarations, assertions }));
            self.levels += count;
        } else {
            self.levels = self.levels.checked_sub(count).ok_or_else(|| {
                let message = format!("cannot pop {count} of {} open scopes", self.levels);
                head.at.fault(message, "each `pop` needs a `push` before it")
            })?;
            while let Some(mut scopes) = self.scopes.pop_if(|_| count > 0) {
                self.restore(reader.context, scopes.declarations, scopes.assertions);
                let closed = count.min(scopes.count);
                (count, scopes.count) = (count - closed, scopes.count - closed);
                self.scopes.extend((scopes.count > 0).then_some(scopes));
            }
        }
        self.origins = None;
        Ok(())
    }

    fn restore(&mut self, context: &mut Context, declarations: Mark, assertions: usize) {
        self.assertions.truncate(assertions);
        if !self.options[1] {
            context.roll_back(declarations);
        }
    }

    fn check(
        &mut self,
        reader: &mut Reader<'_, '_>,
        head: Token<'_>,
        start: usize,
    ) -> Result<Command> {
        let (mut formulas, mut origins, mut stretches): (Vec<_>, Vec<_>, Vec<_>) =
            self.assertions.iter().cloned().collect();
        if head.text == "check-sat-assuming" {
            reader.lexer.open()?;
            while !reader.lexer.eat(b')') {
                let (assumption, stretch) = reader.logged_term()?;
                stretches.push(stretch);
                formulas.push(reader.formula(&assumption)?);
                origins.push(Origin::Assumption(reader.lexer.text[assumption.at.span()].into()));
            }
        }
        reader.lexer.close()?;
        let at = reader.lexer.since(start);
        let mut owners = BTreeMap::new();
        let (side, former) = reader.context.side_assertions(&formulas, stretches, at)?;
        let former =
            side.iter().map(|it| &it.0).ne(&former).then(|| [&formulas[..], &former].concat());
        for (formula, own) in side {
            origins.push(Origin::Side(own.first().copied()));
            owners.insert(formulas.len(), own);
            formulas.push(formula);
        }
        reader.check_work(at)?;
        formulas.iter().try_for_each(|&formula| reader.check_well_formed(formula, at))?;
        (self.origins, self.owners) = (Some(origins), owners);
        let context = &*reader.context;
        let shown =
            context.declared().filter(|&s| context.terms.declaration(s).arity == 0).collect();
        let question = Question { shown, span: at.span(), ..Question::default() };
        let mut query = Query::new(formulas);
        query.former = former;
        Ok(Command::Check { query, question })
    }

    fn option(&mut self, reader: &mut Reader<'_, '_>, head: Token<'_>) -> Result<Command> {
        let keyword = reader.lexer.expect(Class::Keyword, "a keyword")?;
        let sets = head.text == "set-option";
        let value = if sets { reader.lexer.attribute_value()? } else { "" };
        let at = Place { end: reader.lexer.position, ..keyword.at };
        reader.lexer.close()?;
        let Some(place) = OPTIONS.iter().position(|&(name, _)| name == keyword.text) else {
            return Ok(Command::UnsupportedOption(keyword.text.into()));
        };
        if !sets {
            return Ok(Command::GetOption(self.options[place]));
        }
        let value = value.parse().map_err(|_| {
            at.fault(format!("`{}` takes a Boolean", keyword.text), "write `true` or `false`")
        })?;
        let mark = reader.context.mark();
        if place == 1 && value != self.options[1] && mark.functions + mark.sorts > 0 {
            let message = "`:global-declarations` cannot change after a declaration";
            return Err(at.fault(message, "set it at the start of the script"));
        }
        self.options[place] = value;
        Ok(self.success())
    }
}

/// A command that leaves assertions and options alone, up to its `)`. Gives its answer, if any.
fn plain_command(reader: &mut Reader<'_, '_>, head: Token<'_>) -> Result<Option<Command>> {
    let lexer = &mut reader.lexer;
    Ok(Some(match head.text {
        "declare-const" | "declare-fun" => {
            return reader.declare_function(head.text == "declare-fun").map(|()| None);
        }
        "define-const" | "define-fun" => {
            return reader.define_function(head.text == "define-fun").map(|()| None);
        }
        "declare-sort" => return reader.declare_sort().map(|()| None),
        "define-sort" => return reader.define_sort().map(|()| None),
        "set-logic" => return lexer.name().map(|_| None),
        "set-info" => {
            lexer.expect(Class::Keyword, "a keyword")?;
            return lexer.attribute_value().map(|_| None);
        }
        "get-model" => Command::GetModel,
        "get-value" => Command::GetValue(requests(reader)?),
        "get-assignment" => Command::GetAssignment,
        "get-unsat-core" => Command::GetUnsatCore,
        "get-unsat-assumptions" => Command::GetUnsatAssumptions,
        "get-info" => Command::GetInfo(lexer.expect(Class::Keyword, "a keyword")?.text.into()),
        "echo" => Command::Echo(lexer.expect(Class::String, "a string")?.text.into()),
        "exit" => Command::Exit,
        name if vocabulary::is_command(name) => {
            return Err(head.at.unsupported(&format!("`{name}`")));
        }
        name => {
            return Err(head.at.fault(format!("unknown command `{name}`"), "check its spelling"));
        }
    }))
}

fn requests(reader: &mut Reader<'_, '_>) -> Result<Vec<Request>> {
    let (mark, mut requests) = (reader.context.mark(), Vec::new());
    reader.lexer.open()?;
    while requests.is_empty() || !reader.lexer.eat(b')') {
        let asked = reader.term()?;
        let text = reader.lexer.text[asked.at.span()].into();
        requests.push(Request { text, term: reader.value(&asked)?, sort: asked.sort });
    }
    // A question must not bear on later queries.
    reader.context.roll_back(mark);
    Ok(requests)
}
