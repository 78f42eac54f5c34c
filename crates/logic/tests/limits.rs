//! The limits on stack, memory and work.

mod text;

use syllog_logic::{
    EvalError, Evaluator, Integer, Kind, MAX_DEPTH, Model, Op, Term, Terms, with_deep_stack,
};
use text::{Text, holds};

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
fn a_product_costs_the_lengths_of_both_factors() {
    let square = |bits: usize| {
        let mut terms = Terms::new();
        let long = terms.integer(Integer::ONE << bits);
        let square = terms.product(long, long);
        Evaluator::new(&terms, &mut Model::default()).with_fuel(1_000_000).value(square).map(drop)
    };
    assert_eq!([square(200_000), square(300_000)], [Ok(()), Err(EvalError::TooLarge)]);
}

#[test]
fn a_recursion_with_many_variables_stays_on_the_stack() {
    // p(x) is ∃y₁ … y₅₀₀. y₁ = x + 1 ∧ … ∧ y₅₀₀ = x + 1 ∧ p(y₅₀₀).
    let mut terms = Terms::new();
    let (any, one, predicate) = (terms.any_sort(), terms.integer(1), terms.predicate("p", 1));
    let x = terms.variable("x", any);
    let next = terms.sum(&[x, one]);
    let ys: Vec<_> = (0..500).map(|_| terms.variable("y", any)).collect();
    let mut conditions: Vec<_> = ys.iter().map(|&y| terms.equal(y, next)).collect();
    conditions.push(terms.call(predicate, &ys[499..]));
    let body = terms.exists(&ys, &conditions);
    terms.define(predicate, &[x], body);
    let call = terms.call(predicate, &[one]);
    let truth = with_deep_stack(|| Evaluator::new(&terms, &mut Model::default()).holds(call));
    assert_eq!(truth.unwrap(), Err(EvalError::TooLarge));
}

#[test]
fn nested_binders_cannot_take_stack_without_end() {
    let nested = |levels| {
        let mut text = Text::default();
        let conditions = Vec::from_iter((0..16).map(|i| text.term(&format!("(= ${i} 0)"))));
        let mut set = text.term("0");
        for _ in 0..levels {
            set = text.terms.make(Op::Comprehension(16), &[&[set][..], &conditions].concat());
        }
        let job = || Evaluator::new(&text.terms, &mut Model::default()).value(set).map(drop);
        with_deep_stack(job).unwrap()
    };
    assert_eq!([nested(15_625), nested(15_626)], [Ok(()), Err(EvalError::TooLarge)]);
}

#[test]
fn one_instance_cannot_order_generators_without_end() {
    // One comprehension stands under 1,000 numbers of binders, and so has 1,000 instances.
    let mut text = Text::default();
    let args = [text.list("$3000"), text.many_generators()].concat();
    let terms = &mut text.terms;
    let set = terms.make(Op::Comprehension(2000), &args);
    let formula = terms.subset(set, set);
    let scopes = Vec::from_iter((0..1000).map(|count| terms.make(Op::Exists(count), &[formula])));
    let binder = terms.make(Op::Exists(1001), &scopes);
    let values = Vec::from_iter((0..=1000).map(|value| terms.integer(value)));
    let instance = terms.instantiate(binder, &values);
    assert!(terms.kind(instance[0]).is_some() && terms.kind(instance[999]).is_none());
}

#[test]
fn the_subsets_of_a_sort_cannot_copy_long_integers_without_end() {
    let subsets = |words: usize| {
        let mut text = Text::default();
        let (formula, mut model) = (text.term("(exists 1 (is $0 (set @U)))"), Model::default());
        let long = (0..8).map(|i| model.values.integer((Integer::ONE << (64 * words)) + 2 * i));
        let long = Vec::from_iter(long);
        model.sorts.insert("U".into(), model.values.set(long));
        Evaluator::new(&text.terms, &mut model).with_fuel(1_000_000).holds(formula)
    };
    assert_eq!([subsets(100), subsets(1000)], [Ok(true), Err(EvalError::TooLarge)]);
}

#[test]
fn a_sort_lists_at_most_65536_values() {
    let lists = |sort: &str, size: u32| {
        let (mut text, mut model) = (Text::default(), Model::default());
        let (sort, domain) = (text.term(sort), text.term(&format!("(.. 1 {size})")));
        let domain = Evaluator::new(&text.terms, &mut model).value(domain).unwrap();
        model.sorts.insert("U".into(), domain);
        Evaluator::new(&text.terms, &mut model).extension(sort).map(drop)
    };
    for (sort, most) in [("(either @U)", 1 << 16), ("(:c @U @U)", 1 << 8)] {
        assert_eq!([lists(sort, most), lists(sort, most + 1)], [Ok(()), Err(EvalError::Unbounded)]);
    }
}

#[test]
fn calls_nest_to_a_fixed_depth() {
    let natural = |number: u32| {
        let mut text = Text::default();
        let (call, zero) = (text.term("(natural 'z)"), text.term("'z"));
        let term = (0..number).fold(zero, |inner, _| text.terms.construct("s", &[inner]));
        let call = text.terms.make(text.terms.op(call), &[term]);
        with_deep_stack(|| Evaluator::new(&text.terms, &mut Model::default()).holds(call)).unwrap()
    };
    // The definition is 5 deep, and each call but the first has two variables in scope.
    assert_eq!([natural(10_415), natural(10_416)], [Ok(true), Err(EvalError::TooLarge)]);
}

#[test]
fn a_plain_set_spells_out_at_most_two_to_the_24() {
    let mut text = Text::default();
    let (x, terms) = (text.term("x"), &mut text.terms);
    let list = terms.enumerate(&vec![x; (1 << 16) - 1]);
    let most = (0..1 << 8).fold(x, |tail, _| terms.union(list, tail));
    let empty = terms.empty();
    let more = terms.union(empty, most);
    assert_eq!([terms.is_plain(most), terms.is_plain(more)], [true, false]);
}

#[test]
fn earlier_work_does_not_count_against_an_instance() {
    let mut text = Text::default();
    let (binder, values) = (text.term("(exists 1 (in $0 x))"), text.list("1"));
    text.terms.meter().add(1 << 40);
    assert_eq!(text.terms.instantiate(binder, &values), text.list("(in 1 x)"));
}

#[test]
fn a_definition_may_be_as_deep_as_all_calls() {
    let call = |depth: u32| {
        let mut terms = Terms::new();
        let (predicate, truth) = (terms.predicate("p", 0), terms.truth(true));
        let body = (1..depth).fold(truth, |inner, _| terms.and(&[inner]));
        terms.define(predicate, &[], body);
        let call = terms.call(predicate, &[]);
        with_deep_stack(|| Evaluator::new(&terms, &mut Model::default()).holds(call)).unwrap()
    };
    assert_eq!([call(62_500), call(62_501)], [Ok(true), Err(EvalError::TooLarge)]);
}

#[test]
fn few_values_cannot_take_memory_without_end() {
    // Each set has nearly all the members. The work is within its limit for both counts.
    let all_but_one = |count: u32| {
        let all = format!("(collect 1 ('c $0) (in $0 (.. 1 {count})))");
        let mut text = Text::default();
        let formula = text.term(&format!("(in 0 (collect 1 (diff {all} {{$0}}) (in $0 {all})))"));
        Evaluator::new(&text.terms, &mut Model::default()).holds(formula)
    };
    assert_eq!([all_but_one(7100), all_but_one(8300)], [Ok(false), Err(EvalError::TooLarge)]);
}
