//! Congruence closure with free constructors, undone on backtracking.
//!
//! Atoms (`∈`, `=`, `:`) are nodes too: congruent atoms share a class, and so a truth value. Terms
//! may join at any level and stay for good.

mod explain;

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxHashSet, FxHasher};
use smallvec::SmallVec;
use syllog_logic::{Op, Term, Terms};

use crate::sat::{Lit, Reason, Sat};
use crate::shape::{clash, pair, shape};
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

    /// The terms and atoms that have this term as an argument.
    pub fn parents(&self, term: Term) -> impl Iterator<Item = Term> {
        self.parents.of(term)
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

    /// Draws the consequences of the trail. It stops early, with `Ok`, once it has assigned a
    /// literal, so that clauses get the first word: `is_done` tells.
    pub fn propagate(
        &mut self,
        terms: &Terms,
        atoms: &[Term],
        sat: &mut Sat,
    ) -> Result<(), Conflict> {
        let assigned = sat.trail().len();
        while let Some(term) = self.joining.pop() {
            let (undone, had) = (self.undo.len(), sat.trail().len());
            let outcome = self.revisit(terms, sat, term);
            let is_quiet =
                self.undo.len() == undone && self.pending.is_empty() && sat.trail().len() == had;
            if outcome.is_err()
                || !is_quiet
                || terms.args(term).iter().any(|&arg| self.root(arg) != arg)
            {
                self.undo.push(Undo::Joined(term));
            }
            outcome?;
            self.close(terms, sat)?;
        }
        while self.seen < assigned && sat.trail().len() == assigned {
            let lit = sat.trail()[self.seen];
            let atom = atoms[lit.var()];
            if self.has(atom) {
                self.assert(terms, sat, atom, lit)?;
            }
            self.seen += 1;
        }
        Ok(())
    }

    pub fn is_done(&self, sat: &Sat) -> bool {
        self.joining.is_empty() && self.seen == sat.trail().len()
    }

    fn assert(
        &mut self,
        terms: &Terms,
        sat: &mut Sat,
        atom: Term,
        lit: Lit,
    ) -> Result<(), Conflict> {
        let was_spread = sat.reason(lit) == Reason::Equality
            && matches!(self.causes[lit.var()], Cause::Like { .. });
        if !was_spread {
            self.spread(terms, sat, atom, self.node(atom).next, atom)?;
        }
        if lit.is_positive() && terms.op(atom) == Op::Equal {
            let (a, b) = pair(terms, atom);
            self.pending.push((a, b, Edge::Literal(lit)));
            self.close(terms, sat)?;
        }
        Ok(())
    }

    /// Gives the truth value of `source`, if it has one, to the atoms from `at` up to `end`.
    fn spread(
        &mut self,
        terms: &Terms,
        sat: &mut Sat,
        source: Term,
        mut at: Term,
        end: Term,
    ) -> Result<(), Conflict> {
        let Some(holds) = self.lit(source).and_then(|lit| sat.value(lit)) else { return Ok(()) };
        while at != end {
            self.copy_truth(terms, sat, source, at, holds)?;
            at = self.node(at).next;
        }
        Ok(())
    }

    fn copy_truth(
        &mut self,
        terms: &Terms,
        sat: &mut Sat,
        source: Term,
        atom: Term,
        holds: bool,
    ) -> Result<(), Conflict> {
        let exchanged = self.root(terms.args(source)[0]) != self.root(terms.args(atom)[0]);
        self.imply(sat, atom, holds, Cause::Like { source, exchanged })
    }

    fn imply(
        &mut self,
        sat: &mut Sat,
        atom: Term,
        holds: bool,
        cause: Cause,
    ) -> Result<(), Conflict> {
        let lit = self.lit(atom).expect("an atom has a literal").when(holds);
        match sat.value(lit) {
            Some(true) => {}
            Some(false) => return Err(Conflict::Denied(lit, cause)),
            None => {
                if self.causes.len() <= lit.var() {
                    self.causes.resize(lit.var() + 1, Cause::SameClass);
                }
                self.causes[lit.var()] = cause;
                sat.imply(lit, Reason::Equality);
            }
        }
        Ok(())
    }

    fn close(&mut self, terms: &Terms, sat: &mut Sat) -> Result<(), Conflict> {
        while let Some((a, b, edge)) = self.pending.pop() {
            if self.root(a) == self.root(b) {
                continue;
            }
            if self.node(a).lit.is_some() {
                self.merge_atoms(terms, sat, a, b)?;
            } else {
                self.merge_values(terms, sat, a, b, edge)?;
            }
        }
        Ok(())
    }

    fn merge_atoms(
        &mut self,
        terms: &Terms,
        sat: &mut Sat,
        a: Term,
        b: Term,
    ) -> Result<(), Conflict> {
        let value = |atom| self.lit(atom).and_then(|lit| sat.value(lit));
        let truth = match (value(a), value(b)) {
            (Some(holds), other) if other != Some(holds) => Some((a, b, holds)),
            (None, Some(holds)) => Some((b, a, holds)),
            _ => None,
        };
        if let Some((source, target, holds)) = truth {
            self.copy_truth(terms, sat, source, target, holds)?;
            self.spread(terms, sat, source, self.node(target).next, target)?;
        }
        let (light, heavy) = self.by_weight(a, b);
        let (absorbed, root) = (self.root(light), self.root(heavy));
        self.absorb(absorbed, root);
        self.splice(root, absorbed);
        Ok(())
    }

    fn by_weight(&self, a: Term, b: Term) -> (Term, Term) {
        let weight = |term| self.node(self.root(term)).weight;
        if weight(a) <= weight(b) { (a, b) } else { (b, a) }
    }

    fn merge_values(
        &mut self,
        terms: &Terms,
        sat: &mut Sat,
        a: Term,
        b: Term,
        edge: Edge,
    ) -> Result<(), Conflict> {
        let (light, heavy) = self.by_weight(a, b);
        let (absorbed, root) = (self.root(light), self.root(heavy));
        self.add_edge(light, heavy, edge);
        self.merges.push((a, b, edge));
        let (new_head, old_head) = (self.node(absorbed).head, self.node(root).head);
        if let (Some(new), Some(old)) = (new_head, old_head) {
            if clash(terms, new, old) {
                return Err(Conflict::Clash(new, old));
            }
            if let Op::Construct(_) = terms.op(new) {
                let pairs = terms.args(new).iter().zip(terms.args(old));
                self.pending.extend(pairs.map(|(&x, &y)| (x, y, Edge::Injectivity(new, old))));
            }
        }
        let mut affected: SmallVec<[Term; 32]> =
            self.class(absorbed).flat_map(|term| self.parents.of(term)).collect();
        self.absorb(absorbed, root);
        if let Some(new) =
            new_head.filter(|&new| old_head.is_none() || terms.as_integer(new).is_some())
        {
            self.node_mut(root).head = Some(new);
            let parents = self.class(root).flat_map(|term| self.parents.of(term));
            affected.extend(parents.filter(|&parent| terms.op(parent) == Op::Equal));
        }
        self.splice(root, absorbed);
        affected.into_iter().try_for_each(|parent| self.revisit(terms, sat, parent))
    }

    /// Points a class to a new root. The caller then splices the rings.
    fn absorb(&mut self, absorbed: Term, root: Term) {
        let weight = self.node(absorbed).weight;
        self.undo.push(Undo::Merge { absorbed, head: self.node(root).head, weight });
        self.node_mut(root).weight += weight;
        self.set_root(absorbed, root);
    }

    fn set_root(&mut self, class: Term, root: Term) {
        let mut at = class;
        loop {
            let node = self.node_mut(at);
            (node.root, at) = (root, node.next);
            if at == class {
                return;
            }
        }
    }

    /// Joins two rings, or parts them again.
    fn splice(&mut self, a: Term, b: Term) {
        let after_a = self.node(a).next;
        self.node_mut(a).next = std::mem::replace(&mut self.node_mut(b).next, after_a);
    }

    /// Makes `from` the root of its proof tree, and hangs that on `to`.
    fn add_edge(&mut self, from: Term, to: Term, edge: Edge) {
        self.undo.push(Undo::Edge(from, to));
        let (mut at, mut link) = (from, (to, edge));
        while let Some((next, edge)) = self.node_mut(at).proof.replace(link) {
            (at, link) = (next, (at, edge));
        }
    }

    /// Looks for what follows from the present classes of a term's arguments.
    fn revisit(&mut self, terms: &Terms, sat: &mut Sat, term: Term) -> Result<(), Conflict> {
        let op = terms.op(term);
        let roots = self.signature(terms, term);
        if let (Op::Equal, &[a, b]) = (op, &roots[..]) {
            if a == b {
                return self.imply(sat, term, true, Cause::SameClass);
            }
            let (left, right) = pair(terms, term);
            if let (Some(left), Some(right)) = (self.head(left), self.head(right))
                && clash(terms, left, right)
            {
                return self.imply(sat, term, false, Cause::Clash(left, right));
            }
        }
        let mut hasher = FxHasher::default();
        (op, &roots[..]).hash(&mut hasher);
        let hash = hasher.finish();
        let same = |&(h, other): &(u64, Term)| {
            h == hash && terms.op(other) == op && self.signature(terms, other) == roots
        };
        let listed = self.signatures.find(hash, same).map(|&(_, other)| other);
        match listed.or_else(|| terms.find(op, &roots).filter(|&other| self.has(other))) {
            Some(other) if other == term => {}
            Some(other) => self.pending.push((term, other, Edge::Congruence)),
            None => {
                self.signatures.insert_unique(hash, (hash, term), |&(hash, _)| hash);
                self.undo.push(Undo::Signature(hash, term));
            }
        }
        Ok(())
    }

    fn signature(&self, terms: &Terms, term: Term) -> SmallVec<[Term; 4]> {
        let &[a, b] = terms.args(term) else {
            return terms.args(term).iter().map(|&arg| self.root(arg)).collect();
        };
        let (a, b) = (self.root(a), self.root(b));
        let (a, b) = if terms.op(term) == Op::Equal && b < a { (b, a) } else { (a, b) };
        SmallVec::from_buf_and_len([a, b, a, b], 2)
    }
}
