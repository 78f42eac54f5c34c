//! Input of the sizes that must work, and input that is past a limit of `docs/limits.md`.

use crate::support::Folder;

const MANY: usize = 100_000;
const DEEP: usize = 10_000;

fn each(count: usize, between: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(between)
}

fn nest(open: &str, middle: &str, close: &str) -> String {
    [&open.repeat(DEEP), middle, &close.repeat(DEEP)].concat()
}

/// The answers of `solve`, which runs the checker before it gives one.
#[track_caller]
fn answers(name: &str, text: &str) -> String {
    Folder::with(&[(name, text)]).solve(&[name]).exits(0).answers()
}

#[track_caller]
fn refuses(command: &str, name: &str, text: &str, cause: &str) {
    let run = Folder::with(&[(name, text)]).syllog(&[command, name]).exits(2);
    assert!(run.stderr().contains(cause) && run.stderr().contains(&format!("{name}:")), "{run}");
    assert!(run.stderr().len() < 2000);
}

#[test]
fn a_hundred_thousand_assertions() {
    let chain = each(MANY, "\n", |i| {
        format!("(declare-const s{} (Set Int)) (assert (set.subset s{i} s{0}))", i + 1)
    });
    let script = format!(
        "(declare-const s0 (Set Int)) {chain} (assert (not (set.subset s0 s{MANY}))) (check-sat)"
    );
    assert_eq!(Folder::with(&[("a.smt2", &script)]).certify("a.smt2"), "unsat");
    let chain = each(MANY, "\n", |i| format!("assume s{i} ⊆ s{}.", i + 1));
    assert_eq!(answers("a.mlss", &format!("{chain} prove s0 ⊆ s{MANY}.")), "unsat");
    let goals = each(MANY, " & ", |i| format!("X{i} in S"));
    assert_eq!(answers("a.slog", &format!("?- {goals}.")), "sat");
    let facts = each(MANY, "\n", |i| format!("p({i})."));
    assert_eq!(answers("a.slog", &format!("{facts} ?- p(77777).")), "sat");
}

#[test]
fn a_set_of_a_hundred_thousand_members() {
    let members = each(MANY, ",", |i| format!("a{i}"));
    assert_eq!(answers("a.slog", &format!("?- S = {{{members}}} & X in S & X neq a0.")), "sat");
    assert_eq!(answers("a.mlss", &format!("prove a7 ∈ {{{members}}}.")), "unsat");
    let counted = format!("?- size(S, N) & un({{{members}}}, {{a1, b}}, S).");
    let run = Folder::with(&[("a.slog", &counted)]).solve(&["a.slog"]).exits(0);
    assert!(run.stdout().contains(&format!("N = {}", MANY + 1)));
    let members = each(MANY, " ", |i| (2 * i).to_string());
    let script =
        format!("(assert (set.member 3 (set.insert {members} (set.singleton 1)))) (check-sat)");
    assert_eq!(answers("a.smt2", &script), "unsat");
}

#[test]
fn terms_ten_thousand_deep() {
    let (left, right, cyclic) = (nest("{", "X", "}"), nest("{", "a", "}"), nest("f(", "X", ")"));
    let goals = format!("?- {left} = {right}. ?- X = {cyclic}.");
    assert_eq!(Folder::with(&[("a.slog", &goals)]).certify("a.slog"), "sat unsat");
    assert_eq!(answers("a.mlss", &format!("x = {left}. X = {left}.")), "sat unsat");
    let union = nest("(set.union s ", "(set.singleton 0)", ")");
    let script =
        format!("(declare-const s (Set Int)) (assert (not (set.member 0 {union}))) (check-sat)");
    assert_eq!(answers("a.smt2", &script), "unsat");
    let calls = each(DEEP, "\n", |i| format!("p{}(X) :- p{i}(X).", i + 1));
    assert_eq!(answers("a.slog", &format!("p0(1). {calls} ?- p{DEEP}(2).")), "unsat");
}

