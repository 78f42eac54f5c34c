//! Sorts and constructors: the rules that take a sort test apart, and the shape of each class.

mod shapes;

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use crate::Unknown;
use crate::core::{Candidate, Core, Event, Stage, Task, Theory, Tier, Topic, Turn};
use crate::proof::Step;
use crate::sat::Lit;
use crate::shape::{Shape, declared_sort, pair, shape};
use crate::undo::Levels;

#[derive(Default)]
pub struct Sorts {
    /// The active sort tests.
    tests: Vec<Lit>,
    levels: Levels<1>,
}

impl Sorts {
    pub fn new(core: &mut Core) -> Self {
        let mut sorts = Self::default();
        Turn { core, own: &mut sorts }.touch_uninhabited();
        sorts
    }
}

impl Theory for Sorts {
    fn name(&self) -> &'static str {
        "constructors"
    }

    fn topics(&self) -> &'static [Topic] {
        &[Topic::Atom, Topic::Active, Topic::Touched]
    }

    fn hear(&mut self, core: &mut Core, event: Event) {
        let mut turn = Turn { core, own: self };
        let Core { terms, atoms, .. } = &*turn.core;
        match event {
            Event::Atom(lit) if terms.op(atoms.formula(lit)) == Op::Is => {
                let (term, sort) = pair(terms, atoms.formula(lit));
                turn.settle_sort(lit, term, sort);
            }
            Event::Active(lit) if terms.op(atoms.formula(lit)) == Op::Is => {
                turn.activate_sort(lit, turn.core.atoms.formula(lit))
            }
            Event::Touched(term) => {
                // The other sorts need no rule before the shapes are settled.
                let is_split =
                    |&sort: &Term| matches!(terms.op(sort), Op::EitherSort | Op::ConstructSort(_));
                if let Some(sort) = declared_sort(terms, term).filter(is_split)
                    && turn.core.census.flag(terms, term).is_none()
                {
                    let declared = turn.core.is(term, sort);
                    turn.core.branch.push(Tier::Goal, Task::Need(declared));
                }
            }
            _ => {}
        }
    }

    fn reach(&mut self, level: u32, _: usize) {
        self.levels.reach(level, [&mut self.tests]);
    }

    fn check(
        &mut self,
        core: &mut Core,
        stage: Stage,
        candidate: &mut Candidate,
    ) -> Result<bool, Unknown> {
        let mut turn = Turn { core, own: self };
        Ok(stage != Stage::Shapes
            || turn.settle_shapes().map(|shapes| candidate.shapes = shapes).is_some())
    }
}

impl Turn<'_, '_, Sorts> {
    /// A symbol that is declared with an empty sort refutes the query wherever it stands.
    fn touch_uninhabited(&mut self) {
        let mut empty = Vec::new();
        for &term in self.core.subterms {
            let mut parts = self.core.terms.args(term).iter();
            match self.core.terms.op(term) {
                Op::EitherSort if parts.all(|part| empty.contains(part)) => empty.push(term),
                Op::ConstructSort(_) if parts.any(|part| empty.contains(part)) => empty.push(term),
                op @ Op::Apply(symbol)
                    if empty.contains(&self.core.terms.declaration(symbol).sort) =>
                {
                    let args = vec![self.core.terms.empty(); self.core.terms.args(term).len()];
                    let closed = self.core.terms.make(op, &args);
                    self.core.touch(closed);
                }
                _ => {}
            }
        }
    }

