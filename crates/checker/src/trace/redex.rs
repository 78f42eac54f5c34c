//! Says which rule is for a constraint. Every side condition of the rewriting is here.
//!
//! The rules are equivalences only for sets, so each asks that the sets which it takes apart are
//! *sorted*: by its head, or by a constraint `set(X)` on its tail, a term is known to be a set.

use hashbrown::HashSet;
use syllog_cert::Rewrite::{self, *};
use syllog_logic::{Op, Shape, Term, Terms, shape};

pub(super) fn is_variable(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Apply(_) | Op::Witness(_)) && terms.args(term).is_empty()
}

/// The formulas that some constraints assert, under however many double negations.
fn asserted(terms: &Terms, constraints: &[Term]) -> impl Iterator<Item = Term> {
    terms.meter().scan(constraints.len());
    let literals = constraints.iter().map(|&constraint| terms.literal(constraint));
    literals.filter_map(|(atom, holds)| holds.then_some(atom))
}

/// A plain term as `{t₁, …, tₙ | tail}`. A listed set has no tail, and any other term is its own.
pub(super) fn view(terms: &Terms, mut set: Term) -> (Vec<Term>, Option<Term>) {
    terms.meter().add(terms.spelled(set) as usize / 4);
    let mut members = Vec::new();
    while let (Op::Union, &[listed, rest]) = (terms.op(set), terms.args(set)) {
        members.extend(terms.args(listed));
        set = rest;
    }
    if terms.op(set) != Op::Enumerate {
        return (members, Some(set));
    }
    members.extend(terms.args(set));
    (members, None)
}

/// The operands of `∪`, `∩` or `\`, where the whole is not plain.
pub fn operands(terms: &Terms, term: Term) -> Option<[Term; 2]> {
    let is_operator = matches!(terms.op(term), Op::Union | Op::Intersection | Op::Difference);
    terms.args(term).try_into().ok().filter(|_| is_operator && !terms.is_plain(term))
}

/// An equation `c = a ∘ b` of a set operator, as its operator and `[a, b, c]`.
pub(super) fn operation(terms: &Terms, s: Term, t: Term) -> Option<(Op, [Term; 3])> {
    let oriented =
        |result, whole| operands(terms, whole).map(|[a, b]| (terms.op(whole), [a, b, result]));
    oriented(s, t).or_else(|| oriented(t, s))
}

/// The variable that an equation binds, and its term. Of two variables, it binds a witness before
/// a variable of the query, and the later before the earlier.
pub fn binding(terms: &Terms, s: Term, t: Term) -> Option<(Term, Term)> {
    let rank = |term| (is_variable(terms, term), terms.witnesses(term), term);
    Some(if rank(s) > rank(t) { (s, t) } else { (t, s) })
        .filter(|&(variable, _)| is_variable(terms, variable))
}

/// The first side, or operand of a side, that is ground and not plain.
pub fn computable(terms: &Terms, constraint: Term) -> Option<Term> {
    let (atom, _) = terms.literal(constraint);
    let parts = terms
        .args(atom)
        .iter()
        .flat_map(|&side| [side].into_iter().chain(operands(terms, side).into_iter().flatten()));
    let is_value = |part| terms.kind(part) == Some(syllog_logic::Kind::Value);
    parts.into_iter().find(|&part| terms.is_ground(part) && !terms.is_plain(part) && is_value(part))
}

/// Whether the rule `simplify` has a case for `c = a ∘ b`.
fn is_degenerate(terms: &Terms, op: Op, [a, b, c]: [Term; 3]) -> bool {
    let is_empty = |set| view(terms, set) == (Vec::new(), None);
    a == b
        || is_empty(a)
        || is_empty(b)
        || op != Op::Intersection && is_empty(c)
        || op == Op::Union && (view(terms, a).1.is_none() || view(terms, b).1.is_none())
}

/// The constraints of one alternative.
pub(super) struct Context<'a> {
    pub terms: &'a Terms,
    pub constraints: &'a [Term],
}

