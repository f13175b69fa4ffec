//! Equilibria, and the conditions for each to exist and be stable, as formulas of the parameters.
//!
//! The [`rates`] become exact fractions ([`algebra`]) and are solved on the [`faces`] by [`elimination`]. Each
//! [`solution`] gets its [`linearization`] and [`stability`], whose [`conditions`] are shortened by [`logic`] and laid
//! out by [`writing`]. Last, [`check`] holds everything to the numerical search.

mod algebra;
mod assumptions;
mod borders;
mod check;
mod conditions;
mod criterion;
mod derive;
mod elimination;
mod faces;
mod formulas;
mod linearization;
mod logic;
mod rates;
mod solution;
mod spelling;
mod stability;
mod term;
#[cfg(test)]
mod tests;
mod totals;
mod writing;

pub use assumptions::Assumptions;
pub use borders::{Border, Plane};
pub use derive::derive;
pub use formulas::{
    Cause, Comparison, Condition, Derivation, Eigenvalues, Gap, LastEquation, Solution, Stable, Truth, Undecided,
};
pub use term::{Operation, SYMBOL_LENGTH, Slots, Term};
