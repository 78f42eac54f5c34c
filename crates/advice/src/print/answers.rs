//! An answer in the manner of {log}: bindings, and then the constraints that remain.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Evaluator, Kind, Model, Op, Term, Terms};

use super::recognise::{members_and_tail, recognise};
use super::values::{Notation, atom, value};
use syllog_setlog::{CONS, NIL};

/// An answer as text. New variables are `_N1`, `_N2`, … in order of appearance.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnswerText {
    /// The name and the term of each asked variable that is bound.
    pub bindings: Vec<(String, String)>,
    /// What else must hold.
    pub constraints: Vec<String>,
}

impl std::fmt::Display for AnswerText {
    /// A line of bindings, or `true`, and a line of constraints if there are any.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let bindings: Vec<_> =
            self.bindings.iter().map(|(name, term)| format!("{name} = {term}")).collect();
        f.write_str(&if bindings.is_empty() { "true".into() } else { bindings.join(", ") })?;
        if self.constraints.is_empty() {
            Ok(())
        } else {
            write!(f, "\nConstraint: {}", self.constraints.join(", "))
        }
    }
}

/// The answer that gives `values` to the `asked` variables, cut short after about `limit` bytes.
pub fn answer(
    terms: &Terms,
    asked: &[Term],
    values: &[Term],
    constraints: &[Term],
    limit: usize,
) -> AnswerText {
    let mut printer = Printer {
        terms,
        names: HashMap::new(),
        scope: Vec::new(),
        taken: HashSet::new(),
        known: constraints.to_vec(),
        invented: 0,
        definitions: Vec::new(),
        left: limit,
        ground: Model::default(),
    };
    for (&variable, &value) in asked.iter().zip(values) {
        let Op::Apply(symbol) = terms.op(variable) else { continue };
        let name = terms.declaration(symbol).name.to_string();
        // A new variable that is all of an asked one goes by that name.
        if matches!(terms.op(value), Op::Apply(_) | Op::Witness(_)) && !asked.contains(&value) {
            printer.names.entry(value).or_insert(name.clone());
        }
        printer.taken.insert(name.clone());
        printer.names.insert(variable, name);
    }
    let mut bindings: Vec<_> = asked
        .iter()
        .zip(values)
        .map(|(&variable, &value)| (printer.value(variable), printer.value(value)))
        .collect();
    bindings.retain(|(name, term)| name != term);
    let definitions = std::mem::take(&mut printer.definitions).into_iter().map(|(_, _, goal)| goal);
    let goals = constraints.iter().map(|&constraint| printer.goal(constraint, true));
    let mut constraints: Vec<_> = definitions.chain(goals).collect();
    constraints.sort();
    constraints.dedup();
    AnswerText { bindings, constraints }
}

struct Printer<'a> {
    terms: &'a Terms,
    names: HashMap<Term, String>,
    /// The names of the bound variables, with variable 0 last.
    scope: Vec<String>,
    /// The names of the asked variables.
    taken: HashSet<String>,
    /// The formulas that hold where the one being written matters.
    known: Vec<Term>,
    invented: usize,
    /// The numbers that the goal being written needs a name for: each with its name and definition.
    definitions: Vec<(Term, String, String)>,
    /// How much may still be written. Shared terms can be exponentially large as text.
    left: usize,
    ground: Model,
}

