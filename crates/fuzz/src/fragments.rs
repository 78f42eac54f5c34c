//! The fragments: for each, a grammar of assertions `<F>`, and the variables that it uses.
//!
//! A bound variable hides a free one of the same name, so every part of a formula is a formula. The
//! body of a quantifier or set with no domain is a `<Property>`, which only compares its variable
//! with values at hand. That is what lets the naive evaluator decide it.

use std::sync::OnceLock;

use crate::grammar::Grammar;
use crate::script::UNIVERSE;

/// A family of generated problems.
#[derive(Debug)]
pub struct Fragment {
    /// Its name on the command line.
    pub name: &'static str,
    pub(crate) form: Form,
    sections: &'static [&'static str],
    grammar: OnceLock<Grammar>,
}

/// How a fragment is written and what it asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Mlss,
    Smtlib,
    /// SMT-LIB commands, with several queries.
    Script,
    /// A {log} query, perhaps after clauses with no types.
    Goal,
    /// {log} rules, for their stable models.
    Program,
    /// {log} predicates with types, and a query that calls them.
    Typed,
    /// A state machine, for its obligations.
    Machine,
}

/// Symbols of one sort.
#[derive(Debug)]
pub struct Symbols {
    pub names: &'static [&'static str],
    /// In SMT-LIB: the sort of the argument, if there is one, and that of the result.
    pub signature: (&'static str, &'static str),
    pub domain: Domain,
}

