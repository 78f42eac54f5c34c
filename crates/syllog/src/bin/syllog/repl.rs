//! `syllog repl`: {log} goals at a prompt, an answer at a time.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use syllog::syntax::setlog::{Program, is_complete};
use syllog::syntax::{Source, print};
use syllog::{Options, SolvedForm, with_deep_stack};

use crate::arguments::Repl;
use crate::console::{Console, has_colour};
use crate::list::shortfall;
use crate::status::{Failure, Status};

const HELP: &str = "\
Goal.             List the answers, as in: {X,Y} = {a,b}.   A goal may take several lines.
consult('FILE').  Read the clauses of a file, or read them again.
help.             Show this.
halt.             Leave, as does Ctrl-D.
After an answer, Enter, `y` or `;` gives the next, `a` all the rest, and `n` stops.
Ctrl-C stops a query, or drops what was typed.";

struct Session {
    editor: DefaultEditor,
    console: Console,
    program: Program,
    interrupt: Arc<AtomicBool>,
}

pub fn run(arguments: &Repl) -> Result<Status, Failure> {
    let unusable =
        |cause: &dyn std::fmt::Display| Failure::Usage(format!("cannot use the terminal: {cause}"));
    let interrupt = Arc::<AtomicBool>::default();
    let flag = interrupt.clone();
    let editor = DefaultEditor::new().map_err(|cause| unusable(&cause))?;
    // The editor installs a handler of its own, which this one must replace.
    ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed))
        .map_err(|cause| unusable(&cause))?;
    let mut session = Session {
        editor,
        console: Console::new(std::io::stdout()),
        program: Program::default(),
        interrupt,
    };
    with_deep_stack(|| {
        session.say("Syllog. Type `help.` for help.")?;
        for file in &arguments.files {
            session.enter(&format!("consult({}).", print::atom(&file.display().to_string())))?;
        }
        session.converse()
    })??;
    Ok(Status::Certified)
}

/// In the user's folder for state. Without one, the history lasts for the run.
fn history_path() -> Option<PathBuf> {
    let folder =
        |variable| std::env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = folder("XDG_STATE_HOME")
        .or_else(|| folder("LOCALAPPDATA"))
        .or_else(|| Some(folder("HOME")?.join(".local/state")))?;
    std::fs::create_dir_all(state.join("syllog")).ok()?;
    Some(state.join("syllog/history"))
}

impl Session {
    fn say(&self, text: impl std::fmt::Display) -> Result<(), Failure> {
        self.console.line(text).and_then(|()| self.console.flush())
    }

    fn converse(&mut self) -> Result<(), Failure> {
        let (history, mut typed) = (history_path(), String::new());
        // A history that cannot be read or written is no reason to stop.
        history.iter().for_each(|path| drop(self.editor.load_history(path)));
        loop {
            match self.editor.readline(if typed.is_empty() { "?- " } else { "|  " }) {
                Ok(line) if typed.is_empty() && line.trim().is_empty() => continue,
                Ok(line) => typed += &(line + "\n"),
                Err(ReadlineError::Interrupted) => typed.clear(),
                Err(ReadlineError::Eof) if typed.is_empty() => return Ok(()),
                Err(ReadlineError::Eof) => return self.enter(&typed),
                Err(cause) => {
                    return Err(Failure::Usage(format!("cannot read the input: {cause}")));
                }
            }
            if is_complete(&typed) {
                let text = std::mem::take(&mut typed);
                drop(self.editor.add_history_entry(text.trim()));
                history.iter().for_each(|path| drop(self.editor.append_history(path)));
                let word = text.split('%').next().unwrap_or_default().trim();
                match word.trim_start_matches("?-").trim_end_matches('.').trim() {
                    "halt" => return Ok(()),
                    "help" => self.say(HELP)?,
                    _ => self.enter(&text)?,
                }
            }
        }
    }

    fn enter(&mut self, text: &str) -> Result<(), Failure> {
        let source = Source::new("<prompt>", text);
        let problem = match self.program.read(&source, true) {
            Ok(problem) => problem,
            Err(fault) => return self.console.complain(&fault.render(&source, has_colour())),
        };
        if problem.questions.is_empty() {
            problem
                .warnings
                .iter()
                .try_for_each(|warning| self.console.complain(&warning.as_warning(&source)))?;
            return self.say(if text.contains("consult") {
                "consulted"
            } else {
                "clauses are read from files: see `help.`"
            });
        }
        for query in &problem.statement.queries {
            self.interrupt.store(false, Ordering::Relaxed);
            let (options, mut wants_all, mut printed) =
                (Options::default().with_interrupt(self.interrupt.clone()), false, Ok(()));
            let on_answer = |answer: &SolvedForm| {
                printed = self.say(print::answer(
                    answer.terms,
                    &query.asked,
                    answer.values,
                    &answer.constraints,
                    print::DEFAULT_LIMIT,
                ));
                if printed.is_ok() && (wants_all || self.wants_more(&mut wants_all)) {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            let outcome =
                syllog::answers(&problem.statement.terms, query, false, &options, None, on_answer);
            printed?;
            match outcome {
                Ok(listed) => self.say(
                    listed.answers.to_string()
                        + &shortfall(&listed).map(|why| format!("; {why}")).unwrap_or_default(),
                )?,
                Err(error) => self.console.complain(&format!("error: {error}\n"))?,
            }
        }
        Ok(())
    }

    fn wants_more(&mut self, wants_all: &mut bool) -> bool {
        // Input that is not typed has nobody to ask.
        if !std::io::IsTerminal::is_terminal(&std::io::stdin()) {
            return true;
        }
        let reply =
            self.editor.readline("Another? [Y/n/all] ").unwrap_or("n".into()).trim().to_lowercase();
        *wants_all = reply.starts_with('a');
        *wants_all || reply.is_empty() || reply.starts_with(['y', ';'])
    }
}
