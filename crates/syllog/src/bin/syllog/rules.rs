//! `syllog rules`: the checker's own table, so what is printed is what is replayed.

use serde_json::json;
use syllog::rules::{Entry, TABLE};

use crate::arguments::Rules;
use crate::console::Console;
use crate::status::{Failure, Status};

pub fn run(arguments: &Rules) -> Result<Status, Failure> {
    let mut entries: Vec<&Entry> =
        arguments.names.iter().map(|name| find(name)).collect::<Result<_, _>>()?;
    if entries.is_empty() {
        entries.extend(TABLE);
    }
    let console = Console::new(std::io::stdout());
    for Entry { rule, parameters, figure, side_condition, .. } in entries {
        let condition = Some(side_condition).filter(|condition| !condition.is_empty());
        if arguments.json {
            console.line(json!({
                "name": rule.to_string(),
                "parameters": parameters,
                "figure": figure,
                "side_condition": condition,
            }))?;
        } else {
            console.line(format_args!("{rule} {parameters}\n  {figure}"))?;
            condition.map_or(Ok(()), |text| console.line(format_args!("  where {text}")))?;
        }
    }
    console.flush().map(|()| Status::Certified)
}

fn find(name: &str) -> Result<&'static Entry, Failure> {
    let entry = TABLE.iter().find(|entry| entry.rule.to_string().eq_ignore_ascii_case(name));
    entry.ok_or_else(|| Failure::Usage(format!("there is no rule `{name}`; see `syllog rules`")))
}
