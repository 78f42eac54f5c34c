//! Well-formed queries, the order of their terms, and a model put into a formula.

mod text;

use syllog_logic::{EvalError, Evaluator, Interpretation, Model, Query};
use text::Text;

#[test]
fn an_assertion_is_a_closed_formula_with_no_witness() {
    for (assertions, first) in [
        ("", None),
        ("p (natural x) (exists 1 (in $0 x))", None),
        ("x p", Some(0)),
        ("p int", Some(1)),
        ("p q (in $0 x)", Some(2)),
        ("p (in w0 x) (not x)", Some(1)),
    ] {
        let mut text = Text::default();
        let query = Query::new(text.list(assertions));
        assert_eq!(query.first_ill_formed(&text.terms), first, "{assertions}");
    }
}

#[test]
fn a_called_predicate_needs_a_closed_definition_of_its_arity() {
    for (definition, is_right) in [
        (Some(("x", "(in x {})")), true),
        (None, false),
        (Some(("x", "(in x y)")), false),
        (Some(("x", "(in x $1)")), false),
        (Some(("x", "{x}")), false),
        (Some(("x y", "(in x y)")), false),
    ] {
        let mut text = Text::default();
        let predicate = text.terms.predicate("r", 1);
        if let Some((parameters, body)) = definition {
            let (parameters, body) = (text.list(parameters), text.term(body));
            text.terms.define(predicate, &parameters, body);
        }
        let (other, args) = (text.term("p"), text.list("1"));
        let query = Query::new([other, text.terms.call(predicate, &args)]);
        let first = query.first_ill_formed(&text.terms);
        assert_eq!(first, (!is_right).then_some(0), "{definition:?}");
        assert_eq!(Query::new([other]).first_ill_formed(&text.terms), None);
    }
}

#[test]
fn subterms_come_once_and_after_their_parts() {
    let mut text = Text::default();
    let (predicate, x, body) = (text.terms.predicate("r", 1), text.list("x"), text.term("(= x 2)"));
    text.terms.define(predicate, &x, body);
    let call = text.terms.call(predicate, &x);
    let query = Query::new([call, text.term("(in (g 1 x) x)")]);
    let rest = text.list("int 1 (g 1 x) (in (g 1 x) x) $0 2 (= $0 2) (exists 1 (= $0 2))");
    assert_eq!(query.subterms(&text.terms), [text.list("any x"), vec![call], rest].concat());
}

#[test]
fn a_model_takes_the_place_of_symbols_and_sorts() {
    let (mut text, mut model) = (Text::default(), Model::default());
    let formula = text.term("(and (is (f x) @U) (is x int))");
    let terms = text.list("1 'a {1 3 4 'a}");
    let [one, a, domain] =
        [0, 1, 2].map(|i| Evaluator::new(&text.terms, &mut model).value(terms[i]).unwrap());
    model.sorts.insert("U".into(), domain);
    assert_eq!(model.values.count(), 5);
    let table = [(vec![a], one)].into();
    model.symbols.insert(text.symbols["f"], Interpretation { table, otherwise: a });
    assert_eq!(model.substitute(&mut text.terms, formula), Err(EvalError::Missing("x".into())));

    model.symbols.insert(text.symbols["x"], Interpretation::constant(one));
    let closed = text.term("(and (in (ite (and (= 1 'a)) 1 'a) (cup {'a 1} (.. 3 4))) (is 1 int))");
    assert_eq!(model.substitute(&mut text.terms, formula), Ok(closed));
    assert!(text.terms.is_ground(closed));
    assert_eq!(Evaluator::new(&text.terms, &mut model).holds(formula), Ok(true));
}
