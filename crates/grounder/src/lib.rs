//! Grounds a program, one group of predicates that call each other at a time. This is trusted.
//!
//! A *table* holds every atom of its predicate that some stable model may hold: it is closed under
//! the rules, with each condition on an undecided table taken as true. A table is *decided* if no
//! such condition was met on the way. It is then the least model, and the same in every stable one.
//!
//! An aggregate is read in the stable model itself, so it can support its own members. It therefore
//! gives values only from tables that are complete, and a group is filled in stages.

mod flows;
mod join;
mod plan;
mod rule;
mod stable;

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::{HashMap, HashSet};
use join::{Database, MAX_SIZE, MAX_WORK};
use plan::{Plan, plan};
use rule::{Reader, Rule};
pub use stable::{GroundProgram, ground};
use syllog_logic::{Content, EvalError, Integer, Term, Terms, Value, Values};

use syllog_setlog::clauses::{Clause, Key};
use syllog_setlog::parser::Tree;
use syllog_setlog::predicates::{Predicates, Purpose, Use, free_variables};
use syllog_setlog::program::Loaded;
use syllog_setlog::strata::groups;
use syllog_setlog::translator::fresh;
use syllog_text::Diagnostic;
use syllog_text::scanner::Result;

/// The most atoms in the tables that queries use.
const MAX_LISTED: usize = 50_000;

/// A rule whose instances the grounder cannot decide.
pub(crate) struct Instances {
    pub rule: Rule,
    /// The atom of the head, if there is one, and the values of the rule's variables.
    pub rows: Vec<(Option<Value>, Vec<Value>)>,
    /// The tables of the predicates that the head calls and that call it.
    pub group: Vec<Term>,
}

pub(crate) struct Grounder<'a, 't> {
    pub terms: Terms,
    pub predicates: Predicates<'a, 't>,
    pub database: Database,
    pub decided: HashSet<Term>,
    pub instances: Vec<Instances>,
    pub warnings: Vec<Diagnostic>,
}

/// The atoms of each recursive predicate that the goals need, where they can be listed.
pub fn tables(
    terms: &mut Terms,
    program: &Loaded,
    recursive: &BTreeSet<&Key>,
    goals: &[&Tree],
) -> BTreeMap<Key, Term> {
    let (mut groups, mut tables) = (
        if recursive.is_empty() { Vec::new() } else { groups(program, Some(goals)) },
        BTreeMap::new(),
    );
    while groups.pop_if(|group| !group.iter().any(|key| recursive.contains(key))).is_some() {}
    let (mut grounder, mut done) = (Grounder::new(program, Purpose::Queries), HashMap::new());
    // A predicate may well have infinitely many atoms, and to find that out must cost little.
    grounder.database.size = MAX_SIZE - MAX_LISTED;
    for group in groups {
        let calls: Vec<_> =
            group.iter().map(|&key| (key.clone(), grounder.predicates.uses[key])).collect();
        // A polymorphic predicate has atoms of its own at each type, so it is put in the place of its
        // calls. That needs it to be defined before its callers, which a group does not ensure.
        let is_polymorphic = group.iter().any(|key| program.types.is_polymorphic(key));
        if is_polymorphic && (group.len() > 1 || recursive.contains(group[0])) {
            break;
        }
        match (!is_polymorphic).then(|| grounder.ground(&group)) {
            Some(Ok(listed)) if listed.iter().all(|table| grounder.decided.contains(table)) => {
                for (key, table) in
                    group.into_iter().zip(listed).filter(|(key, _)| recursive.contains(key))
                {
                    let Database { model, tables: found, .. } = &grounder.database;
                    let atoms: Vec<_> = found[&table]
                        .atoms
                        .iter()
                        .map(|&atom| term_of(terms, &model.values, atom, &mut done))
                        .collect();
                    tables.insert(key.clone(), terms.enumerate(&atoms));
                }
            }
            // Its callers may give it the values that it lacks.
            _ => {
                grounder.predicates.uses.extend(calls);
                if group.iter().any(|key| {
                    grounder
                        .predicates
                        .define_one(
                            &mut grounder.terms,
                            key,
                            group.len() == 1 && !recursive.contains(key),
                        )
                        .is_err()
                }) {
                    break;
                }
            }
        }
    }
    tables
}

