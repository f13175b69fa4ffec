//! Which values a fit estimates in one experiment, within what limits, and which it holds.

use super::design::Design;
use super::experiment::Experiment;
use super::shape::Shape;
use crate::fit::{Errors, Estimator, FitError, Initial, Request, Warning};
use crate::model::file::Sign;
use crate::model::{Setup, Symbol};
use crate::solve::{Coordinate, choose_coordinates, stays_non_negative};
use crate::text::significant;

/// In one experiment.
const MOST_UNKNOWNS: usize = 100;
/// The least start of a state in logarithms. Derivatives by a smaller one would overflow when squared.
pub const LEAST_START: f64 = 1e-90;
/// The share of its natural size below which an unknown moves by differences.
const SMALL: f64 = 0.01;

#[derive(Clone, Debug)]
pub struct Unknown {
    pub symbol: Symbol,
    /// The user's value, which may lie outside the limits.
    pub given: f64,
    pub low: f64,
    pub high: f64,
    /// Whether the limits are the user's.
    pub bounded: bool,
    /// The start of a state that is solved in logarithms, and so cannot be 0.
    pub logarithmic: bool,
    /// The magnitude that the data suggest.
    pub size: f64,
    /// A time at which something happens: its magnitude means nothing, and its `size` is the data's span.
    pub is_moment: bool,
}

impl Unknown {
    pub fn confine(&self, value: f64) -> f64 {
        value.clamp(self.low, self.high)
    }

    /// What a change of `value` is small or large against.
    pub fn width(&self, value: f64) -> f64 {
        match (self.is_moment, self.logarithmic) {
            (true, _) => self.size,
            (_, true) => value.abs(),
            _ => value.abs() + SMALL * self.size,
        }
    }

    pub fn is_at_bound(&self, value: f64) -> bool {
        value <= self.low || value >= self.high
    }

    /// Whether it is a parameter that only its sign keeps at 0. One that moves by factors never quite gets there.
    pub fn rests_on_zero(&self, value: f64) -> bool {
        let keeps_sign = !self.bounded && (self.low == 0.0 || self.high == 0.0);
        keeps_sign && matches!(self.symbol, Symbol::Parameter(_)) && value.abs() < 1e-9 * self.size
    }
}

/// A parameter's name, or a start value's with its time, as `N(4)`.
pub fn label(setup: &Setup, symbol: Symbol) -> String {
    let name = setup.system().name(symbol);
    match symbol {
        Symbol::Parameter(_) => name.to_owned(),
        Symbol::State(_) => format!("{name}({})", significant(setup.from, 8)),
    }
}

/// The parameters that a start value follows, through whatever names and other start values.
pub fn formula_parameters(setup: &Setup, symbol: Symbol) -> Vec<usize> {
    let matters = |index: &usize| {
        let mut probe = setup.clone();
        probe.set(Symbol::Parameter(*index), f64::NAN);
        probe.value(symbol).is_nan()
    };
    (0..setup.parameters().len()).filter(|index| setup.formula(symbol).is_some() && matters(index)).collect()
}

pub struct Choice<'a> {
    design: &'a Design<'a>,
    pub experiment: &'a Experiment<'a>,
    assignment: &'a [usize],
    held: Vec<Symbol>,
    /// Over the experiment's span, with the held values. Only the formulas that the fit follows are left in it.
    pub setup: Setup,
    /// Parameters, and then start values.
    pub unknowns: Vec<Unknown>,
    pub coordinates: Vec<Coordinate>,
    /// The series whose first value the fit is held to.
    pub anchors: Vec<usize>,
    pub warnings: Vec<Warning>,
}

impl<'a> Choice<'a> {
    pub fn new(design: &'a Design, experiment: &'a Experiment, assignment: &'a [usize]) -> Result<Self, FitError> {
        let Request { setup, options, .. } = design.request;
        let mut choice = Self {
            design,
            experiment,
            assignment,
            held: design.held.clone(),
            setup: setup.clone(),
            unknowns: Vec::new(),
            coordinates: Vec::new(),
            anchors: Vec::new(),
            warnings: Vec::new(),
        };
        choice.setup.from = experiment.start();
        choice.setup.to = experiment.last_date();
        choice.hold_what_the_table_gives()?;
        let is_pointwise = options.estimator == Estimator::Pointwise;
        let free = match &setup.model.pointwise {
            _ if !is_pointwise => choice.free_symbols(),
            None => return Err(FitError::NoPointwise(setup.model.name.clone())),
            Some((parameter, _)) => {
                choice.warnings.clear();
                vec![Symbol::Parameter(*parameter)]
            }
        };
        if free.len() > MOST_UNKNOWNS {
            return Err(FitError::TooManyUnknowns { unknowns: free.len(), limit: MOST_UNKNOWNS });
        }
        choice.keep_signs(&free);
        choice.apply_bounds()?;
        choice.choose_coordinates()?;
        if is_pointwise && (choice.held.contains(&free[0]) || choice.unknowns[0].bounded) {
            return Err(FitError::PointwiseHeld(label(setup, free[0])));
        }
        Ok(choice)
    }

