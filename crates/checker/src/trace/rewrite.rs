//! The alternatives of each rule, for a constraint that [`redex`](super::redex) gave that rule.

use hashbrown::{HashMap, HashSet};
use syllog_cert::Rewrite;
use syllog_logic::{Op, Term, Terms, shape};

use super::Alternative;
use super::compute::{evaluate, plain_term};
use super::redex::{binding, computable, is_variable, operands, operation, view};
use crate::rules::MAX_INSTANCE;

type Alternatives = Vec<Vec<Term>>;

/// Takes the constraint at `place` out of `rest`, and gives what each alternative adds instead.
pub(super) fn alternatives(
    terms: &mut Terms,
    rule: Rewrite,
    place: usize,
    rest: &mut Alternative,
) -> Option<Alternatives> {
    let constraint = rest.constraints.remove(place);
    let (atom, holds) = terms.literal(constraint);
    let args = terms.args(atom).to_vec();
    let mut step = Step { terms, rest };
    let verdict = |is_true: bool| vec![Vec::new(); usize::from(is_true == holds)];
    Some(match (rule, &args[..]) {
        (Rewrite::All, parts) => vec![parts.iter().map(|&part| step.signed(part, holds)).collect()],
        (Rewrite::Any, parts) => parts.iter().map(|&part| vec![step.signed(part, holds)]).collect(),
        (Rewrite::Both, &[p, q]) => {
            vec![vec![p, step.signed(q, holds)], vec![step.terms.not(p), step.signed(q, !holds)]]
        }
        (Rewrite::Exists, _) => {
            let values = (0..step.terms.op(atom).binds())
                .map(|_| step.fresh())
                .collect::<Option<Vec<_>>>()?;
            vec![step.terms.instantiate(atom, &values)]
        }
        (Rewrite::Call, _) => vec![vec![step.terms.unfold(atom)?]],
        (Rewrite::Compute, _) => {
            let term = computable(step.terms, constraint)?;
            let value = plain_term(step.terms, &evaluate(step.terms, term)?);
            let mut replace = |_: &mut Terms, part| (part == term).then_some(value);
            vec![vec![substitute(step.terms, constraint, &mut replace, &mut HashMap::new())]]
        }
        (Rewrite::Sort, &[x, sort]) => step.sort(x, sort, holds)?,
        (Rewrite::Same, _) => verdict(true),
        (Rewrite::Differ | Rewrite::Occurs, _) => verdict(false),
        (Rewrite::Bind, &[s, t]) => vec![step.bind(s, t)?],
        (Rewrite::Decompose, &[s, t]) => {
            let pairs = step.terms.args(s).to_vec().into_iter().zip(step.terms.args(t).to_vec());
            let equations: Vec<_> = pairs.map(|(a, b)| step.terms.equal(a, b)).collect();
            step.conjunction(equations, holds)
        }
        (Rewrite::SetEqual, &[s, t]) => {
            vec![vec![step.terms.subset(s, t), step.terms.subset(t, s)]]
        }
        (Rewrite::SetUnify, &[s, t]) => step.set_unify(s, t)?,
        (Rewrite::Apart, &[s, t]) => step.apart(s, t, step.terms.op(atom) == Op::Equal)?,
        (Rewrite::Listed, &[x, set]) => step.listed(x, set)?,
        (Rewrite::Unlisted, &[x, set]) => {
            vec![step.ways_in(x, set).into_iter().map(|way| step.terms.not(way)).collect()]
        }
        (Rewrite::Insert, &[x, set]) => {
            let (others, is_set) = step.fresh_set()?;
            let whole = step.terms.insert(&[x], others);
            vec![vec![is_set, step.terms.equal(set, whole)]]
        }
        (Rewrite::Operands, &[x, set]) => {
            let (op, [a, b]) = (
                step.terms.op(set),
                operands(step.terms, set)?.map(|set| step.terms.member(x, set)),
            );
            // Each operator is a conjunction, or the negation of one.
            let (a, b) = (step.signed(a, op != Op::Union), step.signed(b, op == Op::Intersection));
            if holds != (op == Op::Union) {
                vec![vec![a, b]]
            } else {
                vec![vec![step.terms.not(a)], vec![a, step.terms.not(b)]]
            }
        }
        (Rewrite::Include, &[s, t]) => {
            let (members, tail) = distinct_view(step.terms, s);
            let mut parts: Vec<_> = members.iter().map(|&x| step.terms.member(x, t)).collect();
            let tail = tail.filter(|&tail| Some(tail) != view(step.terms, t).1);
            parts.extend(tail.map(|tail| {
                if members.is_empty() {
                    step.terms.equal(tail, t)
                } else {
                    step.terms.subset(tail, t)
                }
            }));
            vec![parts]
        }
        (Rewrite::Disjoint | Rewrite::Simplify | Rewrite::Remove, &[s, t]) => {
            let (op, sets) = operation(step.terms, s, t)?;
            match rule {
                Rewrite::Disjoint => step.disjoint(sets)?,
                Rewrite::Simplify => vec![step.simplify(op, sets)],
                _ => step.remove(sets)?,
            }
        }
        (Rewrite::Peel, &[s, t]) => vec![step.peel(s, t)?],
        (Rewrite::Within, &[s, t]) => step.within(s, t)?,
        _ => return None,
    })
}

