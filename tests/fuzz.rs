//! `syllog fuzz`: the quick seeded pass, faults that it finds, and what a finding looks like.

use std::fs;

use syllog_fuzz::{Campaign, Fragment};

use crate::support::{Folder, repository};

#[test]
fn every_fragment_passes_a_seeded_campaign() {
    const EACH: u64 = 200;
    let mut campaign = Campaign::with_seed(1);
    campaign.problems = Some(EACH * Fragment::all().count() as u64);
    let report = campaign.run(|finding| panic!("{}", finding.text)).unwrap();
    // A generator whose problems are all alike, or go unchecked, would pass too.
    for (name, tally) in &report.fragments {
        assert_eq!(tally.problems, EACH);
        assert!(tally.sat.min(tally.unsat).min(tally.twice) > EACH / 10, "{name}\n{report}");
        assert!(tally.naive > EACH / 2 && tally.mutants > EACH, "{name}\n{report}");
    }
    let total = report.total();
    assert!(total.lists > EACH && total.transplants > EACH, "{report}");
    assert!(total.read_back > EACH && total.consulted > EACH / 4, "{report}");
    assert!(total.proved.min(total.failed) > EACH, "{report}");
}

#[test]
fn a_call_under_a_negation_or_in_an_aggregate_supports_itself() {
    let count = |rules| Folder::with(&[]).syllog(&["models", "--count", "-e", rules]);
    for (rules, models) in [
        ("p :- not not p.", "2"),
        ("p :- (neg(p) implies false).", "2"),
        ("p(1) :- nforeach(X in {1}, neg(p(X))).", "2"),
        ("p(1) :- 1 in {X : p(X)}.", "2"),
        ("p(1) :- subset({1}, {X : p(X) or X > 5}).", "2"),
        ("p(X) :- X in {Y : q(Y)}. q(1) :- p(1).", "2"),
        ("p :- (false implies p) & p.", "1"),
        ("q(1). p(X) :- neg(neg(q(X))) & X in {Y : q(Y)}.", "1"),
    ] {
        assert_eq!(count(rules).exits(0).stdout().trim(), models, "{rules}");
    }
    assert!(count("p(X) :- X in {Y : p(Y)}.").exits(2).stderr().contains("unsafe"));
}

#[test]
fn a_clean_run_prints_its_counts_and_writes_nothing() {
    let folder = Folder::with(&[]);
    let run = |seed| {
        folder.syllog(&["fuzz", "--seed", seed, "--problems", "60", "--fragment", "mlss,cycles"])
    };
    let table = run("5").exits(0).stdout().to_owned();
    let starts =
        table.lines().map(|line| Vec::from_iter(line.split_whitespace().take(2)).join(" "));
    let expected = ["fragment problems", "mlss 30", "cycles 30", "total 60", "findings: 0"];
    assert_eq!(Vec::from_iter(starts), expected);
    assert_eq!(run("5").stdout(), table);
    assert_ne!(run("6").stdout(), table);
    assert!(folder.names().is_empty());
}

#[test]
fn a_run_on_machines_counts_their_obligations() {
    let run = Folder::with(&[]).syllog(&["fuzz", "--problems", "20", "--fragment", "machines"]);
    let table = run.exits(0).stdout().to_owned();
    let line = table.lines().find_map(|line| line.strip_prefix("obligations: ")).unwrap();
    let (proved, failed) = line.strip_suffix(" failed").unwrap().split_once(" proved, ").unwrap();
    // Each machine has an initial state, an invariant and an operation.
    assert!(proved.parse::<u32>().unwrap() + failed.parse::<u32>().unwrap() >= 3 * 20, "{table}");
}

#[test]
fn bad_options_are_named() {
    for (options, cause) in [
        (["--fragment", "reals"], "the fragments are mlss, cycles, sets"),
        (["--seconds", "0"], "--seconds"),
        (["--peer", "./absent"], "cannot run the peer `./absent`"),
        (["--setlog-peer", "./absent"], "cannot run the peer `./absent`"),
        (["--findings", "0"], "--findings"),
        (["--peer", " "], "the command is empty"),
    ] {
        let run = Folder::with(&[]).syllog(&[&["fuzz"], &options[..]].concat()).exits(2);
        assert!(run.stderr().contains(cause), "{run}");
    }
}

