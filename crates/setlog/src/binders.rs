//! The forms that bind variables: `foreach`, `exists`, `let`, `ris` and `{X : Goal}`.

use syllog_logic::{Op, Term};

use super::intensional::Class;
use super::parser::{Shape, Tree};
use super::relations::rel;
use super::translator::Translator;
use super::values::list;
use syllog_text::scanner::{Result, deduplicate, refuse};

/// A goal, perhaps under local variables and the goal that defines them.
#[derive(Clone, Copy)]
struct Body<'g, 't> {
    locals: Option<(&'g Tree<'t>, &'g Tree<'t>)>,
    goal: &'g Tree<'t>,
    positive: bool,
    /// Whether it holds where the definitions fail, as the negation of `foreach` does.
    may_be_undefined: bool,
}

fn as_domain<'g, 't>(tree: &'g Tree<'t>) -> Result<(&'g Tree<'t>, &'g Tree<'t>)> {
    match tree.compound() {
        Some(("in", [pattern, set])) => Ok((pattern, set)),
        _ => refuse(&tree.span, "expected a domain", "write `X in Set` or `[X,Y] in Set`"),
    }
}

fn are_variables(tree: &Tree<'_>) -> bool {
    tree.one_or_list().iter().all(|item| matches!(item.shape, Shape::Variable(_)))
}

