//! Variables that likely mean something else than their author thinks.

use std::collections::{BTreeMap, BTreeSet};

use syllog_setlog::clauses::Clause;
use syllog_setlog::parser::{Shape, Tree};
use syllog_setlog::types::MAX_TYPE_SIZE;
use syllog_text::scanner::cite;
use syllog_text::{Diagnostic, MAX_WARNINGS, Span};

fn variables<'a, 't>(tree: &'a Tree<'t>) -> impl Iterator<Item = (&'t str, &'a Span)> {
    tree.subtrees().filter_map(|part| match part.shape {
        Shape::Variable(name) => Some((name, &part.span)),
        _ => None,
    })
}

/// A warning for each named variable that occurs once: in the body, or also in the head.
pub fn lone(clause: &Clause, in_head: bool) -> Vec<Diagnostic> {
    let mut places = BTreeMap::<&str, Vec<&Span>>::new();
    variables(clause.tree).for_each(|(name, span)| places.entry(name).or_default().push(span));
    // A type variable stands in the predicate's signature too.
    for tree in clause.tree.subtrees() {
        if let Some(("dec", [_, of])) = tree.compound() {
            for part in of.subtrees().take(MAX_TYPE_SIZE) {
                if let Shape::Variable(name) = part.shape {
                    places.remove(name);
                }
            }
        }
    }
    let lone = places.into_iter().filter(|(name, places)| {
        places.len() == 1
            && !name.starts_with('_')
            && (in_head || places[0].start >= clause.parts().0.span.end)
    });
    let warn = |(name, places): (&str, Vec<&Span>)| {
        let message = format!("the variable {} occurs only once in its clause", cite(name));
        Diagnostic::new(places[0].clone(), message, format!("if that is meant, write `_{name}`"))
    };
    lone.map(warn).take(MAX_WARNINGS).collect()
}

/// A warning for each variable that no binder has, and that occurs only inside one `foreach` or
/// `ris`. A query may ask for one bound of all members, so there it must also be equated.
pub fn shared(sentence: &Tree, is_query: bool) -> Vec<Diagnostic> {
    let mut search = Search::default();
    search.visit(sentence, None, false);
    let mut found: Vec<_> = search
        .free
        .into_iter()
        .filter_map(|((name, _), it)| Some((it.span, name, it.within?, it.is_equated)))
        .collect();
    found.retain(|&(.., is_equated)| is_equated || !is_query);
    found.sort_by_key(|(span, ..)| span.start);
    let warn = |(span, name, (_, word), _)| {
        let message = format!(
            "{} occurs only inside `{word}`, so it is one value for all members",
            cite(name)
        );
        Diagnostic::new(
            span,
            message,
            "for a value of each member's own, put it in the pattern or among the locals",
        )
    };
    found.into_iter().map(warn).take(MAX_WARNINGS).collect()
}

/// Where an outermost `foreach` or `ris` starts, and which it is.
type Binder = (usize, &'static str);

struct Free {
    span: Span,
    /// The binder that holds all of its occurrences.
    within: Option<Binder>,
    is_equated: bool,
}

#[derive(Default)]
struct Search<'t> {
    bound: Vec<BTreeSet<&'t str>>,
    /// By name, and for `_` also by place.
    free: BTreeMap<(&'t str, usize), Free>,
}

impl<'t> Search<'t> {
    fn visit(&mut self, tree: &Tree<'t>, within: Option<Binder>, is_equated: bool) {
        let (name, args) = match (&tree.shape, tree.compound()) {
            (&Shape::Variable(name), _) => return self.note(name, &tree.span, within, is_equated),
            (Shape::Intensional, _) => (":", &tree.parts[..]),
            (_, compound) => compound.unwrap_or(("", &tree.parts)),
        };
        match (name, args) {
            ("dec", [_, _]) => {}
            ("foreach" | "nforeach" | "exists" | "let" | "ris" | ":", [first, rest @ ..]) => {
                let word = ["foreach", "ris"].into_iter().find(|&word| word == name);
                let (outer, inner) =
                    (self.bound.len(), within.or(word.map(|it| (tree.span.start, it))));
                for (place, domain) in first.one_or_list().iter().enumerate() {
                    let pattern = match domain.compound() {
                        Some(("in", [pattern, set])) => {
                            self.visit(set, if place == 0 { within } else { inner }, false);
                            pattern
                        }
                        _ => domain,
                    };
                    self.bound.push(variables(pattern).map(|(name, _)| name).collect());
                }
                let has_locals = name != "let" && rest.len() > 1;
                let (locals, goals) = rest.split_at(usize::from(has_locals));
                self.bound.push(locals.iter().flat_map(variables).map(|(name, _)| name).collect());
                goals.iter().for_each(|goal| self.visit(goal, inner, false));
                self.bound.truncate(outer);
            }
            _ => {
                let equates = is_equated || ["=", "is", "apply", "applyTo"].contains(&name);
                args.iter().for_each(|arg| self.visit(arg, within, equates));
            }
        }
    }

    fn note(&mut self, name: &'t str, span: &Span, within: Option<Binder>, is_equated: bool) {
        if name == "_" || !self.bound.iter().any(|names| names.contains(name)) {
            let key = (name, if name == "_" { span.start } else { 0 });
            let free =
                self.free.entry(key).or_insert(Free { span: span.clone(), within, is_equated });
            free.within = free.within.filter(|&own| Some(own) == within);
            free.is_equated |= is_equated;
        }
    }
}
