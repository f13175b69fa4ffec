//! The flags that choose a table and its rows, and those that shape a fit.

use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::CommandError;
use super::model_args::{note_assumed, number};
use super::output::{note, warn};
use crate::data::{DateOrder, Decimal, Observations, ReadOptions, Selection, Table};
use crate::fit::{self, Bound, Estimator, Fit, FitError, Initial, Loss, Options};
use crate::model::{Setup, Symbol};
use crate::solve::NEVER;
use crate::text::{printable, significant};

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Data")]
pub struct DataArgs {
    /// The column of times [default: judged from the table]
    #[arg(long, value_name = "COLUMN")]
    time: Option<String>,
    /// Say which column is a state; may be repeated
    #[arg(long, value_name = "STATE=COLUMN", value_parser = pair)]
    map: Vec<(String, String)>,
    /// Use only the rows with this value; may be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = pair)]
    filters: Vec<(String, String)>,
    /// A workbook's sheet, by name or by number from 1
    #[arg(long, value_name = "SHEET")]
    sheet: Option<String>,
    /// The mark before a number's fraction [default: judged for each column]
    #[arg(long, value_name = "point|comma")]
    decimal: Option<Decimal>,
    /// How to read a date such as 01/02/2024
    #[arg(long, value_name = "day-first|month-first")]
    date_order: Option<DateOrder>,
    /// The text's encoding, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

/// For commands whose `--from` and `--to` choose rows.
#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Data")]
pub struct RowArgs {
    /// Use the rows from this time or date on
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub from: Option<String>,
    /// Use the rows up to this time or date
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub to: Option<String>,
}

impl DataArgs {
    pub fn read_options(&self) -> ReadOptions {
        let (sheet, encoding) = (self.sheet.clone(), self.encoding.clone());
        ReadOptions { sheet, decimal: self.decimal, date_order: self.date_order, encoding, ..ReadOptions::default() }
    }

    pub fn selection(&self, rows: &RowArgs) -> Selection {
        let RowArgs { from, to } = rows.clone();
        Selection {
            time: self.time.clone(),
            map: self.map.clone(),
            filters: self.filters.clone(),
            from,
            to,
            ..Selection::default()
        }
    }

    /// The file at `path`, or standard input for `-`.
    pub fn table(&self, path: &str) -> Result<Table, CommandError> {
        Table::from_path(Path::new(path), &self.read_options()).map_err(CommandError::input)
    }

