//! Records in JSON: names for codes, and decimal text for integers of any size.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use syllog_cert::{Head, Listing, Number, Record, Rewrite, Rule};
use syllog_logic::Integer;

/// The names of [`Head::PLAIN`].
#[rustfmt::skip]
const OPERATORS: [&str; Head::PLAIN.len()] = [
    "enumerate", "union", "intersection", "difference", "interval", "cardinality", "sum", "product",
    "quotient", "ite", "not", "and", "or", "iff", "equal", "distinct", "member", "subset",
    "at_most", "is", "any_sort", "integer_sort", "set_sort", "either_sort",
];

const LISTINGS: [(&str, Listing); 3] =
    [("forms", Listing::Forms), ("ground", Listing::Ground), ("model", Listing::Model)];

/// A [`Record`]. Variants without fields have braces, so that they too refuse unknown fields.
#[derive(Serialize, Deserialize)]
#[serde(tag = "record", rename_all = "snake_case", deny_unknown_fields)]
pub enum Item {
    Query { digest: String },
    Term { head: Operator, args: Vec<u32> },
    Assume { assertion: u32 },
    Rule { rule: String, terms: Vec<u32> },
    Lemma { literals: Vec<(u32, bool)>, steps: Vec<u32> },
    Integer { value: String },
    Construct { name: String, values: Vec<u32> },
    Set { values: Vec<u32>, runs: Vec<(String, String)> },
    Interpret { term: u32, rows: Vec<(Vec<u32>, u32)>, otherwise: u32 },
    Sat {},
    Unsat { step: u32 },
    Unknown {},
    Deny { assertion: u32 },
    Confirm { step: u32 },
    Trace { listing: String },
    Rewrite { rule: String, place: u32, witness: u32 },
    Split { term: u32 },
    Solved {},
    Subproof {},
    Skip {},
    Stop {},
}

/// A [`Head`].
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operator {
    Plain(String),
    Like(u32),
    Integer(String),
    Construct(String),
    ConstructSort(String),
    Witness(u32),
    Bound(u32),
    Exists(u32),
    Comprehension(u32),
}

impl Item {
    pub fn of(record: &Record) -> Option<Self> {
        Some(match record.clone() {
            Record::Query(digest) => Self::Query { digest: hexadecimal(&digest) },
            Record::Term(head, args) => Self::Term { head: Operator::of(head)?, args },
            Record::Assume(assertion) => Self::Assume { assertion },
            Record::Rule(rule, terms) => Self::Rule { rule: rule.to_string(), terms },
            Record::Lemma { literals, hints } => Self::Lemma {
                literals: literals.iter().map(|literal| (literal / 2, literal % 2 == 0)).collect(),
                steps: hints,
            },
            Record::Integer(number) => Self::Integer { value: decimal(&number) },
            Record::Construct(name, values) => Self::Construct { name, values },
            Record::Set { members, ranges } => Self::Set {
                values: members,
                runs: ranges.iter().map(|(low, high)| (decimal(low), decimal(high))).collect(),
            },
            Record::Interpret { term, table, otherwise } => {
                Self::Interpret { term, rows: table, otherwise }
            }
            Record::Sat => Self::Sat {},
            Record::Unsat(step) => Self::Unsat { step },
            Record::Unknown => Self::Unknown {},
            Record::Deny(assertion) => Self::Deny { assertion },
            Record::Confirm(step) => Self::Confirm { step },
            Record::Trace(listing) => {
                Self::Trace { listing: LISTINGS.iter().find(|it| it.1 == listing)?.0.into() }
            }
            Record::Rewrite { rule, place, fresh } => {
                Self::Rewrite { rule: rule.to_string(), place, witness: fresh }
            }
            Record::Split(term) => Self::Split { term },
            Record::Solved => Self::Solved {},
            Record::Subproof => Self::Subproof {},
            Record::Skip => Self::Skip {},
            Record::Stop => Self::Stop {},
            _ => return None,
        })
    }

