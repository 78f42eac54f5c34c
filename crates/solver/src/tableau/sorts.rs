//! The rules that take a sort test apart. Tests that meet in one class are the model builder's job.

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::{Task, Tier, Watcher};
use crate::proof::Step;
use crate::sat::Lit;
use crate::search::Solver;
use crate::shape::{Shape, declared_sort, pair, shape};

impl Solver<'_> {
    /// Whether the term is of the sort in every model that respects the declarations. Such a test
    /// needs no atom, so a well-typed problem pays nothing for its sorts.
    pub fn conforms(&mut self, term: Term, sort: Term) -> bool {
        if sort == self.atoms.any_sort || declared_sort(&self.terms, term) == Some(sort) {
            return true;
        }
        let (op, sort_op) = (self.terms.op(term), self.terms.op(sort));
        if matches!(op, Op::Apply(_) | Op::Witness(_)) && sort_op != Op::EitherSort {
            return false;
        }
        if let Some(&known) = self.instances.conforming.get(&(term, sort)) {
            return known;
        }
        let (args, sorts) = (self.terms.args(term).to_vec(), self.terms.args(sort).to_vec());
        let conforms = match (op, sort_op) {
            (Op::Ite, _) => args[1..].iter().all(|&case| self.conforms(case, sort)),
            (_, Op::EitherSort) => sorts.iter().any(|&case| self.conforms(term, case)),
            (_, Op::IntegerSort) => op.yields_integer(),
            (Op::Construct(_), Op::ConstructSort(_)) => {
                shape(&self.terms, term) == shape(&self.terms, sort)
                    && args.iter().zip(&sorts).all(|(&arg, &sort)| self.conforms(arg, sort))
            }
            (Op::Enumerate, Op::SetSort) => {
                args.iter().all(|&member| self.conforms(member, sorts[0]))
            }
            (Op::Union, Op::SetSort) if sort != self.atoms.set_sort => {
                args.iter().all(|&set| self.conforms(set, sort))
            }
            (Op::Intersection | Op::Difference, Op::SetSort) if sort != self.atoms.set_sort => {
                self.conforms(args[0], sort)
            }
            _ => op.yields_set() && sort == self.atoms.set_sort,
        };
        self.instances.conforming.insert((term, sort), conforms);
        conforms
    }

    /// A symbol that is declared with an empty sort refutes the query wherever it stands.
    pub fn touch_uninhabited(&mut self) {
        let mut empty = Vec::new();
        for &term in self.subterms {
            let mut parts = self.terms.args(term).iter();
            match self.terms.op(term) {
                Op::EitherSort if parts.all(|part| empty.contains(part)) => empty.push(term),
                Op::ConstructSort(_) if parts.any(|part| empty.contains(part)) => empty.push(term),
                op @ Op::Apply(symbol) if empty.contains(&self.terms.declaration(symbol).sort) => {
                    let args = vec![self.terms.empty(); self.terms.args(term).len()];
                    let closed = self.terms.make(op, &args);
                    self.touch(closed);
                }
                _ => {}
            }
        }
    }

    /// Adds the truth value of a new sort test, where the head or the declaration of the term has it.
    pub(super) fn settle_sort(&mut self, lit: Lit, term: Term, sort: Term) {
        let is_basic = sort == self.atoms.set_sort || sort == self.atoms.integer_sort;
        let declared = declared_sort(&self.terms, term);
        match (shape(&self.terms, term), shape(&self.terms, sort)) {
            _ if sort == self.atoms.any_sort => self.by_rule(&[lit], Rule::AnyIntro, &[term]),
            _ if declared == Some(sort) => self.by_rule(&[lit], Rule::Declared, &[term]),
            (Some(found), Some(wanted)) if found != wanted => {
                self.by_rule(&[!lit], Rule::ShapeClash, &[term, sort])
            }
            (Some(_), Some(_)) if is_basic => self.by_rule(&[lit], Rule::ShapeIntro, &[term]),
            (None, Some(Shape::Set)) if is_basic => {
                if let Some(declared) =
                    declared.filter(|&declared| self.terms.op(declared) == Op::SetSort)
                {
                    let hints = [
                        self.proof.rule(Rule::Declared, &[term]),
                        self.proof.rule(Rule::SetSortWeaken, &[term, self.terms.args(declared)[0]]),
                    ];
                    self.by_hints(&[lit], &hints);
                }
            }
            _ => {}
        }
    }

    pub(super) fn activate_sort(&mut self, lit: Lit, atom: Term) {
        let (x, sort) = pair(&self.terms, atom);
        let is_constructor = matches!(self.terms.op(x), Op::Construct(_));
        self.touch(x);
        self.branch.sorts.push(lit);
        match self.terms.op(sort) {
            Op::OpaqueSort(_) => self.need_value(x),
            Op::EitherSort => self.follow_recipe(lit, Tier::Goal, Self::cases_of_sort),
            Op::SetSort if sort != self.atoms.set_sort => {
                self.follow_recipe(lit, Tier::Goal, Self::set_of_sort);
                if lit.is_positive() {
                    self.add_watcher(x, Watcher::Sort(lit));
                }
            }
            Op::ConstructSort(_) if is_constructor => {
                self.follow_recipe(lit, Tier::Goal, Self::arguments_of_sort)
            }
            Op::ConstructSort(_) if lit.is_positive() => match self.egraph.head(x) {
                Some(head) => drop(self.test_head(lit, head, sort)),
                None => self.follow_recipe(lit, Tier::Goal, Self::constructor_witnesses),
            },
            _ => {}
        }
    }

    /// Moves a sort test to the head of its term's class. Says whether that is news.
    pub fn test_head(&mut self, lit: Lit, head: Term, sort: Term) -> bool {
        let moved = self.is(head, sort).when(lit.is_positive());
        self.branch.push(Tier::Goal, Task::Need(moved));
        !self.branch.active.contains(moved)
    }

    fn cases_of_sort(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, sort) = pair(&self.terms, self.atoms.formula(lit));
        let cases: Vec<Lit> =
            self.terms.args(sort).to_vec().into_iter().map(|case| self.is(x, case)).collect();
        if lit.is_positive() {
            let step = self.proof.rule(Rule::EitherBranch, &[x, sort]);
            tasks.push(self.implication(&[lit], &cases, step));
            // Enumerations such as the Booleans then propagate before anything is active.
            for case in cases {
                let (_, case_sort) = pair(&self.terms, self.atoms.formula(case));
                if matches!(shape(&self.terms, case_sort), Some(Shape::Construct(_, 0)))
                    && shape(&self.terms, x).is_none()
                {
                    self.recipe(case, Self::constructor_witnesses);
                }
            }
        } else {
            let step = self.proof.rule(Rule::NotEitherElim, &[x, sort]);
            tasks.extend(cases.into_iter().map(|case| self.implication(&[lit], &[!case], step)));
        }
    }

    fn set_of_sort(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (set, sort) = pair(&self.terms, self.atoms.formula(lit));
        let (of_members, is_set) = (self.terms.args(sort)[0], self.is(set, self.atoms.set_sort));
        if lit.is_positive() {
            let step = self.proof.rule(Rule::SetSortWeaken, &[set, of_members]);
            tasks.push(self.implication(&[lit], &[is_set], step));
        } else {
            let w = self.witness_for(set);
            let step = self.proof.rule(Rule::SetSortWitness, &[w, set, of_members]);
            for conclusion in [self.member(w, set), !self.is(w, of_members)] {
                tasks.push(self.implication(&[lit], &[!is_set, conclusion], step));
            }
        }
    }

    fn arguments_of_sort(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (term, sort) = pair(&self.terms, self.atoms.formula(lit));
        if shape(&self.terms, term) != shape(&self.terms, sort) {
            return;
        }
        let pairs: Vec<_> = self
            .terms
            .args(term)
            .iter()
            .copied()
            .zip(self.terms.args(sort).iter().copied())
            .collect();
        if lit.is_positive() {
            let step = self.proof.rule(Rule::ConstructSortElim, &[term, sort]);
            for (arg, sort) in pairs {
                if !self.conforms(arg, sort) {
                    let is = self.is(arg, sort);
                    tasks.push(self.implication(&[lit], &[is], step));
                }
            }
        } else {
            let failures: Vec<Lit> =
                pairs.into_iter().map(|(arg, sort)| !self.is(arg, sort)).collect();
            let step = self.proof.rule(Rule::ConstructSortIntro, &[term, sort]);
            tasks.push(self.implication(&[lit], &failures, step));
        }
    }

    /// A value of a constructor's sort is that constructor applied to witnesses.
    fn constructor_witnesses(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, sort) = pair(&self.terms, self.atoms.formula(lit));
        let mut hints = Vec::new();
        let built = self.unfold_sort(x, sort, &mut hints);
        let same = self.equal(x, built);
        let step = self.lemma(&[!lit, same], &hints);
        tasks.push(self.implication(&[lit], &[same], step));
        if !self.conforms(built, sort) {
            tasks.push(Task::Need(self.is(built, sort)));
        }
    }

    /// Derives `x = result` from `x : sort`, through nested constructors at once, so that the search
    /// never sees the witnesses in between.
    fn unfold_sort(&mut self, x: Term, sort: Term, hints: &mut Vec<Step>) -> Term {
        let Op::ConstructSort(name) = self.terms.op(sort) else { return x };
        let sorts = self.terms.args(sort).to_vec();
        let witnesses = self.argument_witnesses(x, sorts.len(), hints.is_empty());
        hints.push(
            self.proof.rule(Rule::ConstructSortWitness, &[&witnesses[..], &[x, sort]].concat()),
        );
        let outer = self.terms.make(Op::Construct(name), &witnesses);
        if !sorts.iter().any(|&sort| matches!(self.terms.op(sort), Op::ConstructSort(_))) {
            return outer;
        }
        let tests = [self.terms.is(x, sort), self.terms.is(outer, sort)];
        hints.push(self.proof.rule(Rule::Congruence, &tests));
        hints.push(self.proof.rule(Rule::ConstructSortElim, &[outer, sort]));
        let args: Vec<Term> = witnesses
            .into_iter()
            .zip(sorts)
            .map(|(w, sort)| self.unfold_sort(w, sort, hints))
            .collect();
        let result = self.terms.make(Op::Construct(name), &args);
        hints.push(self.proof.rule(Rule::Congruence, &[outer, result]));
        hints.push(self.proof.rule(Rule::Transitivity, &[x, outer, result]));
        result
    }
}
