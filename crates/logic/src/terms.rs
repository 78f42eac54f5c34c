//! The store of terms. Equal terms have equal handles, and a term is younger than its arguments.
//!
//! Building never fails. A term with arguments of the wrong number or kind, or past a limit, is
//! *ill formed*: it has no [`Kind`], nor has any term that holds it, and whoever consumes terms
//! refuses it.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use crate::{Integer, Kind, Meter, Name, Numeral, Op, Predicate, Symbol, long_words};

/// The greatest depth of a well-formed term. It bounds every recursion over terms.
pub const MAX_DEPTH: u32 = 250_000;

/// The most variables that a binder binds, and the most that are loose in a term.
const MAX_BOUND: u32 = 1 << 16;

/// The most members that a plain set spells out. A chain of unions can repeat one long list.
const MAX_SPELLED: u32 = 1 << 24;

/// The work of making a term, apart from its arguments.
const WORK_PER_TERM: usize = 8;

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

/// What a [`Predicate`] was defined as.
#[derive(Clone, Debug)]
pub struct Definition {
    /// For people to read.
    pub name: Arc<str>,
    /// The number of arguments.
    pub arity: u32,
    /// A quantifier over the parameters, whose one condition is the body.
    pub binder: Option<Term>,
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
    /// A bit for each symbol, witness and opaque sort in the term. Several share a bit.
    unknowns: u64,
    is_plain: bool,
    spelled: u32,
    /// The term without its leading negations.
    atom: Term,
}

