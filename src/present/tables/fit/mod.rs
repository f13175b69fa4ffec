//! A fit: what it was fitted to, its estimates and quality, its forecast and back-test, and its rank among other models.

mod estimates;
mod exports;
mod forecast;
mod quality;
mod ties;

pub use estimates::{correlations, derived_in_brief, estimates, experiments, experiments_in_full, pointwise, remark};
pub use exports::{estimates_csv, experiments_csv, forecast_csv, residuals_csv};
pub use forecast::{back_test, back_test_score, forecast};
pub use quality::{quality, ranking};
pub use ties::{heading, meanings, series, terms, ties};

use crate::fit::Fit;
use crate::present::voice::Voice;

/// Each experiment with its name, or the fit itself without one.
fn parts(fit: &Fit) -> impl Iterator<Item = (Option<&str>, &Fit)> {
    fit.experiments().map(|(name, part)| (Some(name), part)).chain(fit.groups.is_empty().then_some((None, fit)))
}

/// The heading of the column that names the experiments, if there are any.
fn experiment_header(fit: &Fit, voice: Voice) -> Option<String> {
    (!fit.groups.is_empty()).then(|| voice.pick("Experiment", "Опыт").into())
}
