//! The tools that every analysis shares. None has an absolute tolerance, so that units never matter.

mod continuation;
mod elimination;
mod equations;
mod expressions;
mod spectrum;
mod totals;
mod vectors;

pub use continuation::{Continuation, Curve, StepRule, Trial};
pub use elimination::{Elimination, Matrix};
pub use equations::{AT_REST, Equations};
pub use expressions::{Expressions, magnitude_bound};

pub use spectrum::{Eigenvalue, blocks, eigenvalues, eigenvector};
pub use totals::{Total, conserved_totals, eigenvalues_keeping, kept_totals};
pub use vectors::{agree, between, dot, largest, unit_along};

pub use crate::solve::{Rounded, scattered, typical_sizes};
