//! What a certificate has shown, and whether that is what the auditor demands.

use std::fmt;
use std::str::FromStr;

use syllog_audit::{Claim, Kind};
use syllog_check::Verdict;
use syllog_check::trace::Answers;

/// What was shown of one query, of a program, or of a specification.
#[derive(Clone, Copy)]
pub enum Shown {
    Nothing,
    Sat,
    Unsat,
    Answers(Answers),
    StableModels(Answers),
    Obligations { verified: usize, all: usize },
}

impl Shown {
    /// For one query of a claim.
    pub fn of(claim: &Claim, verdict: &Verdict) -> Self {
        match (verdict, claim.kind) {
            (Verdict::Answers(list), _) if list.count == 0 && !list.is_complete => Self::Nothing,
            (Verdict::Answers(list), Kind::StableModels(_)) => Self::StableModels(*list),
            (_, Kind::StableModels(_)) => Self::Nothing,
            (Verdict::Answers(list), _) => Self::Answers(*list),
            (Verdict::Sat(_), _) => Self::Sat,
            (Verdict::Unsat(_), _) => Self::Unsat,
            _ => Self::Nothing,
        }
    }

    /// Whether it shows that its query has a solution.
    pub fn verdict(self) -> syllog_audit::Verdict {
        use syllog_audit::Verdict::{Sat, Unknown, Unsat};
        match self {
            Self::Answers(list) | Self::StableModels(list) if list.count > 0 => Sat,
            Self::Sat => Sat,
            Self::Unsat | Self::Answers(_) | Self::StableModels(_) => Unsat,
            Self::Nothing | Self::Obligations { .. } => Unknown,
        }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Nothing => f.write_str("unknown"),
            Self::Sat => f.write_str("sat"),
            Self::Unsat => f.write_str("unsat"),
            Self::Answers(list) => list.fmt(f),
            Self::StableModels(list) => f.write_str(&list.describe("stable model")),
            Self::Obligations { verified, all } => {
                write!(f, "{verified} of {all} obligation{}", if all == 1 { "" } else { "s" })
            }
        }
    }
}

/// One item of `--expect`. A count is optional.
#[derive(Clone, Copy)]
pub enum Demand {
    Sat,
    Unsat,
    Decided,
    Answers(Option<u64>),
    Models(Option<u64>),
    Obligations(Option<u64>),
}

impl Demand {
    pub fn is_met_by(self, shown: Shown) -> bool {
        let counts = |wanted: Option<u64>, count| wanted.is_none_or(|it| it == count);
        match (self, shown) {
            (Self::Sat | Self::Decided, Shown::Sat) => true,
            (Self::Unsat | Self::Decided, Shown::Unsat) => true,
            (Self::Answers(wanted), Shown::Answers(list))
            | (Self::Models(wanted), Shown::StableModels(list)) => {
                // Solved forms may overlap, so a certificate can choose how many they are.
                let is_countable = list.is_ground || list.count == 0 || wanted.is_none();
                list.is_complete && is_countable && counts(wanted, list.count)
            }
            (Self::Obligations(wanted), Shown::Obligations { verified, all }) => {
                verified == all && counts(wanted, all as u64)
            }
            _ => false,
        }
    }
}

/// Why the results fall short of the demands: one for each of them, or one for all.
pub fn shortfall(demands: &[Demand], results: &[Shown]) -> Option<String> {
    if demands.len() > 1 && demands.len() != results.len() {
        return Some(format!("expected {} verdicts, but found {}", demands.len(), results.len()));
    }
    let mut pairs = demands.iter().cycle().zip(results).zip(1..);
    let ((demand, shown), number) =
        pairs.find(|((demand, shown), _)| !demand.is_met_by(**shown))?;
    let place = if results.len() > 1 { format!(" for query {number}") } else { String::new() };
    Some(format!("expected {demand}{place}, but found {shown}"))
}

impl FromStr for Demand {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORMS: &str =
            "expected sat, unsat, decided, answers[=N], models[=N] or obligations[=N]";
        let (word, count) = match text.split_once('=') {
            Some((word, count)) => (word, Some(count.parse().map_err(|_| FORMS)?)),
            None => (text, None),
        };
        match (word, count) {
            ("sat", None) => Ok(Self::Sat),
            ("unsat", None) => Ok(Self::Unsat),
            ("decided", None) => Ok(Self::Decided),
            ("answers", _) => Ok(Self::Answers(count)),
            ("models", _) => Ok(Self::Models(count)),
            ("obligations", _) => Ok(Self::Obligations(count)),
            _ => Err(FORMS),
        }
    }
}

impl fmt::Display for Demand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sat => f.write_str("sat"),
            Self::Unsat => f.write_str("unsat"),
            Self::Decided => f.write_str("sat or unsat"),
            Self::Answers(None) => f.write_str("a complete list of answers"),
            Self::Answers(Some(count)) => {
                write!(f, "a complete list of ground answers, {count} long")
            }
            Self::Models(None) => f.write_str("a complete list of stable models"),
            Self::Models(Some(count)) => {
                write!(f, "a complete list of stable models, {count} long")
            }
            Self::Obligations(None) => f.write_str("all obligations"),
            Self::Obligations(Some(count)) => write!(f, "all obligations, {count} in number"),
        }
    }
}
