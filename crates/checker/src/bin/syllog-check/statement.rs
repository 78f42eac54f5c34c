//! The statement as the checker understood it, in the core logic.

use syllog_audit::Subject;
use syllog_logic::{Query, Terms};
use syllog_syntax::setlog::{Machine, Obligation};
use syllog_syntax::{Source, print};

pub fn of_subject(subject: &Subject, source: &Source) -> Vec<String> {
    match subject {
        Subject::Queries(problem) => {
            let asked = subject.queries().iter().zip(&problem.questions).zip(1..);
            let show = |((query, question), number): ((_, &syllog_syntax::Question), usize)| {
                let (line, _) = source.position(question.span.start);
                let kind = if question.conjecture { ", the negation of a conjecture" } else { "" };
                block(format!("query {number}, line {line}{kind}"), subject.terms(), query)
            };
            asked.map(show).collect()
        }
        Subject::Obligation(machine, place) => {
            of_obligation(&machine.terms, &machine.obligations[*place])
        }
        Subject::StableModels(program) => {
            let text = print::ground_program(subject.terms(), &subject.queries()[0], program.facts);
            let heading = "the stable models: each is the facts and a solution for M";
            vec![format!("{heading}\n{}", text.trim_end())]
        }
    }
}

pub fn of_machine(machine: &Machine) -> Vec<String> {
    machine.obligations.iter().flat_map(|it| of_obligation(&machine.terms, it)).collect()
}

fn of_obligation(terms: &Terms, obligation: &Obligation) -> Vec<String> {
    let show = |(query, &must_hold)| {
        let answer = if must_hold { "sat" } else { "unsat" };
        block(format!("obligation {}, which must be {answer}", obligation.name), terms, query)
    };
    obligation.queries.iter().zip(&obligation.must_hold).map(show).collect()
}

fn block(heading: String, terms: &Terms, query: &Query) -> String {
    format!("{heading}\n{}", print::query(terms, query)).trim_end().into()
}
