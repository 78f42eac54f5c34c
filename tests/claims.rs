//! The user fixes the claim: what a certificate may list, what is said to be unchecked, `--expect`
//! and `--answers`.

use syllog::syntax::{Source, setlog};
use syllog::{Query, Terms};
use syllog_cert::{Listing, Record, Writer, digest};

use crate::support::{Folder, repository, transcript};

pub const SPEC: &str = include_str!("store-v1-skipped/problems/spec.slog");
pub const RULES: &str = "a :- neg(b).\nb :- neg(a).\nc.\n";

/// A folder with the files of `tests/hostile`, below `hostile`.
pub fn hostile() -> Folder {
    let folder = Folder::with(&[]);
    folder.copy(&repository().join("tests/hostile"));
    folder
}

/// A certificate that holds, and whose traces list nothing.
fn empty_traces(terms: &Terms, queries: &[Query], listing: Listing) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new()).unwrap();
    for query in queries {
        for record in [Record::Query(digest(terms, query)), Record::Trace(listing), Record::Stop] {
            writer.write(&record).unwrap();
        }
    }
    writer.finish().unwrap()
}

#[track_caller]
fn is_refused_everywhere(folder: &Folder, problem: &str, certificate: &str) {
    for run in [
        folder.check(&[problem, certificate]),
        folder.syllog(&["explain", problem, certificate]),
        folder.syllog(&["export", "--to", "json", problem, certificate]),
        folder.syllog(&["export", "--to", "coq", problem, certificate]),
    ] {
        let run = run.exits(1);
        assert!(run.stdout().is_empty() && run.stderr().contains("does not ask for"), "{run}");
    }
}

#[test]
fn a_list_for_a_script_is_refused() {
    let folder = hostile();
    is_refused_everywhere(&folder, "hostile/asked.smt2", "hostile/asked.cert");
    folder.write("in/asked.smt2", folder.read("hostile/asked.smt2"));
    folder.solve(&["in", "--out", "store"]).exits(0);
    let [honest, forged] =
        ["store/certs/asked.smt2.cert", "hostile/asked.cert"].map(|it| folder.read(it));
    folder.edit("store/manifest.jsonl", &syllog_audit::hash(&honest), &syllog_audit::hash(&forged));
    folder.write("store/certs/asked.smt2.cert", forged);
    assert!(folder.check(&["in", "store"]).exits(1).stdout().contains("does not ask for"));
}

#[test]
fn obligations_and_stable_models_take_only_their_own_listing() {
    let folder = Folder::with(&[("spec.slog", SPEC), ("rules.slog", RULES)]);
    let machine = setlog::read_machine(&Source::new("", SPEC)).unwrap();
    for listing in [Listing::Forms, Listing::Ground] {
        folder.write("c", empty_traces(&machine.terms, &machine.obligations[0].queries, listing));
        is_refused_everywhere(&folder, "spec.slog", "c");
    }
    let program = setlog::read_rules(&Source::new("", RULES)).unwrap().statement;
    for listing in [Listing::Forms, Listing::Model] {
        folder.write("c", empty_traces(&program.terms, &program.queries, listing));
        is_refused_everywhere(&folder, "rules.slog", "c");
    }
}

#[test]
fn a_specification_has_no_stable_models_and_needs_an_obligation() {
    let broken = "variables([S]).\ninvariant(absent).\np(1).\n?- p(1).\n";
    let folder = Folder::with(&[
        ("broken.slog", broken),
        ("bare.slog", "variables([S]).\np(1).\n"),
        ("empty/notes.txt", ""),
    ]);
    let program = setlog::read_rules(&Source::new("", broken)).unwrap().statement;
    folder.write("c", empty_traces(&program.terms, &program.queries, Listing::Ground));
    folder.check(&["broken.slog", "c"]).exits(1);
    folder.check(&["bare.slog", "empty"]).exits(2);
    folder.syllog(&["export", "--to", "coq", "bare.slog", "empty"]).exits(2);
}

