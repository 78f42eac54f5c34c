//! The parts of a clause, for saying which one breaks.

use syllog_setlog::parser::{Shape, Tree};
use syllog_text::Span;

/// Each part costs a translation of the clause.
const MAX_PARTS: usize = 64;

/// Each level copies the goal for each part, so a goal that is nested deeper is one part.
const MAX_DEPTH: u32 = 8;

/// For each part of a goal in order, its place and the goal cut short after it. The first of these
/// that is false names the part that breaks, with the local variables as the earlier parts fix them.
pub fn prefixes<'t>(goal: &Tree<'t>) -> Vec<(Span, Tree<'t>)> {
    prefixes_at(0, goal)
}

fn prefixes_at<'t>(depth: u32, goal: &Tree<'t>) -> Vec<(Span, Tree<'t>)> {
    let within = |place: usize, kept: usize| {
        prefixes_at(depth + 1, &goal.parts[place]).into_iter().map(move |(span, part)| {
            let mut cut = goal.clone();
            cut.parts[place] = part;
            cut.parts.truncate(kept);
            (span, cut)
        })
    };
    match (&goal.shape, goal.compound()) {
        _ if depth == MAX_DEPTH => vec![(goal.span.clone(), goal.clone())],
        (Shape::Chain("&"), _) => (0..goal.parts.len())
            .flat_map(|place| within(place, place + 1))
            .take(MAX_PARTS)
            .collect(),
        (_, Some((":-", [_, _]))) => within(1, 2).collect(),
        (_, Some(("let", [_, definitions, _]))) => {
            let mut defined = goal.clone();
            (defined.parts[2].shape, defined.parts[2].parts) =
                (Shape::Compound("true".into()), Vec::new());
            [(definitions.span.clone(), defined)].into_iter().chain(within(2, 3)).collect()
        }
        _ => vec![(goal.span.clone(), goal.clone())],
    }
}
