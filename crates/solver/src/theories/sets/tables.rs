//! Keeps a membership in a table of constant rows arc consistent.
//!
//! Each row implies its values, and each value needs a row that has it. Unit propagation on these
//! clauses removes exactly the values that no remaining row supports.

use std::collections::BTreeMap;

use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use super::Sets;
use crate::core::{Event, Turn};
use crate::proof::Step;
use crate::sat::Lit;
use crate::shape::shape;

/// A table whose rows times values are more than this is left to the congruence closure.
const MAX_SUPPORTS: usize = 1 << 21;

/// By the value of a column: the rows that have it, and the steps that say so.
type Supports = BTreeMap<Term, Vec<(Lit, Step)>>;

impl Turn<'_, '_, Sets> {
    /// Splits a tuple and a row into their columns, and gives the pairs of constructor terms on the
    /// way. False if the row has another form, or a column that is no integer and no atom.
    fn columns(
        &self,
        tuple: Term,
        row: Term,
        columns: &mut Vec<(Term, Term)>,
        nodes: &mut Vec<[Term; 2]>,
    ) -> bool {
        let terms = &self.core.terms;
        if !matches!(terms.op(tuple), Op::Construct(_)) {
            columns.push((tuple, row));
            return matches!(terms.op(row), Op::Integer(_) | Op::Construct(_))
                && terms.args(row).is_empty();
        }
        nodes.push([tuple, row]);
        let mut parts = terms.args(tuple).iter().zip(terms.args(row));
        shape(terms, tuple) == shape(terms, row)
            && nodes.len() <= 64
            && parts.all(|(&part, &cell)| self.columns(part, cell, columns, nodes))
    }

    /// Adds the clauses for `tuple ∈ table`, where `rows` has the equation of the tuple with each row.
    pub(super) fn constrain_by_table(
        &mut self,
        member: Lit,
        tuple: Term,
        table: Term,
        rows: &[Lit],
    ) {
        let mut supports: BTreeMap<(usize, Term), Supports> = BTreeMap::new();
        let mut parsed = Vec::new();
        for &row in self.core.terms.args(table) {
            let (mut columns, mut nodes) = (Vec::new(), Vec::new());
            if !self.columns(tuple, row, &mut columns, &mut nodes) {
                return;
            }
            parsed.push((columns, nodes));
        }
        for (&row, (columns, nodes)) in rows.iter().zip(parsed) {
            let nodes = nodes.iter().filter(|[tuple, row]| tuple != row);
            let hints: Vec<Step> =
                nodes.map(|node| self.core.proof.rule(Rule::Injectivity, node)).collect();
            for (place, (column, value)) in
                columns.into_iter().enumerate().filter(|(_, (column, value))| column != value)
            {
                let has_value = self.core.equal(column, value);
                self.core.announce(Event::Supported(has_value));
                let step = self.core.lemma(&[!row, has_value], &hints);
                self.core.clause(&[!row, has_value], step);
                supports
                    .entry((place, column))
                    .or_default()
                    .entry(value)
                    .or_default()
                    .push((row, step));
            }
        }
        let some_row = self.core.proof.rule(Rule::EnumerateBranch, &[tuple, table]);
        for ((_, column), by_value) in supports {
            if shape(&self.core.terms, column).is_none()
                && by_value.len() * rows.len() <= MAX_SUPPORTS
            {
                self.support_column(member, column, &by_value, some_row);
            }
        }
    }

    fn support_column(&mut self, member: Lit, column: Term, by_value: &Supports, some_row: Step) {
        let steps =
            |rows: &'_ Vec<(Lit, Step)>| rows.iter().map(|&(_, step)| step).collect::<Vec<_>>();
        let mut some_value: Vec<Lit> =
            by_value.keys().map(|&value| self.core.equal(column, value)).collect();
        some_value.push(!member);
        let all_rows: Vec<Step> = by_value.values().flat_map(steps).chain([some_row]).collect();
        self.core.by_hints(&some_value, &all_rows);
        // For a column that is the whole tuple, the values are the rows.
        if by_value.values().flatten().all(|(row, _)| some_value.contains(row)) {
            return;
        }
        for (&value, rows) in by_value {
            let mut hints = Vec::new();
            for (&other, rows) in by_value.iter().filter(|&(&other, _)| other != value) {
                hints.push(self.core.proof.rule(Rule::Clash, &[value, other]));
                hints.push(self.core.proof.rule(Rule::Transitivity, &[value, column, other]));
                hints.extend(steps(rows));
            }
            hints.push(some_row);
            let mut clause = vec![!member, !self.core.equal(column, value)];
            clause.extend(rows.iter().map(|&(row, _)| row));
            self.core.by_hints(&clause, &hints);
        }
    }
}
