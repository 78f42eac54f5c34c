//! Refutes clauses that say how many of some variables are true, modulo 2.
//!
//! Gaussian elimination finds parities that add up to a contradiction. The proof writes a parity as
//! one formula, a chain of `↔` over its variables in a fixed order, and adds two by merging their
//! chains. That is quadratic, where a proof without new formulas is exponential.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use syllog_cert::Rule;

use super::Proved;
use super::cases::by_cases;
use crate::core::Core;
use crate::proof::Step;
use crate::sat::Lit;

const MAX_LENGTH: usize = 6;

/// The work that Gaussian elimination may do, and that the proof may, in variables handled.
const MAX_WORK: usize = 20_000_000;
const MAX_PROOF: usize = 400_000;

/// An odd, or an even, number of the variables is true.
struct Parity {
    variables: SmallVec<[usize; MAX_LENGTH]>,
    is_odd: bool,
    clauses: Vec<Proved>,
}

/// The parities all of whose clauses are there.
fn parities(clauses: &[Proved]) -> Vec<Parity> {
    let mut groups = BTreeMap::<_, Vec<Proved>>::new();
    for clause @ (lits, _) in clauses.iter().filter(|(lits, _)| lits.len() <= MAX_LENGTH) {
        let is_odd = lits.iter().filter(|lit| !lit.is_positive()).count() % 2 == 0;
        groups
            .entry((lits.iter().map(|lit| lit.var()).collect::<SmallVec<_>>(), is_odd))
            .or_default()
            .push(clause.clone());
    }
    let whole = groups
        .into_iter()
        .filter(|((variables, _), clauses)| clauses.len() >= 1 << (variables.len() - 1));
    whole.map(|((variables, is_odd), clauses)| Parity { variables, is_odd, clauses }).collect()
}

/// The places of some parities whose sum is that an odd number of no variables is true.
fn contradiction(parities: &[Parity]) -> Option<BTreeSet<usize>> {
    // By its first variable: a sum, its parity and its summands.
    let (mut rows, mut work) =
        (FxHashMap::<usize, (BTreeSet<usize>, bool, BTreeSet<usize>)>::default(), 0);
    for (place, parity) in parities.iter().enumerate() {
        let (mut sum, mut is_odd, mut summands) =
            (BTreeSet::from_iter(parity.variables.clone()), parity.is_odd, BTreeSet::from([place]));
        while let Some((other, odd, more)) = sum.first().and_then(|first| rows.get(first)) {
            work += sum.len() + summands.len() + other.len() + more.len();
            (sum, is_odd, summands) = (&sum ^ other, is_odd ^ odd, &summands ^ more);
        }
        match sum.first() {
            None if is_odd => return Some(summands),
            _ if work > MAX_WORK => return None,
            first => rows.extend(first.copied().map(|first| (first, (sum, is_odd, summands)))),
        }
    }
    None
}

/// The parities in an order in which each shares a variable with the sum so far, if it can.
fn connected(parities: &[Parity], mut chosen: BTreeSet<usize>) -> Vec<&Parity> {
    let mut holders = FxHashMap::<usize, Vec<usize>>::default();
    chosen.iter().for_each(|&place| {
        parities[place]
            .variables
            .iter()
            .for_each(|&var| holders.entry(var).or_default().push(place))
    });
    let (mut order, mut next) = (Vec::<&Parity>::new(), 0);
    while let Some(first) = chosen.pop_first() {
        order.push(&parities[first]);
        while let Some(&parity) = order.get(next) {
            let neighbours = parity.variables.iter().flat_map(|var| &holders[var]);
            order.extend(
                neighbours.filter(|place| chosen.remove(place)).map(|&place| &parities[place]),
            );
            next += 1;
        }
    }
    order
}

/// A variable, after the place of the last parity that holds it: those that cancel soon come first.
type Ranked = (usize, usize);

struct Adder<'s, 'a> {
    core: &'s mut Core<'a>,
    /// That the empty chain is false.
    empty: Proved,
    /// The clauses that define each link.
    links: FxHashMap<Lit, [Proved; 4]>,
}

/// For each suffix of a list of variables, the literal that an odd number of it is true.
struct Chain {
    variables: Vec<Ranked>,
    suffixes: Vec<Lit>,
}

