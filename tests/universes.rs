//! Which sets `set.universe` includes, across the commands of a script.

use crate::support::Folder;

const START: &str = "(declare-const t (Tuple (Set Int) Int)) (declare-const p Bool)
    (define-fun U () (Set Int) (as set.universe (Set Int)))
    (define-fun none () (Set Int) (as set.empty (Set Int)))";

fn script(commands: &str) -> Folder {
    Folder::with(&[("p.smt2", &format!("{START} {commands}"))])
}

#[test]
fn a_component_is_included_after_an_update_or_a_projection() {
    let outside = |tuple| format!("(not (set.subset ((_ tuple.select 0) {tuple}) U))");
    Folder::with(&[]).certify_formulas(
        START,
        &[
            ("unsat", &outside("t")),
            ("unsat", &outside("((_ tuple.update 1) t 5)")),
            ("unsat", &outside("((_ tuple.project 0) t)")),
            ("sat", &outside("((_ tuple.update 0) t (set.singleton 1))")),
        ],
    );
}

#[test]
fn only_the_formulas_of_a_query_bear_on_its_universe() {
    // The first component is not empty, and nothing has selected it.
    let start = "(assert (distinct ((_ tuple.update 1) t 0) (tuple none 0))) (assert (= U none))";
    let selects = "(set.is_empty ((_ tuple.select 0) t))";
    for (commands, answers) in [
        (format!("(check-sat-assuming ((not {selects})))"), "unsat sat"),
        (format!("(define-fun d () Bool {selects})"), "sat"),
        (format!("(define-fun d () Bool {selects}) (assert (not d))"), "unsat"),
        (format!("(check-sat-assuming ((! (not {selects}) :named n))) (assert n)"), "unsat unsat"),
        (
            format!("(define-fun d ((q Bool)) Bool (or q (not {selects}))) (check-sat-assuming ((d p))) (assert (d p))"),
            "unsat unsat",
        ),
        ("(check-sat-assuming ((not p))) (define-fun all () (Set Int) (set.comprehension ((x Int)) p x))".into(), "sat sat"),
    ] {
        let folder = script(&format!("{start} {commands} (check-sat)"));
        assert_eq!(folder.certify("p.smt2"), answers, "{commands}");
    }
}

#[test]
fn a_universe_that_is_only_asked_for_includes_the_same_sets() {
    for set in ["((_ tuple.select 0) t)", "(ite p (set.singleton 1) none)"] {
        let folder = script(&format!(
            "(assert (set.member 1 {set})) (check-sat) (get-value ((set.member 1 U)))"
        ));
        assert_eq!(folder.solve(&["p.smt2"]).exits(0).stdout(), "sat\n(((set.member 1 U) true))\n");
    }
}

#[test]
fn a_name_or_a_core_has_the_sets_of_its_own_formulas() {
    let (one, selects) = (
        "(= ((_ tuple.project 0) t) (tuple (set.singleton 1)))",
        "(>= (set.card ((_ tuple.select 0) t)) 0)",
    );
    let folder = script(&format!(
        "(assert (= U none)) (check-sat-assuming ({selects} (! {one} :named L)))
        (check-sat-assuming (L))
        (check-sat-assuming ((let ((s {selects})) (! s :named S)))) (check-sat-assuming (L S))"
    ));
    assert_eq!(folder.certify("p.smt2"), "unsat sat sat unsat");
    let folder = script(&format!(
        "(assert (! {one} :named A)) (assert (! (= U none) :named B))
        (assert (! {selects} :named C)) (check-sat) (get-unsat-core)"
    ));
    assert_eq!(folder.solve(&["p.smt2"]).exits(0).stdout(), "unsat\n(A B C)\n");
}

#[test]
fn a_core_has_the_formula_that_holds_an_implicit_set() {
    let folder = script(
        "(declare-const x (Set Int))
        (define-fun s () (Set Int) (ite p (set.singleton 1) (set.singleton 1)))
        (assert (! (let ((z s)) p) :named A)) (assert (! (set.subset x s) :named B))
        (assert (! (not (set.member 1 U)) :named C)) (check-sat) (get-unsat-core)",
    );
    assert_eq!(folder.solve(&["p.smt2"]).exits(0).stdout(), "unsat\n(A B C)\n");
}

