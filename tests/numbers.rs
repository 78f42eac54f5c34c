//! Integers of any size, large domains and large sets, each answer certified.

use syllog::logic::Integer;

use crate::support::Folder;

/// Just below, at and just above the edges of 32, 64 and 128 bits.
fn edges() -> impl Iterator<Item = Integer> {
    [31, 32, 63, 64, 127, 128]
        .into_iter()
        .flat_map(|bits| [-1, 0, 1].map(|step| (Integer::ONE << bits) + Integer::from(step)))
}

#[test]
fn setlog_arithmetic_does_not_overflow() {
    let mut goals = Vec::new();
    for n in edges().flat_map(|edge| [-edge.clone(), edge]) {
        let (next, square, magnitude) = (&n + Integer::ONE, &n * &n, &n * n.signum());
        let half = &n >> 1;
        let equations = [
            (format!("X = {n} & Y is X + 1"), &next),
            (format!("X >= {n} & X =< {n} & Y is X * X"), &square),
            (format!("X = {n} & Y is X div 2"), &half),
            (format!("X = {n} & Y is abs(X)"), &magnitude),
            (format!("X = {n} & Y is max(X, X + 1)"), &next),
            (format!("X = {next} & Y is min(X, X - 1)"), &n),
            (
                format!(
                    "X = {n} & Y is (X * {n} + {magnitude} - 1) mod {magnitude} - {magnitude} + 1 + X"
                ),
                &n,
            ),
            (format!("Y in int({n},{next}) & Y neq {n}"), &next),
            (format!("size(int(1,{magnitude}),Y)"), &magnitude),
            (format!("smax({{{n},{next}}},Y)"), &next),
        ];
        for (goal, value) in equations {
            goals.extend([
                ("sat", format!("{goal} & Y = {value}")),
                ("unsat", format!("{goal} & Y neq {value}")),
            ]);
        }
        goals.push(("unsat", format!("X > {n} & X < {next}")));
        goals.push(("unsat", format!("{magnitude} * X =:= {magnitude} * Y + 1")));
    }
    Folder::with(&[]).certify_goals(
        &goals.iter().map(|(answer, goal)| (*answer, &goal[..])).collect::<Vec<_>>(),
    );
}

#[test]
fn smtlib_arithmetic_and_sizes_do_not_overflow() {
    let mut formulas = Vec::new();
    for n in edges() {
        formulas.extend([
            ("unsat", format!("(and (= x {n}) (< (+ x x) x))")),
            ("unsat", format!("(and (= x (- {n})) (> (- x 1) x))")),
            (
                "sat",
                format!(
                    "(and (= x (- {n})) (= (div x (- 1)) {n}) (= (mod (- x 1) {n}) (- {n} 1)))"
                ),
            ),
            ("sat", format!("(and (= (set.card A) {n}) (= (set.card (set.union A B)) (* 2 {n})))")),
            ("unsat", format!("(and (= (set.card A) {n}) (set.subset A B) (< (set.card B) {n}))")),
            ("unsat", format!("(and (set.member x (set.singleton {n})) (= x (* 2 {n})))")),
        ]);
    }
    let declarations =
        "(declare-const x Int)(declare-const A (Set Int))(declare-const B (Set Int))";
    Folder::with(&[]).certify_formulas(
        declarations,
        &formulas.iter().map(|(answer, formula)| (*answer, &formula[..])).collect::<Vec<_>>(),
    );
}

#[test]
fn a_huge_domain_or_set_has_a_small_certificate() {
    let folder = Folder::with(&[]);
    for goal in [
        ("unsat", "X in int(1,1000000000000) & Y in int(1,1000000000000) & X < Y & Y < X"),
        ("unsat", "X in int(1,1000000000000) & Y in int(1,1000000000000) & 2*X =:= 2*Y + 1"),
        (
            "sat",
            "X in int(1,1000000000000) & X neq 1 & X neq 2 & Y in int(1,1000000000000) & X + Y =:= 1999999999999",
        ),
        ("sat", "size(A,3000000) & subset(A,int(1,4000000)) & 7 nin A"),
        ("unsat", "size(A,3000000) & subset(A,int(1,3000000)) & 7 nin A"),
    ] {
        folder.certify_goals(&[goal]);
        assert!(folder.read("out.cert").len() < 4000, "{goal:?}");
    }
}

#[test]
fn tables_and_bounded_products() {
    Folder::with(&[]).certify_goals(&[
        ("sat", "[X,Y] in {[1,2],[2,3],[3,1]} & [Y,Z] in {[1,5],[3,7]} & Z > 5"),
        ("unsat", "[X,Y] in {[1,2],[2,3],[3,1]} & [Y,X] in {[1,2],[2,3],[3,1]}"),
        ("unsat", "X in {1,5,9} & Y in {2,4} & X =:= Y * 2"),
        ("sat", "X in int(2,1000) & Y in int(2,1000) & X * Y =:= 899"),
        ("unsat", "X in int(2,1000) & Y in int(2,1000) & X * Y =:= 907"),
    ]);
}

#[test]
fn an_unbounded_product_may_be_unknown_and_says_so() {
    let run = Folder::with(&[]).solve(&["-e", "X > 0 & Y > 0 & X * X =:= 2 * Y * Y"]).exits(3);
    assert_eq!(run.answers(), "unknown");
    assert!(run.stderr().contains("a product of unbounded integers is not linear"), "{run}");
}
