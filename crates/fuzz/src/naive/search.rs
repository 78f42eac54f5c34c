//! Tries the assignments of small values, one after another.

use super::goals::Atoms;
use super::sorted;
use super::value::{Assignment, Meaning, Set, Value};
use crate::case::Case;
use crate::fragments::{Domain, Form, Symbols};
use crate::program::Program;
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
    let (Domain::Members(text)
    | Domain::Subsets(text)
    | Domain::Functions(text)
    | Domain::Integers(text)
    | Domain::Written(text)) = domain;
    let set = Atoms::NONE.value(&Tree::parse(text), &Assignment::default());
    let members = set.and_then(Value::into_set).expect("a domain is a listed set");
    match domain {
        Domain::Members(_) | Domain::Integers(_) | Domain::Written(_) => {
            members.into_iter().map(Meaning::from).collect()
        }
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

fn holds(case: &Case, program: &Program, assertion: &Tree, at: &Assignment) -> bool {
    match case.fragment.form {
        Form::Mlss | Form::Smtlib | Form::Script => sorted::holds(assertion, at) == Some(true),
        _ => Atoms { rules: &program.clauses, ..Atoms::NONE }.holds(assertion, at),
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
    let program = Program::of(case);
    program.goals.iter().all(|goal| holds(case, &program, goal, &whole))
}

/// At most `wanted` solutions with values from the domains, and whether there are no more such.
pub fn solutions(case: &Case, wanted: usize) -> (Vec<Assignment>, bool) {
    let domain = |(name, group): (_, &Symbols)| (name, meanings(group.domain));
    let program = Program::of(case);
    let search = Search {
        holds: &|assertion, at| holds(case, &program, assertion, at),
        domains: case.symbols().into_iter().map(domain).collect(),
        wanted,
        max_trials: MAX_TRIALS,
    };
    search.run(&program.goals)
}

pub struct Search<'a> {
    pub holds: &'a dyn Fn(&Tree, &Assignment) -> bool,
    pub domains: Vec<(&'static str, Vec<Meaning>)>,
    pub wanted: usize,
    pub max_trials: usize,
}

impl Search<'_> {
    /// The solutions that are wanted, and whether there are no more.
    pub fn run(&self, assertions: &[Tree]) -> (Vec<Assignment>, bool) {
        // Each assertion is tested as soon as its last symbol has a meaning.
        let mut tests = vec![Vec::new(); self.domains.len() + 1];
        for assertion in assertions {
            let last = self.domains.iter().rposition(|(name, _)| assertion.mentions(name));
            tests[last.map_or(0, |place| place + 1)].push(assertion);
        }
        let mut found = Vec::new();
        let is_exhausted = self.extend(&tests, &mut Assignment::default(), &mut found, &mut 0);
        (found, is_exhausted)
    }

    /// False if it stops before every extension of the assignment is tried.
    fn extend(
        &self,
        tests: &[Vec<&Tree>],
        at: &mut Assignment,
        found: &mut Vec<Assignment>,
        trials: &mut usize,
    ) -> bool {
        *trials += 1;
        if *trials > self.max_trials || found.len() == self.wanted {
            return false;
        }
        if !tests[at.0.len()].iter().all(|assertion| (self.holds)(assertion, at)) {
            return true;
        }
        let Some((name, domain)) = self.domains.get(at.0.len()) else {
            found.push(at.clone());
            return true;
        };
        domain.iter().all(|meaning| {
            at.0.push((name, meaning.clone()));
            let is_exhausted = self.extend(tests, at, found, trials);
            at.0.pop();
            is_exhausted
        })
    }
}
