//! SMT-LIB on standard input, as a tool that drives a solver through a pipe uses it.

use std::io::{BufRead, BufReader, Write};

use crate::support::{Folder, SYLLOG};

/// Sends each command only when the one before has its answer, so a missing flush hangs the test.
/// No line end follows a command.
fn converse(folder: &Folder, args: &[&str], commands: &str) -> String {
    let mut child = folder.command(SYLLOG, &[&["solve", "-"], args].concat()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap());
    let mut text = String::new();
    for command in commands.lines().map(str::trim).filter(|command| !command.is_empty()) {
        input.write_all(command.as_bytes()).unwrap();
        text += &format!("> {command}\n");
        answers.read_line(&mut text).unwrap();
    }
    // The input is still open: `exit` alone must end the program.
    let status = child.wait().unwrap();
    text + &format!("exit {}", status.code().unwrap())
}

#[test]
fn each_command_is_answered_before_the_next() {
    let commands = r#"
        (set-option :print-success true)
        (get-info :name)
        (get-info :error-behavior)
        (get-info :nonsense)
        (set-option :random-seed 1)
        (get-option :print-success)
        (declare-const s (Set Int))
        (declare-const p Bool)
        (assert (! (= s (set.singleton 7)) :named seven))
        (check-sat)
        (get-value (s (set.member 8 s)))
        (get-assignment)
        (get-unsat-core)
        (push 1)
        (get-info :assertion-stack-levels)
        (assert (! (=> p (set.member 8 s)) :named eight))
        (check-sat-assuming (p))
        (get-unsat-core)
        (get-unsat-assumptions)
        (get-model)
        (pop 1)
        (echo "a ""quoted"" ) word")
        (check-sat)
        (exit)"#;
    let folder = Folder::with(&[("session.smt2", commands)]);
    insta::assert_snapshot!(converse(&folder, &["--cert", "out.cert"], commands));
    assert_eq!(folder.check(&["session.smt2", "out.cert"]).exits(0).answers(), "sat unsat sat");
}

#[test]
fn a_failed_command_bars_answers_until_its_scope_is_closed() {
    let commands = "
        (set-option :print-success true)
        (declare-const s (Set Int))
        (get-model)
        (get-value (t))
        (check-sat)
        (check-sat-assuming (t))
        (get-value (s))
        (push 1)
        (assert (set.member 1 t))
        (check-sat)
        (get-info :reason-unknown)
        (push 1)
        (pop 1)
        (check-sat)
        (pop 1)
        (check-sat)
        (asert false)
        (check-sat)
        (reset-assertions)
        (check-sat)
        (pop 1)
        (check-sat)
        (exit)";
    insta::assert_snapshot!(converse(&Folder::with(&[]), &[], commands));
}

#[test]
fn no_way_to_garble_an_assertion_gives_sat() {
    let folder = Folder::with(&[]);
    for garbled in [
        "assert false)",
        "(assert false false)",
        "((assert false))",
        "( ; get-model\n assert (< 0.5 0.25))",
        "(push 1) (pop 1 (assert false))",
        "(declare-const x Int) (define-const x Int 0)",
    ] {
        let run = folder.solve_from(&["-"], format!("(set-logic ALL) {garbled} (check-sat)"));
        assert_eq!(run.exits(2).answers(), "unknown", "{garbled}");
    }
}

#[test]
fn errors_name_their_line_and_an_unfinished_command_is_one() {
    let folder = Folder::with(&[]);
    let script = "\u{feff}; comment\r\n(check-sat)\r\n  (assert \"x\")\r\n(assert (and";
    insta::assert_snapshot!(crate::support::transcript([
        folder.solve_from(&["-"], script).exits(2),
        folder.solve_from(&["-", "--json"], script).exits(2),
    ]));
}

#[test]
fn a_core_names_only_formulas() {
    let script = "(declare-const p Bool) (assert (not p))
        (assert (set.member 1 (! (set.comprehension ((x Int)) p x) :named S)))
        (check-sat) (get-unsat-core)";
    assert_eq!(Folder::with(&[]).solve_from(&["-"], script).exits(0).stdout(), "unsat\n()\n");
}

#[test]
fn a_connective_is_no_constant() {
    let run = Folder::with(&[]).solve_from(&["-"], "(assert or) (check-sat)").exits(2);
    assert!(run.stdout().contains("`or` takes at least 1 argument"), "{run}");
}
