//! Whatever instance a rule builds is true in every model, for some values of its witnesses.
//!
//! The terms are those of `steps.txt`, accepted or not, with random terms of any sort in the place
//! of their variables. Each is offered to every rule.

use std::collections::BTreeSet;

use crate::text::{Text, tokens};
use fastrand::Rng;
use syllog_cert::Rule;
use syllog_check::rules::{Instance, instance};
use syllog_logic::{Content, Evaluator, Interpretation, Kind, Model, Op, Query, Term, Value};

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "x", "y", "s", "t", "x", "y", "n", "K", "K", "'a", "{}", "{V}", "{V V}", "('c V V)", "('c V)", "(f V)",
    "(cup V V)", "(cap V V)", "(diff V V)", "(.. K K)", "(# V)", "(+ V V)", "(* K V)", "(div V V)",
    "(ite F V V)", "(collect 1 ('c $0) (in $0 V))",
];
const FORMULAS: &[&str] =
    &["(in V V)", "(= V V)", "(<= V V)", "(sub V V)", "(is V S)", "~F", "(or F F)"];
const SORTS: &[&str] = &["int", "any", "@U", ":a", "(set S)", "(:c S S)", "(either S S)"];

/// Expands `V` to a value, `F` to a formula, `S` to a sort and `K` to an integer.
fn expand(rng: &mut Rng, pattern: &str, depth: usize) -> String {
    let mut text = String::new();
    for letter in pattern.chars() {
        let (choices, simple) = match letter {
            'V' => (VALUES, 11),
            'F' => (FORMULAS, 5),
            'S' => (SORTS, 4),
            'K' => (&["-2", "-1", "0", "1", "2", "3"][..], 6),
            _ => {
                text.push(letter);
                continue;
            }
        };
        let choice = choices[rng.usize(..if depth == 0 { simple } else { choices.len() })];
        text += &expand(rng, choice, depth.saturating_sub(1));
    }
    text
}

fn vary(rng: &mut Rng, terms: &str) -> String {
    let chosen = ["x", "y", "s", "t"].map(|name| (name, expand(rng, "V", 2)));
    let vary =
        |token: String| match (token.as_str(), chosen.iter().find(|(name, _)| *name == token)) {
            (_, Some((_, term))) if rng.u8(..8) > 0 => term.clone(),
            (_, Some(_)) => expand(rng, "V", 1),
            ("p" | "q", _) => expand(rng, "F", 1),
            ("int" | "any", _) if rng.bool() => expand(rng, "S", 2),
            ("0" | "-1", _) if rng.u8(..4) == 0 => expand(rng, "K", 0),
            _ => token,
        };
    tokens(terms).into_iter().map(vary).collect::<Vec<_>>().join(" ")
}

fn random_model(rng: &mut Rng, text: &Text) -> Model {
    let mut model = Model::default();
    let mut pool: Vec<Value> = (-2..3).map(|integer| model.values.integer(integer)).collect();
    pool.push(model.values.construct("a", Vec::new()));
    for _ in 0..8 {
        let parts: Vec<_> = (0..rng.usize(..4)).map(|_| pool[rng.usize(..pool.len())]).collect();
        let values = &mut model.values;
        pool.push(if rng.u8(..4) == 0 { values.construct("c", parts) } else { values.set(parts) });
    }
    for (name, &symbol) in &text.symbols {
        let choices = if matches!(name.as_str(), "n" | "g") { 5 } else { pool.len() };
        let mut meaning = Interpretation::constant(pool[rng.usize(..choices)]);
        for &arg in &pool {
            let row = vec![arg; text.terms.declaration(symbol).arity];
            meaning.table.insert(row, pool[rng.usize(..choices)]);
        }
        model.symbols.insert(symbol, meaning);
    }
    for sort in ["U", "V"] {
        let domain = model.values.set(pool.iter().copied().filter(|_| rng.bool()));
        model.sorts.insert(sort.into(), domain);
    }
    model
}

/// Beyond every integer of a random model.
const FAR: i64 = 1 << 40;

