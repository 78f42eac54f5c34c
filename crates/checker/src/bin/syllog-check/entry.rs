//! Audits one problem of a folder against its entries in a store. Every verdict is replayed.

use std::cmp::Reverse;
use std::path::Path;

use serde::{Deserialize, Serialize};
use syllog_audit::{
    Claim, Defect, Entry, Kind, Manifest, ProblemFile, Remainder, Store, Unreadable, Verdict,
};

use crate::input::{credit_consulted, warn};
use crate::outcome::Status;
use crate::shown::{Demand, Shown};
use crate::{allowance, claim};

/// How many of the obligations that are not verified a finding names.
const NAMED: usize = 5;

/// What the audit says of a problem's queries, of its obligations, or of its stable models.
#[derive(Default, Serialize, Deserialize)]
pub struct Finding {
    pub status: Status,
    pub kind: String,
    /// `obligations` or `models`, if it is about those.
    pub claim: Option<String>,
    /// Those of the queries, as they were replayed.
    pub verdicts: Vec<Verdict>,
    pub detail: Option<String>,
}

impl Finding {
    pub fn plain(status: Status, kind: &str, detail: impl ToString) -> Self {
        Self { status, kind: kind.into(), detail: Some(detail.to_string()), ..Self::default() }
    }

    /// The same, unless it is verified and some result meets none of the demands.
    fn held_to(self, demands: &[Demand], results: &[Shown]) -> Self {
        let is_wanted = |shown| demands.is_empty() || demands.iter().any(|it| it.is_met_by(shown));
        if self.status != Status::Verified || results.iter().copied().all(is_wanted) {
            return self;
        }
        Self { status: Status::Refuted, kind: "unexpected".into(), ..self }
    }
}

impl From<Defect> for Finding {
    fn from(defect: Defect) -> Self {
        let is_unreadable = matches!(defect, Defect::Unreadable(_));
        let status = if is_unreadable { Status::BadInput } else { Status::Refuted };
        Self::plain(status, defect.kind(), defect)
    }
}

impl From<Unreadable> for Finding {
    fn from(cause: Unreadable) -> Self {
        Defect::Unreadable(cause.to_string()).into()
    }
}

/// One problem to audit.
#[derive(Serialize, Deserialize)]
pub struct Task {
    pub name: String,
    pub is_consulted: bool,
    /// All that the store has for it.
    pub entries: Manifest,
}

impl Task {
    /// At least one finding: that on its queries comes first.
    pub fn examine(
        mut self,
        folder: &Path,
        store: &Store,
        demands: &[Demand],
    ) -> Result<Vec<Finding>, Unreadable> {
        let path = folder.join(&self.name);
        allowance::credit_file(&path);
        self.entries.0.keys().for_each(|it| allowance::credit_file(&store.certificate_path(it)));
        let (file, own) = (ProblemFile::load(&path)?, self.entries.0.remove(&self.name));
        let is_unread = |entry: &Entry| entry.certificate.is_none() && entry.file == file.hash;
        let unclaimed = || Finding::plain(Status::Unknown, "unknown", "nothing is claimed");
        if own.as_ref().is_some_and(is_unread) && self.entries.0.is_empty() {
            // Reading it took the solver past a limit.
            return Ok(vec![unclaimed()]);
        }
        credit_consulted(&file.source, file.language());
        let problem = file.parse()?;
        let warnings = problem.as_ref().map_or(&[][..], |it| &it.warnings);
        warn(&file.source, warnings);
        let mut findings = Vec::from_iter(match (&problem, &own) {
            (Some(_), Some(entry)) if is_unread(entry) => Some(unclaimed()),
            (Some(problem), entry) => {
                let claim = Claim::of_queries(problem, file.language());
                let (finding, results) = confirm(&claim, entry.as_ref(), &file, store);
                Some(finding.held_to(demands, &results))
            }
            (None, Some(entry)) if !is_unread(entry) => {
                Some(Defect::Stale("the problem no longer asks a query").into())
            }
            (None, _) => None,
        });
        match Remainder::read(&file, problem.as_ref(), self.is_consulted) {
            Err(cause) => findings.push(cause.into()),
            Ok(Remainder::Nothing(_)) if !self.entries.0.is_empty() => {
                findings.push(Defect::Stale("it no longer has obligations or stable models").into())
            }
            Ok(Remainder::Nothing(why)) if findings.is_empty() => {
                findings.push(Finding::plain(Status::Verified, "skipped", why))
            }
            Ok(Remainder::Nothing(_)) => {}
            Ok(rest) => {
                warn(&file.source, rest.warnings().iter().filter(|it| !warnings.contains(it)));
                findings.push(self.remainder(&rest, &file, store, demands));
            }
        }
        Ok(findings)
    }

