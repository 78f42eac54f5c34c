//! `syllog solve DIR --out STORE` and `syllog merge`.

use std::fs;
use std::io::{BufRead, BufReader};

use crate::support::{Folder, Run, SYLLOG, pigeonhole, transcript};

const MANIFEST: &str = "store/manifest.jsonl";

pub fn problems() -> Folder {
    Folder::with(&[
        ("in/a.smt2", "(declare-const x Int)\n(check-sat)\n(assert (< x x))\n(check-sat)\n"),
        ("in/b.mlss", "prove a ∩ b ⊆ a.\n"),
        ("in/deep/c.slog", ":- consult('facts.slog').\n?- red(X) & X neq a.\n"),
        ("in/deep/facts.slog", "red(a).\n"),
        ("in/.hidden/d.mlss", "not a problem"),
        ("in/notes.txt", "not a problem"),
    ])
}

/// So many easy problems, half of them satisfiable.
pub fn many(count: usize) -> Folder {
    let folder = Folder::with(&[]);
    for number in 0..count {
        let goal = format!("?- X in {{{number}}} & X neq {}.\n", number / 2 * 2);
        folder.write(&format!("in/{}/{number}.slog", number % 3), goal);
    }
    folder
}

/// With one job, so that the lines are in order.
pub fn fill(folder: &Folder, more: &[&str]) -> Run {
    folder.solve(&[&["in", "--out", "store", "--jobs", "1"], more].concat())
}

#[test]
fn a_second_run_solves_only_what_changed() {
    let folder = problems();
    let mut runs = vec![fill(&folder, &[]).exits(0), fill(&folder, &["--json"]).exits(0)];
    folder.edit("in/a.smt2", "(check-sat)", "; only a comment\n(check-sat)");
    folder.edit("in/deep/facts.slog", "red(a).", "red(a). red(b).");
    folder.write("in/false.mlss", "prove a ⊆ b.\n");
    folder.write("in/typo.mlss", "prove a ⊆ .\n");
    folder.write("in/empty.slog", "");
    runs.extend([fill(&folder, &[]).exits(2), folder.check(&["in", "store"]).exits(2)]);
    insta::assert_snapshot!(transcript(runs));
}

#[test]
fn a_stored_certificate_is_the_one_that_cert_writes() {
    let folder = problems();
    fill(&folder, &[]).exits(0);
    for name in ["a.smt2", "b.mlss", "deep/c.slog"] {
        folder.certify(&format!("in/{name}"));
        assert_eq!(folder.read(&format!("store/certs/{name}.cert")), folder.read("out.cert"));
    }
}

#[test]
fn damage_is_repaired() {
    let folder = problems();
    fill(&folder, &[]).exits(0);
    let whole = folder.text(MANIFEST);
    folder.edit(MANIFEST, r#"["sat","unsat"]"#, r#"["sat","sat"]"#);
    folder.write("store/certs/b.mlss.cert", "cut");
    fs::remove_file(folder.path("store/certs/deep/c.slog.cert")).unwrap();
    assert_eq!(fill(&folder, &[]).exits(0).stderr(), "4 files: 1 skipped, 3 solved\n");
    assert_eq!(folder.text(MANIFEST), whole);
    folder.check(&["in", "store"]).exits(0);
}

#[test]
fn a_mistyped_query_is_not_skipped() {
    let folder = problems();
    folder.write("in/rules.slog", "p :- not q.\nfalse :- p.\n:- q.\n");
    fill(&folder, &[]).exits(0);
    for (text, cause) in [
        ("p(X) :- X = a &\n?- p(b).", "slip.slog:2:1: this query stands inside another sentence"),
        ("?- X = a &\n?- X = b.", "slip.slog:2:1: this query stands inside another sentence"),
        ("? - X = a.", "slip.slog:1:1: `=` is built in"),
        ("un(A,B,C) & nsubset(A,C).", "slip.slog:1:1: these goals have no head"),
    ] {
        folder.write("in/slip.slog", text);
        for run in [fill(&folder, &[]).exits(2), folder.check(&["in", "store"]).exits(2)] {
            assert!(run.stdout().contains("slip.slog: unreadable"), "{run}");
            assert!(run.stdout().contains(cause), "{run}");
        }
    }
}

#[test]
fn a_killed_run_has_lost_nothing_that_it_reported() {
    let folder = problems();
    folder.write("in/hard.smt2", pigeonhole(14) + "(check-sat)");
    let mut child =
        folder.command(SYLLOG, &["solve", "in", "--out", "store", "-j1"]).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.nth(3).unwrap().unwrap(), "deep/facts.slog: skipped: it asks no query");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(
        folder.check(&["in", "store"]).exits(1).stderr(),
        "5 files: 1 missing, 1 skipped, 3 verified\n"
    );
    folder.write("in/hard.smt2", "(check-sat)");
    assert_eq!(
        fill(&folder, &[]).exits(0).stderr(),
        "5 files: 3 re-checked, 1 skipped, 1 solved\n"
    );
}

