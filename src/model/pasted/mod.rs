//! Equations as they stand elsewhere, to text in popdyn's own language.
//!
//! [`latex`] reads what is typeset, Word's equations included. [`letters`] then parts names that Unicode glues
//! together, and [`code`] reads the spellings of programs. Each pass keeps a map to its source, so that a fault found
//! later is shown where the user wrote it. Text that is already in popdyn's language comes out unchanged.

mod code;
mod latex;
mod letters;
mod rewritten;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use latex::RestatedRate;
pub use vocabulary::Vocabulary;

use super::error::ModelError;
use super::fault::SyntaxFault;
use super::limits;
use rewritten::Rewritten;

pub struct Translation<'a> {
    source: &'a str,
    /// Each is made from the one before.
    passes: Vec<Rewritten>,
    /// Equations that stood beside reactions as their mean field, and are left out of the text.
    pub restated: Vec<RestatedRate>,
}

/// Translates statements. `vocabulary` has the names that are known to be meant as they are.
pub fn translate(source: &str, vocabulary: Vocabulary) -> Result<Translation<'_>, ModelError> {
    let mut translation = Translation::of(source)?;
    if latex::is_typeset(source) {
        let (text, restated) = latex::statements(source, vocabulary.clone())?;
        translation.passes.push(text);
        translation.restated = restated;
    }
    translation.respelled(&vocabulary)
}

/// Translates one formula.
pub fn translate_formula(source: &str, vocabulary: Vocabulary) -> Result<Translation<'_>, ModelError> {
    let mut translation = Translation::of(source)?;
    if latex::is_typeset(source) {
        translation.passes.push(latex::lone_formula(source, vocabulary.clone())?);
    }
    translation.respelled(&vocabulary)
}

/// A quick test that spares a plain formula the passes.
pub fn may_need_translation(formula: &str) -> bool {
    let has_dotted_name = formula.match_indices('.').any(|(at, _)| formula[..at].ends_with(char::is_alphabetic));
    !formula.is_ascii() || formula.contains(['\\', '$', '{', '[']) || has_dotted_name
}

impl<'a> Translation<'a> {
    fn of(source: &'a str) -> Result<Self, ModelError> {
        if source.len() > limits::EQUATION_BYTES {
            return Err(ModelError::new(SyntaxFault::TextTooLong));
        }
        Ok(Self { source, passes: Vec::new(), restated: Vec::new() })
    }

    fn respelled(mut self, vocabulary: &Vocabulary) -> Result<Self, ModelError> {
        for pass in [letters::respell, code::respell_formulas, code::respell_heads] {
            let changes = pass(self.text(), vocabulary).map_err(|error| self.locate(error))?;
            if !changes.is_empty() {
                self.passes.push(Rewritten::with_changes(self.text(), changes));
            }
        }
        Ok(self)
    }

    pub fn text(&self) -> &str {
        self.passes.last().map_or(self.source, |last| &last.text)
    }

    /// Moves a fault in [`Translation::text`] to its place in the source.
    pub fn locate(&self, error: ModelError) -> ModelError {
        let Some(place) = error.place.as_ref().filter(|_| !self.passes.is_empty()) else { return error };
        let span = self.passes.iter().rfold(place.span.clone(), |span, pass| pass.source_of(&span));
        error.moved_to(self.source, span)
    }
}