impl Printer<'_> {
    fn invent(&mut self) -> String {
        loop {
            self.invented += 1;
            let name = format!("_N{}", self.invented);
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }

    fn is_spent(&mut self) -> bool {
        self.left = self.left.saturating_sub(2);
        self.left == 0
    }

    fn all(&mut self, args: &[Term]) -> Vec<String> {
        args.iter().map(|&arg| self.value(arg)).collect()
    }

    fn applied(&mut self, name: &str, args: &[Term]) -> String {
        if args.is_empty() { name.into() } else { format!("{name}({})", self.all(args).join(",")) }
    }

    fn value(&mut self, term: Term) -> String {
        let terms = self.terms;
        if self.is_spent() {
            return "…".into();
        }
        if terms.is_ground(term)
            && terms.loose(term) == 0
            && let Ok(found) =
                Evaluator::new(terms, &mut self.ground).with_fuel(1 << 20).value(term)
        {
            let text = value(&self.ground.values, found, Notation::Setlog, self.left);
            self.left = self.left.saturating_sub(text.len());
            return text;
        }
        match (terms.op(term), terms.args(term)) {
            (Op::Apply(_) | Op::Witness(_), []) => {
                self.names.get(&term).cloned().unwrap_or_else(|| {
                    let name = self.invent();
                    self.names.entry(term).or_insert(name).clone()
                })
            }
            (Op::Bound(index), _) => {
                self.scope.iter().nth_back(index as usize).cloned().unwrap_or_default()
            }
            (Op::Apply(symbol), args) => self.applied(&terms.declaration(symbol).name, args),
            (Op::Construct(name), [_, _]) if &**terms.text(name) == CONS => self.list(term),
            (Op::Construct(name), args) => self.applied(&atom(terms.text(name)), args),
            (Op::Enumerate, _) => self.listed(term),
            (Op::Union, &[listed, _]) if terms.op(listed) == Op::Enumerate => self.listed(term),
            (op @ (Op::Union | Op::Intersection | Op::Difference), &[a, b]) => {
                let (x, a, b) = (self.invent(), self.value(a), self.value(b));
                let (joint, relation) = (
                    if op == Op::Union { "or" } else { "&" },
                    if op == Op::Difference { "nin" } else { "in" },
                );
                format!("{{{x} : {x} in {a} {joint} {x} {relation} {b}}}")
            }
            (Op::Interval, &[low, high]) => {
                format!("int({},{})", self.operand(low), self.operand(high))
            }
            (Op::Comprehension(_), _) => {
                match (terms.loose(term) == 0).then(|| recognise(terms, term, &[])).flatten() {
                    Some((name, args)) => self.applied(name, &args),
                    None => {
                        let x = self.invent();
                        format!("{{{x} : {}}}", self.binder(term, Some(&x)))
                    }
                }
            }
            (Op::Cardinality | Op::Sum | Op::Product | Op::Quotient, _) => self.named(term),
            (Op::Ite, &[condition, a, b]) => {
                format!(
                    "if({}, {}, {})",
                    self.goal(condition, true),
                    self.number(a),
                    self.number(b)
                )
            }
            _ => super::term(terms, term, self.left),
        }
    }

    /// A variable for a computed number. Outside arithmetic, {log} takes `X + 1` for a term.
    fn named(&mut self, number: Term) -> String {
        if let Some((_, name, _)) = self.definitions.iter().find(|(known, ..)| *known == number) {
            return name.clone();
        }
        let name = self.invent();
        let goal = match (self.terms.op(number), self.terms.args(number)) {
            (Op::Cardinality, &[set]) => format!("size({},{name})", self.value(set)),
            _ => format!("{name} is {}", self.expression(number)),
        };
        self.definitions.push((number, name.clone(), goal));
        name
    }

    /// A goal, under a `let` for the numbers that it names.
    fn with_definitions(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer = std::mem::take(&mut self.definitions);
        let goal = write(self);
        let own = std::mem::replace(&mut self.definitions, outer).into_iter();
        let (names, goals): (Vec<_>, Vec<_>) = own.map(|(_, name, goal)| (name, goal)).unzip();
        if names.is_empty() {
            return goal;
        }
        format!("let([{}], {}, {goal})", names.join(","), goals.join(" & "))
    }

    /// A value in a place that is evaluated.
    fn number(&mut self, term: Term) -> String {
        let is_known = self.terms.is_ground(term) && self.terms.loose(term) == 0;
        match self.terms.op(term) {
            Op::Sum | Op::Product | Op::Quotient if !is_known => self.expression(term),
            _ => self.value(term),
        }
    }

    /// The core logic computes with what is no integer as 0, where {log} could not read it.
    fn operand(&mut self, term: Term) -> String {
        if self.is_no_integer(term) { "0".into() } else { self.number(term) }
    }

    fn is_no_integer(&self, term: Term) -> bool {
        matches!(self.terms.op(term), Op::Construct(_) | Op::Enumerate | Op::Union)
    }

    /// A sum, product or quotient.
    fn expression(&mut self, term: Term) -> String {
        if self.is_spent() {
            return "…".into();
        }
        match (self.terms.op(term), self.terms.args(term)) {
            (op @ (Op::Product | Op::Quotient), &[a, b]) => {
                let [a, b] = [a, b].map(|side| self.factor(side));
                let b = if b.starts_with('-') { format!("({b})") } else { b };
                if op == Op::Product { format!("{a}*{b}") } else { format!("{a} div {b}") }
            }
            (_, args) => {
                let summands = Vec::from_iter(args.iter().map(|&arg| self.operand(arg)));
                summands.join(" + ").replace("+ -1*", "- ").replace("+ -", "- ")
            }
        }
    }

    fn factor(&mut self, term: Term) -> String {
        let text = self.operand(term);
        if matches!(self.terms.op(term), Op::Sum | Op::Product | Op::Quotient) {
            format!("({text})")
        } else {
            text
        }
    }

    fn list(&mut self, mut rest: Term) -> String {
        let (terms, mut items) = (self.terms, Vec::new());
        let is_named = |term, wanted| matches!(terms.op(term), Op::Construct(name) if &**terms.text(name) == wanted);
        while let (true, &[head, tail]) = (is_named(rest, CONS), terms.args(rest)) {
            items.push(self.value(head));
            rest = tail;
        }
        let tail =
            if is_named(rest, NIL) { String::new() } else { format!("|{}", self.value(rest)) };
        format!("[{}{tail}]", items.join(","))
    }

    fn listed(&mut self, set: Term) -> String {
        let (members, tail) = members_and_tail(self.terms, set);
        let mut members = self.all(&members);
        members.sort();
        members.dedup();
        match tail.map(|tail| self.value(tail)) {
            Some(tail) if members.is_empty() => tail,
            Some(tail) => format!("{{{}/{tail}}}", members.join(",")),
            None => format!("{{{}}}", members.join(",")),
        }
    }

    /// `exists(Variables, Conditions)`, where a comprehension's element is to equal `element`.
    fn binder(&mut self, binder: Term, element: Option<&str>) -> String {
        let (terms, outer) = (self.terms, self.scope.len());
        let names: Vec<_> = (0..terms.op(binder).binds()).map(|_| self.invent()).collect();
        self.scope.extend(names.iter().rev().cloned());
        // A formula with bound variables means something else under this binder.
        let closed = self.known.iter().copied().filter(|&it| terms.loose(it) == 0).collect();
        let (known, mut goals) = (std::mem::replace(&mut self.known, closed), Vec::new());
        for &condition in terms.conditions(binder) {
            goals.push(self.goal(condition, true));
            self.known.push(condition);
        }
        let equation = |this: &mut Self, x| format!("{x} = {}", this.value(terms.args(binder)[0]));
        goals.extend(element.map(|x| self.with_definitions(|this| equation(this, x))));
        self.scope.truncate(outer);
        self.known = known;
        format!("exists([{}], {})", names.join(","), goals.join(" & "))
    }

    fn is_integer(&self, term: Term) -> bool {
        let terms = self.terms;
        let test =
            terms.find(Op::IntegerSort, &[]).and_then(|sort| terms.find(Op::Is, &[term, sort]));
        terms.op(term).yields_integer()
            || terms.op(term) == Op::Ite
            || test.is_some_and(|it| self.known.contains(&it))
    }

    /// The core logic compares what is no integer as 0, where {log} would demand an integer.
    fn comparison(&mut self, a: Term, sign: &str, b: Term) -> String {
        let [a, b] = [a, b].map(|side| {
            let text = self.operand(side);
            if self.is_integer(side) || self.is_no_integer(side) || self.terms.loose(side) > 0 {
                text
            } else {
                format!("if(integer({text}), {text}, 0)")
            }
        });
        format!("{a} {sign} {b}")
    }

    fn infix(&mut self, a: Term, sign: &str, b: Term) -> String {
        format!("{} {sign} {}", self.value(a), self.value(b))
    }

    fn goal(&mut self, formula: Term, holds: bool) -> String {
        self.with_definitions(|this| this.bare_goal(formula, holds))
    }

    fn bare_goal(&mut self, formula: Term, holds: bool) -> String {
        let terms = self.terms;
        let pick = |plain: &'static str, partner: &'static str| if holds { plain } else { partner };
        let denied = |text: String| if holds { text } else { format!("neg({text})") };
        if self.is_spent() || terms.kind(formula) != Some(Kind::Formula) {
            return "…".into();
        }
        if let Some((name, args)) = self.constraint(formula) {
            if name == "integer" && terms.op(args[0]).yields_integer() {
                return holds.to_string();
            }
            return self.applied(&format!("{}{name}", pick("", "n")), &args);
        }
        let computes = |term| {
            terms.op(term).yields_integer() && terms.as_integer(term).is_none()
                || terms.op(term) == Op::Ite
        };
        match (terms.op(formula), terms.args(formula)) {
            (Op::Not, &[inner]) => {
                match (holds && terms.op(inner) == Op::Exists(3) && terms.loose(inner) == 0)
                    .then(|| recognise(terms, formula, &self.known))
                    .flatten()
                {
                    Some((name, args)) => self.applied(name, &args),
                    None => self.goal(inner, !holds),
                }
            }
            (op @ (Op::And | Op::Or), parts) => {
                let (joint, none) =
                    if (op == Op::And) == holds { (" & ", "true") } else { (" or ", "false") };
                let (outer, mut texts) = (self.known.len(), Vec::new());
                for &part in parts {
                    texts.push(self.goal(part, holds));
                    self.known.extend((op == Op::And).then_some(part));
                }
                self.known.truncate(outer);
                if parts.is_empty() { none.into() } else { format!("({})", texts.join(joint)) }
            }
            (Op::Equal, &[a, b]) if computes(a) || computes(b) => {
                // `=:=` and `=\=` would evaluate a side that may be no integer.
                match [(a, b), (b, a)].into_iter().find(|&(side, _)| !self.is_integer(side)) {
                    Some((side, other)) => {
                        denied(format!("{} is {}", self.value(side), self.number(other)))
                    }
                    None => {
                        format!("{} {} {}", self.number(a), pick("=:=", "=\\="), self.number(b))
                    }
                }
            }
            (Op::Equal, &[a, b]) => {
                // The variable first, as in a solved form.
                let is_variable = |term| matches!(terms.op(term), Op::Apply(_) | Op::Witness(_));
                let (a, b) = if is_variable(b) && !is_variable(a) { (b, a) } else { (a, b) };
                self.infix(a, pick("=", "neq"), b)
            }
            (Op::Member, &[x, set]) => self.infix(x, pick("in", "nin"), set),
            (Op::AtMost, &[a, b]) if terms.is_ground(a) => self.comparison(b, pick(">=", "<"), a),
            (Op::AtMost, &[a, b]) => self.comparison(a, pick("=<", ">"), b),
            (Op::Call(predicate), args) => {
                denied(self.applied(&atom(&terms.definition(predicate).name), args))
            }
            (Op::Exists(_), _) => denied(self.binder(formula, None)),
            (Op::Is, &[x, sort]) => {
                denied(format!("{} : {}", self.value(x), super::term(terms, sort, self.left)))
            }
            _ => denied(super::term(terms, formula, self.left)),
        }
    }

    /// The name and the arguments of the constraint that an atom is.
    fn constraint(&self, formula: Term) -> Option<(&'static str, Vec<Term>)> {
        let terms = self.terms;
        let operation = |result: Term, whole: Term| match (terms.op(whole), terms.args(whole)) {
            (Op::Intersection, sets)
                if terms.op(result) == Op::Enumerate && terms.args(result).is_empty() =>
            {
                Some(("disj", sets.to_vec()))
            }
            (Op::Union, &[a, b]) if terms.op(a) != Op::Enumerate => {
                Some(("un", vec![a, b, result]))
            }
            (Op::Intersection, &[a, b]) => Some(("inters", vec![a, b, result])),
            (Op::Difference, &[a, b]) => Some(("diff", vec![a, b, result])),
            (Op::Cardinality, &[set]) => Some(("size", vec![set, result])),
            _ => None,
        };
        let is_named = |sort, wanted| matches!(terms.op(sort), Op::ConstructSort(name) if &**terms.text(name) == wanted);
        let after_any = |sort| match *terms.args(sort) {
            [first, rest] if is_named(sort, CONS) && terms.op(first) == Op::AnySort => Some(rest),
            _ => None,
        };
        let is_pair =
            |sort| after_any(sort).and_then(after_any).is_some_and(|rest| is_named(rest, NIL));
        match (terms.op(formula), terms.args(formula)) {
            (Op::Subset, sets) => Some(("subset", sets.to_vec())),
            (Op::Equal, &[a, b]) => {
                let is_relational =
                    !(terms.is_plain(a) && terms.is_plain(b)) && terms.loose(formula) == 0;
                let has_set = [a, b].iter().any(|&side| {
                    matches!(terms.op(side), Op::Comprehension(_))
                        || terms.op(side) == Op::Union && terms.depth(side) > 3
                });
                (is_relational && has_set)
                    .then(|| recognise(terms, formula, &self.known))
                    .flatten()
                    .or_else(|| operation(a, b))
                    .or_else(|| operation(b, a))
            }
            (Op::Is, &[x, sort]) => match (terms.op(sort), terms.args(sort)) {
                (Op::IntegerSort, _) => Some("integer"),
                (Op::SetSort, &[members]) if terms.op(members) == Op::AnySort => Some("set"),
                (Op::SetSort, &[members]) if is_pair(members) => Some("rel"),
                _ => is_pair(sort).then_some("pair"),
            }
            .map(|name| (name, vec![x])),
            _ => None,
        }
    }
}
