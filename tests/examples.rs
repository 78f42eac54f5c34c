//! The problems in `certs/`, with the certificates that were committed for them.

use std::fs;
use std::path::{Path, PathBuf};

use syllog::{Certificate, Language, Options, Problem};

use crate::support::{Folder, repository, transcript};

/// The command that an example is for.
fn command(path: &Path) -> &'static str {
    let text = fs::read_to_string(path).unwrap();
    if path.with_extension("").is_dir() {
        "verify"
    } else if Language::from_path(path) == Some(Language::Setlog) && !text.contains("?-") {
        "models"
    } else {
        "solve"
    }
}

fn examples() -> Vec<PathBuf> {
    let files = fs::read_dir(repository().join("certs")).unwrap().map(|file| file.unwrap().path());
    let mut problems: Vec<_> = files.filter(|path| Language::from_path(path).is_some()).collect();
    problems.sort();
    assert!(!problems.is_empty());
    problems
}

/// Today's solver may write other bytes. The checker must go on reading these.
#[test]
fn committed_certificates_verify() {
    let folder = Folder::with(&[]);
    let check = |path: PathBuf| {
        let proofs = path.with_extension(if command(&path) == "verify" { "" } else { "cert" });
        folder.check(&[&folder.copy(&path), &folder.copy(&proofs)]).exits(0)
    };
    insta::assert_snapshot!(transcript(examples().into_iter().map(check)));
}

#[test]
fn answers_and_models() {
    let folder = Folder::with(&[]);
    let solve = |path: PathBuf| folder.syllog(&[command(&path), &folder.copy(&path)]).exits(0);
    insta::assert_snapshot!(transcript(examples().into_iter().map(solve)));
}

#[test]
fn every_way_to_solve_gives_the_same_bytes() {
    let folder = Folder::with(&[]);
    for path in examples().into_iter().filter(|path| command(path) == "solve") {
        let name = folder.copy(&path);
        folder.certify(&name);
        let first = folder.read("out.cert");
        for args in [&[&name[..]][..], &[&name, "--json", "--timeout", "600"], &["-"]] {
            folder
                .solve_from(&[args, &["--cert", "again.cert"]].concat(), folder.read(&name))
                .exits(0);
            assert_eq!(folder.read("again.cert"), first, "{name} {args:?}");
        }
        let solutions = Problem::open(&path).unwrap().solve(&Options::default()).unwrap();
        assert_eq!(Certificate::of(&solutions).unwrap(), first, "{name}");
    }
}
