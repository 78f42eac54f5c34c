//! Orders predicates by what they call, and refuses recursion through a negation.
//!
//! Only where no predicate depends on itself through a negation is there a least relation that
//! meets the definitions, which is what a program means.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Op, Predicate, Terms};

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
struct Search {
    calls: Vec<Vec<(usize, bool)>>,
    /// When each was reached, while it is on the stack; `usize::MAX` afterwards.
    reached: Vec<Option<usize>>,
    stack: Vec<usize>,
    order: Vec<(usize, bool)>,
}

impl Search {
    fn visit(&mut self, place: usize) -> Result<usize, usize> {
        if let Some(when) = self.reached[place] {
            return Ok(when);
        }
        let when = self.stack.len();
        self.reached[place] = Some(when);
        self.stack.push(place);
        let mut earliest = when;
        for (called, _) in self.calls[place].clone() {
            earliest = earliest.min(self.visit(called)?);
        }
        if earliest == when {
            let component: Vec<usize> = self.stack.split_off(when);
            for &member in &component {
                let mut within = self.calls[member]
                    .iter()
                    .filter(|&&(called, _)| self.reached[called] != Some(usize::MAX))
                    .peekable();
                self.order.push((member, within.peek().is_some()));
                if within.any(|&(_, is_positive)| !is_positive) {
                    return Err(member);
                }
            }
            component.into_iter().for_each(|member| self.reached[member] = Some(usize::MAX));
        }
        Ok(earliest)
    }
}

/// The places of the predicates, each after those that it calls unless they call it too, with
/// whether it is recursive. The error is the place of one that depends on itself through a negation.
pub(super) fn order(terms: &Terms, predicates: &[Predicate]) -> Result<Vec<(usize, bool)>, usize> {
    let places = predicates.iter().copied().zip(0..).collect();
    let calls = predicates.iter().map(|&predicate| calls(terms, predicate, &places)).collect();
    let mut search = Search {
        calls,
        reached: vec![None; predicates.len()],
        stack: Vec::new(),
        order: Vec::new(),
    };
    (0..predicates.len()).try_for_each(|place| search.visit(place).map(drop))?;
    Ok(search.order)
}
