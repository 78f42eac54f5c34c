//! Every rule: the steps of `steps.txt`, the MLSS calculus, and the page of the rule reference.

use crate::proof::{Proof, steps};
use syllog_cert::Rule::{self, *};
use syllog_check::Fault;
use syllog_check::rules::{Instance, TABLE, instance};

#[test]
fn every_rule_has_an_entry_and_steps_of_both_kinds() {
    assert_eq!(TABLE.iter().map(|entry| entry.rule).collect::<Vec<_>>(), Rule::ALL);
    let steps = steps();
    for (&rule, accepted) in Rule::ALL.iter().flat_map(|rule| [(rule, true), (rule, false)]) {
        let found = steps.iter().any(|step| step.rule == rule && step.accepted == accepted);
        assert!(found, "steps.txt lacks a step of {rule} with accepted = {accepted}");
    }
}

#[test]
fn accepted_steps_build_their_instance() {
    for step in steps().iter().filter(|step| step.accepted) {
        let mut proof = Proof::about(step.terms);
        assert_eq!(
            proof.rule(step.rule, step.terms).fault(),
            None,
            "{}:{}",
            step.title,
            step.terms
        );
        let (text, (premises, branches)) =
            (&mut proof.text, step.outcome.split_once("=>").unwrap());
        let branches = branches.split('|').filter(|branch| branch.trim() != "⊥");
        let branches = branches.map(|branch| text.list(branch)).collect();
        let (expected, args) =
            (Instance { premises: text.list(premises), branches }, text.list(step.terms));
        let built = instance(&mut text.terms, step.rule, &args, 0);
        assert_eq!(built, Ok(expected), "{}:{}", step.title, step.terms);
    }
}

#[test]
fn rejected_steps_name_their_fault() {
    for step in steps().iter().filter(|step| !step.accepted) {
        let found = match Proof::about(step.terms).rule(step.rule, step.terms).fault() {
            Some(Fault::Rule(rule, violation)) if rule == step.rule => format!("{violation:?}"),
            Some(fault) => format!("{fault:?}"),
            None => "accepted".into(),
        };
        assert_eq!(found, step.outcome, "{}:{}", step.title, step.terms);
    }
}

/// Premises, the branches that follow, and the step that does it. In MLSS every value is a set.
const MLSS: &[(&str, &str, Rule, &str)] = &[
    ("(and p q)", "p", AndElim, "(and p q) 0"),
    ("(and p q)", "q", AndElim, "(and p q) 1"),
    ("~(or p q)", "~p", NotOrElim, "(or p q) 0"),
    ("~(or p q)", "~q", NotOrElim, "(or p q) 1"),
    ("(or p q) ~p", "q", OrBranch, "(or p q)"),
    ("(or p q) ~q", "p", OrBranch, "(or p q)"),
    ("~(and p q) p", "~q", NotAndBranch, "(and p q)"),
    ("~(and p q) q", "~p", NotAndBranch, "(and p q)"),
    ("~~p", "p", DoubleNegation, "p"),
    ("~(in x (cup s t))", "~(in x s) ~(in x t)", NotUnionElim, "x s t"),
    ("(in x s)", "(in x (cup s t))", UnionLeft, "x s t"),
    ("(in x t)", "(in x (cup s t))", UnionRight, "x s t"),
    ("(in x (cup s t)) ~(in x s)", "(in x t)", UnionNotLeft, "x s t"),
    ("(in x (cup s t)) ~(in x t)", "(in x s)", UnionNotRight, "x s t"),
    ("~(in x s) ~(in x t)", "~(in x (cup s t))", UnionNeither, "x s t"),
    ("(in x (cap s t))", "(in x s) (in x t)", IntersectionElim, "x s t"),
    ("~(in x s)", "~(in x (cap s t))", IntersectionNotLeft, "x s t"),
    ("~(in x t)", "~(in x (cap s t))", IntersectionNotRight, "x s t"),
    ("~(in x (cap s t)) (in x s)", "~(in x t)", NotIntersectionLeft, "x s t"),
    ("~(in x (cap s t)) (in x t)", "~(in x s)", NotIntersectionRight, "x s t"),
    ("(in x s) (in x t)", "(in x (cap s t))", IntersectionIntro, "x s t"),
    ("(in x (diff s t))", "(in x s) ~(in x t)", DifferenceElim, "x s t"),
    ("~(in x s)", "~(in x (diff s t))", DifferenceNotLeft, "x s t"),
    ("(in x t)", "~(in x (diff s t))", DifferenceRight, "x s t"),
    ("~(in x (diff s t)) (in x s)", "(in x t)", NotDifferenceLeft, "x s t"),
    ("~(in x (diff s t)) ~(in x t)", "~(in x s)", NotDifferenceNotRight, "x s t"),
    ("(in x s) ~(in x t)", "(in x (diff s t))", DifferenceIntro, "x s t"),
    ("", "(in x {x})", SingletonIntro, "x"),
    ("(in x {y})", "(= x y)", SingletonElim, "x y"),
    ("~(in x {y})", "~(= x y)", NotSingletonElim, "x y"),
    ("(= x y) (in x s)", "(in y s)", SubstituteMember, "x y s"),
    ("(= x y) (in y s)", "(in x s)", SubstituteMember, "y x s"),
    ("(= x y) ~(in x s)", "~(in y s)", SubstituteMember, "y x s"),
    ("(= s t) (in x s)", "(in x t)", SubstituteSet, "x s t"),
    ("(= s t) ~(in x s)", "~(in x t)", SubstituteSet, "x t s"),
    ("(= x y) (in x x)", "(in y y)", Congruence, "(in x x) (in y y)"),
    ("(= x y) (= x s)", "(= y s)", Transitivity, "y x s"),
    ("(= x y) ~(= x s)", "~(= y s)", Transitivity, "x y s"),
    ("(in x s) ~(in y s)", "~(= x y)", Separate, "x y s"),
    // Branching.
    ("(or p q)", "p | ~p", Cut, "p"),
    ("~(and p q)", "~p | p", Cut, "p"),
    ("(in x (cup s t))", "(in x s) | ~(in x s) (in x t)", UnionBranch, "x s t"),
    ("(in x s)", "(in x t) (in x (cap s t)) | ~(in x t)", IntersectionBranch, "x s t"),
    ("(in x s)", "(in x t) | ~(in x t) (in x (diff s t))", DifferenceBranch, "x s t"),
    (
        "(is s (set any)) (is t (set any)) ~(= s t)",
        "(in w0 s) ~(in w0 t) | ~(in w0 s) (in w0 t)",
        Extensionality,
        "w0 s t",
    ),
    // Closing.
    ("p ~p", "", Contradiction, "p"),
    ("(in x {})", "", EmptyElim, "x"),
    ("~(= x x)", "", Reflexivity, "x"),
    ("(in x y) (in y s) (in s x)", "", Cycle, "x y y s s x"),
];

