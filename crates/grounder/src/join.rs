//! Runs the plan of a rule against the tables, within the limits on a grounding.

use hashbrown::{HashMap, HashSet};
use syllog_logic::{
    Content, EvalError, Evaluator, Integer, Interpretation, Model, Op, Symbol, Term, Terms, Value,
    long_words,
};

use super::plan::Step;

/// The most atoms and instances of rules, together.
pub const MAX_SIZE: usize = 250_000;

/// The most values that are tried, each weighed by its size.
pub const MAX_WORK: usize = 10_000_000;

/// The work of the evaluator on one term: what it may do for free, and at most.
const FREE_FUEL: usize = 1 << 6;
const MAX_FUEL: usize = 1 << 22;

/// How much of that work counts as one step.
const FUEL_PER_STEP: usize = 16;

const MATCHES_PER_STEP: usize = 16;

pub type Result<T> = std::result::Result<T, EvalError>;

/// The atoms of one predicate that some stable model may hold.
#[derive(Default)]
pub struct Table {
    pub atoms: Vec<Value>,
    known: HashSet<Value>,
    /// The atoms by the place and the value of an argument.
    index: HashMap<(usize, Value), Vec<Value>>,
}

#[derive(Default)]
pub struct Database {
    /// The values of the variables that are matched, and of the tables that are complete.
    pub model: Model,
    pub tables: HashMap<Term, Table>,
    pub size: usize,
    work: usize,
    /// How many constructors of patterns were matched.
    matched: usize,
}

pub fn symbol(terms: &Terms, variable: Term) -> Symbol {
    let Op::Apply(symbol) = terms.op(variable) else { unreachable!("a variable has a symbol") };
    symbol
}

/// Sees one solution, which is in the model.
type Visit<'v> = &'v mut dyn FnMut(&mut Database) -> Result<()>;

