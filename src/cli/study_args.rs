//! The flags that `plot` and `report` share, and the study that they ask for.

use std::sync::Arc;

use super::CommandError;
use super::data_args::{DataArgs, FitArgs, RowArgs, run_fit};
use super::model_args::{ModelArgs, SpanArgs, note_assumed, number};
use super::output::note;
use super::solver_args::SolverArgs;
use super::sweep::Vary;
use crate::data::Observations;
use crate::files::Inputs;
use crate::fit;
use crate::locale::Language;
use crate::model::{Setup, Symbol};
use crate::report::{Fitting, ReportError, Study};
use crate::solve::stochastic::{MOST_RUNS, Settings};

const USUAL_RUNS: u64 = 1000;

#[derive(clap::Args)]
pub struct StudyArgs {
    #[command(flatten)]
    model: ModelArgs,
    /// A table or workbook to fit, or - for standard input [default: the model's own data]
    #[arg(value_name = "DATA")]
    path: Option<String>,
    /// The language of headings, labels and verdicts
    #[arg(long, value_enum, default_value_t)]
    lang: Language,
    /// The time of the start values; with a fit, the first time or date to use
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    from: Option<String>,
    /// The last time; with a fit, the last time or date to use, or the forecast's end if it is past the data
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: Option<String>,
    /// Keep the model's values, and only show the data beside its run
    #[arg(long)]
    no_fit: bool,
    /// A name and its range: once for a sweep, twice for a map
    #[arg(long, value_name = "NAME=LOW:HIGH")]
    pub vary: Vec<Vary>,
    /// How many runs an ensemble has [default: 1000]
    #[arg(long, value_name = "N", help_heading = "Reactions", value_parser = clap::value_parser!(u64).range(1..=MOST_RUNS))]
    runs: Option<u64>,
    /// The seed of stochastic runs [default: the model's, or 1]
    #[arg(long, value_name = "S", help_heading = "Reactions")]
    seed: Option<u64>,
    /// A number is the system size, as in `ensemble`; WxH is a map's cells, as in `map` [default: 1 and 65x49]
    #[arg(long, value_name = "OMEGA|WxH", value_parser = size, allow_hyphen_values = true)]
    size: Vec<Size>,
    /// The budget of events for one run
    #[arg(long, value_name = "N", help_heading = "Reactions", value_parser = clap::value_parser!(u64).range(1..))]
    max_events: Option<u64>,
    #[command(flatten)]
    data: DataArgs,
    #[command(flatten)]
    fit: FitArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

#[derive(Clone, Copy)]
enum Size {
    System(f64),
    Map([usize; 2]),
}

fn size(text: &str) -> Result<Size, String> {
    let either = number(text).map(Size::System).or_else(|_| super::map::size(text).map(Size::Map));
    either.map_err(|_| "write a system size, such as 10, or a map's cells, such as 64x48".into())
}

/// What an output draws on. A flag for anything else gets a note.
#[derive(Clone, Copy)]
pub struct Needs {
    pub data: DataUse,
    pub forecast: Extra,
    pub profile: Extra,
    pub back_test: bool,
    /// A time span.
    pub span: bool,
    pub solver: bool,
    /// Stochastic runs, if the model has reactions.
    pub chance: bool,
    pub ensemble: bool,
}

/// What becomes of a model's own data. A table that the user names is fitted, as is any when a fit's flag is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DataUse {
    Unused,
    Shown,
    Fitted,
    /// Fitted, and there must be some.
    Required,
}

/// A part of a fit that takes a flag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extra {
    Never,
    IfAsked,
    Always,
}

/// Says that `flags`, if they are `given`, change nothing.
pub fn note_unused(given: bool, flags: &str, reason: &str) {
    if given {
        note(format!("{flags}: not used, since {reason}"));
    }
}

impl From<ReportError> for CommandError {
    fn from(error: ReportError) -> Self {
        match error {
            ReportError::Png(_) | ReportError::Cancelled => Self::unfinished(error),
            _ => Self::input(error),
        }
    }
}

