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
fn the_types_that_an_unchecked_predicate_gives_are_proved() {
    let spec = |start: &str, step: &str| {
        format!(
            "variables([N]). invariant(v). dec_p_type(v(int)). v(N) :- N neq 7.
            initial(i). i(N) :- {start}. operation(o). o(N,X,N_) :- {step}."
        )
    };
    for (start, step, expected) in [
        ("N = 0", "X > 7 & N_ is X+1", ""),
        ("N = 0", "N_ = N & X = a or N_ = oops", "o_keeps_types: fails"),
        ("N = 0", "X neq 7 & N_ = X", "o_keeps_types: fails"),
        ("N in {0,oops}", "X > 7 & N_ = X", "i_has_types: fails"),
    ] {
        assert_eq!(open(&spec(start, step)), expected, "{start} {step}");
    }
    let folder = Folder::with(&[("spec.slog", &spec("N = 0", "N_ = X & X = oops"))]);
    let run = folder.syllog(&["verify", "spec.slog", "--out", "proofs"]).exits(1);
    assert!(run.stdout().contains("N = oops\n  broke: N is not of the type int\n"), "{run}");
    assert!(
        folder.check(&["spec.slog", "proofs"]).exits(1).stdout().contains("o_keeps_types: fails")
    );
}

#[test]
fn no_step_is_lost_to_a_type() {
    let start = "variables([N,S]). def_type(ns,set(int)).
        invariant(v). dec_p_type(v(int,ns)). v(N,S) :- N >= 0 & 7 nin S.
        initial(i). dec_p_type(i(int,ns)). i(N,S) :- N = 0 & S = {}.
        operation(o). dec_p_type(o(int,ns,int,int,ns)). o(N,S,X,N_,S_) :-";
    let both = "o_keeps_types: fails, o_pi_v: fails";
    for (rest, expected) in [
        ("S_ = S & h(N,N_). h(N,M) :- N = 0 & M = 1 or N = 1 & M = N-5.", both),
        ("S_ = S & N_ = N+1.", "o_keeps_types: fails"),
        ("N_ = N & h(S,S_). h(S,T) :- T = {none/S}.", "o_keeps_types: fails"),
        ("N_ = N & h(S,S_). h(S,T) :- T = {[1,2]/S} or T = S.", "o_keeps_types: fails"),
        ("S_ = S & h(M) & N_ = M. h(1). h(\"one\").", both),
        ("S_ = S & h([1,a],N_). h([M|_],M). h([_|T],M) :- h(T,M).", both),
        ("S_ = S & h(N_). h(M) :- ninteger(M).", both),
        ("N_ = N & h(S_). h(T) :- neg(set(T)).", both),
        // A local, and an output, that leave their types.
        ("S_ = S & h(M) & (M = 1 & N_ = 0 or M neq 1 & N_ = -1). h(1). h(a).", "o_pi_v: fails"),
        ("S_ = S & h(X,N_). h(0,0). h(error,-1).", "o_pi_v: fails"),
        ("S_ = S & h(N,N_). h(N,M) :- N < 0 & M = oops or M is N+1.", ""),
        ("N_ = N & h(S,X,S_). h(S,X,T) :- X neq 7 & X neq none & T = {X/S}.", ""),
        ("S_ = S & M = N+1 & M < 9 & N_ is M.", ""),
    ] {
        assert_eq!(open(&format!("{start} {rest}")), expected, "{rest}");
    }
    let plain = verify(&format!("{start} S_ = S & h(N,N_). h(N,M) :- M is N+1."), &[]).exits(0);
    assert!(!plain.stdout().contains("types"), "{plain}");
}

#[test]
fn no_value_of_a_parameter_is_lost_to_a_type() {
    let start = "parameters([Max]). variables([N]).
        invariant(v). dec_p_type(v(int)). v(N) :- N =< 1.
        initial(i). dec_p_type(i(int)). i(N) :- N = 0.
        operation(o). dec_p_type(o(int,int,int)). o(N,Max,N_) :- N < Max & N_ is N+1.
        axiom(a). dec_p_type(a(int)). a(Max) :-";
    for rest in ["Max = 1 or Max = 2*5.", "h(Max). h(1). h(unlimited)."] {
        assert_eq!(open(&format!("{start} {rest}")), "axioms_have_types: fails", "{rest}");
    }
    assert_eq!(open(&format!("{start} h(Max). h(M) :- M =< 1.")), "");
}

#[test]
fn a_guard_evaluates_the_expression_that_it_is_given() {
    let types =
        "dec_p_type(v(int)). dec_p_type(i(int)). dec_p_type(o(int,int)). dec_p_type(room(int)).";
    for guard in ["room(L+1)", "M = L+1 & room(M)", "neg(neg(room(L+1)))", "room(2*L-L+1)"] {
        for (types, bound, expected) in
            [("", 5, "o_pi_v: fails"), ("", 4, ""), (types, 5, "o_pi_v: fails"), (types, 4, "")]
        {
            let spec = format!(
                "variables([L]). {types} invariant(v). v(L) :- L =< 4. initial(i). i(L) :- L = 0.
                room(N) :- N =< {bound}.
                operation(o). o(L,L_) :- {guard} & L_ is L+1 or L > 0 & L_ is L-1."
            );
            assert_eq!(open(&spec), expected, "{spec}");
        }
    }
}

