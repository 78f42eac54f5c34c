//! What `syllog-check` accepts and rejects. A rejection prints no verdict, not even an early one.

use syllog::{Answer, Certificate, Language, Options, Problem, Reason, Solution};

use crate::support::{Folder, transcript};

const TWO_QUERIES: &str = "?- X in {a}.\n?- X in {}.\n";

fn solved() -> (Folder, Vec<u8>) {
    let folder = Folder::with(&[("two.slog", TWO_QUERIES)]);
    assert_eq!(folder.certify("two.slog"), "sat unsat");
    let bytes = folder.read("out.cert");
    (folder, bytes)
}

#[test]
fn every_changed_byte_and_every_cut_is_rejected() {
    let (folder, bytes) = solved();
    for place in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[place] ^= 1;
        for damaged in [&changed[..], &bytes[..place]] {
            let run = folder.check_from(&["two.slog", "-"], damaged).exits(1);
            assert!(run.stdout().is_empty() && run.stderr().starts_with("rejected: "), "{run}");
        }
    }
}

#[test]
fn damaged_files() {
    let (folder, bytes) = solved();
    let changed = |place: usize| {
        let mut bytes = bytes.clone();
        bytes[place] ^= 8;
        bytes
    };
    let files = [
        ("empty.cert", Vec::new()),
        ("text.cert", b"sat\nunsat\n".to_vec()),
        ("version.cert", changed(8)),
        ("cut.cert", bytes[..30].to_vec()),
        ("seal.cert", changed(bytes.len() - 1)),
        ("doubled.cert", bytes.repeat(2)),
    ];
    insta::assert_snapshot!(transcript(files.map(|(name, bytes)| {
        folder.write(name, bytes);
        folder.check(&["two.slog", name]).exits(1)
    })));
}

#[test]
fn other_problems() {
    let (folder, _) = solved();
    let problems = [
        "?- X in {b}. ?- X in {}.",
        "?- X in {a}. ?- X in {a}.",
        "?- X in {a}.",
        "?- X in {a}. ?- X in {}. ?- X = a.",
    ];
    let check = |problem| folder.check(&["-e", problem, "out.cert"]).exits(1);
    insta::assert_snapshot!(transcript(problems.map(check)));
}

#[test]
fn layout_is_no_part_of_the_problem() {
    let (folder, _) = solved();
    let text = "% The same.\r\n?-X in{ a }.  ?- X\r\n in {}.";
    assert_eq!(folder.check_from(&["-", "out.cert"], text).exits(0).answers(), "sat unsat");
}

#[test]
fn input_that_cannot_be_read() {
    let (folder, _) = solved();
    folder.write("bad.slog", "?- X in {a.\n");
    insta::assert_snapshot!(transcript(
        [
            &["missing.slog", "out.cert"][..],
            &["two.slog", "missing.cert"],
            &["two.slog", "."],
            &["bad.slog", "out.cert"],
            &["two.slog", "out.cert", "--language", "smtlib"],
            &["-", "-"],
        ]
        .map(|args| folder.check(args).exits(2))
    ));
}

#[test]
fn a_verified_counterexample_exits_1() {
    let folder = Folder::with(&[("false.mlss", "prove a ⊆ a.\nprove a ⊆ ∅.\n")]);
    insta::assert_snapshot!(transcript([
        folder.solve(&["false.mlss", "--cert", "out.cert"]).exits(1),
        folder.check(&["false.mlss", "out.cert"]).exits(1),
    ]));
}

#[test]
fn a_query_with_no_claim_exits_3() {
    let folder = Folder::with(&[("two.slog", TWO_QUERIES)]);
    let problem = Problem::read(TWO_QUERIES, Language::Setlog).unwrap();
    let mut solutions = problem.solve(&Options::default()).unwrap();
    let statement = problem.statement();
    solutions[1] = Solution::unknown(&statement.terms, &statement.queries[1], Reason::Memory);
    // Only the proof goes into a certificate.
    solutions[1].answer = Answer::Unsat(Vec::new());
    folder.write("out.cert", Certificate::of(&solutions).unwrap());
    assert_eq!(
        folder.check(&["two.slog", "out.cert"]).exits(3).stdout(),
        "verified sat\nunknown\n"
    );
}

/// Bindings in sequence, or a definition that captures `q`, would give the opposite answers.
#[test]
fn solver_and_checker_read_let_alike() {
    let script = "
        (declare-const p (Set Int)) (declare-const q (Set Int))
        (define-fun extra ((p (Set Int))) (Set Int) (set.minus q p))
        (assert (set.subset p q))
        (check-sat-assuming ((let ((p q) (q p)) (distinct p q))))
        (check-sat-assuming ((let ((q p)) (set.member 2 (extra q)))))
        (check-sat-assuming ((let ((p q) (q p)) (not (set.subset q p)))))";
    let folder = Folder::with(&[("let.smt2", script)]);
    assert_eq!(folder.certify("let.smt2"), "sat sat unsat");
    folder.write(
        "nested.smt2",
        script.replace("((p q) (q p)) (distinct p q)", "((p q)) (let ((q p)) (distinct p q))"),
    );
    folder.check(&["nested.smt2", "out.cert"]).exits(1);
    assert_eq!(folder.certify("nested.smt2"), "unsat sat unsat");
}

#[test]
fn deep_input_needs_no_larger_stack() {
    let depth = 20_000;
    let nested = format!("?- X = {}a{}.", "f(".repeat(depth), ")".repeat(depth));
    let folder = Folder::with(&[("deep.slog", &nested)]);
    assert_eq!(folder.certify("deep.slog"), "sat");
    let solutions = Problem::open(folder.path("deep.slog")).unwrap().solve(&Options::default());
    assert!(matches!(solutions.unwrap()[0].answer, Answer::Sat(_)));
}
