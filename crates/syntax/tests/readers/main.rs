//! Tests of the sources, the {log} and MLSS readers, and the printers.

mod clauses;
mod diagnostics;
mod limits;
mod machines;
mod mlss;
mod print;
mod relations;
mod setlog;
mod source;

use syllog_logic::{EvalError, Evaluator, Interpretation, Model, Op, Value};
use syllog_syntax::Problem;

/// The value of a ground term in {log} notation.
fn ground(model: &mut Model, text: &str) -> Value {
    let problem = syllog_syntax::setlog::read_goal(&format!("V = {text}")).unwrap();
    let terms = &problem.statement.terms;
    let equation = *problem.statement.queries[0].assertions.last().unwrap();
    let term = terms.args(equation).iter().find(|&&arg| !matches!(terms.op(arg), Op::Apply(_)));
    Evaluator::new(terms, model).value(*term.unwrap()).unwrap()
}

/// Whether the first query holds when its shown variables have these values, in order.
fn holds(problem: &Problem, values: &[&str]) -> Result<bool, EvalError> {
    let (mut model, shown) = (Model::default(), &problem.questions[0].shown);
    assert_eq!(shown.len(), values.len());
    for (&symbol, text) in shown.iter().zip(values) {
        let value = ground(&mut model, text);
        model.symbols.insert(symbol, Interpretation::constant(value));
    }
    let mut terms = problem.statement.terms.clone();
    let all = terms.and(&problem.statement.queries[0].assertions);
    Evaluator::new(&terms, &mut model).holds(all)
}

/// The assertions of each query in mathematical notation.
fn understood(problem: &Problem) -> Vec<String> {
    let show = |&term| syllog_syntax::print::term(&problem.statement.terms, term, 1000);
    let queries = problem.statement.queries.iter();
    queries.map(|query| query.assertions.iter().map(show).collect::<Vec<_>>().join("; ")).collect()
}
