//! The order in which the variables of a rule get their values.
//!
//! Each step follows from the rule's body in every interpretation within the tables. So the steps
//! lose no instance whose body can hold.

use hashbrown::HashSet;
use syllog_logic::{Op, Term, Terms};

use super::rule::{Reader, Rule};
use syllog_setlog::predicates::free_variables;

pub type Plan = Vec<Step>;

/// A condition, or a pattern and where its values come from.
#[derive(Clone, Copy)]
pub enum Step {
    Test(Term),
    Equal(Term, Term),
    /// The atoms of a table.
    Atom(Term, Term),
    Member(Term, Term),
    Subset(Term, Term),
}

/// The steps that follow once `given`, a pattern, is matched, and the variables that they leave
/// without values. They use no pending table, but for the atoms of those that are `filling`.
pub fn plan(
    reader: &mut Reader,
    rule: &Rule,
    given: Option<Term>,
    filling: &HashSet<Term>,
) -> (Plan, Vec<Term>) {
    let usable = rule
        .atoms
        .iter()
        .filter(|(_, table)| filling.contains(table) || !reader.pending.contains(table));
    let mut sources: Plan = usable.map(|&(atom, table)| Step::Atom(atom, table)).collect();
    for &condition in rule.tests.iter().chain(&rule.open) {
        consequences(reader, condition, &mut sources);
    }
    intervals(reader.terms, &rule.tests, &mut sources);

    let terms = &*reader.terms;
    let (mut unset, mut tests, mut plan): (HashSet<_>, _, _) =
        (rule.variables.iter().copied().collect(), rule.tests.clone(), Plan::new());
    let mut matched = given;
    loop {
        free_variables(terms, matched.as_slice())
            .iter()
            .for_each(|variable| _ = unset.remove(variable));
        let missing = |term| {
            free_variables(terms, &[term])
                .iter()
                .filter(|&variable| unset.contains(variable))
                .count()
        };
        plan.extend(tests.extract_if(.., |&mut test| missing(test) == 0).map(Step::Test));
        let cost = |step: &Step| match *step {
            Step::Atom(atom, _) if missing(atom) == 0 => Some((0, atom)),
            Step::Atom(atom, _) => Some((
                if terms.args(atom).iter().any(|&arg| missing(arg) == 0) { 2 } else { 3 },
                atom,
            )),
            Step::Equal(pattern, source)
            | Step::Member(pattern, source)
            | Step::Subset(pattern, source)
                if missing(pattern) == 0
                    || missing(source) > 0
                    || !is_pattern(terms, pattern, &missing) =>
            {
                None
            }
            Step::Equal(pattern, _) => Some((1, pattern)),
            Step::Member(pattern, _) => Some((4, pattern)),
            Step::Subset(pattern, _) => Some((5, pattern)),
            Step::Test(_) => None,
        };
        let Some(((_, pattern), place)) = sources
            .iter()
            .zip(0..)
            .filter_map(|(step, place)| Some((cost(step)?, place)))
            .min_by_key(|&((cost, _), place)| (cost, place))
        else {
            return (
                plan,
                rule.variables
                    .iter()
                    .copied()
                    .filter(|variable| unset.contains(variable))
                    .collect(),
            );
        };
        plan.push(sources.remove(place));
        matched = Some(pattern);
    }
}

fn is_pattern(terms: &Terms, term: Term, missing: &impl Fn(Term) -> usize) -> bool {
    let (mut seen, mut open) = (HashSet::new(), vec![term]);
    while let Some(term) = open.pop() {
        match terms.op(term) {
            Op::Construct(_) => {
                open.extend(terms.args(term).iter().filter(|&&arg| seen.insert(arg)))
            }
            Op::Apply(_) => {}
            _ if missing(term) == 0 => {}
            _ => return false,
        }
    }
    true
}

/// Adds the sources of values that a condition implies.
fn consequences(reader: &mut Reader, condition: Term, sources: &mut Plan) {
    match (reader.terms.op(condition), reader.terms.args(condition)) {
        (Op::Member, &[member, set]) if !reader.is_open(member) => {
            sources.extend(upper(reader, set).map(|set| Step::Member(member, set)))
        }
        (Op::Subset, &[part, set]) => {
            upper(reader, set).into_iter().for_each(|set| within(reader, part, set, sources))
        }
        (Op::Equal, &[a, b]) => {
            for (side, other) in [(a, b), (b, a)]
                .into_iter()
                .filter(|&(side, _)| !reader.is_open(side))
                .collect::<Vec<_>>()
            {
                let is_open = reader.is_open(other);
                sources.extend((!is_open).then_some(Step::Equal(side, other)));
                if let (Op::Cardinality, &[set]) =
                    (reader.terms.op(other), reader.terms.args(other))
                    && let Some(set) = upper(reader, set)
                {
                    let (zero, most) = (reader.terms.integer(0), reader.terms.cardinality(set));
                    sources.push(Step::Member(side, reader.terms.interval(zero, most)));
                } else if [side, other].iter().any(|&set| reader.terms.op(set).yields_set())
                    && let Some(set) = upper(reader, other)
                {
                    within(reader, side, set, sources);
                }
            }
        }
        _ => {}
    }
}

/// The sources that `part ⊆ set` gives. The reader demands that an operand or a tail is a set.
fn within(reader: &Reader, part: Term, set: Term, sources: &mut Plan) {
    let args = reader.terms.args(part);
    match reader.terms.op(part) {
        _ if reader.is_open(part) => {}
        Op::Apply(_) => sources.push(Step::Subset(part, set)),
        Op::Enumerate => sources.extend(args.iter().map(|&member| Step::Member(member, set))),
        Op::Union => args.iter().for_each(|&operand| within(reader, operand, set, sources)),
        _ => {}
    }
}

/// A set that includes this one in every interpretation, once it is evaluated on the tables.
fn upper(reader: &mut Reader, set: Term) -> Option<Term> {
    let (op, mut args) = (reader.terms.op(set), reader.terms.args(set).to_vec());
    match op {
        _ if !reader.is_open(set) => return Some(set),
        Op::Difference => return upper(reader, args[0]),
        Op::Union | Op::Intersection => {
            args = vec![upper(reader, args[0])?, upper(reader, args[1])?]
        }
        Op::Comprehension(_) if !reader.is_open(args[0]) => args.retain(|&condition| {
            match (reader.terms.op(condition), reader.terms.args(condition)) {
                (Op::Member, &[atom, table]) if reader.predicates.tables.contains(&table) => {
                    !reader.is_open(atom) && !reader.pending.contains(&table)
                }
                _ => !reader.is_open(condition),
            }
        }),
        _ => return None,
    }
    Some(reader.terms.make(op, &args)).filter(|&upper| reader.terms.kind(upper).is_some())
}

/// An integer variable between two bounds is in an interval.
fn intervals(terms: &mut Terms, tests: &[Term], sources: &mut Plan) {
    let ordered = |&test: &Term| match (terms.op(test), terms.args(test)) {
        (Op::AtMost, &[low, high]) => Some((low, high)),
        (Op::Not, &[denied]) if terms.op(denied) == Op::AtMost => {
            Some((terms.args(denied)[1], terms.args(denied)[0]))
        }
        _ => None,
    };
    let bounds: Vec<_> = tests.iter().filter_map(ordered).collect();
    for &(low, variable) in &bounds {
        if tests.contains(&terms.is_integer(variable)) {
            let highs = bounds.iter().filter(|&&(other, _)| other == variable);
            sources
                .extend(highs.map(|&(_, high)| Step::Member(variable, terms.interval(low, high))));
        }
    }
}
