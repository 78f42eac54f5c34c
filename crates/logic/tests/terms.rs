//! Well-formed terms, what the store knows of them, binders and their generators.

mod text;

use syllog_logic::{EvalError, Op, Shape, Terms, shape};
use text::{Text, holds};

#[test]
fn only_an_equation_is_unordered() {
    let mut text = Text::default();
    assert_eq!(text.term("(= x y)"), text.term("(= y x)"));
    assert_ne!(text.term("(= x y)"), text.term("(= x x)"));
    assert_ne!(text.term("(sub x y)"), text.term("(sub y x)"));
}

#[test]
fn ill_formed_terms_have_no_kind() {
    #[rustfmt::skip]
    let sources = [
        "(cup x)", "(cup x y x)", "(in p x)", "(not x)", "(is x y)", "{(# int)}", "(cup (f x) (f x y))",
        "(collect 1 $0)", "(collect 1 $0 (is $0 int))", "(collect 1 $0 (in $0 {$0}))",
        "(collect 1 $0 (in (+ $0 1) x))", "(collect 2 $0 (in $0 $1) (in $1 $0))",
        "(natural x y)", "$65536", "w4294967294", "(exists 65537)",
    ];
    for source in sources {
        let mut text = Text::default();
        let term = text.term(source);
        assert_eq!(text.terms.kind(term), None, "{source}");
    }
}

#[test]
fn terms_whose_hashes_collide_stay_apart() {
    // Among so many hashes of 32 bits, some 30 pairs are equal.
    let mut terms = Terms::new();
    for number in 0..500_000 {
        assert_eq!(terms.make(Op::Witness(number), &[]).index(), number as usize);
    }
}

#[test]
fn a_store_forgets_its_later_terms() {
    let mut text = Text::default();
    let (parts, set) = (text.list("x y"), text.term("{x y}"));
    let (count, footprint) = (text.terms.count(), text.terms.footprint());
    let union = text.terms.make(Op::Union, &parts);
    assert_eq!(text.terms.find(Op::Union, &parts), Some(union));
    text.terms.truncate(count);
    assert_eq!((text.terms.count(), text.terms.footprint()), (count, footprint));
    assert_eq!(text.terms.find(Op::Union, &parts), None);
    assert_eq!(text.terms.find(Op::Enumerate, &parts), Some(set));
}

#[test]
fn a_term_knows_what_it_holds() {
    // Its depth, loose variables, witnesses and spelled members; whether it is ground and plain.
    for (source, counts, tests) in [
        ("1", [0, 0, 0, 0], [true, true]),
        ("x", [0, 0, 0, 0], [false, true]),
        ("(f 1)", [1, 0, 0, 0], [false, false]),
        ("w70", [0, 0, 71, 0], [false, true]),
        ("w5000", [0, 0, 5001, 0], [false, true]),
        ("$65535", [0, 65536, 0, 0], [true, false]),
        ("(is 1 @U)", [1, 0, 0, 0], [false, false]),
        ("(exists 2 (in $4 $0))", [2, 3, 0, 0], [true, false]),
        ("('c w1 w1 {2 2})", [2, 0, 2, 0], [false, true]),
        ("{1 (+ 1 1)}", [2, 0, 0, 2], [true, false]),
        ("(cup {1 2} (cup {3} x))", [3, 0, 0, 5], [false, true]),
        ("(cup x {1})", [2, 0, 0, 2], [false, false]),
        ("(cup {(+)} x)", [2, 0, 0, 2], [false, false]),
        ("(cup {1} (cap x x))", [2, 0, 0, 2], [false, false]),
    ] {
        let mut text = Text::default();
        let (it, terms) = (text.term(source), &text.terms);
        assert!(terms.kind(it).is_some(), "{source}");
        let found = [terms.depth(it), terms.loose(it), terms.witnesses(it), terms.spelled(it)];
        assert_eq!((found, [terms.is_ground(it), terms.is_plain(it)]), (counts, tests), "{source}");
    }
}

#[test]
fn a_term_may_hold_its_variables_and_seldom_others() {
    let mut text = Text::default();
    let (variables, term) = (text.list("x y w0 w1"), text.term("{x ('c w1)}"));
    let held = Vec::from_iter(variables.iter().map(|&it| text.terms.may_hold(term, it)));
    assert_eq!(held, [true, false, false, true]);
    assert!(variables.iter().all(|&it| text.terms.may_hold(it, it)));
    // This one shares its bit with `w1`, but is younger than the term.
    let later = text.term("w65");
    assert!(!text.terms.may_hold(term, later));
}

#[test]
fn a_head_tells_the_shape() {
    let mut text = Text::default();
    let c = text.terms.name("c");
    for (sources, expected) in [
        ("{} (cup x y) (cap x y) (diff x y) (.. x y) (collect 0 x) (set any)", Some(Shape::Set)),
        ("1 (# x) (+) (* x y) (div x y) int", Some(Shape::Integer)),
        ("('c x y) (:c any any)", Some(Shape::Construct(c, 2))),
        ("x n w0 (ite p 1 1) any @U (either int)", None),
    ] {
        for term in text.list(sources) {
            assert_eq!(shape(&text.terms, term), expected, "{sources}");
        }
    }
}

