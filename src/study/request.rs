//! The study itself: everything that the user has entered, and how it carries over to new data or equations.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::dataset::{Dataset, TimeSpan, UnreadTable};
use super::fingerprint::Fingerprint;
use crate::data::DataError;
use crate::data::Series;
use crate::model::file::Sign;
use crate::model::{Derived, Model, ModelError, Setup, Symbol};
use crate::solve::stochastic::Settings;
use crate::text::rounded;
use crate::{fit, solve};

pub const DEFAULT_RUNS: u64 = 1000;

/// A name and the range over which a sweep or a map varies it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Varied {
    pub name: String,
    pub range: [f64; 2],
}

impl Varied {
    /// Over the model's usual range if that holds the present value, or else from zero to beyond it.
    pub fn around(setup: &Setup, symbol: Symbol) -> Self {
        /// Far enough to meet a threshold nearby, and near enough that the present value is not lost at the edge.
        const REACH: f64 = 3.0;
        let value = setup.value(symbol);
        let usual = setup.model.details(symbol).range.filter(|[low, high]| (*low..=*high).contains(&value));
        let far = if value == 0.0 { 1.0 } else { rounded(REACH * value, 2) };
        Self { name: setup.system().name(symbol).into(), range: usual.unwrap_or([far.min(0.0), far.max(0.0)]) }
    }
}

#[derive(Clone, Debug)]
pub struct Study {
    /// For a fit, the values that it starts from and holds.
    pub setup: Setup,
    pub solver: solve::Options,
    pub chance: Settings,
    /// The size of a reaction model's ensemble.
    pub runs: u64,
    pub data: Option<Arc<Dataset>>,
    /// In place of `data`, while its file is out of reach.
    pub unread: Option<Arc<UnreadTable>>,
    pub fit: fit::Options,
    pub sweep: Option<Varied>,
    /// Across, then up.
    pub map: Option<[Varied; 2]>,
}

impl PartialEq for Study {
    fn eq(&self, other: &Self) -> bool {
        let Self { setup, solver, chance, runs, data, unread, fit, sweep, map } = self;
        let is_alike = |symbol| setup.formula(symbol) == other.setup.formula(symbol);
        self.run_key() == other.run_key()
            && setup.model.source == other.setup.model.source
            && setup.scenario == other.setup.scenario
            && setup.system().symbols().all(is_alike)
            && (solver, chance, runs) == (&other.solver, &other.chance, &other.runs)
            && (data, unread, fit) == (&other.data, &other.unread, &other.fit)
            && (sweep, map) == (&other.sweep, &other.map)
    }
}

impl Study {
    /// With no data, and every option as usual.
    pub fn new(setup: Setup) -> Self {
        Self {
            solver: solve::Options::default(),
            chance: Settings::usual_for(&setup),
            runs: DEFAULT_RUNS,
            data: None,
            unread: None,
            fit: fit::Options::default(),
            sweep: None,
            map: None,
            setup,
        }
    }

    /// Takes the table that comes with the model, if there is one, and its usual forecast.
    pub fn take_own_data(&mut self) -> Result<(), DataError> {
        self.data = Dataset::of_model(&self.setup).transpose()?.map(Arc::new);
        self.fit.forecast = self.usual_forecast();
        Ok(())
    }

    /// What the model's file says for its own table, or else half the data's span.
    pub fn usual_forecast(&self) -> Option<f64> {
        let data = self.data.as_ref()?;
        let own = self.setup.data().filter(|_| data.own).and_then(|own| own.forecast);
        Some(own.unwrap_or(data.span().usual_forecast()))
    }

    pub fn has_reactions(&self) -> bool {
        !self.setup.system().reactions.is_empty()
    }

    pub fn has_own_data(&self) -> bool {
        self.data.as_ref().is_some_and(|data| data.own)
    }

    /// A model's units describe its own data, and say nothing about a user's table.
    pub fn units_hold(&self) -> bool {
        self.data.is_none() || self.has_own_data()
    }

    /// Takes new data, with the time span and start values that bring the run into view beside it.
    pub fn take_data(&mut self, data: Dataset) {
        /// A start this near to the first row, as for data made from this very run, is worth more than one noisy point.
        const NEAR: f64 = 0.5;
        let TimeSpan { first, last } = data.span();
        let starts_together = self.setup.from == first;
        if first < last {
            let forecast = data.span().usual_forecast();
            self.setup.from = first;
            self.setup.to = last + forecast;
            self.fit.forecast = Some(forecast);
        }
        let taken: Vec<usize> = data.used.series.iter().filter_map(|series| series.state).collect();
        let mut free = (0..self.setup.start().len()).filter(|state| !taken.contains(state));
        let has_a_state = |series: &&Series| series.experiment == 0 && series.expression.is_none();
        for series in data.used.series.iter().filter(has_a_state) {
            let Some((state, point)) = series.state.or_else(|| free.next()).zip(series.points.first()) else {
                continue;
            };
            let value = if self.has_reactions() { point.value.round() } else { point.value };
            let start = self.setup.start()[state];
            if !(starts_together && (start - value).abs() < NEAR * start.abs().max(value.abs())) {
                self.setup.set(Symbol::State(state), value);
            }
        }
        self.data = Some(Arc::new(data));
        self.unread = None;
    }