#[test]
fn what_was_not_checked_is_said() {
    let folder = hostile();
    let subject = ["hostile/subject.slog", "hostile/subject.cert"];
    for run in [
        folder.check(&subject),
        folder.syllog(&[&["explain"], &subject[..]].concat()),
        folder.syllog(&[&["export", "--to", "json"], &subject[..]].concat()),
        folder.syllog(&[&["export", "--to", "coq"], &subject[..]].concat()),
    ] {
        assert!(run.exits(0).stderr().ends_with("not checked: the queries\n"));
    }
    folder.write("both.slog", format!("{SPEC}?- start(S).\n"));
    folder.syllog(&["verify", "both.slog", "--out", "proofs"]).exits(0);
    folder.certify("both.slog");
    let says = |certificate, text| {
        let run = folder.check(&["both.slog", certificate]).exits(0);
        assert!(run.stderr().contains(text), "{run}");
    };
    says("out.cert", "not checked: the obligations");
    says("proofs", "not checked: the queries");
    says("proofs/add_pi_small.cert", " obligations\nnot checked: the queries");
    for partial in ["out.cert", "proofs/add_pi_small.cert"] {
        folder.check(&["both.slog", partial, "--expect", "obligations"]).exits(1);
    }
    folder.check(&["both.slog", "proofs", "--expect", "obligations"]).exits(0);
    folder.check(&["both.slog", "proofs", "--expect", "obligations=1"]).exits(1);
    folder.check(&["both.slog", "proofs", "--expect", "sat"]).exits(1);
}

#[test]
fn the_auditor_demands_the_claim() {
    let folder = Folder::with(&[
        ("two.slog", "?- X in {a}.\n?- X in {}.\n"),
        ("list.slog", "?- X in {a,b}.\n"),
        ("rules.slog", RULES),
    ]);
    folder.certify("two.slog");
    for args in [
        &["answers", "list.slog", "--cert", "forms"][..],
        &["answers", "list.slog", "--cert", "ground", "--ground"],
        &["answers", "list.slog", "--cert", "partial", "--limit", "1"],
        &["models", "rules.slog", "--cert", "models"],
    ] {
        folder.syllog(args).exits(0);
    }
    let runs = [
        ("two.slog", "out.cert", "sat,unsat", 0),
        ("two.slog", "out.cert", "decided", 0),
        ("two.slog", "out.cert", "sat", 1),
        ("two.slog", "out.cert", "sat,unsat,sat", 1),
        ("list.slog", "forms", "answers", 0),
        ("list.slog", "forms", "answers=2", 1),
        ("list.slog", "forms", "sat", 1),
        ("list.slog", "ground", "answers=2", 0),
        ("list.slog", "ground", "answers=3", 1),
        ("list.slog", "ground", "models", 1),
        ("list.slog", "partial", "answers", 1),
        ("rules.slog", "models", "models=2", 0),
        ("rules.slog", "models", "answers", 1),
        ("rules.slog", "models", "sat=1", 2),
    ];
    insta::assert_snapshot!(transcript(runs.map(|(problem, certificate, claim, code)| {
        folder.check(&[problem, certificate, "--expect", claim]).exits(code)
    })));
}

#[test]
fn answers_are_printed_only_once_all_holds() {
    let folder =
        Folder::with(&[("list.slog", "?- X in {a,b}.\n?- X neq a.\n"), ("rules.slog", RULES)]);
    folder.syllog(&["answers", "list.slog", "--cert", "forms"]).exits(0);
    folder.syllog(&["models", "rules.slog", "--cert", "models"]).exits(0);
    folder.write("cut", folder.read("forms").split_last().unwrap().1);
    insta::assert_snapshot!(transcript([
        folder.check(&["--answers", "list.slog", "forms"]).exits(0),
        folder.check(&["--answers", "rules.slog", "models"]).exits(0),
        folder.check(&["--answers", "list.slog", "cut"]).exits(1),
    ]));
}

#[test]
fn warnings_are_shown() {
    let folder = Folder::with(&[
        ("in/goal.slog", "p(X) :- Lone = X.\n?- p(a).\n"),
        ("in/rules.slog", "a :- neg(absent).\n"),
        ("in/spec.slog", &format!("{SPEC}p(X) :- Lone = X.\n")),
    ]);
    folder.solve(&["in", "--out", "store"]).exits(0);
    let audit = folder.check(&["in", "store"]).exits(0);
    for (name, proof) in [("goal", ".cert"), ("rules", "/stable-models.cert"), ("spec", "")] {
        let problem = format!("in/{name}.slog");
        let run = folder.check(&[&problem, &format!("store/certs/{name}.slog{proof}")]).exits(0);
        assert!(
            run.stderr().starts_with(&problem) && run.stderr().contains(": warning: "),
            "{run}"
        );
        assert!(audit.stderr().contains(run.stderr()), "{audit}");
    }
}

#[test]
fn a_list_says_which_functions_it_leaves_out() {
    let folder = Folder::with(&[("f.mlss", "assume x = ∅.\nsatisfy f(x) ⊆ {x}.\n")]);
    folder.syllog(&["answers", "f.mlss", "--ground", "--cert", "c"]).exits(0);
    assert!(folder.check(&["f.mlss", "c"]).exits(0).stderr().starts_with("not listed: `f`"));
}
