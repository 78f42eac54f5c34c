//! Turns a leaf with open variables into its ground solutions, or finds that they are infinitely many.
//!
//! The solver gives a model, and the trace splits on whether one variable has its value there.

use syllog_cert::Record;
use syllog_check::{Rejection, Verdict, check_proof};
use syllog_logic::{Content, Evaluator, Model, Op, Query, Term, Terms, Value};
use syllog_solver::Unknown;

use crate::Ending;
use crate::search::Search;

/// The most values that are taken from the variables of one leaf, one after another.
const MAX_SPLITS: u32 = 1 << 12;

/// After so many, the solver is asked whether an integer variable is unbounded.
const SUSPICIOUS_SPLITS: u32 = 8;
const BOUNDEDNESS_WORK: u64 = 2_000_000;

impl Search<'_> {
    pub(crate) fn split_on_model(&mut self) -> Result<(), Rejection> {
        let (Some((terms, query)), Some(leaf)) = (self.trace.subquery(), self.trace.current())
        else {
            return Ok(());
        };
        let variable = leaf
            .values
            .iter()
            .zip(&query.asked)
            .find_map(|(&own, &copy)| first_variable(self.trace.terms(), own, &terms, copy));
        let proof = match self.ask(self.limits) {
            Ok((proof, true)) => return self.apply(Record::Subproof, proof).map(drop),
            Ok((proof, false)) => proof,
            Err(reason) => return self.leave_out(reason),
        };
        let (Verdict::Sat(mut model), Some((variable, copy))) =
            (check_proof(&terms, &query, proof.iter().map(Ok))?, variable)
        else {
            return self.leave_out(Unknown::Undecided("an answer has no ground value"));
        };
        let values: Vec<Value> = query
            .asked
            .iter()
            .chain([&copy])
            .filter_map(|&term| Evaluator::new(&terms, &mut model).value(term).ok())
            .collect();
        self.path.splits += 1;
        let is_suspicious =
            self.path.splits >= SUSPICIOUS_SPLITS && self.path.splits.is_power_of_two();
        if has_invented_atom(&terms, &query, &model, &values)
            || is_suspicious && self.is_unbounded(terms, &query, copy)?
        {
            self.stop = Some(Ending::Infinite);
            return Ok(());
        }
        match values.last().filter(|_| self.path.splits <= MAX_SPLITS) {
            Some(&value) => self.split(|terms| {
                let value = model.values.to_terms(terms)[value.index()];
                terms.equal(variable, value)
            }),
            None => self.leave_out(Unknown::Undecided(
                "the solutions of a remainder go on, and could not be shown finite",
            )),
        }
    }

    /// Whether the solver refutes that some integer bounds the variable's values on both sides.
    fn is_unbounded(
        &self,
        mut terms: Terms,
        query: &Query,
        variable: Term,
    ) -> Result<bool, Rejection> {
        let is_variable =
            |&term: &Term| matches!(terms.op(term), Op::Apply(_)) && terms.args(term).is_empty();
        let variables: Vec<Term> = query.subterms(&terms).into_iter().filter(is_variable).collect();
        let (integer, mut limits) = (terms.integer_sort(), self.limits.clone());
        limits.work = Some(BOUNDEDNESS_WORK);
        let bound = terms.variable("bound", integer);
        for is_beyond in [terms.less(bound, variable), terms.less(variable, bound)] {
            let conditions =
                [&[terms.is_integer(variable), is_beyond], &query.assertions[..]].concat();
            let exceeds = terms.exists(&variables, &conditions);
            let bounded = Query::new([terms.not(exceeds)]);
            if let Ok(proof) = syllog_solver::solve(&terms, &bounded, &limits)
                && let Verdict::Unsat(_) = check_proof(&terms, &bounded, proof.iter().map(Ok))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The first variable of a term, and what stands in its place in the term's copy.
fn first_variable(terms: &Terms, own: Term, copies: &Terms, copy: Term) -> Option<(Term, Term)> {
    match terms.args(own).iter().position(|&arg| !terms.is_ground(arg)) {
        Some(place) => {
            first_variable(terms, terms.args(own)[place], copies, copies.args(copy)[place])
        }
        None => (!terms.is_ground(own)).then_some((own, copy)),
    }
}

/// Whether a value holds an atom that the query does not name. Any other such atom would do in its
/// place, so there are infinitely many solutions.
fn has_invented_atom(terms: &Terms, query: &Query, model: &Model, values: &[Value]) -> bool {
    let subterms = query.subterms(terms);
    let is_named = |name: &str| {
        subterms.iter().any(|&term| matches!(terms.op(term), Op::Construct(own) | Op::ConstructSort(own) if &**terms.text(own) == name))
    };
    let (mut open, mut seen) = (values.to_vec(), std::collections::HashSet::new());
    while let Some(value) = open.pop() {
        match model.values.content(value) {
            _ if !seen.insert(value) => {}
            Content::Construct(name, _) if !is_named(name) => return true,
            Content::Construct(_, args) => open.extend(args),
            _ => open.extend(model.values.members(value).others()),
        }
    }
    false
}
