//! A table holds atoms as they are written. It serves no rule that would evaluate an expression
//! from another.

use std::cell::RefCell;

use syllog_logic::Terms;
use syllog_setlog::flow::{Fault, Flow};
use syllog_setlog::predicates::{Predicates, Purpose};
use syllog_setlog::program::Loaded;
use syllog_setlog::translator::{Translator, fresh};
use syllog_text::scanner::Result;

pub fn refuse_what_flows(program: &Loaded) -> Result<()> {
    let mut terms = Terms::new();
    let mut predicates =
        Predicates::declare(&mut terms, program, Purpose::StableModels(RefCell::default()));
    predicates.is_marked = true;
    let (mut goals, mut writer) = (Vec::new(), None);
    for (key, clauses) in &program.groups {
        let predicate = predicates.define_one(&mut terms, key, false)?;
        let args: Vec<_> = (0..key.1).map(|_| fresh(&mut terms, "_")).collect();
        goals.push(terms.call(predicate, &args));
        writer = writer.or(clauses.last().filter(|_| predicates.has_expressions.get()));
    }
    for denial in &program.denials {
        goals.push(Translator::new(&mut terms, &predicates).clause(&[], &[], Some(denial.tree))?);
        writer = writer.or(Some(denial).filter(|_| predicates.has_expressions.get()));
    }
    // Below one call, all rules share their places, as they share their tables.
    let (whole, body) = (terms.predicate("program", 0), terms.or(&goals));
    terms.define(whole, &[], body);
    let call = terms.call(whole, &[]);
    let changes =
        Flow::of(&mut terms, &[call]).and_then(|mut flow| flow.settle(call).map(|_| flow.changes));
    match (changes, writer) {
        (Ok(0), _) | (_, None) => Ok(()),
        (Err(fault @ Fault::TooLarge), Some(clause)) => {
            Err(clause.locate(fault.at(&clause.parts().0.span)))
        }
        (_, Some(clause)) => clause.refuse(
            "an expression that is passed on unevaluated is not supported for stable models",
            "evaluate each expression where it is written, as in `p(M) :- q(N) & M is N+1`",
        ),
    }
}
