//! The answers so far, each as a key by which a repeated one is known.
//!
//! Two answers share a key only if they differ at most in the names of variables and the order of
//! members and constraints. Two ground answers share one exactly if they are equal.
//!
//! The count of answers is part of a verdict, so this is trusted. A hash would be shorter, but two
//! answers could then count as one.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Content, EvalError, Evaluator, Kind, Model, Set, Term, Terms, Value, Values};

use super::Answer;
use super::redex::{is_variable, view};

/// The work that is spent on the ground terms of one answer, and the most parts of its other terms.
const FUEL: usize = 1 << 24;

/// What a value takes in its store, apart from its parts.
const WORDS_PER_VALUE: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Keys {
    values: Values,
    keys: HashSet<Value>,
    /// How many words the store takes.
    pub footprint: usize,
}

impl Keys {
    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// Adds an answer, and says whether it is new.
    pub fn insert(&mut self, answer: &Answer) -> Result<bool, EvalError> {
        // What an evaluation makes on its way must not stay, so it has a store of its own.
        let (terms, mut scratch) = (answer.terms, Model::default());
        let mut evaluator = Evaluator::new(terms, &mut scratch).with_fuel(FUEL);
        let (mut ground, mut seen, mut room) = (HashMap::new(), HashSet::new(), FUEL);
        let mut open = [answer.values, &answer.constraints].concat();
        while let Some(term) = open.pop() {
            if terms.is_ground(term)
                && terms.loose(term) == 0
                && terms.kind(term) == Some(Kind::Value)
            {
                ground.insert(term, evaluator.value(term)?);
            } else if seen.insert(term) {
                let (members, tail) = if is_listed(terms, term) {
                    view(terms, term)
                } else {
                    (terms.args(term).to_vec(), None)
                };
                terms.meter().add(WORDS_PER_VALUE + members.len());
                room = room.checked_sub(members.len()).ok_or(EvalError::TooLarge)?;
                open.extend(members.into_iter().chain(tail));
            }
        }
        let (scratch, (done, copies, variables)) = (&scratch.values, Default::default());
        let mut encoder = Encoder { terms, keys: self, scratch, ground, done, copies, variables };
        let (mut parts, constraints) =
            (encoder.all(answer.values), encoder.all(&answer.constraints));
        parts.push(self.set(constraints));
        let key = self.make(Content::Construct("answer".into(), parts));
        Ok(self.keys.insert(key))
    }

    fn set(&mut self, members: Vec<Value>) -> Value {
        self.make(Content::Set(Set::new(&self.values, members, [])))
    }

    fn make(&mut self, content: Content) -> Value {
        let (words, stored) = (content.footprint(), self.values.count());
        let value = self.values.make(content);
        if value.index() == stored {
            self.footprint += WORDS_PER_VALUE + words;
        }
        value
    }
}

/// Whether the term is `{t₁, …, tₙ | tail}`, whose parts are its members and its tail.
fn is_listed(terms: &Terms, term: Term) -> bool {
    terms.is_plain(term) && terms.op(term).yields_set()
}

struct Encoder<'a> {
    terms: &'a Terms,
    keys: &'a mut Keys,
    scratch: &'a Values,
    /// The value in `scratch` of each outermost ground term.
    ground: HashMap<Term, Value>,
    done: HashMap<Term, Value>,
    copies: HashMap<Value, Value>,
    variables: usize,
}

impl Encoder<'_> {
    fn all(&mut self, terms: &[Term]) -> Vec<Value> {
        terms.iter().map(|&term| self.encode(term)).collect()
    }

    fn encode(&mut self, term: Term) -> Value {
        let terms = self.terms;
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let (tag, parts): (String, _) = if let Some(&value) = self.ground.get(&term) {
            ("value".into(), vec![self.copy(value)])
        } else if is_variable(terms, term) {
            self.variables += 1;
            ("variable".into(), vec![self.keys.make(Content::Integer(self.variables.into()))])
        } else if is_listed(terms, term) {
            let (members, tail) = view(terms, term);
            let members = self.all(&members);
            ("set".into(), [vec![self.keys.set(members)], self.all(tail.as_slice())].concat())
        } else {
            (format!("{:?}", terms.op(term)), self.all(terms.args(term)))
        };
        let value = self.keys.make(Content::Construct(tag.into(), parts));
        *self.done.entry(term).or_insert(value)
    }

    /// A value can be far deeper than any term, so this does not recurse.
    fn copy(&mut self, value: Value) -> Value {
        let (scratch, mut open, mut parts) = (self.scratch, vec![value], BTreeSet::new());
        while let Some(part) = open.pop() {
            if !self.copies.contains_key(&part) && parts.insert(part) {
                open.extend(match scratch.content(part) {
                    Content::Construct(_, args) => args,
                    _ => scratch.members(part).others(),
                });
            }
        }
        // A value is younger than its parts.
        for part in parts {
            let all = |parts: &[Value]| parts.iter().map(|it| self.copies[it]).collect::<Vec<_>>();
            let content = match scratch.content(part) {
                Content::Integer(integer) => Content::Integer(integer.clone()),
                Content::Construct(name, args) => Content::Construct(name.clone(), all(args)),
                Content::Set(set) => {
                    Content::Set(Set::new(&self.keys.values, all(set.others()), set.ranges()))
                }
            };
            self.copies.insert(part, self.keys.make(content));
        }
        self.copies[&value]
    }
}
