//! What is said of a problem's queries, of its obligations, or of its stable models.

use std::cmp::Reverse;

use serde_json::json;
use syllog_audit::{Verdict, describe};

use super::task::{Part, Reply, Step};
use crate::status::Status;

/// How many of the obligations that are not proved a line names.
const NAMED: usize = 5;

pub struct Line {
    pub status: Status,
    pub result: &'static str,
    part: Option<Part>,
    verdicts: Vec<Verdict>,
    is_kept: bool,
    detail: Option<String>,
}

impl Line {
    fn of(reply: &Reply) -> Self {
        let (status, result, detail) = match reply {
            Reply::Done { is_refuted: true, entry, .. } => {
                (Status::Refuted, "counterexample", entry.reason.as_ref())
            }
            Reply::Done { entry, .. } if !entry.is_decided() => {
                (Status::Unknown, "unknown", entry.reason.as_ref())
            }
            Reply::Done { is_kept: true, .. } => (Status::Certified, "re-checked", None),
            Reply::Done { .. } => (Status::Certified, "solved", None),
            Reply::Skipped(reason) => (Status::Certified, "skipped", Some(reason)),
            Reply::Unreadable(cause) => (Status::BadInput, "unreadable", Some(cause)),
            Reply::Rejected(cause) => (Status::Refuted, "rejected", Some(cause)),
            Reply::Unsettled(reason) => (Status::Unknown, "unknown", Some(reason)),
        };
        let (verdicts, is_kept) = match reply {
            Reply::Done { entry, is_kept, .. } => (entry.verdicts.clone(), *is_kept),
            _ => (Vec::new(), false),
        };
        Self { status, result, part: None, verdicts, is_kept, detail: detail.cloned() }
    }

    /// For one step, or for all those of the obligations, where the worst stands for all.
    pub fn of_steps(steps: &[Step]) -> Self {
        let Some((part, _)) = steps[0].part else { return Self::of(&steps[0].reply) };
        let mut lines = Vec::from_iter(steps.iter().map(|it| (&it.part, Self::of(&it.reply))));
        lines.sort_by_key(|(_, line)| Reverse(line.rank()));
        let (all, is_kept) = (lines.len(), lines.iter().all(|(_, line)| line.is_kept));
        let faults = lines.iter().filter(|(_, line)| line.status != Status::Certified).count();
        let plural = if all == 1 { "" } else { "s" };
        let mut details = match part {
            Part::Obligations => vec![format!("{} of {all} obligation{plural}", all - faults)],
            Part::Models if faults == 0 => vec!["its stable models".into()],
            Part::Models => Vec::new(),
        };
        for (part, line) in lines.iter().take(faults.min(NAMED)) {
            let name = part.as_ref().map_or("", |it| &it.1);
            details.push(describe(name, line.result, &[], line.detail.as_deref()));
        }
        details.extend((faults > NAMED).then(|| format!("and {} more", faults - NAMED)));
        let (part, detail) = (Some(part), Some(details.join("; ")));
        Self { part, verdicts: Vec::new(), is_kept, detail, ..lines[0].1 }
    }

    /// Of several, the greatest counts.
    pub fn rank(&self) -> (Status, bool) {
        (self.status, !self.is_kept)
    }

    pub fn text(&self, problem: &str, json: bool) -> String {
        let Self { status, result, part, verdicts, is_kept, detail } = self;
        if json {
            let mut object = json!({"problem": problem, "result": result, "verdicts": verdicts, "kept": is_kept, "detail": detail});
            if let Some(part) = part {
                object["claim"] = json!(part);
            }
            return object.to_string();
        }
        let again = if *is_kept && *status != Status::Certified { ", as before" } else { "" };
        describe(problem, &format!("{result}{again}"), verdicts, detail.as_deref())
    }
}
