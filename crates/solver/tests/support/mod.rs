//! Random queries over a small universe, and the search through all of its models.

#![allow(dead_code, reason = "each test program uses a part")]

use fastrand::Rng;
use syllog_check::Verdict;
use syllog_logic::{Evaluator, Interpretation, Model, Op, Query, Term, Terms, Value};
use syllog_solver::{Limits, Unknown};

/// Solves a query and has the checker replay the proof. Panics if it is rejected.
pub fn certified(terms: &Terms, query: &Query, work: Option<u64>) -> Result<Verdict, Unknown> {
    let mut limits = Limits::default();
    limits.work = work;
    // Only so that a search that does not end fails its test.
    limits.deadline = Some(std::time::Instant::now() + std::time::Duration::from_secs(120));
    let records = syllog_solver::solve(terms, query, &limits)?;
    let verdict = syllog_check::check_proof(terms, query, records.iter().map(Ok));
    Ok(verdict.unwrap_or_else(|why| panic!("{why}\n{}", show_query(terms, query))))
}

pub fn show_query(terms: &Terms, query: &Query) -> String {
    query.assertions.iter().map(|&formula| show(terms, formula) + "\n").collect()
}

fn show(terms: &Terms, term: Term) -> String {
    let head = match terms.op(term) {
        Op::Apply(symbol) => terms.declaration(symbol).name.to_string(),
        Op::Construct(name) => terms.text(name).to_string(),
        Op::Integer(numeral) => terms.numeral(numeral).to_string(),
        op => format!("{op:?}"),
    };
    let args: Vec<_> = terms.args(term).iter().map(|&arg| show(terms, arg)).collect();
    if args.is_empty() { head } else { format!("{head}({})", args.join(", ")) }
}

/// The state of one random query.
pub struct Generator {
    pub rng: Rng,
    pub terms: Terms,
    pub variables: Vec<Term>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), terms: Terms::new(), variables: Vec::new() }
    }

    pub fn declare(&mut self, name: &str, sort: Term) -> Term {
        let variable = self.terms.variable(name, sort);
        self.variables.push(variable);
        variable
    }

    pub fn pick(&mut self, options: &[Term]) -> Term {
        options[self.rng.usize(..options.len())]
    }

    /// A Boolean combination of atoms.
    pub fn formula(&mut self, depth: u32, atom: &mut dyn FnMut(&mut Self) -> Term) -> Term {
        let formula = if depth == 0 || self.rng.bool() {
            atom(self)
        } else {
            let parts = [self.formula(depth - 1, atom), self.formula(depth - 1, atom)];
            self.terms.make([Op::And, Op::Or, Op::Or, Op::Iff][self.rng.usize(..4)], &parts)
        };
        if self.rng.u8(..5) < 2 { self.terms.not(formula) } else { formula }
    }

    pub fn query(&mut self, most: usize, atom: &mut dyn FnMut(&mut Self) -> Term) -> Query {
        let count = self.rng.usize(1..=most);
        Query::new((0..count).map(|_| self.formula(2, atom)).collect::<Vec<_>>())
    }

    /// Whether some values from the universe, each of its variable's sort, satisfy the query.
    pub fn has_small_model(&self, query: &Query, model: &mut Model, universe: &[Value]) -> bool {
        self.search(&self.variables, query, model, universe)
    }

    fn search(&self, open: &[Term], query: &Query, model: &mut Model, universe: &[Value]) -> bool {
        let Some((Op::Apply(symbol), rest)) =
            open.split_first().map(|(&v, rest)| (self.terms.op(v), rest))
        else {
            let mut evaluator = Evaluator::new(&self.terms, model);
            return query.assertions.iter().all(|&formula| evaluator.holds(formula) == Ok(true));
        };
        universe.iter().any(|&value| {
            model.symbols.insert(symbol, Interpretation::constant(value));
            let sort = self.terms.declaration(symbol).sort;
            Evaluator::new(&self.terms, model).is_of_sort(value, sort) == Ok(true)
                && self.search(rest, query, model, universe)
        })
    }
}

/// All sets of these values.
pub fn subsets(model: &mut Model, of: &[Value]) -> Vec<Value> {
    let chosen = |bits: usize| {
        of.iter().enumerate().filter(move |(place, _)| bits >> place & 1 == 1).map(|(_, &v)| v)
    };
    (0..1 << of.len()).map(|bits| model.values.set(chosen(bits))).collect()
}

/// How a run of seeds came out.
#[derive(Debug, Default)]
pub struct Tally {
    pub sat: u64,
    pub unsat: u64,
    pub unknown: u64,
}

/// Holds the solver to brute force on `count` seeds, or as many times that as `SYLLOG_EFFORT` says.
///
/// A model is checked by evaluation, so brute force has only refutations to contradict.
pub fn compare(
    count: u64,
    may_be_unknown: bool,
    make: impl Fn(&mut Generator) -> Query,
    universe: impl Fn(&mut Model) -> Vec<Value>,
) -> Tally {
    let effort = std::env::var("SYLLOG_EFFORT").map_or(1, |text| text.parse().expect("a number"));
    let mut tally = Tally::default();
    for seed in 0..count * effort {
        let mut generator = Generator::new(seed);
        let query = make(&mut generator);
        let shown = || format!("seed {seed}:\n{}", show_query(&generator.terms, &query));
        match certified(&generator.terms, &query, may_be_unknown.then_some(50_000)) {
            Ok(Verdict::Sat(_)) => tally.sat += 1,
            Ok(Verdict::Unsat(core)) => {
                tally.unsat += 1;
                let core = Query::new(
                    core.iter().map(|&place| query.assertions[place]).collect::<Vec<_>>(),
                );
                let mut model = Model::default();
                let universe = universe(&mut model);
                assert!(
                    seed >= count || !generator.has_small_model(&core, &mut model, &universe),
                    "{}",
                    shown()
                );
            }
            Err(Unknown::Undecided(_)) if may_be_unknown => tally.unknown += 1,
            other => panic!("{other:?} for {}", shown()),
        }
    }
    assert!(
        tally.sat.min(tally.unsat) * 10 > count * effort,
        "too one-sided to mean much: {tally:?}"
    );
    tally
}
