//! Each relational constraint and binder, with its partner, on sets that are not ground.

use crate::support::Folder;

/// For each: what is known of the sets, a constraint that follows, and one that cannot hold.
const CONSTRAINTS: &[(&str, &str, &str)] = &[
    ("R = {[X,Y]}", "rel(R)", "rel({a/R})"),
    ("R = {[X,Y]}", "pfun(R)", "pfun({[X,a],[X,b]/R})"),
    ("R = {[X,Y],[X,Z]}", "dom(R,{X})", "dom(R,{})"),
    ("R = {[X,Y],[Z,Y]}", "ran(R,{Y})", "ran(R,{a,b})"),
    ("inv(R,S)", "inv(S,R)", "inv({[a,b]/R},{})"),
    ("A = {X,Y}", "id(A,{[Y,Y],[X,X]})", "id(A,{[a,b]/R})"),
    ("id(A,I) & subset(R,cp(A,B))", "comp(I,R,R)", "comp(I,R,{[X,Y]/R}) & [X,Y] nin R"),
    ("dom(R,A)", "dres(A,R,R)", "dres({},R,{[X,Y]})"),
    ("dom(R,A)", "dares(A,R,{})", "dares(A,R,{[X,Y]})"),
    ("ran(R,A)", "rres(R,A,R)", "rres(R,{},{[X,Y]})"),
    ("ran(R,A)", "rares(R,A,{})", "rares(R,A,{[X,Y]})"),
    ("dom(R,A) & ran(R,B)", "rimg(R,A,B)", "rimg(R,{},{X})"),
    ("dom(R,A) & dom(S,A)", "oplus(R,S,S)", "oplus(R,{[X,Y]},{})"),
    ("pfun(F) & [X,Y] in F", "apply(F,X,Y)", "apply(F,X,{Y})"),
    ("R = {[a,X],[b,1],[b,2]}", "applyTo(R,a,X)", "applyTo(R,b,Y)"),
    ("F = {[X,Y]}", "dompf(F,{X})", "dompf({[a,1],[a,2]},A)"),
    ("F = {[X,Y]}", "comppf(F,{[Y,Z]},{[X,Z]})", "comppf(F,{[a,1],[a,2]},H)"),
    ("F = {[X,Y]}", "drespf({X},F,F)", "drespf(A,{[a,1],[a,2]},G)"),
    ("subset(A,int(1,9))", "foreach(X in A, X > 0)", "foreach(X in {0/A}, X > 0)"),
];

#[test]
fn setlog_constraints_and_their_partners() {
    let goals = CONSTRAINTS.iter().flat_map(|(known, follows, fails)| {
        [
            ("sat", format!("{known} & {follows}")),
            ("unsat", format!("{known} & n{follows}")),
            ("unsat", format!("{known} & {fails}")),
            ("sat", format!("{known} & n{fails}")),
        ]
    });
    let goals: Vec<_> = goals.collect();
    Folder::with(&[]).certify_goals(
        &goals.iter().map(|(answer, goal)| (*answer, &goal[..])).collect::<Vec<_>>(),
    );
}

#[test]
fn setlog_binders_and_finiteness() {
    Folder::with(&[]).certify_goals(&[
        ("unsat", "S = ris(X in A, X > 3) & Y in S & Y < 2"),
        ("sat", "S = ris([X,Y] in R, [], X neq Y, Y) & a in S & pfun(R)"),
        ("unsat", "exists(X in A, X > 3) & foreach(X in A, X < 2)"),
        ("unsat", "let([D], dom(R,D), D = {}) & R neq {}"),
        ("unsat", "subset(A,cp(A,A)) & A neq {}"),
        ("unsat", "dom(R,D) & subset(R,D) & R neq {}"),
        // Each element has a successor, so only a cycle is a model.
        ("sat", "dom(R,A) & ran(R,B) & subset(B,A) & R neq {} & comp(R,R,S) & id(A,I) & disj(R,I) & disj(S,I)"),
    ]);
}

#[test]
fn smtlib_operators_and_binders() {
    let declarations = "(declare-sort E 0)(declare-const a E)(declare-const A (Set Int))(declare-fun f (E) E)
        (declare-const R (Relation E E))(declare-const S (Relation E E))(declare-const U (Relation E))";
    Folder::with(&[]).certify_formulas(declarations, &[
        ("unsat", "(distinct (rel.transpose (rel.join R S)) (rel.join (rel.transpose S) (rel.transpose R)))"),
        ("sat", "(distinct (rel.join R S) (rel.join S R))"),
        ("unsat", "(not (set.subset (rel.iden U) (rel.product U U)))"),
        ("sat", "(distinct (rel.iden U) (rel.product U U))"),
        ("unsat", "(set.member 1 (set.map (lambda ((x Int)) (* 2 x)) A))"),
        ("unsat", "(not (set.all (lambda ((x Int)) (> x 0)) (set.filter (lambda ((x Int)) (> x 5)) A)))"),
        ("sat", "(and (set.some (lambda ((x Int)) (> x 5)) A) (= (set.card A) 2))"),
        ("sat", "(= A (set.comprehension ((x Int)) (and (< 0 x) (< x 4)) (* x x)))"),
        ("unsat", "(and (forall ((x E)) (= (f (f x)) x)) (exists ((y E)) (and (= (f y) (f a)) (distinct y a))))"),
        ("sat", "(forall ((x E)) (and (distinct (f x) x) (set.member (tuple x (f x)) R)))"),
    ]);
}
