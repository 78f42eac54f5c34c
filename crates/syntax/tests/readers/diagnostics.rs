//! What a user reads when the input is at fault.

use syllog_syntax::{Language, Source, read};

fn rendered(text: &str, language: Language, colour: bool) -> String {
    read(text, language).unwrap_err().render(&Source::new("input", text), colour)
}

fn all_rendered(texts: &[&str], language: Language) -> String {
    texts.iter().map(|text| rendered(text, language, false)).collect()
}

#[test]
fn setlog_faults() {
    let texts = [
        "",
        "% only a comment\n",
        "?- true.\n?- É = é & subest(A,B).",
        "?- un(A,B).",
        "?- X = {a,b.",
        "?- X = a\n",
        "?- X=-1.",
        "?- X = ‘a’.",
        "?- X = 1.5.",
        "?- X is 2 ** 3.",
        "?- X in A, X in B.",
        "?- X = {a/R,b}.",
        "?- foreach({X} in A, true).",
        "?- let([N], true, N > 0).",
        "p(X) :- X = a.",
        ":- dec_p_type(p(int)).",
    ];
    insta::assert_snapshot!(all_rendered(&texts, Language::Setlog));
}

#[test]
fn mlss_faults() {
    let texts = [
        "# nothing",
        "x ∈",
        "a ∪ b",
        "a ⊆ b ⊆ c",
        "∀x",
        "x = Ø",
        "1 ∈ a",
        "f(x) = f",
        "assume x = y.",
    ];
    insta::assert_snapshot!(all_rendered(&texts, Language::Mlss));
}

#[test]
fn a_long_line_is_shown_only_near_the_fault() {
    let goals = "X = é & ".repeat(100_000);
    let text = format!("\n?- {goals}{}(X) & {goals}true.", "p".repeat(100_000));
    for colour in [false, true] {
        let output = rendered(&text, Language::Setlog, colour);
        assert!(output.contains("input:2:800004") && output.len() < 10_000, "{output}");
        assert_eq!(output.contains('\x1b'), colour);
    }
}
