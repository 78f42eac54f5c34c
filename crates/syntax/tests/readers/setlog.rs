//! What {log} goals mean.

use syllog_logic::Op;
use syllog_syntax::setlog::{read, read_goal};

use crate::{holds, understood};

/// Checks a goal and `neg` of it, with values for the variables.
#[track_caller]
fn check(goal: &str, values: &[&str], plain: bool, negated: bool) {
    assert_eq!(holds(&read_goal(goal).unwrap(), values), Ok(plain), "{goal}");
    let negation = format!("neg({goal})");
    assert_eq!(holds(&read_goal(&negation).unwrap(), values), Ok(negated), "{negation}");
}

#[test]
fn true_goals() {
    for goal in [
        "{a,b,a} = {b,a} & 1+1 neq 2 & 'a' = a & [a,b] = [a|[b]]",
        r"{a/{b}} = {b\{a}} & {a|{b}} = {} with a with b & {(a/b)} neq {a}",
        "un({1},{2},{1,2}) & inters({1},{1,2},{1}) & diff({1,2},{2},{1}) & disj({1},{2})",
        "ssubset({1},{1,2}) & nssubset({1},{1}) & nset(a) & ninteger({}) & pair([a,b]) & npair([a])",
        "false or true & delay(a = a, false)",
        "a = b implies false implies false",
        "a = a nimplies a = b",
        "7 is 1+2*3 & 0 is 3-2-1 & 2 is abs(-2) & 1 is min(1,2) & 2 is max(1,2) & 1 =\\= 2 & 0x10 =:= 16",
        "int(1,3) = {3,2,1} & int(3,1) = {} & size({a,a,b},2) & smin({1,2},1) & smax({1,2},2)",
        "nsmin({},1) & nsmin({1,a},1) & nsmax({1,2},1)",
        "cp({1},{a,b}) = {[1,a],[1,b]} & {t:a,t:b} = {t:b,t:a}",
        "ris(X in {1,2,3}, X > 1) = {2,3} & ris([X,_] in {[1,2],a}, [], X > 0, X) = {1}",
        "ris(X in {1,2}, [Y], Y > 2, [X,Y], Y is X+1) = {[2,3]}",
        "ris(X in {{1}}, [Y], true, Y, un(X,{2},Y)) = {{1,2}}",
        "foreach([X in {1,2}, Y in {3}], X < Y) & exists([X,Y] in {[1,2]}, X < Y)",
        "foreach(X in {1}, [Y], Y > 1, Y is X+1) & nforeach(X in {1,2}, X > 1)",
        "foreach([X,X] in {[1,1]}, foreach(X in {X,2}, X > 0))",
        "let([N], size({1},N), N > 0) & let([Y], applyTo({[1,2]},1,Y), Y = 2)",
        "{Y : exists(Z, Z in {1,2} & Y is Z+1)} = {2,3} & size({X : X in {1,2}}, 2)",
        "7 in {X : X > 3} & 2 nin {X : X > 3} & a nin {X : X > 3} & [1,2] in {[X,Y] : X < Y}",
        "subset({4,5}, {X : X > 3}) & disj({1}, {X : X > 3}) & set({X : X > 3})",
        "1 in {1 / {X : X > 3}} & 5 in {X : X in {Y : Y > 3} & X nin {Y : Y > 5}}",
        "un({1},{1},{X : X = 1}) & neg(exists(Z, Z in {1} & Z > 1))",
    ] {
        check(goal, &[], true, false);
    }
}

#[test]
fn ill_sorted_goals_are_false_and_so_are_their_negations() {
    for goal in [
        "a in X",
        "un(X,{},{})",
        "subset(X,{})",
        "{b/X} = {b}",
        "X > 0",
        "size({},X)",
        "dom({},X)",
        "int(1,X) = {}",
        "cp(X,{}) = {}",
        "foreach(Y in X, true)",
        "ris(Y in X, true) = {}",
        "foreach([Y,Z] in {X}, true)",
        "subset(X, {Y : Y > 0})",
    ] {
        check(goal, &["a"], false, false);
    }
    check("0 is 1 div X", &["0"], false, false);
    check("0 is 1 mod 0", &[], false, false);
}

#[test]
fn a_goal_and_its_negation_never_hold_together() {
    check("let([N], N in {1,2}, N = 1)", &[], true, false);
    check("let([N], N in {1,2}, N = 3)", &[], false, true);
    check("let([N], N in {}, true)", &[], false, false);
    check("X is 1+1", &["a"], false, true);
}

#[test]
fn division_rounds_down() {
    for a in -7..=7_i32 {
        for b in [-3, -2, -1, 1, 2, 3] {
            let quotient = (f64::from(a) / f64::from(b)).floor() as i32;
            let rest = a - b * quotient;
            let goal = |b: &str| format!("{quotient} is {a} div {b} & {rest} is {a} mod {b}");
            check(&goal(&b.to_string()), &[], true, false);
            check(&goal("B"), &[&b.to_string()], true, false);
        }
    }
}

#[test]
fn translations_keep_their_shape() {
    let goals = "?- un(A,B,C) & X nin {a/A} & disj(A,{b}).
        ?- neg(X in A & (X = a or subset(A,B))).
        ?- Y is X div -2.
        ?- comp(R,S,T) & npfun(T).
        ?- S = {X : X > 3}.
        ?- S neq {X : X > 3}.
        ?- un({X : X > 3}, A, {Y : Y > 1}).
        ?- inters({X : X > 3}, A, B).
        ?- diff(A, {X : X > 3}, B).
        ?- ssubset({X : X > 3}, {Y : Y > 1}).
        ?- ndisj({X : X > 3}, {Y : Y < 2}).
        ?- nsize({X : X > 3}, 1).
        ?- foreach(N in A, size({X : X < N}, 1)).
        ?- S = ris(X in A, [Y], Y > X, Y).
        ?- let([N], N = X, true).";
    insta::assert_snapshot!(understood(&read(goals).unwrap()).join("\n"));
}

#[test]
fn shown_variables_are_the_named_free_ones_in_order() {
    let problem =
        read("?- R with É = _ & foreach(X in _D, X = Y) & let([N], N = Z, true).").unwrap();
    let terms = &problem.statement.terms;
    let shown = &problem.questions[0].shown;
    let names: Vec<_> = shown.iter().map(|&symbol| &*terms.declaration(symbol).name).collect();
    assert_eq!(names, ["R", "É", "_D", "Y", "Z"]);
    let subterms = problem.statement.queries[0].subterms(terms);
    assert!(shown.iter().all(|&s| subterms.iter().any(|&term| terms.op(term) == Op::Apply(s))));
}

#[test]
fn a_bare_goal_needs_no_prompt_or_full_stop() {
    for text in ["X = a", "X = a.", "?- X = a", "?-(X = a). % done", "X\u{a0}=\u{a0}a /* so */"] {
        assert_eq!(understood(&read_goal(text).unwrap()), ["X = a"], "{text}");
    }
}
