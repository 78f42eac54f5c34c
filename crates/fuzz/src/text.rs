//! Writes a generated problem in its language.

use crate::case::Case;
use crate::fragments::{Domain, Form, Symbols};
use crate::program::Program;
use crate::script::{Script, UNIVERSE};
use crate::specification::{PARAMETERS, Predicate, STATE, Specification, Typing, type_of};
use crate::tree::Tree;

/// The names that a reader of SMT-LIB has for finite sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `Set`, `set.member`, `set.card` and so on.
    Cvc5,
    /// `FiniteSet`, `set.in`, `set.size` and so on. It has no relations.
    Z3,
}

/// So that every predicate that a generated rule calls has a clause.
const PREDICATES: &str = "a :- false. b :- false. p(0) :- false. q(0) :- false. s({}) :- false.\n";

pub fn problem(case: &Case) -> String {
    let lines = |write: fn(&Tree) -> String| case.assertions.iter().map(write);
    match case.fragment.form {
        Form::Smtlib => script(case, Dialect::Cvc5),
        Form::Mlss => format!("satisfy {}.\n", Vec::from_iter(lines(mlss)).join("\n  ∧ ")),
        Form::Program => lines(setlog).fold(PREDICATES.into(), |text, rule| text + &rule + ".\n"),
        Form::Machine => machine(&Specification::of(case)),
        Form::Typed => {
            let specification = Specification::of(case);
            format!("{}?- {}.\n", program(&specification), conjunction(&specification.query()))
        }
        Form::Script => Script::of(case).text,
        Form::Goal => query(case, &Program::of(case)),
    }
}

/// The clauses, and a query that confines the variables before its goals.
pub fn query(case: &Case, program: &Program) -> String {
    let listed = |set| setlog(&Tree::parse(set));
    let confinement = |(name, group): (&str, &Symbols)| match (group.domain, case.is_confined) {
        (Domain::Integers(_), false) => Some(format!("integer({name})")),
        (Domain::Subsets(set), true) => Some(format!("subset({name},{})", listed(set))),
        (Domain::Written(set), _) | (Domain::Members(set) | Domain::Integers(set), true) => {
            Some(format!("{name} in {}", listed(set)))
        }
        _ => None,
    };
    let confinements = case.symbols().into_iter().filter_map(confinement);
    let goals = confinements.chain(program.goals.iter().map(setlog));
    let goals = goals.reduce(|all, goal| all + "\n   & " + &goal).unwrap_or("true".into());
    let clauses = String::from_iter(program.clauses.iter().map(|it| setlog(it) + ".\n"));
    format!("{clauses}?- {goals}.\n")
}

fn machine(specification: &Specification) -> String {
    let declared = || specification.predicates.iter().filter(|it| it.kind != "helper");
    let mut text = String::new();
    for (word, names) in [("parameters", &PARAMETERS[..]), ("variables", &STATE)] {
        let mut names = names.to_vec();
        names.retain(|&name| name == STATE[0] || declared().any(|it| it.has(name)));
        if !names.is_empty() {
            text += &format!("{word}([{}]).\n", names.join(","));
        }
    }
    text.extend(declared().map(|Predicate { kind, name, .. }| format!("{kind}({name}).\n")));
    text += &program(specification);
    for theorem in declared() {
        let Some(cited) = &theorem.cited else { continue };
        let calls = cited.iter().filter_map(|name| specification.named(name).map(Predicate::head));
        let (premise, head) = (conjunction(&Vec::from_iter(calls)), setlog(&theorem.head()));
        text += &format!("proof_{head} :- neg({premise} implies {head}).\n");
    }
    text
}

/// The types and the clauses of a specification.
fn program(specification: &Specification) -> String {
    let mut text = format!("def_type(t,{}).\n", setlog(&specification.element));
    for predicate in &specification.predicates {
        let mut signature = Tree::of(predicate.name, predicate.args.iter().copied().map(type_of));
        match predicate.typing {
            Typing::Unchecked => {}
            Typing::Checked => text += &format!("dec_p_type({}).\n", setlog(&signature)),
            Typing::Generic => {
                signature.rename("t", "T");
                text += &format!("dec_pp_type({}).\n", setlog(&signature));
            }
        }
        for mut body in predicate.bodies.iter().cloned() {
            if body.parts().filter(|part| part.head == "Z").count() == 1 {
                body.rename("Z", "_");
            }
            text += &format!("{} :- {}.\n", setlog(&predicate.head()), setlog(&body));
        }
    }
    text
}

fn conjunction(goals: &[Tree]) -> String {
    goals.iter().map(setlog).reduce(|all, goal| all + " & " + &goal).unwrap_or("true".into())
}

