//! Tries the assignments of small values, one after another.

use super::goals::Atoms;
use super::sorted;
use super::value::{Assignment, Meaning, Set, Value};
use crate::case::Case;
use crate::fragments::{Domain, Form};
use crate::tree::Tree;

/// The most partial assignments that one search tries.
const MAX_TRIALS: usize = 1500;

pub fn subsets(members: &Set) -> Vec<Set> {
    members.iter().fold(vec![Set::new()], |without, member| {
        let with = without.iter().map(|set| set.iter().chain([member]).cloned().collect());
        without.iter().cloned().chain(with).collect()
    })
}

pub fn meanings(domain: Domain) -> Vec<Meaning> {
    let (Domain::Members(text) | Domain::Subsets(text) | Domain::Functions(text)) = domain;
    let set = Atoms::NONE.value(&Tree::parse(text), &Assignment::default());
    let members = set.and_then(Value::into_set).expect("a domain is a listed set");
    match domain {
        Domain::Members(_) => members.into_iter().map(Meaning::from).collect(),
        Domain::Subsets(_) => subsets(&members).into_iter().map(|s| Value::Set(s).into()).collect(),
        Domain::Functions(_) => {
            let function = |first: &Value, otherwise: &Value| Meaning {
                rows: [(Value::Integer(0), first.clone())].into(),
                otherwise: otherwise.clone(),
            };
            members.iter().flat_map(|x| members.iter().map(move |y| function(x, y))).collect()
        }
    }
}

fn holds(case: &Case, assertion: &Tree, at: &Assignment) -> bool {
    match case.fragment.form {
        Form::Mlss | Form::Smtlib => sorted::holds(assertion, at) == Some(true),
        Form::Goal | Form::Program => Atoms::NONE.holds(assertion, at),
    }
}

/// Whether the assignment is a solution. A symbol that it lacks takes the first of its domain.
pub fn satisfies(case: &Case, given: &Assignment) -> bool {
    let mut whole = Assignment::default();
    for (name, group) in case.symbols() {
        let meaning = given.get(name).cloned();
        if case.is_confined
            && meaning.as_ref().is_none_or(|it| !meanings(group.domain).contains(it))
        {
            return false;
        }
        whole.0.push((name, meaning.unwrap_or_else(|| meanings(group.domain).swap_remove(0))));
    }
    case.assertions.iter().all(|assertion| holds(case, assertion, &whole))
}

/// At most `wanted` solutions with values from the domains, and whether there are no more such.
pub fn solutions(case: &Case, wanted: usize) -> (Vec<Assignment>, bool) {
    let symbols = case.symbols();
    // Each assertion is tested as soon as its last symbol has a meaning.
    let mut tests = vec![Vec::new(); symbols.len() + 1];
    for assertion in &case.assertions {
        let last = symbols.iter().rposition(|(name, _)| assertion.mentions(name));
        tests[last.map_or(0, |place| place + 1)].push(assertion);
    }
    let domains = symbols.iter().map(|&(name, group)| (name, meanings(group.domain))).collect();
    let (mut found, mut trials) = (Vec::new(), 0);
    let search = Search { case, domains, tests, wanted };
    let is_exhausted = search.extend(&mut Assignment::default(), &mut found, &mut trials);
    (found, is_exhausted)
}

struct Search<'a> {
    case: &'a Case,
    domains: Vec<(&'static str, Vec<Meaning>)>,
    tests: Vec<Vec<&'a Tree>>,
    wanted: usize,
}

impl Search<'_> {
    /// False if it stops before every extension of the assignment is tried.
    fn extend(&self, at: &mut Assignment, found: &mut Vec<Assignment>, trials: &mut usize) -> bool {
        *trials += 1;
        if *trials > MAX_TRIALS || found.len() == self.wanted {
            return false;
        }
        if !self.tests[at.0.len()].iter().all(|assertion| holds(self.case, assertion, at)) {
            return true;
        }
        let Some((name, domain)) = self.domains.get(at.0.len()) else {
            found.push(at.clone());
            return true;
        };
        domain.iter().all(|meaning| {
            at.0.push((name, meaning.clone()));
            let is_exhausted = self.extend(at, found, trials);
            at.0.pop();
            is_exhausted
        })
    }
}
