//! What a model does in the long run: its [`equilibria`], the [`fate`] of a run, the geometry of a [`plane`], and how
//! these change along one parameter ([`sweep`]) or over two ([`map`]).

#[cfg(test)]
mod consistency;
#[cfg(test)]
mod courses;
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

pub use equilibria::{
    Across, Attraction, Doubt, Equilibria, Equilibrium, Family, Kind, Note, Search, Stability, equilibria,
};
pub use error::AnalysisError;
pub use fate::{Behavior, BehaviorKind, Fate, Rhythm, fate};
pub use map::{MOST_CELLS, Regime, RegimeMap, regime_map};
pub use numeric::Total;
pub use plane::Plane;
pub use separatrix::{Separatrix, separatrices};
pub use sweep::{Bifurcation, BifurcationKind, Branch, BranchPoint, Cycle, Sweep, SweepNote, sweep};
