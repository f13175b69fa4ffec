//! What the user has entered in a tab. Undo keeps copies of this, and every result is computed from it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::dataset::Dataset;
use crate::model::file::Sign;
use crate::model::{Model, ModelError, Setup, Symbol};
use crate::solve::stochastic::Settings;
use crate::{fit, solve};

pub const DEFAULT_RUNS: u64 = 1000;

pub fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}

/// A name and the range over which a sweep or a map varies it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Varied {
    pub name: String,
    pub range: [f64; 2],
}

impl Varied {
    /// Over the model's usual range if that holds the present value, or else from zero to beyond it.
    pub fn around(setup: &Setup, symbol: Symbol) -> Self {
        let value = setup.value(symbol);
        let usual = setup.model.details(symbol).range.filter(|[low, high]| (*low..=*high).contains(&value));
        let far = if value == 0.0 { 1.0 } else { crate::text::significant(3.0 * value, 2).parse().unwrap_or(value) };
        Self { name: setup.system().name(symbol).into(), range: usual.unwrap_or([far.min(0.0), far.max(0.0)]) }
    }
}

#[derive(Clone, Debug)]
pub struct Work {
    pub setup: Setup,
    pub solver: solve::Options,
    pub chance: Settings,
    pub runs: u64,
    pub data: Option<Arc<Dataset>>,
    pub fit: fit::Options,
    pub sweep: Option<Varied>,
    pub map: Option<[Varied; 2]>,
}

impl Work {
    /// With the data that comes with `setup`. If that cannot be read, the reason comes too.
    pub fn new(setup: Setup) -> (Self, Option<String>) {
        let (data, fault) = match Dataset::of_model(&setup).transpose() {
            Ok(data) => (data.map(Arc::new), None),
            Err(error) => (None, Some(error.to_string())),
        };
        let usual_forecast =
            |data: &Arc<Dataset>| setup.data().and_then(|own| own.forecast).unwrap_or_else(|| half_span(data));
        let fit = fit::Options { forecast: data.as_ref().map(usual_forecast), ..fit::Options::default() };
        let (solver, chance) = (solve::Options::default(), Settings::usual_for(&setup));
        (Self { setup, solver, chance, runs: DEFAULT_RUNS, data, fit, sweep: None, map: None }, fault)
    }

    pub fn has_reactions(&self) -> bool {
        !self.setup.system().reactions.is_empty()
    }

    /// Takes new data, with the time span and start values that bring the run into view beside it.
    pub fn take_data(&mut self, data: Dataset) {
        let ([first, last], forecast) = (data.span(), half_span(&data));
        let starts_together = self.setup.from == first;
        if first < last {
            (self.setup.from, self.setup.to, self.fit.forecast) = (first, last + forecast, Some(forecast));
        }
        let taken: Vec<usize> = data.used.series.iter().filter_map(|series| series.state).collect();
        let mut free = (0..self.setup.start().len()).filter(|state| !taken.contains(state));
        for series in &data.used.series {
            if let (Some(state), Some(point)) = (series.state.or_else(|| free.next()), series.points.first()) {
                let value = if self.has_reactions() { point.value.round() } else { point.value };
                // A start that is already near, as for data made from this very run, is worth more than one noisy point.
                let start = self.setup.start()[state];
                if !(starts_together && (start - value).abs() < 0.5 * start.abs().max(value.abs())) {
                    self.setup.set(Symbol::State(state), value);
                }
            }
        }
        self.data = Some(Arc::new(data));
    }

    /// Takes the values and the time span of a fit to this model.
    pub fn take_values(&mut self, fitted: &Setup) {
        for symbol in fitted.system().symbols() {
            let whole = self.has_reactions() && matches!(symbol, Symbol::State(_));
            self.setup.set(symbol, if whole { fitted.value(symbol).round() } else { fitted.value(symbol) });
        }
        (self.setup.from, self.setup.to) = (fitted.from, fitted.to);
    }

