//! `syllog-check --statement`.

use crate::support::{Folder, repository, transcript};

#[test]
fn the_statement_comes_before_the_verdicts_and_alone_verifies_nothing() {
    let folder = Folder::with(&[
        ("claim.mlss", "assume x ∈ a.\nprove a ≠ ∅.\n"),
        ("program.slog", "even(0).\neven(s(s(N))) :- even(N).\n?- even(X) & dom(R,{X}).\n"),
        ("rules.slog", "a :- neg(b).\nb :- neg(a).\nc.\n"),
    ]);
    folder.certify("claim.mlss");
    insta::assert_snapshot!(transcript([
        folder.check(&["--statement", "claim.mlss", "out.cert"]).exits(0),
        folder.check(&["--statement", "program.slog"]).exits(3),
        folder.check(&["--statement", "rules.slog"]).exits(3),
        folder.check(&["--statement", "program.slog", "out.cert"]).exits(1),
    ]));
}

#[test]
fn a_specification_shows_the_obligations_that_are_checked() {
    let (folder, certs) = (Folder::with(&[]), repository().join("certs"));
    let names = ["library.slog", "library"].map(|name| folder.copy(&certs.join(name)));
    let headings = |args: &[&str], code| {
        let run = folder.check(&[&["--statement", &names[0]], args].concat()).exits(code);
        run.stdout()
            .lines()
            .filter(|it| it.starts_with("obligation "))
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let one = headings(&["library/lend_pi_lentOnce.cert"], 0);
    assert_eq!(one, ["obligation lend_pi_lentOnce, which must be unsat"]);
    assert_eq!(headings(&[], 3).len(), 16);
    assert_eq!(headings(&[&names[1]], 0), headings(&[], 3));
}

#[test]
fn no_name_passes_for_something_else() {
    let script = "(declare-const |x ∈ y| Int) (declare-const |x₀| Int) (declare-const |1| Int)
        (declare-const |a\nverified unsat| Int) (declare-const |\u{202e}b| Int)
        (assert (exists ((z Int)) (distinct z |x ∈ y| |x₀| |1| |a\nverified unsat| |\u{202e}b|)))
        (check-sat)";
    let folder = Folder::with(&[("names.smt2", script), ("twins.slog", "?- _ neq _.")]);
    insta::assert_snapshot!(transcript(
        ["names.smt2", "twins.slog"].map(|it| folder.check(&["--statement", it]))
    ));
}

#[test]
fn shared_terms_are_named_and_nothing_is_cut() {
    let lets =
        (0..100).map(|it| format!("(let ((t{} (f t{it} t{it}))) ", it + 1)).collect::<String>();
    let tower = format!("{lets}(= t100 t0){}", ")".repeat(100));
    let script = format!(
        "(declare-fun f (Int Int) Int) (declare-const t0 Int)
         (assert {tower}) (assert (forall ((t0 Int)) {tower})) (check-sat)"
    );
    let run =
        Folder::with(&[("tower.smt2", &script)]).check(&["--statement", "tower.smt2"]).exits(3);
    assert!(run.stdout().len() < 20_000 && !run.stdout().contains('…'));
    for name in ["where §1 := f(f(", "where §2(x₀) := f(f("] {
        assert!(run.stdout().contains(name), "{run}");
    }
}
