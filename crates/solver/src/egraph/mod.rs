//! Congruence closure with free constructors, undone on backtracking.
//!
//! Atoms (`∈`, `=`, `:`) are nodes too: congruent atoms share a class, and so a truth value. Terms
//! may join at any level and stay for good.

mod explain;
mod merge;
mod truth;

use hashbrown::HashTable;
use rustc_hash::FxHashSet;
use syllog_logic::{Op, Term, Terms};

use crate::sat::Lit;
use crate::shape::shape;
use crate::undo::Lists;

/// Why two terms were merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Literal(Lit),
    /// Their arguments are equal.
    Congruence,
    /// They are arguments, at one place, of these equal constructor terms.
    Injectivity(Term, Term),
}

impl Edge {
    /// Whether no literal stands for the merge of this term, and its arguments do not give it its value.
    pub fn needs_values(self, terms: &Terms, term: Term) -> bool {
        match self {
            Edge::Literal(_) => false,
            Edge::Congruence => shape(terms, term).is_none(),
            Edge::Injectivity(..) => true,
        }
    }
}

/// Why an atom has its truth value.
#[derive(Clone, Copy, Debug)]
pub enum Cause {
    /// The sides of the equation are in one class.
    SameClass,
    /// The sides of the equation are in the classes of these clashing terms.
    Clash(Term, Term),
    /// The atom is congruent to this one; for equations, perhaps with the sides exchanged.
    Like { source: Term, exchanged: bool },
}

/// A contradiction.
#[derive(Clone, Copy, Debug)]
pub enum Conflict {
    /// Two clashing terms are in one class.
    Clash(Term, Term),
    /// The literal is false, though this is a cause for it.
    Denied(Lit, Cause),
}

#[derive(Clone, Debug)]
struct Node {
    root: Term,
    /// The class is a ring.
    next: Term,
    /// At a root: the terms of the class and their parents, which is what moving it costs.
    weight: u32,
    /// At a root: a term of the class with a shape; an integer literal if there is one.
    head: Option<Term>,
    /// The way to the root of the proof forest.
    proof: Option<(Term, Edge)>,
    lit: Option<Lit>,
}

#[derive(Debug)]
enum Undo {
    Signature(u64, Term),
    Merge {
        absorbed: Term,
        head: Option<Term>,
        weight: u32,
    },
    Edge(Term, Term),
    /// A term that joined at this level and did not stand alone: it must join again.
    Joined(Term),
}

#[derive(Debug, Default)]
pub struct Egraph {
    nodes: Vec<Option<Node>>,
    parents: Lists<Term>,
    /// Terms by the roots of their arguments. A term whose arguments are roots needs no entry, as
    /// the store of terms finds it.
    signatures: HashTable<(u64, Term)>,
    undo: Vec<Undo>,
    /// The lengths of `undo` and `merges` before each decision.
    levels: Vec<(usize, usize)>,
    joining: Vec<Term>,
    affected: Vec<Term>,
    pending: Vec<(Term, Term, Edge)>,
    /// The merges of values, in order.
    merges: Vec<(Term, Term, Edge)>,
    /// By variable.
    causes: Vec<Cause>,
    /// How much of the trail has been seen.
    seen: usize,
    explained: FxHashSet<(Term, Term)>,
}

/// Whether terms with this head are merged when their arguments are.
fn has_congruence(op: Op) -> bool {
    use Op::{Apply, Construct, Difference, Enumerate, Equal, Intersection, Is, Member, Union};
    matches!(
        op,
        Apply(_)
            | Construct(_)
            | Enumerate
            | Union
            | Intersection
            | Difference
            | Member
            | Equal
            | Is
    )
}

/// Merging an argument would cost as much as this, so longer terms have no congruence. That loses
/// nothing for a set, whose members decide.
const LONG_ENUMERATION: usize = 8;

impl Egraph {
    fn node(&self, term: Term) -> &Node {
        self.nodes[term.index()].as_ref().expect("the term was added")
    }

