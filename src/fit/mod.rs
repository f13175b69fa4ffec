//! A model and observations to estimates, their uncertainty and a forecast.
//!
//! Each folder builds on the one before. `problem` sorts the data into experiments and chooses the unknowns.
//! `evaluation` gives the loss and its derivatives at their values, `descent` goes down to a local minimum, and `search`
//! looks for the best one. `inference` then says how sure that is. The `monitor` reports on all of it while it runs.

mod apart;
mod back_test;
mod compare;
mod conduct;
mod descent;
mod error;
mod evaluation;
mod gather;
mod inference;
mod minimize;
mod monitor;
mod names;
mod options;
mod other_sign;
mod problem;
mod progress;
mod request;
mod result;
mod search;
#[cfg(test)]
mod tests;
mod together;
mod trace;
mod warning;

pub use compare::{Comparison, Ranked, Skip, compare};
pub use conduct::fit;
pub use error::{FitError, NamedValue, Obstacle};
pub use names::state_names;
pub use options::{Bound, Errors, Estimator, Initial, Loss, Options};
pub use progress::{Progress, Stage, Stop, Values};
pub use result::{
    BackTest, BackTestRow, Correlations, Curve, Estimate, Fit, ForecastRow, Group, Minimum, Prediction, Profile,
    Search, SeriesFit,
};
pub use trace::{Traces, trace};
pub use warning::{Limit, Warning};

use request::Request;