/// The values of the closed parts of a formula, with their members and arguments at any depth, and
/// two integers far from them.
fn candidates(text: &Text, model: &mut Model, formula: Term) -> BTreeSet<Value> {
    let (mut found, mut open) =
        (BTreeSet::new(), [0, -FAR, FAR].map(|i| model.values.integer(i)).to_vec());
    let mut evaluator = Evaluator::new(&text.terms, model);
    let parts = Query::new([formula]).subterms(&text.terms);
    open.extend(parts.into_iter().filter_map(|part| evaluator.value(part).ok()));
    while let Some(value) = open.pop() {
        match model.values.content(value).clone() {
            _ if !found.insert(value) => {}
            Content::Construct(_, args) => open.extend(args),
            Content::Set(set) => {
                open.extend(set.others());
                for (low, high) in set.ranges() {
                    let run = i64::try_from(low).unwrap()..=i64::try_from(high).unwrap();
                    open.extend(run.map(|integer| model.values.integer(integer)));
                }
            }
            Content::Integer(_) => {}
        }
    }
    found
}

/// Whether some values of the named variables make the formula true.
fn holds_for_some(
    text: &Text,
    model: &mut Model,
    formula: Term,
    names: &[&str],
    among: &BTreeSet<Value>,
) -> bool {
    let Some((name, rest)) = names.split_first() else {
        return Evaluator::new(&text.terms, model).holds(formula).unwrap();
    };
    among.iter().any(|&value| {
        model.symbols.insert(text.symbols[*name], Interpretation::constant(value));
        holds_for_some(text, model, formula, rest, among)
    })
}

/// The instance as one formula, with `v0` and `v1` for its witnesses, if the checker would take it.
fn as_formula(text: &mut Text, Instance { premises, branches }: Instance) -> Option<Term> {
    let (variables, terms) = (text.list("v0 v1"), &mut text.terms);
    let branches: Vec<_> = branches.iter().map(|branch| terms.and(branch)).collect();
    let (premises, conclusion) = (terms.and(&premises), terms.or(&branches));
    let formula = terms.implies(premises, conclusion);
    let mut replace = |terms: &mut syllog_logic::Terms, term, _| match terms.op(term) {
        Op::Witness(number) => Some(variables[number as usize]),
        _ => None,
    };
    let is_taken = terms.kind(formula) == Some(Kind::Formula) && terms.loose(formula) == 0;
    is_taken.then(|| terms.rewrite(formula, 0, &mut replace, &mut Default::default()))
}

#[test]
fn instances_are_true_in_random_models() {
    let (mut rng, mut tried) = (Rng::with_seed(1), vec![0; Rule::ALL.len()]);
    for step in crate::proof::steps() {
        for round in 0..150 {
            let (mut text, terms) = (Text::default(), vary(&mut rng, step.terms));
            let args = text.list(&terms);
            if args.iter().any(|&arg| text.terms.kind(arg).is_none() || text.terms.loose(arg) > 0) {
                continue;
            }
            for entry in
                syllog_check::rules::TABLE.iter().filter(|e| round < 10 || e.rule == step.rule)
            {
                let built = instance(&mut text.terms, entry.rule, &args, 0).ok();
                let Some(formula) = built.and_then(|built| as_formula(&mut text, built)) else {
                    continue;
                };
                // Only a rule with witnesses may choose values, and only for those that it leads with.
                let leading = terms.split(' ').take_while(|word| word.starts_with('w'));
                let chosen = match entry.parameters.split(' ').next() {
                    Some("w") => 1,
                    Some("w₁") => 2,
                    _ => 0,
                };
                let names: Vec<_> =
                    leading.take(chosen).map(|w| if w == "w0" { "v0" } else { "v1" }).collect();
                let mut model = random_model(&mut rng, &text);
                let among = candidates(&text, &mut model, formula);
                assert!(
                    holds_for_some(&text, &mut model, formula, &names, &among),
                    "{} {terms}",
                    entry.rule
                );
                tried[entry.rule as usize] += 1;
            }
        }
    }
    for (rule, tried) in Rule::ALL.iter().zip(tried) {
        assert!(tried >= 50, "only {tried} instances of {rule}");
    }
}