    /// Adds the truth value of a new sort test, where the head or the declaration of the term has it.
    fn settle_sort(&mut self, lit: Lit, term: Term, sort: Term) {
        let is_basic = sort == self.core.atoms.set_sort || sort == self.core.atoms.integer_sort;
        let declared = declared_sort(&self.core.terms, term);
        match (shape(&self.core.terms, term), shape(&self.core.terms, sort)) {
            _ if sort == self.core.atoms.any_sort => {
                self.core.by_rule(&[lit], Rule::AnyIntro, &[term])
            }
            _ if declared == Some(sort) => self.core.by_rule(&[lit], Rule::Declared, &[term]),
            _ if sort == self.core.atoms.integer_sort
                && self.core.census.integers.contains(term) =>
            {
                self.sort_by_cases(lit, term, sort)
            }
            (Some(found), Some(wanted)) if found != wanted => {
                self.core.by_rule(&[!lit], Rule::ShapeClash, &[term, sort])
            }
            (Some(_), Some(_)) if is_basic => self.core.by_rule(&[lit], Rule::ShapeIntro, &[term]),
            (None, Some(Shape::Set)) if is_basic => {
                if let Some(declared) =
                    declared.filter(|&declared| self.core.terms.op(declared) == Op::SetSort)
                {
                    let hints = [
                        self.core.proof.rule(Rule::Declared, &[term]),
                        self.core
                            .proof
                            .rule(Rule::SetSortWeaken, &[term, self.core.terms.args(declared)[0]]),
                    ];
                    self.core.by_hints(&[lit], &hints);
                }
            }
            _ => {}
        }
    }

    /// An `if` is of a sort if both its cases are.
    fn sort_by_cases(&mut self, lit: Lit, ite: Term, sort: Term) {
        let args = self.core.terms.args(ite).to_vec();
        let (taken, branch) =
            (self.core.lit(args[0]), self.core.proof.rule(Rule::IteBranch, &args));
        let tests = [1, 2].map(|place| self.core.is(args[place], sort));
        let [then, otherwise] = tests.map(|test| {
            let atoms = [test, lit].map(|it| self.core.atoms.formula(it));
            self.core.proof.rule(Rule::Congruence, &atoms)
        });
        let first = self.core.lemma(&[!taken, !tests[0], lit], &[branch, then]);
        self.core.by_hints(&[!tests[0], !tests[1], lit], &[first, branch, otherwise]);
    }

    fn activate_sort(&mut self, lit: Lit, atom: Term) {
        let (x, sort) = pair(&self.core.terms, atom);
        let is_constructor = matches!(self.core.terms.op(x), Op::Construct(_));
        self.core.touch(x);
        self.own.tests.push(lit);
        match self.core.terms.op(sort) {
            Op::OpaqueSort(_) => self.core.need_value(x),
            Op::EitherSort => self.follow_recipe(lit, Tier::Goal, Self::cases_of_sort),
            Op::SetSort if sort != self.core.atoms.set_sort => {
                self.follow_recipe(lit, Tier::Goal, Self::set_of_sort);
            }
            Op::ConstructSort(_) if is_constructor => {
                self.follow_recipe(lit, Tier::Goal, Self::arguments_of_sort)
            }
            Op::ConstructSort(_) if lit.is_positive() => match self.core.egraph.head(x) {
                Some(head) => drop(self.test_head(lit, head, sort)),
                None => self.follow_recipe(lit, Tier::Goal, Self::constructor_witnesses),
            },
            _ => {}
        }
    }

    /// Moves a sort test to the head of its term's class. Says whether that is news.
    fn test_head(&mut self, lit: Lit, head: Term, sort: Term) -> bool {
        let moved = self.core.is(head, sort).when(lit.is_positive());
        self.core.branch.push(Tier::Goal, Task::Need(moved));
        !self.core.branch.active.contains(moved)
    }

