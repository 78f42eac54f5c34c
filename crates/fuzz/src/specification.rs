//! Completes generated declarations to predicates with heads, in which every term has its type.
//!
//! One grammar grows all bodies. A variable that a predicate cannot have gives way to one that it
//! can, so any list of declarations is a specification, and stays one while it is shrunk.

use crate::case::Case;
use crate::fragments::Form;
use crate::tree::Tree;

pub const PARAMETERS: [&str; 2] = ["K", "M"];
pub const STATE: [&str; 5] = ["A", "B", "C", "R", "N"];

/// The next value of each state variable.
pub const NEXT: [&str; 5] = ["A_", "B_", "C_", "R_", "N_"];
const INPUTS: [&str; 2] = ["X", "I"];
const LOCALS: [&str; 3] = ["Y", "Z", "L"];
const HELPERS: [&str; 2] = ["h", "g"];

/// Each of these relates the types of all its arguments.
const LINKING: &[&str] =
    &["=", "neq", "in", "nin", "subset", "un", "inters", "diff", "disj", "dom", "ran", "applyTo"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Unchecked,
    /// It has a `dec_p_type`.
    Checked,
    /// It has a `dec_pp_type`, with `T` for `t`.
    Generic,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    /// The word that declares it in a machine; `helper`; or for a query, `holds` or `fails`.
    pub kind: &'static str,
    pub name: &'static str,
    pub typing: Typing,
    pub args: Vec<&'static str>,
    /// One for each clause.
    pub bodies: Vec<Tree>,
    /// For a theorem with a clause `proof_…`, the predicates that it cites.
    pub cited: Option<Vec<&'static str>>,
}

#[derive(Debug)]
pub struct Specification {
    /// What the type `t` is.
    pub element: Tree,
    pub predicates: Vec<Predicate>,
    /// Whether a clause has the constant that is of no type.
    pub writes_stray: bool,
    is_machine: bool,
}

/// The type that a variable has wherever it has one.
pub fn type_of(variable: &str) -> Tree {
    Tree::parse(match &variable[..1] {
        "A" | "B" | "K" | "I" | "L" => "(sets t)",
        "R" => "(rel t t)",
        "N" => "int",
        _ => "t",
    })
}

/// The goal that a variable has its type.
pub fn dec(variable: &'static str) -> Tree {
    Tree::of("dec", [Tree::of(variable, []), type_of(variable)])
}

/// The variables that a body has, and no head or binder.
pub fn locals(body: &Tree) -> impl Iterator<Item = &'static str> {
    LOCALS.into_iter().filter(|name| in_scope(body, name).iter().any(|part| part.head == *name))
}

/// The parts of a tree in which no binder hides this variable.
fn in_scope<'a>(tree: &'a Tree, name: &str) -> Vec<&'a Tree> {
    if let ("foreach" | "exists" | "let" | "ris", [first, ..]) = (tree.head, &tree.args[..])
        && first.args.first().unwrap_or(first).head == name
    {
        return Vec::new();
    }
    tree.args.iter().flat_map(|arg| in_scope(arg, name)).chain([tree]).collect()
}

impl Predicate {
    /// The call with the variables of its head.
    pub fn head(&self) -> Tree {
        Tree::of(self.name, self.args.iter().map(|name| Tree::of(name, [])))
    }

    /// Whether the variable is an argument, now or as its next value.
    pub fn has(&self, variable: &str) -> bool {
        self.args.iter().any(|arg| arg.trim_end_matches('_') == variable.trim_end_matches('_'))
    }
}

