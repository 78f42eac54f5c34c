//! Arguments that have no short proof by learning alone get one, and their near misses get a model.
//!
//! The measure is the length of the proof and the count of work, which are the same on every run.

use fastrand::Rng;
use syllog_check::{Verdict, check_proof};
use syllog_logic::{Query, Term, Terms};
use syllog_solver::Limits;

/// Whether the formulas are satisfiable, by a proof of at most so many records.
#[track_caller]
fn is_satisfiable(terms: &Terms, formulas: Vec<Term>, most_records: usize) -> bool {
    let (query, mut limits) = (Query::new(formulas), Limits::default());
    limits.work = Some(3_000_000);
    let proof = syllog_solver::solve(terms, &query, &limits).unwrap();
    assert!(proof.len() <= most_records, "{} records", proof.len());
    matches!(check_proof(terms, &query, proof.iter().map(Ok)).unwrap(), Verdict::Sat(_))
}

fn variables(terms: &mut Terms, count: usize, sort: Term) -> Vec<Term> {
    (0..count).map(|_| terms.variable("x", sort)).collect()
}

fn sorts(terms: &mut Terms) -> (Term, Term) {
    let any = terms.any_sort();
    (any, terms.set_sort(any))
}

#[test]
fn the_order_of_symmetric_differences_does_not_matter() {
    for seed in 0..12 {
        let (mut rng, mut terms, is_whole) = (Rng::with_seed(seed), Terms::new(), seed % 3 > 0);
        let (_, sets) = sorts(&mut terms);
        let mut operands = variables(&mut terms, 60, sets);
        let mut xor = |a, b| {
            if seed % 2 == 0 {
                let parts = [terms.difference(a, b), terms.difference(b, a)];
                terms.union(parts[0], parts[1])
            } else {
                let parts = [terms.union(a, b), terms.intersection(a, b)];
                terms.difference(parts[0], parts[1])
            }
        };
        let left = operands.iter().copied().reduce(&mut xor).unwrap();
        rng.shuffle(&mut operands);
        let right = operands[usize::from(!is_whole)..].iter().copied().reduce(xor).unwrap();
        let same = terms.equal(left, right);
        let differ = terms.not(same);
        assert_eq!(is_satisfiable(&terms, vec![differ], 60_000), !is_whole);
    }
}

#[test]
fn a_long_run_of_steps_keeps_two_sets_apart() {
    for (steps, slip) in [(150, None), (150, Some(70))] {
        let mut terms = Terms::new();
        let ((any, sets), empty) = (sorts(&mut terms), terms.empty());
        let states: Vec<_> = (0..=steps).map(|_| variables(&mut terms, 2, sets)).collect();
        let mut formulas = Vec::new();
        for (step, pair) in states.windows(2).enumerate() {
            let x = terms.variable("x", any);
            let moves = [(0, 1), (1, 0)].map(|(from, to)| {
                let moved = terms.enumerate(&[x]);
                let left = if slip == Some(step) {
                    pair[0][from]
                } else {
                    terms.difference(pair[0][from], moved)
                };
                let grown = terms.union(pair[0][to], moved);
                let parts = [
                    terms.member(x, pair[0][from]),
                    terms.equal(pair[1][from], left),
                    terms.equal(pair[1][to], grown),
                ];
                terms.and(&parts)
            });
            formulas.push(terms.or(&moves));
        }
        let [first, last] = [&states[0], &states[steps]].map(|state| {
            let common = terms.intersection(state[0], state[1]);
            terms.equal(common, empty)
        });
        formulas.extend([first, terms.not(last)]);
        assert_eq!(is_satisfiable(&terms, formulas, 100 * steps), slip.is_some());
    }
}

#[test]
fn too_many_pigeons_are_counted_however_that_is_said() {
    for (holes, form) in
        [12, 30].into_iter().flat_map(|holes| (0..16).map(move |form| (holes, form)))
    {
        let (mut terms, fits, is_pairwise) = (Terms::new(), form & 1 == 1, form & 2 == 2);
        let sort = if form / 4 == 3 { terms.integer_sort() } else { terms.any_sort() };
        // The last two are not confined, so only a part of the pigeons is crowded.
        let (pigeons, homes) = (
            variables(&mut terms, holes + 3 - usize::from(fits), sort),
            variables(&mut terms, holes, sort),
        );
        let mut formulas = Vec::new();
        for (place, &pigeon) in pigeons.iter().enumerate() {
            for &other in pigeons[..place].iter().filter(|_| is_pairwise) {
                let same = terms.equal(pigeon, other);
                formulas.push(terms.not(same));
            }
            let atoms: Vec<_> =
                (0..holes).map(|hole| terms.construct(&format!("h{hole}"), &[])).collect();
            let cases: Vec<_> = homes.iter().map(|&home| terms.equal(pigeon, home)).collect();
            let ends = [terms.integer(1), terms.integer(holes)];
            let set = match form / 4 {
                0 => terms.enumerate(&homes),
                1 => terms.enumerate(&atoms),
                _ => terms.interval(ends[0], ends[1]),
            };
            let confined = if form / 4 == 2 { terms.or(&cases) } else { terms.member(pigeon, set) };
            formulas.extend((place + 2 < pigeons.len()).then_some(confined));
        }
        formulas.extend((!is_pairwise).then(|| terms.distinct(&pigeons)));
        assert_eq!(is_satisfiable(&terms, formulas, 20 * holes * holes), fits, "{holes} {form}");
    }
}