impl StudyArgs {
    /// The model with its values, and what the flags ask of a fit.
    pub fn open(&mut self) -> Result<(Setup, fit::Options), CommandError> {
        self.path = self.model.take_data(self.path.take());
        let mut setup = self.model.setup()?;
        let options = self.fit.options(std::slice::from_mut(&mut setup))?;
        if self.no_fit && options != fit::Options::default() {
            return Err(CommandError::input("--no-fit contradicts the flags for a fit; leave out one or the other"));
        }
        Ok((setup, options))
    }

    pub fn inputs(&self) -> Inputs {
        Inputs::new(self.model.file().into_iter().chain(self.path.as_ref().map(Into::into)))
    }

    pub fn asks_for_fit(&self, options: &fit::Options) -> bool {
        !self.no_fit && (self.path.is_some() || *options != fit::Options::default())
    }

    pub fn map_size(&self) -> Option<[usize; 2]> {
        self.size.iter().rev().find_map(|size| if let Size::Map(cells) = size { Some(*cells) } else { None })
    }

    fn system_size(&self) -> Option<f64> {
        self.size.iter().rev().find_map(|size| if let Size::System(size) = size { Some(*size) } else { None })
    }

    /// Reads the data and fits them, if that is what is asked.
    pub fn study(&self, mut setup: Setup, options: fit::Options, needs: Needs) -> Result<Study, CommandError> {
        let (solver, usual) = (self.solver.options()?, Settings::usual_for(&setup));
        let chance = Settings {
            seed: self.seed.unwrap_or(usual.seed),
            size: self.system_size().unwrap_or(usual.size),
            max_events: self.max_events.unwrap_or(usual.max_events),
        };
        let (for_sweep, for_map) = match &self.vary[..] {
            [] => (None, None),
            [one] => (Some(one), None),
            [across, up] => (None, Some([across, up])),
            [one, across, up] => (Some(one), Some([across, up])),
            _ => return Err(CommandError::input("give --vary once for a sweep, or twice for a map")),
        };
        let system = setup.system();
        let sweep = for_sweep.map(|vary| vary.parameter(system).map(|index| (index, vary.range))).transpose()?;
        let map = match for_map {
            Some([across, up]) => Some(([across.symbol(system)?, up.symbol(system)?], [across.range, up.range])),
            None => None,
        };
        let is_required = needs.data == DataUse::Required || self.asks_for_fit(&options);
        let has_data = self.path.is_some() || setup.data().is_some();
        if is_required && self.no_fit {
            return Err(CommandError::input("this figure shows a fit; leave out --no-fit, or ask for --figure time"));
        } else if is_required && !has_data {
            return Err(CommandError::input("a fit needs data, and this model comes with none; name a table after it"));
        }
        let is_fitted = is_required || (needs.data == DataUse::Fitted && has_data && !self.no_fit);
        let data =
            if is_fitted || needs.data != DataUse::Unused { self.observations(&setup, is_fitted)? } else { None };
        self.note_unused(&setup, needs, data.is_some(), is_fitted);
        note_unused(solver != Default::default() && !needs.solver, "the solver's flags", "this figure has no run");
        let (data, fit) = match data {
            Some(data) if is_fitted => {
                let fit = run_fit(&setup, &data, &self.completed(options, &setup, &data, needs))?;
                (Some(data), Fitting::Done(Arc::new(fit)))
            }
            data => {
                let is_varied = |symbol| self.vary.iter().any(|vary| setup.system().find(&vary.name) == Some(symbol));
                let matters = |symbol| matches!(symbol, Symbol::Parameter(_)) || needs.span || map.is_some();
                note_assumed(&setup, |symbol| matters(symbol) && (needs.span || !is_varied(symbol)));
                (self.set_span(&mut setup, data)?, Fitting::No)
            }
        };
        Ok(Study {
            title: self.title(&setup),
            setup,
            solver,
            chance,
            runs: self.runs.unwrap_or(USUAL_RUNS),
            own_data: data.is_some() && self.path.is_none(),
            data: data.map(Arc::new),
            omitted: Vec::new(),
            fit,
            sweep,
            map,
            language: self.lang,
        })
    }

    fn title(&self, setup: &Setup) -> String {
        let untitled = self.lang.pick("A population model", "Модель динамики популяций");
        if self.model.is_typed() { untitled } else { setup.model.title() }.into()
    }

    fn chooses_from_table(&self) -> bool {
        self.data.read_options() != Default::default() || self.data.selection(&RowArgs::default()) != Default::default()
    }

