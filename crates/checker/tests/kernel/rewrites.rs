//! Every rewrite rule, on the constraints of `rewrites.txt`.

use crate::proof::{Row, rows, take};
use crate::text::Text;
use syllog_cert::{Listing, Record, Rewrite};
use syllog_check::Fault;
use syllog_check::trace::{TABLE, Trace};
use syllog_logic::{Query, Term};

fn steps() -> Vec<Row<Rewrite>> {
    rows(include_str!("../rewrites.txt"), Rewrite::ALL)
}

fn read(text: &mut Text, constraints: &str) -> Vec<Term> {
    text.list(&constraints.replace('[', "(is ").replace(']', " (set any))").replace('⊤', ""))
}

fn first_step(rule: Rewrite) -> Record {
    Record::Rewrite { rule, place: 0, fresh: 0 }
}

#[test]
fn every_rule_has_an_entry_and_steps_of_both_kinds() {
    assert_eq!(TABLE.iter().map(|entry| entry.rule).collect::<Vec<_>>(), Rewrite::ALL);
    let steps = steps();
    for (&rule, accepted) in Rewrite::ALL.iter().flat_map(|rule| [(rule, true), (rule, false)]) {
        let found = steps.iter().any(|step| step.rule == rule && step.accepted == accepted);
        assert!(found, "rewrites.txt lacks a step of {rule} with accepted = {accepted}");
    }
}

#[test]
fn accepted_steps_give_their_alternatives() {
    for step in steps().iter().filter(|step| step.accepted) {
        let mut text = Text::default();
        let query = Query::new(read(&mut text, step.terms));
        let expected = step.outcome.split('|').filter(|case| *case != "⊥");
        let expected: Vec<_> = expected.map(|case| read(&mut text, case)).collect();
        let (mut trace, mut found) = (Trace::new(&text.terms, &query, Listing::Forms), Vec::new());
        take(&mut trace, first_step(step.rule)).expect(step.terms);
        while let Some(current) = trace.current() {
            let is_new = |constraint: &Term| !query.assertions[1..].contains(constraint);
            found.push(current.constraints.iter().copied().filter(is_new).collect::<Vec<_>>());
            take(&mut trace, Record::Skip).unwrap();
        }
        assert_eq!(found, expected, "{}:{}", step.title, step.terms);
    }
}

#[test]
fn a_constraint_is_rejected_by_every_rule_but_its_own() {
    for step in steps() {
        let mut text = Text::default();
        let query = Query::new(read(&mut text, step.terms));
        let start = || Trace::new(&text.terms, &query, Listing::Forms);
        if !step.accepted {
            let own = start().rule_for(query.assertions[0]);
            let own = own.map_or("none".into(), |rule| rule.to_string());
            assert_eq!(own, step.outcome, "{}:{}", step.title, step.terms);
        }
        for &rule in Rewrite::ALL.iter().filter(|&&rule| (rule == step.rule) != step.accepted) {
            let fault = take(&mut start(), first_step(rule)).err();
            assert_eq!(fault, Some(Fault::Rewrite(rule)), "{}:{}", step.title, step.terms);
        }
    }
}
