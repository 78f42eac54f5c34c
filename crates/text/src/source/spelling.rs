//! The normal form of a text, in which a digest does not depend on how an editor saved it.
//!
//! Other tools compare names character by character. So where the normal form would make two names
//! one, or one name two, all names stay as they were written.

use hashbrown::HashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::names::{self, Kind, Names};
use crate::{Language, Span};

/// The text with composed accents and with `\n` for CRLF and CR, as far as its names allow.
pub fn normalise(path: &str, text: String) -> String {
    if is_normal(&text) {
        return text;
    }
    let mut candidates = names::candidates(path, &text).into_iter();
    let clashing = candidates.find(|names| Spellings::default().clash(&text, names).is_some());
    normalise_around(&text, &clashing.map(|names| names.spans).unwrap_or_default())
}

pub fn normalise_around(text: &str, kept: &[Span]) -> String {
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for span in kept {
        result += &normal(&text[done..span.start]);
        result += &text[span.clone()];
        done = span.end;
    }
    result + &normal(&text[done..])
}

fn is_normal(text: &str) -> bool {
    !text.contains('\r') && (text.is_ascii() || is_nfc(text))
}

fn normal(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if is_normal(&text) { text } else { text.nfc().collect() }
}

/// The names met so far, as written and in normal form, each by the other.
#[derive(Debug, Default)]
pub struct Spellings {
    written: HashMap<(Kind, String), String>,
    normal: HashMap<(Kind, String), String>,
    /// Whether the normal form of any of them is not as it was written.
    pub changed: bool,
}

impl Spellings {
    /// Notes the names of a text, up to the first for which the two forms do not match one to one.
    /// Gives that name as it was written.
    pub fn clash(&mut self, text: &str, names: &Names) -> Option<String> {
        for token in names.spans.iter().map(|span| &text[span.clone()]) {
            let written = names::meaning(token, names.language);
            let normal = names::meaning(&normal(token), names.language);
            self.changed |= written != normal;
            let first = self.written.entry(normal.clone()).or_insert_with(|| written.1.clone());
            let form = self.normal.entry(written.clone()).or_insert_with(|| normal.1.clone());
            if *first != written.1 || *form != normal.1 {
                return Some(written.1);
            }
        }
        None
    }
}

/// A name that two {log} texts spell differently, if normalising each by itself has joined or parted it.
/// Each text is given as it was written and as it is read.
pub fn respelled(texts: &[(String, &str)]) -> Option<String> {
    let meanings = |text: &str| {
        let spans = Names::of(text, Language::Setlog).spans.into_iter();
        Vec::from_iter(spans.map(|span| names::meaning(&text[span], Language::Setlog)))
    };
    if texts.iter().all(|(written, read)| written == read) {
        return None;
    }
    let (mut as_read, mut as_written) = (HashMap::new(), HashMap::new());
    let mut pairs =
        texts.iter().flat_map(|(written, read)| meanings(written).into_iter().zip(meanings(read)));
    let clash = pairs.find(|(written, read)| {
        as_read.entry(written.clone()).or_insert_with(|| read.clone()) != read
            || as_written.entry(read.clone()).or_insert_with(|| written.clone()) != written
    });
    clash.map(|(written, _)| written.1)
}
