//! Several models on one table, ranked by AICc, with Akaike's weights.

use std::sync::atomic::AtomicBool;

use super::conduct::conduct;
use super::monitor::Monitor;
use super::{Fit, FitError, Options, Request, Stop};
use crate::data::{DataError, Observations};
use crate::model::{Derived, Model, Setup};

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// Best first. Those with too few observations for an AICc come last.
    pub ranked: Vec<Ranked>,
    /// Each a model's name and the reason.
    pub skipped: Vec<(String, Skip)>,
}

#[derive(Clone, Debug)]
pub struct Ranked {
    pub fit: Fit,
    /// Its AICc less the best one; infinite if it has none.
    pub delta_aicc: f64,
    /// Its share of the evidence among the ranked models.
    pub weight: f64,
}

#[derive(Clone, Debug)]
pub enum Skip {
    Unread(std::sync::Arc<DataError>),
    Unfitted(FitError),
    Cancelled,
    /// It would be fitted to other columns than the rest.
    OtherColumns {
        own: Vec<String>,
        others: Vec<String>,
    },
    /// Its likelihood is of other values within the same columns, as where it is held to some of them.
    OtherValues {
        own: usize,
        others: usize,
    },
}

/// Fits each of `setups` to what `observe` reads for it. A name in the options applies to the models that have it.
///
/// Only likelihoods of the same values can be compared. The first model among those that use the most sets them.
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
    let monitor = Monitor::new(cancel);
    let mut attempt = |setup: &Setup, table: Result<Observations, DataError>| {
        let observations = table.map_err(|error| Skip::Unread(error.into()))?;
        if monitor.is_cancelled() {
            return Err(Skip::Cancelled);
        } else if columns(&observations) != common {
            return Err(Skip::OtherColumns { own: columns(&observations), others: common.clone() });
        }
        progress(&setup.model.name);
        let options = own_options(setup, setups, options);
        let fit = conduct(Request { setup, observations: &observations, options: &options }, &monitor, false);
        Some(fit.map_err(Skip::Unfitted)?).filter(|fit| fit.stop != Stop::Cancelled).ok_or(Skip::Cancelled)
    };
    let outcomes: Vec<Result<Fit, Skip>> =
        setups.iter().zip(tables).map(|(setup, table)| attempt(setup, table)).collect();
    let reference = outcomes.iter().flatten().rev().max_by_key(|fit| fit.n).map(Evidence::of).unwrap_or_default();
    let mut fits = Vec::new();
    let mut skipped = Vec::new();
    for (setup, outcome) in setups.iter().zip(outcomes) {
        let model = setup.model.name.clone();
        match outcome {
            Ok(fit) if Evidence::of(&fit) == reference => fits.push(fit),
            Ok(fit) => skipped.push((model, Skip::OtherValues { own: fit.n, others: reference.values })),
            Err(reason) => skipped.push((model, reason)),
        }
    }
    Comparison { ranked: rank(fits), skipped }
}

/// What a fit's likelihood is of.
#[derive(Default, PartialEq)]
struct Evidence {
    values: usize,
    by_experiment: Vec<Option<usize>>,
    /// The columns of known errors.
    weights: Vec<String>,
}

impl Evidence {
    fn of(fit: &Fit) -> Self {
        let mut weights: Vec<String> =
            fit.observations.series.iter().filter_map(|series| series.sd_column.clone()).collect();
        weights.sort_unstable();
        let by_experiment = fit.groups.iter().map(|group| group.fit.as_ref().ok().map(|own| own.n)).collect();
        Self { values: fit.n, by_experiment, weights }
    }
}

fn columns(table: &Observations) -> Vec<String> {
    let mut columns: Vec<String> = table.series.iter().map(|series| series.column.clone()).collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}

/// What no model can use stays, so that its fault is reported.
fn own_options(setup: &Setup, setups: &[Setup], options: &Options) -> Options {
    let applies = |suits: &dyn Fn(&Setup) -> bool| suits(setup) || !setups.iter().any(suits);
    let has = |name: &str| applies(&|setup| setup.system().symbol(name).is_ok());
    let mut own = options.clone();
    own.fixed.retain(|name| has(name));
    own.bounds.retain(|bound| has(&bound.name));
    own.each.retain(|name| name == Options::ALL || has(name));
    own.derive.retain(|text| applies(&|setup| Derived::parse(setup.system(), text).is_ok()));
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
