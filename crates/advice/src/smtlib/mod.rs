//! Prints models and values as SMT-LIB terms, in the manner of cvc5.

mod completion;

use syllog_logic::{Content, EvalError, Evaluator, Integer, Model, Set, Symbol, Term, Value};

use completion::Completion;
use syllog_smtlib::context::{Context, Function, Sort};
use syllog_smtlib::sorts::Shape;
use syllog_smtlib::{Request, Script, quote};

/// A run of more integers than this is printed by its ends.
const MAX_LISTED_RUN: u32 = 32;

/// The most values of an uninterpreted sort that are listed for one run. They have no order in
/// SMT-LIB, so there is no short way to write many of them.
const MAX_LISTED_ABSTRACT: u32 = 100_000;

/// Why a value cannot be printed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PrintError {
    /// The term cannot be evaluated.
    #[error(transparent)]
    Evaluation(#[from] EvalError),
    /// The model has a value outside its declared sort.
    #[error("the model has a value that is not of the sort `{0}`")]
    IllSorted(String),
    /// A set of values of this uninterpreted sort is too large.
    #[error("a set has too many values of the sort `{0}` to list")]
    TooLarge(String),
}

type Result<T> = std::result::Result<T, PrintError>;

/// Prints one model.
///
/// No text ends in a line break. Every method fails with a [`PrintError`].
#[derive(Debug)]
pub struct Printer<'a> {
    context: &'a Context,
    model: &'a mut Model,
}

fn integer_text(integer: &Integer) -> String {
    if *integer < Integer::ZERO { format!("(- {})", -integer) } else { integer.to_string() }
}

