//! `syllog-check DIR STORE`.

use std::fs;

use serde_json::Value;
use syllog_audit::hash;

use crate::stores::{fill, many, problems};
use crate::support::{Folder, repository, transcript};

const MANIFEST: &str = "store/manifest.jsonl";

/// Never make this store anew: every later release must read it as it is.
#[test]
fn the_committed_store_of_version_1_is_read() {
    let folder = Folder::with(&[]);
    let [problems, store] = ["problems", "store"]
        .map(|it| repository().join("tests/store-v1").join(it).display().to_string());
    let audit = folder.check(&[&problems, &store]).exits(3);
    folder.syllog(&["merge", &store, "--out", "copy"]).exits(0);
    assert_eq!(folder.check(&[&problems, "copy"]).stdout(), audit.stdout());
    let again = folder.solve(&[&problems, "--out", "copy"]).exits(0);
    assert_eq!(again.stderr(), "6 files: 3 re-checked, 1 skipped, 2 solved\n");
    insta::assert_snapshot!(audit.stdout());
}

#[test]
fn each_defect_is_named() {
    let folder = many(9);
    fill(&folder, &[]).exits(0);
    let certificate = |name| format!("store/certs/{name}.slog.cert");
    fs::remove_file(folder.path(&certificate("0/0"))).unwrap();
    folder.write(&certificate("0/3"), &folder.read(&certificate("0/3"))[1..]);
    folder.edit(MANIFEST, r#"0/6.slog","verdicts":["unsat"]"#, r#"0/6.slog","verdicts":["sat"]"#);
    folder.edit("in/1/1.slog", "neq 0", "neq 1");
    folder.edit("in/1/4.slog", "?-", "% a comment\n?-");
    fs::remove_file(folder.path("in/1/7.slog")).unwrap();
    // The manifest is no evidence: this one agrees with a certificate for another problem.
    let (own, other) = (folder.read(&certificate("2/2")), folder.read(&certificate("2/8")));
    folder.edit(MANIFEST, &hash(&own), &hash(&other));
    folder.write(&certificate("2/2"), other);
    folder.write("in/new.mlss", "prove a ⊆ a.");
    let json = folder.check(&["in", "store", "--json"]).exits(1);
    assert!(
        json.stdout().lines().all(|line| serde_json::from_str::<Value>(line).unwrap().is_object())
    );
    insta::assert_snapshot!(transcript([folder.check(&["in", "store"]).exits(1), json]));
}

#[test]
fn an_audit_that_verifies_nothing_does_not_pass() {
    let folder = Folder::with(&[("in/facts.slog", "red(a).\n")]);
    fill(&folder, &[]).exits(0);
    assert!(folder.check(&["in", "store"]).exits(3).stderr().contains("nothing is verified"));
}

#[test]
fn a_manifest_that_cannot_be_trusted_stops_both_programs_and_is_left_alone() {
    let folder = problems();
    fill(&folder, &[]).exits(0);
    let whole = folder.text(MANIFEST);
    let damage = |(old, new): (&str, &str)| {
        let damaged = whole.replacen(old, new, 1);
        folder.write(MANIFEST, &damaged);
        let audit = folder.check(&["in", "store"]).exits(2);
        assert_eq!(fill(&folder, &["--prune"]).exits(2).stderr(), audit.stderr());
        assert_eq!(folder.text(MANIFEST), damaged);
        audit
    };
    let changes = [
        (r#""version":1"#, r#""version":2"#),
        ("syllog-store", "other"),
        ("b.mlss", "../b.mlss"),
        ("b.mlss", "/b.mlss"),
        (r#"["unsat"]"#, r#"["proved"]"#),
        (r#""certificate""#, r#""other""#),
    ];
    insta::assert_snapshot!(transcript(changes.map(damage)));
    assert!(folder.check(&["in", "in"]).exits(2).stderr().contains("in/manifest.jsonl"));
}
