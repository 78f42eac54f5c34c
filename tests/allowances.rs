//! The checker gives up past its allowance. Tiny ones stand for the usual one, so nothing is timed.

use std::io::Write;

use crate::claims::hostile;
use crate::support::{CHECKER, Folder};

#[test]
fn a_costly_certificate_is_given_up() {
    let folder = hostile();
    for certificate in ["hostile/memory.cert", "hostile/slow.cert"] {
        let run =
            folder.check(&["hostile/memory.slog", certificate, "--allowance", "0.02"]).exits(3);
        assert!(run.stdout().is_empty() && run.stderr().contains("--allowance"), "{run}");
    }
    for factor in ["0", "nan", "much"] {
        folder.check(&["hostile/memory.slog", "hostile/slow.cert", "--allowance", factor]).exits(2);
    }
}

#[test]
fn an_audit_goes_on_after_an_entry_that_is_given_up() {
    let folder = hostile();
    folder.write("in/a.slog", folder.read("hostile/memory.slog"));
    folder.write("in/b.mlss", "prove a ⊆ a.");
    folder.solve(&["in", "--out", "store"]).exits(0);
    let [honest, costly] =
        ["store/certs/a.slog.cert", "hostile/memory.cert"].map(|it| folder.read(it));
    folder.edit("store/manifest.jsonl", &syllog_audit::hash(&honest), &syllog_audit::hash(&costly));
    folder.write("store/certs/a.slog.cert", costly);
    let run = folder.check(&["in", "store", "--allowance", "0.1"]).exits(3);
    assert!(run.stdout().starts_with("a.slog: unknown: gave up: "), "{run}");
    assert!(run.stdout().ends_with("\nb.mlss: verified (unsat)\n"), "{run}");
}

/// The text of the comment alone takes more memory than a short input is allowed here.
#[test]
fn the_allowance_grows_with_the_input_and_what_it_consults() {
    let padding = format!("% {}\n", "-".repeat(40_000_000));
    let folder = Folder::with(&[
        ("long.slog", &format!("{padding}p(a).\n")),
        ("short.slog", ":- consult(long).\n?- p(a).\n"),
    ]);
    folder.certify("short.slog");
    folder.check(&["short.slog", "out.cert", "--allowance", "0.04"]).exits(0);
}

#[test]
fn waiting_for_standard_input_does_not_count() {
    let folder = Folder::with(&[("goal.slog", "?- a = a.")]);
    folder.certify("goal.slog");
    let mut child =
        folder.command(&*CHECKER, &["goal.slog", "-", "--allowance", "0.1"]).spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_secs(1));
    child.stdin.take().unwrap().write_all(&folder.read("out.cert")).unwrap();
    assert!(child.wait_with_output().unwrap().status.success());
}

#[test]
fn facts_that_share_their_parts_are_printed_in_full() {
    let run = hostile().check(&["--statement", "hostile/doubling_facts.slog"]).exits(3);
    assert!(run.stdout().len() < 20_000 && !run.stdout().contains('…'), "{run}");
    assert!(
        run.stdout().contains("\n  where §1 := ") && run.stdout().contains("\n  facts {"),
        "{run}"
    );
}

#[test]
fn a_stable_model_that_shares_its_parts_is_cut_short() {
    let (folder, program) = (hostile(), "hostile/doubling_facts.slog");
    folder.syllog(&["models", program, "--count", "--cert", "c"]).exits(0);
    let run = folder.check(&[program, "c", "--answers"]).exits(0);
    assert!(run.stdout().len() < 200_000 && run.stdout().contains('…'));
}
