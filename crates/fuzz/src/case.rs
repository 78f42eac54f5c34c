//! One generated problem.

use fastrand::Rng;

use crate::fragments::{Form, Fragment, Symbols};
use crate::tree::Tree;

#[derive(Clone, Debug)]
pub struct Case {
    pub fragment: &'static Fragment,
    /// The formulas, the rules of a program, or the declarations of a specification.
    pub assertions: Vec<Tree>,
    /// Whether the text keeps each variable in its domain, so that all solutions can be listed.
    pub is_confined: bool,
}

impl Case {
    pub fn random(fragment: &'static Fragment, rng: &mut Rng) -> Self {
        let is_confined = fragment.form == Form::Goal && rng.u8(..3) == 0;
        let start = fragment.grammar().start();
        let count = match fragment.form {
            Form::Mlss | Form::Smtlib | Form::Program => rng.usize(2..8),
            Form::Script => rng.usize(4..14),
            Form::Goal if start == "<Top>" => rng.usize(2..5),
            Form::Goal => rng.usize(1..if is_confined { 4 } else { 5 }),
            Form::Typed | Form::Machine => return Self::declarations(fragment, rng),
        };
        let mut assertions: Vec<_> =
            (0..count).map(|_| fragment.grammar().grow(start, rng.u32(1..4), rng)).collect();
        // `W` is a variable of the query, so only one goal may give it a value.
        let mut gifts = 0;
        assertions.retain(|tree| {
            gifts += usize::from(tree.head == "given");
            tree.head != "given" || gifts == 1
        });
        // With fewer variables the assertions meet more often.
        for Symbols { names, .. } in fragment.symbols() {
            for merged in &names[rng.usize(1..=names.len() + 1).min(names.len())..] {
                assertions.iter_mut().for_each(|tree| tree.rename(merged, names[0]));
            }
        }
        Self { fragment, assertions, is_confined }
    }

    /// The type and the predicates of a specification, in any order.
    fn declarations(fragment: &'static Fragment, rng: &mut Rng) -> Self {
        let own: &[_] = match fragment.form {
            Form::Machine => &[
                ("<Axiom>", 0..=2),
                ("<Invariant>", 1..=2),
                ("<Initial>", 1..=1),
                ("<Operation>", 1..=2),
                ("<Theorem>", 0..=1),
            ],
            _ => &[("<Asked>", 1..=3)],
        };
        let mut assertions = Vec::new();
        for (category, counts) in [("<Type>", 1..=1), ("<Helper>", 0..=3)].iter().chain(own) {
            for _ in 0..rng.u8(counts.clone()) {
                assertions.push(fragment.grammar().grow(category, rng.u32(0..4), rng));
            }
        }
        rng.shuffle(&mut assertions);
        // Some have types everywhere and some nowhere. With fewer variables the predicates meet more.
        let mut merges = match rng.u8(..4) {
            0 => vec![("unchecked", "checked")],
            1 => vec![("checked", "unchecked"), ("generic", "unchecked")],
            _ => Vec::new(),
        };
        for merge in [&[("B", "A"), ("B_", "A_")][..], &[("K", "A"), ("M", "C")], &[("I", "A")]] {
            if rng.bool() {
                merges.extend(merge);
            }
        }
        for (old, new) in merges {
            assertions.iter_mut().for_each(|tree| tree.rename(old, new));
        }
        Self { fragment, assertions, is_confined: false }
    }

    /// The symbols that occur, free or bound.
    pub fn symbols(&self) -> Vec<(&'static str, &'static Symbols)> {
        let groups = self.fragment.symbols().iter();
        let all = groups.flat_map(|group| group.names.iter().map(move |&name| (name, group)));
        all.filter(|(name, _)| self.assertions.iter().any(|tree| tree.mentions(name))).collect()
    }

    /// A problem that differs in one small part, so that a proof for this one nearly fits it.
    pub fn neighbour(&self, rng: &mut Rng) -> Self {
        let (mut other, grammar) = (self.clone(), self.fragment.grammar());
        if rng.u8(..4) == 0 {
            other.assertions.push(grammar.grow("<F>", 0, rng));
            return other;
        }
        let tree = &mut other.assertions[rng.usize(..self.assertions.len())];
        let grown = tree.parts().enumerate().filter_map(|(at, part)| Some((at, part.category?)));
        if let Some((place, category)) = rng.choice(Vec::from_iter(grown)) {
            *tree = tree.replacing(place, &grammar.grow(category, 0, rng));
        }
        other
    }
}
