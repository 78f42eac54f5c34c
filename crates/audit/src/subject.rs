//! A {log} text can be asked three things: its queries, an obligation, or its stable models. The
//! digest that opens a certificate tells which it is about, and whoever gives a verdict must say so.

use syllog_cert::digest;
use syllog_logic::{Query, Terms};
use syllog_syntax::setlog::{self, GroundProgram, Machine};
use syllog_syntax::{Diagnostic, Language, Problem, Source, read_source};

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
        let opens = |terms: &Terms, queries: &[Query]| {
            opening.is_none_or(|it| queries.first().is_some_and(|query| digest(terms, query) == it))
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
        match setlog::read_machine(source) {
            Ok(machine) => {
                let Machine { terms, obligations, .. } = &machine;
                let named = obligations.iter().position(|it| opens(terms, &it.queries));
                let first = (is_last_resort && !obligations.is_empty()).then_some(0);
                if let Some(place) = named.or(first) {
                    return Ok(Self::Obligation(machine, place));
                }
            }
            Err(fault) if is_last_resort && setlog::is_machine(source) => return Err(fault),
            Err(_) => match setlog::read_rules(source) {
                Ok(it) if is_last_resort || opens(&it.statement.terms, &it.statement.queries) => {
                    return Ok(Self::StableModels(it));
                }
                Err(fault) if is_last_resort && !source.text.trim().is_empty() => {
                    return Err(fault);
                }
                _ => {}
            },
        }
        problem.map(Self::Queries)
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
