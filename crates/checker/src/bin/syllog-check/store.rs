//! Audits a store against its folder of problems. The problems are found in the folder, not in the
//! manifest, and every verdict is replayed.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::Path;

use serde_json::json;
use syllog_audit::{Defect, Entry, ProblemFile, Store, Verdict, describe, problems};

use crate::outcome::{Outcome, Status};

/// What the audit says of one problem.
struct Finding {
    status: Status,
    kind: &'static str,
    /// As they were replayed.
    verdicts: Vec<Verdict>,
    detail: Option<String>,
}

impl Finding {
    fn plain(status: Status, kind: &'static str, detail: impl ToString) -> Self {
        Self { status, kind, verdicts: Vec::new(), detail: Some(detail.to_string()) }
    }
}

impl From<Defect> for Finding {
    fn from(defect: Defect) -> Self {
        let is_unreadable = matches!(defect, Defect::Unreadable(_));
        let status = if is_unreadable { Status::BadInput } else { Status::Refuted };
        Self::plain(status, defect.kind(), defect)
    }
}

/// Prints a line for each problem as soon as it is audited.
pub fn audit(folder: &Path, store: &Path, json: bool) -> Result<Outcome, Outcome> {
    let store = Store(store.into());
    let manifest = store.manifest().map_err(Outcome::error)?.0;
    let present = BTreeSet::from_iter(problems(folder).map_err(Outcome::error)?);
    let names: BTreeSet<_> = present.iter().chain(manifest.keys()).collect();
    let (mut outcome, mut counts) = (Outcome::default(), BTreeMap::<_, usize>::new());
    for &name in &names {
        let finding = match present.contains(name) {
            true => examine(&folder.join(name), manifest.get(name), &store),
            false => Err(Defect::Stale("the problem is gone")),
        };
        let finding = finding.unwrap_or_else(Finding::from);
        let Finding { status, kind, verdicts, detail } = &finding;
        let object =
            || json!({"problem": name, "finding": kind, "verdicts": verdicts, "detail": detail});
        let line = if json {
            object().to_string()
        } else {
            describe(name, kind, verdicts, detail.as_deref())
        };
        writeln!(io::stdout(), "{line}")
            .map_err(|cause| Outcome::cannot("write the output", cause))?;
        outcome.status = outcome.status.max(*status);
        *counts.entry(*kind).or_default() += 1;
    }
    let is_vacuous = counts.keys().eq([&"skipped"]);
    if json {
        outcome.lines.push(json!({"files": names.len(), "findings": counts}).to_string());
    }
    let counts: Vec<_> = counts.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
    let plural = if names.len() == 1 { "" } else { "s" };
    outcome.complaint = format!("{} file{plural}: {}\n", names.len(), counts.join(", "));
    if is_vacuous {
        outcome.status = Status::Unknown;
        outcome.complaint += "no file asks a query, so nothing is verified\n";
    }
    Ok(outcome)
}

fn examine(path: &Path, entry: Option<&Entry>, store: &Store) -> Result<Finding, Defect> {
    let unreadable = |cause: syllog_audit::Unreadable| Defect::Unreadable(cause.to_string());
    let file = ProblemFile::load(path).map_err(unreadable)?;
    if entry.is_some_and(|entry| entry.certificate.is_none() && entry.file == file.hash) {
        // Reading it took the solver past a limit, and the checker has none.
        return Ok(Finding::plain(Status::Unknown, "unknown", "nothing is claimed"));
    }
    let (problem, entry) = match (file.parse().map_err(unreadable)?, entry) {
        (Some(problem), Some(entry)) => (problem, entry),
        (Some(_), None) => return Err(Defect::Missing("the manifest does not list it")),
        (None, Some(_)) => return Err(Defect::Stale("the problem no longer asks a query")),
        (None, None) => return Ok(Finding::plain(Status::Verified, "skipped", "it asks no query")),
    };
    store.confirm(entry, &problem.statement, |bytes| {
        let verdicts =
            syllog_check::check(&problem.statement, bytes).map_err(|it| it.to_string())?;
        let name = |verdict| match verdict {
            syllog_check::Verdict::Sat(_) => Verdict::Sat,
            syllog_check::Verdict::Unsat(_) => Verdict::Unsat,
            _ => Verdict::Unknown,
        };
        Ok(verdicts.into_iter().map(name).collect())
    })?;
    let (status, kind) = if entry.refutes(&problem) {
        (Status::Refuted, "counterexample")
    } else if entry.is_decided() {
        (Status::Verified, "verified")
    } else {
        (Status::Unknown, "unknown")
    };
    let detail =
        (entry.file != file.hash).then(|| "the file has changed, but not its statement".into());
    Ok(Finding { status, kind, verdicts: entry.verdicts.clone(), detail })
}