/// An associative operator on one operand or more.
fn joined(operator: &str, operands: &[String]) -> String {
    match operands {
        [only] => only.clone(),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

impl<'a> Printer<'a> {
    /// For a model of the script's last query. It adds to the model whatever the query left open.
    #[doc(hidden)]
    pub fn new(script: &'a Script, model: &'a mut Model) -> Self {
        let context = script.context();
        for symbol in context.declared() {
            Completion(context).complete_declaration(model, symbol);
        }
        Self { context, model }
    }

    /// The answer to `get-model`: a `define-fun` for each declared symbol in scope.
    pub fn model(&mut self) -> Result<String> {
        let (context, mut text) = (self.context, String::from("(\n"));
        for symbol in context.declared() {
            let declaration = context.terms.declaration(symbol);
            let (name, sort) = (quote(&declaration.name), context.sort_text(declaration.sort));
            let (parameters, body) = (self.parameters(symbol), self.body(symbol)?);
            text += &format!("(define-fun {name} {parameters} {sort} {body})\n");
        }
        Ok(text + ")")
    }

    /// The name and the value of each declared symbol in scope. A function is a `lambda`.
    pub fn bindings(&mut self) -> Result<Vec<(String, String)>> {
        let context = self.context;
        let binding = |symbol| {
            let (declaration, mut text) = (context.terms.declaration(symbol), self.body(symbol)?);
            if declaration.arity > 0 {
                text = format!("(lambda {} {text})", self.parameters(symbol));
            }
            Ok((declaration.name.to_string(), text))
        };
        context.declared().map(binding).collect()
    }

    /// The answer to `get-value`.
    pub fn values(&mut self, requests: &[Request]) -> Result<String> {
        let pairs =
            requests.iter().map(|asked| Ok(format!("({} {})", asked.text, self.value(asked)?)));
        Ok(format!("({})", pairs.collect::<Result<Vec<_>>>()?.join(" ")))
    }

    /// The value of one term.
    pub fn value(&mut self, request: &Request) -> Result<String> {
        let value = self.evaluator(request.term).value(request.term)?;
        self.text(value, request.sort)
    }

    /// The answer to `get-assignment`: the truth of each `:named` formula in scope.
    pub fn assignment(&mut self) -> Result<String> {
        let (context, mut pairs) = (self.context, Vec::new());
        for (name, function) in &context.functions.entries {
            let Function::Label(named, _) = function else { continue };
            if named.sort == context.boolean {
                let mut evaluator = self.evaluator(named.term);
                let truth = match context.terms.kind(named.term) {
                    Some(syllog_logic::Kind::Formula) => evaluator.holds(named.term)?.to_string(),
                    _ => {
                        evaluator.value(named.term).map(|value| self.text(value, named.sort))??
                    }
                };
                pairs.push(format!("({} {truth})", quote(name)));
            }
        }
        Ok(format!("({})", pairs.join(" ")))
    }

    fn evaluator(&mut self, term: Term) -> Evaluator<'_> {
        Completion(self.context).complete_term(self.model, term);
        Evaluator::new(&self.context.terms, self.model)
    }

    fn parameters(&self, symbol: Symbol) -> String {
        let parameter =
            |(&sort, n): (&Sort, u32)| format!("(_arg_{n} {})", self.context.sort_text(sort));
        let parameters: Vec<_> =
            self.context.domain(symbol).iter().zip(1..).map(parameter).collect();
        format!("({})", parameters.join(" "))
    }

    fn body(&mut self, symbol: Symbol) -> Result<String> {
        let (sort, domain) =
            (self.context.terms.declaration(symbol).sort, self.context.domain(symbol));
        let meaning = &self.model.symbols[&symbol];
        if domain.is_empty() {
            return self.text(meaning.apply(&[]), sort);
        }
        let (mut text, mut open) = (String::new(), 0);
        for (args, &result) in
            meaning.table.iter().filter(|&(_, &result)| result != meaning.otherwise)
        {
            let tests =
                args.iter().zip(domain).zip(1..).map(|((&arg, &sort), n)| {
                    Ok(format!("(= _arg_{n} {})", self.text(arg, sort)?))
                });
            // A core function takes all values; no SMT-LIB term reaches those of other sorts.
            let tests = match tests.collect::<Result<Vec<_>>>() {
                Err(PrintError::IllSorted(_)) => continue,
                tests => tests?,
            };
            text += &format!("(ite {} {} ", joined("and", &tests), self.text(result, sort)?);
            open += 1;
        }
        Ok(text + &self.text(meaning.otherwise, sort)? + &")".repeat(open))
    }

    fn text(&self, value: Value, sort: Sort) -> Result<String> {
        match (self.context.shape(sort), self.model.values.content(value)) {
            (_, Content::Integer(integer)) => self.integer_of_sort(integer, sort),
            (Shape::Opaque(name), _) => {
                let place =
                    self.extension(name).and_then(|all| all.others().binary_search(&value).ok());
                self.abstract_value(place.map(Integer::from), sort)
            }
            (Shape::Boolean, Content::Construct(name, args))
                if args.is_empty() && matches!(&**name, "true" | "false") =>
            {
                Ok(name.to_string())
            }
            (Shape::Tuple(sorts), Content::Construct(name, args))
                if &**name == syllog_smtlib::sorts::TUPLE && args.len() == sorts.len() =>
            {
                let parts = args.iter().zip(sorts).map(|(&arg, &sort)| self.text(arg, sort));
                let parts = parts.collect::<Result<Vec<_>>>()?.join(" ");
                Ok(if sorts.is_empty() { "tuple.unit".into() } else { format!("(tuple {parts})") })
            }
            (Shape::Set(members), Content::Set(set)) => self.set_text(set, members, sort),
            _ => Err(PrintError::IllSorted(self.context.sort_text(sort))),
        }
    }

    fn extension(&self, name: &str) -> Option<&Set> {
        self.model.sorts.get(name).map(|&all| self.model.values.members(all))
    }

    fn integer_of_sort(&self, integer: &Integer, sort: Sort) -> Result<String> {
        let all = match self.context.shape(sort) {
            Shape::Integer => return Ok(integer_text(integer)),
            Shape::Opaque(name) => self.extension(name),
            _ => None,
        };
        let place = all.filter(|all| all.contains_integer(integer)).map(|all| {
            let below = all.ranges().take_while(|(low, _)| low < integer);
            let counts = below.map(|(low, high)| (high + Integer::ONE).min(integer.clone()) - low);
            counts.fold(Integer::from(all.others().len()), |total, count| total + count)
        });
        self.abstract_value(place, sort)
    }

    /// The value at a place in an opaque sort, where integers come after all other values.
    fn abstract_value(&self, place: Option<Integer>, sort: Sort) -> Result<String> {
        let name = self.context.sort_text(sort);
        let Some(place) = place else { return Err(PrintError::IllSorted(name)) };
        Ok(format!("(as {} {name})", quote(&format!("@{}_{place}", name.replace('|', "")))))
    }

    fn set_text(&self, set: &Set, members: Sort, sort: Sort) -> Result<String> {
        let listed = set.others().iter().map(|&member| self.text(member, members));
        let (mut listed, mut parts) = (listed.collect::<Result<Vec<_>>>()?, Vec::new());
        for (mut low, high) in set.ranges() {
            if members == self.context.integer && &high - &low >= MAX_LISTED_RUN.into() {
                let (low, high) = (integer_text(&low), integer_text(&high));
                parts.push(format!(
                    "(set.comprehension ((x Int)) (and (<= {low} x) (<= x {high})) x)"
                ));
                continue;
            }
            if &high - &low >= MAX_LISTED_ABSTRACT.into() {
                return Err(PrintError::TooLarge(self.context.sort_text(members)));
            }
            while low <= high {
                listed.push(self.integer_of_sort(&low, members)?);
                low += Integer::ONE;
            }
        }
        match listed.split_last() {
            Some((only, [])) => parts.insert(0, format!("(set.singleton {only})")),
            Some((last, rest)) => {
                parts.insert(0, format!("(set.insert {} (set.singleton {last}))", rest.join(" ")));
            }
            None if parts.is_empty() => {
                parts.push(format!("(as set.empty {})", self.context.sort_text(sort)));
            }
            None => {}
        }
        Ok(joined("set.union", &parts))
    }
}
