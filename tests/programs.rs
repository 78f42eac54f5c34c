//! Programs: clauses, recursion, negation and `consult`.

use crate::support::{Folder, transcript};

const LISTS: &str = "
append([],L,L).
append([H|T],L,[H|R]) :- append(T,L,R).
sum({},0).
sum({X/R},N) :- X nin R & sum(R,M) & N is M+X.
even(0).
even(N) :- N > 0 & M is N-2 & even(M).
";

fn with_queries(queries: &str) -> Folder {
    let folder = Folder::with(&[]);
    std::fs::create_dir_all(folder.path("src/lib")).unwrap();
    folder.write("src/lib/lists.slog", LISTS);
    folder.write("src/main.slog", format!(":- consult('lib/lists').\n{queries}"));
    folder
}

#[test]
fn both_commands_run_a_program() {
    let folder = with_queries(
        "?- append(X,Y,[1,2]).\n?- sum({1,2,3},N).\n?- X in int(0,5) & neg(even(X)).\n?- even(7).",
    );
    assert_eq!(folder.certify("src/main.slog"), "sat sat sat unsat");
    insta::assert_snapshot!(transcript([
        folder.syllog(&["answers", "src/main.slog", "--cert", "out.cert"]).exits(0),
        folder.check(&["src/main.slog", "out.cert"]).exits(0),
    ]));
}

#[test]
fn a_certificate_binds_every_file_read() {
    let folder = with_queries("?- even(4).");
    assert_eq!(folder.certify("src/main.slog"), "sat");
    folder.write("src/lib/lists.slog", format!("% A comment.{}", LISTS.replace(" & ", "\n & ")));
    folder.check(&["src/main.slog", "out.cert"]).exits(0);
    folder.write("src/lib/lists.slog", format!("{LISTS}unused(a)."));
    let rejected = folder.check(&["src/main.slog", "out.cert"]).exits(1);
    assert!(rejected.stderr().contains("not for this query"));
}

#[test]
fn a_loop_makes_nothing_true() {
    let run =
        Folder::with(&[]).solve(&["-e", "p(X) :- p(f(X)) or X > 0. ?- p(a).", "--timeout", "0.5"]);
    assert_eq!(run.exits(3).answers(), "unknown");
}

#[test]
fn the_variables_of_a_body_are_negated_properly() {
    let program = "linked(X) :- [X,Y] in {[a,b],[a,c]} & Y neq b.
        ?- neg(linked(a)). ?- neg(linked(b)).";
    assert_eq!(Folder::with(&[("p.slog", program)]).certify("p.slog"), "unsat sat");
}

#[test]
fn slips_are_named() {
    let folder = Folder::with(&[
        ("a.slog", ":- consult(b).\n?- true."),
        ("b.slog", ":- consult('a.slog')."),
        ("c.slog", "p(X) :- X in."),
    ]);
    let goals = [
        "parent(a,b). ?- parnet(a,X).",
        "parent(a,b). ?- parent(a).",
        "p :- write(a). ?- p.",
        "p :- neg(p). ?- p.",
        "un(A,B,C) :- A = B & C = B. ?- true.",
        ":- consult(missing). ?- true.",
        ":- consult(a). ?- true.",
        ":- consult(c). ?- true.",
    ];
    let refusals = goals.map(|goal| folder.solve(&["-e", goal]).exits(2));
    let warning = folder.solve(&["-e", "one(X,Y) :- X = 1. ?- one(1,2)."]).exits(0);
    insta::assert_snapshot!(transcript(refusals.into_iter().chain([warning])));
}
