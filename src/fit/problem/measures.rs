//! The model as a table meets it: what can be observed of it, and which parameters follow a column.
//!
//! Observables are numbered with the states first, and then the named expressions that have data.

use super::samples::distinct;
use super::schedule::{Protocol, slope_after};
use crate::data::{Observations, Series, Tie};
use crate::fit::FitError;
use crate::model::algebra::{Id, Node};
use crate::model::{Formula, Observable, Symbol, System};

pub struct Measures {
    /// The model's, with each input a straight line: its level, plus its slope times the time since the last bend.
    /// Those slopes and that date are further parameters.
    pub system: System,
    pub states: usize,
    pub expressions: Vec<Expression>,
    /// All that the expressions look back by, rising.
    pub lags: Vec<f64>,
    /// The parameters that follow a column.
    pub inputs: Vec<usize>,
}

pub struct Expression {
    pub name: String,
    pub formula: Formula,
    /// Where each of its own lags stands in [`Measures::lags`].
    pub lags: Vec<usize>,
}

impl Measures {
    pub fn new(system: &System, observations: &Observations) -> Result<Self, FitError> {
        let mut expressions: Vec<Expression> = Vec::new();
        for name in observations.series.iter().filter_map(|series| series.expression.as_ref()) {
            if expressions.iter().all(|known| known.name != *name) {
                let formula = Observable::named(system, name).ok_or(FitError::ForeignData)?.formula;
                expressions.push(Expression { name: name.clone(), formula, lags: Vec::new() });
            }
        }
        let lags = distinct(expressions.iter().flat_map(|expression| expression.formula.lags.iter().copied()));
        for expression in &mut expressions {
            let place = |lag: &f64| lags.partition_point(|other| other < lag);
            expression.lags = expression.formula.lags.iter().map(place).collect();
        }
        let mut inputs = Vec::new();
        for input in &observations.inputs {
            let Some(Symbol::Parameter(index)) = system.find(&input.parameter) else {
                return Err(FitError::ForeignData);
            };
            if !inputs.contains(&index) {
                inputs.push(index);
            }
        }
        Ok(Self { system: driven(system, &inputs), states: system.states.len(), expressions, lags, inputs })
    }

    pub fn count(&self) -> usize {
        self.states + self.expressions.len()
    }

    pub fn names(&self) -> Vec<String> {
        self.system.states.iter().chain(self.expressions.iter().map(|expression| &expression.name)).cloned().collect()
    }

    pub fn expression(&self, observable: usize) -> Option<&Expression> {
        self.expressions.get(observable.checked_sub(self.states)?)
    }

    pub fn look_back(&self, observable: usize) -> f64 {
        self.expression(observable).map_or(0.0, |expression| expression.formula.look_back())
    }

    /// What `series` is tied to, if a name tells.
    pub fn observable_of(&self, series: &Series) -> Option<usize> {
        match series.tie() {
            Tie::State(state) => Some(state),
            Tie::Expression(name) => {
                self.expressions.iter().position(|expression| expression.name == *name).map(|at| self.states + at)
            }
            Tie::Open => None,
        }
    }

    /// One experiment's protocol, without restarts.
    pub fn protocol<'a>(
        &self,
        observations: &'a Observations,
        experiment: usize,
        start: f64,
    ) -> Result<Protocol<'a>, FitError> {
        let input = |index: &usize| {
            let mut own = observations.inputs.iter().filter(|input| input.experiment == experiment);
            own.find(|input| input.parameter == self.system.parameters[*index]).ok_or(FitError::ForeignData)
        };
        Ok(Protocol { start, inputs: self.inputs.iter().map(input).collect::<Result<_, _>>()?, restarts: Vec::new() })
    }

    /// Sets the inputs' straight lines from `date` on, among the parameters of [`Self::system`].
    pub fn bend(&self, protocol: &Protocol, date: f64, parameters: &mut [f64]) {
        let Some(first_slope) = self.first_slope() else { return };
        for (place, (index, input)) in self.inputs.iter().zip(&protocol.inputs).enumerate() {
            parameters[*index] = input.at(date);
            parameters[first_slope + place] = slope_after(input, date);
        }
        parameters[first_slope + self.inputs.len()] = date;
    }

    fn first_slope(&self) -> Option<usize> {
        (!self.inputs.is_empty()).then(|| self.system.parameters.len() - self.inputs.len() - 1)
    }

    /// The parameters of [`Self::system`] at the start, from the model's own.
    pub fn parameters(&self, protocol: &Protocol, own: &[f64]) -> Vec<f64> {
        let mut parameters = own.to_vec();
        parameters.resize(self.system.parameters.len(), 0.0);
        self.bend(protocol, protocol.start, &mut parameters);
        parameters
    }

    /// Whether only a state's increments are observed, so that its start is a mere origin of counting.
    pub fn is_running_total(&self, state: usize) -> bool {
        let rates = self.system.arena.reachable(&self.system.rates);
        let drives = rates.into_iter().any(|id| self.system.arena.node(id) == Node::State(state));
        let own_parameters = self.first_slope().unwrap_or(self.system.parameters.len());
        let ignores_a_shift = |Expression { formula, .. }: &Expression| {
            let shift = |leaf: Node| match leaf {
                Node::State(index) if index % self.states == state => Id::ONE,
                Node::Parameter(index) if index == own_parameters + state => Id::ONE,
                _ => Id::ZERO,
            };
            formula.arena.clone().directional(&[formula.root], shift) == [Id::ZERO]
        };
        let is_used = self.expressions.iter().any(|expression| expression.formula.states.contains(&state));
        !drives && is_used && self.expressions.iter().all(ignores_a_shift)
    }
}

fn driven(system: &System, inputs: &[usize]) -> System {
    let mut driven = system.clone();
    if inputs.is_empty() {
        return driven;
    }
    let first_slope = system.parameters.len();
    driven.parameters.resize(first_slope + inputs.len() + 1, String::new());
    driven.rates = driven.arena.substitute(&system.rates, |arena, node| {
        let place = inputs.iter().position(|index| node == Node::Parameter(*index))?;
        let level = arena.parameter(inputs[place]);
        let slope = arena.parameter(first_slope + place);
        let now = arena.time();
        let bend = arena.parameter(first_slope + inputs.len());
        let since = arena.sub(now, bend);
        let rise = arena.mul(slope, since);
        Some(arena.add(level, rise))
    });
    driven
}
