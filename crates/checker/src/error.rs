//! Why a certificate is rejected, and where.

use syllog_cert::{FormatError, Listing, Rewrite, Rule};
use syllog_logic::EvalError;

use crate::rules::Violation;

/// Why a certificate is rejected.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The bytes are no certificate.
    #[error(transparent)]
    Format(#[from] FormatError),
    /// A record does not hold.
    #[error("query {}, record {}: {fault}", query + 1, record + 1)]
    Proof {
        /// The place of the query in the statement, from 0.
        query: usize,
        /// The place of the record in that query's proof, from 0.
        record: usize,
        /// What is wrong with it.
        fault: Fault,
    },
    /// Records follow the proof of the last query.
    #[error("it holds more proofs than the problem has queries")]
    ExtraRecords,
}

impl Rejection {
    pub(crate) fn in_query(self, query: usize) -> Self {
        match self {
            Self::Proof { record, fault, .. } => Self::Proof { query, record, fault },
            other => other,
        }
    }
}

/// What is wrong with a record. Assertions, terms, steps and values are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The query itself is ill formed.
    #[error("assertion {0} is not a closed, well-formed formula")]
    IllFormedAssertion(usize),
    /// The proof does not open with the digest of this query.
    #[error("the proof is not for this query")]
    WrongQuery,
    /// The records end before the proof does.
    #[error("the proof is missing or ends without a verdict")]
    Unfinished,
    /// The record cannot stand here.
    #[error("the record is out of place")]
    OutOfPlace,
    /// The record refers to something that no earlier one gave.
    #[error("there is no {0} {1}")]
    Undefined(&'static str, u32),
    /// A term has the wrong arguments or is past a limit, or a step names one that is not closed.
    #[error("a term is ill formed or not closed")]
    IllFormed,
    /// The terms do not make an instance of the rule.
    #[error("rule {0}: {1}")]
    Rule(Rule, Violation),
    /// A hint leaves more than one branch open.
    #[error("step {0} leaves more than one branch open")]
    HintBranches(u32),
    /// The hints end with the branch open.
    #[error("the hints do not close the branch")]
    BranchOpen,
    /// The step that is named as the refutation has a branch.
    #[error("step {0} is not a contradiction")]
    NoContradiction(u32),
    /// A symbol or sort has two meanings, or a table has a row twice or of the wrong length.
    #[error("the meaning of `{0}` is ill formed or given twice")]
    Interpretation(String),
    /// The model gives a symbol a value that is not of its declared sort.
    #[error("a value of `{0}` is not of its declared sort")]
    WrongSort(String),
    /// An assertion is false in the model.
    #[error("assertion {0} is false in the model")]
    False(usize),
    /// The records so far make far more terms, literals or members than they spell out.
    #[error("the proof is past the limit on memory for its length")]
    TooLarge,
    /// The records so far ask for far more work than they spell out.
    #[error("the proof is past the limit on work for its length")]
    TooSlow,
    /// The rule is not the one for the constraint, or its side condition does not hold.
    #[error("rule {0} does not apply to the constraint")]
    Rewrite(Rewrite),
    /// A new variable of a rewrite step occurs in the alternative already.
    #[error("a new variable is not fresh")]
    ReusedVariable,
    /// An answer is claimed, but the constraint at this place is not in solved form.
    #[error("constraint {0} is not in solved form")]
    Unsolved(usize),
    /// A ground answer is claimed, but an asked variable has no ground value.
    #[error("the answer is not ground")]
    NotGround,
    /// The model cannot be evaluated.
    #[error(transparent)]
    Evaluation(#[from] EvalError),
    /// The proof holds for the query's former assertions, and does not decide its own.
    #[error(
        "the proof is for an earlier release's reading of this query, and does not carry over; solve it again"
    )]
    Superseded,
    /// The trace lists something else than the problem asks for.
    #[error("the problem does not ask for {}", match .0 {
        Listing::Forms => "a list of solved forms",
        Listing::Ground => "a list of ground answers",
        _ => "a single model",
    })]
    Unasked(Listing),
}
