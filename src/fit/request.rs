//! A model, observations and options together, and what follows from them before any number is looked at.

use super::{Errors, Estimator, FitError, Options};
use crate::data::{Censoring, Observations};
use crate::model::{Derived, Setup, Symbol};

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub setup: &'a Setup,
    pub observations: &'a Observations,
    pub options: &'a Options,
}

impl Request<'_> {
    pub fn check(&self) -> Result<(), FitError> {
        let Self { observations, options, .. } = *self;
        let is_plain = || {
            let mut points = observations.series.iter().flat_map(|series| &series.points);
            observations.series.iter().all(|series| series.expression.is_none())
                && points.all(|point| point.censoring == Censoring::Exact)
                && observations.inputs.is_empty()
                && options.errors == Errors::Observation
                && !options.loss.is_of_counts()
        };
        if observations.series.is_empty() {
            Err(FitError::ForeignData)
        } else if options.forecast.is_some_and(|span| !(span >= 0.0 && span.is_finite())) {
            Err(FitError::BadForecast)
        } else if !options.each.is_empty() && observations.experiments.is_empty() {
            Err(FitError::EachWithoutExperiments)
        } else if options.estimator == Estimator::Pointwise
            && !(is_plain() && (observations.experiments.len() < 2 || self.shares_nothing()?))
        {
            Err(FitError::PointwiseNotPlain)
        } else {
            Ok(())
        }
    }

    /// The parameters that each experiment has its own value of. Start values always are its own.
    pub fn own_parameters(&self) -> Result<Vec<usize>, FitError> {
        let system = self.setup.system();
        let mut own = Vec::new();
        for name in &self.options.each {
            match system.symbol(name) {
                Ok(Symbol::Parameter(index)) => own.push(index),
                Ok(Symbol::State(_)) => {}
                Err(_) if name.trim() == Options::ALL => own.extend(0..system.parameters.len()),
                Err(error) => return Err(error.into()),
            }
        }
        Ok(own)
    }

    /// Whether the parameter follows a column.
    pub fn is_input(&self, index: usize) -> bool {
        self.observations.inputs.iter().any(|input| input.parameter == self.setup.system().parameters[index])
    }

    pub fn is_held(&self, symbol: Symbol) -> bool {
        self.options.fixed.iter().any(|name| self.setup.system().symbol(name).is_ok_and(|held| held == symbol))
    }

    /// Whether there are experiments, and the user asks that they have no unknown in common.
    pub fn shares_nothing(&self) -> Result<bool, FitError> {
        let own = self.own_parameters()?;
        let is_apart = |index| own.contains(&index) || self.is_input(index) || self.is_held(Symbol::Parameter(index));
        Ok(!own.is_empty() && (0..self.setup.parameters().len()).all(is_apart))
    }

    /// The user's derived quantities, and then the model's readouts.
    pub fn derived(&self) -> Result<Vec<Derived>, FitError> {
        let mut all: Vec<Derived> = Vec::new();
        for text in &self.options.derive {
            let derived = Derived::parse(self.setup.system(), text)?;
            if all.iter().any(|other| other.name == derived.name) {
                return Err(FitError::DerivedTwice(derived.name));
            }
            all.push(derived);
        }
        for readout in self.setup.model.readouts.iter().filter(|readout| !readout.conserved) {
            if all.iter().all(|other| other.name != readout.label) && readout.formula.lags.is_empty() {
                all.push(Derived { name: readout.label.clone(), formula: readout.formula.clone() });
            }
        }
        Ok(all)
    }
}
