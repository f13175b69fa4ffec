//! What the reader says of a table: what it read, what it skipped, and what it had to guess.

use serde::{Deserialize, Deserializer, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Note {
    /// As the first workspaces kept it, in English.
    #[serde(untagged)]
    Sentence(String),
}

/// Saved notes, without those of kinds that this version lacks. The data must open whatever was said of them.
pub(super) fn known_notes<'de, D: Deserializer<'de>>(saved: D) -> Result<Vec<Note>, D::Error> {
    let notes = Vec::<serde_json::Value>::deserialize(saved)?;
    Ok(notes.into_iter().filter_map(|note| Note::deserialize(note).ok()).collect())
}
