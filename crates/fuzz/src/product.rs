//! Asks the readers, the solvers and the checker, and gives their values in the naive form.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use syllog_answers::{Answer, Outcome};
use syllog_cert::{Listing, Record, Writer};
use syllog_check::{Rejection, Verdict};
use syllog_logic::{Content, Evaluator, Model, Op, Statement, Term, Terms, Values};
use syllog_solver::Limits;
use syllog_syntax::print::{self, AnswerText, DEFAULT_LIMIT};
use syllog_syntax::setlog::{CONS, GroundProgram, NIL};
use syllog_syntax::{Diagnostic, Language};

use crate::case::Case;
use crate::fault::{Fault, Kind};
use crate::fragments::Form;
use crate::naive::{Assignment, Meaning, Set, Value};

/// The steps of the tableau solver on one question, and the records of one trace. These are counts,
/// so that a seed gives the same run on every machine.
const MAX_WORK: u64 = 20_000;
const MAX_RECORDS: usize = 2_000;

/// For a search that does not count its work.
const MAX_TIME: Duration = Duration::from_secs(2);

/// The naive evaluator lists every member of a set, and computes in 64 bits.
const MAX_INTEGER: i64 = 200;

/// A proof, and what the checker made of its bytes.
pub struct Proof {
    pub prover: &'static str,
    pub records: Vec<Record>,
    pub verdict: Verdict,
}

/// The statement of a text that asks one query.
pub fn read(case: &Case, text: &str) -> Result<Statement, Diagnostic> {
    let language = match case.fragment.form {
        Form::Mlss => Language::Mlss,
        Form::Smtlib | Form::Script => Language::Smtlib,
        Form::Goal | Form::Program | Form::Typed | Form::Machine => Language::Setlog,
    };
    syllog_syntax::read(text, language).map(|problem| problem.statement)
}

pub fn seal(records: &[Record]) -> Vec<u8> {
    let written = Writer::new(Vec::new()).and_then(|mut writer| {
        records.iter().try_for_each(|record| writer.write(record))?;
        writer.finish()
    });
    written.expect("small records are written to memory")
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.work, limits.deadline) = (Some(MAX_WORK), Some(Instant::now() + MAX_TIME));
    limits
}

fn rejected(prover: &str, why: &Rejection) -> Fault {
    Fault::new(Kind::Rejected, format!("the checker rejects the proof of {prover}: {why}"))
}

fn confirm(prover: &'static str, of: &Statement, records: Vec<Record>) -> Result<Proof, Fault> {
    let bytes = seal(&records);
    match syllog_check::check(of, &bytes[..]) {
        Ok(mut verdicts) => Ok(Proof { prover, records, verdict: verdicts.remove(0) }),
        Err(why) => Err(Fault { certificate: Some(bytes), ..rejected(prover, &why) }),
    }
}

pub fn tableau(statement: &Statement) -> Result<Proof, Fault> {
    let prover = "the tableau solver";
    match syllog_solver::solve(&statement.terms, &statement.queries[0], &limits()) {
        Ok(records) => confirm(prover, statement, records),
        Err(_) => Ok(Proof { prover, records: Vec::new(), verdict: Verdict::Unknown }),
    }
}

fn trace(
    statement: &Statement,
    search: impl FnOnce(&Limits, &mut dyn FnMut(Record)) -> Result<Outcome, Rejection>,
) -> Result<Proof, Fault> {
    let (prover, mut limits) = ("the rewriting solver", limits());
    let (mut records, is_long) = (Vec::new(), Arc::new(AtomicBool::new(false)));
    limits.interrupt = Some(is_long.clone());
    let mut on_record = |record| {
        records.push(record);
        is_long.store(records.len() > MAX_RECORDS, Ordering::Relaxed);
    };
    search(&limits, &mut on_record).map_err(|why| rejected(prover, &why))?;
    confirm(prover, statement, records)
}

/// The trace of all solved forms, and each as it is printed.
pub fn forms(statement: &Statement) -> Result<(Proof, Vec<AnswerText>), Fault> {
    let (terms, query, mut found) = (&statement.terms, &statement.queries[0], Vec::new());
    let mut on_answer = |it: &Answer| {
        found.push(print::answer(
            it.terms,
            &query.asked,
            it.values,
            &it.constraints,
            DEFAULT_LIMIT,
        ));
        ControlFlow::Continue(())
    };
    let proof = trace(statement, |limits, on_record| {
        syllog_answers::answers(terms, query, Listing::Forms, limits, on_record, &mut on_answer)
    })?;
    Ok((proof, found))
}

