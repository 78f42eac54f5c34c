//! Well-formed terms, binders and their generators.

mod text;

use syllog_logic::EvalError;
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
    ];
    for source in sources {
        let mut text = Text::default();
        let term = text.term(source);
        assert_eq!(text.terms.kind(term), None, "{source}");
    }
}

#[test]
fn binding_and_instances_pass_under_inner_binders() {
    let mut text = Text::default();
    let (variables, body) = (text.list("x y"), text.list("(exists 1 (in $0 x) (= $0 y))"));
    let binder = text.terms.exists(&variables, &body);
    assert_eq!(binder, text.term("(exists 2 (exists 1 (in $0 $1) (= $0 $2)))"));
    assert_eq!(text.terms.instantiate(binder, &variables), body);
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
