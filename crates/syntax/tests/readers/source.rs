//! Encodings, and the choice of language.

use syllog_syntax::{EncodingError, Language, Source};

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "?- É = é.\r\n?- true.";
    let marked = format!("\u{feff}{text}");
    let mut encodings = vec![text.chars().map(|character| character as u8).collect::<Vec<_>>()];
    for text in [text, &marked] {
        encodings.push(text.into());
        encodings.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        encodings.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    for bytes in encodings {
        let source = Source::decode("a", bytes).unwrap();
        assert_eq!(source.text, "?- É = é.\n?- true.");
        assert_eq!(syllog_syntax::read(&source.text, Language::Setlog).unwrap().questions.len(), 2);
    }
}

#[test]
fn a_text_with_one_spelling_of_each_name_is_normalised() {
    for text in [
        "; |é|\r\n(set-info :source |é|) (echo \"|é|\") (declare-const |e\u{301}| Int)",
        "(declare-const |é a| Int) (declare-const |e\u{301} b\r\n| Int) ; e\u{301}",
        "% é\n?- X = e\u{301} /* é */ & Y = \"é\" & Z = 'é a'.",
        "# é\nprove e\u{301} ∈\u{338} é'.",
    ] {
        let normal = text.replace("e\u{301}", "é").replace("∈\u{338}", "∉").replace('\r', "");
        assert_eq!(Source::new("", text).text, normal);
    }
}

#[test]
fn two_spellings_of_a_name_stay_as_written() {
    for (text, language) in [
        ("(declare-const K Int)\r\n(declare-const |\u{212a}| Int) (check-sat)", Language::Smtlib),
        ("?- K = \u{212a}.\r\n", Language::Setlog),
        ("?- K = +/* & \u{212a} = */ .\r\n", Language::Setlog),
        ("x' = K & \u{212a} = y'\r\n", Language::Mlss),
        ("(pushed ∈ K); \u{212a} ∈ K & pushed = pushed", Language::Mlss),
    ] {
        assert_eq!(Source::new("", text).text, text.replace('\r', ""), "{language}");
    }
}

#[test]
fn damaged_text_is_refused() {
    let damaged = |encoding, offset| Err(EncodingError::Damaged { encoding, offset });
    assert_eq!(Source::decode("a", b"\xff\xfea\0b".into()), damaged("UTF-16", 4));
    assert_eq!(Source::decode("a", b"\xff\xfe\0\xd8a\0".into()), damaged("UTF-16", 2));
    assert_eq!(Source::decode("a", b"\xef\xbb\xbf\xe9".into()), damaged("UTF-8", 3));
    assert_eq!(Source::decode("a", b"\xff\xfe\0\0".into()), Err(EncodingError::Utf32));
    assert_eq!(
        Source::decode("a", b"\xc3\xa9\n\xe9".into()),
        Err(EncodingError::Mixed { line: 2 })
    );
}

#[test]
fn an_input_with_no_end_is_refused() {
    let bytes = Source::read(std::io::repeat(b' ')).unwrap();
    assert_eq!(Source::decode("a", bytes), Err(EncodingError::TooLarge));
}

#[test]
fn the_letters_of_windows_are_read() {
    assert_eq!(
        Source::decode("a", b"\x80\x8a \x9cuvre \x9f\xff".into()).unwrap().text,
        "€Š œuvre Ÿÿ"
    );
}

#[test]
fn languages_come_from_paths_names_and_texts() {
    use Language::{Mlss, Setlog, Smtlib};
    let found = ["a.MLSS", "b.slog", "c.pl", "d.Smt2", "e.txt"].map(Language::from_path);
    assert_eq!(found, [Some(Mlss), Some(Setlog), Some(Setlog), Some(Smtlib), None]);
    for language in [Mlss, Setlog, Smtlib] {
        assert_eq!(language.to_string().parse(), Ok(language));
    }
    assert!("tptp".parse::<Language>().is_err());
    for (text, language) in [
        ("(set-logic ALL)", Smtlib),
        ("; note\n(assert true)", Smtlib),
        ("x ∈ y", Mlss),
        ("prove x in {x}", Mlss),
        ("(a != b)", Mlss),
        ("(X = a or X = b) % not both", Setlog),
        ("?- X = '∈'.", Setlog),
    ] {
        assert_eq!(Language::guess(text), language, "{text}");
    }
}

#[test]
fn each_language_reaches_its_reader() {
    for text in ["(declare-const x Int) (assert (= x x)) (check-sat)", "x ∈ y", "X in Y"] {
        let problem = syllog_syntax::read_goal(text, Language::guess(text)).unwrap();
        assert_eq!(problem.statement.queries.len(), 1, "{text}");
    }
}
