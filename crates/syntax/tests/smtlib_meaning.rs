//! What translated SMT-LIB means, by evaluation, and how models are printed.

use syllog_logic::{Content, Evaluator, Interpretation, Model, Op, Query, Set, Symbol, Value};
use syllog_syntax::smtlib::{self, Command, PrintError, Script};

/// A script that was run to its end.
struct Session {
    script: Script,
    query: Query,
    model: Model,
}

impl Session {
    fn new(text: &str) -> Self {
        let (mut script, mut position, mut last) = (Script::new(), 0, Query::default());
        while let Some(command) = script.command(text, &mut position).unwrap() {
            if let Command::Check { query, .. } = command {
                assert_eq!(query.first_ill_formed(script.terms()), None);
                last = query;
            }
        }
        Self { script, query: last, model: Model::default() }
    }

    fn symbol(&self, name: &str) -> Symbol {
        let terms = self.script.terms();
        let named = |term| match terms.op(term) {
            Op::Apply(symbol) if &*terms.declaration(symbol).name == name => Some(symbol),
            _ => None,
        };
        self.query.subterms(terms).into_iter().find_map(named).expect(name)
    }

    fn set(&mut self, name: &str, value: Value) {
        self.model.symbols.insert(self.symbol(name), Interpretation::constant(value));
    }

    fn request(&mut self, term: &str) -> smtlib::Request {
        match self.script.command(&format!("(get-value ({term}))"), &mut 0) {
            Ok(Some(Command::GetValue(mut requests))) => requests.remove(0),
            other => panic!("{term}: {other:?}"),
        }
    }

    fn value(&mut self, term: &str) -> String {
        let request = self.request(term);
        self.script.printer(&mut self.model).value(&request).expect(term)
    }

    /// Gives a variable the value of a closed term.
    fn assign(&mut self, name: &str, term: &str) {
        let term = self.request(term).term;
        let value = Evaluator::new(self.script.terms(), &mut self.model).value(term).unwrap();
        self.set(name, value);
    }

    fn truths(&mut self) -> Vec<bool> {
        let mut evaluator = Evaluator::new(self.script.terms(), &mut self.model);
        self.query.assertions.iter().map(|&formula| evaluator.holds(formula).unwrap()).collect()
    }
}

const PRELUDE: &str = "
    (define-sort Pairs (X) (Relation X X))
    (define-const none (Set Int) (as set.empty (Set Int)))
    (define-const s (Set Int) (set.insert 1 2 (set.singleton 3)))
    (define-const r (Pairs Int) (set.insert (tuple 1 2) (set.singleton (tuple 2 3))))
    (define-fun odd ((x Int)) Bool (= (mod x 2) 1))
    (define-fun has-larger ((y Int)) Bool (set.some (lambda ((x Int)) (> x y)) s))
    (define-fun size ((x (Set Int))) Int (card x))
    (define-fun plus-size ((x Int)) Int (+ x (size s)))
    (define-fun swap ((p (Tuple Int Int))) (Tuple Int Int) ((_ tuple.project 1 0) p))
    (define-const large (Set Int) (set.comprehension ((z Int)) (> z 2) z))
    (define-fun card ((x Int)) Int 7)";

fn check_values(table: &[(&str, &str)]) {
    let mut session = Session::new(PRELUDE);
    for (term, expected) in table {
        assert_eq!(session.value(term), *expected, "{term}");
    }
}

#[test]
fn names_are_hygienic() {
    check_values(&[
        ("(let ((a 1) (b 2)) (let ((a b) (b a)) (- a b)))", "1"),
        ("(let ((a 1)) (+ (let ((a 5)) a) |a|))", "6"),
        ("(let ((s none)) (plus-size 1))", "4"),
        ("(set.filter (lambda ((x Int)) (has-larger x)) s)", "(set.insert 1 (set.singleton 2))"),
        ("(+ (card 0) (size s))", "10"),
    ]);
}

