//! A certificate as JSON, and back. `docs/json.md` specifies the form.
//!
//! The way back checks nothing but the form, so that anyone can offer the checker a false proof.

mod queries;
mod records;

use std::fmt::Write;

use serde::{Deserialize, Serialize};
use syllog_cert::Writer;

use crate::{Confirmed, Unsupported};
use records::Item;

const FORMAT: &str = "syllog-certificate";

/// The version of the JSON form.
pub const VERSION: u64 = 1;

/// Why a text is not the JSON form of a certificate. The message names the place.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(String);

/// The JSON form, with one term or record on each line.
///
/// # Errors
/// See [`Unsupported`].
pub fn export(confirmed: &Confirmed) -> Result<String, Unsupported> {
    let queries = (0..confirmed.verdicts.len()).map(|query| queries::describe(confirmed, query));
    let queries = queries.collect::<Result<Vec<_>, _>>()?.join(",\n");
    let records = lines(confirmed.records.iter().map(Item::of))?;
    Ok(format!(
        "{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\n\"queries\":[\n{queries}\n],\n\"records\":{records}}}\n"
    ))
}

/// An array with one item on each line.
fn lines<T: Serialize>(items: impl Iterator<Item = Option<T>>) -> Result<String, Unsupported> {
    let mut text = String::from("[");
    for (place, item) in items.enumerate() {
        let line = serde_json::to_string(&item.ok_or(Unsupported)?).map_err(|_| Unsupported)?;
        write!(text, "{}\n{line}", if place > 0 { "," } else { "" }).expect("a string grows");
    }
    Ok(text + "\n]")
}

/// The sealed certificate with the records of a JSON form. It need not hold.
///
/// # Errors
/// If the text is not in that form.
pub fn import(text: &[u8]) -> Result<Vec<u8>, Malformed> {
    #[derive(Deserialize)]
    #[serde(expecting = "an object with `format`, `version` and `records`")]
    struct Header {
        format: String,
        version: u64,
    }
    #[derive(Deserialize)]
    struct Body {
        records: Vec<Item>,
    }
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    let malformed = |cause: &dyn std::fmt::Display| Malformed(cause.to_string());
    if text.starts_with(&syllog_cert::MAGIC) {
        return Err(malformed(&"it is a certificate already, not its JSON form"));
    }
    let Header { format, version } = serde_json::from_slice(text).map_err(|it| malformed(&it))?;
    if format != FORMAT {
        return Err(Malformed(format!("its format is {format:?}, not {FORMAT:?}")));
    }
    if version != VERSION {
        let message = format!("it has version {version}, and this release reads version {VERSION}");
        return Err(Malformed(message));
    }
    let Body { records } = serde_json::from_slice(text).map_err(|it| malformed(&it))?;
    let mut writer = Writer::new(Vec::new()).map_err(|it| malformed(&it))?;
    for (place, item) in records.into_iter().enumerate() {
        let written = item.record().and_then(|it| writer.write(&it).map_err(|it| it.to_string()));
        written.map_err(|cause| Malformed(format!("records[{place}]: {cause}")))?;
    }
    writer.finish().map_err(|it| malformed(&it))
}
