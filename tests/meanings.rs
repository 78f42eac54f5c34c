//! What {log} goals mean where a plain translation would be silently false.

use crate::support::Folder;

#[track_caller]
fn certify(program: &str, goals: &[(&str, &str)]) {
    for (expected, goal) in goals {
        let folder = Folder::with(&[("p.slog", &format!("{program}\n?- {goal}."))]);
        // The limit only keeps a recursion that went wrong from running for ever.
        folder.solve(&["p.slog", "--cert", "p.cert", "--timeout", "60"]);
        assert_eq!(folder.check(&["p.slog", "p.cert"]).answers(), *expected, "{goal}");
    }
}

#[track_caller]
fn refuses(command: &str, text: &str, cause: &str) {
    let run = Folder::with(&[("p.slog", text)]).syllog(&[command, "p.slog"]).exits(2);
    assert!(run.stderr().contains(cause) && run.stderr().contains("p.slog:1:"), "{run}");
}

const FITS: &str = "fits(N) :- 0 =< N & N =< 4.";

#[test]
fn an_expression_in_an_argument_is_evaluated() {
    let more = "value(E,V) :- V is E. twice(N) :- fits(N*2). first([N|_]) :- fits(N).";
    let goals = [
        ("sat", "K = 1 & fits(K+1)"),
        ("unsat", "K = 1 & neg(fits(K+1))"),
        ("unsat", "K > 3 & fits(K+1)"),
        ("sat", "fits(abs(-2)*min(1,7) mod 3)"),
        ("unsat", "fits(1 div 0)"),
        ("unsat", "fits(a+1)"),
        ("sat", "value(1+2,3)"),
        ("unsat", "value(1+2,V) & V neq 3"),
        ("sat", "twice(1+1)"),
        ("unsat", "twice(1+2)"),
        ("sat", "first([1+1,a])"),
        ("unsat", "fits(1+1) & fits(M) & M nin int(0,4)"),
    ];
    certify(&format!("{FITS} {more}"), &goals);
    let typed =
        "dec_p_type(fits(int)). dec_p_type(more(int)). more(K) :- fits(K+1) & M = K*2 & fits(M).";
    certify(
        &format!("{FITS} {typed}"),
        &[("sat", "more(2)"), ("unsat", "more(3)"), ("sat", "more(1+1)")],
    );
}

#[test]
fn an_expression_in_a_variable_is_evaluated() {
    certify(
        &format!("{FITS} next(N,N+1)."),
        &[
            ("sat", "X = 1+2 & X > 2"),
            ("unsat", "X = 1+2 & X > 3"),
            ("unsat", "X = 1+2 & X = 3"),
            ("unsat", "X = 1+2 & (integer(X) or X in int(0,9) or X is 3 or size({a,b,c},X))"),
            ("unsat", "X = K+2 & K in int(0,2) & neg(fits(X))"),
            ("sat", "X = K+1 & K = J*2 & X =:= 7"),
            ("sat", "[X,Y] = [1+2,3] & X =:= Y"),
            ("sat", "X in {1+2,1} & X > 2"),
            ("unsat", "neg(foreach(X in {1+2,4}, X > 2))"),
            ("sat", "applyTo({[a,1+1]},a,V) & 4 is V*V"),
            ("sat", "next(1,A) & next(A,B) & 3 is B"),
            ("unsat", "(M = L+1 or M = L) & L = 4 & M > 5"),
            ("unsat", "K-V in {a-1,b-2} & V > 2"),
        ],
    );
}

