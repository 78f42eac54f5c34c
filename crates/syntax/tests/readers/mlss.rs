//! The MLSS notation, commands and levels.

use syllog_syntax::mlss::{level, read};

use crate::{holds, understood};

fn levels(text: &str) -> String {
    let problem = read(text).unwrap();
    let terms = &problem.statement.terms;
    let show = |&symbol| {
        let level = level(terms, symbol).map_or("-".into(), |level| level.to_string());
        format!("{}{level}", terms.declaration(symbol).name)
    };
    problem.questions.last().unwrap().shown.iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn levels_are_the_least() {
    for (text, expected) in [
        ("x = y", "x0 y0"),
        ("x ∈ y ∧ y ∈ z ∧ w ∈ z", "x0 y1 z2 w1"),
        ("x ∈ y ∧ x ∪ z = z", "x1 y2 z1"),
        ("x ⊆ y", "x1 y1"),
        ("x ≠ ∅ ∧ ∅ ∈ y ∧ {{∅}} = z", "x1 y2 z3"),
        ("{x, {y}} = z", "x1 y0 z2"),
        ("f(x) ∈ x ∧ f(y) = z", "f0 x1 y1 z0"),
        ("x ∈ x ∧ y = z", "x- y- z-"),
        ("x ∈ y ∧ y ⊆ x", "x- y-"),
        ("f(x) = f({x})", "f- x-"),
        ("assume x ∈ y. satisfy x ∈ x. prove y ∈ z.", "x0 y1 z2"),
    ] {
        assert_eq!(levels(text), expected, "{text}");
    }
}

#[test]
fn ascii_and_unicode_agree() {
    let unicode = "¬ x ∈ a ∪ b ∩ c ∖ ∅ ∧ a ⊆ b ∨ x ∉ {y, x'} → a ≠ b → ⊤ ↔ a ⊇ c";
    let ascii =
        r"not x in a union b inter c \ {} & a <= b or x notin {y, x'} -> a != b => true <-> a >= c";
    let found = understood(&read(unicode).unwrap());
    assert_eq!(found, understood(&read(ascii).unwrap()));
    assert_eq!(found, [r"¬(x ∉ (a ∪ (b ∩ c)) \ ∅ ∧ a ⊆ b ∨ x ∉ {y, x'}) ∨ (¬(a ≠ b) ∨ ⊤) ↔ c ⊆ a"]);
}

#[test]
fn assumptions_hold_for_the_queries_after_them() {
    let problem =
        read("a = b; # first\nassume a ⊆ b ∧ x ∈ a.\nprove x ∈ b\nsatisfy a = b").unwrap();
    assert_eq!(understood(&problem), ["a = b", "a ⊆ b; x ∈ a; x ∉ b", "a ⊆ b; x ∈ a; a = b"]);
    let conjectures: Vec<_> =
        problem.questions.iter().map(|question| question.conjecture).collect();
    assert_eq!(conjectures, [false, true, false]);
}

#[test]
fn a_model_of_a_conjecture_is_a_counterexample() {
    let problem = read("prove a ∪ b ⊆ a").unwrap();
    assert_eq!(holds(&problem, &["{}", "{u}"]), Ok(true));
    assert_eq!(holds(&problem, &["{u}", "{u}"]), Ok(false));
}
