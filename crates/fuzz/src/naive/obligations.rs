//! The obligations of a state machine, as `docs/machines.md` gives them, and the search for values
//! that answer them.

use super::clauses::{Bound, Calls, Clause, Confinement};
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
    /// Goals that must have no solution, for the reader to leave the question out or to prove it.
    pub excuse: Option<Vec<Tree>>,
}

pub fn questions(machine: &Specification) -> Vec<Question> {
    let mut found = Vec::new();
    let mut ask = |obligation: &str, must_hold, assumed: &[&Predicate], denied: Option<Tree>| {
        let goals = goals(machine, assumed, denied);
        found.push(Question { obligation: obligation.into(), must_hold, goals, excuse: None });
    };
    let [axioms, invariants] = ["axiom", "invariant"].map(|it| Vec::from_iter(machine.all(it)));
    let (known, mut of_types) = ([&axioms[..], &invariants].concat(), Vec::new());
    if !axioms.is_empty() {
        ask("axioms_sat", true, &axioms, None);
    }
    for initial in machine.all("initial") {
        let start = [&axioms[..], &[initial]].concat();
        of_types.extend(types_question(machine, "has_types", &start));
        for invariant in &invariants {
            let name = format!("{}_sat_{}", initial.name, invariant.name);
            ask(&name, true, &start, None);
            ask(&name, false, &start, Some(invariant.head()));
        }
    }
    for operation in machine.all("operation") {
        let (name, step) = (operation.name, [&known[..], &[operation]].concat());
        ask(&format!("{name}_is_sat"), true, &[&axioms[..], &[operation]].concat(), None);
        of_types.extend(types_question(machine, "keeps_types", &step));
        for invariant in &invariants {
            let mut afterwards = invariant.head();
            let changed = STATE.into_iter().zip(NEXT).filter(|it| operation.args.contains(&it.1));
            changed.for_each(|(now, next)| afterwards.rename(now, next));
            ask(&format!("{name}_pi_{}", invariant.name), false, &step, Some(afterwards));
        }
    }
    for theorem in machine.all("theorem") {
        let cited = |names: &Vec<&str>| names.iter().filter_map(|it| machine.named(it)).collect();
        let hypotheses = theorem.cited.as_ref().map_or(known.clone(), cited);
        let goals = typed_calls(machine, &hypotheses, Some(theorem.head()), &[]);
        let obligation = format!("proof_{}", theorem.name);
        found.push(Question { obligation, must_hold: false, goals, excuse: None });
    }
    found.extend(of_types);
    found
}

/// The parts of the state to which a predicate gives values.
fn given_by(step: &Predicate) -> Vec<&'static str> {
    let parts = match step.kind {
        "initial" => &STATE[..],
        "operation" => &NEXT,
        _ => &[],
    };
    step.args.iter().copied().filter(|arg| parts.contains(arg)).collect()
}

/// The last of the assumed predicates may be a step. If it has no types, its values need have none.
fn goals(machine: &Specification, assumed: &[&Predicate], denied: Option<Tree>) -> Vec<Tree> {
    let step = assumed.last().filter(|it| it.typing == Typing::Unchecked);
    typed_calls(machine, assumed, denied, &step.map(|it| given_by(it)).unwrap_or_default())
}

fn typed_calls(
    machine: &Specification,
    assumed: &[&Predicate],
    denied: Option<Tree>,
    exempt: &[&str],
) -> Vec<Tree> {
    let calls = assumed.iter().map(|predicate| predicate.head());
    let calls = Vec::from_iter(calls.chain(denied.map(|call| Tree::of("neg", [call]))));
    let typed = typed_variables(machine, &calls).into_iter().filter(|it| !exempt.contains(it));
    typed.map(dec).chain(calls).collect()
}

/// Whether the last of the predicates can give a typed part of the state a value of another type.
fn types_question(
    machine: &Specification,
    suffix: &str,
    assumed: &[&Predicate],
) -> Option<Question> {
    let step = assumed.last()?;
    let mut given = given_by(step);
    given.retain(|name| typed_variables(machine, &[step.head()]).contains(name));
    let is_typed = step.typing != Typing::Unchecked;
    if given.is_empty() || is_typed && !machine.writes_stray {
        return None;
    }
    let leaves = Tree::of("some_ill_typed", given.iter().map(|name| Tree::of(name, [])));
    let excuse = is_typed.then(|| {
        let wide = given.iter().map(|name| Tree::of("typed_or_stray", [Tree::of(name, [])]));
        let written = [leaves.clone(), Tree::of("writes_stray", [step.head()])];
        typed_calls(machine, assumed, None, &given).into_iter().chain(wide).chain(written).collect()
    });
    let goals = [goals(machine, assumed, None), vec![leaves]].concat();
    Some(Question {
        obligation: format!("{}_{suffix}", step.name),
        must_hold: false,
        goals,
        excuse,
    })
}

/// The goals of a query, whose variables take the types that are inferred for what it calls.
pub fn goals_of_query(specification: &Specification) -> Vec<Tree> {
    let mut goals = specification.query();
    let asked = specification.predicates.iter().filter(|it| it.kind != "helper");
    let inferred = asked.filter(|it| it.typing == Typing::Unchecked && specification.may_infer(it));
    let variables = inferred.flat_map(|it| it.head().args);
    goals.extend(variables.map(|variable| Tree::of("perhaps_typed", [variable])));
    goals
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
    bound: Bound,
) -> (Option<Assignment>, bool) {
    let types = Types { element: &specification.element, admits_stray: false };
    let domain = |name| {
        let (mut values, stray) = (types.values(&type_of(name)), Value::atom("stray"));
        // For a variable that has no type.
        values.extend([Value::Set(Set::from([stray.clone()])), stray]);
        let small = || values.into_iter().map(Meaning::from).collect();
        (name, given.get(name).map_or_else(small, |meaning| vec![meaning.clone()]))
    };
    let confinement = Confinement::Typed;
    let clause = Clause { specification, calls: &Calls::default(), confinement, bound };
    let search = Search {
        holds: &|goal, at| clause.holds(goal, at),
        domains: variables(goals).into_iter().map(domain).collect(),
        wanted: 1,
        max_trials: MAX_TRIALS,
    };
    let (mut found, is_exhausted) = search.run(goals);
    (found.pop(), is_exhausted)
}
