//! A model for other programs and for print. [`scripts`] lay out a [`listing`]; [`latex`] sets formulas in type.

mod latex;
mod listing;
mod scripts;
mod tidy;

pub use latex::{latex_equations, latex_formula, latex_jacobian, latex_name};

use super::dialects::{JULIA, MODELICA, PYTHON, XPPAUT};
use crate::model::{ModelError, Setup};
use listing::Listing;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A Python script that solves the model and prints CSV
    #[default]
    #[value(alias = "python")]
    Scipy,
    /// The same for Julia's OrdinaryDiffEq
    Julia,
    /// A flat Modelica model
    Modelica,
    /// An .ode file
    #[value(alias = "xpp")]
    Xppaut,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Scipy, Self::Julia, Self::Modelica, Self::Xppaut];

    pub fn name(self) -> &'static str {
        ["scipy", "julia", "modelica", "xppaut"][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["py", "jl", "mo", "ode"][self as usize]
    }
}

/// The model with its present values. Reactions are written as their mean field.
/// Comments give the file's units only if `units_hold`, which they do not beside a user's own table.
pub fn export(setup: &Setup, format: Format, units_hold: bool) -> Result<String, ModelError> {
    setup.check()?;
    match format {
        Format::Scipy => Ok(scripts::python(&Listing::new(setup, &PYTHON, units_hold)?)),
        Format::Julia => Ok(scripts::julia(&Listing::new(setup, &JULIA, units_hold)?)),
        Format::Modelica => Ok(scripts::modelica(&Listing::new(setup, &MODELICA, units_hold)?)),
        Format::Xppaut => scripts::xppaut(&Listing::new(setup, &XPPAUT, units_hold)?),
    }
}
