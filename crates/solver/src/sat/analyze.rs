//! Learns a clause from a conflict, at the first unique implication point, and logs its hints.
//!
//! The hints are the facts that were used, then the reasons in the order of the trail, then the
//! conflict. Under the opposite of the learned clause, each then leaves one branch.

use super::{Clause, Lit, Origin, Reason, Sat};
use crate::proof::{Proof, Step};

/// Whatever assigns literals without a clause.
pub trait Explain {
    /// Fills `clause` with the literal and the opposites of literals that implied it.
    fn explain(
        &mut self,
        lit: Lit,
        reason: Reason,
        proof: &mut Proof,
        clause: &mut Vec<Lit>,
    ) -> Step;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Unseen,
    /// In the clause, or resolved away, or a fact that is among the hints.
    Seen,
    /// Implied by the literals of the clause.
    Redundant,
    Needed,
    /// Redundant, with its reason among the hints.
    Hinted,
}

/// Minimisation gives up on a literal whose reasons go deeper.
const MAX_MINIMISE_DEPTH: u32 = 200;

#[derive(Debug, Default)]
pub struct Scratch {
    marks: Vec<Mark>,
    marked: Vec<usize>,
    learned: Vec<Lit>,
    facts: Vec<Lit>,
    /// By position on the trail.
    reasons: Vec<(u32, Step)>,
    hints: Vec<Step>,
    explanation: Vec<Lit>,
}

/// What a conflict teaches.
#[derive(Debug)]
pub struct Lesson {
    clause: Clause,
    /// The level at which the clause implies its first literal.
    pub level: u32,
    /// How many decision levels the clause spans.
    pub levels: u32,
}

impl Sat {
    /// The highest level among the literals of a conflict.
    pub fn conflict_level(&self, conflict: Clause) -> u32 {
        self.arena.lits(conflict).iter().map(|&lit| self.level_of(lit)).max().unwrap_or(0)
    }

    /// The step with no branch that a conflict at level 0 gives.
    pub fn refute(
        &mut self,
        conflict: Clause,
        theory: &mut impl Explain,
        proof: &mut Proof,
    ) -> Step {
        let lits = self.arena.lits(conflict).to_vec();
        let mut hints: Vec<_> =
            lits.into_iter().map(|lit| self.fact(!lit, theory, proof)).collect();
        hints.push(self.arena.step(conflict));
        proof.lemma(&[], &hints)
    }

    /// The step that a literal of level 0 holds.
    fn fact(&mut self, lit: Lit, theory: &mut impl Explain, proof: &mut Proof) -> Step {
        // Chains of facts are as long as the problem, so this keeps a stack of its own.
        let (mut open, mut hints) = (Vec::new(), Vec::new());
        open.extend(self.units[lit.var()].is_none().then_some(lit));
        while let Some(&top) = open.last() {
            if self.units[top.var()].is_some() {
                open.pop();
                continue;
            }
            let (clause, waiting) = (self.reason_clause(top, theory, proof), open.len());
            hints.clear();
            for &other in self.arena.lits(clause).iter().filter(|&&other| other != top) {
                match self.units[other.var()] {
                    Some(step) => hints.push(step),
                    None => open.push(!other),
                }
            }
            if open.len() == waiting {
                hints.push(self.arena.step(clause));
                self.units[top.var()] = Some(proof.inference(&[top], &hints));
            }
        }
        self.units[lit.var()].expect("the loop ends with every fact logged")
    }

    fn reason_clause(&mut self, lit: Lit, theory: &mut impl Explain, proof: &mut Proof) -> Clause {
        let reason = self.reason(lit);
        if let Reason::Clause(clause) = reason {
            return clause;
        }
        self.analysis.explanation.clear();
        let step = theory.explain(lit, reason, proof, &mut self.analysis.explanation);
        let clause = self.arena.push(&self.analysis.explanation, step, Origin::Explanation);
        self.assignments[lit.var()].reason = Reason::Clause(clause);
        clause
    }

    /// Learns from a conflict above level 0.
    pub fn analyze(
        &mut self,
        conflict: Clause,
        theory: &mut impl Explain,
        proof: &mut Proof,
    ) -> Lesson {
        self.analysis.marks.resize(self.phases.len(), Mark::Unseen);
        self.resolve(conflict, theory, proof);
        self.minimise();

        let mut hints = std::mem::take(&mut self.analysis.hints);
        hints.clear();
        while let Some(fact) = self.analysis.facts.pop() {
            hints.push(self.fact(fact, theory, proof));
        }
        self.analysis.reasons.sort_unstable();
        hints.extend(self.analysis.reasons.drain(..).map(|(_, step)| step));
        hints.push(self.arena.step(conflict));
        let Scratch { learned, marks, marked, .. } = &mut self.analysis;
        marked.drain(..).for_each(|var| marks[var] = Mark::Unseen);
        self.order.decay();

        let level = |lit: &Lit| self.assignments[lit.var()].level;
        learned.sort_by_key(|lit| std::cmp::Reverse(level(lit)));
        let levels = learned.chunk_by(|a, b| level(a) == level(b)).count() as u32;
        let clause =
            self.arena.push(learned, proof.lemma(learned, &hints), Origin::Learned(levels));
        let level = learned.get(1).map_or(0, level);
        self.analysis.hints = hints;
        Lesson { clause, level, levels }
    }

