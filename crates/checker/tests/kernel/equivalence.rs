//! Each rewrite step is an equivalence in random models, and each solved form has a model.
//!
//! The constraints are random, ill-sorted ones too. One of a step's alternatives is the next query.

use std::collections::BTreeSet;

use crate::proof::take;
use crate::text::Text;
use fastrand::Rng;
use syllog_cert::{Listing, Record, Rewrite};
use syllog_check::trace::Trace;
use syllog_logic::{Content, Evaluator, Interpretation, Model, Op, Query, Term, Terms, Value};

/// What each capital letter expands to. At the greatest depth, only the first few are taken.
#[rustfmt::skip]
const GRAMMAR: &[(char, usize, &[&str])] = &[
    ('X', 4, &["x", "r", "s", "t"]),
    ('V', 4, &["x", "X", "1", "'a", "T", "T", "('c V)", "('c V V)", "O", "(.. 1 2)"]),
    ('T', 4, &["X", "X", "X", "{}", "{V}", "{V V}", "(cup {V} T)", "(cup {V} X)", "(cup {} X)", "(cup {V} V)"]),
    ('O', 4, &["(cup T T)", "(cap T T)", "(diff T T)", "(diff T {V})"]),
    ('S', 3, &["any", "int", "(set any)", "(set S)", "(:c S)", "(:c S S)"]),
    ('A', 9, &["(= V V)", "(= T T)", "(= T O)", "(= {} O)", "(= X (cup X X))", "(in V T)", "(in V V)", "(sub T T)",
        "(is V S)", "(= (cup {V} X) (cup {V} X))", "(= ('c V) ('c V))", "(or F F)", "(and F F)", "(iff F F)",
        "(exists 1 (in $0 T) (in V $0))", "(natural V)"]),
    ('F', 4, &["A", "A", "~A", "~~A"]),
];

const QUERIES: &[&str] = &[
    "F",
    "F",
    "F",
    "F F",
    "F ~(= X V)",
    "(= (cup {x} s) (cup {V} t))",
    "(sub X T)",
    "(= {x} (cup X X))",
    "(= r (cap T T))",
    "(= {x V} (cup {x} s))",
    "~(= X X) A A",
];

fn expand(rng: &mut Rng, pattern: &str, depth: usize) -> String {
    let expand = |letter| match GRAMMAR.iter().find(|(name, ..)| *name == letter) {
        Some(&(_, simple, choices)) => {
            let choice = choices[rng.usize(..if depth == 0 { simple } else { choices.len() })];
            expand(rng, choice, depth.saturating_sub(1))
        }
        None => letter.to_string(),
    };
    pattern.chars().map(expand).collect()
}

fn variables(terms: &Terms, formulas: &[Term]) -> Vec<Term> {
    let parts = Query::new(formulas).subterms(terms).into_iter();
    parts.filter(|&term| matches!(terms.op(term), Op::Apply(_))).collect()
}

fn assign(terms: &Terms, model: &mut Model, variable: Term, value: Value) {
    let Op::Apply(symbol) = terms.op(variable) else { panic!("no variable") };
    model.symbols.insert(symbol, Interpretation::constant(value));
}

fn holds(terms: &Terms, model: &mut Model, formulas: &[Term]) -> bool {
    let mut evaluator = Evaluator::new(terms, model);
    formulas.iter().all(|&formula| evaluator.holds(formula).unwrap())
}

fn random_model(rng: &mut Rng, terms: &Terms, variables: &[Term]) -> Model {
    let mut model = Model::default();
    let values = &mut model.values;
    let (one, a, empty) = (values.integer(1), values.construct("a", vec![]), values.set([]));
    let mut pool = vec![one, a, empty, empty, values.construct("c", vec![one])];
    let sets = [&[one][..], &[one], &[a], &[one, a], &[empty], &[one, empty]];
    pool.extend(sets.map(|members| values.set(members.iter().copied())));
    let (set, nested) = (pool[5], values.construct("c", vec![pool[5]]));
    pool.extend([nested, values.set([set])]);
    variables.iter().for_each(|&x| assign(terms, &mut model, x, pool[rng.usize(..pool.len())]));
    model
}

/// The values of the terms, with their parts at any depth, and each set without each of its members.
fn candidates(terms: &Terms, model: &mut Model, formulas: &[Term]) -> Value {
    let (mut evaluator, parts) =
        (Evaluator::new(terms, model), Query::new(formulas).subterms(terms));
    let mut open: Vec<_> =
        parts.into_iter().filter_map(|part| evaluator.value(part).ok()).collect();
    let (values, mut found) = (&mut model.values, BTreeSet::new());
    while let Some(value) = open.pop() {
        match values.content(value).clone() {
            _ if !found.insert(value) => {}
            Content::Construct(_, args) => open.extend(args),
            Content::Set(set) => {
                let mut members = set.others().to_vec();
                members.extend(set.ranges().flat_map(<[_; 2]>::from).map(|i| values.integer(i)));
                for &member in &members {
                    let others = members.iter().copied().filter(|&other| other != member);
                    open.extend([member, values.set(others)]);
                }
            }
            Content::Integer(_) => {}
        }
    }
    values.set(found)
}

