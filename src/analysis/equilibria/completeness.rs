//! How far a search for equilibria got.

/// How far the list can be trusted to be whole. Equilibria with a negative coordinate are always a best effort.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Search {
    /// Solved exactly, for all non-negative states.
    Exact,
    /// No other has each state either zero or within these bounds.
    Complete {
        low: f64,
        high: f64,
    },
    BestEffort(Doubt),
}

/// Why a search may have missed something.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt {
    /// Some regions could not be ruled out within the budget.
    Budget,
    /// A curved family hides whether anything else lies beside it.
    CurvedFamily,
    /// Not every set of species was tried.
    ManySpecies,
    /// There are too many to list. Those shown have no state beyond this size.
    Endless(f64),
}

impl Search {
    /// Whether it passed over some on purpose.
    pub(in crate::analysis) fn leaves_some_out(self) -> bool {
        matches!(self, Self::BestEffort(Doubt::ManySpecies | Doubt::Endless(_)))
    }

    pub fn is_complete(self) -> bool {
        !matches!(self, Self::BestEffort(_))
    }
}