    /// Applies a lesson, after backtracking below the conflict and no further than its level.
    pub fn learn(&mut self, lesson: &Lesson) {
        self.watch(lesson.clause);
        let lit = self.arena.lits(lesson.clause)[0];
        self.assign(lit, lesson.level, Reason::Clause(lesson.clause));
    }

    /// Resolves the conflict with reasons until one literal of its level is left.
    fn resolve(&mut self, conflict: Clause, theory: &mut impl Explain, proof: &mut Proof) {
        let level = self.conflict_level(conflict);
        let (mut clause, mut position, mut unresolved) = (conflict, self.trail.len(), 0);
        self.analysis.learned.clear();
        loop {
            self.arena.mark_used(clause);
            for &lit in self.arena.lits(clause) {
                if self.analysis.mark(lit, Mark::Seen) != Mark::Unseen {
                    continue;
                }
                match self.assignments[lit.var()].level {
                    0 => {
                        self.analysis.facts.push(!lit);
                        continue;
                    }
                    found if found == level => unresolved += 1,
                    _ => self.analysis.learned.push(lit),
                }
                self.order.bump(lit.var());
            }
            let is_next = |&lit: &Lit| {
                self.analysis.marks[lit.var()] == Mark::Seen && self.level_of(lit) == level
            };
            position =
                self.trail[..position].iter().rposition(is_next).expect("a literal is unresolved");
            let lit = self.trail[position];
            unresolved -= 1;
            if unresolved == 0 {
                self.analysis.learned.push(!lit);
                return;
            }
            clause = self.reason_clause(lit, theory, proof);
            self.analysis.reasons.push((position as u32, self.arena.step(clause)));
        }
    }

    /// Drops the literals that the others imply.
    fn minimise(&mut self) {
        let mut learned = std::mem::take(&mut self.analysis.learned);
        let levels = learned.iter().fold(0, |levels, &lit| levels | level_bit(self.level_of(lit)));
        let point = learned.pop();
        learned.retain(|&lit| {
            let redundant = self.follows(lit, levels, 0);
            if redundant {
                self.hint_reasons(lit);
            }
            !redundant
        });
        learned.extend(point);
        self.analysis.learned = learned;
    }

    /// Whether the rest of the literal's reason is in the clause, or follows from it in turn.
    fn follows(&mut self, lit: Lit, levels: u64, depth: u32) -> bool {
        let Reason::Clause(clause) = self.reason(lit) else { return false };
        (0..self.arena.lits(clause).len()).all(|place| {
            let other = self.arena.lits(clause)[place];
            match (self.analysis.marks[other.var()], self.level_of(other)) {
                (Mark::Needed, _) => false,
                (Mark::Unseen, level) if level > 0 && other.var() != lit.var() => {
                    let possible = levels & level_bit(level) != 0 && depth < MAX_MINIMISE_DEPTH;
                    let follows = possible && self.follows(other, levels, depth + 1);
                    self.analysis.mark(other, if follows { Mark::Redundant } else { Mark::Needed });
                    follows
                }
                _ => true,
            }
        })
    }

    /// Adds to the hints what derives a dropped literal from the clause.
    fn hint_reasons(&mut self, lit: Lit) {
        let Reason::Clause(clause) = self.reason(lit) else { return };
        self.analysis.marks[lit.var()] = Mark::Hinted;
        self.analysis.reasons.push((self.assignments[lit.var()].position, self.arena.step(clause)));
        for place in 0..self.arena.lits(clause).len() {
            let other = self.arena.lits(clause)[place];
            match self.analysis.mark(other, Mark::Seen) {
                Mark::Unseen => self.analysis.facts.push(!other),
                Mark::Redundant => self.hint_reasons(other),
                _ => {}
            }
        }
    }
}

fn level_bit(level: u32) -> u64 {
    1 << (level % 64)
}

impl Scratch {
    /// Marks a variable if it has no mark, and gives the mark that it had.
    fn mark(&mut self, lit: Lit, mark: Mark) -> Mark {
        let old = self.marks[lit.var()];
        if old == Mark::Unseen {
            self.marks[lit.var()] = mark;
            self.marked.push(lit.var());
        }
        old
    }
}