/// Replaces each outermost subterm for which `replace` gives a closed term. Unlike
/// [`Terms::rewrite`], it visits a shared term once, however many variables are bound above it.
pub(super) fn substitute(
    terms: &mut Terms,
    term: Term,
    replace: &mut impl FnMut(&mut Terms, Term) -> Option<Term>,
    done: &mut HashMap<Term, Term>,
) -> Term {
    if let Some(result) = done.get(&term).copied().or_else(|| replace(terms, term)) {
        return result;
    }
    let mut args = terms.args(term).to_vec();
    for arg in &mut args {
        *arg = substitute(terms, *arg, replace, done);
    }
    let result = terms.make(terms.op(term), &args);
    *done.entry(term).or_insert(result)
}

/// A set's members, each term once, and its tail.
fn distinct_view(terms: &Terms, set: Term) -> (Vec<Term>, Option<Term>) {
    let ((mut members, tail), mut seen) = (view(terms, set), HashSet::new());
    members.retain(|&member| seen.insert(member));
    (members, tail)
}

struct Step<'a> {
    terms: &'a mut Terms,
    rest: &'a mut Alternative,
}

impl Step<'_> {
    fn signed(&mut self, formula: Term, holds: bool) -> Term {
        if holds { formula } else { self.terms.not(formula) }
    }

    /// All of the formulas, or one of their negations.
    fn conjunction(&mut self, formulas: Vec<Term>, holds: bool) -> Alternatives {
        if holds {
            vec![formulas]
        } else {
            formulas.into_iter().map(|formula| vec![self.terms.not(formula)]).collect()
        }
    }

    fn fresh(&mut self) -> Option<Term> {
        self.rest.fresh = self.rest.fresh.checked_add(1)?;
        Some(self.terms.make(Op::Witness(self.rest.fresh - 1), &[]))
    }

    /// A new variable, and the constraint that it is a set.
    fn fresh_set(&mut self) -> Option<(Term, Term)> {
        self.fresh().map(|set| (set, self.terms.is_set(set)))
    }

    /// `{t | s}` as `t` and `s`.
    fn split(&mut self, set: Term) -> Option<(Term, Term)> {
        let (members, tail) = distinct_view(self.terms, set);
        let (&first, others) = members.split_first()?;
        Some(match tail {
            Some(tail) if others.is_empty() => (first, tail),
            Some(tail) => (first, self.terms.insert(others, tail)),
            None => (first, self.terms.enumerate(others)),
        })
    }

    /// `x ∉ set`.
    fn outside(&mut self, x: Term, set: Term) -> Term {
        let member = self.terms.member(x, set);
        self.terms.not(member)
    }

    /// `result = set \ {x}`.
    fn without(&mut self, result: Term, set: Term, x: Term) -> Term {
        let singleton = self.terms.enumerate(&[x]);
        let difference = self.terms.difference(set, singleton);
        self.terms.equal(result, difference)
    }

    fn sort(&mut self, x: Term, sort: Term, holds: bool) -> Option<Alternatives> {
        let (parts, found) = (self.terms.args(sort).to_vec(), shape(self.terms, x));
        let tests = match self.terms.op(sort) {
            Op::ConstructSort(name) if found.is_none() => {
                let args = parts.iter().map(|_| self.fresh()).collect::<Option<Vec<_>>>()?;
                let built = self.terms.make(Op::Construct(name), &args);
                vec![self.terms.equal(x, built), self.terms.is(built, sort)]
            }
            op if op != Op::AnySort && found != shape(self.terms, sort) => {
                vec![self.terms.truth(false)]
            }
            Op::ConstructSort(_) => self
                .terms
                .args(x)
                .to_vec()
                .into_iter()
                .zip(parts)
                .map(|(arg, sort)| self.terms.is(arg, sort))
                .collect(),
            Op::SetSort if self.terms.op(parts[0]) != Op::AnySort => {
                let (members, tail) = view(self.terms, x);
                let tests = members
                    .into_iter()
                    .map(|member| (member, parts[0]))
                    .chain(tail.map(|tail| (tail, sort)));
                tests.map(|(term, sort)| self.terms.is(term, sort)).collect()
            }
            _ => Vec::new(),
        };
        Some(self.conjunction(tests, holds))
    }

    /// Puts the term in the place of the variable everywhere, and gives the constraints that changed.
    fn bind(&mut self, s: Term, t: Term) -> Option<Vec<Term>> {
        let (variable, mut value) = binding(self.terms, s, t)?;
        if !self.terms.is_plain(value)
            && let Some(computed) = evaluate(self.terms, value)
        {
            value = plain_term(self.terms, &computed);
        }
        let mut replace = |terms: &mut Terms, term: Term| {
            if term == variable {
                Some(value)
            } else {
                (!terms.may_hold(term, variable)).then_some(term)
            }
        };
        let (mut changed, mut done) = (Vec::new(), HashMap::new());
        self.rest
            .values
            .iter_mut()
            .for_each(|term| *term = substitute(self.terms, *term, &mut replace, &mut done));
        self.rest.constraints.retain_mut(|constraint| {
            let old = std::mem::replace(
                constraint,
                substitute(self.terms, *constraint, &mut replace, &mut done),
            );
            // One that is not ground keeps its place, and with it the order of a clause's goals.
            let is_new = *constraint != old
                && (self.terms.is_ground(*constraint) || self.terms.kind(*constraint).is_none());
            changed.extend(is_new.then_some(*constraint));
            !is_new
        });
        Some(changed)
    }

    fn set_unify(&mut self, left: Term, right: Term) -> Option<Alternatives> {
        let ((t, s), (u, r), (others, is_set)) =
            (self.split(left)?, self.split(right)?, self.fresh_set()?);
        let terms = &mut *self.terms;
        let (same, with_u, with_t) =
            (terms.equal(t, u), terms.insert(&[u], others), terms.insert(&[t], others));
        let mut cases: Alternatives =
            [(s, r), (left, r), (s, right)].map(|(a, b)| vec![same, terms.equal(a, b)]).into();
        cases.push(vec![is_set, terms.equal(s, with_u), terms.equal(with_t, r)]);
        Some(cases)
    }

    fn apart(&mut self, s: Term, t: Term, either_way: bool) -> Option<Alternatives> {
        let x = self.fresh()?;
        let ways = [(s, t), (t, s)].into_iter().take(1 + usize::from(either_way));
        let mut cases: Alternatives =
            ways.map(|(a, b)| vec![self.terms.member(x, a), self.outside(x, b)]).collect();
        // One side is a set. The other, if it is a variable, may be none.
        for side in [s, t]
            .into_iter()
            .filter(|&side| either_way && is_variable(self.terms, side))
            .collect::<Vec<_>>()
        {
            let is_set = self.terms.is_set(side);
            if !self.rest.constraints.contains(&is_set) {
                cases.iter_mut().for_each(|case| case.insert(0, is_set));
                cases.push(vec![self.terms.not(is_set)]);
            }
        }
        Some(cases)
    }

    /// The equations of `x` with the listed members of a set, and its membership in the tail.
    fn ways_in(&mut self, x: Term, set: Term) -> Vec<Term> {
        let (members, tail) = distinct_view(self.terms, set);
        let mut ways: Vec<_> =
            members.into_iter().map(|member| self.terms.equal(x, member)).collect();
        ways.extend(
            tail.filter(|&tail| is_variable(self.terms, tail))
                .map(|tail| self.terms.member(x, tail)),
        );
        ways
    }

    /// Each way denies the earlier ones, so that no solution is found twice. Two ground members
    /// need no denial: they differ, or they give the same answers.
    fn listed(&mut self, x: Term, set: Term) -> Option<Alternatives> {
        let (members, mut cases) = (distinct_view(self.terms, set).0, Vec::new());
        if members.contains(&x) {
            return Some(vec![Vec::new()]);
        }
        let (mut denials, mut open_denials, mut size) = (Vec::new(), Vec::new(), 0);
        for (place, way) in self.ways_in(x, set).into_iter().enumerate() {
            let (is_ground, denial) =
                (members.get(place).is_some_and(|&m| self.terms.is_ground(m)), self.terms.not(way));
            cases.push(
                [&[way][..], if is_ground { &open_denials[..] } else { &denials[..] }].concat(),
            );
            denials.push(denial);
            open_denials.extend((!is_ground).then_some(denial));
            size += cases[place].len();
            if size > MAX_INSTANCE {
                return None;
            }
        }
        Some(cases)
    }

    fn disjoint(&mut self, [a, b, empty]: [Term; 3]) -> Option<Alternatives> {
        let ((x, others), other) =
            self.split(a).map(|parts| (parts, b)).or_else(|| Some((self.split(b)?, a)))?;
        let common = self.terms.intersection(others, other);
        Some(vec![vec![self.outside(x, other), self.terms.equal(common, empty)]])
    }

    fn simplify(&mut self, op: Op, [a, b, c]: [Term; 3]) -> Vec<Term> {
        let terms = &mut *self.terms;
        let (empty, [no_a, no_b]) =
            (terms.empty(), [a, b].map(|set| view(terms, set) == (Vec::new(), None)));
        let result = match (op, view(terms, a), view(terms, b)) {
            (Op::Union, ..) if no_a => b,
            (Op::Union | Op::Intersection, ..) if a == b => a,
            (Op::Union | Op::Difference, ..) if no_b => a,
            (Op::Union, (members, None), _) => terms.insert(&members, b),
            (Op::Union, _, (members, None)) => terms.insert(&members, a),
            (Op::Union, ..) => return vec![terms.equal(a, empty), terms.equal(b, empty)],
            (Op::Difference, ..) if !no_a && a != b => return vec![terms.subset(a, b)],
            _ => empty,
        };
        vec![terms.equal(c, result)]
    }

    fn remove(&mut self, [set, singleton, result]: [Term; 3]) -> Option<Alternatives> {
        let (x, _) = self.split(singleton)?;
        let Some((first, others)) = self.split(set) else {
            let whole = self.terms.insert(&[x], result);
            let absent = vec![self.outside(x, set), self.terms.equal(result, set)];
            return Some(vec![absent, vec![self.outside(x, result), self.terms.equal(set, whole)]]);
        };
        let ((kept, is_set), same) = (self.fresh_set()?, self.terms.equal(x, first));
        let with_first = self.terms.insert(&[first], kept);
        let other = vec![
            self.terms.not(same),
            is_set,
            self.without(kept, others, x),
            self.terms.equal(result, with_first),
        ];
        Some(vec![vec![same, self.without(result, others, x)], other])
    }

    fn within(&mut self, variable: Term, whole: Term) -> Option<Alternatives> {
        let ((x, others), (smaller, is_set)) = (self.split(whole)?, self.fresh_set()?);
        let with_x = self.terms.insert(&[x], smaller);
        let present = vec![
            is_set,
            self.outside(x, smaller),
            self.terms.equal(variable, with_x),
            self.terms.subset(smaller, others),
        ];
        Some(vec![vec![self.outside(x, variable), self.terms.subset(variable, others)], present])
    }

    /// An equation holds if it holds of one element, and of the sets without that.
    fn peel(&mut self, s: Term, t: Term) -> Option<Vec<Term>> {
        let mut sets: Vec<_> = [s, t]
            .into_iter()
            .flat_map(|side| operands(self.terms, side).map_or(vec![side], Vec::from))
            .collect();
        // Closed sets first: they run out.
        sets.sort_by_key(|&set| view(self.terms, set).1.is_some());
        let x = sets.iter().find_map(|&set| view(self.terms, set).0.first().copied())?;
        let (mut parts, mut smaller) = (Vec::new(), HashMap::new());
        for set in sets {
            if !smaller.contains_key(&set) {
                let (others, is_set) = self.fresh_set()?;
                smaller.insert(set, others);
                parts.extend([is_set, self.without(others, set, x)]);
            }
        }
        let [in_s, in_t] = [s, t].map(|side| self.terms.member(x, side));
        parts.push(self.terms.iff(in_s, in_t));
        let sides = [s, t].map(|side| match operands(self.terms, side) {
            Some(sets) => self.terms.make(self.terms.op(side), &sets.map(|set| smaller[&set])),
            None => smaller[&side],
        });
        parts.push(self.terms.make(Op::Equal, &sides));
        Some(parts)
    }
}
