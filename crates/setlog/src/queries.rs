//! The queries of a program, as a problem.

use syllog_logic::{Statement, Terms};
use syllog_text::scanner::{Result, ask};
use syllog_text::{Problem, Question};

use crate::predicates::{Predicates, Purpose, name_existentials};
use crate::program::Loaded;
use crate::reading::{Findings, Lister, Reading, plainest};
use crate::translator::Translator;
use crate::{former, types};

/// Reads each query under the last `type_check` or `notype_check` before it.
pub fn read(mut program: Loaded, list: Lister) -> Result<Problem> {
    program.refuse_denials()?;
    let (mut problem, queries) = (Problem::default(), program.queries);
    if queries.is_empty() {
        let reading = Reading { list: Some(list), is_marked: false };
        Predicates::define(&mut Terms::new(), &program, Purpose::Queries, &[], reading)?;
    }
    let typed: Vec<_> = queries.iter().map(|it| (it, program.is_typed_at(it.1.start))).collect();
    let mut start = 0;
    for run in typed.chunk_by(|a, b| a.1 == b.1) {
        program = program.with_types(run[0].1)?;
        program.queries = &queries[start..start + run.len()];
        start += run.len();
        let formers = former::translate(&mut problem.statement.terms, &program, list);
        types::infer_callers(&mut program)?;
        problem = plainest(list, |reading| add_queries(problem.clone(), &program, reading))?;
        let Statement { terms, queries, .. } = &mut problem.statement;
        for (query, former) in queries[start - run.len()..].iter_mut().zip(formers) {
            former::attach(terms, query, former);
        }
    }
    let text = program.text.as_str().into();
    problem.statement.queries.iter_mut().for_each(|query| query.program.clone_from(&text));
    Ok(problem)
}

fn add_queries(
    mut problem: Problem,
    program: &Loaded,
    reading: Reading,
) -> Result<(Problem, Findings)> {
    let goals: Vec<_> = program.queries.iter().map(|(goal, _)| goal).collect();
    let (terms, mut findings) = (&mut problem.statement.terms, Findings::default());
    let predicates = Predicates::define(terms, program, Purpose::Queries, &goals, reading)?;
    for (goal, span) in program.queries {
        let (terms, typing) = (&mut problem.statement.terms, types::check_query(program, goal)?);
        let mut translator = Translator::new(terms, &predicates);
        translator.typing = typing.as_ref();
        let (mut query, mut types, shown) = translator.query(goal)?;
        if reading.is_marked && query.first_ill_formed(terms).is_none() {
            query.assertions.append(&mut types);
            findings.settle(terms, &mut query.assertions).map_err(|fault| fault.at(span))?;
        }
        if !program.groups.is_empty() || reading.is_marked {
            name_existentials(terms, &mut query);
        }
        let question = Question { shown, span: span.clone(), ..Question::default() };
        ask(&mut problem, [query.assertions, types].concat(), question)?;
    }
    findings.needs_marks = predicates.needs_marks();
    Ok((problem, findings))
}
