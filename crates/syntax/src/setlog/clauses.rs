//! Clauses as definitions of predicates.
//!
//! A predicate holds where the body of some clause does, for some values of that clause's
//! variables. One that is not recursive is put in the place of its calls.

use std::collections::BTreeMap;
use std::fmt::Write;

use hashbrown::HashMap;
use syllog_logic::{Op, Predicate, Query, Term, Terms};

use super::parser::{Shape, Tree};
use super::translator::{Translator, fresh};
use super::{constraints, strata};
use crate::scanner::{Result, cite, refuse};
use crate::{Diagnostic, Source};

/// A definition with more terms than this stays a call, so that expansion cannot blow up.
const MAX_INLINED: usize = 20_000;

const CONTROL: &[&str] = &[
    "neg", "delay", "implies", "nimplies", "foreach", "nforeach", "exists", "let", "true", "false",
    "consult",
];

pub(super) struct Clause<'c, 't> {
    /// The consulted file that it stands in.
    pub file: Option<&'c Source>,
    pub tree: &'c Tree<'t>,
}

impl<'c, 't> Clause<'c, 't> {
    fn parts(&self) -> (&'c Tree<'t>, Option<&'c Tree<'t>>) {
        match self.tree.compound() {
            Some((":-", [head, body])) => (head, Some(body)),
            _ => (self.tree, None),
        }
    }

    fn locate(&self, fault: Diagnostic) -> Diagnostic {
        match self.file {
            Some(file) => fault.in_file(file),
            None => fault,
        }
    }

    fn key(&self) -> Result<(String, usize)> {
        let (head, _) = self.parts();
        let Some((name, args)) = head.compound() else {
            return refuse(
                &head.span,
                "this is no head of a clause",
                "a clause is `name(Arguments) :- Goal.`, and a query `?- Goal.`",
            );
        };
        if CONTROL.contains(&name)
            || constraints::find(name)
                .is_some_and(|(constraint, _)| constraint.arguments.len() == args.len())
        {
            let message = format!("{} is built in, so a clause cannot define it", cite(name));
            return refuse(&head.span, message, "if this is a query, write `?-` before it");
        }
        Ok((name.to_owned(), args.len()))
    }

    /// A warning for each named variable that occurs once.
    pub fn singletons(&self) -> Vec<Diagnostic> {
        let (mut places, mut open) = (BTreeMap::<&str, Vec<&Tree>>::new(), vec![self.tree]);
        while let Some(tree) = open.pop() {
            if let Shape::Variable(name) = tree.shape {
                places.entry(name).or_default().push(tree);
            }
            open.extend(&tree.parts);
        }
        let lone =
            places.into_iter().filter(|(name, places)| places.len() == 1 && !name.starts_with('_'));
        let warn = |(name, places): (&str, Vec<&Tree>)| {
            let message = format!("the variable {} occurs only once in its clause", cite(name));
            self.locate(Diagnostic::new(
                places[0].span.clone(),
                message,
                format!("if that is meant, write `_{name}`"),
            ))
        };
        lone.map(warn).collect()
    }
}

/// Appends a tree without its layout.
pub(super) fn canonical(tree: &Tree<'_>, text: &mut String) {
    let _ = match &tree.shape {
        Shape::Variable(name) => write!(text, "{name}"),
        Shape::Integer(integer) => write!(text, "{integer}"),
        Shape::Compound(name) => write!(text, "'{}'{name}", name.len()),
        Shape::Chain(name) => write!(text, "{name}"),
        Shape::List { open } => write!(text, "[{}", if *open { "|" } else { "" }),
        Shape::Set { open } => write!(text, "{{{}", if *open { "/" } else { "" }),
        Shape::Intensional => write!(text, "{{:"),
    };
    text.push('(');
    tree.parts.iter().for_each(|part| canonical(part, text));
    text.push(')');
}

/// By name and arity: each predicate, and whether its calls are replaced by its body.
#[derive(Default)]
pub(super) struct Predicates(pub BTreeMap<(String, usize), (Predicate, bool)>);

impl Predicates {
    /// Defines the predicates of these clauses.
    pub fn define(terms: &mut Terms, clauses: &[Clause]) -> Result<Self> {
        let mut groups = BTreeMap::<_, Vec<&Clause>>::new();
        for clause in clauses {
            groups
                .entry(clause.key().map_err(|fault| clause.locate(fault))?)
                .or_default()
                .push(clause);
        }
        let groups = Vec::from_iter(groups);
        let declare = |terms: &mut Terms| {
            Self(
                groups
                    .iter()
                    .map(|(key, _)| (key.clone(), (terms.predicate(&key.0, key.1 as u32), false)))
                    .collect(),
            )
        };
        // A first reading, in which every call stays, shows what depends on what.
        let mut draft = Terms::new();
        let drafted = declare(&mut draft);
        groups.iter().try_for_each(|(key, clauses)| {
            drafted.define_one(&mut draft, key, clauses).map(drop)
        })?;
        let order = strata::order(
            &draft,
            &groups.iter().map(|(key, _)| drafted.0[key].0).collect::<Vec<_>>(),
        )
        .map_err(|place| {
            let ((name, arity), clauses) = &groups[place];
            let message = format!(
                "the program is not stratified: {} depends on itself through a negation or a set",
                cite(&format!("{name}/{arity}"))
            );
            clauses[0].locate(Diagnostic::new(
                clauses[0].parts().0.span.clone(),
                message,
                "a predicate may deny only those that do not call it",
            ))
        })?;

        let mut predicates = declare(terms);
        for (place, is_recursive) in order {
            let (key, clauses) = &groups[place];
            let size = predicates.define_one(terms, key, clauses)?;
            predicates
                .0
                .entry(key.clone())
                .and_modify(|(_, inlined)| *inlined = !is_recursive && size <= MAX_INLINED);
        }
        Ok(predicates)
    }

