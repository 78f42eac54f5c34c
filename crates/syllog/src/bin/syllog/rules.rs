//! `syllog rules`: the checker's own table, so what is printed is what is replayed.

use serde_json::json;
use syllog::{rules, trace};

use crate::arguments::Rules;
use crate::console::Console;
use crate::status::{Failure, Status};

/// A rule of either table. A rewrite rule has no parameters: the constraint gives them.
struct Row {
    name: String,
    parameters: &'static str,
    figures: Vec<&'static str>,
    side_condition: &'static str,
}

fn rows() -> impl Iterator<Item = Row> {
    let tableau = rules::TABLE.iter().map(
        |&rules::Entry { rule, parameters, figure, side_condition, .. }| Row {
            name: rule.to_string(),
            parameters,
            figures: vec![figure],
            side_condition,
        },
    );
    let rewriting =
        trace::TABLE.iter().map(|&trace::RewriteEntry { rule, figures, side_condition }| Row {
            name: rule.to_string(),
            parameters: "(rewriting)",
            figures: figures.into(),
            side_condition,
        });
    tableau.chain(rewriting)
}

pub fn run(arguments: &Rules) -> Result<Status, Failure> {
    let mut chosen: Vec<Row> =
        arguments.names.iter().map(|name| find(name)).collect::<Result<_, _>>()?;
    if chosen.is_empty() {
        chosen.extend(rows());
    }
    let console = Console::new(std::io::stdout());
    for Row { name, parameters, figures, side_condition } in chosen {
        let condition = Some(side_condition).filter(|condition| !condition.is_empty());
        if arguments.json {
            console.line(json!({"name": name, "parameters": parameters, "figure": figures.join("\n"), "side_condition": condition}))?;
        } else {
            console.line(format_args!("{name} {parameters}\n  {}", figures.join("\n  ")))?;
            condition.map_or(Ok(()), |text| console.line(format_args!("  where {text}")))?;
        }
    }
    console.flush().map(|()| Status::Certified)
}

fn find(name: &str) -> Result<Row, Failure> {
    let row = rows().find(|row| row.name.eq_ignore_ascii_case(name));
    row.ok_or_else(|| Failure::Usage(format!("there is no rule `{name}`; see `syllog rules`")))
}
