//! A {log} text can be asked three things: its queries, an obligation, or its stable models. The
//! digest that opens a certificate tells which it is about, and whoever gives a verdict must say so.

use std::collections::BTreeSet;

use syllog_cert::{Listing, Record, digest};
use syllog_logic::{Query, Statement, Terms};
use syllog_syntax::setlog::{self, GroundProgram, Machine};
use syllog_syntax::{Diagnostic, Language, Problem, Source, read_source};

use crate::Claim;
use crate::outline::Marks;

/// Reads a specification whose name is its path.
///
/// # Errors
/// The first fault in it. To have no obligation is one, since nothing would be verified.
pub fn read_specification(source: &Source) -> Result<Machine, Diagnostic> {
    setlog::read_obligations(source)
}

/// The line that goes with a verdict on a {log} source's obligations or stable models, if it has queries.
pub fn unchecked_queries(source: &Source) -> &'static str {
    if setlog::has_queries(&source.text, false) { "not checked: the queries\n" } else { "" }
}

/// Whether a {log} source is a specification, be it one with a fault.
pub(crate) fn declares_state(source: &Source) -> bool {
    Marks::of(source).has_state || setlog::is_machine(source)
}

/// Whether the source of these queries is a specification too. The first test spares most programs
/// a second reading.
pub(crate) fn is_specification(source: &Source, problem: &Problem) -> bool {
    problem.statement.queries.first().is_some_and(|query| query.program.contains("variables"))
        && setlog::is_machine(source)
}

/// What a certificate is about.
#[derive(Debug)]
pub enum Subject {
    /// The queries of a problem.
    Queries(Problem),
    /// The obligation at this place in a specification.
    Obligation(Machine, usize),
    /// The stable models of a program.
    StableModels(GroundProgram),
}

impl Subject {
    /// The reading of a source whose first query has the `opening` digest. If none has, the one that
    /// the text suggests. With `bare`, a goal may lack its `?-`.
    ///
    /// # Errors
    /// The first fault in the text.
    pub fn read(
        source: &Source,
        language: Language,
        bare: bool,
        opening: Option<[u8; 32]>,
    ) -> Result<Self, Diagnostic> {
        Self::find(source, language, bare, opening, true)
    }

    /// The same for the certificate that starts with these records, of which two are enough. A program
    /// with queries is then grounded only for a ground list, so a stale proof is rejected at once.
    ///
    /// # Errors
    /// The first fault in the text.
    pub fn of(
        source: &Source,
        language: Language,
        bare: bool,
        records: &[Record],
    ) -> Result<Self, Diagnostic> {
        let opening = if let Some(&Record::Query(it)) = records.first() { Some(it) } else { None };
        let is_ground_list = records.get(1) == Some(&Record::Trace(Listing::Ground));
        Self::find(source, language, bare, opening, is_ground_list)
    }

    fn find(
        source: &Source,
        language: Language,
        bare: bool,
        opening: Option<[u8; 32]>,
        may_list_models: bool,
    ) -> Result<Self, Diagnostic> {
        let opens = |terms: &Terms, queries: &[Query]| {
            let mut readings =
                queries.iter().take(1).flat_map(|it| [Some(it.clone()), it.as_former()]);
            opening.is_none_or(|it| {
                readings.any(|query| query.is_some_and(|query| digest(terms, &query) == it))
            })
        };
        let problem = read_source(source, language, bare);
        if language != Language::Setlog
            || problem.as_ref().is_ok_and(|it| opens(&it.statement.terms, &it.statement.queries))
        {
            return problem.map(Self::Queries);
        }
        let is_last_resort = !setlog::has_queries(&source.text, bare);
        if opening.is_none() && !is_last_resort {
            return problem.map(Self::Queries);
        }
        // A specification has no stable models, even if its obligations cannot be read.
        let other = if declares_state(source) {
            read_specification(source).map(|machine| {
                let Machine { terms, obligations, .. } = &machine;
                let place = obligations.iter().position(|it| opens(terms, &it.queries));
                Self::Obligation(machine, place.unwrap_or(0))
            })
        } else if is_last_resort || may_list_models {
            setlog::read_rules(source).map(Self::StableModels)
        } else {
            return problem.map(Self::Queries);
        };
        match other {
            Ok(subject) if is_last_resort || opens(subject.terms(), subject.queries()) => {
                Ok(subject)
            }
            Err(fault) if is_last_resort && !source.text.trim().is_empty() => Err(fault),
            _ => problem.map(Self::Queries),
        }
    }

    /// Puts the former reading in the place of each query for which the records prove that one, so that
    /// their numbers can be followed. Says whether there was any.
    pub fn follow(&mut self, records: &[Record]) -> bool {
        let Self::Queries(Problem { statement: Statement { terms, queries }, .. }) = self else {
            return false;
        };
        let opened = records
            .iter()
            .filter_map(|it| if let Record::Query(digest) = it { Some(digest) } else { None });
        let (opened, mut is_former) = (BTreeSet::from_iter(opened), false);
        for query in queries {
            if let Some(former) = query.as_former().filter(|it| opened.contains(&digest(terms, it)))
                && !opened.contains(&digest(terms, query))
            {
                (*query, is_former) = (former, true);
            }
        }
        is_former
    }

    /// What its certificate must show, given the language that it was read in.
    pub fn claim(&self, language: Language) -> Claim<'_> {
        match self {
            Self::Queries(problem) => Claim::of_queries(problem, language),
            Self::Obligation(machine, place) => {
                Claim::of_obligation(machine, &machine.obligations[*place])
            }
            Self::StableModels(program) => Claim::of_program(program),
        }
    }

    /// A line for each other thing that its source asks, which its certificate says nothing of.
    pub fn unchecked(&self, source: &Source) -> String {
        match self {
            Self::Queries(problem) if is_specification(source, problem) => {
                "not checked: the obligations of the specification\n".into()
            }
            Self::Queries(_) => String::new(),
            Self::Obligation(Machine { obligations, .. }, _) if obligations.len() > 1 => {
                let (all, queries) = (obligations.len(), unchecked_queries(source));
                format!("not checked: {} of the {all} obligations\n{queries}", all - 1)
            }
            _ => unchecked_queries(source).into(),
        }
    }

    /// What its reader warns of.
    pub fn warnings(&self) -> &[Diagnostic] {
        match self {
            Self::Queries(problem) => &problem.warnings,
            Self::Obligation(machine, _) => &machine.warnings,
            Self::StableModels(program) => &program.warnings,
        }
    }

    /// The store of the queries' terms.
    pub fn terms(&self) -> &Terms {
        match self {
            Self::Queries(problem) => &problem.statement.terms,
            Self::Obligation(machine, _) => &machine.terms,
            Self::StableModels(program) => &program.statement.terms,
        }
    }

    /// The queries that the certificate has a proof for each of.
    pub fn queries(&self) -> &[Query] {
        match self {
            Self::Queries(problem) => &problem.statement.queries,
            Self::Obligation(machine, place) => &machine.obligations[*place].queries,
            Self::StableModels(program) => &program.statement.queries,
        }
    }
}