    fn cases_of_sort(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, sort) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let cases: Vec<Lit> = self
            .core
            .terms
            .args(sort)
            .to_vec()
            .into_iter()
            .map(|case| self.core.is(x, case))
            .collect();
        if lit.is_positive() {
            let step = self.core.proof.rule(Rule::EitherBranch, &[x, sort]);
            tasks.push(self.core.implication(&[lit], &cases, step));
            // Enumerations such as the Booleans then propagate before anything is active.
            for case in cases {
                let (_, case_sort) = pair(&self.core.terms, self.core.atoms.formula(case));
                if matches!(shape(&self.core.terms, case_sort), Some(Shape::Construct(_, 0)))
                    && shape(&self.core.terms, x).is_none()
                {
                    self.recipe(case, Self::constructor_witnesses);
                }
            }
        } else {
            let step = self.core.proof.rule(Rule::NotEitherElim, &[x, sort]);
            tasks.extend(
                cases.into_iter().map(|case| self.core.implication(&[lit], &[!case], step)),
            );
        }
    }

    fn set_of_sort(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (set, sort) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let (of_members, is_set) =
            (self.core.terms.args(sort)[0], self.core.is(set, self.core.atoms.set_sort));
        if lit.is_positive() {
            let step = self.core.proof.rule(Rule::SetSortWeaken, &[set, of_members]);
            tasks.push(self.core.implication(&[lit], &[is_set], step));
        } else {
            let w = self.core.witness_for(set);
            let step = self.core.proof.rule(Rule::SetSortWitness, &[w, set, of_members]);
            for conclusion in [self.core.member(w, set), !self.core.is(w, of_members)] {
                tasks.push(self.core.implication(&[lit], &[!is_set, conclusion], step));
            }
        }
    }

    fn arguments_of_sort(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (term, sort) = pair(&self.core.terms, self.core.atoms.formula(lit));
        if shape(&self.core.terms, term) != shape(&self.core.terms, sort) {
            return;
        }
        let pairs: Vec<_> = self
            .core
            .terms
            .args(term)
            .iter()
            .copied()
            .zip(self.core.terms.args(sort).iter().copied())
            .collect();
        if lit.is_positive() {
            let step = self.core.proof.rule(Rule::ConstructSortElim, &[term, sort]);
            for (arg, sort) in pairs {
                if !self.core.conforms(arg, sort) {
                    let is = self.core.is(arg, sort);
                    tasks.push(self.core.implication(&[lit], &[is], step));
                }
            }
        } else {
            let failures: Vec<Lit> =
                pairs.into_iter().map(|(arg, sort)| !self.core.is(arg, sort)).collect();
            let step = self.core.proof.rule(Rule::ConstructSortIntro, &[term, sort]);
            tasks.push(self.core.implication(&[lit], &failures, step));
        }
    }

    /// A value of a constructor's sort is that constructor applied to witnesses.
    fn constructor_witnesses(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let (x, sort) = pair(&self.core.terms, self.core.atoms.formula(lit));
        let mut hints = Vec::new();
        let built = self.unfold_sort(x, sort, &mut hints);
        let same = self.core.equal(x, built);
        let step = self.core.lemma(&[!lit, same], &hints);
        tasks.push(self.core.implication(&[lit], &[same], step));
        if !self.core.conforms(built, sort) {
            tasks.push(Task::Need(self.core.is(built, sort)));
        }
    }

    /// Derives `x = result` from `x : sort`, through nested constructors at once, so that the search
    /// never sees the witnesses in between.
    fn unfold_sort(&mut self, x: Term, sort: Term, hints: &mut Vec<Step>) -> Term {
        let Op::ConstructSort(name) = self.core.terms.op(sort) else { return x };
        let sorts = self.core.terms.args(sort).to_vec();
        let witnesses = self.core.argument_witnesses(x, sorts.len(), hints.is_empty());
        hints.push(
            self.core
                .proof
                .rule(Rule::ConstructSortWitness, &[&witnesses[..], &[x, sort]].concat()),
        );
        let outer = self.core.terms.make(Op::Construct(name), &witnesses);
        if !sorts.iter().any(|&sort| matches!(self.core.terms.op(sort), Op::ConstructSort(_))) {
            return outer;
        }
        let tests = [self.core.terms.is(x, sort), self.core.terms.is(outer, sort)];
        hints.push(self.core.proof.rule(Rule::Congruence, &tests));
        hints.push(self.core.proof.rule(Rule::ConstructSortElim, &[outer, sort]));
        let args: Vec<Term> = witnesses
            .into_iter()
            .zip(sorts)
            .map(|(w, sort)| self.unfold_sort(w, sort, hints))
            .collect();
        let result = self.core.terms.make(Op::Construct(name), &args);
        hints.push(self.core.proof.rule(Rule::Congruence, &[outer, result]));
        hints.push(self.core.proof.rule(Rule::Transitivity, &[x, outer, result]));
        result
    }
}
