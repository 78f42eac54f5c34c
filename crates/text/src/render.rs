//! Shows a diagnostic with its source line. The output is short whatever the length of the line.

use ariadne::{Color, Config, Label, Report, ReportKind};

use crate::scanner::clip;
use crate::{Diagnostic, Source};

/// How many characters of the line are shown on each side of the place.
const CONTEXT: usize = 60;

/// How many characters of a message or a hint are shown.
const MAX_SENTENCE: usize = 400;

impl Diagnostic {
    /// One line for something that is read, but is likely a slip.
    pub fn as_warning(&self, source: &Source) -> String {
        let source = self.source(source);
        let (line, column) = source.position(self.span.start);
        let text =
            format!("{}:{line}:{column}: warning: {}; {}", source.name, self.message, self.hint);
        text.chars().map(visible).chain(['\n']).collect()
    }
    /// The message, `file:line:column`, the source line with the place marked, and the hint.
    pub fn render(&self, source: &Source, colour: bool) -> String {
        let source = self.source(source);
        let (line, column) = source.position(self.span.start);
        let (before, after) = source.split_at(self.span.start);
        let near = before.chars().rev().take_while(|&c| c != '\n').take(CONTEXT);
        let mut excerpt: Vec<char> = near.chain((column - 1 > CONTEXT).then_some('…')).collect();
        excerpt.reverse();
        let after = clip(after.split('\n').next().unwrap_or_default(), CONTEXT);
        let marked = after.char_indices().take_while(|&(at, _)| at < self.span.len()).count();
        let (start, excerpt_column) = (line - 1 + excerpt.len(), excerpt.len() + 1);
        let place = (source.name.as_str(), start..start + marked.max(1));
        // A place at the end of the line needs a character to point at.
        excerpt.extend(after.chars().chain(after.is_empty().then_some(' ')));
        let excerpt: String = excerpt.into_iter().map(visible).collect();
        let sentence = |text| clip(text, MAX_SENTENCE).chars().map(visible).collect::<String>();

        let mut report = Report::build(ReportKind::Error, place.clone())
            .with_config(Config::new().with_color(colour))
            .with_message(sentence(&self.message))
            .with_label(Label::new(place.clone()).with_message("here").with_color(Color::Red));
        if !self.hint.is_empty() {
            report.set_help(sentence(&self.hint));
        }
        // Empty lines in front give the excerpt its line number.
        let excerpt = ariadne::Source::from("\n".repeat(line - 1) + &excerpt);
        let header = |column| format!("{}:{line}:{column}", source.name);
        let mut bytes = Vec::new();
        if report.finish().write((place.0, excerpt), &mut bytes).is_err() {
            return format!("{}: {}\n", header(column), self.message);
        }
        // The report counts columns in the excerpt, which may start in the middle of the line.
        String::from_utf8_lossy(&bytes).replacen(&header(excerpt_column), &header(column), 1)
    }
}

/// Control characters would break the line or drive the terminal.
fn visible(character: char) -> char {
    match character {
        '\t' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