    fn node_mut(&mut self, term: Term) -> &mut Node {
        self.nodes[term.index()].as_mut().expect("the term was added")
    }

    fn has(&self, term: Term) -> bool {
        matches!(self.nodes.get(term.index()), Some(Some(_)))
    }

    /// The term that stands for the class. A term that was never added is alone.
    pub fn root(&self, term: Term) -> Term {
        self.nodes.get(term.index()).and_then(Option::as_ref).map_or(term, |node| node.root)
    }

    /// A term of the class whose head gives its shape.
    pub fn head(&self, term: Term) -> Option<Term> {
        self.nodes.get(self.root(term).index())?.as_ref()?.head
    }

    /// The literal of an atom that was added.
    pub fn lit(&self, atom: Term) -> Option<Lit> {
        self.nodes.get(atom.index())?.as_ref()?.lit
    }

    /// The terms of the class, starting with this one.
    pub fn class(&self, term: Term) -> impl Iterator<Item = Term> {
        std::iter::successors(Some(term), move |&at| {
            Some(self.node(at).next).filter(|&next| next != term)
        })
    }

    /// The term of the class that was made first.
    pub fn oldest(&self, term: Term) -> Term {
        self.class(term).fold(term, Term::min)
    }

    pub fn is_alone(&self, term: Term) -> bool {
        !self.has(term) || self.node(term).next == term
    }

    pub fn merges(&self) -> &[(Term, Term, Edge)] {
        &self.merges
    }

    /// Adds a value with its parts, or an atom with its literal. It takes effect in `propagate`.
    pub fn add(&mut self, terms: &Terms, term: Term, lit: Option<Lit>) {
        if self.has(term) {
            return;
        }
        if self.nodes.len() <= term.index() {
            self.nodes.resize(terms.count(), None);
        }
        let (op, args) = (terms.op(term), terms.args(term));
        let head = shape(terms, term).map(|_| term);
        self.nodes[term.index()] =
            Some(Node { root: term, next: term, weight: 1, head, proof: None, lit });
        if has_congruence(op) && !(op == Op::Enumerate && args.len() > LONG_ENUMERATION) {
            let mut alone = op != Op::Equal;
            for &arg in if op == Op::Is { &args[..1] } else { args } {
                self.add(terms, arg, None);
                self.parents.push(arg, term);
                let root = self.root(arg);
                self.node_mut(root).weight += 1;
                alone &= self.node(arg).next == arg;
            }
            if !alone {
                self.joining.push(term);
            }
        }
    }

    pub fn push_level(&mut self) {
        self.levels.push((self.undo.len(), self.merges.len()));
    }

    /// Returns to a level. The trail has changed from position `cut` on.
    pub fn backtrack(&mut self, level: u32, cut: usize) {
        let Some(&(undo, merges)) = self.levels.get(level as usize) else { return };
        self.levels.truncate(level as usize);
        self.merges.truncate(merges);
        self.pending.clear();
        self.seen = self.seen.min(cut);
        while self.undo.len() > undo {
            match self.undo.pop() {
                Some(Undo::Signature(hash, term)) => {
                    if let Ok(entry) =
                        self.signatures.find_entry(hash, |&entry| entry == (hash, term))
                    {
                        entry.remove();
                    }
                }
                Some(Undo::Merge { absorbed, head, weight }) => {
                    let root = self.root(absorbed);
                    self.splice(root, absorbed);
                    self.set_root(absorbed, absorbed);
                    let node = self.node_mut(root);
                    (node.head, node.weight) = (head, node.weight - weight);
                }
                Some(Undo::Edge(a, b)) => {
                    let from =
                        if self.node(a).proof.is_some_and(|(to, _)| to == b) { a } else { b };
                    self.node_mut(from).proof = None;
                }
                Some(Undo::Joined(term)) => self.joining.push(term),
                None => {}
            }
        }
    }
}
