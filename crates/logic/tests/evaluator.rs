//! The evaluator and its sets against a naive reading of the operators.

mod text;

use std::collections::BTreeSet;

use fastrand::Rng;
use syllog_logic::{Content, Evaluator, Integer, Model, Op, Set, Term, Terms, Value, Values};
use text::Text;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Naive {
    Truth(bool),
    Integer(Integer),
    Construct(String, Vec<Naive>),
    Set(BTreeSet<Naive>),
}

fn run(low: Integer, high: Integer) -> impl Iterator<Item = Naive> {
    let all = std::iter::successors(Some(low), |integer| Some(integer + Integer::ONE));
    all.take_while(move |integer| *integer <= high).map(Naive::Integer)
}

impl Naive {
    fn of(values: &Values, value: Value) -> Self {
        match values.content(value) {
            Content::Integer(integer) => Self::Integer(integer.clone()),
            Content::Construct(name, args) => Self::Construct(
                name.to_string(),
                args.iter().map(|&a| Self::of(values, a)).collect(),
            ),
            Content::Set(set) => {
                let others = set.others().iter().map(|&member| Self::of(values, member));
                Self::Set(
                    others.chain(set.ranges().flat_map(|(low, high)| run(low, high))).collect(),
                )
            }
        }
    }

    fn members(&self) -> BTreeSet<Naive> {
        if let Self::Set(members) = self { members.clone() } else { BTreeSet::new() }
    }

    fn number(&self) -> Integer {
        if let Self::Integer(integer) = self { integer.clone() } else { Integer::ZERO }
    }

    fn is(&self, terms: &Terms, sort: Term) -> bool {
        match (terms.op(sort), terms.args(sort), self) {
            (Op::AnySort, ..) | (Op::IntegerSort, _, Self::Integer(_)) => true,
            (Op::EitherSort, sorts, _) => sorts.iter().any(|&sort| self.is(terms, sort)),
            (Op::SetSort, &[sort], Self::Set(members)) => members.iter().all(|m| m.is(terms, sort)),
            (Op::ConstructSort(_), sorts, Self::Construct(_, args)) => {
                sorts.len() == args.len() && args.iter().zip(sorts).all(|(a, &s)| a.is(terms, s))
            }
            _ => false,
        }
    }
}

/// The meaning of a term whose binders have one variable, and `$0 ∈ set` for a first condition.
fn naive(terms: &Terms, term: Term, scope: &[Naive]) -> Naive {
    use Naive::{Integer as Int, Set, Truth};
    let (op, args, yes) = (terms.op(term), terms.args(term), Truth(true));
    if op == Op::Is {
        return Truth(naive(terms, args[0], scope).is(terms, args[1]));
    }
    if op.binds() == 1 {
        let (conditions, inner) = (terms.conditions(term), |x| [&[x], scope].concat());
        let range = naive(terms, terms.args(conditions[0])[1], &inner(Truth(false))).members();
        let scopes = range.into_iter().map(inner);
        let mut found = scopes.filter(|s| conditions.iter().all(|&c| naive(terms, c, s) == yes));
        return match op {
            Op::Exists(_) => Truth(found.next().is_some()),
            _ => Set(found.map(|scope| naive(terms, args[0], &scope)).collect()),
        };
    }
    let args: Vec<_> = args.iter().map(|&arg| naive(terms, arg, scope)).collect();
    match (op, &args[..]) {
        (Op::Bound(index), _) => scope[index as usize].clone(),
        (Op::Integer(numeral), _) => Int(terms.numeral(numeral).clone()),
        (Op::Construct(name), _) => Naive::Construct(terms.text(name).to_string(), args),
        (Op::Enumerate, _) => Set(args.into_iter().collect()),
        (Op::Union, [s, t]) => Set(&s.members() | &t.members()),
        (Op::Intersection, [s, t]) => Set(&s.members() & &t.members()),
        (Op::Difference, [s, t]) => Set(&s.members() - &t.members()),
        (Op::Interval, [a, b]) => Set(run(a.number(), b.number()).collect()),
        (Op::Cardinality, [s]) => Int(s.members().len().into()),
        (Op::Sum, _) => Int(args.iter().map(Naive::number).sum()),
        (Op::Product, [a, b]) => Int(a.number() * b.number()),
        (Op::Quotient, [_, b]) if b.number().is_zero() => Int(Integer::ZERO),
        (Op::Quotient, [a, b]) => {
            let (a, b) = (a.number(), b.number());
            Int(&a / &b - if &a % &b < Integer::ZERO { b.signum() } else { Integer::ZERO })
        }
        (Op::Ite, [p, s, t]) => if *p == yes { s } else { t }.clone(),
        (Op::Not, [p]) => Truth(*p != yes),
        (Op::And, _) => Truth(!args.contains(&Truth(false))),
        (Op::Or, _) => Truth(args.contains(&yes)),
        (Op::Iff | Op::Equal, [a, b]) => Truth(a == b),
        (Op::Distinct, _) => Truth((0..args.len()).all(|i| !args[..i].contains(&args[i]))),
        (Op::Member, [x, s]) => Truth(s.members().contains(x)),
        (Op::Subset, [s, t]) => Truth(s.members().is_subset(&t.members())),
        (Op::AtMost, [a, b]) => Truth(a.number() <= b.number()),
        _ => panic!("{op:?} has no naive meaning"),
    }
}

