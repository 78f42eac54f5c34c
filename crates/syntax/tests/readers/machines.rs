//! What the obligations of a state machine ask, where types and names decide it.

use syllog_logic::{Evaluator, Interpretation, Model, Op};
use syllog_syntax::{Source, setlog};

use crate::ground;

const START: &str = "variables([A,B]). def_type(t,enum([on,off])).
    initial(start). dec_p_type(start(set(t))). start(A) :- A = {}.";

fn read(clauses: &str) -> Result<setlog::Machine, syllog_syntax::Diagnostic> {
    setlog::read_machine(&Source::new("", format!("{START} {clauses}")))
}

/// Whether the first query of an obligation holds when the variables that it shows have these
/// values, each of its type. The next value of `A` is `A_`.
fn admits(clauses: &str, obligation: &str, values: &[(&str, &str)]) -> bool {
    let setlog::Machine { terms, obligations, .. } = read(clauses).unwrap();
    let obligation = obligations.iter().find(|it| it.name == obligation).unwrap();
    let (mut model, mut is_typed) = (Model::default(), true);
    for &(_, variable) in obligation.shown.iter().flat_map(|(_, variables)| variables) {
        let Op::Apply(symbol) = terms.op(variable) else { panic!("a variable is shown") };
        let declaration = terms.declaration(symbol);
        let (_, text) = values.iter().find(|(name, _)| *name == &*declaration.name).unwrap();
        let value = ground(&mut model, text);
        is_typed &= Evaluator::new(&terms, &mut model).is_of_sort(value, declaration.sort).unwrap();
        model.symbols.insert(symbol, Interpretation::constant(value));
    }
    let mut evaluator = Evaluator::new(&terms, &mut model);
    // A variable that is not confined, or not shown, leaves a formula with no truth value here.
    is_typed && obligation.queries[0].assertions.iter().all(|&it| evaluator.holds(it).unwrap())
}

#[test]
fn a_type_variable_stands_for_the_type_of_the_state() {
    let clauses = "invariant(room). dec_pp_type(room(set(T))).
        room(A) :- foreach(_ in A, let([Y], Y nin A, true)).
        operation(add). dec_pp_type(add(set(T),T,set(T))). add(A,X,A_) :- A_ = {X/A}.";
    for (input, after, breaks) in
        [("off", "{on,off}", true), ("on", "{on}", false), ("stray", "{on,stray}", false)]
    {
        let values = [("A", "{on}"), ("B", "0"), ("X", input), ("A_", after)];
        assert_eq!(admits(clauses, "add_pi_room", &values), breaks, "{input}");
    }
}

#[test]
fn a_type_variable_of_a_theorem_or_a_hypothesis_does_too() {
    let theorem = "theorem(room). dec_pp_type(room(set(T))). room(A) :- _ nin A.";
    let cited = "invariant(full). dec_pp_type(full(set(T))). full(A) :- neg(room(A)).
        theorem(never). never(A) :- false. proof_never(A) :- neg(full(A) implies never(A)).";
    for (set, is_full) in [("{on}", false), ("{on,off}", true)] {
        let values = [("A", set), ("B", "0")];
        assert_eq!(admits(theorem, "proof_room", &values), is_full);
        assert_eq!(admits(&format!("{theorem} {cited}"), "proof_never", &values), is_full);
    }
}

#[test]
fn a_polymorphic_predicate_gives_the_state_its_types_in_any_order() {
    let theorem = "theorem(never). never :- false.";
    for (signature, good, bad) in [("T,set(T)", "on", "1"), ("int,set(T)", "1", "on")] {
        let clauses = format!("{theorem} invariant(v). dec_pp_type(v({signature})). v(B,A).");
        assert!(admits(&clauses, "proof_never", &[("A", "{}"), ("B", good)]), "{signature}");
        assert!(!admits(&clauses, "proof_never", &[("A", "{}"), ("B", bad)]), "{signature}");
    }
    let chain = format!(
        "{theorem} parameters([K]). invariant(v). dec_pp_type(v(T,T)). v(K,B).
        invariant(w). dec_pp_type(w(T,set(T))). w(B,A)."
    );
    for (parameter, is_typed) in [("off", true), ("1", false)] {
        let values = [("A", "{}"), ("B", "on"), ("K", parameter)];
        assert_eq!(admits(&chain, "proof_never", &values), is_typed);
    }
}

#[test]
fn a_polymorphic_signature_must_fit_the_state() {
    let fault = read("invariant(v). dec_pp_type(v(rel(T,U))). v(A) :- pfun(A).").unwrap_err();
    assert_eq!(fault.message, "`A` has the type set([T,U]) here, and set(enum([on,off])) before");
    let doubling = (1..20).map(|n| {
        let earlier = if n == 1 { "A".into() } else { format!("K{}", n - 1) };
        format!(
            "parameters([K{n}]). invariant(v{n}). dec_pp_type(v{n}(T,[T,T])). v{n}({earlier},K{n})."
        )
    });
    let fault = read(&Vec::from_iter(doubling).join(" ")).unwrap_err();
    assert_eq!(fault.message, "the type of `K12` has over 10000 parts");
}

#[test]
fn a_hypothesis_speaks_of_the_state_that_a_counterexample_shows() {
    let clauses = "invariant(v). v(A,B) :- B in A. operation(o). o(A_) :- A_ neq {}.
        theorem(never). never(B) :- false. proof_never(B) :- neg(v(A,B) & o(A_) implies never(B)).";
    for (before, after, is_counterexample) in [
        ("{on}", "{off}", true),
        ("{off}", "{off}", false),
        ("{on}", "{}", false),
        ("{on}", "{stray}", false),
    ] {
        let values = [("A", before), ("B", "on"), ("A_", after)];
        assert_eq!(admits(clauses, "proof_never", &values), is_counterexample, "{before} {after}");
    }
}

#[test]
fn a_name_in_the_place_of_another_is_not_the_machines() {
    let clauses = "invariant(v). v(B) :- B = 1. theorem(never). never :- false.
        proof_never :- neg(v(A) implies never).";
    let machine = read(clauses).unwrap();
    let proof = machine.obligations.last().unwrap();
    let (hypothesis, (_, state)) = (proof.queries[0].assertions[0], &proof.shown[0].1[0]);
    assert_eq!(machine.terms.op(hypothesis), Op::Equal);
    assert!(!machine.terms.args(hypothesis).contains(state));
}
