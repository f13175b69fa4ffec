//! A model with values for its parameters, start and time span.
//!
//! Values come from the equations, then the file's tables, then a scenario, each over the one before.
//! What nobody gives is 1.

use std::sync::Arc;

use super::described::Model;
use super::error::ModelError;
use super::fault::ValueFault;
use super::file::{Data, Scenario, Value};
use super::formula::Formula;
use super::system::{Symbol, System};
use crate::text::{Choices, exact};

/// How long a run is when nobody says.
const DEFAULT_SPAN: f64 = 20.0;

#[derive(Clone, Debug)]
pub struct Setup {
    pub model: Arc<Model>,
    pub scenario: Option<String>,
    pub from: f64,
    pub to: f64,
    parameters: Vec<f64>,
    start: Vec<f64>,
    /// A start value written as a formula follows the values in it.
    start_formulas: Vec<Option<Arc<Formula>>>,
    /// What is 1 because nobody gave it.
    assumed: Vec<Symbol>,
}

impl Setup {
    /// The model's own values, or those of one of its scenarios.
    pub fn new(model: &Arc<Model>, scenario: Option<&str>) -> Result<Self, ModelError> {
        let system = &model.system;
        let file = &model.file;
        let chosen = scenario.map(|name| find_scenario(model, name)).transpose()?;
        let from = chosen.and_then(|chosen| chosen.time.from).or(file.time.from).unwrap_or(system.start_time());
        let to = chosen.and_then(|chosen| chosen.time.to).or(file.time.to).unwrap_or(from + DEFAULT_SPAN);
        if !(from < to && (to - from).is_finite()) {
            return Err(ModelError::new(ValueFault::EmptySpan { from, to }));
        }
        let mut setup = Self {
            model: model.clone(),
            scenario: scenario.map(str::to_owned),
            from,
            to,
            parameters: vec![1.0; system.parameters.len()],
            start: vec![1.0; system.states.len()],
            start_formulas: vec![None; system.states.len()],
            assumed: system.symbols().collect(),
        };
        // Where π is not plainly the number it stays a parameter, since epidemic models call their birth rate so.
        if let Some(symbol @ Symbol::Parameter(_)) = system.find("π") {
            setup.set(symbol, std::f64::consts::PI);
        }
        for symbol in system.symbols() {
            if let Some(statement) = system.assignment(symbol) {
                let at = |error: ModelError| error.moved_to(&system.text, statement.formula.span.clone());
                setup.assign(symbol, system.written(statement)).map_err(at)?;
            }
        }
        let listed = file.parameters.iter().chain(&file.initial);
        let mut given: Vec<_> = listed.filter_map(|(key, entry)| Some((key, entry.0.value.as_ref()?))).collect();
        // Numbers first, so that a formula may use one that is listed below it.
        given.sort_by_key(|(_, value)| matches!(value, Value::Formula(_)));
        for (key, value) in given.into_iter().chain(chosen.iter().flat_map(|chosen| &chosen.set)) {
            let at = |error: ModelError| error.moved_to(&model.source, key.span());
            let symbol = system.symbol(key.get_ref()).map_err(at)?;
            match value {
                Value::Number(number) if number.is_finite() => setup.set(symbol, *number),
                Value::Number(_) => return Err(at(ModelError::new(ValueFault::NotFinite))),
                Value::Formula(text) => setup.assign(symbol, text).map_err(at)?,
            }
        }
        Ok(setup)
    }

    pub fn system(&self) -> &System {
        &self.model.system
    }

    pub fn parameters(&self) -> &[f64] {
        &self.parameters
    }

    /// The state at [`Setup::from`].
    pub fn start(&self) -> &[f64] {
        &self.start
    }

    pub fn value(&self, symbol: Symbol) -> f64 {
        match symbol {
            Symbol::Parameter(index) => self.parameters[index],
            Symbol::State(index) => self.start[index],
        }
    }

    /// The formula that a start value follows, if it has one.
    pub fn formula(&self, symbol: Symbol) -> Option<&str> {
        let Symbol::State(index) = symbol else { return None };
        self.start_formulas[index].as_ref().map(|formula| formula.text.as_str())
    }

    /// What [`Setup::assign`] needs to restore a value.
    pub fn spelled(&self, symbol: Symbol) -> String {
        self.formula(symbol).map_or_else(|| exact(self.value(symbol)), str::to_owned)
    }