/// Random terms: `V` is a value, `S` most often a set, `F` a formula, `T` a sort, `K` an integer
/// near `edge`, and `X` a bound variable. `[` and `]` open and close the scope of one.
fn expand(rng: &mut Rng, edge: &Integer, pattern: &str, depth: u32, mut scope: Vec<u32>) -> String {
    let mut text = String::new();
    for letter in pattern.chars() {
        #[rustfmt::skip]
        let (simple, choices): (usize, &[&str]) = match letter {
            'V' => (6, &["K", "X", "X", "'c", "-1", "0", "S", "S", "('c V V)", "(# S)", "(+ V V V)", "(* V V)", "(div V V)", "(ite F V V)"]),
            'S' => (3, &["(.. K K)", "{K K 'c}", "X", "V", "{V V}", "(cup S S)", "(cap S S)", "(diff S S)", "(collect 1 [V] (in $0 !S]) [F])"]),
            'F' => (3, &["(in V S)", "(<= V V)", "(= V V)", "(sub S S)", "(distinct V V V)", "(is V T)", "~F", "(and F F)", "(or F F)", "(iff F F)", "(exists 1 (in $0 !S]) [F])"]),
            'T' => (3, &["any", "int", ":c", "(set T)", "(:c T T)", "(either T T)"]),
            _ => (0, &[]),
        };
        match letter {
            // After `!` the new variable is in scope but is not used.
            '[' | '!' => {
                scope.iter_mut().for_each(|index| *index += 1);
                scope.extend((letter == '[').then_some(0));
            }
            ']' => scope = scope.iter().filter_map(|index| index.checked_sub(1)).collect(),
            'X' if !scope.is_empty() => text += &format!("${}", scope[rng.usize(..scope.len())]),
            'K' | 'X' => text += &(edge + Integer::from(rng.i8(-3..=3))).to_string(),
            _ if choices.is_empty() => text.push(letter),
            _ => {
                let choice = choices[rng.usize(..if depth == 0 { simple } else { choices.len() })];
                text += &expand(rng, edge, choice, depth.saturating_sub(1), scope.clone());
            }
        }
    }
    text
}

fn edges() -> impl Iterator<Item = Integer> {
    [0, 31, 32, 63, 64, 127, 128]
        .into_iter()
        .flat_map(|bits| [Integer::ONE << bits, -(Integer::ONE << bits)])
}

#[test]
fn random_terms_have_their_naive_meaning() {
    let mut rng = Rng::with_seed(1);
    for edge in edges() {
        for pattern in ["V", "S", "(ite F 1 0)"].repeat(500) {
            let (mut text, mut model) = (Text::default(), Model::default());
            let source = expand(&mut rng, &edge, pattern, 5, Vec::new());
            let term = text.term(&source);
            let value = Evaluator::new(&text.terms, &mut model).value(term).expect(&source);
            assert_eq!(Naive::of(&model.values, value), naive(&text.terms, term, &[]), "{source}");
        }
    }
}

#[test]
fn sets_with_the_same_members_are_equal_as_data() {
    let (mut rng, values) = (Rng::with_seed(2), Values::default());
    for edge in edges() {
        let at = |bit: u8| &edge + Integer::from(bit) - Integer::from(8);
        let bits = |mask: u16| (0..16).filter(move |bit| mask >> bit & 1 == 1);
        let set = |mask| Set::new(&values, [], bits(mask).map(|bit| (at(bit), at(bit))));
        for _ in 0..500 {
            let (a, b) = (rng.u16(..), rng.u16(..));
            assert_eq!(set(a).intersection(&set(b)), set(a & b));
            assert_eq!(set(a).difference(&set(b)), set(a & !b));
            assert_eq!(Set::new(&values, [], set(a).ranges().chain(set(b).ranges())), set(a | b));
            assert_eq!(set(a).cardinality(), a.count_ones().into());
            assert!((0..16).filter(|&bit| set(a).contains_integer(&at(bit))).eq(bits(a)));
        }
    }
}
