//! An answer as it is shown, and the key by which a repeated one is known.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{EvalError, Evaluator, Kind, Model, Op, Term, Terms, Value};

use super::Alternative;
use super::redex::{is_variable, view};

/// A satisfiable alternative. Its witnesses, and the variables that were not asked for, stand for
/// any values that meet the constraints.
#[derive(Debug)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// The store of its terms.
    pub terms: &'a Terms,
    /// The term for each asked variable.
    pub values: &'a [Term],
    /// The constraints that bear on those terms. The others can be met apart, and say nothing.
    pub constraints: Vec<Term>,
}

/// The heads of the variables, functions and opaque sorts in some terms.
fn unknowns(terms: &Terms, roots: &[Term]) -> HashSet<Op> {
    let (mut found, mut seen, mut open) = (HashSet::new(), HashSet::new(), roots.to_vec());
    while let Some(term) = open.pop() {
        if !terms.is_ground(term) && seen.insert(term) {
            found.extend(
                Some(terms.op(term))
                    .filter(|op| matches!(op, Op::Apply(_) | Op::Witness(_) | Op::OpaqueSort(_))),
            );
            open.extend(terms.args(term));
        }
    }
    found
}

impl<'a> Answer<'a> {
    pub(super) fn new(terms: &'a Terms, leaf: &'a Alternative) -> Self {
        let mut reached = unknowns(terms, &leaf.values);
        let mut apart: Vec<_> =
            leaf.constraints.iter().map(|&c| (c, unknowns(terms, &[c]))).collect();
        let mut kept = HashSet::new();
        loop {
            let linked: Vec<_> =
                apart.extract_if(.., |(_, of)| !of.is_disjoint(&reached)).collect();
            if linked.is_empty() {
                let constraints = leaf
                    .constraints
                    .iter()
                    .copied()
                    .filter(|constraint| kept.remove(constraint))
                    .collect();
                return Self { terms, values: &leaf.values, constraints };
            }
            for (constraint, of) in linked {
                kept.insert(constraint);
                reached.extend(of);
            }
        }
    }

    /// A value that two answers share only if they differ at most in the names of variables and the
    /// order of members and constraints. Two ground answers share it exactly if they are equal.
    pub(super) fn key(&self, keys: &mut Model) -> Result<Value, EvalError> {
        let mut encoder = Encoder { terms: self.terms, keys, done: HashMap::new(), variables: 0 };
        let (mut parts, constraints) = (encoder.all(self.values)?, encoder.all(&self.constraints)?);
        parts.push(keys.values.set(constraints));
        Ok(keys.values.construct("answer", parts))
    }
}

struct Encoder<'a> {
    terms: &'a Terms,
    keys: &'a mut Model,
    done: HashMap<Term, Value>,
    variables: usize,
}

impl Encoder<'_> {
    fn all(&mut self, terms: &[Term]) -> Result<Vec<Value>, EvalError> {
        terms.iter().map(|&term| self.encode(term)).collect()
    }

    fn encode(&mut self, term: Term) -> Result<Value, EvalError> {
        let terms = self.terms;
        if let Some(&known) = self.done.get(&term) {
            return Ok(known);
        }
        let (tag, parts): (String, _) = if terms.is_ground(term)
            && terms.loose(term) == 0
            && terms.kind(term) == Some(Kind::Value)
        {
            ("value".into(), vec![Evaluator::new(terms, self.keys).value(term)?])
        } else if is_variable(terms, term) {
            self.variables += 1;
            ("variable".into(), vec![self.keys.values.integer(self.variables)])
        } else if terms.is_plain(term) && terms.op(term).yields_set() {
            let (members, tail) = view(terms, term);
            let members = self.all(&members)?;
            (
                "set".into(),
                [vec![self.keys.values.set(members)], self.all(tail.as_slice())?].concat(),
            )
        } else {
            (format!("{:?}", terms.op(term)), self.all(terms.args(term))?)
        };
        let value = self.keys.values.construct(tag, parts);
        Ok(*self.done.entry(term).or_insert(value))
    }
}