#[test]
fn booleans_and_integers() {
    check_values(&[
        ("(=> false true false)", "true"),
        ("(xor true true true)", "true"),
        ("(= 1 1 2)", "false"),
        ("(distinct 1 2 1)", "false"),
        ("(distinct (< 1 2) false)", "true"),
        ("(ite (> 1 2) false (>= 2 2 1))", "true"),
        ("(< 1 2 2)", "false"),
        ("(set.card (set.insert (< 1 2) true (set.singleton (= 1 2))))", "2"),
        ("(tuple (div (- 7) 2) (div 7 (- 2)) (div (- 7) (- 2)))", "(tuple (- 4) (- 3) 4)"),
        ("(tuple (mod (- 7) 2) (mod 7 (- 2)) (mod (- 7) (- 1 4)))", "(tuple 1 1 2)"),
        ("(tuple (- 10 1 2) (abs (- 3)) (* 2 3 4) (div 20 2 3))", "(tuple 7 3 24 3)"),
        ("(tuple ((_ divisible 3) (- 6)) ((_ divisible 3) 7))", "(tuple true false)"),
        ("(* 4294967296 4294967296)", "18446744073709551616"),
    ]);
}

#[test]
fn sets_in_every_dialect() {
    check_values(&[
        ("(setminus (union s (singleton 4)) s)", "(set.singleton 4)"),
        ("(set.intersect s (set.range 3 9))", "(set.singleton 3)"),
        ("(set.difference s s)", "(as set.empty (Set Int))"),
        ("(and (set.in 1 s) (subset none s) (set.is_empty none))", "true"),
        ("(set.is_singleton s)", "false"),
        ("(set.size (set.insert none (set.union s s) (set.singleton s)))", "2"),
        ("(= (set.map odd s) (set.insert false (set.singleton true)))", "true"),
        ("(tuple (set.all odd s) (set.some odd s) (set.all odd none))", "(tuple false true true)"),
    ]);
}

#[test]
fn relations_and_quantifiers() {
    check_values(&[
        ("(rel.join r r)", "(set.singleton (tuple 1 3))"),
        ("(rel.join (set.singleton (tuple 2)) (rel.transpose r))", "(set.singleton (tuple 1))"),
        (
            "(rel.transpose (rel.product (rel.join r r) (set.singleton (tuple true))))",
            "(set.singleton (tuple true 3 1))",
        ),
        ("(rel.iden ((_ rel.project 1) (rel.join r r)))", "(set.singleton (tuple 3 3))"),
        ("(= (set.map swap r) (rel.transpose r))", "true"),
        ("((_ tuple.update 1) (ite (odd 2) (tuple 1 2) (tuple 3 4)) 9)", "(tuple 3 9)"),
        (
            "(forall ((p (Tuple Int Int))) (=> (set.member p r) (odd ((_ tuple.select 0) p))))",
            "false",
        ),
        ("(forall ((x Int)) (forall ((y Int)) (=> (set.member (tuple x y) r) (< x y))))", "true"),
        (
            "(exists ((x Int)) (and (set.member x s) (set.all (lambda ((y Int)) (< y x)) s)))",
            "false",
        ),
        ("(forall ((a Bool)) (exists ((b Bool)) (xor a b)))", "true"),
        ("(exists ((u UnitTuple)) (= u tuple.unit))", "true"),
    ]);
}

#[test]
fn a_comprehension_may_be_infinite() {
    check_values(&[
        ("(tuple (set.member 7 large) (set.member 2 large))", "(tuple true false)"),
        ("(set.inter large s)", "(set.singleton 3)"),
        ("(set.size (set.minus s large))", "2"),
        ("(set.subset s large)", "false"),
        ("(set.subset s (set.insert 1 2 large))", "true"),
        ("(set.member 1 (ite (odd 1) large s))", "false"),
        (
            "(set.member (tuple 4 3) (set.comprehension ((a Int) (b Int)) (< a b) (tuple b a)))",
            "true",
        ),
        ("(set.comprehension ((z Int)) (< 0 z 3) (* 5 z))", "(set.insert 5 (set.singleton 10))"),
        ("(set.comprehension ((b Bool)) (not b) b)", "(set.singleton false)"),
    ]);
}

#[test]
fn division_by_zero_is_some_function() {
    let mut session = Session::new("(assert (= (div 1 0) 5)) (assert (= (mod 1 0) 5)) (check-sat)");
    session.assign("@div_by_zero", "5");
    session.assign("@mod_by_zero", "6");
    assert_eq!(session.truths(), [true, false]);
}

