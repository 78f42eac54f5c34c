//! Equations, disequalities, and the terms whose values the model must settle.
//!
//! Elements are different until something makes them equal. So a disequality of two elements needs
//! no rule at all, unless the candidate model gives both the same value.

use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use crate::Unknown;
use crate::core::{Candidate, Core, Event, Stage, Task, Theory, Tier, Topic, Turn};
use crate::sat::Lit;
use crate::undo::Levels;

/// A longer `distinct` gets an instance only for a pair that the candidate model makes equal.
const SHORT_DISTINCT: usize = 64;

#[derive(Default)]
pub struct Values {
    /// The active `distinct` formulas that are too long to expand.
    distinct: Vec<Term>,
    levels: Levels<1>,
}

impl Theory for Values {
    fn name(&self) -> &'static str {
        "equality"
    }

    fn topics(&self) -> &'static [Topic] {
        &[Topic::Active, Topic::Touched, Topic::Merged]
    }

    fn hear(&mut self, core: &mut Core, event: Event) {
        let mut turn = Turn { core, own: self };
        let terms = &turn.core.terms;
        match event {
            Event::Active(lit) => {
                let atom = turn.core.atoms.formula(lit);
                match (terms.op(atom), terms.args(atom)) {
                    (Op::Equal, &[a, b]) => turn.activate_equal(lit, a, b),
                    (Op::Distinct, _) => turn.activate_distinct(lit, atom),
                    _ => {}
                }
            }
            Event::Touched(term) => match terms.op(term) {
                Op::Apply(_) | Op::Construct(_) => {
                    for place in 0..terms.args(term).len() {
                        turn.core.need_value(turn.core.terms.args(term)[place]);
                    }
                }
                Op::Ite => turn.choose_case(term),
                _ => {}
            },
            Event::Merged(a, b, edge) if edge.needs_values(terms, a) => {
                turn.core.touch(a);
                turn.core.touch(b);
            }
            _ => {}
        }
    }

    fn reach(&mut self, level: u32, _: usize) {
        self.levels.reach(level, [&mut self.distinct]);
    }

    fn check(&mut self, core: &mut Core, stage: Stage, _: &mut Candidate) -> Result<bool, Unknown> {
        let mut turn = Turn { core, own: self };
        Ok(stage != Stage::Debts || !turn.enforce_distinct())
    }
}

impl Turn<'_, '_, Values> {
    /// The tasks that an `if` equals the case that its condition chooses.
    fn cases(&mut self, ite: Term) -> [Task; 2] {
        let args = [0, 1, 2].map(|place| self.core.terms.args(ite)[place]);
        [true, false].map(|holds| {
            self.once((Rule::IteBranch, ite, if holds { ite } else { args[0] }), |turn| {
                let case = args[if holds { 1 } else { 2 }];
                let (taken, same) =
                    (turn.core.lit(args[0]).when(holds), turn.core.equal(ite, case));
                let step = turn.core.proof.rule(Rule::IteBranch, &args);
                turn.core.expand_skeleton(!taken);
                turn.core.implication(&[], &[!taken, same], step)
            })
        })
    }

    fn choose_case(&mut self, ite: Term) {
        self.cases(ite).into_iter().for_each(|task| self.core.branch.push(Tier::Goal, task));
        // Both equations may hold, but it is the condition that says which must.
        let taken = self.core.lit(self.core.terms.args(ite)[0]);
        self.core.branch.push(Tier::Goal, Task::Either([!taken, taken]));
    }

    fn activate_distinct(&mut self, lit: Lit, atom: Term) {
        if lit.is_positive()
            && self.core.terms.args(atom).len()
                > if self.core.features.computes { 8 * SHORT_DISTINCT } else { SHORT_DISTINCT }
        {
            self.core
                .terms
                .args(atom)
                .to_vec()
                .into_iter()
                .for_each(|value| self.core.need_value(value));
            self.own.distinct.push(atom);
        } else {
            self.follow_recipe(lit, Tier::Goal, Self::pairs);
        }
    }

    fn pairs(&mut self, lit: Lit, tasks: &mut Vec<Task>) {
        let atom = self.core.atoms.formula(lit);
        let values = self.core.terms.args(atom).to_vec();
        let pairs = (0..values.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        if lit.is_positive() {
            tasks.extend(pairs.map(|(i, j)| self.distinct_pair(atom, i, j)));
        } else {
            let options: Vec<Lit> =
                pairs.map(|(i, j)| self.core.equal(values[i], values[j])).collect();
            let step = self.core.proof.rule(Rule::NotDistinctBranch, &[atom]);
            tasks.push(self.core.implication(&[lit], &options, step));
        }
    }

    /// Adds the clause that two arguments of a `distinct` differ.
    fn distinct_pair(&mut self, distinct: Term, i: usize, j: usize) -> Task {
        let (lit, same) = (
            self.core.lit(distinct),
            self.core.equal(self.core.terms.args(distinct)[i], self.core.terms.args(distinct)[j]),
        );
        let args = [distinct, self.core.terms.integer(i), self.core.terms.integer(j)];
        let step = self.core.proof.rule(Rule::DistinctElim, &args);
        self.core.implication(&[lit], &[!same], step)
    }

    /// Adds a clause for each argument of a long `distinct` that equals an earlier one.
    fn enforce_distinct(&mut self) -> bool {
        let mut found = false;
        for distinct in self.own.distinct.clone() {
            let mut places = FxHashMap::default();
            for (j, value) in self.core.terms.args(distinct).to_vec().into_iter().enumerate() {
                if let Some(i) = places.insert(self.core.egraph.root(value), j) {
                    self.distinct_pair(distinct, i, j);
                    found = true;
                }
            }
        }
        found
    }

    fn activate_equal(&mut self, lit: Lit, a: Term, b: Term) {
        let is_flag = |side| self.core.census.flag(&self.core.terms, side).is_some();
        if lit.is_positive() || self.core.is_numeric(a, b) || is_flag(a) || is_flag(b) {
            self.core.touch(a);
            self.core.touch(b);
        } else if !self.core.is_extensional(lit) {
            self.core.need_value(a);
            self.core.need_value(b);
        }
    }
}
