//! Whole rewrite traces: what they show, and the ways to cheat in one.

use syllog_cert::Listing::{self, Forms, Ground};
use syllog_cert::Record::{self, Skip, Solved, Stop};
use syllog_cert::Rewrite::*;
use syllog_cert::{Numbering, Rule};
use syllog_check::trace::Trace;
use syllog_check::{Fault, Verdict};
use syllog_logic::{EvalError, Evaluator, Query, Terms};

use crate::proof::{Proof, take};
use crate::trace::{all_are, outcome, step, subproof, trace};

#[test]
fn a_list_is_complete_only_if_every_alternative_is_visited() {
    let run = |records: &[Record]| outcome(trace(Ground, "x", "(in x {1 2})"), records).unwrap();
    let (listed, bind) = (|| step(Listed, 0), || step(Bind, 0));
    assert_eq!(run(&[listed(), bind(), Solved, bind(), Solved]), "complete: 2 ground answers");
    assert_eq!(run(&[]), "partial: 0 ground answers");
    assert_eq!(run(&[listed(), bind(), Solved]), "partial: 1 ground answer");
    assert_eq!(run(&[listed(), bind(), Solved, bind()]), "partial: 1 ground answer");
    assert_eq!(run(&[listed(), bind(), Solved, Skip]), "partial: 1 ground answer");
    assert_eq!(run(&[listed(), Skip, bind(), Solved]), "partial: 1 ground answer");
}

#[test]
fn unsat_needs_every_alternative_closed() {
    let run = |records: &[Record]| {
        outcome(trace(Listing::Model, "", "(or (= x {x}) (in x x))"), records).unwrap()
    };
    assert_eq!(run(&[step(Any, 0), step(Occurs, 0), step(Occurs, 0)]), "unsat");
    assert_eq!(run(&[step(Any, 0), step(Occurs, 0)]), "unknown");
    assert_eq!(run(&[step(Any, 0), Skip, step(Occurs, 0)]), "unknown");
}

#[test]
fn equal_answers_count_once() {
    let proof = trace(Ground, "x", "(or (= x {1 2}) (= x {2 1 1}) (= x (.. 1 2)) (= x {1}))");
    let answers = [step(Bind, 0), Solved].into_iter().cycle().take(8);
    let records: Vec<_> = [step(Any, 0)].into_iter().chain(answers).collect();
    assert_eq!(outcome(proof, &records).unwrap(), "complete: 2 ground answers");

    let records = [step(Listed, 0), step(Bind, 0), Solved, step(Bind, 0), Solved];
    let unasked = trace(Ground, "", "(in x {1 2})");
    assert_eq!(outcome(unasked, &records).unwrap(), "complete: 1 ground answer");
}

#[test]
fn a_new_variable_is_fresh() {
    let insert = |place, fresh| Record::Rewrite { rule: Insert, place, fresh };
    let run = |records: &[Record]| outcome(trace(Forms, "s t", "(in 1 s) (in 2 t)"), records);
    assert!(run(&[insert(0, 0), insert(2, 1)]).is_ok());
    assert_eq!(run(&[insert(0, 0), insert(2, 0)]), Err(Fault::ReusedVariable));
    assert_eq!(run(&[insert(0, 7), insert(2, 3)]), Err(Fault::ReusedVariable));
    assert_eq!(run(&[insert(0, u32::MAX - 1)]), Err(Fault::IllFormed));
    assert_eq!(run(&[insert(0, u32::MAX)]), Err(Fault::Rewrite(Insert)));

    let mut proof = trace(Forms, "s", "(in 1 s)");
    let split = Record::Split(proof.numbers("(= w0 s)")[0]);
    assert_eq!(outcome(proof, &[split, insert(1, 0)]), Err(Fault::ReusedVariable));
}

#[test]
fn a_binding_passes_the_occurs_check() {
    for equation in ["(= x ('c x))", "(= x {x})", "(= x (cup {1} x))", "(= x (f x))"] {
        let found = outcome(trace(Forms, "x", equation), &[step(Bind, 0)]);
        assert_eq!(found, Err(Fault::Rewrite(Bind)), "{equation}");
    }
}

