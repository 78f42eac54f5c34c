//! A clause as rules: a head, the atoms that its body needs, and its other conditions.
//!
//! Each predicate has a variable for its table, and a call is `atom ∈ table`.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{Op, Term, Terms};

use super::join::Database;
use super::plan::{Plan, plan};
use super::spend_on_plan;
use syllog_setlog::clauses::Clause;
use syllog_setlog::predicates::{Predicates, Purpose, free_variables};
use syllog_setlog::translator::{Translator, fresh};
use syllog_text::scanner::{Result, cite, deduplicate};
use syllog_text::{Diagnostic, MAX_WARNINGS};

/// The most rules that the disjunctions of one clause are split into.
const MAX_CASES: usize = 4096;

#[derive(Clone)]
pub struct Rule {
    /// A pattern and its table. A goal that must fail has none.
    pub head: Option<(Term, Term)>,
    /// Each a pattern and its table.
    pub atoms: Vec<(Term, Term)>,
    /// The conditions that the grounder can evaluate.
    pub tests: Vec<Term>,
    /// The conditions on tables that are not decided.
    pub open: Vec<Term>,
    pub variables: Vec<Term>,
}

impl Rule {
    /// How many conditions it has, atoms included.
    pub fn length(&self) -> usize {
        self.atoms.len() + self.tests.len() + self.open.len()
    }
}

/// Reads clauses as rules.
pub struct Reader<'r, 'a, 't> {
    pub terms: &'r mut Terms,
    pub predicates: &'r Predicates<'a, 't>,
    /// The tables that hold exactly the true atoms.
    pub decided: &'r HashSet<Term>,
    /// The tables that do not bound the stable models yet.
    pub pending: HashSet<Term>,
    pub warnings: &'r mut Vec<Diagnostic>,
}

impl<'t> Reader<'_, '_, 't> {
    /// The rules of a clause for this table of a group, or of a goal that must fail, each with its plan.
    pub fn rules(
        &mut self,
        clause: &Clause<'_, 't>,
        table: Option<Term>,
        group: &[Term],
        database: &mut Database,
    ) -> Result<Vec<(Rule, Plan)>> {
        let (mut translator, mut conditions) =
            (Translator::new(self.terms, self.predicates), Vec::new());
        translator.typing = Some(&clause.typing);
        if let Purpose::StableModels(_) = self.predicates.purpose {
            translator.group = group;
        }
        let (head, body) =
            if table.is_some() { clause.parts() } else { (clause.tree, Some(clause.tree)) };
        let args = head
            .parts
            .iter()
            .filter(|_| table.is_some())
            .map(|arg| translator.value(arg, &mut conditions));
        let args = args.collect::<Result<Vec<_>>>().map_err(|fault| clause.locate(fault))?;
        body.map_or(Ok(()), |body| translator.goal(body, true, &mut conditions))
            .map_err(|fault| clause.locate(fault))?;
        translator.restrict_locals(&mut conditions);
        let room = MAX_WARNINGS - self.warnings.len();
        let warnings = self.predicates.take_warnings().into_iter().take(room);
        self.warnings.extend(warnings.map(|warning| clause.locate(warning)));
        let atom = self.terms.construct(head.compound().unwrap_or_default().0, &args);
        if conditions.iter().chain([&atom]).any(|&term| self.terms.kind(term).is_none()) {
            return clause.refuse("the clause is nested too deeply", "name its inner parts");
        }
        let head = table.map(|table| (self.pattern(atom, &mut conditions), table));

        let (mut rules, mut cases) = (Vec::new(), vec![conditions]);
        while let Some(conditions) = cases.pop() {
            let mut conditions = self.conjuncts(conditions);
            spend_on_plan(database, clause, conditions.len())?;
            let is_or = |&condition: &Term| {
                self.terms.op(condition) == Op::Or && !self.terms.args(condition).is_empty()
            };
            let with_calls = conditions.iter().position(|c| {
                is_or(c)
                    && free_variables(self.terms, &[*c])
                        .iter()
                        .any(|v| self.predicates.tables.contains(v))
            });
            let any = conditions.iter().position(is_or);
            let place = match with_calls
                .map_or_else(|| self.safe(head, &conditions).map_err(Err), |place| Err(Ok(place)))
            {
                Ok(rule) => {
                    rules.push(rule);
                    continue;
                }
                Err(Ok(place)) => place,
                Err(Err(variable)) => {
                    any.map_or_else(|| self.refuse_unsafe(clause, variable), Ok)?
                }
            };
            let alternatives = self.terms.args(conditions.remove(place));
            cases
                .extend(alternatives.iter().rev().map(|&case| [&conditions[..], &[case]].concat()));
            if rules.len() + cases.len() > MAX_CASES {
                return clause.refuse(
                    format!("the disjunctions of this clause make over {MAX_CASES} rules"),
                    "give some of them a predicate of their own",
                );
            }
        }
        Ok(rules)
    }