    fn observations(&self, setup: &Setup, is_fitted: bool) -> Result<Option<Observations>, CommandError> {
        let rows =
            if is_fitted { RowArgs { from: self.from.clone(), to: self.to.clone() } } else { RowArgs::default() };
        if self.path.is_none() && !self.chooses_from_table() && rows.from.is_none() && rows.to.is_none() {
            // Nobody needs to be told how a model's own table was read.
            return fit::own_observations(setup).transpose().map_err(CommandError::input);
        }
        self.data.load(setup, self.path.as_deref(), &rows)
    }

    fn note_unused(&self, setup: &Setup, needs: Needs, has_data: bool, is_fitted: bool) {
        let has_reactions = !setup.system().reactions.is_empty();
        let by_chance = has_reactions && (needs.ensemble || (needs.chance && !is_fitted));
        let reason = if has_reactions { "this figure has no stochastic run" } else { "the model has no reactions" };
        for (given, flag) in [
            (self.seed.is_some(), "--seed"),
            (self.system_size().is_some(), "--size"),
            (self.max_events.is_some(), "--max-events"),
        ] {
            note_unused(given && !by_chance, flag, reason);
        }
        note_unused(self.runs.is_some() && !(by_chance && needs.ensemble), "--runs", "there is no ensemble here");
        note_unused(self.map_size().is_some() && self.vary.len() < 2, "--size", "there is no map here");
        note_unused(!has_data && self.path.is_some(), "DATA", "this figure shows none, and nothing is fitted");
        note_unused(!has_data && self.chooses_from_table(), "the flags for data", "no table is read");
        let has_span = self.from.is_some() || self.to.is_some();
        note_unused(has_span && !needs.span && !is_fitted, "--from and --to", "this figure is about the long run");
    }

    /// The options with the extras that the output shows, and without the others.
    fn completed(&self, asked: fit::Options, setup: &Setup, data: &Observations, needs: Needs) -> fit::Options {
        let [first, last] = span_of(data);
        let until = self.to.as_deref().and_then(|to| number(to).ok()).filter(|to| *to > last).map(|to| to - last);
        let own = setup.data().filter(|_| self.path.is_none()).and_then(|own| own.forecast);
        let usual = (needs.forecast == Extra::Always).then(|| own.unwrap_or((last - first) / 2.0));
        let (forecasts, profiles) = (needs.forecast != Extra::Never, needs.profile != Extra::Never);
        note_unused(
            asked.forecast.is_some() && !forecasts,
            "--forecast",
            "this figure has none; see --figure forecast",
        );
        note_unused(asked.profile && !profiles, "--profile", "this figure has none; see --figure profile");
        note_unused(asked.hold_out > 0 && !needs.back_test, "--hold-out", "only `fit` and `report` show a back-test");
        fit::Options {
            forecast: asked.forecast.or(until).or(usual).filter(|span| forecasts && *span > 0.0),
            profile: needs.profile == Extra::Always || (asked.profile && profiles),
            hold_out: if needs.back_test { asked.hold_out } else { 0 },
            ..asked
        }
    }

    /// A user's table sets the span unless the flags do. The model's own is dropped if the span misses it.
    fn set_span(&self, setup: &mut Setup, data: Option<Observations>) -> Result<Option<Observations>, CommandError> {
        let read = |flag: &str, text: &Option<String>| {
            let fault = |mend| CommandError::input(format!("{flag} {}: {mend}", text.as_deref().unwrap_or_default()));
            text.as_deref().map(number).transpose().map_err(fault)
        };
        let times = data.as_ref().map(span_of);
        if let Some([first, last]) = times.filter(|[first, last]| self.path.is_some() && first < last) {
            (setup.from, setup.to) = (first, last);
        }
        SpanArgs { from: read("--from", &self.from)?, to: read("--to", &self.to)? }.apply(setup)?;
        let is_in_view = times.is_some_and(|[first, last]| first <= setup.to && setup.from <= last);
        Ok(data.filter(|_| is_in_view || self.path.is_some()))
    }
}

fn span_of(data: &Observations) -> [f64; 2] {
    let times = data.series.iter().flat_map(|series| &series.points).map(|point| point.t);
    times.fold([f64::INFINITY, f64::NEG_INFINITY], |[first, last], time| [first.min(time), last.max(time)])
}
