//! Whole proofs: lemmas, side conditions across steps, and models.

use crate::proof::{Proof, fails, rejects};
use syllog_cert::Record::{self, Confirm, Sat, Unsat};
use syllog_cert::{Head, Rule::*};
use syllog_check::rules::Violation;
use syllog_check::{Fault, Verdict};
use syllog_logic::EvalError;

#[test]
fn a_refutation_reuses_lemmas_and_names_what_it_assumed() {
    let mut proof = Proof::of("p (in x s) ~(in x (cup s t))");
    proof.assume(2).assume(1).rule(UnionLeft, "x s t");
    proof.lemma("~(in x s)", &[0, 2]).lemma("", &[1, 3]);
    assert!(matches!(proof.end(Unsat(4)), Ok(Verdict::Unsat(core)) if core == [1, 2]));
}

#[test]
fn empty_hints_prove_only_a_tautology() {
    fails(Proof::of("p ~p").lemma("", &[]), Fault::BranchOpen);
    fails(Proof::of("p").assume(0).lemma("p", &[]), Fault::BranchOpen);
    fails(Proof::of("p").lemma("p p", &[]), Fault::BranchOpen);
    assert_eq!(Proof::of("p").lemma("p ~p", &[]).fault(), None);
}

#[test]
fn a_contradiction_under_open_assumptions_is_no_refutation() {
    rejects(Proof::of("p").assume(0).lemma("p", &[0]), Unsat(1), Fault::NoContradiction(1));
    rejects(Proof::of("p").rule(Contradiction, "p"), Unsat(0), Fault::NoContradiction(0));
    // Nothing of one lemma's branch is left for the next.
    fails(Proof::of("p").assume(0).lemma("p", &[0]).lemma("", &[0]), Fault::BranchOpen);
}

#[test]
fn false_must_be_derived() {
    rejects(&Proof::of("p ~p"), Unsat(0), Fault::Undefined("step", 0));
    rejects(Proof::of("p ~p").assume(0).assume(1), Unsat(1), Fault::NoContradiction(1));
    rejects(
        Proof::of("p ~p").assume(0).assume(1).lemma("", &[0, 1]),
        Record::Assume(0),
        Fault::Unfinished,
    );
}

#[test]
fn a_hint_is_an_earlier_step_with_one_open_branch() {
    fails(Proof::of("p").lemma("", &[0]), Fault::Undefined("step", 0));
    fails(Proof::of("p").rule(Cut, "p").lemma("", &[0]), Fault::HintBranches(0));
    // A branch with no formulas is true, not closed.
    let mut proof = Proof::of("(= 'a 'a)");
    fails(proof.assume(0).rule(Injectivity, "'a 'a").lemma("", &[0, 1]), Fault::BranchOpen);
}

#[test]
fn records_name_only_what_is_there() {
    let proof = Proof::of("p");
    rejects(&proof, Record::Assume(1), Fault::Undefined("assertion", 1));
    rejects(&proof, Record::Rule(Cut, vec![99]), Fault::Undefined("term", 99));
    rejects(&proof, Record::Term(Head::Like(99), vec![]), Fault::Undefined("term", 99));
    rejects(&proof, Record::Term(Head::Plain(255), vec![]), Fault::Undefined("operator", 255));
    rejects(&proof, Record::Construct("c".into(), vec![0]), Fault::Undefined("value", 0));
    rejects(&proof, Record::Query([0; 32]), Fault::OutOfPlace);
    for head in
        [Head::Plain(1), Head::Witness(u32::MAX), Head::Bound(u32::MAX), Head::Exists(u32::MAX)]
    {
        rejects(&proof, Record::Term(head, vec![]), Fault::IllFormed);
    }
    fails(Proof::of("p").lemma("(in $0 1) ~(in $0 1)", &[]), Fault::IllFormed);
}