#[test]
fn a_write_that_was_cut_off_anywhere_is_resumed() {
    let folder = many(2);
    fill(&folder, &[]).exits(0);
    let whole = folder.text(MANIFEST);
    let ends: Vec<_> = whole.match_indices('\n').map(|(at, _)| at).collect();
    for length in [ends[0] + 1, ends[0] + 2, ends[1] - 9, ends[1], ends[1] + 1, ends[2]] {
        folder.write(MANIFEST, &whole[..length]);
        folder.write("store/incoming", "half a certificate");
        let kept = usize::from(length > ends[1]);
        assert_eq!(
            folder.check(&["in", "store"]).exits(1).stdout().matches("verified").count(),
            kept
        );
        assert_eq!(fill(&folder, &[]).exits(0).stdout().matches("re-checked").count(), kept);
        assert_eq!(folder.text(MANIFEST), whole);
        assert!(!folder.path("store/incoming").exists());
    }
}

#[test]
fn an_unknown_is_tried_again_only_with_more() {
    let folder = Folder::with(&[("in/hard.smt2", &(pigeonhole(14) + "(check-sat)"))]);
    let attempt = |seconds| fill(&folder, &["--timeout", seconds]).exits(3).stdout().to_owned();
    let anew = "hard.smt2: unknown: the time limit was reached";
    assert!(attempt("0.1").starts_with(anew));
    folder.edit(MANIFEST, r#""milliseconds":100,"#, r#""milliseconds":600000,"#);
    assert!(attempt("600").starts_with("hard.smt2: unknown, as before: the time limit"));
    // The same limit would do, were the solver the same.
    folder.edit(MANIFEST, r#""solver":""#, r#""solver":"before "#);
    assert!(attempt("0.1").starts_with(anew));
    assert!(folder.check(&["in", "store"]).exits(3).stdout().starts_with("hard.smt2: unknown"));
}

#[test]
fn the_memory_limit_keeps_the_answers_so_far_and_spares_the_other_problems() {
    let folder = Folder::with(&[
        ("in/hog.smt2", &format!("(check-sat){}(check-sat)", pigeonhole(40))),
        ("in/small.mlss", "prove a ⊆ a."),
    ]);
    let limited = || fill(&folder, &["--memory", "60M", "--timeout", "300"]).exits(3);
    insta::assert_snapshot!(transcript([
        limited(),
        limited(),
        folder.check(&["in", "store"]).exits(3)
    ]));
}

#[test]
fn a_limit_that_stops_the_reading_takes_no_certificate_away() {
    let assertions =
        (0..50_000).map(|it| format!("(declare-const x{it} Int)(assert (= x{it} x{it}))"));
    let folder = Folder::with(&[(
        "in/long.smt2",
        &(assertions.collect::<String>() + "(assert false)(check-sat)"),
    )]);
    let starved = || fill(&folder, &["--memory", "1K"]).exits(3);
    assert!(starved().stdout().contains("the memory limit was reached"));
    fill(&folder, &[]).exits(0);
    assert!(starved().stdout().contains("the memory limit was reached"));
    folder.check(&["in", "store"]).exits(0);
}

#[test]
fn what_is_gone_stays_until_it_is_pruned() {
    let folder = problems();
    fill(&folder, &[]).exits(0);
    fs::remove_file(folder.path("in/b.mlss")).unwrap();
    folder.write("in/deep/c.slog", "blue(a).\n");
    let audit = || folder.check(&["in", "store"]);
    let runs =
        [fill(&folder, &[]), audit().exits(1), fill(&folder, &["--prune"]), audit().exits(0)];
    assert!(!folder.path("store/certs/b.mlss.cert").exists());
    insta::assert_snapshot!(transcript(runs));
}

#[test]
fn shards_divide_the_work_and_merge_to_the_whole() {
    let folder = many(24);
    fill(&folder, &[]).exits(0);
    let solve = |shard, out| folder.solve(&["in", "--shard", shard, "--out", out]).exits(0);
    let counts = [solve("1/3", "1"), solve("2/3", "2"), solve("3/3", "3")]
        .map(|it| it.stdout().lines().count());
    // The assignment is documented, so that machines with different releases agree.
    assert_eq!(counts, [9, 6, 9]);
    folder.syllog(&["merge", "1", "2", "--out", "merged"]).exits(0);
    folder.check(&["in", "merged"]).exits(1);
    folder.syllog(&["merge", "3", "1", "merged", "--out", "merged"]).exits(0);
    folder.check(&["in", "merged"]).exits(0);
    assert_eq!(folder.text("merged/manifest.jsonl"), folder.text(MANIFEST));
}

#[test]
fn shards_can_share_one_store() {
    let folder = many(40);
    fill(&folder, &[]).exits(0);
    let start = |shard| {
        folder
            .command(SYLLOG, &["solve", "in", "--out", "shared", "--prune", "--shard", shard])
            .spawn()
    };
    for child in ["1/4", "2/4", "3/4", "4/4"].map(start) {
        let output = child.unwrap().wait_with_output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    assert_eq!(folder.text("shared/manifest.jsonl"), folder.text(MANIFEST));
    folder.check(&["in", "shared"]).exits(0);
}

#[test]
fn a_merge_names_damage_and_disagreement() {
    let folder = problems();
    fill(&folder, &[]).exits(0);
    folder.write("in/b.mlss", "prove a ⊆ a ∪ b.\n");
    folder.solve(&["in", "--out", "later"]).exits(0);
    folder.edit("later/manifest.jsonl", r#"["sat","unsat"]"#, r#"["sat","sat"]"#);
    folder.write("later/certs/deep/c.slog.cert", "cut");
    insta::assert_snapshot!(transcript([
        folder.syllog(&["merge", "store", "later", "--out", "merged"]).exits(1),
        folder.check(&["in", "merged"]).exits(0),
        folder.syllog(&["merge", "store", "nowhere", "--out", "other"]).exits(2),
    ]));
}

#[test]
fn refusals() {
    let folder = problems();
    folder.write("empty/notes.txt", "");
    let runs = [
        &["in"][..],
        &["in/b.mlss", "--out", "store"],
        &["nowhere", "--out", "store"],
        &["empty", "--out", "store"],
        &["in", "--out", "in"],
        &["in", "--out", "in/b.mlss"],
        &["in", "--out", "store", "--shard", "0/2"],
        &["in", "--out", "store", "--memory", "500"],
        &["in", "--out", "store", "--jobs", "0"],
    ];
    insta::assert_snapshot!(transcript(runs.map(|args| folder.solve(args).exits(2))));
    assert!(folder.solve(&["in/b.mlss", "--jobs", "2"]).exits(2).stderr().contains("--out"));
    assert_eq!(folder.names(), ["empty", "in"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_and_a_failed_output_are_errors_and_the_run_resumes() {
    let folder = many(12);
    let shell = |script: &str| folder.run("sh".as_ref(), &["-c", script, SYLLOG], b"").exits(2);
    let full = shell(r#"trap '' XFSZ; ulimit -f 2; "$0" solve in --out store"#);
    assert!(full.stderr().starts_with("error: cannot write store/manifest.jsonl: "), "{full}");
    let reported = full.stdout().lines().count();
    assert!(reported > 0);
    assert_eq!(
        folder.check(&["in", "store"]).exits(1).stdout().matches("verified").count(),
        reported
    );
    let mute = shell(r#""$0" solve in --out store >/dev/full"#);
    assert!(mute.stderr().starts_with("error: cannot write the output: "), "{mute}");
    fill(&folder, &[]).exits(0);
    folder.check(&["in", "store"]).exits(0);
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_a_broken_one_is_named() {
    let folder = Folder::with(&[
        ("elsewhere/a.mlss", "prove a ⊆ a."),
        ("in/-new\nline.mlss", "prove a ⊆ a."),
    ]);
    for (target, link) in
        [("../elsewhere", "in/linked"), ("gone", "in/broken.mlss"), ("gone", "in/broken")]
    {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    insta::assert_snapshot!(transcript([
        fill(&folder, &[]).exits(2),
        folder.check(&["in", "store"]).exits(2)
    ]));
}

#[cfg(unix)]
#[test]
fn a_terminal_shows_progress() {
    let folder = many(3);
    let mut command = std::process::Command::new(SYLLOG);
    command
        .args(["solve", "in", "--out", "store"])
        .current_dir(folder.path(""))
        .env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(120_000)).unwrap();
    terminal.exp_string(" 3/3 ").unwrap();
    terminal.exp_string("3 files: 3 solved").unwrap();
}
