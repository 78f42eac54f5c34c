//! Files as editors save them and people paste them.

use crate::support::Folder;

/// A name, a clean text in Latin-1's repertoire, and its answers.
const PROBLEMS: [(&str, &str, &str); 3] = [
    (
        "goal.slog",
        "% Cafés\nopen(café).\n?- Été = {café,'a b'} & X in Été & open(X).\n?- café nin {café}.\n",
        "sat unsat",
    ),
    (
        "claim.mlss",
        "# Été\nassume é in a.\nprove é in a union b.\nsatisfy é notin b.\n",
        "unsat sat",
    ),
    (
        "script.smt2",
        "; Été\n(declare-const |é| Int)\n(assert (> |é| 2))\n(check-sat)\n(assert (< |é| 2))\n(check-sat)\n",
        "sat unsat",
    ),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// The same problem as other programs save it.
fn spellings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, comment) = (format!("\u{feff}{text}"), &text[..1]);
    vec![
        ("byte order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Latin-1", text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("decomposed accents", text.replace('é', "e\u{301}").into()),
        ("decomposed in a comment", text.replacen('é', "e\u{301}", 1).into()),
        (
            "composed in a comment",
            format!("{comment} é café\n{}", text.replace('é', "e\u{301}")).into(),
        ),
        ("layout", text.replace('\n', &format!(" \t{comment} note\n\n   ")).into()),
    ]
}

#[test]
fn every_spelling_has_the_output_and_the_certificate_of_the_clean_file() {
    for (name, text, answers) in PROBLEMS {
        let folder = Folder::with(&[(name, text)]);
        let clean = folder.solve(&[name, "--cert", "clean.cert"]).exits(0);
        assert_eq!(clean.answers(), answers);
        let other = format!("Été 1 {}", name.to_uppercase());
        for (spelling, bytes) in spellings(text) {
            folder.write(&other, &bytes);
            let run = folder.solve(&[&other, "--cert", "other.cert"]).exits(0);
            assert_eq!(run.stdout(), clean.stdout(), "{name}, {spelling}");
            assert_eq!(folder.read("other.cert"), folder.read("clean.cert"), "{name}, {spelling}");
            assert_eq!(folder.check(&[&other, "clean.cert"]).exits(0).answers(), answers);
            let language = name.split_once('.').unwrap().1;
            let piped = folder.solve_from(&["-", "--language", language], &bytes).exits(0);
            assert_eq!(piped.stdout(), clean.stdout(), "{name}, {spelling}, on standard input");
        }
    }
}

/// Two names that normalising would make one.
const TWINS: [[&str; 2]; 4] =
    [["K", "\u{212a}"], ["é", "e\u{301}"], ["\u{212b}", "A\u{30a}"], ["\u{3a9}", "\u{2126}"]];

#[test]
fn two_spellings_are_two_symbols_in_a_file_and_never_one_in_a_dialogue() {
    let line_ends = [["a\nb", "a\r\nb"], ["a\nb", "a\rb"], ["a\rb", "a\r\nb"]];
    for [a, b] in TWINS.into_iter().chain(line_ends).flat_map(|[a, b]| [[a, b], [b, a]]) {
        for script in [
            format!(
                "(declare-const |{a}| Int) (assert (exists ((|{b}| Int)) (distinct |{a}| |{b}|)))"
            ),
            format!("(declare-const |{a}| Bool) (assert (let ((|{b}| false)) |{a}|))"),
            format!("(assert (! true :named |{a}|)) (assert (not (! false :named |{b}|)))"),
            format!(
                "(declare-sort |{a}| 0) (declare-sort |{b}| 0)
                (assert (forall ((x |{a}|) (y |{a}|)) (= x y)))
                (declare-const u |{b}|) (declare-const v |{b}|) (assert (distinct u v))"
            ),
        ] {
            let script = script + "(check-sat)";
            let folder = Folder::with(&[("p.smt2", &script)]);
            assert_eq!(folder.certify("p.smt2"), "sat", "{script:?}");
            let piped = folder.solve_from(&["-", "--cert", "piped.cert"], &script);
            if piped.answers() == "sat" {
                folder.check(&["p.smt2", "piped.cert"]).exits(0);
            } else {
                assert!(piped.exits(2).stderr().contains("differs from another only in"));
            }
        }
    }
}

#[test]
fn a_dialogue_keeps_to_one_encoding() {
    let script =
        b"(declare-const |\xc3\xa9| Bool)\n(assert (let ((|\xe9| false))\n|\xe9|)) (check-sat)";
    let run = Folder::with(&[]).solve_from(&["-"], script).exits(2);
    assert!(run.stderr().contains("line 2 is Latin-1, though earlier commands are not"), "{run}");
}

