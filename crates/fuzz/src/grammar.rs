//! Grows random trees from a grammar.
//!
//! A line `<S> = a | b` gives a category productions that soon end, and `<S> + a | b` ones that may
//! recur. A production that is listed twice is twice as likely.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::tree::Tree;

#[derive(Debug, Default)]
struct Productions {
    ending: Vec<Tree>,
    recurring: Vec<Tree>,
}

#[derive(Debug)]
pub struct Grammar(BTreeMap<&'static str, Productions>);

impl Grammar {
    pub fn new(sections: &[&'static str]) -> Self {
        let mut categories = BTreeMap::<_, Productions>::new();
        let lines = sections.iter().flat_map(|section| section.lines());
        for (category, rest) in lines.filter_map(|line| line.trim().split_once(' ')) {
            let ((sign, choices), own) =
                (rest.split_at(1), categories.entry(category).or_default());
            let list = if sign == "=" { &mut own.ending } else { &mut own.recurring };
            list.extend(choices.split(" | ").map(Tree::parse));
        }
        Self(categories)
    }

    /// The category of the parts of a problem.
    pub fn start(&self) -> &'static str {
        ["<Top>", "<Command>"].into_iter().find(|it| self.0.contains_key(it)).unwrap_or("<F>")
    }

    /// A tree of the category, with at most `depth` recurring productions on a path.
    pub fn grow(&self, category: &'static str, depth: u32, rng: &mut Rng) -> Tree {
        let Productions { ending, recurring } = &self.0[category];
        let recurs = depth > 0 && !recurring.is_empty() && rng.u8(..5) < 2;
        let choices = if recurs { recurring } else { ending };
        let production = &choices[rng.usize(..choices.len())];
        Tree { category: Some(category), ..self.fill(production, depth - u32::from(recurs), rng) }
    }

    fn fill(&self, production: &Tree, depth: u32, rng: &mut Rng) -> Tree {
        if self.0.contains_key(production.head) {
            return self.grow(production.head, depth, rng);
        }
        let args = production.args.iter().map(|arg| self.fill(arg, depth, rng)).collect();
        Tree { head: production.head, args, category: None }
    }
}
