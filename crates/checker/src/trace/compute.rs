//! Turns a ground term into a term of CLP(SET) with the same value, for `compute` and `bind`.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{
    Content, Evaluator, Integer, MAX_DEPTH, Model, Term, Terms, Value, Values, long_words,
};

/// The work that is spent on one ground term, or on the new constraints of one alternative together.
/// Past it, they stay as they are.
pub(super) const FUEL: usize = 1 << 20;

/// The most members of a set that `compute` lists.
const MAX_LISTED: usize = 4096;

/// The value of a ground term, if that is cheap to find and small enough to list, with all its parts.
pub fn evaluate(terms: &Terms, term: Term) -> Option<(Values, Value)> {
    let mut nothing = Model::default();
    let value = Evaluator::new(terms, &mut nothing).with_fuel(FUEL).value(term).ok()?;
    // Arguments, members and words of integers. So few also keep the term within the greatest depth.
    let (mut room, mut seen, mut open) = (MAX_DEPTH as usize - 1, HashSet::new(), vec![value]);
    let words = |integer: &Integer| 1 + long_words(integer);
    while let Some(part) = open.pop() {
        let (size, parts) = match nothing.values.content(part) {
            Content::Integer(integer) => (words(integer), &[][..]),
            Content::Construct(_, args) => (args.len(), &args[..]),
            Content::Set(set) => {
                let count = usize::try_from(set.cardinality()).ok().filter(|&n| n <= MAX_LISTED)?;
                let longest = set.ranges().map(|(low, _)| words(&low)).fold(1, usize::max);
                (count.checked_mul(longest)?, set.others())
            }
        };
        room = room.checked_sub(size)?;
        open.extend(parts.iter().filter(|&&part| seen.insert(part)));
    }
    Some((nothing.values, value))
}

/// The plain term for a value that [`evaluate`] gave. A set lists its integers first.
pub fn plain_term(terms: &mut Terms, (values, value): &(Values, Value)) -> Term {
    listed(terms, values, *value, &mut HashMap::new())
}

fn listed(
    terms: &mut Terms,
    values: &Values,
    value: Value,
    done: &mut HashMap<Value, Term>,
) -> Term {
    if let Some(&term) = done.get(&value) {
        return term;
    }
    let mut all = |terms: &mut Terms, parts: &[Value]| {
        parts.iter().map(|&part| listed(terms, values, part, done)).collect::<Vec<_>>()
    };
    let term = match values.content(value) {
        Content::Integer(integer) => terms.integer(integer.clone()),
        Content::Construct(name, args) => {
            let args = all(terms, args);
            terms.construct(name, &args)
        }
        Content::Set(set) => {
            let mut members = Vec::new();
            for (mut integer, high) in set.ranges() {
                while integer <= high {
                    members.push(terms.integer(integer.clone()));
                    integer += Integer::ONE;
                }
            }
            members.extend(all(terms, set.others()));
            terms.enumerate(&members)
        }
    };
    *done.entry(value).or_insert(term)
}