    /// The observations in `path`, or else the model's own, if it has any. What was read is said on stderr.
    pub fn load(
        &self,
        setup: &Setup,
        path: Option<&str>,
        rows: &RowArgs,
    ) -> Result<Option<Observations>, CommandError> {
        let own = || fit::own_table(setup).map(|table| table.map_err(CommandError::input));
        let Some(table) = path.map(|path| self.table(path)).or_else(own).transpose()? else { return Ok(None) };
        let observed = table.observe(&fit::state_names(&setup.model), &self.selection(rows));
        let observations = observed.map_err(CommandError::input)?;
        say_what_was_read(&observations);
        Ok(Some(observations))
    }
}

pub fn say_what_was_read(observations: &Observations) {
    observations.notes.iter().for_each(note);
    observations.warnings.iter().for_each(warn);
}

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
    /// What is squared and summed
    #[arg(long, value_enum, default_value_t)]
    loss: Loss,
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
            let fault = |message: String| CommandError::input(format!("--fix {held}: {message}"));
            for (setup, symbol) in having(setups, name).map_err(fault)? {
                value.map(|value| setup.assign(symbol, value)).transpose().map_err(|error| fault(error.message))?;
            }
            fixed.push(name.trim().to_owned());
        }
        for Bound { name, .. } in &self.bound {
            having(setups, name).map_err(|message| CommandError::input(format!("--bound {name}: {message}")))?;
        }
        Ok(Options {
            loss: self.loss,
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

/// The setups that know `name`, or else why the last does not.
pub fn having<'a>(setups: &'a mut [Setup], name: &str) -> Result<Vec<(&'a mut Setup, Symbol)>, String> {
    let (mut found, mut fault) = (Vec::new(), String::new());
    for setup in setups {
        match setup.system().symbol(name) {
            Ok(symbol) => found.push((setup, symbol)),
            Err(error) => fault = error.message,
        }
    }
    if found.is_empty() { Err(fault) } else { Ok(found) }
}

/// Fits with a spinner, and then gives the fit's warnings on stderr.
pub fn run_fit(setup: &Setup, observations: &Observations, options: &Options) -> Result<Fit, CommandError> {
    let spinner = Spinner::new();
    let outcome = fit::fit(setup, observations, options, &NEVER, &mut |progress| {
        let best = significant(progress.best_loss, 6);
        spinner.say(&format!("{}: {} starts, best sum of squares {best}", progress.stage, progress.starts_done));
    });
    drop(spinner);
    let fit = outcome.map_err(with_flags)?;
    // The first row gives a held start its value, and a formula its own.
    let is_held = |symbol: Symbol| match symbol {
        Symbol::Parameter(index) => fit.parameters[index].fixed,
        Symbol::State(_) => fit.setup.is_assumed(symbol),
    };
    note_assumed(setup, is_held);
    fit.warnings.iter().for_each(warn);
    Ok(fit)
}

/// The error with the flag that mends it.
fn with_flags(error: FitError) -> CommandError {
    let flags = match &error {
        FitError::Unsolvable(_) | FitError::Cancelled => return CommandError::unfinished(error),
        FitError::TooFew { .. } => "--fix NAME=VALUE, --initial first",
        FitError::TooManyUnknowns { .. } | FitError::NoPointwiseRate { .. } => "--fix NAME=VALUE",
        FitError::TooManyAssignments(_) => "--map STATE=COLUMN",
        FitError::NotPositive { .. } => "--from, --to, --loss relative",
        FitError::ZeroMean(_) => "--loss squares",
        FitError::EmptyBounds(_) => "--bound NAME=LOW:HIGH",
        FitError::HeldAndBounded(_) | FitError::PointwiseHeld(_) => "--fix, --bound",
        FitError::StuckAtZero(_) => "--initial fit, or a later --from",
        FitError::HoldOutTooLong { .. } => "--hold-out N",
        FitError::NoPointwise(_) => "--estimator least-squares",
        _ => return CommandError::input(error),
    };
    CommandError::input(format!("{error} ({flags})"))
}

/// A line on stderr while work goes on. It shows only on a terminal, and is gone when dropped.
pub struct Spinner(ProgressBar);

impl Spinner {
    pub fn new() -> Self {
        let bar = ProgressBar::new_spinner();
        if !bar.is_hidden() {
            bar.set_style(ProgressStyle::with_template("{spinner} {wide_msg}").unwrap_or_else(|_| bar.style()));
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar)
    }

    pub fn say(&self, message: &str) {
        self.0.set_message(printable(message).into_owned());
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

fn pair(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("join the two with =")?;
    Ok((name.trim().into(), value.trim().into()))
}

fn bound(text: &str) -> Result<Bound, String> {
    const FORM: &str = "write it as NAME=LOW:HIGH, such as k=0:1000 or r=-1:";
    let (name, range) = text.split_once('=').ok_or(FORM)?;
    let (low, high) = range.split_once(':').ok_or(FORM)?;
    let end = |end: &str, infinite: &[&str]| match end.trim() {
        open if open.is_empty() || infinite.contains(&open.to_lowercase().as_str()) => Ok(None),
        end => number(end).map(Some),
    };
    Ok(Bound { name: name.trim().into(), low: end(low, &["-inf"])?, high: end(high, &["inf", "+inf"])? })
}

fn span(text: &str) -> Result<f64, String> {
    Some(number(text)?).filter(|span| *span >= 0.0).ok_or_else(|| "the span must not be negative".into())
}
