//! The stable models of a program, as the solutions of one query about a set of atoms `M`.
//!
//! The query says that `M` meets every instance of a rule, and that each of its atoms is the head of
//! an instance whose body holds on atoms of lower rank. Negations and aggregates are read in `M`
//! itself, as the reduct reads them. So `M` is the least model of its reduct.

use std::cell::RefCell;

use hashbrown::HashMap;
use syllog_logic::{Op, Query, Statement, Symbol, Term, Terms};

use crate::flows::refuse_what_flows;
use crate::{Grounder, Instances, groups, term_of};
use syllog_setlog::predicates::Purpose;
use syllog_setlog::program::Loaded;
use syllog_text::Diagnostic;
use syllog_text::scanner::{Result, deduplicate, refuse};

/// A grounded program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GroundProgram {
    /// One query. Its ground answers are the stable models, each without the facts.
    pub statement: Statement,
    /// The set of the atoms that every stable model holds, as the grounder found them.
    pub facts: Term,
    /// The other atoms that a stable model may hold.
    pub atoms: Vec<Term>,
    /// What was read, but is likely a slip.
    pub warnings: Vec<Diagnostic>,
}

/// Grounds the rules of a program. Its warnings are those of the grounding alone.
///
/// # Errors
/// An unsafe rule, or a grounding that is past its limits.
pub fn ground(program: &Loaded) -> Result<GroundProgram> {
    if program.groups.is_empty() && program.denials.is_empty() {
        return refuse(&(0..0), "the input holds no rule", "a rule is written `head :- Goal.`");
    }
    // A table holds the atoms of a predicate at all types at once.
    for clause in program.groups.values().flatten() {
        if let Some(&at) = clause.typing.instances.keys().min() {
            let message = "a polymorphic call is not supported for stable models";
            let hint = "give the predicate one type with `dec_p_type`";
            return Err(clause.locate(Diagnostic::new(at..at + 1, message, hint)));
        }
    }
    let (mut grounder, mut tables) =
        (Grounder::new(program, Purpose::StableModels(RefCell::default())), Vec::new());
    for group in groups(program, None) {
        tables.extend(grounder.ground(&group)?);
    }
    grounder.ground_denials()?;
    if grounder.predicates.has_expressions.get() {
        refuse_what_flows(program)?;
    }
    let mut ground = encode(&mut grounder, &tables);
    let Statement { terms, queries } = &mut ground.statement;
    queries[0].program = program.text.as_str().into();
    if queries[0].first_ill_formed(terms).is_some() || terms.kind(ground.facts).is_none() {
        return refuse(
            &(0..0),
            "the grounding makes atoms that are nested too deeply",
            "bound the recursion",
        );
    }
    ground.warnings = grounder.warnings;
    Ok(ground)
}

fn encode(grounder: &mut Grounder, tables: &[Term]) -> GroundProgram {
    let Grounder { terms, database, decided, instances, .. } = grounder;
    let (any, integers, mut done) = (terms.any_sort(), terms.integer_sort(), HashMap::new());
    let (sets, rank) = (terms.set_sort(any), terms.declare("rank", 1, integers));
    let model = terms.variable("M", sets);
    let mut term =
        |terms: &mut Terms, value| term_of(terms, &database.model.values, value, &mut done);

    let (mut facts, mut atoms, mut meanings) = (Vec::new(), Vec::new(), HashMap::new());
    for table in tables {
        let listed: Vec<_> =
            database.tables[table].atoms.iter().map(|&atom| term(terms, atom)).collect();
        meanings
            .insert(*table, if decided.contains(table) { terms.enumerate(&listed) } else { model });
        if decided.contains(table) { &mut facts } else { &mut atoms }.extend(listed);
    }
    let possible = terms.enumerate(&atoms);
    let (mut assertions, mut supports) =
        (vec![terms.subset(model, possible)], HashMap::<Term, Vec<Term>>::new());
    for Instances { rule, rows, group } in instances {
        let undecided = rule.atoms.iter().filter(|(_, table)| !decided.contains(table));
        let mut conditions: Vec<_> =
            undecided.map(|&(atom, table)| terms.member(atom, table)).collect();
        conditions.extend(&rule.open);
        let body = terms.and(&conditions);
        let founded = rule.head.map_or(body, |(head, _)| {
            Ranking { rank, head, group }.founded(terms, body, true, &mut HashMap::new())
        });
        for (head, values) in rows {
            let given: HashMap<_, _> = rule
                .variables
                .iter()
                .zip(values)
                .map(|(&variable, &mut value)| (variable, term(terms, value)))
                .collect();
            let mut replace = |terms: &mut Terms, part, _| {
                given
                    .get(&part)
                    .or(meanings.get(&part))
                    .copied()
                    .or(terms.is_ground(part).then_some(part))
            };
            let mut done = HashMap::new();
            let [body, founded] =
                [body, founded].map(|formula| terms.rewrite(formula, 0, &mut replace, &mut done));
            let mut clause: Vec<_> = terms
                .args(body)
                .to_vec()
                .into_iter()
                .map(|condition| terms.not(condition))
                .collect();
            if let Some(head) = head.map(|head| term(terms, head)) {
                clause.push(terms.member(head, model));
                supports.entry(head).or_default().push(founded);
            }
            assertions.push(terms.or(&clause));
        }
    }
    for atom in &atoms {
        let holds = terms.member(*atom, model);
        let clause = [vec![terms.not(holds)], supports.remove(atom).unwrap_or_default()].concat();
        assertions.push(terms.or(&clause));
    }
    deduplicate(&mut assertions);
    let (mut query, facts) = (Query::new(assertions), terms.enumerate(&facts));
    query.asked = vec![model];
    GroundProgram {
        statement: Statement { terms: std::mem::take(terms), queries: vec![query] },
        facts,
        atoms,
        warnings: Vec::new(),
    }
}

struct Ranking<'a> {
    rank: Symbol,
    head: Term,
    group: &'a [Term],
}

impl Ranking<'_> {
    /// The formula in which each atom of the group that is asserted must rank below the head.
    fn founded(
        &self,
        terms: &mut Terms,
        formula: Term,
        holds: bool,
        done: &mut HashMap<(Term, bool), Term>,
    ) -> Term {
        let (op, args) = (terms.op(formula), terms.args(formula).to_vec());
        let result = match (done.get(&(formula, holds)), op, &args[..]) {
            (Some(&known), ..) => return known,
            (_, Op::Member, &[atom, table]) if holds && self.group.contains(&table) => {
                let [lower, higher] = [atom, self.head].map(|atom| terms.apply(self.rank, &[atom]));
                let is_earlier = terms.less(lower, higher);
                terms.and(&[formula, is_earlier])
            }
            (_, Op::Not | Op::And | Op::Or | Op::Exists(_), _) => {
                let mut parts = Vec::new();
                for &arg in &args {
                    let part = self.founded(terms, arg, holds != (op == Op::Not), done);
                    // Flat, so that a quantifier keeps the membership that generates its variables.
                    let is_flat =
                        terms.op(part) == Op::And && matches!(op, Op::And | Op::Exists(_));
                    parts.extend(if is_flat {
                        terms.args(part)
                    } else {
                        std::slice::from_ref(&part)
                    });
                }
                terms.make(op, &parts)
            }
            _ => formula,
        };
        *done.entry((formula, holds)).or_insert(result)
    }
}
