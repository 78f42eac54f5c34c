//! The corners of the languages' meaning, from the tables in `cases/`.
//!
//! A row is a name, a tier, the expected answers (model-labelled), and a {log} goal or `@FILE`.

use std::fs;

use crate::support::{Folder, repository};

fn run_table(table: &str) {
    let (cases, folder) = (repository().join("tests/cases"), Folder::with(&[]));
    let mut certified = 0;
    for row in fs::read_to_string(cases.join(table)).unwrap().lines() {
        let [name, _, expected, source] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("a row needs four columns: {row}");
        };
        let problem = source.strip_prefix('@').map(|file| folder.copy(&cases.join(file)));
        let problem = problem.unwrap_or_else(|| {
            let file = format!("{name}.slog");
            folder.write(&file, format!("?- {source}.\n"));
            file
        });
        assert_eq!(folder.certify(&problem), expected, "{name}");
        certified += 1;
    }
    assert!(certified > 0);
}

#[test]
fn setlog_corners() {
    run_table("meaning.tsv");
}

#[test]
fn smtlib_corners() {
    run_table("tricky.tsv");
}