    /// The worst finding on any of its claims stands for all.
    fn remainder(
        mut self,
        rest: &Remainder,
        file: &ProblemFile,
        store: &Store,
        demands: &[Demand],
    ) -> Finding {
        let (claims, is_machine) = (rest.claims(), matches!(rest, Remainder::Obligations(_)));
        let claim = Some(if is_machine { "obligations" } else { "models" }.into());
        if self.entries.0.is_empty() {
            let what = if is_machine { "obligations" } else { "stable models" };
            let detail = format!("the store does not cover its {what}; solve the folder again");
            return Finding { claim, ..Finding::plain(Status::Unknown, "unchecked", detail) };
        }
        let (mut faults, mut shown, mut verified) = (Vec::new(), Shown::Nothing, 0);
        for claim in &claims {
            let name = claim.entry_name(&self.name);
            let entry = self.entries.0.remove(&name);
            let (finding, results) = confirm(claim, entry.as_ref(), file, store);
            shown = results.first().copied().unwrap_or(Shown::Nothing);
            match finding.status {
                Status::Verified => verified += 1,
                _ => faults.push((name, finding)),
            }
        }
        if is_machine {
            shown = Shown::Obligations { verified, all: claims.len() };
        }
        let gone = |name| (name, Defect::Stale("the problem no longer asks it").into());
        faults.extend(self.entries.0.into_keys().map(gone));
        faults.sort_by_key(|(_, finding)| Reverse(finding.status));

        let mut parts =
            Vec::from_iter((!matches!(shown, Shown::Nothing)).then(|| shown.to_string()));
        for (name, Finding { kind, detail, .. }) in faults.iter().take(NAMED) {
            let name = name.rsplit('/').next().unwrap_or(name);
            let detail = detail.as_ref().map(|it| format!(": {it}")).unwrap_or_default();
            parts.push(format!("{name}: {kind}{detail}"));
        }
        parts.extend((faults.len() > NAMED).then(|| format!("and {} more", faults.len() - NAMED)));
        let (status, kind) =
            faults.first().map_or((Status::Verified, "verified"), |it| (it.1.status, &it.1.kind));
        Finding { claim, ..Finding::plain(status, kind, parts.join("; ")) }
            .held_to(demands, &[shown])
    }
}

/// The finding on one entry, and what its certificate shows if it holds.
fn confirm(
    claim: &Claim,
    entry: Option<&Entry>,
    file: &ProblemFile,
    store: &Store,
) -> (Finding, Vec<Shown>) {
    let Some(entry) = entry else {
        return (Defect::Missing("the manifest does not list it").into(), Vec::new());
    };
    let mut results = Vec::new();
    let replay = |bytes: &[u8]| {
        let replayed = claim::replay(claim, claim::records(bytes), &mut |_, _| {});
        results = replayed.map_err(|why| why.to_string())?;
        // A store holds decisions of queries, and complete lists of stable models.
        let verdict = |shown: &Shown| match shown {
            Shown::Answers(_) => Verdict::Unknown,
            Shown::StableModels(list) if !list.is_complete => Verdict::Unknown,
            _ => shown.verdict(),
        };
        Ok(results.iter().map(verdict).collect())
    };
    if let Err(defect) = store.confirm_claim(entry, claim, replay) {
        return (defect.into(), Vec::new());
    }
    let (status, kind) = if claim.is_refuted_by(&entry.verdicts) {
        (Status::Refuted, "counterexample")
    } else if entry.is_decided() {
        (Status::Verified, "verified")
    } else {
        (Status::Unknown, "unknown")
    };
    let is_edited = entry.file != file.hash && matches!(claim.kind, Kind::Queries(..));
    let detail = is_edited.then(|| "the file has changed, but not its statement".into());
    let verdicts = entry.verdicts.clone();
    (Finding { status, kind: kind.into(), claim: None, verdicts, detail }, results)
}
