//! Models in other programs' languages.
//!
//! [`read`] translates XPPAUT and Modelica files into popdyn's own, and [`write`] makes scripts, listings and LaTeX.
//! Both spell formulas through the [`printer`], in one of the [`dialects`], and choose [`names`] that it allows.

mod dialects;
mod names;
mod printer;
mod read;
#[cfg(test)]
mod tests;
mod tree;
mod write;

pub use read::{read_modelica, read_xppaut};
pub use write::{Format, export, latex_equations, latex_formula, latex_jacobian, latex_name};