impl<'t> Translator<'_, 't> {
    pub(crate) fn quantifier(
        &mut self,
        name: &str,
        tree: &Tree<'t>,
        positive: bool,
        out: &mut Vec<Term>,
    ) -> Result<()> {
        let positive = positive != (name == "nforeach");
        let (domains, locals, goal) = match (name, &tree.parts[..]) {
            ("exists", [variables, _]) if are_variables(variables) => {
                let (mut variables, mut conditions) = (Vec::new(), Vec::new());
                self.under_binder(&tree.span, |this| {
                    this.open(tree, &mut variables, &mut conditions)
                })?;
                self.settle_bound(&mut variables, &mut conditions);
                let conjuncts = self.some(&variables, conditions);
                self.assert(conjuncts, positive, out);
                return Ok(());
            }
            ("let", [locals, definitions, goal]) => (&[][..], Some((locals, definitions)), goal),
            ("let", _) => {
                let hint = "write `let([Variables], Definitions, Goal)`";
                return refuse(&tree.span, "`let` takes 3 arguments", hint);
            }
            (_, [domains, goal]) => (domains.one_or_list(), None, goal),
            (_, [domains, locals, goal, definitions]) => {
                (domains.one_or_list(), Some((locals, definitions)), goal)
            }
            _ => {
                let hint = format!(
                    "write `{name}(X in D, Goal)` or `{name}(X in D, [Locals], Goal, Definitions)`"
                );
                return refuse(&tree.span, format!("`{name}` takes 2 or 4 arguments"), hint);
            }
        };
        let may_be_undefined = !positive && name.ends_with("foreach");
        let body = Body { locals, goal, positive, may_be_undefined };
        self.bounded(domains, (name != "exists") == positive, body, out)
    }

    /// The body for all, or for some, members of each domain in turn.
    fn bounded(
        &mut self,
        domains: &[Tree<'t>],
        universal: bool,
        body: Body<'_, 't>,
        out: &mut Vec<Term>,
    ) -> Result<()> {
        let [domain, inner_domains @ ..] = domains else {
            return self.body(body, out);
        };
        let (pattern, set) = as_domain(domain)?;
        let set = self.set(set, out)?;
        self.under_binder(&domain.span, |this| {
            let (mut variables, mut inner) = (Vec::new(), Vec::new());
            let pattern = this.pattern(pattern, this.scope.len(), &mut variables)?;
            let generator = this.terms.member(pattern, set);
            this.naming(&mut inner, |this, inner| {
                this.bounded(inner_domains, universal, body, inner)
            })?;
            if universal {
                out.extend(this.all_match(set, pattern, &variables));
                let inner = this.all(inner);
                out.push(this.terms.forall(&variables, &[generator], inner));
            } else {
                inner.insert(0, generator);
                out.extend(this.some(&variables, inner));
            }
            Ok(())
        })
    }

    /// Every member of the set matches the pattern; nothing, if any value does.
    fn all_match(&mut self, set: Term, pattern: Term, variables: &[Term]) -> Option<Term> {
        if variables == [pattern] {
            return None;
        }
        Some(if let Some(members) = self.pattern_sort(pattern, &mut Vec::new()) {
            let sort = self.terms.set_sort(members);
            self.terms.is(set, sort)
        } else {
            let generator = self.terms.member(pattern, set);
            let matching = self.terms.comprehension(pattern, variables, &[generator]);
            self.terms.subset(set, matching)
        })
    }

    /// The sort of the values that match, if the pattern repeats no variable and holds no integer.
    fn pattern_sort(&mut self, pattern: Term, seen: &mut Vec<Term>) -> Option<Term> {
        match self.terms.op(pattern) {
            Op::Apply(_) if !seen.contains(&pattern) => {
                seen.push(pattern);
                Some(self.terms.any_sort())
            }
            Op::Construct(name) if self.terms.kind(pattern).is_some() => {
                let mut sorts = self.terms.args(pattern).to_vec();
                for part in &mut sorts {
                    *part = self.pattern_sort(*part, seen)?;
                }
                Some(self.terms.make(Op::ConstructSort(name), &sorts))
            }
            _ => None,
        }
    }

    /// Where the definitions allow several values, the goal needs one and its negation all, so the two
    /// never hold together.
    fn body(&mut self, body: Body<'_, 't>, out: &mut Vec<Term>) -> Result<()> {
        let Some((names, definitions)) = body.locals else {
            return self.goal(body.goal, body.positive, out);
        };
        self.under_binder(&names.span, |this| {
            let mut locals = Vec::new();
            this.locals(names, &mut locals)?;
            let mut defining = this.conjuncts(definitions, true)?;
            let mut goal = this.conjuncts(body.goal, body.positive)?;
            for &local in &locals {
                if !this.occurs(local, &defining) && this.occurs(local, &goal) {
                    let hint = "define it, or bind it in the goal with `exists(Variable, Goal)`";
                    return refuse(&names.span, "a local variable has no definition", hint);
                }
            }
            for (local, value) in this.settle_bound(&mut locals, &mut defining) {
                this.substitute(&mut goal, local, value);
            }
            if body.may_be_undefined {
                let (demands, mut defining): (Vec<_>, Vec<_>) =
                    defining.iter().partition(|&&it| this.is_demand(it, &locals));
                if !defining.is_empty() || !locals.is_empty() {
                    out.extend(demands);
                    defining.push(this.not_all(goal));
                    let defined = this.some(&locals, defining);
                    out.push(this.not_all(defined));
                    return Ok(());
                }
            }
            if body.positive || locals.is_empty() {
                defining.extend(goal);
            } else {
                let goal = this.all(goal);
                out.push(this.terms.forall(&locals, &defining, goal));
            }
            out.extend(this.some(&locals, defining));
            Ok(())
        })
    }

    /// Whether a conjunct of some definitions only tests the sort of what they are given. Being a
    /// relation is no such demand.
    fn is_demand(&mut self, conjunct: Term, locals: &[Term]) -> bool {
        let (Op::Is, &[value, _]) = (self.terms.op(conjunct), self.terms.args(conjunct)) else {
            return false;
        };
        conjunct != rel(self.terms, [value])
            && !locals.iter().any(|&local| self.occurs(local, &[value]))
    }

    /// `{Pattern : Goal}`.
    pub fn intensional(&mut self, tree: &Tree<'t>) -> Result<Class> {
        self.under_binder(&tree.span, |this| {
            let (mut variables, mut conditions) = (Vec::new(), Vec::new());
            let element = this.pattern(&tree.parts[0], this.scope.len(), &mut variables)?;
            this.open(&tree.parts[1], &mut variables, &mut conditions)?;
            this.restrict_bound(&variables, &mut conditions);
            deduplicate(&mut conditions);
            Ok(Class { element, variables, conditions })
        })
    }

    /// Adds the variables of a leading `exists(Variables, Goal)` to the binder that is open.
    fn open(
        &mut self,
        goal: &Tree<'t>,
        variables: &mut Vec<Term>,
        out: &mut Vec<Term>,
    ) -> Result<()> {
        match goal.compound() {
            Some(("exists", [names, inner])) if are_variables(names) => {
                self.locals(names, variables)?;
                self.open(inner, variables, out)
            }
            _ => self.goal(goal, true, out),
        }
    }

    /// `ris(X in D, Locals, Filter, Pattern, Definitions)` and its short forms.
    pub fn restricted(&mut self, tree: &Tree<'t>, out: &mut Vec<Term>) -> Result<Class> {
        let (domain, locals, filter, rest) = match &tree.parts[..] {
            [domain, filter] => (domain, None, filter, &[][..]),
            [domain, locals, filter, rest @ ..] if rest.len() <= 2 => {
                (domain, Some(locals), filter, rest)
            }
            _ => {
                let hint =
                    "write `ris(X in D, Filter)` or `ris(X in D, [Locals], Filter, Pattern)`";
                return refuse(&tree.span, "`ris` takes 2 to 5 arguments", hint);
            }
        };
        let (pattern, set) = as_domain(domain)?;
        let set = self.set(set, out)?;
        self.under_binder(&tree.span, |this| {
            let (mut variables, outer) = (Vec::new(), this.hidden.len());
            let mut element = this.pattern(pattern, this.scope.len(), &mut variables)?;
            let mut conditions = vec![this.terms.member(element, set)];
            if let Some(locals) = locals {
                this.locals(locals, &mut variables)?;
            }
            for goal in rest.get(1).into_iter().chain([filter]) {
                this.goal(goal, true, &mut conditions)?;
            }
            if let Some(result) = rest.first() {
                element = this.result(result, &variables, &mut conditions)?;
            }
            variables.extend(this.hidden.drain(outer..));
            this.restrict_bound(&variables, &mut conditions);
            deduplicate(&mut conditions);
            Ok(Class { element, variables, conditions })
        })
    }

    fn locals(&mut self, names: &Tree<'t>, variables: &mut Vec<Term>) -> Result<()> {
        if !are_variables(names) {
            return refuse(&names.span, "expected a list of variables", "write `[X,Y]`, or `[]`");
        }
        let outer = self.scope.len();
        names
            .one_or_list()
            .iter()
            .try_for_each(|name| self.pattern(name, outer, variables).map(drop))
    }

    /// Binds the variables of a pattern. Those in the scope from `outer` on are its own already.
    fn pattern(
        &mut self,
        tree: &Tree<'t>,
        outer: usize,
        variables: &mut Vec<Term>,
    ) -> Result<Term> {
        let parts = tree.parts.iter().map(|part| self.pattern(part, outer, variables));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        Ok(match &tree.shape {
            &Shape::Variable(name) => {
                let known =
                    self.scope[outer..].iter().find(|(known, _)| *known == name && name != "_");
                known.map(|&(_, variable)| variable).unwrap_or_else(|| {
                    let variable = self.bind(name, &tree.span);
                    variables.push(variable);
                    variable
                })
            }
            Shape::Integer(integer) => self.terms.integer(integer.clone()),
            &Shape::List { open } => list(self.terms, &parts, open),
            Shape::Compound(name)
                if !matches!((&**name, parts.len()), ("with" | "int" | "cp", 2) | ("ris", _)) =>
            {
                self.terms.construct(name, &parts)
            }
            _ => {
                let hint = "bind a variable, and equate it with this term in the goal";
                return refuse(&tree.span, "sets and goals are not supported in a pattern", hint);
            }
        })
    }
}