    fn series_of(&self, state: usize) -> Option<usize> {
        let series = self.assignment.iter().position(|assigned| *assigned == state);
        series.filter(|series| self.experiment.series[*series].is_some())
    }

    fn shape_of(&self, state: usize) -> Option<Shape> {
        self.series_of(state).map(|series| self.experiment.shapes[series])
    }

    fn hold(&mut self, symbol: Symbol, value: f64) {
        self.setup.set(symbol, value);
        self.held.push(symbol);
    }

    /// Inputs, species that are 0 throughout, and the first row where the options ask for it.
    fn hold_what_the_table_gives(&mut self) -> Result<(), FitError> {
        let Self { design, experiment, .. } = *self;
        let options = design.request.options;
        for (index, input) in design.measures.inputs.iter().zip(&experiment.protocol.inputs) {
            if self.held.contains(&Symbol::Parameter(*index)) {
                return Err(FitError::HeldInput { name: input.parameter.clone(), column: input.column.clone() });
            }
            self.hold(Symbol::Parameter(*index), input.at(experiment.start()));
        }
        let is_process = options.errors == Errors::Process;
        let takes_first = is_process || options.initial == Initial::First || options.estimator == Estimator::Pointwise;
        let mut unobserved = Vec::new();
        let mut names = Vec::new();
        for state in 0..design.measures.states {
            let symbol = Symbol::State(state);
            let series = self.series_of(state);
            let first = series.and_then(|series| experiment.first_value(series));
            if experiment.zeros.contains(&state) {
                self.hold(symbol, 0.0);
                self.anchors.extend(series.filter(|_| first.is_some()));
            } else if series.is_none() && is_process {
                unobserved.push(self.setup.system().states[state].clone());
            } else if let Some(value) = first.filter(|_| takes_first && !self.held.contains(&symbol)) {
                self.hold(symbol, value);
                self.anchors.extend(series);
            } else if series.is_none() && design.measures.is_running_total(state) && !self.is_bounded(symbol) {
                self.hold(symbol, if self.setup.is_assumed(symbol) { 0.0 } else { self.setup.value(symbol) });
            } else if takes_first && !self.held.contains(&symbol) {
                names.push(label(&self.setup, symbol));
            }
        }
        self.warnings.extend((!names.is_empty()).then_some(Warning::NoFirstValue { names }));
        if unobserved.is_empty() { Ok(()) } else { Err(FitError::ProcessUnobserved(unobserved)) }
    }

    fn is_bounded(&self, symbol: Symbol) -> bool {
        self.design.request.options.bounds.iter().any(|bound| self.setup.system().symbol(&bound.name) == Ok(symbol))
    }

    /// A start keeps its formula if it is held, or if the formula has a parameter of its own, as in `N(0) = N0`.
    fn free_symbols(&mut self) -> Vec<Symbol> {
        let system = self.design.request.setup.system();
        let in_rates = system.rate_parameters();
        let mut used = in_rates.clone();
        used.extend(self.design.measures.expressions.iter().flat_map(|expression| &expression.formula.parameters));
        let mut free_states = Vec::new();
        for symbol in (0..system.states.len()).map(Symbol::State) {
            let sources = formula_parameters(&self.setup, symbol);
            if self.held.contains(&symbol) || sources.iter().any(|index| !in_rates.contains(index)) {
                used.extend(sources);
                continue;
            }
            if let Some(formula) = self.setup.formula(symbol).map(str::to_owned) {
                let state = system.name(symbol).to_owned();
                self.warnings.push(Warning::FormulaIgnored { state, label: label(&self.setup, symbol), formula });
            }
            self.setup.set(symbol, self.setup.value(symbol));
            free_states.push(symbol);
        }
        let open = (0..system.parameters.len()).filter(|index| !self.held.contains(&Symbol::Parameter(*index)));
        let (free, unused): (Vec<usize>, Vec<usize>) = open.partition(|index| used.contains(index));
        if !unused.is_empty() {
            let names = unused.into_iter().map(|index| system.parameters[index].clone()).collect();
            self.warnings.push(Warning::Unused { names });
        }
        free.into_iter().map(Symbol::Parameter).chain(free_states).collect()
    }

