//! `--timeout`. No test measures time: without the limit, each would never end.

use crate::support::{Folder, pigeonhole, transcript};

/// Enough for the easy parts on a loaded machine.
const LIMIT: &str = "2.5";

#[test]
fn each_query_has_its_own_limit() {
    let script = format!(
        "(push) {}\n(check-sat) (get-info :reason-unknown) (pop)\n(assert false) (check-sat)",
        pigeonhole(25)
    );
    let folder = Folder::with(&[("hard.smt2", &script)]);
    insta::assert_snapshot!(transcript([
        folder.solve(&["hard.smt2", "--timeout", LIMIT, "--cert", "out.cert"]).exits(3),
        folder.check(&["hard.smt2", "out.cert"]).exits(3),
    ]));
}

/// Opening a named pipe that nobody writes to never returns.
#[cfg(unix)]
#[test]
fn reading_that_is_stuck_is_unknown_and_the_next_file_is_solved() {
    let folder = Folder::with(&[("easy.slog", "?- a in {}.")]);
    assert!(folder.command("mkfifo", &["stuck.smt2"]).status().unwrap().success());
    insta::assert_snapshot!(transcript([
        folder.solve(&["stuck.smt2", "easy.slog", "--timeout", LIMIT]).exits(3),
        folder.solve(&["stuck.smt2", "--timeout", "0.01", "--json", "--cert", "out.cert"]).exits(3),
    ]));
    assert!(!folder.path("out.cert").exists());
}

#[test]
fn limits_are_positive_numbers_of_any_size() {
    let folder = Folder::with(&[]);
    for limit in ["0", "-1", "nan", "5s", ""] {
        let run = folder.solve(&["-e", "X = a", "--timeout", limit]).exits(2);
        assert!(run.stderr().contains("expected a number of seconds above 0"), "{run}");
    }
    for limit in ["1e18", "1e300", "inf"] {
        assert_eq!(folder.solve(&["-e", "X = a", "--timeout", limit]).exits(0).answers(), "sat");
    }
}
