//! Lists the answers to one query, or stable models. Each is the checker's, confirmed before it is passed on.

use std::ops::ControlFlow;

pub use syllog_answers::{Answer as SolvedForm, Ending};
use syllog_answers::{Listing, Outcome};
use syllog_cert::Record;
use syllog_check::trace::Answers;
use syllog_check::{Rejection, Verdict};
use syllog_logic::{Evaluator, Model, Query, Statement, Terms, Value, Values};
use syllog_syntax::setlog::GroundProgram;

use crate::{Certificate, Error, Options, with_deep_stack};

/// What the checker confirmed of a list of answers, and why the list ends.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listed {
    /// How many there were, and whether they are all.
    pub answers: Answers,
    /// Why the search ended.
    pub ending: Ending,
}

/// Gives each answer to `on_answer` as it is found, until that breaks, and adds the proof to the
/// certificate. With `ground`, the answers are the different ground solutions.
///
/// ```
/// use std::ops::ControlFlow;
/// use syllog::{Language, Options, Problem, Statement};
///
/// let problem = Problem::read("{X,Y} = {a,b}", Language::Setlog)?;
/// let Statement { terms, queries } = problem.statement();
/// let mut texts = Vec::new();
/// let listed = syllog::answers(terms, &queries[0], false, &Options::default(), None, |answer| {
///     texts.push(problem.answer_text(0, answer, 80).to_string());
///     ControlFlow::Continue(())
/// })?;
/// assert!(listed.answers.is_complete);
/// assert_eq!(texts, ["X = a, Y = b", "X = b, Y = a"]);
/// # Ok::<(), syllog::Error>(())
/// ```
///
/// # Errors
/// [`Error::Unconfirmed`], [`Error::TooLarge`] and [`Error::Thread`].
pub fn answers(
    terms: &Terms,
    query: &Query,
    ground: bool,
    options: &Options,
    certificate: Option<&mut Certificate>,
    mut on_answer: impl FnMut(&SolvedForm) -> ControlFlow<()> + Send,
) -> Result<Listed, Error> {
    let listing = if ground { Listing::Ground } else { Listing::Forms };
    list(certificate, |on_record| {
        syllog_answers::answers(terms, query, listing, &options.limits(), on_record, &mut on_answer)
    })
}

/// Gives each stable model to `on_model` as it is found, until that breaks, and adds the proof to the
/// certificate. A model is a set of atoms, in the store that comes with it.
///
/// ```
/// use std::ops::ControlFlow;
/// use syllog::syntax::{Source, print, setlog};
///
/// let program = setlog::read_rules(&Source::new("", "a :- neg(b). b :- neg(a). c.")).unwrap();
/// let mut texts = Vec::new();
/// syllog::stable_models(&program, &Default::default(), None, |values, model| {
///     texts.push(print::value(values, model, print::Notation::Setlog, 80));
///     ControlFlow::Continue(())
/// })?;
/// texts.sort();
/// assert_eq!(texts, ["{a,c}", "{b,c}"]);
/// # Ok::<(), syllog::Error>(())
/// ```
///
/// # Errors
/// Those of [`answers`].
pub fn stable_models(
    program: &GroundProgram,
    options: &Options,
    certificate: Option<&mut Certificate>,
    mut on_model: impl FnMut(&Values, Value) -> ControlFlow<()> + Send,
) -> Result<Listed, Error> {
    let (Statement { terms, queries }, mut fault) = (&program.statement, None);
    let mut on_answer = |answer: &SolvedForm| {
        let mut model = Model::default();
        let mut evaluator = Evaluator::new(answer.terms, &mut model);
        match evaluator
            .value(program.facts)
            .and_then(|facts| Ok([facts, evaluator.value(answer.values[0])?]))
        {
            Ok(parts) => {
                let atoms = parts.map(|part| model.values.members(part).others()).concat();
                let whole = model.values.set(atoms);
                on_model(&model.values, whole)
            }
            Err(cause) => {
                fault = Some(Rejection::Proof { query: 0, record: 0, fault: cause.into() });
                ControlFlow::Break(())
            }
        }
    };
    let listed = list(certificate, |on_record| {
        syllog_answers::subsets(
            terms,
            &queries[0],
            &program.atoms,
            &options.limits(),
            on_record,
            &mut on_answer,
        )
    });
    fault.map_or(listed, |rejection| Err(Error::Unconfirmed(rejection)))
}

fn list(
    mut certificate: Option<&mut Certificate>,
    search: impl FnOnce(&mut dyn FnMut(Record)) -> Result<Outcome, Rejection> + Send,
) -> Result<Listed, Error> {
    let mut written = Ok(());
    let mut on_record = |record| {
        if let (Some(certificate), Ok(())) = (&mut certificate, &written) {
            written = certificate.write(&record);
        }
    };
    let outcome = with_deep_stack(|| search(&mut on_record))?.map_err(Error::Unconfirmed)?;
    written?;
    let Verdict::Answers(answers) = outcome.verdict else { unreachable!("a list ends in a count") };
    Ok(Listed { answers, ending: outcome.ending })
}