#[test]
fn a_state_that_arithmetic_would_have_to_evaluate_is_refused() {
    let spec = "variables([N,F]). invariant(v). v(N,F) :- F = ok & N neq 1.
        initial(i). i(N,F) :- N = 0 & F = ok.
        operation(up). up(N,N_) :- N_ = N+1.
        operation(o). o(N,F_) :- N =:= 1 & F_ = bad or F_ = ok.";
    let run = verify(spec, &[]).exits(2);
    assert!(
        run.stderr().contains("may leave an expression in `N`") && run.stderr().contains(":3:"),
        "{run}"
    );
    assert_eq!(open(&spec.replace("N =:= 1", "N = 1")), "");
}

#[test]
fn a_misspelled_declaration_is_an_error() {
    let start = "variables([S]). initial(i). i(S) :- S = {1}. small(S) :- S = {}.";
    let operation = "operation(o). o(S,S_) :- S_ = {2/S}.";
    for slip in [
        "invariants(small)",
        "invariants([small])",
        "invarient(small)",
        "inv(small)",
        "property(small)",
        "safety(small). n_small(S) :- neg(small(S))",
        "invariant(small). action(jump). jump(_,{9})",
        "invariant(small). operations(o)",
        "invariant(small). parameter([P])",
        "invariant(small). dec_ptype(small(set(int)))",
    ] {
        let run = verify(&format!("{start} {operation} {slip}."), &[]).exits(2);
        assert!(run.stderr().contains("is no declaration, and nothing calls it"), "{run}");
    }
    let run = verify(&format!("{start} {operation} colour(red). operator(ann)."), &[]).exits(0);
    assert!(run.stderr().contains("`small` is about the state, but in no obligation"), "{run}");
    assert!(verify(start, &[]).exits(2).stderr().contains("has no obligation"));
    let run =
        verify(&format!("{start} {operation} proof_small(S) :- neg(i(S) implies small(S))."), &[]);
    assert!(run.exits(2).stderr().contains("`small` is no theorem"));
}

#[test]
fn what_holds_for_no_reason_gets_a_warning() {
    let start = "variables([S]). initial(i). i(S) :- S = {}. invariant(v). v(S) :- subset(S,{1,2}).
        operation(add). add(S,X,S_) :- X in {1,2} & X nin S & S_ = {X/S}.\n";
    let theorem =
        "theorem(t). t(S,S_) :- S neq S_.\nproof_t :- neg(v(S) & add(S,_,NEXT) implies t(S,S_)).";
    for (more, warning) in [
        (&*theorem.replace("NEXT", "S_"), ""),
        (
            &theorem.replace("NEXT", "S_) & add(S,_,S"),
            "4:1: warning: the hypotheses of `t` cannot hold",
        ),
        (
            "operation(o). o(S,X,S_) :- X nin S & diff(S,{X},S_).",
            "3:15: warning: `o` has next values, but",
        ),
        ("operation(o). o(S,S_) :- 3 in S & S_ = {}.", "3:15: warning: `o` has next values, but"),
        ("operation(o). o(S,X) :- X in S.", ""),
        (
            "operation(o). o(S) :- foreach(X in S, Y is X & Y > 0).",
            "3:39: warning: `Y` occurs only inside",
        ),
        ("operation(o). o(S) :- foreach(X in S, [Y], Y > 0, Y is X).", ""),
        ("operation(o). o(S) :- Y > 0 & foreach(X in S, X > Y).", ""),
    ] {
        let run = verify(&format!("{start}{more}"), &[]).exits(0);
        assert_eq!(
            run.stderr().matches("warning").count(),
            usize::from(!warning.is_empty()),
            "{run}"
        );
        assert!(run.stderr().contains(warning), "{run}");
    }
}

#[test]
fn every_failure_names_a_part() {
    let start = "variables([S]). parameters([P]). initial(i). i(S) :- S = {1}.";
    for (more, part) in [
        ("invariant(v). v(S) :- S = {}. v(S) :- 2 in S.", "v(S), in each of its clauses"),
        (
            "invariant(v). v(S) :- X nin S & neg(exists(Y, Y < 2 & Y > 0)) & X > 0.",
            "neg(exists(Y, Y < 2 & Y > 0))",
        ),
        ("operation(o). o(S,X) :- X in S & X nin S & X > 0.", "X nin S"),
        ("axiom(a). a(P) :- P > 0. axiom(b). b(P) :- P < 9 & P < 0 & P < 5.", "P < 0"),
        ("theorem(t). t(S) :- true & 1 in S.", "1 in S"),
    ] {
        let run = verify(&format!("{start} {more}"), &[]).exits(1);
        assert!(run.stdout().contains(&format!("  broke: spec.slog:1: {part}\n")), "{run}");
    }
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
        ("proof_t :- neg(v(N,S+1) implies t(N,S)).", "`S` has the type set(int), where int is"),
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
fn the_value_of_an_unchecked_caller_passes_through_a_typed_predicate() {
    let typed = "dec_p_type(p(int)). p(X) :- let([Y], Y = X, true).";
    let spec = "variables([S]). initial(i). i(S) :- S = 0. invariant(v). v(S) :- S = 0.
        operation(o). o(S,S_) :- p(a) & S_ = 1 or S_ = S.";
    assert_eq!(open(&format!("{typed} {spec}")), "o_pi_v: fails");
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