#[test]
fn two_spellings_are_two_names_in_setlog_and_mlss() {
    for [a, b] in TWINS {
        for (name, text) in [
            ("a.slog", format!("?- x{a} neq x{b}.")),
            ("a.slog", format!("?- x{a} neq 'x{b}'.")),
            ("a.slog", format!("?- \"{a} %\" neq \"{b} %\".")),
            ("a.slog", format!("?- X{a} = 1 & X{b} = 2.")),
            ("a.mlss", format!("# it's\nsatisfy x' = y ∧ {a} ≠ {b} ∧ y' = x.")),
            ("a.mlss", format!("satisfy {a} ∈ s ∧ {b} ∈\u{338}s.")),
        ] {
            assert_eq!(Folder::with(&[(name, &text)]).certify(name), "sat", "{text}");
        }
    }
    for (goal, answer) in [
        ("\"a\r\nb\" = \"a\nb\"", "unsat"),
        ("\"a\rb\" = \"a\\nb\"", "unsat"),
        ("'\\xe9\\' = e\u{301}", "unsat"),
        ("'\\x212a\\' = '\u{212a}'", "sat"),
    ] {
        let folder = Folder::with(&[("a.slog", &format!("?- {goal}."))]);
        assert_eq!(folder.certify("a.slog"), answer, "{goal:?}");
    }
}

#[test]
fn a_consulted_file_is_decoded_like_any_other() {
    let folder = Folder::with(&[("main.slog", ":- consult('Été').\n?- open(café).")]);
    for (spelling, bytes) in spellings("% Cafés\nopen(café).\n") {
        folder.write("Été.slog", bytes);
        let run = folder.solve(&["main.slog"]);
        if ["decomposed accents", "composed in a comment"].contains(&spelling) {
            assert!(run.exits(2).stderr().contains("different characters that look alike"));
        } else {
            assert_eq!(folder.certify("main.slog"), "sat", "{spelling}");
        }
    }
    folder.write("main.slog", ":- consult('Été').\n?- open('\u{212a}').");
    folder.write("Été.slog", "open('K').");
    assert!(folder.solve(&["main.slog"]).exits(2).stderr().contains("main.slog:1:"));
}

#[test]
fn spaces_and_signs_from_a_paper_work() {
    for (name, text, answers) in [
        ("a.slog", "?- X\u{a0}in\u{2009}{a} &\u{202f}X neq a.", "unsat"),
        ("a.mlss", "prove\u{a0}x ∈ a ∖ b ⇒ x\u{a0}∈\u{338} b ∧ a =\u{338} ∅.", "unsat"),
    ] {
        assert_eq!(Folder::with(&[(name, text)]).certify(name), answers, "{text}");
    }
}

#[test]
fn what_cannot_be_read_is_named_by_both_programs() {
    let cases: [(&str, &[u8], &str); 17] = [
        ("a.smt2", "(assert\u{a0}true)".as_bytes(), "(U+00A0)"),
        ("a.slog", "?- X = ‘a’.".as_bytes(), "typographic quote `‘` (U+2018)"),
        ("a.slog", b"?- X = \x93a\x94.", "typographic quote `“` (U+201C)"),
        ("a.slog", "?- X = 'a’.".as_bytes(), "not a typographic one"),
        ("a.slog", b"?- X is 2 \x96 1.", "typographic dash `–` (U+2013)"),
        ("a.slog", "?- X\u{200b} = a.".as_bytes(), "invisible character"),
        ("a.mlss", "prove a – b ⊆ a.".as_bytes(), "a difference is written `\\`"),
        ("a.mlss", "prove x’ = x.".as_bytes(), "typographic quote"),
        ("a.mlss", b"prove a\xe2\x88\xaab = a.\n# caf\xe9", "line 2 is not UTF-8"),
        ("a.mlss", b"prove a \xa1\xc8 b = a.", "save it as UTF-8"),
        ("a.mlss", b"x\0\0\0=\0\0\0x\0\0\0", "UTF-32 is not supported"),
        ("a.slog", b"", "the input is empty"),
        ("a.mlss", b"\xef\xbb\xbf \r\n", "the input is empty"),
        ("a.smt2", b"", "the script asks nothing"),
        ("a.mlss", b"# only a note\n", "the input holds no query"),
        ("a.mlss", b"assume x in y.", "no query follows"),
        ("a.smt2", b"(assert true)", "the script asks nothing"),
    ];
    let folder = Folder::with(&[("none.cert", "")]);
    for (name, bytes, cause) in cases {
        folder.write(name, bytes);
        for run in [folder.solve(&[name]), folder.check(&[name, "none.cert"])] {
            let run = run.exits(2);
            assert!(run.stderr().contains(cause) && run.stderr().contains(name), "{run}");
            assert_eq!(run.stdout(), "");
        }
    }
    folder.write("a.slog", "p(a).");
    assert!(folder.solve(&["a.slog"]).exits(2).stderr().contains("the input holds no query"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_of_every_command() {
    let machine = "variables([S]). initial(i). i(S) :- S = 1. invariant(v). v(S) :- S > 0.";
    let folder = Folder::with(&[("goal.slog", "?- X in {a,b}."), ("spec.slog", machine)]);
    for args in [
        &["answers", "goal.slog"][..],
        &["models", "-e", "a."],
        &["verify", "spec.slog"],
        &["fuzz", "--problems", "1"],
        &["--help"],
        &["--version"],
    ] {
        let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
        let output = folder.command(crate::support::SYLLOG, args).stdout(full).output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{args:?}: {complaint}");
        assert!(complaint.contains("cannot write the output"), "{args:?}: {complaint}");
    }
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let help = folder.command(&*crate::support::CHECKER, &["--help"]).stdout(full).output();
    assert_eq!(help.unwrap().status.code(), Some(2));
}
