//! Several models on one table, ranked by AICc.

use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::{Value, json};

use super::{Fit, Options, Stop, fit};
use crate::data::{DataError, Observations};
use crate::model::{Model, Setup};
use crate::text::and_list;

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// Best first. Those with too few observations for an AICc come last.
    pub ranked: Vec<Ranked>,
    /// Each a model's name and the reason.
    pub skipped: Vec<(String, String)>,
}

#[derive(Clone, Debug)]
pub struct Ranked {
    pub fit: Fit,
    /// Its AICc less the best one; infinite if it has none.
    pub delta_aicc: f64,
    /// Akaike's weight: its share of the evidence among the ranked models.
    pub weight: f64,
}

/// Fits each of `setups` to what `observe` reads for it. A held or bounded name applies to the models that have it.
///
/// Only fits to the same cells can be compared. The first model among those that use the most cells sets them.
pub fn compare(
    setups: &[Setup],
    observe: &dyn Fn(&Model) -> Result<Observations, DataError>,
    options: &Options,
    cancel: &AtomicBool,
    progress: &mut dyn FnMut(&str),
) -> Comparison {
    let tables: Vec<_> = setups.iter().map(|setup| observe(&setup.model)).collect();
    let cells = |table: &&Observations| table.series.iter().map(|series| series.points.len()).sum::<usize>();
    let common = tables.iter().flatten().rev().max_by_key(cells).map(columns).unwrap_or_default();
    let (mut fits, mut skipped) = (Vec::new(), Vec::new());
    for (setup, table) in setups.iter().zip(&tables) {
        let outcome = match table {
            _ if cancel.load(Ordering::Relaxed) => Err(Stop::Cancelled.to_string()),
            Err(error) => Err(error.to_string()),
            Ok(table) if columns(table) != common => Err(format!(
                "it would be fitted to {} and others to {}, and only fits to the same cells compare",
                and_list(&columns(table)),
                and_list(&common)
            )),
            Ok(table) => {
                progress(&setup.model.name);
                fit(setup, table, &own_options(setup, options), cancel, &mut |_| {}).map_err(|error| error.to_string())
            }
        };
        match outcome {
            Ok(fit) if fit.stop != Stop::Cancelled => fits.push(fit),
            Ok(_) => skipped.push((setup.model.name.clone(), "it was stopped before its end".into())),
            Err(reason) => skipped.push((setup.model.name.clone(), reason)),
        }
    }
    Comparison { ranked: rank(fits), skipped }
}

fn columns(table: &Observations) -> Vec<&str> {
    let mut columns: Vec<&str> = table.series.iter().map(|series| series.column.as_str()).collect();
    columns.sort_unstable();
    columns
}

fn own_options(setup: &Setup, options: &Options) -> Options {
    let mut own = options.clone();
    own.fixed.retain(|name| setup.system().symbol(name).is_ok());
    own.bounds.retain(|bound| setup.system().symbol(&bound.name).is_ok());
    own
}

fn rank(mut fits: Vec<Fit>) -> Vec<Ranked> {
    let score = |fit: &Fit| fit.aicc.unwrap_or(f64::INFINITY);
    fits.sort_by(|a, b| score(a).total_cmp(&score(b)).then(a.unknowns.cmp(&b.unknowns)));
    let best = fits.first().and_then(|fit| fit.aicc).unwrap_or(0.0);
    let evidence = |fit: &Fit| (-(score(fit) - best) / 2.0).exp();
    let total = fits.iter().map(evidence).sum::<f64>().max(1.0);
    fits.into_iter().map(|fit| Ranked { delta_aicc: score(&fit) - best, weight: evidence(&fit) / total, fit }).collect()
}

impl Comparison {
    pub fn to_json(&self) -> Value {
        let model = |ranked: &Ranked| {
            let mut entry = ranked.fit.to_json();
            (entry["delta_aicc"], entry["weight"]) = (json!(ranked.delta_aicc), json!(ranked.weight));
            entry
        };
        let skipped: Vec<_> =
            self.skipped.iter().map(|(model, reason)| json!({"model": model, "reason": reason})).collect();
        json!({"models": self.ranked.iter().map(model).collect::<Vec<_>>(), "skipped": skipped})
    }
}
