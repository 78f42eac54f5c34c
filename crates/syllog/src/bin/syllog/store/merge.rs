//! `syllog merge`: copies stores into one. It has no problems at hand, so it checks only hashes.

use std::path::PathBuf;

use syllog::syntax::print::visible;
use syllog_audit::{Entry, Store};

use super::writer::StoreWriter;
use crate::console::complain;
use crate::status::{Failure, Status};

#[derive(Debug, clap::Args)]
pub struct Merge {
    /// The stores to copy from. They are not changed
    #[arg(value_name = "STORE", required = true)]
    stores: Vec<PathBuf>,
    /// The store to copy into, new or old
    #[arg(long, value_name = "STORE")]
    out: PathBuf,
}

pub fn run(Merge { stores, out }: Merge) -> Result<Status, Failure> {
    let sources = stores.into_iter().map(Store).map(|store| Ok((store.manifest()?, store)));
    let (sources, target) = (sources.collect::<Result<Vec<_>, Failure>>()?, Store(out));
    let (mut writer, mut merged) = StoreWriter::open(&target)?;
    let (mut status, mut copied) = (Status::Certified, 0);
    for (manifest, source) in sources {
        for (problem, entry) in manifest.0 {
            let say = |text: &str| {
                complain(&(visible(&format!("{}: {problem}: {text}", source.0.display())) + "\n"))
            };
            let certificate = entry.certificate.as_ref().map(|_| source.certificate(&entry));
            let certificate = match certificate.transpose() {
                Ok(certificate) => certificate,
                Err(defect) => {
                    say(&format!("{}, and left out: {defect}", defect.kind()));
                    status = Status::Refuted;
                    continue;
                }
            };
            let is_whole = |it: &&Entry| it.certificate.is_none() || target.certificate(it).is_ok();
            match merged.0.get(&problem).filter(is_whole) {
                Some(held) if !is_same_problem(held, &entry) => {
                    say("replaces the entry for another text of this problem")
                }
                Some(held) if contradict(held, &entry) => {
                    say("contradicts the verdicts so far, and is left out; audit both stores");
                    status = Status::Refuted;
                    continue;
                }
                Some(held) if held.answered() >= entry.answered() => continue,
                _ => {}
            }
            writer.record(&entry, certificate.as_deref())?;
            merged.0.insert(problem, entry);
            copied += 1;
        }
    }
    writer.tidy(&[])?;
    complain(&format!("{copied} copied, {} in {}\n", merged.0.len(), target.0.display()));
    Ok(status)
}

fn is_same_problem(a: &Entry, b: &Entry) -> bool {
    match (&a.statement, &b.statement) {
        (Some(a), Some(b)) => a == b,
        _ => a.file == b.file,
    }
}

fn contradict(a: &Entry, b: &Entry) -> bool {
    use syllog_audit::Verdict::{Sat, Unsat};
    a.verdicts.iter().zip(&b.verdicts).any(|pair| matches!(pair, (Sat, Unsat) | (Unsat, Sat)))
}
