//! The reader of multi-level syllogistic with singleton. `docs/mlss.md` gives the file format.
//!
//! Each query has its own variables and its own levels, inferred from its formula and the
//! assumptions before it.

mod levels;
mod lexer;
mod parser;

use hashbrown::HashMap;
use syllog_logic::{Op, Symbol, Term, Terms};

use levels::Levels;
use lexer::{Command, Operator};
use parser::{Head, Node, Parser};
use syllog_text::scanner::{Result, ask, cite, finish, refuse};
use syllog_text::{Problem, Question};

/// The name of the opaque sort of the variables of level 0.
pub const URELEMENT: &str = "Urelement";

/// Reads a file of commands, or one bare formula.
///
/// # Errors
/// The first fault in the text.
pub fn read(text: &str) -> Result<Problem> {
    const HINT: &str = "ask with `satisfy FORMULA.` or `prove FORMULA.`";
    let (mut parser, mut problem) = (Parser::new(text)?, Problem::default());
    let (mut formulas, mut unused) = (Vec::new(), None);
    while let Some((command, nodes, span)) = parser.command()? {
        formulas.push(nodes);
        if command == Command::Assume {
            unused = Some(span);
            continue;
        }
        let conjecture = command == Command::Prove;
        let (assertions, shown) = translate(&mut problem.statement.terms, &formulas, conjecture)?;
        ask(&mut problem, assertions, Question { conjecture, shown, span })?;
        formulas.pop();
        unused = None;
    }
    match unused {
        Some(span) => refuse(&span, "no query follows this assumption", HINT),
        None => finish(problem, text, HINT),
    }
}

/// Reads a formula that stands alone. A file may be just that, so this is [`read`].
///
/// # Errors
/// The first fault in the text.
pub fn read_goal(text: &str) -> Result<Problem> {
    read(text)
}

/// The inferred level of a variable, or of a function's result; `None` if its query has no levels.
pub fn level(terms: &Terms, symbol: Symbol) -> Option<u32> {
    let sort = terms.declaration(symbol).sort;
    let innermost = std::iter::successors(Some(sort), |&sort| terms.args(sort).first().copied());
    matches!(terms.op(innermost.last()?), Op::OpaqueSort(_)).then(|| terms.depth(sort))
}

/// The assertions and the symbols of one query. The last formula is the one asked about.
fn translate(
    terms: &mut Terms,
    formulas: &[Vec<Node<'_>>],
    conjecture: bool,
) -> Result<(Vec<Term>, Vec<Symbol>)> {
    let (symbols, shown) = declare(terms, formulas)?;
    let mut open: Vec<_> =
        formulas.iter().rev().map(|nodes| build(terms, nodes, &symbols)).collect();
    if conjecture {
        open[0] = terms.not(open[0]);
    }
    let mut assertions = Vec::new();
    while let Some(formula) = open.pop() {
        match terms.op(formula) {
            Op::And => open.extend(terms.args(formula).iter().rev()),
            _ => assertions.push(formula),
        }
    }
    Ok((assertions, shown))
}

/// Declares each name with the sort of its level, in order of first occurrence.
fn declare<'t>(
    terms: &mut Terms,
    formulas: &[Vec<Node<'t>>],
) -> Result<(HashMap<&'t str, Symbol>, Vec<Symbol>)> {
    let mut uses = Vec::new();
    for node in formulas.iter().flatten() {
        if let Head::Name(name) = node.head {
            uses.push((node.span.start, name, node));
        }
    }
    uses.sort_unstable_by_key(|&(start, ..)| start);
    let (levels, any) = (Levels::infer(formulas), terms.any_sort());
    let (mut sorts, any_set) = (vec![terms.opaque_sort(URELEMENT)], terms.set_sort(any));
    let (mut symbols, mut shown) = (HashMap::new(), Vec::new());
    for (_, name, node) in uses {
        let symbol = *symbols.entry(name).or_insert_with(|| {
            let sort = levels.as_ref().map_or(any_set, |levels| {
                while sorts.len() <= levels[name] {
                    sorts.push(terms.set_sort(sorts[sorts.len() - 1]));
                }
                sorts[levels[name]]
            });
            let symbol = terms.declare(name, node.arity, sort);
            shown.push(symbol);
            symbol
        });
        let first = terms.declaration(symbol).arity;
        if first != node.arity {
            let message =
                format!("{} has arity {} here and {first} before", cite(name), node.arity);
            return refuse(&node.span, message, "use a name with one number of arguments");
        }
    }
    Ok((symbols, shown))
}

fn build(terms: &mut Terms, nodes: &[Node<'_>], symbols: &HashMap<&str, Symbol>) -> Term {
    let mut stack = Vec::new();
    for node in nodes {
        let start = stack.len() - node.arity;
        let args = &stack[start..];
        let term = match node.head {
            Head::Name(name) => terms.apply(symbols[name], args),
            Head::Operator(Operator::Core(op)) => terms.make(op, args),
            Head::Operator(Operator::Negated(op)) => {
                let atom = terms.make(op, args);
                terms.not(atom)
            }
            Head::Operator(Operator::Implies) => terms.implies(args[0], args[1]),
            Head::Operator(Operator::Superset) => terms.subset(args[1], args[0]),
        };
        stack.truncate(start);
        stack.push(term);
    }
    stack[0]
}
