//! Tests that need GNU `parallel` or `chromium` on the path. They run with
//! `cargo test -p syllog --test end_to_end tools:: -- --ignored`.

#![cfg(unix)]

use std::os::unix::fs::MetadataExt;

use crate::explanations::MARKUP;
use crate::stores::{fill, many};
use crate::support::{Folder, SYLLOG, pigeonhole};

#[test]
#[ignore = "needs GNU parallel"]
fn shards_run_under_gnu_parallel() {
    let folder = many(60);
    fill(&folder, &[]).exits(0);
    for out in ["part{}", "shared"] {
        let solve =
            [SYLLOG, "solve", "in", "--shard", "{}/4", "--out", out, ":::", "1", "2", "3", "4"];
        let mut parallel =
            folder.command("parallel", &[&["--quote", "--jobs", "4"], &solve[..]].concat());
        let output = parallel.env("PARALLEL_HOME", folder.path("")).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        assert_eq!(output.stdout.iter().filter(|&&byte| byte == b'\n').count(), 60);
    }
    folder.syllog(&["merge", "part1", "part2", "part3", "part4", "--out", "merged"]).exits(0);
    for store in ["merged", "shared"] {
        assert_eq!(folder.check(&["in", store]).exits(0).stderr(), "60 files: 60 verified\n");
        assert_eq!(
            folder.text(&format!("{store}/manifest.jsonl")),
            folder.text("store/manifest.jsonl")
        );
    }
}

/// Opens the page of a problem, and gives the value of a JavaScript expression there. It may use
/// `all(selector)` and `press(label)`.
fn evaluate(folder: &Folder, problem: &str, expression: &str) -> String {
    let page = folder.syllog(&["explain", problem, "out.cert", "--html"]).exits(0);
    let probe = format!(
        "<script>const all = selector => [...document.querySelectorAll(selector)];
         const press = label => all('button').find(it => it.textContent.startsWith(label)).click();
         document.documentElement.textContent = 'RESULT' + {expression} + 'RESULT';</script>"
    );
    folder.write("page.html", page.stdout().to_owned() + &probe);
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --dump-dom \
        --disable-background-networking --disable-component-update --user-data-dir=profile";
    let url = format!("file://{}", folder.path("page.html").display());
    let mut args: Vec<_> = flags.split(' ').chain([&url[..]]).collect();
    // Chromium refuses to start its sandbox as root.
    args.extend(
        (folder.path("page.html").metadata().unwrap().uid() == 0).then_some("--no-sandbox"),
    );
    let run = folder.run("chromium".as_ref(), &args, b"").exits(0);
    run.stdout().split("RESULT").nth(1).unwrap().into()
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_proof_is_laid_out_only_as_it_unfolds() {
    let folder = Folder::with(&[("p.smt2", &(pigeonhole(7) + "(check-sat)"))]);
    folder.certify("p.smt2");
    let counts = "[all('.line').length, (press('Unfold more'), all('.line').length),
        (press('Fold all'), all('.tree details[open]').length),
        all('.list > div').length, (press('Show more'), all('.list > div').length)]";
    let counts = evaluate(&folder, "p.smt2", counts);
    let counts: Vec<usize> = counts.split(',').map(|count| count.parse().unwrap()).collect();
    assert!(matches!(counts[..], [1..500, 1000..2000, 0, 12, 204]), "{counts:?}");
}

#[test]
#[ignore = "needs Chromium"]
fn a_trace_unfolds_to_every_answer() {
    let folder = Folder::with(&[("p.slog", "?- un(A,B,{1,2,3}) & disj(A,B).")]);
    folder.syllog(&["answers", "p.slog", "--cert", "out.cert"]).exits(0);
    let answers = "(press('Unfold more'), press('Unfold more'), all('.formula.answer').length)";
    assert_eq!(evaluate(&folder, "p.slog", answers), "8");
}

#[test]
#[ignore = "needs Chromium"]
fn markup_in_a_name_is_shown_and_not_obeyed() {
    let folder = Folder::with(&[(
        "p.slog",
        &format!("?- S = {{'{MARKUP}',{{}}}}.\n?- '{MARKUP}' in {{}}."),
    )]);
    folder.certify("p.slog");
    let seen = "[all('img').length, document.title, all('svg .edge').length,
        ['.list', 'svg', '.tree'].map(it => all(it)[0].textContent.includes('<img src=x'))]";
    assert_eq!(evaluate(&folder, "p.slog", seen), "0,p.slog · Syllog,2,true,true,true");
}
