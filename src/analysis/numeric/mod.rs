//! The tools that every analysis shares. None has an absolute tolerance, so that units never matter.

mod continuation;
mod elimination;
mod equations;
mod expressions;
mod rounded;
mod spectrum;
mod totals;
mod vectors;

pub use continuation::{Continuation, Curve, StepRule, Trial};
pub use elimination::{Elimination, Matrix};
pub use equations::{AT_REST, Equations};
pub use expressions::{Expressions, magnitude_bound, typical_sizes};
pub use rounded::Rounded;
pub use spectrum::{Eigenvalue, eigenvalues, eigenvector};
pub use totals::{Total, conserved_totals};
pub use vectors::{agree, between, dot, largest, scattered, unit_along};