impl Specification {
    pub fn of(case: &Case) -> Self {
        let (types, mut declarations): (Vec<_>, Vec<_>) =
            case.assertions.iter().cloned().partition(|tree| tree.head == "type");
        if case.fragment.form == Form::Machine
            && declarations.iter().all(|tree| tree.head != "initial")
        {
            declarations.push(Tree::parse("(initial start unchecked forward true)"));
        }
        let of = types.into_iter().next();
        let of = of.unwrap_or_else(|| Tree::parse("(type (enum (list on off)) on off)"));
        let draft = Draft { of: &of, declarations: &declarations };
        let mut predicates = Vec::<Predicate>::new();
        for name in declarations.iter().map(|tree| tree.args[0].head) {
            if predicates.iter().all(|known| known.name != name) {
                predicates.extend(draft.typing(name).map(|typing| draft.predicate(name, typing)));
            }
        }
        // Only the type of a state variable or parameter says what `T` is in a declared predicate.
        let mut checked = predicates.clone();
        checked.retain(|it| it.typing == Typing::Checked && it.kind != "helper");
        for predicate in &mut predicates {
            let says = |name: &&str| predicate.has(name) && checked.iter().any(|it| it.has(name));
            let is_known = case.fragment.form == Form::Machine
                && STATE.iter().chain(&PARAMETERS).filter(|name| **name != "N").any(says);
            if predicate.typing == Typing::Generic && predicate.kind != "helper" && !is_known {
                *predicate = draft.predicate(predicate.name, Typing::Unchecked);
            }
        }
        let writes_stray =
            predicates.iter().flat_map(|it| &it.bodies).any(|it| it.mentions("stray"));
        let is_machine = case.fragment.form == Form::Machine;
        Self { element: of.args[0].clone(), predicates, writes_stray, is_machine }
    }

    /// Whether a query may give types to an unchecked predicate: it has a `dec`, or leads to types.
    pub fn may_infer(&self, predicate: &Predicate) -> bool {
        let has_types = |it: &Predicate| it.typing != Typing::Unchecked || self.may_infer(it);
        let speaks =
            |goal: &Tree| goal.head == "dec" || self.named(goal.head).is_some_and(has_types);
        !self.is_machine && predicate.bodies.iter().flat_map(Tree::parts).any(speaks)
    }

    pub fn named(&self, name: &str) -> Option<&Predicate> {
        self.predicates.iter().find(|predicate| predicate.name == name)
    }

    pub fn all(&self, kind: &str) -> impl Iterator<Item = &Predicate> {
        self.predicates.iter().filter(move |predicate| predicate.kind == kind)
    }

    /// The goals of the query, where this is no machine.
    pub fn query(&self) -> Vec<Tree> {
        let mut goals = Vec::new();
        for predicate in self.all("holds").chain(self.all("fails")) {
            if predicate.typing == Typing::Checked {
                goals.extend(predicate.args.iter().copied().map(dec));
            }
            let call = predicate.head();
            goals.push(if predicate.kind == "holds" { call } else { Tree::of("neg", [call]) });
        }
        goals
    }
}

/// The trees `(type Type Constant Constant)` and `(kind name typing order Body)`. A theorem also has
/// its proof. The declarations of one name are the clauses of one predicate.
struct Draft<'a> {
    of: &'a Tree,
    declarations: &'a [Tree],
}

