//! Sets given by a property: each rule of Dovier, Pontelli and Rossi's solver, and infinite sets.

use crate::support::Folder;

/// A test for a numbered rule of the paper, with a goal of that case that holds and one that fails.
macro_rules! cases {
    ($($rule:ident: $($answer:ident $goal:literal),+;)*) => {$(
        #[test]
        fn $rule() {
            Folder::with(&[]).certify_goals(&[$((stringify!($answer), $goal)),+]);
        }
    )*};
}

cases! {
    equal_1: unsat "{X : X > 0} = a", unsat "{X : X = 1} = f(Y)";
    equal_2: sat "{X : X = 1 or X = 2} = {1/S} & 1 nin S", sat "{X : X = 1 or X = 2} = {1/S} & 1 in S", unsat "{X : X = 1} = {2/S}";
    unequal_1: sat "{X : X > 0} neq a";
    unequal_2: sat "{X : X > 7} neq {}", unsat "{X : X > 7 & X < 8} neq {}";
    unequal_3: sat "{X : X > 1} neq {Y : Y > 2}", unsat "{X : X > 1} neq {Y : Y >= 2}";
    unequal_4: sat "{X : X > 0} neq {1/S}", unsat "{X : X > 0 & X < 3} neq {2,1}";
    member_1: sat "7 in {X : X > 3}", unsat "3 in {X : X > 3}";
    union_1: sat "un({X : X in int(1,2)},{},{2,1})", unsat "un({X : X in int(1,2)},{},S) & 3 in S";
    union_2: sat "un({X : X > 1 & X < 2},S,{})", unsat "un({X : X > 1},S,{})";
    union_3: sat "un({1},{1},{X : X = 1})", sat "un({1/T},R,{X : X in int(1,3)})", unsat "un({5/T},R,{X : X in int(1,3)})";
    union_4: sat "un({X : X = 1},{X : X = 2},{1,2})", unsat "un({X : X = 1},{X : X > 2},S)";
    union_5: sat "un({X : X > 3},R,{X : X > 1})", unsat "un({X : X > 3},R,{X : X > 5})", unsat "un({X : X > 3},R,{X : X > 1}) & 2 nin R";
    union_6: sat "un({X : X = 1},R,{1,2})", unsat "un({X : X = 1},R,{2/T}) & 1 nin T";
    disjoint_1: sat "disj({},{X : X > 0})";
    disjoint_2: sat "disj({X : X > 3},{Y : Y < 2})", unsat "disj({X : X in {1,2}},{Y : Y in {2,3}})";
    disjoint_3: sat "disj({X : X = 1},{2})", unsat "disj({X : X > 1},{2/T})";
    overlapping_1: unsat "ndisj({},{X : X > 0})";
    overlapping_2: sat "ndisj({X : X > 3},{1/T})", unsat "ndisj({X : X > 3},{1,2})";
    overlapping_3: sat "ndisj({X : X > 3},{Y : Y < 5})", unsat "ndisj({X : X > 3},{Y : Y < 4})";
    subset_1: sat "subset({},{X : X > 0})", unsat "nsubset({},{X : X > 0})";
    subset_2: sat "subset({X : X > 1 & X < 2},{})", unsat "subset({X : X > 1},{})";
    subset_3: sat "subset({4/T},{X : X > 3}) & T neq {}", unsat "subset({4/T},{X : X > 3}) & 2 in T";
    subset_4: sat "subset({X : X in int(1,3)},{1/T})", unsat "subset({X : X > 0},{1/T})";
    not_member_1: sat "2 nin {X : X > 3}", unsat "Y nin {X : X > 3} & Y > 4";
    labelling_3: sat "{X : X > N & X < 3} = {} & integer(N)", unsat "{X : X > N} = {} & integer(N)";
    labelling_4: sat "{X : X > 2} = {Y : Y >= 3}", unsat "{X : X > 2} = {Y : Y > 3}";
    labelling_5: sat "subset({X : X > 5},{Y : Y > 3})", unsat "subset({X : X > N},{Y : Y > N + 1}) & integer(N)";
    nested: sat "3 in {X : X in {Y : Y > 2} & X nin {Z : Z > 3}}", unsat "S = {X : X in {Y : Y > 2}}";
    over_sets: sat "{a} in {X : subset(X,{a,b})}", unsat "nsubset({X : subset(X,A)},{Y : subset(Y,{a/A})}) & set(A)";
}

#[test]
fn a_finite_intensional_set_is_listed() {
    let folder = Folder::with(&[]);
    let model = |goal| folder.solve(&["-e", goal]).exits(0).stdout().to_owned();
    assert_eq!(model("S = {X : X > 0 & X < 6 & X neq 3}"), "sat\n  S = {1,2,4,5}\n");
    assert_eq!(model("S = {X : subset(X,{a,b}) & X neq {}}"), "sat\n  S = {{a,b},{a},{b}}\n");
    assert_eq!(model("S = {Y : exists(X, X in {1,2,3} & Y is X * X)}"), "sat\n  S = {1,4,9}\n");
}

#[test]
fn outside_the_decided_fragments_the_answer_is_unknown_with_its_reason() {
    // It has only infinite models: an injection that misses a value.
    let script = "(declare-sort E 0)(declare-fun f (E) E)(declare-const a E)
        (assert (forall ((x E) (y E)) (=> (= (f x) (f y)) (= x y))))
        (assert (forall ((x E)) (distinct (f x) a)))(check-sat)";
    let run = Folder::with(&[]).solve_from(&["-"], script).exits(3);
    assert_eq!(run.answers(), "unknown");
    assert!(run.stderr().contains("quantifier"), "{run}");
}

#[test]
fn an_expression_before_the_colon_is_not_taken_for_a_member() {
    let folder = Folder::with(&[]);
    for set in
        ["X+1 : X in A", "X+a : X in A", "t:X : X in A", "X*2 : p(X)", "X+a : X in A & X > 0"]
    {
        let run = folder.solve(&["-e", &format!("S = {{{set}}}")]).exits(2);
        assert!(run.stderr().contains("only a pattern may stand before the `:`"), "{run}");
    }
    for (set, cause) in [
        ("X-a : p(X)", "only a pattern"),
        ("0, X+1 : p(X)", "only a pattern"),
        ("1+1/{b}", "this tail belongs"),
        ("a/R with b", "this tail belongs"),
        ("neg a/R", "this tail belongs"),
    ] {
        let run = folder.solve(&["-e", &format!("S = {{{set}}}")]).exits(2);
        assert!(run.stderr().contains(cause), "{run}");
    }
    assert_eq!(folder.solve(&["-e", "X = {':'([],a)}"]).stdout(), "sat\n  X = {':'([],a)}\n");
    folder.certify_goals(&[
        ("sat", "b in {(1+1)/{b}}"),
        ("sat", "{t:a/R} = {t:b, t:a} & R = {t:b}"),
        ("sat", "size({(X+1 : X)}, 1)"),
        ("unsat", "ris(X in {1,2}, [Y], true, Y, Y is X+1) neq {2,3}"),
        ("sat", "ninteger({X : X > 5}) & npair({X : X > 5})"),
    ]);
}
