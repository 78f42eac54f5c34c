//! The store of terms. Equal terms have equal handles, and a term is younger than its arguments.
//!
//! Building never fails. A term with arguments of the wrong number or kind, or past a limit, is
//! *ill formed*: it has no [`Kind`], nor has any term that holds it, and whoever consumes terms
//! refuses it.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use crate::{Integer, Kind, Name, Numeral, Op, Symbol};

/// The greatest depth of a well-formed term. It bounds every recursion over terms.
pub const MAX_DEPTH: u32 = 250_000;

/// The most variables that a binder binds, and the most that are in scope at once.
const MAX_BOUND: u32 = 1 << 16;

/// A value, formula or sort in a [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    /// The term's place in its store, counted from 0 in order of creation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a [`Symbol`] was declared as.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// For people to read. Two symbols may share a name.
    pub name: Arc<str>,
    /// The number of arguments; 0 for a variable.
    pub arity: usize,
    /// The sort of the result, for all arguments.
    pub sort: Term,
}

#[derive(Clone, Debug)]
struct Node {
    op: Op,
    start: u32,
    end: u32,
    kind: Option<Kind>,
    depth: u32,
    loose: u32,
    witnesses: u32,
}

/// A hash-consed arena of terms. A handle is valid in its store and in later clones of that store.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    table: HashTable<(Term, u32)>,
    hasher: DefaultHashBuilder,
    declarations: Vec<Declaration>,
    names: Vec<Arc<str>>,
    name_table: HashMap<Arc<str>, Name>,
    numerals: Vec<Integer>,
    numeral_table: HashMap<Integer, Numeral>,
}

/// The handle for the next item of an arena. Memory runs out long before 2³² items.
pub(crate) fn next_index<T>(arena: &[T]) -> u32 {
    u32::try_from(arena.len()).expect("an arena holds fewer than 2^32 items")
}