impl Draft<'_> {
    fn clauses(&self, name: &str) -> impl Iterator<Item = &Tree> {
        self.declarations.iter().filter(move |tree| tree.args[0].head == name)
    }

    /// `None` if the predicate has no clause.
    fn typing(&self, name: &str) -> Option<Typing> {
        Some(match self.clauses(name).next()?.args[1].head {
            "checked" => Typing::Checked,
            "generic" => Typing::Generic,
            _ => Typing::Unchecked,
        })
    }

    fn predicate(&self, name: &'static str, typing: Typing) -> Predicate {
        let clauses = Vec::from_iter(self.clauses(name));
        let (kind, first) = (clauses[0].head, &clauses[0].args);
        let mut bodies: Vec<_> = clauses.iter().map(|clause| clause.args[3].clone()).collect();
        for body in &mut bodies {
            self.rename(body, kind, typing);
            self.prune(body, kind, name, typing);
        }
        let mut args = [&PARAMETERS[..], &STATE, &INPUTS, &NEXT].concat();
        args.retain(|name| bodies.iter().any(|body| body.mentions(name)));
        if kind == "helper" {
            args = vec!["X", "A"];
        } else if first[2].head == "backward" {
            args.reverse();
        }
        for body in &mut bodies {
            for local in Vec::from_iter(locals(body)) {
                let needs_dec = match typing {
                    Typing::Unchecked => local == "L",
                    _ => !self.is_inferred(local, body, &args),
                };
                if needs_dec {
                    *body = Tree::of("&", [dec(local), body.clone()]);
                }
            }
            if typing == Typing::Generic {
                body.rename("t", "T");
            }
        }
        let cited = first.get(4).filter(|proof| proof.head == "cites").map(|proof| {
            let names = proof.args.iter().map(|cited| cited.head);
            names.filter(|name| self.typing(name).is_some()).collect()
        });
        Predicate { kind, name, typing, args, bodies, cited }
    }

    /// Leaves only the variables and constants that the predicate can have.
    fn rename(&self, body: &mut Tree, kind: &str, typing: Typing) {
        let mut merge = |old: &[&str], new| old.iter().for_each(|old| body.rename(old, new));
        match typing {
            Typing::Unchecked => {}
            Typing::Checked => merge(&["stray"], "e1"),
            Typing::Generic => merge(&["stray", "e0", "e1"], "C"),
        }
        // The naive evaluator can try all sets only of a finite type.
        if typing == Typing::Generic || self.of.args[0].args.is_empty() {
            merge(&["L"], "B");
        }
        if ["axiom", "invariant", "initial", "helper"].contains(&kind) {
            NEXT.into_iter().zip(STATE).for_each(|(next, now)| merge(&[next], now));
            merge(&["I"], "B");
            merge(&["X"], if kind == "helper" { "X" } else { "Z" });
        }
        match kind {
            "axiom" => [(&["A", "B"][..], "K"), (&["C"], "M")].map(|(old, new)| merge(old, new)),
            "helper" => [(&["B", "K"], "A"), (&["C", "M"], "X")].map(|(old, new)| merge(old, new)),
            _ => Default::default(),
        };
    }

    /// Puts in the constants, and replaces the goals that the predicate cannot have.
    fn prune(&self, tree: &mut Tree, kind: &str, name: &str, typing: Typing) {
        let is_atom =
            !["&", "or", "neg", "implies", "foreach", "exists", "let"].contains(&tree.head);
        let has = |names: &[&str]| is_atom && names.iter().any(|name| tree.mentions(name));
        // A helper may be called with values outside its types. The manual does not say whether a
        // bound variable that is taken from these is confined.
        let takes = has(&["ris"]) || tree.head == "let" && tree.args[1].head != "nin";
        if kind == "helper" && takes || ["axiom", "helper"].contains(&kind) && has(&["R", "N"]) {
            *tree = Tree::of("true", []);
        }
        if HELPERS.contains(&tree.head) {
            let is_recursive = kind == "helper" && (name, tree.head) != ("g", "h");
            let fits = |called| (typing, called) != (Typing::Generic, Typing::Checked);
            if is_recursive || !self.typing(tree.head).is_some_and(fits) {
                tree.head = "in";
            }
        }
        match ["e0", "e1"].iter().position(|constant| *constant == tree.head) {
            Some(place) => *tree = self.of.args[1 + place].clone(),
            None => tree.args.iter_mut().for_each(|arg| self.prune(arg, kind, name, typing)),
        }
    }

    /// Whether one goal plainly gives a local variable its type, from that of an argument.
    fn is_inferred(&self, local: &str, body: &Tree, args: &[&str]) -> bool {
        in_scope(body, local).into_iter().any(|goal| {
            let is_typed_call = self.typing(goal.head).is_some_and(|it| it != Typing::Unchecked);
            (LINKING.contains(&goal.head) || is_typed_call)
                && !goal.mentions("ris")
                && goal.mentions(local)
                && args.iter().any(|arg| goal.mentions(arg))
        })
    }
}