    /// The same work on another model. Values carry over by name, unless its equations now give another.
    pub fn with_model(&self, model: &Arc<Model>) -> Result<Self, ModelError> {
        let (old, system) = (self.setup.system(), &model.system);
        let scenario = self.setup.scenario.as_deref().filter(|name| model.file.scenarios.contains_key(*name));
        let mut setup = Setup::new(model, scenario)?;
        (setup.from, setup.to) = (self.setup.from, self.setup.to);
        for symbol in system.symbols() {
            let same_role = |before: &Symbol| std::mem::discriminant(before) == std::mem::discriminant(&symbol);
            let before =
                old.find(system.name(symbol)).filter(|before| same_role(before) && !self.setup.is_assumed(*before));
            let written = system.assignment(symbol).map(|statement| system.written(statement));
            let written_before =
                before.and_then(|before| old.assignment(before)).map(|statement| old.written(statement));
            match (before, written) {
                (_, Some(text)) if written != written_before => setup.assign(symbol, text)?,
                (Some(before), _) if setup.assign(symbol, &self.setup.spelled(before)).is_err() => {
                    setup.set(symbol, self.setup.value(before));
                }
                _ => {}
            }
        }
        let exists = |name: &String| system.find(name).is_some();
        let mut fit = self.fit.clone();
        fit.fixed.retain(exists);
        fit.bounds.retain(|bound| exists(&bound.name));
        let adapt = |data: &Arc<Dataset>| {
            if system.states == old.states {
                data.clone()
            } else {
                Arc::new(data.adapted(system, data.omitted.clone()))
            }
        };
        Ok(Self {
            data: self.data.as_ref().map(adapt),
            sweep: self.sweep.clone().filter(|varied| system.parameters.contains(&varied.name)),
            map: self.map.clone().filter(|both| both.iter().all(|varied| exists(&varied.name))),
            fit,
            setup,
            ..self.clone()
        })
    }

    /// The equations and their parameters.
    pub fn dynamics_key(&self) -> u64 {
        dynamics_key(&self.setup)
    }

    /// What a fit's result depends on. The unknowns' present values are not part of it, since it needs no guess.
    pub fn fit_key(&self) -> Option<u64> {
        let (system, pointwise) = (self.setup.system(), self.setup.model.pointwise.as_ref());
        let is_given = |symbol: &Symbol| match (self.fit.estimator, pointwise, symbol) {
            (fit::Estimator::Pointwise, Some((estimated, _)), Symbol::Parameter(index)) => index != estimated,
            _ => self.fit.fixed.iter().any(|name| name == system.name(*symbol)),
        };
        let given: Vec<f64> = system.symbols().filter(is_given).map(|symbol| self.setup.value(symbol)).collect();
        let stays_negative =
            |symbol| self.setup.value(symbol) < 0.0 && self.setup.model.details(symbol).sign == Sign::Keep;
        let signs: Vec<bool> = system.symbols().map(stays_negative).collect();
        Some(fingerprint((&system.text, self.data.as_ref()?.key, format!("{:?}", self.fit), bits(&given), signs)))
    }

    /// Changes whenever there is something to undo.
    pub fn key(&self) -> u64 {
        let formulas: Vec<_> = self.setup.system().symbols().map(|symbol| self.setup.formula(symbol)).collect();
        let settings = format!("{:?}", (&self.solver, &self.chance, self.runs, &self.fit, &self.sweep, &self.map));
        let data = self.data.as_ref().map(|data| (data.key, format!("{:?}", data.choice.selection)));
        fingerprint((run_key(&self.setup), &self.setup.model.source, &self.setup.scenario, formulas, settings, data))
    }
}

fn half_span(data: &Dataset) -> f64 {
    let [first, last] = data.span();
    (last - first) / 2.0
}

fn dynamics_key(setup: &Setup) -> u64 {
    fingerprint((&setup.system().text, &setup.system().parameters, bits(setup.parameters())))
}

/// What a run depends on, apart from the solver.
pub fn run_key(setup: &Setup) -> u64 {
    fingerprint((dynamics_key(setup), bits(setup.start()), bits(&[setup.from, setup.to])))
}
