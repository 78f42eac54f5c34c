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
