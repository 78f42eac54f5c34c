//! What an explanation says. Trees are flat lists, so no depth of a proof is a depth of recursion.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;

use crate::Standing;

/// The proofs of a certificate, ready to be shown. It displays as plain text.
#[derive(Debug, Serialize)]
pub struct Explanation {
    pub(super) problem: String,
    pub(super) parts: Vec<Part>,
    pub(super) rules: Rules,
}

/// The rules that are used, by name.
pub type Rules = BTreeMap<String, RuleText>;

#[derive(Debug, Serialize)]
pub struct RuleText {
    pub figures: Vec<&'static str>,
    /// The side condition; empty if there is none.
    pub condition: &'static str,
}

/// The proof of one query.
#[derive(Debug, Serialize)]
pub struct Part {
    pub heading: String,
    pub verdict: String,
    pub standing: Standing,
    pub meaning: String,
    /// The query as it was written.
    pub source: Option<String>,
    pub sections: Vec<Section>,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Section {
    List(List),
    Graph(Graph),
    Refutation(Refutation),
    Trace(Trace),
}

#[derive(Debug, Serialize)]
pub struct List {
    pub title: String,
    /// What stands between the two texts of a row.
    pub joint: &'static str,
    pub rows: Vec<(String, String)>,
}

impl List {
    pub fn new(title: impl Into<String>, joint: &'static str, rows: Vec<(String, String)>) -> Self {
        Self { title: title.into(), joint, rows }
    }

    /// The list as a section, unless it is empty.
    pub fn section(self) -> Option<Section> {
        (!self.rows.is_empty()).then_some(Section::List(self))
    }
}

/// The place of a text in the `formulas` of its refutation or trace.
pub type Formula = usize;

/// Gives each different text one place.
#[derive(Default)]
pub struct Formulas(HashMap<String, Formula>);

impl Formulas {
    pub fn add(&mut self, text: String) -> Formula {
        let next = self.0.len();
        *self.0.entry(text).or_insert(next)
    }

    pub fn into_list(self) -> Vec<String> {
        let mut texts = Vec::from_iter(self.0);
        texts.sort_unstable_by_key(|&(_, place)| place);
        texts.into_iter().map(|(text, _)| text).collect()
    }
}

#[derive(Debug, Serialize)]
pub struct Refutation {
    pub title: String,
    pub assumptions: List,
    pub formulas: Vec<String>,
    /// Only those that the last one, a contradiction, rests on.
    pub steps: Vec<Step>,
    /// What the short names and predicates stand for.
    pub names: List,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    /// Its label.
    Assumption(String, Formula),
    /// The name, the premises, the branches, and a remark on this instance, which may be empty.
    Rule(String, Vec<Formula>, Vec<Vec<Formula>>, String),
    /// Formulas of which one holds, their opposites, and how those close a branch.
    Lemma(Vec<Formula>, Vec<Formula>, Vec<Line>),
}

/// An earlier step, and what it adds to the branch. If nothing, it closes the branch.
pub type Line = (usize, Vec<Formula>);

#[derive(Debug, Serialize)]
pub struct Trace {
    pub note: &'static str,
    pub formulas: Vec<String>,
    /// Depth first, so the first is the root.
    pub nodes: Vec<Node>,
}

/// An alternative, and what is done with it.
#[derive(Debug, Serialize)]
pub struct Node {
    /// The constraints that its parent did not have.
    pub adds: Vec<Formula>,
    pub action: Action,
    /// The alternatives that the action leaves.
    pub next: Vec<usize>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// The name of the rule, and the constraint.
    Rewrite(String, Formula),
    Split(Formula),
    Answer(String),
    Refuted(Box<Refutation>),
    /// Any other end, in words.
    Leaf(&'static str),
}

#[derive(Debug, Serialize)]
pub struct Graph {
    pub vertices: Vec<Vertex>,
    /// Whether anything is left out.
    pub is_cut: bool,
}

#[derive(Debug, Default, Serialize)]
pub struct Vertex {
    pub label: String,
    /// The variables that have this value.
    pub names: Vec<String>,
    pub is_set: bool,
    /// Greater than that of each part.
    pub rank: usize,
    /// Of a set, its members. Of anything else, the sets inside it.
    pub parts: Vec<usize>,
}