    /// Each unknown keeps its sign, with 0 as positive. A state that can cross 0 is free if nothing says that it is a
    /// count.
    fn keep_signs(&mut self, free: &[Symbol]) {
        let setup = self.design.request.setup;
        let non_negative = stays_non_negative(setup.system(), setup.parameters(), &vec![1.0; setup.start().len()]);
        let unknown = |&symbol: &Symbol| {
            let given = setup.value(symbol);
            let crosses = match symbol {
                Symbol::Parameter(_) => false,
                Symbol::State(state) => match self.shape_of(state) {
                    Some(shape) => shape.most < 0.0 || !non_negative[state] && (shape.least < 0.0 || given < 0.0),
                    None => !non_negative[state] && (setup.is_assumed(symbol) || given <= 0.0),
                },
            };
            let is_signed = setup.model.details(symbol).sign == Sign::Keep && !crosses;
            let low = if is_signed && given >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
            let high = if is_signed && given < 0.0 { 0.0 } else { f64::INFINITY };
            Unknown { symbol, given, low, high, bounded: false, logarithmic: false, size: 1.0, is_moment: false }
        };
        self.unknowns = free.iter().map(unknown).collect();
    }

    fn apply_bounds(&mut self) -> Result<(), FitError> {
        for bound in &self.design.request.options.bounds {
            let symbol = self.setup.system().symbol(&bound.name)?;
            let low = bound.low.unwrap_or(f64::NEG_INFINITY);
            let high = bound.high.unwrap_or(f64::INFINITY);
            if low >= high || low.is_nan() || high.is_nan() {
                return Err(FitError::EmptyBounds(bound.name.clone()));
            }
            match self.unknowns.iter_mut().find(|unknown| unknown.symbol == symbol) {
                Some(unknown) => *unknown = Unknown { low, high, bounded: true, ..*unknown },
                None if self.held.contains(&symbol) && (low..=high).contains(&self.setup.value(symbol)) => {}
                None => return Err(FitError::HeldAndBounded(bound.name.clone())),
            }
        }
        Ok(())
    }

    fn choose_coordinates(&mut self) -> Result<(), FitError> {
        let generic = self.generic_setup();
        let is_process = self.design.request.options.errors == Errors::Process;
        self.coordinates = choose_coordinates(generic.system(), generic.parameters(), generic.start());
        for state in 0..self.coordinates.len() {
            let symbol = Symbol::State(state);
            let shape = self.shape_of(state);
            let is_absent = self.coordinates[state] == Coordinate::Absent;
            let is_plain = match self.unknowns.iter().find(|unknown| unknown.symbol == symbol) {
                _ if is_process && shape.is_some_and(|shape| shape.least <= 0.0) => true,
                Some(unknown) => unknown.low < 0.0 && shape.is_none_or(|shape| shape.least < 0.0),
                None => is_absent && self.setup.formula(symbol).is_some(),
            };
            if is_plain {
                self.coordinates[state] = Coordinate::Plain;
            } else if is_absent && shape.is_some_and(|shape| shape.most > 0.0) {
                return Err(FitError::StuckAtZero(generic.system().states[state].clone()));
            }
        }
        Ok(())
    }

    /// The setup with no unknown or input at 0, where a term would vanish that the fit may bring in.
    fn generic_setup(&self) -> Setup {
        let mut generic = self.setup.clone();
        for unknown in &self.unknowns {
            let inside = [unknown.given, 1.0, -1.0, unknown.high, unknown.low].map(|value| unknown.confine(value));
            generic.set(unknown.symbol, inside.into_iter().find(|value| value.is_normal()).unwrap_or(1.0));
        }
        for (index, input) in self.design.measures.inputs.iter().zip(&self.experiment.protocol.inputs) {
            let nonzero = input.points.iter().map(|point| point.value).find(|value| *value != 0.0);
            generic.set(Symbol::Parameter(*index), nonzero.unwrap_or(0.0));
        }
        generic
    }
}
