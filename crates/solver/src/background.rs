//! Refutes a query from its newest assertions and those of its background that are near them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};
use syllog_cert::{Opening, Record};
use syllog_logic::{Op, Query, Symbol, Term, Terms};

use crate::driver::{Decision, decide};
use crate::limits::Effort;
use crate::{Limits, Unknown};

/// Each attempt takes this many times the assertions of the one before.
const GROWTH: usize = 8;
const WORK_PER_ASSERTION: u64 = 200;

/// Assertions that many queries begin with.
#[derive(Debug)]
pub struct Background {
    opening: Opening,
    /// The symbols of each assertion, and the places of the assertions that hold each symbol.
    symbols: Vec<Vec<Symbol>>,
    holders: FxHashMap<Symbol, Vec<usize>>,
}

/// The symbols of a formula, but for those of the parts that were seen.
fn symbols(terms: &Terms, formula: Term, seen: &mut FxHashSet<Term>) -> Vec<Symbol> {
    let (mut found, mut open) = (Vec::new(), vec![formula]);
    while let Some(term) = open.pop() {
        let is_leaf = terms.args(term).is_empty();
        if is_leaf || seen.insert(term) {
            found.extend(if let Op::Apply(symbol) = terms.op(term) { Some(symbol) } else { None });
            open.extend(terms.args(term));
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

impl Background {
    /// The work is linear in the size of the assertions, and no later query repeats it.
    pub fn new(terms: &Terms, assertions: &[Term]) -> Self {
        let (mut seen, mut holders) = (FxHashSet::default(), FxHashMap::<_, Vec<_>>::default());
        let symbols = Vec::from_iter(assertions.iter().map(|&it| symbols(terms, it, &mut seen)));
        for (place, own) in symbols.iter().enumerate() {
            own.iter().for_each(|&symbol| holders.entry(symbol).or_default().push(place));
        }
        Self { opening: Opening::new(terms, assertions), symbols, holders }
    }

    /// What the checker needs to skip the same work.
    pub fn opening(&self) -> &Opening {
        &self.opening
    }

    /// The places of up to `most` assertions, breadth first from some formulas and rare symbols first.
    fn near(&self, terms: &Terms, formulas: &[Term], most: usize) -> Vec<usize> {
        let ranked = |depth: u32, it| Some(Reverse((depth, self.holders.get(&it)?.len(), it)));
        let seen = &mut FxHashSet::default();
        let own = formulas.iter().flat_map(|&formula| symbols(terms, formula, seen));
        let mut open: BinaryHeap<_> = own.filter_map(|symbol| ranked(0, symbol)).collect();
        let (mut followed, mut found) = (FxHashSet::default(), FxHashSet::default());
        while let Some(Reverse((depth, count, symbol))) = open.pop() {
            if count + found.len() <= most && followed.insert(symbol) {
                for &place in self.holders[&symbol].iter().filter(|&&place| found.insert(place)) {
                    open.extend(self.symbols[place].iter().filter_map(|&it| ranked(depth + 1, it)));
                }
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found
    }

    /// The whole proof of a query that begins with these assertions, if a small part of them refutes it.
    pub(crate) fn refute(
        &self,
        terms: &Terms,
        query: &Query,
        limits: &Limits,
    ) -> Result<Option<Vec<Record>>, Unknown> {
        let (count, mut most) = (self.symbols.len(), 2 * GROWTH);
        let Some(own) = query.assertions.get(count..) else { return Ok(None) };
        while 2 * (most + own.len()) <= count {
            let mut places = self.near(terms, own, most);
            places.extend(count..query.assertions.len());
            let part = Query::new(Vec::from_iter(places.iter().map(|&it| query.assertions[it])));
            let work = Some(WORK_PER_ASSERTION * places.len() as u64);
            match decide(terms.clone(), &part, &Limits { work, ..limits.clone() }, Effort::FULL) {
                Ok(Decision::Unsat(refutation)) => {
                    let Some((digest, mut numbering)) = self.opening.number(terms, query) else {
                        break;
                    };
                    let mut proof = vec![Record::Query(digest)];
                    let last = refutation.write(&mut numbering, false, &mut proof);
                    for record in &mut proof {
                        if let Record::Assume(place) = record {
                            *place = places[*place as usize] as u32;
                        }
                    }
                    proof.push(Record::Unsat(last));
                    return Ok(Some(proof));
                }
                Ok(Decision::Sat(_)) => most *= GROWTH,
                Err(Unknown::Undecided(_)) => break,
                Err(reason) => return Err(reason),
            }
        }
        Ok(None)
    }
}
