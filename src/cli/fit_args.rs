//! The flags that shape a fit, and running one from the command line.

use super::error::CommandError;
use super::language::{said, voice};
use super::model_args::{having, in_flag, note_assumed};
use super::output::{note, warn};
use super::progress::ProgressLine;
use super::values::{bound, span};
use crate::fit::{Bound, Errors, Estimator, Fit, Initial, Loss, Options};
use crate::model::{Derived, Setup, Symbol};
use crate::present::Worded;
use crate::present::tables::fit::meanings;
use crate::solve::NEVER;
use crate::study::Study;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Fit")]
pub struct FitArgs {
    /// Hold a parameter or start value, at VALUE or where it is; may be repeated
    #[arg(long, value_name = "NAME[=VALUE]")]
    fix: Vec<String>,
    /// Keep an unknown within limits, in place of its sign; an end left out is open, so `r=:` frees r
    #[arg(long, value_name = "NAME=LOW:HIGH", value_parser = bound)]
    bound: Vec<Bound>,
    /// Where the start values come from
    #[arg(long, value_enum, default_value_t)]
    initial: Initial,
    /// The time at which start values hold, which may lie before the first row
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    start: Option<String>,
    /// With --by, give each experiment its own value of a parameter; `all` fits them apart; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    each: Vec<String>,
    /// What is squared and summed, or the law of counts
    #[arg(long, value_enum, default_value_t)]
    loss: Loss,
    /// Where the noise arises
    #[arg(long, value_enum, default_value_t)]
    errors: Errors,
    /// Add a quantity made of the unknowns, with its interval, such as "R0 = b/g"; may be repeated
    #[arg(long, value_name = "NAME=FORMULA")]
    derive: Vec<String>,
    /// How the values are found
    #[arg(long, value_enum, default_value_t)]
    estimator: Estimator,
    /// Forecast this far past the last time, with a 95% band for new observations
    #[arg(long, value_name = "SPAN", value_parser = span, allow_hyphen_values = true)]
    forecast: Option<f64>,
    /// Back-test: fit again without the last N times, and show the forecast's error on them
    #[arg(long, value_name = "N")]
    hold_out: Option<u32>,
    /// Add profile-likelihood intervals and curves
    #[arg(long)]
    profile: bool,
}

impl FitArgs {
    /// The options, once each of `setups` that has a name of `--fix` has got its value. One of them must have it.
    pub fn options(&self, setups: &mut [Setup]) -> Result<Options, CommandError> {
        let mut fixed = Vec::new();
        for held in &self.fix {
            let (name, value) = held.split_once('=').map_or((held.as_str(), None), |(name, value)| (name, Some(value)));
            let fault = in_flag("--fix", held);
            for (setup, symbol) in having(setups, name).map_err(fault)? {
                value.map(|value| setup.assign(symbol, value)).transpose().map_err(fault)?;
            }
            fixed.push(name.trim().to_owned());
        }
        for Bound { name, .. } in &self.bound {
            having(setups, name).map_err(in_flag("--bound", name))?;
        }
        for name in self.each.iter().filter(|name| name.trim() != Options::ALL) {
            having(setups, name).map_err(in_flag("--each", name))?;
        }
        for text in &self.derive {
            let readings = setups.iter().map(|setup| Derived::parse(setup.system(), text));
            readings.reduce(Result::or).transpose().map_err(in_flag("--derive", text))?;
        }
        Ok(Options {
            loss: self.loss,
            errors: self.errors,
            start: self.start.clone(),
            each: self.each.iter().map(|name| name.trim().to_owned()).collect(),
            derive: self.derive.clone(),
            initial: self.initial,
            estimator: self.estimator,
            fixed,
            bounds: self.bound.clone(),
            forecast: self.forecast,
            hold_out: self.hold_out.unwrap_or(0) as usize,
            profile: self.profile,
        })
    }
}

/// Fits with a spinner, and then gives the fit's warnings on stderr.
pub fn run_fit(study: &Study) -> Result<Fit, CommandError> {
    let voice = voice();
    let spinner = ProgressLine::spinner("");
    let fit = study.fit(&NEVER, &mut |progress| {
        let stage = progress.stage.words(voice);
        let starts = progress.starts_done;
        let best = voice.number(progress.best_loss, 6);
        spinner.say(&said!(
            "{stage}: {starts} starts, best loss {best}",
            "{stage}: стартов {starts}, лучшая невязка {best}"
        ));
    })?;
    drop(spinner);
    // The first row gives a held start its value, and a formula its own.
    let is_held = |symbol: Symbol| match symbol {
        Symbol::Parameter(index) => fit.parameters[index].fixed && fit.parameters[index].input.is_none(),
        Symbol::State(_) => fit.setup.is_assumed(symbol),
    };
    meanings(&fit, voice).into_iter().for_each(note);
    note_assumed(&study.setup, is_held);
    fit.warnings.iter().for_each(|warning| warn(warning.words(voice)));
    Ok(fit)
}