#[test]
fn each_rule_of_the_mlss_calculus_is_one_step() {
    for &(premises, branches, rule, terms) in MLSS {
        let mut proof = Proof::about(&format!("{premises} {terms}"));
        proof.rule(rule, terms);
        // The rule as clauses: no premise, or one formula from each branch.
        let denied = proof.text.list(premises).into_iter().map(|p| 2 * proof.number(p) + 1);
        let mut clauses = vec![denied.collect::<Vec<_>>()];
        for branch in branches.split('|').filter(|branch| !branch.is_empty()) {
            let extend = |n: u32| clauses.iter().map(move |old| [&old[..], &[2 * n]].concat());
            clauses = proof.numbers(branch).into_iter().flat_map(extend).collect();
        }
        for literals in clauses {
            proof.push(syllog_cert::Record::Lemma { literals, hints: vec![0] });
        }
        assert_eq!(proof.fault(), None, "{premises} => {branches}");
    }
}

#[test]
fn the_rule_reference_is_current() {
    const MARK: &str = "<!-- The rest of this page is generated from the checker's tables. -->\n";
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/rules.md");
    let page = std::fs::read_to_string(path).unwrap();
    let mut current = page.split_once(MARK).unwrap().0.to_owned() + MARK;
    current += "\n### Tableau rules\n\n| Code | Rule | Terms | Figure | Side condition |\n|---|---|---|---|---|\n";
    for (code, entry) in TABLE.iter().enumerate() {
        let [terms, figure, condition] = [entry.parameters, entry.figure, entry.side_condition]
            .map(|text| text.replace('|', "\\|"));
        let condition = condition.replace('*', "\\*");
        current +=
            &format!("| {code} | `{}` | `{terms}` | `{figure}` | {condition} |\n", entry.rule);
    }
    current +=
        "\n### Rewrite rules\n\n| Code | Rule | Figures | Side condition |\n|---|---|---|---|\n";
    for (code, entry) in syllog_check::trace::TABLE.iter().enumerate() {
        let (figures, condition) =
            (entry.figures.join("`<br>`").replace('|', "\\|"), entry.side_condition);
        current += &format!("| {code} | `{}` | `{figures}` | {condition} |\n", entry.rule);
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &current).unwrap();
    } else {
        assert!(
            page == current,
            "run `UPDATE_DOCS=1 cargo test -p syllog-check --test kernel rules::`"
        );
    }
}
