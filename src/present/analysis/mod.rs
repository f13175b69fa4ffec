//! What the analyses found, in words and as JSON: equilibria and their families, the fate of a run, and sweeps.

mod equilibria;
mod error;
#[allow(dead_code, reason = "the front ends are about to use it")]
mod family;
mod fate;
#[allow(dead_code, reason = "each call goes with its last caller")]
pub mod former;
mod json;
mod sweep;

pub use equilibria::{eigenvalues, total, verdict};
#[allow(unused_imports, reason = "the front ends are about to use it")]
pub use family::family;
pub use fate::fate;
pub use json::{equilibria_json, sweep_json};

use super::{Medium, Voice};

/// A number in a sentence, where a command too writes a true minus sign.
fn prose_number(value: f64, digits: usize, voice: Voice) -> String {
    let medium = if voice.medium == Medium::Command { Medium::Dashboard } else { voice.medium };
    Voice { medium, ..voice }.number(value, digits)
}