impl<'a, 't> Grounder<'a, 't> {
    pub fn new(program: &'a Loaded<'a, 't>, purpose: Purpose) -> Self {
        let (mut terms, database, decided, instances, warnings) = Default::default();
        Self {
            predicates: Predicates::declare(&mut terms, program, purpose),
            terms,
            database,
            decided,
            instances,
            warnings,
        }
    }

    /// Fills the tables of a group, whose callees outside it are done, and gives their variables.
    pub fn ground(&mut self, group: &[&Key]) -> Result<Vec<Term>> {
        let tables: Vec<_> = group.iter().map(|key| fresh(&mut self.terms, &key.0)).collect();
        self.predicates.uses.extend(
            group.iter().zip(&tables).map(|(&key, &table)| (key.clone(), Use::Member(table))),
        );
        self.predicates.tables.extend(&tables);
        let clauses = group.iter().zip(&tables).flat_map(|(&key, &table)| {
            self.predicates.program.groups[key].iter().map(move |clause| (clause, Some(table)))
        });
        self.ground_clauses(clauses.collect(), &tables).map(|()| tables)
    }

    /// Finds the instances of the goals that must fail.
    pub fn ground_denials(&mut self) -> Result<()> {
        self.ground_clauses(
            self.predicates.program.denials.iter().map(|clause| (clause, None)).collect(),
            &[],
        )
    }

    fn ground_clauses(
        &mut self,
        clauses: Vec<(&Clause<'_, 't>, Option<Term>)>,
        group: &[Term],
    ) -> Result<()> {
        let Self { terms, predicates, decided, warnings, database, .. } = self;
        let (mut reader, mut rules) =
            (Reader { terms, predicates, decided, pending: HashSet::new(), warnings }, Vec::new());
        for (clause, table) in clauses {
            rules.extend(
                reader
                    .rules(clause, table, group, database)?
                    .into_iter()
                    .map(|(rule, plan)| (clause, rule, plan)),
            );
        }
        reader.pending.extend(group);
        let is_settled = |rule: &Rule| {
            rule.head.is_some()
                && rule.open.is_empty()
                && rule
                    .atoms
                    .iter()
                    .all(|(_, table)| reader.pending.contains(table) || decided.contains(table))
        };
        let is_decided = rules.iter().all(|(_, rule, _)| is_settled(rule));
        while !reader.pending.is_empty() {
            let filling = next_stage(&mut reader, database, &rules)?;
            fill(&mut reader, database, &rules, &filling)?;
            for &table in group.iter().filter(|table| filling.contains(*table)) {
                database.publish(reader.terms, table);
                reader.pending.remove(&table);
            }
        }
        if is_decided {
            decided.extend(group);
            return Ok(());
        }
        for (clause, rule, plan) in rules {
            let mut rows = Vec::new();
            let mut visit = |database: &mut Database| {
                let mut value = |term| database.value(terms, term);
                rows.push((
                    rule.head.map(|(head, _)| value(head)).transpose()?,
                    rule.variables.iter().copied().map(value).collect::<join::Result<_>>()?,
                ));
                database.grow()
            };
            database.run(terms, &plan, &mut visit).or_else(|cause| refuse(clause, cause))?;
            self.instances.push(Instances { rule, rows, group: group.into() });
        }
        Ok(())
    }
}

type Rules<'r, 'c, 't> = [(&'r Clause<'c, 't>, Rule, Plan)];

/// The most pending tables that can be filled together: the heads of their rules get values without
/// the other pending tables, and without an aggregate over any.
fn next_stage(
    reader: &mut Reader,
    database: &mut Database,
    rules: &Rules,
) -> Result<HashSet<Term>> {
    let mut filling = reader.pending.clone();
    loop {
        let before = filling.len();
        for (clause, rule, _) in rules {
            let Some((head, table)) = rule.head.filter(|(_, table)| filling.contains(table)) else {
                continue;
            };
            spend_on_plan(database, clause, rule.length())?;
            let (_, unset) = plan(reader, rule, None, &filling);
            if let Some(variable) = free_variables(reader.terms, &[head])
                .into_iter()
                .find(|variable| unset.contains(variable))
            {
                filling.remove(&table);
                if filling.is_empty() {
                    return reader.refuse_unsafe(clause, variable);
                }
            }
        }
        if filling.len() == before {
            return Ok(filling);
        }
    }
}

