//! Runs an SMT-LIB script, from a file or as a dialogue on standard input.
//!
//! A file stops at the first command that cannot be read. A dialogue goes on, but answers `unknown`
//! for as long as the failed command would have been in force.

use syllog::syntax::smtlib::{self, Command, Framer, PrintError, Printer, Script};
use syllog::syntax::{Diagnostic, Question, Source};
use syllog::{Answer, Error, Query, Reason, Solution};

use crate::input::{self, Pipe};
use crate::job::Job;
use crate::status::{Failure, Status};
use crate::watchdog::Stretch;

pub struct Session<'a> {
    job: &'a mut Job,
    /// The script so far.
    source: Source,
    /// Where the command in hand begins and ends.
    start: usize,
    position: usize,
    script: Script,
    last: Option<Solution>,
    /// The outermost open scope in which a command failed.
    damaged_level: Option<usize>,
    exited: bool,
}

impl<'a> Session<'a> {
    pub fn new(job: &'a mut Job, source: Source) -> Self {
        let script = Script::new();
        let (last, damaged_level) = (None, None);
        Self { job, source, start: 0, position: 0, script, last, damaged_level, exited: false }
    }

    pub fn run_file(mut self) -> Result<(), Failure> {
        let mut fault = self.run_commands()?;
        if fault.is_none() && self.job.answered == 0 {
            // The reader that the checker uses has the words for a script that asks nothing.
            fault = smtlib::read(&self.source.text).err();
        }
        if let Some(diagnostic) = fault {
            return Err(Error::Syntax { text: self.source, diagnostic }.into());
        }
        self.job.discard((self.script, self.last));
        Ok(())
    }

    pub fn converse(mut self, mut pipe: Pipe) -> Result<(), Failure> {
        let (mut framer, mut decoder, mut open) = (Framer::new(), Source::dialogue(), true);
        while open && !self.exited {
            let length = match framer.command_end(pipe.pending()) {
                Some(length) => length,
                None => {
                    self.job.settings.report.console.flush()?;
                    open = pipe.fill()?;
                    if open {
                        continue;
                    }
                    pipe.pending().len()
                }
            };
            decoder.append(&mut self.source, pipe.take(length)).map_err(input::undecodable)?;
            self.job.watchdog.restart();
            while let Some(fault) = self.run_commands()? {
                self.note_damage();
                self.job.status = Status::BadInput;
                self.job.settings.report.command_error(&self.source, &fault)?;
            }
        }
        self.job.discard((self.script, self.last));
        Ok(())
    }

    /// Runs to the end of the text, to `exit`, or past a command that cannot be read.
    fn run_commands(&mut self) -> Result<Option<Diagnostic>, Failure> {
        while !self.exited {
            self.start = self.position;
            let read = || self.script.command(&self.source.text, &mut self.position);
            match self.job.watchdog.guard(Stretch::Reading, read)? {
                Ok(Some(command)) => self.obey(command)?,
                Ok(None) => break,
                Err(fault) => return Ok(Some(fault)),
            }
            if let Some(level) = self.damaged_level
                && (self.script.levels() < level || self.command_name().starts_with("reset"))
            {
                self.damaged_level = None;
            }
        }
        Ok(None)
    }

    /// Only a command that is known to assert and declare nothing may fail without consequence.
    fn note_damage(&mut self) {
        let level = match self.command_name() {
            "echo" | "set-info" | "set-logic" | "set-option" => return,
            name if name.starts_with("get-") => return,
            "check-sat" | "check-sat-assuming" => {
                self.last = None;
                return;
            }
            // The two ends no longer agree on which scopes are open.
            "push" | "pop" | "reset" | "reset-assertions" => 0,
            _ => self.script.levels(),
        };
        self.last = None;
        self.damaged_level = Some(self.damaged_level.map_or(level, |earlier| earlier.min(level)));
    }

    fn command_text(&self) -> &str {
        skip_blanks(&self.source.text[self.start..self.position])
    }

    fn command_name(&self) -> &str {
        let inside = skip_blanks(self.command_text().strip_prefix('(').unwrap_or_default());
        inside.split(|c: char| c.is_whitespace() || "();\"|".contains(c)).next().unwrap_or_default()
    }

