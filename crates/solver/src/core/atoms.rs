//! The variable of each formula, and the clauses that a new atom brings with it.

use smallvec::SmallVec;
use syllog_cert::Rule;
use syllog_logic::{Op, Term, Terms};

use super::{Core, Event};
use crate::proof::Step;
use crate::sat::Lit;
use crate::shape::{clash, pair};

#[derive(Debug)]
pub struct Atoms {
    /// By variable.
    formulas: Vec<Term>,
    /// By the index of the formula.
    lits: Vec<Option<Lit>>,
    pub any_sort: Term,
    pub set_sort: Term,
    pub integer_sort: Term,
}

impl Atoms {
    pub fn new(terms: &mut Terms) -> Self {
        let (any_sort, integer_sort) = (terms.any_sort(), terms.integer_sort());
        Self {
            formulas: Vec::new(),
            lits: Vec::new(),
            any_sort,
            set_sort: terms.set_sort(any_sort),
            integer_sort,
        }
    }

    pub fn formulas(&self) -> &[Term] {
        &self.formulas
    }

    pub fn into_formulas(self) -> Vec<Term> {
        self.formulas
    }

    /// The formula of the literal's variable.
    pub fn formula(&self, lit: Lit) -> Term {
        self.formulas[lit.var()]
    }

    /// The formula that a literal asserts.
    pub fn term(&self, terms: &mut Terms, lit: Lit) -> Term {
        if lit.is_positive() { self.formula(lit) } else { terms.not(self.formula(lit)) }
    }

    /// The literal of a formula that is no negation, if it has one.
    pub fn get(&self, formula: Term) -> Option<Lit> {
        self.lits.get(formula.index()).copied().flatten()
    }
}

impl Core<'_> {
    /// The literal that says that a closed formula holds.
    pub fn lit(&mut self, formula: Term) -> Lit {
        let (atom, holds) = self.strip_negations(formula);
        self.atoms.get(atom).unwrap_or_else(|| self.new_atom(atom)).when(holds)
    }

    /// That literal, if it was ever made.
    pub fn known_lit(&self, formula: Term) -> Option<Lit> {
        let (atom, holds) = self.strip_negations(formula);
        Some(self.atoms.get(atom)?.when(holds))
    }

    fn strip_negations(&self, mut formula: Term) -> (Term, bool) {
        let mut holds = true;
        while self.terms.op(formula) == Op::Not {
            (formula, holds) = (self.terms.args(formula)[0], !holds);
        }
        (formula, holds)
    }

    /// The literal of an atom, if it was ever made.
    pub fn existing(&self, op: Op, args: &[Term]) -> Option<Lit> {
        self.atoms.get(self.terms.find(op, args)?)
    }

    pub fn atom(&mut self, op: Op, a: Term, b: Term) -> Lit {
        let formula = self.terms.make(op, &[a, b]);
        self.lit(formula)
    }

    pub fn member(&mut self, x: Term, set: Term) -> Lit {
        self.atom(Op::Member, x, set)
    }

    pub fn equal(&mut self, a: Term, b: Term) -> Lit {
        self.atom(Op::Equal, a, b)
    }

    pub fn comparison(&mut self, a: Term, b: Term) -> Lit {
        self.atom(Op::AtMost, a, b)
    }

    pub fn is(&mut self, x: Term, sort: Term) -> Lit {
        self.atom(Op::Is, x, sort)
    }

    /// The literal of an atom about a witness that only lemmas name. No theory hears of it.
    pub fn silent_lit(&mut self, atom: Term) -> Lit {
        self.atoms.get(atom).unwrap_or_else(|| self.new_variable(atom))
    }

    fn new_variable(&mut self, formula: Term) -> Lit {
        let lit = self.sat.new_variable();
        self.atoms.formulas.push(formula);
        if self.atoms.lits.len() <= formula.index() {
            self.atoms.lits.resize(self.terms.count(), None);
        }
        self.atoms.lits[formula.index()] = Some(lit);
        lit
    }

    fn new_atom(&mut self, formula: Term) -> Lit {
        let (lit, op) = (self.new_variable(formula), self.terms.op(formula));
        if self.census.propositions.contains(formula) {
            return lit;
        }
        if let Op::Member | Op::Equal | Op::Is = op {
            self.egraph.add(&self.terms, formula, Some(lit));
            let (a, b) = pair(&self.terms, formula);
            match op {
                Op::Equal if a == b => self.by_rule(&[lit], Rule::Reflexivity, &[a]),
                Op::Equal if clash(&self.terms, a, b) => {
                    self.by_rule(&[!lit], Rule::Clash, &[a, b])
                }
                _ => {}
            }
        }
        if !matches!(op, Op::And | Op::Or | Op::Iff) {
            self.announce(Event::Atom(lit));
        }
        lit
    }

    /// Adds a clause that takes one literal from each branch of a step.
    pub fn clause(&mut self, lits: &[Lit], step: Step) {
        let mut sorted = SmallVec::<[Lit; 8]>::from_slice(lits);
        sorted.sort_unstable();
        sorted.dedup();
        self.instances += 1;
        if sorted.windows(2).any(|two| two[0] == !two[1]) {
            return;
        }
        if sorted.len() == lits.len() {
            self.sat.add_clause(lits, step);
        } else {
            // The step itself would leave two branches open where the clause leaves one literal.
            let step = self.proof.lemma(&sorted, &[step]);
            self.sat.add_clause(&sorted, step);
        }
    }

    pub fn by_rule(&mut self, lits: &[Lit], rule: Rule, args: &[Term]) {
        let step = self.proof.rule(rule, args);
        self.clause(lits, step);
    }

    pub fn by_hints(&mut self, lits: &[Lit], hints: &[Step]) {
        let step = self.lemma(lits, hints);
        self.clause(lits, step);
    }

    /// Logs a clause that the hints prove, without repeated literals.
    pub fn lemma(&mut self, lits: &[Lit], hints: &[Step]) -> Step {
        let mut sorted = SmallVec::<[Lit; 8]>::from_slice(lits);
        sorted.sort_unstable();
        sorted.dedup();
        self.proof.lemma(&sorted, hints)
    }

    /// The step for a rule whose last term is the place of an argument.
    pub fn indexed_rule(&mut self, rule: Rule, term: Term, place: usize) -> Step {
        let index = self.terms.integer(place);
        self.proof.rule(rule, &[term, index])
    }
}
