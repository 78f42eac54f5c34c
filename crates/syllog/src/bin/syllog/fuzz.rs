//! `syllog fuzz`: runs a campaign, and writes each finding to a file.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;
use std::{fs, io, panic};

use clap::value_parser;
use syllog_fuzz::{Campaign, Dialect, Finding, Fragment, LivePeer, Peer};

use crate::console::{Console, complain};
use crate::status::{Failure, Status};

const DEFAULT_SECONDS: u64 = 10;

#[derive(Debug, clap::Args)]
pub struct Fuzz {
    /// The same seed gives the same problems
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Stop after this time [default: 10, unless --problems is given]
    #[arg(long, value_name = "T", value_parser = value_parser!(u64).range(1..))]
    seconds: Option<u64>,
    /// Stop after this many problems
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    problems: Option<u64>,
    /// Generate only these fragments, between commas [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = fragment)]
    fragment: Vec<&'static Fragment>,
    /// Also ask this solver, which gets a file with cvc5's names as its last argument
    #[arg(long, value_name = "COMMAND")]
    peer: Vec<String>,
    /// As --peer, with Z3's names for finite sets
    #[arg(long, value_name = "COMMAND")]
    z3_peer: Vec<String>,
    /// As --peer, but started once: it reads a path from each line, and answers with a line
    #[arg(long, value_name = "COMMAND")]
    live_peer: Vec<String>,
    /// As --live-peer, for the problems in {log}
    #[arg(long, value_name = "COMMAND")]
    setlog_peer: Vec<String>,
    /// Stop at this many findings [default: 10]
    #[arg(long, value_name = "N")]
    findings: Option<NonZeroUsize>,
    /// The folder for findings. It is made when there is one
    #[arg(long, value_name = "DIR", default_value = "findings")]
    out: PathBuf,
}

fn fragment(name: &str) -> Result<&'static Fragment, String> {
    Fragment::all().find(|fragment| fragment.name == name).ok_or_else(|| {
        let names: Vec<_> = Fragment::all().map(|fragment| fragment.name).collect();
        format!("the fragments are {}", names.join(", "))
    })
}

pub fn run(arguments: Fuzz) -> Result<Status, Failure> {
    let Fuzz {
        seed,
        seconds,
        problems,
        fragment,
        peer,
        z3_peer,
        live_peer,
        setlog_peer,
        findings,
        out,
    } = arguments;
    let mut campaign = Campaign::with_seed(seed);
    campaign.problems = problems;
    campaign.time =
        seconds.or(problems.is_none().then_some(DEFAULT_SECONDS)).map(Duration::from_secs);
    if !fragment.is_empty() {
        campaign.fragments = fragment;
    }
    for (commands, dialect) in [(peer, Dialect::Cvc5), (z3_peer, Dialect::Z3)] {
        campaign.peers.extend(commands.into_iter().map(|command| Peer { command, dialect }));
    }
    campaign.live_peers.extend(live_peer.into_iter().map(LivePeer::smtlib));
    campaign.live_peers.extend(setlog_peer.into_iter().map(LivePeer::setlog));
    campaign.max_findings = findings.map_or(campaign.max_findings, NonZeroUsize::get);
    report_each_panic_once();
    let (console, mut shown) = (Console::new(io::stdout()), Ok(()));
    let report = campaign.run(|finding| {
        let outcome = show(&finding, &out, &console);
        shown = std::mem::replace(&mut shown, Ok(())).and(outcome);
    });
    let report = report.map_err(|error| Failure::Usage(error.to_string()))?;
    console.line(&report)?;
    console.flush().and(shown)?;
    Ok(if report.findings == 0 { Status::Certified } else { Status::Refuted })
}

fn show(finding: &Finding, folder: &Path, console: &Console) -> Result<(), Failure> {
    let path = folder.join(&finding.file_name);
    let save = || {
        fs::create_dir_all(folder)?;
        fs::write(&path, &finding.text)?;
        finding
            .certificate
            .iter()
            .try_for_each(|bytes| fs::write(path.with_extension("cert"), bytes))
    };
    if let Err(cause) = save() {
        // The finding may have taken hours.
        complain(&finding.text);
        return Err(Failure::Usage(format!("cannot write {}: {cause}", path.display())));
    }
    console.line(format_args!("{}: {}: {}", path.display(), finding.kind, finding.message))?;
    console.flush()
}

/// Shrinking repeats a panic hundreds of times.
fn report_each_panic_once() {
    let (report, seen) = (panic::take_hook(), Mutex::new(BTreeSet::new()));
    panic::set_hook(Box::new(move |panic| {
        let place = panic.location().map(ToString::to_string);
        if seen.lock().is_ok_and(|mut seen| seen.insert(place)) {
            report(panic);
        }
    }));
}
