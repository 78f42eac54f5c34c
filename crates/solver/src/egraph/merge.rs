//! Merges classes, and finds the terms that this makes congruent.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use smallvec::SmallVec;
use syllog_logic::{Op, Term, Terms};

use super::{Cause, Conflict, Edge, Egraph, Undo};
use crate::sat::Sat;
use crate::shape::{clash, pair};

impl Egraph {
    pub(super) fn close(&mut self, terms: &Terms, sat: &mut Sat) -> Result<(), Conflict> {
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
        let mut affected = std::mem::take(&mut self.affected);
        self.class(absorbed).for_each(|term| affected.extend(self.parents.of(term)));
        self.absorb(absorbed, root);
        if let Some(new) =
            new_head.filter(|&new| old_head.is_none() || terms.as_integer(new).is_some())
        {
            self.node_mut(root).head = Some(new);
            let parents = self.class(root).flat_map(|term| self.parents.of(term));
            affected.extend(parents.filter(|&parent| terms.op(parent) == Op::Equal));
        }
        self.splice(root, absorbed);
        let outcome = affected.drain(..).try_for_each(|parent| self.revisit(terms, sat, parent));
        self.affected = affected;
        outcome
    }

    /// Points a class to a new root. The caller then splices the rings.
    fn absorb(&mut self, absorbed: Term, root: Term) {
        let weight = self.node(absorbed).weight;
        self.undo.push(Undo::Merge { absorbed, head: self.node(root).head, weight });
        self.node_mut(root).weight += weight;
        self.set_root(absorbed, root);
    }

    pub(super) fn set_root(&mut self, class: Term, root: Term) {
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
    pub(super) fn splice(&mut self, a: Term, b: Term) {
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
    pub(super) fn revisit(
        &mut self,
        terms: &Terms,
        sat: &mut Sat,
        term: Term,
    ) -> Result<(), Conflict> {
        let op = terms.op(term);
        let roots = self.signature(terms, term);
        if let (Op::Equal, &[a, b]) = (op, &roots[..]) {
            if a == b {
                return self.imply(sat, term, true, Cause::SameClass);
            }
            let (left, right) = pair(terms, term);
            if self.node(a).head.is_some()
                && let (Some(left), Some(right)) = (self.head(left), self.head(right))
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

    #[inline]
    fn signature(&self, terms: &Terms, term: Term) -> SmallVec<[Term; 4]> {
        let &[a, b] = terms.args(term) else {
            return terms.args(term).iter().map(|&arg| self.root(arg)).collect();
        };
        let (a, b) = (self.root(a), self.root(b));
        let (a, b) = if terms.op(term) == Op::Equal && b < a { (b, a) } else { (a, b) };
        SmallVec::from_buf_and_len([a, b, a, b], 2)
    }
}
