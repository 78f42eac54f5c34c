//! Proofs that the first release wrote for queries that it read otherwise. Never write them anew.

use crate::support::{Folder, repository};

fn path(name: &str) -> String {
    repository().join("tests/former-v1").join(name).display().to_string()
}

#[test]
fn a_proof_that_also_decides_the_query_carries_over() {
    let folder = Folder::with(&[]);
    for name in ["typed.slog", "universe.smt2"] {
        let (problem, proof) =
            (path(&format!("problems/{name}")), path(&format!("store/certs/{name}.cert")));
        assert_eq!(folder.check(&[&problem, &proof]).exits(0).answers(), "sat unsat");
        assert!(
            folder
                .syllog(&["explain", &problem, &proof])
                .exits(0)
                .stdout()
                .contains("contradiction")
        );
        folder.syllog(&["export", "--to", "coq", &problem, &proof]).exits(0);
        folder.solve(&[&problem, "--cert", "new.cert"]).exits(0);
        assert_ne!(folder.read("new.cert"), std::fs::read(proof).unwrap());
    }
    let audit = folder.check(&[&path("problems"), &path("store")]).exits(0);
    assert_eq!(audit.stdout().matches("verified (sat unsat)").count(), 2);
    let list = folder.check(&[&path("listed.slog"), &path("listed.cert")]).exits(0);
    assert_eq!(list.stdout(), "verified complete: 2 ground answers\n");
}

#[test]
fn a_proof_carries_over_where_types_reach_into_clauses() {
    for (name, answers) in [("callers", "sat unsat"), ("sentinel", "sat")] {
        let [problem, proof] = ["slog", "cert"].map(|it| path(&format!("{name}.{it}")));
        assert_eq!(Folder::with(&[]).check(&[&problem, &proof]).exits(0).answers(), answers);
    }
}

#[test]
fn a_proof_of_a_wrong_answer_does_not() {
    for (problem, proof) in [
        ("ill-typed.slog", "ill-typed.cert"),
        ("ill-typed.slog", "ill-listed.cert"),
        ("component.smt2", "component.cert"),
    ] {
        let run = Folder::with(&[]).check(&[&path(problem), &path(proof)]).exits(1);
        assert!(run.stderr().contains("does not carry over"), "{run}");
    }
}
