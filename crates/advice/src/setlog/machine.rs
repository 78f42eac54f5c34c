//! Advice on a specification: what is likely a slip, and which part to blame when an obligation fails.

use std::collections::BTreeSet;

use syllog_logic::{Query, Term, Terms};
use syllog_machine::builder::{Builder, Call, Sketch};
use syllog_machine::declarations::{Declared, Role};
use syllog_machine::misspellings::called;
use syllog_setlog::clauses::Clause;
use syllog_setlog::parser::Shape;
use syllog_setlog::predicates::name_existentials;
use syllog_setlog::strata::groups;
use syllog_text::scanner::cite;
use syllog_text::{Diagnostic, MAX_WARNINGS, Source, Span};

use super::prefixes::prefixes;

/// What helps to read the results of a machine's obligations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Advice {
    /// The terms of the machine, and after them those of the advice.
    pub terms: Terms,
    /// One for each obligation.
    pub blames: Vec<Blame>,
    /// Each warning is due if its query is unsatisfiable.
    pub doubts: Vec<(Query, Diagnostic)>,
}

/// The parts of an obligation, each as its place and text, with a formula for it and the parts before
/// it. The first that fails is to blame.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Blame {
    /// Those of its conclusion. One fails if it is false in a counterexample, as the last always is.
    pub conclusion: Vec<(String, Term)>,
    /// Those of what must be possible. One fails if it is unsatisfiable, as the last then is.
    pub possible: Vec<(String, Query)>,
}

/// What is likely a slip in a specification.
pub fn machine_warnings(builder: &Builder) -> Vec<Diagnostic> {
    let (program, declarations) = (builder.predicates.program, builder.declarations);
    let heads = Vec::from_iter(declarations.all().map(|it| it.clauses[0].parts().0));
    let declared = BTreeSet::from_iter(declarations.all().map(|it| it.key));
    let mut helpers = groups(program, Some(&heads)).concat();
    helpers.retain(|key| !declared.contains(key));
    // Local state is no error in a helper, since a library cannot know the names of a machine.
    let mut scratch = (!helpers.is_empty()).then(|| builder.clone());
    let clauses = helpers.into_iter().flat_map(|key| &program.groups[key]);
    let local = clauses.filter_map(|clause| scratch.as_mut()?.local_state(clause, true).ok()?);

    let called = called(program);
    let undeclared = program.groups.iter().filter_map(|(key, clauses)| {
        let is_of_state = clauses[0].parts().0.parts.iter().any(|arg| match arg.shape {
            Shape::Variable(name) => declarations.is_global(name),
            _ => false,
        });
        let is_used = declared.contains(key) || called.contains(&(&key.0, key.1));
        let is_idle =
            is_of_state && !is_used && !["n_", "proof_"].iter().any(|it| key.0.starts_with(it));
        let message = format!("{} is about the state, but in no obligation", cite(&key.0));
        is_idle.then(|| {
            at(&clauses[0], message, "declare it as an `invariant`, `operation` or `theorem`")
        })
    });
    local.chain(super::warnings(program)).chain(undeclared).take(MAX_WARNINGS).collect()
}

fn at(clause: &Clause, message: String, hint: &str) -> Diagnostic {
    clause.locate(Diagnostic::new(clause.parts().0.span.clone(), message, hint))
}

/// The advice for the obligations that were made from this source.
pub fn advise(builder: &Builder, source: &Source) -> Advice {
    let mut advisor = Advisor { builder: builder.clone(), source };
    let blames = builder.sketches.iter().map(|sketch| advisor.blame(sketch)).collect();
    let doubts = builder.sketches.iter().filter_map(|sketch| advisor.doubt(sketch));
    let doubts = doubts.take(MAX_WARNINGS).collect();
    Advice { terms: advisor.builder.terms, blames, doubts }
}

struct Advisor<'s, 'a, 't> {
    builder: Builder<'a, 't>,
    source: &'s Source,
}

