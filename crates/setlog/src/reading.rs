//! Chooses how a program is translated: with or without marks, and with or without lists of atoms.

use std::collections::{BTreeMap, BTreeSet};

use syllog_logic::{Term, Terms};
use syllog_text::scanner::Result;

use crate::clauses::Key;
use crate::flow::{Fault, Flow};
use crate::parser::Tree;
use crate::program::Loaded;

/// Gives the atoms of those recursive predicates that some goals need and that can be listed.
pub type Lister = fn(&mut Terms, &Loaded, &BTreeSet<&Key>, &[&Tree]) -> BTreeMap<Key, Term>;

/// How a program is translated.
#[derive(Clone, Copy)]
pub struct Reading {
    /// With none, each recursive predicate stays a call.
    pub list: Option<Lister>,
    /// Whether it has the marks that a [`Flow`] settles.
    pub is_marked: bool,
}

/// What a translation came upon.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    /// It may mean something else with marks.
    pub needs_marks: bool,
    /// It does.
    pub has_changes: bool,
    /// So does a predicate that stays a call.
    pub changes_a_call: bool,
}

impl Findings {
    /// Takes the marks out of formulas that are asserted together.
    pub fn settle(
        &mut self,
        terms: &mut Terms,
        formulas: &mut [Term],
    ) -> std::result::Result<(), Fault> {
        let mut flow = Flow::of(terms, formulas)?;
        for formula in formulas {
            *formula = flow.settle(*formula)?;
        }
        self.has_changes |= flow.changes > 0;
        self.changes_a_call |= flow.changes_a_call;
        Ok(())
    }
}

/// The plainest translation that has the program's meaning.
pub fn plainest<T>(
    list: Lister,
    mut translate: impl FnMut(Reading) -> Result<(T, Findings)>,
) -> Result<T> {
    let (plain, findings) = translate(Reading { list: Some(list), is_marked: false })?;
    if !findings.needs_marks {
        return Ok(plain);
    }
    // A list of atoms hides what its predicate does with its arguments.
    match translate(Reading { list: None, is_marked: true })? {
        (_, Findings { has_changes: false, .. }) => Ok(plain),
        (marked, Findings { changes_a_call: true, .. }) => Ok(marked),
        _ => Ok(translate(Reading { list: Some(list), is_marked: true })?.0),
    }
}
