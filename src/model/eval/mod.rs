//! Formulas to numbers. One [`Tape`] serves a single value, a batch of [`Lanes`] and an [`Interval`].

mod interval;
mod lanes;
mod number;
mod tape;

pub use interval::Interval;
pub use lanes::{LANES, Lanes, Mask, vectorized};
pub use number::Number;
pub use tape::{Registers, Tape};
