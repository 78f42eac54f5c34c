//! Stores of specifications and of programs with stable models.

use std::fs;

use crate::claims::{RULES, SPEC};
use crate::stores::fill;
use crate::support::{Folder, Run, repository};

#[track_caller]
fn says(run: &Run, lines: &[&str]) {
    let found: Vec<_> = run.stdout().lines().collect();
    assert_eq!(found.len(), lines.len(), "{run}");
    assert!(found.iter().zip(lines).all(|(found, start)| found.starts_with(start)), "{run}");
}

fn mixed() -> Folder {
    Folder::with(&[
        ("in/both.slog", &format!("{SPEC}?- start(S).\n")),
        ("in/rules.slog", RULES),
        ("in/spec.slog", SPEC),
    ])
}

#[test]
fn obligations_and_stable_models_are_stored_and_audited() {
    let folder = mixed();
    let lines = |word: &str, models: &str| {
        [
            format!("both.slog: {word} (sat)"),
            format!("both.slog: {word}: "),
            format!("rules.slog: {word}: {models}"),
            format!("spec.slog: {word}: "),
        ]
    };
    for (run, lines) in [
        (fill(&folder, &[]), lines("solved", "its stable models")),
        (fill(&folder, &[]), lines("re-checked", "its stable models")),
        (folder.check(&["in", "store"]), lines("verified", "complete: 2 stable models")),
    ] {
        says(&run.exits(0), &lines.each_ref().map(String::as_str));
    }
    folder.check(&["in/spec.slog", "store/certs/spec.slog", "--expect", "obligations"]).exits(0);
    folder.check(&["in", "store", "--expect", "sat,models=2,obligations"]).exits(0);
    let narrow = folder.check(&["in", "store", "--expect", "unsat,obligations"]).exits(1);
    assert_eq!(narrow.stderr().lines().last(), Some("3 files: 2 unexpected, 1 verified"));
    let json = folder.check(&["in", "store", "--json"]).exits(0);
    assert_eq!(json.stdout().matches(r#""claim":"obligations""#).count(), 2);
}

#[test]
fn shards_of_them_merge_to_the_whole() {
    let folder = mixed();
    fill(&folder, &[]).exits(0);
    for (shard, out) in [("1/2", "1"), ("2/2", "2"), ("1/2", "store"), ("2/2", "store")] {
        folder.solve(&["in", "--prune", "--shard", shard, "--out", out]).exits(0);
    }
    folder.syllog(&["merge", "1", "2", "--out", "merged"]).exits(0);
    assert_eq!(folder.text("merged/manifest.jsonl"), folder.text("store/manifest.jsonl"));
    folder.check(&["in", "merged"]).exits(0);
}

#[test]
fn one_obligation_that_is_missing_stale_or_false_fails_the_audit() {
    let folder = Folder::with(&[("in/spec.slog", SPEC)]);
    let audit = |code, start| says(&folder.check(&["in", "store"]).exits(code), &[start]);
    fill(&folder, &[]).exits(0);
    fs::remove_file(folder.path("store/certs/spec.slog/add_pi_small.cert")).unwrap();
    audit(1, "spec.slog: missing");
    fill(&folder, &[]).exits(0);
    let manifest = folder.text("store/manifest.jsonl");
    let others = manifest.split_inclusive('\n').filter(|it| !it.contains("add_pi_small"));
    folder.write("store/manifest.jsonl", others.collect::<String>());
    audit(1, "spec.slog: missing");
    folder.edit("in/spec.slog", "un(S,{a}", "un(S,{c}");
    audit(1, "spec.slog: stale");
    assert!(fill(&folder, &[]).exits(1).stdout().contains("add_pi_small: counterexample"));
    audit(1, "spec.slog: counterexample");
    folder.write("in/spec.slog", SPEC.replace("add", "put"));
    fill(&folder, &[]).exits(0);
    audit(0, "spec.slog: verified");
    folder.edit("in/spec.slog", "invariant(small)", "invariant(absent)");
    fill(&folder, &[]).exits(2);
    audit(2, "spec.slog: unreadable");
}

#[test]
fn a_list_that_is_cut_short_is_unknown() {
    let choices = "on(X) :- X in int(1,40) & neg(off(X)). off(X) :- X in int(1,40) & neg(on(X)).";
    let folder = Folder::with(&[("in/many.slog", choices)]);
    says(&fill(&folder, &["--timeout", "1"]).exits(3), &["many.slog: unknown"]);
    says(&folder.check(&["in", "store"]).exits(3), &["many.slog: unknown"]);
}

#[test]
fn a_library_is_skipped() {
    let folder = Folder::with(&[
        ("in/choice.slog", RULES),
        ("in/main.slog", ":- consult(choice).\n:- a.\n"),
        ("in/plain.slog", "even(0).\neven(s(s(N))) :- even(N).\n"),
        ("in/unsafe.slog", "absent(X,S) :- neg(X in S).\n"),
    ]);
    for run in [fill(&folder, &[]), folder.check(&["in", "store"])] {
        let unsafe_rule = "unsafe.slog: skipped: it asks no query, and cannot be grounded";
        says(
            &run.exits(0),
            &["choice.slog: skipped", "main.slog", "plain.slog: skipped", unsafe_rule],
        );
    }
    assert!(folder.check(&["in", "store"]).stdout().contains("complete: 1 stable model"));
    folder.write("in/unsafe.slog", "absent(X,S) :- neg(X in S).\n:- absent(a,{}).\n");
    fill(&folder, &[]).exits(2);
}

/// Never make this store anew: it was written by a release that stored only the proofs of queries.
#[test]
fn what_a_store_does_not_cover_is_not_verified() {
    let folder = Folder::with(&[]);
    let [problems, store] = ["problems", "store"]
        .map(|it| repository().join("tests/store-v1-skipped").join(it).display().to_string());
    says(
        &folder.check(&[&problems, &store]).exits(3),
        &[
            "both.slog: verified (sat)",
            "both.slog: unchecked: the store does not cover its obligations",
            "claim.mlss: verified (unsat)",
            "rules.slog: unchecked: the store does not cover its stable models",
            "spec.slog: unchecked: the store does not cover its obligations",
        ],
    );
    folder.syllog(&["merge", &store, "--out", "copy"]).exits(0);
    folder.solve(&[&problems, "--out", "copy"]).exits(0);
    folder.check(&[&problems, "copy"]).exits(0);
}
