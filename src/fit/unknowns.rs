//! Which values a fit estimates, within what limits, and which it holds.

use super::dataset::Dataset;
use super::{Estimator, FitError, Initial, Options, Warning};
use crate::model::algebra::Node;
use crate::model::file::Sign;
use crate::model::{Setup, Symbol, System};
use crate::solve::{Coordinate, choose_coordinates, stays_non_negative};

const MOST_UNKNOWNS: usize = 100;
/// The least start of a state in logarithms. Derivatives by a smaller one would overflow when squared.
pub const LEAST_START: f64 = 1e-90;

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
            _ => value.abs() + 0.01 * self.size,
        }
    }

    pub fn is_at_bound(&self, value: f64) -> bool {
        value <= self.low || value >= self.high
    }
}

/// A parameter's name, or `N(0)` for a start value.
pub fn label(system: &System, symbol: Symbol) -> String {
    match symbol {
        Symbol::Parameter(_) => system.name(symbol).to_owned(),
        Symbol::State(_) => format!("{}(0)", system.name(symbol)),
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

pub struct Choice {
    /// Over the data's span, with the held values. Only the formulas that the fit follows are left in it.
    pub setup: Setup,
    pub unknowns: Vec<Unknown>,
    pub coordinates: Vec<Coordinate>,
    pub warnings: Vec<Warning>,
}

pub fn choose(setup: &Setup, data: &Dataset, assignment: &[usize], options: &Options) -> Result<Choice, FitError> {
    let system = setup.system();
    let mut held: Vec<Symbol> = options.fixed.iter().map(|name| system.symbol(name)).collect::<Result<_, _>>()?;
    let mut choice =
        Choice { setup: setup.clone(), unknowns: Vec::new(), coordinates: Vec::new(), warnings: Vec::new() };
    (choice.setup.from, choice.setup.to) = (data.first_time(), data.last_time());
    if options.initial == Initial::First || options.estimator == Estimator::Pointwise {
        choice.hold_first_row(data, assignment, &mut held);
    }
    let free = match (options.estimator, &setup.model.pointwise) {
        (Estimator::LeastSquares, _) => choice.free_symbols(&held),
        (Estimator::Pointwise, None) => return Err(FitError::NoPointwise(setup.model.name.clone())),
        (Estimator::Pointwise, Some((parameter, _))) => {
            choice.warnings.clear();
            vec![Symbol::Parameter(*parameter)]
        }
    };
    if free.len() > MOST_UNKNOWNS {
        return Err(FitError::TooManyUnknowns { unknowns: free.len(), limit: MOST_UNKNOWNS });
    } else if free.len() > data.cells {
        let names = free.iter().map(|symbol| label(system, *symbol)).collect();
        return Err(FitError::TooFew { observations: data.cells, unknowns: free.len(), names });
    }
    choice.unknowns = keep_signs(setup, &free, data, assignment);
    choice.apply_bounds(options, &held)?;
    choice.choose_coordinates(data, assignment)?;
    if options.estimator == Estimator::Pointwise && (held.contains(&free[0]) || choice.unknowns[0].bounded) {
        return Err(FitError::PointwiseHeld(label(system, free[0])));
    }
    Ok(choice)
}

impl Choice {
    fn hold_first_row(&mut self, data: &Dataset, assignment: &[usize], held: &mut Vec<Symbol>) {
        let mut names = Vec::new();
        for state in 0..self.setup.start().len() {
            let symbol = Symbol::State(state);
            let series = assignment.iter().position(|assigned| *assigned == state);
            match series.and_then(|series| data.first_value(series)) {
                _ if held.contains(&symbol) => {}
                Some(value) => {
                    self.setup.set(symbol, value);
                    held.push(symbol);
                }
                None => names.push(label(self.setup.system(), symbol)),
            }
        }
        if !names.is_empty() {
            self.warnings.push(Warning::NoFirstValue { names });
        }
    }

    /// A start keeps its formula if it is held, or if the formula has a parameter of its own, as in `N(0) = N0`.
    fn free_symbols(&mut self, held: &[Symbol]) -> Vec<Symbol> {
        let model = self.setup.model.clone();
        let system = &model.system;
        let mut in_rates = vec![false; system.parameters.len()];
        for id in system.arena.reachable(&system.rates) {
            if let Node::Parameter(index) = system.arena.node(id) {
                in_rates[index] = true;
            }
        }
        let (mut used, mut free_states) = (in_rates.clone(), Vec::new());
        for symbol in (0..system.states.len()).map(Symbol::State) {
            let sources = formula_parameters(&self.setup, symbol);
            if held.contains(&symbol) || sources.iter().any(|index| !in_rates[*index]) {
                sources.iter().for_each(|index| used[*index] = true);
            } else {
                let formula = self.setup.formula(symbol).map(str::to_owned);
                let state = system.name(symbol).to_owned();
                self.warnings.extend(formula.map(|formula| Warning::FormulaIgnored { state, formula }));
                self.setup.set(symbol, self.setup.value(symbol));
                free_states.push(symbol);
            }
        }
        let open = (0..used.len()).filter(|index| !held.contains(&Symbol::Parameter(*index)));
        let (free, unused): (Vec<usize>, Vec<usize>) = open.partition(|index| used[*index]);
        if !unused.is_empty() {
            let names = unused.into_iter().map(|index| system.parameters[index].clone()).collect();
            self.warnings.push(Warning::Unused { names });
        }
        free.into_iter().map(Symbol::Parameter).chain(free_states).collect()
    }

    fn apply_bounds(&mut self, options: &Options, held: &[Symbol]) -> Result<(), FitError> {
        for bound in &options.bounds {
            let symbol = self.setup.system().symbol(&bound.name)?;
            let (low, high) = (bound.low.unwrap_or(f64::NEG_INFINITY), bound.high.unwrap_or(f64::INFINITY));
            if low >= high || low.is_nan() || high.is_nan() {
                return Err(FitError::EmptyBounds(bound.name.clone()));
            }
            match self.unknowns.iter_mut().find(|unknown| unknown.symbol == symbol) {
                Some(unknown) => (unknown.low, unknown.high, unknown.bounded) = (low, high, true),
                None if held.contains(&symbol) && (low..=high).contains(&self.setup.value(symbol)) => {}
                None => return Err(FitError::HeldAndBounded(bound.name.clone())),
            }
        }
        Ok(())
    }

    fn choose_coordinates(&mut self, data: &Dataset, assignment: &[usize]) -> Result<(), FitError> {
        let generic = generic_setup(&self.setup, &self.unknowns);
        let system = generic.system();
        self.coordinates = choose_coordinates(system, generic.parameters(), generic.start());
        for (state, coordinate) in self.coordinates.iter_mut().enumerate() {
            let symbol = Symbol::State(state);
            let shape = assignment.iter().position(|assigned| *assigned == state).map(|series| data.shapes[series]);
            match self.unknowns.iter_mut().find(|unknown| unknown.symbol == symbol) {
                Some(unknown) if unknown.low < 0.0 && shape.is_none_or(|shape| shape.least < 0.0) => {
                    *coordinate = Coordinate::Plain;
                }
                Some(unknown) if *coordinate == Coordinate::Log => {
                    (unknown.logarithmic, unknown.low) = (true, unknown.low.max(LEAST_START).min(unknown.high));
                }
                None if *coordinate == Coordinate::Absent && self.setup.formula(symbol).is_some() => {
                    *coordinate = Coordinate::Plain;
                }
                None if *coordinate == Coordinate::Absent && shape.is_some_and(|shape| shape.most > 0.0) => {
                    return Err(FitError::StuckAtZero(system.states[state].clone()));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// `setup` with no unknown at 0, where a term would vanish that the fit may bring in.
fn generic_setup(setup: &Setup, unknowns: &[Unknown]) -> Setup {
    let mut generic = setup.clone();
    for unknown in unknowns {
        let inside = [unknown.given, 1.0, -1.0, unknown.high, unknown.low].map(|value| unknown.confine(value));
        generic.set(unknown.symbol, inside.into_iter().find(|value| value.is_normal()).unwrap_or(1.0));
    }
    generic
}

/// Each unknown keeps its sign, with 0 as positive. A state that can cross 0 is free if nothing says that it is a count.
fn keep_signs(setup: &Setup, free: &[Symbol], data: &Dataset, assignment: &[usize]) -> Vec<Unknown> {
    let non_negative = stays_non_negative(setup.system(), setup.parameters(), &vec![1.0; setup.start().len()]);
    let unknown = |&symbol: &Symbol| {
        let given = setup.value(symbol);
        let crosses = match symbol {
            Symbol::Parameter(_) => false,
            Symbol::State(state) => match assignment.iter().position(|assigned| *assigned == state) {
                Some(series) => {
                    let shape = data.shapes[series];
                    shape.most < 0.0 || !non_negative[state] && (shape.least < 0.0 || given < 0.0)
                }
                None => !non_negative[state] && (setup.is_assumed(symbol) || given <= 0.0),
            },
        };
        let (low, high) = match setup.model.details(symbol).sign {
            Sign::Keep if !crosses && given < 0.0 => (f64::NEG_INFINITY, 0.0),
            Sign::Keep if !crosses => (0.0, f64::INFINITY),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        };
        Unknown { symbol, given, low, high, bounded: false, logarithmic: false, size: 1.0, is_moment: false }
    };
    free.iter().map(unknown).collect()
}
