//! The bytes, spelled out from `docs/format.md` with no help from the encoder.

#[path = "../../logic/tests/text/mod.rs"]
mod text;

use syllog_cert::{FormatError, Head, Number, Numbering, Reader, Record, Rule, Writer, digest};
use syllog_logic::{Integer, Query};
use text::Text;

fn sealed(block: &[u8]) -> Vec<u8> {
    let length = u32::try_from(block.len()).unwrap().to_le_bytes();
    let bytes = [b"SYLLOG\r\n\x01\0\0\0", &length[..], block, &[0; 4]].concat();
    [&bytes[..], blake3::hash(&bytes).as_bytes()].concat()
}

fn write(records: &[Record]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new()).unwrap();
    records.iter().for_each(|record| writer.write(record).unwrap());
    writer.finish().unwrap()
}

fn read(bytes: &[u8]) -> Result<Vec<Record>, FormatError> {
    Reader::new(bytes)?.collect()
}

fn digest_of(assertions: &str) -> [u8; 32] {
    let mut text = Text::default();
    let query = Query::new(text.list(assertions));
    digest(&text.terms, &query)
}

#[test]
fn every_record_and_head_has_its_specified_bytes() {
    let (number, term) =
        (|n: i32| Number::from(&Integer::from(n)), |head| Record::Term(head, vec![]));
    let query = [&[0][..], &[255; 32]].concat();
    let cases: [(Record, &[u8]); 22] = [
        (Record::Query([255; 32]), &query),
        (Record::Term(Head::Plain(16), vec![250, 251]), &[1, 0, 16, 2, 250, 251, 251, 0]),
        (term(Head::Like(65536)), &[1, 1, 252, 0, 0, 1, 0, 0]),
        (term(Head::Integer(number(255))), &[1, 2, 2, 255, 0, 0]),
        (term(Head::Construct("é".into())), &[1, 3, 2, 0xc3, 0xa9, 0]),
        (term(Head::ConstructSort("c".into())), &[1, 4, 1, b'c', 0]),
        (term(Head::Witness(9)), &[1, 5, 9, 0]),
        (term(Head::Bound(9)), &[1, 6, 9, 0]),
        (term(Head::Exists(9)), &[1, 7, 9, 0]),
        (term(Head::Comprehension(9)), &[1, 8, 9, 0]),
        (Record::Assume(7), &[2, 7]),
        (Record::Rule(Rule::ComprehensionWitness, vec![4]), &[3, 83, 1, 4]),
        (Record::Lemma { literals: vec![9], hints: vec![0, 1] }, &[4, 1, 9, 2, 0, 1]),
        (Record::Integer(number(-1)), &[5, 1, 255]),
        (Record::Construct("c".into(), vec![0]), &[6, 1, b'c', 1, 0]),
        (
            Record::Set { members: vec![1], ranges: vec![(number(0), number(5))] },
            &[7, 1, 1, 1, 0, 1, 5],
        ),
        (
            Record::Interpret { term: 3, table: vec![(vec![4], 5)], otherwise: 6 },
            &[8, 3, 1, 1, 4, 5, 6],
        ),
        (Record::Sat, &[9]),
        (Record::Unsat(2), &[10, 2]),
        (Record::Unknown, &[11]),
        (Record::Deny(2), &[12, 2]),
        (Record::Confirm(2), &[13, 2]),
    ];
    let (records, bytes): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    assert_eq!(write(&records), sealed(&bytes.concat()));
    assert_eq!(read(&sealed(&bytes.concat())).unwrap(), records);
}

#[test]
fn the_digest_hashes_its_specified_bytes() {
    let items: [&[u8]; 7] = [
        &[2, 1, b'U'],
        &[1, 1, b'u', 1, 0, 0],
        &[0, 2, 1, 1, 0],
        &[0, 0, 0, 1, 2],
        &[0, 0, 16, 2, 1, 3],
        &[0, 0, 10, 1, 4],
        &[3, 2, 4, 5],
    ];
    assert_eq!(&digest_of("(in u {1}) ~(in u {1})"), blake3::hash(&items.concat()).as_bytes());
}

#[test]
fn the_digest_tells_queries_apart_and_ignores_the_rest_of_the_store() {
    let queries = ["", "p", "p p", "p q", "q p", "(in x s)", "(in s x)", "(in 'x s)", "(in x x)"];
    let digests: std::collections::BTreeSet<_> = queries.map(digest_of).into();
    assert_eq!(digests.len(), queries.len());
    let mut text = Text::default();
    text.list("(cup s 'c) 5 x");
    let query = Query::new(text.list("(in x s)"));
    assert_eq!(digest(&text.terms, &query), digest_of("(in x s)"));
}

