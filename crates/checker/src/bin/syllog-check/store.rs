//! Audits a store against its folder of problems, which are found in the folder, not in the manifest.
//!
//! Each problem is examined by a process of its own, with an allowance of its own. So one that is
//! given up hides no other.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::json;
use syllog_audit::{Defect, Store, describe, libraries, problems};

use crate::Arguments;
use crate::entry::{Finding, Task};
use crate::outcome::{Outcome, Status};

/// Prints the findings on each problem as soon as it is audited.
pub fn audit(folder: &Path, store: &Path, json: bool) -> Result<Outcome, Outcome> {
    let mut entries = Store(store.into()).manifest().map_err(Outcome::error)?.by_owner();
    let present = problems(folder).map_err(Outcome::error)?;
    let libraries = libraries(folder, &present);
    let names: BTreeSet<_> = present.iter().chain(entries.keys()).cloned().collect();
    let (mut outcome, mut counts) = (Outcome::default(), BTreeMap::<_, usize>::new());
    for name in &names {
        let (entries, is_consulted) =
            (entries.remove(name).unwrap_or_default(), libraries.contains(name));
        let findings =
            match present.binary_search(name) {
                Ok(_) => delegate(&Task { name: name.clone(), is_consulted, entries }).map_err(
                    |cause| Outcome::cannot(format_args!("start the audit of {name}"), cause),
                )?,
                Err(_) => vec![Defect::Stale("the problem is gone").into()],
            };
        for finding in &findings {
            writeln!(io::stdout(), "{}", line(name, finding, json))
                .map_err(|cause| Outcome::cannot("write the output", cause))?;
        }
        if let Some(worst) = findings.into_iter().max_by_key(|it| it.status) {
            outcome.status = outcome.status.max(worst.status);
            *counts.entry(worst.kind).or_default() += 1;
        }
    }
    let is_vacuous = counts.keys().all(|kind| kind == "skipped");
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

fn line(name: &str, Finding { kind, claim, verdicts, detail, .. }: &Finding, json: bool) -> String {
    if !json {
        return describe(name, kind, verdicts, detail.as_deref());
    }
    let mut object =
        json!({"problem": name, "finding": kind, "verdicts": verdicts, "detail": detail});
    if let Some(claim) = claim {
        object["claim"] = claim.as_str().into();
    }
    object.to_string()
}

/// Has this program, with the same arguments, [`serve`] a task.
fn delegate(task: &Task) -> io::Result<Vec<Finding>> {
    let mut command = Command::new(env::current_exe()?);
    command.arg("--audit-worker").args(env::args_os().skip(1));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let task = serde_json::to_vec(task)?;
    // If the worker is dead already, its status tells.
    let _ = child.stdin.take().map(|mut input| input.write_all(&task));
    let output = child.wait_with_output()?;
    let said = String::from_utf8_lossy(&output.stderr);
    let mut said = said.as_ref();
    let findings = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| {
        // Its last line says why it has no findings.
        let (warnings, cause) = said.split_at(said.trim_end().rfind('\n').map_or(0, |it| it + 1));
        said = warnings;
        let detail = match output.status.code() {
            Some(2 | 3) => cause.trim_end().into(),
            _ => format!("its process ended with {}. {}", output.status, cause.trim_end()),
        };
        vec![Finding::plain(Status::Unknown, "unknown", detail)]
    });
    // A closed standard error changes no verdict.
    let _ = io::stderr().write_all(said.as_bytes());
    Ok(findings)
}

/// Examines the task on standard input, and gives the findings as JSON.
pub fn serve(arguments: &Arguments, store: &Path) -> Result<Outcome, Outcome> {
    let task: Task = serde_json::from_reader(io::stdin().lock()).map_err(Outcome::error)?;
    let findings = task.examine(&arguments.problem, &Store(store.into()), &arguments.expect);
    let findings = findings.unwrap_or_else(|cause| vec![cause.into()]);
    let lines = vec![serde_json::to_string(&findings).map_err(Outcome::error)?];
    // Exit code 0 is only ever for a whole audit.
    Ok(Outcome { status: Status::Unknown, lines, complaint: String::new() })
}
