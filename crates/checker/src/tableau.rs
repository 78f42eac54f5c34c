//! The steps of a refutation, and the check of a lemma.
//!
//! A step is a list of branches, and a branch a list of literals. It says that all the literals of
//! some branch hold, so a premise is a branch of its own with the opposite literal, and a step with
//! no branch is a contradiction.
//!
//! Invariant: if the assumed formulas have a model, then it has values for the witnesses that make
//! every step true.

use std::ops::Range;

use syllog_cert::Rule;
use syllog_logic::{Kind, Term, Terms};

use crate::decode::lookup;
use crate::error::Fault;
use crate::rules::{self, Instance};

/// A formula that is no negation, and its truth value. So `¬¬p` and `p` are one literal.
#[derive(Clone, Copy, Debug)]
struct Literal {
    formula: Term,
    holds: bool,
    ends_branch: bool,
}

impl Literal {
    fn new(terms: &Terms, formula: Term, holds: bool, ends_branch: bool) -> Result<Self, Fault> {
        if terms.kind(formula) != Some(Kind::Formula) || terms.loose(formula) > 0 {
            return Err(Fault::IllFormed);
        }
        let (formula, is_even) = terms.literal(formula);
        Ok(Self { formula, holds: holds == is_even, ends_branch })
    }
}

/// The steps so far.
#[derive(Debug, Default)]
pub(crate) struct Tableau {
    literals: Vec<Literal>,
    steps: Vec<Range<usize>>,
    /// No step holds a witness from this number on.
    fresh: u32,
    branch: Branch,
}

impl Tableau {
    /// Adds the step that a formula has this truth value. The caller answers for it.
    pub fn assume(&mut self, terms: &Terms, formula: Term, holds: bool) -> Result<(), Fault> {
        self.add(terms, &[Literal::new(terms, formula, holds, true)?]);
        Ok(())
    }

    /// Adds the instance of a rule.
    pub fn rule(&mut self, terms: &mut Terms, rule: Rule, args: &[Term]) -> Result<(), Fault> {
        if args.iter().any(|&arg| terms.loose(arg) > 0) {
            return Err(Fault::IllFormed);
        }
        let Instance { premises, branches } =
            rules::instance(terms, rule, args, self.fresh).map_err(|why| Fault::Rule(rule, why))?;
        let mut step = Vec::with_capacity(premises.len() + branches.len());
        for premise in premises {
            step.push(Literal::new(terms, premise, false, true)?);
        }
        for mut branch in branches {
            if branch.is_empty() {
                branch.push(terms.truth(true));
            }
            for (place, &formula) in branch.iter().enumerate() {
                step.push(Literal::new(terms, formula, true, place + 1 == branch.len())?);
            }
        }
        self.add(terms, &step);
        Ok(())
    }

    /// Adds the step that one of the formulas has its truth value, if the hints close the branch on
    /// which none has.
    pub fn lemma(
        &mut self,
        terms: &Terms,
        clause: &[(Term, bool)],
        hints: &[u32],
    ) -> Result<(), Fault> {
        let step = clause.iter().map(|&(formula, holds)| Literal::new(terms, formula, holds, true));
        let step = step.collect::<Result<Vec<_>, _>>()?;
        self.branch.restart(terms.count());
        for literal in &step {
            self.branch.extend(literal.formula, !literal.holds);
        }
        for &hint in hints {
            let literals = &self.literals[lookup(&self.steps, "step", hint)?];
            if !self.branch.apply(literals) {
                return Err(Fault::HintBranches(hint));
            }
        }
        if !self.branch.closed {
            return Err(Fault::BranchOpen);
        }
        self.add(terms, &step);
        Ok(())
    }

    /// Confirms that a step has no branch.
    pub fn contradiction(&self, step: u32) -> Result<(), Fault> {
        if lookup(&self.steps, "step", step)?.is_empty() {
            Ok(())
        } else {
            Err(Fault::NoContradiction(step))
        }
    }

    /// Drops all steps.
    pub fn clear(&mut self) {
        *self = Self { branch: std::mem::take(&mut self.branch), ..Self::default() };
    }

    /// How many literals these steps hold.
    pub fn length_of(&self, steps: &[u32]) -> usize {
        steps.iter().filter_map(|&step| self.steps.get(step as usize)).map(Range::len).sum()
    }

    /// How many literals all steps hold.
    pub fn footprint(&self) -> usize {
        self.literals.len()
    }

    fn add(&mut self, terms: &Terms, step: &[Literal]) {
        self.fresh =
            step.iter().map(|literal| terms.witnesses(literal.formula)).fold(self.fresh, u32::max);
        self.steps.push(self.literals.len()..self.literals.len() + step.len());
        self.literals.extend_from_slice(step);
    }
}

/// The literals that hold while one lemma is checked.
#[derive(Debug, Default)]
struct Branch {
    /// By the index of the formula.
    truth: Vec<Option<bool>>,
    formulas: Vec<Term>,
    closed: bool,
}

impl Branch {
    fn restart(&mut self, terms: usize) {
        for formula in self.formulas.drain(..) {
            self.truth[formula.index()] = None;
        }
        self.truth.resize(terms, None);
        self.closed = false;
    }

    fn extend(&mut self, formula: Term, holds: bool) {
        match self.truth[formula.index()] {
            Some(known) => self.closed |= known != holds,
            None => {
                self.truth[formula.index()] = Some(holds);
                self.formulas.push(formula);
            }
        }
    }

    /// Follows the one branch of a step that this branch does not contradict. False if there are
    /// several.
    fn apply(&mut self, step: &[Literal]) -> bool {
        if self.closed {
            return true;
        }
        let contradicted =
            |literal: &Literal| self.truth[literal.formula.index()] == Some(!literal.holds);
        let mut open = step
            .split_inclusive(|literal| literal.ends_branch)
            .filter(|b| !b.iter().any(contradicted));
        match (open.next(), open.next()) {
            (None, _) => self.closed = true,
            (Some(only), None) => {
                only.iter().for_each(|literal| self.extend(literal.formula, literal.holds))
            }
            (Some(_), Some(_)) => return false,
        }
        true
    }
}