#[test]
fn selectors_are_tied_to_their_tuple() {
    let mut session = Session::new(
        "(declare-const t (Tuple Int (Tuple Bool Int))) (declare-fun f (Bool) (Tuple Int))
         (assert (= ((_ tuple.select 1) ((_ tuple.select 1) t)) 2))
         (assert (forall ((b Bool)) (= ((_ tuple.select 0) (f b)) 4))) (check-sat)",
    );
    let values = [("t", "(tuple 1 (tuple true 2))"), ("t@0", "1"), ("t@1", "(tuple true 2)")];
    let more = [("t@1@0", "true"), ("t@1@1", "2"), ("f", "(tuple 4)"), ("f@0", "4")];
    values.into_iter().chain(more).for_each(|(name, term)| session.assign(name, term));
    assert_eq!(session.truths(), [true; 5]);
    session.assign("t", "(tuple 1 (tuple true 3))");
    session.assign("f", "(tuple 5)");
    assert_eq!(session.truths(), [true, true, true, false, false]);
    assert_eq!(session.value("((_ tuple.select 0) (f true))"), "5");
}

#[test]
fn the_universe_includes_variables_and_applications_but_no_literals() {
    let mut session = Session::new(
        "(declare-const a (Set Int)) (assert (set.member 2 (set.complement a)))
         (declare-fun f (Int) (Set Int)) (assert (set.subset (f 0) (set.insert 9 50 a))) (check-sat)",
    );
    session.assign("a", "(set.singleton 1)");
    session.assign("f", "(set.singleton 9)");
    for (universe, expected) in [
        ("(set.range 1 9)", [true, true, true, true]),
        ("(set.range 2 9)", [true, true, false, true]),
        ("(set.range 1 2)", [true, true, true, false]),
    ] {
        session.assign("@universe", universe);
        assert_eq!(session.truths(), expected);
    }
}

#[test]
fn a_quantified_sort_is_not_empty() {
    let mut session =
        Session::new("(declare-sort E 0) (assert (forall ((x E)) false)) (check-sat)");
    let nothing = session.model.values.set([]);
    session.model.sorts.insert("E".into(), nothing);
    session.assign("@inhabitant", "0");
    assert_eq!(session.truths(), [true, false]);
}