/// The trace, and for a list of ground answers each of them.
pub fn rewriting(
    case: &Case,
    statement: &Statement,
    listing: Listing,
) -> Result<(Proof, BTreeSet<Assignment>), Fault> {
    let (terms, query, mut found) = (&statement.terms, &statement.queries[0], BTreeSet::new());
    let mut on_answer = |answer: &Answer| {
        if listing == Listing::Ground {
            let binding = |(name, _)| {
                let place = query.asked.iter().position(|&asked| name_of(terms, asked) == name)?;
                Some((name, ground(answer.terms, answer.values[place])?.into()))
            };
            found.insert(Assignment(case.symbols().into_iter().filter_map(binding).collect()));
        }
        ControlFlow::Continue(())
    };
    let proof = trace(statement, |limits, on_record| {
        syllog_answers::answers(terms, query, listing, limits, on_record, &mut on_answer)
    })?;
    Ok((proof, found))
}

pub fn stable_models(program: &GroundProgram) -> Result<(Proof, BTreeSet<Set>), Fault> {
    let (Statement { terms, queries }, mut found) = (&program.statement, BTreeSet::new());
    let mut on_answer = |answer: &Answer| {
        let parts = [program.facts, answer.values[0]].into_iter();
        let sets = parts.filter_map(|part| ground(answer.terms, part)?.into_set());
        found.insert(sets.flatten().collect());
        ControlFlow::Continue(())
    };
    let proof = trace(&program.statement, |limits, on_record| {
        syllog_answers::subsets(
            terms,
            &queries[0],
            &program.atoms,
            limits,
            on_record,
            &mut on_answer,
        )
    })?;
    Ok((proof, found))
}

fn name_of(terms: &Terms, variable: Term) -> &str {
    if let Op::Apply(symbol) = terms.op(variable) { &terms.declaration(symbol).name } else { "" }
}

fn ground(terms: &Terms, term: Term) -> Option<Value> {
    value(terms, &Model::default(), term)
}

pub fn value(terms: &Terms, model: &Model, term: Term) -> Option<Value> {
    let mut model = model.clone();
    let value = Evaluator::new(terms, &mut model).value(term).ok()?;
    naive(&model.values, value)
}

/// The meanings that a model has for these names. `None` if a value is too large for the naive evaluator.
pub fn assignment(
    names: impl IntoIterator<Item = &'static str>,
    terms: &Terms,
    model: &Model,
) -> Option<Assignment> {
    let (mut found, value) = (Assignment::default(), |value| naive(&model.values, value));
    for name in names {
        let mut symbols = model.symbols.iter();
        if let Some((_, own)) =
            symbols.find(|(symbol, _)| &*terms.declaration(**symbol).name == name)
        {
            let rows =
                own.table.iter().filter_map(|(args, &result)| Some((*args.first()?, result)));
            let rows = rows.map(|(x, y)| value(x).zip(value(y))).collect::<Option<_>>()?;
            found.0.push((name, Meaning { rows, otherwise: value(own.apply(&[]))? }));
        }
    }
    Some(found)
}

fn naive(values: &Values, value: syllog_logic::Value) -> Option<Value> {
    let small = |integer: &_| {
        i64::try_from(integer).ok().filter(|n| (-MAX_INTEGER..=MAX_INTEGER).contains(n))
    };
    let all =
        |parts: &[_]| parts.iter().map(|&part| naive(values, part)).collect::<Option<Vec<_>>>();
    Some(match values.content(value) {
        Content::Integer(integer) => Value::Integer(small(integer)?),
        Content::Construct(name, args) => match (&**name, all(args)?) {
            ("tuple", parts) => Value::Tuple(parts),
            (CONS, parts) if parts.len() == 2 && only_item(&parts[1]).is_some() => {
                Value::pair(&parts[0], only_item(&parts[1])?)
            }
            (name, parts) => Value::Construct(name.to_owned().into(), parts),
        },
        Content::Set(set) => {
            let mut members = Set::from_iter(all(set.others())?);
            for (low, high) in set.ranges() {
                members.extend((small(&low)?..=small(&high)?).map(Value::Integer));
            }
            Value::Set(members)
        }
    })
}

/// The item of a list of one.
fn only_item(list: &Value) -> Option<&Value> {
    let Value::Construct(name, parts) = list else { return None };
    let is_nil = |tail: &Value| *tail == Value::Construct(NIL.into(), Vec::new());
    match &parts[..] {
        [item, tail] if name == CONS && is_nil(tail) => Some(item),
        _ => None,
    }
}