    /// Gives how many terms the definition made.
    fn define_one(
        &self,
        terms: &mut Terms,
        key: &(String, usize),
        clauses: &[&Clause],
    ) -> Result<usize> {
        let (before, parameters): (_, Vec<_>) =
            (terms.count(), (0..key.1).map(|_| fresh(terms, "parameter")).collect());
        let mut cases = Vec::new();
        for clause in clauses {
            let (head, body) = clause.parts();
            cases.push(
                Translator::new(terms, self)
                    .clause(&head.parts, &parameters, body)
                    .map_err(|fault| clause.locate(fault))?,
            );
        }
        let body = if let [only] = cases[..] { only } else { terms.or(&cases) };
        terms.define(self.0[key].0, &parameters, body);
        Ok(terms.count() - before)
    }
}

impl<'t> Translator<'_, 't> {
    fn clause(
        mut self,
        head: &[Tree<'t>],
        parameters: &[Term],
        body: Option<&Tree<'t>>,
    ) -> Result<Term> {
        let (mut conditions, mut others) = (Vec::new(), Vec::new());
        for (arg, &parameter) in head.iter().zip(parameters) {
            match arg.shape {
                Shape::Variable("_") => {}
                Shape::Variable(name) if !self.scope.iter().any(|&(bound, _)| bound == name) => {
                    self.scope.push((name, parameter))
                }
                _ => others.push((arg, parameter)),
            }
        }
        self.binders = 1;
        for (arg, parameter) in others {
            let value = self.value(arg, &mut conditions)?;
            conditions.push(self.terms.equal(parameter, value));
        }
        body.map_or(Ok(()), |body| self.goal(body, true, &mut conditions))?;
        let mut locals = free_variables(self.terms, &conditions);
        locals.retain(|local| !parameters.contains(local));
        let conjuncts = self.some(&locals, conditions);
        Ok(self.all(conjuncts))
    }

    /// A call of one of the user's predicates; `None` if there is none of this name and arity.
    pub fn user_call(
        &mut self,
        name: &str,
        args: &[Tree<'t>],
        out: &mut Vec<Term>,
    ) -> Result<Option<Term>> {
        let Some(&(predicate, is_inlined)) = self.predicates.0.get(&(name.to_owned(), args.len()))
        else {
            return Ok(None);
        };
        let args = args.iter().map(|arg| self.value(arg, out)).collect::<Result<Vec<_>>>()?;
        let call = self.terms.call(predicate, &args);
        Ok(Some(is_inlined.then(|| self.terms.unfold(call)).flatten().unwrap_or(call)))
    }
}

fn free_variables(terms: &Terms, roots: &[Term]) -> Vec<Term> {
    let (mut found, mut seen, mut open) = (Vec::new(), hashbrown::HashSet::new(), roots.to_vec());
    while let Some(term) = open.pop() {
        if !terms.is_ground(term) && seen.insert(term) {
            found.extend(matches!(terms.op(term), Op::Apply(_)).then_some(term));
            open.extend(terms.args(term));
        }
    }
    found.sort_unstable();
    found
}

/// Names the variables of each quantifier that only `∧` and `∨` stand above, so that a model gives
/// their values, and makes each conjunct an assertion.
pub(super) fn name_existentials(terms: &mut Terms, query: &mut Query) {
    fn name(terms: &mut Terms, formula: Term, done: &mut HashMap<Term, Term>) -> Term {
        let (op, parts) = match (done.get(&formula), terms.op(formula)) {
            (Some(&named), _) => return named,
            (_, Op::Exists(count)) => {
                let variables: Vec<_> = (0..count).map(|_| fresh(terms, "_")).collect();
                (Op::And, terms.instantiate(formula, &variables))
            }
            (_, op @ (Op::And | Op::Or)) => (op, terms.args(formula).to_vec()),
            _ => return formula,
        };
        let parts: Vec<_> = parts.into_iter().map(|part| name(terms, part, done)).collect();
        *done.entry(formula).or_insert(terms.make(op, &parts))
    }
    let (mut done, mut seen) = (HashMap::new(), hashbrown::HashSet::new());
    let mut open: Vec<_> =
        query.assertions.drain(..).map(|formula| name(terms, formula, &mut done)).collect();
    open.reverse();
    while let Some(formula) = open.pop() {
        match terms.op(formula) {
            _ if !seen.insert(formula) => {}
            Op::And => open.extend(terms.args(formula).iter().rev()),
            _ => query.assertions.push(formula),
        }
    }
}
