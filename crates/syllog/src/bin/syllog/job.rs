//! The work on one problem: read it, decide each query in time, and collect the proofs.

use syllog::syntax::{Question, Source, print};
use syllog::{
    Answer, Certificate, Dialogue, Error, Language, Options, Problem, Query, Reason, Solution,
    Statistics, Terms,
};

use crate::input::{Input, Pipe};
use crate::report::{Entry, Report};
use crate::session::Session;
use crate::status::{Failure, Status};
use crate::watchdog::{Stretch, Watchdog};

/// The most bytes of one value in JSON, which a program reads.
pub const JSON_VALUE_LIMIT: usize = 1 << 26;

pub struct Settings {
    pub report: Report,
    pub language: Option<Language>,
    pub certificate: Option<Certificate>,
    /// The program ends after this job.
    pub is_last: bool,
    pub statistics: Option<Statistics>,
}

pub struct Job {
    pub settings: Settings,
    pub watchdog: Watchdog,
    pub status: Status,
    pub answered: usize,
    dialogue: Dialogue,
    /// The offset of the last query and its line, so that no line is counted twice.
    last_place: (usize, usize),
}

impl Job {
    pub fn new(settings: Settings, watchdog: Watchdog) -> Self {
        Self {
            settings,
            watchdog,
            status: Status::Certified,
            answered: 0,
            dialogue: Dialogue::default(),
            last_place: (0, 1),
        }
    }

    pub fn run(mut self, input: Input) -> Result<(Status, Option<Certificate>), Failure> {
        let (name, mut language) = (input.name(), self.settings.language);
        let is_file = matches!(input, Input::File(_));
        let source = match input {
            Input::File(path) => {
                language = language.or(Language::from_path(&path));
                self.watchdog.guard(Stretch::Reading, || Problem::load(&path))??
            }
            Input::Goal(text) => Source::new(name, text),
            Input::Standard => {
                let mut pipe = Pipe::default();
                if pipe.is_dialogue(language)? {
                    Session::new(&mut self, Source::new(name, "")).converse(pipe)?;
                    return Ok((self.status, self.settings.certificate));
                }
                let source = pipe.into_source()?;
                self.watchdog.restart();
                source
            }
        };
        match language.unwrap_or_else(|| Language::guess(&source.text)) {
            Language::Smtlib => Session::new(&mut self, source).run_file()?,
            language => {
                let read = if is_file { Problem::from_source } else { Problem::from_goal };
                let problem =
                    self.watchdog.guard(Stretch::Reading, || read(source, language))??;
                self.settings.report.warnings(problem.source(), problem.warnings())?;
                self.answer_all(&problem)?;
                self.discard(problem);
            }
        }
        Ok((self.status, self.settings.certificate))
    }

    fn answer_all(&mut self, problem: &Problem) -> Result<(), Failure> {
        let statement = problem.statement();
        let limit = if self.settings.report.json { JSON_VALUE_LIMIT } else { print::DEFAULT_LIMIT };
        for (place, query) in statement.queries.iter().enumerate() {
            let solution = self.decide(&statement.terms, query)?;
            let bindings = match &solution.answer {
                Answer::Sat(model) => Some(
                    self.watchdog
                        .guard(Stretch::Printing, || problem.bindings(place, model, limit))??,
                ),
                _ => None,
            };
            self.announce(problem.source(), &problem.questions()[place], &solution, bindings)?;
            if place + 1 == statement.queries.len() {
                self.discard(solution);
            }
        }
        Ok(())
    }

    /// Solves a query in what reading has left of its time. A rejected proof becomes `unknown`.
    pub fn decide(&mut self, terms: &Terms, query: &Query) -> Result<Solution, Failure> {
        let options = Options::default()
            .with_timeout(self.watchdog.remaining())
            .with_statistics(self.settings.statistics.clone());
        if self.answered == 1 {
            keep_freed_memory();
        }
        // Earlier answers must not wait for a long search.
        self.settings.report.console.flush()?;
        let outcome = self.dialogue.solve(terms, query, &options);
        self.watchdog.restart();
        match outcome {
            Err(error @ Error::Unconfirmed(_)) => {
                self.status = self.status.max(Status::Refuted);
                self.settings.report.error(&error.to_string())?;
                let reason = Reason::Undecided("the checker rejected the proof".into());
                Ok(Solution::unknown(terms, query, reason))
            }
            outcome => Ok(outcome?),
        }
    }

    /// Prints the answer to the next query and adds its proof to the certificate.
    pub fn announce(
        &mut self,
        source: &Source,
        question: &Question,
        solution: &Solution,
        bindings: Option<Vec<(String, String)>>,
    ) -> Result<(), Failure> {
        let (answer, conjecture) = (&solution.answer, question.conjecture);
        self.status = self.status.max(match answer {
            Answer::Sat(_) if conjecture => Status::Refuted,
            Answer::Sat(_) | Answer::Unsat(_) => Status::Certified,
            _ => Status::Unknown,
        });
        self.answered += 1;
        let (query, line) = (self.answered, self.line(source, question.span.start));
        self.settings.report.answer(Entry { query, line, conjecture, answer, bindings })?;
        if let Some(certificate) = &mut self.settings.certificate {
            certificate.add(solution)?;
        }
        self.watchdog.restart();
        Ok(())
    }

    fn line(&mut self, source: &Source, offset: usize) -> usize {
        let (from, line) = self.last_place;
        let line = match source.text.as_bytes().get(from..offset) {
            Some(between) => line + between.iter().filter(|&&byte| byte == b'\n').count(),
            None => source.position(offset).0,
        };
        self.last_place = (offset, line);
        line
    }

    /// Frees something large, unless the program's end is about to do so faster.
    pub fn discard<T>(&self, large: T) {
        if self.settings.is_last {
            std::mem::forget(large);
        }
    }
}

/// Once it has seen a large block freed, glibc stops returning smaller ones to the system. Each query
/// would else fault in the same pages again.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(1 << 23)));
}
