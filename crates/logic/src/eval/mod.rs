//! The meaning of terms in a model. This is the definition that the rules must be sound for.
//!
//! The evaluator gives the right answer or an error, and does a bounded amount of work.

mod solutions;
mod sorts;

use std::mem::{replace, take};
use std::rc::Rc;

use dashu_int::ops::{BitTest, DivEuclid};
use hashbrown::{HashMap, HashSet};

use crate::meter::{long_words, product_work};
use crate::{Content, Generator, Integer, Kind, Model, Op, Predicate, Set, Term, Terms, Value};

/// The work that one evaluator does at most, in terms visited and members handled.
const FUEL: usize = 200_000_000;

/// The most values that one evaluator adds to the store. Each takes far more memory than a step.
const MAX_VALUES: usize = 1 << 23;

/// The most words of those values together. A word costs one step, but it stays. Syllog evaluates
/// its own models in fewer steps than this, so none of them is past it.
const MAX_WORDS: usize = 1 << 26;

/// Why a term has no value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvalError {
    /// The term is ill formed, not closed, of another kind than asked for, or holds a witness.
    #[error("a term is ill formed")]
    IllFormed,
    /// The model does not interpret the symbol or sort of this name.
    #[error("the model has no value for `{0}`")]
    Missing(String),
    /// A quantifier ranges over infinitely many values, or a call rests on itself.
    #[error("a quantifier ranges over infinitely many values")]
    Unbounded,
    /// The limit on work is reached.
    #[error("evaluation is past its limit on work")]
    TooLarge,
}

type Result<T> = std::result::Result<T, EvalError>;

/// Results that are known already.
#[derive(Default)]
struct Memo {
    values: HashMap<Term, Value>,
    truths: HashMap<Term, bool>,
}

/// Evaluates terms in one model. New values go into the model's store; nothing else in it changes.
pub struct Evaluator<'a> {
    terms: &'a Terms,
    model: &'a mut Model,
    fuel: usize,
    /// The most values that the store may hold, and the most words.
    room: (usize, usize),
    /// The values of the bound variables, with variable 0 last.
    scope: Vec<Option<Value>>,
    closed: Memo,
    /// For terms with loose variables. It is emptied whenever the scope changes.
    open: Memo,
    sorted: HashMap<(Value, Term), bool>,
    /// The truth of each call; `None` while it is being found.
    calls: HashMap<(Predicate, Vec<Value>), Option<bool>>,
    /// The depths of the definitions that are being evaluated, together.
    call_depth: u32,
    plans: HashMap<Term, Option<Rc<[Generator]>>>,
}

impl<'a> Evaluator<'a> {
    /// An evaluator for terms of this store in this model.
    pub fn new(terms: &'a Terms, model: &'a mut Model) -> Self {
        let (closed, open, sorted, plans, calls, call_depth) = Default::default();
        Self {
            terms,
            room: (model.values.count() + MAX_VALUES, model.values.words + MAX_WORDS),
            model,
            fuel: FUEL,
            scope: Vec::new(),
            closed,
            open,
            sorted,
            plans,
            calls,
            call_depth,
        }
    }

    /// Lowers the limit on work, in terms visited and members handled.
    #[must_use]
    pub fn with_fuel(mut self, fuel: usize) -> Self {
        self.fuel = fuel.min(FUEL);
        self
    }

    /// Whether a closed formula is true.
    ///
    /// # Errors
    /// See [`EvalError`].
    pub fn holds(&mut self, formula: Term) -> Result<bool> {
        if let Some(&truth) = self.memo(formula, Kind::Formula)?.truths.get(&formula) {
            return Ok(truth);
        }
        let truth = self.compute_truth(formula)?;
        self.memo(formula, Kind::Formula)?.truths.insert(formula, truth);
        Ok(truth)
    }

    /// The value of a closed term.
    ///
    /// # Errors
    /// See [`EvalError`].
    pub fn value(&mut self, term: Term) -> Result<Value> {
        if let Some(&value) = self.memo(term, Kind::Value)?.values.get(&term) {
            return Ok(value);
        }
        let value = self.compute_value(term)?;
        self.memo(term, Kind::Value)?.values.insert(term, value);
        Ok(value)
    }

    fn memo(&mut self, term: Term, kind: Kind) -> Result<&mut Memo> {
        self.spend(1)?;
        if self.terms.kind(term) != Some(kind) {
            return Err(EvalError::IllFormed);
        }
        Ok(if self.terms.loose(term) == 0 { &mut self.closed } else { &mut self.open })
    }