#[test]
fn a_million_levels_are_refused() {
    let cause = "deeper than 100000";
    refuses("solve", "a.slog", &format!("?- X = {}", "{".repeat(1_000_000)), cause);
    refuses("solve", "a.mlss", &"(".repeat(1_000_000), cause);
    refuses("solve", "a.smt2", &format!("(assert {}", "(not ".repeat(1_000_000)), "100000");
}

#[test]
fn what_doubles_at_each_level_is_shared_or_refused() {
    let doubled = "(let ((x (+ x x))) ".repeat(200) + "(= x 1)" + &")".repeat(200);
    let script = format!("(declare-const x Int) (assert {doubled}) (check-sat)");
    assert_eq!(answers("a.smt2", &script), "unsat");

    let definitions = each(60, "\n", |i| {
        format!("(define-fun f{} ((x Int)) Int (g (f{i} (g x 0)) (f{i} (g x 1))))", i + 1)
    });
    let start = "(declare-fun g (Int Int) Int) (define-fun f0 ((x Int)) Int x)";
    let script = format!("{start} {definitions} (assert (= (f60 0) 0)) (check-sat)");
    refuses("solve", "a.smt2", &script, "expand past");

    let clauses =
        each(60, "\n", |i| format!("dec_pp_type(p{}(T)). p{0}(X) :- p{i}(X) & p{i}(X).", i + 1));
    let program = format!("dec_pp_type(p0(T)). p0(X) :- X = X. {clauses} ?- p60(1).");
    refuses("solve", "a.slog", &program, "polymorphic calls expand to over 5000000 terms");
}

#[test]
fn consulting_ends() {
    let folder =
        Folder::with(&[("a.slog", ":- consult(b). ?- true."), ("b.slog", ":- consult(a).")]);
    let run = folder.solve(&["a.slog"]).exits(2);
    assert!(run.stderr().contains("a.slog consults itself") && run.stderr().contains("b.slog:1:"));

    // Each file consults the next twice.
    let link = |i: usize| format!(":- consult(f{}). :- consult(f{0}).", i + 1);
    (0..201).for_each(|i| folder.write(&format!("f{i}.slog"), link(i)));
    folder.write("f201.slog", "p.");
    assert_eq!(folder.solve(&["-e", ":- consult(f2). ?- p."]).exits(0).answers(), "sat");
    let run = folder.solve(&["-e", ":- consult(f0). ?- p."]).exits(2);
    assert!(run.stderr().contains("over 200 files consult each other"), "{run}");
}

#[test]
fn a_grounding_pays_for_its_tests_and_its_plans() {
    let cause = "the grounding passes its limit";
    let costly = "p(X) :- X in int(1,200000) & foreach(Y in int(1,100000), Y + X > 0).";
    refuses("models", "a.slog", costly, cause);
    let body = each(DEEP, " & ", |i| format!("q({i})"));
    refuses("models", "a.slog", &format!("q(0). p :- {body}."), cause);
}

#[test]
fn a_machine_may_be_deep_but_not_have_obligations_without_end() {
    let start = "variables([S]). initial(i). i(S) :- S = 1.";
    let deep = format!("{start} invariant(v). v(S) :- {}.", nest("(S = 1 & ", "true", ")"));
    let run = Folder::with(&[("a.slog", &deep)]).syllog(&["verify", "a.slog"]).exits(0);
    assert_eq!(run.stdout(), "i_sat_v: proved\n");
    let parts = each(150, "\n", |i| format!("invariant(v{i}). v{i}. operation(o{i}). o{i}."));
    refuses("verify", "a.slog", &format!("{start} {parts}"), "over 20000 obligations");
}

#[test]
fn warnings_stop_at_a_hundred() {
    let program = each(1000, "\n", |i| format!("p({i},Unused).")) + " ?- true.";
    let run = Folder::with(&[("a.slog", &program)]).solve(&["a.slog"]).exits(0);
    assert_eq!(run.stderr().matches("warning").count(), 100);
}

#[cfg(unix)]
#[test]
fn a_file_without_end_is_refused() {
    let folder = Folder::with(&[("none.cert", "")]);
    for run in [folder.solve(&["/dev/zero"]), folder.check(&["/dev/zero", "none.cert"])] {
        assert!(run.exits(2).stderr().contains("larger than the limit of 256 MiB"));
    }
}