    /// Takes the values and the time span of a fit to this model.
    pub fn take_values(&mut self, fitted: &Setup) {
        for symbol in fitted.system().symbols() {
            let whole = self.has_reactions() && matches!(symbol, Symbol::State(_));
            self.setup.set(symbol, if whole { fitted.value(symbol).round() } else { fitted.value(symbol) });
        }
        self.setup.from = fitted.from;
        self.setup.to = fitted.to;
    }

    /// The same study of another model. Values carry over by name, unless its equations now give another.
    pub fn with_model(&self, model: &Arc<Model>) -> Result<Self, ModelError> {
        let system = &model.system;
        let exists = |name: &String| system.find(name).is_some();
        let mut fit = self.fit.clone();
        fit.fixed.retain(exists);
        fit.bounds.retain(|bound| exists(&bound.name));
        fit.each.retain(|name| exists(name) || name == fit::Options::ALL);
        fit.derive.retain(|text| Derived::parse(system, text).is_ok());
        let adapt = |data: &Arc<Dataset>| {
            let earlier = self.setup.system();
            let has_same_names =
                system.expressions() == earlier.expressions() && system.parameters == earlier.parameters;
            if system.states == earlier.states && has_same_names {
                data.clone()
            } else {
                Arc::new(data.adapted(system, data.omitted.clone()))
            }
        };
        Ok(Self {
            setup: carried_over(&self.setup, model)?,
            data: self.data.as_ref().map(adapt),
            sweep: self.sweep.clone().filter(|varied| system.parameters.contains(&varied.name)),
            map: self.map.clone().filter(|both| both.iter().all(|varied| exists(&varied.name))),
            fit,
            ..self.clone()
        })
    }

    /// The equations, the parameters and the start values: what the long run depends on.
    pub fn dynamics_key(&self) -> Fingerprint {
        let system = self.setup.system();
        let values = Fingerprint::of_numbers(self.setup.parameters().iter().chain(self.setup.start()).copied());
        Fingerprint::of((&system.text, &system.parameters, values))
    }

    /// What a run depends on, apart from the solver.
    pub fn run_key(&self) -> Fingerprint {
        Fingerprint::of((self.dynamics_key(), Fingerprint::of_numbers([self.setup.from, self.setup.to])))
    }

    /// What a fit's result depends on. The unknowns' present values are not part of it, since it needs no guess.
    pub fn fit_key(&self) -> Option<Fingerprint> {
        let data = self.data.as_ref()?;
        let system = self.setup.system();
        let is_given = |symbol: &Symbol| match (self.fit.estimator, &self.setup.model.pointwise, symbol) {
            (fit::Estimator::Pointwise, Some((estimated, _)), Symbol::Parameter(index)) => index != estimated,
            _ => self.fit.fixed.iter().any(|name| name == system.name(*symbol)),
        };
        let given = Fingerprint::of_numbers(system.symbols().filter(is_given).map(|symbol| self.setup.value(symbol)));
        let stays_negative =
            |symbol| self.setup.value(symbol) < 0.0 && self.setup.model.details(symbol).sign == Sign::Keep;
        let signs: Vec<bool> = system.symbols().map(stays_negative).collect();
        Some(Fingerprint::of((&system.text, data.key, Fingerprint::of_saved(&self.fit), given, signs)))
    }
}

/// `earlier`'s time span and values, on `model`.
fn carried_over(earlier: &Setup, model: &Arc<Model>) -> Result<Setup, ModelError> {
    let old = earlier.system();
    let new = &model.system;
    let scenario = earlier.scenario.as_deref().filter(|name| model.file.scenarios.contains_key(*name));
    let mut setup = Setup::new(model, scenario)?;
    setup.from = earlier.from;
    setup.to = earlier.to;
    for symbol in new.symbols() {
        let same_role = |before: &Symbol| std::mem::discriminant(before) == std::mem::discriminant(&symbol);
        let before = old.find(new.name(symbol)).filter(|before| same_role(before) && !earlier.is_assumed(*before));
        let written = new.assignment(symbol).map(|statement| new.written(statement));
        let written_before = before.and_then(|before| old.assignment(before)).map(|statement| old.written(statement));
        match (before, written) {
            (_, Some(text)) if written != written_before => setup.assign(symbol, text)?,
            (Some(before), _) if setup.assign(symbol, &earlier.spelled(before)).is_err() => {
                setup.set(symbol, earlier.value(before));
            }
            _ => {}
        }
    }
    Ok(setup)
}
