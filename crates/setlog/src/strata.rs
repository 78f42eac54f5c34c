//! Orders predicates by what they call, and refuses recursion through a negation.
//!
//! Only where no predicate depends on itself through a negation is there a least relation that
//! meets the definitions, which is what a program means.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Op, Predicate, Terms};

use super::clauses::{Clause, Key};
use super::parser::Tree;
use super::program::Loaded;

/// The places of the predicates that one calls, each with whether it does so only positively.
fn calls(
    terms: &Terms,
    predicate: Predicate,
    places: &HashMap<Predicate, usize>,
) -> Vec<(usize, bool)> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    // `None` is both polarities at once.
    let mut open =
        Vec::from_iter(terms.definition(predicate).binder.map(|binder| (binder, Some(true))));
    while let Some((term, polarity)) = open.pop() {
        let inner = match terms.op(term) {
            _ if !seen.insert((term, polarity)) => continue,
            Op::And | Op::Or | Op::Exists(_) => polarity,
            Op::Not => polarity.map(|positive| !positive),
            Op::Call(called) => {
                found.push((places[&called], polarity == Some(true)));
                None
            }
            _ => None,
        };
        open.extend(terms.args(term).iter().map(|&arg| (arg, inner)));
    }
    found
}

/// Tarjan's search for strongly connected components.
struct Search<'a> {
    edges: &'a [Vec<usize>],
    /// When each was reached, while it is on the stack; `usize::MAX` afterwards.
    reached: Vec<Option<usize>>,
    stack: Vec<usize>,
    components: Vec<Vec<usize>>,
}

impl Search<'_> {
    fn visit(&mut self, place: usize) -> usize {
        if let Some(when) = self.reached[place] {
            return when;
        }
        let when = self.stack.len();
        self.reached[place] = Some(when);
        self.stack.push(place);
        let earliest =
            self.edges[place].iter().map(|&next| self.visit(next)).fold(when, usize::min);
        if earliest == when {
            let component = self.stack.split_off(when);
            component.iter().for_each(|&member| self.reached[member] = Some(usize::MAX));
            self.components.push(component);
        }
        earliest
    }
}

/// The components of the nodes that the roots reach, each after those that it has edges to.
pub fn components(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
    let mut search = Search {
        edges,
        reached: vec![None; edges.len()],
        stack: Vec::new(),
        components: Vec::new(),
    };
    roots.into_iter().for_each(|root| _ = search.visit(root));
    search.components
}

/// The places of the predicates, each after those that it calls unless they call it too, with
/// whether it is recursive. The error is the place of one that depends on itself through a negation.
pub fn order(terms: &Terms, predicates: &[Predicate]) -> Result<Vec<(usize, bool)>, usize> {
    let places = predicates.iter().copied().zip(0..).collect();
    let calls: Vec<_> =
        predicates.iter().map(|&predicate| calls(terms, predicate, &places)).collect();
    let edges: Vec<_> =
        calls.iter().map(|calls| calls.iter().map(|&(called, _)| called).collect()).collect();
    let (mut order, mut is_done) = (Vec::new(), vec![false; edges.len()]);
    for component in components(&edges, 0..edges.len()) {
        for &member in &component {
            let mut within =
                calls[member].iter().filter(|&&(called, _)| !is_done[called]).peekable();
            order.push((member, within.peek().is_some()));
            if within.any(|&(_, is_positive)| !is_positive) {
                return Err(member);
            }
        }
        component.into_iter().for_each(|member| is_done[member] = true);
    }
    Ok(order)
}

/// The predicates that the goals may need, or all, in groups that call each other, callees first.
/// A term that only looks like a call counts too, which makes a group larger at worst.
pub fn groups<'a>(program: &'a Loaded, goals: Option<&[&Tree]>) -> Vec<Vec<&'a Key>> {
    let keys = Vec::from_iter(program.groups.keys());
    let places: HashMap<_, _> = keys.iter().map(|key| (key.0.as_str(), key.1)).zip(0..).collect();
    let named = |tree: &Tree| {
        tree.subtrees()
            .filter_map(|part| {
                places.get(&part.compound().map(|(name, args)| (name, args.len()))?).copied()
            })
            .collect::<Vec<usize>>()
    };
    let called =
        |clauses: &Vec<Clause>| clauses.iter().flat_map(Clause::goals).flat_map(named).collect();
    let edges: Vec<_> = program.groups.values().map(called).collect();
    let roots = goals.map_or((0..keys.len()).collect(), |goals| {
        goals.iter().flat_map(|goal| named(goal)).collect::<Vec<_>>()
    });
    components(&edges, roots)
        .into_iter()
        .map(|group| group.into_iter().map(|place| keys[place]).collect())
        .collect()
}