impl Database {
    pub fn grow(&mut self) -> Result<()> {
        self.size += 1;
        if self.size > MAX_SIZE { Err(EvalError::TooLarge) } else { Ok(()) }
    }

    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_WORK { Err(EvalError::TooLarge) } else { Ok(()) }
    }

    /// Evaluates, and counts that as steps of the grounding.
    fn evaluate<T>(&mut self, terms: &Terms, ask: impl Fn(Evaluator) -> Result<T>) -> Result<T> {
        terms.meter().take();
        let outcome = ask(Evaluator::new(terms, &mut self.model).with_fuel(MAX_FUEL));
        self.spend(terms.meter().take().saturating_sub(FREE_FUEL) / FUEL_PER_STEP).and(outcome)
    }

    /// Adds an atom, and says whether it is new.
    pub fn add(&mut self, table: Term, atom: Value) -> Result<bool> {
        let table = self.tables.entry(table).or_default();
        let (true, Content::Construct(_, args)) =
            (table.known.insert(atom), self.model.values.content(atom))
        else {
            return Ok(false);
        };
        table.atoms.push(atom);
        args.iter()
            .enumerate()
            .for_each(|(place, &arg)| table.index.entry((place, arg)).or_default().push(atom));
        self.grow().map(|()| true)
    }

    /// Makes a table the value of its variable.
    pub fn publish(&mut self, terms: &Terms, table: Term) {
        let set = self.model.values.set(self.tables.entry(table).or_default().atoms.clone());
        self.model.symbols.insert(symbol(terms, table), Interpretation::constant(set));
    }

    pub fn value(&mut self, terms: &Terms, term: Term) -> Result<Value> {
        if let Op::Apply(symbol) = terms.op(term)
            && let Some(meaning) = self.model.symbols.get(&symbol)
        {
            return Ok(meaning.otherwise);
        }
        let value = self.evaluate(terms, |mut evaluator| evaluator.value(term))?;
        let values = &self.model.values;
        self.spend(values.members(value).footprint() + long_words(values.number(value)))
            .map(|()| value)
    }

    pub fn run(&mut self, terms: &Terms, plan: &[Step], visit: Visit) -> Result<()> {
        let Some((&step, rest)) = plan.split_first() else { return visit(self) };
        let (pattern, candidates) = match step {
            Step::Test(test) => {
                self.spend(4)?;
                let holds = self.evaluate(terms, |mut evaluator| evaluator.holds(test))?;
                return if holds { self.run(terms, rest, visit) } else { Ok(()) };
            }
            Step::Equal(pattern, term) => (pattern, vec![self.value(terms, term)?]),
            Step::Atom(pattern, table) => (pattern, self.atoms(terms, pattern, table)?),
            Step::Member(pattern, set) => (pattern, self.members(terms, set)?),
            Step::Subset(pattern, set) => {
                let members = self.members(terms, set)?;
                self.spend(
                    (members.len() + 1).saturating_mul(2usize.saturating_pow(members.len() as u32)),
                )?;
                let chosen = |mask: usize| {
                    members
                        .iter()
                        .enumerate()
                        .filter(move |(place, _)| mask >> place & 1 == 1)
                        .map(|(_, &member)| member)
                };
                (
                    pattern,
                    (0..1 << members.len())
                        .map(|mask| self.model.values.set(chosen(mask)))
                        .collect(),
                )
            }
        };
        candidates
            .into_iter()
            .try_for_each(|value| self.try_value(terms, pattern, value, rest, visit))
    }

    /// Goes on with the rest of a plan if the value matches the pattern.
    pub fn try_value(
        &mut self,
        terms: &Terms,
        pattern: Term,
        value: Value,
        rest: &[Step],
        visit: Visit,
    ) -> Result<()> {
        self.spend(1)?;
        let mut assigned = Vec::new();
        if self.matches(terms, pattern, value, &mut assigned)? {
            self.run(terms, rest, visit)?;
        }
        assigned.iter().for_each(|symbol| _ = self.model.symbols.remove(symbol));
        Ok(())
    }

    fn matches(
        &mut self,
        terms: &Terms,
        pattern: Term,
        value: Value,
        assigned: &mut Vec<Symbol>,
    ) -> Result<bool> {
        match (terms.op(pattern), self.model.values.content(value)) {
            (Op::Apply(symbol), _) if !self.model.symbols.contains_key(&symbol) => {
                self.model.symbols.insert(symbol, Interpretation::constant(value));
                assigned.push(symbol);
                Ok(true)
            }
            (Op::Construct(name), Content::Construct(own, args))
                if own == terms.text(name) && args.len() == terms.args(pattern).len() =>
            {
                // A pattern that shares its parts can be far larger than its text.
                let args = args.clone();
                self.matched += 1;
                self.spend(usize::from(self.matched.is_multiple_of(MATCHES_PER_STEP)))?;
                for (&part, arg) in terms.args(pattern).iter().zip(args) {
                    if !self.matches(terms, part, arg, assigned)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            (Op::Construct(_), _) => Ok(false),
            _ => Ok(self.value(terms, pattern)? == value),
        }
    }

    /// Some atoms of a table, with all that match the pattern among them.
    fn atoms(&mut self, terms: &Terms, pattern: Term, table: Term) -> Result<Vec<Value>> {
        let mut keys = Vec::new();
        for (place, &arg) in terms.args(pattern).iter().enumerate() {
            if terms.is_ground(arg)
                || matches!(terms.op(arg), Op::Apply(symbol) if self.model.symbols.contains_key(&symbol))
            {
                keys.push((place, self.value(terms, arg)?));
            }
        }
        if keys.len() == terms.args(pattern).len() {
            let atom = self.value(terms, pattern)?;
            return Ok(Vec::from_iter(
                self.tables.entry(table).or_default().known.get(&atom).copied(),
            ));
        }
        let table = self.tables.entry(table).or_default();
        let rows = keys.iter().map(|key| table.index.get(key).map_or(&[][..], Vec::as_slice));
        Ok(rows.min_by_key(|rows| rows.len()).unwrap_or(&table.atoms).to_vec())
    }

    fn members(&mut self, terms: &Terms, set: Term) -> Result<Vec<Value>> {
        let set = self.value(terms, set)?;
        let (set, mut members) = (self.model.values.members(set).clone(), Vec::new());
        self.spend(usize::try_from(set.cardinality()).unwrap_or(usize::MAX))?;
        for (mut integer, high) in set.ranges() {
            while integer <= high {
                members.push(self.model.values.integer(integer.clone()));
                integer += Integer::ONE;
            }
        }
        members.extend(set.others());
        Ok(members)
    }
}