    /// Once that fails, so does all further work.
    fn spend(&mut self, work: usize) -> Result<()> {
        self.terms.meter().add(work.min(self.fuel));
        let fits =
            self.model.values.count() <= self.room.0 && self.model.values.words <= self.room.1;
        let left = self.fuel.checked_sub(work).filter(|_| fits);
        self.fuel = left.unwrap_or(0);
        left.map(drop).ok_or(EvalError::TooLarge)
    }

    fn contains(&mut self, set: Value, member: Value) -> Result<bool> {
        self.spend(long_words(self.model.values.number(member)))?;
        Ok(self.model.values.contains(set, member))
    }

    /// The set of these members and runs. It copies each integer among them.
    fn set_of(&mut self, members: Vec<Value>, ranges: Vec<(Integer, Integer)>) -> Result<Set> {
        self.spend(members.iter().map(|&it| long_words(self.model.values.number(it))).sum())?;
        let set = Set::new(&self.model.values, members, ranges);
        self.spend(set.footprint()).map(|()| set)
    }

    fn compute_truth(&mut self, formula: Term) -> Result<bool> {
        let terms = self.terms;
        Ok(match (terms.op(formula), terms.args(formula)) {
            (Op::Not, &[p]) => !self.holds(p)?,
            (Op::And, parts) => !self.any_is(parts, false)?,
            (Op::Or, parts) => self.any_is(parts, true)?,
            (Op::Iff, &[p, q]) => self.holds(p)? == self.holds(q)?,
            (Op::Equal, &[s, t]) => self.value(s)? == self.value(t)?,
            (Op::Distinct, args) => {
                self.values(args)?.iter().collect::<HashSet<_>>().len() == args.len()
            }
            (Op::Member, &[x, s]) => {
                let (member, set) = (self.value(x)?, self.value(s)?);
                self.contains(set, member)?
            }
            (Op::Subset, &[s, t]) => self.combine(s, t, Set::difference)?.is_empty(),
            (Op::AtMost, &[a, b]) => self.number(a)? <= self.number(b)?,
            (Op::Is, &[x, sort]) => {
                let value = self.value(x)?;
                self.is_of_sort(value, sort)?
            }
            (Op::Call(predicate), args) => {
                let args = self.values(args)?;
                self.call(predicate, args)?
            }
            (Op::Exists(_), _) => self.for_solutions(formula, &mut |_| Ok(true))?,
            _ => return Err(EvalError::IllFormed),
        })
    }

    /// A call that rests on itself has no truth value here, so a true one has a finite derivation.
    fn call(&mut self, predicate: Predicate, args: Vec<Value>) -> Result<bool> {
        let binder = self.terms.definition(predicate).binder.ok_or(EvalError::IllFormed)?;
        // The generator of each variable in scope takes stack too.
        let depth =
            self.call_depth + self.terms.depth(binder) + self.scope.len().div_ceil(4) as u32;
        let key = (predicate, args);
        if let Some(&known) = self.calls.get(&key) {
            return known.ok_or(EvalError::Unbounded);
        }
        if depth > crate::MAX_DEPTH / 4 {
            return Err(EvalError::TooLarge);
        }
        self.spend(16)?;
        self.calls.insert(key.clone(), None);
        let scope = key.1.iter().rev().copied().map(Some).collect();
        let outer = (
            replace(&mut self.scope, scope),
            take(&mut self.open),
            replace(&mut self.call_depth, depth),
        );
        let fails = self.any_is(self.terms.args(binder), false);
        (self.scope, self.open, self.call_depth) = outer;
        match fails {
            Ok(fails) => self.calls.insert(key, Some(!fails)),
            Err(_) => self.calls.remove(&key),
        };
        Ok(!fails?)
    }

    /// Whether some formula has this truth value. One that has settles it, even if others are
    /// unbounded.
    fn any_is(&mut self, formulas: &[Term], truth: bool) -> Result<bool> {
        let mut otherwise = Ok(false);
        for &formula in formulas {
            match self.holds(formula) {
                Ok(found) if found == truth => return Ok(true),
                Ok(_) => {}
                Err(EvalError::Unbounded) => otherwise = Err(EvalError::Unbounded),
                Err(error) => return Err(error),
            }
        }
        otherwise
    }