    /// Whether the value is 1 only because nobody gave it.
    pub fn is_assumed(&self, symbol: Symbol) -> bool {
        self.assumed.contains(&symbol)
    }

    /// All that is 1 only because nobody gave it: parameters, then start values.
    pub fn assumed(&self) -> &[Symbol] {
        &self.assumed
    }

    pub fn set(&mut self, symbol: Symbol, value: f64) {
        match symbol {
            Symbol::Parameter(index) => self.parameters[index] = value,
            Symbol::State(index) => {
                self.start[index] = value;
                self.start_formulas[index] = None;
            }
        }
        self.assumed.retain(|assumed| *assumed != symbol);
        self.follow_formulas();
    }

    /// Gives a value by a number or formula. A parameter takes the result; a start value keeps the formula.
    pub fn assign(&mut self, symbol: Symbol, text: &str) -> Result<(), ModelError> {
        let (value, formula) = self.read(text)?;
        self.set(symbol, value);
        if let (Symbol::State(index), Some(formula)) = (symbol, formula) {
            // `2*N` for N itself doubles it once, and a circle through other start values ends the same way.
            if !self.leads_to(&formula, index) {
                self.start_formulas[index] = Some(Arc::new(formula));
            }
        }
        Ok(())
    }

    /// The value of a number or formula, in which a state means its start value.
    pub fn evaluate(&self, text: &str) -> Result<f64, ModelError> {
        self.read(text).map(|(value, _)| value)
    }

    fn read(&self, text: &str) -> Result<(f64, Option<Formula>), ModelError> {
        if let Some(number) = text.trim().parse().ok().filter(|number: &f64| number.is_finite()) {
            return Ok((number, None));
        }
        let formula = Formula::parse(self.system(), text)?;
        let value = formula.bind(&self.parameters, &self.start)(self.from, &self.start);
        // A formula may be undefined only for now, while a value in it is still assumed.
        if !value.is_finite() && (formula.is_constant || self.assumed.is_empty()) {
            return Err(ModelError::new(ValueFault::FormulaNotFinite { formula: formula.text, value }));
        }
        Ok((value, Some(formula).filter(|formula| !formula.is_constant)))
    }

    fn leads_to(&self, formula: &Formula, state: usize) -> bool {
        let mut seen = vec![false; self.start.len()];
        let mut waiting = formula.states.clone();
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut seen[next], true) {
                waiting.extend(self.start_formulas[next].iter().flat_map(|formula| &formula.states));
            }
        }
        seen[state]
    }

    fn follow_formulas(&mut self) {
        // The formulas form no circle, so each round settles at least one more.
        for _ in self.start_formulas.iter().flatten() {
            let mut changed = false;
            for (index, formula) in self.start_formulas.iter().enumerate() {
                let Some(formula) = formula else { continue };
                let value = formula.bind(&self.parameters, &self.start)(self.from, &self.start);
                changed |= value.to_bits() != std::mem::replace(&mut self.start[index], value).to_bits();
            }
            if !changed {
                break;
            }
        }
    }

    /// Refuses values that are not finite, as a start value's formula can be.
    pub fn check(&self) -> Result<(), ModelError> {
        match self.system().symbols().find(|symbol| !self.value(*symbol).is_finite()) {
            Some(symbol) => {
                let name = self.system().name(symbol).into();
                Err(ModelError::new(ValueFault::SymbolNotFinite { name, value: self.value(symbol) }))
            }
            None => Ok(()),
        }
    }

    /// The table that comes with the model or its scenario.
    pub fn data(&self) -> Option<&Data> {
        match self.chosen() {
            Some(scenario) if scenario.without_data => None,
            chosen => chosen.and_then(|scenario| scenario.data.as_ref()).or(self.model.file.data.as_ref()),
        }
    }

    pub fn time_unit(&self) -> Option<&str> {
        self.chosen().and_then(|scenario| scenario.time.unit.as_deref()).or(self.model.file.time.unit.as_deref())
    }

    fn chosen(&self) -> Option<&Scenario> {
        self.model.file.scenarios.get(self.scenario.as_deref()?)
    }
}

fn find_scenario<'a>(model: &'a Model, name: &str) -> Result<&'a Scenario, ModelError> {
    model.file.scenarios.get(name).ok_or_else(|| {
        let choices = Choices::new(name, model.file.scenarios.keys().map(String::as_str));
        ModelError::new(ValueFault::UnknownScenario { model: model.name.clone(), name: name.into(), choices })
    })
}
