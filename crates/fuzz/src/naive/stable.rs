//! Stable models by their definition: each set of atoms is held against its reduct.

use std::collections::BTreeSet;

use super::goals::Atoms;
use super::search::{meanings, subsets};
use super::value::{Assignment, Set, Value};
use crate::case::Case;
use crate::tree::Tree;

struct Instance<'a> {
    /// A goal that must fail has none.
    head: Option<Value>,
    body: &'a Tree,
    at: Assignment,
}

pub fn stable_models(program: &Case) -> BTreeSet<Set> {
    let (mut instances, symbols) = (Vec::new(), program.symbols());
    for rule in &program.assertions {
        let mut assignments = vec![Assignment::default()];
        for (name, group) in symbols.iter().filter(|(name, _)| rule.mentions(name)) {
            let domain = meanings(group.domain);
            let extend = |at: Assignment| domain.iter().map(move |it| at.with(name, &it.otherwise));
            assignments = assignments.into_iter().flat_map(extend).collect();
        }
        let head = Some(&rule.args[0]).filter(|head| head.head != "false");
        instances.extend(assignments.into_iter().map(|at| Instance {
            head: head.and_then(|head| Atoms::NONE.value(head, &at)),
            body: &rule.args[1],
            at,
        }));
    }
    let heads = instances.iter().filter_map(|instance| instance.head.clone()).collect();
    subsets(&heads).into_iter().filter(|model| is_stable(&instances, model)).collect()
}

fn is_stable(instances: &[Instance], model: &Set) -> bool {
    let mut derived = Set::new();
    loop {
        let before = derived.len();
        for Instance { head, body, at } in instances {
            let is_new = head.as_ref().is_none_or(|head| !derived.contains(head));
            if is_new && (Atoms { model, derived: &derived, ..Atoms::NONE }).holds(body, at) {
                let Some(head) = head.as_ref().filter(|head| model.contains(head)) else {
                    return false;
                };
                derived.insert(head.clone());
            }
        }
        if derived.len() == before {
            return derived == *model;
        }
    }
}
