//! What a run over a folder prints: a line for each problem, a bar on a terminal, and the totals.

use std::collections::BTreeMap;
use std::io;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
use syllog_audit::describe;

use super::task::Reply;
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

    pub fn report(&mut self, problem: &str, reply: &Reply) -> Result<(), Failure> {
        let (status, result, detail) = match reply {
            Reply::Done { is_refuted: true, entry, .. } => {
                (Status::Refuted, "counterexample", entry.reason.as_ref())
            }
            Reply::Done { entry, .. } if !entry.is_decided() => {
                (Status::Unknown, "unknown", entry.reason.as_ref())
            }
            Reply::Done { is_kept: true, .. } => (Status::Certified, "re-checked", None),
            Reply::Done { .. } => (Status::Certified, "solved", None),
            Reply::NoQuery => (Status::Certified, "skipped", Some(&"it asks no query".into())),
            Reply::Unreadable(cause) => (Status::BadInput, "unreadable", Some(cause)),
            Reply::Rejected(cause) => (Status::Refuted, "rejected", Some(cause)),
            Reply::Unsettled(reason) => (Status::Unknown, "unknown", Some(reason)),
        };
        let (verdicts, is_kept, warnings) = match reply {
            Reply::Done { entry, is_kept, warnings, .. } => {
                (&entry.verdicts[..], *is_kept, &warnings[..])
            }
            _ => (&[][..], false, ""),
        };
        let line = if self.json {
            json!({"problem": problem, "result": result, "verdicts": verdicts, "kept": is_kept, "detail": detail}).to_string()
        } else {
            let result = format!(
                "{result}{}",
                if is_kept && status != Status::Certified { ", as before" } else { "" }
            );
            describe(problem, &result, verdicts, detail.map(String::as_str))
        };
        self.status = self.status.max(status);
        *self.counts.entry(result).or_default() += 1;
        self.bar.set_message(self.tally());
        self.bar.inc(1);
        self.bar.suspend(|| self.console.line(line).and_then(|()| self.console.complain(warnings)))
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