#[test]
fn a_rule_for_sets_needs_their_sort() {
    let records = [step(Include, 0), step(Bind, 0), Solved];
    let sorted = trace(Ground, "s", "(sub s {}) (is s (set any))");
    assert_eq!(outcome(sorted, &records).unwrap(), "complete: 1 ground answer");
    for unsorted in ["(sub s {})", "(sub s {}) ~(is s (set any))", "(sub s {}) (is t (set any))"] {
        assert_eq!(outcome(trace(Ground, "s", unsorted), &records), Err(Fault::Rewrite(Include)));
    }
}

#[test]
fn an_answer_is_in_solved_form() {
    const SETS: &str = "(is s (set any)) (is t (set any)) (is r (set any)) (is x (set any))";
    let run = |leaf: &str| outcome(trace(Forms, "x", &format!("{leaf} {SETS}")), &[Solved]);
    for leaf in ["~(= x {y}) ~(in y x)", "(= r (cup s t)) ~(in y r)", "(= (cap s t) {}) ~(= s t)"] {
        assert_eq!(run(leaf).unwrap(), "complete: 1 answer", "{leaf}");
    }
    for leaf in [
        "(= x 1)",
        "(in x x)",
        "~(= x x)",
        "(<= (# x) -1)",
        "(is x int)",
        "~(natural x)",
        "~(= y (cup {} y))",
        "(= y (cup s t))",
        "~(= x (f y))",
        "(= (cup {} r) (cup s t))",
        "(is (f y) (set any))",
        "~(= y 1) (= y (cup s t))",
        "~(= 1 y) (= y (cup s t))",
        "~(in y (f x))",
        "(= (cap y t) {})",
        "(= (cap s y) {})",
        "(= (cap s t) r)",
        "(= (cap s t) {(f y)})",
        "~(= r x) (= r (cup s t)) (= x (cup s t))",
        "~(= r x) ~~(= r (cup s t)) ~~(= x (cup s t))",
    ] {
        assert_eq!(run(leaf), Err(Fault::Unsolved(0)), "{leaf}");
    }
}

#[test]
fn only_a_model_with_ground_values_excuses_the_form_of_an_answer() {
    let absurd = trace(Ground, "", "(<= 1 y) (<= y 0)");
    assert_eq!(outcome(absurd, &[Solved]), Err(Fault::Unsolved(0)));
    for rewritable in ["(= x 1)", "~(= {x} {2})"] {
        let mut proof = trace(Forms, "x", rewritable);
        subproof(&mut proof, all_are(1));
        assert_eq!(outcome(proof, &[]), Err(Fault::Unsolved(0)), "{rewritable}");
    }
}

#[test]
fn answers_differ_in_which_variables_they_share() {
    let proof = trace(Forms, "x", "(or (= x ('c y z)) (= x ('c y y)) (= x ('c z y)))");
    let answers = [step(Bind, 0), Solved].into_iter().cycle().take(6);
    let records = Vec::from_iter([step(Any, 0)].into_iter().chain(answers));
    assert_eq!(outcome(proof, &records).unwrap(), "complete: 2 answers");
}

#[test]
fn a_subproof_opens_with_the_digest_of_its_alternative() {
    let records = [Record::Subproof, Record::Query([0; 32]), Record::Unknown];
    assert_eq!(outcome(trace(Forms, "x", "(<= 1 x)"), &records), Err(Fault::WrongQuery));
}

#[test]
fn a_split_is_on_a_closed_formula() {
    let mut proof = trace(Forms, "s", "(in 1 s)");
    let split = Record::Split(proof.numbers("(in $0 s)")[0]);
    assert_eq!(outcome(proof, &[split]), Err(Fault::IllFormed));
}

#[test]
fn a_ground_answer_has_no_variable() {
    let run = |listing| outcome(trace(listing, "x", "(= x {y})"), &[step(Bind, 0), Solved]);
    assert_eq!(run(Forms).unwrap(), "complete: 1 answer");
    assert_eq!(run(Ground), Err(Fault::NotGround));

    let mut proof = trace(Ground, "x", "(<= 1 x)");
    subproof(&mut proof, all_are(1));
    assert_eq!(outcome(proof, &[]), Err(Fault::NotGround));
}