    pub fn refuse_unsafe<T>(&self, clause: &Clause, variable: Term) -> Result<T> {
        let Op::Apply(symbol) = self.terms.op(variable) else {
            unreachable!("a variable has a symbol")
        };
        let name = cite(&self.terms.declaration(symbol).name);
        let hint = "put it in a call that is not negated, or confine it by `in`, `=`, `is` or `subset`; under `neg` or in a set, bind it with `exists`";
        clause.refuse(
            format!("the rule is unsafe: nothing gives the variable {name} finitely many values"),
            hint,
        )
    }

    /// Opens conjunctions, and names the variables of quantifiers.
    fn conjuncts(&mut self, mut open: Vec<Term>) -> Vec<Term> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        open.reverse();
        while let Some(formula) = open.pop() {
            match self.terms.op(formula) {
                _ if !seen.insert(formula) => {}
                Op::And => open.extend(self.terms.args(formula).iter().rev()),
                Op::Exists(count) => {
                    let variables: Vec<_> = (0..count).map(|_| fresh(self.terms, "_")).collect();
                    open.extend(self.terms.instantiate(formula, &variables).into_iter().rev());
                }
                _ => found.push(formula),
            }
        }
        found
    }

    /// The term with a new variable, and an equation, for each part that cannot be matched.
    fn pattern(&mut self, term: Term, conditions: &mut Vec<Term>) -> Term {
        let mut name = |terms: &mut Terms, part: Term, _| match terms.op(part) {
            Op::Construct(_) => None,
            Op::Apply(_) | Op::Integer(_) => Some(part),
            _ => {
                let variable = fresh(terms, "_");
                conditions.push(terms.equal(variable, part));
                Some(variable)
            }
        };
        self.terms.rewrite(term, 0, &mut name, &mut HashMap::new())
    }

    /// The rule, or a variable that makes it unsafe. Where it can, an aggregate stays in the
    /// conditions: a variable for it would range over all subsets of its possible members.
    fn safe(
        &mut self,
        head: Option<(Term, Term)>,
        conditions: &[Term],
    ) -> std::result::Result<(Rule, Plan), Term> {
        let (mut atoms, mut others) = (Vec::new(), Vec::new());
        for &condition in conditions {
            match (self.terms.op(condition), self.terms.args(condition)) {
                (Op::Member, &[atom, table]) if self.predicates.tables.contains(&table) => {
                    atoms.push((self.pattern(atom, &mut others), table))
                }
                _ => others.push(condition),
            }
        }
        let patterns: Vec<_> = atoms.iter().chain(&head).map(|&(pattern, _)| pattern).collect();
        let (needed, mut shorter) = (free_variables(self.terms, &patterns), others.clone());
        for &condition in &others {
            if let (Op::Equal, &[a, b]) = (self.terms.op(condition), self.terms.args(condition))
                && let Some((variable, set)) =
                    [(a, b), (b, a)].into_iter().find(|&(variable, set)| {
                        matches!(self.terms.op(variable), Op::Apply(_))
                            && self.terms.op(set).yields_set()
                    })
                && self.is_open(set)
                && !needed.contains(&variable)
            {
                Translator::new(self.terms, self.predicates)
                    .eliminate(&mut vec![variable], &mut shorter);
            }
        }
        let mut attempt = |mut conditions: Vec<Term>| {
            deduplicate(&mut conditions);
            let mut variables = free_variables(self.terms, &[&patterns[..], &conditions].concat());
            variables.retain(|variable| !self.predicates.tables.contains(variable));
            let (open, tests) =
                conditions.into_iter().partition(|&condition| self.is_open(condition));
            let rule = Rule { head, atoms: atoms.clone(), tests, open, variables };
            let (plan, unset) = plan(self, &rule, None, &HashSet::new());
            unset.first().map_or(Ok((rule, plan)), |&variable| Err(variable))
        };
        attempt(shorter).or_else(|_| attempt(others))
    }

    /// Whether the term holds a table that is not decided.
    pub fn is_open(&self, term: Term) -> bool {
        free_variables(self.terms, &[term])
            .iter()
            .any(|table| self.predicates.tables.contains(table) && !self.decided.contains(table))
    }
}
