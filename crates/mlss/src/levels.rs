//! The least assignment of levels. A member is one level below its set, the operands of the other
//! operators share a level, and a set is above level 0. A function has one level for each argument
//! place and one for its result.
//!
//! Every constraint fixes a difference or a lower bound, so a union-find with offsets solves them.

use hashbrown::HashMap;
use syllog_logic::Op;

use super::lexer::Operator;
use super::parser::{Head, Node};

/// An unknown level plus a constant.
#[derive(Clone, Copy)]
struct Level(usize, isize);

#[derive(Default)]
pub(super) struct Levels<'t> {
    /// What each unknown equals. A root equals itself.
    parents: Vec<Level>,
    /// The unknown of each name's result, at place 0, and of its arguments.
    places: HashMap<(&'t str, usize), Level>,
    /// The levels that must be above 0.
    sets: Vec<Level>,
}

impl<'t> Levels<'t> {
    /// The level of each name, or `None` if the formulas have no levels.
    pub fn infer(formulas: &[Vec<Node<'t>>]) -> Option<HashMap<&'t str, usize>> {
        let (mut this, mut stack) = (Self::default(), Vec::new());
        for node in formulas.iter().flatten() {
            let start = stack.len() - node.arity;
            let level = this.constrain(node.head, &stack[start..])?;
            stack.truncate(start);
            stack.push(level);
        }
        let mut least = vec![0; this.parents.len()];
        let unknowns = (0..least.len()).map(|unknown| (Level(unknown, 0), 0));
        let sets = std::mem::take(&mut this.sets).into_iter().map(|set| (set, 1));
        for (level, bound) in unknowns.chain(sets) {
            let Level(root, offset) = this.find(level);
            least[root] = least[root].max(bound - offset);
        }
        let results =
            std::mem::take(&mut this.places).into_iter().filter(|((_, place), _)| *place == 0);
        let solved = results.map(|((name, _), level)| {
            let Level(root, offset) = this.find(level);
            (name, (least[root] + offset).unsigned_abs())
        });
        Some(solved.collect())
    }

    /// The level of a node. That of a formula is never read.
    fn constrain(&mut self, head: Head<'t>, args: &[Level]) -> Option<Level> {
        let op = match head {
            Head::Name(name) => {
                for (&arg, place) in args.iter().zip(1..) {
                    let expected = self.place(name, place);
                    self.unify(arg, expected)?;
                }
                return Some(self.place(name, 0));
            }
            Head::Operator(Operator::Core(op) | Operator::Negated(op)) => op,
            Head::Operator(Operator::Superset) => Op::Subset,
            Head::Operator(Operator::Implies) => Op::Or,
        };
        let first = args.first().copied().unwrap_or_else(|| self.unknown());
        let above = Level(first.0, first.1 + 1);
        match op {
            Op::Enumerate => {
                args.iter().try_for_each(|&member| self.unify(first, member))?;
                return Some(above);
            }
            Op::Member => self.unify(above, args[1])?,
            Op::Equal => self.unify(first, args[1])?,
            Op::Union | Op::Intersection | Op::Difference | Op::Subset => {
                self.sets.push(first);
                self.unify(first, args[1])?;
            }
            _ => {}
        }
        Some(first)
    }

    fn unknown(&mut self) -> Level {
        let level = Level(self.parents.len(), 0);
        self.parents.push(level);
        level
    }

    fn place(&mut self, name: &'t str, place: usize) -> Level {
        self.places.get(&(name, place)).copied().unwrap_or_else(|| {
            let level = self.unknown();
            self.places.insert((name, place), level);
            level
        })
    }

    /// The same level in terms of a root. Halves the path on the way.
    fn find(&mut self, Level(mut unknown, mut offset): Level) -> Level {
        while self.parents[unknown].0 != unknown {
            let Level(parent, first) = self.parents[unknown];
            let Level(grandparent, second) = self.parents[parent];
            self.parents[unknown] = Level(grandparent, first + second);
            (unknown, offset) = (grandparent, offset + first + second);
        }
        Level(unknown, offset)
    }

    fn unify(&mut self, a: Level, b: Level) -> Option<()> {
        let (a, b) = (self.find(a), self.find(b));
        if a.0 == b.0 {
            return (a.1 == b.1).then_some(());
        }
        self.parents[b.0] = Level(a.0, a.1 - b.1);
        Some(())
    }
}
