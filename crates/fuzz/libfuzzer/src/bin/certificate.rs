//! The decoder, and the checker behind it. The committed certificates are the seeds.
//!
//! No mutation keeps a seal, so the bytes after the header are also read as one block, and its
//! records are offered as a proof for the example that their digest names.

#![no_main]

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use syllog_cert::{MAGIC, Reader, Record, VERSION, Writer, digest};
use syllog_check::{Verdict, check, check_proof};
use syllog_logic::{Query, Terms, with_deep_stack};
use syllog_syntax::{Language, Source, read_source};

/// The magic, the version and the length of the first block.
const HEADER: usize = 16;

/// A query of `certs/`, with what its certificate shows.
struct Example {
    terms: Terms,
    query: Query,
    opening: Record,
    truth: Verdict,
}

static EXAMPLES: LazyLock<Vec<Example>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../certs");
    let files = fs::read_dir(folder).expect("the examples are there");
    let mut paths: Vec<_> = files.flatten().map(|file| file.path()).collect();
    paths.sort();
    let examples: Vec<_> = paths.iter().filter_map(|path| example(path)).collect();
    assert!(!examples.is_empty());
    examples
});

fn example(path: &Path) -> Option<Example> {
    let source = Source::decode("", fs::read(path).ok()?).ok()?;
    let mut statement = read_source(&source, Language::from_path(path)?, false).ok()?.statement;
    let truth = check(&statement, &fs::read(path.with_extension("cert")).ok()?[..]).ok()?.remove(0);
    let (query, terms) = (statement.queries.remove(0), statement.terms);
    Some(Example { opening: Record::Query(digest(&terms, &query)), terms, query, truth })
}

/// The records up to the first fault.
fn decode(bytes: &[u8]) -> Vec<Record> {
    Reader::new(bytes).into_iter().flatten().map_while(Result::ok).collect()
}

fn is_satisfiable(verdict: &Verdict) -> Option<bool> {
    match verdict {
        Verdict::Sat(_) => Some(true),
        Verdict::Unsat(_) => Some(false),
        Verdict::Answers(list) if list.count > 0 || list.is_complete => Some(list.count > 0),
        _ => None,
    }
}

fn replay(bytes: &[u8]) {
    let body = bytes.get(HEADER..).unwrap_or_default();
    let length = u32::try_from(body.len()).expect("an input is small").to_le_bytes();
    let mut records = decode(&[&MAGIC[..], &VERSION.to_le_bytes(), &length, body].concat());
    let mut writer = Writer::new(Vec::new()).expect("memory takes a header");
    records.iter().for_each(|record| writer.write(record).expect("memory takes a record"));
    assert_eq!(decode(&writer.finish().expect("memory takes a seal")), records);

    let Some(&Record::Query([number, ..])) = records.first() else { return };
    let named = EXAMPLES.iter().find(|example| example.opening == records[0]);
    let example = named.unwrap_or(&EXAMPLES[usize::from(number) % EXAMPLES.len()]);
    records[0] = example.opening.clone();
    let Ok(claim) = check_proof(&example.terms, &example.query, records.iter().map(Ok)) else {
        return;
    };
    assert!(is_satisfiable(&claim).is_none_or(|it| Some(it) == is_satisfiable(&example.truth)));
    if let (Verdict::Answers(claim), Verdict::Answers(truth)) = (&claim, &example.truth)
        && claim.is_ground
        && truth.is_ground
        && truth.is_complete
    {
        assert!(claim.count == truth.count || claim.count < truth.count && !claim.is_complete);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    decode(bytes);
    with_deep_stack(|| replay(bytes)).expect("a thread can be started");
});
