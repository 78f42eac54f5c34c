//! What a run over a folder prints: a line for each problem, a bar on a terminal, and the totals.

use std::collections::BTreeMap;
use std::io;

use indicatif::{ProgressBar, ProgressStyle};

use super::line::Line;
use super::task::Report;
use crate::console::Console;
use crate::status::{Failure, Status};

pub struct Progress {
    /// It shows only on a terminal.
    bar: ProgressBar,
    console: Console,
    json: bool,
    status: Status,
    counts: BTreeMap<&'static str, usize>,
}

impl Progress {
    pub fn new(count: usize, json: bool) -> Self {
        let style =
            ProgressStyle::with_template("{elapsed_precise} {bar:30} {pos}/{len} {wide_msg}");
        let bar = ProgressBar::new(count as u64).with_style(style.expect("the template is fixed"));
        if !bar.is_hidden() {
            bar.enable_steady_tick(std::time::Duration::from_secs(1));
        }
        let console = Console::new(io::stdout());
        Self { bar, console, json, status: Status::Certified, counts: BTreeMap::new() }
    }

    /// A line for the problem's queries, and one for its obligations or stable models.
    pub fn report(&mut self, problem: &str, report: &Report) -> Result<(), Failure> {
        let groups = report.steps.chunk_by(|a, b| a.part.is_some() && b.part.is_some());
        let lines = Vec::from_iter(groups.map(Line::of_steps));
        if let Some(worst) = lines.iter().max_by_key(|line| line.rank()) {
            self.status = self.status.max(worst.status);
            *self.counts.entry(worst.result).or_default() += 1;
        }
        self.bar.set_message(self.tally());
        self.bar.inc(1);
        self.bar.suspend(|| {
            lines.iter().try_for_each(|line| self.console.line(line.text(problem, self.json)))?;
            self.console.complain(&report.warnings)
        })
    }

    pub fn hide(&self) {
        self.bar.finish_and_clear();
    }

    fn tally(&self) -> String {
        let counts = self.counts.iter().map(|(result, count)| format!("{count} {result}"));
        counts.collect::<Vec<_>>().join(", ")
    }

    pub fn summarise(&self, gone: usize, is_pruned: bool) -> Result<Status, Failure> {
        let mut text = match self.counts.values().sum() {
            0 => "no problem falls to this shard\n".into(),
            1 => format!("1 file: {}\n", self.tally()),
            count => format!("{count} files: {}\n", self.tally()),
        };
        if gone > 0 {
            let fate = if is_pruned { "dropped" } else { "kept in the store; --prune drops them" };
            text += &format!("problems that are gone: {gone}, {fate}\n");
        }
        self.console.complain(&text).map(|()| self.status)
    }
}