impl Context<'_> {
    fn is_set_test(&self, constraint: Term) -> bool {
        let terms = self.terms;
        let is_all_sets =
            |sort| terms.op(sort) == Op::SetSort && terms.op(terms.args(sort)[0]) == Op::AnySort;
        terms.op(constraint) == Op::Is && is_all_sets(terms.args(constraint)[1])
    }

    fn is_sorted(&self, set: Term) -> bool {
        let tests = |tail| {
            self.terms.meter().scan(self.constraints.len());
            self.constraints.iter().any(|&c| self.is_set_test(c) && self.terms.args(c)[0] == tail)
        };
        self.terms.is_plain(set)
            && view(self.terms, set)
                .1
                .is_none_or(|tail| is_variable(self.terms, tail) && tests(tail))
    }

    /// Whether the term is a set: a sorted one, or the result of an operator on such.
    fn is_set(&self, term: Term) -> bool {
        self.is_sorted(term)
            || operands(self.terms, term)
                .is_some_and(|sets| sets.iter().all(|&set| self.is_sorted(set)))
    }

    /// Whether a plain term holds the variable at all, and whether it does so strictly inside: as a
    /// member or an argument, or as the sorted tail of one.
    fn occurs(&self, variable: Term, term: Term) -> (bool, bool) {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        enum Place {
            Top,
            Inside,
            /// Under a tail that is no set, and so adds nothing to its set.
            Lost,
        }
        let (terms, mut seen) = (self.terms, HashSet::new());
        let (mut open, mut at_all) = (vec![(term, Place::Top, false)], false);
        let (mut inside, mut as_tail) = (false, false);
        while let Some((term, place, is_tail)) = open.pop() {
            terms.meter().add(2);
            if term == variable {
                at_all = true;
                *(if is_tail { &mut as_tail } else { &mut inside }) |= place == Place::Inside;
            } else if terms.may_hold(term, variable) && seen.insert((term, place, is_tail)) {
                let is_union = terms.op(term) == Op::Union;
                let place = match place {
                    _ if is_tail && !terms.op(term).yields_set() => Place::Lost,
                    Place::Top if !is_union => Place::Inside,
                    same => same,
                };
                open.extend(terms.args(term).iter().map(|&arg| (arg, place, is_union)));
            }
        }
        (at_all, inside || as_tail && self.is_sorted(variable))
    }

    /// Whether the variable is an operand or the result of a union.
    fn is_in_union(&self, variable: Term) -> bool {
        let union = |c: Term| match (self.terms.op(c), self.terms.args(c)) {
            (Op::Equal, &[s, t]) => operation(self.terms, s, t).filter(|&(op, _)| op == Op::Union),
            _ => None,
        };
        asserted(self.terms, self.constraints)
            .filter_map(union)
            .any(|(_, sets)| sets.contains(&variable))
    }

    pub fn rule_for(&self, constraint: Term) -> Option<Rewrite> {
        let (terms, (atom, holds)) = (self.terms, self.terms.literal(constraint));
        let rule = match (terms.op(atom), terms.args(atom), holds) {
            (Op::And, _, true) | (Op::Or, _, false) => Some(All),
            (Op::And | Op::Or, ..) => Some(Any),
            (Op::Iff, ..) => Some(Both),
            (Op::Exists(_), _, true) => Some(Exists),
            (Op::Call(_), _, true) => Some(Call),
            (Op::Is, &[x, sort], _) => self.is_decided(x, sort, holds).then_some(Sort),
            (Op::Equal, &[s, t], _) => self.equation(s, t, holds),
            (Op::Member, &[x, set], _) if terms.is_plain(x) => self.membership(x, set, holds),
            (Op::Subset, &[s, t], _) if self.is_sorted(s) && self.is_sorted(t) => {
                match (view(terms, s), view(terms, t)) {
                    _ if !holds => Some(Apart),
                    ((members, Some(tail)), (listed, other))
                        if members.is_empty() && other != Some(tail) =>
                    {
                        match other {
                            _ if !listed.is_empty() => Some(Within),
                            None => Some(Include),
                            Some(_) => None,
                        }
                    }
                    _ => Some(Include),
                }
            }
            _ => None,
        };
        let may_compute = matches!(terms.op(atom), Op::Equal | Op::Member | Op::Subset)
            && (holds || terms.op(atom) != Op::Member);
        rule.or_else(|| (may_compute && computable(terms, constraint).is_some()).then_some(Compute))
    }

    /// Whether an inclusion or a set operator links variables.
    pub fn links_tails(&self) -> bool {
        let terms = self.terms;
        asserted(terms, self.constraints).any(|c| match (terms.op(c), terms.args(c)) {
            (Op::Equal, &[s, t]) => operation(terms, s, t).is_some(),
            (op, _) => op == Op::Subset,
        })
    }

    fn is_decided(&self, x: Term, sort: Term, holds: bool) -> bool {
        let terms = self.terms;
        match (terms.op(sort), shape(terms, x), shape(terms, sort)) {
            (Op::AnySort, ..) => true,
            (_, Some(found), Some(wanted)) if found != wanted || wanted != Shape::Set => true,
            (Op::SetSort, Some(_), _) if terms.op(terms.args(sort)[0]) == Op::AnySort => true,
            (Op::SetSort, Some(_), _) => holds && self.is_sorted(x),
            (Op::ConstructSort(_), None, _) => holds && is_variable(terms, x),
            _ => false,
        }
    }

    fn equation(&self, s: Term, t: Term, holds: bool) -> Option<Rewrite> {
        let terms = self.terms;
        if s == t {
            return Some(Same);
        }
        let bound = binding(terms, s, t);
        if !terms.is_plain(s) || !terms.is_plain(t) {
            return match operation(terms, s, t).filter(|_| self.is_set(s) && self.is_set(t)) {
                _ if holds && bound.is_some_and(|(_, value)| terms.is_ground(value)) => Some(Bind),
                Some(_) if !holds => Some(Apart),
                Some((op, sets)) if self.is_sorted(sets[2]) => self.pointwise(op, sets),
                _ => None,
            };
        }
        let are_sets = || self.is_sorted(s) && self.is_sorted(t);
        if let Some((variable, value)) = bound {
            let is_no_set = || {
                shape(terms, value).is_some_and(|shape| shape != Shape::Set)
                    && self.is_sorted(variable)
            };
            let is_united =
                || [s, t].into_iter().any(|side| self.is_in_union(side) && self.is_sorted(side));
            return match self.occurs(variable, value) {
                (_, true) => Some(Occurs),
                (true, _) => are_sets().then_some(if holds { SetEqual } else { Apart }),
                _ if holds => Some(Bind),
                _ if is_no_set() => Some(Differ),
                _ => is_united().then_some(Apart),
            };
        }
        match (shape(terms, s)?, shape(terms, t)?) {
            (Shape::Set, Shape::Set) if !are_sets() => None,
            (Shape::Set, Shape::Set) => Some(match (view(terms, s), view(terms, t)) {
                ((a, None), (b, _)) | ((b, _), (a, None)) if a.is_empty() && !b.is_empty() => {
                    Differ
                }
                _ if !holds => Apart,
                ((a, tail), (b, other)) if tail == other || a.is_empty() || b.is_empty() => {
                    SetEqual
                }
                ((_, Some(_)), (_, Some(_))) => SetUnify,
                _ => Peel,
            }),
            (one, other) => {
                Some(if one == other && one != Shape::Integer { Decompose } else { Differ })
            }
        }
    }

    fn pointwise(&self, op: Op, [a, b, c]: [Term; 3]) -> Option<Rewrite> {
        let lists = |set| !view(self.terms, set).0.is_empty();
        match (op, view(self.terms, b), view(self.terms, c)) {
            (Op::Difference, (removed, None), _)
                if removed.len() == 1 && view(self.terms, a) != (Vec::new(), None) =>
            {
                Some(Remove)
            }
            _ if is_degenerate(self.terms, op, [a, b, c]) => Some(Simplify),
            (Op::Intersection, _, (members, None)) if members.is_empty() => {
                (lists(a) || lists(b)).then_some(Disjoint)
            }
            _ => (lists(a) || lists(b) || lists(c)).then_some(Peel),
        }
    }

    fn membership(&self, x: Term, set: Term, holds: bool) -> Option<Rewrite> {
        match is_variable(self.terms, set) {
            // What has a member is a set, so here a tail counts.
            true if self.occurs(set, x).1 || view(self.terms, x).1 == Some(set) => Some(Occurs),
            true => holds.then_some(Insert),
            false if self.terms.is_plain(set) => Some(if holds { Listed } else { Unlisted }),
            false => operands(self.terms, set).map(|_| Operands),
        }
    }

    /// Whether a constraint may stand in an answer: as part of a solved form, or of a remainder that
    /// a model has shown satisfiable.
    pub fn may_stay(&self, constraint: Term, has_model: bool) -> bool {
        match self.rule_for(constraint) {
            None | Some(Compute) => has_model || self.is_solved(constraint),
            Some(Apart) => has_model && self.links_tails(),
            Some(_) => false,
        }
    }

    /// Whether a constraint that no rule is for is in solved form: `X ≠ t` or `t ∉ X` with `X` not in
    /// `t`, `set(X)`, or `un(X, Y, Z)` or `disj(X, Y)` on variables. Such constraints hold
    /// together if the variables of unions are `∅`, and each other one is the set of a new atom.
    fn is_solved(&self, constraint: Term) -> bool {
        let (terms, (atom, holds)) = (self.terms, self.terms.literal(constraint));
        let is_apart = |variable, term| {
            is_variable(terms, variable) && terms.is_plain(term) && !self.occurs(variable, term).0
        };
        let is_tail = |set| is_variable(terms, set) && self.is_sorted(set);
        match (terms.op(atom), terms.args(atom), holds) {
            (Op::Is, &[x, _], true) => self.is_set_test(atom) && is_variable(terms, x),
            (Op::Equal, &[s, t], false) => {
                (is_apart(s, t) || is_apart(t, s)) && !self.is_in_union(s) && !self.is_in_union(t)
            }
            (Op::Member, &[x, set], false) => is_apart(set, x),
            (Op::Equal, &[s, t], true) => match operation(terms, s, t) {
                Some((Op::Union, sets)) => sets.into_iter().all(is_tail),
                Some((Op::Intersection, [a, b, c])) => {
                    is_tail(a)
                        && is_tail(b)
                        && terms.op(c) == Op::Enumerate
                        && terms.args(c).is_empty()
                }
                _ => false,
            },
            _ => false,
        }
    }
}
