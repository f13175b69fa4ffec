//! Values of the unknowns to curves, their derivatives, and the loss with its Gauss–Newton model.
//!
//! There are two ways. [`LaneRuns`] solves sixteen runs at once with exact forward sensitivities. [`Careful`] uses the
//! full solver and finite differences, and so also serves stiff models and those that switch.

mod careful;
mod curves;
mod normal;
mod runs;
mod sensitivity;

pub use careful::{Accuracy, Careful, STEP_COST};
pub use curves::Curves;
pub use normal::{Evaluation, Normal, Square};
pub use runs::{LaneRuns, Observed};
pub use sensitivity::Sensitivity;