#[test]
fn a_query_holds_only_closed_formulas_without_witnesses() {
    for assertion in ["x", "(in w0 s)", "(in $0 s)", "(in x)"] {
        fails(&Proof::of(&format!("p {assertion}")), Fault::IllFormedAssertion(1));
    }
}

#[test]
fn a_witness_is_in_no_earlier_step() {
    let earlier: [fn(&mut Proof) -> &mut Proof; 5] = [
        |proof| proof.rule(SubsetWitness, "w0 t s"),
        |proof| proof.rule(Cut, "(in w0 s)"),
        |proof| proof.rule(Cut, "(in w0 s)").rule(Cut, "(in t s)"),
        |proof| proof.rule(Cut, "(exists 1 (in $0 {w0}))"),
        |proof| proof.lemma("(in w0 s) ~(in w0 s)", &[]),
    ];
    for step in earlier {
        let stale = Fault::Rule(SubsetWitness, Violation::FreshWitness);
        fails(step(&mut Proof::about("s t")).rule(SubsetWitness, "w0 s t"), stale);
        assert_eq!(step(&mut Proof::about("s t")).rule(SubsetWitness, "w1 s t").fault(), None);
    }
}

#[test]
fn urelements_differ_without_a_witness() {
    let mut proof = Proof::of("~(= 'a 'b)");
    proof.assume(0).rule(Extensionality, "w0 'a 'b");
    proof.rule(HasMember, "w0 'a").rule(ShapeClash, "'a (set any)");
    proof.rule(HasMember, "w0 'b").rule(ShapeClash, "'b (set any)");
    fails(proof.lemma("", &[0, 3, 2, 5, 4, 1]), Fault::HintBranches(1));
}

#[test]
fn only_a_chain_of_members_and_arguments_is_a_cycle() {
    let refute = |term: &str| {
        let mut proof = Proof::of(&format!("(= x {term})"));
        proof.assume(0).rule(Cycle, &format!("x {term}")).lemma("", &[0, 1]).fault()
    };
    assert_eq!(refute("('c x)"), None);
    assert_eq!(refute("(cup {'a} x)"), Some(Fault::BranchOpen));
    assert_eq!(refute("(f x)"), Some(Fault::BranchOpen));
}

#[test]
fn an_instance_outside_its_range_gives_nothing() {
    let all = "(exists 1 (in $0 s) ~(in $0 t))";
    let mut proof = Proof::of(&format!("~{all} ~(in x t) (in x s)"));
    proof.assume(0).assume(1).rule(ExistsIntro, &format!("x {all}"));
    rejects(&proof, Record::Lemma { literals: vec![], hints: vec![0, 1, 2] }, Fault::BranchOpen);
    assert_eq!(proof.assume(2).lemma("", &[0, 1, 2, 3]).fault(), None);
}

#[test]
fn a_model_must_be_whole_well_sorted_and_true() {
    let start = || {
        let mut proof = Proof::of("(= n n) (in (g n) {1})");
        proof.integer(0).integer(1).set(&[]);
        proof
    };
    let outcome = start().interpret("n", 0).table("(g n)", &[(&[0], 1)], 0).end(Sat);
    assert!(matches!(outcome, Ok(Verdict::Sat(_))));
    rejects(start().interpret("n", 1).table("(g n)", &[(&[0], 1)], 0), Sat, Fault::False(1));
    rejects(start().interpret("n", 0), Sat, EvalError::Missing("g".into()).into());
    rejects(start().interpret("n", 2).interpret("(g n)", 1), Sat, Fault::WrongSort("n".into()));
    let wrong = || Fault::WrongSort("g".into());
    rejects(start().interpret("n", 0).table("(g n)", &[(&[1], 2)], 1), Sat, wrong());
    rejects(start().interpret("n", 0).table("(g n)", &[(&[0], 1)], 2), Sat, wrong());
    let twice = || Fault::Interpretation("g".into());
    fails(start().interpret("(g n)", 0).interpret("(g n)", 0), twice());
    fails(start().table("(g n)", &[(&[0], 1), (&[0], 0)], 0), twice());
    fails(start().table("(g n)", &[(&[0, 0], 1)], 0), twice());
    fails(start().interpret("1", 0), Fault::OutOfPlace);
}