    fn obey(&mut self, command: Command) -> Result<(), Failure> {
        let response = match command {
            Command::Nothing => return Ok(()),
            Command::Check { query, question } => return self.check(&query, &question),
            Command::GetModel => return self.print_model(|printer| printer.model()),
            Command::GetValue(asked) => return self.print_model(|printer| printer.values(&asked)),
            Command::GetAssignment => return self.print_model(|printer| printer.assignment()),
            Command::GetUnsatCore => return self.print_core(Script::unsat_core),
            Command::GetUnsatAssumptions => return self.print_core(Script::unsat_assumptions),
            Command::GetInfo(keyword) => return self.print_info(&keyword),
            Command::Success => "success".into(),
            Command::GetOption(value) => value.to_string(),
            Command::Echo(text) => text,
            Command::UnsupportedOption(_) => "unsupported".into(),
            Command::Exit => {
                self.exited = true;
                if !self.script.prints_success() {
                    return Ok(());
                }
                "success".into()
            }
        };
        self.job.settings.report.response(&response)
    }

    fn check(&mut self, query: &Query, question: &Question) -> Result<(), Failure> {
        self.last = None;
        let mut solution = if self.damaged_level.is_some() {
            let reason = Reason::Undecided("a command failed in a scope that is still open".into());
            Solution::unknown(self.script.terms(), query, reason)
        } else {
            self.job.decide(self.script.terms(), query)?
        };
        let bindings = match &mut solution.answer {
            Answer::Sat(model) if self.job.settings.report.json => {
                let print = || self.script.printer(model).bindings();
                // A value with no short form leaves the answer as good as it was.
                self.job.watchdog.guard(Stretch::Printing, print)?.ok()
            }
            _ => None,
        };
        self.job.announce(&self.source, question, &solution, bindings)?;
        self.last = Some(solution);
        Ok(())
    }

    /// The last answer, unless the assertions have changed since.
    fn answer(&self) -> Option<&Answer> {
        self.script.origins().and(self.last.as_ref()).map(|solution| &solution.answer)
    }

    fn print_model(
        &mut self,
        print: impl FnOnce(&mut Printer) -> Result<String, PrintError>,
    ) -> Result<(), Failure> {
        let current = self.script.origins().and(self.last.as_mut());
        let Some(Solution { answer: Answer::Sat(model), .. }) = current else {
            return self.lacks("model");
        };
        let print = || print(&mut self.script.printer(model));
        match self.job.watchdog.guard(Stretch::Printing, print)? {
            Ok(text) => self.job.settings.report.response(&text)?,
            Err(error) => {
                self.job.status = Status::BadInput;
                self.refuse(error.to_string(), "")?;
            }
        }
        self.job.watchdog.restart();
        Ok(())
    }

    fn print_core(&mut self, print: fn(&Script, &[usize]) -> String) -> Result<(), Failure> {
        let Some(Answer::Unsat(core)) = self.answer() else { return self.lacks("unsat core") };
        self.job.settings.report.response(&print(&self.script, core))
    }

    fn print_info(&mut self, keyword: &str) -> Result<(), Failure> {
        let value = match keyword {
            ":name" => "\"Syllog\"".into(),
            ":version" => format!("\"{}\"", env!("CARGO_PKG_VERSION")),
            ":authors" => "\"The Syllog project\"".into(),
            ":error-behavior" => "continued-execution".into(),
            ":assertion-stack-levels" => self.script.levels().to_string(),
            ":reason-unknown" => match self.answer() {
                Some(Answer::Unknown(Reason::Timeout)) => "timeout".into(),
                Some(Answer::Unknown(Reason::Memory)) => "memout".into(),
                Some(Answer::Unknown(_)) => "incomplete".into(),
                _ => return self.lacks("reason"),
            },
            _ => return self.job.settings.report.response("unsupported"),
        };
        self.job.settings.report.response(&format!("({keyword} {value})"))
    }

    /// A script cannot know its answers in advance, so asking for the wrong thing after one is no
    /// bad input. Asking when there is no answer is.
    fn lacks(&mut self, what: &str) -> Result<(), Failure> {
        if let Some(answer) = self.answer() {
            return self.refuse(format!("there is no {what}, since the answer was {answer}"), "");
        }
        self.job.status = Status::BadInput;
        let message = format!("there is no {what} for the assertions in scope");
        self.refuse(message, "put `(check-sat)` before this command")
    }

    fn refuse(&self, message: String, hint: &str) -> Result<(), Failure> {
        let span = self.position - self.command_text().len()..self.position;
        self.job.settings.report.command_error(&self.source, &Diagnostic::new(span, message, hint))
    }
}

/// The text after leading white space and comments.
fn skip_blanks(mut text: &str) -> &str {
    while let Some(comment) = text.trim_start().strip_prefix(';') {
        text = comment.split_once('\n').unwrap_or_default().1;
    }
    text.trim_start()
}