/// A hash-consed arena of terms. A handle is valid in its store and in later clones of that store.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    table: HashTable<(Term, u32)>,
    hasher: DefaultHashBuilder,
    declarations: Vec<Declaration>,
    definitions: Vec<Definition>,
    names: Vec<Arc<str>>,
    name_table: HashMap<Arc<str>, Name>,
    numerals: Vec<Integer>,
    numeral_table: HashMap<Integer, Numeral>,
    /// About how many words the names and the numerals take. They are never forgotten.
    literal_words: usize,
    meter: Meter,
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
        self.meter.add(WORK_PER_TERM + args.len());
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
        let (mut depth, mut loose, mut witnesses, mut unknowns) = (0, 0, 0, 0);
        match op {
            Op::Bound(index) => loose = index.saturating_add(1),
            Op::Witness(index) => {
                (witnesses, unknowns) = (index.saturating_add(1), 1 << (63 - index % 64))
            }
            Op::OpaqueSort(_) => unknowns = 1,
            Op::Call(predicate) => fits &= args.len() == self.definition(predicate).arity as usize,
            Op::Apply(symbol) => {
                unknowns = 1 << (symbol.0 % 64);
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
            unknowns |= arg.unknowns;
        }
        fits &= depth <= MAX_DEPTH && loose <= MAX_BOUND && witnesses < u32::MAX;
        let start = next_index(&self.arguments);
        let spelled = match (op, args) {
            (Op::Enumerate, _) => next_index(args),
            (Op::Union, &[s, t]) => {
                self.spelled(s).saturating_add(self.spelled(t)).saturating_add(1)
            }
            _ => 0,
        };
        let atom = match (op, args) {
            (Op::Not, &[inner]) => self.nodes[inner.index()].atom,
            _ => Term(next_index(&self.nodes)),
        };
        let is_plain = match (op, args) {
            (Op::Apply(_) | Op::Witness(_) | Op::Integer(_), []) => true,
            (Op::Construct(_) | Op::Enumerate, _) => args.iter().all(|&arg| self.is_plain(arg)),
            (Op::Union, &[listed, tail]) if spelled <= MAX_SPELLED => {
                self.op(listed) == Op::Enumerate && self.is_plain(listed) && self.is_plain(tail)
            }
            _ => false,
        };
        Node {
            op,
            start,
            end: start,
            kind: fits.then_some(kind),
            depth,
            loose,
            witnesses,
            unknowns,
            is_plain,
            spelled,
            atom,
        }
    }

    /// How many terms the store holds.
    #[inline]
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// How many terms, arguments and words of literals the store holds, which is what its memory grows with.
    pub fn footprint(&self) -> usize {
        self.nodes.len() + self.arguments.len() + self.literal_words
    }

    /// Counts the work of making and evaluating terms of this store.
    #[inline]
    pub fn meter(&self) -> &Meter {
        &self.meter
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

    /// Whether the term holds no symbol, witness or opaque sort, and so means the same in all models.
    #[inline]
    pub fn is_ground(&self, term: Term) -> bool {
        self.nodes[term.index()].unknowns == 0
    }

    /// False only if the term does not hold this variable or witness.
    #[inline]
    pub fn may_hold(&self, term: Term, variable: Term) -> bool {
        term >= variable
            && self.nodes[term.index()].unknowns & self.nodes[variable.index()].unknowns != 0
    }

    /// Whether it is a term of CLP(SET): made of variables, integers, constructors, listed sets and
    /// `{t₁, …, tₙ} ∪ tail`, where no chain of unions [spells out](Self::spelled) more than 2²⁴.
    #[inline]
    pub fn is_plain(&self, term: Term) -> bool {
        self.nodes[term.index()].is_plain
    }

    /// The members of a listed set; for nested unions, those of their operands and one for each union.
    #[inline]
    pub fn spelled(&self, term: Term) -> u32 {
        self.nodes[term.index()].spelled
    }

    /// A formula without its leading negations, and whether they are even in number.
    #[inline]
    pub fn literal(&self, formula: Term) -> (Term, bool) {
        let Node { atom, depth, .. } = self.nodes[formula.index()];
        (atom, depth % 2 == self.depth(atom) % 2)
    }

    /// Whether each term of an earlier store is the same term here. It is false where there are predicates.
    pub fn extends(&self, earlier: &Terms) -> bool {
        fn begins<T>(all: &[T], start: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
            all.len() >= start.len() && all.iter().zip(start).all(|(a, b)| same(a, b))
        }
        let same_name = |a: &Arc<str>, b: &Arc<str>| Arc::ptr_eq(a, b) || a == b;
        !self.has_predicates()
            && begins(&self.nodes, &earlier.nodes, |a, b| (a.op, a.end) == (b.op, b.end))
            && self.arguments.starts_with(&earlier.arguments)
            && self.numerals.starts_with(&earlier.numerals)
            && begins(&self.names, &earlier.names, same_name)
            && begins(&self.declarations, &earlier.declarations, |a, b| {
                (a.arity, a.sort) == (b.arity, b.sort) && same_name(&a.name, &b.name)
            })
    }

    /// Forgets all but the first `count` terms. No handle or definition may hold a later one.
    pub fn truncate(&mut self, count: usize) {
        for term in (count..self.nodes.len()).rev().map(|index| Term(index as u32)) {
            let hash = spread(self.hash(self.op(term), self.args(term)));
            if let Ok(entry) = self.table.find_entry(hash, |&(other, _)| other == term) {
                entry.remove();
            }
            self.arguments.truncate(self.nodes[term.index()].start as usize);
        }
        self.nodes.truncate(count);
    }

    /// A new predicate. Calls of it can be made at once, and a query can use it once it is defined.
    pub fn predicate(&mut self, name: &str, arity: u32) -> Predicate {
        self.definitions.push(Definition { name: name.into(), arity, binder: None });
        Predicate(next_index(&self.definitions) - 1)
    }

    /// Defines a predicate as the least relation that holds of the parameters where the body does.
    ///
    /// The parameters are terms from [`variable`](Self::variable), and the body holds no other
    /// symbol. For there to be such a relation, no predicate may depend on itself through a
    /// negation, `↔` or a value. That is part of the statement, and so the caller's to ensure.
    pub fn define(&mut self, predicate: Predicate, parameters: &[Term], body: Term) {
        self.definitions[predicate.0 as usize].binder = Some(self.exists(parameters, &[body]));
    }

    /// Whether any predicate was made.
    pub fn has_predicates(&self) -> bool {
        !self.definitions.is_empty()
    }

    /// What a predicate was defined as.
    pub fn definition(&self, predicate: Predicate) -> &Definition {
        &self.definitions[predicate.0 as usize]
    }

    /// The body of a called predicate, for the closed arguments of the call.
    pub fn unfold(&mut self, call: Term) -> Option<Term> {
        let Op::Call(predicate) = self.op(call) else { return None };
        let (binder, args) = (self.definition(predicate).binder?, self.args(call).to_vec());
        self.instantiate(binder, &args).pop()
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
        self.meter.scan(text.len());
        if let Some(&name) = self.name_table.get(text) {
            return name;
        }
        let (name, text) = (Name(next_index(&self.names)), Arc::<str>::from(text));
        self.literal_words += 1 + text.len() / 8;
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
        let (numerals, value) = (&mut self.numerals, value.into());
        self.meter.add(long_words(&value));
        let numeral = *self.numeral_table.entry(value).or_insert_with_key(|value| {
            let numeral = Numeral(next_index(numerals));
            self.literal_words += 1 + long_words(value);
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