/// Runs a few problems against a peer that is this shell script.
#[cfg(unix)]
fn against(script: &str, option: &str) -> (Folder, crate::support::Run) {
    let folder = Folder::with(&[("peer.sh", script)]);
    let run =
        folder.syllog(&["fuzz", "--problems", "6", "--fragment", "sizes", option, "sh peer.sh"]);
    (folder, run)
}

#[cfg(unix)]
#[test]
fn a_disagreement_is_shrunk_to_a_file_that_shows_it() {
    let (folder, run) = against("echo sat", "--peer");
    assert!(
        run.exits(1).stdout().contains(".smt2: peer: `sh peer.sh` says sat; unsat is certified")
    );
    let findings: Vec<_> = fs::read_dir(folder.path("findings")).unwrap().flatten().collect();
    assert!(!findings.is_empty());
    for path in findings.iter().map(fs::DirEntry::path) {
        let text = fs::read_to_string(&path).unwrap();
        let assertions: Vec<_> = text.lines().filter(|line| line.starts_with("(assert")).collect();
        assert!(assertions.len() <= 3 && assertions.concat().len() < 150, "{text}");
        assert_eq!(folder.certify(path.to_str().unwrap()), "unsat");
    }
}

#[cfg(unix)]
#[test]
fn a_peer_is_believed_only_if_it_read_the_problem() {
    let answers = |run: crate::support::Run| {
        let table = run.exits(0).stdout().to_owned();
        table.lines().nth(1).unwrap().split_whitespace().nth(7).unwrap().to_owned()
    };
    let stumbling = "if grep -q assert $1; then echo '(error \"no sets\")'; fi; echo sat";
    assert_eq!(answers(against(stumbling, "--peer").1), "0");
    let z3_only = format!("grep -q 'set.card\\|(Set' $1 || '{}' solve $1", crate::support::SYLLOG);
    assert_eq!(answers(against(&z3_only, "--z3-peer").1), "6");
    assert!(against("true", "--peer").1.exits(2).stderr().contains("does not print `sat`"));
}

#[cfg(unix)]
#[test]
fn a_live_peer_is_started_once_and_again_if_it_ends() {
    let solve = format!("'{}' solve $path | grep -x 'sat\\|unsat' | xargs", crate::support::SYLLOG);
    for (option, fragment) in [("--live-peer", "scopes"), ("--setlog-peer", "unification")] {
        for (word, starts) in [("while", 1), ("if", 4)] {
            let (body, end) = if word == "if" { ("then", "fi") } else { ("do", "done") };
            let script = format!("echo >> starts; {word} read path; {body} {solve}; {end}");
            let folder = Folder::with(&[("peer.sh", &script)]);
            let options = ["fuzz", "--problems", "6", "--fragment", fragment, option, "sh peer.sh"];
            let run = folder.syllog(&options).exits(0);
            assert!(run.stdout().contains("given to peers: 6\n"), "{run}");
            assert_eq!(fs::read(folder.path("starts")).unwrap().len(), starts, "{script}");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_peer_for_setlog_is_held_against_the_certified_answer() {
    let folder = Folder::with(&[("peer.sh", "while read path; do echo sat; done")]);
    let peer = ["--setlog-peer", "sh peer.sh", "--findings", "2"];
    let run =
        folder.syllog(&[&["fuzz", "--problems", "50", "--fragment", "calls"], &peer[..]].concat());
    assert!(run.exits(1).stdout().ends_with("findings: 2\n"));
    for file in fs::read_dir(folder.path("findings")).unwrap().flatten() {
        assert_eq!(folder.certify(file.path().to_str().unwrap()), "unsat");
    }
}

#[test]
fn the_naive_evaluator_uses_nothing_of_the_product() {
    let source = repository().join("crates/fuzz/src");
    let own = fs::read_dir(source.join("naive")).unwrap().map(|file| file.unwrap().path());
    let used = [
        "case.rs",
        "fragments.rs",
        "grammar.rs",
        "program.rs",
        "script.rs",
        "specification.rs",
        "tree.rs",
    ]
    .map(|name| source.join(name));
    for path in own.chain(used) {
        let text = fs::read_to_string(&path).unwrap();
        assert!(
            !text.contains("syllog_") && !text.contains("crate::product"),
            "{}",
            path.display()
        );
    }
}