/// The step with no branch, if the parities among the clauses contradict each other.
pub fn add(core: &mut Core, clauses: &[Proved]) -> Option<Step> {
    let parities = parities(clauses);
    let order = connected(&parities, contradiction(&parities)?);
    let last: FxHashMap<_, _> = order
        .iter()
        .zip(0..)
        .flat_map(|(parity, place)| parity.variables.iter().map(move |&var| (var, place)))
        .collect();
    let never = core.terms.truth(false);
    let empty = (smallvec![!core.lit(never)], core.proof.rule(Rule::OrBranch, &[never]));
    let mut adder = Adder { core, empty: empty.clone(), links: FxHashMap::default() };
    let (mut sum, mut known, mut is_odd) = (adder.chain(Vec::new()), empty.clone(), false);
    for parity in order {
        let mut variables: Vec<Ranked> =
            parity.variables.iter().map(|&var| (last[&var], var)).collect();
        variables.sort_unstable();
        let chain = adder.chain(variables);
        let links = chain.suffixes.iter().filter_map(|link| adder.links.get(link)).flatten();
        let premises = links.chain(&parity.clauses).cloned().collect();
        let own = adder.prove(&[chain.suffixes[0].when(parity.is_odd)], premises)?;
        let (total, relation) = adder.add(&sum, &chain)?;
        is_odd ^= parity.is_odd;
        known = adder
            .prove(&[total.suffixes[0].when(is_odd)], [relation, vec![known, own]].concat())?;
        sum = total;
        if adder.links.len() > MAX_PROOF {
            return None;
        }
    }
    by_cases(&mut adder.core.proof, &[], &[known, empty])
}

impl Adder<'_, '_> {
    fn prove(&mut self, clause: &[Lit], mut premises: Vec<Proved>) -> Option<Proved> {
        premises.push(self.empty.clone());
        Some((clause.into(), by_cases(&mut self.core.proof, clause, &premises)?))
    }

    fn chain(&mut self, variables: Vec<Ranked>) -> Chain {
        let mut suffixes = vec![!self.empty.0[0]];
        for &(_, var) in variables.iter().rev() {
            let (Core { atoms, terms, .. }, head, rest) =
                (&mut *self.core, Lit::positive(var), suffixes[suffixes.len() - 1]);
            let sides = [head, rest].map(|lit| atoms.term(terms, lit));
            let same = terms.iff(sides[0], sides[1]);
            let differ = !self.core.lit(same);
            self.links.entry(differ).or_insert_with(|| {
                let [equal, unequal] = [Rule::IffBranch, Rule::NotIffBranch]
                    .map(|rule| self.core.proof.rule(rule, &sides));
                [
                    (smallvec![differ, !head, rest], equal),
                    (smallvec![differ, head, !rest], equal),
                    (smallvec![!differ, head, rest], unequal),
                    (smallvec![!differ, !head, !rest], unequal),
                ]
            });
            suffixes.push(differ);
        }
        suffixes.reverse();
        Chain { variables, suffixes }
    }

    /// The chain of a sum, and the clauses that say so.
    fn add(&mut self, a: &Chain, b: &Chain) -> Option<(Chain, Vec<Proved>)> {
        let [left, right] =
            [a, b].map(|chain| BTreeSet::from_iter(chain.variables.iter().copied()));
        let sum = self.chain((&left ^ &right).into_iter().collect());
        let (chains, mut relation) = ([a, b, &sum], Vec::new());
        for &head in (&left | &right).iter().rev() {
            let places = chains.map(|chain| chain.variables.partition_point(|&other| other < head));
            let [x, y, z] = [0, 1, 2].map(|side| chains[side].suffixes[places[side]]);
            // Where one is empty, the other two are the same formula.
            if x == y || x == z || y == z {
                relation.clear();
                continue;
            }
            let opened =
                (0..3).filter(|&side| chains[side].variables.get(places[side]) == Some(&head));
            let premises: Vec<Proved> = opened
                .flat_map(|side| &self.links[&[x, y, z][side]])
                .chain(&relation)
                .cloned()
                .collect();
            let clauses = [[!x, y, z], [x, !y, z], [x, y, !z], [!x, !y, !z]];
            relation = clauses
                .iter()
                .map(|clause| self.prove(clause, premises.clone()))
                .collect::<Option<_>>()?;
        }
        Some((sum, relation))
    }
}
