//! One experiment's parameters, start values and derived quantities, with standard errors and Wald intervals.
//!
//! An interval is on the log scale where the quantity keeps its sign.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::uncertainty::Uncertainty;
use crate::fit::problem::{Block, LEAST_START, Problem, Unknown, label};
use crate::fit::{Correlations, Estimate, Fit, Limit, Warning};
use crate::model::{Derived, Formula, Setup, Symbol};

/// An error this many times the value and its natural size is no number worth printing.
const HOPELESS: f64 = 10.0;
/// A start that may be 0 is known well enough if its interval is within this share of its series.
const SMALL_START: f64 = 0.3;
/// An end more than this many times the value away is open.
const OPEN: f64 = 1e3;
/// Whether a formula keeps its sign is tried at this many points, each unknown within this logarithm of its estimate.
const SIGN_TRIALS: usize = 64;
const SIGN_REACH: f64 = 5.0;

pub struct Estimator<'a> {
    problem: &'a Problem<'a>,
    index: usize,
    block: &'a Block<'a>,
    values: &'a [f64],
    uncertainty: Option<&'a Uncertainty>,
    pub setup: Setup,
    start_slopes: Vec<f64>,
}

/// What a quantity's interval is judged against.
struct Gauge {
    keeps_sign: bool,
    /// It is determined if its interval is narrower than this.
    yardstick: f64,
    /// An error beyond this is hopeless.
    most_error: f64,
}

impl<'a> Estimator<'a> {
    pub fn new(problem: &'a Problem, index: usize, values: &'a [f64], uncertainty: Option<&'a Uncertainty>) -> Self {
        let block = &problem.blocks[index];
        let setup = problem.setup_at(block, values);
        Self { problem, index, block, values, uncertainty, setup, start_slopes: problem.start_slopes(block, values) }
    }

    fn unknowns(&self) -> impl Iterator<Item = &'a Unknown> + use<'a> {
        let problem = self.problem;
        problem.places(self.block).map(|place| &problem.unknowns[place])
    }

    /// The derivatives of a symbol's value by the block's unknowns.
    fn gradient(&self, symbol: Symbol) -> Vec<f64> {
        match symbol {
            Symbol::Parameter(_) => self.unknowns().map(|unknown| f64::from(unknown.symbol == symbol)).collect(),
            Symbol::State(state) => {
                self.start_slopes.iter().skip(state).step_by(self.setup.start().len()).copied().collect()
            }
        }
    }

    pub fn estimate(&self, symbol: Symbol) -> Estimate {
        let value = self.setup.value(symbol);
        let unknown = self.unknowns().find(|unknown| unknown.symbol == symbol);
        let gradient = self.gradient(symbol);
        let mut inputs = self.problem.measures().inputs.iter().zip(&self.block.experiment.protocol.inputs);
        let bare = Estimate {
            label: label(&self.setup, symbol),
            at_bound: unknown.is_some_and(|unknown| unknown.is_at_bound(value)),
            input: inputs
                .find(|(index, _)| symbol == Symbol::Parameter(**index))
                .map(|(_, input)| input.column.clone()),
            ..bare(self.setup.system().name(symbol), value, &gradient)
        };
        let is_moment = unknown.is_some_and(|unknown| unknown.is_moment);
        let may_be_zero = unknown.is_none_or(|unknown| !unknown.logarithmic);
        let yardstick = match symbol {
            _ if is_moment => self.block.experiment.span(),
            Symbol::State(state) if may_be_zero => value.abs().max(SMALL_START * self.problem.scales.states[state]),
            _ => value.abs(),
        };
        let keeps_sign = unknown.is_some_and(|unknown| unknown.low >= 0.0 || unknown.high <= 0.0) && !is_moment;
        let size = unknown.filter(|_| may_be_zero).map_or(0.0, |unknown| unknown.size);
        let gauge = Gauge { keeps_sign, yardstick, most_error: HOPELESS * value.abs().max(size) };
        let estimate = self.with_errors(bare, &gradient, &gauge);
        let end = |end: f64| Some(unknown.map_or(end, |unknown| unknown.confine(end))).filter(|end| end.is_finite());
        let end = |value: f64| end(value).map(|end| if end.abs() <= LEAST_START { 0.0 } else { end });
        Estimate { low: estimate.low.and_then(end), high: estimate.high.and_then(end), ..estimate }
    }

    /// By the delta method. A state in its formula means the start value.
    pub fn derived(&self, Derived { name, formula }: &Derived) -> Estimate {
        let at_start = formula.at_start(self.setup.parameters(), self.setup.start(), self.setup.from);
        let mut gradient = vec![0.0; self.block.directions.len()];
        let partials = at_start.by_parameter.iter().chain(&at_start.by_start);
        for (symbol, partial) in self.setup.system().symbols().zip(partials) {
            let moving = gradient.iter_mut().zip(self.gradient(symbol)).filter(|(_, slope)| *slope != 0.0);
            moving.for_each(|(sum, slope)| *sum += partial * slope);
        }
        let value = at_start.value;
        let keeps_sign = self.keeps_sign(formula, value);
        // A difference near 0 is no less known for that.
        let yardstick = if keeps_sign { value.abs() } else { f64::INFINITY };
        let gauge = Gauge { keeps_sign, yardstick, most_error: HOPELESS * yardstick };
        let estimate = self.with_errors(bare(name, value, &gradient), &gradient, &gauge);
        let end = |end: Option<f64>| {
            end.filter(|end| end.is_finite()).map(|end| if keeps_sign && end * value < 0.0 { 0.0 } else { end })
        };
        Estimate { low: end(estimate.low), high: end(estimate.high), ..estimate }
    }

