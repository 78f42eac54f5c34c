//! On random CLP(SET) goals the rewriting ends, and its answers cover exactly the solutions.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use fastrand::Rng;
use syllog_answers::{Ending, Listing, answers};
use syllog_check::{Verdict, check_proof};
use syllog_logic::{Evaluator, Interpretation, Model, Op, Query, Term, Terms, Value};
use syllog_solver::Limits;
use syllog_syntax::setlog;

fn element(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..if depth == 0 { 8 } else { 11 }) {
        roll @ 0..8 => ["X", "Y", "X", "Y", "a", "b", "a", "A"][roll as usize].into(),
        8 => format!("f({})", element(rng, depth - 1)),
        _ => set(rng, depth - 1),
    }
}

fn set(rng: &mut Rng, depth: u32) -> String {
    let tail = ["A", "B", "C", "{}"][rng.usize(..4)];
    let members: Vec<_> = (0..rng.u8(..3)).map(|_| element(rng, depth)).collect();
    if members.is_empty() { tail.into() } else { format!("{{{}/{tail}}}", members.join(",")) }
}

fn constraint(rng: &mut Rng) -> String {
    let (x, y, [a, b, c]) = (element(rng, 1), element(rng, 1), [(); 3].map(|()| set(rng, 1)));
    let partner = if rng.u8(..4) == 0 { "n" } else { "" };
    match rng.u8(..12) {
        0 => format!("{x} {} {y}", ["=", "neq"][rng.usize(..2)]),
        1..=3 => format!("{a} {} {b}", if partner.is_empty() { "=" } else { "neq" }),
        4..=5 => format!("{x} {} {a}", ["in", "nin"][rng.usize(..2)]),
        6..=7 => format!("{partner}un({a},{b},{c})"),
        8 => format!("{partner}disj({a},{b})"),
        9 => format!("{partner}subset({a},{b})"),
        10 => format!("{partner}{}({a},{b},{c})", ["inters", "diff"][rng.usize(..2)]),
        _ => format!("({partner}set({x}) or {y} = {a})"),
    }
}

fn is_satisfiable(terms: &Terms, assertions: Vec<Term>) -> bool {
    let query = Query::new(assertions);
    let proof = syllog_solver::solve(terms, &query, &Limits::default()).unwrap();
    matches!(check_proof(terms, &query, proof.iter().map(Ok)).unwrap(), Verdict::Sat(_))
}

/// An answer over new variables: its store, its constraints, and its terms for the asked variables.
type Form = (Terms, Vec<Term>, Vec<Term>);

fn rename(answer: &syllog_answers::Answer) -> Form {
    let (mut terms, mut copies) = (answer.terms.clone(), std::collections::BTreeMap::new());
    let any = terms.any_sort();
    let mut replace = |terms: &mut Terms, term: Term, _| {
        matches!(terms.op(term), Op::Witness(_) | Op::Apply(_))
            .then(|| *copies.entry(term).or_insert_with(|| terms.variable("N", any)))
    };
    let mut all = |of: &[Term]| {
        of.iter()
            .map(|&term| terms.rewrite(term, 0, &mut replace, &mut Default::default()))
            .collect::<Vec<_>>()
    };
    let (constraints, values) = (all(&answer.constraints), all(answer.values));
    (terms, constraints, values)
}

/// Whether the answer has an instance with these terms for the asked variables, in which `also` holds.
fn has_instance(
    (terms, constraints, values): &Form,
    asked: impl Fn(&mut Terms) -> Vec<Term>,
    also: impl Fn(&mut Terms) -> Term,
) -> bool {
    let mut terms = terms.clone();
    let equations: Vec<_> = asked(&mut terms)
        .into_iter()
        .zip(values)
        .map(|(asked, &value)| terms.equal(asked, value))
        .collect();
    let also = also(&mut terms);
    is_satisfiable(&terms, [constraints, &equations[..], &[also]].concat())
}

