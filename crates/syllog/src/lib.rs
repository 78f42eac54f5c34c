//! A prover for finite set theory whose every answer comes with a certificate.
//!
//! The solver is not trusted. [`solve`] hands its proof to the checker, and gives `sat` or `unsat`
//! only as the checker confirmed it. [`check`] replays a stored certificate without the solver.
//!
//! # Read a problem
//!
//! ```
//! use syllog::{Answer, Language, Options, Problem};
//!
//! let problem = Problem::read("?- X in {a,b} & X neq a.", Language::Setlog)?;
//! let solutions = problem.solve(&Options::default())?;
//! let Answer::Sat(model) = &solutions[0].answer else { panic!("b is a solution") };
//! assert_eq!(problem.bindings(0, model, 80)?, [("X".into(), "b".into())]);
//! # Ok::<(), syllog::Error>(())
//! ```
//!
//! # Build a formula, solve it and check the certificate
//!
//! ```
//! use syllog::{Certificate, Options, Query, Statement, Terms, Verdict};
//!
//! // a ∩ b ⊈ a
//! let mut terms = Terms::new();
//! let any = terms.any_sort();
//! let sets = terms.set_sort(any);
//! let (a, b) = (terms.variable("a", sets), terms.variable("b", sets));
//! let common = terms.intersection(a, b);
//! let included = terms.subset(common, a);
//! let query = Query::new([terms.not(included)]);
//!
//! let solution = syllog::solve(&terms, &query, &Options::default())?;
//! assert_eq!(solution.answer.to_string(), "unsat");
//!
//! let bytes = Certificate::of(&[solution])?;
//! let verdicts = syllog::check(&Statement { terms, queries: vec![query] }, &bytes[..])?;
//! assert!(matches!(verdicts[..], [Verdict::Unsat(_)]));
//! # Ok::<(), syllog::Error>(())
//! ```
//!
//! Every function here runs on a stack that holds the deepest input that the readers accept. To pay
//! for that stack once, make many calls inside [`with_deep_stack`].

mod answers;
mod certificate;
mod dialogue;
mod error;
mod problem;
mod solve;
mod stack;

pub use answers::{Ending, Listed, SolvedForm, answers, stable_models};
pub use certificate::{Certificate, check};
pub use dialogue::Dialogue;
pub use error::Error;
pub use problem::Problem;
pub use solve::{Answer, Options, Reason, Solution, solve};
pub use stack::with_deep_stack;
pub use syllog_check::{Rejection, Verdict, rules, trace};
pub use syllog_logic::{self as logic, Model, Query, Statement, Term, Terms};
pub use syllog_solver::{Domain, Statistics, Tally};
pub use syllog_syntax::{self as syntax, Language};
