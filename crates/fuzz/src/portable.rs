//! The {log} problems that {log} itself is asked, in the form in which it reads them rightly.

use std::sync::LazyLock;

use crate::case::Case;
use crate::fragments::Form;
use crate::program::{Program, clauses_of};
use crate::text;
use crate::tree::Tree;

/// More names than a problem has bound variables.
static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| (0..999).map(|n| format!("L{n}")).collect());

/// The text of a problem, unless it has something on which {log} is known to differ.
pub fn problem(case: &Case) -> Option<String> {
    if case.fragment.form != Form::Goal {
        return None;
    }
    let mut program = Program::of(case);
    if program.goals.iter().any(|goal| differs(goal, false, &program.clauses)) {
        return None;
    }
    // It leaves arithmetic that is not linear unsolved, and then answers yes.
    if !case.is_confined && case.assertions.iter().flat_map(Tree::parts).any(is_not_linear) {
        return None;
    }
    let mut names = NAMES.iter().map(String::as_str);
    for tree in program.clauses.iter_mut().chain(&mut program.goals) {
        rename_apart(tree, &mut names)?;
    }
    Some(text::query(case, &program))
}

/// `is_denied` says that the tree may be negated.
fn differs(tree: &Tree, is_denied: bool, clauses: &[Tree]) -> bool {
    let own = clauses_of(clauses, tree.head);
    let is_plain =
        |head: &Tree| head.args[0] != head.args[1] && head.args.iter().all(Tree::is_variable);
    let is_known = match (tree.head, &tree.args[..]) {
        // It has no infinite sets.
        (":", _) => true,
        // It takes the long `exists` to hold where the definitions fail.
        ("exists", [_, _, _, definitions]) => !is_total(definitions),
        // Under a negation, it loses what one definition passes to the next.
        ("foreach" | "nforeach", [_, _, _, definitions]) => {
            definitions.head == "&" && (is_denied || tree.head == "nforeach")
        }
        // It leaves the variables of a head existential under a negation.
        _ => is_denied && (own.len() > 1 || own.iter().any(|(head, _)| !is_plain(head))),
    };
    let is_denied = is_denied || ["neg", "implies", "nforeach", "ris"].contains(&tree.head);
    let mut below = tree.args.iter().chain(own.iter().map(|&(_, body)| body));
    is_known || below.any(|part| differs(part, is_denied, clauses))
}

fn is_not_linear(tree: &Tree) -> bool {
    let is_open = |operand: &Tree| operand.parts().any(Tree::is_variable);
    match tree.head {
        "abs" | "min" | "max" => is_open(tree),
        "*" => tree.args.iter().all(is_open),
        _ => false,
    }
}

fn is_total(definitions: &Tree) -> bool {
    !["applyTo", "div", "mod", "list"].iter().any(|name| definitions.mentions(name))
}

/// In {log} a bound variable does not hide another of its name.
fn rename_apart(tree: &mut Tree, names: &mut impl Iterator<Item = &'static str>) -> Option<()> {
    tree.args.iter_mut().try_for_each(|arg| rename_apart(arg, names))?;
    if !["foreach", "nforeach", "exists", "ris", "let"].contains(&tree.head) {
        return Some(());
    }
    let variables =
        |tree: &Tree| Vec::from_iter(tree.parts().filter(|it| it.is_variable()).map(|it| it.head));
    let mut rename = |bound: &mut Tree, scope: &mut [&mut Tree]| {
        for old in variables(bound) {
            let new = names.next()?;
            bound.rename(old, new);
            scope.iter_mut().for_each(|part| part.rename(old, new));
        }
        Some(())
    };
    let is_let = tree.head == "let";
    let (first, rest) = tree.args.split_first_mut()?;
    if is_let {
        return rename(first, &mut Vec::from_iter(rest));
    }
    if let [locals, scope @ ..] = rest
        && !scope.is_empty()
    {
        rename(locals, &mut Vec::from_iter(scope))?;
    }
    let domains = if first.head == "list" { &mut first.args } else { std::slice::from_mut(first) };
    for place in (0..domains.len()).rev() {
        let (domain, inner) = domains[place..].split_first_mut()?;
        rename(&mut domain.args[0], &mut Vec::from_iter(inner.iter_mut().chain(&mut *rest)))?;
    }
    Some(())
}