impl<'a, 't> Advisor<'_, 'a, 't> {
    fn blame(&mut self, sketch: &Sketch<'a, 't>) -> Blame {
        let mut blame = Blame::default();
        for &(name, test) in &sketch.types {
            let of = &self.builder.declarations.types[name];
            blame.conclusion.push((format!("{name} is not of the type {of}"), test));
        }
        if let Some(call) = &sketch.conclusion {
            let (texts, parts): (Vec<_>, Vec<_>) = self.parts(call).into_iter().unzip();
            // What the premises put in a variable bears on how the parts read it.
            let all = [&parts[..], &sketch.premises].concat();
            let settled = self.builder.settle(call.declared, all).unwrap_or_default();
            blame.conclusion.extend(texts.into_iter().zip(settled));
        }
        let mut before = Vec::new();
        for (place, call) in sketch.possible.iter().enumerate() {
            // The parts of the axioms are told where nothing else is asked of them.
            let last = sketch.possible[sketch.possible.len() - 1].declared;
            let is_split = place + 1 == sketch.possible.len() || self.is("axiom", last);
            for (text, part) in if is_split { self.parts(call) } else { vec![self.whole(call)] } {
                let query = self.query(call.declared, [&before[..], &[part]].concat());
                blame.possible.extend(query.map(|query| (text, query)));
            }
            before.push(call.holds);
        }
        blame
    }

    fn is(&self, word: &str, declared: &Declared) -> bool {
        self.builder.declarations.of(word).iter().any(|other| other.key == declared.key)
    }

    fn query(&mut self, about: &Declared, formulas: Vec<Term>) -> Option<Query> {
        let mut query = Query::new(self.builder.settle(about, formulas).ok()?);
        name_existentials(&mut self.builder.terms, &mut query);
        Some(query)
    }

    /// The parts of a call. The last one's formula is that of the whole.
    fn parts(&mut self, call: &Call<'a, 't>) -> Vec<(String, Term)> {
        let [clause] = call.declared.clauses else { return vec![self.whole(call)] };
        let (sorts, mut parts) = (call.declared.sorts(&mut self.builder.terms), Vec::new());
        for (span, tree) in prefixes(clause.tree) {
            let cut = Clause { file: clause.file, tree: &tree, typing: clause.typing.clone() };
            let Builder { terms, predicates, .. } = &mut self.builder;
            if let Ok(holds) = predicates.expand(terms, &[cut], &sorts, &call.args) {
                parts.push((self.quote(clause, span), holds));
            }
        }
        if parts.last().is_none_or(|&(_, last)| last != call.holds) {
            parts.push(self.whole(call));
        }
        parts
    }

    fn whole(&self, call: &Call) -> (String, Term) {
        let clauses = call.declared.clauses;
        let head = self.quote(&clauses[0], clauses[0].parts().0.span.clone());
        (
            if clauses.len() > 1 { format!("{head}, in each of its clauses") } else { head },
            call.holds,
        )
    }

    fn quote(&self, clause: &Clause, span: Span) -> String {
        let source = clause.file.unwrap_or(self.source);
        let words: Vec<_> = source.text[span.clone()].split_whitespace().collect();
        format!("{}:{}: {}", source.name, source.position(span.start).0, words.join(" "))
    }

    /// Whether the hypotheses of a theorem can hold, or an operation change the state.
    fn doubt(&mut self, sketch: &Sketch<'a, 't>) -> Option<(Query, Diagnostic)> {
        if let Some(Call { declared, .. }) =
            sketch.conclusion.as_ref().filter(|it| self.is("theorem", it.declared))
        {
            let name = format!("proof_{}", declared.key.0);
            let groups = &self.builder.predicates.program.groups;
            let proof =
                groups.iter().find(|(key, _)| key.0 == name).map(|(_, clauses)| &clauses[0]);
            let message = format!(
                "the hypotheses of {} cannot hold, so it says nothing",
                cite(&declared.key.0)
            );
            let warning = at(
                proof.unwrap_or(&declared.clauses[0]),
                message,
                "look for two that contradict each other",
            );
            return Some((self.query(declared, sketch.premises.clone())?, warning));
        }
        let call = sketch.possible.last().filter(|it| self.is("operation", it.declared))?;
        let Builder { terms, globals, sketches, .. } = &mut self.builder;
        let same =
            call.declared.roles.iter().zip(&call.args).filter_map(|(role, &next)| match role {
                Role::Next(name) => Some(terms.equal(next, globals[name])),
                _ => None,
            });
        let same = Some(Vec::from_iter(same)).filter(|it| !it.is_empty())?;
        // With an invariant, the operation is the last premise of an obligation that assumes them all.
        let kept = sketches.iter().find(|it| it.premises.last() == Some(&call.holds));
        let mut formulas = kept.map_or_else(
            || sketch.possible.iter().map(|it| it.holds).collect(),
            |it| it.premises.clone(),
        );
        let stays = terms.and(&same);
        formulas.push(terms.not(stays));
        let message = format!(
            "{} has next values, but can never change the state",
            cite(&call.declared.key.0)
        );
        let hint = "check its guard against the invariants; if that is meant, drop the next values";
        Some((self.query(call.declared, formulas)?, at(&call.declared.clauses[0], message, hint)))
    }
}
