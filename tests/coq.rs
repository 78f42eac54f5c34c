//! `syllog export --to coq`, as far as it can be tested without Coq. `coq/ci` runs `coqc`.

use std::fs;
use std::path::{Path, PathBuf};

use syllog_cert::{Reader, Record, Rewrite, Rule, Writer};
use syllog_export::coq::{REWRITES, RULES};

use crate::support::{Folder, Run, repository};

fn theory(name: &str) -> String {
    fs::read_to_string(repository().join("coq/theories").join(name)).unwrap()
}

/// The rule and the lemma of each entry of a Coq table.
fn entries(table: &str, constructors: &[&str]) -> Vec<(String, String)> {
    let entry =
        |line: &str| match line.trim_end_matches(';').split_whitespace().collect::<Vec<_>>()[..] {
            [head, rule, lemma] if constructors.contains(&head) => {
                Some((rule.trim_end_matches('_').to_owned(), lemma.to_owned()))
            }
            _ => None,
        };
    theory(table).lines().filter_map(entry).collect()
}

fn export(folder: &Folder, args: &[&str]) -> Run {
    folder.syllog(&[&["export", "--to", "coq"], args].concat())
}

/// A folder with a problem and its certificate, `p.cert`.
fn solved(name: &str, text: &str) -> Folder {
    let folder = Folder::with(&[(name, text)]);
    folder.solve(&[name, "--cert", "p.cert"]).exits(0);
    folder
}

fn rewrite_certificate(folder: &Folder, change: impl FnOnce(&mut Vec<Record>)) {
    let bytes = folder.read("p.cert");
    let mut records: Vec<_> = Reader::new(&bytes[..]).unwrap().map(Result::unwrap).collect();
    change(&mut records);
    let mut writer = Writer::new(Vec::new()).unwrap();
    records.iter().for_each(|record| writer.write(record).unwrap());
    folder.write("p.cert", writer.finish().unwrap());
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

#[test]
fn every_tableau_rule_is_proved_under_its_code() {
    let wanted: Vec<_> =
        Rule::ALL.iter().map(|rule| (rule.to_string(), format!("{rule}_sound"))).collect();
    assert_eq!(entries("Rules/Table.v", &["Proved"]), wanted);
    assert_eq!(RULES, wanted.len());
}

#[test]
fn every_rewrite_rule_is_proved_under_its_code() {
    let wanted: Vec<_> =
        Rewrite::ALL.iter().map(|rule| (rule.to_string(), format!("{rule}_equivalence"))).collect();
    assert_eq!(entries("Rewrite/Rewrites.v", &["Equivalence", "Elimination"]), wanted);
    assert_eq!(REWRITES, wanted.len());
}

#[test]
fn every_theory_is_built_and_none_assumes_anything() {
    let project = fs::read_to_string(repository().join("coq/_CoqProject")).unwrap();
    let mut files = files_under(&repository().join("coq/theories"));
    files.retain(|file| file.extension().is_some_and(|extension| extension == "v"));
    assert_eq!(files.len(), project.lines().filter(|line| line.ends_with(".v")).count());
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        for word in
            ["Admitted", "admit.", "Axiom", "Parameter", "Conjecture", "Unset", "bypass_check"]
        {
            assert!(!text.contains(word), "{word} in {}", file.display());
        }
    }
}

#[test]
fn the_statement_reads_like_the_problem() {
    let text = "?- un(A,B,C) & X in A & X nin C.\n?- X in {1,2} & X neq 1.\n";
    let run = export(&solved("p.slog", text), &["p.slog", "p.cert"]).exits(0);
    for part in [
        "Module Query1.",
        "X' ∈ A'",
        "X' ∉ C'",
        "Theorem claim : unsatisfiable query.",
        "Module Query2.",
        "X' ∈ ⦃num 1; num 2⦄",
        "has_value X' (num 2)",
        "Theorem claim : satisfied_by query found.",
    ] {
        assert!(run.stdout().contains(part), "no {part} in {run}");
    }
}

#[test]
fn a_list_of_answers_says_whether_it_is_complete() {
    let folder = Folder::with(&[("p.slog", "?- X in {1,2,3}.\n")]);
    folder.syllog(&["answers", "p.slog", "--cert", "p.cert"]).exits(0);
    let run = export(&folder, &["p.slog", "p.cert"]).exits(0);
    assert!(run.stdout().contains("has_exactly query answers"), "{run}");
    assert_eq!(run.stdout().matches("Answer [num").count(), 3, "{run}");
    folder.syllog(&["answers", "p.slog", "--limit", "1", "--cert", "p.cert"]);
    let run = export(&folder, &["p.slog", "p.cert"]).exits(0);
    assert!(run.stdout().contains("has_answers query answers"), "{run}");
}

