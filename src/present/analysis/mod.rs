//! What the analyses found, in words and as JSON: equilibria and their families, the fate of a run, and sweeps.

mod equilibria;
mod error;
mod family;
mod fate;
mod json;
mod sweep;

pub use equilibria::{eigenvalues, total, verdict};
pub use family::{across_in_brief, family};
pub use fate::fate;
pub use json::{equilibria_json, fate_json, sweep_json};

use super::{Medium, Voice};

/// A number in a sentence, where a command too writes a true minus sign.
fn prose_number(value: f64, digits: usize, voice: Voice) -> String {
    let medium = if voice.medium == Medium::Command { Medium::Dashboard } else { voice.medium };
    Voice { medium, ..voice }.number(value, digits)
}
