//! Completes generated commands to an SMT-LIB script with scopes, and says what each query asks.
//!
//! A symbol is declared where it is first used, so one that a `pop` removes is declared again. A
//! command that cannot stand where it does is left out, so any list of commands is a script.

use crate::case::Case;
use crate::text::{declaration, smtlib};
use crate::tree::Tree;

/// The universe of the sets of integers, under the name that it has in a model.
pub const UNIVERSE: &str = "@universe";

pub struct Script {
    pub text: String,
    /// Each query as a problem of its own, with no scopes.
    pub queries: Vec<Case>,
}

#[derive(Clone, Default)]
struct Scope {
    names: Vec<&'static str>,
    /// The equation that each `define-fun` amounts to.
    definitions: Vec<Tree>,
    assertions: Vec<Tree>,
}

impl Script {
    pub fn of(case: &Case) -> Self {
        let is_global = case.assertions.iter().any(|tree| tree.head == "global");
        let option = if is_global { "(set-option :global-declarations true)\n" } else { "" };
        let mut script = Self { text: format!("{option}(set-logic ALL)\n"), queries: Vec::new() };
        let (mut scope, mut outer) = (Scope::default(), Vec::new());
        let back_to = |scope: Scope, earlier: Scope| match is_global {
            true => Scope { assertions: earlier.assertions, ..scope },
            false => earlier,
        };
        for command in case.assertions.iter().chain([&Tree::of("check", [])]) {
            let levels = command.args.first().and_then(|it| it.head.parse().ok()).unwrap_or(0);
            match (command.head, &command.args[..]) {
                ("push", _) => {
                    outer.extend(vec![scope.clone(); levels]);
                    script.text += &format!("(push {levels})\n");
                }
                ("pop", _) => {
                    let levels = levels.min(outer.len());
                    if let Some(earlier) = outer.drain(outer.len() - levels..).next() {
                        scope = back_to(scope, earlier);
                        script.text += &format!("(pop {levels})\n");
                    }
                }
                ("reset", _) => {
                    (scope, outer) = (back_to(scope, Scope::default()), Vec::new());
                    script.text += "(reset-assertions)\n";
                }
                ("define", [name, term])
                    if !scope.names.contains(&name.head) && !term.mentions(name.head) =>
                {
                    script.declare(case, term, &mut scope);
                    script.text += &format!("(define-fun {} () Int {})\n", name.head, smtlib(term));
                    scope.names.push(name.head);
                    scope.definitions.push(Tree::of("=", [name.clone(), term.clone()]));
                }
                ("define" | "global", _) => {}
                ("check", assumed) => script.check(case, assumed, &mut scope),
                _ => {
                    script.declare(case, command, &mut scope);
                    script.text += &format!("(assert {})\n", smtlib(command));
                    scope.assertions.push(command.clone());
                }
            }
        }
        script
    }

    fn declare(&mut self, case: &Case, tree: &Tree, scope: &mut Scope) {
        for (name, group) in case.symbols() {
            if name != UNIVERSE && tree.mentions(name) && !scope.names.contains(&name) {
                self.text += &declaration(name, group);
                scope.names.push(name);
            }
        }
    }

    fn check(&mut self, case: &Case, assumed: &[Tree], scope: &mut Scope) {
        assumed.iter().for_each(|tree| self.declare(case, tree, scope));
        self.text += &match Vec::from_iter(assumed.iter().map(smtlib)).join(" ") {
            none if none.is_empty() => "(check-sat)\n".into(),
            formulas => format!("(check-sat-assuming ({formulas}))\n"),
        };
        let mut assertions = [&scope.assertions[..], assumed].concat();
        // A defined name stands for its term.
        for equation in scope.definitions.iter().rev() {
            let [name, term] = &equation.args[..] else { unreachable!("`=` has two sides") };
            assertions.iter_mut().for_each(|tree| tree.substitute(name.head, term));
        }
        let mut query = Case { assertions, ..case.clone() };
        let symbols = query.symbols();
        if symbols.iter().any(|(name, _)| *name == UNIVERSE) {
            let sets = symbols.iter().filter(|(_, group)| group.signature.1 == "(Set Int)");
            let included =
                |name| Tree::of("set.subset", [name, UNIVERSE].map(|it| Tree::of(it, [])));
            query.assertions.extend(sets.map(|(name, _)| included(name)));
        }
        self.queries.push(query);
    }
}
