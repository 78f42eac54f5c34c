//! What `syllog` prints: answers, models, JSON, diagnostics and rules.

use crate::support::{Folder, transcript};

fn problems() -> Folder {
    Folder::with(&[
        ("goals.slog", "?- X in {a,b} & X neq a & S = {X,[1,X]}.\n?- X in X.\n"),
        ("claims.mlss", "assume a ⊆ b.\nprove a ∩ b = a.\n\nprove b ⊆ a.\n"),
        (
            "script.smt2",
            "(declare-const s (Set Int))\n(assert (= s (set.insert 1 (set.singleton 2))))\n\
             (check-sat)\n(get-value ((set.minus s (set.singleton 1))))\n",
        ),
        ("bad.slog", "?- X in {a}.\n?- un(A,B).\n"),
        ("bad.mlss", "prove a ∪ ⊆ b.\n"),
        ("real.smt2", "(declare-const x Real)\n(check-sat)\n"),
        ("silent.smt2", "(assert true)\n"),
    ])
}

#[test]
fn goals_and_standard_input() {
    let folder = problems();
    insta::assert_snapshot!(transcript([
        folder.solve(&["-e", "{X,b} = {a,Y}"]),
        folder.solve(&["-e", "-1 in {}"]),
        folder.solve(&["-e", "prove a ∩ b ⊆ a"]),
        folder.solve(&["-e", "x in y"]),
        folder.solve(&["-e", "x in y", "--language", "mlss"]),
        folder.solve(&["-e", "(assert false) (check-sat)"]),
        folder.solve_from(&["-"], "(X = a or X = b) & X neq a"),
        folder.solve_from(&["-"], "(a ⊆ ∅) ∧ x ∈ a"),
    ]));
}

#[test]
fn a_goal_is_checked_as_it_was_solved() {
    let (folder, goal) = (problems(), "X in {a,b} & X neq a");
    folder.solve(&["-e", goal, "--cert", "out.cert"]).exits(0);
    assert_eq!(folder.check(&["-e", goal, "out.cert"]).exits(0).stdout(), "verified sat\n");
    assert_eq!(folder.check_from(&["-", "out.cert"], goal).exits(0).stdout(), "verified sat\n");
}

#[test]
fn utf16_is_read_from_a_file_and_from_standard_input() {
    let folder = problems();
    let units = "\u{feff}(assert false)\r\n(check-sat)\r\n".encode_utf16();
    folder.write("wide.smt2", units.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(folder.certify("wide.smt2"), "unsat");
    assert_eq!(folder.solve_from(&["-"], folder.read("wide.smt2")).exits(0).stdout(), "unsat\n");
}

#[test]
fn several_files() {
    let folder = problems();
    insta::assert_snapshot!(transcript([
        folder.solve(&["goals.slog", "claims.mlss", "script.smt2"]).exits(1),
        folder.solve(&["missing.slog", "claims.mlss"]).exits(2),
    ]));
}

#[test]
fn json() {
    let files = ["goals.slog", "claims.mlss", "script.smt2", "bad.slog", "missing.slog"];
    let run = problems().solve(&[&["--json"], &files[..]].concat()).exits(2);
    for line in run.stdout().lines() {
        assert!(serde_json::from_str::<serde_json::Value>(line).unwrap()["file"].is_string());
    }
    insta::assert_snapshot!(run.stdout());
}

#[test]
fn diagnostics() {
    let folder = problems();
    folder.write("damaged.mlss", b"\xef\xbb\xbfprove \xff");
    let runs = [
        &["bad.slog"][..],
        &["bad.mlss"],
        &["real.smt2"],
        &["silent.smt2"],
        &["damaged.mlss"],
        &["-e", ""],
        &["-"],
        &["-", "-"],
        &["goals.slog", "--language", "prolog"],
    ];
    let runs = runs.map(|args| folder.solve(args).exits(2));
    assert!(runs.iter().all(|run| run.stdout().is_empty()));
    insta::assert_snapshot!(transcript(runs));
}

#[test]
fn bad_usage_exits_2() {
    let folder = problems();
    for args in [&[][..], &["solve"], &["prove"], &["solve", "goals.slog", "-e", "X = a"]] {
        assert!(folder.syllog(args).exits(2).stderr().contains("Usage: syllog"));
    }
    assert!(folder.check(&["goals.slog"]).exits(2).stderr().contains("Usage: syllog-check"));
}

#[test]
fn rules() {
    let folder = problems();
    let all = folder.syllog(&["rules"]).exits(0);
    let headings = all.stdout().lines().filter(|line| !line.starts_with(' '));
    assert_eq!(headings.count(), syllog::rules::TABLE.len() + syllog::trace::TABLE.len());
    insta::assert_snapshot!(transcript([
        folder.syllog(&["rules", "double_negation", "extensionality"]).exits(0),
        folder.syllog(&["rules", "cut", "--json"]).exits(0),
        folder.syllog(&["rules", "magic"]).exits(2),
    ]));
}

#[test]
fn a_function_is_shown_by_its_rows() {
    let run = Folder::with(&[]).solve(&["-e", "satisfy f(x) ≠ f(y)", "--json"]).exits(0);
    let model = &serde_json::from_str::<serde_json::Value>(run.stdout()).unwrap()["model"];
    let f = |name: &str| {
        let row = model.get(format!("f({})", model[name].as_str().unwrap()));
        row.or(model.get("f(_)")).unwrap()
    };
    assert_ne!(f("x"), f("y"));
}

#[test]
fn an_urelement_is_not_named_as_a_variable_is() {
    let run = Folder::with(&[]).solve(&["-e", "satisfy e1 ≠ e2"]).exits(0);
    assert!(run.stdout().contains("= e3") && run.stdout().contains("= e4"), "{run}");
}

#[test]
fn a_full_stop_in_a_comment_ends_no_goal() {
    let typed = "X in {1,2} % or both.\n/* No.\n */ & X > 1.\nhalt. % bye\n";
    let run = Folder::with(&[]).run(crate::support::SYLLOG.as_ref(), &["repl"], typed.as_bytes());
    assert!(run.stdout().ends_with("help.\nX = 2\ncomplete: 1 answer\n"), "{run}");
    assert_eq!(run.stderr(), "");
}