/// Closes some tables under their rules. Each new atom is tried in each body that can use it.
fn fill(
    reader: &mut Reader,
    database: &mut Database,
    rules: &Rules,
    filling: &HashSet<Term>,
) -> Result<()> {
    let (mut new, mut triggers) = (Vec::new(), HashMap::<Term, Vec<_>>::new());
    for (clause, rule, _) in rules {
        let Some(head) = rule.head.filter(|(_, table)| filling.contains(table)) else { continue };
        for &(pattern, table) in rule.atoms.iter().filter(|(_, table)| filling.contains(table)) {
            spend_on_plan(database, clause, rule.length())?;
            triggers.entry(table).or_default().push((
                clause,
                head,
                pattern,
                plan(reader, rule, Some(pattern), filling).0,
            ));
        }
        if !rule.atoms.iter().any(|(_, table)| filling.contains(table)) {
            let ((steps, _), terms) = (plan(reader, rule, None, filling), &*reader.terms);
            database
                .run(terms, &steps, &mut |database| derive(database, terms, head, &mut new))
                .or_else(|cause| refuse(clause, cause))?;
        }
    }
    while let Some((table, atom)) = new.pop() {
        for &(clause, head, pattern, ref rest) in triggers.get(&table).into_iter().flatten() {
            let mut visit =
                |database: &mut Database| derive(database, reader.terms, head, &mut new);
            database
                .try_value(reader.terms, pattern, atom, rest, &mut visit)
                .or_else(|cause| refuse(clause, cause))?;
        }
    }
    Ok(())
}

/// Adds the head of an instance to its table, and to `new` if it was not there.
fn derive(
    database: &mut Database,
    terms: &Terms,
    (head, table): (Term, Term),
    new: &mut Vec<(Term, Value)>,
) -> join::Result<()> {
    let atom = database.value(terms, head)?;
    new.extend(database.add(table, atom)?.then_some((table, atom)));
    Ok(())
}

/// Each step of a plan is chosen among all conditions that are left.
fn spend_on_plan(database: &mut Database, clause: &Clause, conditions: usize) -> Result<()> {
    let work = 1 + conditions.saturating_mul(conditions) / 2;
    database.spend(work).or_else(|cause| refuse(clause, cause))
}

fn refuse(clause: &Clause, cause: EvalError) -> Result<()> {
    match cause {
        EvalError::TooLarge => clause.refuse(
            format!("at this rule, the grounding passes its limit of {MAX_SIZE} atoms and instances, or of {MAX_WORK} steps"),
            "bound its integers and its recursion; a variable that equals an undecided set takes every subset",
        ),
        _ => clause.refuse(format!("the rule cannot be grounded: {cause}"), "give each bound variable a domain"),
    }
}

/// The term for a value. It lists the members of a set, but for long runs of integers.
pub(crate) fn term_of(
    terms: &mut Terms,
    values: &Values,
    value: Value,
    done: &mut HashMap<Value, Term>,
) -> Term {
    const MAX_RUN: u8 = 64;
    if let Some(&term) = done.get(&value) {
        return term;
    }
    let mut all = |terms: &mut Terms, parts: &[Value]| {
        parts.iter().map(|&part| term_of(terms, values, part, done)).collect::<Vec<_>>()
    };
    let term = match values.content(value) {
        Content::Integer(integer) => terms.integer(integer.clone()),
        Content::Construct(name, args) => {
            let args = all(terms, args);
            terms.construct(name, &args)
        }
        Content::Set(set) => {
            let (mut members, mut runs) = (all(terms, set.others()), Vec::new());
            for (low, high) in set.ranges() {
                match u8::try_from(&high - &low) {
                    Ok(last @ ..MAX_RUN) => members
                        .extend((0..=last).map(|step| terms.integer(&low + Integer::from(step)))),
                    _ => runs.push([low, high].map(|end| terms.integer(end))),
                }
            }
            runs.into_iter().fold(terms.enumerate(&members), |set, [low, high]| {
                let run = terms.interval(low, high);
                terms.union(set, run)
            })
        }
    };
    *done.entry(value).or_insert(term)
}