/// Solutions among small values, by trying random ones.
fn solutions(rng: &mut Rng, terms: &Terms, query: &Query) -> (Model, Vec<Vec<Value>>) {
    let mut model = Model::default();
    let (a, b, empty) = (
        model.values.construct("a", vec![]),
        model.values.construct("b", vec![]),
        model.values.set([]),
    );
    let atoms = [a, b, empty, model.values.construct("f", vec![a]), model.values.set([a])];
    let mut found = Vec::new();
    for _ in 0..400 {
        let mut values = Vec::new();
        for &variable in &query.asked {
            let Op::Apply(symbol) = terms.op(variable) else { unreachable!() };
            let members: Vec<_> = atoms
                .into_iter()
                .enumerate()
                .filter(|&(place, _)| rng.usize(..2 + place) == 0)
                .map(|(_, v)| v)
                .collect();
            let is_set = *terms.declaration(symbol).name < *"X";
            values.push(if is_set {
                model.values.set(members)
            } else {
                atoms[rng.usize(..atoms.len())]
            });
            model.symbols.insert(symbol, Interpretation::constant(values[values.len() - 1]));
        }
        let mut evaluator = Evaluator::new(terms, &mut model);
        if found.len() < 8
            && !found.contains(&values)
            && query.assertions.iter().all(|&formula| evaluator.holds(formula) == Ok(true))
        {
            found.push(values);
        }
    }
    (model, found)
}

#[test]
fn answers_cover_exactly_the_solutions() {
    let effort: u64 = std::env::var("SYLLOG_EFFORT").map_or(1, |text| text.parse().unwrap());
    let (mut forms_seen, mut solutions_seen) = (0, 0);
    for seed in 0..600 * effort {
        let mut rng = Rng::with_seed(seed);
        let goal = (0..rng.u8(1..4)).map(|_| constraint(&mut rng)).collect::<Vec<_>>().join(" & ");
        let statement = setlog::read_goal(&goal).unwrap().statement;
        let (terms, query) = (&statement.terms, &statement.queries[0]);
        let (mut forms, mut records, mut limits) = (Vec::new(), Vec::new(), Limits::default());
        // Only so that a rewriting that does not end fails the test.
        limits.deadline = Some(Instant::now() + Duration::from_secs(120));
        let mut keep = |answer: &syllog_answers::Answer| {
            forms.push(rename(answer));
            ControlFlow::Continue(())
        };
        let outcome = answers(
            terms,
            query,
            Listing::Forms,
            &limits,
            &mut |record| records.push(record),
            &mut keep,
        );
        assert_eq!(
            outcome.unwrap_or_else(|why| panic!("{goal}: {why}")).ending,
            Ending::Complete,
            "{goal}"
        );
        let Ok(Verdict::Answers(listed)) = check_proof(terms, query, records.iter().map(Ok)) else {
            panic!("{goal}")
        };
        assert_eq!((listed.count, listed.is_complete), (forms.len() as u64, true), "{goal}");
        assert_eq!(!forms.is_empty(), is_satisfiable(terms, query.assertions.clone()), "{goal}");

        for form in forms.iter().take(40) {
            let fails = |terms: &mut Terms| {
                let goal = terms.and(&query.assertions);
                terms.not(goal)
            };
            assert!(
                has_instance(form, |_| query.asked.clone(), |terms| terms.truth(true)),
                "an empty answer to {goal}"
            );
            assert!(
                !has_instance(form, |_| query.asked.clone(), fails),
                "an answer to {goal} has a false instance"
            );
        }
        let (model, found) = solutions(&mut rng, terms, query);
        for solution in found.iter().filter(|_| forms.len() <= 200) {
            let ground = |terms: &mut Terms| {
                let all = model.values.to_terms(terms);
                solution.iter().map(|value| all[value.index()]).collect()
            };
            assert!(
                forms.iter().any(|form| has_instance(form, ground, |terms| terms.truth(true))),
                "{goal} loses a solution"
            );
            solutions_seen += 1;
        }
        forms_seen += forms.len();
    }
    assert!(
        forms_seen > 1000 && solutions_seen > 1000,
        "{forms_seen} answers, {solutions_seen} solutions"
    );
}
