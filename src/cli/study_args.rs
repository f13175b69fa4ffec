//! The flags that `plot` and `report` share, and the study that they ask for.

use std::sync::Arc;

use super::data_args::{DataArgs, RowArgs};
use super::error::{CommandError, refuse};
use super::fit_args::{FitArgs, run_fit};
use super::language::{said, voice};
use super::model_args::{ModelArgs, SpanArgs, map_over, note_assumed, sweep_along};
use super::output::note;
use super::solver_args::SolverArgs;
use super::values::{cells, number, varied};
use crate::files::Inputs;
use crate::fit::{self, Fit};
use crate::model::{Setup, Symbol};
use crate::solve::NEVER;
use crate::solve::stochastic::{MOST_RUNS, Settings};
use crate::study::{Dataset, Findings, MAP_SIZE, Study, TimeSpan, Varied};

#[derive(clap::Args)]
pub struct StudyArgs {
    #[command(flatten)]
    pub model: ModelArgs,
    /// A table or workbook to fit, or - for standard input [default: the model's own data]
    #[arg(value_name = "DATA")]
    path: Option<String>,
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
    #[arg(long, value_name = "NAME=LOW:HIGH", value_parser = varied)]
    pub vary: Vec<Varied>,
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
    let either = number(text).map(Size::System).or_else(|_| cells(text).map(Size::Map));
    either.map_err(|_| {
        said!(
            "write a system size, such as 10, or a map's cells, such as 64x48",
            "нужен размер системы, например 10, или число ячеек карты, например 64x48"
        )
    })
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

/// Says that `flags`, if they are `given`, change nothing. The `reason` is in English and in Russian.
pub fn note_unused(given: bool, flags: &str, [english, russian]: [&str; 2]) {
    if given {
        note(said!("{flags}: not used, since {english}", "{flags}: не используется, так как {russian}"));
    }
}

impl StudyArgs {
    /// The model with its values, and what the flags ask of a fit.
    pub fn open(&mut self) -> Result<Study, CommandError> {
        self.path = self.model.take_data(self.path.take());
        let mut study = self.model.study()?;
        study.fit = self.fit.options(std::slice::from_mut(&mut study.setup))?;
        if self.no_fit && study.fit != fit::Options::default() {
            return refuse!(
                "--no-fit contradicts the flags for a fit; leave out one or the other",
                "--no-fit противоречит флагам подбора; уберите одно из двух"
            );
        }
        Ok(study)
    }

    pub fn inputs(&self) -> Inputs {
        Inputs::new(self.model.file().into_iter().chain(self.path.as_ref().map(Into::into)))
    }

    pub fn asks_for_fit(&self, study: &Study) -> bool {
        !self.no_fit && (self.path.is_some() || study.fit != fit::Options::default())
    }

    fn map_size(&self) -> Option<[usize; 2]> {
        self.size.iter().rev().find_map(|size| if let Size::Map(cells) = size { Some(*cells) } else { None })
    }

    fn system_size(&self) -> Option<f64> {
        self.size.iter().rev().find_map(|size| if let Size::System(size) = size { Some(*size) } else { None })
    }

