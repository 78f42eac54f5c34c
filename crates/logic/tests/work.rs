//! What terms cost to make, to keep and to evaluate. These figures are part of the format: a release
//! that charged more could reject a certificate that an earlier one wrote.

mod text;

use syllog_logic::{Evaluator, Integer, Model, Terms};
use text::Text;

/// `LONG` is an integer of 100 words, `NAME` a name of 640 bytes, and `MANY` 64 atoms.
fn expanded(source: &str) -> String {
    let many: String = (0..64).map(|n| format!("'a{n} ")).collect();
    let source = source.replace("LONG", &(Integer::ONE << 6400).to_string());
    source.replace("NAME", &"c".repeat(640)).replace("MANY", &many)
}

#[test]
fn making_a_term_has_a_fixed_cost_and_footprint() {
    let figures =
        ["1", "LONG", "'NAME", "{1 1 1}", "(collect 2 $0 (in $0 $1) (in $1 {}))"].map(|source| {
            let mut text = Text::default();
            text.term(&expanded(source));
            (text.terms.meter().take(), text.terms.footprint())
        });
    assert_eq!(figures, [(8, 2), (108, 102), (48, 82), (35, 6), (111, 15)]);
    assert_eq!(Terms::new().meter().take(), 0);
}

#[test]
fn evaluation_has_fixed_costs() {
    let formulas = [
        ("(= 1 1)", 5),
        ("(in LONG {LONG 1 'NAME})", 526),
        ("(<= (+ LONG 1 1) (* LONG LONG))", 5738),
        ("(<= (div LONG LONG) (# {MANY}))", 2592),
        ("(sub (cap {MANY 1} {MANY}) (cup {MANY} (cup {2} (.. 4 LONG))))", 1884),
        ("(= (cup {1} {2}) (cup (cup {1} {2}) {2}))", 38),
        ("~(exists 1 (in $0 (.. LONG (+ LONG 2))) (in $0 $0))", 5818),
        ("(exists 1 (in ('NAME $0 MANY) {('NAME 1 MANY)}))", 890),
        (
            "(exists 16 (= ('c $0 $1 $2 $3 $4 $5 $6 $7) ('c 1 1 1 1 1 1 1 1)) (= ('c $8 $9 $10 $11 $12 $13 $14 $15) ('c 1 1 1 1 1 1 1 1)))",
            383,
        ),
        ("(natural ('s ('s 'z)))", 137),
        ("(is {('NAME LONG) 1 2 5} (set (either @U int (:NAME any))))", 319),
        ("(exists 1 (is $0 (set (:NAME @U (either :a :b)))))", 1128),
    ];
    let cost = |source| {
        let (mut text, mut model) = (Text::default(), Model::default());
        let (formula, domain) = (text.term(&expanded(source)), text.term("{1 2 'a}"));
        let domain = Evaluator::new(&text.terms, &mut model).value(domain).unwrap();
        model.sorts.insert("U".into(), domain);
        text.terms.meter().take();
        assert_eq!(Evaluator::new(&text.terms, &mut model).holds(formula), Ok(true), "{source}");
        text.terms.meter().take()
    };
    assert_eq!(formulas.map(|(source, _)| cost(source)), formulas.map(|(_, cost)| cost));
}
