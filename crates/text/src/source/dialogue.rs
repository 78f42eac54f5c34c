//! Decodes an SMT-LIB script one command at a time, to the text that a file of it would have.

use super::names::Names;
use super::spelling::{Spellings, normalise_around};
use super::{EncodingError, Source, characters};
use crate::Language;

/// What the earlier commands have settled.
#[derive(Debug, Default)]
pub struct Dialogue {
    /// That of the first command that is not ASCII.
    encoding: Option<&'static str>,
    spellings: Spellings,
    keeps_names: bool,
}

impl Dialogue {
    /// Adds a command to the script.
    ///
    /// # Errors
    /// If the bytes are no text, or if a file would have had the earlier commands read otherwise.
    pub fn append(&mut self, script: &mut Source, bytes: Vec<u8>) -> Result<(), EncodingError> {
        let (text, encoding) = characters(bytes)?;
        let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
        if let Some(offset) = text.find(|character: char| !character.is_ascii())
            && *self.encoding.get_or_insert(encoding) != encoding
        {
            let line = script.position(usize::MAX).0 + text[..offset].matches('\n').count();
            return Err(EncodingError::Switched { line, encoding });
        }
        let (names, changed) = (Names::of(text, Language::Smtlib), self.spellings.changed);
        if !self.keeps_names
            && let Some(name) = self.spellings.clash(text, &names)
        {
            if changed {
                return Err(EncodingError::Respelled { name });
            }
            self.keeps_names = true;
        }
        script.text += &normalise_around(text, if self.keeps_names { &names.spans } else { &[] });
        Ok(())
    }
}