#[test]
fn a_subproof_settles_one_alternative() {
    let run = |assertions, write: &dyn Fn(&mut Proof)| {
        let mut proof = trace(Forms, "x", assertions);
        write(&mut proof);
        outcome(proof, &[])
    };
    let found = run("(<= 1 x)", &|proof| subproof(proof, all_are(1)));
    assert_eq!(found.unwrap(), "complete: 1 answer");
    assert_eq!(run("(<= 1 x)", &|proof| subproof(proof, all_are(0))), Err(Fault::False(0)));
    let found = run("(<= 1 x)", &|proof| subproof(proof, |_, _, _| vec![Record::Unknown]));
    assert_eq!(found.unwrap(), "partial: 0 answers");
    let nested = |proof: &mut Proof| subproof(proof, |_, _, _| vec![Record::Trace(Forms)]);
    assert_eq!(run("(<= 1 x)", &nested), Err(Fault::OutOfPlace));

    let refutation = |terms: &mut Terms, query: &Query, numbering: &Numbering| {
        let x = numbering.get(terms.args(query.assertions[0])[0]).unwrap();
        let lemma = Record::Lemma { literals: vec![], hints: vec![0, 1] };
        vec![Record::Assume(0), Record::Rule(Rule::EmptyElim, vec![x]), lemma, Record::Unsat(2)]
    };
    let found = run("(in x {})", &|proof| subproof(proof, refutation));
    assert_eq!(found.unwrap(), "complete: 0 answers");
}

#[test]
fn records_stay_in_their_place() {
    let run = |listing, records: &[Record]| outcome(trace(listing, "x", "~(= x 1)"), records);
    for record in [Solved, Skip, Record::Subproof, Record::Split(0), step(Same, 0)] {
        assert_eq!(run(Forms, &[Solved, record]), Err(Fault::OutOfPlace));
    }
    for record in [Record::Sat, Record::Assume(0), Record::Trace(Forms)] {
        assert_eq!(run(Forms, &[record]), Err(Fault::OutOfPlace));
    }
    assert_eq!(run(Listing::Model, &[Solved]), Err(Fault::OutOfPlace));
    assert_eq!(run(Forms, &[step(Same, 1)]), Err(Fault::Undefined("constraint", 1)));
    assert_eq!(run(Forms, &[Record::Split(1)]), Err(Fault::IllFormed));
    assert_eq!(trace(Forms, "x", "~(= x 1)").end(Solved).err(), Some(Fault::Unfinished));
}

#[test]
fn a_term_dies_with_its_alternative() {
    let mut proof = trace(Forms, "x", "(in x {1 2})");
    proof.push(step(Listed, 0));
    let number = proof.numbers("(<= x 5)")[0];
    let found = outcome(proof, &[Skip, Record::Split(number)]);
    assert_eq!(found, Err(Fault::Undefined("term", number)));
}

#[test]
fn a_declared_sort_outlives_its_symbol() {
    let found = outcome(trace(Ground, "n", "(= n 'a)"), &[step(Bind, 0)]);
    assert_eq!(found.unwrap(), "complete: 0 ground answers");

    // The function `u` has results of sort `@U`, which the query says to be empty.
    let mut proof = trace(Listing::Model, "", "(= (u 1) (u 1)) ~(exists 1 (is $0 @U))");
    proof.push(step(Same, 0));
    let sort = proof.text.term("@U");
    subproof(&mut proof, |_, _, numbering| {
        let (term, empty) =
            (numbering.get(sort).unwrap(), Record::Set { members: vec![], ranges: vec![] });
        vec![empty, Record::Interpret { term, table: vec![], otherwise: 0 }, Record::Sat]
    });
    assert_eq!(outcome(proof, &[]), Err(EvalError::Missing("u".into()).into()));
}

#[test]
fn a_model_is_one_of_the_whole_query() {
    let mut proof = trace(Listing::Model, "", "(= (f y) (f y)) (or (in x s) (is x @U))");
    proof.push(step(Same, 0)).push(step(Any, 0)).push(step(Insert, 0));
    proof.push(Record::Rewrite { rule: Bind, place: 1, fresh: 1 });
    subproof(&mut proof, |terms, query, numbering| {
        let mut records = all_are(0)(terms, query, numbering);
        records[0] = Record::Set { members: vec![], ranges: vec![] };
        records
    });
    let Ok(Verdict::Sat(mut model)) = proof.end(Stop) else { panic!("{:?}", proof.end(Stop)) };
    let mut symbols: Vec<_> = proof.text.symbols.values().collect();
    symbols.sort();
    assert_eq!(model.symbols.keys().collect::<Vec<_>>(), symbols);
    assert!(model.sorts.contains_key("U"));
    let mut evaluator = Evaluator::new(&proof.text.terms, &mut model);
    assert!(proof.query.assertions.iter().all(|&formula| evaluator.holds(formula) == Ok(true)));
}

