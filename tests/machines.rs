//! `syllog verify`: obligations, counterexamples, types, and the folder of certificates.

use crate::support::{Folder, Run, transcript};

const LIBRARY: &str = include_str!("../certs/library.slog");

fn verify(text: &str, options: &[&str]) -> Run {
    Folder::with(&[("spec.slog", text)]).syllog(&[&["verify", "spec.slog"], options].concat())
}

/// The obligations that are not proved, with their results.
fn open(text: &str) -> String {
    let run = verify(text, &[]);
    assert_ne!(run.output.status.code(), Some(2), "{run}");
    run.stdout()
        .lines()
        .filter(|line| !line.starts_with(' ') && !line.ends_with("proved"))
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn a_counterexample_shows_the_step_and_the_part_that_broke() {
    let broken = LIBRARY.replace("R in Readers & ", "");
    insta::assert_snapshot!(verify(&broken, &[]).exits(1));
    let json = verify(&broken, &["--json"]).exits(1);
    let failure = json.stdout().lines().find(|line| line.contains("fails")).unwrap();
    let failure: serde_json::Value = serde_json::from_str(failure).unwrap();
    assert_eq!(failure["before"]["Readers"], "{}");
    assert!(failure["broke"].as_str().unwrap().ends_with("subset(Holders,Readers)"));
}

#[test]
fn the_checker_notices_a_missing_swapped_or_stale_certificate() {
    let folder = Folder::with(&[("spec.slog", LIBRARY)]);
    folder.syllog(&["verify", "spec.slog", "--out", "proofs"]).exits(0);
    let whole = folder.check(&["spec.slog", "proofs"]).exits(0);
    assert_eq!(whole.stdout().matches(": verified\n").count(), 13);
    assert_eq!(
        folder.check(&["spec.slog", "proofs/lend_is_sat.cert"]).exits(0).stdout(),
        "lend_is_sat: verified\n"
    );
    std::fs::rename(
        folder.path("proofs/enrol_pi_lentOnce.cert"),
        folder.path("proofs/lend_pi_lentOnce.cert"),
    )
    .unwrap();
    let damaged = folder.check(&["spec.slog", "proofs"]).exits(1);
    assert!(damaged.stdout().contains("enrol_pi_lentOnce: missing\n"));
    assert!(damaged.stdout().contains("lend_pi_lentOnce: rejected"));
    folder.write("spec.slog", LIBRARY.replace("N < Limit", "N =< Limit"));
    assert!(!folder.check(&["spec.slog", "proofs"]).exits(1).stdout().contains("verified"));
    folder.syllog(&["verify", "spec.slog", "--out", "proofs"]).exits(1);
    assert!(
        folder
            .check(&["spec.slog", "proofs"])
            .exits(1)
            .stdout()
            .contains("lend_pi_withinLimit: fails\n")
    );
}

#[test]
fn each_kind_of_obligation_can_fail() {
    for (old, new, expected) in [
        ("Limit > 0.", "Limit > -2.", "empty_sat_withinLimit: fails"),
        (
            "Readers = {} & Loans = {}.",
            "Readers = {} & Loans = {} & 1 < 0.",
            "empty_sat_lentOnce: fails, empty_sat_lentToReaders: fails, empty_sat_withinLimit: fails",
        ),
        (
            "Readers_ = {R/Readers}.",
            "Readers_ = {R/Readers} & R nin Readers_.",
            "enrol_is_sat: fails",
        ),
        (" & B nin Out", "", "lend_pi_lentOnce: fails"),
        ("implies Loans = {}.", "or Loans = {}.", "proof_noReadersNoLoans: fails"),
        (
            "implies Loans = {}.",
            "implies Loans = {}. proof_noReadersNoLoans(A,B) :- neg(lentOnce(B) implies noReadersNoLoans(A,B)).",
            "proof_noReadersNoLoans: fails",
        ),
        (
            "implies Loans = {}.",
            "implies Loans = {}. proof_noReadersNoLoans(A,B) :- neg(lentToReaders(A,B) implies noReadersNoLoans(A,B)).",
            "",
        ),
    ] {
        assert!(LIBRARY.contains(old));
        assert_eq!(open(&LIBRARY.replace(old, new)), expected, "{new}");
    }
    assert!(
        open(&LIBRARY.replace("Limit > 0.", "Limit > Limit.")).starts_with("axioms_sat: fails")
    );
}

#[test]
fn types_restrict_values() {
    let machine = |of: &str, start: &str, step: &str| {
        format!(
            "variables([X]). def_type(t,{of}).
            dec_pp_type(third(T,T)). third(A,B) :- dec(C,T) & C neq A & C neq B.
            initial(start). dec_p_type(start(t)). start(X) :- X = {start}.
            operation(step). dec_p_type(step(t,t)). step(X,X_) :- X_ neq X & {step}."
        )
    };
    for step in ["Y neq X & Y neq X_", "dec(Y,t) & Y nin {X,X_}", "third(X,X_)"] {
        for (of, start, expected) in [
            ("enum([on,off])", "on", "step_is_sat: fails"),
            ("enum([on,off,out])", "on", ""),
            ("set(enum([on]))", "{}", "step_is_sat: fails"),
            ("sum([none,some(enum([on,off]))])", "some(on)", ""),
            ("[enum([on,off]),str]", "[on,\"a\"]", ""),
            ("set(name)", "{name:a}", ""),
        ] {
            assert_eq!(open(&machine(of, start, step)), expected, "{of} {step}");
        }
    }
}

#[test]
fn slips_are_named() {
    let slips = [
        ("R in Readers", "B in Readers"),
        ("Limit > 0.", "Limit = many."),
        ("dec_p_type(lentOnce(loans))", "dec_p_type(lentOnce(loans,int))"),
        ("lentOnce(Loans) :- pfun(Loans)", "lentOnce(Loan) :- pfun(Loan)"),
        ("Readers_", "Reader_"),
        ("invariant(lentOnce)", "invariant(lentOne)"),
        ("initial(empty).", ""),
        ("implies Loans = {}.", "implies Loans = {}. proof_noReadersNoLoans :- false."),
        ("variables([Readers,Loans]).", ""),
    ];
    insta::assert_snapshot!(transcript(
        slips.map(|(old, new)| verify(&LIBRARY.replace(old, new), &[]).exits(2))
    ));
}

#[test]
fn the_tutorial_shows_what_happens() {
    let page = include_str!("../docs/machines.md");
    let spec = page.split("```").nth(1).unwrap().trim_start_matches("prolog\n");
    let folder = Folder::with(&[("club.slog", spec)]);
    let shows = |run: Run| {
        assert!(page.contains(&format!("\n{}{}", run.stdout(), run.stderr())), "{run}");
    };
    shows(folder.syllog(&["verify", "club.slog"]).exits(1));
    folder.write("club.slog", spec.replace("Officers_ = Officers", "diff(Officers,{P},Officers_)"));
    shows(folder.syllog(&["verify", "club.slog", "--out", "proofs"]).exits(0));
    shows(folder.check(&["club.slog", "proofs"]).exits(0));
}

#[test]
fn an_unchecked_operation_on_typed_state_gets_a_warning() {
    let spec = "variables([N]). invariant(small). dec_p_type(small(int)). small(N) :- N < 5.
        initial(zero). dec_p_type(zero(int)). zero(N) :- N = 0.
        operation(slip). slip(N,N_) :- N_ = N or N_ = oops.";
    let run = verify(spec, &[]).exits(0);
    assert_eq!(
        run.stderr().matches("values of `N` outside its type are not considered").count(),
        1
    );
    verify(&spec.replace("slip(N,", "dec_p_type(slip(int,int)). slip(N,"), &[]).exits(2);
}

#[test]
fn a_helper_that_seems_to_read_the_state_gets_a_warning() {
    let spec = "variables([A,B]). initial(i). i(A,B) :- A = {} & B = {}.
        invariant(v). v(A,B) :- ok(A) & first([A,B]).
        ok(A) :- subset(A,B) & set(B).
        first([A,B]) :- set(A) & set(B).
        unused(A) :- subset(A,B) & set(B).";
    let run = verify(spec, &[]).exits(0);
    assert_eq!(run.stderr().matches("`B` is no argument of this clause").count(), 1, "{run}");
    assert!(run.stderr().contains("spec.slog:3:"), "{run}");
}

#[test]
fn a_type_with_a_variable_still_confines_the_state() {
    let start = "variables([S]). initial(i). dec_pp_type(i(set(T))). i(S) :- S = {}.";
    let set = "invariant(v). dec_pp_type(v(set(T))). v(S) :- subset(S,S).
        operation(o). dec_pp_type(o(set(T),set(T))). o(S,S_) :- S_ = S or true.";
    assert_eq!(open(&format!("{start} {set}")), "");
    let keys =
        "operation(o). dec_pp_type(o(rel(enum([a]),T))). o(S) :- exists([K,_] in S, K neq a).";
    assert_eq!(open(&format!("{start} {keys}")), "o_is_sat: fails");
    // What is known of the state tells each type variable, whatever the order of the declarations.
    let spec = "variables([R]).
        invariant(v). dec_pp_type(v(rel(K,V))). v(R) :- dom(R,D) & _X nin D.
        initial(i). dec_pp_type(i(rel(enum([a]),V))). i(R) :- R = {[a,_]}.";
    assert_eq!(open(spec), "i_sat_v: fails");
    let other =
        "variables([A,B]). initial(i). dec_pp_type(i(set(T),set(U))). i(A,B) :- A = {} & B = {}.
        theorem(t). t(A,B) :- A = B. proof_t(A,B) :- neg(i(A,B) implies t(B,A)).";
    assert_eq!(open(other), "");
    let pair = "operation(o). dec_pp_type(o([T,T])). o(S) :- S = S.";
    let run = verify(&format!("{start} {pair}"), &[]).exits(2);
    assert!(run.stderr().contains("`S` has the type [T,T] here, and set(_) before"), "{run}");
}

#[test]
fn the_arguments_of_hypotheses_keep_their_types() {
    let start =
        "variables([S]). def_type(ab,enum([a,b])). initial(i). dec_p_type(i(ab)). i(S) :- S = a.
        operation(o). dec_p_type(o(ab,ab)). o(S,X) :- S neq X & X neq b.
        operation(u). u(S,S_) :- S_ = b & S = a or S_ = a & S neq a & S neq b.
        theorem(t).";
    for (theorem, expected) in [
        ("t(S) :- S = b. proof_t(S) :- neg(o(S,_) implies t(S)).", ""),
        ("t(S) :- S = a. proof_t(S) :- neg(o(S,_) implies t(S)).", "proof_t: fails"),
        ("t(S) :- S = b. proof_t(S,S_) :- neg(u(S,S_) implies t(S_)).", ""),
        ("t(S) :- S = a. proof_t(S,S_) :- neg(u(S,S_) implies t(S_)).", "proof_t: fails"),
        ("t(X) :- X in {a,b}. proof_t(S) :- neg(true implies t(S)).", ""),
        ("t(X) :- X in {a,b}. proof_t(Y) :- neg(true implies t(Y)).", "proof_t: fails"),
    ] {
        assert_eq!(open(&format!("{start} {theorem}")), expected, "{theorem}");
    }
}

#[test]
fn what_would_hold_for_no_reason_is_refused() {
    let start = "variables([N,S,U]). initial(i). i(N,S) :- N = 0 & S = {}.
        invariant(v). dec_p_type(v(int,set(int))). v(N,S) :- N nin S.
        theorem(t). t(N,S) :- false.";
    for (more, cause) in [
        ("proof_t :- neg(v(N,S) implies t(S,N)).", "`S` stands in the place of `N`"),
        ("proof_t :- neg(true implies t(U,S)).", "`U` stands in the place of `N`"),
        ("proof_t :- neg(v(S,N) implies t(N,S)).", "`S` has the type set(int), where int is"),
        ("proof_t :- neg(v(B,A) implies t(A,B)).", "`B` has the type set(int), where int is"),
        ("proof_t :- neg(v(X,X) implies t(N,S)).", "`X` has the type int, where set(int) is"),
        ("proof_t :- neg(v(N+1,S) implies t(N,S)).", "arithmetic is evaluated by `is`"),
        ("proof_t :- neg(v(N,{S}) implies t(N,S)).", "`S` has the type set(int), where int is"),
        ("proof_t :- neg(v(ann,S) implies t(N,S)).", "`ann` belongs to no `enum`"),
        ("proof_t :- neg(i(S,N) implies t(N,S)).", "`S` has the type set(int), where int is"),
        ("proof_t :- neg(dec(N,integer) implies t(N,S)).", "`N` has the type int, where integer"),
        ("invariant(w(N)) :- N < 0.", "a declaration has no body"),
        ("operation(o). dec_p_type(o(enum([]))). o(U) :- U = U.", "this is no type"),
        ("invariant(w) :- true. w(N) :- N < 0.", "a declaration has no body"),
    ] {
        let run = verify(&format!("{start} {more}"), &[]).exits(2);
        assert!(run.stderr().contains(cause), "{run}");
    }
}

#[test]
fn an_unchecked_caller_cannot_carry_a_value_into_a_typed_variable() {
    let typed = "dec_p_type(p(int)). p(X) :- let([Y], Y = X, true).";
    let folder = Folder::with(&[("p.slog", &format!("{typed} ?- p(a). ?- p(1)."))]);
    assert_eq!(folder.certify("p.slog"), "unsat sat");
    let spec = "variables([S]). initial(i). i(S) :- S = 0. operation(o). o(S) :- p(a) & S = S.";
    assert_eq!(open(&format!("{typed} {spec}")), "o_is_sat: fails");
    let spec = spec.replace("p(a)", "proof_p(a)") + " proof_p(X) :- p(X).";
    assert_eq!(open(&format!("{typed} {spec}")), "o_is_sat: fails");
}

#[test]
fn any_term_may_stand_where_a_type_is_open() {
    let spec = "variables([S]). initial(i). dec_pp_type(i(set(T))). i(S) :- S = {}.
        operation(add). dec_pp_type(add(set(T),T,set(T))). add(S,X,S_) :- S_ = {X/S}.
        theorem(t). t(S_) :- a in S_. proof_t(S_) :- neg(add(SET,a,S_) implies t(S_)).";
    for set in ["{b}", "{X : X in {1,2}}"] {
        assert_eq!(open(&spec.replace("SET", set)), "");
    }
}

#[test]
fn a_counterexample_shows_each_input_and_only_values_that_can_be_written() {
    let spec = "variables([S]). initial(i). dec_p_type(i(set(str))). i(S) :- S = {}.
        invariant(v). dec_p_type(v(set(str))). v(S) :- size(S,N) & N =< 3.
        operation(o). dec_p_type(o(set(str),t,t,set(str))). o(S,_,_,S_) :- S_ = {\"a\"/S}.";
    let run = verify(spec, &[]).exits(1);
    assert!(
        run.stdout().contains("argument 2 = t:e") && run.stdout().contains("argument 3 = t:e"),
        "{run}"
    );
    assert!(run.stdout().contains("S = {\"e") && !run.stdout().contains('\''), "{run}");
}
