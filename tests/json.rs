//! `syllog export --to json` and `syllog import`.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::support::{Folder, SYLLOG, certified_examples, transcript};

/// Gives the JSON form, once it has led back to the same bytes.
#[track_caller]
fn round_trip(folder: &Folder, problem: &str, cert: &str) -> Value {
    let exported = folder.syllog(&["export", "--to", "json", problem, cert]);
    let back = folder.run(SYLLOG.as_ref(), &["import", "-", "-o", "-"], &exported.output.stdout);
    assert_eq!(back.exits(0).output.stdout, fs::read(folder.path(cert)).unwrap(), "{cert}");
    serde_json::from_str(exported.stdout()).unwrap()
}

#[test]
fn every_kind_of_record_comes_back_as_it_was() {
    let folder = Folder::with(&[
        ("big.slog", "?- X is -123456789012345678901234567890 * 2 & S = int(X,0).\n"),
        ("all.smt2", "(assert (forall ((x Int)) (exists ((y Int)) (< x y))))(check-sat)"),
    ]);
    let mut forms = Vec::from_iter(
        certified_examples().iter().map(|[problem, cert]| round_trip(&folder, problem, cert)),
    );
    for problem in ["big.slog", "all.smt2"] {
        folder.certify(problem);
        forms.push(round_trip(&folder, problem, "out.cert"));
    }
    assert!(forms[forms.len() - 2].to_string().contains(r#""-246913578024691357802469135780""#));
    folder.write("open.slog", "?- X = a or X = b or X = c.");
    folder.syllog(&["answers", "open.slog", "--limit", "1", "--cert", "out.cert"]).exits(0);
    let mut partial = round_trip(&folder, "open.slog", "out.cert");
    let records = partial["records"].as_array_mut().unwrap();
    records.insert(records.len() - 1, json!({"record": "skip"}));
    let unknown = json!({"format": partial["format"], "version": 1, "records": [partial["records"][0], {"record": "unknown"}]});
    for form in [partial, unknown] {
        folder.write("made.json", form.to_string());
        folder.syllog(&["import", "made.json", "-o", "made.cert"]).exits(0);
        forms.push(round_trip(&folder, "open.slog", "made.cert"));
    }
    let records = forms.iter().flat_map(|form| form["records"].as_array().unwrap());
    let kinds: BTreeSet<_> = records.map(|record| record["record"].as_str().unwrap()).collect();
    assert_eq!(kinds.len(), 21, "{kinds:?}");
}

#[test]
fn a_proof_written_by_another_is_checked_and_never_exported_if_false() {
    let folder = Folder::with(&[("p.slog", "?- X in {}.\n")]);
    folder.certify("p.slog");
    let mut runs = vec![folder.syllog(&["export", "--to", "json", "p.slog", "out.cert"]).exits(0)];
    folder.write("p.json", runs[0].stdout());
    folder.edit("p.json", "empty_elim", "any_intro");
    runs.extend([
        folder.syllog(&["import", "p.json", "-o", "false.cert"]).exits(0),
        folder.check(&["p.slog", "false.cert"]).exits(1),
        folder.syllog(&["export", "--to", "json", "p.slog", "false.cert", "-o", "p.json"]).exits(1),
    ]);
    assert!(folder.text("p.json").contains("any_intro"));
    insta::assert_snapshot!(transcript(runs));
}

#[test]
fn names_stay_text() {
    let name = "\"},\n</script>é\u{202e}";
    let folder = Folder::with(&[(
        "p.smt2",
        &format!("(declare-const |{name}| Int)(assert (< |{name}| 0))(check-sat)"),
    )]);
    folder.certify("p.smt2");
    assert_eq!(
        round_trip(&folder, "p.smt2", "out.cert")["queries"][0]["terms"][2]["head"]["symbol"]["name"],
        name
    );
}

#[test]
fn what_is_not_the_form_is_refused_with_its_place() {
    let folder = Folder::with(&[]);
    let form = |record| {
        format!(
            r#"{{"format":"syllog-certificate","version":1,"records":[{{"record":"sat"}},{record}]}}"#
        )
    };
    let records = [
        r#"{"record":"sat","step":1}"#,
        r#"{"record":"unsat","step":-1}"#,
        r#"{"record":"rule","rule":"magic","terms":[]}"#,
        r#"{"record":"integer","value":"1_0"}"#,
        r#"{"record":"query","digest":"é0"}"#,
        r#"{"record":"term","head":{"plain":"powerset"},"args":[]}"#,
        r#"{"record":"lemma","literals":[[2147483648,true]],"steps":[]}"#,
    ];
    let others = ["", "7", "SYLLOG\r\n", r#"{"format":"syllog-certificate","version":2}"#];
    let refuse = |text: String| {
        folder.write("p.json", text);
        folder.syllog(&["import", "p.json", "-o", "p.cert"]).exits(2).stderr().to_owned()
    };
    let texts = records.map(form).into_iter().chain(others.map(String::from));
    insta::assert_snapshot!(texts.map(refuse).collect::<String>());
    assert_eq!(folder.names(), ["p.json"]);
}
