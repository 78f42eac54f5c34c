//! The obligations of a state machine, as `docs/machines.md` gives them, and the search for values
//! that answer them.

use super::clauses::{Calls, Clause};
use super::search::Search;
use super::types::Types;
use super::value::{Assignment, Meaning, Set, Value};
use crate::specification::{
    NEXT, PARAMETERS, Predicate, STATE, Specification, Typing, dec, type_of,
};
use crate::tree::Tree;

/// The most partial assignments that one search tries.
const MAX_TRIALS: usize = 6000;

/// A part of an obligation: goals that must be satisfiable together, or must not.
pub struct Question {
    pub obligation: String,
    pub must_hold: bool,
    pub goals: Vec<Tree>,
}

pub fn questions(machine: &Specification) -> Vec<Question> {
    let mut found = Vec::new();
    let mut ask = |obligation: &str, must_hold, assumed: &[&Predicate], denied: Option<Tree>| {
        let calls = assumed.iter().map(|predicate| predicate.head());
        let calls = Vec::from_iter(calls.chain(denied.map(|call| Tree::of("neg", [call]))));
        let goals = typed_variables(machine, &calls).into_iter().map(dec).chain(calls).collect();
        found.push(Question { obligation: obligation.into(), must_hold, goals });
    };
    let [axioms, invariants] = ["axiom", "invariant"].map(|it| Vec::from_iter(machine.all(it)));
    let known = [&axioms[..], &invariants].concat();
    if !axioms.is_empty() {
        ask("axioms_sat", true, &axioms, None);
    }
    for initial in machine.all("initial") {
        let start = [&axioms[..], &[initial]].concat();
        for invariant in &invariants {
            let name = format!("{}_sat_{}", initial.name, invariant.name);
            ask(&name, true, &start, None);
            ask(&name, false, &start, Some(invariant.head()));
        }
    }
    for operation in machine.all("operation") {
        let name = operation.name;
        ask(&format!("{name}_is_sat"), true, &[&axioms[..], &[operation]].concat(), None);
        for invariant in &invariants {
            let mut afterwards = invariant.head();
            let changed = STATE.into_iter().zip(NEXT).filter(|it| operation.args.contains(&it.1));
            changed.for_each(|(now, next)| afterwards.rename(now, next));
            let step = [&known[..], &[operation]].concat();
            ask(&format!("{name}_pi_{}", invariant.name), false, &step, Some(afterwards));
        }
    }
    for theorem in machine.all("theorem") {
        let cited = |names: &Vec<&str>| names.iter().filter_map(|it| machine.named(it)).collect();
        let hypotheses = theorem.cited.as_ref().map_or(known.clone(), cited);
        ask(&format!("proof_{}", theorem.name), false, &hypotheses, Some(theorem.head()));
    }
    found
}

/// A part of the state or a parameter has a type if any declared predicate gives it one, and an
/// input if one of those that are called does.
fn typed_variables(machine: &Specification, calls: &[Tree]) -> Vec<&'static str> {
    let is_called = |name| calls.iter().any(|call| call.mentions(name));
    let mut found = variables(calls);
    found.retain(|variable| {
        let is_global = [&PARAMETERS[..], &STATE, &NEXT].concat().contains(variable);
        let mut typed = machine.predicates.iter().filter(|it| it.typing != Typing::Unchecked);
        typed.any(|it| it.kind != "helper" && it.has(variable) && (is_global || is_called(it.name)))
    });
    found
}

/// The variables of the calls among some goals, in their order.
pub fn variables(goals: &[Tree]) -> Vec<&'static str> {
    let mut found = Vec::new();
    for part in goals.iter().filter(|goal| goal.head != "dec").flat_map(Tree::parts) {
        if part.head.starts_with(char::is_uppercase) && !found.contains(&part.head) {
            found.push(part.head);
        }
    }
    found
}

/// A solution with the given values and small ones for the rest, and whether all such were tried.
pub fn solution(
    specification: &Specification,
    goals: &[Tree],
    given: &Assignment,
) -> (Option<Assignment>, bool) {
    let types = Types { element: &specification.element };
    let domain = |name| {
        let (mut values, stray) = (types.values(&type_of(name)), Value::atom("stray"));
        // For a variable that has no type.
        values.extend([Value::Set(Set::from([stray.clone()])), stray]);
        let small = || values.into_iter().map(Meaning::from).collect();
        (name, given.get(name).map_or_else(small, |meaning| vec![meaning.clone()]))
    };
    let clause = Clause { specification, calls: &Calls::default(), is_confined: true };
    let search = Search {
        holds: &|goal, at| clause.holds(goal, at),
        domains: variables(goals).into_iter().map(domain).collect(),
        wanted: 1,
        max_trials: MAX_TRIALS,
    };
    let (mut found, is_exhausted) = search.run(goals);
    (found.pop(), is_exhausted)
}
