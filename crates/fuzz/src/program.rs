//! Completes generated goals and clauses to a {log} program with no types and no recursion.

use crate::case::Case;
use crate::tree::Tree;

/// Each may call those before it.
const GENERATED: [&str; 2] = ["p", "q"];

/// The clauses that are there if they are called. `below` stands in for a predicate that has none.
const LIBRARY: [&str; 4] = [
    "(:- (below X Y) (< X Y))",
    "(:- (value X Y) (is Y X))",
    "(:- (next X (+ X 1)) true)",
    "(:- (first (list X Y) Z) (=:= X Z))",
];

#[derive(Debug, Default)]
pub struct Program {
    /// Trees `(:- Head Body)`. The head has every free variable of the body.
    pub clauses: Vec<Tree>,
    pub goals: Vec<Tree>,
}

impl Program {
    pub fn of(case: &Case) -> Self {
        let (mut clauses, mut goals): (Vec<_>, Vec<_>) =
            case.assertions.iter().cloned().partition(|tree| tree.head == ":-");
        for (place, name) in GENERATED.into_iter().enumerate() {
            let is_defined = clauses.iter().any(|clause| clause.args[0].head == name);
            for clause in &mut clauses {
                if !is_defined || GENERATED[..=place].contains(&clause.args[0].head) {
                    clause.args[1].rename(name, "below");
                }
            }
            if !is_defined {
                goals.iter_mut().for_each(|goal| goal.rename(name, "below"));
            }
        }
        let is_called = |clause: &Tree| {
            clauses.iter().chain(&goals).any(|tree| tree.mentions(clause.args[0].head))
        };
        let library = Vec::from_iter(LIBRARY.map(Tree::parse).into_iter().filter(is_called));
        Self { clauses: [library, clauses].concat(), goals }
    }
}

/// The heads and bodies of the clauses of a predicate.
pub fn clauses_of<'a>(clauses: &'a [Tree], name: &str) -> Vec<(&'a Tree, &'a Tree)> {
    let all = clauses.iter().map(|clause| (&clause.args[0], &clause.args[1]));
    all.filter(|(head, _)| head.head == name).collect()
}