#[test]
fn a_trace_is_never_complete_after_a_fault() {
    let proof = Proof::of("(in x (.. 1 5000))");
    let mut trace = Trace::new(&proof.text.terms, &proof.query, Listing::Model);
    assert_eq!(take(&mut trace, step(Compute, 0)).err(), Some(Fault::Rewrite(Compute)));
    assert!(matches!(take(&mut trace, Stop), Ok(Some(Verdict::Unknown))));
}

#[test]
fn a_search_is_told_where_the_trace_stands() {
    let start = |assertions: &str| {
        let proof = Proof::of(assertions);
        (Trace::new(&proof.text.terms, &proof.query, Forms), proof.query.assertions)
    };
    let (mut trace, _) = start("(in x {1 2}) (in y {1 2 3})");
    let mut after = |record| {
        take(&mut trace, record).unwrap();
        (trace.choices(), trace.resumed())
    };
    let places =
        [step(Listed, 0), step(Listed, 1), step(Bind, 0), Skip, Skip, Skip].map(&mut after);
    assert_eq!(places, [(1, 0), (2, 1), (2, 2), (2, 1), (1, 1), (0, 0)]);

    let (trace, assertions) = start("(in x (.. 1 9)) (in x (.. 1 5000)) (in x s)");
    assert!(assertions.iter().map(|&it| trace.can_compute(it)).eq([true, false, false]));

    let (trace, _) = start("~(= x 1) ~(= x 2) (<= x y) (= x 3)");
    assert_eq!([false, true].map(|it| trace.first_unsolved(it)), [Some(2), Some(3)]);
    assert_eq!(start("~(= x 1)").0.first_unsolved(false), None);

    let links = ["(sub s t)", "(= r (cap s t))", "~(sub s t)", "(= s t)", "(in x s)"];
    assert_eq!(links.map(|it| start(it).0.links_tails()), [true, true, false, false, false]);
}

#[test]
fn a_disequality_of_sets_stays_in_a_remainder_only_beside_a_link() {
    let form = |link: &str, has_model| {
        let proof = Proof::of(&format!("~(= {{x}} {{y}}) {link}"));
        Trace::new(&proof.text.terms, &proof.query, Forms).first_unsolved(has_model)
    };
    assert_eq!(form("(sub s t)", true), None);
    assert_eq!([form("(sub s t)", false), form("", true)], [Some(0); 2]);
}

#[test]
fn an_answer_keeps_the_constraints_that_bear_on_its_values() {
    let kept = |assertions: &str, expected: &str| {
        let mut proof = trace(Forms, "x", assertions);
        subproof(&mut proof, all_are(1));
        let (expected, mut found) = (proof.text.list(expected), Vec::new());
        let mut trace = Trace::new(&proof.text.terms, &proof.query, Forms);
        let mut rest = proof.records[3..].iter().map(Ok);
        trace
            .apply(&Record::Subproof, &mut rest, &mut |it| found = it.constraints.clone())
            .unwrap();
        assert_eq!(found, expected, "{assertions}");
    };
    kept("(<= z 1) (<= y z) (<= v 1) (<= x y)", "(<= z 1) (<= y z) (<= x y)");
    kept("(<= (f 1) 1) (<= (h 1) 1) (<= x (f 2))", "(<= (f 1) 1) (<= x (f 2))");
    kept("(<= x 1) (<= x 1) (<= y 1)", "(<= x 1)");
}

#[test]
fn a_binding_keeps_the_order_of_the_constraints() {
    let mut proof = trace(Forms, "", "(= x ('c y)) (in z t) (in x s)");
    let expected = proof.text.list("(in z t) (in ('c y) s)");
    let mut trace = Trace::new(&proof.text.terms, &proof.query, Forms);
    take(&mut trace, step(Bind, 0)).unwrap();
    assert_eq!(trace.current().unwrap().constraints, expected);
}
