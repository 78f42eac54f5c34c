//! Clauses and declarations that could be read as saying less than they seem to.

use syllog_logic::{Evaluator, Model};
use syllog_syntax::{Language, Source, read, setlog};

/// Whether the body holds of a set of values of a type that has just `on` and `off`.
fn holds(body: &str, set: &str) -> bool {
    let text = format!(
        "def_type(t,enum([on,off])). dec_p_type(p(set(t))). p(S) :- {body}. ?- neg(p({set}))."
    );
    let statement = read(&text, Language::Setlog).unwrap().statement;
    let mut model = Model::default();
    let mut evaluator = Evaluator::new(&statement.terms, &mut model);
    // A variable that is not confined leaves a quantifier that has no truth value here.
    !statement.queries[0].assertions.iter().all(|&formula| evaluator.holds(formula).expect(body))
}

#[test]
fn every_kind_of_variable_is_confined_to_its_type() {
    for some_is_missing in [
        "Y nin S",
        "_ nin S",
        "let([Y], Y nin S, true)",
        "foreach(X in S, [Y], true, Y nin S)",
        "exists(Y, dec(Y,t)) & exists(Y, Y nin S)",
        "exists(Y, (dec(Y,t) & false) or Y nin S)",
        "(dec(Y,t) & false) or Y nin S",
        "on in ris(X in S, [Y], Y nin S, X)",
        "nsubset({Y : (dec(Y,t) & false) or Y neq on}, S)",
    ] {
        assert!(holds(some_is_missing, "{on}"), "{some_is_missing}");
        assert!(!holds(some_is_missing, "{on,off}"), "{some_is_missing}");
    }
}

#[test]
fn a_value_from_a_predicate_with_no_types_is_not_lost_to_a_type() {
    for helper in [
        "h(X) :- X = stray",
        "h(X) :- X in {on,stray}",
        "dec_p_type(h(t)). h(X) :- g(X). g(X) :- X = stray",
    ] {
        for some_is_missing in [
            "h(Y) & Y nin S",
            "let([Y], h(Y), Y nin S)",
            "foreach(X in S, [Y], Y nin S, h(Y))",
            "exists(Y, h(Y) & Y nin S & (dec(Y,t) or true))",
            "on in ris(X in S, [Y], Y nin S, X, h(Y))",
            "nsubset({Y : h(Y) & (dec(Y,t) or true)}, S)",
        ] {
            let body = format!("{some_is_missing}. {helper}");
            assert!(holds(&body, "{on}"), "{body}");
            assert!(!holds(&body.replace("stray", "on"), "{on}"), "{body}");
            assert!(holds(&body.replace("stray", "off"), "{on}"), "{body}");
        }
    }
}

#[test]
fn a_name_of_the_machine_is_an_argument_or_bound() {
    let refusal = |clauses: &str| {
        let text =
            format!("variables([A,B]). parameters([K]). initial(i). i(A) :- A = {{}}. {clauses}");
        let fault = setlog::read_machine(&Source::new("", &text)).err()?;
        assert!(fault.message.contains("is no argument of this clause"), "{fault}");
        Some(text[fault.span].to_owned())
    };
    for (clauses, name) in [
        ("invariant(v). v(A) :- subset(A,B).", Some("B")),
        ("invariant(v). v(A) :- size(A,N) & N =< K.", Some("K")),
        ("operation(o). o(A) :- A_ = {1/A}.", Some("A_")),
        ("operation(o). o(A,{1/A_}).", Some("A_")),
        ("operation(o). o(A,A_) :- A_ = A & foreach(B in A, B > 0).", None),
        ("helper(X) :- subset(X,B) & set(B).", None),
    ] {
        assert_eq!(refusal(clauses).as_deref(), name, "{clauses}");
    }
}

#[test]
fn a_table_holds_a_polymorphic_predicate_at_the_type_of_its_call() {
    for (constant, expected) in [("on", false), ("off", true)] {
        let text = format!(
            "def_type(t,enum([on,off])). untyped({constant}). untyped(on).
            dec_pp_type(w(set(T))). w(S) :- S = {{}} & untyped(Y) & untyped(Z) & dec([Y,Z],T) & Y neq Z.
            dec_p_type(r(set(t))). r(S) :- S = {{}} & w(S). r(S) :- r(S).
            ?- r({{}})."
        );
        let problem = read(&text, Language::Setlog).unwrap();
        assert_eq!(problem.warnings, []);
        let (mut model, statement) = (Model::default(), problem.statement);
        let found =
            Evaluator::new(&statement.terms, &mut model).holds(statement.queries[0].assertions[0]);
        assert_eq!(found, Ok(expected), "{constant}");
    }
}

#[test]
fn what_only_looks_like_a_fact_is_refused() {
    let two = "variables([S]). initial(i). i(S). invariant(v,w). v(S). w(S).";
    let fault = setlog::read_machine(&Source::new("", two)).unwrap_err();
    assert_eq!(fault.message, "`invariant` takes one argument");
    for rules in ["a ; b.", "not a :- b.", "-a.", "a --> b.", "(a :- b) :- c."] {
        let fault = setlog::read_rules(&Source::new("", rules)).unwrap_err();
        assert!(fault.message.ends_with("is not supported in a head"), "{rules}: {fault}");
    }
}