    /// Gives `study` the rest of its options and its data, and fits those if that is what is asked.
    pub fn findings<'a>(&self, study: &'a mut Study, needs: Needs) -> Result<Findings<'a>, CommandError> {
        self.set_options(study)?;
        let is_fitted = self.is_fitted(study, needs)?;
        if is_fitted || needs.data != DataUse::Unused {
            study.data = self.dataset(&study.setup, is_fitted)?.map(Arc::new);
        }
        self.note_unused(study, needs, is_fitted);
        let fit = if is_fitted { Some(Arc::new(self.fit(study, needs)?)) } else { None };
        if !is_fitted {
            let is_varied = |symbol| self.vary.iter().any(|vary| study.setup.system().find(&vary.name) == Some(symbol));
            let matters = |symbol| matches!(symbol, Symbol::Parameter(_)) || needs.span || study.map.is_some();
            note_assumed(&study.setup, |symbol| matters(symbol) && (needs.span || !is_varied(symbol)));
            self.set_span(study)?;
        }
        let mut findings = Findings::new(study, fit, &NEVER)?;
        findings.map_size = self.map_size().unwrap_or(MAP_SIZE);
        Ok(findings)
    }

    fn set_options(&self, study: &mut Study) -> Result<(), CommandError> {
        study.solver = self.solver.options()?;
        study.runs = self.runs.unwrap_or(study.runs);
        study.chance = Settings {
            seed: self.seed.unwrap_or(study.chance.seed),
            size: self.system_size().unwrap_or(study.chance.size),
            max_events: self.max_events.unwrap_or(study.chance.max_events),
        };
        if self.vary.len() > 3 {
            return refuse!(
                "give --vary once for a sweep, or twice for a map",
                "задайте --vary один раз для бифуркационной диаграммы или дважды для карты"
            );
        }
        if let [first] | [first, _, _] = &self.vary[..] {
            sweep_along(study, first)?;
        }
        if let [.., across, up] = &self.vary[..] {
            map_over(study, [across, up])?;
        }
        Ok(())
    }

    fn is_fitted(&self, study: &Study, needs: Needs) -> Result<bool, CommandError> {
        let is_required = needs.data == DataUse::Required || self.asks_for_fit(study);
        let has_data = self.path.is_some() || study.setup.data().is_some();
        if is_required && self.no_fit {
            return refuse!(
                "this figure shows a fit; leave out --no-fit, or ask for --figure time",
                "этот график показывает подбор; уберите --no-fit или задайте --figure time"
            );
        } else if is_required && !has_data {
            return refuse!(
                "a fit needs data, and this model comes with none; name a table after it",
                "для подбора нужны данные, а у этой модели их нет; укажите после неё таблицу"
            );
        }
        Ok(is_required || (needs.data == DataUse::Fitted && has_data && !self.no_fit))
    }

    fn dataset(&self, setup: &Setup, is_fitted: bool) -> Result<Option<Dataset>, CommandError> {
        let rows =
            if is_fitted { RowArgs { from: self.from.clone(), to: self.to.clone() } } else { RowArgs::default() };
        if self.path.is_none() && !self.data.chooses() && rows.from.is_none() && rows.to.is_none() {
            // Nobody needs to be told how a model's own table was read.
            return Ok(Dataset::of_model(setup).transpose()?);
        }
        self.data.load(setup, self.path.as_deref(), &rows)
    }

    fn note_unused(&self, study: &Study, needs: Needs, is_fitted: bool) {
        let by_chance = study.has_reactions() && (needs.ensemble || (needs.chance && !is_fitted));
        let no_chance = match study.has_reactions() {
            true => ["this figure has no stochastic run", "на этом графике нет случайной реализации"],
            false => ["the model has no reactions", "в модели нет реакций"],
        };
        note_unused(self.seed.is_some() && !by_chance, "--seed", no_chance);
        note_unused(self.system_size().is_some() && !by_chance, "--size", no_chance);
        note_unused(self.max_events.is_some() && !by_chance, "--max-events", no_chance);
        let no_ensemble = ["there is no ensemble here", "здесь нет ансамбля"];
        note_unused(self.runs.is_some() && !(by_chance && needs.ensemble), "--runs", no_ensemble);
        let no_map = ["there is no map here", "здесь нет карты"];
        note_unused(self.map_size().is_some() && study.map.is_none(), "--size", no_map);
        if study.data.is_none() {
            let no_data = ["this figure shows none, and nothing is fitted", "этот график их не показывает"];
            note_unused(self.path.is_some(), "DATA", no_data);
            let flags = voice().pick("the flags for data", "выбор данных");
            note_unused(self.data.chooses(), flags, ["no table is read", "таблица не читается"]);
        }
        let has_span = self.from.is_some() || self.to.is_some();
        let long_run = ["this figure is about the long run", "этот график — о поведении на больших временах"];
        note_unused(has_span && !needs.span && !is_fitted, voice().pick("--from and --to", "--from, --to"), long_run);
        let flags = voice().pick("the solver's flags", "выбор решателя");
        let no_run = ["this figure has no run", "на этом графике нет решения"];
        note_unused(study.solver != Default::default() && !needs.solver, flags, no_run);
    }

    /// Fits with the extras that the output shows, and without the others.
    fn fit(&self, study: &mut Study, needs: Needs) -> Result<Fit, CommandError> {
        let last = study.data.as_ref().map_or(f64::INFINITY, |data| data.span().last);
        let until = self.to.as_deref().and_then(|to| number(to).ok()).filter(|to| *to > last).map(|to| to - last);
        let usual = study.usual_forecast().filter(|_| needs.forecast == Extra::Always);
        let forecasts = needs.forecast != Extra::Never;
        let profiles = needs.profile != Extra::Never;
        let options = &mut study.fit;
        let no_forecast = ["this figure has none; see --figure forecast", "здесь нет прогноза; см. --figure forecast"];
        note_unused(options.forecast.is_some() && !forecasts, "--forecast", no_forecast);
        let no_profile = ["this figure has none; see --figure profile", "здесь нет профилей; см. --figure profile"];
        note_unused(options.profile && !profiles, "--profile", no_profile);
        let no_test = ["only `fit` and `report` show a back-test", "проверку показывают только `fit` и `report`"];
        note_unused(options.hold_out > 0 && !needs.back_test, "--hold-out", no_test);
        options.forecast = options.forecast.or(until).or(usual).filter(|span| forecasts && *span > 0.0);
        options.profile = needs.profile == Extra::Always || (options.profile && profiles);
        options.hold_out = if needs.back_test { options.hold_out } else { 0 };
        run_fit(study)
    }

    /// A user's table sets the span unless the flags do. The model's own is dropped if the span misses it.
    fn set_span(&self, study: &mut Study) -> Result<(), CommandError> {
        let read = |flag: &str, text: &Option<String>| {
            let parse = |text| number(text).map_err(|mend| CommandError::in_flag(flag, text, &mend));
            text.as_deref().map(parse).transpose()
        };
        let setup = &mut study.setup;
        let times = study.data.as_ref().map(|data| data.span());
        if let Some(TimeSpan { first, last }) = times.filter(|times| self.path.is_some() && times.first < times.last) {
            setup.from = first;
            setup.to = last;
        }
        SpanArgs { from: read("--from", &self.from)?, to: read("--to", &self.to)? }.apply(setup)?;
        let is_in_view = times.is_some_and(|times| times.first <= setup.to && setup.from <= times.last);
        study.data.take_if(|data| data.own && !is_in_view);
        Ok(())
    }
}