/// Certifies each list of assertions, with the answer that cvc5 gives to it.
fn certify(cases: &[(&str, &str)]) {
    let declarations = format!(
        "{START} (declare-const a (Set Int)) (declare-const b (Set Int)) (declare-const x Int)
        (declare-const u (Tuple (Set Int) Int)) (declare-const sets (Set (Set Int)))
        (declare-fun g (Int) (Tuple (Set Int) Int)) (declare-const flags (Set Bool))
        (define-fun one () (Set Int) (set.singleton 1))
        (define-fun two () (Set Int) (set.singleton 2))
        (define-fun K () (Set Int) (set.comprehension ((z Int)) (= z 1) z))"
    );
    let formulas = Vec::from_iter(cases.iter().map(|(_, parts)| format!("(and {parts})")));
    let cases = cases.iter().zip(&formulas).map(|(&(answer, _), formula)| (answer, &**formula));
    Folder::with(&[]).certify_formulas(&declarations, &Vec::from_iter(cases));
}

#[test]
fn a_tuple_that_equals_a_literal_has_no_components_to_include() {
    certify(&[
        ("sat", "(= U none) (= t (tuple one 0)) (set.member 1 ((_ tuple.select 0) t))"),
        ("sat", "(= U none) (= t u) (= (tuple one 0) u) (set.member 1 ((_ tuple.select 0) t))"),
        ("sat", "(= U none) (= (g 0) (tuple one 0)) (set.member 1 ((_ tuple.select 0) (g 0)))"),
        ("unsat", "(= U none) (= t (tuple (set.union one ((_ tuple.select 0) t)) 0))"),
        ("unsat", "(= U none) (= t u) (set.member 1 ((_ tuple.select 0) t))"),
        ("unsat", "(= U none) (= t (tuple a 0)) (set.member 1 ((_ tuple.select 0) t))"),
    ]);
}

#[test]
fn a_set_is_included_only_if_the_truth_of_a_formula_rests_on_it() {
    certify(&[
        ("sat", "(= U none) (or true (set.member 1 K))"),
        ("sat", "(= U none) (or p (set.member 1 K))"),
        ("sat", "(= U none) (= K K) (set.subset none K)"),
        ("sat", "(= U none) (set.subset (ite p none (ite (= x 0) one two)) a)"),
        ("unsat", "(= U none) (set.member 1 K)"),
        ("unsat", "(= U none) (or (set.member x K) (not (set.member 2 K)))"),
        ("unsat", "(= U none) (or (> x x) (set.member 1 K))"),
    ]);
}

#[test]
fn the_sets_of_a_witness_are_included() {
    certify(&[
        ("unsat", "(= U none) (exists ((z Int)) (set.member z (ite (> z 0) one two)))"),
        ("unsat", "(= U none) (not (forall ((z Int)) (set.is_empty ((_ tuple.select 0) (g z)))))"),
        ("unsat", "(= U none) (set.some (lambda ((s (Set Int))) (set.member 1 s)) sets)"),
        ("sat", "(= U one) (exists ((z Int)) (set.member z (ite (> z 0) one two)))"),
        (
            "sat",
            "(= U none) (set.member one sets) (set.all (lambda ((s (Set Int))) (set.member 1 s)) sets)",
        ),
    ]);
}

#[test]
fn with_a_size_what_a_variable_lacks_is_in_the_universe() {
    let lacks = "(not (set.member x a)) (not (set.member x U))";
    certify(&[
        ("unsat", "(not (set.member x a)) (= (set.card a) 1) (= (set.card U) 1)"),
        ("unsat", &format!("{lacks} (= (set.card b) 1)")),
        ("unsat", "(not (set.member x (set.inter a b))) (not (set.member x U)) (= (set.card a) 1)"),
        ("sat", lacks),
        ("sat", &format!("{lacks} (= (set.card a) 1) (= a U)")),
        ("sat", &format!("{lacks} (= (set.card flags) 1)")),
        ("sat", &format!("{lacks} (set.is_singleton b)")),
        ("sat", &format!("{lacks} (or p (= (set.card b) 1))")),
        ("sat", "(or p (not (set.member x a))) (not (set.member x U)) (= (set.card a) 1)"),
    ]);
}

#[test]
fn a_core_has_the_size_that_puts_a_value_in_the_universe() {
    let folder = script(
        "(declare-const a (Set Int)) (assert (! (not (set.member 1 a)) :named A))
        (assert (! p :named B)) (assert (! (>= (set.card a) 0) :named C))
        (assert (! (not (set.member 1 U)) :named D)) (check-sat) (get-unsat-core)",
    );
    assert_eq!(folder.solve(&["p.smt2"]).exits(0).stdout(), "unsat\n(A C D)\n");
}
