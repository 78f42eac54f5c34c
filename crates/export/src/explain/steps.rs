//! The steps of a tableau, rebuilt from its records with the checker's own rules.
//!
//! The records were confirmed, so nothing is checked here. `None` means one that is not known.

use std::collections::HashMap;
use std::slice;

use syllog_cert::{Record, Rule};
use syllog_check::decode;
use syllog_check::rules::{Instance, instance};
use syllog_logic::{Model, Query, Term, Terms};

/// A formula that is no negation, and its truth value.
pub type Literal = (Term, bool);

/// An earlier step, and what it adds to a branch. If nothing, it closes the branch.
pub type Line = (usize, Vec<Literal>);

#[derive(Clone)]
pub enum Reason {
    /// The assertion at this place holds, or with `false` it fails in the model.
    Assertion(usize, bool, Term),
    Rule(Rule, Vec<Term>, Instance),
    /// How the branch closes on which the lemma fails.
    Lemma(Vec<Line>),
}

#[derive(Clone)]
pub struct Step {
    pub reason: Reason,
    /// All literals of one case hold. The opposite of a premise is a case of its own.
    pub cases: Vec<Vec<Literal>>,
}

/// The refutations in one proof: that of the query, or one for each assertion that a model denies.
pub struct Proof {
    pub terms: Terms,
    /// Each ends with its contradiction.
    pub tableaux: Vec<Vec<Step>>,
}

/// Takes the records of one proof that is no trace. `model` is the checker's, if it ends in `sat`.
pub fn read(
    terms: &Terms,
    query: &Query,
    records: &mut slice::Iter<Record>,
    model: Option<&Model>,
) -> Option<Proof> {
    let is_end = |it: &Record| matches!(it, Record::Sat | Record::Unsat(_) | Record::Unknown);
    let all = records.as_slice();
    let own = &all[..=records.position(is_end)?];
    let (mut numbered, mut terms) = (query.subterms(terms), terms.clone());
    let (mut steps, mut tableaux) = (Vec::new(), Vec::new());
    for record in own.iter().filter(|_| own.last() != Some(&Record::Unknown)) {
        match record {
            Record::Term(head, args) => {
                numbered.push(decode::term(&mut terms, &numbered, head, args).ok()?);
            }
            &Record::Assume(place) => {
                let assertion = *query.assertions.get(place as usize)?;
                steps.push(assumption(&terms, place, assertion, true));
            }
            &Record::Deny(place) => {
                let closed =
                    model?.substitute(&mut terms, *query.assertions.get(place as usize)?).ok()?;
                numbered.push(closed);
                steps = vec![assumption(&terms, place, closed, false)];
            }
            Record::Rule(rule, args) => {
                let args = decode::lookup_all(&numbered, "term", args).ok()?;
                let instance = instance(&mut terms, *rule, &args, 0).ok()?;
                let truth = [terms.truth(true)];
                let denied = instance.premises.iter().map(|&it| vec![literal(&terms, it, false)]);
                let branches = instance.branches.iter().map(|branch| {
                    let branch = if branch.is_empty() { &truth[..] } else { branch };
                    branch.iter().map(|&it| literal(&terms, it, true)).collect()
                });
                let cases = denied.chain(branches).collect();
                steps.push(Step { reason: Reason::Rule(*rule, args, instance), cases });
            }
            Record::Lemma { literals, hints } => {
                let case = |&code: &u32| {
                    Some(vec![literal(&terms, *numbered.get(code as usize / 2)?, code % 2 == 0)])
                };
                let cases = literals.iter().map(case).collect::<Option<Vec<_>>>()?;
                steps.push(Step { reason: Reason::Lemma(close(&steps, &cases, hints)?), cases });
            }
            &(Record::Unsat(last) | Record::Confirm(last)) => {
                tableaux.push(steps.get(..=last as usize)?.to_vec());
            }
            _ => {}
        }
    }
    Some(Proof { terms, tableaux })
}

fn literal(terms: &Terms, formula: Term, holds: bool) -> Literal {
    let (atom, is_even) = terms.literal(formula);
    (atom, holds == is_even)
}

fn assumption(terms: &Terms, place: u32, formula: Term, holds: bool) -> Step {
    let cases = vec![vec![literal(terms, formula, holds)]];
    Step { reason: Reason::Assertion(place as usize, holds, formula), cases }
}

/// Follows the hints on the branch on which no literal of a lemma holds, until it closes. A hint
/// that adds nothing gets no line.
fn close(steps: &[Step], lemma: &[Vec<Literal>], hints: &[u32]) -> Option<Vec<Line>> {
    let (mut branch, mut lines, mut hints) = (HashMap::new(), Vec::new(), hints.iter());
    let mut supposed = lemma.iter().flatten();
    let mut is_open = supposed.all(|&(it, holds)| *branch.entry(it).or_insert(!holds) != holds);
    while is_open {
        let (hint, mut adds) = (*hints.next()? as usize, Vec::new());
        let is_possible = |&(it, holds): &Literal| branch.get(&it) != Some(&!holds);
        let open = steps.get(hint)?.cases.iter().find(|case| case.iter().all(is_possible));
        let mut extend = |&(it, holds): &Literal| {
            let known = branch.insert(it, holds);
            adds.extend(known.is_none().then_some((it, holds)));
            known != Some(!holds)
        };
        is_open = open.is_some_and(|case| case.iter().all(&mut extend));
        if !is_open {
            lines.push((hint, Vec::new()));
        } else if !adds.is_empty() {
            lines.push((hint, adds));
        }
    }
    Some(lines)
}
