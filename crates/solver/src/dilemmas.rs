//! Learns what all cases of a choice have in common, such as `x = z` from `x = a = z ∨ x = b = z`.
//!
//! No literal of the query says that, so no learned clause can, and `n` such choices in a row take `2ⁿ`
//! conflicts. Each case is tried alone. What they share is only a guess: it becomes a lemma when its
//! denial has led to a conflict in each case, by ordinary learning.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use syllog_logic::{Op, Term};

use crate::core::{Core, Event};
use crate::egraph::Edge;
use crate::proof::Step;
use crate::sat::Lit;
use crate::search::Solver;

const MAX_CASES: usize = 8;

/// The assignments that each new fact pays for.
const REWARD: i64 = 2000;

type Lits = SmallVec<[Lit; 4]>;

/// Where the given literals hold, one of the cases does.
struct Dilemma {
    given: Lits,
    cases: Lits,
}

#[derive(PartialEq)]
enum Assumed {
    Holds,
    /// A literal was false already.
    Denied,
    /// There was a conflict, and the search has learned from it.
    Learned,
}

fn dilemmas(core: &mut Core) -> Vec<Dilemma> {
    let mut found = Vec::new();
    for &term in core.subterms {
        let (op, args) = (core.terms.op(term), core.terms.args(term));
        if op == Op::Ite {
            let cases = core.known_lit(args[0]).map(|lit| smallvec![lit, !lit]);
            found.extend(cases.map(|cases| Dilemma { given: Lits::new(), cases }));
        } else if matches!(op, Op::And | Op::Or)
            && (2..=MAX_CASES).contains(&args.len())
            && let Some(whole) = core.atoms.get(term).map(|lit| lit.when(op == Op::Or))
            && core.recipes.has(whole)
        {
            let cases = args.iter().filter_map(|&it| Some(core.known_lit(it)?.when(op == Op::Or)));
            let is_conjunction = |lit: &Lit| {
                let op = core.terms.op(core.atoms.formula(*lit));
                op == if lit.is_positive() { Op::And } else { Op::Or }
            };
            let (long, short): (Lits, Lits) = cases.clone().partition(is_conjunction);
            let is_fact = core.sat.is_true(whole);
            if is_fact {
                found.push(Dilemma { given: Lits::new(), cases: cases.collect() });
            }
            if long.len() > 1 && !(is_fact && short.is_empty()) {
                let given = [whole].into_iter().chain(short.iter().map(|&lit| !lit)).collect();
                found.push(Dilemma { given, cases: long });
            }
        }
    }
    found
}

struct Prober<'s, 'q> {
    solver: &'s mut Solver<'q>,
    /// How many merges the theories have heard of.
    told: usize,
    /// How many more assignments may be made.
    budget: i64,
}

/// Adds lemmas at level 0, within a number of assignments. The error is a refutation.
pub fn learn(solver: &mut Solver, budget: u64) -> Result<(), Step> {
    let mut prober = Prober { solver, told: 0, budget: budget as i64 };
    prober.assume(&[])?;
    let mut open = dilemmas(&mut prober.solver.core);
    while prober.budget > 0 {
        let facts = prober.solver.core.sat.trail().len();
        for dilemma in &open {
            if prober.budget > 0 {
                prober.resolve(dilemma)?;
            }
        }
        open.retain(|dilemma| dilemma.given.is_empty());
        if prober.solver.core.sat.trail().len() == facts {
            break;
        }
    }
    Ok(())
}

impl Prober<'_, '_> {
    fn resolve(&mut self, dilemma: &Dilemma) -> Result<(), Step> {
        for guess in self.guesses(dilemma)? {
            if self.prove(dilemma, guess)? && dilemma.given.is_empty() {
                self.budget += REWARD;
            }
        }
        self.restart(&[]).map(drop)
    }