pub fn script(case: &Case, dialect: Dialect) -> String {
    let mentions = |name| case.assertions.iter().any(|tree| tree.mentions(name));
    let has_lambda = dialect == Dialect::Cvc5 && (mentions("set.filter") || mentions("set.map"));
    let mut text = String::new();
    text.extend(case.symbols().into_iter().map(|(name, group)| declaration(name, group)));
    text.extend(case.assertions.iter().map(|tree| format!("(assert {})\n", smtlib(tree))));
    let sort = if text.contains('U') { "(declare-sort U 0)\n" } else { "" };
    let logic = if has_lambda { "HO_ALL" } else { "ALL" };
    let text = format!("(set-logic {logic})\n{sort}{text}(check-sat)\n");
    let renamings = match dialect {
        Dialect::Cvc5 => &[][..],
        Dialect::Z3 => &[
            ("(Set ", "(FiniteSet "),
            ("set.member", "set.in"),
            ("set.card", "set.size"),
            ("set.inter", "set.intersect"),
            ("set.minus", "set.difference"),
        ],
    };
    renamings.iter().fold(text, |text, (old, new)| text.replace(old, new))
}

pub fn declaration(name: &str, group: &Symbols) -> String {
    let (argument, result) = group.signature;
    format!("(declare-fun {name} ({argument}) {result})\n")
}

pub fn smtlib(tree: &Tree) -> String {
    let args: Vec<_> = tree.args.iter().map(smtlib).collect();
    match (tree.head, &args[..]) {
        (UNIVERSE, []) => "(as set.universe (Set Int))".into(),
        ("set.minus", [_, set]) if tree.args[0].head == UNIVERSE => {
            format!("(set.complement {set})")
        }
        (name, []) => name.strip_prefix('-').map_or(name.into(), |digits| format!("(- {digits})")),
        ("iff", [p, q]) => format!("(= {p} {q})"),
        ("set.empty", [sort]) => format!("(as set.empty (Set {sort}))"),
        ("set.of", [x]) => format!("(set.singleton {x})"),
        ("set.of", [x, y]) => format!("(set.union (set.singleton {x}) (set.singleton {y}))"),
        ("let", [x, value, body]) => format!("(let (({x} {value})) {body})"),
        ("all", [x, set, body]) => {
            format!("(forall (({x} Int)) (=> (set.member {x} {set}) {body}))")
        }
        ("some", [x, set, body]) => {
            format!("(exists (({x} Int)) (and (set.member {x} {set}) {body}))")
        }
        (word @ ("forall" | "exists"), [x, body]) => format!("({word} (({x} Int)) {body})"),
        (word @ ("set.filter" | "set.map"), [x, set, body]) => {
            format!("({word} (lambda (({x} Int)) {body}) {set})")
        }
        (head, args) => format!("({head} {})", args.join(" ")),
    }
}

fn mlss(tree: &Tree) -> String {
    let args: Vec<_> = tree.args.iter().map(mlss).collect();
    let sign = match tree.head {
        name if args.is_empty() => return name.into(),
        "set.empty" => return "∅".into(),
        "set.of" => return format!("{{{}}}", args.join(", ")),
        "not" => return format!("(¬{})", args[0]),
        "and" => " ∧ ",
        "or" => " ∨ ",
        "=>" => " → ",
        "iff" => " ↔ ",
        "=" => " = ",
        "set.member" => " ∈ ",
        "set.subset" => " ⊆ ",
        "set.union" => " ∪ ",
        "set.inter" => " ∩ ",
        "set.minus" => " \\ ",
        function => return format!("{function}({})", args.join(", ")),
    };
    format!("({})", args.join(sign))
}

pub fn setlog(tree: &Tree) -> String {
    const INFIX: &[&str] = &[
        "&", "or", "implies", "=", "neq", "in", "nin", "is", "<", "=<", ">", ">=", "=:=", "+", "-",
        "*", "div", "mod",
    ];
    let args: Vec<_> = tree.args.iter().map(setlog).collect();
    match (tree.head, &args[..]) {
        ("set", members) => format!("{{{}}}", members.join(",")),
        ("sets", [members]) => format!("set({members})"),
        ("/", [members @ .., tail]) => format!("{{{} / {tail}}}", members.join(",")),
        (":", [x, goal]) => format!("{{{x} : {goal}}}"),
        ("list", items) => format!("[{}]", items.join(",")),
        ("given", [x, term, goal]) => format!("{x} = {term} & {goal}"),
        (":-", [head, body]) => format!("{head} :- {body}"),
        (name, []) => name.into(),
        (sign, [a, b]) if INFIX.contains(&sign) => format!("({a} {sign} {b})"),
        (name, args) => format!("{name}({})", args.join(",")),
    }
}
