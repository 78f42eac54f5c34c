//! What a script has declared and built. Rolling back to a [`Mark`] forgets names, never terms.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;
use syllog_logic::{Kind, Op, Symbol, Term, Terms};

use super::implicit::{Log, Stretch};
use super::lexer::Place;

/// An SMT-LIB sort is its core sort, so equal sorts have equal handles.
pub type Sort = Term;

/// A translated term. One of sort `Bool` is a formula or a value, whichever came naturally.
#[derive(Clone, Copy, Debug)]
pub struct Expression {
    pub term: Term,
    pub sort: Sort,
    /// For a set that may be infinite: `term` is the formula that says this variable is a member.
    pub hole: Option<Term>,
    pub at: Place,
}

impl Expression {
    pub fn new(term: Term, sort: Sort, at: Place) -> Self {
        Self { term, sort, hole: None, at }
    }
}

/// Names in order of declaration.
#[derive(Debug)]
pub struct Table<T> {
    pub entries: Vec<(Arc<str>, T)>,
    places: HashMap<Arc<str>, usize>,
}

impl<T> Table<T> {
    fn new() -> Self {
        Self { entries: Vec::new(), places: HashMap::new() }
    }

    /// The entry of this name and its place, if it is among the first `visible`.
    pub fn get(&self, name: &str, visible: usize) -> Option<(usize, &T)> {
        let place = *self.places.get(name).filter(|&&place| place < visible)?;
        Some((place, &self.entries[place].1))
    }

    pub fn push(&mut self, name: &str, entry: T) {
        let name = Arc::<str>::from(name);
        self.places.insert(name.clone(), self.entries.len());
        self.entries.push((name, entry));
    }

    fn truncate(&mut self, length: usize) {
        for (name, _) in self.entries.drain(length.min(self.entries.len())..) {
            self.places.remove(&name);
        }
    }
}

/// How much was declared at some time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    pub functions: usize,
    pub sorts: usize,
}

impl Mark {
    pub const EVERYTHING: Mark = Mark { functions: usize::MAX, sorts: usize::MAX };
}

/// The body of a definition with parameters. It is read again at each use, where it sees its
/// parameters and what was declared before it, and so can capture nothing.
#[derive(Debug)]
pub struct Template {
    pub parameters: Vec<String>,
    pub body: String,
    pub visible: Mark,
}

#[derive(Clone, Debug)]
pub enum Function {
    Declared(Symbol),
    /// A definition without parameters.
    Constant(Expression, Stretch),
    /// A `:named` term.
    Label(Expression, Stretch),
    Defined(Arc<Template>, Arc<[Sort]>, Sort),
}

#[derive(Clone, Debug)]
pub enum SortConstructor {
    Declared { arity: usize },
    Alias(Sort),
    Defined(Arc<Template>),
}

/// The place of a definition, and the term and hole of each argument.
pub type Call = (usize, Vec<(Term, Option<Term>)>);

#[derive(Debug)]
pub struct Context {
    pub terms: Terms,
    pub boolean: Sort,
    pub integer: Sort,
    /// The values `false` and `true`.
    pub truth_values: [Term; 2],
    pub functions: Table<Function>,
    pub sorts: Table<SortConstructor>,
    pub sort_sizes: HashMap<Sort, usize>,
    /// The sorts of the arguments of each symbol that has some.
    pub domains: HashMap<Symbol, Arc<[Sort]>>,
    pub expansions: HashMap<Call, (Expression, Stretch)>,
    /// What counts against [`MAX_EXPANSION`](super::MAX_EXPANSION) in the current command.
    pub work: usize,
    /// Spare lists of arguments, so that an application allocates nothing.
    pub spare_lists: Vec<Vec<Expression>>,
    pub spare_terms: Vec<Term>,

    /// The hidden functions that give `div` and `mod` by zero.
    pub by_zero: [Option<Symbol>; 2],
    /// The hidden variable for `set.universe`, by the sort of the set.
    pub universes: BTreeMap<Sort, Term>,
    pub implicit: Log,
    /// Those of the log that the last query holds.
    pub implicit_in_query: Vec<(Term, Sort)>,
    /// For a symbol whose results are tuples, a hidden symbol for each component.
    pub selectors: HashMap<Symbol, Vec<Symbol>>,
    /// The reverse of `selectors`: the symbol and the component.
    pub selected: HashMap<Symbol, (Symbol, usize)>,
    /// Terms of tuple sorts, written as literal tuples.
    pub literal_tuples: HashMap<Term, Term>,
    /// A hidden constant of each opaque sort that a quantifier involves.
    pub inhabitants: HashMap<Sort, Term>,
    pub has_quantifiers: bool,
}

impl Context {
    pub(crate) fn new() -> Self {
        let mut terms = Terms::new();
        let cases = ["true", "false"].map(|name| terms.construct_sort(name, &[]));
        Self {
            boolean: terms.either_sort(&cases),
            integer: terms.integer_sort(),
            truth_values: ["false", "true"].map(|name| terms.construct(name, &[])),
            terms,
            functions: Table::new(),
            sorts: Table::new(),
            sort_sizes: HashMap::new(),
            domains: HashMap::new(),
            expansions: HashMap::new(),
            work: 0,
            spare_lists: Vec::new(),
            spare_terms: Vec::new(),
            by_zero: [None; 2],
            universes: BTreeMap::new(),
            implicit: Log::default(),
            implicit_in_query: Vec::new(),
            selectors: HashMap::new(),
            selected: HashMap::new(),
            literal_tuples: HashMap::new(),
            inhabitants: HashMap::new(),
            has_quantifiers: false,
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { functions: self.functions.entries.len(), sorts: self.sorts.entries.len() }
    }

    pub fn roll_back(&mut self, mark: Mark) {
        self.functions.truncate(mark.functions);
        self.sorts.truncate(mark.sorts);
        self.expansions = HashMap::new();
    }

    pub fn declare(&mut self, name: &str, domain: &[Sort], sort: Sort) -> Symbol {
        let symbol = self.terms.declare(name, domain.len(), sort);
        if !domain.is_empty() {
            self.domains.insert(symbol, domain.into());
        }
        symbol
    }

    pub fn domain(&self, symbol: Symbol) -> &[Sort] {
        self.domains.get(&symbol).map_or(&[], |domain| domain)
    }

    /// The user's variables and functions that are in scope, in order of declaration.
    pub fn declared(&self) -> impl Iterator<Item = Symbol> {
        self.functions.entries.iter().filter_map(|(_, function)| match function {
            Function::Declared(symbol) => Some(*symbol),
            _ => None,
        })
    }

    /// A term of sort `Bool` as a formula.
    pub fn as_formula(&mut self, term: Term) -> Term {
        let [no, yes] = self.truth_values;
        match (self.terms.op(term), self.terms.args(term)) {
            _ if self.terms.kind(term) == Some(Kind::Formula) => term,
            (Op::Construct(_), _) => self.terms.truth(term == yes),
            (Op::Ite, &[formula, a, b]) if (a, b) == (yes, no) => formula,
            _ => self.terms.equal(term, yes),
        }
    }

    /// A term of any sort as a value.
    pub fn as_value(&mut self, term: Term) -> Term {
        let [no, yes] = self.truth_values;
        match (self.terms.op(term), self.terms.args(term)) {
            _ if self.terms.kind(term) != Some(Kind::Formula) => term,
            (Op::And, []) => yes,
            (Op::Or, []) => no,
            _ => self.terms.ite(term, yes, no),
        }
    }
}