/// An alternative, and the formula that it holds for some new variables among those in `range`.
struct Case {
    terms: Terms,
    constraints: Vec<Term>,
    range: Term,
    formula: Term,
}

impl Case {
    fn current(trace: &Trace, asked: &[Term]) -> Option<Self> {
        let ((mut terms, query), count) = (trace.subquery()?, trace.current()?.constraints.len());
        let (constraints, any) = (query.assertions[..count].to_vec(), terms.any_sort());
        let (range, mut new) = (terms.variable("range", any), variables(&terms, &query.assertions));
        new.retain(|variable| !asked.contains(variable));
        let mut conditions = constraints.clone();
        conditions.extend(new.iter().map(|&variable| terms.member(variable, range)));
        conditions.extend(asked.iter().zip(query.asked).map(|(&x, value)| terms.equal(x, value)));
        let formula = terms.exists(&new, &conditions);
        Some(Self { terms, constraints, range, formula })
    }

    fn holds(&self, mut model: Model, query: &Query) -> bool {
        let formulas = [&query.assertions[..], &self.constraints].concat();
        let range = candidates(&self.terms, &mut model, &formulas);
        assign(&self.terms, &mut model, self.range, range);
        holds(&self.terms, &mut model, &[self.formula])
    }
}

/// Whether the query holds where each variable is `∅` or the set of an atom of its own.
fn has_plain_model(terms: &Terms, query: &Query) -> bool {
    (0..1u64 << query.asked.len()).any(|choice| {
        let mut model = Model::default();
        for (place, &variable) in query.asked.iter().enumerate() {
            let atom = model.values.construct(format!("new{place}"), vec![]);
            let value = model.values.set((choice >> place & 1 == 1).then_some(atom));
            assign(terms, &mut model, variable, value);
        }
        holds(terms, &mut model, &query.assertions)
    })
}

#[test]
fn steps_are_equivalences_and_solved_forms_have_models() {
    let (mut rng, mut satisfied, mut solved) = (Rng::with_seed(1), vec![0; Rewrite::ALL.len()], 0);
    for round in 0..8000 {
        let mut source = expand(&mut rng, QUERIES[round % QUERIES.len()], 4);
        for (name, odds) in [("x", 3), ("r", 7), ("s", 7), ("t", 7)] {
            if rng.u8(..8) < odds {
                source += &format!(" (is {name} (set any))");
            }
        }
        let mut text = Text::default();
        let (mut query, mut terms) = (Query::new(text.list(&source)), text.terms);
        for _ in 0..8 {
            query.asked = variables(&terms, &query.assertions);
            let mut trace = Trace::new(&terms, &query, Listing::Forms);
            let Some(start) = trace.current() else { break };
            if trace.first_unsolved(false).is_none() {
                assert!(has_plain_model(&terms, &query), "{source}");
                solved += 1;
            }
            let steps = start
                .constraints
                .iter()
                .zip(0..)
                .filter_map(|(&constraint, place)| Some((trace.rule_for(constraint)?, place)));
            let Some((rule, place)) = rng.choice(steps.collect::<Vec<_>>()) else { break };
            take(&mut trace, Record::Rewrite { rule, place, fresh: 0 }).expect(&source);
            let mut cases = Vec::new();
            while let Some(case) = Case::current(&trace, &query.asked) {
                cases.push(case);
                take(&mut trace, Record::Skip).unwrap();
            }
            for _ in 0..12 {
                let mut model = random_model(&mut rng, &terms, &query.asked);
                let before = holds(&terms, &mut model, &query.assertions);
                let after = cases.iter().any(|case| case.holds(model.clone(), &query));
                assert_eq!(before, after, "{rule}, on the way from {source}");
                satisfied[rule as usize] += usize::from(before);
            }
            let Some(next) = rng.choice(cases) else { break };
            (terms, query) = (next.terms, Query::new(next.constraints));
        }
    }
    assert!(solved >= 200, "only {solved} solved forms");
    // No value of a random model is a natural number.
    for (rule, count) in Rewrite::ALL.iter().zip(satisfied).filter(|(r, _)| **r != Rewrite::Call) {
        assert!(count >= 20, "only {count} steps of {rule} had a true query");
    }
}
