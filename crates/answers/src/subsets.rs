//! Lists the solutions of a query that asks for one subset of some known members.
//!
//! The solver finds a solution, and the trace splits on it. Before the next, it splits on a member
//! that tells the two apart, so no alternative has to deny more than a few solutions.

use syllog_cert::{Record, Rewrite};
use syllog_check::{Rejection, Verdict, check_proof};
use syllog_logic::{Evaluator, Term};
use syllog_solver::Unknown;

use crate::Outcome;
use crate::search::Search;

impl Search<'_> {
    pub(crate) fn list_subsets(
        mut self,
        set: Term,
        members: &[Term],
    ) -> Result<Outcome, Rejection> {
        // For each open alternative, the last solution that it denies.
        let mut denied: Vec<Option<Vec<bool>>> = vec![None];
        while self.stop.is_none()
            && self.trace.current().is_some()
            && let Some(last) = denied.pop()
        {
            let Some(found) = self.next_subset(members)? else { continue };
            if let Some(last) = last
                && let Some(place) = (0..members.len()).find(|&place| last[place] != found[place])
            {
                self.split(|terms| {
                    let inside = terms.member(members[place], set);
                    if found[place] { inside } else { terms.not(inside) }
                })?;
                denied.push(Some(last));
            }
            let chosen: Vec<_> = members
                .iter()
                .zip(&found)
                .filter_map(|(&member, &is_in)| is_in.then_some(member))
                .collect();
            self.split(|terms| {
                let value = terms.enumerate(&chosen);
                terms.equal(set, value)
            })?;
            denied.push(Some(found));
            let fresh = self.trace.current().map_or(0, |current| current.fresh);
            self.apply(Record::Rewrite { rule: Rewrite::Bind, place: 0, fresh }, Vec::new())?;
            match self.ask(self.limits) {
                Ok((proof, _)) => self.apply(Record::Subproof, proof).map(drop)?,
                Err(reason) => self.leave_out(reason)?,
            }
        }
        self.finish()
    }

    /// Which members a solution of the current alternative has. If there is none, that is closed.
    fn next_subset(&mut self, members: &[Term]) -> Result<Option<Vec<bool>>, Rejection> {
        let proof = match self.limits.check().and_then(|()| self.ask(self.limits)) {
            Ok((proof, true)) => return self.apply(Record::Subproof, proof).map(|_| None),
            Ok((proof, false)) => proof,
            Err(reason) => return self.leave_out(reason).map(|()| None),
        };
        if let Some((mut terms, query)) = self.trace.subquery()
            && let Verdict::Sat(mut model) = check_proof(&terms, &query, proof.iter().map(Ok))?
        {
            let tests: Vec<_> =
                members.iter().map(|&member| terms.member(member, query.asked[0])).collect();
            let mut evaluator = Evaluator::new(&terms, &mut model);
            if let Ok(found) = tests.into_iter().map(|test| evaluator.holds(test)).collect() {
                return Ok(Some(found));
            }
        }
        self.leave_out(Unknown::Undecided("a solution is too large to evaluate")).map(|()| None)
    }
}
