//! Lists the answers to one query. Each is the checker's, confirmed before it is passed on.

use std::ops::ControlFlow;

use syllog_answers::Listing;
pub use syllog_answers::{Answer as SolvedForm, Ending};
use syllog_check::Verdict;
use syllog_check::trace::Answers;
use syllog_logic::{Query, Terms};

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
    mut certificate: Option<&mut Certificate>,
    mut on_answer: impl FnMut(&SolvedForm) -> ControlFlow<()> + Send,
) -> Result<Listed, Error> {
    let (listing, limits, mut written) =
        (if ground { Listing::Ground } else { Listing::Forms }, options.limits(), Ok(()));
    let mut on_record = |record| {
        if let (Some(certificate), Ok(())) = (&mut certificate, &written) {
            written = certificate.write(&record);
        }
    };
    let outcome = with_deep_stack(|| {
        syllog_answers::answers(terms, query, listing, &limits, &mut on_record, &mut on_answer)
    })?;
    let outcome = outcome.map_err(Error::Unconfirmed)?;
    written?;
    let Verdict::Answers(answers) = outcome.verdict else { unreachable!("a list ends in a count") };
    Ok(Listed { answers, ending: outcome.ending })
}
