//! The hash that binds a proof to its query.
//!
//! It covers the query's terms and nothing of their layout. It tells an auditor that a certificate
//! is for another problem; soundness does not rest on it, since every proof is replayed against the
//! query as the checker read it.

use serde::Serialize;
use syllog_logic::{Op, Query, Term, Terms};

use crate::{Head, Numbering};

/// What is hashed, in the encoding of records.
#[derive(Serialize)]
enum Item<'a> {
    Term(Head, &'a [u32]),
    /// The first term with a symbol: its name, its declared sort and its arguments.
    Symbol(&'a str, Option<u32>, &'a [u32]),
    /// An opaque sort.
    Sort(&'a str),
    Assertions(&'a [u32]),
    /// The first call of a predicate: its name and its arguments.
    Predicate(&'a str, &'a [u32]),
    /// Only where there is a program: the definitions in the order of their first calls, and its text.
    Program(&'a [u32], &'a str),
}

/// The BLAKE3 hash of a query in canonical form.
pub fn digest(terms: &Terms, query: &Query) -> [u8; 32] {
    digest_and_number(terms, query, &query.subterms(terms)).0
}

/// The [`digest`] of a query with these [subterms](Query::subterms), and the numbering at the start
/// of its proof.
pub fn digest_and_number(terms: &Terms, query: &Query, subterms: &[Term]) -> ([u8; 32], Numbering) {
    Digest::default().finish(terms, query, subterms)
}

/// The hash and the numbering of some terms so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Digest {
    hasher: blake3::Hasher,
    pub numbering: Numbering,
}

impl Digest {
    pub fn finish(
        mut self,
        terms: &Terms,
        query: &Query,
        subterms: &[Term],
    ) -> ([u8; 32], Numbering) {
        self.add(terms, subterms, Some(query));
        (self.hasher.finalize().into(), self.numbering)
    }

    /// Takes more subterms, and then the end of their query if that is given.
    pub fn add(&mut self, terms: &Terms, subterms: &[Term], query: Option<&Query>) {
        let (numbering, mut bytes, mut args) = (&mut self.numbering, Vec::new(), Vec::new());
        let mut write = |item: Item| {
            let written =
                bincode::serde::encode_into_std_write(item, &mut bytes, crate::encoding());
            written.expect("writing to memory does not fail");
        };
        let numbers = |numbering: &Numbering, of: &[Term], into: &mut Vec<u32>| {
            into.clear();
            into.extend(of.iter().filter_map(|&term| numbering.get(term)));
        };
        let mut definitions = Vec::new();
        for &term in subterms {
            numbers(numbering, terms.args(term), &mut args);
            write(match (numbering.head(terms, terms.op(term)), terms.op(term)) {
                (Some(head), _) => Item::Term(head, &args),
                (None, Op::Apply(symbol)) => {
                    let declared = terms.declaration(symbol);
                    Item::Symbol(&declared.name, numbering.get(declared.sort), &args)
                }
                (None, Op::OpaqueSort(name)) => Item::Sort(terms.text(name)),
                (None, Op::Call(predicate)) => {
                    definitions.extend(terms.definition(predicate).binder);
                    Item::Predicate(&terms.definition(predicate).name, &args)
                }
                (None, op) => unreachable!("{op:?} is missing from Head::PLAIN"),
            });
            numbering.assign(terms, term);
        }
        if let Some(query) = query {
            numbers(numbering, &query.assertions, &mut args);
            write(Item::Assertions(&args));
            if !definitions.is_empty() || !query.program.is_empty() {
                numbers(numbering, &definitions, &mut args);
                write(Item::Program(&args, &query.program));
            }
        }
        self.hasher.update(&bytes);
    }
}