#[test]
fn a_specification_exports_by_the_folder_or_by_the_obligation() {
    let folder = Folder::with(&[]);
    folder.copy(&repository().join("certs/library.slog"));
    folder.copy(&repository().join("certs/library"));
    export(&folder, &["library.slog", "library", "-o", "All.v"]).exits(0);
    let all = String::from_utf8(folder.read("All.v")).unwrap();
    let one = export(&folder, &["library.slog", "library/lend_pi_lentOnce.cert"]).exits(0);
    assert_eq!(one.stdout().matches("Module Obligation_lend_pi_lentOnce").count(), 1, "{one}");
    assert!(
        all.contains("Module Obligation_lend_pi_lentOnce")
            && all.contains("Module Obligation_axioms_sat")
    );
}

#[test]
fn names_stay_text() {
    let sort = "|*) Axiom s : False. (* \"|";
    let text = format!(
        "(declare-sort {sort} 0)(declare-const |a. Axiom b\n| {sort})(declare-const |a* Axiom b\"| {sort})\
         (assert (distinct |a. Axiom b\n| |a* Axiom b\"|))(check-sat)"
    );
    let run = export(&solved("p.smt2", &text), &["p.smt2", "p.cert"]).exits(0);
    let code: String = run.stdout().split('"').step_by(2).collect();
    assert!(
        code.contains("Definition a__Axiom_b_' :=") && code.contains("Definition a__Axiom_b_'2 :="),
        "{run}"
    );
    assert!(!code.contains(" Axiom "), "{run}");
    assert_eq!(run.stdout().matches("(*").count() + run.stdout().matches("*)").count(), 2, "{run}");
}

#[test]
fn a_rejected_certificate_is_written_only_on_request() {
    let folder = solved("p.mlss", "prove a ∩ b ⊆ a.");
    rewrite_certificate(&folder, |records| *records.last_mut().unwrap() = Record::Unsat(0));
    let run = export(&folder, &["p.mlss", "p.cert", "-o", "P.v"]).exits(1);
    assert!(run.stderr().starts_with("error: the certificate is rejected: "), "{run}");
    assert!(!folder.path("P.v").exists());
    let run = export(&folder, &["p.mlss", "p.cert", "--unchecked"]).exits(1);
    assert!(
        run.stderr().starts_with("warning: ") && run.stdout().contains("Theorem claim"),
        "{run}"
    );
}

#[test]
fn a_proof_that_claims_nothing_gives_no_theorem() {
    let folder = solved("p.mlss", "prove a ∩ b ⊆ a.");
    rewrite_certificate(&folder, |records| drop(records.splice(1.., [Record::Unknown])));
    let run = export(&folder, &["p.mlss", "p.cert"]).exits(3);
    assert!(!run.stdout().contains("Theorem"), "{run}");
}

#[test]
fn what_cannot_be_exported_is_named() {
    let folder = solved("p.slog", "?- S = int(1,1000000).");
    folder.write("broken.slog", "?- S = .");
    folder.write("other.slog", "?- S = {}.");
    for (args, code, message) in [
        (&["p.slog", "p.cert"][..], 2, "more than 20000 members"),
        (&["p.slog", "missing.cert"], 2, "cannot read missing.cert"),
        (&["p.slog", "p.slog"], 1, "not a Syllog certificate"),
        (&["broken.slog", "p.cert"], 2, "broken.slog:1:"),
        (&["other.slog", "p.cert"], 1, "not for this query"),
    ] {
        let run = export(&folder, args).exits(code);
        assert!(run.stderr().contains(message) && run.stdout().is_empty(), "{run}");
    }
    let doubled = "(let ((a (set.union a a))) ".repeat(40);
    let text = format!(
        "(declare-const a (Set Int))(assert {doubled}(= a a){})(check-sat)",
        ")".repeat(40)
    );
    let run = export(&solved("p.smt2", &text), &["p.smt2", "p.cert"]).exits(2);
    assert!(run.stderr().contains("once its shared parts are written out"), "{run}");
    let run =
        export(&solved("p.mlss", "satisfy x ∈ a."), &["p.mlss", "p.cert", "--words"]).exits(2);
    assert!(run.stderr().contains("only the refutation"), "{run}");
}