    fn compute_value(&mut self, term: Term) -> Result<Value> {
        let terms = self.terms;
        let content = match (terms.op(term), terms.args(term)) {
            (Op::Apply(symbol), args) => {
                let args = self.values(args)?;
                let missing = || EvalError::Missing(terms.declaration(symbol).name.to_string());
                return Ok(self.model.symbols.get(&symbol).ok_or_else(missing)?.apply(&args));
            }
            (Op::Bound(index), _) => return self.slot(index)?.ok_or(EvalError::IllFormed),
            (Op::Ite, &[p, s, t]) => {
                return if self.holds(p)? { self.value(s) } else { self.value(t) };
            }
            (Op::Construct(name), args) => {
                self.spend(terms.text(name).len() / 64)?;
                Content::Construct(terms.text(name).clone(), self.values(args)?)
            }
            (op, _) if op.yields_set() => Content::Set(self.compute_set(term)?),
            _ => Content::Integer(self.compute_integer(term)?),
        };
        Ok(self.model.values.make(content))
    }

    fn compute_set(&mut self, term: Term) -> Result<Set> {
        let terms = self.terms;
        let (mut members, mut ranges) = (Vec::new(), Vec::new());
        match (terms.op(term), terms.args(term)) {
            (Op::Intersection, &[s, t]) => return self.combine(s, t, Set::intersection),
            (Op::Difference, &[s, t]) => return self.combine(s, t, Set::difference),
            (Op::Enumerate, args) => members = self.values(args)?,
            (Op::Interval, &[a, b]) => ranges.push((self.number(a)?, self.number(b)?)),
            (Op::Union, _) => {
                for operand in self.operands_of_unions(term)? {
                    let set = self.value(operand)?;
                    self.spend(self.model.values.members(set).footprint())?;
                    members.extend(self.model.values.members(set).others());
                    ranges.extend(self.model.values.members(set).ranges());
                }
            }
            (Op::Comprehension(_), &[element, ..]) => {
                self.for_solutions(term, &mut |this| {
                    members.push(this.value(element)?);
                    Ok(false)
                })?;
            }
            _ => return Err(EvalError::IllFormed),
        }
        self.set_of(members, ranges)
    }

    /// The operands of nested unions. Joining them at once keeps a long chain of unions linear.
    fn operands_of_unions(&mut self, union: Term) -> Result<Vec<Term>> {
        let (mut operands, mut seen, mut open) = (Vec::new(), HashSet::new(), vec![union]);
        while let Some(term) = open.pop() {
            self.spend(1)?;
            if self.terms.op(term) == Op::Union && !self.closed.values.contains_key(&term) {
                open.extend(self.terms.args(term).iter().filter(|&&arg| seen.insert(arg)));
            } else {
                operands.push(term);
            }
        }
        Ok(operands)
    }

    fn combine(&mut self, s: Term, t: Term, operation: fn(&Set, &Set) -> Set) -> Result<Set> {
        let (s, t) = (self.value(s)?, self.value(t)?);
        let set = operation(self.model.values.members(s), self.model.values.members(t));
        self.spend(self.model.values.members(s).footprint() + set.footprint()).map(|()| set)
    }

    fn compute_integer(&mut self, term: Term) -> Result<Integer> {
        let terms = self.terms;
        Ok(match (terms.op(term), terms.args(term)) {
            (Op::Integer(numeral), _) => {
                self.spend(long_words(terms.numeral(numeral)))?;
                terms.numeral(numeral).clone()
            }
            (Op::Cardinality, &[s]) => {
                let set = self.value(s)?;
                self.spend(self.model.values.members(set).footprint())?;
                self.model.values.members(set).cardinality()
            }
            (Op::Sum, args) => args.iter().try_fold(Integer::ZERO, |sum, &a| {
                self.spend(long_words(&sum))?;
                Ok(sum + self.number(a)?)
            })?,
            (op @ (Op::Product | Op::Quotient), &[a, b]) => {
                let (a, b) = (self.number(a)?, self.number(b)?);
                self.spend(product_work(&a, &b))?;
                match op {
                    Op::Product => a * b,
                    _ if b.is_zero() => Integer::ZERO,
                    _ => a.div_euclid(b),
                }
            }
            _ => return Err(EvalError::IllFormed),
        })
    }

    fn number(&mut self, term: Term) -> Result<Integer> {
        let value = self.value(term)?;
        self.spend(self.model.values.number(value).bit_len() / 8)?;
        Ok(self.model.values.number(value).clone())
    }

    /// An integer of a run as a value. It takes memory in the store, so it costs more than a step.
    fn store_integer(&mut self, integer: &Integer) -> Result<Value> {
        self.spend(16 + integer.bit_len() / 8)?;
        Ok(self.model.values.integer(integer.clone()))
    }

    fn values(&mut self, args: &[Term]) -> Result<Vec<Value>> {
        args.iter().map(|&arg| self.value(arg)).collect()
    }

    fn slot(&mut self, variable: u32) -> Result<&mut Option<Value>> {
        self.scope.iter_mut().nth_back(variable as usize).ok_or(EvalError::IllFormed)
    }
}
