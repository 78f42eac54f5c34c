//! `syllog explain`. The certificates are committed ones, so a change to the solver changes nothing here.

use serde_json::Value;

use crate::support::{Folder, Run, SYLLOG, certified_examples, pigeonhole, repository, transcript};

fn explain(problem: &str, cert: &str, more: &[&str]) -> Run {
    let folder = Folder::with(&[]);
    let [problem, cert] =
        [problem, cert].map(|it| folder.copy(&repository().join("certs").join(it)));
    folder.syllog(&[&["explain", &problem, &cert], more].concat()).exits(0)
}

/// The document that a page holds.
fn data(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn each_language_has_its_notation() {
    insta::assert_snapshot!(transcript([
        explain("access-control.smt2", "access-control.cert", &[]),
        explain("distributivity.smt2", "distributivity.cert", &["--math"]),
        explain("urelements.mlss", "urelements.cert", &[]),
        explain("library.slog", "library/proof_noReadersNoLoans.cert", &[]),
    ]));
}

#[test]
fn a_string_is_shown_as_it_is_written() {
    let folder = Folder::with(&[("p.slog", r#"?- X = "a \"b" & X = "c"."#)]);
    folder.solve(&["p.slog", "--cert", "p.cert"]).exits(0);
    let run = folder.syllog(&["explain", "p.slog", "p.cert"]).exits(0);
    assert!(run.stdout().contains(r#"X = "a \"b""#), "{run}");
}

#[test]
fn a_trace_shows_its_cases_and_their_refutations() {
    let run = explain("aggregates.slog", "aggregates.cert", &[]);
    let outline =
        run.stdout().lines().filter(|line| !line.starts_with(&" ".repeat(12)) && !line.is_empty());
    insta::assert_snapshot!(
        outline.take_while(|&line| line != "Rules used").collect::<Vec<_>>().join("\n")
    );
    assert!(run.stdout().contains("Assumptions used: 10 of 19"));
}

#[test]
fn every_example_is_explained_with_the_checkers_verdicts() {
    let folder = Folder::with(&[]);
    for [problem, cert] in certified_examples() {
        let page = data(folder.syllog(&["explain", &problem, &cert, "--html"]).exits(0).stdout());
        let text = folder.syllog(&["explain", &problem, &cert]).exits(0);
        let checked = folder.check(&[&problem, &cert]).exits(0);
        for (place, part) in page["parts"].as_array().unwrap().iter().enumerate() {
            let [heading, verdict] = ["heading", "verdict"].map(|key| part[key].as_str().unwrap());
            assert!(text.stdout().contains(&format!("\n{heading}: {verdict}\n")), "{cert}");
            assert_ne!(part["sections"][0], Value::Null, "{cert}");
            if !heading.starts_with("Obligation") {
                assert_eq!(
                    checked.stdout().lines().nth(place).unwrap(),
                    format!("verified {verdict}")
                );
            }
        }
    }
}

#[test]
fn the_answers_are_those_that_were_listed() {
    let folder = Folder::with(&[("p.slog", "?- un(A,B,{1,X}) & disj(A,B).\n")]);
    for limit in ["100", "2"] {
        let listed =
            folder.syllog(&["answers", "p.slog", "--limit", limit, "--cert", "p.cert"]).exits(0);
        let listed = listed.stdout().replace("\nConstraint:", " where");
        let text = folder.syllog(&["explain", "p.slog", "p.cert"]).exits(0);
        let leaves = text
            .stdout()
            .lines()
            .filter_map(|line| line.split_once(". answer ")?.1.split_once(": "));
        let (answers, count) = listed.trim_end().rsplit_once('\n').unwrap();
        assert_eq!(leaves.map(|(_, answer)| answer).collect::<Vec<_>>().join("\n"), answers);
        assert!(text.stdout().contains(count));
        assert_eq!(text.stdout().contains("not visited"), limit == "2");
    }
}

#[test]
fn a_model_is_drawn_by_membership() {
    let folder = Folder::with(&[(
        "p.slog",
        "?- A = {a} & B = {A,f({})/int(1,100)} & X = a.\n?- S = int(1,9) & cp(S,S) = R.\n",
    )]);
    folder.certify("p.slog");
    let page = data(folder.syllog(&["explain", "p.slog", "out.cert", "--html"]).exits(0).stdout());
    let graph = |query: usize| {
        let sections = page["parts"][query]["sections"].as_array().unwrap();
        sections.iter().find(|section| section["kind"] == "graph").unwrap()
    };
    let vertices = graph(0)["vertices"].as_array().unwrap();
    let name = |vertex: &Value| {
        vertex["names"][0].as_str().or(vertex["label"].as_str()).unwrap().to_owned()
    };
    let mut edges = Vec::new();
    for whole in vertices {
        let parts = whole["parts"].as_array().unwrap().iter();
        edges.extend(parts.map(|it| {
            format!("{} → {}", name(&vertices[it.as_u64().unwrap() as usize]), name(whole))
        }));
    }
    edges.sort();
    assert_eq!(edges, ["1 … 100 → B", "A → B", "X → A", "f({}) → B", "∅ → f({})"]);
    assert_eq!([&graph(0)["is_cut"], &graph(1)["is_cut"]], [false, true]);
}

#[test]
fn a_quantifier_that_holds_in_a_model_has_its_refutation() {
    let folder = Folder::with(&[(
        "p.smt2",
        "(assert (forall ((x Int)) (exists ((y Int)) (< x y))))(check-sat)",
    )]);
    folder.certify("p.smt2");
    let run = folder.syllog(&["explain", "p.smt2", "out.cert"]).exits(0);
    assert!(run.stdout().contains("Why assertion 0 holds in the model"), "{run}");
}

#[test]
fn a_failed_obligation_shows_the_step_and_what_broke() {
    let folder = Folder::with(&[]);
    folder.copy(&repository().join("certs/library.slog"));
    folder.edit("library.slog", "B nin Out & ", "");
    folder.syllog(&["verify", "library.slog", "--out", "proofs"]).exits(1);
    let run = folder.syllog(&["explain", "library.slog", "proofs/lend_pi_lentOnce.cert"]).exits(1);
    for text in
        ["So the obligation fails.", "Model: before", "Model: after", "Loans_ = {[", "pfun(Loans)"]
    {
        assert!(run.stdout().contains(text), "{text}\n{run}");
    }
}

pub const MARKUP: &str = "</script><!--<img src=x onerror=document.title=1>&amp;";

#[test]
fn names_stay_text() {
    let script = format!(
        "(declare-const |{MARKUP}\n\u{202e}| Int)(assert (! (< |{MARKUP}\n\u{202e}| 0) :named |<b>\nb|))(check-sat)"
    );
    let folder = Folder::with(&[("<i>.smt2", &script)]);
    folder.certify("<i>.smt2");
    let page = folder.syllog(&["explain", "<i>.smt2", "out.cert", "--html"]).exits(0);
    assert!(
        ["<img", "<!--", "<b>", "<i>", "innerHTML"].iter().all(|it| !page.stdout().contains(it))
    );
    let name = format!("|{MARKUP}\\n\\u{{202e}}|");
    assert_eq!(data(page.stdout())["parts"][0]["sections"][0]["rows"][0][0], name);
    let text = folder.syllog(&["explain", "<i>.smt2", "out.cert"]).exits(0);
    assert!(
        text.stdout().contains(&format!("assertion 0 (<b>\\nb): (not (<= 0 {name}))")),
        "{text}"
    );
}

#[test]
fn only_what_the_checker_confirms_is_shown() {
    let folder = Folder::with(&[
        ("p.mlss", "prove a ⊆ a ∪ b."),
        ("q.mlss", "prove a ⊆ b."),
        ("bad.mlss", "prove"),
    ]);
    folder.certify("p.mlss");
    let bytes = folder.read("out.cert");
    folder.write("changed.cert", [&bytes[..bytes.len() - 1], &[!bytes[bytes.len() - 1]]].concat());
    let runs = [
        (1, &["q.mlss", "out.cert"][..]),
        (1, &["p.mlss", "changed.cert", "--html", "-o", "page.html"]),
        (2, &["bad.mlss", "out.cert"]),
        (2, &["p.mlss", "nowhere.cert"]),
        (2, &["p.mlss", "out.cert", "-o", "out.cert"]),
        (2, &["p.mlss", "out.cert", "-o", "p.mlss"]),
        (2, &["-", "-"]),
    ];
    let runs = runs.map(|(code, args)| folder.syllog(&[&["explain"], args].concat()).exits(code));
    assert!(runs.iter().all(|run| run.stdout().is_empty()) && !folder.path("page.html").exists());
    assert_eq!(folder.read("out.cert"), bytes);
    insta::assert_snapshot!(transcript(runs));
}

#[test]
fn an_unknown_is_shown_as_such() {
    let folder = Folder::with(&[("p.smt2", &(pigeonhole(14) + "(check-sat)"))]);
    let query = syllog::Problem::open(folder.path("p.smt2")).unwrap();
    let syllog::Statement { terms, queries } = query.statement();
    let unknown = syllog::Solution::unknown(terms, &queries[0], syllog::Reason::Timeout);
    let bytes = syllog::Certificate::of(&[unknown]).unwrap();
    let run = folder.run(SYLLOG.as_ref(), &["explain", "p.smt2", "-"], &bytes).exits(3);
    assert!(
        run.stdout().ends_with(": unknown\n  | (check-sat)\n  The certificate claims nothing.\n"),
        "{run}"
    );
}

#[test]
fn deep_terms_give_a_short_text() {
    let tower = "{".repeat(10_000) + "a" + &"}".repeat(10_000);
    let folder =
        Folder::with(&[("p.slog", &format!("?- X = {tower}.\n?- X = {tower} & X in {{}}.\n"))]);
    folder.certify("p.slog");
    for form in [&[][..], &["--html"]] {
        let run = folder.syllog(&[&["explain", "p.slog", "out.cert"], form].concat()).exits(0);
        assert!(run.stdout().contains("empty_elim") && run.stdout().len() < 100_000);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[("p.mlss", "prove a ⊆ a ∪ b.")]);
    folder.certify("p.mlss");
    for command in
        ["explain p.mlss out.cert", "export --to json p.mlss out.cert", "completions bash"]
    {
        let run = folder.run(
            "sh".as_ref(),
            &["-c", &format!(r#""$0" {command} >/dev/full"#), SYLLOG],
            b"",
        );
        assert!(run.exits(2).stderr().starts_with("error: cannot write the output: "), "{command}");
    }
}