/// The values that the naive search tries. Each text is a listed set.
#[derive(Clone, Copy, Debug)]
pub enum Domain {
    Members(&'static str),
    Subsets(&'static str),
    /// Members, for a variable that the text demands to be an integer.
    Integers(&'static str),
    /// Members, for a variable that the text always confines. It holds an expression only if one is
    /// written for it.
    Written(&'static str),
    /// The functions that give 0 one member of the set, and all other arguments one.
    Functions(&'static str),
}

const fn fragment(name: &'static str, form: Form, sections: &'static [&'static str]) -> Fragment {
    Fragment { name, form, sections, grammar: OnceLock::new() }
}

/// The first fragments. Their number is part of this type, so the others are in [`Fragment::all`].
pub static FRAGMENTS: [Fragment; 14] = [
    fragment("mlss", Form::Mlss, &[CONNECTIVES, LEVELS]),
    fragment("cycles", Form::Mlss, &[CONNECTIVES, CYCLES]),
    fragment("sets", Form::Smtlib, &[CONNECTIVES, LEVELS, CONDITIONALS]),
    fragment("integers", Form::Smtlib, &[CONNECTIVES, INTEGERS, ARITHMETIC]),
    fragment("sizes", Form::Smtlib, &[CONNECTIVES, INTEGERS, INTEGER_SETS, SIZES]),
    fragment("relations", Form::Smtlib, &[CONNECTIVES, RELATIONS]),
    fragment("quantifiers", Form::Smtlib, &[CONNECTIVES, INTEGERS, INTEGER_SETS, QUANTIFIERS]),
    fragment("unification", Form::Goal, &[GOALS, SET_CONSTRAINTS]),
    fragment("domains", Form::Goal, &[GOALS, DOMAINS]),
    fragment("functions", Form::Goal, &[GOALS, FUNCTIONS]),
    fragment("intensional", Form::Goal, &[GOALS, SET_CONSTRAINTS, INTENSIONAL]),
    fragment("programs", Form::Program, &[RULES]),
    fragment("types", Form::Typed, &[CLAUSES, ASKED]),
    fragment("machines", Form::Machine, &[CLAUSES, MACHINES]),
];

static FURTHER: [Fragment; 4] = [
    fragment("binders", Form::Goal, &[NUMBERS, LONG_FORMS, UNKNOWN_SETS]),
    fragment("calls", Form::Goal, &[NUMBERS, LONG_FORMS, CALLS]),
    fragment("scopes", Form::Script, &[CONNECTIVES, INTEGERS, INTEGER_SETS, COMMANDS]),
    fragment("universes", Form::Script, &[CONNECTIVES, UNIVERSES, COMMANDS]),
];

impl Fragment {
    /// Every fragment.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        FRAGMENTS.iter().chain(&FURTHER)
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        self.grammar.get_or_init(|| Grammar::new(self.sections))
    }

    pub(crate) fn symbols(&self) -> &'static [Symbols] {
        match self.form {
            Form::Mlss | Form::Smtlib | Form::Script => SORTED,
            Form::Goal if self.sections.contains(&NUMBERS) => NUMERIC,
            Form::Goal => UNSORTED,
            Form::Program => IN_RULES,
            Form::Typed | Form::Machine => &[],
        }
    }

    /// The extension of a file that holds one of its problems.
    pub fn extension(&self) -> &'static str {
        match self.form {
            Form::Mlss => "mlss",
            Form::Smtlib | Form::Script => "smt2",
            Form::Goal | Form::Program | Form::Typed | Form::Machine => "slog",
        }
    }
}

const fn sorted(names: &'static [&'static str], sort: &'static str, domain: Domain) -> Symbols {
    Symbols { names, signature: ("", sort), domain }
}

const SORTED: &[Symbols] = {
    use Domain::{Functions, Members, Subsets};
    &[
        sorted(&["u", "v", "w"], "U", Members("(set 0 1 2)")),
        sorted(&["P", "Q", "O"], "(Set U)", Subsets("(set 0 1 2)")),
        sorted(&["M", "N"], "(Set (Set U))", Subsets("(set (set) (set 0) (set 0 1))")),
        sorted(&["x", "y", "z"], "", Subsets("(set (set) (set (set)) (set (set (set))))")),
        sorted(&["i", "j", "k"], "Int", Members("(set -2 -1 0 1 2 3)")),
        sorted(&["A", "B", "C"], "(Set Int)", Subsets("(set 0 1 2)")),
        sorted(&[UNIVERSE], "", Subsets("(set 0 1 2 3)")),
        sorted(
            &["R", "T"],
            "(Relation Int Int)",
            Subsets("(set (list 0 0) (list 0 1) (list 1 0) (list 1 1))"),
        ),
        Symbols { names: &["f"], signature: ("U", "U"), domain: Functions("(set 0 1)") },
        Symbols {
            names: &["g"],
            signature: ("U", "(Set U)"),
            domain: Functions("(set (set) (set 0) (set 1))"),
        },
        Symbols { names: &["h"], signature: ("Int", "Int"), domain: Functions("(set 0 1)") },
    ]
};

const UNSORTED: &[Symbols] = &[
    sorted(&["X", "Y", "Z"], "", Domain::Members("(set a b 1 (set) (set a))")),
    sorted(&["A", "B", "C"], "", Domain::Subsets("(set a b 1)")),
    sorted(&["I", "J"], "", Domain::Members("(set -1 0 1 2)")),
    sorted(&["D", "E"], "", Domain::Subsets("(set 0 1 2)")),
    sorted(&["R", "S"], "", Domain::Subsets("(set (list a a) (list a b) (list b a))")),
];

/// No two are merged, since a definition must not mention the local that it defines.
const NUMERIC: &[Symbols] = &[
    sorted(&["I"], "", Domain::Integers("(set -1 0 1 2)")),
    sorted(&["J"], "", Domain::Integers("(set 0 1 2)")),
    sorted(&["V"], "", Domain::Written("(set 1 (+ 1 1) (- 0 (* 1 1)))")),
    sorted(&["D"], "", Domain::Subsets("(set 0 1 2)")),
    sorted(&["F"], "", Domain::Subsets("(set (list 0 1) (list 0 2) (list 1 0))")),
];

const IN_RULES: &[Symbols] = &[
    sorted(&["X", "Y"], "", Domain::Members("(set 0 1)")),
    sorted(&["S"], "", Domain::Subsets("(set 0 1)")),
];

const CONNECTIVES: &str = "
    <F> = <Atom> | <Atom> | (not <Atom>)
    <F> + (and <F> <F>) | (or <F> <F>) | (or <F> <F>) | (not <F>) | (=> <F> <F>) | (iff <F> <F>)";

const LEVELS: &str = "
    <Atom> = (set.member <U> <P>) | (set.member <U> <P>) | (set.subset <P> <P>) | (= <P> <P>)
    <Atom> = (= <U> <U>) | (set.member <P> <M>) | (set.subset <M> <M>) | (= <M> <M>)
    <U> = u | v | w
    <U> + u | v | (f <U>)
    <P> = P | Q | O | P | Q | (set.of <U>) | (set.empty U)
    <P> + (set.union <P> <P>) | (set.inter <P> <P>) | (set.minus <P> <P>)
    <P> + (set.of <U> <U>) | (g <U>)
    <M> = M | N | M | (set.of <P>)
    <M> + (set.union <M> <M>) | (set.inter <M> <M>) | (set.minus <M> <M>) | (set.of <P> <P>)";

const CYCLES: &str = "
    <Atom> = (set.member <S> <S>) | (set.member <S> <S>) | (set.subset <S> <S>) | (= <S> <S>)
    <S> = x | y | z | x | y | (set.empty U)
    <S> + (set.union <S> <S>) | (set.inter <S> <S>) | (set.minus <S> <S>)
    <S> + (set.of <S>) | (set.of <S> <S>)";

const CONDITIONALS: &str = "
    <Atom> = (distinct <U> <U> <U>) | (distinct <P> <P> <P>)
    <F> + (xor <F> <F>) | (let P <P> <F>)
    <U> + (ite <F> <U> <U>)
    <P> + (ite <F> <P> <P>)";

const INTEGERS: &str = "
    <Atom> = (<= <I> <I>) | (< <I> <I>) | (= <I> <I>)
    <I> = <Number> | i | j
    <I> + (+ <I> <I>) | (- <I> <I>) | (* <Factor> <I>)
    <Number> = i | j | k | -1 | 0 | 1 | 2 | 3
    <Factor> = 2 | 3 | -2";

const ARITHMETIC: &str = "
    <Atom> = (>= <I> <I>) | (= <I> <I>) | (distinct <I> <I> <I>) | (<= -2 <Number> 3)
    <I> + (div <I> <Factor>) | (mod <I> <Factor>) | (abs <I>) | (- <I>) | (ite <F> <I> <I>)
    <I> + (* <Number> <Number>) | (h <I>)";

const INTEGER_SETS: &str = "
    <Atom> = (set.member <I> <A>) | (set.subset <A> <A>) | (= <A> <A>)
    <A> = <Named> | <Named> | <Named> | (set.of <Number>) | (set.of <Number> <Number>)
    <A> + (set.union <A> <A>) | (set.inter <A> <A>) | (set.minus <A> <A>) | (set.empty Int)
    <Named> = A | B | C";

const SIZES: &str = "
    <Atom> = (= (set.card <A>) <I>) | (< (set.card <A>) <I>) | (<= <I> (set.card <A>))
    <Atom> = (< (set.card <A>) (set.card <A>))
    <I> + (set.card <A>) | (set.card <A>)";

const RELATIONS: &str = "
    <Atom> = (set.member <Pair> <R>) | (set.member <Pair> <R>) | (set.subset <R> <R>) | (= <R> <R>)
    <Pair> = (tuple <Number> <Number>)
    <Number> = i | j | 0 | 1
    <R> = R | T | R | T | (set.of <Pair>) | (set.of <Pair> <Pair>)
    <R> + (rel.join <R> <R>) | (rel.join <R> <R>) | (rel.transpose <R>) | (rel.transpose <R>)
    <R> + (set.union <R> <R>) | (set.inter <R> <R>) | (set.minus <R> <R>)
    <R> + (rel.product <Column> <Column>) | (rel.iden <Column>)
    <Column> = (set.of (tuple <Number>)) | (set.of (tuple <Number>) (tuple <Number>))
    <Column> + (rel.join <R> <Column>) | (rel.join <Column> <R>)";

const QUANTIFIERS: &str = "
    <Atom> = (forall i <Property>) | (exists i <Property>)
    <F> + (all i <Named> <F>) | (all j <Named> <F>) | (some i <Named> <F>) | (some j <Named> <F>)
    <F> + (all i <Named> (some j <Named> <F>))
    <A> + (set.filter i <A> <F>) | (set.map i <A> <I>)
    <Property> = (set.member i <Named>) | (<= i <Number>) | (< <Number> i) | (= i <Number>)
    <Property> = (=> (set.member i <Named>) (< i <Number>))
    <Property> + (and <Property> <Property>) | (or <Property> <Property>) | (not <Property>)";

/// `script` completes these.
const COMMANDS: &str = "
    <Command> = <F> | <F> | <F> | <F> | <F> | <F> | (push 1) | (push <Levels>) | (pop <Levels>)
    <Command> = <F> | <F> | (pop 1) | check | (check <F>) | (check <F> <F>) | <Seldom>
    <Seldom> = (define i <I>) | (define j <I>) | (define k <I>) | reset | global
    <Levels> = 1 | 2";

/// It has no size, `ite` or tuple, on which the universe is known to differ from cvc5's.
const UNIVERSES: &str = "
    <Atom> = (set.member <I> <A>) | (set.member <I> <A>) | (set.subset <A> <A>) | (= <A> <A>)
    <I> = i | j | 0 | 1
    <A> = A | B | A | B | @universe | (set.minus @universe <Named>) | (set.of <I>) | (set.empty Int)
    <A> + (set.union <A> <A>) | (set.inter <A> <A>) | (set.minus <A> <A>) | (set.minus @universe <A>)
    <Named> = A | B | C";

const GOALS: &str = "
    <F> = <Atom> | <Atom> | <Atom> | <Atom> | (neg <Atom>)
    <F> + <Atom> | (& <F> <F>) | (or <F> <F>) | (or <F> <F>) | (neg <F>) | (implies <F> <F>)
    <T> = X | Y | Z | X | Y | a | b | 1
    <T> + X | Y | (f <T>) | (list <T> <T>) | <S>
    <S> = A | B | C | A | B | (set) | (set <T>) | (set <T> <T>)
    <S> + (/ <T> <S>) | (/ <T> <S>) | (/ <T> <T> <S>) | A | X";

const SET_CONSTRAINTS: &str = "
    <Atom> = (= <S> <S>) | (= <T> <T>) | (neq <S> <S>) | (neq <T> <T>) | (in <T> <S>) | (nin <T> <S>)
    <Atom> = <Operation> | <Operation> | <Operation> | (in <T> <S>)
    <Operation> = (un <S> <S> <S>) | (inters <S> <S> <S>) | (diff <S> <S> <S>) | (subset <S> <S>)
    <Operation> = (disj <S> <S>) | (ssubset <S> <S>) | (nun <S> <S> <S>) | (ndisj <S> <S>)
    <Operation> = (nsubset <S> <S>) | (nset <T>) | (npair <T>) | (integer <T>)";

const DOMAINS: &str = "
    <Atom> = (is <N> <E>) | (< <E> <E>) | (=< <E> <E>) | (=:= <E> <E>) | (neq <N> <N>)
    <Atom> = (in <N> <D>) | (nin <N> <D>) | (subset <D> <D>) | (un <D> <D> <D>) | (= <D> <D>)
    <Atom> = (size <D> <N>) | (size <S> <N>) | (nsize <D> <N>) | (smin <D> <N>) | (smax <D> <N>)
    <N> = I | J | I | J | -1 | 0 | 1 | 2
    <E> = <N>
    <E> + (+ <E> <E>) | (- <E> <E>) | (* <N> <N>) | (div <E> <N>) | (mod <E> <N>)
    <E> + (abs <E>) | (min <E> <E>) | (max <E> <E>)
    <D> = D | E | D | (int <N> <N>) | (set <N> <N>)
    <D> + D | (/ <N> <D>)";

const FUNCTIONS: &str = "
    <Atom> = (dom <R> <S>) | (ran <R> <S>) | (inv <R> <R>) | (id <S> <R>) | (comp <R> <R> <R>)
    <Atom> = (dres <S> <R> <R>) | (dares <S> <R> <R>) | (rres <R> <S> <R>) | (rares <R> <S> <R>)
    <Atom> = (rimg <R> <S> <S>) | (oplus <R> <R> <R>) | (apply <R> <V> <V>) | (applyTo <R> <V> <V>)
    <Atom> = (pfun <R>) | (npfun <R>) | (rel <R>) | (ndom <R> <S>) | (ncomp <R> <R> <R>)
    <Atom> = (in <Pair> <R>) | (in <Pair> <R>) | (neq <R> <R>) | (subset <R> <R>)
    <V> = X | Y | a | b
    <Pair> = (list <V> <V>)
    <R> = R | S | R | S | (set <Pair>) | (set <Pair> <Pair>)
    <R> + R | S | (/ <Pair> <R>) | (cp <S> <S>) | A";

const INTENSIONAL: &str = "
    <Atom> = (in <V> <Class>) | (nin <V> <Class>) | (subset <Named> <Class>) | (= <Named> <Class>)
    <Atom> = (subset <Class> <Class>) | (disj <Class> <Class>) | (un <Class> <Named> <Class>)
    <F> + (foreach (in X <S>) <F>) | (foreach (in Y <S>) <F>) | (exists (in X <S>) <F>)
    <F> + (foreach (in (list X Y) R) <F>) | (exists (in (list X Y) R) <F>)
    <F> + (let (list N) (is N (+ I 1)) (& (in N <S>) <F>))
    <S> + (ris (in X <S>) <F>) | (ris (in X <S>) (list) <F> <T>)
    <V> = Y | Z | I | a | 0 | 1
    <Named> = A | B | (set <V> <V>)
    <Class> = (: X <Property>)
    <Property> = (> X <N>) | (=< X <N>) | (neq X <V>) | (= X <V>) | (in X <Named>)
    <Property> = (nin X <Named>) | (integer X)
    <Property> + (& <Property> <Property>) | (or <Property> <Property>) | (neg <Property>)
    <N> = I | J | 0 | 2";

const NUMBERS: &str = "
    <F> = <Atom> | <Atom> | <Atom> | (neg <Atom>)
    <F> + (& <F> <F>) | (or <F> <F>) | (neg <F>) | (implies <F> <F>)
    <Atom> = (< <E> <E>) | (=< <E> <E>) | (=:= <E> <E>) | (> <N> <C>) | (neq <N> <C>) | (in <N> <D>)
    <C> = 0 | 1 | 2
    <N> = I | J | I | J | <C>
    <E> = <N>
    <E> + (+ <E> <E>) | (- <E> <E>) | (* 2 <E>)
    <D> = (set <N>) | (set <N> <C>) | (set <C> <C>) | (set) | (int 0 <C>)
    <R> = (set (list <C> <C>)) | (set (list 0 <N>) (list <C> <C>))";

/// `I` is bound by a domain, and `J` and `K` by definitions.
const LONG_FORMS: &str = "
    <F> + <Long> | <Long> | <Long> | (neg <Long>) | (neg <Long>) | (neg <Long>)
    <Long> = (foreach (in I <D>) (list J) <F> <Def>) | (foreach (in I <D>) (list J) <F> <Def>)
    <Long> = (exists (in I <D>) (list J) <F> <Def>) | (let (list J) <Def> <F>)
    <Long> = (nforeach (in I <D>) (list J) <F> <Def>) | (foreach (in I <D>) <F>)
    <Long> = (foreach (in I <D>) (list J K) (or (> K 0) <F>) (& <Def> (applyTo <R> J K)))
    <Long> = (foreach (list (in I <D>) (in K <D>)) (list J) (or (> K 0) <F>) <Def>)
    <Long> = (foreach (in K <R>) (list I J) <F> (= (list I J) K)) | (exists (in I <D>) <F>)
    <Long> = (= <D> <Ris>) | (in <N> <Ris>) | (subset <Ris> <D>)
    <Ris> = (ris (in I <D>) (list J) <F> <Result> <Def>) | (ris (in I <D>) (list) <F> <Result>)
    <Result> = I | J | (+ I 1) | (- J I) | (* 2 I)
    <Def> = (is J (+ I <C>)) | (is J (- <C> I)) | (applyTo <Table> I J) | (applyTo <Table> I J)
    <Def> = (is J (mod 2 I)) | (size (set I <C>) J) | (= J I)
    <Table> = (set (list <C> <C>)) | (set (list 0 <C>) (list <C> <C>))";

const UNKNOWN_SETS: &str = "
    <Top> = <F> | <Long> | (neg <Long>)
    <Atom> = (in (list <N> <N>) F) | (nin <N> D)
    <D> = D | D
    <R> = F
    <Table> = F | F";

/// `program` completes these. A head has each of `I`, `J` and `V`, or the body is given the others.
const CALLS: &str = "
    <Top> = <F> | <Call> | <Call> | (neg <Call>) | (given W <T> <OnW>)
    <Top> = <Clause> | <Clause> | <Clause>
    <Clause> = (:- (p I V) <Body>) | (:- (q I V) <Body>) | (:- (p I V) <Body>) | (:- (q I V) <Body>)
    <Clause> = (:- (p (list I V) I) <Body>) | (:- (q (+ I 1) V) <Body>) | (:- (p (f V) I) <Body>)
    <Body> = (let (list J) (is J (+ I 1)) <F>) | (let (list J) (= J <C>) <F>)
    <Atom> = <Call> | <Call> | <Call> | (< V <E>) | (=:= <E> V) | (= V <T>) | (is <N> (+ V <N>))
    <Call> = (p <T> <T>) | (q <T> <T>) | (p <T> <T>) | (q <T> <T>) | (below <T> <T>)
    <Call> = (value <T> <N>) | (next <T> <T>) | (first (list <T> <T>) <T>) | <Shaped>
    <Shaped> = (p (list <T> <T>) <N>) | (p (f <T>) <T>) | (integer V) | (in V (int 0 2))
    <T> = <N> | <N> | V | (+ <N> 1) | (- <N> <N>)
    <T> + (+ <T> <T>) | (* 2 <T>) | (div <T> 2) | (mod <T> -2) | (abs <T>) | (min <T> <N>)
    <OnW> = (> W <E>) | (p W <T>) | (q <T> W) | (neg (below W <T>)) | (is <N> (* 2 W)) | (= W <T>)
    <Long> = (foreach (in V (set <T> <T>)) <F>) | (exists (in V (set <T> <T>)) <F>)
    <Def> = (is J (+ V 1)) | (= J (+ I 1))";

/// Whatever gives `X`, `Y` or `S` values gives only those of its domain.
const RULES: &str = "
    <F> = (:- <Ground> <Closed>) | (:- <Ground> <Closed>) | (:- <Ground> true) | <Choice>
    <F> = (:- <Open> (& <Source> <Goal>)) | (:- <Open> (& <Source> <Goal>))
    <F> + (:- <Open> (& (& <Source> <Next>) <Goal>)) | (:- (q Y) (& <Source> <Next>))
    <F> + (:- <Ground> (& (= S <Aggregate>) <OnSet>)) | (:- <Open> (& (= S <Aggregate>) (in X S)))
    <F> + (:- (s S) <SetSource>) | (:- <Open> (& (s S) (in X S))) | (:- false <Closed>)
    <Choice> = (:- a (neg b)) | (:- b (neg a)) | (:- (p X) (& (in X (set 0 1)) (neg (q X))))
    <Choice> = (:- (q X) (& (in X (set 0 1)) (neg (p X))))
    <Bit> = 0 | 1
    <Ground> = a | b | (p <Bit>) | (q <Bit>)
    <Open> = (p X) | (q X) | (p X) | (q X) | <Ground>
    <Source> = (p X) | (q X) | (in X (set 0 1)) | (& (>= X 0) (< X 2)) | (= X <Bit>)
    <Source> + (or <Source> <Source>) | (in X <Aggregate>)
    <Next> = (is Y (- 1 X)) | (p Y) | (& (q Y) (neq X Y))
    <Goal> = <Open> | (neg <Open>) | (neg <Open>) | <Closed> | true
    <Goal> + (& <Goal> <Goal>) | (or <Goal> <Goal>) | (neg <Goal>) | (in X <Aggregate>)
    <Closed> = <Ground> | (neg <Ground>) | (neg <Ground>)
    <Closed> + (& <Closed> <Closed>) | (or <Closed> <Closed>) | (neg <Closed>)
    <Closed> + (size <Aggregate> <Bit>) | (in <Bit> <Aggregate>) | (subset <Aggregate> <Aggregate>)
    <Closed> + (foreach (in Z (set 0 1)) <OnZ>) | (exists (in Z <Aggregate>) <OnZ>)
    <Closed> + (implies <Closed> <Closed>)
    <Aggregate> = (: Z (p Z)) | (: Z (q Z))
    <Aggregate> + (: Z (& (p Z) <OnZ>)) | (: Z (or (p Z) (q Z))) | (ris (in Z (set 0 1)) <OnZ>)
    <OnZ> = (p Z) | (q Z) | (neg (p Z)) | (neg (q Z)) | (> Z 0)
    <OnSet> = (in <Bit> S) | (size S 1) | (s S) | (neg (s S)) | (neq S (set))
    <SetSource> = (= S <Aggregate>) | (= S (set <Bit>)) | (& (subset S <Aggregate>) (size S 1))";

/// `specification` completes these declarations. `e0` and `e1` are the two constants that come with
/// the type `t`, and `stray` is of no type. Each bound variable meets a `<Named>` or has a `dec`, so
/// that its type is inferred.
const CLAUSES: &str = "
    <Type> = (type (enum (list on off)) on off) | (type (enum (list on off)) on off)
    <Type> = (type (enum (list on off)) on off) | (type (enum (list lo mid hi)) lo hi)
    <Type> = (type (sum (list none (some (enum (list yes no))))) none (some yes))
    <Type> = (type (list (enum (list on off)) (enum (list yes))) (list on yes) (list off yes))
    <Type> = (type (sets (enum (list on))) (set) (set on))
    <Type> = (type name name:ann name:bob) | (type int 0 1)
    <Typing> = checked | checked | unchecked | unchecked | generic
    <Order> = forward | backward
    <Helper> = (helper h <Typing> forward <Helping>) | (helper g <Typing> forward <Helping>)
    <Helping> = <Goal> | <Goal> | (& <Member> <Goal>) | (= X <E>) | (in X <S>)
    <Helping> = (= X stray) | (in X (set <E> stray))
    <Goal> = <Atom> | <Atom> | <Atom> | <Member> | <Call> | (neg <Atom>) | (neg <Call>)
    <Goal> + (& <Goal> <Goal>) | (& <Goal> <Goal>) | (or <Goal> <Goal>) | (implies <Goal> <Goal>)
    <Goal> + (neg <Goal>) | <Binder> | <Binder> | <Binder> | (neg <Binder>)
    <Binder> = (foreach (in Y <Named>) <OnY>) | (exists (in Y <Named>) <OnY>)
    <Binder> = (exists Y (& (dec Y t) <OnY>)) | (exists Y (or (& (dec Y t) <OnY>) <OnY>))
    <Binder> = (let (list Y) <Defining> <OnY>) | (let (list Y) <Calling> (nin Y <Named>))
    <Binder> = (= <Named> (ris (in Y <Named>) <OnY>)) | (let (list Y) <Calling> (neq Y C))
    <Defining> = (nin Y <Named>) | (in Y <Named>) | (= Y C)
    <Calling> = (h Y <Named>) | (g Y <Named>)
    <OnY> = <Goal> | (in Y <S>) | (nin Y <S>) | (neq Y <E>) | <Calling>
    <Call> = (h <E> <Named>) | (g <E> <Named>)
    <Member> = (nin Y <Named>) | (in Y <Named>) | (nin Z <Named>) | (neq Y C)
    <Atom> = (in <E> <Named>) | (nin <E> <S>) | (subset <S> <S>) | (subset <Named> <Named>)
    <Atom> = (= <Named> <S>) | (neq <Named> <S>) | (= <E> <E>) | (neq <E> <E>) | (disj <S> <S>)
    <Atom> = (un <S> <S> <S>) | (nsize <Named> 2) | <Rare>
    <Rare> = (dec Y t) | (dec C t) | (dec <Named> (sets t)) | (pfun R) | (in (list <E> <E>) R)
    <Rare> = (dom R <S>) | (applyTo R <E> <E>) | (size <Named> N) | (< N 2) | (> N 0)
    <E> = C | C | X | X | Y | Z | M | e0 | e0 | e1 | stray
    <S> = <Named> | <Named> | <Named> | <Named> | L | (set) | (set <E>) | (set e0 e1) | (/ <E> <Named>)
    <Named> = A | A | A | B | B | K";

const ASKED: &str = "
    <Asked> = (holds p <Typing> <Order> <Goal>) | (holds q <Typing> <Order> <Goal>)
    <Asked> = (fails r <Typing> <Order> <Goal>) | (fails s <Typing> <Order> <Goal>)";

const MACHINES: &str = "
    <Axiom> = (axiom ax1 <Typing> <Order> <Goal>) | (axiom ax2 <Typing> <Order> (or <Goal> <Goal>))
    <Invariant> = (invariant inv1 <Typing> <Order> <Goal>) | (invariant inv2 <Typing> <Order> <Goal>)
    <Initial> = (initial start <Typing> <Order> <Start>)
    <Start> = (& (= A <First>) (= B <First>)) | (& (= A <First>) (= C e0)) | (= A <First>) | <Goal>
    <Start> + (& <Start> <Start>) | (or <Start> <Start>) | (& <Start> (& (= R (set)) (= N 1)))
    <First> = (set) | (set) | K | (set <E>) | (set e0 e1)
    <Operation> = (operation op1 <Typing> <Order> <Step>) | (operation op2 <Typing> <Order> <Step>)
    <Step> = <Update> | (& <Goal> <Update>) | (& <Goal> <Update>)
    <Step> + (& <Step> <Update>) | (& <Step> <Update>) | (or <Step> <Step>)
    <Update> = (= <Next> <S>) | (= A_ (/ <E> A)) | (diff A <Change> A_) | (un A <Change> A_)
    <Update> = (= <Next> <S>) | (inters B <Change> B_) | (subset <Next> <S>) | (= C_ <E>) | <Other>
    <Update> = (in C_ <S>) | (& (= L <S>) (un L <Change> <Next>)) | (h <E> <Next>)
    <Other> = (= R_ (/ (list <E> <E>) R)) | (dares <Named> R R_) | (is N_ (+ N 1)) | (is N_ (- N 1))
    <Next> = A_ | A_ | B_
    <Change> = (set X) | (set X) | I | <S>
    <Theorem> = (theorem thm <Typing> <Order> <Claim> <Proof>)
    <Claim> = <Goal> | (or <Goal> <Goal>) | (or <Goal> (subset <Named> <Next>))
    <Proof> = none | none | (cites <Cited>) | (cites <Cited> <Cited>) | (cites inv1 inv2 op1)
    <Cited> = ax1 | inv1 | inv2 | start | op1 | op2";
