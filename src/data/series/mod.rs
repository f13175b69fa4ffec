//! From a table's columns and labels to the series that a model gets.
//!
//! `filter` keeps the chosen rows. `offer` lists the columns that could be series, `labels` does so for a long table,
//! and `family` joins replicates that stand side by side. `plan` takes out inputs and errors, and `matching` ties the
//! rest to the model's names. `collect` then reads the cells, and `groups` sees that only replicates are pooled.
//! `assembly` puts the result together.

pub mod assembly;
pub mod collect;
mod family;
pub mod filter;
mod groups;
pub mod labels;
mod matching;
pub mod offer;
pub mod plan;
pub mod request;
