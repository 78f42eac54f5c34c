//! Translates a proof that is no trace, record for record. It builds no instance and checks no
//! step: that is left to Coq.

use std::mem::take;

use syllog_cert::{Record, Rule};
use syllog_check::Fault;
use syllog_check::decode::{self, Draft, lookup, lookup_all};
use syllog_logic::{Kind, Op, Query, Term, Terms};

use super::model::Listed;
use super::words::{Numbers, Renaming, Tables};
use super::{Error, MAX_MEMBERS, RULES};

pub type Records<'a> = std::slice::Iter<'a, Record>;

/// What a proof is about.
pub struct Subject<'a> {
    pub terms: Terms,
    pub query: &'a Query,
    /// How many of the assertions Coq has. The others are the tests `t : any` of a subproof.
    pub stated: usize,
    pub renaming: Renaming,
}

impl<'a> Subject<'a> {
    pub fn whole(terms: &Terms, query: &'a Query) -> Self {
        let stated = query.assertions.len();
        Self { terms: terms.clone(), query, stated, renaming: Renaming::default() }
    }
}

pub enum Evidence {
    Refutation(Numbers),
    /// A model, and the refutations of the denied assertions.
    Model(Box<Listed>, Numbers),
    Nothing,
}

/// Takes the records after the digest, up to the one that closes the proof.
pub fn translate(
    subject: Subject,
    tables: &mut Tables,
    records: &mut Records,
) -> Result<Evidence, Error> {
    let numbered = subject.query.subterms(&subject.terms);
    let (steps, draft, denied, denials) = Default::default();
    let mut proof = Proof { subject, tables, numbered, steps, draft, denied, denials };
    for record in records {
        if let Some(evidence) = proof.apply(record)? {
            return Ok(evidence);
        }
    }
    Err(Fault::Unfinished.into())
}

struct Proof<'a, 'b> {
    subject: Subject<'a>,
    tables: &'a mut Tables<'b>,
    numbered: Vec<Term>,
    steps: Vec<Numbers>,
    draft: Draft,
    denied: Option<u32>,
    denials: Vec<Numbers>,
}

impl Proof<'_, '_> {
    fn apply(&mut self, record: &Record) -> Result<Option<Evidence>, Error> {
        match (record, self.denied) {
            (Record::Term(head, args), _) => {
                let term = decode::term(&mut self.subject.terms, &self.numbered, head, args)?;
                self.place(term)?;
                self.numbered.push(term);
            }
            (Record::Rule(rule, args), _) => {
                self.rule(*rule, &lookup_all(&self.numbered, "term", args)?)?
            }
            (Record::Lemma { literals, hints }, _) => self.lemma(literals, hints)?,
            (&Record::Assume(place), None) => {
                match self.subject.query.assertions.get(place as usize) {
                    Some(&test) if place as usize >= self.subject.stated => {
                        self.rule(Rule::AnyIntro, &[self.subject.terms.args(test)[0]])?;
                    }
                    _ => self.steps.push(Numbers::of(&[0, place.into()])),
                }
            }
            (&Record::Unsat(step), None) => {
                return Ok(Some(Evidence::Refutation(self.refutation(step))));
            }
            (Record::Interpret { term, table, otherwise }, None) => {
                let head = self.subject.terms.op(lookup(&self.numbered, "term", *term)?);
                self.draft.interpret(&self.subject.terms, head, table, *otherwise)?;
            }
            (&Record::Deny(place), _) => {
                let assertion = lookup(&self.subject.query.assertions, "assertion", place)?;
                let closed = self.draft.model.substitute(&mut self.subject.terms, assertion);
                self.numbered.push(closed.map_err(Fault::from)?);
                (self.steps, self.denied) = (vec![Numbers::of(&[0, 0])], Some(place));
            }
            (&Record::Confirm(step), Some(place)) => {
                let mut denial = Numbers::of(&[place.into()]);
                denial.append(&self.refutation(step));
                self.denials.extend(((place as usize) < self.subject.stated).then_some(denial));
            }
            (Record::Sat, _) => {
                let mut denials = Numbers::default();
                denials.append_list(&self.denials);
                let model = Listed::new(take(&mut self.subject.terms), &self.draft.model);
                return Ok(Some(Evidence::Model(Box::new(model), denials)));
            }
            (Record::Unknown, _) => return Ok(Some(Evidence::Nothing)),
            (value, None) => {
                let value = self.draft.value(&self.subject.terms, value)?;
                if self.draft.model.values.members(value).cardinality() > MAX_MEMBERS.into() {
                    return Err(Error::LargeSet);
                }
            }
            (_, Some(_)) => return Err(Fault::OutOfPlace.into()),
        }
        Ok(None)
    }

    fn place(&mut self, term: Term) -> Result<u64, Error> {
        self.tables.add(&self.subject.terms, term, &mut self.subject.renaming)
    }

    fn rule(&mut self, mut rule: Rule, args: &[Term]) -> Result<(), Error> {
        if rule as usize >= RULES {
            return Err(Error::Rule(rule));
        }
        // A subproof's variable of sort `any` is a witness in Coq, and so has no declaration.
        if let (Rule::Declared, &[term]) = (rule, args)
            && let op @ Op::Apply(_) = self.subject.terms.op(term)
            && self.tables.names.get(op).is_none()
        {
            rule = Rule::AnyIntro;
        }
        let (mut terms, mut sorts) = (Vec::new(), Vec::new());
        for &arg in args {
            // In every rule the sorts come last.
            match self.subject.terms.kind(arg) {
                Some(Kind::Sort) => sorts.push(self.place(arg)?),
                _ if sorts.is_empty() => terms.push(self.place(arg)?),
                _ => return Err(Fault::IllFormed.into()),
            }
        }
        let mut step = Numbers::of(&[1, rule as u64]);
        step.push_list(&terms);
        step.push_list(&sorts);
        self.steps.push(step);
        Ok(())
    }

    fn lemma(&mut self, literals: &[u32], hints: &[u32]) -> Result<(), Error> {
        let mut step = Numbers::of(&[2, literals.len() as u64]);
        for &literal in literals {
            let formula = lookup(&self.numbered, "term", literal / 2)?;
            if self.subject.terms.kind(formula) == Some(Kind::Sort) {
                return Err(Fault::IllFormed.into());
            }
            step.push(self.place(formula)? * 2 + u64::from(literal % 2));
        }
        step.push_list(&hints.iter().map(|&hint| hint.into()).collect::<Vec<_>>());
        self.steps.push(step);
        Ok(())
    }

    fn refutation(&self, last: u32) -> Numbers {
        let mut all = Numbers::default();
        all.append_list(&self.steps);
        all.push(last.into());
        all
    }
}
