//! What one certificate must show. The problem fixes that, and the certificate has no say in it.

use syllog_cert::Listing;
use syllog_logic::{Query, Statement, Terms};
use syllog_syntax::setlog::{GroundProgram, Machine, Obligation};
use syllog_syntax::{Language, Problem};

use crate::Verdict;
use crate::manifest::queries_hash;

/// The queries that one certificate has a proof for each of, and what they stand for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Claim<'a> {
    /// The store of the queries' terms.
    pub terms: &'a Terms,
    /// The queries, in order.
    pub queries: &'a [Query],
    /// What they stand for.
    pub kind: Kind<'a>,
}

/// What the queries of a [`Claim`] stand for.
#[derive(Clone, Copy, Debug)]
pub enum Kind<'a> {
    /// The user's own queries, in this language.
    Queries(&'a Problem, Language),
    /// One obligation of a specification.
    Obligation(&'a Obligation),
    /// The stable models of a program.
    StableModels(&'a GroundProgram),
}

impl<'a> Claim<'a> {
    /// That of the queries of a problem.
    pub fn of_queries(problem: &'a Problem, language: Language) -> Self {
        let Statement { terms, queries } = &problem.statement;
        Self { terms, queries, kind: Kind::Queries(problem, language) }
    }

    /// That of one of a specification's obligations.
    pub fn of_obligation(machine: &'a Machine, obligation: &'a Obligation) -> Self {
        let kind = Kind::Obligation(obligation);
        Self { terms: &machine.terms, queries: &obligation.queries, kind }
    }

    /// That of a program's stable models.
    pub fn of_program(program: &'a GroundProgram) -> Self {
        let Statement { terms, queries } = &program.statement;
        Self { terms, queries, kind: Kind::StableModels(program) }
    }

    /// The listings that a trace may have. A script and an obligation ask for no variable, so a list
    /// of theirs would count all solutions as one; and a solved form may stand for many stable models.
    pub fn listings(&self) -> &'static [Listing] {
        match self.kind {
            Kind::Queries(_, Language::Smtlib) | Kind::Obligation(_) => &[Listing::Model],
            Kind::Queries(..) => &[Listing::Forms, Listing::Ground, Listing::Model],
            Kind::StableModels(_) => &[Listing::Ground],
        }
    }

    /// Whether these verdicts, one for each query, refute a conjecture or the obligation.
    pub fn is_refuted_by(&self, verdicts: &[Verdict]) -> bool {
        verdicts.iter().enumerate().any(|(place, &verdict)| match self.kind {
            Kind::Queries(problem, _) => {
                verdict == Verdict::Sat && problem.questions[place].conjecture
            }
            Kind::Obligation(obligation) => {
                verdict == if obligation.must_hold[place] { Verdict::Unsat } else { Verdict::Sat }
            }
            Kind::StableModels(_) => false,
        })
    }

    /// Its [`statement_hash`](crate::statement_hash).
    pub fn hash(&self) -> String {
        queries_hash(self.terms, self.queries)
    }

    /// The name of its entry in a store, given that of its problem.
    pub fn entry_name(&self, problem: &str) -> String {
        match self.kind {
            Kind::Queries(..) => problem.into(),
            Kind::Obligation(obligation) => format!("{problem}/{}", obligation.name),
            Kind::StableModels(_) => format!("{problem}/stable-models"),
        }
    }
}
