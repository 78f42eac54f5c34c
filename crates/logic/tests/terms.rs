//! Well-formed terms, binders and their generators, and the limits on work.

mod text;

use syllog_logic::{
    EvalError, Evaluator, Integer, Kind, MAX_DEPTH, Model, Op, Term, Terms, with_deep_stack,
};
use text::Text;

fn holds(formula: &str) -> Result<bool, EvalError> {
    let (mut text, mut model) = (Text::default(), Model::default());
    let (formula, domain) = (text.term(formula), text.term("{1 2 'a}"));
    let domain = Evaluator::new(&text.terms, &mut model).value(domain)?;
    model.sorts.insert("U".into(), domain);
    Evaluator::new(&text.terms, &mut model).with_fuel(1_000_000).holds(formula)
}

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
fn a_run_of_long_integers_costs_its_length() {
    let over =
        |low: Integer| holds(&format!("(exists 1 (in $0 (.. {low} (+ {low} 1000))) (in $0 $0))"));
    assert_eq!(over(Integer::ONE), Ok(false));
    assert_eq!(over(Integer::ONE << 80_000), Err(EvalError::TooLarge));
}

/// A small formula with a wide part that stands under every number of binders up to `levels`.
fn under_many_scopes(terms: &mut Terms, levels: u32) -> Term {
    let variable = terms.make(Op::Bound(levels), &[]);
    let mut formula = terms.distinct(&vec![variable; 10_000]);
    for _ in 0..levels {
        let bound = terms.make(Op::Exists(1), &[formula]);
        formula = terms.or(&[bound, formula]);
    }
    formula
}

#[test]
fn a_term_shared_under_many_scopes_costs_limited_work() {
    for (levels, fits) in [(10, true), (20_000, false)] {
        let job = || {
            let mut terms = Terms::new();
            let (formula, zero) = (under_many_scopes(&mut terms, levels), terms.integer(0));
            let set = terms.make(Op::Comprehension(0), &[zero, formula]);
            let binder = terms.make(Op::Exists(levels + 1), &[formula]);
            let instance = terms.instantiate(binder, &vec![zero; levels as usize + 1])[0];
            [set, instance].map(|term| terms.kind(term).is_some())
        };
        assert_eq!(with_deep_stack(job).unwrap(), [fits; 2]);
    }
}

#[test]
fn a_binder_with_many_tests_needs_no_deep_stack() {
    assert_eq!(holds(&format!("(exists 0 {})", "(and) ".repeat(200_000))), Ok(true));
}

#[test]
fn the_deepest_term_fits_the_deep_stack() {
    let mut terms = Terms::new();
    let mut formula = terms.truth(true);
    for _ in 0..MAX_DEPTH {
        formula = terms.make(Op::Exists(0), &[formula]);
    }
    let deeper = terms.not(formula);
    assert_eq!([terms.kind(formula), terms.kind(deeper)], [Some(Kind::Formula), None]);
    let job = || Evaluator::new(&terms, &mut Model::default()).holds(formula);
    assert_eq!(with_deep_stack(job).unwrap(), Ok(true));
}

#[test]
fn literals_count_in_the_footprint_after_their_terms_are_forgotten() {
    let mut terms = Terms::new();
    terms.integer(Integer::ONE << 64_000);
    terms.construct(&"a".repeat(8000), &[]);
    terms.truncate(0);
    assert!(terms.footprint() >= 2000);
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

#[test]
fn the_meter_counts_work_that_leaves_nothing_behind() {
    let mut text = Text::default();
    let (list, range) = (format!("{{{}}}", "1 ".repeat(1000)), "(in $0 (.. 1 1000))");
    let (_, formula) = (text.term(&list), text.term(&format!("(exists 1 {range} (in $0 $0))")));
    let binder = text.term(&format!("(exists 1 (in $0 {{$0 {}}}))", "1 ".repeat(1000)));
    let work = |job: &dyn Fn(&mut Terms)| {
        let mut terms = text.terms.clone();
        job(&mut terms);
        assert_eq!(terms.count(), text.terms.count());
        let work = terms.meter().take();
        assert_eq!(terms.meter().take(), 0);
        work
    };
    assert_eq!(work(&|_| {}), 0);
    let ones = |terms: &mut Terms| vec![terms.integer(1); 1000];
    let jobs: [&dyn Fn(&mut Terms); 4] = [
        &|terms| {
            let ones = ones(terms);
            terms.enumerate(&ones);
        },
        &|terms| _ = terms.name(&"a".repeat(16_000)),
        &|terms| _ = terms.generators(binder),
        &|terms| _ = Evaluator::new(terms, &mut Model::default()).holds(formula),
    ];
    for job in jobs {
        assert!((1000..100_000).contains(&work(job)));
    }
}

#[test]
fn a_product_costs_the_lengths_of_both_factors() {
    let square = |bits: usize| {
        let mut terms = Terms::new();
        let long = terms.integer(Integer::ONE << bits);
        let square = terms.product(long, long);
        Evaluator::new(&terms, &mut Model::default()).with_fuel(1_000_000).value(square).map(drop)
    };
    assert_eq!([square(200_000), square(300_000)], [Ok(()), Err(EvalError::TooLarge)]);
}