/// Widens a stored hash, since the table reads both its lowest and its highest bits.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Terms {
    /// An empty store.
    pub fn new() -> Self {
        Self::default()
    }

    /// The term with this head and these arguments.
    pub fn make(&mut self, op: Op, args: &[Term]) -> Term {
        let hash = self.hash(op, args);
        if let Some(term) = self.find_hashed(hash, op, args) {
            return term;
        }
        let term = Term(next_index(&self.nodes));
        let node = self.node(op, args);
        self.nodes.push(node);
        self.arguments.extend_from_slice(args);
        self.nodes[term.index()].end = next_index(&self.arguments);
        self.table.insert_unique(spread(hash), (term, hash), |&(_, hash)| spread(hash));
        if matches!(op, Op::Comprehension(_)) && self.kind(term).is_some() && !self.is_finite(term)
        {
            self.nodes[term.index()].kind = None;
        }
        term
    }

    /// The term with this head and these arguments, if it was made before.
    pub fn find(&self, op: Op, args: &[Term]) -> Option<Term> {
        self.find_hashed(self.hash(op, args), op, args)
    }

    fn hash(&self, op: Op, args: &[Term]) -> u32 {
        match (op, args) {
            (Op::Equal, &[a, b]) => self.hasher.hash_one((op, a.min(b), a.max(b))) as u32,
            _ => self.hasher.hash_one((op, args)) as u32,
        }
    }

    fn find_hashed(&self, hash: u32, op: Op, args: &[Term]) -> Option<Term> {
        let same_args = |stored: &[Term]| match (op, args) {
            (Op::Equal, &[a, b]) => stored == [a, b] || stored == [b, a],
            _ => stored == args,
        };
        let same = |&(t, h): &(Term, u32)| h == hash && self.op(t) == op && same_args(self.args(t));
        self.table.find(spread(hash), same).map(|&(term, _)| term)
    }

    fn node(&self, op: Op, args: &[Term]) -> Node {
        let (first, rest, kind) = op.signature();
        let mut fits = args.len() >= first.len() && op.binds() <= MAX_BOUND;
        let (mut depth, mut loose, mut witnesses) = (0, 0, 0);
        match op {
            Op::Bound(index) => loose = index.saturating_add(1),
            Op::Witness(index) => witnesses = index.saturating_add(1),
            Op::Apply(symbol) => {
                let Declaration { arity, sort, .. } = *self.declaration(symbol);
                fits &= args.len() == arity && self.kind(sort) == Some(Kind::Sort);
            }
            _ => {}
        }
        for (place, arg) in args.iter().enumerate() {
            let arg = &self.nodes[arg.index()];
            fits &= arg.kind.is_some() && arg.kind == first.get(place).copied().or(rest);
            depth = depth.max(arg.depth + 1);
            loose = loose.max(arg.loose.saturating_sub(op.binds()));
            witnesses = witnesses.max(arg.witnesses);
        }
        fits &= depth <= MAX_DEPTH && loose <= MAX_BOUND && witnesses < u32::MAX;
        let start = next_index(&self.arguments);
        Node { op, start, end: start, kind: fits.then_some(kind), depth, loose, witnesses }
    }

    /// How many terms the store holds.
    #[inline]
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// How many terms and arguments the store holds, which is what its memory grows with.
    pub fn footprint(&self) -> usize {
        self.nodes.len() + self.arguments.len()
    }

    /// The head of a term.
    #[inline]
    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    /// The arguments of a term. An equation has them in the order in which it was first made.
    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.index()];
        &self.arguments[node.start as usize..node.end as usize]
    }

    /// What the term denotes, or `None` if it is ill formed.
    #[inline]
    pub fn kind(&self, term: Term) -> Option<Kind> {
        self.nodes[term.index()].kind
    }

    /// The length of the longest path from the term to a leaf.
    pub fn depth(&self, term: Term) -> u32 {
        self.nodes[term.index()].depth
    }

    /// One more than the highest bound variable whose binder is outside the term; 0 if none is.
    #[inline]
    pub fn loose(&self, term: Term) -> u32 {
        self.nodes[term.index()].loose
    }

    /// One more than the highest witness in the term; 0 if it holds none.
    #[inline]
    pub fn witnesses(&self, term: Term) -> u32 {
        self.nodes[term.index()].witnesses
    }

    /// Declares a new symbol, different from every other whatever its name.
    pub fn declare(&mut self, name: &str, arity: usize, sort: Term) -> Symbol {
        let symbol = Symbol(next_index(&self.declarations));
        self.declarations.push(Declaration { name: name.into(), arity, sort });
        symbol
    }

    /// What a symbol was declared as.
    pub fn declaration(&self, symbol: Symbol) -> &Declaration {
        &self.declarations[symbol.0 as usize]
    }

    /// Interns the name of a constructor or of an opaque sort.
    pub fn name(&mut self, text: &str) -> Name {
        if let Some(&name) = self.name_table.get(text) {
            return name;
        }
        let (name, text) = (Name(next_index(&self.names)), Arc::<str>::from(text));
        self.names.push(text.clone());
        self.name_table.insert(text, name);
        name
    }

    /// The text of a name.
    pub fn text(&self, name: Name) -> &Arc<str> {
        &self.names[name.0 as usize]
    }

    /// An integer literal.
    pub fn integer(&mut self, value: impl Into<Integer>) -> Term {
        let numerals = &mut self.numerals;
        let numeral = *self.numeral_table.entry(value.into()).or_insert_with_key(|value| {
            let numeral = Numeral(next_index(numerals));
            numerals.push(value.clone());
            numeral
        });
        self.make(Op::Integer(numeral), &[])
    }

    /// The integer that a numeral stands for.
    pub fn numeral(&self, numeral: Numeral) -> &Integer {
        &self.numerals[numeral.0 as usize]
    }

    /// The value of the term, if it is an integer literal.
    pub fn as_integer(&self, term: Term) -> Option<&Integer> {
        match self.op(term) {
            Op::Integer(numeral) => Some(self.numeral(numeral)),
            _ => None,
        }
    }
}
