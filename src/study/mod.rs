//! What the user asked, and each result of it.
//!
//! A [`Study`] is a model with its values, data and options, as one plain value. Each result is one of its methods
//! (`runs`, `results`), with a cancel and, where it is slow, progress. [`Findings`] keeps them for a report or a plot,
//! and a [`CommandLine`] spells the study as flags. Nothing here words anything or knows a terminal.

mod command_line;
mod comparison;
mod dataset;
mod error;
mod findings;
mod fingerprint;
mod formulas;
mod origin;
mod request;
mod results;
mod runs;
#[cfg(test)]
mod tests;

pub use command_line::CommandLine;
pub use comparison::{compare_on_table, suitable_model};
pub use dataset::{Dataset, Datum, TimeSpan, UnreadTable};
pub use error::StudyError;
pub use findings::{Findings, MAP_SIZE, Shortfall};
pub use fingerprint::Fingerprint;
pub use formulas::MapBorders;
pub use origin::{DataChoice, Origin, Stamp};
pub use request::{DEFAULT_RUNS, Study, Varied};
pub use runs::{Accuracy, ENSEMBLE_POINTS, Reading};
