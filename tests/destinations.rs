//! Where output goes: no run damages a good file, and no closed or full stream causes a panic.

use std::io::{BufRead, BufReader, Write};

use crate::support::{Folder, SYLLOG, pigeonhole, transcript};

const GOAL: (&str, &str) = ("goal.slog", "?- X in {a}.\n");

#[test]
fn refused_destinations() {
    let folder = Folder::with(&[GOAL, ("other.slog", GOAL.1), ("plain", GOAL.1)]);
    insta::assert_snapshot!(transcript(
        [
            &["goal.slog", "--cert", "./goal.slog"][..],
            &["plain", "--cert", "plain"],
            &["--cert", "other.slog", "goal.slog"],
            &["goal.slog", "--cert", "."],
            &["goal.slog", "other.slog", "--cert", "out.cert"],
        ]
        .map(|args| folder.solve(args).exits(2))
    ));
    let missing = folder.solve(&["goal.slog", "--cert", "missing/out.cert"]).exits(2);
    assert!(missing.stdout().is_empty() && missing.stderr().contains("missing/out.cert"));
    assert_eq!(folder.names(), ["goal.slog", "other.slog", "plain"]);
    assert!(folder.names().iter().all(|name| folder.read(name) == GOAL.1.as_bytes()));
}

#[test]
fn a_bad_problem_leaves_the_old_certificate() {
    let late_fault = "(check-sat) (assert undeclared) (check-sat)";
    let folder = Folder::with(&[("bad.smt2", late_fault), ("out.cert", "old")]);
    assert_eq!(folder.solve(&["bad.smt2", "--cert", "out.cert"]).exits(2).answers(), "sat");
    folder.solve_from(&["-", "--cert", "out.cert"], late_fault).exits(2);
    folder.solve(&["-e", "X in", "--cert", "out.cert"]).exits(2);
    assert_eq!(folder.read("out.cert"), b"old");
    assert_eq!(folder.names(), ["bad.smt2", "out.cert"]);
}

#[test]
fn a_killed_run_leaves_the_old_certificate() {
    let script = format!("(check-sat) {} (check-sat)", pigeonhole(30));
    let folder = Folder::with(&[("hard.smt2", &script), ("out.cert", "old")]);
    let args = ["solve", "hard.smt2", "--cert", "out.cert"];
    let mut child = folder.command(SYLLOG, &args).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(first.unwrap().unwrap(), "sat");
    assert_eq!(folder.read("out.cert"), b"old");
    assert_eq!(folder.names(), ["hard.smt2", "out.cert"]);
}

#[test]
fn a_certificate_on_standard_output_moves_the_answers_aside() {
    let folder = Folder::with(&[GOAL]);
    for path in if cfg!(unix) { &["-", "/dev/stdout"][..] } else { &["-"] } {
        let run = folder.solve(&["goal.slog", "--cert", path]).exits(0);
        assert_eq!(run.stderr(), "sat\n  X = a\n");
        folder.check_from(&["goal.slog", "-"], &run.output.stdout).exits(0);
    }
    assert_eq!(folder.names(), ["goal.slog"]);
}

#[test]
fn a_closed_pipe_is_an_error() {
    let folder = Folder::with(&[]);
    let mut child = folder.command(SYLLOG, &["solve", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    // More than a pipe holds, in case a process that is starting has the other end for a moment.
    let script = format!("(echo \"{}\")", "x".repeat(1 << 21));
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"error: cannot write the output: "));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[GOAL]);
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    symlink("real.cert", folder.path("out.cert")).unwrap();
    folder.certify("goal.slog");
    assert_eq!(mode("real.cert"), mode("goal.slog"));
    fs::set_permissions(folder.path("real.cert"), Permissions::from_mode(0o640)).unwrap();
    folder.certify("goal.slog");
    assert_eq!(mode("real.cert"), 0o640);
    assert!(folder.path("out.cert").is_symlink());

    symlink("goal.slog", folder.path("alias")).unwrap();
    folder.solve(&["goal.slog", "--cert", "alias"]).exits(2);
    assert_eq!(folder.read("goal.slog"), GOAL.1.as_bytes());
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_written_and_not_replaced() {
    let folder = Folder::with(&[GOAL]);
    assert!(folder.command("mkfifo", &["pipe"]).status().unwrap().success());
    std::thread::scope(|scope| {
        scope.spawn(|| folder.solve(&["goal.slog", "--cert", "pipe"]).exits(0));
        assert_eq!(folder.check(&["goal.slog", "pipe"]).exits(0).answers(), "sat");
    });
    assert!(!folder.path("pipe").is_file());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[GOAL]);
    for args in [&["solve", "goal.slog"][..], &["solve", "goal.slog", "--cert", "-"], &["rules"]] {
        let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
        let output = folder.command(SYLLOG, args).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(str::from_utf8(&output.stderr).unwrap().contains("No space left on device"));
    }
}