    pub fn record(self) -> Result<Record, String> {
        Ok(match self {
            Self::Query { digest } => Record::Query(
                bytes(&digest).ok_or_else(|| format!("{digest:?} is not 64 hexadecimal digits"))?,
            ),
            Self::Term { head, args } => Record::Term(head.head()?, args),
            Self::Assume { assertion } => Record::Assume(assertion),
            Self::Rule { rule, terms } => Record::Rule(named(&RULES, &rule, "tableau")?, terms),
            Self::Lemma { literals, steps } => {
                let code = |(term, holds): (u32, bool)| match term.checked_mul(2) {
                    Some(twice) => Ok(twice + u32::from(!holds)),
                    None => Err(format!("the term {term} of a literal is not below 2^31")),
                };
                let literals = literals.into_iter().map(code).collect::<Result<_, _>>()?;
                Record::Lemma { literals, hints: steps }
            }
            Self::Integer { value } => Record::Integer(number(&value)?),
            Self::Construct { name, values } => Record::Construct(name, values),
            Self::Set { values, runs } => {
                let ranges = runs.iter().map(|(low, high)| Ok((number(low)?, number(high)?)));
                Record::Set { members: values, ranges: ranges.collect::<Result<_, String>>()? }
            }
            Self::Interpret { term, rows, otherwise } => {
                Record::Interpret { term, table: rows, otherwise }
            }
            Self::Sat {} => Record::Sat,
            Self::Unsat { step } => Record::Unsat(step),
            Self::Unknown {} => Record::Unknown,
            Self::Deny { assertion } => Record::Deny(assertion),
            Self::Confirm { step } => Record::Confirm(step),
            Self::Trace { listing } => match LISTINGS.iter().find(|it| it.0 == listing) {
                Some(&(_, listing)) => Record::Trace(listing),
                None => return Err(format!("there is no listing {listing:?}")),
            },
            Self::Rewrite { rule, place, witness } => {
                Record::Rewrite { rule: named(&REWRITES, &rule, "rewrite")?, place, fresh: witness }
            }
            Self::Split { term } => Record::Split(term),
            Self::Solved {} => Record::Solved,
            Self::Subproof {} => Record::Subproof,
            Self::Skip {} => Record::Skip,
            Self::Stop {} => Record::Stop,
        })
    }
}

impl Operator {
    pub fn of(head: Head) -> Option<Self> {
        Some(match head {
            Head::Plain(code) => Self::Plain(OPERATORS.get(usize::from(code))?.to_string()),
            Head::Like(term) => Self::Like(term),
            Head::Integer(number) => Self::Integer(decimal(&number)),
            Head::Construct(name) => Self::Construct(name),
            Head::ConstructSort(name) => Self::ConstructSort(name),
            Head::Witness(index) => Self::Witness(index),
            Head::Bound(index) => Self::Bound(index),
            Head::Exists(count) => Self::Exists(count),
            Head::Comprehension(count) => Self::Comprehension(count),
            _ => return None,
        })
    }

    fn head(self) -> Result<Head, String> {
        Ok(match self {
            Self::Plain(name) => match OPERATORS.iter().zip(0..).find(|it| *it.0 == name) {
                Some((_, code)) => Head::Plain(code),
                None => return Err(format!("there is no operator {name:?}")),
            },
            Self::Like(term) => Head::Like(term),
            Self::Integer(value) => Head::Integer(number(&value)?),
            Self::Construct(name) => Head::Construct(name),
            Self::ConstructSort(name) => Head::ConstructSort(name),
            Self::Witness(index) => Head::Witness(index),
            Self::Bound(index) => Head::Bound(index),
            Self::Exists(count) => Head::Exists(count),
            Self::Comprehension(count) => Head::Comprehension(count),
        })
    }
}

/// Rules by their names.
type Names<T> = LazyLock<HashMap<String, T>>;
static RULES: Names<Rule> = LazyLock::new(|| by_name(Rule::ALL));
static REWRITES: Names<Rewrite> = LazyLock::new(|| by_name(Rewrite::ALL));

fn by_name<T: Copy + Display>(rules: &[T]) -> HashMap<String, T> {
    rules.iter().map(|&rule| (rule.to_string(), rule)).collect()
}

fn named<T: Copy>(rules: &Names<T>, name: &str, family: &str) -> Result<T, String> {
    let found = rules.get(name).copied();
    found.ok_or_else(|| format!("there is no {family} rule {name:?}; see `syllog rules`"))
}

fn decimal(number: &Number) -> String {
    Integer::from(number).to_string()
}

fn number(text: &str) -> Result<Number, String> {
    let is_decimal = text.strip_prefix('-').unwrap_or(text).bytes().all(|it| it.is_ascii_digit());
    let integer = text.parse::<Integer>().ok().filter(|_| is_decimal);
    integer.as_ref().map(Number::from).ok_or_else(|| format!("{text:?} is no decimal integer"))
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn bytes(text: &str) -> Option<[u8; 32]> {
    let digits = text.chars().map(|digit| u8::try_from(digit.to_digit(16)?).ok());
    let digits: [u8; 64] = digits.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    Some(std::array::from_fn(|place| digits[2 * place] << 4 | digits[2 * place + 1]))
}