#[test]
fn an_expression_is_evaluated_through_recursion() {
    let program = "down(N) :- N =< 0. down(N) :- N > 0 & down(N-1).
        total([],0). total([H|T],H+S) :- total(T,S).
        above(L,N) :- total(L,S) & S > N.
        steps(0). steps(N) :- N > 0 & steps(N-1).
        small(N) :- N >= 0 & N < 2. small(N) :- N >= 2 & N =< 3 & small(1).
        edge(a,b). edge(b,a). path(X,Y) :- edge(X,Y). path(X,Z) :- path(X,Y) & edge(Y,Z).";
    certify(
        &format!("{FITS} {program}"),
        &[
            ("sat", "down(3)"),
            ("sat", "total([1,2],S) & 3 is S"),
            ("unsat", "total([1,2],S) & S > 3"),
            ("unsat", "steps(2)"),
            ("unsat", "above([1,2],3)"),
            ("sat", "small(1+1)"),
            ("sat", "fits(1+1) & neg(path(a,c))"),
        ],
    );
}

#[test]
fn the_result_of_a_ris_is_evaluated() {
    Folder::with(&[]).certify_goals(&[
        ("sat", "{2,3} = ris(X in {1,2}, [], true, X+1)"),
        ("sat", "{0,a-1} = ris(X in {1,a}, [], true, X-1)"),
        ("sat", "{[1,1+1]} = ris(X in {1}, [], true, [X,X+1])"),
    ]);
}

#[test]
fn an_expression_that_cannot_be_evaluated_is_refused() {
    refuses("solve", &format!("{FITS} ?- fits(4/2)."), "`/` is not supported in arithmetic");
    refuses("solve", "?- X in {2**2,1} & X > 1.", "`**` is not supported in arithmetic");
    refuses("solve", "?- S = ris(X in {1+1}, [Y], true, Y, Y is X+1).", "may hold an expression");
    refuses(
        "solve",
        "?- S = ris(X in {1}, [], true, X div 2).",
        "`div` is not supported as the result",
    );
    refuses("models", "p(0). p(X+1) :- p(X), X < 3.", "passed on unevaluated");
    let pairs = Folder::with(&[("p.slog", "p(a-1). p(b-2). q(K) :- p(K-V), V > 1.")]);
    assert!(pairs.syllog(&["models", "p.slog"]).exits(0).stdout().contains("q(b)"));
}

#[test]
fn the_negation_of_foreach_holds_where_a_definition_fails() {
    Folder::with(&[]).certify_goals(&[
        ("sat", "neg(foreach(K in {2}, [V], V > 0, applyTo({[1,7]},K,V)))"),
        ("unsat", "neg(foreach(K in {1}, [V], V > 0, applyTo({[1,7]},K,V)))"),
        ("sat", "neg(foreach(K in {1}, [V], V > 7, applyTo({[1,7]},K,V)))"),
        ("sat", "nforeach(K in {1}, [V], V > 0, apply({[1,7],[2,1],[2,2]},K,V))"),
        ("sat", "foreach(K in {0}, [V], V >= 0, V is 1 mod K) implies false"),
        (
            "sat",
            "neg(foreach([J in {1}, K in {2}], [W,V], V > 0, W is J+K & applyTo({[1,7]},W,V)))",
        ),
        ("sat", "neg(foreach(P in {a}, [X,Y], X = Y, P = [X,Y]))"),
        ("sat", "{2} = ris(X in {1,2}, nforeach(K in {X}, [V], V > 0, applyTo({[1,7]},K,V)))"),
        (
            "sat",
            "F = {} & neg(foreach(K in D, [V], V > 0, applyTo(F,K,V)) & E = {N/D}
            implies foreach(J in E, [W], W > 0, applyTo(F,J,W)))",
        ),
        // Its sorts are demanded all the same.
        ("unsat", "neg(foreach(K in D, [V], V > K, V is K+1))"),
        // The other forms need their definitions under either sign.
        ("unsat", "neg(exists(K in {2}, [V], V > 0, applyTo({[1,7]},K,V)))"),
        ("unsat", "neg(let([V], applyTo({[1,7]},2,V), V > 0))"),
        ("sat", "2 nin ris(K in {2}, [V], V > 0, K, applyTo({[1,7]},K,V))"),
    ]);
}