#[test]
fn a_model_is_completed_and_printed() {
    let mut session = Session::new(
        "(declare-sort E 0) (declare-sort Box 1) (declare-const e (Set E)) (declare-const |a b| Int)
         (declare-fun f (E Int) Bool) (declare-const x E) (declare-const u (Tuple (Box E) UnitTuple))
         (assert (! (and (set.member x e) (! (f x |a b|) :named inner)) :named outer)) (check-sat)",
    );
    let values = &mut session.model.values;
    let atom = values.construct("k", vec![]);
    let [four, nine, minus] = [4, 9, -1].map(|n| values.integer(n));
    let [yes, no] = ["true", "false"].map(|name| values.construct(name, vec![]));
    let (all, some) = (values.set([atom, four, nine]), values.set([atom, four]));
    session.model.sorts.insert("E".into(), all);
    let table = [(vec![nine, minus], yes), (vec![no, no], yes)].into();
    session.model.symbols.insert(session.symbol("f"), Interpretation { table, otherwise: no });
    for (name, value) in [("e", some), ("x", nine), ("a b", minus)] {
        session.set(name, value);
    }
    let mut printer = session.script.printer(&mut session.model);
    insta::assert_snapshot!(printer.model().unwrap(), @r"
    (
    (define-fun e () (Set E) (set.insert (as @E_0 E) (set.singleton (as @E_1 E))))
    (define-fun |a b| () Int (- 1))
    (define-fun f ((_arg_1 E) (_arg_2 Int)) Bool (ite (and (= _arg_1 (as @E_2 E)) (= _arg_2 (- 1))) true false))
    (define-fun x () E (as @E_2 E))
    (define-fun u () (Tuple (Box E) UnitTuple) (tuple (as |@(Box E)_0| (Box E)) tuple.unit))
    )
    ");
    assert_eq!(printer.assignment().unwrap(), "((inner true) (outer false))");
    assert_eq!(printer.bindings().unwrap()[1], ("a b".into(), "(- 1)".into()));

    let run = Set::new(&session.model.values, [], [(0.into(), 3_000_000.into())]);
    let run = session.model.values.make(Content::Set(run));
    session.model.sorts.insert("E".into(), run);
    session.set("e", run);
    let printed = session.script.printer(&mut session.model).model();
    assert_eq!(printed, Err(PrintError::TooLarge("E".into())));
}

#[test]
fn printed_values_read_back() {
    let mut session = Session::new(PRELUDE);
    for term in [
        "(set.insert (- 5) (set.range 0 40))",
        "(set.insert none (set.singleton s))",
        "(tuple r tuple.unit)",
    ] {
        let printed = session.value(term);
        assert_eq!(session.value(&format!("(= {term} {printed})")), "true");
    }
    let printed = session.value("(set.range 1 3000000)");
    assert_eq!(printed, "(set.comprehension ((x Int)) (and (<= 1 x) (<= x 3000000)) x)");
}

#[test]
fn a_core_names_whole_assertions_and_the_owners_of_side_assertions() {
    let session = Session::new(
        "(declare-const p Bool) (declare-fun f (Int) (Set Int)) (assert (! p :named |a 1|))
         (assert (or p (! (not p) :named part))) (assert (! (set.is_empty (f 0)) :named b))
         (check-sat-assuming ((not p) (set.is_empty (as set.universe (Set Int)))))",
    );
    assert_eq!(session.query.assertions.len(), 6);
    assert_eq!(session.script.unsat_core(&[0, 1, 3]), "(|a 1|)");
    assert_eq!(session.script.unsat_core(&[5]), "(b)");
    assert_eq!(session.script.unsat_assumptions(&[0, 3]), "((not p))");
}

type Relation = std::collections::BTreeSet<Vec<u8>>;

fn relation_text(relation: &Relation, arity: usize) -> String {
    let empty = format!("(as set.empty (Relation {}))", "Int ".repeat(arity));
    let tuple = |row: &Vec<u8>| row.iter().map(|cell| format!(" {cell}")).collect::<String>();
    relation.iter().fold(empty, |rest, row| format!("(set.insert (tuple{}) {rest})", tuple(row)))
}

#[test]
fn relational_operators_agree_with_naive_ones() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (m, n) = (rng.usize(2..4), rng.usize(1..4));
        let mut random = |arity| {
            (0..rng.u8(..6))
                .map(|_| (0..arity).map(|_| rng.u8(..3)).collect())
                .collect::<Relation>()
        };
        let (r, s, u) = (random(m), random(n), random(1));
        let pairs = || r.iter().flat_map(|a| s.iter().map(move |b| (a, b)));
        let joined =
            pairs().filter(|(a, b)| a[m - 1] == b[0]).map(|(a, b)| [&a[..m - 1], &b[1..]].concat());
        let starts_low = |row: &&Vec<u8>| row[0] < 2;
        let (left, right, unary) =
            (relation_text(&r, m), relation_text(&s, n), relation_text(&u, 1));
        let of_row = |body: &str| format!("(lambda ((t (Tuple {}))) {body})", "Int ".repeat(m));
        let low = of_row("(< ((_ tuple.select 0) t) 2)");
        let expected: [(String, Relation, usize); 6] = [
            (format!("(rel.join {left} {right})"), joined.collect(), m + n - 2),
            (
                format!("(rel.product {left} {right})"),
                pairs().map(|(a, b)| [&a[..], b].concat()).collect(),
                m + n,
            ),
            (
                format!("(rel.transpose {left})"),
                r.iter().map(|row| row.iter().rev().copied().collect()).collect(),
                m,
            ),
            (format!("(rel.iden {unary})"), u.iter().map(|row| vec![row[0]; 2]).collect(), 2),
            (
                format!("(set.filter {low} {left})"),
                r.iter().filter(starts_low).cloned().collect(),
                m,
            ),
            (
                format!("(set.map {} {left})", of_row("(tuple (+ ((_ tuple.select 1) t) 1))")),
                r.iter().map(|row| vec![row[1] + 1]).collect(),
                1,
            ),
        ];
        let mut session = Session::new("");
        for (term, relation, arity) in expected {
            assert_eq!(
                session.value(&format!("(= {term} {})", relation_text(&relation, arity))),
                "true",
                "{term}"
            );
        }
        let count = r.iter().filter(starts_low).count();
        assert_eq!(
            session.value(&format!("(set.all {low} {left})")),
            (count == r.len()).to_string()
        );
        assert_eq!(session.value(&format!("(set.some {low} {left})")), (count > 0).to_string());
    }
}
