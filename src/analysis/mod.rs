//! What a model does in the long run: its [`equilibria`], the [`fate`] of a run, the geometry of a [`plane`], and how
//! these change along one parameter ([`sweep`]) or over two ([`map`]).

mod equilibria;
mod error;
mod fate;
mod map;
mod numeric;
mod plane;
mod separatrix;
mod sweep;
#[cfg(test)]
mod tests;

pub use equilibria::{Across, Doubt, Equilibria, Equilibrium, Family, Kind, Note, Search, Stability, equilibria};
pub use error::AnalysisError;
pub use fate::{Behavior, BehaviorKind, Fate, fate};
pub use map::{MOST_CELLS, Regime, RegimeMap, regime_map};
pub use numeric::eigenvalues_text;
pub use plane::Plane;
pub use separatrix::{Separatrix, separatrices};
pub use sweep::{BifurcationKind, Branch, BranchPoint, Sweep, SweepNote, sweep};

/// One value for each state, as a JSON object.
fn named_state<T: Clone + Into<serde_json::Value>>(system: &crate::model::System, values: &[T]) -> serde_json::Value {
    system.states.iter().cloned().zip(values.iter().cloned()).collect()
}