const SHOP: &str = "dec_p_type(listed(rel(item,int),set(item))). \
    listed(P,I) :- let([D], dom(P,D) & dec(D,set(item)), subset(D,I)). \
    dec_p_type(offer(rel(item,int),set(item),item,rel(item,int),set(item))). \
    offer(P,I,X,Q,J) :- Q = {[X,1]/P} & J = {X/I}. \
    dec_p_type(enter(rel(item,int),item,rel(item,int))). \
    enter(P,X,Q) :- dec(D,set(item)) & Q = {[X,0]/P} & dom(Q,D).";

#[test]
fn a_query_has_the_types_of_the_predicates_that_it_calls() {
    let lemma = "neg(listed(P,I) & offer(P,I,X,Q,J) implies listed(Q,J))";
    let more = format!(
        "lemma :- {lemma}. step(X,Q) :- enter({{}},X,Q). run(Q) :- enter({{}},bolt,Q).
        dec_p_type(on(enum([on,off]))). on(X) :- X = on."
    );
    certify(
        &format!("{SHOP} {more}"),
        &[
            ("unsat", lemma),
            ("unsat", "lemma"),
            ("sat", "enter({},item:bolt,P)"),
            ("unsat", "neg(on(X)) & X neq off"),
            ("unsat", "neg(X in {on,off} & dec(X,enum([on,off])))"),
            // A clause that can have no types is read without.
            ("sat", "run(Q)"),
        ],
    );
    for goal in
        ["enter({},bolt,P)", "enter({},\"bolt\",P)", "X = bolt & enter({},X,P)", "listed(P,P)"]
    {
        refuses("solve", &format!("{SHOP} ?- {goal}."), "type");
    }
    refuses("solve", &format!("{SHOP} step(X) :- enter({{}},X,_). ?- step(bolt)."), "type");
}

#[test]
fn a_goal_inside_a_set_has_types_too() {
    let red = "dec_p_type(red(enum([red,green]))). red(C) :- C = red.";
    certify(
        red,
        &[
            ("sat", "{C : neg(red(C))} = {green}"),
            ("unsat", "S = ris(C in D,[],neg(red(C)) & C neq green) & S neq {}"),
        ],
    );
}

#[test]
fn a_caller_whose_clauses_disagree_has_no_types() {
    let program = "dec_p_type(pos(int)). pos(N) :- N > 0. \
        w(X,R) :- pos(X) & R = X. w(X,R) :- X =< 0 & R = error.";
    certify(program, &[("sat", "w(0,error)"), ("unsat", "w(1,error)")]);
}

#[test]
fn a_ris_of_an_outer_expression_is_refused() {
    refuses("solve", "?- K = 1+1 & 2 in ris(X in {1},[],true,K).", "may hold an expression");
    certify("", &[("sat", "K = 2 & J = 1+1 & J > 1 & 2 in ris(X in {1},[],true,K)")]);
}

#[test]
fn types_say_nothing_after_notype_check() {
    certify(
        &format!("{SHOP} :- notype_check."),
        &[("sat", "enter({},bolt,P)"), ("sat", "X = a & dec(X,int)"), ("unsat", "neg(dec(X,int))")],
    );
    let goal = "?- dec(X,enum([a])) & X neq a.";
    let text = format!("{goal} :- notype_check. {goal} :- type_check. {goal}");
    assert_eq!(Folder::with(&[("p.slog", &text)]).certify("p.slog"), "unsat sat unsat");
}

#[test]
fn a_pattern_that_shares_its_parts_is_read() {
    let chain: String = (1..=40).map(|n| format!("X{n} = f(X{m},X{m}) & ", m = n - 1)).collect();
    let names: Vec<_> = (1..=40).map(|n| format!("X{n}")).collect();
    let text =
        format!("p(a). p(X0) :- p(Y) & exists([{}], {chain}X40 = Y). ?- p(a).", names.join(","));
    assert_eq!(Folder::with(&[("p.slog", &text)]).certify("p.slog"), "sat");
}