#[test]
fn every_operator_has_a_head() {
    let mut text = Text::default();
    let named = "(exists 1 (natural x) (is x (:c @U)) (in ('c 1) (collect 1 w0 (in $0 x))))";
    let query = Query::new(text.list(named));
    let mut ops: Vec<_> = query.subterms(&text.terms).iter().map(|&t| text.terms.op(t)).collect();
    ops.extend(Head::PLAIN);
    let numbering = Numbering::new(&text.terms, &query);
    assert!(ops.iter().all(|&op| numbering.head(&text.terms, op).is_some()));
    // `Op` is open to other crates, so only its source lists the variants.
    let source = include_str!("../../logic/src/op.rs").split_once("pub enum Op {").unwrap().1;
    let lines = source.split_once("\n}").unwrap().0.lines().map(str::trim);
    let name = |text: &str| text.split(['(', ',']).next().unwrap().to_owned();
    for variant in lines.filter(|line| line.starts_with(char::is_uppercase)) {
        assert!(ops.iter().any(|op| name(&format!("{op:?}")) == name(variant)), "{variant}");
    }
    assert_eq!(Head::PLAIN, text::WORDS.iter().map(|&(_, op)| op).collect::<Vec<_>>());
}

#[test]
fn numbers_round_trip_in_their_shortest_form() {
    for bits in 0..400 {
        for (sign, offset) in [1, -1].into_iter().flat_map(|s| [-1, 0, 1].map(|o| (s, o))) {
            let integer = (Integer::ONE << bits) * Integer::from(sign) + Integer::from(offset);
            let Number(bytes) = Number::from(&integer);
            let unsigned =
                bytes.iter().rfold(Integer::ZERO, |high, &low| (high << 8) + Integer::from(low));
            let negative = bytes.last().is_some_and(|&top| top >= 0x80);
            assert_eq!(
                unsigned - (Integer::from(u8::from(negative)) << (8 * bytes.len())),
                integer
            );
            if let Some((_, shorter)) = bytes.split_last() {
                assert_ne!(Integer::from(&Number(shorter.to_vec())), integer);
            }
            let padded = [&bytes[..], &[if negative { 255 } else { 0 }; 20]].concat();
            assert_eq!(
                [bytes, padded].map(|b| Integer::from(&Number(b))),
                [integer.clone(), integer]
            );
        }
    }
}

#[test]
fn records_run_over_many_blocks() {
    let records: Vec<_> = (0..100_000).map(Record::Assume).collect();
    assert_eq!(read(&write(&records)).unwrap(), records);
}

#[test]
fn a_sealed_block_of_no_records_is_damaged() {
    let endless = [253, 255, 255, 255, 255, 255, 255, 255, 127];
    let lists = [4, 5, 6, 7].map(|tag| [&[tag][..], &endless].concat());
    let others: [&[u8]; 5] =
        [&[200], &[3, 250, 0], &[2], &[6, 1, 0xff, 0], &[2, 253, 0, 0, 0, 0, 1, 0, 0, 0]];
    for block in lists.iter().map(Vec::as_slice).chain(others) {
        assert!(matches!(read(&sealed(block)), Err(FormatError::Damaged(16))), "{block:?}");
    }
}

#[test]
fn an_opening_gives_the_plain_digest_and_only_for_its_own_queries() {
    use syllog_logic::{Query, Terms};
    let store = |name: &str, number: i32| {
        let mut terms = Terms::new();
        let (sort, number) = (terms.integer_sort(), terms.integer(number));
        let [x, y] = [name, "y"].map(|name| terms.variable(name, sort));
        let assertions = [terms.at_most(x, number), terms.equal(y, x), terms.at_most(y, number)];
        (terms, assertions)
    };
    let (mut terms, [first, second, third]) = store("x", 1);
    let opening = syllog_cert::Opening::new(&terms, &[first]);
    let query = Query::new([first, terms.not(third), second, first]);
    let plain = (syllog_cert::digest(&terms, &query), query.subterms(&terms));
    assert_eq!(opening.read(&terms, &query), Some(plain));
    assert_eq!(opening.read(&terms, &Query::new([second, first])), None);
    for (other, _) in [store("z", 1), store("x", 2)] {
        assert_eq!(opening.read(&other, &Query::new([first])), None);
    }
}