#[test]
fn each_operator_has_its_meaning() {
    for (formula, truth) in [
        ("(and (= 1 1) (= 2 2))", true),
        ("(and (= 1 1) (= 1 2))", false),
        ("(iff (= 1 2) (= 2 3))", true),
        ("(iff (= 1 1) (= 2 3))", false),
        ("(distinct 1 2 'a)", true),
        ("(distinct 1 2 (+ 1))", false),
        ("(= ('c (ite (and) 1 2) (ite (or) 1 2)) ('c 1 2))", true),
        ("(= ('c (div 7 2) (div -7 2) (div 7 -2) (div 7 0)) ('c 3 -4 -3 0))", true),
        ("(natural ('s 1))", false),
        ("(iff (natural 'z) (or (natural 'z) (or)))", true),
        ("(iff (natural (+ 1)) (natural 1))", true),
    ] {
        assert_eq!(holds(formula), Ok(truth), "{formula}");
    }
    let mut text = Text::default();
    let (x, y) = (text.term("x"), text.term("y"));
    assert_eq!(text.terms.minus(x, y), text.term("(+ x (* -1 y))"));
}

#[test]
fn loose_variables_are_counted_from_outside() {
    let mut text = Text::default();
    let formula = text.term("(and (in $0 $0) (exists 2 (in $1 $3) (exists 3 (= $9 $4))))");
    assert_eq!(text.terms.loose_variables(formula), [0, 1, 4]);
}

#[test]
fn binding_and_instances_pass_under_inner_binders() {
    let mut text = Text::default();
    let (variables, body) = (text.list("x y"), text.list("(exists 1 (in $0 x) (= $0 y))"));
    let binder = text.terms.exists(&variables, &body);
    assert_eq!(binder, text.term("(exists 2 (exists 1 (in $0 $1) (= $0 $2)))"));
    assert_eq!(text.terms.instantiate(binder, &variables), body);
    let (call, n) = (text.term("(natural 1)"), text.term("1"));
    let unfolded = text.term("(or (= 1 'z) (exists 1 (= 1 ('s $0)) (natural $0)))");
    assert_eq!([call, n].map(|it| text.terms.unfold(it)), [Some(unfolded), None]);
}

#[test]
fn generators_list_every_solution() {
    for formula in [
        "(= (collect 2 $1 (in $1 $0) (in $0 {{1} {2} 3})) {1 2})",
        "(= (collect 1 $0 (in ('c $0 $0) {('c 1 1) ('c 2 3) ('d 4 4) ('c 5) 6})) {1})",
        "(= (collect 1 $0 (in ('c $0 (+ 1 1)) {('c 1 2) ('c 2 3)})) {1})",
        "(= (collect 2 $1 (= (* $0 $0) $1) (in $0 (.. -2 2))) {0 1 4})",
        "(exists 1 (is $0 (set @U)) (= (# $0) 3))",
        "~(exists 1 (is $0 (set @U)) (= (# $0) 4))",
        "(exists 1 (is $0 (:c @U (either :b :d))) (in $0 (cup {('c 2 'd)} {$0})) (distinct $0 ('c 2 'b)))",
        "(is (.. 1 3) (set (either @U int)))",
        "~(is (.. 1 3) (set @U))",
        "(is (.. 1 2) (set @U))",
        "(is {} (set @V))",
        "(= (# (diff (.. 1 1000000000000) {7})) 999999999999)",
    ] {
        assert_eq!(holds(formula), Ok(true), "{formula}");
    }
}

#[test]
fn what_cannot_be_settled_is_an_error() {
    let unbounded = "(exists 1 (is $0 int) (<= $0 0))";
    assert_eq!(holds(&format!("(or {unbounded} (= 1 1))")), Ok(true));
    assert_eq!(holds(&format!("(or {unbounded} (= 1 2))")), Err(EvalError::Unbounded));
    assert_eq!(holds("(exists 1 (is (+ $0) @U))"), Err(EvalError::Unbounded));
    assert_eq!(holds("(= x 1)"), Err(EvalError::Missing("x".into())));
    assert_eq!(holds("(is 1 @V)"), Err(EvalError::Missing("V".into())));
    assert_eq!(holds("(= w0 $0)"), Err(EvalError::IllFormed));
    assert_eq!(
        holds("(exists 1 (in $0 (.. 1 1000000000)) (or (= $0 0)))"),
        Err(EvalError::TooLarge)
    );
}

#[test]
fn a_literal_is_an_atom_and_a_parity() {
    let mut text = Text::default();
    let atom = text.term("(in x y)");
    for (formula, holds) in [("(in x y)", true), ("~(in x y)", false), ("~~(in x y)", true)] {
        let formula = text.term(formula);
        assert_eq!(text.terms.literal(formula), (atom, holds));
    }
}
