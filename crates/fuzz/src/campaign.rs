//! Examines one problem after another, on a thread that is left behind if it hangs.

use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};
use std::{io, thread};

use fastrand::Rng;

use crate::case::Case;
use crate::compare::examine;
use crate::fault::{Fault, Kind};
use crate::fragments::{Form, Fragment};
use crate::live_peer::LivePeer;
use crate::peer::Peer;
use crate::report::{Report, Tally};
use crate::shrink::shrink;
use crate::text;

/// One fault tends to show again and again, so by default a campaign ends after so many findings.
const MAX_FINDINGS: usize = 10;

/// Every search has a far smaller budget, so a problem that takes this long has hung.
const PATIENCE: Duration = Duration::from_secs(120);

/// What to try. Without a limit, it goes on until it has its most findings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campaign {
    /// With the fragments, it fixes the problems and their order.
    pub seed: u64,
    /// Stop after this many problems.
    pub problems: Option<u64>,
    /// Start no problem after this time.
    pub time: Option<Duration>,
    /// They take turns.
    pub fragments: Vec<&'static Fragment>,
    /// They are asked each problem in SMT-LIB that has a certified answer.
    pub peers: Vec<Peer>,
    /// They are asked each problem of their language that has a certified answer.
    pub live_peers: Vec<LivePeer>,
    /// Stop at this many findings.
    pub max_findings: usize,
}

/// A small problem that shows a fault.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What went wrong.
    pub kind: Kind,
    /// Who said what, in one line.
    pub message: String,
    /// A name for its file, from the fragment, the seed and the number of the problem.
    pub file_name: String,
    /// The problem, after a comment with the message.
    pub text: String,
    /// The certificate that the checker rejected, wrongly confirmed or panicked on.
    pub certificate: Option<Vec<u8>>,
}

/// Why a campaign cannot run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The command of a peer cannot be started.
    #[error("cannot run the peer `{0}`: {1}")]
    Peer(String, io::Error),
    /// A peer does not answer the simplest question.
    #[error("the peer `{0}` does not print `sat` for a file with no assertions")]
    SilentPeer(String),
    /// The system refused the thread that the work runs on.
    #[error("cannot start a thread with a deep stack: {0}")]
    Thread(io::Error),
}

enum Event {
    /// The problem of this number, or a smaller form of it, is being examined.
    Started(u64, Case),
    Finished(Tally, Option<Fault>),
}

impl Campaign {
    /// All fragments, no peer and no limit.
    pub fn with_seed(seed: u64) -> Self {
        let fragments = Fragment::all().collect();
        let (peers, live_peers, max_findings) = (Vec::new(), Vec::new(), MAX_FINDINGS);
        Self { seed, problems: None, time: None, fragments, peers, live_peers, max_findings }
    }

    /// Runs to the limit, and gives each finding to `on_finding` as it is made. A hang ends the run.
    ///
    /// # Errors
    /// See [`Error`].
    pub fn run(&self, mut on_finding: impl FnMut(Finding)) -> Result<Report, Error> {
        const EMPTY: &str = "(set-logic ALL)\n(check-sat)\n";
        let once = self.peers.iter().map(|peer| (&peer.command, peer.ask(EMPTY)));
        let live = self.live_peers.iter().map(|peer| {
            (&peer.command, peer.ask(if peer.reads_setlog { "?- true.\n" } else { EMPTY }))
        });
        for (command, answers) in once.chain(live) {
            let answers = answers.map_err(|cause| Error::Peer(command.clone(), cause))?;
            if answers.first() != Some(&Some(true)) {
                return Err(Error::SilentPeer(command.clone()));
            }
        }
        let ((sender, events), campaign) = (mpsc::sync_channel(64), self.clone());
        let work = move || syllog_logic::with_deep_stack(|| campaign.work(&sender));
        let worker = thread::Builder::new().spawn(work).map_err(Error::Thread)?;
        let fragments = self.fragments.iter().map(|it| (it.name, Tally::default())).collect();
        let (mut report, mut current) = (Report { fragments, findings: 0 }, None);
        loop {
            let (tally, fault) = match events.recv_timeout(PATIENCE) {
                Ok(Event::Started(number, case)) => {
                    current = Some((number, case));
                    continue;
                }
                Ok(Event::Finished(tally, fault)) => (tally, fault),
                Err(RecvTimeoutError::Timeout) => {
                    let message = format!("no answer in {} seconds", PATIENCE.as_secs());
                    (Tally::default(), Some(Fault::new(Kind::Hang, message)))
                }
                Err(RecvTimeoutError::Disconnected) => break,
            };
            let Some((number, case)) = &current else { continue };
            report.fragments[self.turn(*number)].1 += tally;
            if let Some(fault) = fault {
                let has_hung = fault.kind == Kind::Hang;
                report.findings += 1;
                on_finding(self.finding(*number, case, fault));
                if has_hung {
                    return Ok(report);
                }
            }
        }
        let ended = worker.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause));
        ended.map(|()| report).map_err(Error::Thread)
    }

    /// The place of the fragment of the problem with this number.
    fn turn(&self, number: u64) -> usize {
        (number % self.fragments.len() as u64) as usize
    }

    fn work(&self, events: &SyncSender<Event>) {
        let (mut seeds, start, mut findings) = (Rng::with_seed(self.seed), Instant::now(), 0);
        let count = if self.fragments.is_empty() { 0 } else { self.problems.unwrap_or(u64::MAX) };
        for number in 0..count {
            let mut rng = Rng::with_seed(seeds.u64(..));
            let (case, seed) =
                (Case::random(self.fragments[self.turn(number)], &mut rng), rng.u64(..));
            let watched = |case: &Case| {
                // If nobody listens, the loop ends below.
                let _ = events.send(Event::Started(number, case.clone()));
                examine(case, seed, self)
            };
            let (tally, fault) = watched(&case);
            let fault = fault.map(|fault| shrink(case, fault, |smaller| watched(smaller).1));
            findings += usize::from(fault.is_some());
            if events.send(Event::Finished(tally, fault)).is_err()
                || findings >= self.max_findings.max(1)
                || self.time.is_some_and(|time| start.elapsed() >= time)
            {
                return;
            }
        }
    }

    fn finding(&self, number: u64, case: &Case, fault: Fault) -> Finding {
        let Fault { kind, message, text, certificate } = fault;
        let (fragment, message) = (case.fragment, message.replace('\n', " "));
        let comment = if matches!(fragment.form, Form::Smtlib | Form::Script) { ';' } else { '%' };
        let problem = text.unwrap_or_else(|| text::problem(case));
        Finding {
            kind,
            file_name: format!("{}-{}-{number}.{}", fragment.name, self.seed, fragment.extension()),
            text: format!("{comment} {kind}: {message}\n{problem}"),
            message,
            certificate,
        }
    }
}