    fn guesses(&mut self, Dilemma { given, cases }: &Dilemma) -> Result<Vec<Lit>, Step> {
        let is_settled = |core: &Core| cases.iter().any(|&case| core.sat.is_true(case));
        if is_settled(&self.solver.core)
            || self.restart(given)? != Assumed::Holds
            || is_settled(&self.solver.core)
        {
            return Ok(Vec::new());
        }
        let core = &self.solver.core;
        let (level, merges) = (core.sat.level(), core.egraph.merges().len());
        let open =
            Lits::from_iter(cases.iter().copied().filter(|&it| core.sat.value(it).is_none()));
        // Each term that the first case merges, with its class in each case so far.
        let mut classes = Vec::<(Term, SmallVec<[Term; 4]>)>::new();
        for (place, &case) in open.iter().enumerate() {
            if self.assume(&[case])? != Assumed::Holds {
                return Ok(Vec::new());
            }
            let egraph = &self.solver.core.egraph;
            if place == 0 {
                let merged = egraph.merges()[merges..].iter().flat_map(|&(a, b, _)| [a, b]);
                classes.extend(merged.map(|term| (term, SmallVec::new())));
            }
            classes.iter_mut().for_each(|(term, roots)| roots.push(egraph.root(*term)));
            self.solver.ask(|theory, core| theory.see_case(core, place));
            self.backtrack(level);
            if self.assume(&[])? != Assumed::Holds {
                return Ok(Vec::new());
            }
        }
        let (core, mut firsts, mut guesses) =
            (&mut self.solver.core, FxHashMap::default(), Vec::new());
        for (term, roots) in classes {
            let first = *firsts.entry(roots).or_insert(term);
            if core.egraph.root(first) != core.egraph.root(term) {
                guesses.push((first, term));
            }
        }
        let mut guesses = Vec::from_iter(guesses.into_iter().map(|(a, b)| core.equal(a, b)));
        if let [first, _, ..] = open[..] {
            self.solver.ask(|theory, core| theory.guess(core, first, &mut guesses));
        }
        Ok(guesses)
    }

    /// Whether the goal is news, and now follows from the given literals by propagation.
    fn prove(&mut self, Dilemma { given, cases }: &Dilemma, goal: Lit) -> Result<bool, Step> {
        let denial = [&given[..], &[!goal]].concat();
        for attempt in 0..4 * cases.len() {
            match self.restart(&denial)? {
                Assumed::Denied => return Ok(attempt > 0),
                Assumed::Learned => continue,
                Assumed::Holds => {}
            }
            let case = cases.iter().find(|&&case| self.solver.core.sat.value(case).is_none());
            if self.assume(case.map_or(&[], std::slice::from_ref))? == Assumed::Holds {
                break;
            }
        }
        Ok(false)
    }

    fn backtrack(&mut self, level: u32) {
        self.solver.backtrack(level);
        self.told = self.told.min(self.solver.core.egraph.merges().len());
    }

    fn restart(&mut self, lits: &[Lit]) -> Result<Assumed, Step> {
        self.backtrack(0);
        self.assume(lits)
    }

    fn assume(&mut self, lits: &[Lit]) -> Result<Assumed, Step> {
        let mut lits = lits.iter();
        while self.settle()? {
            let Some(&lit) = lits.next() else { return Ok(Assumed::Holds) };
            match self.solver.core.sat.value(lit) {
                Some(true) => {}
                Some(false) => return Ok(Assumed::Denied),
                None => self.solver.decide(lit),
            }
        }
        Ok(Assumed::Learned)
    }

    /// Propagates, with all that the theories know of each true equation. False after a conflict.
    fn settle(&mut self) -> Result<bool, Step> {
        let mut is_quiet = true;
        loop {
            let before = self.solver.core.sat.trail().len();
            let outcome = self.solver.propagate();
            self.budget -= 1 + (self.solver.core.sat.trail().len() - before) as i64;
            if let Err(conflict) = outcome {
                self.solver.learn(conflict).map_or(Ok(()), Err)?;
                self.told = self.told.min(self.solver.core.egraph.merges().len());
                is_quiet = false;
                continue;
            }
            let core = &mut self.solver.core;
            let start = std::mem::replace(&mut self.told, core.egraph.merges().len());
            if start == self.told {
                return Ok(is_quiet);
            }
            for place in start..self.told {
                if let (.., Edge::Literal(lit)) = core.egraph.merges()[place] {
                    core.announce(Event::Tried(lit));
                }
            }
        }
    }
}
