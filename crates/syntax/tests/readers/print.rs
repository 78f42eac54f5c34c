//! The printers of values and terms.

use syllog_logic::{Interpretation, Model, Op, Terms};
use syllog_syntax::print::{self, Notation};
use syllog_syntax::setlog::read_goal;

use crate::{ground, holds};

#[test]
fn values_print_in_order_and_read_back() {
    for (text, expected) in [
        ("{b,10,{},a,-1,2,f(x,1)}", "{-1,2,10,a,b,f(x,1),{}}"),
        ("[a,[],[b|c]]", "[a,[],[b|c]]"),
        (r"{'A b','it''s\n',in,é,'','{}'}", r"{'','A b','in','it\'s\xa\','{}',é}"),
        ("{(1/2)}", "{'/'(1,2)}"),
        ("int(1,3000000)", "int(1,3000000)"),
        ("{a,-5/int(1,100)}", "{-5,a/int(1,100)}"),
        ("int(1,3)", "{1,2,3}"),
    ] {
        let mut model = Model::default();
        let value = ground(&mut model, text);
        assert_eq!(print::value(&model.values, value, Notation::Setlog, 100), expected);
        assert_eq!(ground(&mut model, expected), value);
    }
}

#[test]
fn two_long_runs_print_as_a_property() {
    let mut model = Model::default();
    let value = ground(&mut model, "ris(X in {a/int(1,99)}, X neq 50)");
    let text = print::value(&model.values, value, Notation::Setlog, 100);
    assert_eq!(text, "{X : X in int(1,49) or X in int(51,99) or X in {a}}");
    assert_eq!(holds(&read_goal(&format!("a in {text} & 50 nin {text}")).unwrap(), &[]), Ok(true));
    assert_eq!(print::value(&model.values, value, Notation::Mlss, 100), "{1..49, 51..99, a}");
}

#[test]
fn bindings_show_variables_and_functions() {
    let (mut terms, mut model) = (Terms::new(), Model::default());
    let any = terms.any_sort();
    let (x, f) = (terms.declare("x", 0, any), terms.declare("f", 1, any));
    let (set, atom) = (ground(&mut model, "{{},u}"), ground(&mut model, "u"));
    model.symbols.insert(x, Interpretation::constant(set));
    model.symbols.insert(f, Interpretation { table: [(vec![atom], set)].into(), otherwise: atom });
    let show = |symbol| print::binding(&terms, &model, symbol, Notation::Mlss, 100).unwrap();
    assert_eq!([show(x), show(f)], ["x = {u, ∅}", "f(u) = {u, ∅}, f(_) = u"]);
}

#[test]
fn exponential_trees_are_cut_short() {
    let (mut terms, mut model) = (Terms::new(), Model::default());
    let (mut term, mut value) = (terms.empty(), model.values.set([]));
    for _ in 0..100 {
        term = terms.construct("f", &[term, term]);
        let wrapped = model.values.construct("f", vec![value]);
        value = model.values.set([value, wrapped]);
    }
    let value = print::value(&model.values, value, Notation::Setlog, 500);
    for text in [value, print::term(&terms, term, 500)] {
        assert!(text.len() < 1500 && text.contains('…'), "{text}");
    }
}

#[test]
fn operators_that_no_reader_here_makes_print_too() {
    let mut terms = Terms::new();
    let (witness, loose) = (terms.make(Op::Witness(3), &[]), terms.make(Op::Bound(1), &[]));
    let (apart, sorts) =
        (terms.distinct(&[witness, loose]), [terms.opaque_sort("U"), terms.integer_sort()]);
    let (choice, either) = (terms.ite(apart, witness, loose), terms.either_sort(&sorts));
    let formula = terms.is(choice, either);
    assert_eq!(
        print::term(&terms, formula, 100),
        "(if distinct(?3, ↑1) then ?3 else ↑1) : U | Int"
    );
}