#[test]
fn an_opaque_sort_is_a_set_that_holds_its_variables() {
    let with_domain = |value| {
        let mut proof = Proof::of("(= u u)");
        proof.integer(0).set(&[]).set(&[0]).interpret("u", 0).interpret("@U", value).end(Sat).err()
    };
    assert_eq!(with_domain(0), Some(Fault::Interpretation("U".into())));
    assert_eq!(with_domain(1), Some(Fault::WrongSort("u".into())));
    assert_eq!(with_domain(2), None);
    let twice = || Fault::Interpretation("U".into());
    fails(Proof::of("(= u u)").set(&[]).interpret("@U", 0).interpret("@U", 0), twice());
    fails(Proof::of("(= u u)").set(&[]).table("@U", &[(&[], 0)], 0), twice());
}

/// A model with `n = 3`, in which the first assertion needs a refutation.
fn unbounded(second: &str) -> Proof {
    let mut proof = Proof::of(&format!("(exists 1 (in n $0)) {second}"));
    proof.integer(3).interpret("n", 0);
    proof
}

/// Refutes the denial of the first assertion, in step 3.
fn refute_denial(proof: &mut Proof) -> &mut Proof {
    proof.deny(0, "(exists 1 (in 3 $0))").rule(SingletonIntro, "3");
    proof.rule(ExistsIntro, "{3} (exists 1 (in 3 $0))").lemma("", &[0, 1, 2])
}

#[test]
fn a_refuted_denial_settles_that_assertion_alone() {
    rejects(&unbounded(""), Sat, EvalError::Unbounded.into());
    rejects(refute_denial(&mut unbounded("")), Sat, EvalError::Unbounded.into());
    let outcome = refute_denial(&mut unbounded("")).push(Confirm(3)).end(Sat);
    assert!(matches!(outcome, Ok(Verdict::Sat(_))));
    rejects(refute_denial(&mut unbounded("(= n 4)")).push(Confirm(3)), Sat, Fault::False(1));
}

#[test]
fn a_denial_shares_nothing_with_the_rest_of_the_proof() {
    let mut proof = unbounded("(= n 4)");
    rejects(&proof, Confirm(0), Fault::OutOfPlace);
    refute_denial(&mut proof);
    rejects(&proof, Confirm(0), Fault::NoContradiction(0));
    let interpret = Record::Interpret { term: 1, table: vec![], otherwise: 0 };
    for record in [Unsat(3), Record::Assume(1), interpret, Record::Construct("a".into(), vec![])] {
        rejects(&proof, record, Fault::OutOfPlace);
    }
    rejects(proof.deny(1, "(= 3 4)"), Confirm(3), Fault::Undefined("step", 3));
    let mut proof = Proof::of("(or)");
    proof.assume(0).rule(OrBranch, "(or)").lemma("", &[0, 1]).deny(0, "(or)");
    rejects(&proof, Confirm(2), Fault::Undefined("step", 2));
    rejects(&Proof::of("(= n 4)"), Record::Deny(0), EvalError::Missing("n".into()).into());
}

#[test]
fn a_former_query_has_no_symbol_of_its_own() {
    for (former, expected) in [("p ~p", None), ("p ~p q", Some(Fault::Superseded))] {
        let mut proof = Proof::of(former);
        proof.assume(0).assume(1).lemma("", &[0, 1]);
        let own = proof.text.list("~p p");
        proof.query.former = Some(std::mem::replace(&mut proof.query.assertions, own));
        assert_eq!(proof.end(Unsat(2)).err(), expected);
    }
}