    fn keeps_sign(&self, formula: &Formula, value: f64) -> bool {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut moved = self.setup.clone();
        (0..SIGN_TRIALS).all(|_| {
            for (place, unknown) in self.problem.places(self.block).zip(self.unknowns()) {
                let factor = random.random_range(-SIGN_REACH..SIGN_REACH).exp();
                let flips = unknown.low < 0.0 && unknown.high > 0.0 && random.random_bool(0.5);
                moved.set(unknown.symbol, unknown.confine(self.values[place] * if flips { -factor } else { factor }));
            }
            formula.bind(moved.parameters(), moved.start())(moved.from, moved.start()) * value > 0.0
        })
    }

    /// An open end is infinite.
    fn with_errors(&self, bare: Estimate, gradient: &[f64], gauge: &Gauge) -> Estimate {
        let value = bare.value;
        let Some(known) = self.uncertainty.filter(|_| !bare.fixed && !bare.at_bound && value.is_finite()) else {
            return bare;
        };
        let stderr = known.stderr(self.index, gradient).filter(|stderr| *stderr <= gauge.most_error);
        let Some(variance) = stderr.and(known.variance(self.index, gradient)) else { return bare };
        let reach = known.quantile * variance.sqrt();
        let determined = 2.0 * reach < gauge.yardstick;
        let mut low = value - reach;
        let mut high = value + reach;
        if gauge.keeps_sign && gauge.yardstick == value.abs() {
            let factor = (reach / value.abs()).exp();
            let near = value / factor;
            let far = value * if factor < OPEN { factor } else { f64::INFINITY };
            // Where the data say little, neither scale can be trusted alone.
            low = far.min(if determined { near } else { low });
            high = far.max(if determined { near } else { high });
        }
        Estimate { stderr, low: Some(low), high: Some(high), determined, ..bare }
    }

    /// The estimate of each of the block's unknowns.
    pub fn of_unknowns(&self) -> Vec<Estimate> {
        self.unknowns().map(|unknown| self.estimate(unknown.symbol)).collect()
    }

    /// Among the block's first unknowns, as many as there are `estimates`.
    pub fn correlations(&self, estimates: &[Estimate]) -> Correlations {
        let Some(uncertainty) = self.uncertainty else { return Correlations::default() };
        let known: Vec<usize> = (0..estimates.len()).filter(|index| estimates[*index].stderr.is_some()).collect();
        let row = |a: &usize| known.iter().map(|b| uncertainty.correlation(self.index, *a, *b)).collect();
        let names = known.iter().map(|index| estimates[*index].label.clone()).collect();
        Correlations { names, values: known.iter().map(row).collect() }
    }
}

fn bare(name: &str, value: f64, gradient: &[f64]) -> Estimate {
    let fixed = gradient.iter().all(|slope| *slope == 0.0);
    Estimate { name: name.into(), label: name.into(), value, fixed, determined: fixed, ..Estimate::default() }
}

/// Stretches `fit`'s intervals to hold what each quantity is at the `plausible` values.
pub fn widen(fit: &mut Fit, plausible: &Setup, derived: &[Derived]) {
    let of_formula =
        |own: &Derived| own.formula.at_start(plausible.parameters(), plausible.start(), plausible.from).value;
    let values = plausible.parameters().iter().chain(plausible.start()).copied().chain(derived.iter().map(of_formula));
    for (estimate, value) in fit.parameters.iter_mut().chain(&mut fit.initial).chain(&mut fit.derived).zip(values) {
        estimate.low = estimate.low.map(|low| low.min(value));
        estimate.high = estimate.high.map(|high| high.max(value));
    }
}

/// About `unknowns`, each with its estimate. Without spare data, no error is news.
pub fn warnings(unknowns: &[Unknown], estimates: &[Estimate], has_errors: bool) -> Vec<Warning> {
    let mut undetermined = Vec::new();
    let mut loose = Vec::new();
    let mut at_bounds = Vec::new();
    for (unknown, estimate) in unknowns.iter().zip(estimates) {
        let name = estimate.label.clone();
        let limit = match unknown.symbol {
            _ if unknown.bounded => Limit::Given,
            Symbol::Parameter(_) => Limit::Sign,
            Symbol::State(_) => Limit::Start,
        };
        match estimate {
            Estimate { at_bound: true, value, .. } if value.abs() != LEAST_START => {
                at_bounds.push(Warning::AtBound { name, bound: *value, limit });
            }
            Estimate { stderr: None, value, .. } if has_errors => {
                if unknown.rests_on_zero(*value) {
                    at_bounds.push(Warning::AtBound { name: name.clone(), bound: 0.0, limit });
                }
                undetermined.push(name);
            }
            Estimate { stderr: Some(_), determined: false, .. } => loose.push(name),
            _ => {}
        }
    }
    let undetermined = (!undetermined.is_empty()).then_some(Warning::Undetermined { names: undetermined });
    let loose = (!loose.is_empty()).then_some(Warning::Loose { names: loose });
    undetermined.into_iter().chain(loose).chain(at_bounds).collect()
}
